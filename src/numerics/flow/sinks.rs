//! Two ways to make all ground drain: raise the hollows, or cut through their rims.

use fearless_simd::Level;
use rayon::prelude::*;

use super::basins::Basins;
use super::{Network, Surface};
use crate::data::{Cancel, Cancelled, Field};
use crate::numerics::math::{max, min};

/// Raises each depression to the level at which it spills: the lowest surface, nowhere below
/// `ground`, from which an 8-connected path leads to the border without climbing.
pub fn fill_sinks(ground: &Field, level: Level) -> Field {
    Field::new(ground.grid, filled(Surface::of(ground), level))
}

pub fn filled(surface: Surface, level: Level) -> Vec<f32> {
    let basins = Basins::find(surface, &surface.steepest_descent(level));
    let spill_levels = basins.spill_levels();
    let mut heights = basins.labels;
    heights.par_iter_mut().zip(surface.heights).for_each(|(slot, &height)| {
        *slot = max(spill_levels[*slot as usize], height).to_bits();
    });
    bytemuck::cast_vec(heights)
}

/// Cuts a channel one sample wide from the bottom of each depression through its lowest pass.
/// Where that would take more than `max_depth`, the bottom is first filled until it does not.
pub fn breach(
    ground: &Field,
    max_depth: f32,
    level: Level,
    cancel: &Cancel,
) -> Result<Field, Cancelled> {
    let network = Network::steepest(Surface::of(ground), level, cancel)?;
    let mut cut = fill_sinks(ground, level);
    cut.values.par_iter_mut().zip(&ground.values).for_each(|(spill, &height)| {
        *spill = max(*spill - max_depth, height);
    });
    for (sample, receiver) in network.downstream() {
        cut.values[receiver] = min(cut.values[sample], cut.values[receiver]);
    }
    Ok(cut)
}
