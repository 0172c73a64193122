//! From a file's coordinates to metres on the ground.

use super::affine::Affine;
use super::geokeys::{self, PlaneUnit};
use super::options::Coordinates;
use crate::data::{Georeference, Window};
use crate::formats::FileProblem;
use crate::formats::system::{GRAD, System, Transform, local_code};

/// A projection that distorts lengths by less than this is taken at its word, as UTM always is.
const TRUE_TO_SCALE: f64 = 0.02;
/// Cells of this size or more, in no stated unit, are metres: lidar grids come at half a metre.
const COARSEST_DEGREES: f64 = 0.5;
/// The same for a grid that starts at 0, 0, which is a model far more often than the Gulf of Guinea.
const FINEST_FROM_ORIGIN: f64 = 0.002;
/// Nobody surveys land every two centimetres, but some do every twenty-five.
const SURELY_DEGREES: f64 = 0.02;
/// Metres between samples that make sense: from a microscope's to a globe's.
const CELLS: std::ops::Range<f64> = 1e-6..1e7;
const EARTH_RADIUS: f64 = 6_378_137.0;
const EARTH_ECCENTRICITY_SQUARED: f64 = 0.006_694_379_990_14;

/// Puts the corners in order, and says for each axis whether they were the other way round.
pub(super) fn turn_north_up(place: &mut Georeference) -> Result<[bool; 2], FileProblem> {
    let (first, last) = (place.north_west, place.south_east);
    if !(0..2).all(|axis| (last[axis] - first[axis]).is_normal()) {
        return Err(FileProblem::new(
            "the file's origin or cell size is zero, absurd or not a number",
        ));
    }
    place.north_west = [first[0].min(last[0]), first[1].max(last[1])];
    place.south_east = [first[0].max(last[0]), first[1].min(last[1])];
    Ok([first[0] > last[0], first[1] < last[1]])
}

/// Moves the corners to those of a window.
pub(super) fn narrow(place: &mut Georeference, size: [usize; 2], part: Window) {
    let (before, count) = ([part.column, part.row], [part.width, part.height]);
    for axis in 0..2 {
        let step = (place.south_east[axis] - place.north_west[axis]) / (size[axis] - 1) as f64;
        place.north_west[axis] += step * before[axis] as f64;
        place.south_east[axis] -= step * (size[axis] - before[axis] - count[axis]) as f64;
    }
}

/// The unit of the file's coordinates: the user's word, the file's, or what the numbers suggest.
pub(super) fn unit(
    place: &mut Georeference,
    size: [usize; 2],
    named: Option<Coordinates>,
    warnings: &mut Vec<FileProblem>,
) -> PlaneUnit {
    let stated = named.map(PlaneUnit::from).or(geokeys::plane_unit(place));
    let unit = stated.unwrap_or_else(|| guess_unit(place, size, warnings));
    if unit == PlaneUnit::Degrees && place.keys.is_empty() {
        place.keys = geokeys::wgs84().keys;
    }
    unit
}

pub(super) fn guess_unit(
    place: &Georeference,
    size: [usize; 2],
    warnings: &mut Vec<FileProblem>,
) -> PlaneUnit {
    let ([west, north], [east, south]) = (place.north_west, place.south_east);
    if let Some(code) = geokeys::epsg(place).filter(|_| geokeys::may_be_in_feet(place)) {
        warnings.push(
            FileProblem::new(format!(
                "the file does not state the unit of EPSG:{code}; x and y were read as metres"
            ))
            .hint("say `coordinates: us_feet`, `coordinates: feet` or `coordinates: metres`"),
        );
    }
    let step = (north - south) / (size[1] - 1) as f64;
    let on_globe = west >= -181.0 && east <= 361.0 && south >= -90.5 && north <= 90.5;
    let at_origin = west.abs() <= step && south.abs() <= step;
    if !on_globe || step >= if at_origin { FINEST_FROM_ORIGIN } else { COARSEST_DEGREES } {
        return PlaneUnit::Metres(1.0);
    }
    if step > SURELY_DEGREES {
        warnings.push(
            FileProblem::new(format!(
                "the file names no unit; its cells of {step:.3} were read as degrees"
            ))
            .hint("say `coordinates: degrees` or `coordinates: metres`"),
        );
    }
    PlaneUnit::Degrees
}

/// Metres on the ground in a unit of x and of y, at the middle of a place.
pub(super) fn metres_per_unit(place: &Georeference, unit: PlaneUnit) -> [f64; 2] {
    let middle = place.centre();
    let of_angles = |degrees: f64| {
        let radius = geokeys::radius(place).unwrap_or(EARTH_RADIUS);
        let metres = metres_per_radian((middle[1] * degrees).to_radians(), radius);
        metres.map(|metres| metres.to_radians() * degrees)
    };
    match unit {
        PlaneUnit::Metres(metres) => {
            let system = geokeys::system(place).filter(|system| !system.is_geographic());
            let scale = system.and_then(|system| system.ground_scale(middle));
            let is_distorted =
                |scale: &[f64; 2]| scale.iter().any(|scale| (scale - 1.0).abs() > TRUE_TO_SCALE);
            scale.filter(is_distorted).unwrap_or([1.0; 2]).map(|scale| scale * metres)
        }
        PlaneUnit::Degrees => of_angles(1.0),
        PlaneUnit::Grads => of_angles(GRAD),
        PlaneUnit::WebMercator => {
            // The projection is conformal to within 0.7%, so square pixels stay square.
            let latitude = libm::atan(libm::sinh(middle[1] / EARTH_RADIUS));
            [libm::cos(latitude); 2]
        }
    }
}

/// Metres between columns and between rows, at the middle latitude.
pub(super) fn spacing(
    place: &Georeference,
    size: [usize; 2],
    unit: PlaneUnit,
) -> Result<[f64; 2], FileProblem> {
    let ([west, north], [east, south]) = (place.north_west, place.south_east);
    let middle = (north + south) / 2.0;
    let step = [(east - west) / (size[0] - 1) as f64, (north - south) / (size[1] - 1) as f64];
    let metres = metres_per_unit(place, unit);
    // Subtracting large coordinates leaves noise that would turn 30 m into 29.999999999998.
    let tidy = |length: f64| format!("{length:.9e}").parse().unwrap_or(length);
    let spacing = [tidy(step[0] * metres[0]), tidy(step[1] * metres[1])];
    let off_globe = unit == PlaneUnit::Degrees && middle.abs() > 90.0;
    if off_globe || !spacing.iter().all(|metres| CELLS.contains(metres)) {
        return Err(FileProblem::new(format!(
            "cells of {:e} x {:e} at y = {middle:e} make no sense in this unit",
            step[0], step[1]
        ))
        .hint("say what x and y are, as in `coordinates: metres`, or give `cell: 30m`"));
    }
    Ok(spacing)
}

/// The same for a rotated grid.
pub(super) fn turned_spacing(
    place: &Georeference,
    affine: Affine,
    unit: PlaneUnit,
) -> Result<[f64; 2], FileProblem> {
    let metres = metres_per_unit(place, unit);
    let spacing =
        [affine.across, affine.down].map(|[x, y]| libm::hypot(x * metres[0], y * metres[1]));
    if affine.area().is_normal() && spacing.iter().all(|metres| CELLS.contains(metres)) {
        return Ok(spacing);
    }
    Err(FileProblem::new("the file's rotated cells are flat, absurd or not a number"))
}

/// The place of a map of `extent` metres around a longitude and latitude on WGS 84. It is in the
/// system with an EPSG code, or else in the UTM zone there.
pub fn around(
    centre: [f64; 2],
    extent: [f64; 2],
    code: Option<u16>,
) -> Result<Georeference, FileProblem> {
    let code = code.unwrap_or_else(|| local_code(centre));
    let transform =
        System::of_code(code).and_then(|system| Transform::new(&System::wgs84(), &system, 0.0));
    let transform = transform.ok_or_else(|| {
        FileProblem::new(format!("the system EPSG:{code} is not known"))
            .hint("leave out `epsg` to get the UTM zone")
    })?;
    let middle = transform.apply(centre);
    let mut place =
        Georeference { north_west: middle, south_east: middle, ..geokeys::from_code(code) };
    let metres =
        metres_per_unit(&place, geokeys::plane_unit(&place).unwrap_or(PlaneUnit::Metres(1.0)));
    let half = [0, 1].map(|axis| extent[axis] / metres[axis] / 2.0);
    if !middle.iter().chain(&half).all(|value| value.is_finite()) {
        return Err(FileProblem::new(format!(
            "EPSG:{code} does not reach this longitude and latitude"
        )));
    }
    place.north_west = [middle[0] - half[0], middle[1] + half[1]];
    place.south_east = [middle[0] + half[0], middle[1] - half[1]];
    Ok(place)
}

/// Along the parallel and along the meridian, on WGS 84 or on another world's sphere.
fn metres_per_radian(latitude: f64, radius: f64) -> [f64; 2] {
    let is_earth = (radius / EARTH_RADIUS - 1.0).abs() < 1e-3;
    let squared = if is_earth { EARTH_ECCENTRICITY_SQUARED } else { 0.0 };
    let sine = libm::sin(latitude);
    let shrink = 1.0 - squared * sine * sine;
    let normal = radius / shrink.sqrt();
    [normal * libm::cos(latitude), normal * (1.0 - squared) / shrink]
}
