//! The scalar reference for thermal erosion.

use std::f32::consts::{FRAC_1_SQRT_2, SQRT_2};

use super::{Neighbours, Slide, WEIGHTS};
use crate::nodes::erosion::site::{TINY, WALL};
use crate::numerics::math::{max, min};
use crate::numerics::neighbours::NEIGHBOURS;
use crate::objects::soils::SKIN;

pub(super) fn run(slide: &Slide, state: &mut [Vec<f32>]) {
    let site = slide.site;
    let count = if slide.neighbours == Neighbours::Four { 4 } else { 8 };
    let (width, rows) = (site.ground.width() as isize, site.ground.height() as isize);
    let places = || (0..rows).flat_map(|row| (0..width).map(move |column| (column, row)));
    let (height, columns) = state.split_first_mut().expect("the state starts with heights");
    let mut surface = height.clone();
    // What each sample gives per metre of drop.
    let mut shares = vec![0.0; height.len()];

    for _ in 0..slide.passes {
        for (here, surface) in surface.iter_mut().enumerate() {
            *surface = if site.mask.at(here) > 0.0 { height[here] } else { WALL };
        }

        for (here, (column, row)) in places().enumerate() {
            let mut drops = [0.0; 8];
            for (drop, [east, south]) in drops.iter_mut().zip(NEIGHBOURS).take(count) {
                *drop = match site.sample(column + east, row + south) {
                    Some(there) => height[here] - surface[there],
                    None => height[here] - slide.beyond(column + east, row + south),
                };
            }
            let mut total = 0.0;
            for (&drop, weight) in drops.iter().zip(WEIGHTS).take(count) {
                if drop > 0.0 {
                    total += drop * weight;
                }
            }
            let steepest = fall_line_drop(&drops[..count]);
            let sliding =
                |repose| min(max(steepest - repose, 0.0) * slide.rate.at(here), steepest * 0.5);
            let mut given = sliding(slide.repose.at(here));
            if let [intact, floor, bed_repose] = columns {
                let crumbling = min(sliding(bed_repose[here]), height[here] - floor[here]);
                given = max(min(given, height[here] - intact[here]), crumbling);
            }
            shares[here] = given / max(total, TINY);
            height[here] -= given;
            if let [intact, floor, bed_repose] = columns {
                intact[here] = min(intact[here], height[here]);
                if intact[here] - SKIN <= floor[here] {
                    [floor[here], bed_repose[here]] = slide.bed(here, intact[here]);
                }
            }
        }

        for (here, (column, row)) in places().enumerate() {
            let mut received = 0.0;
            for ([east, south], weight) in NEIGHBOURS.into_iter().zip(WEIGHTS).take(count) {
                if let Some(there) = site.sample(column + east, row + south)
                    && surface[there] > surface[here]
                {
                    received += shares[there] * ((surface[there] - surface[here]) * weight);
                }
            }
            height[here] += received;
        }
    }
}

/// The drop over one cell in the steepest direction.
fn fall_line_drop(drops: &[f32]) -> f32 {
    let steepest = |drops: &[f32]| drops.iter().copied().fold(0.0, max);
    let axis = steepest(&drops[..4]);
    if drops.len() == 4 {
        return axis;
    }
    let diagonal = steepest(&drops[4..]) * FRAC_1_SQRT_2;
    let along = max(axis, diagonal);
    let across = max(min(axis, diagonal) * SQRT_2 - along, 0.0);
    (along * along + across * across).sqrt()
}
