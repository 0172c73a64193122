use fearless_simd::Level;

use super::stream_power::{Rock, StreamPower};
use crate::data::{Cancel, Field, Grid};
use crate::numerics::flow::streams::Streams;
use crate::numerics::flow::{Surface, fill_sinks};
use crate::testing::{GROUND, fields};

/// The hills before and after `erode_fluvial(ground, ARGUMENTS)`, and its wear and deposits.
fn eroded(resolution: usize, arguments: &str) -> [Field; 4] {
    let recipe = format!(
        "terrain {{ extent: [4km, 3km], resolution: {resolution} }}\n{GROUND}
        let worn = erode_fluvial(ground, {arguments})"
    );
    fields(&recipe, ["ground", "worn.height", "worn.wear", "worn.deposits"])
}

fn mean(values: impl IntoIterator<Item = f32>) -> f64 {
    let (sum, count) = values
        .into_iter()
        .fold((0.0, 0.0), |(sum, count), value| (sum + value as f64, count + 1.0));
    sum / count
}

fn changes<'a>(before: &'a Field, after: &'a Field) -> impl Iterator<Item = f32> + 'a {
    after.values.iter().zip(&before.values).map(|(after, before)| after - before)
}

#[test]
fn steady_rivers_have_the_analytic_slope_for_their_area() {
    let (grid, level) = (Grid::new(65, 49, 100.0), Level::new());
    let (uplift, erodibility, years, concavity) = (1e-3, 2e-5, 1e5, 0.45);
    let mut ground = Field::from_fn(grid, |column, row| ((column * 7 + row * 13) % 5) as f32);
    let (law, hardness) =
        (StreamPower::pure(grid, erodibility * years, concavity), vec![0.0; grid.samples()]);
    let mut streams = Streams::draw(Surface::of(&ground), 0, level, &Cancel::default()).unwrap();
    for step in 0..300 {
        // Streams drawn by chance never come to rest, so the last steps keep one drawing.
        if step < 100 {
            streams = Streams::draw(Surface::of(&ground), step, level, &Cancel::default()).unwrap();
        }
        let tops: Vec<f32> = ground.values.iter().map(|z| z + (uplift * years) as f32).collect();
        let rock = Rock::free(&ground.values, &tops, &hardness);
        ground.values = law.step(rock, &streams, level);
    }
    assert!(streams.areas.iter().any(|&area| area > 200.0));
    for (sample, receiver) in streams.network.downstream() {
        let slope =
            (ground.values[sample] - ground.values[receiver]) / (100.0 * streams.runs[sample]);
        let expected =
            uplift / erodibility / libm::pow(1e4 * streams.areas[sample] as f64, concavity);
        assert!((slope as f64 / expected - 1.0).abs() < 1e-3, "{slope} for {expected}");
    }
}

#[test]
fn the_result_drains_and_keeps_the_large_shapes_and_the_range() {
    let [before, after, wear, deposits] = eroded(129, "");
    assert_ne!(fill_sinks(&before, Level::new()), before);
    assert_eq!(fill_sinks(&after, Level::new()), after);
    assert!(
        (after.range()[1] - before.range()[1]).abs() < 0.01
            && after.range()[0] >= before.range()[0]
    );

    let [a, b] = [&before, &after].map(|field| {
        let middle = mean(field.values.iter().copied()) as f32;
        field.values.iter().map(|value| value - middle).collect::<Vec<_>>()
    });
    let product = |a: &[f32], b: &[f32]| mean(a.iter().zip(b).map(|(a, b)| a * b));
    let correlation = product(&a, &b) / (product(&a, &a) * product(&b, &b)).sqrt();
    assert!((0.7..0.98).contains(&correlation), "{correlation}");

    assert!(deposits.range()[0] >= 0.0 && deposits.range()[1] > 5.0);
    assert!(
        changes(&before, &after).zip(changes(&wear, &deposits)).all(|(a, b)| (a - b).abs() < 1e-3)
    );
}

#[test]
fn no_strength_no_mask_or_no_land_leaves_the_ground_alone() {
    for arguments in ["strength: 0", "mask: 0 * noise()", "sea: 5km"] {
        let [before, after, ..] = eroded(33, arguments);
        assert_eq!(before, after, "{arguments}");
    }
}

#[test]
fn the_sea_bed_and_the_shore_stay() {
    for more in ["", "edges: closed", "edges: closed, uplift: 0%", "edges: closed, strength: 0.1"] {
        let [before, after, ..] = eroded(100, &format!("sea: 500m, {more}"));
        for (before, after) in before.values.iter().zip(&after.values) {
            assert!(if *before <= 500.0 { after == before } else { *after >= 500.0 }, "{more}");
        }
    }
}

#[test]
fn a_lone_peak_or_pit_leaves_the_lowland_at_its_level() {
    for feature in ["1km * exp(-pow(distance() / 100m, 2))", "-500m * (distance() < 30m)"] {
        let recipe = format!(
            "terrain {{ extent: 8km, resolution: 257 }}
            let plain = noise() * 100m + 200m
            let worn = erode_fluvial(plain + {feature})"
        );
        let [plain, worn] = fields(&recipe, ["plain", "worn.height"]);
        let shift = mean(changes(&plain, &worn));
        assert!(shift.abs() < 40.0, "{feature}: {shift} m");
    }
}

#[test]
fn a_mountain_on_a_plain_keeps_its_summit_and_a_gorge_its_floor() {
    let recipe = "terrain { extent: 8km, resolution: 257 }
        let mountain = max(1km - distance() * 0.5, 0m) + noise() * 50m
        let worn = erode_fluvial(mountain, valley_size: 500m)
        let gorge = 500m + noise() * 20m - max(300m - abs(x() - 4km) * 4 - y() * 0.6, 0m)
        let cut = erode_fluvial(gorge, strength: 0.2, uplift: 0%)";
    let [mountain, worn, gorge, cut] = fields(recipe, ["mountain", "worn", "gorge", "cut"]);
    assert!((worn.range()[1] - mountain.range()[1]).abs() < 0.01);
    assert_eq!(fill_sinks(&worn, Level::new()), worn);
    assert!(cut.range()[0] < gorge.range()[0] + 20.0);
}

#[test]
fn a_side_that_rounds_differently_has_the_same_valleys() {
    let [coarse, fine] = [513, 1025].map(|resolution| {
        let recipe = format!(
            "terrain {{ extent: [10km, 7km], resolution: {resolution} }}
            let worn = erode_fluvial(noise(wavelength: 2km) * 300m + y() * 0.1 - distance() * 0.02)"
        );
        let [worn] = fields(&recipe, ["worn"]);
        worn
    });
    let place = |column, row| fine.bilinear(coarse.grid.x(column), coarse.grid.y(row));
    let twin = Field::from_fn(coarse.grid, place);
    let [low, high] = fine.range();
    let error = mean(changes(&coarse, &twin).map(|change| change * change)).sqrt();
    assert!(error < 0.02 * (high - low) as f64, "{error} m");
}

#[test]
fn the_softest_rock_keeps_its_relief() {
    let [before, after, ..] = eroded(65, "hardness: 0.01 + (distance() < 100m)");
    let [low, high] = before.range();
    let plains = after.values.iter().filter(|&&z| z < low + 0.01).count();
    assert!(after.range()[1] > high - 0.01 && plains < after.values.len() / 10, "{plains}");
}

#[test]
fn the_input_need_not_hold_past_the_edge_of_the_map() {
    let recipe = "terrain { extent: [5km, 3km], resolution: 513 }
        let worn = erode_fluvial(sqrt(1 - y() / size()[1]) * 1km)";
    let [worn] = fields(recipe, ["worn.height"]);
    assert!(worn.range()[1] > 999.0);
}

#[test]
fn closed_edges_keep_the_volume() {
    for arguments in ["uplift: 0%", "strength: 0.1", "mask: x() / 4km"] {
        let [before, after, ..] = eroded(65, &format!("edges: closed, {arguments}"));
        let [low, high] = before.range();
        assert!(mean(changes(&before, &after)).abs() < 1e-5 * (high - low) as f64, "{arguments}");
    }
}

#[test]
fn more_strength_or_softer_rock_wears_more() {
    let wear =
        |arguments: &str| mean(eroded(65, &format!("uplift: 0%, {arguments}"))[2].values.clone());
    let usual = wear("strength: 0.3");
    assert!(wear("strength: 0.6") > 1.5 * usual);
    assert!(wear("strength: 0.3, hardness: 4 + noise()") < 0.7 * usual);
}

#[test]
fn odd_resolutions_have_the_same_valleys() {
    let (coarse, fine) = (&eroded(253, "")[1], &eroded(505, "")[1]);
    let twin = Field::from_fn(coarse.grid, |column, row| fine.at(2 * column, 2 * row));
    let [low, high] = fine.range();
    let error = mean(changes(coarse, &twin).map(|change| change * change)).sqrt();
    assert!(error < 0.02 * (high - low) as f64, "{error} m");
}

#[test]
fn extreme_settings_stay_within_the_range() {
    for arguments in [
        "strength: 2, talus: 85deg, roughness: 2, deposition: 2",
        "valley_size: 1cm, rounding: 100km",
        "valley_size: 1000km, talus: 5deg, hardness: noise() * 1e6",
        "strength: 1e-30, roughness: 0, deposition: 0",
    ] {
        let [before, after, ..] = eroded(40, arguments);
        let [low, high] = before.range();
        assert!(after.values.iter().all(|z| (low - 0.01..=high + 0.01).contains(z)), "{arguments}");
    }
}

#[test]
fn hard_beds_wear_less_and_the_soils_follow_the_ground() {
    let wear = |hardness: f32| {
        let recipe = format!(
            "terrain {{ extent: 4km, resolution: 65 }}\n{GROUND}
            let beds = layers([soil(\"rock\", ground, hardness: {hardness})])
            let worn = erode_fluvial(beds, strength: 0.3, uplift: 0%)
            let top = worn.soils.height"
        );
        let [wear, height, top] = fields(&recipe, ["worn.wear", "worn.height", "top"]);
        assert_eq!(height, top);
        mean(wear.values)
    };
    assert!(wear(0.1) > 2.0 * wear(0.9));
}

#[test]
fn edition_2_keeps_a_lone_summit_and_its_lowland() {
    for (radius, arguments) in [
        (1500, ""),
        (3000, "strength: 0.2"),
        (2000, "uplift: 100%"),
        (2500, "uplift: 0%"),
        (900, "strength: 2"),
    ] {
        let recipe = format!(
            "edition 2\nterrain {{ extent: 16km, resolution: 129 }}
            let peak = max(smoothstep(distance([5km, 9km]), {radius}m, 0m) * 2130m, smoothstep(distance([13km, 3km]), 1500m, 0m) * 1km)
            let ground = 68m + noise(wavelength: 3km) * 40m + peak
            let worn = erode_fluvial(ground, {arguments})"
        );
        let [before, after, peak] = fields(&recipe, ["ground", "worn.height", "peak"]);
        let slack = 0.05 * (before.range()[1] - before.range()[0]);
        for columns in [0..80, 80..129] {
            let summit = |ground: &Field| {
                (0..129)
                    .flat_map(|row| &ground.row(row)[columns.clone()])
                    .copied()
                    .fold(f32::MIN, f32::max)
            };
            assert!(
                (summit(&after) - summit(&before)).abs() < slack,
                "{arguments}: {} for {}",
                summit(&after),
                summit(&before)
            );
        }
        let worst = changes(&before, &after)
            .zip(&peak.values)
            .filter(|(_, peak)| **peak == 0.0)
            .map(|(change, _)| change.abs())
            .fold(0.0, f32::max);
        assert!(worst < slack, "{arguments}: the lowland moved by {worst} m");
    }
}

#[test]
fn marched_hillsides_stand_at_the_talus_and_are_long() {
    let measure = |length: u32| {
        let recipe = format!(
            "edition 2\nterrain {{ extent: 8km, resolution: 257 }}
            let worn = erode_fluvial(2km + noise(wavelength: 9km, octaves: 2) * 3km, talus: 25deg, roughness: 0, slope_length: {length}m, hold: false, uplift: 0%).height
            let steep = slope(worn)
            let bend = abs(curvature(worn)) * 1m"
        );
        let [mut slopes, bends] = fields(&recipe, ["steep", "bend"]);
        slopes.values.sort_by(f32::total_cmp);
        (slopes.values[slopes.values.len() * 3 / 4], mean(bends.values))
    };
    let [(steepest, long), (_, short)] = [1200, 200].map(measure);
    assert!((20.0..28.0).contains(&steepest), "{steepest}°");
    assert!(long < 0.7 * short, "{long} and {short}");
}
