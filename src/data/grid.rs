//! Where samples lie.

use serde::{Deserialize, Serialize};

/// A rectangle of samples, counted from the north-west corner of the map.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, Serialize, Deserialize)]
pub struct Window {
    pub column: usize,
    pub row: usize,
    pub width: usize,
    pub height: usize,
}

/// A lattice of square cells over the map, and the window of it that a node works on.
///
/// Row 0 is north. Positions are metres east and north of the map's south-west corner.
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize)]
pub struct Grid {
    /// Length of the map's longer side.
    span: f64,
    map_size: [usize; 2],
    window: Window,
}

impl Grid {
    /// A whole map of `width` x `height` samples, each at least 2.
    pub fn new(width: usize, height: usize, cell: f64) -> Self {
        Self::spanning(cell * (width.max(height) - 1) as f64, [width, height])
    }

    /// A whole map with `resolution` samples along its longer side. The shorter side is rounded
    /// to whole cells.
    pub fn covering(extent: [f64; 2], resolution: usize) -> Self {
        Self::fitted(extent, resolution, f64::round)
    }

    /// The whole map with `resolution` samples along its longer side, covering all of this one.
    pub fn at_resolution(&self, resolution: usize) -> Self {
        Self::enclosing(self.extent(), resolution)
    }

    /// As [`covering`](Self::covering), but the shorter side is rounded up.
    pub fn enclosing(extent: [f64; 2], resolution: usize) -> Self {
        Self::fitted(extent, resolution, |cells| (cells - 1e-6).ceil())
    }

    fn fitted(extent: [f64; 2], resolution: usize, whole: fn(f64) -> f64) -> Self {
        let span = extent[0].max(extent[1]);
        let cells = (resolution - 1) as f64;
        Self::spanning(span, extent.map(|side| whole(side / span * cells).max(1.0) as usize + 1))
    }

    fn spanning(span: f64, map_size: [usize; 2]) -> Self {
        let window = Window { column: 0, row: 0, width: map_size[0], height: map_size[1] };
        Self { span, map_size, window }
    }

    /// The same lattice, seen through `window`.
    pub fn through(&self, window: Window) -> Self {
        Self { window, ..*self }
    }

    pub fn whole(&self) -> Self {
        Self::spanning(self.span, self.map_size)
    }

    /// The whole map laid out 2 x 2. With a `margin`, the window on it that reaches from the middle of
    /// the first tile to that of the last, and so many samples further.
    pub fn unrolled(&self, margin: Option<usize>) -> Self {
        let doubled = Self::spanning(2.0 * self.span, self.map_size.map(|side| 2 * side - 1));
        let ([width, height], Some(margin)) = (self.map_size, margin) else { return doubled };
        let window = Window { column: (width - 1) / 2, row: (height - 1) / 2, width, height };
        doubled.through(window).grown(margin)
    }

    pub fn is_whole(&self) -> bool {
        [self.width(), self.height()] == self.map_size
    }

    /// Whether this window holds all of another on the same lattice.
    pub fn contains(&self, other: &Grid) -> bool {
        let (outer, inner) = (self.window, other.window);
        let across = outer.column <= inner.column
            && inner.column + inner.width <= outer.column + outer.width;
        across && outer.row <= inner.row && inner.row + inner.height <= outer.row + outer.height
    }

    /// The window widened by `margin` samples on every side, within the map.
    pub fn grown(&self, margin: usize) -> Self {
        let Window { column, row, width, height } = self.window;
        let (west, north) = (column.saturating_sub(margin), row.saturating_sub(margin));
        let east = (column + width).saturating_add(margin).min(self.map_size[0]);
        let south = (row + height).saturating_add(margin).min(self.map_size[1]);
        self.through(Window { column: west, row: north, width: east - west, height: south - north })
    }

    /// The window less `margin` samples at each side that is not the map's own. One sample is always left.
    pub fn shrunk(&self, margin: usize) -> Self {
        let Window { column, row, width, height } = self.window;
        let along = |first: usize, count: usize, side: usize| {
            let start = if first > 0 { margin.min(count - 1) } else { 0 };
            let end = if first + count < side { count.saturating_sub(margin) } else { count };
            (first + start, end.saturating_sub(start).max(1))
        };
        let ((column, width), (row, height)) =
            (along(column, width, self.map_size[0]), along(row, height, self.map_size[1]));
        self.through(Window { column, row, width, height })
    }

    pub fn window(&self) -> Window {
        self.window
    }

    /// Samples in a row of the window.
    pub fn width(&self) -> usize {
        self.window.width
    }

    /// Rows in the window.
    pub fn height(&self) -> usize {
        self.window.height
    }

    /// Samples in the window.
    pub fn samples(&self) -> usize {
        self.width() * self.height()
    }

    /// Columns and rows of the whole map.
    pub fn map_size(&self) -> [usize; 2] {
        self.map_size
    }

    /// Samples along the whole map's longer side.
    pub fn resolution(&self) -> usize {
        self.map_size[0].max(self.map_size[1])
    }

    /// Metres between neighbouring samples.
    pub fn cell(&self) -> f64 {
        self.distance(1)
    }

    /// The whole map's size in metres, east by north.
    pub fn extent(&self) -> [f64; 2] {
        self.map_size.map(|side| self.distance(side - 1))
    }

    /// Metres east of the origin, for a column of the window.
    pub fn x(&self, column: usize) -> f64 {
        self.distance(self.window.column + column)
    }

    /// Metres north of the origin, for a row of the window.
    pub fn y(&self, row: usize) -> f64 {
        self.distance(self.rows_from_south(row))
    }

    /// How many rows lie between a row of the window and the map's south edge.
    pub fn rows_from_south(&self, row: usize) -> usize {
        self.map_size[1] - 1 - (self.window.row + row)
    }

    /// The fractional column and row of the window at which a position lies.
    pub fn locate(&self, x: f64, y: f64) -> [f64; 2] {
        let cell = self.cell();
        [x / cell - self.window.column as f64, self.rows_from_south(0) as f64 - y / cell]
    }

    /// Dividing the indices first gives one place the same bits at every resolution.
    fn distance(&self, cells: usize) -> f64 {
        self.span * (cells as f64 / (self.resolution() - 1) as f64)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_place_has_one_position_at_every_resolution() {
        let (coarse, fine) =
            (Grid::covering([1234.567; 2], 101), Grid::covering([1234.567; 2], 301));
        for i in 0..101 {
            assert_eq!((coarse.x(i), coarse.y(i)), (fine.x(3 * i), fine.y(3 * i)));
        }
    }

    #[test]
    fn windows_keep_their_place_on_the_map() {
        let map = Grid::covering([800.0, 400.0], 9);
        assert_eq!(map.map_size(), [9, 5]);
        let part = map.through(Window { column: 2, row: 1, width: 3, height: 2 });
        assert_eq!((part.x(0), part.y(0)), (200.0, 300.0));
        assert_eq!(part.locate(300.0, 250.0), [1.0, 0.5]);
        assert_eq!(part.grown(2).window(), Window { column: 0, row: 0, width: 7, height: 5 });
    }
}
