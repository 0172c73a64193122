use crate::support::Project;

/// Builds a recipe, whose asserts must hold, and gives what it printed.
fn warnings(edition: u32, recipe: &str) -> String {
    let text = format!("edition {edition}\nterrain {{ extent: 3200m, resolution: 33 }}\n{recipe}");
    let run = Project::with(&text).run("build a.terrain --json").ok();
    run.json()["diagnostics"].to_string()
}

#[test]
fn a_sea_stored_as_zero_is_sea_and_a_polder_is_not() {
    let coast = "let ground = if x() < 1km { 0m } else { if x() < 1500m { 5m } else { -3m } }\n";
    let is = |call: &str, wanted: &str| {
        format!("{coast}assert highest(abs({call}.mask - ({wanted}))) == 0")
    };
    assert_eq!(warnings(2, &is("sea(ground)", "x() < 1km")), "[]");
    let said = warnings(1, &is("sea(ground)", "x() >= 1500m"));
    assert!(said.contains("exactly at the level") && said.contains("behind a dike"), "{said}");
    assert_eq!(warnings(1, &is("sea(ground, 1m, from: [[0m, 1km]])", "x() < 1km")), "[]");
    assert!(warnings(2, &is("sea(ground, from: [[1200m, 1km]])", "0")).contains("is dry ground"));
}

#[test]
fn level_ground_is_evenly_wet_or_warned_of() {
    let level = "let wet = wetness(x() * 0 + 100m).amount\n";
    assert_eq!(warnings(2, &format!("{level}assert highest(wet) == lowest(wet)")), "[]");
    assert!(
        warnings(1, &format!("{level}assert highest(wet) > lowest(wet)")).contains("exactly level")
    );
}

#[test]
fn a_river_is_as_wide_as_its_catchment_warrants() {
    // All 10.24 km² but the border's own share leave by one valley.
    let project = Project::with(
        "edition 2
        terrain { extent: 3200m, resolution: 65 }
        rivers(abs(x() - 1600m) / 5 + y() / 1000, catchment: 2km2).paths |> export(\"rivers.json\")",
    );
    project.run("build a.terrain").ok();
    let rivers = project.json("out/rivers.json");
    let mouth = rivers["paths"][0]["vertices"].as_array().unwrap().last().unwrap();
    assert!((3.7..3.84).contains(&mouth["width"].as_f64().unwrap()), "{mouth}");
}
