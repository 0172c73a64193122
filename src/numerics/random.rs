//! Counter-based random numbers: a value depends only on a seed and a position or index.
//! `gpu/prelude.wgsl` has the same functions.

/// A permutation of the 32-bit integers in which every input bit flips half of the output bits.
/// The constants are those of Chris Wellons' `lowbias32`.
#[inline(always)]
pub fn scramble(mut x: u32) -> u32 {
    x = (x ^ (x >> 16)).wrapping_mul(0x7feb_352d);
    x = (x ^ (x >> 15)).wrapping_mul(0x846c_a68b);
    x ^ (x >> 16)
}

/// The `index`th value of the stream `seed`. The result can seed another stream.
#[inline(always)]
pub fn hash(seed: u32, index: u32) -> u32 {
    scramble(seed ^ scramble(index.wrapping_add(0x9e37_79b9)))
}

/// The value of the stream `seed` at a lattice point.
#[inline(always)]
pub fn hash_2d(seed: u32, x: u32, y: u32) -> u32 {
    hash(hash(seed, y), x)
}

/// Maps random bits evenly onto 0..1, 1 excluded.
#[inline(always)]
pub fn unit(bits: u32) -> f32 {
    (bits >> 8) as i32 as f32 * (1.0 / 16_777_216.0)
}

/// Maps random bits evenly onto -1..1, 1 excluded.
#[inline(always)]
pub fn signed_unit(bits: u32) -> f32 {
    (bits as i32 >> 8) as f32 * (1.0 / 8_388_608.0)
}
