//! Conformal projections that are tilted to fit one country.

use std::f64::consts::FRAC_PI_2;

use libm::{asin, asinh, atan, atan2, atanh, cos, cosh, exp, log, sin, sinh, tan};

use super::Ellipsoid;
use super::azimuthal::facing;

/// A sphere onto which the ellipsoid is mapped without changing shapes.
#[derive(Clone)]
pub(super) struct Sphere {
    figure: Ellipsoid,
    radius: f64,
    /// What longitudes and isometric latitudes are multiplied by.
    stretch: f64,
    /// What is then added to the isometric latitude.
    lift: f64,
    /// The origin's latitude on the sphere.
    centre: f64,
}

impl Sphere {
    /// Gauss's sphere, which fits the ellipsoid closest around a latitude.
    pub fn gauss(figure: Ellipsoid, latitude: f64, scale: f64) -> Self {
        let (e2, squared) = (figure.e2(), cos(latitude) * cos(latitude));
        let stretch = (1.0 + e2 * squared * squared / (1.0 - e2)).sqrt();
        let centre = asin(sin(latitude) / stretch);
        Self {
            figure,
            radius: scale * figure.radius * (1.0 - e2).sqrt() / (1.0 - e2 * (1.0 - squared)),
            stretch,
            lift: asinh(tan(centre)) - stretch * figure.isometric(latitude),
            centre,
        }
    }

    /// The sphere of conformal latitudes, which keeps longitudes.
    pub fn conformal(figure: Ellipsoid, latitude: f64, scale: f64) -> Self {
        let centre = atan(sinh(figure.isometric(latitude)));
        let radius = scale * figure.parallel(latitude) / cos(centre);
        Self { figure, radius, stretch: 1.0, lift: 0.0, centre }
    }

    fn angles(&self, [east, latitude]: [f64; 2]) -> [f64; 2] {
        let isometric = self.stretch * self.figure.isometric(latitude) + self.lift;
        [self.stretch * east, atan(sinh(isometric))]
    }

    pub fn stereographic(&self, angles: [f64; 2]) -> [f64; 2] {
        let [x, y, towards] = facing(self.centre, self.angles(angles));
        [x, y].map(|side| 2.0 * self.radius * side / (1.0 + towards))
    }

    /// Mercator's projection about the great circle that runs east through the centre.
    pub fn swiss(&self, angles: [f64; 2]) -> [f64; 2] {
        let [x, y, towards] = facing(self.centre, self.angles(angles));
        [self.radius * atan2(x, towards), self.radius * atanh(y)]
    }

    /// Křovák's tilted cone, with x eastwards and y northwards.
    pub fn krovak(&self, angles: [f64; 2]) -> [f64; 2] {
        /// Degrees from the pole to the cone's axis.
        const TILT: f64 = 30.288_139_752_777_8;
        /// The tilted parallel that the cone touches, in degrees.
        const PARALLEL: f64 = 78.5;
        let [x, y, towards] = facing(FRAC_PI_2 - TILT.to_radians(), self.angles(angles));
        let (opening, slope) = (sin(PARALLEL.to_radians()), tan(PARALLEL.to_radians()));
        let distance = self.radius / slope * exp(opening * (asinh(slope) - atanh(towards)));
        let turn = opening * atan2(x, -y);
        [distance * sin(turn), -distance * cos(turn)]
    }
}

/// Hotine's oblique Mercator, measured from where its central line crosses the equator.
#[derive(Clone)]
pub(super) struct Hotine {
    sphere: Sphere,
    /// The longitude of that crossing on the sphere, and the line's azimuth there.
    crossing: [f64; 2],
    grid_angle: f64,
}

impl Hotine {
    pub fn new(figure: Ellipsoid, latitude: f64, angles: [f64; 2], scale: f64) -> Self {
        let [azimuth, grid_angle] = angles;
        let sphere = Sphere::gauss(figure, latitude, scale);
        let heading = asin(sin(azimuth) * cos(sphere.centre));
        let longitude = -asin((tan(sphere.centre) * tan(heading)).clamp(-1.0, 1.0));
        Self { sphere, crossing: [longitude, heading], grid_angle }
    }

    pub fn forward(&self, angles: [f64; 2]) -> [f64; 2] {
        let ([longitude, latitude], [start, heading]) = (self.sphere.angles(angles), self.crossing);
        let (east, isometric) = (longitude - start, asinh(tan(latitude)));
        let (up, right) = (sinh(isometric), sin(east));
        let aside = (up * sin(heading) - right * cos(heading)) / cosh(isometric);
        let across = self.sphere.radius * log((1.0 - aside) / (1.0 + aside)) / 2.0;
        let along = self.sphere.radius * atan2(up * cos(heading) + right * sin(heading), cos(east));
        let (sine, cosine) = (sin(self.grid_angle), cos(self.grid_angle));
        [across * cosine + along * sine, along * cosine - across * sine]
    }
}
