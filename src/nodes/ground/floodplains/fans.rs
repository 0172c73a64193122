//! Fans where side streams reach a valley floor, and deltas where rivers reach still water.
//!
//! Both are cones, laid by flooding out from an apex, so they bend round spurs and never spill over
//! a divide. A fan's area grows as its catchment to the power 0.9. A delta grows until it holds what
//! its river has brought.

use std::collections::BTreeMap;

use super::valleys::{Rivers, Valleys};
use crate::data::{Cancel, Cancelled, Field};
use crate::numerics::math::{clamp, max, min, pow};
use crate::numerics::noise::gradient_noise;
use crate::numerics::random::hash;

/// A stream builds a fan once it drains this share of a river's least catchment.
const LEAST_FAN: f32 = 0.12;
/// The radius and slope of the fan below a catchment of 1 km². Larger fans are gentler.
const FAN_RADIUS: f32 = 300.0;
const FAN_SLOPE: f32 = 0.16;
/// A stream that is no steeper than this many times its fan would be has no gravel to drop.
const LEAST_FEEDER: f32 = 1.3;
/// The most by which a fan's toe buries the river that it reaches, as a share of `fill`.
const TOE: f32 = 0.08;
/// The slopes of a gravel delta's plain and of its front.
const DELTA_PLAIN: f32 = 0.008;
const DELTA_FRONT: f32 = 0.35;
/// A delta holds this share of the supply. The rest is mud, which spreads far.
const DELTA_SHARE: f32 = 0.4;

/// Where a river ends in still water.
pub struct Delta {
    pub mouth: usize,
    pub radius: f32,
}

pub struct Cones {
    /// Their top. It is that of the valleys' floor, or lower, where there is none.
    pub top: Field,
    pub deltas: Vec<Delta>,
}

pub fn cones(valleys: &Valleys, rivers: &Rivers, cancel: &Cancel) -> Result<Cones, Cancelled> {
    let (ground, floor) = (&valleys.ground.values, &valleys.floor.values);
    let mut cones = Cones { top: valleys.floor.clone(), deltas: Vec::new() };
    let is_buried = |sample: usize| floor[sample] > ground[sample];
    for (sample, receiver) in valleys.network.downstream() {
        let area = valleys.areas[sample];
        if area < LEAST_FAN * rivers.catchment || valleys.is_water(sample) {
            continue;
        }
        cancel.check()?;
        let cone = if valleys.is_water(receiver) && area >= rivers.catchment {
            let (radius, cone) = delta(valleys, sample, rivers);
            cones.deltas.push(Delta { mouth: sample, radius });
            cone
        } else if valleys.areas[receiver] > 3.0 * area && valleys.calm(receiver) > 0.3 {
            // The stream's last sample on rock, before the floor of the valley that it joins.
            let upstream = std::iter::successors(Some(sample), |&i| {
                Some(valleys.donors[i] as usize).filter(|&donor| donor != i)
            });
            upstream
                .take(60)
                .find(|&i| !is_buried(i))
                .map_or_else(Vec::new, |mouth| fan(valleys, mouth, rivers))
        } else {
            continue;
        };
        cone.into_iter().for_each(|(i, z)| cones.top.values[i] = max(cones.top.values[i], z));
    }
    Ok(cones)
}

/// The samples that a cone covers, and those next to them, with its height at each. `height` takes
/// the metres east and south of `apex`.
fn flood(
    valleys: &Valleys,
    apex: usize,
    reach: f32,
    height: impl Fn([f32; 2]) -> f32,
) -> Vec<(usize, f32)> {
    let (ground, cell) = (valleys.ground, valleys.ground.grid.cell() as f32);
    let mut seen = BTreeMap::from([(apex, height([0.0; 2]))]);
    let mut open = vec![apex];
    while let Some(sample) = open.pop() {
        for next in valleys.topology.around(sample) {
            seen.entry(next).or_insert_with(|| {
                let [x, y] = valleys.topology.way(apex, next).map(|cells| cells as f32 * cell);
                let z = height([x, y]);
                open.extend(
                    (z > max(ground.values[next], valleys.floor.values[next])
                        && x * x + y * y < reach * reach)
                        .then_some(next),
                );
                z
            });
        }
    }
    seen.into_iter().collect()
}

fn fan(valleys: &Valleys, mouth: usize, rivers: &Rivers) -> Vec<(usize, f32)> {
    let (ground, area) = (&valleys.ground.values, valleys.areas[mouth] / 1e6);
    let radius = rivers.fans * FAN_RADIUS * pow(area, 0.45);
    let slope = clamp(FAN_SLOPE * pow(area, -0.2), 0.035, 0.25);
    // The apex is where a cone from the toe, half a radius out on the floor, meets the stream's bed.
    let (mut apex, mut distance) = (mouth, 0.6 * radius);
    while ground[apex] < ground[mouth] + slope * distance {
        let donor = valleys.donors[apex] as usize;
        distance += valleys.run(apex, donor);
        if donor == apex || distance > radius * (0.6 + 0.6 / (LEAST_FEEDER - 1.0)) {
            return Vec::new();
        }
        apex = donor;
    }
    let seed = hash(rivers.seed, mouth as u32);
    let top = |[x, y]: [f32; 2]| {
        let out = (x * x + y * y).sqrt();
        // Old channels ray out from the apex. Past the toe it steepens, to end on a falling floor.
        let rays =
            1.0 + 0.05 * gradient_noise(seed, 3.0 * x / (out + 1e-3), 3.0 * y / (out + 1e-3));
        let beyond = max(out - distance, 0.0);
        ground[apex]
            - slope
                * (out * rays * (1.15 - 0.15 * min(out / distance, 1.0))
                    + beyond * beyond / distance)
    };
    let cone = flood(valleys, apex, 3.0 * distance, top);
    // The river below carries off what would dam it, so the whole fan lies that much lower.
    let is_trunk = |i: usize| valleys.areas[i] > 3.0 * valleys.areas[mouth] && !valleys.is_water(i);
    let dam =
        |&(i, z): &(usize, f32)| z - max(ground[i], valleys.floor.values[i]) - TOE * rivers.fill;
    let excess = cone.iter().filter(|sample| is_trunk(sample.0)).map(dam).fold(0.0, max);
    cone.into_iter().map(|(i, z)| (i, z - excess)).collect()
}

fn delta(valleys: &Valleys, mouth: usize, rivers: &Rivers) -> (f32, Vec<(usize, f32)>) {
    let (level, cell) = (valleys.water[valleys.receiver(mouth)], valleys.ground.grid.cell() as f32);
    let (supply, seed) =
        (DELTA_SHARE * rivers.supply(valleys.areas[mouth]), hash(rivers.seed, mouth as u32));
    let cone = |radius: f32| {
        flood(valleys, mouth, 3.0 * radius + 2.0 * cell, |[x, y]| {
            let out = (x * x + y * y).sqrt();
            let lobes =
                1.0 + 0.7 * gradient_noise(seed, 1.5 * x / (out + 1e-3), 1.5 * y / (out + 1e-3));
            let inland = radius * lobes - out;
            level + min(DELTA_PLAIN * inland + 0.2, DELTA_FRONT * (inland + cell))
        })
    };
    let volume = |cone: &[(usize, f32)]| {
        cone.iter().map(|&(i, z)| max(z - valleys.ground.values[i], 0.0) * cell * cell).sum::<f32>()
    };
    // Even in a puddle a delta is no wider than a sheet of one metre would be.
    let (mut low, mut high) = (0.0, supply.sqrt());
    for _ in 0..7 {
        let middle = 0.5 * (low + high);
        *if volume(&cone(middle)) < supply { &mut low } else { &mut high } = middle;
    }
    (low, cone(low))
}
