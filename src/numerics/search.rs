//! Least-cost paths: over any states, and over a grid.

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

/// The core of Dijkstra's search (1959) and, with estimates, of A* (Hart, Nilsson and Raphael 1968).
/// States are numbered below 2³², and equal priorities are settled in that order.
pub struct Frontier<Label> {
    /// The least cost of reaching each state so far, or infinity.
    pub cost: Vec<f32>,
    /// What came with that cost, such as the way back.
    pub labels: Vec<Label>,
    is_waiting: Vec<bool>,
    /// The bits of a priority, which sort as the priority does, above a state's number.
    queue: BinaryHeap<Reverse<u64>>,
}

impl<Label: Copy> Frontier<Label> {
    pub fn new(states: usize, unreached: Label) -> Self {
        assert!(u32::try_from(states).is_ok());
        let (cost, labels) = (vec![f32::INFINITY; states], vec![unreached; states]);
        Self { cost, labels, is_waiting: vec![false; states], queue: BinaryHeap::new() }
    }

    /// Takes a way to a state if it is the cheapest yet, and only then asks for the estimate of
    /// what remains. Neither may be negative.
    #[inline(always)]
    pub fn offer(
        &mut self,
        state: usize,
        cost: f32,
        label: Label,
        remaining: impl FnOnce() -> f32,
    ) {
        if cost < self.cost[state] {
            (self.cost[state], self.labels[state], self.is_waiting[state]) = (cost, label, true);
            self.queue
                .push(Reverse(u64::from((cost + remaining()).to_bits()) << 32 | state as u64));
        }
    }

    /// The waiting state with the least cost and estimate.
    pub fn settle_next(&mut self) -> Option<usize> {
        let mut queued = std::iter::from_fn(|| Some(self.queue.pop()?.0 as u32 as usize));
        queued.find(|&state| std::mem::take(&mut self.is_waiting[state]))
    }

    #[inline(always)]
    pub fn is_settled(&self, state: usize) -> bool {
        self.cost[state].is_finite() && !self.is_waiting[state]
    }

    pub fn bytes(&self) -> usize {
        let per_state = size_of::<f32>() + size_of::<Label>() + size_of::<bool>();
        self.cost.len() * per_state + self.queue.len() * size_of::<u64>()
    }
}

/// Dijkstra's search over the samples of a grid, row by row, from many sources at once.
pub struct Search<'a> {
    size: [usize; 2],
    moves: &'a [Move],
    /// Labelled by the move that led to each sample.
    frontier: Frontier<u8>,
}

const NO_MOVE: u8 = u8::MAX;

/// A search is read as its frontier: `search.cost[sample]`.
impl std::ops::Deref for Search<'_> {
    type Target = Frontier<u8>;

    fn deref(&self) -> &Self::Target {
        &self.frontier
    }
}

impl<'a> Search<'a> {
    /// `size` is columns and rows.
    pub fn new(size: [usize; 2], moves: &'a [Move]) -> Self {
        assert!(moves.len() < NO_MOVE as usize);
        Self { size, moves, frontier: Frontier::new(size[0] * size[1], NO_MOVE) }
    }

    pub fn add_source(&mut self, sample: usize) {
        self.frontier.offer(sample, 0.0, NO_MOVE, || 0.0);
    }

    /// Settles samples from the cheapest up, until `is_goal` accepts one, and returns that one.
    /// `step_cost(from, to, move)` must not be negative; infinity forbids the step.
    pub fn run(
        &mut self,
        step_cost: impl Fn(usize, usize, Move) -> f32,
        mut is_goal: impl FnMut(&Self, usize) -> bool,
        cancel: &Cancel,
    ) -> Result<Option<usize>, Cancelled> {
        while let Some(here) = self.frontier.settle_next() {
            cancel.check()?;
            if is_goal(self, here) {
                return Ok(Some(here));
            }
            let cost = self.cost[here];
            for (number, next, step) in steps_from(here, self.size, self.moves) {
                self.frontier.offer(next, cost + step_cost(here, next, step), number as u8, || 0.0);
            }
        }
        Ok(None)
    }

    pub fn neighbours(&self, sample: usize) -> impl Iterator<Item = (usize, Move)> {
        steps_from(sample, self.size, self.moves).map(|(_, next, step)| (next, step))
    }

    /// The sample before this one on its way from a source.
    pub fn previous(&self, sample: usize) -> Option<usize> {
        let step = self.moves.get(self.labels[sample] as usize)?;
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
