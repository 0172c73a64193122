//! How much land drains through each place, and how wet that makes it.

use std::f32::consts::FRAC_1_SQRT_2;

use fearless_simd::Level;
use rayon::prelude::*;

use super::flats::pools;
use super::stoppable::STRETCH;
use super::{Network, Surface, try_filled};
use crate::data::{Cancel, Cancelled, Field, Grid, zeroed};
use crate::numerics::math::{ln, max};
use crate::numerics::neighbours::border;

/// The wetness index takes ground flatter than this as this steep, or level ground would be
/// infinitely wet.
const LEAST_SLOPE: f32 = 0.01;

/// How water crosses exactly level ground.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Flats {
    /// In made-up streams.
    Streams,
    /// As one sheet, which leaves evenly over its rim. Each of its samples is given what passes a
    /// cell's width of a square sheet of the same area.
    Sheets,
}

/// Square metres upstream of each sample, each weighted by its `rain`, along `network`.
pub fn drainage(
    network: &Network,
    grid: Grid,
    rain: Option<&Field>,
    cancel: &Cancel,
) -> Result<Field, Cancelled> {
    let mut areas = rainfall(grid, rain, cancel)?;
    network.accumulate(&mut areas, cancel)?;
    in_square_metres(grid, &areas, cancel)
}

/// As [`drainage`], but each sample shares its water among all its lower neighbours by the square
/// of their slopes (Holmgren 1994), so that flow fans out on spurs. Depressions are filled first.
pub fn spread_drainage(
    ground: &Field,
    rain: Option<&Field>,
    flats: Flats,
    level: Level,
    cancel: &Cancel,
) -> Result<Field, Cancelled> {
    let filled = Field::new(ground.grid, try_filled(Surface::of(ground), level, cancel)?);
    let (surface, heights) = (Surface::of(&filled), &filled.values);
    let offsets = surface.offsets();
    let over_flats =
        if flats == Flats::Streams { surface.steepest_descent(level, cancel)? } else { Vec::new() };

    // Bit k says that neighbour k takes some of the water.
    let mut takers = zeroed::<u8>(heights.len());
    let width = surface.width;
    let inner_rows = takers.par_chunks_mut(width).enumerate().take(surface.rows() - 1).skip(1);
    inner_rows.try_for_each(|(row, takers)| {
        for (column, takers) in takers.iter_mut().enumerate().take(width - 1).skip(1) {
            let i = row * width + column;
            let onward = over_flats.get(i).map_or(i, |&j| j as usize);
            for (k, offset) in offsets.into_iter().enumerate() {
                let j = i.wrapping_add_signed(offset);
                *takers |= u8::from((heights[j] < heights[i]) | (onward == j)) << k;
            }
        }
        cancel.check()
    })?;
    drop(over_flats);
    let mut givers = zeroed::<u8>(heights.len());
    for (k, offset) in offsets.into_iter().enumerate() {
        let inner = width + 1..(heights.len() - width - 1).max(width + 1);
        let givers = &mut givers[inner.start.wrapping_add_signed(offset).min(heights.len())..];
        cancel.each(
            givers.chunks_mut(STRETCH).zip(takers[inner].chunks(STRETCH)),
            |(givers, takers)| {
                givers.iter_mut().zip(takers).for_each(|(count, bits)| *count += (bits >> k) & 1);
            },
        )?;
    }
    let is_stuck = |i: usize| takers[i] == 0 && !surface.is_outlet(i);
    let (pools, pool_of) =
        if flats == Flats::Sheets { pools(surface, is_stuck, cancel)? } else { Default::default() };
    cancel.each(pools.iter().flat_map(|pool| &pool.rim), |&i| givers[i as usize] += 1)?;
    // Each pool's water so far, and how many of its samples have yet to add theirs.
    let mut gathered: Vec<_> = pools.iter().map(|pool| (0.0, pool.inner.len())).collect();

    const DONE: u8 = u8::MAX;
    let mut areas = rainfall(ground.grid, rain, cancel)?;
    let mut ready = Vec::new();
    for start in 0..heights.len() {
        if givers[start] == 0 {
            ready.push(start);
        }
        while let Some(i) = ready.pop() {
            cancel.check()?;
            givers[i] = DONE;
            if takers[i] == 0 {
                let Some(pool) =
                    pool_of.get(i).and_then(|&number| (number as usize).checked_sub(1))
                else {
                    continue;
                };
                let ((water, left), rim) = (&mut gathered[pool], &pools[pool].rim);
                (*water, *left) = (*water + areas[i], *left - 1);
                for j in rim.iter().map(|&j| j as usize).take_while(|_| *left == 0) {
                    areas[j] += *water / rim.len() as f64;
                    givers[j] -= 1;
                    if givers[j] == 0 && j < start {
                        ready.push(j);
                    }
                }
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
    for (pool, (water, _)) in pools.iter().zip(gathered) {
        let across = water / (pool.inner.len() as f64).sqrt();
        cancel.each(&pool.inner, |&i| areas[i as usize] = across)?;
        cancel.each(&pool.rim, |&i| areas[i as usize] = areas[i as usize].max(across))?;
    }
    in_square_metres(ground.grid, &areas, cancel)
}

/// The land that each sample stands for, in cells: half at an edge, a quarter at a corner.
/// Sums are kept in `f64`: an `f32` stops counting single cells after 2²⁴.
fn rainfall(grid: Grid, rain: Option<&Field>, cancel: &Cancel) -> Result<Vec<f64>, Cancelled> {
    let own = |i: usize| rain.map_or(1.0, |rain| max(rain.values[i], 0.0)) as f64;
    let mut amounts = cancel.tabulate(grid.samples(), own)?;
    border(grid.width(), grid.samples()).for_each(|i| amounts[i] *= 0.5);
    Ok(amounts)
}

fn in_square_metres(grid: Grid, cells: &[f64], cancel: &Cancel) -> Result<Field, Cancelled> {
    let cell_area = grid.cell() * grid.cell();
    Ok(Field::new(grid, cancel.tabulate(cells.len(), |i| (cells[i] * cell_area) as f32)?))
}

/// The topographic wetness index `ln(a / tan β)` of Beven and Kirkby (1979), `a` being the area
/// upstream per metre of contour.
pub fn wetness_index(
    ground: &Field,
    mut areas: Field,
    cancel: &Cancel,
) -> Result<Field, Cancelled> {
    let (width, cell) = (ground.width(), ground.grid.cell() as f32);
    areas.values.par_chunks_mut(width).enumerate().try_for_each(|(row, areas)| {
        let (north, south) = (row.saturating_sub(1), (row + 1).min(ground.height() - 1));
        for (column, area) in areas.iter_mut().enumerate() {
            let (west, east) = (column.saturating_sub(1), (column + 1).min(width - 1));
            let x = (ground.at(east, row) - ground.at(west, row)) / (east - west) as f32;
            let y = (ground.at(column, south) - ground.at(column, north)) / (south - north) as f32;
            *area = ln(max(*area / max((x * x + y * y).sqrt(), LEAST_SLOPE * cell), 1.0));
        }
        cancel.check()
    })?;
    Ok(areas)
}
