//! Files land where their coordinates say: side files, mosaics, other systems and rotated grids.

use std::fmt::Write;

use crate::support::{Project, failure, fields};

pub const GLOBE: &str = r#"GEOGCS["GCS_WGS_1984",DATUM["D_WGS_1984",SPHEROID["WGS_1984",6378137.0,298.257223563]],PRIMEM["Greenwich",0.0],UNIT["Degree",0.0174532925199433]]"#;

/// 9° east on the equator is 500,000 east and 0 north in UTM zone 32, whose scale is 0.9996 there.
pub const EQUATOR: &str =
    "terrain { extent: [2km, 1500m], resolution: 81, longitude: 9deg, latitude: 0deg }\n";
/// Metres of that map in a degree of longitude and of latitude.
pub const DEGREE: [f64; 2] = [111_319.491 * 0.9996, 110_574.276 * 0.9996];

/// An ESRI grid whose south-west sample is at `corner`.
pub fn grid(
    corner: [f64; 2],
    cell: f64,
    size: [usize; 2],
    height: impl Fn(f64, f64) -> f64,
) -> String {
    let ([x, y], [columns, rows]) = (corner, size);
    let mut text =
        format!("ncols {columns}\nnrows {rows}\nxllcenter {x}\nyllcenter {y}\ncellsize {cell}\n");
    for (row, column) in (0..rows).rev().flat_map(|row| (0..columns).map(move |at| (row, at))) {
        writeln!(text, "{}", height(x + column as f64 * cell, y + row as f64 * cell)).unwrap();
    }
    text
}

/// Builds a recipe whose asserts must hold, and gives its warnings.
pub fn holds(project: &Project, recipe: &str) -> String {
    project.write("a.terrain", recipe);
    project.run("build a.terrain").ok().stderr
}

/// What [`plane`] is on the map of [`EQUATOR`].
const PLANE: &str = "((x() - 1km) / 2 + (y() - 750m) / 4)";

fn plane(east: f64, north: f64) -> f64 {
    east / 2.0 + north / 4.0
}

fn in_degrees(project: &Project, name: &str, corner: [f64; 2], size: [usize; 2]) {
    let height =
        |x: f64, y: f64| plane(((x + 180.0).rem_euclid(360.0) - 189.0) * DEGREE[0], y * DEGREE[1]);
    project.write(&format!("{name}.asc"), grid(corner, 0.0002, size, height));
    project.write(&format!("{name}.prj"), GLOBE);
}

#[test]
fn a_file_in_another_system_lands_by_its_coordinates() {
    let project = Project::new();
    in_degrees(&project, "east", [8.99, -0.01], [101, 101]);
    in_degrees(&project, "round", [8.99 - 360.0, -0.01], [101, 101]);
    for name in ["east", "round"] {
        let warnings = holds(
            &project,
            &format!(
                "{EQUATOR}assert highest(abs(elevation(\"{name}.asc\", coordinates: degrees) - {PLANE})) < 1cm"
            ),
        );
        assert!(!warnings.contains("warning"), "{warnings}");
    }
}

#[test]
fn one_system_spelled_two_ways_costs_no_resampling() {
    let project = Project::new();
    let parameters = r#"PARAMETER["False_Easting",500000.0],PARAMETER["Central_Meridian",9.0],PARAMETER["Scale_Factor",0.9996]"#;
    project.write("a.prj", format!(r#"PROJCS["Zone",{GLOBE},PROJECTION["Transverse_Mercator"],{parameters},UNIT["Meter",1.0]]"#));
    project.write(
        "a.asc",
        grid([498_900.0, -800.0], 25.0, [90, 70], |x, y| (x * 7.0 + y * 3.0).rem_euclid(101.0)),
    );
    holds(&project, &format!("{EQUATOR}elevation(\"a.asc\") |> export(\"a.r32\")"));
    let expected = (0..61).flat_map(|row| {
        (0..81).map(move |at| ((499_000 + at * 25) * 7 + (750 - row * 25) * 3) % 101)
    });
    assert_eq!(project.floats("out/a.r32"), Vec::from_iter(expected.map(|height| height as f32)));
}

#[test]
fn a_rotated_grid_lands_by_its_world_file() {
    let project = Project::new();
    // Columns run along (24, 18) and rows along (18, -24), from (497,900, 300).
    let sample = |at: i32| {
        plane(
            f64::from(-2100 + at % 100 * 24 + at / 100 * 18),
            f64::from(300 + at % 100 * 18 - at / 100 * 24),
        )
    };
    project.write(
        "a.flt",
        Vec::from_iter((0..10_000).flat_map(|at| (sample(at) as f32).to_le_bytes())),
    );
    project.write("a.hdr", "ncols 100\nnrows 100\nbyteorder LSBFIRST\n");
    project.write("a.fltw", "24\n18\n18\n-24\n497900\n300\n");
    holds(&project, &format!("{EQUATOR}assert highest(abs(elevation(\"a.flt\") - {PLANE})) < 1cm"));
    // A terrain like it is the north-up box around it, of which it fills 30² in 42².
    holds(
        &project,
        "terrain { like: \"a.flt\" }\nassert abs(highest(x()) - 99 * 42m) < 1m\nassert abs(mean(elevation(\"a.flt\").voids) - 48%) < 2%",
    );
}

#[test]
fn a_mask_is_zero_beyond_its_file() {
    let project = Project::new();
    project.write("square.asc", grid([499_500.0, -250.0], 25.0, [21, 11], |_, _| 1.0));
    project.write("degrees.asc", grid([9.0, 0.0], 0.0002, [21, 11], |_, _| 1.0));
    project.write("degrees.prj", GLOBE);
    holds(
        &project,
        &format!(
            "{EQUATOR}let inside = x() > 490m and x() < 1010m and y() > 490m and y() < 760m
        assert highest(abs(mask(\"square.asc\") - inside)) == 0
        let turned = x() > 990m and x() < 1456m and y() > 740m and y() < 982m
        assert highest(abs(mask(\"degrees.asc\") - turned)) == 0"
        ),
    );
}

#[test]
fn reprojection_has_the_same_bits_on_any_threads() {
    let project = Project::new();
    project.write(
        "a.asc",
        grid([8.99, -0.01], 0.0002, [101, 101], |x, y| {
            if y.abs() < 0.001 { -9999.0 } else { (x * 9e4 + y * 7e4) % 13.0 }
        }),
    );
    project.write("a.terrain", format!("{EQUATOR}elevation(\"a.asc\") |> export(\"a.r32\")"));
    let [one, three] = [1, 3].map(|threads| {
        project.run(&format!("build a.terrain --no-cache --threads {threads}")).ok();
        project.read("out/a.r32")
    });
    assert!(one == three);
}

fn with_tiles() -> Project {
    let project = Project::new();
    std::fs::create_dir(project.path("tiles")).unwrap();
    for (name, corner) in
        [("sw", [0.0, 0.0]), ("se", [100.0, 0.0]), ("nw", [0.0, 80.0]), ("ne", [100.0, 80.0])]
    {
        project.write(&format!("tiles/{name}.asc"), grid(corner, 10.0, [10, 8], plane));
    }
    let source = |name: &str, [x, y]: [u8; 2]| {
        format!(
            r#"<SimpleSource><SourceFilename relativeToVRT="1">tiles/{name}.asc</SourceFilename>
        <SrcRect xOff="0" yOff="0" xSize="10" ySize="8"/><DstRect xOff="{x}" yOff="{y}" xSize="10" ySize="8"/></SimpleSource>"#
        )
    };
    let sources =
        [source("nw", [0, 0]), source("ne", [10, 0]), source("sw", [0, 8]), source("se", [10, 8])]
            .concat();
    project.write("all.vrt", format!(
        r#"<VRTDataset rasterXSize="20" rasterYSize="16"><GeoTransform>-5, 10, 0, 155, 0, -10</GeoTransform>
        <VRTRasterBand dataType="Float32" band="1">{sources}</VRTRasterBand></VRTDataset>"#
    ));
    project
}

const MOSAICS: [&str; 3] =
    [r#""tiles/*""#, r#""all.vrt""#, r#"["tiles/se.asc", "tiles/n?.asc", "tiles/sw.asc"]"#];

#[test]
fn a_list_a_pattern_and_a_vrt_are_one_grid() {
    let project = with_tiles();
    for mosaic in MOSAICS {
        holds(
            &project,
            &format!(
                "terrain {{ like: {mosaic} }}\nassert highest(x()) == 190m\nassert highest(abs(elevation({mosaic}) - x() / 2 - y() / 4)) == 0m"
            ),
        );
    }
    // Cutting a map into tiles may leave a sliver.
    project.write("sliver.asc", grid([200.0, 0.0], 10.0, [1, 16], plane));
    holds(&project, "terrain { like: [\"tiles/*\", \"sliver.asc\"] }\nassert highest(x()) == 200m");
    // A coarser tile is interpolated onto the finest one's grid.
    project.write("tiles/ne.asc", grid([100.0, 80.0], 20.0, [6, 5], plane));
    holds(
        &project,
        "terrain { like: \"tiles/*\" }\nlet ground = elevation(\"tiles/*\")\nassert highest(abs(ground - x() / 2 - y() / 4) * (x() > 95m and x() < 205m and y() > 75m and y() < 165m)) < 1mm",
    );
}

#[test]
fn a_mosaic_reads_only_the_tiles_that_it_needs() {
    let project = Project::new();
    in_degrees(&project, "west", [8.99, -0.01], [50, 101]);
    in_degrees(&project, "east", [9.0, -0.01], [51, 101]);
    // The whole is far wider than any grid, and this tile's samples are missing.
    project.write(
        "far.asc",
        "ncols 3\nnrows 3\nxllcenter 60\nyllcenter 0\ncellsize 0.0002\nbroken off",
    );
    holds(&project, &format!("{EQUATOR}assert highest(abs(elevation(\"*.asc\") - {PLANE})) < 1cm"));
    project.write("a.terrain", "terrain { extent: 40m, longitude: 60.0002deg, latitude: 0.0002deg }\nelevation(\"*.asc\") |> export(\"a.r32\")");
    project.run("build a.terrain").fails(1, "in `far.asc`");
}

#[test]
fn members_and_side_files_reach_the_cache_and_the_lock() {
    let scaled = "<PAMDataset><PAMRasterBand band=\"1\"><NoDataValue>0</NoDataValue></PAMRasterBand></PAMDataset>";
    for mosaic in MOSAICS {
        let project = with_tiles();
        holds(
            &project,
            &format!("terrain {{ like: {mosaic} }}\nelevation({mosaic}) |> export(\"a.r32\")"),
        );
        for (name, contents) in [
            ("tiles/ne.asc", grid([100.0, 80.0], 10.0, [10, 8], |_, _| 7.0)),
            ("tiles/sw.asc.aux.xml", scaled.into()),
        ] {
            project.run("lock a.terrain").ok();
            let before = project.read("out/a.r32");
            project.write(name, contents);
            project.run("build a.terrain --locked").fails(3, "");
            project.run("build a.terrain").ok();
            assert!(project.read("out/a.r32") != before, "{name} in {mosaic}");
        }
    }
}

#[test]
fn a_place_and_a_mosaic_say_what_is_wrong() {
    assert!(failure("terrain { longitude: 9deg }").contains("both `longitude` and `latitude`"));
    assert!(
        failure("terrain { longitude: 9deg, latitude: 0deg, epsg: 7 }")
            .contains("EPSG:7 is not known")
    );
    assert!(failure("let a = elevation(\"none/*.tif\")").contains("no file matches"));
    let project = with_tiles();
    let vrt = String::from_utf8(project.read("all.vrt")).unwrap();
    project.write("all.vrt", vrt.replace("tiles/nw.asc", "all.vrt"));
    project.run("inspect all.vrt").fails(1, "leads back to itself");
}

#[test]
fn relief_is_the_span_of_a_profile() {
    let [flat] = fields(
        "terrain { resolution: 3 }\nlet flat = x() * 0 + relief(profile(range: [200m, 900m], weights: [3, 1]))",
        ["flat"],
    );
    assert_eq!(flat, [700.0; 9]);
}
