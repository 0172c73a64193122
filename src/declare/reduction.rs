//! Nodes that sum a field up in a way that can be done piece by piece.

use fearless_simd::Level;
use rayon::prelude::*;

use super::Context;
use crate::data::Field;
use crate::diag::Problem;
use crate::value::Port;

/// Integers that merge in any order to the same result.
#[derive(Debug, Clone, serde::Serialize, serde::Deserialize)]
pub enum Tally {
    Greatest(i128),
    Sums(Vec<i128>),
}

impl Tally {
    pub fn numbers(&self) -> &[i128] {
        match self {
            Self::Greatest(greatest) => std::slice::from_ref(greatest),
            Self::Sums(sums) => sums,
        }
    }

    pub fn numbers_mut(&mut self) -> &mut [i128] {
        match self {
            Self::Greatest(greatest) => std::slice::from_mut(greatest),
            Self::Sums(sums) => sums,
        }
    }

    pub fn merge(&mut self, other: &Tally) {
        match self {
            Self::Greatest(greatest) => *greatest = other.numbers()[0].max(*greatest),
            Self::Sums(sums) => {
                sums.iter_mut().zip(other.numbers()).for_each(|(sum, more)| *sum += more)
            }
        }
    }
}

pub trait Reduction: Sync {
    fn field(&self) -> Port;
    fn empty(&self) -> Tally;
    /// `first` is the index of the first of these samples on the whole map.
    fn count(&self, first: usize, values: &[f32], level: Level, tally: &mut Tally);
    /// Gives the results. The context's grid is the whole map, and it holds no field.
    fn finish(&self, tally: &Tally, cx: &Context) -> Result<(), Problem>;

    /// Counts a field, which may be a window of the map.
    fn tally_field(&self, field: &Field, level: Level) -> Tally {
        let (window, map_width) = (field.grid.window(), field.grid.map_size()[0]);
        let rows =
            field.height().div_ceil(rayon::current_num_threads()).max((1 << 16) / window.width + 1);
        let count = |(band, values): (usize, &[f32])| {
            let mut tally = self.empty();
            let run = if window.width == map_width { values.len() } else { window.width };
            for (values, row) in values.chunks(run).zip(window.row + band * rows..) {
                self.count(row * map_width + window.column, values, level, &mut tally);
            }
            tally
        };
        let merge = |mut a: Tally, b: Tally| {
            a.merge(&b);
            a
        };
        field
            .values
            .par_chunks(rows * window.width)
            .enumerate()
            .map(count)
            .reduce_with(merge)
            .unwrap_or_else(|| self.empty())
    }
}
