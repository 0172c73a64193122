//! From GeoTIFF's keys to a system that can be computed with.

use super::{
    GEOGRAPHIC_SYSTEM, IN_DOUBLES, MODEL_TYPE, SEMI_MAJOR_AXIS, code, double, entries, epsg,
    linear_unit, size, well_known_text,
};
use crate::data::Georeference;
use crate::formats::system::{Datum, Ellipsoid, GRAD, Method, Parameters, System};

const DATUM: u16 = 2050;
const ANGULAR_UNIT: u16 = 2054;
const ELLIPSOID: u16 = 2056;
const SEMI_MINOR_AXIS: u16 = 2058;
const INVERSE_FLATTENING: u16 = 2059;
const PRIME_MERIDIAN: u16 = 2061;
const TO_WGS_84: u16 = 2062;
/// The EPSG code of a projection with all its parameters, such as a UTM zone.
pub(super) const PROJECTION: u16 = 3074;
const METHOD: u16 = 3075;
/// The EPSG code of the grad.
const IN_GRADS: u16 = 9105;

/// The system that the keys define, if they do.
pub(crate) fn system(keys: &Georeference) -> Option<System> {
    let Some(listed) = epsg(keys).and_then(System::of_code) else {
        let written = || well_known_text(keys)?.system();
        // ArcGIS writes both, and only its text names the datum and the rarer projections.
        return written().or_else(|| spelled_out(keys));
    };
    let stated = linear_unit(keys)
        .filter(|unit| !listed.is_geographic() && (unit / listed.unit - 1.0).abs() > 1e-9);
    Some(System { unit: stated.unwrap_or(listed.unit), ..listed })
}

fn spelled_out(keys: &Georeference) -> Option<System> {
    let globe = globe(keys)?;
    if code(keys, MODEL_TYPE) == Some(2) {
        return Some(globe);
    }
    let unit = linear_unit(keys).unwrap_or(1.0);
    let projection = match code(keys, PROJECTION) {
        Some(zone @ 16_001..=16_060) => Parameters::utm((zone - 16_000).into(), false),
        Some(zone @ 16_101..=16_160) => Parameters::utm((zone - 16_100).into(), true),
        _ => parameters(keys, method(code(keys, METHOD)?), unit),
    };
    Some(System { projection: Some(projection), unit, ..globe })
}

fn globe(keys: &Georeference) -> Option<System> {
    // A datum's code lies 2,000 above its geographic system's, and an ellipsoid's 3,000 above that
    // of a system which has nothing else.
    let listed = |key, above: u16| {
        System::of_code(code(keys, key)?.checked_sub(above)?).filter(System::is_geographic)
    };
    if let Some(globe) = listed(GEOGRAPHIC_SYSTEM, 0).or_else(|| listed(DATUM, 2000)) {
        return Some(globe);
    }
    let ellipsoid = match (size(keys, SEMI_MAJOR_AXIS), size(keys, SEMI_MINOR_AXIS)) {
        (Some(radius), Some(polar)) => Ellipsoid::of_axes(radius, polar),
        (Some(radius), None) => {
            Ellipsoid::new(radius, size(keys, INVERSE_FLATTENING).unwrap_or(0.0))
        }
        (None, _) => listed(ELLIPSOID, 3000)?.datum.ellipsoid,
    };
    let shift = entries(keys).find(|entry| entry[..2] == [TO_WGS_84, IN_DOUBLES]);
    let shift =
        shift.and_then(|[_, _, count, at]| keys.key_doubles.get(at.into()..)?.get(..count.into()));
    let unit = if code(keys, ANGULAR_UNIT) == Some(IN_GRADS) { GRAD } else { 1.0 };
    Some(System {
        datum: Datum::new(ellipsoid, shift.unwrap_or_default()),
        prime_meridian: double(keys, PRIME_MERIDIAN).unwrap_or(0.0) * unit,
        projection: None,
        unit,
    })
}

/// GeoTIFF has a key for each name that a parameter goes by: of the natural origin, the false
/// origin, the centre or the pole.
fn parameters(keys: &Georeference, method: Method, unit: f64) -> Parameters {
    let first = |choices: &[u16]| choices.iter().find_map(|&key| double(keys, key));
    Parameters {
        method,
        longitude: first(&[3095, 3084, 3080, 3088]).unwrap_or(0.0),
        latitude: first(&[3085, 3081, 3089]).unwrap_or(0.0),
        parallels: [first(&[3078]), first(&[3079])],
        scale: first(&[3092, 3093]),
        azimuth: first(&[3094]),
        grid_angle: first(&[3096]),
        false_origin: [[3086, 3082, 3090], [3087, 3083, 3091]]
            .map(|choices| first(&choices).unwrap_or(0.0) * unit),
    }
}

fn method(code: u16) -> Method {
    match code {
        1 => Method::TransverseMercator,
        3 => Method::HotineNatural,
        7 => Method::Mercator,
        8 | 9 => Method::LambertConic,
        10 => Method::LambertAzimuthal,
        11 => Method::Albers,
        14 => Method::Stereographic,
        15 => Method::PolarStereographic,
        16 => Method::DoubleStereographic,
        17 => Method::Equirectangular,
        18 => Method::Cassini,
        22 => Method::Polyconic,
        24 => Method::Sinusoidal,
        27 => Method::TransverseMercatorSouth,
        28 => Method::CylindricalEqualArea,
        9815 => Method::HotineCentred,
        _ => Method::Unknown,
    }
}
