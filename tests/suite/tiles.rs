//! Worlds in tiles.

use std::process::{Command, Stdio};

use crate::support::{Project, Run, repository};

const SIDE: usize = 193;

/// With a `tile`, its rasters are tiled.
fn world(tile: Option<usize>) -> String {
    let (place, option) =
        tile.map(|side| ("_{x}_{y}", format!(", tile: {side}"))).unwrap_or_default();
    format!(
        "terrain {{ extent: 3km, resolution: {SIDE} }}
        let valleys = coarse(erode_fluvial(500m + noise() * 500m), 49)
        let rough = valleys + noise(wavelength: 200m) * 30m + diamond_square(20m)
        let ground = rough |> erode_thermal(iterations: 3) |> erode_droplets(radius: 30m, lifetime: 8, detail: 0)
        let rock = smoothstep(slope(ground), 20deg, 40deg)
        ground |> export(\"h{place}.r32\"{option})
        ground |> export(\"i{place}.r16\"{option})
        rock * (ground > percentile(ground, 40%)) |> export(\"rock{place}.r32\"{option})
        scatter(ground, [species(\"pine\", spacing: 60m)], avoid: rock) |> export(\"plants.csv\")
        report(\"mean\", mean(ground))"
    )
}

/// Holds each tile's bytes to the same window of the whole build's.
fn assert_tiles_match(project: &Project, folder: &str, tile: usize) {
    let (step, count) = (tile - 1, (SIDE - 1).div_ceil(tile - 1));
    for (name, extension, bytes) in [("h", "r32", 4), ("i", "r16", 2), ("rock", "r32", 4)] {
        let whole = project.read(&format!("whole/{name}.{extension}"));
        for (x, y) in (0..count).flat_map(|x| (0..count).map(move |y| (x, y))) {
            let columns = x * step * bytes..(x * step + tile).min(SIDE) * bytes;
            let expected: Vec<_> = whole
                .chunks(SIDE * bytes)
                .skip(y * step)
                .take(tile)
                .flat_map(|row| &row[columns.clone()])
                .copied()
                .collect();
            assert!(
                project.read(&format!("{folder}/{name}_{x}_{y}.{extension}")) == expected,
                "{folder}/{name}_{x}_{y}"
            );
        }
    }
}

#[test]
fn tiles_equal_the_whole_build_together_streamed_or_one_at_a_time() {
    let project = Project::with(&world(None));
    let whole = project.run("build a.terrain --no-cache --out whole --json").ok().json();
    for tile in [65, 80] {
        project.write("a.terrain", world(Some(tile)));
        let [together, streamed, alone] =
            ["together", "streamed", "alone"].map(|name| format!("{name}{tile}"));
        project.run(&format!("build a.terrain --no-cache --out {together}")).ok();
        assert_tiles_match(&project, &together, tile);

        for [x, y] in [[2, 1], [0, 2], [1, 1], [2, 2], [0, 0], [1, 0], [0, 1], [2, 0], [1, 2]] {
            assert_eq!(
                project
                    .run(&format!("build a.terrain --json --tile {x},{y} --out {alone}"))
                    .ok()
                    .json()["outputs"]
                    .as_array()
                    .unwrap()
                    .len(),
                3
            );
        }
        assert_tiles_match(&project, &alone, tile);
        assert_eq!(
            project.json(&format!("{alone}/manifest.json"))["files"].as_array().unwrap().len(),
            27
        );

        // The cache now knows of single tiles, so this build streams.
        assert_eq!(
            project.run(&format!("build a.terrain --json --out {streamed}")).ok().json()["reports"],
            whole["reports"]
        );
        assert_eq!(project.files(&streamed), project.files(&together));
        assert_eq!(
            project.read(&format!("{streamed}/plants.csv")),
            project.read("whole/plants.csv")
        );
    }
    project.run("build a.terrain --tile 3,0").fails(1, "there is no tile 3,0");
}

const LOCAL: &str = "terrain { resolution: 1025 }\nerode_thermal(noise() * 2km, iterations: 8) |> export(\"h_{x}_{y}.r16\", tile: 129, range: [-2km, 2km])";

#[test]
fn a_memory_cap_streams_what_it_can_and_names_what_it_cannot() {
    let project = Project::with(LOCAL);
    let plan = project.run("plan a.terrain --json --max-memory 2MB").ok().json();
    assert_eq!(plan["stages"][0]["streamed"]["tiles"], 64);
    let steps: Vec<_> =
        plan["jobs"].as_array().unwrap().iter().map(|job| job["step"].as_u64().unwrap()).collect();
    assert_eq!(steps, [vec![0], vec![1; 64], vec![2]].concat());

    project.write(
        "a.terrain",
        LOCAL.replace("erode_thermal(noise() * 2km, iterations: 8)", "fill_sinks(noise() * 2km)"),
    );
    let refusal = project
        .run("build a.terrain --resolution 16385 --max-memory 200MB")
        .fails(1, "`fill_sinks` holds the whole map")
        .stderr;
    let side = refusal.split("coarse(fill_sinks(...), ").nth(1).unwrap().split(')').next().unwrap();
    project.write(
        "a.terrain",
        LOCAL.replace(
            "erode_thermal(noise() * 2km, iterations: 8)",
            &format!("coarse(fill_sinks(noise() * 2km), {side})"),
        ),
    );
    project.run("plan a.terrain --resolution 16385 --max-memory 200MB").ok();
}

#[test]
fn an_interrupted_build_resumes() {
    let project = Project::with(LOCAL);
    let mut build = project
        .command("build a.terrain --max-memory 2MB")
        .stderr(Stdio::null())
        .stdout(Stdio::null())
        .spawn()
        .unwrap();
    let entries =
        || {
            std::fs::read_dir(project.path(".cache")).into_iter().flatten().flatten().filter(
                |entry| entry.path().extension().is_some_and(|extension| extension == "entry"),
            )
        };
    while entries().count() < 20 {
        std::thread::yield_now();
    }
    build.kill().unwrap();
    build.wait().unwrap();
    // An entry that is computed again is a new file; one that is used is only touched.
    let births: Vec<_> =
        entries().map(|entry| (entry.path(), entry.metadata().unwrap().created().ok())).collect();
    project.run("build a.terrain --max-memory 2MB").ok();
    assert!(
        births
            .iter()
            .filter(|(path, born)| path.metadata().unwrap().created().ok() != *born)
            .count()
            <= 1
    );
    project.run("build a.terrain --no-cache --out cold").ok();
    assert!(project.files("out") == project.files("cold"));
}

#[test]
#[ignore = "needs Python with dask.distributed and pytest"]
fn a_cluster_that_loses_a_worker_builds_the_same_files() {
    let mut pytest = Command::new(std::env::var_os("RELEVO_PYTHON").unwrap_or("python3".into()));
    pytest
        .args(["-m", "pytest", "-q", "-p", "no:cacheprovider"])
        .arg(repository("cluster"))
        .env("RELEVO", env!("CARGO_BIN_EXE_relevo"));
    let run = Run::of(&mut pytest);
    assert_eq!(run.status, 0, "{}{}", run.stdout, run.stderr);
}

#[test]
fn the_models_of_plants_are_kept_once_and_not_for_each_tile() {
    let project = Project::with(&format!(
        "{LOCAL}\nlet plants = scatter(noise() * 9m, species(\"oak\", spacing: 500m, model: tree()))
        plants |> export(\"plants.csv\")"
    ));
    project.run("build a.terrain --tile 0,0").ok();
    project.run("build a.terrain").ok();
    let mut sizes: Vec<_> = project.files(".cache").values().map(Vec::len).collect();
    sizes.retain(|&bytes| bytes > 200_000);
    assert!((1..=4).contains(&sizes.len()), "{sizes:?}");

    // Tiles from the cache must still bring the models to whatever needs them.
    let recipe = String::from_utf8(project.read("a.terrain")).unwrap();
    project.write("a.terrain", recipe + "\nscene(x() * 0, plants: plants) |> export(\"a.glb\")");
    project.run("build a.terrain").ok();
    project.run("build a.terrain --no-cache --out whole").ok();
    assert!(project.read("out/a.glb") == project.read("whole/a.glb"));
}

#[test]
fn distances_to_plants_reach_across_tiles() {
    let project = Project::with(
        r#"terrain { extent: 3km, resolution: 257 }
        let plants = scatter(noise(wavelength: 1km) * 400m, species("a", spacing: 150m))
        distance_to(plants) + draw(plants, width: 200m) * 1km |> export("d_{x}_{y}.r32", tile: 65)"#,
    );
    project.run("build a.terrain --no-cache --out whole").ok();
    project.run("build a.terrain --no-cache --tile 1,2 --out one").ok();
    assert!(project.read("one/d_1_2.r32") == project.read("whole/d_1_2.r32"));
    let streamed = "a.terrain --no-cache --max-memory 400kB";
    assert!(project.run(&format!("plan {streamed}")).ok().stdout.contains("16 tiles"));
    project.run(&format!("build {streamed} --out streamed")).ok();
    assert!(project.files("streamed") == project.files("whole"));
}

#[test]
fn the_largest_world_may_route_its_water_on_a_coarse_grid_only() {
    let recipe = |ground: &str| {
        Project::with(&format!(
            "terrain {{ resolution: 65537 }}\n{ground} |> export(\"{{x}}_{{y}}.r32\", tile: 1025)"
        ))
    };
    recipe("coarse(erode_fluvial(noise() * 1km), 513)").run("check a.terrain").ok();
    recipe("erode_fluvial(noise() * 1km)")
        .run("check a.terrain")
        .fails(1, "more than 32769 samples");
}
