//! Where a survey's ellipsoid sits against WGS 84's.

use super::Ellipsoid;

/// Metres by which a country-wide shift misses the official grid, where no figure is listed.
const USUAL_ERROR: f64 = 5.0;
/// The same for an old survey whose shift is not known at all.
const UNSHIFTED_ERROR: f64 = 300.0;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Datum {
    pub ellipsoid: Ellipsoid,
    /// Helmert's parameters to WGS 84, as position vectors: metres, arc seconds and millionths.
    to_wgs84: Option<[f64; 7]>,
    /// Metres by which the shift may miss, or 0 if it needs no grid.
    pub(super) likely_error: f64,
}

impl Datum {
    pub const WGS_84: Self =
        Self { ellipsoid: Ellipsoid::WGS_84, to_wgs84: Some([0.0; 7]), likely_error: 0.0 };

    /// `shift` has three or seven of Helmert's parameters, or none if they are not known.
    pub fn new(ellipsoid: Ellipsoid, shift: &[f64]) -> Self {
        let parameters = std::array::from_fn(|index| shift.get(index).copied().unwrap_or(0.0));
        // Surveys by satellite share the Earth's centre, and differ by a metre or two of drift.
        let is_modern = (ellipsoid.radius - Ellipsoid::WGS_84.radius).abs() < 2.5;
        match shift.is_empty() {
            true if is_modern => Self { ellipsoid, ..Self::WGS_84 },
            true => {
                let likely_error = if ellipsoid.flattening == 0.0 { 0.0 } else { UNSHIFTED_ERROR };
                Self { ellipsoid, to_wgs84: None, likely_error }
            }
            false => {
                let likely_error = if is_modern { 0.0 } else { USUAL_ERROR };
                Self { ellipsoid, to_wgs84: Some(parameters), likely_error }
            }
        }
    }

    pub(super) fn off_by(self, likely_error: f64) -> Self {
        Self { likely_error, ..self }
    }

    /// Two files on one old ellipsoid are of one country's survey, unless their shifts are far apart.
    pub(super) fn needs_shift(&self, other: &Self) -> bool {
        /// Published shifts of one datum differ by tens of metres, as rotations trade against them.
        const SAME_SURVEY: f64 = 40.0;
        let Some((a, b)) = self.to_wgs84.zip(other.to_wgs84) else {
            return !self.ellipsoid.is_like(other.ellipsoid);
        };
        let is_old = self.likely_error > 0.0;
        let is_near = (0..3).all(|axis| (a[axis] - b[axis]).abs() < SAME_SURVEY);
        !(self.ellipsoid.is_like(other.ellipsoid) && (a == b || is_old && is_near))
    }

    /// A place's longitude and latitude on the other datum, by way of WGS 84.
    pub(super) fn shift(&self, other: &Self, angles: [f64; 2]) -> [f64; 2] {
        let Some((there, back)) = self.to_wgs84.zip(other.to_wgs84) else { return angles };
        let central = helmert(there, self.ellipsoid.cartesian(angles));
        // The parameters are so small that their negatives undo them to a centimetre.
        other.ellipsoid.angles(helmert(back.map(|term| -term), central))
    }
}

fn helmert([dx, dy, dz, rx, ry, rz, millionths]: [f64; 7], [x, y, z]: [f64; 3]) -> [f64; 3] {
    let [rx, ry, rz] = [rx, ry, rz].map(|seconds| (seconds / 3600.0).to_radians());
    let scale = 1.0 + millionths * 1e-6;
    [
        dx + scale * (x - rz * y + ry * z),
        dy + scale * (rz * x + y - rx * z),
        dz + scale * (rx * y + z - ry * x),
    ]
}
