//! Coordinate systems, and the way from one to another.
//!
//! Everything is computed with `libm`, so a place lands on the same bits on every machine.

mod datum;
mod ellipsoid;
mod projection;
mod register;
#[cfg(test)]
mod tests;
pub(super) mod wkt;

use std::f64::consts::TAU;

pub(super) use datum::Datum;
pub(super) use ellipsoid::Ellipsoid;
pub(super) use projection::{Method, Parameters};

use super::FileProblem;
use projection::Projection;

/// Degrees in a grad, a four-hundredth of a circle.
pub(super) const GRAD: f64 = 0.9;

/// How coordinates name places on a planet.
#[derive(Debug, Clone, PartialEq)]
pub struct System {
    pub(super) datum: Datum,
    /// Degrees east of Greenwich from which longitudes are counted.
    pub(super) prime_meridian: f64,
    /// None for longitude and latitude.
    pub(super) projection: Option<Parameters>,
    /// Metres in a unit of x and y, or else degrees.
    pub(super) unit: f64,
}

impl System {
    /// Longitude and latitude on WGS 84.
    pub fn wgs84() -> Self {
        Self { datum: Datum::WGS_84, prime_meridian: 0.0, projection: None, unit: 1.0 }
    }

    /// Whether x and y are longitude and latitude.
    pub fn is_geographic(&self) -> bool {
        self.projection.is_none()
    }

    /// The change of x that leads once round the planet, where x follows longitude alone.
    pub fn period(&self) -> Option<f64> {
        let Some(parameters) = &self.projection else { return Some(360.0 / self.unit) };
        let width = Projection::new(parameters, self.datum.ellipsoid)?.cylinder_radius()?;
        Some(TAU * width / self.unit)
    }

    /// Metres on the ground for each metre on the map at a place, along x and along y.
    pub fn ground_scale(&self, place: [f64; 2]) -> Option<[f64; 2]> {
        /// Metres over which the derivative is taken.
        const STEP: f64 = 10.0;
        let chart = Chart::new(self)?;
        let point = |axis: usize, metres: f64| {
            let mut moved = place;
            moved[axis] += metres / self.unit;
            self.datum.ellipsoid.cartesian(chart.angles(moved))
        };
        let scale = [0, 1].map(|axis| {
            let (a, b) = (point(axis, -STEP / 2.0), point(axis, STEP / 2.0));
            (0..3).map(|i| (a[i] - b[i]) * (a[i] - b[i])).sum::<f64>().sqrt() / STEP
        });
        scale.iter().all(|scale| scale.is_normal()).then_some(scale)
    }
}

/// A system that is ready to compute with.
#[derive(Clone)]
struct Chart {
    projection: Option<Projection>,
    prime_meridian: f64,
    unit: f64,
}

impl Chart {
    fn new(system: &System) -> Option<Self> {
        let projection = match &system.projection {
            Some(parameters) => Some(Projection::new(parameters, system.datum.ellipsoid)?),
            None => None,
        };
        Some(Self {
            projection,
            prime_meridian: system.prime_meridian.to_radians(),
            unit: system.unit,
        })
    }

    /// Radians east of Greenwich and north of the equator.
    fn angles(&self, place: [f64; 2]) -> [f64; 2] {
        let place = place.map(|value| value * self.unit);
        let [longitude, latitude] = match &self.projection {
            Some(projection) => projection.inverse(place),
            None => place.map(f64::to_radians),
        };
        [longitude + self.prime_meridian, latitude]
    }

    fn place(&self, [longitude, latitude]: [f64; 2]) -> [f64; 2] {
        let angles = [longitude - self.prime_meridian, latitude];
        let place = match &self.projection {
            Some(projection) => projection.forward(angles),
            None => angles.map(f64::to_degrees),
        };
        place.map(|value| value / self.unit)
    }
}

/// Carries places from one system to another.
#[derive(Clone)]
pub struct Transform {
    /// None where the two systems are one.
    charts: Option<[Chart; 2]>,
    datums: Option<[Datum; 2]>,
    /// The period of x, and the x near which results are wanted.
    wrap: Option<[f64; 2]>,
}

impl Transform {
    /// Leaves every place where it is.
    pub const NONE: Self = Self { charts: None, datums: None, wrap: None };

    /// Of the many x that name one longitude, results take that nearest to `near_x`.
    /// There is none between planets, or for a projection that is not known.
    pub fn new(from: &System, to: &System, near_x: f64) -> Option<Self> {
        let wrap = to.period().map(|period| [period, near_x]);
        if from == to {
            return Some(Self { wrap, ..Self::NONE });
        }
        from.datum.ellipsoid.is_same_planet(to.datum.ellipsoid).then_some(Self {
            charts: Some([Chart::new(from)?, Chart::new(to)?]),
            datums: from.datum.needs_shift(&to.datum).then_some([from.datum, to.datum]),
            wrap,
        })
    }

    /// Whether the two systems are one, so that at most the longitudes' range changes.
    pub fn keeps_system(&self) -> bool {
        self.charts.is_none()
    }

    /// The same, with results near another x.
    pub fn near(&self, x: f64) -> Self {
        Self { wrap: self.wrap.map(|[period, _]| [period, x]), ..self.clone() }
    }

    /// The place in the other system, which is not finite if it has none there.
    pub fn apply(&self, mut place: [f64; 2]) -> [f64; 2] {
        if let Some([from, to]) = &self.charts {
            let angles = from.angles(place);
            place = to.place(self.datums.map_or(angles, |[from, to]| from.shift(&to, angles)));
        }
        if let Some([period, near]) = self.wrap {
            place[0] -= ((place[0] - near) / period).round() * period;
        }
        place
    }

    /// Says how far places may lie from where a national survey would put them.
    pub fn warning(&self) -> Option<FileProblem> {
        let error = self.datums?.iter().map(|datum| datum.likely_error).fold(0.0, f64::max);
        (error > 0.0).then(|| {
            FileProblem::new(format!(
                "its datum is not the terrain's, and an exact shift needs a grid file: places may be off by about {error} m"
            ))
            .hint("where that matters, reproject the file first with `gdalwarp` or `ogr2ogr`")
        })
    }
}

/// The EPSG code of the UTM zone on WGS 84 around a place, or of the polar system beyond them.
pub fn local_code([longitude, latitude]: [f64; 2]) -> u16 {
    let zone = ((longitude + 180.0).rem_euclid(360.0) / 6.0) as u16 % 60 + 1;
    match latitude {
        84.0.. => 32_661,
        0.0.. => 32_600 + zone,
        -80.0.. => 32_700 + zone,
        _ => 32_761,
    }
}
