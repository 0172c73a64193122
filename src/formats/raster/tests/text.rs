use std::fmt::Write;

use super::*;
use crate::numerics::random::{hash, signed_unit};

const NORTH_UP: [f32; 6] = [1.5, 2.0, 3.0, 4.0, 5.0, 1006.25];

pub(super) const ASC: &str = "ncols 3\nnrows 2\nxllcorner 5000\nyllcorner 7000\ncellsize 10\nNODATA_value -1\n1.5 2 3\n4 5 1006.25\n";
pub(super) const XYZ: &str =
    "5005 7015 1.5\n5015 7015 2\n5025 7015 3\n5005 7005 4\n5015 7005 5\n5025 7005 1006.25\n";

#[track_caller]
fn assert_is_the_grid(name: &str, text: &str) {
    let Read { description, values, warnings } = read(name, text);
    assert_eq!(
        (&values[..], description.spacing, &*warnings),
        (&NORTH_UP[..], Some([10.0; 2]), ""),
        "{text}"
    );
    assert_eq!(description.georeference.unwrap().north_west, [5005.0, 7015.0], "{text}");
}

fn rewrite(header: &str, line: impl Fn([&str; 3]) -> String) -> String {
    let fields =
        |text: &'static str| <[&str; 3]>::try_from(text.split(' ').collect::<Vec<_>>()).unwrap();
    header.to_owned() + &XYZ.lines().rev().map(|text| line(fields(text)) + "\n").collect::<String>()
}

#[test]
fn ascii_grids_in_every_spelling_agree() {
    for text in [
        ASC.into(),
        ASC.to_uppercase().replace(' ', "\t"),
        ASC.replace("xllcorner 5000", "xllcenter 5005").replace("yllcorner 7000", "YLLCENTER 7005"),
        ASC.replace("NODATA_value -1\n", "").replace("2 3\n4 5", "2\n3 4\n\n5"),
        ASC.replace("cellsize 10", "dx 10.0\ndy 1e1").replace('.', ","),
        format!("Survey of the hill\n\n{ASC}\n\n"),
    ] {
        assert_is_the_grid("a.txt", &text);
    }
}

#[test]
fn an_ascii_grid_has_voids_and_may_be_in_degrees() {
    assert!(read("a.asc", ASC.replace("1.5", "-1")).values[0].is_nan());
    assert!(read("a.asc", ASC.replace("NODATA_value -1\n1.5", "-9999")).values[0].is_nan());
    let degrees =
        ASC.replace("5000", "-46.5").replace("7000", "0").replace("size 10", "size 0.001");
    assert_near(
        &read("a.asc", degrees.clone()).description.spacing.unwrap().map(|m| m as f32),
        &[111.32, 110.57],
        0.01,
    );
    assert_says(&read("a.asc", degrees.replace("0.001", "0.25")).warnings, "`coordinates: metres`");
}

#[test]
fn a_projection_file_gives_the_units() {
    let folder = tempfile::tempdir().unwrap();
    let projection = r#"PROJCS["Plane",GEOGCS["G",UNIT["Degree",0.01745]],UNIT["Foot",0.3048]],VERTCS["V",UNIT["Foot",0.3048]]"#;
    std::fs::write(folder.path().join("a.asc"), ASC).unwrap();
    std::fs::write(folder.path().join("a.prj"), projection).unwrap();
    let field = Raster::open(&folder.path().join("a.asc"), &Options::default())
        .unwrap()
        .read_field()
        .unwrap();
    assert_eq!((field.grid.cell(), field.values[1]), (3.048, 0.6096));
}

#[test]
fn a_broken_ascii_grid_says_where() {
    assert_says(&refusal("a.asc", ASC.replace("4 5", "4 five")), "line 8: \"five\"");
    assert_says(&refusal("a.asc", ASC.replace("cellsize 10\n", "")), "no `cellsize`");
    assert_says(&refusal("a.asc", ASC.replace("ncols 3", "ncols 2")), "it has 6 samples");
    assert_says(
        &refusal("a.asc", ASC.replace("ncols 3", "ncols 4000000000")),
        "claims 4000000000 x 2",
    );
}

#[test]
fn points_in_every_dialect_agree() {
    let comma = |text: &str| text.replace('.', ",");
    for text in [
        XYZ.into(),
        rewrite("", |[x, y, z]| format!("{x},{y},{z}")),
        rewrite("", |[x, y, z]| format!("  {x} ,  {y} , {z},")),
        rewrite("", |[x, y, z]| format!("{x} {y}  {}", comma(z))),
        rewrite("Levantamento 2 de 3, 1998\n;;\nE;N;Cota\n", |[x, y, z]| {
            format!("{x};{y};{}\n;;", comma(z))
        }),
        rewrite("\"x\",\"y\",\"z\"\n", |[x, y, z]| format!("\"{x}\",\"{y}\",\"{}\"", comma(z))),
        rewrite("id|Elevation (m)|Northing|Easting|note\n", |[x, y, z]| {
            format!("7|{z}|{y}|{x}|a b")
        }),
        rewrite("# Y (m) X (m) Z (m)\n", |[x, y, z]| format!("{y} {x} {z}\n# checked")),
        rewrite("POINT_Y\tPOINT_X\tband1\n", |[x, y, z]| format!("{y}\t{x}\t{z}")),
        rewrite("", |[x, y, z]| {
            format!("5.{};7.{};{}", &x[1..], &y[1..], comma(z).replace("1006", "1.006"))
        }),
    ] {
        assert_is_the_grid("a.csv", &text);
    }
}

#[test]
fn columns_settle_the_order() {
    let numbered: String =
        XYZ.lines().zip(1..).map(|(line, id)| format!("{id} {line}\n")).collect();
    assert_says(&refusal("a.txt", numbered.clone()), "`columns: [skip, x, y, z]`");
    let columns = Some(vec![Column::Skip, Column::Y, Column::X, Column::Z]);
    let turned = try_read("a.txt", numbered, &Options { columns, ..Options::default() }).unwrap();
    assert_eq!(turned.values, [1006.25, 3.0, 5.0, 2.0, 4.0, 1.5]);
    assert_says(
        &read("a.xyz", rewrite("", |[x, y, z]| format!("380{y} 39{x} {z}"))).warnings,
        "`columns: [y, x, z]`",
    );
}

#[test]
fn doubtful_points_are_never_read_in_silence() {
    assert_says(&refusal("a.xyz", XYZ.replace("5015 7005 5", "5015 7005 x5")), "line 5");
    for first in ["about 5005", "#VALUE!", "５００５"] {
        let table = XYZ.replace(' ', ",").replacen("5005", first, 1);
        assert_says(&refusal("a.csv", format!("x,y,z\n{table}")), "line 2");
    }
    assert_says(&refusal("a.xyz", &XYZ[..XYZ.len() - 11]), "truncated");
    assert_says(&read("a.xyz", format!("{XYZ}5005 7015 9\n")).warnings, "1 points repeat");
    assert_says(&read("a.xyz", format!("{XYZ}Total 6\n")).warnings, "line 7");
    assert_says(&read("a.csv", "0;0;1,234\n1;0;2\n0;1;3\n1;1;4").warnings, "`decimal: comma`");
    assert_says(&refusal("a.xyz", "0 0 1\n0 1 1\n1 0 1\n1 1 1\n60000 60000 1"), "regular grid");
}

#[test]
fn rounded_or_jittered_coordinates_with_gaps_find_their_grid() {
    let field = hills(90, 70);
    let is_missing = |at: usize| at % 90 == 4 || (20..41).contains(&(at / 90)) || at % 7 == 3;
    let expected: Vec<f32> =
        (0..90 * 70).map(|at| if is_missing(at) { f32::NAN } else { field.values[at] }).collect();
    // Arc seconds to four places are off by up to 18% of a cell.
    for (decimals, jitter) in [(4, 0.0), (6, 0.0), (9, 2e-6), (14, 1e-12)] {
        let mut text = String::new();
        for at in (0..90 * 70).filter(|&at| !is_missing(at)) {
            let off = |seed| jitter * f64::from(signed_unit(hash(seed, at as u32)));
            let (x, y) = (
                -48.0 + (at % 90) as f64 / 3600.0 + off(1),
                -22.0 - (at / 90) as f64 / 3600.0 + off(2),
            );
            writeln!(text, "{x:.decimals$} {y:.decimals$} {}", field.values[at]).unwrap();
        }
        let Read { description, values, .. } = read("22S48_ZN.txt", text);
        assert_near(&values, &expected, 0.0);
        assert_near(
            &description.spacing.unwrap().map(|metres| metres as f32),
            &[28.68, 30.76],
            0.05,
        );
    }
}

#[test]
fn scattered_points_need_a_cell() {
    let mut text = String::new();
    for at in 0..5000 {
        let [x, y] = [1, 2].map(|seed| 1000.0 + 500.0 * signed_unit(hash(seed, at)));
        writeln!(text, "{x:.3} {y:.3} {x:.3}").unwrap();
    }
    assert_says(&refusal("a.xyz", text.clone()), "`cell: 14m`");
    let binned =
        try_read("a.xyz", text, &Options { cell: Some(100.0), ..Options::default() }).unwrap();
    assert_eq!(binned.description.size, [11, 11]);
    assert_near(&binned.values[56..59], &[600.0, 700.0, 800.0], 12.0);
}
