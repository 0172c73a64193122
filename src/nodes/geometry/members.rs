//! What follows a dot after paths and points. They stand for their `mask` where a field is expected.

use crate::data::{Paths, Points};
use crate::declare::prelude::*;
use crate::numerics::polyline::length;
use crate::objects::shapes::Shape;

node! {
    /// A mask of the lines.
    PathsMask = paths_mask(paths: Of<Paths>) -> FieldOf<Number>;
    .hidden().formula("draw(paths)")
}

node! {
    /// The number of lines.
    PathsCount = paths_count(paths: Of<Paths>) -> Count;
    .hidden().formula("measure_shape(paths).count")
}

node! {
    /// The lines' total length, seen from above.
    PathsLength = paths_length(paths: Of<Paths>) -> Length;
    .hidden().formula("measure_shape(paths).length")
}

node! {
    /// A mask with a dot at each point.
    PointsMask = points_mask(points: Of<Points>) -> FieldOf<Number>;
    .hidden().formula("draw(points)")
}

node! {
    /// The number of points.
    PointsCount = points_count(points: Of<Points>) -> Count;
    .hidden().formula("measure_shape(points).count")
}

node! {
    /// The numbers behind the members.
    MeasureShape = measure_shape(shape: Shape) { count: Count, length: Length };
    .hidden().kernel()
}

/// Held by `shapes_are_measured_and_smoothed`.
impl Kernel for MeasureShape {
    fn footprint(&self, _: &Grid) -> Footprint {
        Footprint::WholeMap
    }

    fn cost(&self, _: &Grid) -> Cost {
        Cost::new(0.0, 0.0)
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        let (count, total) = match self.shape {
            Either::First(paths) => {
                let paths = &cx.object(paths).paths;
                (paths.len(), paths.iter().fold(0.0, |sum, path| sum + length(path)))
            }
            Either::Second(points) => (cx.object(points).points.len(), 0.0),
        };
        cx.put("count", count as f64);
        cx.put("length", total);
        Ok(())
    }
}
