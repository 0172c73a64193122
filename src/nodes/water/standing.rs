//! Standing water: the sea and lakes.

use fearless_simd::Level;

use crate::data::Field;
use crate::numerics::flow::{Surface, filled};
use crate::numerics::neighbours::{around, border};

/// The surface of the sea where it covers `ground`, and the ground itself elsewhere. Hollows
/// below `level` that the sea cannot reach from the border stay dry.
pub fn sea(ground: &Field, level: f32) -> Field {
    let mut surface = ground.clone();
    let mut wet: Vec<bool> = ground.values.iter().map(|&height| height < level).collect();
    let (width, samples) = (ground.width(), wet.len());
    for start in border(width, samples) {
        take_connected(&mut wet, width, start).into_iter().for_each(|i| surface.values[i] = level);
    }
    surface
}

/// Which depressions hold a lake.
#[derive(Clone, Copy)]
pub struct Lakes {
    pub min_area: f64,
    pub min_depth: f32,
    /// Ground at or below this takes water away. Minus infinity for no sea.
    pub sea: f32,
}

impl Lakes {
    /// The surface of each lake, level with its outlet, and the ground itself elsewhere.
    pub fn surface(&self, ground: &Field, level: Level) -> Field {
        let mut surface = filled(Surface { sea: self.sea, ..Surface::of(ground) }, level);
        self.drain_puddles(ground, &mut surface);
        Field::new(ground.grid, surface)
    }

    /// Takes what is too small or shallow for a lake out of `filled`.
    pub(super) fn drain_puddles(&self, ground: &Field, filled: &mut [f32]) {
        let mut wet: Vec<bool> = filled.iter().zip(&ground.values).map(|(a, b)| a > b).collect();
        let cell_area = ground.grid.cell() * ground.grid.cell();
        for start in 0..wet.len() {
            if !wet[start] {
                continue;
            }
            let body = take_connected(&mut wet, ground.width(), start);
            let is_deep = body.iter().any(|&i| filled[i] - ground.values[i] >= self.min_depth);
            if !is_deep || (body.len() as f64) * cell_area < self.min_area {
                body.into_iter().for_each(|i| filled[i] = ground.values[i]);
            }
        }
    }
}

/// Clears the 8-connected set of `wet` samples that holds `start`, and returns it.
fn take_connected(wet: &mut [bool], width: usize, start: usize) -> Vec<usize> {
    let mut body = Vec::from_iter(std::mem::take(&mut wet[start]).then_some(start));
    let mut visited = 0;
    while let Some(&i) = body.get(visited) {
        visited += 1;
        for (_, j) in around(i, width, wet.len()) {
            if wet[j] {
                wet[j] = false;
                body.push(j);
            }
        }
    }
    body
}
