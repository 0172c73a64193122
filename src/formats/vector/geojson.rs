//! Reads GeoJSON, and the plain JSON that [`super::write`] makes.

use serde_json::Value;

use super::LARGEST_NUMBER;
use super::shapes::{Geometry, HEIGHT_KEYS, Position, Shapes, Space};
use crate::data::{Path, Vertex};
use crate::formats::FileProblem;
use crate::formats::raster::geokeys;

pub(super) fn read(text: &str, shapes: &mut Shapes) -> Result<Space, FileProblem> {
    // GeoJSON text sequences are one object after another, each perhaps after a record separator.
    let text = text.replace('\u{1e}', " ");
    let mut space = Space::Unstated;
    for root in serde_json::Deserializer::from_str(&text).into_iter::<Value>() {
        let root = root.map_err(|error| FileProblem::new(format!("invalid JSON: {error}")))?;
        space = document(&root, shapes)?;
    }
    Ok(space)
}

fn document(root: &Value, shapes: &mut Shapes) -> Result<Space, FileProblem> {
    if let Some(points) = root["points"].as_array() {
        for point in points {
            let Vertex { x, y, z, .. } = named_vertex(point, shapes)?;
            shapes.add(&Geometry::Point([x, y, z]), point)?;
        }
        return Ok(Space::Map);
    }
    if let Some(paths) = root["paths"].as_array() {
        for path in paths {
            let vertices =
                list(&path["vertices"], "vertices")?.iter().map(|at| named_vertex(at, shapes));
            let vertices = vertices.collect::<Result<Vec<_>, _>>()?;
            let order = shapes.property(path, &["order"]).unwrap_or(0.0) as u32;
            shapes.paths.paths.extend((!vertices.is_empty()).then(|| Path::new(vertices, order)));
        }
        return Ok(Space::Map);
    }
    object(root, &Value::Null, shapes)?;
    let named = &root["crs"]["properties"];
    let name = named["name"].as_str().map_or(named["code"].to_string(), String::from);
    Ok(geokeys::from_name(&name).map_or(Space::Unstated, Space::Stated))
}

/// The JSON parser's limit on nesting bounds the recursion.
fn object(item: &Value, properties: &Value, shapes: &mut Shapes) -> Result<(), FileProblem> {
    let coordinates = &item["coordinates"];
    let line = |value: &Value| each(value, position);
    let polygon = |value: &Value| each(value, line).map(Geometry::Polygon);
    let geometry = match item["type"].as_str() {
        Some("FeatureCollection") => {
            for (index, feature) in list(&item["features"], "features")?.iter().enumerate() {
                let place = |cause| FileProblem::new(format!("feature {}: {cause}", index + 1));
                object(feature, properties, shapes).map_err(place)?;
            }
            return Ok(());
        }
        Some("Feature") if item["geometry"].is_null() => return Ok(()),
        Some("Feature") => return object(&item["geometry"], &item["properties"], shapes),
        Some("GeometryCollection") => {
            let mut parts = list(&item["geometries"], "geometries")?.iter();
            return parts.try_for_each(|part| object(part, properties, shapes));
        }
        Some("Point") if coordinates.as_array().is_some_and(Vec::is_empty) => return Ok(()),
        Some("Point") => Geometry::Point(position(coordinates)?),
        Some("MultiPoint") => {
            Geometry::Many(each(coordinates, |at| position(at).map(Geometry::Point))?)
        }
        Some("LineString") => Geometry::Line(line(coordinates)?),
        Some("MultiLineString") => {
            Geometry::Many(each(coordinates, |at| line(at).map(Geometry::Line))?)
        }
        Some("Polygon") => polygon(coordinates)?,
        Some("MultiPolygon") => Geometry::Many(each(coordinates, polygon)?),
        Some("Topology") => return Err(super::unsupported("TopoJSON")),
        Some(other) => {
            return Err(FileProblem::new(format!("`{other:.40}` is not a GeoJSON type")));
        }
        None if item["geometryType"].is_string() => return Err(super::unsupported("ESRI JSON")),
        None => return Err(FileProblem::new("expected a GeoJSON object with a `type`")),
    };
    shapes.add(&geometry, properties)
}

fn each<T>(
    coordinates: &Value,
    read: impl Fn(&Value) -> Result<T, FileProblem>,
) -> Result<Vec<T>, FileProblem> {
    list(coordinates, "coordinates")?.iter().map(read).collect()
}

fn position(position: &Value) -> Result<Position, FileProblem> {
    let Some([x, y, rest @ ..]) = position.as_array().map(Vec::as_slice) else {
        return Err(FileProblem::new("a position must be `[x, y]` or `[x, y, z]`"));
    };
    Ok([
        number(x)?,
        number(y)?,
        rest.first().filter(|z| !z.is_null()).map_or(Ok(f64::NAN), number)?,
    ])
}

fn named_vertex(object: &Value, shapes: &mut Shapes) -> Result<Vertex, FileProblem> {
    let mut needed = |key| {
        shapes
            .property(object, &[key])
            .ok_or_else(|| FileProblem::new(format!("a place has no number `{key}`")))
    };
    Ok(Vertex {
        x: needed("x")?,
        y: needed("y")?,
        z: shapes.property(object, &HEIGHT_KEYS).unwrap_or(0.0),
        width: shapes.property(object, &["width"]).unwrap_or(0.0).max(0.0),
    })
}

fn list<'a>(value: &'a Value, name: &str) -> Result<&'a Vec<Value>, FileProblem> {
    value.as_array().ok_or_else(|| FileProblem::new(format!("`{name}` must be a list")))
}

/// A GIS often stores numbers as text.
fn number(value: &Value) -> Result<f64, FileProblem> {
    match value.as_f64().or_else(|| value.as_str()?.trim().parse().ok()) {
        Some(number) if number.abs() <= LARGEST_NUMBER => Ok(number),
        Some(number) => Err(FileProblem::new(format!("{number:e} is out of range"))),
        None => {
            Err(FileProblem::new(format!("expected a number, found {:.40}", value.to_string())))
        }
    }
}
