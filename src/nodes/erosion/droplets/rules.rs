//! The settings of one storm, in cells of its lattice and steps of one cell.

use super::Droplets;
use super::brush::Brush;
use crate::declare::common::Edges;
use crate::nodes::erosion::lattice::Lattice;
use crate::numerics::math::{clamp, max, min};
use crate::numerics::random::hash;

/// Steps between two updates of the ground.
pub const STEPS_PER_PERIOD: usize = 8;

/// Periods in which drops fall. More would give the gullies more feedback, and tiles a wider halo.
pub const RAINY_PERIODS: usize = 16;

/// Tallies count this many units to a cell cubed of sediment.
pub const UNITS_PER_CELL: f32 = 65_536.0;

/// Surplus load is tallied at every step, so it is counted in larger units.
pub const UNITS_PER_SURPLUS: f32 = 16.0;

/// Tallies count this many units to a whole drop of water.
pub const UNITS_PER_DROP: f32 = 1024.0;

/// How a storm scales the settings. Radii are in steps.
#[derive(Debug)]
struct Character {
    /// The highest settings that it follows: heavier rain on a fine lattice only leaves lumps.
    most_capacity: f32,
    most_drops: f32,
    capacity: f32,
    erosion: f32,
    lifetime: f32,
    momentum: f32,
    slumping: f32,
    soaking: f32,
    narrowest_cut: f32,
    deposit_radius: f32,
}

/// The first storm opens valleys and spreads fans.
const VALLEYS: Character = Character {
    most_capacity: f32::INFINITY,
    most_drops: RAINY_PERIODS as f32,
    capacity: 0.4,
    erosion: 0.03,
    lifetime: 1.0,
    momentum: 1.5,
    slumping: 0.02,
    soaking: 5.0,
    narrowest_cut: 1.8,
    deposit_radius: 3.0,
};

/// The second cuts gullies into their sides.
const GULLIES: Character = Character {
    most_capacity: 9.0,
    most_drops: 1.5,
    erosion: 0.06,
    momentum: 1.0,
    slumping: 0.0,
    narrowest_cut: 1.5,
    deposit_radius: 2.3,
    ..VALLEYS
};

/// The rest carry less, or they would choke the gullies.
const RILLS: Character = Character { capacity: 0.27, lifetime: 0.75, soaking: 2.5, ..GULLIES };

const CHARACTERS: [Character; 3] = [VALLEYS, GULLIES, RILLS];

#[derive(Debug, Clone, Copy)]
pub struct Rules {
    /// Columns and rows of the lattice, with its margin.
    pub size: [usize; 2],
    /// The place of its first cell on the whole map's lattice.
    pub origin: [u32; 2],
    pub seed: u32,
    pub closed: bool,
    /// Metres between cells.
    pub pitch: f32,
    /// Cells per metre.
    pub per_metre: f32,
    /// How many of the settings' steps one cell is worth: more than 1 on a coarse grid.
    pub coarseness: f32,
    pub lifetime: f32,
    /// The share of its capacity that a drop loses in each of its last steps.
    pub fading: f32,
    /// The steps over which it sheds what load it has left.
    pub shedding: f32,
    pub momentum: f32,
    pub steering: f32,
    pub erosion: f32,
    pub deposition: f32,
    /// The share of the water that a step does not evaporate.
    pub lasting: f32,
    /// Units of load per slope, speed and water.
    pub capacity: f32,
    pub min_slope: f32,
    pub gravity: f32,
    pub runoff: f32,
    /// Metres of pond per unit of surplus.
    pub ponding: f32,
    /// Saturation gained per drop absorbed.
    pub soaking: f32,
    /// The share of a difference in wear, and in height, that evens out in a period.
    pub slumping: f32,
    pub creep: f32,
    /// Turns drops that passed into flow.
    pub flow_weight: f32,
    character: &'static Character,
}

impl Rules {
    /// For the storm `index`, whose drops would take steps of `step` metres on a fine enough grid.
    pub fn new(settings: &Droplets, lattice: &Lattice, step: f64, index: u32) -> Self {
        let (pitch, coarseness) = (lattice.pitch() as f32, (lattice.pitch() / step) as f32);
        let coarseness = max(coarseness, 0.5);
        // The settings give rates over one radius, which is four steps.
        let per_step = |rate: f32| 1.0 - libm::powf(1.0 - rate, coarseness / 4.0);
        let character = &CHARACTERS[(index as usize).min(CHARACTERS.len() - 1)];
        let lifetime =
            max((settings.lifetime as f32 * character.lifetime / coarseness).round(), 2.0);
        let spread = min(1.0 / (coarseness * coarseness), 1.0);
        Self {
            size: lattice.size(),
            origin: lattice.origin(),
            seed: hash(settings.seed, index),
            closed: lattice.edges == Edges::Closed,
            pitch,
            per_metre: 1.0 / pitch,
            coarseness,
            lifetime,
            fading: 1.0 / (0.4 * lifetime),
            shedding: max(0.25 * lifetime, 1.0),
            momentum: character.momentum * settings.inertia,
            steering: 1.0 - settings.inertia,
            erosion: min(settings.erosion * coarseness * character.erosion, 1.0),
            deposition: per_step(settings.deposition),
            lasting: 1.0 - per_step(settings.evaporation),
            capacity: min(settings.capacity, character.most_capacity) * character.capacity
                / coarseness
                * UNITS_PER_CELL,
            min_slope: settings.min_slope,
            gravity: settings.gravity * coarseness / 512.0,
            ponding: 0.04 * pitch * UNITS_PER_SURPLUS / UNITS_PER_CELL,
            runoff: per_step(settings.runoff),
            soaking: character.soaking,
            slumping: character.slumping * spread,
            creep: 0.18 * spread,
            flow_weight: coarseness / 400.0,
            character,
        }
    }

    #[inline(always)]
    pub fn index(&self, [column, row]: [i32; 2]) -> usize {
        row.wrapping_mul(self.size[0] as i32).wrapping_add(column) as u32 as usize
    }

    #[inline(always)]
    pub fn contains(&self, [column, row]: [i32; 2]) -> bool {
        ((column as u32) < self.size[0] as u32) & ((row as u32) < self.size[1] as u32)
    }

    /// The chance that a drop falls on a cell in a rainy period, for so many `drops` to a square step.
    pub fn chance(&self, drops: f32) -> f32 {
        clamp(drops, 0.0, self.character.most_drops) / RAINY_PERIODS as f32
    }

    /// Until the last drop has dried.
    pub fn periods(&self) -> usize {
        RAINY_PERIODS - 1 + (self.lifetime as usize).div_ceil(STEPS_PER_PERIOD)
    }

    /// The brush of wear starts at the full radius and narrows, which cuts a V.
    pub fn wear_brush(&self, period: usize) -> Brush {
        let early = max(1.0 - period as f32 / RAINY_PERIODS as f32, 0.0);
        let narrowest = self.character.narrowest_cut;
        Brush::new((narrowest + (4.0 - narrowest) * early * early * early) / self.coarseness)
    }

    pub fn deposit_brush(&self) -> Brush {
        Brush::new(self.character.deposit_radius / self.coarseness)
    }

    /// How many cells a change can travel in a period: as far as a drop runs and looks, then
    /// across a brush, then one cell of creep.
    pub fn reach_in(&self, period: usize) -> usize {
        let brush = self.wear_brush(period).reach().max(self.deposit_brush().reach());
        STEPS_PER_PERIOD + 2 + brush + 1
    }

    pub fn reach(&self) -> usize {
        (0..self.periods()).map(|period| self.reach_in(period)).sum()
    }
}
