//! From a file's coordinates to metres on the ground.

use super::geokeys::{self, PlaneUnit};
use super::options::Coordinates;
use super::source::Header;
use crate::data::{Georeference, Window};
use crate::formats::{FileProblem, text};

const EARTH_RADIUS: f64 = 6_378_137.0;
const EARTH_ECCENTRICITY_SQUARED: f64 = 0.006_694_379_990_14;

/// Takes what a projection file says, where the header is silent.
pub(super) fn apply_projection_file(header: &mut Header, bytes: Vec<u8>) {
    let Some(place) = header.georeference.as_mut().filter(|place| place.keys.is_empty()) else {
        return;
    };
    if let Some(system) = geokeys::from_well_known_text(&text::decode(bytes)) {
        header.unit = header.unit.or(geokeys::height_unit(&system));
        *place =
            Georeference { north_west: place.north_west, south_east: place.south_east, ..system };
    } else {
        header.warnings.push(
            FileProblem::new("the `.prj` file beside it is not well-known text 1, and was ignored")
                .hint("if x and y are in feet, say `coordinates: feet`"),
        );
    }
}

/// Takes the six lines of a world file, where the header is silent.
pub(super) fn apply_world_file(header: &mut Header, bytes: Vec<u8>) {
    if header.georeference.is_some() {
        return;
    }
    let text = text::decode(bytes).replace(',', ".");
    let numbers: Result<Vec<f64>, _> = text.split_whitespace().map(str::parse).collect();
    match numbers.as_deref() {
        Ok(&[across, 0.0, 0.0, down, x, y]) => {
            header.place([x, y], [across, down], Georeference::default())
        }
        _ => header.warnings.push(FileProblem::new(
            "the world file beside it is rotated or not six numbers, and was ignored",
        )),
    }
}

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
    if !on_globe || step >= if at_origin { 0.002 } else { 0.5 } {
        return PlaneUnit::Metres(1.0);
    }
    // Nobody surveys land every two centimetres, but some do every twenty-five.
    if step > 0.02 {
        warnings.push(
            FileProblem::new(format!(
                "the file names no unit; its cells of {step:.3} were read as degrees"
            ))
            .hint("say `coordinates: degrees` or `coordinates: metres`"),
        );
    }
    PlaneUnit::Degrees
}

/// Metres between columns and between rows, at the middle latitude.
pub(super) fn spacing(
    place: &Georeference,
    size: [usize; 2],
    unit: PlaneUnit,
) -> Result<[f64; 2], FileProblem> {
    let ([west, north], [east, south]) = (place.north_west, place.south_east);
    let middle = (north + south) / 2.0;
    let metres = match unit {
        PlaneUnit::Metres(metres) => [metres; 2],
        PlaneUnit::Degrees => {
            let radius = geokeys::radius(place).unwrap_or(EARTH_RADIUS);
            metres_per_radian(middle.to_radians(), radius).map(f64::to_radians)
        }
        PlaneUnit::WebMercator => {
            // The projection is conformal to within 0.7%, so square pixels stay square.
            let latitude = libm::atan(libm::sinh(middle / EARTH_RADIUS));
            [libm::cos(latitude); 2]
        }
    };
    let step = [(east - west) / (size[0] - 1) as f64, (north - south) / (size[1] - 1) as f64];
    // Subtracting large coordinates leaves noise that would turn 30 m into 29.999999999998.
    let tidy = |length: f64| format!("{length:.9e}").parse().unwrap_or(length);
    let spacing = [tidy(step[0] * metres[0]), tidy(step[1] * metres[1])];
    let off_globe = unit == PlaneUnit::Degrees && middle.abs() > 90.0;
    if off_globe || !spacing.iter().all(|metres| (1e-6..1e7).contains(metres)) {
        return Err(FileProblem::new(format!(
            "cells of {:e} x {:e} at y = {middle:e} make no sense in this unit",
            step[0], step[1]
        ))
        .hint("say what x and y are, as in `coordinates: metres`, or give `cell: 30m`"));
    }
    Ok(spacing)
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
