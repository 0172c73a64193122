//! A repeating pattern of points that keep their distance.

use crate::numerics::random;

/// The pattern's usual side, in units of the least distance.
pub const PERIOD: f32 = 128.0;
/// Sites in a unit square, on average. Darts alone can reach 0.7, but only slowly.
pub const SITES_PER_SQUARE: f64 = 0.6;
/// The least distance at each stage. Each has room for about twice the sites of the one before, and
/// the last is a hair over 1 so that rounding cannot bring two sites nearer than that.
const STAGES: [f32; 7] = [6.0, 4.2, 3.0, 2.2, 1.7, 1.3, 1.0001];
/// Darts for each cell at the last stage. A full-sized pattern needs a hundredth of them, but a very
/// small one may never be full.
const LAST_DARTS: u32 = 2000;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Spot {
    pub x: f32,
    pub y: f32,
    /// Evenly spread over 0..1. The sites below any rank are blue noise too, with wider gaps, so
    /// a thin wood is as even as a dense one.
    pub rank: f32,
}

/// Throws darts on a torus, with a distance that shrinks by stages to 1 (McCool and Fiume 1992).
/// Sorted by `y`. A map wider than `period` spacings repeats it.
pub fn pattern(seed: u32, period: [f32; 2]) -> Vec<Spot> {
    let mut sites: Vec<[f32; 2]> = Vec::new();
    for (stage, distance) in STAGES.into_iter().enumerate() {
        let mut board = Board::new(distance, period);
        sites.iter().for_each(|&site| board.insert(site));
        let seed = random::hash(seed, stage as u32);
        let darts = board.cells.len() as u32 * if distance < 1.1 { LAST_DARTS } else { 1 };
        for dart in 0..darts {
            if sites.len() as f64 >= SITES_PER_SQUARE * (period[0] * period[1]) as f64 {
                break;
            }
            let site = [0, 1].map(|axis| {
                random::unit(random::hash_2d(seed, dart, axis)) * period[axis as usize]
            });
            if board.is_free(site) {
                board.insert(site);
                sites.push(site);
            }
        }
    }
    let rank = |order: usize| (order as f32 + 0.5) / sites.len() as f32;
    let mut ranked: Vec<Spot> =
        sites.iter().enumerate().map(|(order, &[x, y])| Spot { x, y, rank: rank(order) }).collect();
    ranked.sort_by_key(|site| site.y.to_bits());
    ranked
}

/// Cells so small that each holds at most one site.
struct Board {
    cells: Vec<Option<[f32; 2]>>,
    sides: [usize; 2],
    period: [f32; 2],
    distance: f32,
}

impl Board {
    fn new(distance: f32, period: [f32; 2]) -> Self {
        let sides = period.map(|length| ((length / distance * 1.42).ceil() as usize).max(1));
        Self { cells: vec![None; sides[0] * sides[1]], sides, period, distance }
    }

    fn cell(&self, site: [f32; 2]) -> [usize; 2] {
        [0, 1].map(|axis| {
            let side = self.sides[axis];
            ((site[axis] * (side as f32 / self.period[axis])) as usize).min(side - 1)
        })
    }

    fn insert(&mut self, site: [f32; 2]) {
        let [column, row] = self.cell(site);
        self.cells[row * self.sides[0] + column] = Some(site);
    }

    fn is_free(&self, site: [f32; 2]) -> bool {
        // Nearest cells first: most darts fail there.
        let [columns, rows] = [0, 1].map(|axis| {
            let (centre, side) = (self.cell(site)[axis], self.sides[axis]);
            [0, 1, side - 1, 2.min(side), side.saturating_sub(2)].map(|offset| {
                let index = centre + offset;
                if index < side { index } else { index - side }
            })
        });
        let clear = |other: [f32; 2]| {
            let [x, y] = [0, 1].map(|axis| {
                let gap = (other[axis] - site[axis]).abs();
                if gap > self.period[axis] * 0.5 { self.period[axis] - gap } else { gap }
            });
            x * x + y * y >= self.distance * self.distance
        };
        rows.iter().all(|row| {
            columns.iter().all(|column| self.cells[row * self.sides[0] + column].is_none_or(clear))
        })
    }
}
