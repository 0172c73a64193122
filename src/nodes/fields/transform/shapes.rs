//! Moves paths and points. Here a frame gives the new place from the old.

use super::{Frame, direction};
use crate::data::{Paths, Points};
use crate::declare::prelude::*;

node! {
    /// `transform` of paths. Their widths grow with the scale.
    MovePaths = move_paths(shape: Of<Paths>, frame: [[Number; 3]; 2]) -> Of<Paths>;
    .hidden().kernel()
}

node! {
    /// `transform` of points, which also turn and grow.
    MovePoints = move_points(shape: Of<Points>, frame: [[Number; 3]; 2]) -> Of<Points>;
    .hidden().kernel()
}

fn moved(frame: &Frame, x: f64, y: f64) -> [f64; 2] {
    frame.map(|[of_x, of_y, offset]| of_x * x + of_y * y + offset)
}

/// The one factor that changes areas as the frame does.
fn growth([[a, b, _], [c, d, _]]: &Frame) -> f64 {
    (a * d - b * c).abs().sqrt()
}

/// Held by `paths_and_points_move_with_the_ground`.
impl Kernel for MovePaths {
    fn footprint(&self, _: &Grid) -> Footprint {
        Footprint::WholeMap
    }

    fn cost(&self, _: &Grid) -> Cost {
        Cost::new(0.0, 0.0)
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        cx.hold(cx.object(self.shape).bytes() as u64)?;
        let mut paths = cx.object(self.shape).clone();
        for vertex in paths.paths.iter_mut().flat_map(|path| &mut path.vertices) {
            [vertex.x, vertex.y] = moved(&self.frame, vertex.x, vertex.y);
            vertex.width *= growth(&self.frame);
        }
        cx.give(paths)
    }
}

/// Held by `paths_and_points_move_with_the_ground`.
impl Kernel for MovePoints {
    fn footprint(&self, _: &Grid) -> Footprint {
        Footprint::WholeMap
    }

    fn cost(&self, _: &Grid) -> Cost {
        Cost::new(0.0, 0.0)
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        cx.hold(size_of_val(&cx.object(self.shape).points[..]) as u64)?;
        let mut points = cx.object(self.shape).clone();
        for point in &mut points.points {
            [point.x, point.y] = moved(&self.frame, point.x, point.y);
            point.scale *= growth(&self.frame) as f32;
            let [cos, sin] = direction(point.rotation.into());
            let [east, north] = self.frame.map(|[of_x, of_y, _]| of_x * cos + of_y * sin);
            point.rotation = libm::atan2(north + 0.0, east).to_degrees().rem_euclid(360.0) as f32;
        }
        cx.give(points)
    }
}
