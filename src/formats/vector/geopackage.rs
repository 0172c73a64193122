//! The feature tables of an OGC GeoPackage, whose geometries are well-known binary.

use std::collections::BTreeMap;

use serde_json::{Map, Value};

use super::shapes::{Geometry, Position, Shapes, Space};
use super::sqlite::{Cell, Database};
use super::{Frame, Options, no_such_layer};
use crate::formats::FileProblem;
use crate::formats::bytes::Bytes;
use crate::formats::raster::geokeys;

/// Collections within collections.
const DEEPEST: usize = 16;

pub(super) fn read(
    bytes: &[u8],
    frame: &Frame,
    options: &Options,
    shapes: &mut Shapes,
) -> Result<(), FileProblem> {
    let database = Database::new(bytes)?;
    let mut layers = BTreeMap::new();
    database.rows("gpkg_geometry_columns", &mut |row| {
        layers.insert(
            row.text("table_name").to_owned(),
            (row.text("column_name").to_owned(), row.number("srs_id")),
        );
        Ok(())
    })?;
    if layers.is_empty() {
        return Err(FileProblem::new("the GeoPackage has no layer of lines or points"));
    }
    no_such_layer(options, layers.keys().map(String::as_str))?;
    for (table, (column, system_id)) in layers.iter().filter(|(name, _)| options.wants(Some(name)))
    {
        let mut system = None;
        database.rows("gpkg_spatial_ref_sys", &mut |row| {
            // 0 and -1 stand for no system.
            if row.number("srs_id") == system_id.filter(|&id| id > 0.0) {
                let code = row
                    .number("organization_coordsys_id")
                    .filter(|_| row.text("organization").eq_ignore_ascii_case("epsg"));
                system = geokeys::from_name(row.text("definition"))
                    .or_else(|| geokeys::from_name(&code?.to_string()));
            }
            Ok(())
        })?;
        database.rows(table, &mut |row| {
            let Cell::Blob(blob) = row.cell(column) else { return Ok(()) };
            let property = |&(name, cell): &(&str, Cell)| match cell {
                Cell::Number(number) => Some((name.to_owned(), Value::from(number))),
                Cell::Text(text) => Some((name.to_owned(), text.into())),
                Cell::Null | Cell::Blob(_) => None,
            };
            shapes.add(&unwrapped(blob)?, &Map::from_iter(row.0.iter().filter_map(property)).into())
        })?;
        shapes.settle(system.map_or(Space::Unstated, Space::Stated), frame, options)?;
    }
    Ok(())
}

/// Eight bytes and perhaps a bounding box come before the geometry.
fn unwrapped(blob: &[u8]) -> Result<Geometry, FileProblem> {
    let flags = Bytes::big(blob).u8(3)?;
    match [0, 32, 48, 48, 64].get(usize::from(flags >> 1 & 7)) {
        Some(envelope) if blob.starts_with(b"GP") => geometry(blob, &mut (8 + envelope), 0),
        _ => Err(FileProblem::unreadable("GeoPackage", "a geometry is damaged")),
    }
}

fn geometry(blob: &[u8], at: &mut usize, depth: usize) -> Result<Geometry, FileProblem> {
    let bytes = Bytes { all: blob, is_big_endian: Bytes::big(blob).u8(*at)? == 0 };
    let kind = bytes.u32(*at + 1)?;
    *at += 5;
    // ISO adds 1,000 for heights and 2,000 for measures. Older writers set the top two bits.
    let extras = (kind & 0xffff) / 1000;
    let (has_height, has_measure) =
        (extras & 1 == 1 || kind >> 31 == 1, extras & 2 == 2 || kind >> 30 & 1 == 1);
    let count = |at: &mut usize| {
        *at += 4;
        bytes.u32(*at - 4)
    };
    let position = |at: &mut usize| -> Result<Position, FileProblem> {
        let start = *at;
        *at += 8 * (2 + usize::from(has_height) + usize::from(has_measure));
        Ok([
            bytes.f64(start)?,
            bytes.f64(start + 8)?,
            if has_height { bytes.f64(start + 16)? } else { f64::NAN },
        ])
    };
    let line =
        |at: &mut usize| (0..count(at)?).map(|_| position(at)).collect::<Result<Vec<_>, _>>();
    let parts = |at: &mut usize| {
        (0..count(at)?).map(|_| geometry(blob, at, depth + 1)).collect::<Result<Vec<_>, _>>()
    };
    let lines = |parts: Vec<Geometry>| {
        parts
            .into_iter()
            .filter_map(|part| if let Geometry::Line(line) = part { Some(line) } else { None })
    };
    Ok(match (kind & 0xffff) % 1000 {
        _ if depth > DEEPEST => {
            return Err(FileProblem::unreadable("GeoPackage", "its geometries nest too deeply"));
        }
        // An empty point is not a number.
        1 => Geometry::Many(
            Some(position(at)?)
                .filter(|place| !place[0].is_nan())
                .map(Geometry::Point)
                .into_iter()
                .collect(),
        ),
        2 => Geometry::Line(line(at)?),
        3 => Geometry::Polygon((0..count(at)?).map(|_| line(at)).collect::<Result<_, _>>()?),
        4..=7 | 11 | 12 => Geometry::Many(parts(at)?),
        // Compound curves and their polygons, which QGIS makes even of straight lines.
        9 => {
            let mut joined: Vec<_> = lines(parts(at)?).flatten().collect();
            joined.dedup_by(|a, b| a[..2] == b[..2]);
            Geometry::Line(joined)
        }
        10 => Geometry::Polygon(lines(parts(at)?).collect()),
        _ => {
            return Err(FileProblem::new("arcs and surfaces in a GeoPackage are not read")
                .hint("convert it: ogr2ogr -nlt CONVERT_TO_LINEAR out.gpkg in.gpkg"));
        }
    })
}
