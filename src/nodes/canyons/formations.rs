//! The profile of a stack of hard and soft beds.

use crate::numerics::math::{exp, max};
use crate::numerics::random::{hash, signed_unit, unit};
use crate::objects::bedding::Bedding;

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

/// How many beds of a `Bedding` keep their foot and top together.
const FORMATION: f32 = 6.0;
/// The logarithm of a slope's factor, for each unit of hardness. The hardest beds then stand about
/// as steep as [`CLIFF`].
const STEEPENING: f32 = 1.6;

/// Metres through the beds for each metre of height. Beds on end are taken to lean a little.
pub fn upright(rock: &Bedding) -> f32 {
    max(rock.normal[2], 0.1)
}

/// How one formation differs from the rest.
#[derive(Clone, Copy)]
struct Style {
    variety: f32,
    seed: u32,
}

impl Style {
    /// A random factor between e to the minus `spread` and e to the `spread`; 1 with no variety.
    fn factor(self, index: usize, spread: f32) -> f32 {
        exp(self.variety * spread * signed_unit(hash(self.seed, index as u32)))
    }
}

impl WallSection {
    /// `levels` are the beds' boundaries from the lowest up. Two or three beds make a formation:
    /// soft ones below as talus, hard ones above as a cliff, narrow ledges between them and a wide
    /// bench on top. A formation's foot and top keep their heights. `variety`, in 0..1, gives each
    /// bed an angle of its own.
    pub fn new(levels: &[f32], variety: f32, seed: u32) -> Self {
        let mut pieces = Vec::new();
        let mut rest = levels;
        while rest.len() > 1 {
            let draw = unit(hash(seed, (levels.len() - rest.len()) as u32));
            let beds = (if draw < 0.5 { 2 } else { 3 }).min(rest.len() - 1);
            let soft = if draw > 0.8 { 2.min(beds - 1) } else { 1 };
            let style = Style { variety, seed: hash(!seed, rest.len() as u32) };
            match rest[..=beds] {
                [foot, top] => {
                    add_formation(&mut pieces, &[foot, (foot + top) / 2.0, top], 1, style)
                }
                ref formation => add_formation(&mut pieces, formation, soft, style),
            }
            rest = &rest[beds..];
        }
        pieces.push(Piece { old: rest[0], new: rest[0], steepening: SUMMITS, rock: Rock::Bench });
        Self { pieces }
    }

    /// The profile of `rock` between two levels within its beds, on cells of `cell` metres. Slopes
    /// steepen with hardness, and every few beds the profile is back at the height that it had.
    pub fn of_rock(rock: &Bedding, [low, high]: [f32; 2], cell: f32) -> Self {
        const SLICES: usize = 64;
        let formation = max(FORMATION * rock.thickness / upright(rock), (high - low) / 4096.0);
        let (first, rise) = ((low / formation).floor() - 1.0, formation / SLICES as f32);
        let mut pieces = Vec::new();
        for foot in
            (0..((high - low) / formation) as u32 + 3).map(|i| (first + i as f32) * formation)
        {
            let news: [f32; SLICES] = std::array::from_fn(|slice| foot + slice as f32 * rise);
            let hardness = |new: f32| {
                rock.hardness((new + rise / 2.0) * upright(rock), 0.0, max(rise, cell / 2.0))
            };
            let runs = news.map(|new| exp(-STEEPENING * hardness(new)));
            let (scale, mut old) = (formation / runs.iter().sum::<f32>(), foot);
            for (new, run) in news.into_iter().zip(runs.map(|run| run * scale)) {
                let rock = match rise / run {
                    1.8.. => Rock::Cliff,
                    0.6.. => Rock::Talus,
                    _ => Rock::Bench,
                };
                pieces.push(Piece { old, new, steepening: rise / run, rock });
                old += run;
            }
        }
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
fn add_formation(pieces: &mut Vec<Piece>, levels: &[f32], soft: usize, style: Style) {
    let thickness = levels[levels.len() - 1] - levels[0];
    let mut parts = Vec::new();
    let bench_rise = BENCH_RISE * (1.0 + 0.6 * style.variety) * style.factor(99, 0.4);
    for (bed, pair) in levels.windows(2).enumerate() {
        let rise = (pair[1] - pair[0]) * (1.0 - bench_rise);
        let factor = |index: usize, spread: f32| style.factor(8 * bed + index, spread);
        if bed < soft {
            // A thin hard layer breaks the slope.
            let ledge = rise * 0.14 * style.variety * factor(0, 0.8);
            let [foot, head] = TALUS.map(|(share, steepening)| {
                let rise = (rise - ledge) * share;
                (rise, rise / (steepening * factor(1, 0.3)), Rock::Talus)
            });
            parts.extend([foot, (ledge, ledge / CLIFF, Rock::Cliff), head]);
        } else {
            parts.push((rise, rise / (CLIFF * factor(2, 0.8)), Rock::Cliff));
        }
        parts.push((0.0, LEDGE * rise * factor(3, 1.0), Rock::Bench));
    }
    parts.pop();
    let taken = |parts: &[(f32, f32, Rock)]| parts.iter().map(|&(_, run, _)| run).sum::<f32>();
    // Gentle beds must leave a bench at least as wide as it is high.
    let squeeze = thickness * (1.0 - bench_rise) / taken(&parts);
    if style.variety > 0.0 && squeeze < 1.0 {
        parts.iter_mut().for_each(|(_, run, _)| *run *= squeeze);
    }
    let spare = thickness - taken(&parts);
    let bench = (thickness * bench_rise / 2.0, spare / 2.0, Rock::Bench);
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
        for (seed, (variety, steepest)) in
            (0..40).zip([(0.0, CLIFF), (1.0, 3.0 * CLIFF)].into_iter().cycle())
        {
            let levels = [100.0, 150.0, 260.0, 300.0, 390.0, 450.0, 560.0, 600.0];
            let profile = WallSection::new(&levels, variety, seed);
            let heights: Vec<_> = (0..700).map(|height| profile.at(height as f32).0).collect();
            assert!(
                heights
                    .windows(2)
                    .all(|pair| (-1e-3..steepest + 1e-3).contains(&(pair[1] - pair[0])))
            );
            assert_eq!([heights[40], heights[100], heights[600].round()], [40.0, 100.0, 600.0]);
        }
    }
}
