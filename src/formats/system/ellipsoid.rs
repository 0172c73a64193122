//! The figure of a planet, and the latitudes that projections are built on.
//!
//! The formulas are Snyder's (1987, Map Projections: A Working Manual). Angles are in radians.

use libm::{asin, asinh, atan, atan2, atanh, cos, hypot, sin, sinh, tan};

/// Rounds of the iterations below, each of which gains two digits on Earth.
const ROUNDS: usize = 7;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Ellipsoid {
    /// At the equator, in metres.
    pub radius: f64,
    pub flattening: f64,
}

impl Ellipsoid {
    pub const WGS_84: Self = Self::new(6_378_137.0, 298.257_223_563);

    /// An inverse flattening of zero stands for a sphere.
    pub const fn new(radius: f64, inverse_flattening: f64) -> Self {
        let flattening = if inverse_flattening == 0.0 { 0.0 } else { 1.0 / inverse_flattening };
        Self { radius, flattening }
    }

    pub const fn of_axes(radius: f64, polar_radius: f64) -> Self {
        Self { radius, flattening: 1.0 - polar_radius / radius }
    }

    /// Whether the two differ by under a few centimetres, as WGS 84 and GRS 80 do.
    pub(super) fn is_like(self, other: Self) -> bool {
        (self.radius - other.radius).abs() < 0.05
            && (self.flattening - other.flattening).abs() < 1e-8
    }

    /// Earth's figures differ by 0.3% at most, and Venus is 5% smaller.
    pub(super) fn is_same_planet(self, other: Self) -> bool {
        (self.radius / other.radius - 1.0).abs() < 0.01
    }

    /// The eccentricity, squared.
    pub(super) fn e2(self) -> f64 {
        self.flattening * (2.0 - self.flattening)
    }

    /// The radius of curvature across the meridian.
    pub(super) fn normal(self, latitude: f64) -> f64 {
        self.radius / (1.0 - self.e2() * sin(latitude) * sin(latitude)).sqrt()
    }

    /// The radius of a parallel.
    pub(super) fn parallel(self, latitude: f64) -> f64 {
        self.normal(latitude) * cos(latitude)
    }

    /// The isometric latitude: Mercator's northing on a planet of radius 1.
    pub(super) fn isometric(self, latitude: f64) -> f64 {
        let e = self.e2().sqrt();
        asinh(tan(latitude)) - e * atanh(e * sin(latitude))
    }

    pub(super) fn latitude_of_isometric(self, isometric: f64) -> f64 {
        let e = self.e2().sqrt();
        let mut spherical = isometric;
        for _ in 0..ROUNDS {
            spherical = isometric + e * atanh(e * libm::tanh(spherical));
        }
        atan(sinh(spherical))
    }

    /// Snyder's q, which grows with the area between the equator and a parallel.
    pub(super) fn zone_area(self, latitude: f64) -> f64 {
        self.zone_area_of_sine(sin(latitude))
    }

    fn zone_area_of_sine(self, sine: f64) -> f64 {
        let (e2, e) = (self.e2(), self.e2().sqrt());
        let second = if e == 0.0 { sine } else { atanh(e * sine) / e };
        (1.0 - e2) * (sine / (1.0 - e2 * sine * sine) + second)
    }

    /// Newton's method on the sine, in which the area is nearly linear.
    pub(super) fn latitude_of_zone_area(self, area: f64) -> f64 {
        let mut sine = area / 2.0;
        for _ in 0..ROUNDS {
            let shrink = 1.0 - self.e2() * sine * sine;
            sine +=
                (area - self.zone_area_of_sine(sine)) * shrink * shrink / (2.0 - 2.0 * self.e2());
        }
        // Rounding may overshoot a pole. Anything further is off the planet, and not a number.
        asin(if sine.abs() < 1.0 + 1e-12 { sine.clamp(-1.0, 1.0) } else { sine })
    }

    /// Metres from the planet's centre, for a place on its surface.
    pub(super) fn cartesian(self, [longitude, latitude]: [f64; 2]) -> [f64; 3] {
        let across = self.parallel(latitude);
        let up = self.normal(latitude) * (1.0 - self.e2()) * sin(latitude);
        [across * cos(longitude), across * sin(longitude), up]
    }

    /// Bowring's (1976) formula, which is exact to a micrometre near the surface.
    pub(super) fn angles(self, [x, y, z]: [f64; 3]) -> [f64; 2] {
        let (across, ratio) = (hypot(x, y), 1.0 - self.flattening);
        let reduced = atan2(z, across * ratio);
        let cubed = |value: f64| value * value * value * self.e2() * self.radius;
        [atan2(y, x), atan2(z + cubed(sin(reduced)) / ratio, across - cubed(cos(reduced)))]
    }
}
