//! Bends paths from side to side.

use std::f64::consts::TAU;

use crate::data::{Path, Paths, Vertex};
use crate::declare::prelude::*;
use crate::numerics::polyline::{length, resampled, separation, smoothed};
use crate::numerics::random::{hash, signed_unit};

node! {
    /// Smooths paths and swings them from side to side, as a river does.
    ///
    /// The ends stay where they are, and the rest stays on the map.
    Meander = meander(
        /// The lines to bend.
        paths: Of<Paths>,
        /// The distance from one bend to the next on the same side, on average.
        wavelength: Length = "1km" where "1cm..",
        /// The widest swing, as a share of the wavelength.
        swing: Number = "20%" where "0..50%",
        /// Picks other bends.
        seed: Seed = "0",
    ) -> Of<Paths>;
    .example("paths([[0km, 2km], [4km, 2km]]) |> meander(800m)").stream("meander").kernel()
}

/// Held by `a_meander_is_longer_and_keeps_its_ends`.
impl Kernel for Meander {
    fn footprint(&self, _: &Grid) -> Footprint {
        Footprint::WholeMap
    }

    fn cost(&self, _: &Grid) -> Cost {
        Cost::new(0.0, 0.0)
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        let (seed, extent) = (cx.seed(self.seed), cx.grid.extent());
        let bend = |(number, path)| {
            cx.cancel.check().map(|()| self.bend(path, extent, hash(seed, number)))
        };
        cx.give(Paths {
            paths: (0..).zip(&cx.object(self.paths).paths).map(bend).collect::<Result<_, _>>()?,
        })
    }
}

const STEPS_PER_BEND: f64 = 24.0;

/// Bends by which the phase wanders, and how often a bend it changes course. It keeps the bends
/// from looking ruled.
const DRIFT: f64 = 0.45;
const DRIFT_PACE: f64 = 0.9;
/// Bends vary from a tenth of the full swing to all of it, out of step with the drift.
const MEAN_SIZE: f64 = 0.55;
const SIZE_SPREAD: f64 = 0.45;
const SIZE_PACE: f64 = 1.3;
/// The share of the swing by which a vertex also moves along the course.
const ROUNDNESS: f64 = 0.25;

impl Meander {
    fn bend(&self, path: &Path, extent: [f64; 2], seed: u32) -> Path {
        let Self { wavelength, swing, .. } = *self;
        let course = resampled(&smoothed(path, wavelength / 4.0), wavelength / STEPS_PER_BEND);
        let (mut bent, bends) = (course.clone(), length(&course) / wavelength);
        let steps = course.vertices.len().saturating_sub(1) as f64;
        for (index, near) in course.vertices.windows(3).enumerate() {
            let along = bends * (index + 1) as f64 / steps;
            let phase = TAU
                * (along
                    + DRIFT * wave(hash(seed, 0), along * DRIFT_PACE)
                    + wave(hash(seed, 1), 0.0));
            let ends = (2.0 * along.min(bends - along)).min(1.0);
            let size = swing
                * wavelength
                * ends
                * (MEAN_SIZE + SIZE_SPREAD * wave(hash(seed, 2), along * SIZE_PACE));
            // Moving along the course as well turns a sine's crests into a river's round loops.
            let (aside, ahead) =
                (size * libm::sin(phase), -ROUNDNESS * size * libm::sin(2.0 * phase));
            let span = separation(&near[0], &near[2]).max(f64::MIN_POSITIVE);
            let (east, north) = ((near[2].x - near[0].x) / span, (near[2].y - near[0].y) / span);
            let within =
                |old: f64, shift: f64, side: f64| (old + shift).clamp(old.min(0.0), old.max(side));
            bent.vertices[index + 1] = Vertex {
                x: within(near[1].x, east * ahead - north * aside, extent[0]),
                y: within(near[1].y, north * ahead + east * aside, extent[1]),
                ..near[1]
            };
        }
        bent
    }
}

/// Smooth noise within -1..1, with a new value at each whole number.
fn wave(seed: u32, place: f64) -> f64 {
    let (knot, t) = (place.floor() as i64 as u32, place - place.floor());
    let [a, b] = [knot, knot.wrapping_add(1)].map(|knot| f64::from(signed_unit(hash(seed, knot))));
    a + (b - a) * t * t * (3.0 - 2.0 * t)
}
