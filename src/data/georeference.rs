//! Where a map lies on Earth.

use serde::{Deserialize, Serialize};

/// The place of a map's corner samples in the coordinate system of the file it came from.
#[derive(Debug, Clone, PartialEq, Default, Serialize, Deserialize)]
pub struct Georeference {
    /// Coordinates of the north-west sample itself, not of its pixel's corner.
    pub north_west: [f64; 2],
    /// Coordinates of the south-east sample.
    pub south_east: [f64; 2],
    /// The coordinate system as GeoTIFF stores it: the key directory, or empty if unknown.
    pub keys: Vec<u16>,
    pub key_doubles: Vec<f64>,
    pub key_text: String,
}

impl Georeference {
    /// The coordinates midway between the corners.
    pub fn centre(&self) -> [f64; 2] {
        [0, 1].map(|axis| (self.north_west[axis] + self.south_east[axis]) / 2.0)
    }
}
