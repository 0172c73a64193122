//! Lines and points from files.

use super::places::{DEGREE, EQUATOR, GLOBE, holds};
use crate::support::Project;

/// Two places of the map of [`EQUATOR`], in longitude and latitude.
fn ends() -> [[f64; 2]; 2] {
    [[300.0, 200.0], [1700.0, 1100.0]]
        .map(|[x, y]| [9.0 + (x - 1000.0) / DEGREE[0], (y - 750.0) / DEGREE[1]])
}

/// A Shapefile of one line.
fn shapefile(places: [[f64; 2]; 2]) -> Vec<u8> {
    let mut record =
        [&3_u32.to_le_bytes()[..], &[0; 32], &[1, 0, 0, 0, 2, 0, 0, 0, 0, 0, 0, 0]].concat();
    record.extend(places.as_flattened().iter().flat_map(|number| number.to_le_bytes()));
    let words = |bytes: usize| (bytes as u32 / 2).to_be_bytes();
    [
        &9994_u32.to_be_bytes()[..],
        &[0; 20],
        &words(108 + record.len()),
        &[0; 72],
        &[0, 0, 0, 1],
        &words(record.len()),
        &record,
    ]
    .concat()
}

#[test]
fn vector_files_land_where_their_coordinates_say() {
    let (project, [[a, b], [c, d]]) = (Project::new(), ends());
    let line = format!(r#""type": "LineString", "coordinates": [[{a}, {b}], [{c}, {d}]]"#);
    let files = [
        ("plain.geojson", format!("{{{line}}}")),
        ("named.geojson", format!(r#"{{"crs": {{"properties": {{"name": "urn:ogc:def:crs:OGC:1.3:CRS84"}}}}, {line}}}"#)),
        ("own.geojson", r#"{"type": "LineString", "coordinates": [[499300, -550], [500700, 350]]}"#.into()),
        ("a.csv", format!("lat,lon\n{b},{a}\n{d},{c}")),
        ("a.gpx", format!(r#"<gpx><trk><trkseg><trkpt lat="{b}" lon="{a}"/><trkpt lat="{d}" lon="{c}"/></trkseg></trk></gpx>"#)),
        ("a.kml", format!("<kml><Placemark><LineString><coordinates>{a}, {b},0\n{c},{d}</coordinates></LineString></Placemark></kml>")),
        ("a.svg", r#"<svg viewBox="0 0 20 15"><g transform="translate(1 1)"><path d="m2 12 14-9"/></g></svg>"#.into()),
    ];
    files.iter().for_each(|(name, text)| project.write(name, text));
    project.write("b.shp", shapefile(ends()));
    project.write("b.prj", GLOBE);
    let check =
        |name| format!("assert highest(abs(distance_to(paths(\"{name}\")) - wanted)) < 1cm\n");
    let checks = String::from_iter(files.iter().map(|file| file.0).chain(["b.shp"]).map(check));
    let points =
        "assert highest(abs(distance_to(points(\"a.csv\")) - distance_to(points(ends)))) < 1cm";
    let recipe = format!(
        "{EQUATOR}let ends = [[300m, 200m], [1700m, 1100m]]\nlet wanted = distance_to(paths(ends))\n{checks}{points}"
    );
    let warnings = holds(&project, &recipe);
    assert!(!warnings.contains("warning"), "{warnings}");
    project.write("a.terrain", "paths(\"a.gpx\") |> export(\"a.csv\")");
    project.run("build a.terrain").fails(1, "no known system");
}

#[test]
fn overlapping_polygons_join_and_keep_their_own_holes() {
    let project = Project::new();
    let square = |low: u32, high: u32, unit: &str| {
        let corners = [[low, low], [high, low], [high, high], [low, high], [low, low]];
        format!("[{}]", corners.map(|[x, y]| format!("[{x}{unit}, {y}{unit}]")).join(", "))
    };
    let [large, hole, small, across] =
        [[50, 550], [150, 250], [350, 450], [450, 850]].map(|[low, high]| square(low, high, ""));
    project.write("a.geojson", format!(r#"{{"type": "MultiPolygon", "coordinates": [[{large}, {hole}], [{small}], [{across}]]}}"#));
    let map = "terrain { extent: 1km, resolution: 11 }";
    let covers = |shape: &str, samples: u32| {
        format!("{map}\nassert abs(share(draw({shape}, fill: true) == 1) * 121 - {samples}) < 0.01")
    };
    // 25 and 16 samples share one, and the hole takes one.
    holds(&project, &covers("paths(\"a.geojson\")", 39));
    let written = format!(
        "paths([{}])",
        [[50, 550], [150, 250], [450, 850]].map(|[low, high]| square(low, high, "m")).join(", ")
    );
    assert!(holds(&project, &covers(&written, 38)).contains("join: true"));
    assert!(!holds(&project, &format!("edition 2\n{}", covers(&written, 39))).contains("warning"));
}

#[test]
fn shapes_are_measured_and_smoothed() {
    // Diffusion over a radius r moves a right angle's corner in by r / sqrt(π).
    holds(
        &Project::new(),
        "terrain { extent: 1km, resolution: 11 }
        let corner = paths([[0m, 500m], [500m, 500m], [500m, 0m]])
        assert corner.length == 1km and corner.count == 1 and points([[1m, 2m], [3m, 4m]]).count == 2
        let at_corner = distance(center()) < 1m
        assert abs(highest(distance_to(smooth(corner, 100m)) * at_corner) - 56.4m) < 3m",
    );
}

#[test]
fn a_table_in_an_old_code_page_is_not_garbled_in_silence() {
    let project = Project::new();
    project.write("a.csv", b"name,x,y\n\xcc\xee\xf1\xea\xe2\xe0,100,200\n");
    assert!(holds(&project, "points(\"a.csv\") |> export(\"a.csv\")").contains("not UTF-8"));
    assert!(
        !holds(&project, "points(\"a.csv\", encoding: \"cp1251\") |> export(\"a.csv\")")
            .contains("warning")
    );
    assert!(String::from_utf8(project.read("out/a.csv")).unwrap().contains("Москва"));
    project.write("b.terrain", b"# \xc2\xfb\xf1\xee\xf2\xe0\nlet a   = 1\n");
    project.run("fmt b.terrain").ok();
    assert_eq!(project.read("b.terrain"), b"# \xc2\xfb\xf1\xee\xf2\xe0\nlet a = 1\n");
}
