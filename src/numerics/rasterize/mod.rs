//! Puts lines and places onto a grid's samples.

pub mod rings;

use super::polyline::between;
use crate::data::{Grid, Path, Vertex};

/// The column and row of the whole map's sample nearest to a place, unless it is off the map.
pub fn nearest_sample(grid: Grid, x: f64, y: f64) -> Option<[usize; 2]> {
    let (place, size) = (grid.whole().locate(x, y), grid.map_size());
    let inside = (0..2).all(|axis| (-0.5..=size[axis] as f64 - 0.5).contains(&place[axis]));
    inside.then(|| [0, 1].map(|axis| (place[axis].round() as usize).min(size[axis] - 1)))
}

/// Visits an unbroken chain of samples under each part of the path that is on the map, with the
/// path's height and width there. The vertices come last, so that they can overrule the rest.
pub fn trace(grid: Grid, path: &Path, mut visit: impl FnMut([usize; 2], &Vertex)) {
    let mut visit = |vertex: &Vertex| {
        if let Some(sample) = nearest_sample(grid, vertex.x, vertex.y) {
            visit(sample, vertex);
        }
    };
    for pair in path.vertices.windows(2) {
        let ends = [&pair[0], &pair[1]].map(|vertex| grid.whole().locate(vertex.x, vertex.y));
        let run = [0, 1].map(|axis| ends[1][axis] - ends[0][axis]);
        let axis = usize::from(run[1].abs() > run[0].abs());
        let (from, to) = (ends[0][axis], ends[1][axis]);
        let last = from.max(to).floor().min(grid.map_size()[axis] as f64);
        if run[axis] != 0.0 {
            for line in from.min(to).ceil().max(0.0) as i64..=last as i64 {
                visit(&between(&pair[0], &pair[1], (line as f64 - from) / run[axis]));
            }
        }
    }
    path.vertices.iter().for_each(visit);
}

/// The place of a sample that is numbered row by row.
pub fn sample_vertex(grid: Grid, sample: usize) -> Vertex {
    Vertex {
        x: grid.x(sample % grid.width()),
        y: grid.y(sample / grid.width()),
        ..Vertex::default()
    }
}
