//! A file's samples on the terrain's grid, with the voids filled.

use std::ops::{Deref, Range};

use rayon::prelude::*;

use super::filter::Taps;
use super::fit::Placement;
use super::{BAND_SAMPLES, Raster, Target, voids};
use crate::data::{Cancel, Cancelled, Field, Grid, Window};
use crate::formats::FileProblem;

pub struct Resampled {
    pub values: Field,
    /// The share of each cell that the file had no data for.
    pub voids: Field,
    pub warnings: Vec<FileProblem>,
}

impl From<Cancelled> for FileProblem {
    fn from(_: Cancelled) -> Self {
        Self::new("reading was cancelled")
    }
}

/// Some of a file's samples.
pub(super) struct Patch<Values = Vec<f32>> {
    pub window: Window,
    pub values: Values,
}

impl Patch {
    /// 1 for each void, and 0 for the rest.
    pub fn void_flags(&self) -> Vec<f32> {
        self.values.iter().map(|value| f32::from(value.is_nan())).collect()
    }
}

pub(super) fn beyond_the_file() -> FileProblem {
    FileProblem::new("the terrain reaches beyond the file, whose edge was carried on")
}

impl Raster {
    /// Reads what `target.grid` needs of the file. A window has the same bits as the whole map.
    pub fn resample(&mut self, target: &Target, cancel: &Cancel) -> Result<Resampled, FileProblem> {
        self.resample_in_bands(target, BAND_SAMPLES, cancel)
    }

    pub(super) fn resample_in_bands(
        &mut self,
        target: &Target,
        band_samples: usize,
        cancel: &Cancel,
    ) -> Result<Resampled, FileProblem> {
        let mut warnings = Vec::new();
        let read = match target.placement(&self.description, &mut warnings)? {
            Placement::Aligned(edges) => self.aligned(edges, target, band_samples, cancel),
            Placement::Warped(mapping) => self.warp(&mapping, target, band_samples, cancel),
        }?;
        Ok(Resampled { warnings: [self.warnings(), warnings, read.warnings].concat(), ..read })
    }

    /// For a file whose rows run along the terrain's, so that the two axes are filtered apart.
    fn aligned(
        &mut self,
        [[west, east], [north, south]]: [[f64; 2]; 2],
        target: &Target,
        band_samples: usize,
        cancel: &Cancel,
    ) -> Result<Resampled, FileProblem> {
        let (grid, mut warnings) = (target.grid, Vec::new());
        let per_metre = [(east - west) / target.extent[0], (south - north) / target.extent[1]];
        let taps = |axis: usize, position| {
            Taps::new(position, per_metre[axis] * grid.cell(), self.description.size[axis])
        };
        let columns: Vec<Taps> =
            (0..grid.width()).map(|at| taps(0, west + grid.x(at) * per_metre[0])).collect();
        let rows: Vec<Taps> =
            (0..grid.height()).map(|at| taps(1, south - grid.y(at) * per_metre[1])).collect();

        let across = span(&columns);
        let per_row = across.len() as f64 * per_metre[1] * grid.cell();
        let band_rows = match self.source.has_random_access() {
            true => ((band_samples as f64 / per_row) as usize).clamp(1, rows.len()),
            false => rows.len(),
        };
        let (mut values, mut voids) = (Field::zeros(grid), Field::zeros(grid));
        let (mut void_count, mut counted_rows, mut filled) = (0, 0, None);
        for (band, rows) in rows.chunks(band_rows).enumerate() {
            cancel.check()?;
            let output =
                band * band_rows * grid.width()..(band * band_rows + rows.len()) * grid.width();
            let down = span(rows);
            let window = Window {
                column: across.start,
                row: down.start,
                width: across.len(),
                height: down.len(),
            };
            let mut patch = Patch { window, values: self.read(window)? };
            cancel.check()?;
            if !patch.values.par_iter().any(|value| value.is_nan()) {
                /// Rows that take some milliseconds.
                const BETWEEN_CHECKS: usize = 256;
                let parts = values.values[output].chunks_mut(BETWEEN_CHECKS * grid.width());
                for (part, rows) in parts.zip(rows.chunks(BETWEEN_CHECKS)) {
                    cancel.check()?;
                    patch.filter(&columns, rows, part);
                }
                continue;
            }
            let fresh = &patch.values[counted_rows
                .clamp(down.start, down.end)
                .saturating_sub(down.start)
                * window.width..];
            void_count += fresh.iter().filter(|value| value.is_nan()).count();
            counted_rows = down.end;
            Patch { window, values: patch.void_flags() }.filter(
                &columns,
                rows,
                &mut voids.values[output.clone()],
            );
            voids.values[output.clone()]
                .iter_mut()
                .for_each(|share| *share = share.clamp(0.0, 1.0) + 0.0);
            patch = self.filled_once(patch, filled.take(), cancel)?;
            filled.insert(patch).filter(&columns, rows, &mut values.values[output]);
        }

        if void_count > 0 {
            // Tiles give one warning between them.
            let count = match grid.is_whole() {
                true => format!("{void_count} of {} samples", across.len() * span(&rows).len()),
                false => "some samples".into(),
            };
            let message = format!("voids in {count} were filled from their surroundings");
            warnings.push(FileProblem::new(message));
        }
        let reaches_beyond = mark_outside(&mut voids, &columns, &rows);
        if self.options.as_mask {
            // A coarser grid may overshoot the terrain, which leaves a file that covers it whole.
            let covers = |axis: usize, start: f64, metres: f64| {
                let position = start
                    + metres.clamp(-target.extent[axis], target.extent[axis]) * per_metre[axis];
                (-0.5..=self.description.size[axis] as f64 - 0.5).contains(&position)
            };
            let covered = Vec::from_iter((0..grid.width()).map(|at| covers(0, west, grid.x(at))));
            for (row, values) in values.values.chunks_mut(grid.width()).enumerate() {
                let is_row_covered = covers(1, south, -grid.y(row));
                let bare = values
                    .iter_mut()
                    .zip(&covered)
                    .filter(|(_, is_covered)| !(is_row_covered && **is_covered));
                bare.for_each(|(value, _)| *value = 0.0);
            }
        } else if reaches_beyond {
            warnings.push(beyond_the_file());
        }
        Ok(Resampled { values, voids, warnings })
    }

    /// As [`Self::filled`], but once the whole file had to be filled, it serves every band.
    pub(super) fn filled_once(
        &mut self,
        patch: Patch,
        last: Option<Patch>,
        cancel: &Cancel,
    ) -> Result<Patch, FileProblem> {
        match last.filter(|last| last.window == self.whole()) {
            Some(whole) => Ok(whole),
            None => self.filled(patch, cancel),
        }
    }

    /// A patch around `patch` in which the samples of `patch` are as in the filled file.
    fn filled(&mut self, mut patch: Patch, cancel: &Cancel) -> Result<Patch, FileProblem> {
        let (wanted, whole) = (patch.window, self.whole());
        for halvings in (2..).step_by(2) {
            let around = |first: usize, count: usize, side: usize| {
                let start = first.saturating_sub(voids::margin(halvings)) >> halvings << halvings;
                let end = (first + count + voids::margin(halvings)).next_multiple_of(1 << halvings);
                (start, end.min(side) - start)
            };
            let (column, width) = around(wanted.column, wanted.width, whole.width);
            let (row, height) = around(wanted.row, wanted.height, whole.height);
            let window = Window { column, row, width, height };
            if window != patch.window {
                patch = Patch { window, values: self.read(window)? };
            }
            let halvings = if window == whole { u32::MAX } else { halvings };
            if voids::fill(&mut patch.values, width, halvings, cancel)? {
                return Ok(patch);
            }
            if window == whole {
                break;
            }
        }
        Err(super::all_void())
    }
}

/// Rows of `width` samples, stretched corner to corner over a whole grid. NaN spreads.
pub fn rescaled(values: &[f32], width: usize, grid: Grid) -> Field {
    let window = Window { column: 0, row: 0, width, height: values.len() / width };
    let taps = |from: usize, to: usize| -> Vec<Taps> {
        let step = (from - 1) as f64 / (to - 1) as f64;
        (0..to).map(|at| Taps::new(at as f64 * step, step, from)).collect()
    };
    let mut field = Field::zeros(grid);
    let (columns, rows) = (taps(width, grid.width()), taps(window.height, grid.height()));
    Patch { window, values }.filter(&columns, &rows, &mut field.values);
    field
}

fn span(taps: &[Taps]) -> Range<usize> {
    let samples = || taps.iter().map(Taps::samples);
    samples().map(|range| range.start).min().unwrap_or(0)
        ..samples().map(|range| range.end).max().unwrap_or(0)
}

fn mark_outside(voids: &mut Field, columns: &[Taps], rows: &[Taps]) -> bool {
    if !columns.iter().chain(rows).any(|taps| taps.is_outside) {
        return false;
    }
    for (shares, row) in voids.values.chunks_mut(columns.len()).zip(rows) {
        let outside = shares
            .iter_mut()
            .zip(columns)
            .filter(|(_, column)| row.is_outside || column.is_outside);
        outside.for_each(|(share, _)| *share = 1.0);
    }
    true
}

impl<Values: Deref<Target = [f32]> + Sync> Patch<Values> {
    /// Blends rows first, which vectorises, and then columns.
    fn filter(&self, columns: &[Taps], rows: &[Taps], output: &mut [f32]) {
        let across = span(columns);
        let Window { column: west, row: north, width, .. } = self.window;
        let line = |row: usize| {
            &self.values[(row - north) * width + across.start - west..][..across.len()]
        };
        let lines = output.par_chunks_mut(columns.len()).zip(rows);
        lines.for_each_init(Vec::new, |blend, (output, row)| {
            // Sums run over differences from the first sample, so that level ground stays level.
            let first = line(row.first);
            blend.clear();
            blend.resize(first.len(), -0.0_f32);
            for (at, weight) in row.samples().zip(&row.weights).skip(1) {
                for ((sum, value), first) in blend.iter_mut().zip(line(at)).zip(first) {
                    *sum += (value - first) * weight;
                }
            }
            blend.iter_mut().zip(first).for_each(|(sum, first)| *sum += first);
            for (output, column) in output.iter_mut().zip(columns) {
                let values = &blend[column.first - across.start..];
                let others = values.iter().zip(&column.weights).skip(1);
                *output = values[0]
                    + others.fold(-0.0, |sum, (value, weight)| sum + (value - values[0]) * weight);
            }
        });
    }
}
