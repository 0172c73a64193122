//! Takes away the sediment that rivers would, since a drop dries up long before it leaves the map.
//!
//! What is limited is the mean gain over a neighbourhood. A fill is therefore lowered as a whole:
//! it stays smooth, and draws back to the valley's floor.

use crate::nodes::erosion::site::plane;
use crate::numerics::math::{clamp, max};
use crate::numerics::neighbours::Beyond;

/// The neighbourhood's radius, in cells.
pub const REACH: usize = 6;

/// What is left of a storm's `change` to ground that earlier storms had `raised`: all wear, all of
/// a thin deposit, and a thick one less what its mean gain has over `most`.
pub fn left(change: &[f32], raised: &[f32], width: usize, most: f32) -> Vec<f32> {
    let fill = |cell: usize| max(raised[cell] + change[cell], 0.0);
    let gains = blurred(&plane(change.len(), |cell| fill(cell) - max(raised[cell], 0.0)), width);
    plane(change.len(), |cell| {
        let gain = gains[cell];
        let kept = if gain <= 0.5 * most { gain } else { most - 0.25 * most * most / gain };
        change[cell] - clamp(gain - kept, 0.0, fill(cell))
    })
}

/// By a tent along each axis.
fn blurred(values: &[f32], width: usize) -> Vec<f32> {
    let (reach, rows) = (REACH as isize, values.len() / width);
    let tent = |at: usize, count: usize, first: &[f32], stride: usize| {
        let tap = |step: isize| {
            first[Beyond::Mirror.index(at as isize + step, count) * stride]
                * (reach + 1 - step.abs()) as f32
        };
        (-reach..=reach).map(tap).sum::<f32>() / ((reach + 1) * (reach + 1)) as f32
    };
    let across = plane(values.len(), |i| tent(i % width, width, &values[i - i % width..], 1));
    plane(values.len(), |i| tent(i / width, rows, &across[i % width..], width))
}
