//! The commands, their files and their exit statuses.

mod exports;

use crate::support::{Project, Run, fields, real_data};

const DSL: &str = r##"
edition 1
terrain { extent: EXTENT, resolution: 257, seed: 7 }
param peak = 2400m in 500m..5km
let hills = noise(kind: simplex, wavelength: 6km, octaves: 8)
let base = (hills * 0.5 + 0.5) * peak
let worn = base |> erode_thermal(talus: 25deg, iterations: 5)
assert highest(worn) < 3km, "too tall for the skybox"
worn |> export("height.png", range: [0m, 3km])
blur(worn.deposits) |> export("scree.exr")
colorize(slope(worn), [[0deg, "#363"], [40deg, "#ccc"]]) |> export("rock.png")
"##;

const TOML: &str = r##"
edition = 1

[terrain]
extent = "EXTENT"
resolution = 257
seed = 7

[params]
peak = "2400m"

[nodes.worn]
op = "erode_thermal"
input = "base"
talus = "25deg"
iterations = 5

[nodes.hills]
op = "noise"
kind = "simplex"
wavelength = "6km"
octaves = 8

[nodes.base]
expr = "(hills * 0.5 + 0.5) * peak"

[nodes.rock]
op = "colorize"
input = "slope(worn)"
stops = [["0deg", "#363"], ["40deg", "#ccc"]]

[[asserts]]
that = "highest(worn) < 3km"
message = "too tall for the skybox"

[[exports]]
input = "worn"
path = "height.png"
range = ["0m", "3km"]

[[exports]]
input = "blur(worn.deposits)"
path = "scree.exr"

[[exports]]
input = "rock"
path = "rock.png"
"##;

#[test]
fn both_forms_any_threads_and_every_instruction_set_give_the_same_bytes() {
    for (extent, resolution) in [("16km", 2), ("16km", 3), ("16km", 257), ("[9990m, 3320m]", 1000)]
    {
        let project = Project::with(&DSL.replace("EXTENT", extent));
        project.write("a.toml", TOML.replace("EXTENT", extent));
        let manifest = |recipe: &str, threads: usize, simd: &str| {
            let line =
                format!("build {recipe} --resolution {resolution} --threads {threads} --no-cache");
            Run::of(project.command(&line).env("RELEVO_SIMD", simd)).ok();
            project.json("out/manifest.json")
        };
        let first = manifest("a.terrain", 1, "avx512");
        assert_eq!(first["files"][0]["size"][1], if resolution == 1000 { 333 } else { resolution });
        for (recipe, threads, simd) in
            [("a.toml", 2, "avx512"), ("a.terrain", 7, "avx2"), ("a.terrain", 2, "baseline")]
        {
            assert_eq!(
                manifest(recipe, threads, simd),
                first,
                "{recipe} at {resolution} on {threads} threads with {simd}"
            );
        }
    }
}

#[test]
fn noise_is_the_same_at_every_resolution() {
    for kind in ["value", "perlin", "simplex", "cellular", "open_simplex"] {
        let noise = |side| {
            fields(
                &format!(
                    "terrain {{ extent: 7777m, resolution: {side} }}\nlet a = noise({kind}, octaves: 2)"
                ),
                ["a"],
            )
        };
        let ([coarse], [fine]) = (noise(257), noise(1025));
        assert!(
            coarse
                .iter()
                .enumerate()
                .all(|(index, &value)| value == fine[index / 257 * 4 * 1025 + index % 257 * 4]),
            "{kind}"
        );
    }
}

fn correlation(a: &[f32], b: &[f32]) -> f32 {
    let centred = |values: &[f32]| {
        let mean = values.iter().sum::<f32>() / values.len() as f32;
        values.iter().map(|value| value - mean).collect::<Vec<_>>()
    };
    let dot = |a: &[f32], b: &[f32]| a.iter().zip(b).map(|(a, b)| a * b).sum::<f32>();
    let (a, b) = (centred(a), centred(b));
    dot(&a, &b) / (dot(&a, &a) * dot(&b, &b)).sqrt()
}

#[test]
fn noise_fills_its_range_warps_exactly_and_does_not_repeat() {
    for kind in ["value", "perlin", "simplex", "cellular", "open_simplex"] {
        let recipe = format!(
            "terrain {{ extent: 128m, resolution: 129 }}
            fn at(place, seed = 0) {{ noise({kind}, 4m, octaves: 1, seed: seed, at: place) }}
            let plain = noise({kind}, 4m, octaves: 1)
            let far = at([x() + 1000km, y()])
            let next = at([x() + 1000km + (y() >= 0m) * 1m, y()])
            let period = at([x() + 1024m, y()])
            let other = at([x(), y()], 1)"
        );
        let [plain, far, next, period, other] =
            fields(&recipe, ["plain", "far", "next", "period", "other"]);
        let (low, high) = plain
            .iter()
            .fold((0.0f32, 0.0f32), |(low, high), &value| (low.min(value), high.max(value)));
        assert!(
            (-1.0..-0.6).contains(&low) && (0.6..=1.0).contains(&high),
            "{kind}: {low}..{high}"
        );
        assert!((0..128).all(|column| (next[column] - far[column + 1]).abs() < 1e-4), "{kind}");
        // Cellular noise has one point in every cell, so any shift by whole cells is a little alike.
        let alike = if kind == "cellular" { 0.5 } else { 0.1 };
        assert!(
            [period, other].iter().all(|shifted| correlation(&plain, shifted).abs() < alike),
            "{kind}"
        );
    }
}

#[test]
fn blur_has_the_variance_that_its_radius_says() {
    for radius in [1.0, 3.0, 11.0, 40.0] {
        let [spread] = fields(
            &format!(
                "terrain {{ extent: [256m, 4m], resolution: 257 }}\nlet a = blur(x() == 128m, {radius}m)"
            ),
            ["a"],
        );
        let moment = |power: fn(f32) -> f32| {
            (0..257).map(|column| spread[column] * power(column as f32 - 128.0)).sum::<f32>()
        };
        assert!((moment(|_| 1.0) - 1.0).abs() < 1e-4);
        assert!(
            (moment(|offset| offset * offset).sqrt() / (radius / 2.0) - 1.0).abs() < 0.01,
            "{radius}"
        );
    }
}

#[test]
fn exports_put_north_first_round_to_nearest_and_warn_of_clipping() {
    let project = Project::with(
        "terrain { extent: [2m, 1m], resolution: 3 }
        let h = x() + y() * 10
        h |> export(\"a.r32\")
        h |> export(\"own.r16\")
        h |> export(\"sub/clipped.r16\", range: [0m, 4m])
        atan2(y(), 1m) |> export(\"angle.r32\")",
    );
    let run = project.run("build a.terrain").ok();
    let integers = |name| {
        project.read(name).as_chunks().0.iter().copied().map(u16::from_le_bytes).collect::<Vec<_>>()
    };
    assert_eq!(project.floats("out/a.r32"), [10.0, 11.0, 12.0, 0.0, 1.0, 2.0]);
    assert_eq!(
        integers("out/own.r16"),
        [54612, 60074, 65535, 0, 5461, 10922],
        "halves go to the even side"
    );
    assert_eq!(integers("out/sub/clipped.r16"), [65535, 65535, 65535, 0, 16384, 32768]);
    assert_eq!(project.floats("out/angle.r32")[0], 45.0);
    assert!(
        run.stderr.contains("`sub/clipped.r16` is clipped") && run.stderr.contains("span 0m..12m"),
        "{}",
        run.stderr
    );
    let entry = &project.json("out/manifest.json")["files"][2];
    assert_eq!(
        (&entry["path"], &entry["range"][1], &entry["cell"], &entry["row_order"]),
        (&"own.r16".into(), &12.0.into(), &1.0.into(), &"north_first".into())
    );
    assert_eq!(entry["hash"], blake3::hash(&project.read("out/own.r16")).to_string());
}

#[test]
fn a_failed_build_says_why_in_its_status_and_leaves_the_last_good_files() {
    let project = Project::with(&DSL.replace("EXTENT", "16km"));
    project.run("build a.terrain --resolution 17").ok();
    let files = project.files("out");
    let refused = project
        .run("build a.terrain --resolution 17 --set peak=5km --json")
        .fails(3, "assert failed: too tall for the skybox");
    assert!(refused.stderr.contains("`highest(worn)` is "));
    let diagnostic = &refused.json()["diagnostics"][0];
    assert_eq!(
        (&refused.json()["ok"], &diagnostic["file"], &diagnostic["line"], &diagnostic["column"]),
        (&false.into(), &"a.terrain".into(), &8.into(), &8.into())
    );
    project.run("build a.terrain --set peak=6km").fails(1, "in the range 500m..5km");
    project.run("build a.terrain --set peek=1km").fails(1, "did you mean `peak`?");
    project.run("build a.terrain --set peak").fails(2, "NAME=VALUE");
    project.run("build missing.terrain").fails(1, "cannot read `missing.terrain`");
    Run::of(project.command("build a.terrain").env("RELEVO_SIMD", "mmx")).fails(1, "RELEVO_SIMD");
    assert_eq!(project.files("out"), files);
}

#[test]
fn the_plan_fuses_shares_and_drops() {
    let project = Project::with(
        "let dead = erode_thermal(x())
        let a = noise() * (2 + 3) * 1m
        let b = blur(noise() * 5 * 1m)
        clamp(abs(blur(a) + b) + y(), 0m, 1km) |> export(\"a.r32\")",
    );
    let plan = project.run("plan a.terrain --json").ok().json();
    let ops: Vec<_> = plan["stages"]
        .as_array()
        .unwrap()
        .iter()
        .map(|stage| stage["ops"].to_string().replace('"', ""))
        .collect();
    assert_eq!(ops, ["[noise,multiply]", "[blur]", "[add,abs,y,add,clamp]", "[export]"]);
    assert_eq!(plan["peak_memory"], 3 * 4 * 1025 * 1025);
    assert!(project.run("plan a.terrain --dot").ok().stdout.contains("2 -> 3;"));
}

#[test]
fn new_nodes_and_completions_serve_a_newcomer() {
    let project = Project::new();
    project.run("new hills").ok();
    project.run("new hills").fails(1, "already exists");
    project.run("build hills.terrain --resolution 33").ok();
    assert!(project.path("out/height.png").exists());
    project.run("new sub/detail --template real-detail").ok();
    project.run("check sub/detail.terrain").ok();
    assert!(project.run("nodes noise").ok().stdout.contains("wavelength: Length"));
    assert_eq!(project.run("nodes blur --json").ok().json()["params"][1]["name"], "radius");
    project.run("nodes blurr").fails(1, "did you mean `blur`?");
    assert!(project.run("completions fish").ok().stdout.contains("max-memory"));
    assert!(project.run("nodes --schema").ok().json()["definitions"]["node.noise"]["properties"]["kind"].to_string().contains("perlin"));
}

#[test]
#[ignore = "needs RELEVO_REAL_DATA"]
fn a_real_file_arrives_sample_for_sample_and_gets_detail_only_where_it_is_steep() {
    let project = Project::with(
        "param dem = \"dem.tif\"
        terrain { like: dem }
        let real = elevation(dem)
        let steep = smoothstep(slope(real), 20deg, 35deg)
        let rough = real + noise(wavelength: 200m) * 15m * steep
        assert highest(abs(rough - real) * (steep == 0)) == 0m and highest(abs(rough - real)) > 5m
        real |> export(\"real.r32\")
        rough |> erode_thermal(iterations: 10) |> export(\"height.tif\")",
    );
    Run::of(
        project
            .command("build a.terrain --set")
            .arg(format!("dem={}", real_data("bigtujunga-i16-tiled-utm.tif").display())),
    )
    .ok();
    let real = project.floats("out/real.r32");
    let mean = real.iter().map(|&height| f64::from(height)).sum::<f64>() / real.len() as f64;
    assert!(
        real.len() == 1197 * 643
            && real[0] == 945.0
            && real.iter().all(|height| height.fract() == 0.0)
            && (mean - 1226.631).abs() < 1e-3
    );
    assert_eq!(project.run("inspect out/height.tif --json").ok().json()["cell_size"], 30.0);
}

#[test]
fn a_build_replaces_neither_its_inputs_nor_its_other_outputs() {
    let tiles = "terrain { resolution: 129 }\nx() |> export(\"h{x}_{y}.png\", tile: 65)\n";
    let project = Project::with(tiles);
    project.run("build a.terrain").ok();
    let before = project.files("out");
    for (more, message) in [
        (r#"y() |> export("h0_0.png")"#, "two exports write `h0_0.png`"),
        (r#"y() |> export("manifest.json/a.png")"#, "`manifest.json` is a file"),
        (r#"mask("out/h0_0.png") |> export("copy.png")"#, "a file that the recipe reads"),
    ] {
        project.write("a.terrain", tiles.to_owned() + more);
        project.run("build a.terrain").fails(1, message);
        assert!(project.files("out") == before, "{more}");
    }
    project.write("a.terrain", tiles);
    project.write("web/manifest.json", "\u{feff}{\"name\": \"app\"} // ours");
    project.run("build a.terrain --out web").fails(1, "is another program's");
}
