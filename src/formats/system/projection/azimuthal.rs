//! The polar stereographic projection, and Lambert's equal-area one about any centre.

use std::f64::consts::FRAC_PI_2;

use libm::{asin, atan2, atanh, cos, exp, hypot, log, sin};

use super::Ellipsoid;

fn is_pole(latitude: f64) -> bool {
    FRAC_PI_2 - latitude.abs() < 1e-9
}

#[derive(Clone)]
pub(super) struct Polar {
    figure: Ellipsoid,
    /// 1 in the north and -1 in the south.
    side: f64,
    /// Of the equator on the map.
    radius: f64,
}

impl Polar {
    /// The map has `scale` along `parallel`, which may be the pole.
    pub fn new(figure: Ellipsoid, parallel: f64, scale: f64) -> Self {
        let e = figure.e2().sqrt();
        let radius = match is_pole(parallel) {
            true => 2.0 * figure.normal(FRAC_PI_2) * exp(-e * atanh(e)),
            false => figure.parallel(parallel) * exp(figure.isometric(parallel.abs())),
        };
        Self { figure, side: parallel.signum(), radius: radius * scale }
    }

    pub fn forward(&self, [east, latitude]: [f64; 2]) -> [f64; 2] {
        let distance = self.radius * exp(-self.figure.isometric(self.side * latitude));
        [distance * sin(east), -self.side * distance * cos(east)]
    }

    pub fn inverse(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let latitude = self.figure.latitude_of_isometric(-log(hypot(x, y) / self.radius));
        [atan2(x, -self.side * y), self.side * latitude]
    }
}

/// It works on the sphere of the same area, whose latitudes are called authalic.
#[derive(Clone)]
pub(super) struct EqualArea {
    figure: Ellipsoid,
    /// The authalic latitude of the centre.
    centre: f64,
    /// The sphere's radius, stretched along x and shrunk along y to keep shapes at the centre.
    radii: [f64; 2],
}

fn authalic(figure: Ellipsoid, latitude: f64) -> f64 {
    asin((figure.zone_area(latitude) / figure.zone_area(FRAC_PI_2)).clamp(-1.0, 1.0))
}

impl EqualArea {
    pub fn new(figure: Ellipsoid, latitude: f64) -> Self {
        let centre = authalic(figure, latitude);
        let radius = figure.radius * (figure.zone_area(FRAC_PI_2) / 2.0).sqrt();
        let stretch = if is_pole(latitude) {
            1.0
        } else {
            figure.parallel(latitude) / (radius * cos(centre))
        };
        Self { figure, centre, radii: [radius * stretch, radius / stretch] }
    }

    pub fn forward(&self, [east, latitude]: [f64; 2]) -> [f64; 2] {
        let [x, y, towards] = facing(self.centre, [east, authalic(self.figure, latitude)]);
        let spread = (2.0 / (1.0 + towards)).sqrt();
        [self.radii[0] * spread * x, self.radii[1] * spread * y]
    }

    pub fn inverse(&self, place: [f64; 2]) -> [f64; 2] {
        let [x, y] = [0, 1].map(|axis| place[axis] / self.radii[axis]);
        let squared = x * x + y * y;
        let (shrink, towards) = ((1.0 - squared / 4.0).sqrt(), 1.0 - squared / 2.0);
        let (sine, cosine) = (sin(self.centre), cos(self.centre));
        let area = (towards * sine + y * shrink * cosine) * self.figure.zone_area(FRAC_PI_2);
        let east = atan2(x * shrink, towards * cosine - y * shrink * sine);
        [east, self.figure.latitude_of_zone_area(area)]
    }
}

/// A place on the unit sphere as seen from above `centre`: right, up, and towards the eye.
pub(super) fn facing(centre: f64, [east, latitude]: [f64; 2]) -> [f64; 3] {
    let (up, out) = (sin(latitude), cos(latitude) * cos(east));
    let (sine, cosine) = (sin(centre), cos(centre));
    [cos(latitude) * sin(east), cosine * up - sine * out, sine * up + cosine * out]
}
