//! Smooth noise for kernels to call sample by sample. It has no branch, so loops over it vectorise.

use super::math::floor_small;
use super::random::scramble;

/// Gradient noise with features about one unit across, and a standard deviation near 1/4.
///
/// Its lattice is turned against the axes, so that none of its rows lines up with a grid's.
/// Places must lie within 2²¹ units of the origin.
#[inline(always)]
pub fn gradient_noise(seed: u32, x: f32, y: f32) -> f32 {
    let (x, y) = (0.848 * x - 0.530 * y + 0.37, 0.530 * x + 0.848 * y + 0.71);
    let ((west, column), (south, row)) = (floor_small(x), floor_small(y));
    let (u, v) = (x - west, y - south);
    let first = seed.wrapping_add(spread(column, row));
    let low = mix(corner(first, u, v), corner(first.wrapping_add(spread(1, 0)), u - 1.0, v), u);
    let high = mix(
        corner(first.wrapping_add(spread(0, 1)), u, v - 1.0),
        corner(first.wrapping_add(spread(1, 1)), u - 1.0, v - 1.0),
        u,
    );
    1.4 * mix(low, high, v)
}

/// One number for a lattice point, by two large odd factors.
#[inline(always)]
pub fn spread(column: i32, row: i32) -> u32 {
    (column as u32).wrapping_mul(0x9e37_79b1).wrapping_add((row as u32).wrapping_mul(0x85eb_ca77))
}

/// The height at `(u, v)` of a random plane through a lattice point.
#[inline(always)]
fn corner(key: u32, u: f32, v: f32) -> f32 {
    let bits = scramble(key) as i32;
    ((bits >> 16) as f32 * u + ((bits << 16) >> 16) as f32 * v) * (1.0 / 32_768.0)
}

/// Perlin's quintic blend, whose slope and curvature vanish at both ends.
#[inline(always)]
fn mix(a: f32, b: f32, t: f32) -> f32 {
    a + (b - a) * (t * t * t * (t * (6.0 * t - 15.0) + 10.0))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_is_centred_continuous_and_as_strong_as_stated() {
        let at = |i: u32, by: f32| {
            gradient_noise(7, (i % 300) as f32 * 0.37 + by, (i / 300) as f32 * 0.37)
        };
        let mean = |term: &dyn Fn(u32) -> f32| (0..90_000).map(term).sum::<f32>() / 90_000.0;
        assert!(mean(&|i| at(i, 0.0)).abs() < 0.01);
        assert!((mean(&|i| at(i, 0.0) * at(i, 0.0)).sqrt() - 0.25).abs() < 0.03);
        assert!((0..90_000).all(|i| (at(i, 0.001) - at(i, 0.0)).abs() < 0.005));
    }
}
