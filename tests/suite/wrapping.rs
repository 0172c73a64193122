//! Maps that wrap. The conformance suite looks at every node's seam; these hold the answers.

use relevo::Build;

use crate::support::{Project, build, failure, fields};

const WIDTH: usize = 97;
const ROWS: usize = 73;

fn recipe(lines: &str) -> String {
    format!(
        "edition 2\nterrain {{ extent: [4800m, 3600m], resolution: {WIDTH}, seed: 3, wrap: true }}
        import std.landforms
        let ground = 500m + noise(wavelength: 1500m) * 700m\n{lines}"
    )
}

fn warnings(build: &Build) -> Vec<&str> {
    build.diagnostics.iter().map(|warning| warning.message.as_str()).collect()
}

/// The largest difference between the fields `a` and `b`, as a share of the largest value.
fn gap(lines: &str) -> f32 {
    let [a, b] = fields(&recipe(lines), ["a", "b"]);
    let largest = a.iter().fold(0.0_f32, |most, value| most.max(value.abs()));
    a.iter().zip(&b).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max) / largest
}

#[test]
fn no_place_on_a_torus_is_special() {
    let steps = [
        "slope(G)",
        "blur(G, 150m)",
        "occlusion(G, 300m)",
        "distance_to(G > 750m)",
        "fill_sinks(G)",
        "breach(G)",
        "lakes(G, sea: 250m).depth",
        "drainage(breach(G) + G / 1000)",
        "wetness(G).index",
        "sea(G, 400m).depth",
        "components(G < 450m).area",
    ];
    for step in steps {
        let lines = format!(
            "let by = [31 * cell_size(), -17 * cell_size()]
            let solid = blur(ground, 1mm)
            let a = transform({}, by: by)
            let b = {}",
            step.replace('G', "solid"),
            step.replace('G', "transform(solid, by: by)"),
        );
        let allowed = if step.starts_with("blur") { 2e-3 } else { 1e-4 };
        assert!(gap(&lines) < allowed, "{step}: {}", gap(&lines));
    }
}

#[test]
fn what_is_placed_on_an_edge_shows_at_both() {
    let shapes = [
        "distance(AT)",
        "loft(pins(paths([[AT[0] - 500m, AT[1], 90m], [AT[0] + 500m, AT[1], 90m]]), over: pins(0m, where: distance(AT) > 1500m)))",
        "distance_to(points([AT]))",
        "draw(points([AT]), width: 700m)",
        "stamp(0 * ground, 300m - distance(center()), at: [AT], radius: 300m)",
    ];
    for shape in shapes {
        let lines = format!(
            "let a = {}\nlet b = transform(blur({}, 1mm), by: [-2400m, -1800m])",
            shape.replace("AT", "[0m, 100m]"),
            shape.replace("AT", "[2400m, 1900m]")
        );
        assert!(gap(&lines) < 1e-4, "{shape}");
    }
    let [bowl] = fields(&recipe("let a = crater(500m, at: [0m, 0m])"), ["a"]);
    for corner in [WIDTH + 1, 2 * WIDTH - 2, (ROWS - 2) * WIDTH + 1, (ROWS - 1) * WIDTH - 2] {
        assert!(bowl[corner] < -100.0, "{corner}");
    }
}

#[test]
fn the_standard_landforms_tile_and_a_formula_that_does_not_is_warned_of() {
    let warned = |shape: &str| {
        let project = Project::with(&recipe(&format!("{shape} |> export(\"a.r32\")")));
        let is_warned =
            project.run("build a.terrain").ok().stderr.contains("opposite edges differ");
        let heights = project.floats("out/a.r32");
        let is_closed = heights[..WIDTH] == heights[(ROWS - 1) * WIDTH..]
            && heights.chunks(WIDTH).all(|row| row[0] == row[WIDTH - 1]);
        assert_ne!(is_closed, is_warned, "{shape}");
        is_warned
    };
    let placed =
        ["island", "volcano", "mesa", "crater"].map(|name| format!("{name}(at: [300m, 3km])"));
    let spread = [
        "mountain_range()",
        "hills()",
        "dunes(wind: 215deg)",
        "sin(x() / size()[0] * 720deg) * 1m",
        "diamond_square()",
    ];
    for shape in placed.iter().map(String::as_str).chain(spread) {
        assert!(!warned(shape), "{shape}");
    }
    for shape in ["(ground + x() / 10)", "transform(ground, angle: 30deg)"] {
        assert!(warned(shape), "{shape}");
    }
    let eroded = build(&recipe("let a = erode_thermal(y() / 2)"), &["a"]);
    assert!(
        warnings(&eroded)[0].contains("opposite edges differ by 1800"),
        "{:?}",
        warnings(&eroded)
    );
}

#[test]
fn all_the_water_of_a_torus_reaches_its_lowest_point() {
    let lines = "let worn = erode_fluvial(ground).height\nlet filled = fill_sinks(worn)
        let steepest = drainage(ground) / 1km2\nlet spread = drainage(ground, spread) / 1km2";
    let [ground, worn, filled, steepest, spread] =
        fields(&recipe(lines), ["ground", "worn", "filled", "steepest", "spread"]);
    assert_eq!(worn, filled);
    let lowest = (0..ground.len()).min_by(|&a, &b| ground[a].total_cmp(&ground[b])).unwrap();
    for areas in [steepest, spread] {
        assert!((areas[lowest] - 4.8 * 3.6).abs() < 1e-3, "{}", areas[lowest]);
    }
}

#[test]
fn a_river_that_leaves_by_one_edge_comes_in_by_the_other() {
    for node in ["rivers(worn)", "floodplains(worn)"] {
        let project = Project::with(&recipe(&format!(
            "let worn = erode_fluvial(ground)\n{node}.paths |> export(\"a.geojson\")"
        )));
        project.run("build a.terrain").ok();
        let json = project.json("out/a.geojson");
        let place = |vertex: &serde_json::Value| [0, 1].map(|axis| vertex[axis].as_f64().unwrap());
        let lines = json["features"].as_array().unwrap().iter();
        let lines = Vec::from_iter(lines.map(|line| {
            Vec::from_iter(line["geometry"]["coordinates"].as_array().unwrap().iter().map(place))
        }));
        assert!(
            lines
                .iter()
                .flatten()
                .all(|[x, y]| (0.0..=4800.0).contains(x) && (0.0..=3600.0).contains(y))
        );
        let is_across = |[x, y]: [f64; 2], [u, v]: [f64; 2]| {
            ((x - u).abs() == 4800.0 && (y - v).abs() < 0.01)
                || ((y - v).abs() == 3600.0 && (x - u).abs() < 0.01)
        };
        let crossings =
            lines.windows(2).filter(|pair| is_across(pair[0][pair[0].len() - 1], pair[1][0]));
        assert!(crossings.count() >= 2, "{node}");
    }
}

#[test]
fn plants_keep_their_spacing_and_their_number_across_the_seam() {
    let lines = r#"scatter(0 * ground, [species("a", spacing: 60m), species("b", spacing: 25m)]) |> export("a.csv")"#;
    let project = Project::with(&recipe(lines));
    project.run("build a.terrain").ok();
    let text = String::from_utf8(project.read("out/a.csv")).unwrap();
    let heads = Vec::from_iter(text.lines().next().unwrap().split(','));
    let plants = Vec::from_iter(text.lines().skip(1).map(|line| {
        let cell = |name| {
            line.split(',').nth(heads.iter().position(|&head| head == name).unwrap()).unwrap()
        };
        [
            cell("x").parse::<f64>().unwrap(),
            cell("y").parse().unwrap(),
            if cell("species") == "a" { 60.0 } else { 25.0 },
        ]
    }));
    let way = |apart: f64, side: f64| apart - side * (apart / side).round();
    let near = |x: f64, width: f64| {
        Vec::from_iter(plants.iter().filter(|plant| way(plant[0] - x, 4800.0).abs() < width))
    };
    let strip = near(0.0, 100.0);
    for (i, one) in strip.iter().enumerate() {
        for other in &strip[..i] {
            let apart = libm::hypot(way(one[0] - other[0], 4800.0), way(one[1] - other[1], 3600.0));
            assert!(apart >= (one[2] + other[2]) / 2.0, "{one:?} {other:?}");
        }
    }
    let expected = plants.len() as f64 * 60.0 / 4800.0;
    assert!((near(0.0, 30.0).len() as f64 / expected - 1.0).abs() < 0.15);
}

#[test]
fn what_has_no_meaning_on_a_torus_is_refused() {
    let crossed =
        "rivers: paths([[4km, 2km], [6km, 2km]]), ridges: paths([[500m, 0km], [500m, 3km]])";
    assert!(
        failure(&recipe(&format!("erode_fluvial(ground, {crossed}) |> export(\"a.png\")")))
            .contains("crosses a ridge")
    );
    assert!(failure(&recipe("canyon(ground) |> export(\"a.png\")")).contains("border to border"));
    assert!(
        failure("terrain { wrap: true, longitude: 7deg, latitude: 46deg }")
            .contains("no place on Earth")
    );
}

#[test]
fn tiled_and_resized_exports_of_a_torus_close_too() {
    let lines = "let worn = blur(ground, 200m)
        worn |> export(\"small.r32\", resolution: 17)\nworn |> export(\"t_{x}_{y}.r32\", tile: 33)\nworn |> export(\"whole.r32\")";
    let project = Project::with(&recipe(lines).replace("3600m]", "4800m]"));
    project.run("build a.terrain").ok();
    assert!(project.floats("out/small.r32").chunks(17).all(|row| row[0] == row[16]));
    let first = project.files("out").into_keys().find(|name| name.contains("t_")).unwrap();
    let (tile, whole) = (project.floats(&format!("out/{first}")), project.floats("out/whole.r32"));
    assert!(whole.chunks(WIDTH).any(|row| row[..33] == tile[..33]));
}
