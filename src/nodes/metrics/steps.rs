//! Measures of the steps between neighbouring samples.

use super::{Land, shares};
use crate::numerics::math::{atan2, max};

/// The population deviation of each sample's largest step to its four neighbours, over their
/// mean (Olsen 2004). Land with both flats and cliffs scores high, and level ground zero.
pub fn erosion_score(land: Land) -> f64 {
    let [count, sum, squares] = land.sum_rows(|row| {
        let here = land.row(row);
        // No neighbour leaves a step negative, since `max` ignores the NaN of a void.
        let mut steps = vec![-1.0; land.width];
        let mut widen = |from: usize, neighbours: &[f32]| {
            for ((step, height), neighbour) in
                steps[from..].iter_mut().zip(&here[from..]).zip(neighbours)
            {
                *step = max((height - neighbour).abs(), *step);
            }
        };
        widen(1, here);
        widen(0, &here[1..]);
        for other in [row.wrapping_sub(1), row + 1].into_iter().filter(|&other| other < land.rows())
        {
            widen(0, land.row(other));
        }
        let known = steps.into_iter().filter(|&step| step >= 0.0).map(f64::from);
        known.fold([0.0; 3], |[count, sum, squares], step| {
            [count + 1.0, sum + step, squares + step * step]
        })
    });
    if sum > 0.0 { (squares * count / (sum * sum) - 1.0).max(0.0).sqrt() } else { 0.0 }
}

/// Central differences east and north along a row, where all four neighbours are known.
fn gradients(land: Land, row: usize) -> impl Iterator<Item = [f64; 2]> {
    let is_inner = row > 0 && row + 1 < land.rows();
    let [north, here, south] =
        if is_inner { [row - 1, row, row + 1].map(|row| land.row(row)) } else { [&[][..]; 3] };
    let [per_x, per_y] = land.spacing.map(|metres| 0.5 / metres);
    let gradient = move |(three, (north, south)): (&[f32], (&f32, &f32))| {
        let (east, north) =
            (f64::from(three[2] - three[0]) * per_x, f64::from(north - south) * per_y);
        (east + north + f64::from(three[1])).is_finite().then_some([east, north])
    };
    here.windows(3).zip(north.iter().zip(south).skip(1)).filter_map(gradient)
}

/// How much slopes favour the grid's axes and diagonals: 0 for a cone, 1 for a pyramid.
///
/// It is the larger of |Σ w·exp(ikθ)| / Σ w for k = 4 and 8, where θ and w are the direction
/// and size of the gradient.
pub fn grid_bias(land: Land) -> f64 {
    let doubled = |[cos, sin]: [f64; 2]| [cos * cos - sin * sin, 2.0 * cos * sin];
    let [weight, cos4, sin4, cos8, sin8] = land.sum_rows(|row| {
        let mut sums = [0.0; 5];
        for [east, north] in gradients(land, row).filter(|gradient| *gradient != [0.0; 2]) {
            let size = (east * east + north * north).sqrt();
            let fourth = doubled(doubled([east / size, north / size]));
            let eighth = doubled(fourth);
            for (sum, term) in
                sums.iter_mut().zip([1.0, fourth[0], fourth[1], eighth[0], eighth[1]])
            {
                *sum += size * term;
            }
        }
        sums
    });
    if weight > 0.0 { libm::hypot(cos4, sin4).max(libm::hypot(cos8, sin8)) / weight } else { 0.0 }
}

/// The share of the land in each degree of slope.
pub fn slope_histogram(land: Land) -> [f64; 90] {
    shares(land.sum_rows(|row| {
        let mut counts = [0.0; 90];
        for [east, north] in gradients(land, row) {
            let degrees = atan2((east * east + north * north).sqrt() as f32, 1.0);
            counts[(degrees as usize).min(89)] += 1.0;
        }
        counts
    }))
}
