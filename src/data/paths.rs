//! Lines over the map: rivers, roads, ridge lines.

use serde::{Deserialize, Serialize};

#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
pub struct Paths {
    pub paths: Vec<Path>,
}

#[derive(Debug, Clone, PartialEq, Default, Deserialize)]
#[serde(from = "(Vec<Vertex>, u64)")]
pub struct Path {
    pub vertices: Vec<Vertex>,
    /// A river's Strahler order or a road's rank; 0 where it has no meaning.
    pub order: u32,
    /// The rings of one polygon in a file share a number from 1 on. Other lines have 0.
    pub polygon: u32,
}

impl Path {
    /// A line through `vertices`.
    pub fn new(vertices: Vec<Vertex>, order: u32) -> Self {
        Self { vertices, order, polygon: 0 }
    }

    /// The same path, through other vertices.
    pub fn through(&self, vertices: Vec<Vertex>) -> Self {
        Self { vertices, ..*self }
    }
}

// The two numbers share a word, so that a plain line has the bytes, and so the hash, of 0.1.
impl Serialize for Path {
    fn serialize<S: serde::Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        (&self.vertices, u64::from(self.polygon) << u32::BITS | u64::from(self.order))
            .serialize(serializer)
    }
}

impl From<(Vec<Vertex>, u64)> for Path {
    fn from((vertices, word): (Vec<Vertex>, u64)) -> Self {
        Self { vertices, order: word as u32, polygon: (word >> u32::BITS) as u32 }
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
