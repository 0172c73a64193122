//! The land on one lattice, and how it is carried to the next.

use rayon::prelude::*;

use super::beds::bed_hardness;
use super::lattice::Lattice;
use super::setting::{Hardness, MOST_VOLUME, Phase, Setting, volume};
use super::stream_power::Rock;
use crate::data::{Cancelled, Field, Grid};
use crate::numerics::flow::streams::Streams;
use crate::numerics::flow::{Surface, filled};
use crate::numerics::math::{clamp, ln, max, min};
use crate::numerics::random::{hash, hash_2d, signed_unit};

/// The least hardness at which uplift can hold the input's heights.
const SOFTEST_SUMMITS: f32 = 0.5;

pub struct Landscape<'a> {
    setting: &'a Setting<'a>,
    pub lattice: Lattice,
    pub heights: Vec<f32>,
    /// The input, on this lattice.
    ground: Vec<f32>,
    /// Uplift of the input's summits, in metres. Lower ground gets less.
    uplift: f32,
    /// The depth of the input's depressions. They rise as their rims do, or they would stay plains.
    hollows: Vec<f32>,
    /// Further uplift, where the land has sunk below the input's large shapes.
    correction: Vec<f32>,
    /// The logarithm of the rock's own uneven hardness: an octave for each lattice so far.
    grain: Vec<f32>,
}

impl<'a> Landscape<'a> {
    pub fn new(setting: &'a Setting, lattice: Lattice) -> Self {
        let ground = setting.ground(lattice);
        let seed = hash(setting.controls.seed, 0);
        // The first octave is wide: whole massifs are harder or softer than their neighbours.
        let mut grain = lattice.blur(&lattice.scatter(seed), 2.0 * lattice.cell as f32);
        grain.iter_mut().for_each(|grain| *grain *= 3.0);
        let uplift = 1.5 * setting.maturity() * setting.controls.uplift * setting.relief;
        let surface = Surface { heights: &ground, width: lattice.width, sea: setting.controls.sea };
        let hollows =
            filled(surface, setting.level).iter().zip(&ground).map(|(a, b)| a - b).collect();
        let correction = vec![0.0; ground.len()];
        let mut land = Self {
            setting,
            lattice,
            heights: ground.clone(),
            ground,
            uplift,
            hollows,
            correction,
            grain,
        };
        land.add_octave();
        land
    }

    fn add_octave(&mut self) {
        let fineness = self.lattice.cell as f32 * 16.0 / self.setting.valley_size;
        let amplitude = 0.38 * libm::powf(fineness, 0.25);
        let octave = self.lattice.scatter(hash(self.setting.controls.seed, 1));
        self.grain.par_iter_mut().zip(octave).for_each(|(grain, new)| *grain += amplitude * new);
    }

    /// Moves to the next finer lattice, and takes in the input's detail of that size.
    pub fn refine(&mut self) {
        let (coarse, fine) = (self.lattice, self.lattice.finer());
        let (controls, sea) = (self.setting.controls, self.setting.controls.sea);
        self.heights.par_iter_mut().zip(&self.ground).for_each(|(z, ground)| *z -= ground);
        // Young gullies run straight down the slope, and old main valleys wind the most.
        let is_main = coarse.cell as f32 * 20.0 > self.setting.valley_size;
        let reach = if is_main { 2.8 } else { 2.0 } * min(0.25 + controls.strength, 1.0);
        let change = fine.bend(&coarse.refine(&self.heights), reach, hash(controls.seed, 2));
        self.ground = self.setting.ground(fine);
        self.correction = coarse.refine(&self.correction);
        self.hollows = coarse.refine(&self.hollows);
        self.grain = coarse.refine(&self.grain);
        self.lattice = fine;
        self.add_octave();

        // Bumps in proportion to the slope give gullies somewhere to start on smooth hillsides.
        let bumps = 0.2 * controls.roughness * min(controls.strength * 2.0, 1.0);
        let seed = hash_2d(controls.seed, fine.cells as u32, 3);
        let height = |i: usize| self.ground[i] + change[i];
        self.heights = fine.map(|column, row| {
            let i = row * fine.width + column;
            let inner = row.clamp(1, fine.rows - 2) * fine.width + column.clamp(1, fine.width - 2);
            let across = |step: usize| height(inner + step) - height(inner - step);
            let fall = (across(1) * across(1) + across(fine.width) * across(fine.width)).sqrt();
            keep_shore(
                height(i) + bumps * fall * signed_unit(hash(seed, i as u32)),
                self.ground[i],
                sea,
            )
        });
    }

    /// Erodes for `steps` steps, and returns the streams of the last.
    pub fn evolve(&mut self, phase: Phase, steps: u32) -> Result<Streams, Cancelled> {
        let Setting { controls, level, cancel, .. } = *self.setting;
        let law = self.setting.law(self.lattice, phase);
        let (hardness, mut tops) = (self.hardness(), self.tops());
        let mut left = steps;
        loop {
            left -= 1;
            cancel.check()?;
            let surface =
                Surface { heights: &self.heights, width: self.lattice.width, sea: law.sea };
            let seed = hash_2d(hash(controls.seed, 4), self.lattice.cells as u32, left);
            let streams = Streams::draw(surface, seed, level, cancel)?;
            let rock = Rock { heights: &self.heights, tops: &tops, hardness: &hardness };
            let stepped = law.step(rock, &streams, level);
            cancel.check()?;
            // The last steps count for less, so that the result is a mean of several drawings.
            self.accept(&stepped, min(0.4 + 0.08 * left as f32, 0.7));
            if left == 0 {
                return Ok(streams);
            }
            if phase == Phase::Shaping && controls.uplift > 0.0 {
                self.steer_uplift();
                tops = self.tops();
            }
        }
    }

    /// How far the land lies above the input, on the map's own grid.
    pub fn into_change(mut self, map: Grid) -> Field {
        self.heights.par_iter_mut().zip(&self.ground).for_each(|(z, ground)| *z -= ground);
        self.lattice.write(&self.heights, map)
    }

    /// The logarithm of hardness: the recipe's, the beds' and the rock's own grain together.
    fn hardness(&self) -> Vec<f32> {
        let controls = self.setting.controls;
        let mut hardness = match controls.hardness {
            Hardness::Uniform(value) => vec![value; self.grain.len()],
            Hardness::Varying(source) => self.lattice.read(source.for_lattice(self.lattice)),
        };
        if let Some(soils) = controls.soils {
            let beds = bed_hardness(soils.for_lattice(self.lattice), self.lattice, &self.heights);
            hardness.par_iter_mut().zip(beds).for_each(|(hardness, bed)| *hardness *= bed);
        }
        // Uplift cannot keep pace where nearly all the rock is very soft, so only its ratios count then.
        let mut some: Vec<f32> =
            hardness.iter().step_by(hardness.len() / 4099 + 1).copied().collect();
        let rank = some.len() * 9 / 10;
        let hardest = max(*some.select_nth_unstable_by(rank, f32::total_cmp).1, 0.01);
        let stiffening = controls.uplift * ln(max(SOFTEST_SUMMITS / hardest, 1.0));
        hardness.par_iter_mut().zip(&self.grain).for_each(|(hardness, grain)| {
            *hardness = ln(clamp(*hardness, 0.01, 100.0)) + stiffening + controls.roughness * grain;
        });
        hardness
    }

    /// The input with its uplift, which goes as the root of height so that plains stay plains.
    fn tops(&self) -> Vec<f32> {
        let Setting { base, relief, .. } = *self.setting;
        let lifted = |(&ground, &hollow, &correction): (&f32, &f32, &f32)| {
            let above = if ground > base { max(ground + hollow - base, 0.0) } else { 0.0 };
            let uplift = self.uplift * (above / relief).sqrt();
            let bound = above + uplift;
            ground + uplift + clamp(correction, -0.4 * bound, 4.0 * bound)
        };
        (&self.ground, &self.hollows, &self.correction).into_par_iter().map(lifted).collect()
    }

    /// Goes a `share` of the way to `stepped`, and lets the soil creep.
    fn accept(&mut self, stepped: &[f32], share: f32) {
        let (lattice, controls) = (self.lattice, self.setting.controls);
        self.heights.par_iter_mut().zip(stepped).for_each(|(z, new)| *z += share * (new - *z));
        self.lower_rim();
        let rounding = controls.rounding / lattice.cell as f32;
        let creep = 0.12 * min(controls.strength * 2.0, 1.0) + 0.15 * rounding * rounding;
        self.heights = lattice.smooth(&self.heights, 1, min(creep * share, 1.0));
        let shore = |(z, &ground): (&mut f32, _)| *z = keep_shore(*z, ground, controls.sea);
        self.heights.par_iter_mut().zip(&self.ground).for_each(shore);
    }

    /// The outermost samples carry little water and would stay behind as a dam.
    fn lower_rim(&mut self) {
        let Lattice { width, rows, cell, .. } = self.lattice;
        let step = 0.2 * self.setting.relief / self.setting.valley_size * cell as f32;
        let last = (rows - 1) * width;
        let ends = (0..width).flat_map(|i| [(i, i + width), (last + i, last + i - width)]);
        let sides =
            (0..=last).step_by(width).flat_map(|i| [(i, i + 1), (i + width - 1, i + width - 2)]);
        for (rim, inner) in ends.chain(sides) {
            self.heights[rim] = min(self.heights[rim], self.heights[inner] + step);
        }
    }

    /// Raises the uplift if the summits are too low, and shifts it towards ground that has sunk
    /// further below the input than the rest.
    fn steer_uplift(&mut self) {
        let Setting { base, relief, valley_size, controls, .. } = *self.setting;
        let gain = self.setting.maturity() * controls.uplift;
        let left = (volume(&self.heights, base) / volume(&self.ground, base).max(1e-9)) as f32;
        // Finer lattices add the last twentieth, as they sharpen the summits.
        let shortfall = 0.95 - (self.lattice.highest(&self.heights) - base) / relief;
        let most =
            min(3.0 * gain * relief, max(self.uplift, 0.01 * gain * relief) * MOST_VOLUME / left);
        self.uplift = clamp(self.uplift + 1.2 * gain * relief * shortfall, 0.0, most);

        let left = min(left, MOST_VOLUME);
        let sunk = |(ground, z): (&f32, &f32)| left * max(ground - base, 0.0) - max(z - base, 0.0);
        let sunk: Vec<f32> = self.ground.par_iter().zip(&self.heights).map(sunk).collect();
        let sunk = self.lattice.blur(&sunk, 0.3 * valley_size);
        let (rate, leak) = (0.7 * min(gain * 4.0, 1.0), 0.03);
        for (correction, sunk) in self.correction.iter_mut().zip(sunk) {
            *correction += rate * sunk - leak * *correction;
        }
    }
}

/// The sea bed stays as it is, and land stays land.
fn keep_shore(height: f32, ground: f32, sea: f32) -> f32 {
    if ground <= sea { ground } else { max(height, min(ground, sea + 0.01)) }
}
