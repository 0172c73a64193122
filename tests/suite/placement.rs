//! `transform`, `stamp` and `random_points`, against answers that are known.

use crate::support::{Project, build, failure, fields};

const SIDE: usize = 49;

/// A recipe on a map whose cell is 62.5 m, with its middle at 1500 m.
fn recipe(lines: &str) -> String {
    format!("terrain {{ extent: 3km, resolution: {SIDE}, seed: 4 }}\nimport std.landforms\n{lines}")
}

/// The largest difference between the fields `a` and `b`.
fn gap(lines: &str) -> f32 {
    let [a, b] = fields(&recipe(lines), ["a", "b"]);
    a.iter().zip(&b).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max)
}

/// The rows and columns of `field` that stay on the map when it moves 5 cells east and 3 north.
fn kept(field: &[f32], is_moved: bool) -> Vec<&[f32]> {
    let (rows, left) = if is_moved { (0..SIDE - 3, 5) } else { (3..SIDE, 0) };
    rows.map(|row| &field[row * SIDE + left..][..SIDE - 5]).collect()
}

#[test]
fn moving_by_whole_cells_gives_the_samples_that_lay_there() {
    let noises = ["value", "perlin", "simplex", "cellular", "open_simplex"]
        .map(|kind| format!("noise({kind})"));
    let others = [
        "noise(at: [y() + noise(seed: 1) * 300m, x() / 3])",
        "mountain_range() + crater(500m) + dunes()",
        "curve(noise(), [[-1, 0m], [1, 9m]])",
    ];
    for shape in noises.iter().map(String::as_str).chain(others) {
        // No cell of this map is a round number of metres.
        let lines = format!(
            "let a = {shape}\nlet b = transform(a, by: [5 * cell_size(), 3 * cell_size()])"
        );
        let [a, b] = fields(&recipe(&lines).replace("3km", "3001.7m"), ["a", "b"]);
        assert_eq!(kept(&a, false), kept(&b, true), "{shape}");
    }
}

#[test]
fn a_formula_is_computed_in_the_moved_frame_with_no_border() {
    let moved = "by: [5km, -2km], angle: 30deg, scale: [2, -0.5], about: [1km, 0m]";
    let frame = "let east = x() - 6km\nlet north = y() + 2km
        let old = [1km + (east * cos(30deg) + north * sin(30deg)) / 2, (north * cos(30deg) - east * sin(30deg)) / -0.5]";
    assert!(
        gap(&format!(
            "{frame}\nlet a = transform(x() + y() * 2, {moved})\nlet b = old[0] + old[1] * 2"
        )) < 0.01
    );
    assert!(
        gap(&format!("{frame}\nlet a = transform(noise(), {moved})\nlet b = noise(at: old)"))
            < 1e-4
    );
    let twice = "let a = crater() |> transform(angle: 20deg, scale: 3) |> transform(angle: 70deg, scale: 0.5)";
    assert!(gap(&format!("{twice}\nlet b = transform(crater(), angle: 90deg, scale: 1.5)")) < 0.01);
    // The measurement is of the unmoved ramp.
    assert!(gap("let a = transform(normalize(x()), by: [-3km, 0m])\nlet b = x() / 3km + 1") < 1e-6);
    assert!(failure("let a = transform(x(), scale: [1, 0])").contains("`scale` is zero"));
}

#[test]
fn what_is_resampled_moves_by_whole_cells_and_turns_by_quarters_exactly() {
    let lines = "let a = blur(noise(), 90m)\nlet b = transform(a, by: [312.5m, 187.5m])\nlet c = transform(a, angle: 90deg)";
    let [a, b, c] = fields(&recipe(lines), ["a", "b", "c"]);
    assert_eq!(kept(&a, false), kept(&b, true));
    assert_eq!(b[..5], [a[3 * SIDE]; 5], "the edge is held");
    // What lay to the east now lies to the north.
    assert!((0..SIDE * SIDE).all(|at| c[at] == a[at % SIDE * SIDE + SIDE - 1 - at / SIDE]));
    let between = "angle: 17deg, scale: 2, by: [10m, 20m]";
    assert!(
        gap(&format!(
            "let ramp = x() + y() / 3\nlet a = transform(warp(ramp, 0m), {between})\nlet b = transform(ramp, {between})"
        )) < 0.01
    );
}

#[test]
fn paths_and_points_move_with_the_ground() {
    let lines = "fn moved(a) { transform(a, [100m, 0m], 90deg, 2, about: [1km, 1km]) }
        let both = moved({ ground: x(), line: paths([[1km, 1km], [1500m, 1200m]], 90m), place: points([[1300m, 1km]]) })";
    let line = "let a = draw(both.line)\nlet b = draw(paths([[1100m, 1km], [700m, 2km]], 180m))";
    assert_eq!(gap(&format!("{lines}\n{line}")), 0.0);
    let place = "let a = stamp(0m, x(), both.place, 300m)
        let b = stamp(0m, x(), [1100m, 1600m], 300m, scale: 2, angle: 90deg)";
    assert_eq!(gap(&format!("{lines}\n{place}")), 0.0);
    assert!(failure("let a = transform(rock())").contains("takes a field, paths or points"));
}

#[test]
fn moves_and_stamps_are_the_same_in_tiles() {
    let project = Project::with(&recipe(
        "let ground = transform(blur(noise(), 90m), by: [-400m, 130m]) * 50m
        let places = scatter(ground, species(\"a\", spacing: 500m))
        stamp(ground, crater(300m), at: places, radius: 700m) |> export(\"{x}_{y}.r32\", tile: 25)",
    ));
    project.run("build a.terrain --no-cache").ok();
    project.run("build a.terrain --no-cache --tile 1,0 --out one").ok();
    assert_eq!(project.read("one/1_0.r32"), project.read("out/1_0.r32"));
}

#[test]
fn a_stamp_equals_its_shape_moved_turned_and_scaled() {
    for scale in [1.0, 2.0, 0.6] {
        let lines = format!(
            "let shape = (x() - 1km) * 0.2 + (y() - 1km) * 0.05
            let a = stamp(10m, shape, [[2km, 900m]], 600m, from: [1km, 1km], scale: {scale}, angle: 40deg, growth: 1)
            let weight = smoothstep(distance([2km, 900m]), 600m * {scale}, 450m * {scale})
            let b = 10m + weight * {scale} * transform(shape, [1km, -100m], 40deg, {scale}, [1km, 1km])"
        );
        assert!(gap(&lines) < 0.01, "{scale}");
    }
    // A point's own scale and rotation count as the node's do.
    let project = Project::with(&recipe(
        "let places = points(\"p.csv\")
        report(\"gap\", highest(abs(stamp(0m, x(), places, 400m) - stamp(0m, x(), [[1km, 2km]], 400m, scale: 2, angle: 30deg))))",
    ));
    project.write("p.csv", "x,y,z,scale,rotation\n1000,2000,7,2,30\n");
    assert_eq!(project.run("build a.terrain --json").ok().json()["reports"]["gap"], 0.0);
}

#[test]
fn each_mode_meets_the_ground_as_its_name_says() {
    for (mode, met) in [
        ("add", "x() + 2 * y()"),
        ("max", "max(x(), y())"),
        ("min", "min(x(), y())"),
        ("replace", "y()"),
    ] {
        let lines = format!(
            "let a = stamp(x(), y(), [center(), center(), [-9km, 1km]], 800m, {mode}, edge: 0, mask: y() < 2km)
            let b = if distance(center()) < 800m and y() < 2km {{ {met} }} else {{ x() }}"
        );
        assert!(gap(&lines) < 0.01, "{mode}");
    }
    build(
        &recipe("let a = stamp(\"#000\", \"#f80\", mode: replace)\nlet b = stamp(x(), y(), [])"),
        &["a", "b"],
    );
}

#[test]
fn a_small_copy_averages_what_it_cannot_show() {
    let stripes = "let a = stamp(1, cos(x() / cell_size() * 180deg), scale: 0.25, radius: 1km, mode: replace, edge: 0)";
    assert!(gap(&format!("{stripes}\nlet b = distance(center()) >= 250m")) < 1e-6);
}

#[test]
fn a_young_stamp_erases_an_old_one_and_keeps_the_lie_of_the_land() {
    let lines = "let land = x() * 0.1 - y() * 0.03
        let old = stamp(land, -50m, [1600m, 1400m], 150m)
        let a = stamp(old, crater(500m), erase: 600m)
        let b = stamp(land, crater(500m))";
    assert!(gap(lines) < 0.01);
    assert!(gap(&lines.replace(", erase: 600m", "")) > 49.0);
}

#[test]
fn points_count_against_the_memory_limit() {
    let project = Project::with(&recipe("report(\"r\", random_points(9_000_000).count)"));
    project.run("build a.terrain --max-memory 100MB").fails(1, "--max-memory");
    assert!(
        failure(&recipe("report(\"r\", random_points(density: 2 / 1m2).count)"))
            .contains("over the limit")
    );
}

#[test]
fn random_points_follow_their_density_and_their_power_law() {
    let project = Project::with(&recipe(
        "random_points(4000, density: x() * (y() > 1km) / 1m, scale: [1, 100], power: 2) |> export(\"a.csv\")
        report(\"counts\", [random_points().count, random_points(density: 3 / 1km2).count, random_points(density: x() / 1km / 1ha).count, random_points(density: x() < 0m).count])",
    ));
    let places = |line: &str| {
        let run = project.run(line).ok();
        assert_eq!(run.json()["reports"]["counts"], serde_json::json!([100, 27, 1350, 0]));
        assert!(run.stderr.contains("zero everywhere"));
        let table = project.read("out/a.csv");
        let mut reader = csv::Reader::from_reader(&table[..]);
        let rows =
            reader.deserialize::<std::collections::BTreeMap<String, String>>().map(Result::unwrap);
        rows.map(|row| ["x", "y", "scale"].map(|key| row[key].parse::<f64>().unwrap()))
            .collect::<Vec<_>>()
    };
    let points = places("build a.terrain --json");
    let share = |test: fn(&[f64; 3]) -> bool| {
        points.iter().filter(|point| test(point)).count() as f64 / 4000.0
    };
    assert_eq!(share(|[_, y, scale]| *y > 1000.0 && (1.0..=100.0).contains(scale)), 1.0);
    for (found, expected) in [
        (share(|p| p[0] < 1500.0), 0.25),
        (share(|p| p[2] > 2.0), 0.25),
        (share(|p| p[2] > 4.0), 0.0625),
    ] {
        assert!((found - expected).abs() < 0.02, "{found} for {expected}");
    }
    let finer = places("build a.terrain --json --resolution 193");
    assert!(
        points.iter().zip(&finer).all(|(a, b)| (a[0] - b[0]).abs().max((a[1] - b[1]).abs()) < 62.5)
    );
}
