//! Lambert's conformal and Albers's equal-area cone, measured from the apex.

use libm::{atan2, cos, exp, hypot, log, sin};

use super::Ellipsoid;

#[derive(Clone)]
pub(super) struct Cone {
    figure: Ellipsoid,
    is_conformal: bool,
    /// The share of a circle that the unrolled cone fills. It is negative in the south.
    opening: f64,
    /// Snyder's a·F for Lambert, and his C for Albers.
    constant: f64,
}

impl Cone {
    pub fn conformal(figure: Ellipsoid, parallels: [f64; 2], scale: f64) -> Self {
        let radii = parallels.map(|parallel| figure.parallel(parallel));
        let levels = parallels.map(|parallel| figure.isometric(parallel));
        let opening = opening(parallels, log(radii[0] / radii[1]) / (levels[1] - levels[0]));
        let constant = scale * radii[0] * exp(opening * levels[0]) / opening;
        Self { figure, is_conformal: true, opening, constant }
    }

    pub fn equal_area(figure: Ellipsoid, parallels: [f64; 2]) -> Self {
        let squares = parallels.map(|at| figure.parallel(at) / figure.radius).map(|m| m * m);
        let areas = parallels.map(|parallel| figure.zone_area(parallel));
        let opening = opening(parallels, (squares[0] - squares[1]) / (areas[1] - areas[0]));
        Self { figure, is_conformal: false, opening, constant: squares[0] + opening * areas[0] }
    }

    pub fn forward(&self, [east, latitude]: [f64; 2]) -> [f64; 2] {
        let Self { figure, opening, constant, .. } = *self;
        let distance = match self.is_conformal {
            true => constant * exp(-opening * figure.isometric(latitude)),
            false => {
                figure.radius * (constant - opening * figure.zone_area(latitude)).sqrt() / opening
            }
        };
        [distance * sin(opening * east), -distance * cos(opening * east)]
    }

    pub fn inverse(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let Self { figure, opening, constant, .. } = *self;
        let sign = opening.signum();
        let distance = sign * hypot(x, y);
        let latitude = match self.is_conformal {
            true => figure.latitude_of_isometric(-log(distance / constant) / opening),
            false => {
                let reach = distance * opening / figure.radius;
                figure.latitude_of_zone_area((constant - reach * reach) / opening)
            }
        };
        [atan2(sign * x, -sign * y) / opening, latitude]
    }
}

/// A cone that only touches has the sine of its parallel.
fn opening([first, second]: [f64; 2], of_secant: f64) -> f64 {
    if (first - second).abs() < 1e-9 { sin(first) } else { of_secant }
}
