//! One repeating noise texture, for rock grain, ripples and clouds.

use std::sync::LazyLock;

use crate::numerics::{math, random};

const SIDE: usize = 256;

/// Fractal noise of about -1..1 that repeats every unit.
#[derive(Debug, Clone, Copy)]
pub struct Grain {
    pub value: f32,
    /// Its slope along each axis, of about the same size.
    pub slope: [f32; 2],
    /// Its longest waves alone.
    pub swell: f32,
}

static TEXTURE: LazyLock<Vec<[f32; 4]>> = LazyLock::new(|| {
    let fractal = |i: usize| {
        let waves = [(4, 0.9), (8, 0.62), (16, 0.42), (32, 0.29), (64, 0.2), (128, 0.12)];
        waves.map(|(count, size)| octave(i, count) * size).into_iter().sum::<f32>()
    };
    let values: Vec<f32> = (0..SIDE * SIDE).map(fractal).collect();
    let at = |x: usize, y: usize| values[y % SIDE * SIDE + x % SIDE];
    let texel = |i: usize| {
        let (x, y) = (i % SIDE + SIDE, i / SIDE + SIDE);
        let slope = [at(x + 1, y) - at(x - 1, y), at(x, y + 1) - at(x, y - 1)];
        [values[i], slope[0] * 5.0, slope[1] * 5.0, octave(i, 3) * 1.5]
    };
    (0..SIDE * SIDE).map(texel).collect()
});

/// Gradient noise with `count` lattice cells across the texture.
fn octave(texel: usize, count: usize) -> f32 {
    let [x, y] = [texel % SIDE, texel / SIDE].map(|i| (i as f32 + 0.5) * count as f32 / 256.0);
    let corner = |dx: usize, dy: usize| {
        let (column, row) = (x as usize + dx, y as usize + dy);
        let bits = random::hash_2d(count as u32, (column % count) as u32, (row % count) as u32);
        let (east, north) = (x - column as f32, y - row as f32);
        let fade = |t: f32| 1.0 - t * t * (3.0 - 2.0 * t.abs());
        let slope = east * random::signed_unit(bits) + north * random::signed_unit(bits << 16);
        slope * fade(east) * fade(north)
    };
    (corner(0, 0) + corner(1, 0) + corner(0, 1) + corner(1, 1)) * 1.4
}

#[inline(always)]
pub fn grain(x: f32, y: f32) -> Grain {
    let texture: &[[f32; 4]] = &TEXTURE;
    let split = |along: f32| {
        let along = along * SIDE as f32;
        let (floor, index) = math::floor_small(along);
        (index as usize % SIDE, math::clamp(along - floor, 0.0, 1.0))
    };
    let ((column, east), (row, north)) = (split(x), split(y));
    let blend =
        |a: [f32; 4], b: [f32; 4], t: f32| std::array::from_fn(|i| a[i] + (b[i] - a[i]) * t);
    let line = |row: usize| {
        let texels = &texture[row % SIDE * SIDE..][..SIDE];
        blend(texels[column], texels[(column + 1) % SIDE], east)
    };
    let [value, dx, dy, swell] = blend(line(row), line(row + 1), north);
    Grain { value, slope: [dx, dy], swell }
}
