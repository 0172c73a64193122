//! How much of the land has nowhere to drain.

use fearless_simd::Level;

use super::Land;
use crate::data::{Field, Grid};
use crate::formats::raster::fill_voids;
use crate::numerics::flow::fill_sinks;

/// The share of samples more than 0.1% of the relief below their depression's spill level.
/// Water moves to eight neighbours and leaves at the border. It crosses voids as if filled.
pub fn undrained(land: Land, level: Level) -> f64 {
    let mut ground = Field::new(Grid::new(land.width, land.rows(), 1.0), land.heights.to_vec());
    let [low, high] = ground.range();
    if !fill_voids(&mut ground.values, land.width) {
        return 0.0;
    }
    let depth = (high - low) * 0.001;
    let filled = fill_sinks(&ground, level);
    let under =
        filled.values.iter().zip(land.heights).filter(|&(spill, height)| spill - height > depth);
    under.count() as f64 / land.heights.iter().filter(|height| !height.is_nan()).count() as f64
}
