//! GPX and KML, which are XML in longitude and latitude.

use serde_json::{Map, Value};

use super::shapes::{Geometry, Position, Shapes};
use super::{Options, no_such_layer};
use crate::formats::FileProblem;
use crate::formats::raster::number::quote;
use crate::formats::xml::{self, Node};

/// The elements with this name at any depth.
fn within<'a, 't>(node: Node<'a, 't>, name: &'static str) -> impl Iterator<Item = Node<'a, 't>> {
    node.descendants().filter(move |found| found.tag_name().name() == name)
}

fn position<'a>(mut terms: impl Iterator<Item = &'a str>) -> Result<Position, FileProblem> {
    let mut number = || {
        let parse = |term: &str| {
            term.trim()
                .parse()
                .map_err(|_| FileProblem::new(format!("{} is no coordinate", quote(term))))
        };
        terms.next().filter(|term| !term.trim().is_empty()).map(parse).transpose()
    };
    match [number()?, number()?, number()?] {
        [Some(x), Some(y), z] => Ok([x, y, z.unwrap_or(f64::NAN)]),
        _ => Err(FileProblem::new("a place lacks its longitude or latitude")),
    }
}

/// The name, and any further data under its own keys.
fn properties(feature: Node) -> Value {
    let mut all = Map::new();
    all.extend(xml::text_of(feature, "name").map(|name| ("name".to_owned(), name.into())));
    let extras =
        ["ExtendedData", "extensions"].into_iter().flat_map(|name| xml::children(feature, name));
    for item in extras.flat_map(|extra| extra.descendants()).filter(Node::is_element) {
        let key = item.attribute("name").unwrap_or(item.tag_name().name());
        let text = xml::text_of(item, "value").or(item.text()).unwrap_or_default();
        all.entry(key).or_insert(text.trim().into());
    }
    all.into()
}

/// Waypoints are points. Each route, and each segment of a track, is a line.
pub(super) fn read_gpx(
    root: Node,
    options: &Options,
    shapes: &mut Shapes,
) -> Result<(), FileProblem> {
    let place = |point: Node| {
        let terms = [point.attribute("lon"), point.attribute("lat"), xml::text_of(point, "ele")];
        position(terms.into_iter().map(Option::unwrap_or_default))
    };
    let line = |parent, name| {
        xml::children(parent, name).map(place).collect::<Result<_, _>>().map(Geometry::Line)
    };
    let names = || root.children().filter_map(|feature| xml::text_of(feature, "name"));
    no_such_layer(options, names())?;
    for feature in root.children().filter(|&feature| options.wants(xml::text_of(feature, "name"))) {
        let geometry = match feature.tag_name().name() {
            "wpt" => Geometry::Point(place(feature)?),
            "rte" => line(feature, "rtept")?,
            "trk" => Geometry::Many(
                xml::children(feature, "trkseg")
                    .map(|part| line(part, "trkpt"))
                    .collect::<Result<_, _>>()?,
            ),
            _ => continue,
        };
        shapes.add(&geometry, &properties(feature))?;
    }
    Ok(())
}

/// Tuples are parted by spaces, though people also put spaces after the commas within one.
fn coordinates(parent: Node) -> Result<Vec<Position>, FileProblem> {
    let texts = xml::children(parent, "coordinates").flat_map(|list| list.children());
    let text: String = texts.filter(Node::is_text).filter_map(|part| part.text()).collect();
    let text = Vec::from_iter(text.split(',').map(str::trim)).join(",");
    text.split_whitespace().map(|tuple| position(tuple.split(','))).collect()
}

fn kml_geometry(node: Node) -> Result<Geometry, FileProblem> {
    Ok(match node.tag_name().name() {
        "Point" => Geometry::Many(coordinates(node)?.into_iter().map(Geometry::Point).collect()),
        "LineString" | "LinearRing" => Geometry::Line(coordinates(node)?),
        "Polygon" => Geometry::Polygon(
            within(node, "LinearRing").map(coordinates).collect::<Result<_, _>>()?,
        ),
        "Track" => {
            let places = xml::children(node, "coord").filter_map(|place| place.text());
            Geometry::Line(
                places.map(|place| position(place.split_whitespace())).collect::<Result<_, _>>()?,
            )
        }
        "Placemark" | "MultiGeometry" | "MultiTrack" => {
            Geometry::Many(node.children().map(kml_geometry).collect::<Result<_, _>>()?)
        }
        _ => Geometry::Many(Vec::new()),
    })
}

/// A layer is a folder, or one placemark.
pub(super) fn read_kml(
    root: Node,
    options: &Options,
    shapes: &mut Shapes,
) -> Result<(), FileProblem> {
    let names =
        |placemark| Node::ancestors(&placemark).filter_map(|folder| xml::text_of(folder, "name"));
    if options.layer.is_some() {
        no_such_layer(options, within(root, "name").filter_map(|name| Some(name.text()?.trim())))?;
    }
    for placemark in within(root, "Placemark") {
        if options.layer.is_none() || names(placemark).any(|name| options.wants(Some(name))) {
            shapes.add(&kml_geometry(placemark)?, &properties(placemark))?;
        }
    }
    shapes.warnings.extend(within(root, "NetworkLink").next().map(|_| {
        FileProblem::new("it links to other files, which were not read")
            .hint("save their contents into it")
    }));
    Ok(())
}
