//! Wear in bedded rock.
//!
//! A solver gives the depth w that rock of mean hardness would lose. The ground then goes down
//! through the beds until ∫ exp(hardness) dz = w, by the explicit Euler scheme, so it lingers on
//! top of hard beds and leaves them as ledges. The ledges do not turn the water that cut them.

use super::site::{Eroded, Site, plane, worn};
use crate::declare::common::Edges;
use crate::numerics::math::{exp, max, min};
use crate::objects::bedding::Bedding;

const STEPS: usize = 12;
/// How far the input can affect a result, in samples.
pub const REACH: usize = 1;

pub fn respect(rock: &Bedding, site: &Site, eroded: &mut Eroded) {
    let (ground, grid) = (site.ground, site.grid());
    let (input, plain) = (&ground.values, &eroded.height.values);
    let mut height = plane(input.len(), |sample| {
        let step = (input[sample] - plain[sample]) / STEPS as f32;
        if step <= 0.0 {
            return plain[sample];
        }
        let (column, row) = (sample % grid.width(), sample / grid.width());
        let at = |east: isize, south: isize| {
            ground.clamped(column as isize + east, row as isize + south)
        };
        let spanned = max((at(1, 0) - at(-1, 0)).abs(), (at(0, 1) - at(0, -1)).abs()) * 0.5;
        let (datum, over) =
            (rock.datum(grid.x(column) as f32, grid.y(row) as f32), max(spanned, step));
        (0..STEPS).fold(input[sample], |z, _| z - step * exp(-rock.hardness(datum, z, over)))
    });
    if site.edges == Edges::Closed {
        // What the beds did not give up cannot have been laid down.
        let volume = |sign: f32| {
            height
                .iter()
                .zip(input)
                .map(|(z, was)| f64::from(max((z - was) * sign, 0.0)))
                .sum::<f64>()
        };
        let scale = (volume(-1.0) / volume(1.0).max(f64::MIN_POSITIVE)).min(1e6) as f32;
        height = plane(input.len(), |i| {
            min(height[i], input[i]) + max(height[i] - input[i], 0.0) * scale
        });
    }
    eroded.height.values = height;
    if let (Some(after), Some(before)) = (&mut eroded.soils, site.soils) {
        *after = worn(after, &eroded.height, &before.intact.values);
    }
}
