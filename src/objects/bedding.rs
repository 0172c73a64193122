//! Rock in dipping, folded and jointed beds.
//!
//! Hardness is a table over one coordinate, `s = z·cos(dip) + datum(x, y)`, which counts metres up
//! through the beds. An erosion works out [`Bedding::datum`] once for each sample, and reads
//! [`Bedding::hardness`] at the height that the ground has reached.

use serde::{Deserialize, Serialize};

use crate::numerics::math::{clamp, floor_small, max};
use crate::numerics::noise::{gradient_noise, spread};
use crate::numerics::random::{hash, scramble, signed_unit, unit};
use crate::types::Object;

/// Formations, beds and partings: each one's thickness in beds, and its weight in the hardness.
/// With three sizes, some banding shows at every distance.
const TIERS: [(f32, f32); 3] = [(5.3, 0.55), (1.0, 0.8), (0.19, 0.45)];

#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Bedding {
    /// The mean thickness of a bed, in metres.
    pub thickness: f32,
    /// The unit vector that points up through unfolded beds: east, north and up.
    pub normal: [f32; 3],
    /// The unit vector, east and north, along which the beds are level.
    pub strike: [f32; 2],
    /// How far folds lift and lower the beds, and the distance between their crests.
    pub fold: f32,
    pub fold_size: f32,
    /// Scales the differences of hardness.
    pub contrast: f32,
    /// The distance between joints.
    pub joints: f32,
    pub seed: u32,
    /// The extent of a map that wraps. No dip can hold all round it, so the beds rise and fall back.
    pub period: Option<[f32; 2]>,
}

impl Object for Bedding {
    const NAME: &'static str = "Bedding";

    fn bytes(&self) -> usize {
        size_of::<Self>()
    }
}

impl Bedding {
    /// A place's distance along the strike, and down the dip.
    #[inline(always)]
    pub fn along_and_across(&self, x: f32, y: f32) -> [f32; 2] {
        let [east, north] = self.strike;
        [x * east + y * north, x * north - y * east]
    }

    /// The part of the coordinate through the beds that depends on the place alone.
    #[inline(always)]
    pub fn datum(&self, x: f32, y: f32) -> f32 {
        let [east, north] = self.period.unwrap_or([1.0; 2]);
        let [x, y] = if self.period.is_some() {
            [to_and_fro(x, east), to_and_fro(y, north)]
        } else {
            [x, y]
        };
        let [along, across] = self.along_and_across(x, y);
        // Folds are long ridges along the strike, with lesser ones on their flanks.
        let (u, v) = (along * (0.8 / self.fold_size), across * (2.0 / self.fold_size));
        let folds =
            gradient_noise(self.seed, u, v) + 0.2 * gradient_noise(!self.seed, 3.7 * u, 2.9 * v);
        x * self.normal[0] + y * self.normal[1] + 2.0 * self.fold * folds
    }

    /// The natural logarithm of the rock's hardness at height `z`: 0 on average, and mostly within
    /// -0.5..1.5. Beds thinner than `over`, the metres of rock that a cell spans, are averaged away.
    #[inline(always)]
    pub fn hardness(&self, datum: f32, z: f32, over: f32) -> f32 {
        let through = z * self.normal[2] + datum;
        let mut sum = 0.0;
        for (tier, (size, weight)) in TIERS.into_iter().enumerate() {
            let per_metre = 1.0 / (size * self.thickness);
            let seed = hash(self.seed, tier as u32);
            let blur = max(over * per_metre, 0.05);
            sum += weight * clamp(1.6 - blur, 0.0, 1.0) * layered(seed, through * per_metre, blur);
        }
        self.contrast * sum
    }

    /// How far the block at a place stands out, from -1 to 1. Blocks lie between two sets of
    /// upright joints, `scale` times as far apart as the rock's own, and end at each bed.
    #[inline(always)]
    pub fn block(&self, [x, y, z]: [f32; 3], datum: f32, scale: f32) -> f32 {
        let [along, across] = self.along_and_across(x, y);
        let per_metre = 1.0 / (scale * self.joints);
        let bed = floor_small((z * self.normal[2] + datum) * (0.6 * per_metre)).1;
        let key = hash(self.seed, bed as u32);
        // The sets cross at 70°, and each bed breaks at its own places.
        let column = floor_small((0.94 * along + 0.34 * across) * per_metre + unit(key)).1;
        let row = floor_small(across * (0.7 * per_metre) + unit(key << 12)).1;
        signed_unit(scramble(key.wrapping_add(spread(column, row))))
    }
}

/// A coordinate that goes out and back once in each `period`, at full pace but near its two turns.
#[inline(always)]
fn to_and_fro(along: f32, period: f32) -> f32 {
    let laps = along / period;
    let swing = 4.0 * (laps - floor_small(laps).0 - 0.5).abs() - 1.0;
    let square = swing * swing;
    0.25 * period * swing * (1.0 - square * square / 5.0)
}

/// A table of layers about one unit thick, whose contacts are `blur` wide. Most are soft and a few
/// very hard, as in a real section.
#[inline(always)]
fn layered(seed: u32, place: f32, blur: f32) -> f32 {
    let (whole, layer) = floor_small(place);
    let [below, above] = [hash(seed, layer as u32), hash(seed, layer.wrapping_add(1) as u32)];
    let width = clamp(blur, 0.0, 1.0);
    let contact = 0.5 + 0.5 * (1.0 - width) * signed_unit(below << 16);
    let share = clamp((place - whole - contact) / width + 0.5, 0.0, 1.0);
    let (below, above) = (unit(below), unit(above));
    let (below, above) = (below * below * below, above * above * above);
    // The cube of an even draw has a mean of 1/4.
    2.0 * (below + (above - below) * share - 0.25)
}
