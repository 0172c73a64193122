//! Map projections on the ellipsoid, after Snyder (1987) and IOGP's Guidance Note 7-2.
//!
//! Each takes radians from its central meridian and from the equator, and gives metres.

mod azimuthal;
mod conic;
mod oblique;
mod transverse;

use std::f64::consts::{FRAC_PI_2, TAU};

use libm::{cos, sin, tan};

use super::Ellipsoid;
use azimuthal::{EqualArea, Polar};
use conic::Cone;
use oblique::{Hotine, Sphere};
use transverse::Transverse;

#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub enum Method {
    TransverseMercator,
    /// With x westwards and y southwards, as in South Africa.
    TransverseMercatorSouth,
    Mercator,
    /// Mercator's formulas for a sphere, fed with latitudes of the ellipsoid.
    WebMercator,
    Equirectangular,
    CylindricalEqualArea,
    Sinusoidal,
    LambertConic,
    Albers,
    LambertAzimuthal,
    PolarStereographic,
    Stereographic,
    /// By way of Gauss's sphere, as in the Netherlands.
    DoubleStereographic,
    /// With its false origin where the central line meets the equator.
    HotineNatural,
    /// With its false origin at the centre. Switzerland's and Hungary's are this.
    HotineCentred,
    Krovak,
    Cassini,
    Polyconic,
    #[default]
    Unknown,
}

/// A projection as files state it. Angles are in degrees.
#[derive(Debug, Clone, Copy, PartialEq, Default)]
pub struct Parameters {
    pub method: Method,
    pub longitude: f64,
    pub latitude: f64,
    /// The parallels that are true to scale.
    pub parallels: [Option<f64>; 2],
    pub scale: Option<f64>,
    pub azimuth: Option<f64>,
    /// From the skew grid to the north-up one. By default the azimuth.
    pub grid_angle: Option<f64>,
    /// Metres east and north that the origin has.
    pub false_origin: [f64; 2],
}

#[derive(Clone)]
enum Formula {
    Transverse(Transverse),
    TransverseSouth(Transverse),
    /// Each cylinder has its radius.
    Mercator(f64),
    Equirectangular(f64),
    CylindricalEqualArea(f64),
    Sinusoidal(Transverse),
    Cassini(Transverse),
    Polyconic(Transverse),
    Cone(Cone),
    Polar(Polar),
    EqualArea(EqualArea),
    Stereographic(Sphere),
    Swiss(Sphere),
    Krovak(Sphere),
    Hotine(Hotine),
}

#[derive(Clone)]
pub(super) struct Projection {
    formula: Formula,
    figure: Ellipsoid,
    /// Radians.
    origin: [f64; 2],
    /// Metres added to what the formula gives.
    offset: [f64; 2],
}

impl Projection {
    pub fn new(parameters: &Parameters, mut figure: Ellipsoid) -> Option<Self> {
        let Parameters { method, longitude, latitude, false_origin, .. } = *parameters;
        if matches!(method, Method::WebMercator | Method::Equirectangular) {
            figure.flattening = 0.0;
        }
        let (origin, scale) = (latitude.to_radians(), parameters.scale.unwrap_or(1.0));
        let [first, second] = parameters.parallels.map(|parallel| parallel.map(f64::to_radians));
        let parallels = [first.unwrap_or(origin), second.or(first).unwrap_or(origin)];
        let cylinder = scale * figure.parallel(first.unwrap_or(0.0));
        let azimuth = parameters.azimuth.unwrap_or(90.0);
        let is_at_pole = (latitude.abs() - 90.0).abs() < 1e-9;
        let transverse = || Transverse::new(figure, scale);
        let formula = match method {
            Method::TransverseMercator => Formula::Transverse(transverse()),
            Method::TransverseMercatorSouth => Formula::TransverseSouth(transverse()),
            Method::Mercator | Method::WebMercator => Formula::Mercator(cylinder),
            Method::Equirectangular => Formula::Equirectangular(cylinder),
            Method::CylindricalEqualArea => Formula::CylindricalEqualArea(cylinder),
            Method::Sinusoidal => Formula::Sinusoidal(transverse()),
            Method::Cassini => Formula::Cassini(transverse()),
            Method::Polyconic => Formula::Polyconic(transverse()),
            Method::LambertConic => Formula::Cone(Cone::conformal(figure, parallels, scale)),
            Method::Albers => Formula::Cone(Cone::equal_area(figure, parallels)),
            Method::LambertAzimuthal => Formula::EqualArea(EqualArea::new(figure, origin)),
            Method::Stereographic if !is_at_pole => {
                Formula::Stereographic(Sphere::conformal(figure, origin, scale))
            }
            Method::PolarStereographic | Method::Stereographic => {
                Formula::Polar(Polar::new(figure, parallels[0], scale))
            }
            Method::DoubleStereographic => {
                Formula::Stereographic(Sphere::gauss(figure, origin, scale))
            }
            Method::HotineCentred if (azimuth - 90.0).abs() < 1e-9 => {
                Formula::Swiss(Sphere::gauss(figure, origin, scale))
            }
            Method::HotineNatural | Method::HotineCentred => {
                let angles = [azimuth, parameters.grid_angle.unwrap_or(azimuth)];
                Formula::Hotine(Hotine::new(figure, origin, angles.map(f64::to_radians), scale))
            }
            Method::Krovak => Formula::Krovak(Sphere::gauss(figure, origin, scale)),
            Method::Unknown => return None,
        };
        let has_own_origin = method == Method::HotineNatural
            || matches!(formula, Formula::Polar(_) | Formula::Krovak(_) | Formula::Mercator(_));
        let mut projection = Self {
            formula,
            figure,
            origin: [longitude.to_radians(), origin],
            offset: false_origin,
        };
        if !has_own_origin {
            let at_origin = projection.formula([0.0, origin]);
            projection.offset = [0, 1].map(|axis| false_origin[axis] - at_origin[axis]);
        }
        projection.offset.iter().all(|metres| metres.is_finite()).then_some(projection)
    }

    /// Metres of x for each radian of longitude, if that is the same everywhere.
    pub fn cylinder_radius(&self) -> Option<f64> {
        match self.formula {
            Formula::Mercator(radius)
            | Formula::Equirectangular(radius)
            | Formula::CylindricalEqualArea(radius) => Some(radius),
            _ => None,
        }
    }

    pub fn forward(&self, [longitude, latitude]: [f64; 2]) -> [f64; 2] {
        if latitude.abs() > FRAC_PI_2 + 1e-9 {
            return [f64::NAN; 2];
        }
        let east = longitude - self.origin[0];
        let [x, y] = self.formula([east - (east / TAU).round() * TAU, latitude]);
        [x + self.offset[0], y + self.offset[1]]
    }

    fn formula(&self, angles: [f64; 2]) -> [f64; 2] {
        let ([east, latitude], figure) = (angles, self.figure);
        match &self.formula {
            Formula::Transverse(series) => series.forward(angles),
            Formula::TransverseSouth(series) => series.forward(angles).map(|metres| -metres),
            Formula::Mercator(radius) => [radius * east, radius * figure.isometric(latitude)],
            Formula::Equirectangular(radius) => [radius * east, figure.radius * latitude],
            Formula::CylindricalEqualArea(radius) => {
                let area = figure.radius * figure.radius * figure.zone_area(latitude) / 2.0;
                [radius * east, area / radius]
            }
            Formula::Sinusoidal(series) => [figure.parallel(latitude) * east, series.arc(latitude)],
            Formula::Cassini(series) => {
                let (a, t) = (east * cos(latitude), tan(latitude) * tan(latitude));
                let c = figure.e2() / (1.0 - figure.e2()) * cos(latitude) * cos(latitude);
                let (a2, normal) = (a * a, figure.normal(latitude));
                let x = a * (1.0 - a2 * t * (1.0 / 6.0 + (8.0 - t + 8.0 * c) * a2 / 120.0));
                let y = tan(latitude) * a2 * (0.5 + (5.0 - t + 6.0 * c) * a2 / 24.0);
                [normal * x, series.arc(latitude) + normal * y]
            }
            Formula::Polyconic(_) if latitude == 0.0 => [figure.radius * east, 0.0],
            Formula::Polyconic(series) => {
                let (slant, turn) = (figure.normal(latitude) / tan(latitude), east * sin(latitude));
                let rise = 2.0 * sin(turn / 2.0) * sin(turn / 2.0);
                [slant * sin(turn), series.arc(latitude) + slant * rise]
            }
            Formula::Cone(cone) => cone.forward(angles),
            Formula::Polar(polar) => polar.forward(angles),
            Formula::EqualArea(plane) => plane.forward(angles),
            Formula::Stereographic(sphere) => sphere.stereographic(angles),
            Formula::Swiss(sphere) => sphere.swiss(angles),
            Formula::Krovak(sphere) => sphere.krovak(angles),
            Formula::Hotine(hotine) => hotine.forward(angles),
        }
    }

    pub fn inverse(&self, place: [f64; 2]) -> [f64; 2] {
        let (place, figure) = ([0, 1].map(|axis| place[axis] - self.offset[axis]), self.figure);
        let [x, y] = place;
        let [east, latitude] = match &self.formula {
            Formula::Transverse(series) => series.inverse(place),
            Formula::TransverseSouth(series) => series.inverse([-x, -y]),
            Formula::Mercator(radius) => [x / radius, figure.latitude_of_isometric(y / radius)],
            Formula::Equirectangular(radius) => [x / radius, y / figure.radius],
            Formula::CylindricalEqualArea(radius) => {
                let area = 2.0 * y * radius / (figure.radius * figure.radius);
                [x / radius, figure.latitude_of_zone_area(area)]
            }
            Formula::Sinusoidal(series) => {
                let latitude = series.inverse([0.0, y])[1];
                [x / figure.parallel(latitude), latitude]
            }
            Formula::Cone(cone) => cone.inverse(place),
            Formula::Polar(polar) => polar.inverse(place),
            Formula::EqualArea(plane) => plane.inverse(place),
            _ => self.solve(place),
        };
        [east + self.origin[0], latitude]
    }

    /// Newton's method from the origin, for the projections that serve one country.
    fn solve(&self, place: [f64; 2]) -> [f64; 2] {
        /// Radians over which derivatives are taken: 0.6 m on Earth.
        const STEP: f64 = 1e-7;
        /// Metres at which to stop.
        const CLOSE: f64 = 1e-6;
        const MOST_ROUNDS: usize = 20;
        let [mut east, mut latitude] = [0.0, self.origin[1]];
        for _ in 0..MOST_ROUNDS {
            let here = self.formula([east, latitude]);
            let miss = [place[0] - here[0], place[1] - here[1]];
            if miss[0].abs() + miss[1].abs() < CLOSE {
                return [east, latitude];
            }
            let [a, b] = [[east + STEP, latitude], [east, latitude + STEP]]
                .map(|angles| self.formula(angles))
                .map(|there| [0, 1].map(|axis| (there[axis] - here[axis]) / STEP));
            let determinant = a[0] * b[1] - a[1] * b[0];
            east += (miss[0] * b[1] - miss[1] * b[0]) / determinant;
            latitude += (a[0] * miss[1] - a[1] * miss[0]) / determinant;
        }
        [f64::NAN; 2]
    }
}
