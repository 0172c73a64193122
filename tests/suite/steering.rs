//! Erosion that obeys a layout, and the standard library's sites and symmetries.

use crate::support::{failure, fields};

const SIDE: usize = 257;
const CELL: f32 = 31.25;

fn recipe(edition: u32, seed: u32, lines: &str) -> String {
    format!(
        "edition {edition}\nterrain {{ extent: 8km, resolution: {SIDE}, seed: {seed} }}
        import std.layout
        let ground = 800m + noise(wavelength: 7km, octaves: 2) * 900m\n{lines}"
    )
}

fn cases() -> impl Iterator<Item = (u32, u32)> {
    [(1, 1), (2, 1), (2, 2), (2, 3), (2, 4)].into_iter()
}

fn sample([x, y]: [f32; 2]) -> usize {
    (SIDE - 1 - (y / CELL).round() as usize) * SIDE + (x / CELL).round() as usize
}

/// A sample's eight neighbours, each with the metres to it.
fn around(i: usize) -> impl Iterator<Item = (usize, f32)> {
    let sides = [i - 1, i + 1, i - SIDE, i + SIDE].map(|j| (j, CELL));
    let corners = [i - SIDE - 1, i - SIDE + 1, i + SIDE - 1, i + SIDE + 1];
    sides.into_iter().chain(corners.map(|j| (j, CELL * std::f32::consts::SQRT_2)))
}

#[test]
fn kept_ground_is_the_input_with_no_step_and_no_moat() {
    let lines = "let level = ground |> pad([2500m, 3km], 300m) |> pad([5500m, 5km], 500m)
        let keep = disc([2500m, 3km], 300m) + disc([5500m, 5km], 500m) + disc([6km, 1500m], 40m)
        let worn = erode_fluvial(level, talus: 35deg, keep: keep).height
        let water = (fill_sinks(worn) - worn) * (1 - keep)";
    for (edition, seed) in cases() {
        let [level, keep, worn, water] =
            fields(&recipe(edition, seed, lines), ["level", "keep", "worn", "water"]);
        for i in (0..keep.len()).filter(|&i| keep[i] == 1.0) {
            assert_eq!(worn[i], level[i]);
            for (j, run) in around(i) {
                assert!(
                    (worn[j] - worn[i]).abs() / run <= 0.7003,
                    "edition {edition}, seed {seed}"
                );
            }
        }
        let deepest = water.iter().copied().fold(0.0, f32::max);
        assert!(deepest < 1.0, "edition {edition}, seed {seed}: {deepest}");
        let wear =
            worn.iter().zip(&level).map(|(a, b)| (a - b).abs()).sum::<f32>() / worn.len() as f32;
        assert!(wear > 30.0, "{wear}");
    }
}

#[test]
fn a_drawn_river_runs_downhill_and_collects_water_whatever_the_input_does() {
    let lines = "let main = [[1500m, 6500m], [3km, 4km], [5500m, 4500m], [6km, 0km]]
        let lines = paths([[[6500m, 7km], [5550m, 4550m]], main])
        let worn = erode_fluvial(ground, rivers: lines).height
        let away = distance_to(lines)
        let area = drainage(worn) / 1km2";
    let places =
        [[2250.0, 5250.0], [3000.0, 4000.0], [4250.0, 4250.0], [5600.0, 3600.0], [5900.0, 900.0]];
    for (edition, seed) in cases() {
        let [worn, away, area] = fields(&recipe(edition, seed, lines), ["worn", "away", "area"]);
        let bed = |place| {
            let near = around(sample(place)).map(|(j, _)| j).chain([sample(place)]);
            near.max_by(|&a, &b| area[a].total_cmp(&area[b])).unwrap()
        };
        let beds = places.map(bed);
        for pair in beds.windows(2) {
            assert!(
                worn[pair[1]] < worn[pair[0]] && area[pair[1]] > area[pair[0]] + 0.2,
                "edition {edition}, seed {seed}"
            );
        }
        assert!(area[beds[4]] > 8.0 && away[beds[4]] < 2.0 * CELL, "{}", area[beds[4]]);
        let tributary = area[bed([5835.0, 5285.0])];
        assert!(tributary > 0.3 && area[beds[3]] > area[beds[2]] + tributary, "{tributary}");
    }
}

#[test]
fn no_water_crosses_a_drawn_ridge() {
    let lines = "let line = paths([[0km, 2km], [4km, 5km], [8km, 4km]])
        let worn = erode_fluvial(ground, ridges: line).height
        let beyond = y() - min(2km + x() * 0.75, 6km - x() / 4)
        let from_north = drainage(worn, rain: if beyond > 80m { 1 } else { 0 })
        let from_south = drainage(worn, rain: if beyond < -80m { 1 } else { 0 })";
    for (edition, seed) in cases() {
        let [beyond, north, south] =
            fields(&recipe(edition, seed, lines), ["beyond", "from_north", "from_south"]);
        for i in 0..beyond.len() {
            let crossed = if beyond[i] > 80.0 {
                south[i]
            } else if beyond[i] < -80.0 {
                north[i]
            } else {
                0.0
            };
            assert_eq!(crossed, 0.0, "edition {edition}, seed {seed}, sample {i}");
        }
    }
}

#[test]
fn a_layout_that_cannot_be_is_refused() {
    let refusal = |arguments: &str| {
        failure(&recipe(2, 1, &format!("erode_fluvial(ground, {arguments}) |> export(\"a.png\")")))
    };
    let crossed =
        refusal("rivers: paths([[1km, 1km], [3km, 3km]]), ridges: paths([[1km, 3km], [3km, 1km]])");
    assert!(crossed.contains("a river crosses a ridge at [2000m, 2000m]"), "{crossed}");
    assert!(refusal("rivers: paths([[1km, 1km], [300km, 3km]])").contains("far off the map"));
    assert!(
        failure(&recipe(2, 1, "loft(pins(0m, where: ground < -9km)) |> export(\"a.png\")"))
            .contains("no pin")
    );
}

#[test]
fn a_pad_is_level_has_banks_and_leaves_far_ground_alone() {
    let lines = "let tilted = x() * 0.2\nlet level = pad(tilted, [3km, 4km], 400m, slope: 20deg)\nlet steep = slope(level)";
    let [tilted, level, steep] = fields(&recipe(2, 1, lines), ["tilted", "level", "steep"]);
    for place in [[3000.0, 4000.0], [2650.0, 4000.0], [3250.0, 4250.0]] {
        assert!((level[sample(place)] - 600.0).abs() < 0.01);
    }
    assert!(steep.iter().all(|&degrees| degrees < 27.0));
    assert_eq!(level[sample([6500.0, 4000.0])], tilted[sample([6500.0, 4000.0])]);
}

#[test]
fn a_fair_map_is_the_same_from_every_side() {
    let lines = "let worn = erode_fluvial(ground).height
        let mirror = mirrored(worn)\nlet half = rotational(worn)\nlet quarter = rotational(worn, 4)";
    let [worn, mirror, half, quarter] =
        fields(&recipe(2, 1, lines), ["worn", "mirror", "half", "quarter"]);
    let last = SIDE - 1;
    for (column, row) in (0..SIDE).flat_map(|row| (0..SIDE).map(move |column| (column, row))) {
        let i = row * SIDE + column;
        assert_eq!(mirror[i], mirror[row * SIDE + last - column]);
        assert!((half[i] - half[SIDE * SIDE - 1 - i]).abs() < 1e-3);
        assert!((quarter[i] - quarter[column * SIDE + last - row]).abs() < 1e-3);
    }
    let (west, north_east) = (sample([2000.0, 6000.0]), sample([6000.0, 6000.0]));
    assert_eq!(
        [mirror[west], half[north_east], quarter[north_east]],
        [worn[west], worn[north_east], worn[north_east]]
    );
}

#[test]
fn a_river_finds_its_outlet_though_kept_ground_has_moved_the_shore() {
    for (wrap, sea) in [(false, ", sea: 0m"), (true, "")] {
        for seed in 12..32 {
            let text = format!(
                "edition 2\nterrain {{ extent: 4km, resolution: 65, wrap: {wrap} }}
                let ground = 200m + 1500m * noise(perlin, 2km, seed: {seed})
                let keep = smoothstep(noise(perlin, 1km, seed: {}), -0.1, 0.2)
                let worn = erode_fluvial(ground, rivers: paths([[1km, 1km], [2km, 1880m]]), keep: keep{sea}).height", seed + 99
            );
            let [ground, keep, worn] = fields(&text, ["ground", "keep", "worn"]);
            assert!((0..keep.len()).all(|i| keep[i] < 1.0 || worn[i] == ground[i]), "seed {seed}");
        }
    }
}

#[test]
fn a_river_drawn_uphill_does_not_run_back_along_its_own_bank() {
    let lines =
        "let worn = erode_fluvial(x() / 10, rivers: paths([[1km, 4km], [7km, 4km]])).height";
    let [worn] = fields(&recipe(2, 1, lines), ["worn"]);
    for bed in sample([2000.0, 4000.0])..sample([6000.0, 4000.0]) {
        assert!(
            worn[bed + 1] <= worn[bed] && worn[bed] < worn[bed - SIDE].min(worn[bed + SIDE]),
            "{bed}"
        );
    }
}
