//! Turns slopes into benches, talus and cliffs.

use rayon::prelude::*;

use super::tributaries::k;
use crate::numerics::random::{hash, unit};
use crate::data::Field;

pub struct Strata {
    knots: Vec<[f32; 2]>,
    pub bank: f32,
}

impl Strata {
    pub fn new(benches: &[f32], bank: f32, seed: u32) -> Self {
        let mut knots = vec![[benches[0]; 2]];
        let (bench, cliff, rise, tread) =
            (k("BENCH", 0.4), k("CLIFF", 0.15), k("RISE", 0.55), k("TREAD", 0.12));
        for (i, pair) in benches.windows(2).enumerate() {
            let hard = if i == 0 { 0.35 } else { 0.5 + 0.8 * unit(hash(seed, i as u32)) };
            let rise = rise * hard; let cliff = cliff * hard.max(0.7);
            let (foot, top) =
                ([bench / 2.0, tread / 2.0], [1.0 - bench / 2.0 - cliff, 1.0 - tread / 2.0 - rise]);
            let middle = [(foot[0] + top[0]) / 2.0, foot[1] + 0.38 * (top[1] - foot[1])];
            for knot in [foot, middle, top, [1.0 - bench / 2.0, 1.0 - tread / 2.0], [1.0, 1.0]] {
                knots.push(knot.map(|share| pair[0] + share * (pair[1] - pair[0])));
            }
        }
        Self { knots, bank }
    }

    pub fn apply(&self, ground: &Field) -> Field {
        let top = k("TOP", 0.35);
        let at = |&height: &f32| {
            let next = self.knots.partition_point(|knot| knot[0] <= height);
            let [from, to] = self.knots[next.saturating_sub(1)];
            let slope = match self.knots.get(next) {
                _ if next == 0 => self.bank,
                Some(knot) => (knot[1] - to) / (knot[0] - from),
                None => top,
            };
            to + (height - from) * slope
        };
        Field::new(ground.grid, ground.values.par_iter().map(at).collect())
    }
}
