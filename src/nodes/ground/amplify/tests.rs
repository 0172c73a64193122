use fearless_simd::Level;

use crate::data::Field;
use crate::numerics::filters::blur;
use crate::numerics::flow::fill_sinks;
use crate::testing::fields;
use crate::{BuildOptions, Recipe};

const HILLS: &str =
    "let ground = erode_fluvial(600m + noise(wavelength: 3km, octaves: 2) * 900m).height";

fn recipe(resolution: usize, body: &str) -> String {
    format!("edition 2\nterrain {{ extent: 4km, resolution: {resolution} }}\n{body}")
}

fn rms(values: impl Iterator<Item = f32>) -> f32 {
    let (sum, count) =
        values.fold((0.0, 0.0), |(sum, count), value| (sum + value * value, count + 1.0));
    f32::sqrt(sum / count)
}

fn change(before: &Field, after: &Field) -> Vec<f32> {
    after.values.iter().zip(&before.values).map(|(after, before)| after - before).collect()
}

#[test]
fn coarsened_it_is_its_input() {
    let [before, after] = fields(
        &recipe(257, &format!("{HILLS}\nlet fine = amplify(ground, 300m)")),
        ["ground", "fine.height"],
    );
    let change = change(&before, &after);
    let cells = 300.0 / before.grid.cell() as f32;
    let (all, broad) =
        (rms(change.iter().copied()), rms(blur(&change, 257, cells * cells).into_iter()));
    assert!(all > 2.0 && broad < 0.15 * all, "{broad} m of {all} m");

    let pitted = |ground: &Field| {
        fill_sinks(ground, Level::new())
            .values
            .iter()
            .zip(&ground.values)
            .filter(|(spill, z)| spill > z)
            .count()
    };
    assert!(pitted(&after) < pitted(&before) + after.values.len() / 200, "{} pits", pitted(&after));
}

#[test]
fn level_ground_no_strength_and_no_mask_change_nothing() {
    for body in [
        "let ground = x() * 0 + 70m\nlet fine = amplify(ground)".to_owned(),
        format!("{HILLS}\nlet fine = amplify(ground, strength: 0)"),
        format!("{HILLS}\nlet fine = amplify(ground, mask: 0)"),
    ] {
        let [before, after] = fields(&recipe(65, &body), ["ground", "fine.height"]);
        assert!(change(&before, &after).iter().all(|change| change.abs() < 1e-3), "{body}");
    }
}

#[test]
fn scree_lies_below_the_cliff_that_shed_it() {
    // A slope of 27° that falls to the south, broken by a cliff between 2000 m and 2200 m north.
    let body = "let ground = y() * 0.5 + smoothstep(y(), 2000m, 2200m) * 250m\nlet fine = amplify(ground, 200m)";
    let [rock, scree] = fields(&recipe(257, body), ["fine.rock", "fine.scree"]);
    let mean = |field: &Field, from: f64, to: f64| {
        let rows = (0..257).filter(|&row| (from..to).contains(&field.grid.y(row)));
        let values: Vec<_> = rows.flat_map(|row| field.row(row)).collect();
        values.iter().copied().sum::<f32>() / values.len() as f32
    };
    assert!(mean(&rock, 2050.0, 2150.0) > 0.8 && mean(&rock, 2600.0, 3800.0) < 0.3);
    let (below, above) = (mean(&scree, 1850.0, 1980.0), mean(&scree, 2300.0, 2600.0));
    assert!(below > 0.4 && below > 3.0 * above, "{below} below and {above} above");
}

#[test]
fn hard_beds_stand_steeper() {
    let body = "let rock = bedding(80m, dip: 0deg, fold: 0m, contrast: 1.5)
        let fine = amplify(y() * 0.9, rock: rock, gullies: 0).height
        let steep = slope(fine)
        let hard = rock_hardness(fine, rock)";
    let [slopes, hardness] = fields(&recipe(257, body), ["steep", "hard"]);
    let mean = |is_chosen: fn(f32) -> bool| {
        let chosen: Vec<_> = slopes
            .values
            .iter()
            .zip(&hardness.values)
            .filter(|(_, hard)| is_chosen(**hard))
            .map(|(slope, _)| *slope)
            .collect();
        chosen.iter().sum::<f32>() / chosen.len() as f32
    };
    let (hard, soft) = (mean(|hardness| hardness > 2.0), mean(|hardness| hardness < 0.7));
    assert!(hard > soft + 2.0, "{hard}° and {soft}°");
}

#[test]
fn a_preview_has_the_larger_detail_of_the_full_build() {
    let body = "let ground = 600m + noise(wavelength: 3km, octaves: 2) * 900m\nlet change = amplify(ground) - ground";
    let [[preview], [full]] =
        [129, 257].map(|resolution| fields(&recipe(resolution, body), ["change"]));
    let apart = rms((0..129 * 129).map(|i| preview.values[i] - full.at(i % 129 * 2, i / 129 * 2)));
    assert!(apart < 0.5 * rms(preview.values.iter().copied()), "{apart} m");
}

#[test]
fn tiles_are_exact_where_the_halo_is_less_than_the_map() {
    // One lattice runs in the tiles of the first, and two in those of the second.
    for (resolution, size) in [(901, "500m"), (1801, "10m")] {
        let text = format!(
            "edition 2\nterrain {{ extent: [4km, 300m], resolution: {resolution} }}
            let fine = amplify(noise(wavelength: 1km) * 400m, {size}, landslides: 5, scoured: x() / 4km)
            let all = fine.height + (fine.rock + fine.scree + fine.gullies) * 1m"
        );
        let compiled = Recipe::from_text("test.terrain", text).compile().unwrap();
        let [whole, tiled] = [None, Some(400)].map(|forced_side| {
            let build =
                compiled.build(&BuildOptions { forced_side, ..BuildOptions::new().keep("all") });
            build.unwrap().field("all").unwrap().values.to_vec()
        });
        assert!(whole == tiled, "at {resolution}");
    }
}
