//! Gives the summits back the height that erosion took from them.

use rayon::prelude::*;

use crate::data::Field;
use crate::numerics::filters::smooth;
use crate::numerics::math::{max, min, ramp};
use crate::numerics::sampling::{linear, tabulate};

/// Blocks across a valley. A summit that is the highest within two of them is held.
const BLOCKS_PER_VALLEY: f32 = 6.0;
/// Ground below the first share of the summits around it is lowland, and is not lifted. From the
/// second on it is lifted in full.
const UPLAND: [f32; 2] = [0.1, 0.6];

/// Goes a `share` of the way to the height `top`, by lifting the land where the input is high.
pub fn raise_highest(height: &mut Field, input: &Field, [base, top]: [f32; 2], share: f32) {
    let weight = |ground: f32| {
        let above = max(ground - base, 0.0) / (top - base);
        above * above
    };
    let samples = height.values.par_iter().zip(&input.values);
    let room = samples.map(|(z, &ground)| (top - z) / max(weight(ground), 1e-6));
    let lift = share * room.reduce(|| top - base, min);
    let samples = height.values.par_iter_mut().zip(&input.values);
    samples.for_each(|(z, &ground)| *z = min(*z + lift * weight(ground), top));
}

/// Brings each group of summits to the input's. The lift grows with the square of the height, so
/// valleys stay deep, and the order of heights, which makes the land drain, hardly changes.
pub fn hold_summits(height: &mut Field, input: &Field, base: f32, valley_size: f32) {
    let (width, cell) = (input.width(), input.grid.cell() as f32);
    let side = max(valley_size / BLOCKS_PER_VALLEY / cell, 1.0);
    let size = [width, input.height()].map(|samples| ((samples - 1) as f32 / side) as usize + 2);
    let [wanted, found] = [input, &*height].map(|field| envelope(field, side, size));
    height.values.par_chunks_mut(width).enumerate().for_each(|(row, heights)| {
        for (column, (z, ground)) in heights.iter_mut().zip(input.row(row)).enumerate() {
            let place = [column as f32 / side, row as f32 / side];
            let [wanted, found] =
                [&wanted, &found].map(|tops| max(linear(tops, size, place) - base, 1e-6));
            let high = min(max(*z - base, 0.0) / found, 1.0);
            *z += (wanted - found)
                * high
                * high
                * ramp((ground - base) / wanted, UPLAND[0], UPLAND[1]);
        }
    });
}

/// The highest ground around each corner of blocks that are `side` samples wide. It is level for a
/// block around a lone summit.
fn envelope(field: &Field, side: f32, size: [usize; 2]) -> Vec<f32> {
    let near = |corner: usize, count: usize| {
        let [first, last] =
            [-0.5, 0.5].map(|half| (((corner as f32 + half) * side) as usize).min(count - 1));
        first..=last
    };
    let blocks = tabulate(size, |column, row| {
        let rows =
            near(row, field.height()).map(|row| &field.row(row)[near(column, field.width())]);
        rows.flatten().copied().fold(f32::MIN, max)
    });
    let widened = tabulate(size, |column, row| {
        let near = |at: usize, count: usize| at.saturating_sub(2)..count.min(at + 3);
        let rows = near(row, size[1]).map(|row| &blocks[row * size[0]..][near(column, size[0])]);
        rows.flatten().copied().fold(f32::MIN, max)
    });
    smooth(&widened, size[0], 1, 1.0)
}
