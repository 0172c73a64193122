//! Finding a vector file's format.

use std::io::Cursor;
use std::path::Path;

use super::shapes::{Shapes, Space};
use super::{Frame, Options, geojson, geopackage, shapefile, sqlite, svg, table, tracks};
use crate::formats::inputs::{self, Role};
use crate::formats::packed::{Archive, unpack};
use crate::formats::raster::geokeys;
use crate::formats::{FileProblem, text, xml};

/// What is looked for in an archive, the likeliest first.
const PACKED: [&str; 7] = ["shp", "gpkg", "kml", "gpx", "geojson", "json", "csv"];

const UNSUPPORTED: [(&str, &str); 9] = [
    ("dxf", "DXF"),
    ("dwg", "DWG"),
    ("fgb", "FlatGeobuf"),
    ("pbf", "OpenStreetMap PBF"),
    ("tab", "MapInfo"),
    ("mif", "MapInfo"),
    ("parquet", "GeoParquet"),
    ("xlsx", "Excel"),
    ("ods", "OpenDocument"),
];

/// The shapes of a file, or of all that a pattern matches, in metres on the map.
pub fn read(path: &Path, frame: &Frame, options: &Options) -> Result<Shapes, FileProblem> {
    let mut shapes = Shapes::default();
    for file in inputs::matches(path) {
        let side =
            |(role, path)| Ok::<_, FileProblem>((role, std::fs::read::<std::path::PathBuf>(path)?));
        let sides = inputs::beside(&file).map(side).collect::<Result<Vec<_>, _>>()?;
        let outcome = read_bytes(
            std::fs::read(&file)?,
            &inputs::extension(&file),
            &sides,
            frame,
            options,
            &mut shapes,
        );
        outcome.map_err(|problem| if file == path { problem } else { problem.within(&file) })?;
    }
    Ok(shapes)
}

/// Adds the shapes of one file, which may be packed.
pub(crate) fn read_bytes(
    bytes: Vec<u8>,
    extension: &str,
    sides: &[(Role, Vec<u8>)],
    frame: &Frame,
    options: &Options,
    shapes: &mut Shapes,
) -> Result<(), FileProblem> {
    let known = UNSUPPORTED
        .iter()
        .find(|known| known.0 == extension)
        .map(|known| super::unsupported(known.1));
    let outcome = match bytes[..] {
        [b'P', b'K', 3, 4, ..] => read_archive(bytes, frame, options, shapes),
        [0x1f, 0x8b, 8, ..] => contents(
            unpack(flate2::bufread::MultiGzDecoder::new(&bytes[..]), "gzip")?,
            sides,
            frame,
            options,
            shapes,
        ),
        _ => contents(bytes, sides, frame, options, shapes),
    };
    // A table may have any name, so it is tried first.
    outcome.map_err(|problem| known.unwrap_or(problem))
}

/// Every file of the likeliest kind in it. Where there are several, each is a layer.
fn read_archive(
    bytes: Vec<u8>,
    frame: &Frame,
    options: &Options,
    shapes: &mut Shapes,
) -> Result<(), FileProblem> {
    let mut archive = Archive::new(Cursor::new(bytes))?;
    let members =
        PACKED.iter().map(|kind| archive.with_extension(&[kind])).find(|found| !found.is_empty());
    let members =
        members.ok_or_else(|| FileProblem::new("the archive holds no file of lines or points"))?;
    let stem =
        |&index: &usize| archive.name(index).rsplit_once('.').unwrap_or_default().0.to_owned();
    let names: Vec<_> = members.iter().map(stem).collect();
    let is_layered = names.len() > 1 || names.iter().any(|name| options.wants(Some(name)));
    let inner = Options { layer: options.layer.clone().filter(|_| !is_layered), ..*options };
    if is_layered {
        super::no_such_layer(options, names.iter().map(String::as_str))?;
    }
    for (index, _) in
        members.into_iter().zip(&names).filter(|(_, name)| !is_layered || options.wants(Some(name)))
    {
        let outcome =
            contents(archive.read(index)?, &archive.beside(index)?, frame, &inner, shapes);
        outcome.map_err(|problem| problem.within(Path::new(&archive.name(index))))?;
    }
    Ok(())
}

fn contents(
    bytes: Vec<u8>,
    sides: &[(Role, Vec<u8>)],
    frame: &Frame,
    options: &Options,
    shapes: &mut Shapes,
) -> Result<(), FileProblem> {
    let side = |role| sides.iter().find(|side| side.0 == role).map(|side| &side.1);
    if bytes.starts_with(sqlite::SIGNATURE) {
        shapes.warnings.extend(side(Role::Log).filter(|log| !log.is_empty()).map(|_| {
            FileProblem::new(
                "its latest changes are still in the `-wal` file beside it, and were not read",
            )
            .hint("close it in the GIS")
        }));
        return geopackage::read(&bytes, frame, options, shapes);
    }
    let start = text::decode(bytes[..bytes.len().min(4096)].to_vec());
    let is_guessed = options.encoding.is_none() && text::is_legacy(&bytes);
    let space = if bytes.starts_with(shapefile::SIGNATURE) {
        super::no_such_layer(options, [].into_iter())?;
        shapefile::read(&bytes, sides, options, shapes)?
    } else if start.trim_start().starts_with('<') && !start.trim_start().starts_with("<>") {
        let encoding = options.encoding.or(xml::declared_encoding(&bytes));
        let space = read_xml(&text::decode_as(bytes, encoding), frame, options, shapes)?;
        if is_guessed && encoding.is_none() {
            super::warn_of_code_page(shapes);
        }
        space
    } else {
        super::no_such_layer(options, [].into_iter())?;
        let text = text::decode_as(bytes, options.encoding);
        let space = if text.starts_with("version https://git-lfs") {
            return Err(FileProblem::new("this is a Git LFS pointer, not the data")
                .hint("run git lfs pull"));
        } else if text.trim_start().starts_with(['{', '[', '\u{1e}']) {
            geojson::read(&text, shapes)?
        } else {
            let system = side(Role::Projection)
                .and_then(|text| geokeys::from_projection_file(&text::decode(text.clone())));
            table::read(&text, system, frame, options, shapes)?
        };
        if is_guessed {
            super::warn_of_code_page(shapes);
        }
        space
    };
    shapes.settle(space, frame, options)
}

fn read_xml(
    text: &str,
    frame: &Frame,
    options: &Options,
    shapes: &mut Shapes,
) -> Result<Space, FileProblem> {
    let document = xml::parse(text, "XML")?;
    let root = document.root_element();
    shapes.has_metres = options.unit.is_none();
    match root.tag_name().name() {
        "gpx" => tracks::read_gpx(root, options, shapes).map(|()| Space::Globe),
        "kml" | "Document" | "Folder" | "Placemark" => {
            tracks::read_kml(root, options, shapes).map(|()| Space::Globe)
        }
        "svg" => svg::read(root, frame.extent, options, shapes).map(|()| Space::Map),
        "osm" => Err(super::unsupported("OpenStreetMap XML")),
        "FeatureCollection" => Err(super::unsupported("GML")),
        "html" => Err(FileProblem::new("this is a web page").hint("the download may have failed")),
        other => Err(super::unsupported(&format!("XML of `{other:.40}`"))),
    }
}
