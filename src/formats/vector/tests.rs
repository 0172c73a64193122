use super::*;
use crate::data::{Georeference, Path, Paths, Point, Points, Vertex};

const FORMATS: [VectorFormat; 3] = [VectorFormat::Csv, VectorFormat::Json, VectorFormat::GeoJson];

fn shapes(bytes: impl Into<Vec<u8>>, frame: &Frame, options: &Options) -> Result<Shapes, String> {
    let mut shapes = Shapes::default();
    let outcome = read_bytes(bytes.into(), "", &[], frame, options, &mut shapes);
    outcome.map(|()| shapes).map_err(|problem| format!("{problem}; {}", problem.hints.join("; ")))
}

fn read_points(text: &str, frame: &Frame) -> Result<Points, String> {
    shapes(text, frame, &Options::default())?.into_points().map_err(|problem| problem.message)
}

fn read_paths(text: &str, frame: &Frame) -> Result<Paths, String> {
    let options = Options { as_lines: true, ..Options::default() };
    shapes(text, frame, &options)?.into_paths().map_err(|problem| problem.message)
}

fn utm() -> Frame {
    let place = Georeference {
        north_west: [400_000.0, 3_802_000.0],
        south_east: [404_000.0, 3_800_000.0],
        keys: vec![1, 1, 0, 1, 3072, 0, 1, 32_611],
        ..Georeference::default()
    };
    Frame::new(Some(&place), [4000.0, 2000.0])
}

fn plants() -> Points {
    let species = ["oak, \"old\"", "=1+2", "'quoted", "# pinheiro-do-paraná"];
    let point = |species| Point { x: 10.5, y: 20.25, z: -3.0, scale: 1.5, rotation: 90.0, species };
    Points {
        species: species.map(String::from).into(),
        points: (0..4).map(point).collect(),
        ..Points::default()
    }
}

fn points_text(format: VectorFormat, frame: &Frame) -> String {
    let mut file = Vec::new();
    write_points(&mut file, &plants(), format, frame).unwrap();
    String::from_utf8(file).unwrap()
}

fn places(text: &str) -> Vec<[f64; 3]> {
    let points = read_points(text, &Frame::default()).unwrap_or_else(|e| panic!("{text}: {e}"));
    points.points.iter().map(|point| [point.x, point.y, point.z.into()]).collect()
}

#[test]
fn points_and_paths_survive_every_format() {
    let line = |order: u32| {
        let vertex =
            |i: u32| Vertex { x: i.into(), y: order.into(), z: 0.125, width: (i + 1).into() };
        Path::new((0..3).map(vertex).collect(), order)
    };
    let paths = Paths { paths: vec![line(2), line(5)] };
    for frame in [Frame::default(), utm()] {
        for format in FORMATS {
            assert_eq!(read_points(&points_text(format, &frame), &frame), Ok(plants()));
            let mut file = Vec::new();
            write_paths(&mut file, &paths, format, &frame).unwrap();
            assert_eq!(read_paths(str::from_utf8(&file).unwrap(), &frame).as_ref(), Ok(&paths));
        }
    }
}

#[test]
fn a_name_is_no_formula_in_csv() {
    let text = points_text(VectorFormat::Csv, &Frame::default());
    assert!(text.starts_with("species,x,y,z,scale,rotation\n"));
    assert!(text.contains("\n'=1+2,10.5,20.25,-3.0,"), "{text}");
}

#[test]
fn geojson_is_in_the_terrains_coordinates() {
    let text = points_text(VectorFormat::GeoJson, &utm());
    assert!(text.contains("EPSG::32611") && text.contains("[400010.5,3800020.25,-3.0]"), "{text}");
    let error = read_points(&text.replace("32611", "27200"), &utm()).unwrap_err();
    assert!(error.contains("-t_srs EPSG:32611"), "{error}");
}

#[test]
fn tables_are_read_as_people_write_them() {
    for text in [
        "1.5,2,3\n4,5,6",
        "1,5;2;3\r\n4;5;6\r\n;;\r\n",
        "  1.5   2  3\r4 5 6\r",
        "Summits\n\n\"Height (m)\"\tY\tX\tnote\n3\t2\t1,5\ta, b\n6\t5\t4\n",
        "# survey\nsep=;\nx_km; y; z;\n0,0015; 2; 3;\n0,004; 5; 6;\n",
    ] {
        assert_eq!(places(text), [[1.5, 2.0, 3.0], [4.0, 5.0, 6.0]], "{text}");
    }
}

#[test]
fn polygons_are_closed_paths_with_the_features_height() {
    let text = r#"{"type": "Feature", "properties": {"ELEV": "700"}, "geometry":
        {"type": "MultiPolygon", "coordinates": [[[[0, 0], [9, 0], [9, 9], [0, 0]]]]}}"#;
    let ring = &read_paths(text, &Frame::default()).unwrap().paths[0].vertices;
    assert_eq!((ring.len(), ring[0], ring[0].z), (4, ring[3], 700.0));
}

#[test]
fn errors_name_the_place_and_cause() {
    for (text, expected) in [
        ("", "empty"),
        ("a,b\n1,2", "no columns `x` and `y`"),
        ("x,y\n1,2\n\n3,four", "line 4: expected a number for `y`, found `four`"),
        ("x,y\n1,NaN", "out of range"),
        ("x,y\n1,5,2,5", "decimal commas"),
        ("x,y\n\"1,500\",2", "thousands"),
        ("lat,lon\n37,-113", "no georeference"),
        ("{\"type\": ", "invalid JSON"),
        (r#"{"type": "Point", "coordinates": [1]}"#, "`[x, y]`"),
        (r#"{"type": "LineString", "coordinates": [[1, 2], [3, 4]]}"#, "read it with `paths`"),
    ] {
        let error = read_points(text, &Frame::default()).unwrap_err();
        assert!(error.contains(expected), "{text}: {error}");
    }
}

#[test]
fn thousands_are_told_from_decimals_by_the_rest_of_the_table() {
    for text in [
        "x;y;z\n1,200;2,500;310.5",
        "x,y,z\n\"1,200\",\"2,500\",310.5",
        "x\ty\tz\n1.200\t2 500\t310,5",
    ] {
        assert_eq!(places(text), [[1200.0, 2500.0, 310.5]], "{text}");
    }
    let open = shapes("x;y\n1,200;7", &Frame::default(), &Options::default()).unwrap();
    assert!(open.warnings[0].message.contains("thousands or decimals"));
}

#[test]
fn a_row_of_sums_and_a_stray_byte_are_pointed_out() {
    let warning =
        |bytes: &[u8]| shapes(bytes, &utm(), &Options::default()).unwrap().warnings[0].to_string();
    assert!(warning(b"name,x,y\na,1,2\nTotal,1,2").contains("`Total`"));
    assert!(
        warning(b"<gpx><wpt lon='-118' lat='34'><name>\xeb</name></wpt></gpx>")
            .contains("not UTF-8")
    );
}

#[test]
fn no_part_of_a_name_is_a_formula_where_a_spreadsheet_splits_it() {
    assert_eq!(inert_cell("fir;=2+2; @a\t-b;\"+c"), "fir;'=2+2;' @a\t'-b;'\"+c");
    for name in ["a;=1", "a;'=1", "';';", "elm; young", "\t=1", "a\n\n+"] {
        assert_eq!(plain_cell(&inert_cell(name)), name);
    }
}

#[test]
fn free_text_in_properties_is_read_or_left_out() {
    let text = r#"{"type": "Feature", "properties": {"width": "2,5", "ele": "100 ft", "order": "main"},
        "geometry": {"type": "LineString", "coordinates": [[1, 2], [3, 4]]}}"#;
    let read = shapes(text, &Frame::default(), &Options::default()).unwrap();
    assert_eq!(read.paths.paths[0].vertices[0], Vertex { x: 1.0, y: 2.0, z: 30.48, width: 2.5 });
    assert!(read.warnings.len() == 1 && read.warnings[0].message.contains("`order`"));
}

#[test]
fn heights_beside_coordinates_in_feet_need_a_unit() {
    let place = Georeference {
        north_west: [0.0, 100.0],
        south_east: [100.0, 0.0],
        ..crate::formats::raster::geokeys::from_code(2229)
    };
    let (frame, text) = (
        Frame::new(Some(&place), [30.48; 2]),
        r#"{"type": "Point", "coordinates": [50, 50, 100]}"#,
    );
    assert!(
        shapes(text, &frame, &Options::default()).unwrap().warnings[0].message.contains("feet")
    );
    let told = shapes(text, &frame, &Options { unit: Some(0.3048), ..Options::default() }).unwrap();
    assert_eq!((told.points.points[0].z, told.warnings.len()), (30.48, 0));
}

#[test]
fn a_drawing_follows_its_arcs_copies_and_layers() {
    let text = r##"<svg width="100" height="100"><g id="lake"><path id="half" d="M30 50A20 20 0 0170 50"/>
        <use href="#half" transform="rotate(180 50 50)"/></g><path d="M0 0H9" style="display: none"/><rect width="5" height="5"/></svg>"##;
    let frame = Frame::new(None, [1000.0; 2]);
    assert_eq!(read_paths(text, &frame).unwrap().paths.len(), 3);
    let lake = shapes(text, &frame, &Options { layer: Some("lake".into()), ..Options::default() })
        .unwrap()
        .paths
        .paths;
    for (half, side) in lake.iter().zip([1.0, -1.0]) {
        let is_on_arc = |at: &Vertex| {
            (libm::hypot(at.x - 500.0, at.y - 500.0) - 200.0).abs() < 1e-6
                && side * (at.y - 500.0) > -1e-6
        };
        assert!(lake.len() == 2 && half.vertices.len() > 30 && half.vertices.iter().all(is_on_arc));
    }
    let endless = r##"<svg viewBox="0 0 1 1"><g id="a"><use href="#a"/></g></svg>"##;
    assert!(read_paths(endless, &frame).unwrap_err().contains("copy of itself"));
    assert!(read_paths(&"<g>".repeat(100_000), &frame).unwrap_err().contains("nest too deeply"));
}
