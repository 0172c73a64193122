//! Least-cost paths over a grid.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::data::{Cancel, Cancelled};

/// A move of so many columns east and rows south.
#[derive(Debug, Clone, Copy)]
pub struct Move {
    pub east: i32,
    pub south: i32,
    /// In cells.
    pub length: f32,
}

/// Every direction within `reach` cells: 8 of them for a reach of 1, then 16, 32 and 48.
pub fn moves(reach: i32) -> Vec<Move> {
    let is_shortest = |east: i32, south: i32| (2..=reach).all(|k| east % k != 0 || south % k != 0);
    let square = (-reach..=reach).flat_map(|south| (-reach..=reach).map(move |east| (east, south)));
    square
        .filter(|&(east, south)| (east, south) != (0, 0) && is_shortest(east, south))
        .map(|(east, south)| Move {
            east,
            south,
            length: ((east * east + south * south) as f32).sqrt(),
        })
        .collect()
}

/// Dijkstra's search from many sources at once. Samples are numbered row by row, and equal costs
/// are settled in that order.
pub struct Search<'a> {
    size: [usize; 2],
    moves: &'a [Move],
    /// The least cost of reaching each sample, or infinity.
    pub cost: Vec<f32>,
    /// Which move led to each sample.
    arrival: Vec<u8>,
    /// The bits of a cost, which sort as the cost does, above a sample's number.
    queue: BinaryHeap<Reverse<u64>>,
}

const NO_MOVE: u8 = u8::MAX;

impl<'a> Search<'a> {
    /// `size` is columns and rows, with fewer than 2³² samples.
    pub fn new(size: [usize; 2], moves: &'a [Move]) -> Self {
        let samples = size[0] * size[1];
        assert!(moves.len() < NO_MOVE as usize && u32::try_from(samples).is_ok());
        let (cost, arrival) = (vec![f32::INFINITY; samples], vec![NO_MOVE; samples]);
        Self { size, moves, cost, arrival, queue: BinaryHeap::new() }
    }

    pub fn add_source(&mut self, sample: usize) {
        if self.cost[sample] > 0.0 {
            (self.cost[sample], self.arrival[sample]) = (0.0, NO_MOVE);
            self.queue.push(Reverse(sample as u64));
        }
    }

    /// Settles samples from the cheapest up, until `is_goal` accepts one, and returns that one.
    /// `step_cost(from, to, move)` must not be negative; infinity forbids the step.
    pub fn run(
        &mut self,
        step_cost: impl Fn(usize, usize, Move) -> f32,
        mut is_goal: impl FnMut(&Self, usize) -> bool,
        cancel: &Cancel,
    ) -> Result<Option<usize>, Cancelled> {
        while let Some(Reverse(key)) = self.queue.pop() {
            let (cost, here) = (f32::from_bits((key >> 32) as u32), key as u32);
            if cost > self.cost[here as usize] {
                continue;
            }
            cancel.check()?;
            if is_goal(self, here as usize) {
                return Ok(Some(here as usize));
            }
            for (number, next, step) in steps_from(here as usize, self.size, self.moves) {
                let total = cost + step_cost(here as usize, next, step);
                if total < self.cost[next] {
                    (self.cost[next], self.arrival[next]) = (total, number as u8);
                    self.queue.push(Reverse(u64::from(total.to_bits()) << 32 | next as u64));
                }
            }
        }
        Ok(None)
    }

    pub fn neighbours(&self, sample: usize) -> impl Iterator<Item = (usize, Move)> {
        steps_from(sample, self.size, self.moves).map(|(_, next, step)| (next, step))
    }

    /// The sample before this one on its way from a source.
    pub fn previous(&self, sample: usize) -> Option<usize> {
        let step = self.moves.get(self.arrival[sample] as usize)?;
        Some(sample.wrapping_add_signed(
            -(step.south as isize * self.size[0] as isize + step.east as isize),
        ))
    }

    /// The samples from this one back to its source.
    pub fn trace(&self, sample: usize) -> Vec<usize> {
        std::iter::successors(Some(sample), |&sample| self.previous(sample)).collect()
    }
}

/// The number, target and move of each step that stays on the grid.
#[inline(always)]
pub fn steps_from(
    sample: usize,
    [width, height]: [usize; 2],
    moves: &[Move],
) -> impl Iterator<Item = (usize, usize, Move)> {
    let (column, row) = (sample as u32 % width as u32, sample as u32 / width as u32);
    moves.iter().enumerate().filter_map(move |(number, &step)| {
        let column = column.wrapping_add_signed(step.east) as usize;
        let row = row.wrapping_add_signed(step.south) as usize;
        (column < width && row < height).then(|| (number, row * width + column, step))
    })
}

#[cfg(test)]
mod tests {
    use petgraph::algo::dijkstra;
    use petgraph::graph::{DiGraph, NodeIndex};

    use super::*;
    use crate::numerics::random::{hash, hash_2d, unit};

    #[test]
    fn costs_equal_petgraphs_on_random_grids() {
        for seed in 0..40 {
            let [width, height] = [0, 1].map(|axis| 2 + hash(seed, axis) as usize % 14);
            let moves = moves(1 + seed as i32 % 2);
            let step_cost = |from: usize, to: usize, step: Move| {
                step.length * (0.1 + 9.0 * unit(hash_2d(seed, from as u32, to as u32)))
            };
            let mut edges = Vec::new();
            for (from, to) in
                (0..width * height).flat_map(|a| (0..width * height).map(move |b| (a, b)))
            {
                let east = (to % width) as i32 - (from % width) as i32;
                let south = (to / width) as i32 - (from / width) as i32;
                let step = moves.iter().find(|step| (step.east, step.south) == (east, south));
                edges.extend(step.map(|&step| (from as u32, to as u32, step_cost(from, to, step))));
            }
            let graph = DiGraph::<(), f32>::from_edges(edges);
            let source = hash(seed, 2) as usize % (width * height);
            let expected = dijkstra(&graph, NodeIndex::new(source), None, |edge| *edge.weight());

            let mut search = Search::new([width, height], &moves);
            search.add_source(source);
            search.run(step_cost, |_, _| false, &Cancel::default()).unwrap();
            for sample in 0..width * height {
                let way = search.trace(sample);
                let walked = way.windows(2).rev().fold(0.0, |sum, pair| {
                    sum + graph
                        [graph.find_edge(NodeIndex::new(pair[1]), NodeIndex::new(pair[0])).unwrap()]
                });
                let least = expected[&NodeIndex::new(sample)];
                assert_eq!(
                    (search.cost[sample], walked, way.last()),
                    (least, least, Some(&source))
                );
            }
        }
    }

    #[test]
    fn longer_reaches_add_directions() {
        assert_eq!([1, 2, 3, 4].map(|reach| moves(reach).len()), [8, 16, 32, 48]);
    }
}
