//! Noise on a map that wraps: each octave has a whole number of lattice cells along each side, and
//! the lattice's points are numbered round them.

use fearless_simd::Level;

use super::evaluate::{Axis, Coordinate, Octave, Octaves, finish, fold};
use super::lattices::{Lattice, Points, Row};
use crate::data::Grid;
use crate::declare::{Formula, Worker};
use crate::gpu::Shader;
use crate::numerics::math::floor_small;
use crate::numerics::vectorized;

/// Far more cells than any map has samples, and few enough to count exactly in an `f32`.
const LONGEST: f64 = (1 << 20) as f64;

/// The lattice cells after which an octave repeats along one axis.
#[derive(Clone, Copy)]
struct Period {
    cells: i32,
    inverse: f32,
}

impl Period {
    /// Stretches `axis` to fit `side`, in a multiple of `step` cells. The part of its offset that
    /// is a `shift` is stretched too, so that a move stays the same in metres.
    fn fit(axis: &mut Axis, shift: f64, side: f64, step: f64) -> Self {
        let wanted = axis.per_metre.abs() * side;
        let fitted = ((wanted / step).round() * step).clamp(step, LONGEST);
        let (cells, stretch) =
            if wanted > 0.0 { (fitted, fitted / wanted) } else { (LONGEST, 1.0) };
        *axis = Axis {
            per_metre: axis.per_metre * stretch,
            offset: (axis.offset + shift * (stretch - 1.0)).rem_euclid(cells),
            per_warp: axis.per_warp * stretch as f32,
        };
        Self { cells: cells as i32, inverse: 1.0 / cells as f32 }
    }

    #[inline(always)]
    fn reduce(self, cell: u32) -> u32 {
        let laps = floor_small(cell as i32 as f32 * self.inverse).1;
        // Rounding may leave it a lap out.
        let rest = (cell as i32).wrapping_sub(laps.wrapping_mul(self.cells));
        let rest = if rest < 0 { rest.wrapping_add(self.cells) } else { rest };
        (if rest >= self.cells { rest.wrapping_sub(self.cells) } else { rest }) as u32
    }
}

#[derive(Clone, Copy)]
struct Ring(Row, Period);

impl Points for Ring {
    #[inline(always)]
    fn point(self, column: u32) -> u32 {
        self.0.point(self.1.reduce(column))
    }

    #[inline(always)]
    fn is_odd(self) -> bool {
        self.0.is_odd()
    }
}

pub struct Periodic<L, const TERMS: usize, const ROWS: usize> {
    octaves: Octaves,
    periods: Vec<[Period; 2]>,
    lattice: L,
}

impl<L: Lattice<TERMS, ROWS>, const TERMS: usize, const ROWS: usize> Periodic<L, TERMS, ROWS> {
    pub fn new(mut octaves: Octaves, lattice: L, extent: [f64; 2]) -> Self {
        let fit = |octave: &mut Octave| {
            let steps = [1.0, L::ROWS_IN_A_REPEAT];
            [0, 1].map(|a| Period::fit(&mut octave.axes[a], octave.shift[a], extent[a], steps[a]))
        };
        Self { periods: octaves.octaves.iter_mut().map(fit).collect(), octaves, lattice }
    }

    #[inline(always)]
    fn at(&self, seed: u32, [across, up]: [Period; 2], x: Coordinate, y: Coordinate) -> f32 {
        let first = y.cell.wrapping_add(L::FIRST_ROW);
        let mut rows = [[0.0; TERMS]; ROWS];
        // Spelled out, since a loop here would keep the loop around it from vectorising.
        rows[0] = self.lattice.terms(Ring(Row::new(seed, up.reduce(first)), across), x);
        rows[1] =
            self.lattice.terms(Ring(Row::new(seed, up.reduce(first.wrapping_add(1))), across), x);
        if let Some(third) = rows.get_mut(2) {
            *third = self
                .lattice
                .terms(Ring(Row::new(seed, up.reduce(first.wrapping_add(2))), across), x);
        }
        L::blend(rows, y.within)
    }

    #[inline(always)]
    fn fill_row(
        &self,
        (octave, periods): (Octave, [Period; 2]),
        y: Coordinate,
        (cells, within): (&[u32], &[f32]),
        warp: [&[f32]; 2],
        out: &mut [f32],
    ) {
        let [east, north] = octave.axes;
        for ((out, (&cell, &within)), (&dx, &dy)) in
            out.iter_mut().zip(cells.iter().zip(within)).zip(warp[0].iter().zip(warp[1]))
        {
            *out = self.at(
                octave.seed,
                periods,
                east.warp(Coordinate { cell, within }, dx),
                north.warp(y, dy),
            );
        }
    }
}

impl<L: Lattice<TERMS, ROWS>, const TERMS: usize, const ROWS: usize> Formula
    for Periodic<L, TERMS, ROWS>
{
    fn sample(&self, grid: &Grid, column: usize, row: usize, warp: &[f32]) -> f32 {
        let ([dx, dy], mut periods) = (warp.try_into().unwrap_or([0.0; 2]), self.periods.iter());
        self.octaves.sum(|&Octave { seed, axes: [east, north], .. }| {
            let (x, y) = (east.locate(grid.x(column)), north.locate(grid.y(row)));
            periods
                .next()
                .map_or(0.0, |&period| self.at(seed, period, east.warp(x, dx), north.warp(y, dy)))
        })
    }

    fn wgsl(&self, _: &mut Shader, _: &[String]) -> String {
        unreachable!("a map that wraps stays on the CPU")
    }

    fn worker(&self, strip: Grid, level: Level) -> Worker<'_> {
        let (Octaves { octaves, fractal, .. }, width) = (&self.octaves, strip.width());
        let located = |octave: &Octave| -> (Vec<_>, Vec<_>) {
            (0..width)
                .map(|column| octave.axes[0].locate(strip.x(column)))
                .map(|x| (x.cell, x.within))
                .unzip()
        };
        let columns = Vec::from_iter(octaves.iter().map(located));
        let [still, mut weights, mut raw] = [(); 3].map(|()| vec![0.0; width]);
        Box::new(move |block, warp, out| {
            for (row, sums) in out.chunks_exact_mut(block.stride).enumerate() {
                let warp = [0, 1].map(|axis| {
                    warp.get(axis).map_or(&still[..], |field| &field[row * block.stride..])
                });
                sums.fill(0.0);
                weights.fill(1.0);
                for ((&octave, &periods), (cells, within)) in
                    octaves.iter().zip(&self.periods).zip(&columns)
                {
                    let y = octave.axes[1].locate(strip.y(block.first_row + row));
                    vectorized!(
                        level,
                        self.fill_row((octave, periods), y, (cells, within), warp, &mut raw)
                    );
                    fold(level, *fractal, octave.strength, &mut raw, sums, &mut weights);
                }
                finish(level, *fractal, sums);
            }
        })
    }
}
