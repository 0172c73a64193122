//! One definition of a formula for a single sample and for a vector of them, where a hot loop is
//! too short for the compiler's own vectoriser.

use std::ops::{Add, Mul, Sub};

use fearless_simd::f32x16;
use fearless_simd::prelude::*;

use super::math;

/// `f32`, or 16 of them. Each operation gives the same bits in both.
pub trait Lanes:
    Copy
    + Add<Output = Self>
    + Sub<Output = Self>
    + Mul<Output = Self>
    + Sub<f32, Output = Self>
    + Mul<f32, Output = Self>
{
    fn least(self, other: Self) -> Self;
    fn at_most(self, bound: f32) -> Self;
    fn at_least(self, bound: f32) -> Self;
    fn root(self) -> Self;
}

impl Lanes for f32 {
    #[inline(always)]
    fn least(self, other: Self) -> Self {
        math::min(self, other)
    }

    #[inline(always)]
    fn at_most(self, bound: f32) -> Self {
        math::min(self, bound)
    }

    #[inline(always)]
    fn at_least(self, bound: f32) -> Self {
        math::max(self, bound)
    }

    #[inline(always)]
    fn root(self) -> Self {
        self.sqrt()
    }
}

/// A compare and a select, since a vector's own `min` treats zeros as its processor likes.
impl<S: Simd> Lanes for f32x16<S> {
    #[inline(always)]
    fn least(self, other: Self) -> Self {
        self.simd_lt(other).select(self, other)
    }

    #[inline(always)]
    fn at_most(self, bound: f32) -> Self {
        self.least(Self::splat(self.simd, bound))
    }

    #[inline(always)]
    fn at_least(self, bound: f32) -> Self {
        self.simd_gt(bound).select(self, Self::splat(self.simd, bound))
    }

    #[inline(always)]
    fn root(self) -> Self {
        self.sqrt()
    }
}
