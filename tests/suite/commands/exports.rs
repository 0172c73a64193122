//! What exports hold, against values that are known.

use crate::support::{Project, Run};

fn built(terrain: &str, text: &str) -> (Project, Run) {
    let project = Project::with(&format!("terrain {{ {terrain} }}\n{text}"));
    let run = project.run("build a.terrain").ok();
    (project, run)
}

#[test]
fn every_raster_format_holds_the_samples_of_a_known_plane() {
    // Wider than a piece of a text grid, and with rows that end inside one.
    let terrain = "extent: [2100m, 2m], resolution: 2101";
    let exports = [
        "a.r32\"",
        "a.npy\"",
        "a.asc\"",
        "a.r16\", range: [0m, 65535m]",
        "a.png\", range: [0m, 65535m]",
        "a.tif\"",
        "b.tif\", bits: 16, range: [-1m, 65534m]",
    ];
    let lines = exports.map(|export| format!("x() + y() * 10000 |> export(\"{export})\n"));
    let (project, _) = built(terrain, &lines.concat());
    let plane: Vec<f32> =
        (0..3 * 2101).map(|i| (i % 2101 + (2 - i / 2101) * 10_000) as f32).collect();
    let whole = |values: &mut dyn Iterator<Item = f32>| Vec::from_iter(values.map(f32::round));
    assert_eq!(whole(&mut project.floats("out/a.r32").into_iter()), plane);
    assert_eq!(project.read("out/a.npy")[128..], project.read("out/a.r32"));
    let text = String::from_utf8(project.read("out/a.asc")).unwrap();
    assert!(text.lines().skip(6).map(|row| row.split(' ').count()).eq([2101; 3]));
    assert_eq!(
        whole(&mut text.split_whitespace().skip(12).map(|word| word.parse().unwrap())),
        plane
    );
    let codes = project.read("out/a.r16");
    assert_eq!(
        whole(&mut codes.as_chunks().0.iter().map(|&pair| u16::from_le_bytes(pair).into())),
        plane
    );
    let picture = image::load_from_memory(&project.read("out/a.png")).unwrap().into_luma16();
    assert_eq!(whole(&mut picture.iter().map(|&code| code.into())), plane);
    let tiff = |name| {
        tiff::decoder::Decoder::new(std::io::Cursor::new(project.read(name))).unwrap().read_image()
    };
    use tiff::decoder::DecodingResult::{F32, U16};
    let (Ok(F32(floats)), Ok(U16(codes))) = (tiff("out/a.tif"), tiff("out/b.tif")) else {
        panic!()
    };
    assert_eq!(whole(&mut floats.into_iter()), plane);
    assert_eq!(whole(&mut codes.into_iter().map(|code| f32::from(code) - 1.0)), plane);
}

#[test]
fn a_16_bit_tiff_says_what_its_integers_stand_for() {
    let (project, _) =
        built("extent: 1km, resolution: 11", "x() - 300m |> export(\"a.tif\", bits: 16)");
    project.write(
        "b.terrain",
        "terrain { like: \"out/a.tif\" }\nelevation(\"out/a.tif\") - x() |> export(\"b.r32\")",
    );
    project.run("build b.terrain --out back").ok();
    assert!(project.floats("back/b.r32").iter().all(|height| (height + 300.0).abs() < 0.01));
    project.write("a.terrain", "x() |> export(\"a.tif\", bits: 8)");
    project.run("check a.terrain").fails(1, "must be 16 or 32");
}

#[test]
fn a_smaller_export_is_averaged_and_a_larger_one_is_smooth() {
    let (project, _) = built(
        "extent: [64m, 32m], resolution: 65",
        r#"let ramp = x() + y() * 2
        let stripes = cos(x() / 1m * 180deg)
        ramp |> export("small.r32", resolution: 9)
        ramp |> export("large.r32", resolution: 161)
        ramp |> export("t{x}{y}.r32", resolution: 9, tile: 5)
        stripes |> export("stripes.r32", resolution: 9)
        x() > 30m |> export("mask.r32", resolution: 200)
        ramp |> export("full.r32")"#,
    );
    for (name, width) in [("small", 9), ("large", 161)] {
        let (values, cell) =
            (project.floats(&format!("out/{name}.r32")), 64.0 / (width - 1) as f32);
        assert_eq!(values.len(), width * (width / 2 + 1));
        let plane = |i: usize| (i % width + 2 * (width / 2 - i / width)) as f32 * cell;
        assert!(
            values.iter().enumerate().all(|(i, value)| (value - plane(i)).abs() < 1e-3),
            "{name}"
        );
    }
    assert!(
        project
            .floats("out/stripes.r32")
            .chunks(9)
            .flat_map(|row| &row[1..8])
            .all(|mean| mean.abs() < 1e-3)
    );
    assert!(project.floats("out/mask.r32").iter().all(|share| (0.0..=1.0).contains(share)));
    assert_eq!(project.floats("out/t10.r32")[..5], project.floats("out/small.r32")[4..9]);
    assert_eq!(project.floats("out/full.r32").len(), 65 * 33);
}

#[test]
fn an_export_at_another_resolution_streams_to_the_same_bytes() {
    let exports =
        [2, 37, 500].map(|side| format!("noise() |> export(\"{side}.exr\", resolution: {side})\n"));
    let (project, _) = built("extent: [4km, 3km], resolution: 450", &exports.concat());
    for export in exports {
        project.write(
            "a.terrain",
            format!("terrain {{ extent: [4km, 3km], resolution: 450 }}\n{export}"),
        );
        let limit = if export.contains("37") { "500kB" } else { "2MB" };
        let options = format!("a.terrain --no-cache --max-memory {limit}");
        let plan = project.run(&format!("plan {options}")).ok().stdout;
        assert!(plan.contains("12 tiles") || !export.contains("37"), "{plan}");
        project.run(&format!("build {options} --out streamed")).ok();
    }
    let whole = project.files("out");
    assert!(
        project
            .files("streamed")
            .iter()
            .all(|(name, bytes)| name == "manifest.json" || whole[name] == *bytes)
    );
}

#[test]
fn objects_are_written_with_their_coordinates() {
    let (project, _) = built(
        "extent: 100m, resolution: 5",
        r#"points([[10m, 20m, 3m]]) |> export("a.csv")
        mesh(x() / 2) |> export("a.obj")
        rock() |> low_detail() |> export("far.obj")"#,
    );
    let text = |name| String::from_utf8(project.read(name)).unwrap();
    assert_eq!(text("out/a.csv"), "species,x,y,z,scale,rotation\n,10.0,20.0,3.0,1.0,0.0\n");
    for corner in ["v 0 0 0 ", "v 100 50 0 ", "v 0 0 -100 ", "v 100 50 -100 "] {
        assert!(text("out/a.obj").contains(corner), "{corner}");
    }
    // Two triangles hold a plane. A far rock is an octahedron with each face cut in four.
    assert_eq!(
        ["out/a.obj", "out/far.obj"].map(|name| text(name).matches("\nf ").count()),
        [2, 32]
    );
}

#[test]
fn a_wrong_extension_names_the_missing_step() {
    for (value, name, step) in [
        ("x()", "a.obj", "mesh() |> export(\"a.obj\")"),
        ("x()", "a.fbx", "export(\"a.glb\")"),
        ("points([[1m, 1m]])", "a.png", "draw()"),
        ("rock()", "a.jpg", "portrait()"),
    ] {
        Project::with(&format!("{value} |> export(\"{name}\")"))
            .run("check a.terrain")
            .fails(1, step);
    }
}

#[test]
fn reports_print_their_units() {
    let (_, run) = built("extent: 825m, resolution: 3", "report(\"a\", [mean(x()), 12deg, 3])");
    assert_eq!(run.stdout, "a: [412.5m, 12deg, 3]\n");
}

#[test]
fn weights_over_one_and_places_under_water_get_a_warning() {
    let said = |text: String| built("extent: 200m, resolution: 15", &text).1.stderr;
    let layers = |grass| format!("export_unreal(x(), layers: [{grass}, x() > 90m], blended: true)");
    assert!(said(layers("x() >= 0m")).contains("sum to over 100%"));
    assert!(!said(layers("x() <= 90m")).contains("warning"));
    let road = |start| {
        format!(
            "report(\"a\", roads(x() * 0, through: [[{start}, 99m], [190m, 99m]], water: (x() < 50m) * 9m).paths)"
        )
    };
    assert!(said(road("10m")).contains("place 1 at [10m, 99m] lies under 9m of water"));
    assert!(!said(road("90m")).contains("warning"));
}
