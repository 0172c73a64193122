//! Runs a cellular erosion on lattices that are fixed in metres, so that a preview shows what the
//! final build will. Only each stage's change is resampled: finer detail rides along on top.

use super::lattice::Lattice;
use super::plot::{Holds, Transfer};
use super::site::{Amount, Eroded, Prepared, Site, plane, share, worn};
use crate::data::{Field, Grid, zeroed};
use crate::declare::common::Edges;
use crate::numerics::math::{max, min};
use crate::numerics::neighbours::SIDES;

/// A mask below this counts as this, where a change is divided by it.
const FAINTEST_MASK: f32 = 1e-3;

/// Deposits this many cells deep slide freely.
const LOOSE_SKIN: f32 = 0.03;
/// Deposits this many cells deep hide bumps of a few cells, and so many passes level those.
const BURYING_DEPTH: f32 = 0.4;
const BURYING_PASSES: usize = 8;

/// One run of a solver.
#[derive(Debug, Clone, Copy)]
pub struct Stage {
    /// Metres between the cells that it would like; 0 for the grid's own.
    pub step: f64,
    pub passes: usize,
    /// How often its change is smoothed, against ripples from cell to cell.
    pub smoothings: usize,
    /// The share of its change that is kept.
    pub gain: f32,
    /// The share of the full rate at which ground with no deposits on it wears.
    pub bare_rate: f32,
    /// Its weight in `flow`.
    pub flow: f32,
}

/// The steps of a first stage and of up to `detail` finer ones, as long as the grid has room.
pub fn steps(grid: &Grid, first: f64, detail: usize) -> impl Iterator<Item = (usize, f64)> {
    let cell = grid.cell();
    let all = (0..=detail).map(move |index| (index, first / f64::from(1 << index)));
    all.take_while(move |&(index, step)| index == 0 || step >= 0.8 * cell)
}

/// `step` over the pitch of the lattice that it gets: below 1 on too coarse a grid.
pub fn fineness(grid: &Grid, step: f64) -> f64 {
    if step > 0.0 { step / Lattice::pitch_for(grid, step) } else { 1.0 }
}

/// How many samples away the input can affect a result, if a pass reaches `per_pass` cells.
pub fn reach(grid: &Grid, stages: &[Stage], per_pass: usize) -> usize {
    let own = |stage: &Stage| {
        Lattice::new(grid, stage.step, Edges::Closed)
            .samples_spanned(per_pass * stage.passes + stage.smoothings + BURYING_PASSES)
    };
    stages.iter().map(own).sum()
}

/// The passes of all the stages, counted as passes over the grid.
pub fn work(grid: &Grid, stages: &[Stage]) -> f64 {
    let share = |stage: &Stage| grid.cell() / Lattice::pitch_for(grid, stage.step);
    stages.iter().map(|stage| stage.passes as f64 * share(stage) * share(stage)).sum()
}

/// `solve` is given a stage's number, the site on its lattice, and the lattice, to carry settings.
pub fn erode<E>(
    site: &Site,
    stages: &[Stage],
    mut solve: impl FnMut(usize, &Site, &Lattice) -> Result<Eroded, E>,
) -> Result<Eroded, E> {
    let (grid, input) = (site.grid(), &site.ground.values);
    let (mut height, mut soils) = (site.ground.clone(), site.soils.cloned());
    let (mask, mut flow) = (site.mask.map(share), None::<Vec<f32>>);
    for (number, stage) in stages.iter().enumerate() {
        // The solvers see to open edges themselves, so the lattice needs no margin.
        let lattice = Lattice::new(&grid, stage.step, Edges::Closed);
        let carry = |values: &[f32]| {
            Field::new(lattice.grid(), lattice.carry(values, Holds::Shares).values)
        };
        let ground = carry(&height.values);
        let own_soils = soils.as_ref().map(|soils| soils.map_planes(|plane| carry(&plane.values)));
        let own_mask = lattice.carry_amount(mask.amount());
        let mut resistance = lattice.carry_amount(site.resistance);
        let (before, pitch) = (carry(input).values, lattice.pitch() as f32);
        let laid = |cell: usize| ground.values[cell] - before[cell];
        if stage.bare_rate < 1.0 && soils.is_none() {
            resistance = Prepared::Varying(plane(before.len(), |cell| {
                let loose = share(laid(cell) / (LOOSE_SKIN * pitch));
                1.0 - (1.0 - share(resistance.at(cell))) * max(loose, stage.bare_rate)
            }));
        }
        let own = Site {
            ground: &ground,
            soils: own_soils.as_ref(),
            mask: own_mask.amount(),
            resistance: resistance.amount(),
            edges: site.edges,
        };
        let eroded = solve(number, &own, &lattice)?;

        let mut change = plane(ground.values.len(), |cell| {
            (eroded.height.values[cell] - ground.values[cell]) * stage.gain
        });
        for _ in 0..stage.smoothings {
            change = plane(change.len(), |cell| {
                change[cell] + evening(&own, cell, |i| change[i], |i| own_mask.at(i))
            });
        }
        if stage.step < stages[0].step {
            // Detail that earlier stages could not see lies under their deposits, not on top.
            let cover = |i: usize| share(laid(i) / (BURYING_DEPTH * pitch)) * own_mask.at(i);
            for _ in 0..BURYING_PASSES {
                change = plane(change.len(), |cell| {
                    change[cell] + evening(&own, cell, |i| ground.values[i] + change[i], cover)
                });
            }
        }
        // The lattice's change already holds its mask, and the grid's takes its place.
        let change =
            plane(change.len(), |cell| change[cell] / max(own_mask.at(cell), FAINTEST_MASK));
        lattice.add(&change, &mut height.values, mask.amount());
        if let Some(passed) = &eroded.flow {
            let flow = flow.get_or_insert_with(|| zeroed(input.len()));
            lattice.add(&passed.values, flow, Amount::Uniform(stage.flow));
        }
        if let (Some(soils), Some(before), Some(after)) = (&mut soils, &own_soils, &eroded.soils) {
            *soils = worn(soils, &height, &soils.intact.values);
            for (store, (before, after)) in
                soils.moisture.iter_mut().zip(before.moisture.iter().zip(&after.moisture))
            {
                let gained = plane(change.len(), |cell| after.values[cell] - before.values[cell]);
                lattice.add(&gained, &mut store.values, Amount::Uniform(1.0));
                store.values.iter_mut().for_each(|saturation| *saturation = share(*saturation));
            }
        }
    }
    let flow = flow.map(|flow| Field::new(grid, plane(flow.len(), |sample| share(flow[sample]))));
    Ok(Eroded { height, flow, soils })
}

/// What a cell gains if it trades an eighth of its difference with each side, which keeps the sum
/// and cancels a chequer exactly. A trade is scaled by the lesser `weight` of the two.
#[inline(always)]
fn evening(
    site: &Site,
    here: usize,
    value: impl Fn(usize) -> f32,
    weight: impl Fn(usize) -> f32,
) -> f32 {
    let (width, own, own_weight) = (site.ground.width(), value(here), share(weight(here)));
    if own_weight == 0.0 {
        return 0.0;
    }
    let (column, row) = ((here % width) as isize, (here / width) as isize);
    let sides =
        SIDES.into_iter().filter_map(|[east, south]| site.sample(column + east, row + south));
    0.125
        * sides
            .map(|there| (value(there) - own) * min(own_weight, share(weight(there))))
            .sum::<f32>()
}
