//! What a recipe's `terrain` block settles.

use super::{Georeference, Grid};

#[derive(Debug, Clone, PartialEq)]
pub struct Terrain {
    /// The whole map at full resolution.
    pub grid: Grid,
    /// The extent as the recipe gives it, before the shorter side is rounded to whole cells.
    pub declared: [f64; 2],
    pub seed: u64,
    pub georeference: Option<Georeference>,
    /// Whether the map is a torus, whose last row and column repeat its first.
    pub wraps: bool,
}

impl Terrain {
    /// The map on another grid, which is the same whatever the terrain's own resolution.
    pub fn grid_at(&self, resolution: usize) -> Grid {
        Grid::enclosing(self.declared, resolution)
    }
}
