//! Two ways to make all ground drain: raise the hollows, or cut through their rims.

use fearless_simd::Level;

use super::basins::Basins;
use super::{Network, Surface};
use crate::data::{Cancel, Cancelled, Field};
use crate::numerics::math::{max, min};

/// Raises each depression to the level at which it spills: the lowest surface, nowhere below
/// `ground`, from which an 8-connected path leads to the border without climbing.
pub fn fill_sinks(ground: &Field, level: Level) -> Field {
    Field::new(ground.grid, filled(Surface::of(ground), level))
}

/// [`try_filled`], for a grid so small that it need not be stopped.
pub fn filled(surface: Surface, level: Level) -> Vec<f32> {
    try_filled(surface, level, &Cancel::default()).expect("nothing else holds this flag")
}

/// The heights of [`fill_sinks`].
pub fn try_filled(surface: Surface, level: Level, cancel: &Cancel) -> Result<Vec<f32>, Cancelled> {
    Basins::find(surface, &surface.steepest_descent(level, cancel)?, cancel)?
        .fill(surface.heights, cancel)
}

/// Cuts a channel one sample wide from the bottom of each depression through its lowest pass.
/// Where that would take more than `max_depth`, the bottom is first filled until it does not.
pub fn breach(
    surface: Surface,
    max_depth: f32,
    level: Level,
    cancel: &Cancel,
) -> Result<Vec<f32>, Cancelled> {
    let (network, mut cut) = Network::steepest_and_filled(surface, level, cancel)?;
    cancel.update(&mut cut, |i, spill| *spill = max(*spill - max_depth, surface.heights[i]))?;
    cancel.each(network.downstream(), |(sample, receiver)| {
        cut[receiver] = min(cut[sample], cut[receiver])
    })?;
    Ok(cut)
}
