//! The ten landforms of Jasiewicz and Stepinski (2013).
//!
//! From each sample, look ten cells along eight directions. A direction rises or falls when its
//! highest and lowest sight angles sum to more than 1° either way, and the counts of rising and
//! falling directions name the form. Samples nearer the border than the sight are left out.

use fearless_simd::Level;

use super::{Land, shares};
use crate::numerics::math::{max, min};
use crate::numerics::vectorized;

const SIGHT: usize = 10;
/// tan 1°
const FLAT: f32 = 0.017_455_065;
const DIRECTIONS: [[isize; 2]; 8] =
    [[1, 0], [1, 1], [0, 1], [-1, 1], [-1, 0], [-1, -1], [0, -1], [1, -1]];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Landform {
    Flat,
    Peak,
    Ridge,
    Shoulder,
    Spur,
    Slope,
    Hollow,
    Footslope,
    Valley,
    Pit,
}

impl Landform {
    /// In the order of the variants.
    pub const NAMES: [&str; 10] = [
        "flat",
        "peak",
        "ridge",
        "shoulder",
        "spur",
        "slope",
        "hollow",
        "footslope",
        "valley",
        "pit",
    ];

    fn of(falling: usize, rising: usize) -> Self {
        use Landform::*;
        const BY_FALLING: [&[Landform]; 9] = [
            &[Flat, Flat, Flat, Footslope, Footslope, Valley, Valley, Valley, Pit],
            &[Flat, Flat, Footslope, Footslope, Footslope, Valley, Valley, Valley],
            &[Flat, Shoulder, Slope, Slope, Hollow, Hollow, Valley],
            &[Shoulder, Shoulder, Slope, Slope, Slope, Hollow],
            &[Shoulder, Shoulder, Spur, Slope, Slope],
            &[Ridge, Ridge, Spur, Spur],
            &[Ridge, Ridge, Ridge],
            &[Ridge, Ridge],
            &[Peak],
        ];
        BY_FALLING[falling][rising]
    }
}

/// The share of the land in each form, in the order of [`Landform::NAMES`].
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Landforms(pub [f64; 10]);

impl Landforms {
    pub fn share(&self, form: Landform) -> f64 {
        self.0[form as usize]
    }
}

pub fn geomorphons(land: Land, level: Level) -> Landforms {
    // A small map has a shorter sight, so that something is left to classify.
    let sight = SIGHT.min((land.width.min(land.rows()) - 1) / 2);
    Landforms(shares(land.sum_rows(|row| match (sight..land.rows() - sight).contains(&row) {
        true => vectorized!(level, count_forms(land, row, sight)),
        false => [0.0; 10],
    })))
}

#[inline(always)]
fn count_forms(land: Land, row: usize, sight: usize) -> [f64; 10] {
    let here = &land.row(row)[sight..land.width - sight];
    let (mut rising, mut falling) = (vec![0_u32; here.len()], vec![0_u32; here.len()]);
    let (mut highest, mut lowest) = (here.to_vec(), here.to_vec());
    for [east, south] in DIRECTIONS {
        let stride = libm::hypot(east as f64 * land.spacing[0], south as f64 * land.spacing[1]);
        highest.fill(f32::NEG_INFINITY);
        lowest.fill(f32::INFINITY);
        for cells in 1..=sight as isize {
            let there = &land.row(row.wrapping_add_signed(south * cells))
                [sight.wrapping_add_signed(east * cells)..];
            let per_metre = (1.0 / (stride * cells as f64)) as f32;
            for ((highest, lowest), (there, here)) in
                highest.iter_mut().zip(&mut lowest).zip(there.iter().zip(here))
            {
                let tangent = (there - here) * per_metre;
                (*highest, *lowest) = (max(tangent, *highest), min(tangent, *lowest));
            }
        }
        for ((rising, falling), (highest, lowest)) in
            rising.iter_mut().zip(&mut falling).zip(highest.iter().zip(&lowest))
        {
            // tan(a + b) = (tan a + tan b) / (1 - tan a · tan b) spares the arctangents.
            let (sum, bound) = (highest + lowest, max(FLAT * (1.0 - highest * lowest), 0.0));
            *rising += u32::from(sum > bound);
            *falling += u32::from(sum < -bound);
        }
    }
    let mut counts = [0_u32; 10];
    for ((&rising, &falling), height) in rising.iter().zip(&falling).zip(here) {
        counts[Landform::of(falling as usize, rising as usize) as usize] +=
            u32::from(!height.is_nan());
    }
    counts.map(f64::from)
}
