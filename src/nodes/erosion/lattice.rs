//! A lattice that an erosion runs on, and resampling between it and the grid.
//!
//! Both cover the same rectangle, with samples at the centres of their cells. Going up is a
//! Catmull-Rom spline and going down is its transpose, so a volume is the same on both.

use rayon::prelude::*;

use super::plot::{Holds, Margin, Transfer};
use super::site::Amount;
use crate::data::{Field, Grid, Window, zeroed};
use crate::declare::common::Edges;
use crate::numerics::neighbours::Beyond;
use crate::numerics::sampling::all_cubic_weights;

/// A lattice that would be less than this much coarser than the grid is the grid itself.
const LEAST_RATIO: f64 = 1.7;

/// The columns, or the rows, of a window and of the lattice under it.
struct Axis {
    /// The first cell on the whole map's lattice.
    first: usize,
    cells: usize,
    /// Whether the map goes on before the window, and after it.
    cuts: [bool; 2],
    /// Samples per cell.
    ratio: f64,
    /// For each sample, four cells and their weights.
    taps: Vec<[(usize, f32); 4]>,
    /// For each cell, the samples that it weighs on, with weights that sum to 1.
    sources: Vec<Vec<(usize, f32)>>,
}

impl Axis {
    fn new(map_samples: usize, map_cells: usize, start: usize, samples: usize) -> Self {
        let ratio = map_samples as f64 / map_cells as f64;
        let first = start * map_cells / map_samples;
        let cells = ((start + samples) * map_cells).div_ceil(map_samples) - first;
        let spline = |sample: usize| {
            let place = ((start + sample) as f64 + 0.5) / ratio - 0.5;
            let (cell, t) =
                (place.floor() as isize - first as isize, (place - place.floor()) as f32);
            let weights = all_cubic_weights(t);
            [0, 1, 2, 3]
                .map(|tap| (Beyond::Mirror.index(cell + tap as isize - 1, cells), weights[tap]))
        };
        let mut taps: Vec<_> = (0..samples).map(spline).collect();
        let mut totals = vec![0.0; cells];
        taps.iter().flatten().for_each(|&(cell, weight)| totals[cell] += weight);
        let mut sources = vec![Vec::new(); cells];
        for (sample, taps) in taps.iter_mut().enumerate() {
            for (cell, weight) in taps {
                // A cell that a window barely touches lies in its halo.
                let part = *weight / totals[*cell].max(0.1);
                sources[*cell].push((sample, part));
                *weight = part * ratio as f32;
            }
        }
        let cuts = [start > 0, start + samples < map_samples];
        Self { first, cells, cuts, ratio, taps, sources }
    }
}

/// The cells of the whole map's lattice along an axis.
fn cells_along(grid: &Grid, step: f64, axis: usize) -> usize {
    match step / grid.cell() {
        ratio if ratio < LEAST_RATIO => grid.map_size()[axis],
        _ => ((grid.extent()[axis] / step).round() as usize + 1).max(2),
    }
}

pub struct Lattice {
    pub edges: Edges,
    axes: [Axis; 2],
    /// Columns and rows of the whole map's lattice.
    map_size: [usize; 2],
    margin: Margin,
    cell: f64,
}

impl Lattice {
    /// The lattice for steps of `step` metres: never finer than the grid.
    pub fn new(grid: &Grid, step: f64, edges: Edges) -> Self {
        let cells = |axis: usize| cells_along(grid, step, axis);
        let (window, [columns, rows]) = (grid.window(), grid.map_size());
        let axes = [
            Axis::new(columns, cells(0), window.column, window.width),
            Axis::new(rows, cells(1), window.row, window.height),
        ];
        let margin = Margin::around([axes[0].cells, axes[1].cells], cells(0).max(cells(1)), edges);
        Self { edges, axes, map_size: [cells(0), cells(1)], margin, cell: grid.cell() }
    }

    /// The [`pitch`](Self::pitch) that [`new`](Self::new) would give.
    pub fn pitch_for(grid: &Grid, step: f64) -> f64 {
        let ratio =
            |axis: usize| grid.map_size()[axis] as f64 / cells_along(grid, step, axis) as f64;
        grid.cell() * ratio(0).max(ratio(1))
    }

    /// Its cells as a window of a map, without the margin.
    pub fn grid(&self) -> Grid {
        let [across, down] = &self.axes;
        let window = Window {
            column: across.first,
            row: down.first,
            width: across.cells,
            height: down.cells,
        };
        Grid::new(self.map_size[0], self.map_size[1], self.pitch()).through(window)
    }

    fn ratio(&self) -> f64 {
        self.axes[0].ratio.max(self.axes[1].ratio)
    }

    fn is_the_grid(&self) -> bool {
        self.ratio() == 1.0
    }

    /// Metres between cells.
    pub fn pitch(&self) -> f64 {
        self.cell * self.ratio()
    }

    /// Columns and rows, with the margin.
    pub fn size(&self) -> [usize; 2] {
        self.margin.outer()
    }

    /// The place of the first cell on the whole map's lattice. The margin's wraps around.
    pub fn origin(&self) -> [u32; 2] {
        [0, 1].map(|axis| self.axes[axis].first.wrapping_sub(self.margin.width) as u32)
    }

    /// For each axis, whether the map goes on before the window, and after it.
    pub fn cuts(&self) -> [[bool; 2]; 2] {
        [self.axes[0].cuts, self.axes[1].cuts]
    }

    /// The cells at a cut, margin included, that lie within `samples` of it.
    pub fn cells_within(&self, samples: usize) -> usize {
        self.margin.width + (samples as f64 / self.ratio()) as usize
    }

    /// The samples that an influence of `cells` spans once it is resampled both ways.
    pub fn samples_spanned(&self, cells: usize) -> usize {
        if self.is_the_grid() { cells } else { ((cells + 6) as f64 * self.ratio()).ceil() as usize }
    }

    /// Adds a plane of the lattice to one of the grid, times `weight`.
    pub fn add(&self, plane: &[f32], target: &mut [f32], weight: Amount) {
        let ([across, down], plane) = (&self.axes, self.margin.strip(plane));
        let width = across.taps.len();
        let rows = target.par_chunks_mut(width).enumerate().with_min_len(16);
        rows.for_each_init(Vec::new, |blend, (row, target)| {
            let targets = (row * width..).zip(target);
            if self.is_the_grid() {
                return targets.for_each(|(i, value)| *value += plane[i] * weight.at(i));
            }
            let [a, b, c, d] = down.taps[row].map(|(row, weight)| {
                plane[row * across.cells..][..across.cells].iter().map(move |value| value * weight)
            });
            blend.clear();
            blend.extend(a.zip(b).zip(c.zip(d)).map(|((a, b), (c, d))| (a + b) + (c + d)));
            for ((sample, value), taps) in targets.zip(&across.taps) {
                let [a, b, c, d] = taps.map(|(cell, weight)| blend[cell] * weight);
                *value += ((a + b) + (c + d)) * weight.at(sample);
            }
        });
    }
}

impl Transfer for Lattice {
    fn carry(&self, values: &[f32], holds: Holds) -> Field {
        if self.is_the_grid() {
            return self.margin.carry(values, holds);
        }
        let [across, down] = &self.axes;
        let mut plane = zeroed(across.cells * down.cells);
        let rows = plane.par_chunks_mut(across.cells).zip(&down.sources).with_min_len(8);
        rows.for_each_init(Vec::new, |blend, (cells, sources)| {
            // Means are taken about their first term, so that level ground stays exactly level.
            let row = |row: usize| &values[row * across.taps.len()..][..across.taps.len()];
            let first = row(sources[0].0);
            blend.clear();
            blend.resize(first.len(), 0.0);
            for &(source, weight) in sources {
                for (sum, (value, first)) in blend.iter_mut().zip(row(source).iter().zip(first)) {
                    *sum += (value - first) * weight;
                }
            }
            blend.iter_mut().zip(first).for_each(|(sum, first)| *sum += first);
            for (cell, sources) in cells.iter_mut().zip(&across.sources) {
                let first = blend[sources[0].0];
                let terms =
                    sources.iter().map(|&(source, weight)| (blend[source] - first) * weight);
                *cell = first + terms.sum::<f32>();
            }
        });
        self.margin.carry(&plane, holds)
    }
}
