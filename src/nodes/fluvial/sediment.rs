//! Valley floors: the surface up to which rivers have filled their valleys.

use super::lattice::Lattice;
use crate::numerics::flow::streams::Streams;
use crate::numerics::math::{max, min, pow};

/// The share of a valley's area that a stream must drain to build a floor of its own.
const SMALLEST_CATCHMENT: f32 = 0.03;

/// The depth of a fill grows as the area drained to this power, as a channel's does.
const DEPTH_EXPONENT: f32 = 0.4;
/// Rivers that drain more valleys than this fill no deeper.
const LARGEST_CATCHMENT: f32 = 4.0;
/// The height of a river's walls is judged over this share of a valley.
const SURROUNDINGS: f32 = 0.2;
/// A floor is this many times gentler, plus one, under a main river than under a brook.
const FLATTENING: f32 = 8.0;
/// A floor rises by at most this share of the rock's own rise, so that the two meet.
const MOST_RISE: f32 = 0.4;

/// The top of the sediment, which lies below the rock wherever there is none.
///
/// A river that drains `valley_area` buries its bed under `depth`, and smaller ones under less.
/// From there the floor rises at `slope` up every tributary and hillside until it meets the rock.
pub struct Floors {
    pub depth: f32,
    pub valley_area: f32,
    pub slope: f32,
    pub sea: f32,
}

impl Floors {
    pub fn surface(&self, lattice: Lattice, heights: &[f32], streams: &Streams) -> Vec<f32> {
        let cell = lattice.cell as f32;
        let smallest = pow(SMALLEST_CATCHMENT, DEPTH_EXPONENT);
        let surroundings = lattice.blur(heights, SURROUNDINGS * self.valley_area.sqrt());
        let mut floor = heights.to_vec();
        for &sample in streams.network.order.iter().rev() {
            let (i, receiver) = (sample as usize, streams.network.receivers[sample as usize]);
            let size = pow(
                min(streams.areas[i] * cell * cell / self.valley_area, LARGEST_CATCHMENT),
                DEPTH_EXPONENT,
            );
            // A river on a plain has no walls to hold its load, and must not build a dyke.
            let room = 0.5 * max(surroundings[i] - heights[i], 0.0);
            let own = heights[i] + min(self.depth * (size - smallest) / (1.0 - smallest), room);
            if receiver == sample {
                floor[i] = if heights[i] > self.sea { own } else { self.sea };
                continue;
            }
            let rise = self.slope / (1.0 + FLATTENING * size) * cell * streams.runs[i];
            let rise = min(rise, MOST_RISE * max(heights[i] - heights[receiver as usize], 0.0));
            let backed_up = floor[receiver as usize] + rise;
            // Towards the sea the fill thins out, so that it ends at the shore.
            let own = min(own, heights[i] + (heights[i] - self.sea));
            floor[i] = if size > smallest { max(own, backed_up) } else { backed_up };
        }
        // Smoothed among the buried samples, the floor is even right up to the valley's walls.
        let buried = |(floor, rock): (&f32, &f32)| if floor > rock { 1.0 } else { 0.02 };
        let weights: Vec<f32> = floor.iter().zip(heights).map(buried).collect();
        floor.iter_mut().zip(&weights).for_each(|(floor, weight)| *floor *= weight);
        let [sums, weights] = [floor, weights].map(|values| lattice.blur(&values, 2.0 * cell));
        sums.iter().zip(weights).map(|(sum, weight)| sum / weight).collect()
    }
}
