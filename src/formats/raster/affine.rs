//! From a sample's column and row to its coordinates, and back.

use crate::data::Georeference;

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Affine {
    /// Where the first sample lies.
    pub origin: [f64; 2],
    /// The step to the next column, and that to the next row.
    pub across: [f64; 2],
    pub down: [f64; 2],
}

impl Affine {
    pub(super) const IDENTITY: Self =
        Self { origin: [0.0; 2], across: [1.0, 0.0], down: [0.0, 1.0] };

    /// From GDAL's six numbers, which start at the outer corner of the first pixel.
    pub(super) fn of_corner([x, xx, xy, y, yx, yy]: [f64; 6]) -> Self {
        let corner = Self { origin: [x, y], across: [xx, yx], down: [xy, yy] };
        Self { origin: corner.apply([0.5; 2]), ..corner }
    }

    /// Of a grid whose corner samples lie at the corners of `place`.
    pub(super) fn between(place: &Georeference, size: [usize; 2]) -> Self {
        let step = |axis: usize| {
            (place.south_east[axis] - place.north_west[axis]) / (size[axis] as f64 - 1.0)
        };
        Self { origin: place.north_west, across: [step(0), 0.0], down: [0.0, step(1)] }
    }

    pub(super) fn apply(&self, [column, row]: [f64; 2]) -> [f64; 2] {
        [0, 1].map(|axis| self.origin[axis] + self.across[axis] * column + self.down[axis] * row)
    }

    /// The column and row at some coordinates.
    pub(super) fn locate(&self, place: [f64; 2]) -> [f64; 2] {
        let [x, y] = [0, 1].map(|axis| place[axis] - self.origin[axis]);
        let (Self { across, down, .. }, area) = (self, self.area());
        [(x * down[1] - y * down[0]) / area, (y * across[0] - x * across[1]) / area]
    }

    /// A cell's area, with a sign.
    pub(super) fn area(&self) -> f64 {
        self.across[0] * self.down[1] - self.across[1] * self.down[0]
    }

    /// The least and the greatest coordinates of a grid's samples.
    pub(super) fn bounds(&self, size: [usize; 2]) -> [[f64; 2]; 2] {
        let [east, south] = size.map(|side| side as f64 - 1.0);
        bounds([[0.0, 0.0], [east, 0.0], [0.0, south], [east, south]].map(|at| self.apply(at)))
    }
}

/// The least and the greatest of the places that are finite. With none, the least is the greater.
pub(super) fn bounds(places: impl IntoIterator<Item = [f64; 2]>) -> [[f64; 2]; 2] {
    let finite = places.into_iter().filter(|[x, y]| x.is_finite() && y.is_finite());
    finite.fold([[f64::INFINITY; 2], [f64::NEG_INFINITY; 2]], |[low, high], [x, y]| {
        [[low[0].min(x), low[1].min(y)], [high[0].max(x), high[1].max(y)]]
    })
}

/// Places spread evenly over a rectangle, `steps + 1` along each side.
pub(super) fn probes([low, high]: [[f64; 2]; 2], steps: usize) -> impl Iterator<Item = [f64; 2]> {
    let along = move |axis: usize, step: usize| {
        low[axis] + (high[axis] - low[axis]) * step as f64 / steps as f64
    };
    (0..=steps).flat_map(move |row| (0..=steps).map(move |at| [along(0, at), along(1, row)]))
}
