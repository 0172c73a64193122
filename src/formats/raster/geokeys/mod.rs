//! Coordinate systems as files state them.
//!
//! Whatever file a system came from, it is kept as GeoTIFF keys and copied to exports.

mod resolve;
mod spellings;

use ::tiff::tags::Tag;

use super::options::Coordinates;
use super::units::{self, FOOT, US_FOOT};
use crate::data::Georeference;
use crate::formats::FileProblem;
use crate::formats::system::{GRAD, wkt};
pub(crate) use resolve::system;
pub(crate) use spellings::{from_code, from_name, from_projection_file};
pub(super) use spellings::{globe_called, utm};

pub(crate) const GDAL_METADATA: Tag = Tag::Unknown(42_112);

const MODEL_TYPE: u16 = 1024;
const RASTER_TYPE: u16 = 1025;
const GEOGRAPHIC_SYSTEM: u16 = 2048;
const SEMI_MAJOR_AXIS: u16 = 2057;
const PROJECTED_SYSTEM: u16 = 3072;
const PROJECTED_CITATION: u16 = 3073;
const LINEAR_UNIT: u16 = 3076;
const LINEAR_UNIT_SIZE: u16 = 3077;
const VERTICAL_SYSTEM: u16 = 4096;
const VERTICAL_UNIT: u16 = 4099;
const USER_DEFINED: u16 = 32_767;
const IN_DOUBLES: u16 = 34_736;
const IN_TEXT: u16 = 34_737;
/// How ESRI's and GDAL's tools store a projection file's text in a key.
const WKT_PREFIX: &str = "ESRI PE String = ";

/// What one unit of x and y is on the ground.
#[derive(Debug, Clone, Copy, PartialEq)]
pub(crate) enum PlaneUnit {
    Metres(f64),
    Degrees,
    Grads,
    /// Metres at the equator, and fewer towards the poles.
    WebMercator,
}

impl PlaneUnit {
    pub fn is_feet(self) -> bool {
        matches!(self, Self::Metres(metres) if (metres - FOOT).abs() < 1e-3)
    }
}

impl From<Coordinates> for PlaneUnit {
    fn from(coordinates: Coordinates) -> Self {
        match coordinates {
            Coordinates::Metres => Self::Metres(1.0),
            Coordinates::Feet => Self::Metres(FOOT),
            Coordinates::UsFeet => Self::Metres(US_FOOT),
            Coordinates::Degrees => Self::Degrees,
        }
    }
}

/// Each entry is a key, where its value is, how many values it has, and the value or its index.
fn entries(system: &Georeference) -> impl Iterator<Item = [u16; 4]> {
    system.keys.as_chunks().0.iter().skip(1).copied()
}

fn code(system: &Georeference, key: u16) -> Option<u16> {
    entries(system).find(|entry| entry[..2] == [key, 0]).map(|entry| entry[3])
}

fn double(system: &Georeference, key: u16) -> Option<f64> {
    let entry = entries(system).find(|entry| entry[..2] == [key, IN_DOUBLES])?;
    system.key_doubles.get(usize::from(entry[3])).copied().filter(|value| value.is_finite())
}

fn size(system: &Georeference, key: u16) -> Option<f64> {
    double(system, key).filter(|&value| value > 0.0)
}

fn directory(entries: &[[u16; 4]]) -> Vec<u16> {
    [&[1, 1, 0, entries.len() as u16], entries.as_flattened()].concat()
}

/// Longitude and latitude on WGS 84.
pub(super) fn wgs84() -> Georeference {
    let keys = directory(&[[MODEL_TYPE, 0, 1, 2], [GEOGRAPHIC_SYSTEM, 0, 1, 4326]]);
    Georeference { keys, ..Georeference::default() }
}

/// The well-known text that the keys hold, if any.
fn well_known_text(system: &Georeference) -> Option<wkt::Text<'_>> {
    let (_, text) = system.key_text.split_once(WKT_PREFIX)?;
    wkt::Text::parse(text.split('|').next()?)
}

pub(super) fn is_pixel_a_point(system: &Georeference) -> bool {
    code(system, RASTER_TYPE) == Some(2)
}

/// The EPSG code of the horizontal system.
pub(crate) fn epsg(system: &Georeference) -> Option<u16> {
    let key =
        if code(system, MODEL_TYPE) == Some(2) { GEOGRAPHIC_SYSTEM } else { PROJECTED_SYSTEM };
    code(system, key).filter(|code| (1..USER_DEFINED).contains(code))
}

/// The equatorial radius, where the file gives one: the Moon and Mars are mapped in degrees too.
pub(super) fn radius(system: &Georeference) -> Option<f64> {
    size(system, SEMI_MAJOR_AXIS).or_else(|| well_known_text(system)?.radius())
}

pub(crate) fn plane_unit(system: &Georeference) -> Option<PlaneUnit> {
    let names = system.key_text.to_lowercase();
    let web = ["pseudo-mercator", "web_mercator", "mercator_auxiliary_sphere"];
    if matches!(epsg(system), Some(3857 | 3785)) || web.iter().any(|name| names.contains(name)) {
        return Some(PlaneUnit::WebMercator);
    }
    let (model, known) = (code(system, MODEL_TYPE), self::system(system));
    let text = well_known_text(system).map(|text| text.unit());
    let angles = |degrees: f64| if degrees == GRAD { PlaneUnit::Grads } else { PlaneUnit::Degrees };
    let metres = match (linear_unit(system), text, known) {
        (.., Some(globe)) if globe.is_geographic() => return Some(angles(globe.unit)),
        _ if model == Some(2) => return Some(PlaneUnit::Degrees),
        (_, Some((true, degrees)), _) => return Some(angles(degrees)),
        (Some(metres), ..) | (_, Some((_, metres)), _) => metres,
        (.., Some(listed)) => listed.unit,
        // GeoTIFF 1.1 leaves the unit to the EPSG register, whose names state any but the metre.
        _ => match names.split(['+', '|']).next().unwrap_or_default() {
            name if name.contains("(ftus)") => US_FOOT,
            name if name.contains("(ft)") => FOOT,
            _ if model == Some(1) && (!names.is_empty() || !may_be_in_feet(system)) => 1.0,
            _ => return None,
        },
    };
    Some(PlaneUnit::Metres(metres))
}

fn linear_unit(system: &Georeference) -> Option<f64> {
    units::of_code(code(system, LINEAR_UNIT)?).or(size(system, LINEAR_UNIT_SIZE))
}

/// Whether the code lies in a block of the EPSG register that holds US state planes.
pub(super) fn may_be_in_feet(system: &Georeference) -> bool {
    matches!(
        epsg(system),
        Some(
            2155..=2289
            | 2867..=2994
            | 3359..=3760
            | 4399..=4457
            | 6391..=7645
            | 8035..=8540
            | 9674..=9749
            | 26_729..=26_870
            | 32_001..=32_099,
        )
    )
}

/// Metres in the unit of heights.
pub(crate) fn height_unit(system: &Georeference) -> Option<f64> {
    // Text rounds its units.
    let exact = |size: f64| {
        [1.0, FOOT, US_FOOT].into_iter().find(|unit| (unit - size).abs() < 1e-8).unwrap_or(size)
    };
    (code(system, VERTICAL_UNIT).and_then(units::of_code))
        .or_else(|| units::of_vertical_system(code(system, VERTICAL_SYSTEM)?))
        .or_else(|| well_known_text(system)?.height_unit().map(exact))
}

pub(super) fn has_vertical_system(system: &Georeference) -> bool {
    entries(system).any(|[key, ..]| (VERTICAL_SYSTEM..VERTICAL_UNIT).contains(&key))
}

pub(super) fn depth_warning(system: &Georeference) -> Option<FileProblem> {
    let code = code(system, VERTICAL_SYSTEM).filter(|&code| units::is_depth(code))?;
    let message =
        format!("its vertical system, EPSG:{code}, measures depths, which were read as heights");
    Some(FileProblem::new(message).hint("if they are positive downwards, negate the field"))
}

/// Whether the two are spelled alike, or one is not spelled at all.
pub(crate) fn is_same_system(a: &Georeference, b: &Georeference) -> bool {
    match (epsg(a), epsg(b)) {
        (Some(a), Some(b)) => a == b,
        _ if a.keys.is_empty() || b.keys.is_empty() => true,
        _ => {
            for_export(a) == for_export(b)
                && a.key_doubles == b.key_doubles
                && a.key_text == b.key_text
        }
    }
}

/// The keys of a file whose pixels are areas and whose heights are not in feet.
pub(crate) fn for_export(system: &Georeference) -> Vec<u16> {
    let keeps_vertical = height_unit(system) == Some(1.0);
    let mut kept: Vec<_> = entries(system)
        .filter(|&[key, ..]| key != 0 && key != RASTER_TYPE)
        .filter(|&[key, ..]| key < VERTICAL_SYSTEM || keeps_vertical)
        .chain([[RASTER_TYPE, 0, 1, 1]])
        .collect();
    kept.sort_unstable();
    let mut keys = directory(&kept);
    // The minor revision tells readers whether to heed the vertical system.
    keys[2] = system.keys.get(2).copied().unwrap_or(0);
    keys
}
