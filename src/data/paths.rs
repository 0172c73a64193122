//! Lines over the map: rivers, roads, ridge lines.

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
pub struct Paths {
    pub paths: Vec<Path>,
}

#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
pub struct Path {
    pub vertices: Vec<Vertex>,
    /// A river's Strahler order or a road's rank; 0 where it has no meaning.
    pub order: u32,
}

impl Path {
    /// A line through `vertices`.
    pub fn new(vertices: Vec<Vertex>, order: u32) -> Self {
        Self { vertices, order }
    }
}

/// Metres east, north and up, and the line's full width there.
#[derive(Debug, Clone, Copy, PartialEq, Default, Serialize, Deserialize)]
pub struct Vertex {
    pub x: f64,
    pub y: f64,
    pub z: f64,
    pub width: f64,
}
