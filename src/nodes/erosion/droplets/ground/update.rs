//! The ground's update between two periods.

use super::{DEPOSITS, Ground, PAD, Tally, WEAR};
use crate::nodes::erosion::droplets::area::Area;
use crate::nodes::erosion::droplets::brush::Brush;
use crate::nodes::erosion::droplets::pace::Pace;
use crate::nodes::erosion::droplets::rules::{Rules, UNITS_PER_CELL, UNITS_PER_DROP};
use crate::nodes::erosion::droplets::sheet::Sheet;
use crate::nodes::erosion::site::TINY;
use crate::nodes::erosion::wetting::{self, DRY_WEAR};
use crate::numerics::math::{max, min};
use crate::objects::soils::{SKIN, Soils};

impl Ground<'_> {
    /// Brushes a period's tallies into the ground.
    pub fn absorb(&mut self, tallies: &[Tally], period: usize) {
        let (rules, pace, area) = (self.rules, self.pace, self.area);
        let mut change = std::mem::take(&mut self.change);
        let mut spare = std::mem::take(&mut self.spare);
        self.brush_in::<WEAR>(
            tallies,
            &rules.wear_brush(period),
            &self.yielding,
            [&mut change, &mut spare],
        );
        self.brush_in::<DEPOSITS>(
            tallies,
            &rules.deposit_brush(),
            &self.mask,
            [&mut change, &mut spare],
        );
        let brush = rules.deposit_brush();
        let drops = |tally: &Tally| tally.water as f32 * (1.0 / UNITS_PER_DROP);
        average_in(&brush, pace, area, tallies, drops, &mut self.crowd);
        let metres = |tally: &Tally| tally.surplus as f32 * rules.ponding;
        average_in(&brush, pace, area, tallies, metres, &mut self.pond);
        self.creep(&change, &mut spare);
        (self.change, self.spare) = (spare, change);
        self.area = area.shrunk(rules.reach_in(period));
        self.refresh();
    }

    /// Spreads one kind of tally over the cells around, in proportion to brush and `weights`.
    fn brush_in<const KIND: usize>(
        &self,
        tallies: &[Tally],
        brush: &Brush,
        weights: &Sheet,
        [change, totals]: [&mut [f32]; 2],
    ) {
        let (pace, area) = (self.pace, self.area);
        if weights.varies {
            brush.spread(
                pace,
                area,
                totals,
                #[inline(always)]
                |row, line| line.copy_from_slice(weights.row(area, row)),
                #[inline(always)]
                |_, sums, totals| totals.copy_from_slice(sums),
            );
        }
        let metres =
            if KIND == WEAR { -self.rules.pitch } else { self.rules.pitch } / UNITS_PER_CELL;
        brush.spread(
            pace,
            area,
            change,
            #[inline(always)]
            |row, line| {
                let totals =
                    if weights.varies { area.row(totals, row) } else { weights.row(area, row) };
                for (slot, (tally, &total)) in
                    line.iter_mut().zip(area.row(tallies, row).iter().zip(totals))
                {
                    *slot = tally.moved[KIND] as f32 * metres / max(total, TINY);
                }
            },
            #[inline(always)]
            |row, spread, change| {
                for (change, (spread, weight)) in
                    change.iter_mut().zip(spread.iter().zip(weights.row(area, row)))
                {
                    *change += spread * weight;
                }
            },
        );
    }

    /// Banks slump into fresh cuts, and fresh deposits creep level. Each flux leaves one cell
    /// just as it enters the next.
    fn creep(&self, change: &[f32], crept: &mut [f32]) {
        let (area, width, rows) = (self.area, self.area.size[0], self.area.rows());
        self.pace.bands(
            crept,
            area,
            #[inline(always)]
            |first, band| {
                let [mut north, mut south, mut across] =
                    [0, 0, 1].map(|more| vec![0.0; width + more]);
                self.fluxes(change, [0, first.max(rows.start + 1) - 1], [0, first], &mut south);
                for (row, crept) in (first..).zip(band.chunks_mut(area.stride)) {
                    std::mem::swap(&mut north, &mut south);
                    self.fluxes(change, [0, row], [0, (row + 1).min(rows.end - 1)], &mut south);
                    self.fluxes(change, [0, row], [1, row], &mut across[1..width]);
                    let (west, east) = (&across[..width], &across[1..][..width]);
                    let (north, south) = (&north[..width], &south[..width]);
                    for (i, (crept, change)) in
                        area.row_mut(crept, 0).iter_mut().zip(area.row(change, row)).enumerate()
                    {
                        *crept = change + ((west[i] - east[i]) + (north[i] - south[i]));
                    }
                }
            },
        );
    }

    /// What moves from each cell of a run to its fellow in another.
    #[inline(always)]
    fn fluxes(&self, change: &[f32], from: [usize; 2], to: [usize; 2], fluxes: &mut [f32]) {
        let (Rules { slumping, creep, .. }, count) = (*self.rules, fluxes.len());
        let [change_1, ground_1, bottom_1, yielding_1, mask_1] = self.run(change, from, count);
        let [change_2, ground_2, bottom_2, yielding_2, mask_2] = self.run(change, to, count);
        // Two loops: the compiler will not vectorise one that reads so many planes.
        for i in 0..count {
            let drop = (ground_1[i] - ground_2[i]) + (change_1[i] - change_2[i]);
            let loose = [max(change_1[i] - bottom_1[i], 0.0), max(change_2[i] - bottom_2[i], 0.0)];
            fluxes[i] = max(min(drop, loose[0]), -loose[1]);
        }
        for i in 0..count {
            fluxes[i] = creep * min(mask_1[i], mask_2[i]) * fluxes[i]
                + slumping * min(yielding_1[i], yielding_2[i]) * (change_1[i] - change_2[i]);
        }
    }

    #[inline(always)]
    fn run<'s>(
        &'s self,
        change: &'s [f32],
        [column, row]: [usize; 2],
        count: usize,
    ) -> [&'s [f32]; 5] {
        let area = self.area;
        let first = row * area.stride + area.first[0] + column;
        [
            &change[first..][..count],
            &self.storm.plot.ground.values[first..][..count],
            &self.bottom[first..][..count],
            &self.yielding.row(area, row)[column..][..count],
            &self.mask.row(area, row)[column..][..count],
        ]
    }

    /// Brings what drops read up to date with the change.
    pub(super) fn refresh(&mut self) {
        let (area, [width, _], rows) = (self.area, self.area.size, self.area.rows());
        let (ground, change, crowd) = (&self.storm.plot.ground.values, &self.change, &self.crowd);
        self.pace.rows(
            &mut self.heights,
            area.padded(PAD),
            #[inline(always)]
            |row, heights| {
                let row = row.saturating_sub(PAD).clamp(rows.start, rows.end - 1);
                let sums = area
                    .row(ground, row)
                    .iter()
                    .zip(area.row(change, row))
                    .zip(area.row(&self.pond, row));
                for (height, ((ground, change), pond)) in heights[PAD..].iter_mut().zip(sums) {
                    *height = ground + change + pond;
                }
                let (west, east) = (heights[PAD], heights[PAD + width - 1]);
                heights[..PAD].fill(west);
                heights[PAD + width..].fill(east);
            },
        );
        self.pace.rows(
            &mut self.passed,
            area,
            #[inline(always)]
            |row, passed| {
                for (passed, crowd) in passed.iter_mut().zip(area.row(crowd, row)) {
                    *passed += crowd;
                }
            },
        );
        self.pace.rows(
            &mut self.bottom,
            area,
            #[inline(always)]
            |row, bottom| {
                for (bottom, &change) in bottom.iter_mut().zip(area.row(change, row)) {
                    *bottom = min(*bottom, change);
                }
            },
        );
        if let Some(soils) = &self.storm.plot.soils {
            self.weather(soils);
        }
    }

    /// Soaks each column, finds the bed that now shows, and works out how it yields.
    fn weather(&mut self, soils: &Soils) {
        let Rules { runoff, soaking, per_metre, .. } = *self.rules;
        let (area, stride) = (self.area, self.area.stride);
        let (ground, change, crowd) = (&self.storm.plot.ground.values, &self.change, &self.crowd);
        let exposure = &self.exposure;
        let planes =
            self.yielding.values.chunks_mut(stride).zip(self.absorption.values.chunks_mut(stride));
        let mut rows: Vec<_> = self.columns.chunks_mut(stride).zip(planes).collect();
        self.pace.rows(
            &mut rows,
            area.one_column(),
            #[inline(always)]
            |row, one| {
                let (columns, (yielding, absorption)) = &mut one[0];
                let [ground, change, crowd] =
                    [ground, change, crowd].map(|plane| area.row(plane, row));
                let (columns, exposure) = (area.row_mut(columns, 0), exposure.row(area, row));
                let (yielding, absorption) =
                    (area.row_mut(yielding, 0), area.row_mut(absorption, 0));
                for (i, column) in columns.iter_mut().enumerate() {
                    let height = ground[i] + change[i];
                    column.wetness += crowd[i] * absorption[i] * (runoff * soaking);
                    column.intact = min(column.intact, height);
                    if column.intact - SKIN <= column.floor {
                        [column.floor, column.softness, absorption[i]] =
                            wetting::bed(soils, row * stride + area.first[0] + i, column.intact);
                    }
                    let soil =
                        column.softness * (min(column.wetness, 1.0) * (1.0 - DRY_WEAR) + DRY_WEAR);
                    // Sediment a quarter of a cell deep is more than a period can wear through.
                    let cover = min((height - column.intact) * (4.0 * per_metre), 1.0);
                    yielding[i] = exposure[i] * (soil + (1.0 - soil) * cover);
                }
            },
        );
    }
}

/// Moves a running mean halfway to what this period's tallies say.
#[inline(always)]
fn average_in(
    brush: &Brush,
    pace: Pace,
    area: Area,
    tallies: &[Tally],
    read: impl Fn(&Tally) -> f32 + Sync,
    means: &mut [f32],
) {
    brush.spread(
        pace,
        area,
        means,
        #[inline(always)]
        |row, line| {
            for (slot, tally) in line.iter_mut().zip(area.row(tallies, row)) {
                *slot = read(tally);
            }
        },
        #[inline(always)]
        |_, latest, means| {
            for (mean, latest) in means.iter_mut().zip(latest) {
                *mean = (*mean + latest) * 0.5;
            }
        },
    );
}
