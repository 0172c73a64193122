//! The memory that builds truly take, against their limits and their plans.

use std::process::Stdio;

use super::gallery;
use crate::support::{Project, Run};

const MB: f64 = 1e6;

/// How a command ended, and its peak of resident bytes.
fn measured(project: &Project, line: &str) -> (Run, f64) {
    let mut command = project.command(&format!("{line} --quiet"));
    let mut child = command.stdout(Stdio::piped()).stderr(Stdio::piped()).spawn().unwrap();
    let mut peak = 0.0;
    while child.try_wait().unwrap().is_none() {
        let status = std::fs::read_to_string(format!("/proc/{}/status", child.id()));
        let kib = |line: &str| {
            line.strip_prefix("VmHWM:")?.strip_suffix("kB")?.trim().parse::<f64>().ok()
        };
        peak = status.unwrap_or_default().lines().find_map(kib).map_or(peak, |kib| kib * 1024.0);
        std::thread::sleep(std::time::Duration::from_millis(2));
    }
    (Run::ended(child.wait_with_output().unwrap()), peak)
}

/// What the program takes for a small build, which no plan counts.
fn overhead() -> f64 {
    let project = Project::with("terrain { resolution: 257 }\nnoise() |> export(\"a.png\")");
    // On a busy machine, a look can miss the peak of so short a run.
    (0..5)
        .map(|_| measured(&project, "build a.terrain --threads 2 --no-cache").1)
        .fold(0.0, f64::max)
}

#[test]
fn every_recipe_of_the_gallery_stays_near_its_plan() {
    let overhead = overhead();
    let excess = |recipe: &std::path::PathBuf| {
        let project = Project::new();
        std::os::unix::fs::symlink(recipe.parent().unwrap(), project.path("graphs")).unwrap();
        let name = recipe.file_name().unwrap().display();
        let options = format!("graphs/{name} --threads 2 --no-cache");
        let plan = project.run(&format!("plan {options} --json")).ok().json();
        let planned = plan["peak_memory"].as_f64().unwrap() / MB;
        let limit = 1.15 * planned + 8.0;
        let (run, peak) = measured(&project, &format!("build {options} --max-memory {limit}MB"));
        let used = (peak - overhead) / MB;
        let line = format!("{name}: {used:.0} MB, planned {planned:.0} MB {}", run.stderr);
        println!("{line}");
        (run.status != 0 || used > limit).then_some(line)
    };
    assert_eq!(Vec::from_iter(gallery().iter().filter_map(excess)), [""; 0]);
}

const HILLS: &str = "let ground = noise(simplex, 2km, octaves: 6) * 200m
fn oaks(spacing: Length) { scatter(ground, species(\"oak\", spacing: spacing)) }";

#[test]
fn a_limit_holds_by_streaming_or_by_refusing_in_time() {
    let overhead = overhead();
    for (resolution, work, is_built) in [
        (513, r#"ground |> export("{x}_{y}.r16", tile: 9)"#, true),
        (1025, r#"exp(-pow(distance(center()) / 300m, 2)) |> export("a.asc")"#, true),
        (65, r#"scene(ground, plants: oaks(150m)) |> export("a.obj")"#, true),
        (65, r#"scene(ground, plants: oaks(10m), instances: nodes) |> export("a.glb")"#, true),
        (65, r#"oaks(8m) |> export("a.geojson")"#, true),
        (2049, r#"x() |> export("a.png", resolution: 65)"#, true),
        (513, r#"ground |> export("{x}_{y}.r16", tile: 3, range: [-1km, 1km])"#, false),
        (513, r#"mesh(ground, max_error: 0m) |> export("a.glb")"#, false),
        (513, r#"oaks(2m) |> export("a.csv")"#, false),
        (65, r#"report("a", [oaks(5m), oaks(5.1m), oaks(5.2m), oaks(5.3m)])"#, false),
        (65, r#"tree(leaves: 200000) |> export("a.glb")"#, false),
        (65, r#"ground |> export("a.png", resolution: 8193)"#, false),
    ] {
        let project = Project::with(&format!(
            "terrain {{ extent: 4km, resolution: {resolution} }}\n{HILLS}\n{work}"
        ));
        let (run, peak) = measured(&project, "build a.terrain --threads 4 --max-memory 20MB");
        assert!(peak - overhead < 26.0 * MB, "{work}: {} MB", (peak - overhead) / MB);
        assert_eq!(run.status == 0, is_built, "{work}: {}", run.stderr);
        assert!(is_built || run.stderr.contains("`--max-memory` limit"), "{}", run.stderr);
    }
}

#[test]
fn a_sparse_forest_is_not_refused_for_what_it_might_have_been() {
    let project = Project::with(
        r#"terrain { extent: 4km, resolution: 513 }
        scatter(x() * 0, species("oak", spacing: 3m, density: x() < 40m)) |> export("a.csv")"#,
    );
    let plan = project.run("plan a.terrain --json --max-memory 20MB").ok().json();
    assert!(plan["peak_memory"].as_f64().unwrap() > 20.0 * MB);
    project.run("build a.terrain --max-memory 20MB").ok();
}

#[test]
fn points_with_a_name_each_take_about_the_memory_of_points_with_one() {
    let project = Project::new();
    let rows = (0..600).map(|index| format!("Town {index},{},{}\n", index * 5, index * 3));
    project.write("towns.csv", "name,x,y\n".to_owned() + &rows.collect::<String>());
    let overhead = overhead();
    for edition in [1, 2] {
        project.write(
            "a.terrain",
            format!(
                "edition {edition}\nterrain {{ extent: 4km, resolution: 33 }}
            scene(x(), plants: points(\"towns.csv\")) |> export(\"a.glb\")
            export_unity(x(), plants: points(\"towns.csv\"))"
            ),
        );
        let (run, peak) = measured(&project, "build a.terrain --threads 2 --no-cache");
        run.ok();
        assert!(peak - overhead < 16.0 * MB, "{}", (peak - overhead) / MB);
    }
    assert!(project.read("out/a.glb").len() < 1 << 20);
}
