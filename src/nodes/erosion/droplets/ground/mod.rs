//! The lattice's ground during a storm: what drops read, and what they tally.

mod update;

use super::area::Area;
use super::drop::{self, Footing, Place, Relief, Work};
use super::pace::Pace;
use super::rules::Rules;
use super::sheet::Sheet;
use super::{Outcome, Storm};
use crate::data::zeroed;
use crate::nodes::erosion::site::{Amount, plane, share};
use crate::numerics::math::max;

/// A mask that is nearly 0 counts as 0, since the change is divided by it.
pub fn unless_faint(mask: f32) -> f32 {
    /// Dividing a change by a mask below this would magnify its rounding.
    const FAINT: f32 = 0.01;
    if mask > FAINT { mask } else { 0.0 }
}

/// Cells around the heights, so that a drop can read four by four anywhere.
const PAD: usize = 2;

const WEAR: usize = 0;
const DEPOSITS: usize = 1;

/// What drops did in one cell during a period.
#[derive(Debug, Clone, Copy, Default, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
pub struct Tally {
    moved: [u32; 2],
    water: u32,
    surplus: u32,
}

impl Tally {
    #[inline(always)]
    pub fn add(&mut self, work: Work) {
        let moved = &mut self.moved[if work.deposit > 0 { DEPOSITS } else { WEAR }];
        *moved = moved.wrapping_add(work.deposit.unsigned_abs());
        self.water = self.water.wrapping_add(work.water as u32);
        self.surplus = self.surplus.wrapping_add(work.surplus as u32);
    }
}

/// The top of a cell's soil column.
#[derive(Clone, Copy)]
struct Column {
    intact: f32,
    floor: f32,
    softness: f32,
    wetness: f32,
}

pub struct Ground<'a> {
    storm: &'a Storm,
    pub rules: &'a Rules,
    pace: Pace<'a>,
    /// Outside it, every plane is stale.
    pub area: Area,
    change: Vec<f32>,
    spare: Vec<f32>,
    /// The change at the bottom of the fresh deposits.
    bottom: Vec<f32>,
    /// The ground and its change, padded.
    heights: Vec<f32>,
    pub crowd: Vec<f32>,
    /// Metres by which overloaded drops seem to raise the ground. It spreads those that follow.
    pond: Vec<f32>,
    passed: Vec<f32>,
    pub mask: Sheet,
    /// The mask, less the resistance.
    exposure: Sheet,
    /// The same, less what the soil resists.
    pub yielding: Sheet,
    pub settling: Sheet,
    pub absorption: Sheet,
    columns: Vec<Column>,
}

impl<'a> Ground<'a> {
    pub(super) fn new(storm: &'a Storm, area: Area, pace: Pace<'a>) -> Self {
        let (site, [width, rows]) = (storm.plot.site(), storm.rules.size);
        let exposure = site.mask.zip(site.resistance, |mask, resistance| {
            share(unless_faint(mask)) * (1.0 - share(resistance))
        });
        let exposure = Sheet::new(exposure.amount(), width, |exposure| exposure);
        let mut ground = Self {
            storm,
            rules: &storm.rules,
            pace,
            area,
            change: zeroed(width * rows),
            spare: zeroed(width * rows),
            bottom: plane(width * rows, |cell| -max(storm.raised[cell], 0.0)),
            heights: zeroed((width + 2 * PAD) * (rows + 2 * PAD)),
            crowd: zeroed(width * rows),
            pond: zeroed(width * rows),
            passed: zeroed(width * rows),
            mask: Sheet::new(site.mask, width, unless_faint),
            settling: Sheet::new(
                if storm.rules.closed { Amount::Uniform(1.0) } else { site.mask },
                width,
                |mask| share(unless_faint(mask)),
            ),
            yielding: exposure.clone(),
            exposure,
            absorption: Sheet::new(Amount::Uniform(0.0), width, |none| none),
            columns: Vec::new(),
        };
        if let (Some(soils), Some(wetness)) = (site.soils, &storm.wetness) {
            let unread =
                |(&intact, &wetness)| Column { intact, floor: f32::MAX, softness: 0.0, wetness };
            ground.columns = soils.intact.values.iter().zip(wetness).map(unread).collect();
            ground.yielding = Sheet { values: zeroed(width * rows), varies: true };
            ground.absorption = ground.yielding.clone();
        }
        ground.refresh();
        ground
    }

    /// Whether drops must stay out of a cell, lest their load be lost.
    #[inline(always)]
    pub fn is_barred(&self, cell: usize) -> bool {
        self.rules.closed && self.mask.at(cell) == 0.0
    }

    #[inline]
    pub fn footing(&self, cell: usize) -> Footing {
        Footing {
            crowd: self.crowd[cell],
            yielding: self.yielding.at(cell),
            settling: self.settling.at(cell),
            absorption: self.absorption.at(cell),
        }
    }

    /// Where the four by four heights around a place start.
    #[inline(always)]
    pub fn patch(rules: &Rules, place: &Place) -> u32 {
        let stride = rules.size[0].wrapping_add(2 * PAD) as i32;
        let (column, row) = (place.corner(0).0.wrapping_add(1), place.corner(1).0.wrapping_add(1));
        row.wrapping_mul(stride).wrapping_add(column) as u32
    }

    /// Reads the four by four heights that start at a patch.
    #[inline(always)]
    pub fn patches<'s>(&'s self) -> impl Fn(u32) -> [&'s [f32; 4]; 4] {
        let stride = self.rules.size[0] + 2 * PAD;
        // Slices of one length share one bounds check.
        let length = self.heights.len() - 3 * stride;
        let rows = [0, 1, 2, 3].map(|row| &self.heights[row * stride..][..length]);
        #[inline(always)]
        move |patch| {
            let four = |row: &'s [f32]| row[patch as usize..].first_chunk().expect("padded");
            [four(rows[0]), four(rows[1]), four(rows[2]), four(rows[3])]
        }
    }

    #[inline]
    pub fn relief(&self, place: &Place) -> Relief {
        let rows = self.patches()(Self::patch(self.rules, place));
        let mut strip = [[0.0; 4]; 2];
        for i in 0..4 {
            let column = [rows[0][i], rows[1][i], rows[2][i], rows[3][i]];
            [strip[0][i], strip[1][i]] = drop::strip(column, place.corner(1).1);
        }
        Relief::across(strip, place.corner(0).1, self.rules)
    }

    pub(super) fn outcome(self) -> Outcome {
        let gained = |before: &Vec<f32>| {
            plane(before.len(), |cell| self.columns[cell].wetness - before[cell])
        };
        Outcome {
            soaked: self.storm.wetness.as_ref().map(gained),
            change: self.change,
            passed: self.passed,
        }
    }
}
