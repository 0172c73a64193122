use crate::support::Project;

fn holds(checks: &str) {
    let head = "edition 2\nimport std.landforms\nimport std.colors\n\
                fn mean_on(value: Field<Number>, mask: Field<Number>) { mean(value * mask) / share(mask) }\n";
    Project::with(&format!("{head}{checks}")).run("build a.terrain").ok();
}

#[test]
fn a_volcano_has_ribbed_flanks_and_a_rim_that_is_broken_on_one_side() {
    for seed in 0..4 {
        holds(&format!(
            "terrain {{ extent: 6km, resolution: 129, seed: {seed} }}
            let cone = volcano(2km, radius: 7km, vent: 500m)
            fn ring(radius: Length) {{ abs(distance(center()) - radius) < 30m }}
            fn top(where: Field<Number>) {{ highest(cone * where) }}
            fn foot(where: Field<Number>) {{ lowest(cone + (1 - where) * 9km) }}
            assert abs(highest(cone) - 2km) < 200m
            assert top(distance(center()) < 100m) < highest(cone) - 150m
            assert foot(ring(600m)) < top(distance(center()) < 100m)
            assert top(ring(2km)) - foot(ring(2km)) > 100m"
        ));
    }
}

#[test]
fn woods_grow_sooner_in_the_shade() {
    holds(
        "terrain { extent: 1km, resolution: 65 }
        let roof = 1km - abs(y() - 500m) * 0.5
        let woods = forest_cover(roof, 3km, 0.2, amount: 0.4)
        assert mean_on(woods, y() > 550m) > 2 * mean_on(woods, y() < 450m)",
    );
}

#[test]
fn rock_and_scree_are_grey_where_their_masks_say() {
    for masks in ["outcrops: x() < 500m, scree: 0", "outcrops: 0, scree: x() < 500m"] {
        let project = Project::with(&format!(
            "edition 2
            import std.colors
            terrain {{ extent: 1km, resolution: 33 }}
            natural_color(1700m + y() * 0.1, forest: 0, {masks}) |> export(\"color.png\")"
        ));
        project.run("build a.terrain").ok();
        for (column, _, pixel) in
            image::open(project.path("out/color.png")).unwrap().to_rgb8().enumerate_pixels()
        {
            let [_, green, blue] = pixel.0.map(i32::from);
            assert_eq!(green - blue < 22, column < 16, "{masks}: {pixel:?} in column {column}");
        }
    }
}
