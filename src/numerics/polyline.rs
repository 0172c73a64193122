//! Measuring and reshaping lines.

use crate::data::{Path, Vertex};

/// Metres between two vertices, seen from above.
pub fn separation(a: &Vertex, b: &Vertex) -> f64 {
    ((b.x - a.x) * (b.x - a.x) + (b.y - a.y) * (b.y - a.y)).sqrt()
}

pub fn between(a: &Vertex, b: &Vertex, share: f64) -> Vertex {
    let mix = |a: f64, b: f64| a + (b - a) * share;
    Vertex { x: mix(a.x, b.x), y: mix(a.y, b.y), z: mix(a.z, b.z), width: mix(a.width, b.width) }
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
