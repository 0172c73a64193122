//! The transverse Mercator projection, by Krüger's series to the fourth order (Karney 2011).
//!
//! It is good to a millimetre within 3,000 km of the central meridian.

use libm::{asinh, atan2, cos, cosh, hypot, sin, sinh};

use super::Ellipsoid;

/// Beyond this many radii from the central meridian, the series folds back onto the map.
const REACH: f64 = 1.5;

#[derive(Clone)]
pub(super) struct Transverse {
    figure: Ellipsoid,
    /// Of the circle as long as a meridian, times the scale.
    radius: f64,
    onward: [f64; 4],
    back: [f64; 4],
}

impl Transverse {
    pub fn new(figure: Ellipsoid, scale: f64) -> Self {
        let n = figure.flattening / (2.0 - figure.flattening);
        let series = |terms: [f64; 4]| terms.iter().rev().fold(0.0, |sum, term| (sum + term) * n);
        let onward = [
            [1.0 / 2.0, -2.0 / 3.0, 5.0 / 16.0, 41.0 / 180.0],
            [0.0, 13.0 / 48.0, -3.0 / 5.0, 557.0 / 1440.0],
            [0.0, 0.0, 61.0 / 240.0, -103.0 / 140.0],
            [0.0, 0.0, 0.0, 49_561.0 / 161_280.0],
        ];
        let back = [
            [1.0 / 2.0, -2.0 / 3.0, 37.0 / 96.0, -1.0 / 360.0],
            [0.0, 1.0 / 48.0, 1.0 / 15.0, -437.0 / 1440.0],
            [0.0, 0.0, 17.0 / 480.0, -37.0 / 840.0],
            [0.0, 0.0, 0.0, 4397.0 / 161_280.0],
        ];
        Self {
            figure,
            radius: scale * figure.radius / (1.0 + n)
                * (1.0 + series([0.0, 0.25, 0.0, 1.0 / 64.0])),
            onward: onward.map(series),
            back: back.map(|terms| -series(terms)),
        }
    }

    /// Metres along the meridian from the equator.
    pub fn arc(&self, latitude: f64) -> f64 {
        self.forward([0.0, latitude])[1]
    }

    pub fn forward(&self, [east, latitude]: [f64; 2]) -> [f64; 2] {
        let tangent = sinh(self.figure.isometric(latitude));
        let spherical = [asinh(sin(east) / hypot(tangent, cos(east))), atan2(tangent, cos(east))];
        corrected(spherical, &self.onward).map(|angle| angle * self.radius)
    }

    pub fn inverse(&self, place: [f64; 2]) -> [f64; 2] {
        let [x, y] = corrected(place.map(|metres| metres / self.radius), &self.back);
        let isometric = asinh(sin(y) / hypot(sinh(x), cos(y)));
        [atan2(sinh(x), cos(y)), self.figure.latitude_of_isometric(isometric)]
    }
}

fn corrected([x, y]: [f64; 2], terms: &[f64; 4]) -> [f64; 2] {
    if x.abs() > REACH {
        return [f64::NAN; 2];
    }
    terms.iter().zip([2.0, 4.0, 6.0, 8.0]).fold([x, y], |[east, north], (term, k)| {
        [east + term * cos(k * y) * sinh(k * x), north + term * sin(k * y) * cosh(k * x)]
    })
}
