//! Real elevation data, metrics, `inspect` and `search`.

mod commands;
mod gdal;
mod places;
mod real;
mod vectors;

use crate::support::{Project, build, failure, fields};

/// A project with `hills.tif`: 97 x 65 samples, 50 m apart.
fn with_hills() -> Project {
    let project = Project::with(
        r#"terrain { extent: [4800m, 3200m], resolution: 97 }
        let ground = noise(wavelength: 2km, octaves: 5) * 400m + 900m
        ground |> export("hills.tif")
        ground |> export("hills.asc")
        ground |> export("hills.r32")
        ground |> export("hills.png", range: [0m, 2km])
        ground |> export("terrarium.png", encoding: terrarium)
        ground |> export("rgb.png", encoding: terrain_rgb)
        (y() + x() / 3) |> export("ramp.tif")
        (x() > 2km) |> export("east.png", bits: 8)"#,
    );
    project.run("build a.terrain --out .").ok();
    project
}

fn largest_difference(a: &[f32], b: &[f32]) -> f32 {
    assert_eq!(a.len(), b.len());
    a.iter().zip(b).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max)
}

#[test]
fn exports_come_back_through_elevation() {
    let project = with_hills();
    for (arguments, precision) in [
        (r#""hills.tif""#, 0.0),
        (r#""hills.asc""#, 0.0),
        (r#""hills.r32", size: [97, 65], byte_order: little"#, 0.0),
        (r#""hills.png", range: [0m, 2km]"#, 0.016),
        (r#""terrarium.png", encoding: terrarium"#, 0.002),
        (r#""rgb.png", encoding: terrain_rgb"#, 0.051),
    ] {
        project.write(
            "b.terrain",
            format!(
                "terrain {{ like: \"hills.tif\" }}\nelevation({arguments}) |> export(\"b.r32\")"
            ),
        );
        let run = project.run("build b.terrain").ok();
        assert!(!run.stderr.contains("warning"), "{}", run.stderr);
        assert!(
            largest_difference(&project.floats("out/b.r32"), &project.floats("hills.r32"))
                <= precision,
            "{arguments}"
        );
    }
}

#[test]
fn the_terrain_can_be_like_an_elevation_with_options() {
    let project = with_hills();
    let whole = project.floats("hills.r32");
    let part: Vec<f32> =
        whole.chunks(97).skip(5).take(20).flat_map(|row| &row[10..40]).copied().collect();
    for file in [r#""hills.tif""#, r#""hills.r32", size: [97, 65], cell: 50m"#] {
        let ground = format!("elevation({file}, window: [10, 5, 30, 20])");
        project.write(
            "b.terrain",
            format!("terrain {{ like: ground }}\nlet ground = {ground}\nground |> export(\"b.r32\")\nreport(\"side\", extent())"),
        );
        project.write("b.toml", project.run("convert b.terrain").ok().stdout);
        for recipe in ["b.terrain", "b.toml"] {
            let built = project.run(&format!("build {recipe} --json")).ok().json();
            assert_eq!(built["reports"]["side"], 1450.0);
            assert_eq!(project.floats("out/b.r32"), part);
        }
    }
    project.write("b.terrain", r#"terrain { like: "hills.r32" }"#);
    project.run("check b.terrain").fails(1, r#"`like: elevation("hills.r32", ...)`"#);
    project.write("b.terrain", r#"terrain { like: elevation("hills.tif") * 2 }"#);
    project.run("check b.terrain").fails(1, "an `elevation` as it was read");
}

#[test]
fn a_file_stays_in_place_on_a_coarser_grid() {
    let project = with_hills();
    project.write(
        "b.terrain",
        r#"terrain { like: "hills.tif" }
        # This grid overshoots the north edge, where the file's last row is carried on.
        let error = abs(coarse(elevation("ramp.tif"), 48) - (y() + x() / 3))
        assert highest(error * (y() < 3km)) < 0.01m"#,
    );
    project.run("build b.terrain").ok();
}

#[test]
fn an_enlarged_mask_stays_within_zero_and_one() {
    let project = with_hills();
    project.write(
        "b.terrain",
        r#"terrain { extent: [3km, 2km], resolution: 500 }
        let east = mask("east.png")
        assert lowest(east) == 0 and highest(east) == 1
        assert abs(share(east) - 55.5 / 96) < 0.002"#,
    );
    assert!(!project.run("build b.terrain").ok().stderr.contains("warning"));
}

#[test]
fn voids_are_filled_marked_and_left_out_of_a_profile() {
    let project = Project::with(
        r#"terrain { extent: 20m, resolution: 3 }
        let land = elevation("a.txt", columns: [y, x, z], nodata: -1)
        land |> export("height.r32")
        land.voids |> export("voids.r32")
        report("relief", relief(profile("a.txt", columns: "yxz", nodata: -1)))"#,
    );
    project.write(
        "a.txt",
        "20 0 7\n20 10 8\n20 20 9\n10 0 4\n10 10 -1\n10 20 6\n0 0 1\n0 10 2\n0 20 3\n",
    );
    let run = project.run("build a.terrain --json").ok();
    assert!(run.stderr.contains("`a.txt`: voids in 1 of 9 samples"), "{}", run.stderr);
    assert_eq!(project.floats("out/height.r32"), [7.0, 8.0, 9.0, 4.0, 5.0, 6.0, 1.0, 2.0, 3.0]);
    assert_eq!(project.floats("out/voids.r32"), [0.0, 0.0, 0.0, 0.0, 1.0, 0.0, 0.0, 0.0, 0.0]);
    assert_eq!(run.json()["reports"]["relief"], 8.0);
}

#[test]
fn a_reader_names_the_file_and_the_option() {
    let project = with_hills();
    project.write("b.terrain", r#"elevation("hills.r32") |> export("b.png")"#);
    project
        .run("build b.terrain")
        .fails(1, "`hills.r32`: 25220 bytes are no square")
        .fails(1, "`size: [columns, rows]`");
}

#[test]
fn a_written_profile_is_checked() {
    let says = |arguments: &str| failure(&format!("report(\"r\", relief(profile({arguments})))"));
    assert!(says("weights: [1, 2]").contains("both `range` and `weights`"));
    assert!(says("range: [9m, 1m], weights: [1]").contains("`range: [1m, 9m]`"));
    assert!(says("range: [1m, 9m], weights: [0, 0]").contains("all zero"));
}

#[test]
fn a_profile_biases_the_noise_that_can_take_one() {
    build(
        "terrain { resolution: 129 }
        let low = profile(range: [0m, 1km], weights: [1, 0, 0, 0])
        let high = profile(range: [0m, 1km], weights: [0, 0, 0, 1])
        assert highest(noise(value, profile: low)) <= -0.5 and lowest(noise(value, profile: high)) >= 0.5
        assert mean(abs(noise(perlin, profile: low))) * 4 < mean(abs(noise(perlin, profile: high)))
        assert mean(abs(noise(simplex, profile: low))) * 4 < mean(abs(noise(simplex, profile: high)))",
        &[],
    );
    let cellular = "let a = noise(cellular, profile: profile(range: [0m, 1m], weights: [1]))";
    assert!(failure(cellular).contains("takes no `profile`"));
}

#[test]
fn a_matched_field_has_the_profiles_shares() {
    let [ground] = fields(
        "terrain { resolution: 200 }
        let ground = match_profile(noise(), profile(range: [100m, 400m], weights: [6, 1, 3]))",
        ["ground"],
    );
    for (height, share) in [(100.0, 0.0), (150.0, 0.3), (200.0, 0.6), (300.0, 0.7), (400.1, 1.0)] {
        let below = ground.iter().filter(|&&sample| sample < height).count() as f64 / 40_000.0;
        assert!((below - share).abs() < 1e-3, "{below} lies below {height}");
    }
}

#[test]
fn metrics_tell_a_pyramid_from_noise() {
    let reports = build(
        r#"terrain { extent: 12km, resolution: 401 }
        let pyramid = 4km - max(abs(x() - 6km), abs(y() - 6km)) * 0.5
        let rough = noise(wavelength: 3km, octaves: 8) * 600m
        assert grid_bias(pyramid) > 0.98 and grid_bias(rough) < 0.06
        assert undrained(pyramid) == 0 and undrained(rough) > 0.1
        assert erosion_score(pyramid) < 0.01 and erosion_score(rough) > 0.35
        assert geomorphons(pyramid).slope > 0.85 and geomorphons(pyramid).valley == 0
        report("digits", benford(pyramid * 0 + 250m).digits)"#,
        &[],
    )
    .reports;
    assert_eq!(reports["digits"], serde_json::json!([0.0, 1.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0, 0.0]));
}
