//! The other ways to state a system, turned into GeoTIFF's keys.

use super::resolve::PROJECTION;
use super::{
    GEOGRAPHIC_SYSTEM, IN_TEXT, LINEAR_UNIT, MODEL_TYPE, PROJECTED_CITATION, PROJECTED_SYSTEM,
    USER_DEFINED, VERTICAL_UNIT, WKT_PREFIX, directory, entries,
};
use crate::data::Georeference;
use crate::formats::system::{System, wkt};

fn of_codes(codes: &[[u16; 2]]) -> Georeference {
    let entries = Vec::from_iter(codes.iter().map(|&[key, value]| [key, 0, 1, value]));
    Georeference { keys: directory(&entries), ..Georeference::default() }
}

/// The system with an EPSG code.
pub(crate) fn from_code(code: u16) -> Georeference {
    match System::of_code(code).is_some_and(|system| system.is_geographic()) {
        true => of_codes(&[[MODEL_TYPE, 2], [GEOGRAPHIC_SYSTEM, code]]),
        false => of_codes(&[[MODEL_TYPE, 1], [PROJECTED_SYSTEM, code]]),
    }
}

/// A zone of UTM, negative in the south, on the geographic system with the code `globe`.
pub fn utm(zone: i32, globe: u16) -> Option<Georeference> {
    let number =
        u16::try_from(zone.unsigned_abs()).ok().filter(|number| (1..=60).contains(number))?;
    let south = if zone < 0 { 100 } else { 0 };
    Some(match (globe, zone) {
        (4326, _) => from_code(32_600 + south + number),
        (4267, 1..=22) => from_code(26_700 + number),
        (4269, 1..=23) => from_code(26_900 + number),
        _ => of_codes(&[
            [MODEL_TYPE, 1],
            [GEOGRAPHIC_SYSTEM, globe],
            [PROJECTED_SYSTEM, USER_DEFINED],
            [PROJECTION, 16_000 + south + number],
            [LINEAR_UNIT, 9001],
        ]),
    })
}

/// The code of the geographic system whose datum some text names, as ENVI and ArcInfo do.
pub fn globe_called(text: &str) -> Option<u16> {
    let text = text.to_lowercase().replace(['-', '_', ' '], "");
    let names = [
        ("wgs84", 4326),
        ("nad83", 4269),
        ("america1983", 4269),
        ("nad27", 4267),
        ("america1927", 4267),
        ("wgs72", 4322),
    ];
    names.into_iter().find(|(name, _)| text.contains(name)).map(|(_, code)| code)
}

fn from_well_known_text(text: &str) -> Option<Georeference> {
    wkt::Text::parse(text)?;
    let key_text = format!("{WKT_PREFIX}{}|", text.trim());
    let length = u16::try_from(key_text.len()).ok()?;
    let entries = [[MODEL_TYPE, 0, 1, USER_DEFINED], [PROJECTED_CITATION, IN_TEXT, length, 0]];
    Some(Georeference { keys: directory(&entries), key_text, ..Georeference::default() })
}

/// Well-known text, or a code as in `EPSG:32632` and `urn:ogc:def:crs:EPSG::32632`.
pub(crate) fn from_name(name: &str) -> Option<Georeference> {
    if let Some(text) = wkt::Text::parse(name) {
        // A code is what other programs read best, if it says all that the text does.
        let says_all = |&code: &u16| {
            text.height_unit().is_none()
                && System::of_code(code).is_some_and(|listed| Some(listed) == text.system())
        };
        return text.code().filter(says_all).map(from_code).or_else(|| from_well_known_text(name));
    }
    match name.trim().rsplit([':', '/']).next()? {
        "CRS84" => Some(from_code(4326)),
        "900913" | "102100" => Some(from_code(3857)),
        code => code.parse().ok().filter(|code| (1..USER_DEFINED).contains(code)).map(from_code),
    }
}

/// The system of a `.prj` file.
pub(crate) fn from_projection_file(text: &str) -> Option<Georeference> {
    from_well_known_text(text).or_else(|| from_arc_info(text)).or_else(|| from_name(text))
}

/// The lines such as `Projection UTM` and `Zone 10` that ArcInfo wrote, and ArcGIS does for grids.
fn from_arc_info(text: &str) -> Option<Georeference> {
    let text = text.to_lowercase();
    let value =
        |key: &str| text.lines().find_map(|line| Some(line.trim().strip_prefix(key)?.trim()));
    let globe = globe_called(value("datum").or(value("spheroid"))?)?;
    let system = match (value("projection")?, value("units")?) {
        ("geographic", "dd") => from_code(globe),
        ("utm", "meters") => {
            let zone: i16 = value("zone")?.parse().ok()?;
            let is_south = value("yshift").and_then(|shift| shift.parse().ok()) == Some(1e7);
            utm(if is_south { -i32::from(zone).abs() } else { zone.into() }, globe)?
        }
        _ => return None,
    };
    let heights = match value("zunits") {
        Some("feet") => Some([VERTICAL_UNIT, 0, 1, 9003]),
        Some("meters") => Some([VERTICAL_UNIT, 0, 1, 9001]),
        _ => None,
    };
    Some(Georeference {
        keys: directory(&Vec::from_iter(entries(&system).chain(heights))),
        ..system
    })
}
