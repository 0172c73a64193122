//! Files that GDAL writes, against what GDAL reads from them.

use std::process::Command;

use serde_json::Value;

use super::places::{grid, holds};
use crate::support::{Project, Run};

/// Runs one of GDAL's programs in the project's folder. Words are parted by spaces.
fn attempt(project: &Project, line: &str) -> Option<String> {
    let mut words = line.split_whitespace();
    let output = Command::new(words.next()?)
        .args(words)
        .current_dir(project.path(""))
        .output()
        .expect("GDAL is installed");
    (output.status.success() && !String::from_utf8_lossy(&output.stderr).contains("ERROR"))
        .then(|| String::from_utf8_lossy(&output.stdout).into_owned())
}

#[track_caller]
fn gdal(project: &Project, line: &str) -> String {
    attempt(project, line).unwrap_or_else(|| panic!("`{line}` failed"))
}

/// SplitMix64.
struct Dice(u64);

impl Dice {
    fn below(&mut self, count: usize) -> usize {
        self.0 = self.0.wrapping_add(0x9e37_79b9_7f4a_7c15);
        let mixed = (self.0 ^ self.0 >> 30).wrapping_mul(0xbf58_476d_1ce4_e5b9);
        let mixed = (mixed ^ mixed >> 27).wrapping_mul(0x94d0_49bb_1331_11eb);
        ((mixed ^ mixed >> 31) % count as u64) as usize
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len())]
    }
}

/// The options of `gdal_translate` for a random file, and the file's name.
fn random_format(dice: &mut Dice) -> (String, &'static str) {
    if dice.below(4) == 0 {
        let (driver, name, types) = dice.pick(&[
            ("EHdr", "a.bil", &["Byte", "Int16", "UInt16", "Int32", "Float32"][..]),
            ("EHdr", "a.flt", &["Float32"]),
            ("ENVI", "a.dat", &["Byte", "Int16", "UInt32", "Float64"]),
            ("BT", "a.bt", &["Int16", "Int32", "Float32"]),
            ("AAIGrid", "a.asc", &["Int16", "Float32"]),
            ("GSAG", "a.grd", &["Float32"]),
            ("GSBG", "a.grd", &["Float32"]),
            ("GS7BG", "a.grd", &["Float64"]),
            ("PNG -co WORLDFILE=YES", "a.png", &["Byte", "UInt16"]),
            ("VRT", "a.vrt", &["Float32"]),
        ]);
        return (format!("-of {driver} -ot {}", dice.pick(types)), name);
    }
    let kind =
        dice.pick(&["Byte", "Int16", "UInt16", "Int32", "UInt32", "Float32", "Float32", "Float64"]);
    let codec = dice.pick(&[
        "NONE",
        "LZW",
        "LZW",
        "DEFLATE",
        "ZSTD",
        "LZMA",
        "PACKBITS",
        "LERC",
        "LERC_DEFLATE",
        "LERC_ZSTD",
    ]);
    let mut options = format!("-ot {kind} -co COMPRESS={codec}");
    let bits = match kind {
        "UInt16" => dice.pick(&[0, 0, 9, 12]),
        "UInt32" => dice.pick(&[0, 0, 17, 24]),
        "Float32" => dice.pick(&[0, 0, 0, 16]),
        _ => 0,
    };
    if bits > 0 && !codec.starts_with("LERC") {
        options += &format!(" -co NBITS={bits}");
    } else if matches!(codec, "LZW" | "DEFLATE" | "ZSTD") {
        options += &format!(
            " -co PREDICTOR={}",
            1 + dice.below(if kind.starts_with("Float") { 3 } else { 2 })
        );
    }
    options += &match dice.below(3) {
        0 => format!(" -co BLOCKYSIZE={}", 1 + dice.below(50)),
        _ => format!(
            " -co TILED=YES -co BLOCKXSIZE={} -co BLOCKYSIZE={}",
            16 + 16 * dice.below(4),
            16 + 16 * dice.below(4)
        ),
    };
    // GDAL's own big-endian LERC and float predictor are not what the formats define.
    if dice.below(4) == 0 && !codec.starts_with("LERC") && !options.contains("PREDICTOR=3") {
        options += " -co ENDIANNESS=BIG";
    }
    options += dice.pick(&[
        "",
        "",
        " -co BIGTIFF=YES",
        " -co SPARSE_OK=YES",
        " -mo AREA_OR_POINT=Point",
        " -co PROFILE=BASELINE",
    ]);
    options += dice.pick(&["", "", "", " -b 1 -b 1", " -b 1 -b 1 -co INTERLEAVE=BAND", " -mask 1"]);
    (options, "a.tif")
}

#[test]
#[ignore = "needs GDAL"]
fn random_files_read_as_gdal_reads_them() {
    const FILES: u64 = 200;
    let seeds = std::env::var("RELEVO_FILES").map_or(FILES, |count| count.parse().unwrap());
    for seed in 0..seeds {
        let (project, mut dice) = (Project::new(), Dice(seed));
        let size = [2 + dice.below(90), 2 + dice.below(70)];
        let (system, [x, y], cell) = dice.pick(&[
            ("32632", [412_000.0, 5_160_000.0], 30.0),
            ("4326", [-112.5, 37.25], 0.000_25),
            ("2229", [6_480_000.0, 1_850_000.0], 10.0),
            ("3857", [1_000_000.0, 6_000_000.0], 38.0),
            ("27700", [216_000.0, 771_000.0], 5.0),
            ("32632+5773", [412_000.0, 5_160_000.0], 2.0),
        ]);
        let rough = dice.pick(&[0.0, 1.0, 37.0]);
        let height = |east: f64, north: f64| {
            let (column, row) = (((east - x) / cell).round(), ((north - y) / cell).round());
            if (column + row * 3.0) % 23.0 == 22.0 {
                250.0
            } else {
                (column * 1.25 + row + column * row * rough) % 240.0
            }
        };
        project.write("source.txt", grid([x, y], cell, size, height));
        let nodata = dice.pick(&["", "-a_nodata 250"]);
        let scaling = dice.pick(&["", "", "-a_scale 0.25 -a_offset -40"]);
        let units = [("m", 1.0), ("ft", 0.3048), ("cm", 0.01), ("decimeters", 0.1)];
        // A vertical system is in metres, and no unit should gainsay it.
        let (unit, metres) = dice.pick(if system.contains('+') { &units[..1] } else { &units });
        project.write("source.txt.aux.xml", format!("<PAMDataset><PAMRasterBand band=\"1\"><UnitType>{unit}</UnitType></PAMRasterBand></PAMDataset>"));
        let (format, name) = random_format(&mut dice);
        // Beside a mask band, GDAL leaves the no-data value out of its mask.
        let nodata = if format.contains("-mask") { "" } else { nodata };
        let line = format!(
            "gdal_translate -q -a_srs EPSG:{system} {nodata} {scaling} {format} source.txt {name}"
        );
        gdal(&project, &line);

        let info: Value =
            serde_json::from_str(&gdal(&project, &format!("gdalinfo -json {name}"))).unwrap();
        gdal(
            &project,
            &format!(
                "gdal_translate -q -of ENVI -ot Float32 -unscale -b 1 -b mask,1 -co INTERLEAVE=BSQ {name} theirs.raw"
            ),
        );
        let theirs = project.floats("theirs.raw");
        let (heights, known) = theirs.split_at(size[0] * size[1]);
        let metres = match info["bands"][0]["unit"].as_str() {
            Some(stated) if stated == unit => metres,
            _ if name == "a.vrt" => metres,
            _ => 1.0,
        };
        let [columns, rows] = size.map(|side| side - 1);
        holds(&project, &format!(
            "terrain {{ extent: [{columns}m, {rows}m], resolution: {} }}
            let ground = elevation(\"{name}\", fit: stretch)\nground |> export(\"a.r32\")\nground.voids |> export(\"voids.r32\")",
            columns.max(rows) + 1
        ));
        for (at, (ours, void)) in
            project.floats("out/a.r32").into_iter().zip(project.floats("out/voids.r32")).enumerate()
        {
            let agrees = if known[at] == 0.0 {
                void == 1.0
            } else {
                void == 0.0 && (ours - heights[at] * metres).abs() < 1e-3
            };
            assert!(
                agrees,
                "seed {seed}, `{line}`: sample {at} is {ours} (void {void}), and GDAL's {}",
                heights[at]
            );
        }
        let found = project.run(&format!("inspect {name} --json")).ok().json();
        let term = |index: usize| info["geoTransform"][index].as_f64().unwrap();
        for (corner, [column, row]) in [("north_west", [0, 0]), ("south_east", [columns, rows])] {
            let theirs =
                [term(0) + term(1) * (column as f64 + 0.5), term(3) + term(5) * (row as f64 + 0.5)];
            let ours = &found["georeference"][corner];
            assert!((0..2).all(|axis| (ours[axis].as_f64().unwrap() - theirs[axis]).abs() < cell / 1000.0), "seed {seed}, `{line}`: {ours} and {theirs:?}");
        }
    }
}

#[test]
#[ignore = "needs GDAL"]
fn pictures_in_tiff_read_as_gdal_reads_them() {
    let project = Project::new();
    project.write("soft.asc", grid([0.0; 2], 1.0, [150, 70], |x, y| (x + y).min(255.0)));
    project.write(
        "hard.asc",
        grid([0.0; 2], 1.0, [150, 70], |x, y| f64::from(x * y % 97.0 < 40.0 || y > 60.0)),
    );
    let rgb = "-b 1 -b 1 -b 1 -colorinterp red,green,blue";
    for (source, white, options) in [
        ("hard", 1.0, "-co NBITS=1 -co COMPRESS=CCITTFAX4".to_owned()),
        ("hard", 1.0, "-co NBITS=1 -co COMPRESS=CCITTFAX3".into()),
        ("hard", 1.0, "-co NBITS=1 -co COMPRESS=CCITTRLE -co TILED=YES".into()),
        ("hard", 15.0, "-co NBITS=4 -co COMPRESS=LZW".into()),
        ("soft", 255.0, "-co COMPRESS=JPEG -co BLOCKYSIZE=16".into()),
        ("soft", 255.0, format!("{rgb} -co COMPRESS=JPEG")),
        ("soft", 255.0, format!("{rgb} -co COMPRESS=JPEG -co PHOTOMETRIC=YCBCR -co TILED=YES")),
        ("soft", 255.0, format!("{rgb} -co COMPRESS=WEBP -co WEBP_LOSSLESS=YES")),
        ("soft", 255.0, format!("{rgb} -co COMPRESS=LERC")),
    ] {
        gdal(&project, &format!("gdal_translate -q -ot Byte {options} {source}.asc a.tif"));
        gdal(&project, "gdal_translate -q -of ENVI -ot Float32 -b 1 a.tif theirs.raw");
        holds(&project, "terrain { like: \"a.tif\" }\nmask(\"a.tif\") |> export(\"a.r32\")");
        let theirs = Vec::from_iter(project.floats("theirs.raw").iter().map(|level| level / white));
        let difference = super::largest_difference(&project.floats("out/a.r32"), &theirs);
        assert!(
            difference < if options.contains("JPEG") { 0.01 } else { 1e-6 },
            "{options}: {difference}"
        );
    }
}

/// A code, a longitude and latitude in its country, and the metres by which GDAL's choice of datum
/// shift may differ.
const SYSTEMS: [(u32, [f64; 2], f64); 25] = [
    (32_633, [18.9, 69.6], 0.0),
    (32_719, [-70.0, -32.6], 0.0),
    (2193, [170.1, -43.6], 0.0),
    (2048, [18.4, -33.9], 0.0),
    (2154, [6.9, 45.8], 0.0),
    (2229, [-118.1, 34.3], 2.0),
    (3112, [131.0, -25.3], 0.0),
    (5070, [-112.1, 36.1], 2.0),
    (3577, [148.3, -36.5], 0.0),
    (3035, [-3.3, 37.0], 0.0),
    (3413, [-49.0, 69.2], 0.0),
    (3031, [167.2, -77.5], 0.0),
    (32_661, [20.0, 86.0], 0.0),
    (3395, [8.3, 61.6], 0.0),
    (3857, [86.9, 28.0], 0.0),
    (4087, [-3.0, 55.0], 0.0),
    (6933, [37.3, -3.1], 0.0),
    (5880, [-41.8, -20.4], 0.0),
    (3375, [102.2, 4.6], 0.0),
    (3377, [103.5, 2.0], 0.0),
    (2056, [9.9, 46.4], 2.0),
    (28_992, [6.0, 50.8], 2.0),
    (27_700, [-5.0, 56.8], 5.0),
    (5514, [15.7, 50.7], 12.0),
    (27_572, [2.8, 45.5], 5.0),
];

#[test]
#[ignore = "needs GDAL"]
fn every_projection_in_every_spelling_agrees_with_gdal() {
    let (project, mut faults) = (Project::new(), Vec::new());
    for (code, [longitude, latitude], datum) in SYSTEMS {
        project.write("place.csv", format!("WKT,name\nPOINT({longitude} {latitude}),a"));
        let table = gdal(
            &project,
            &format!(
                "ogr2ogr -f CSV /vsistdout/ place.csv -s_srs EPSG:4326 -t_srs EPSG:{code} -lco GEOMETRY=AS_XY"
            ),
        );
        let place: Vec<f64> = table
            .lines()
            .nth(1)
            .unwrap()
            .split(',')
            .take(2)
            .map(|cell| cell.parse().unwrap())
            .collect();
        project
            .write("place.gpx", format!(r#"<gpx><wpt lon="{longitude}" lat="{latitude}"/></gpx>"#));
        project
            .write("a.asc", grid([place[0] - 100.0, place[1] - 100.0], 100.0, [3, 3], |_, _| 1.0));
        project.write("b.asc", project.read("a.asc"));
        gdal(&project, &format!("gdal_translate -q -a_srs EPSG:{code} a.asc code.tif"));
        let without_codes = |form: &str| {
            let text = gdal(&project, &format!("gdalsrsinfo --single-line -o {form} EPSG:{code}"));
            text.replace("AUTHORITY[\"EPSG\"", "AUTHORITY[\"NONE\"")
                .replace("ID[\"EPSG\"", "ID[\"NONE\"")
        };
        for spelling in ["code", "wkt_esri", "wkt1", "wkt2", "keys"] {
            let file = match spelling {
                "code" => "code.tif",
                // GeoTIFF's keys have no Krovak, and no way to turn the axes.
                "keys" if [5514, 2048].contains(&code) => continue,
                "keys" => {
                    project.write(
                        "own.txt",
                        without_codes("wkt1").replacen("PROJCS[\"", "PROJCS[\"Own ", 1),
                    );
                    gdal(&project, "gdal_translate -q -a_srs own.txt a.asc keys.tif");
                    "keys.tif"
                }
                form => {
                    project.write("b.prj", without_codes(form));
                    "b.asc"
                }
            };
            project.write("a.terrain", format!("terrain {{ like: \"{file}\" }}\nlet at = points(\"place.gpx\")\nat |> export(\"a.geojson\")"));
            let run = Run::of(&mut project.command("build a.terrain --no-cache"));
            let found = &project.json("out/a.geojson")["features"][0]["geometry"]["coordinates"];
            let miss = (0..2)
                .map(|axis| (found[axis].as_f64().unwrap_or(f64::MAX) - place[axis]).abs())
                .fold(0.0, f64::max);
            let allowed = 0.01 + datum * if code == 2229 { 3.3 } else { 1.0 };
            faults
                .extend((miss > allowed).then(|| {
                    format!("EPSG:{code} as {spelling} is off by {miss}: {}", run.stderr)
                }));
        }
    }
    assert!(faults.is_empty(), "{}", faults.join("\n"));
}

#[test]
#[ignore = "needs GDAL"]
fn srtm_tiles_and_a_track_land_where_gdal_puts_them() {
    let project = Project::new();
    // Steep ridges both ways, so that any shift shows in the heights.
    for (name, [west, south]) in [
        ("N45E006", [0, 0]),
        ("N45E007", [1200, 0]),
        ("N46E006", [0, 1200]),
        ("N46E007", [1200, 1200]),
    ] {
        let wave = |at: i32| 3000.0 * libm::sin(f64::from(at) / 10.0);
        let height =
            |at: i32| (wave(west + at % 1201) + wave(south + 1200 - at / 1201)).round() as i16;
        project.write(
            &format!("{name}.hgt"),
            Vec::from_iter((0..1201 * 1201).flat_map(|at| height(at).to_be_bytes())),
        );
    }
    project.write("walk.gpx", r#"<gpx version="1.1"><trk><trkseg><trkpt lon="6.93" lat="45.95"/><trkpt lon="7.08" lat="46.04"/></trkseg></trk></gpx>"#);
    holds(
        &project,
        r#"terrain { extent: 20km, resolution: 401, longitude: 7deg, latitude: 46deg }
        let ground = elevation("*.hgt")
        ground |> export("ground.tif")
        ground |> export("ground.r32")
        paths("walk.gpx") |> export("walk.geojson")"#,
    );
    let info: Value =
        serde_json::from_str(&gdal(&project, "gdalinfo -json out/ground.tif")).unwrap();
    let [low, high] = ["lowerLeft", "upperRight"].map(|corner| &info["cornerCoordinates"][corner]);
    gdal(&project, "gdalbuildvrt -q all.vrt N45E006.hgt N45E007.hgt N46E006.hgt N46E007.hgt");
    let bounds = format!("{} {} {} {}", low[0], low[1], high[0], high[1]);
    gdal(
        &project,
        &format!(
            "gdalwarp -q -t_srs EPSG:32632 -te {bounds} -ts 401 401 -r cubic -et 0 -ot Float32 -of ENVI all.vrt theirs.raw"
        ),
    );
    let difference =
        super::largest_difference(&project.floats("out/ground.r32"), &project.floats("theirs.raw"));
    // The steepest slope rises 300 m in a sample of 92 m northwards, which is 16 m in a tenth of a cell.
    println!("the heights differ by at most {difference} m");
    assert!(difference < 16.0, "{difference}");
    let theirs: Value = serde_json::from_str(&gdal(
        &project,
        "ogr2ogr -f GeoJSON -t_srs EPSG:32632 /vsistdout/ walk.gpx tracks",
    ))
    .unwrap();
    let (ours, theirs) = (
        &project.json("out/walk.geojson")["features"][0]["geometry"]["coordinates"],
        &theirs["features"][0]["geometry"]["coordinates"][0],
    );
    for [end, axis] in [[0, 0], [0, 1], [1, 0], [1, 1]] {
        assert!(
            (ours[end][axis].as_f64().unwrap() - theirs[end][axis].as_f64().unwrap()).abs() < 0.01
        );
    }
}

#[test]
#[ignore = "needs GDAL"]
fn vector_formats_hold_what_geojson_does() {
    let project = Project::new();
    let place = |at: usize| {
        format!(
            "[{}, {}, {at}]",
            6.95 + (at * 37 % 101) as f64 / 1e3,
            45.95 + (at * 53 % 97) as f64 / 1e3
        )
    };
    let feature = |properties: &str, kind: &str, coordinates: String| {
        format!(
            r#"{{"type": "Feature", "properties": {{{properties}}}, "geometry": {{"type": "{kind}", "coordinates": {coordinates}}}}}"#
        )
    };
    let line = |first: usize, count: usize| {
        format!("[{}]", Vec::from_iter((first..first + count).map(place)).join(","))
    };
    let ring =
        |first: usize| format!("[{}]", [first, first + 1, first + 2, first].map(place).join(","));
    // Enough features, and long enough lines, to fill branches and overflow pages of a database.
    let lines = (0..300).map(|at| {
        feature(
            &format!("\"width\": {at}.5"),
            "LineString",
            line(at, if at % 100 == 0 { 900 } else { 3 }),
        )
    });
    let points = (0..50).map(|at| feature(&format!("\"name\": \"Côte {at}\""), "Point", place(at)));
    let areas = (0..5).map(|at| feature("", "Polygon", format!("[{}]", ring(at * 3))));
    for (kind, reader, features) in [
        ("lines", "paths", Vec::from_iter(lines)),
        ("points", "points", points.collect()),
        ("areas", "paths", areas.collect()),
    ] {
        project.write(
            &format!("{kind}.geojson"),
            format!(r#"{{"type": "FeatureCollection", "features": [{}]}}"#, features.join(",")),
        );
        let read = |extension: &str| {
            let shape = format!("{reader}(\"{kind}.{extension}\")");
            let result = if kind == "areas" {
                format!("draw({shape}, fill: true) |> export(\"a.r32\")")
            } else {
                format!("{shape} |> export(\"a.csv\")")
            };
            holds(
                &project,
                &format!(
                    "terrain {{ extent: 20km, resolution: 65, longitude: 7deg, latitude: 46deg }}\n{result}"
                ),
            );
            if kind == "areas" {
                return Vec::from_iter(project.floats("out/a.r32").iter().map(f32::to_string));
            }
            String::from_utf8(project.read("out/a.csv"))
                .unwrap()
                .split([',', '\n'])
                .map(String::from)
                .collect()
        };
        let expected = read("geojson");
        for (extension, options) in [
            ("shp", "-t_srs EPSG:2154"),
            ("shp.zip", "-t_srs EPSG:3857"),
            ("gpkg", "-t_srs EPSG:3035"),
            ("kml", "-f KML"),
        ] {
            gdal(&project, &format!("ogr2ogr {options} {kind}.{extension} {kind}.geojson"));
            let found = read(extension);
            let agree = |(a, b): (&String, &String)| {
                a == b || (a.parse::<f64>().unwrap() - b.parse::<f64>().unwrap()).abs() < 0.01
            };
            assert!(
                found.len() == expected.len() && found.iter().zip(&expected).all(agree),
                "{kind}.{extension}"
            );
        }
    }
}
