//! An artist's controls, and the physical constants that follow from them.

use fearless_simd::Level;
use rayon::prelude::*;

use super::balance::sum;
use super::lattice::Lattice;
use super::stream_power::StreamPower;
use crate::data::{Cancel, Field};
use crate::numerics::math::{clamp, max, min};
use crate::numerics::neighbours::border;
use crate::objects::soils::Soils;

/// The resolution of [`Source::outline`].
pub const OUTLINE: usize = 257;

/// The most land that uplift may leave, as a multiple of the input's. Without a bound, a lone peak
/// that rivers wear away would be made up for by raising all the rest to its height.
pub const MOST_VOLUME: f32 = 1.1;

/// An input, computed twice.
///
/// Where rivers part on the coarse lattices hangs on the last bit of the heights. Those lattices
/// therefore read a version that is the same at whatever resolution the map is built.
#[derive(Clone, Copy)]
pub struct Source<T> {
    pub outline: T,
    pub full: T,
}

impl<T> Source<T> {
    pub fn for_lattice(self, lattice: Lattice) -> T {
        if lattice.cells < OUTLINE { self.outline } else { self.full }
    }
}

#[derive(Clone, Copy)]
pub enum Hardness<'a> {
    Uniform(f32),
    Varying(Source<&'a Field>),
}

/// The controls of `erode_fluvial`, in metres and degrees. Its declaration describes them.
#[derive(Clone, Copy)]
pub struct Fluvial<'a> {
    pub strength: f32,
    pub valley_size: f32,
    pub uplift: f32,
    pub talus: f32,
    pub rounding: f32,
    pub roughness: f32,
    pub deposition: f32,
    pub hardness: Hardness<'a>,
    pub soils: Option<Source<&'a Soils>>,
    /// Minus infinity for no sea.
    pub sea: f32,
    pub seed: u32,
}

#[derive(Clone, Copy, PartialEq)]
pub enum Phase {
    /// The main valleys find their places, and uplift the rate that keeps the input's shapes.
    Shaping,
    /// The surface stays, and gains the gullies that a lattice is the first to hold.
    Detail,
}

/// What stays the same on every lattice.
pub struct Setting<'a> {
    pub input: Source<&'a Field>,
    pub controls: &'a Fluvial<'a>,
    /// The full input's lowest and highest sample, a lone pit aside.
    pub range: [f32; 2],
    outline_range: [f32; 2],
    /// The height to which rivers run, and the outline's relief above it.
    pub base: f32,
    pub relief: f32,
    pub valley_size: f32,
    pub level: Level,
    pub cancel: &'a Cancel,
}

impl<'a> Setting<'a> {
    /// `None` if there is nothing to erode.
    pub fn new(
        input: Source<&'a Field>,
        controls: &'a Fluvial,
        level: Level,
        cancel: &'a Cancel,
    ) -> Option<Self> {
        let floor = floor_of(input.outline, controls.sea);
        let [range, outline_range] = [input.full, input.outline].map(|field| {
            // A gorge that leaves the map is no pit.
            let floor = min(floor, lowest_on_border(field));
            field.range().map(|end| max(end, floor))
        });
        let base = max(outline_range[0], controls.sea);
        let relief = outline_range[1] - base;
        let [east, north] = input.full.grid.extent();
        let valley_size = min(controls.valley_size, east.max(north) as f32 / 2.0);
        let has_land = relief > 1e-6 && range[1] > max(range[0], controls.sea);
        let setting = Self {
            input,
            controls,
            range,
            outline_range,
            base,
            relief,
            valley_size,
            level,
            cancel,
        };
        (has_land && controls.strength > 0.0).then_some(setting)
    }

    /// How far erosion has gone. By 0.25, little is left of the input's own surface.
    pub fn maturity(&self) -> f32 {
        self.controls.strength * self.controls.strength
    }

    /// Metres of sediment under a river that drains one valley.
    pub fn floor_depth(&self) -> f32 {
        let share = self.controls.deposition * min(self.controls.strength, 1.0);
        0.11 * share * min(self.relief, self.valley_size)
    }

    /// The input on a lattice.
    pub fn ground(&self, lattice: Lattice) -> Vec<f32> {
        let [low, high] = if lattice.cells < OUTLINE { self.outline_range } else { self.range };
        let mut ground = lattice.read_heights(self.input.for_lattice(lattice));
        ground.par_iter_mut().for_each(|z| *z = clamp(*z, low, high));
        ground
    }

    /// The factors were chosen by setting shaded reliefs beside those of surveyed mountains.
    pub fn law(&self, lattice: Lattice, phase: Phase) -> StreamPower {
        let square = |length: f32| length * length;
        let (size, span) = (self.valley_size, lattice.cell as f32 * lattice.cells as f32);
        StreamPower {
            cell: lattice.cell as f32,
            concavity: 0.48,
            reach: 8.0 * self.maturity() * size,
            valley_area: square(size),
            headwater_area: square(0.06 * size) * min(self.maturity(), 1.0),
            hillslope_area: square(0.015 * size),
            creep: 2.0 * self.controls.rounding,
            talus: libm::tanf(self.controls.talus.to_radians()),
            gentlest: 0.01 * self.relief / span,
            base: self.base,
            exit: (phase == Phase::Shaping).then_some(span / 4.0),
            sea: self.controls.sea,
            carry: if phase == Phase::Shaping { 4.0 } else { 0.8 },
        }
    }
}

/// A level well below all but a thousandth of the land. A pit that is deeper would otherwise be
/// taken for the level to which every river runs.
fn floor_of(outline: &Field, sea: f32) -> f32 {
    let mut heights = outline.values.clone();
    let (few, last) = (heights.len() / 1000, heights.len() - 1);
    let [low, high] =
        [few, last - few].map(|rank| *heights.select_nth_unstable_by(rank, f32::total_cmp).1);
    let has_sea = heights.iter().any(|&height| height <= sea);
    if has_sea || low == high { f32::MIN } else { low - 0.15 * (high - low) }
}

fn lowest_on_border(field: &Field) -> f32 {
    border(field.width(), field.values.len()).map(|i| field.values[i]).fold(f32::MAX, min)
}

/// How much there is of the land above `base`, in cells times metres.
pub fn volume(heights: &[f32], base: f32) -> f64 {
    sum(heights.len(), |i| max(heights[i] - base, 0.0))
}
