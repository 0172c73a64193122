//! The scalar reference for hydraulic erosion.

use super::{BULK, CREEP, LEVELLING, LOOSENING, NEARNESS, Wash};
use crate::nodes::erosion::site::{TINY, WALL};
use crate::nodes::erosion::wetting::{self, DRY_WEAR};
use crate::numerics::math::{max, min};
use crate::numerics::neighbours::NEIGHBOURS;
use crate::objects::soils::SKIN;

/// What a sample gives per metre of drop: water, suspended load and creeping deposits.
#[derive(Clone, Copy, Default)]
struct Offer {
    water: f32,
    load: f32,
    creeping: f32,
}

pub(super) fn run(wash: &Wash, state: &mut [Vec<f32>]) {
    let site = wash.site;
    let (width, rows) = (site.ground.width() as isize, site.ground.height() as isize);
    let places = || (0..rows).flat_map(|row| (0..width).map(move |column| (column, row)));
    let [height, water, load, flow, intact, columns @ ..] = state else {
        unreachable!("the state has five planes at least")
    };
    let mut surface = height.clone();
    let mut offers = vec![Offer::default(); height.len()];

    for weather in (0..wash.passes).map(|pass| wash.weather(pass)) {
        for (here, surface) in surface.iter_mut().enumerate() {
            *surface = WALL;
            if wash.passable.at(here) > 0.0 {
                water[here] += wash.rain.at(here) * weather.raining;
                *surface = height[here] + (water[here] + load[here] * BULK);
            }
        }

        for (here, (column, row)) in places().enumerate() {
            let loose = max(height[here] - intact[here], 0.0);
            let depth = water[here] + load[here] * BULK;
            let (mut total, mut steepest, mut crept) = (0.0, 0.0, 0.0);
            for (which, [east, south]) in NEIGHBOURS.into_iter().enumerate() {
                let beside = match site.sample(column + east, row + south) {
                    Some(there) => surface[there],
                    None => site.beyond(column + east, row + south, wash.outward),
                };
                let drop = (height[here] + depth - beside) * NEARNESS[which];
                if drop > 0.0 {
                    total += drop;
                    steepest = max(steepest, drop);
                    if which < 4 {
                        crept += drop;
                    }
                }
            }

            let mobile = min(loose, flow[here] * LOOSENING);
            let creeping = min(mobile / max(steepest, TINY), 1.0) * CREEP * wash.settling.at(here);
            let leaving = min(steepest * LEVELLING / max(depth, TINY), 1.0);
            let moving = water[here] * leaving;
            let spare = min(moving * weather.capacity, wash.most_carried) * steepest - load[here];
            let (mut cut, mut fill) = (0.0, load[here] * weather.clearing);
            if spare > 0.0 {
                let power = (wash.stream / max(moving, wash.stream)).sqrt();
                cut = min(spare * wash.solubility.at(here) * power, steepest * LEVELLING);
            } else {
                fill = max(-spare * wash.deposition, fill);
            }
            let mut absorbed = 0.0;
            if let [wetness, floor, softness, absorption] = columns {
                let yielding =
                    softness[here] * (min(wetness[here], 1.0) * (1.0 - DRY_WEAR) + DRY_WEAR);
                let deeper = min(max(cut - loose, 0.0) * yielding, intact[here] - floor[here]);
                cut = min(cut, loose) + deeper;
                absorbed = absorption[here] * wash.runoff;
                wetness[here] += water[here] * absorbed * wash.soaking;
            }
            // The load changes by what the height does, rounding included.
            let before = height[here];
            let after = before - (cut * weather.raining - fill * wash.settling.at(here));
            load[here] += before - after;
            height[here] = after - crept * creeping;
            intact[here] = min(intact[here], after);
            if let (Some(soils), [_, floor, softness, absorption]) = (site.soils, &mut *columns)
                && intact[here] - SKIN <= floor[here]
            {
                [floor[here], softness[here], absorption[here]] =
                    wetting::bed(soils, here, intact[here]);
            }

            let carried = load[here] * leaving;
            let per_drop = 1.0 / max(total, TINY);
            let unabsorbed = 1.0 - absorbed;
            offers[here] =
                Offer { water: moving * unabsorbed * per_drop, load: carried * per_drop, creeping };
            water[here] = (water[here] - moving) * unabsorbed;
            load[here] -= carried;
            flow[here] += moving;
        }

        for (here, (column, row)) in places().enumerate() {
            let mut received = Offer::default();
            for (which, [east, south]) in NEIGHBOURS.into_iter().enumerate() {
                let Some(there) = site.sample(column + east, row + south) else { continue };
                let drop = (surface[there] - surface[here]) * NEARNESS[which];
                if drop > 0.0 {
                    received.water += offers[there].water * drop;
                    received.load += offers[there].load * drop;
                    if which < 4 {
                        received.creeping += offers[there].creeping * drop;
                    }
                }
            }
            water[here] = (water[here] + received.water) * wash.lasting.at(here);
            load[here] += received.load;
            height[here] += received.creeping * wash.settling.at(here);
        }
    }
}
