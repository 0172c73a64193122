//! The GPU kernel for droplet erosion. Drops add to the tallies with integer atomics, so it repeats
//! itself exactly. It rounds otherwise than the CPU, so single drops go other ways.

use bytemuck::{Pod, Zeroable};

use super::brush::MAX_REACH;
use super::ground::unless_faint;
use super::rules::{RAINY_PERIODS, Rules, STEPS_PER_PERIOD};
use super::{Outcome, Storm};
use crate::diag::Problem;
use crate::gpu::{Buffer, Dispatch, Gpu};
use crate::nodes::erosion::beds::Beds;
use crate::nodes::erosion::site::share;
use crate::nodes::erosion::wetting::DRY_WEAR;
use crate::numerics::math::max;

const DROPS: &str = concat!(include_str!("storm.wgsl"), include_str!("drop.wgsl"));
const UPDATE: &str = concat!(include_str!("storm.wgsl"), include_str!("update.wgsl"));

/// The words per cell of the largest buffer, and one more for the margin.
pub const WORDS: usize = 5;

/// The fields of `Params` in storm.wgsl.
#[derive(Clone, Copy, Pod, Zeroable)]
#[repr(C)]
struct Params {
    size: [u32; 2],
    origin: [u32; 2],
    seed: u32,
    closed: u32,
    layered: u32,
    weighted: u32,
    period: u32,
    slots: u32,
    slot: u32,
    brush_reach: u32,
    rules: [f32; 20],
    raining: u32,
    padding: [u32; 3],
    brushes: [[f32; 4]; MAX_REACH + 1],
}

impl Params {
    fn new(storm: &Storm, period: usize, slots: usize) -> Self {
        let (r, site) = (&storm.rules, storm.plot.site());
        let (wear, deposit) = (r.wear_brush(period), r.deposit_brush());
        Self {
            size: r.size.map(|side| side as u32),
            origin: r.origin,
            seed: r.seed,
            closed: r.closed.into(),
            layered: site.soils.is_some().into(),
            weighted: (site.soils.is_some() || site.mask.varies() || site.resistance.varies())
                .into(),
            period: period as u32,
            slots: slots as u32,
            slot: 0,
            brush_reach: wear.reach().max(deposit.reach()) as u32,
            rules: [
                r.pitch,
                r.per_metre,
                r.coarseness,
                r.lifetime,
                r.fading,
                r.shedding,
                r.momentum,
                r.steering,
                r.erosion,
                r.deposition,
                r.lasting,
                r.capacity,
                r.min_slope,
                r.gravity,
                r.runoff,
                r.soaking,
                r.slumping,
                r.creep,
                r.ponding,
                DRY_WEAR,
            ],
            raining: (period < RAINY_PERIODS).into(),
            padding: [0; 3],
            brushes: std::array::from_fn(|i| {
                [wear.weights[i], deposit.weights[i], deposit.weights[i], deposit.weights[i]]
            }),
        }
    }
}

/// The chance of rain, the mask and the exposure: for all cells, or each.
fn settings(storm: &Storm) -> Vec<[f32; 3]> {
    let site = storm.plot.site();
    let varies = storm.rain.amount().varies() || site.mask.varies() || site.resistance.varies();
    let setting = |cell| {
        let mask = unless_faint(site.mask.at(cell));
        [storm.rain.at(cell), mask, share(mask) * (1.0 - share(site.resistance.at(cell)))]
    };
    (0..if varies { site.grid().samples() } else { 1 }).map(setting).collect()
}

/// The most drops from one cell that run at once.
fn slots(rules: &Rules, settings: &[[f32; 3]]) -> usize {
    let chance = settings.iter().map(|setting| setting[0]).fold(0.0, max);
    let periods = (rules.lifetime as usize).div_ceil(STEPS_PER_PERIOD).min(RAINY_PERIODS);
    ((chance * periods as f32 + 0.01) as usize + 1).min(periods)
}

pub(super) fn run(storm: &Storm, gpu: &mut Gpu) -> Result<Outcome, Problem> {
    let (rules, ground) = (&storm.rules, &storm.plot.ground.values);
    let settings = settings(storm);
    let slots = slots(rules, &settings);
    let land = |(&ground, &raised): (&f32, &f32)| [ground, 0.0, -max(raised, 0.0), 0.0];
    let lands = gpu.upload(&ground.iter().zip(&storm.raised).map(land).collect::<Vec<_>>());
    let settings = gpu.upload(&settings);
    let (beds, wetness) = match (&storm.plot.soils, &storm.wetness) {
        (Some(soils), Some(wetness)) => (Beds::layered(gpu, soils, |_| 0.0)?, gpu.upload(wetness)),
        _ => {
            let unused = gpu.zeros(1);
            (Beds::bare(gpu, unused), gpu.zeros(1))
        }
    };
    let mut zeros = |words: usize| gpu.zeros(words * ground.len());
    let [footings, tallies, heights, marks, smears, crept, ponds] =
        [4, 4, 1, 4, 4, 1, 1].map(&mut zeros);
    let drops: Vec<_> = (0..slots).map(|_| [4, 4, 3].map(&mut zeros)).collect();
    let lattice = [
        ("settings", &settings),
        ("footings", &footings),
        ("tallies", &tallies),
        ("heights", &heights),
        ("lands", &lands),
        ("marks", &marks),
        ("smears", &smears),
        ("crept", &crept),
        ("ponds", &ponds),
        ("intact", &beds.intact),
        ("wetness", &wetness),
        ("beds", &beds.beds),
    ];
    let dispatch = |gpu: &mut Gpu,
                    [shader, entry]: [&str; 2],
                    params: Params,
                    own: &[(&str, &Buffer)]| {
        let (params, buffers) = (bytemuck::bytes_of(&params), &[&lattice, own].concat());
        let nanoseconds = if entry == "run" { 500.0 } else { 40.0 };
        gpu.dispatch(Dispatch { shader, entry, params, buffers, threads: rules.size, nanoseconds })
    };
    let refresh = |gpu: &mut Gpu, params: Params| {
        dispatch(gpu, [UPDATE, "refresh"], params, &[])?;
        beds.uncover(gpu)?;
        dispatch(gpu, [UPDATE, "weather"], params, &[])
    };

    refresh(gpu, Params::new(storm, 0, slots))?;
    for params in (0..rules.periods()).map(|period| Params::new(storm, period, slots)) {
        for (slot, [places, motions, stocks]) in (0..).zip(&drops) {
            let own = [("places", places), ("motions", motions), ("stocks", stocks)];
            dispatch(gpu, [DROPS, "run"], Params { slot, ..params }, &own)?;
        }
        for entry in ["mark", "brush_across", "brush_down", "creep"] {
            dispatch(gpu, [UPDATE, entry], params, &[])?;
        }
        refresh(gpu, params)?;
    }

    let lands = gpu.download::<[f32; 4]>(&lands)?;
    let (change, passed) = lands.into_iter().map(|[_, change, _, passed]| (change, passed)).unzip();
    let mut soaked = None;
    if let Some(before) = &storm.wetness {
        let after = gpu.download::<f32>(&wetness)?;
        soaked = Some(after.iter().zip(before).map(|(after, before)| after - before).collect());
    }
    Ok(Outcome { change, passed, soaked })
}
