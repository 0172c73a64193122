//! Rows of planes as integers and floats.

use std::io::{self, Write};

use rayon::prelude::*;

use crate::data::{Field, zeroed};

const _: () = assert!(cfg!(target_endian = "little"), "samples are written as they lie in memory");

/// Planes in the order in which a file wants their rows.
#[derive(Clone, Copy)]
pub(super) struct Rows<'a> {
    pub planes: &'a [&'a Field],
    pub south_first: bool,
}

impl<'a> Rows<'a> {
    pub fn width(&self) -> usize {
        self.planes[0].width()
    }

    pub fn height(&self) -> usize {
        self.planes[0].height()
    }

    pub fn row(&self, plane: usize, row: usize) -> &'a [f32] {
        self.planes[plane].row(if self.south_first { self.height() - 1 - row } else { row })
    }
}

/// Spreads a range over the unsigned integers of `BYTES` bytes.
#[derive(Clone, Copy)]
pub(super) struct Coding<const BYTES: usize> {
    low: f64,
    scale: f64,
}

impl<const BYTES: usize> Coding<BYTES> {
    const TOP: f64 = ((1u32 << (8 * BYTES)) - 1) as f64;

    pub fn new([low, high]: [f64; 2]) -> Self {
        // A flat field has an empty range, and is written as zeros.
        Self { low, scale: if high == low { 1.0 } else { Self::TOP / (high - low) } }
    }

    /// The nearest integer, and whether the value lay beyond it. NaN clips to zero.
    #[inline(always)]
    pub fn code(&self, value: f32) -> (u32, bool) {
        let exact = (f64::from(value) - self.low) * self.scale;
        let above_zero = if exact > 0.0 { exact } else { 0.0 };
        let bounded = if above_zero < Self::TOP { above_zero } else { Self::TOP };
        // Adding 2⁵² leaves the nearest integer in the low bits; a cast would not vectorise.
        let code = (bounded + 4_503_599_627_370_496.0).to_bits() as u32;
        (code, !(-0.5..=Self::TOP + 0.5).contains(&exact))
    }
}

/// The first plane as integers, and how many of them are clipped.
pub(super) fn codes(rows: Rows, coding: Coding<2>) -> (Vec<u16>, usize) {
    let mut codes = zeroed::<u16>(rows.width() * rows.height());
    let encode_row = |(row, codes): (usize, &mut [u16])| {
        let mut clipped = 0;
        for (to, &value) in codes.iter_mut().zip(rows.row(0, row)) {
            let (code, beyond) = coding.code(value);
            *to = code as u16;
            clipped += usize::from(beyond);
        }
        clipped
    };
    let clipped = codes.par_chunks_mut(rows.width()).enumerate().map(encode_row).sum();
    (codes, clipped)
}

pub(super) fn write_floats(rows: Rows, out: &mut dyn Write) -> io::Result<()> {
    if !rows.south_first {
        return out.write_all(bytemuck::cast_slice(&rows.planes[0].values));
    }
    (0..rows.height()).try_for_each(|row| out.write_all(bytemuck::cast_slice(rows.row(0, row))))
}
