//! How much land drains through each place, and how wet that makes it.

use std::f32::consts::FRAC_1_SQRT_2;

use fearless_simd::Level;
use rayon::prelude::*;

use super::{Network, Surface, fill_sinks};
use crate::data::{Cancel, Cancelled, Field, Grid, zeroed};
use crate::numerics::math::{ln, max};
use crate::numerics::neighbours::border;

/// The land that each sample stands for, in cells: half at an edge, a quarter at a corner.
fn own_areas(grid: Grid) -> Vec<f32> {
    let (width, samples) = (grid.width(), grid.samples());
    let mut areas = zeroed(samples);
    areas.fill(1.0);
    border(width, samples).for_each(|i| areas[i] *= 0.5);
    areas
}

/// Square metres upstream of each sample, each weighted by its `rain`, along `network`.
pub fn drainage(network: &Network, grid: Grid, rain: Option<&Field>) -> Field {
    let mut areas = rainfall(grid, rain);
    network.accumulate(&mut areas);
    in_square_metres(grid, &areas)
}

/// As [`drainage`], but each sample shares its water among all its lower neighbours by the square
/// of their slopes (Holmgren 1994), so that flow fans out on spurs. Depressions are filled first.
pub fn spread_drainage(
    ground: &Field,
    rain: Option<&Field>,
    level: Level,
    cancel: &Cancel,
) -> Result<Field, Cancelled> {
    let filled = fill_sinks(ground, level);
    let (surface, heights) = (Surface::of(&filled), &filled.values);
    let (over_flats, offsets) = (surface.steepest_descent(level), surface.offsets());
    cancel.check()?;

    // Bit k says that neighbour k takes some of the water.
    let mut takers = zeroed::<u8>(heights.len());
    let width = surface.width;
    let inner_rows = takers.par_chunks_mut(width).enumerate().take(surface.rows() - 1).skip(1);
    inner_rows.for_each(|(row, takers)| {
        for (column, takers) in takers.iter_mut().enumerate().take(width - 1).skip(1) {
            let i = row * width + column;
            for (k, offset) in offsets.into_iter().enumerate() {
                let j = i.wrapping_add_signed(offset);
                *takers |= u8::from((heights[j] < heights[i]) | (over_flats[i] as usize == j)) << k;
            }
        }
    });
    let mut givers = zeroed::<u8>(heights.len());
    for (k, offset) in offsets.into_iter().enumerate() {
        let inner = width + 1..(heights.len() - width - 1).max(width + 1);
        let givers = &mut givers[inner.start.wrapping_add_signed(offset).min(heights.len())..];
        givers.iter_mut().zip(&takers[inner]).for_each(|(count, bits)| *count += (bits >> k) & 1);
    }

    const DONE: u8 = u8::MAX;
    let mut areas = rainfall(ground.grid, rain);
    let mut ready = Vec::new();
    for start in 0..heights.len() {
        if start % width == 0 {
            cancel.check()?;
        }
        if givers[start] == 0 {
            ready.push(start);
        }
        while let Some(i) = ready.pop() {
            givers[i] = DONE;
            if takers[i] == 0 {
                continue;
            }
            let (mut weights, mut total) = ([0.0; 8], 0.0);
            for (k, weight) in weights.iter_mut().enumerate() {
                let drop = max(heights[i] - heights[i.wrapping_add_signed(offsets[k])], 1e-12);
                let slope = drop * if k < 4 { 1.0 } else { FRAC_1_SQRT_2 };
                *weight = f64::from((takers[i] >> k) & 1) * slope as f64 * slope as f64;
                total += *weight;
            }
            let (share, mut bits) = (areas[i] / total, takers[i]);
            while bits != 0 {
                let k = bits.trailing_zeros() as usize;
                bits &= bits - 1;
                let j = i.wrapping_add_signed(offsets[k]);
                areas[j] += share * weights[k];
                givers[j] -= 1;
                if givers[j] == 0 && j < start {
                    ready.push(j);
                }
            }
        }
    }
    Ok(in_square_metres(ground.grid, &areas))
}

/// Sums are kept in `f64`: an `f32` stops counting single cells after 2²⁴.
fn rainfall(grid: Grid, rain: Option<&Field>) -> Vec<f64> {
    let mut amounts = zeroed(grid.samples());
    amounts.par_iter_mut().zip(own_areas(grid)).enumerate().for_each(|(i, (amount, area))| {
        *amount = (area * rain.map_or(1.0, |rain| max(rain.values[i], 0.0))) as f64;
    });
    amounts
}

fn in_square_metres(grid: Grid, cells: &[f64]) -> Field {
    let (mut field, cell_area) = (Field::zeros(grid), grid.cell() * grid.cell());
    let samples = field.values.par_iter_mut().zip(cells);
    samples.for_each(|(area, cells)| *area = (cells * cell_area) as f32);
    field
}

/// The topographic wetness index `ln(a / tan β)` of Beven and Kirkby (1979), `a` being the area
/// upstream per metre of contour. Ground flatter than 1 in 100 counts as that steep.
pub fn wetness_index(ground: &Field, mut areas: Field) -> Field {
    let (width, cell) = (ground.width(), ground.grid.cell() as f32);
    areas.values.par_chunks_mut(width).enumerate().for_each(|(row, areas)| {
        let (north, south) = (row.saturating_sub(1), (row + 1).min(ground.height() - 1));
        for (column, area) in areas.iter_mut().enumerate() {
            let (west, east) = (column.saturating_sub(1), (column + 1).min(width - 1));
            let x = (ground.at(east, row) - ground.at(west, row)) / (east - west) as f32;
            let y = (ground.at(column, south) - ground.at(column, north)) / (south - north) as f32;
            *area = ln(max(*area / max((x * x + y * y).sqrt(), 0.01 * cell), 1.0));
        }
    });
    areas
}
