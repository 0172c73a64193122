//! Measuring and reshaping lines.

use std::borrow::Cow;

use super::topology::Topology;
use crate::data::{Grid, Path, Paths, Vertex};

/// Metres between two vertices, seen from above.
pub fn separation(a: &Vertex, b: &Vertex) -> f64 {
    ((b.x - a.x) * (b.x - a.x) + (b.y - a.y) * (b.y - a.y)).sqrt()
}

pub fn between(a: &Vertex, b: &Vertex, share: f64) -> Vertex {
    let mix = |a: f64, b: f64| a + (b - a) * share;
    Vertex { x: mix(a.x, b.x), y: mix(a.y, b.y), z: mix(a.z, b.z), width: mix(a.width, b.width) }
}

/// The pieces of a path that runs on past the edges of a torus of `extent`, each moved onto the map.
pub fn folded(path: &Path, extent: [f64; 2]) -> Vec<Path> {
    let (mut pieces, mut last_tile) = (Vec::<Path>::new(), None);
    for ends in path.vertices.windows(path.vertices.len().clamp(1, 2)) {
        let ends = [ends[0], ends[ends.len() - 1]];
        let [from, to] = ends.map(|end| [end.x / extent[0], end.y / extent[1]]);
        let crossings = |axis: usize| {
            let (low, high) = (from[axis].min(to[axis]), from[axis].max(to[axis]));
            // A line that goes round more often than this covers the map anyway.
            let edges = ((low.floor() as i64).saturating_add(1)..high.ceil() as i64).take(1000);
            edges.map(move |edge| (edge as f64 - from[axis]) / (to[axis] - from[axis]))
        };
        let mut shares = Vec::from_iter(crossings(0).chain(crossings(1)).chain([0.0, 1.0]));
        shares.sort_by(f64::total_cmp);
        for part in shares.windows(2) {
            let middle = (part[0] + part[1]) / 2.0;
            let tile = [0, 1].map(|axis| (from[axis] + (to[axis] - from[axis]) * middle).floor());
            let [start, end] = [part[0], part[1]].map(|share| {
                let at = if share == 1.0 { ends[1] } else { between(&ends[0], &ends[1], share) };
                let on_map = |along: f64, axis: usize| {
                    (along - tile[axis] * extent[axis]).clamp(0.0, extent[axis])
                };
                Vertex { x: on_map(at.x, 0), y: on_map(at.y, 1), ..at }
            });
            match pieces.last_mut().filter(|_| last_tile == Some(tile)) {
                Some(piece) => piece.vertices.push(end),
                None => pieces.push(path.through(vec![start, end])),
            }
            last_tile = Some(tile);
        }
    }
    pieces
}

/// Paths moved east and north.
pub fn shifted(paths: &Paths, [east, north]: [f64; 2]) -> Paths {
    let moved = |vertex: &Vertex| Vertex { x: vertex.x + east, y: vertex.y + north, ..*vertex };
    Paths {
        paths: paths
            .paths
            .iter()
            .map(|path| path.through(path.vertices.iter().map(moved).collect()))
            .collect(),
    }
}

/// The paths, and on a torus their copies in the maps around it.
pub fn repeated(paths: &Paths, grid: Grid, topology: Topology) -> Cow<'_, Paths> {
    if !topology.wraps {
        return Cow::Borrowed(paths);
    }
    Cow::Owned(Paths {
        paths: topology.shifts(grid).flat_map(|shift| shifted(paths, shift).paths).collect(),
    })
}

/// How far along the step from `from` to `to` it crosses the line between `ends`, if it does.
/// Starting on that line is no crossing.
pub fn crossing(from: &Vertex, to: &Vertex, ends: &[Vertex]) -> Option<f64> {
    let [step, other, apart] =
        [(from, to), (&ends[0], &ends[1]), (from, &ends[0])].map(|(a, b)| [b.x - a.x, b.y - a.y]);
    let cross = |a: [f64; 2], b: [f64; 2]| a[0] * b[1] - a[1] * b[0];
    let [along, across] = [other, step].map(|line| cross(apart, line) / cross(step, other));
    ((1e-9..=1.0).contains(&along) && (0.0..=1.0).contains(&across)).then_some(along)
}

pub fn length(path: &Path) -> f64 {
    path.vertices.windows(2).map(|pair| separation(&pair[0], &pair[1])).sum()
}

/// A line far longer than any map gets longer steps rather than more vertices than this.
const MOST_STEPS: f64 = 1e6;

/// The same line with evenly spaced vertices, at most `step` apart. The ends stay.
pub fn resampled(path: &Path, step: f64) -> Path {
    let (total, old) = (length(path), &path.vertices);
    if total == 0.0 {
        return path.clone();
    }
    let steps = (total / step).ceil().clamp(1.0, MOST_STEPS);
    let mut vertices = vec![old[0]];
    let mut walked = 0.0;
    for pair in old.windows(2) {
        let span = separation(&pair[0], &pair[1]);
        loop {
            let wanted = total * vertices.len() as f64 / steps;
            if vertices.len() as f64 >= steps || wanted >= walked + span {
                break;
            }
            vertices.push(between(&pair[0], &pair[1], (wanted - walked) / span));
        }
        walked += span;
    }
    vertices.extend(old.last());
    path.through(vertices)
}

/// The same line, corner for corner, with no step longer than `step`.
pub fn subdivided(line: &[Vertex], step: f64) -> Vec<Vertex> {
    let mut vertices = Vec::new();
    for pair in line.windows(2) {
        let parts = (separation(&pair[0], &pair[1]) / step).ceil().clamp(1.0, MOST_STEPS);
        vertices.extend(
            (0..parts as usize).map(|part| between(&pair[0], &pair[1], part as f64 / parts)),
        );
    }
    vertices.extend(line.last());
    vertices
}

/// Rounds off bends tighter than about `radius`, by diffusion along the line. The ends stay,
/// unless they meet: a ring is smoothed all the way round.
pub fn smoothed(path: &Path, radius: f64) -> Path {
    // Passes of (1, 2, 1) / 4 spread a vertex by √(passes / 2) steps.
    const STEPS_PER_RADIUS: f64 = 3.0;
    const PASSES: usize = 18;
    if radius <= 0.0 || path.vertices.len() < 3 {
        return path.clone();
    }
    let is_ring = path.vertices.first() == path.vertices.last();
    let mut path = resampled(path, radius / STEPS_PER_RADIUS);
    let last = path.vertices.len() - 1;
    let relaxed = |before: &Vertex, here: &Vertex, after: &Vertex| {
        between(here, &between(before, after, 0.5), 0.5)
    };
    for _ in 0..PASSES {
        let old = path.vertices.clone();
        for (vertex, near) in path.vertices[1..].iter_mut().zip(old.windows(3)) {
            *vertex = relaxed(&near[0], &near[1], &near[2]);
        }
        if is_ring {
            path.vertices[0] = relaxed(&old[last - 1], &old[0], &old[1]);
            path.vertices[last] = path.vertices[0];
        }
    }
    path
}

#[cfg(test)]
mod tests {
    use super::*;

    fn line(places: &[[f64; 2]]) -> Path {
        let vertices = places.iter().map(|&[x, y]| Vertex { x, y, ..Vertex::default() });
        Path::new(vertices.collect(), 0)
    }

    #[test]
    fn resampling_spaces_vertices_evenly() {
        let even = resampled(&line(&[[0.0, 0.0], [1.0, 0.0], [1.0, 0.0], [8.0, 0.0]]), 2.5);
        assert_eq!(even, line(&[0.0, 2.0, 4.0, 6.0, 8.0].map(|x| [x, 0.0])));
    }

    #[test]
    fn smoothing_cuts_a_corner_and_keeps_the_ends() {
        let corner = line(&[[0.0, 0.0], [100.0, 0.0], [100.0, 100.0]]);
        let smooth = smoothed(&corner, 10.0).vertices;
        assert_eq!((smooth[0], smooth.last()), (corner.vertices[0], corner.vertices.last()));
        let gap =
            smooth.iter().map(|v| separation(v, &corner.vertices[1])).fold(f64::MAX, f64::min);
        assert!((4.0..8.0).contains(&gap), "{gap}");
    }
}
