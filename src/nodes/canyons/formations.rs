//! The profile of a stack of hard and soft beds.

use crate::numerics::random::{hash, unit};

#[derive(Debug, Clone, Copy, PartialEq)]
pub enum Rock {
    Bench,
    Talus,
    Cliff,
}

/// A straight part of the profile, from an old height up to the next piece's.
struct Piece {
    old: f32,
    new: f32,
    /// What slopes are multiplied by.
    steepening: f32,
    rock: Rock,
}

/// A rising map from old heights to new ones, so water runs the way it did.
pub struct WallSection {
    pieces: Vec<Piece>,
}

/// The share of a formation's height that its benches take.
const BENCH_RISE: f32 = 0.12;
/// Talus is steeper at its head than at its foot.
const TALUS: [(f32, f32); 2] = [(0.38, 0.85), (0.62, 1.35)];
const CLIFF: f32 = 4.5;
/// The width of the ledge between two beds, as a share of the lower one's thickness.
const LEDGE: f32 = 0.08;
/// What is left of slopes above the last bench.
const SUMMITS: f32 = 0.4;

impl WallSection {
    /// `levels` are the beds' boundaries from the lowest up. Two or three beds make a formation:
    /// soft ones below as talus, hard ones above as a cliff, narrow ledges between them and a wide
    /// bench on top. A formation's foot and top keep their heights.
    pub fn new(levels: &[f32], seed: u32) -> Self {
        let mut pieces = Vec::new();
        let mut rest = levels;
        while rest.len() > 1 {
            let draw = unit(hash(seed, (levels.len() - rest.len()) as u32));
            let beds = (if draw < 0.5 { 2 } else { 3 }).min(rest.len() - 1);
            let soft = if draw > 0.8 { 2.min(beds - 1) } else { 1 };
            match rest[..=beds] {
                [foot, top] => add_formation(&mut pieces, &[foot, (foot + top) / 2.0, top], 1),
                ref formation => add_formation(&mut pieces, formation, soft),
            }
            rest = &rest[beds..];
        }
        pieces.push(Piece { old: rest[0], new: rest[0], steepening: SUMMITS, rock: Rock::Bench });
        Self { pieces }
    }

    /// Heights up to the lowest level stay as they are.
    pub fn at(&self, height: f32) -> (f32, Rock) {
        match self
            .pieces
            .partition_point(|piece| piece.old < height)
            .checked_sub(1)
            .map(|index| &self.pieces[index])
        {
            Some(piece) => (piece.new + (height - piece.old) * piece.steepening, piece.rock),
            None => (height, Rock::Bench),
        }
    }
}

/// The lowest `soft` beds are talus.
fn add_formation(pieces: &mut Vec<Piece>, levels: &[f32], soft: usize) {
    let thickness = levels[levels.len() - 1] - levels[0];
    let mut parts = Vec::new();
    for (bed, pair) in levels.windows(2).enumerate() {
        let rise = (pair[1] - pair[0]) * (1.0 - BENCH_RISE);
        if bed < soft {
            parts.extend(
                TALUS.map(|(share, steepening)| {
                    (rise * share, rise * share / steepening, Rock::Talus)
                }),
            );
        } else {
            parts.push((rise, rise / CLIFF, Rock::Cliff));
        }
        parts.push((0.0, LEDGE * rise, Rock::Bench));
    }
    parts.pop();
    let spare = thickness - parts.iter().map(|&(_, run, _)| run).sum::<f32>();
    let bench = (thickness * BENCH_RISE / 2.0, spare / 2.0, Rock::Bench);
    let (mut old, mut new) = (levels[0], levels[0]);
    for (rise, run, rock) in
        std::iter::once(bench).chain(parts).chain([bench]).filter(|&(_, run, _)| run > 0.0)
    {
        pieces.push(Piece { old, new, steepening: rise / run, rock });
        (old, new) = (old + run, new + rise);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_profile_rises_without_a_jump_and_keeps_its_ends() {
        for seed in 0..20 {
            let levels = [100.0, 150.0, 260.0, 300.0, 390.0, 450.0, 560.0, 600.0];
            let profile = WallSection::new(&levels, seed);
            let heights: Vec<_> = (0..700).map(|height| profile.at(height as f32).0).collect();
            assert!(
                heights.windows(2).all(|pair| (-1e-3..CLIFF + 1e-3).contains(&(pair[1] - pair[0])))
            );
            assert_eq!([heights[40], heights[100], heights[600].round()], [40.0, 100.0, 600.0]);
        }
    }
}
