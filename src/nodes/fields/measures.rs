//! Single numbers from fields. Each is counted in integers, so the order of the samples, and with
//! it threads and tiles, cannot change a bit.

use crate::declare::prelude::*;
use crate::declare::{Reduction, Tally};

/// Integers in the order of the floats.
#[inline(always)]
fn rank(value: f32) -> u32 {
    let bits = (value + 0.0).to_bits();
    bits ^ ((bits as i32 >> 31) as u32 | 1 << 31)
}

fn unrank(rank: u32) -> f64 {
    f32::from_bits(if rank >> 31 == 1 { rank ^ 1 << 31 } else { !rank }).into()
}

/// Makes kernels of reductions, with their nanoseconds per sample.
macro_rules! kernels {
    ($($Node:ident: $nanoseconds:literal),+) => {$(
        /// Held by `measurements_equal_those_of_the_sorted_samples`, `a_fingerprint_sees_one_bit_and_a_swap`.
        impl Kernel for $Node {
            fn footprint(&self, _: &Grid) -> Footprint {
                Footprint::WholeMap
            }

            fn cost(&self, _: &Grid) -> Cost {
                Cost::new($nanoseconds, 0.0)
            }

            fn reduction(&self) -> Option<&dyn Reduction> {
                Some(self)
            }

            fn run(&self, cx: &Context) -> Result<(), Problem> {
                self.finish(&self.tally_field(cx.field(self.field), cx.level), cx)
            }
        }
    )+};
}

kernels!(Lowest: 0.2, Highest: 0.2, Mean: 1.5, RankBucket: 1.5, RankValue: 0.7, Fingerprint: 1.5);

node! {
    /// A field's least value.
    Lowest = lowest(
        /// Any measure.
        field: FieldOf<T>,
    ) -> T;
    .example("ground - lowest(ground)").kernel()
}

node! {
    /// A field's greatest value.
    Highest = highest(
        /// Any measure.
        field: FieldOf<T>,
    ) -> T;
    .example("ground / highest(ground)").kernel()
}

/// The greatest of the ranks, each flipped by `flip`.
fn greatest(values: &[f32], flip: u32, level: fearless_simd::Level) -> i128 {
    crate::numerics::vectorized!(level, {
        let mut greatest = 0;
        for &value in values {
            greatest = greatest.max(rank(value) ^ flip);
        }
        greatest.into()
    })
}

macro_rules! extremes {
    ($($Node:ident: $flip:expr),+) => {$(
        impl Reduction for $Node {
            fn field(&self) -> Port {
                self.field
            }

            fn empty(&self) -> Tally {
                Tally::Greatest(0)
            }

            fn count(&self, _: usize, values: &[f32], level: fearless_simd::Level, tally: &mut Tally) {
                tally.merge(&Tally::Greatest(greatest(values, $flip, level)));
            }

            fn finish(&self, tally: &Tally, cx: &Context) -> Result<(), Problem> {
                cx.give(unrank(tally.numbers()[0] as u32 ^ $flip))
            }
        }
    )+};
}

extremes!(Lowest: u32::MAX, Highest: 0);

node! {
    /// The mean of a field's samples.
    Mean = mean(
        /// Any measure.
        field: FieldOf<T>,
    ) -> T;
    .example("ground - mean(ground)").kernel()
}

/// Sums significands by exponent, which is exact.
impl Reduction for Mean {
    fn field(&self) -> Port {
        self.field
    }

    fn empty(&self) -> Tally {
        Tally::Sums(vec![0; 256])
    }

    fn count(&self, _: usize, values: &[f32], _: fearless_simd::Level, tally: &mut Tally) {
        // Neighbours mostly share an exponent, so they take turns among several tables.
        let mut tables = [[0i64; 256]; 4];
        for (index, value) in values.iter().enumerate() {
            let exponent = (value.to_bits() >> 23 & 0xff) as usize;
            let significand =
                i64::from(value.to_bits() & 0x7f_ffff | u32::from(exponent > 0) << 23);
            tables[index % 4][exponent.max(1)] +=
                if *value < 0.0 { -significand } else { significand };
        }
        tally.merge(&Tally::Sums(
            (0..256)
                .map(|exponent| tables.iter().map(|table| i128::from(table[exponent])).sum())
                .collect(),
        ));
    }

    fn finish(&self, tally: &Tally, cx: &Context) -> Result<(), Problem> {
        let sum: f64 = tally
            .numbers()
            .iter()
            .zip(-150..)
            .map(|(&sum, exponent)| libm::scalbn(sum as f64, exponent))
            .sum();
        cx.give(sum / cx.grid.samples() as f64)
    }
}

node! {
    /// The share of the map that a mask covers, from 0 to 1.
    Share = share(
        /// A condition, or a soft mask, which counts by its value within 0..1.
        mask: FieldOf<Number>,
    ) -> Number;
    .example("share(slope(ground) > 20deg)").formula("mean(clamp(mask))")
}

node! {
    /// The value that a share of a field's samples lie below: the sample of the nearest rank.
    Percentile = percentile(
        /// Any measure.
        field: FieldOf<T>,
        /// `50%` gives the median.
        share: Late<Number> = "50%" where "0%..100%",
    ) -> T;
    .example("max(ground, percentile(ground, 30%))").formula("
        let found = rank_bucket(field, share)
        rank_value(field, found.bucket, found.position)
    ")
}

/// The bin that holds the sample at `position` in rising order, and its position within that bin.
fn bin_of(tally: &Tally, mut position: i128) -> (usize, i128) {
    let holds = |&count: &i128| {
        position -= count;
        position < 0
    };
    let bin = tally.numbers().iter().position(holds).unwrap_or(0);
    (bin, position + tally.numbers()[bin])
}

node! {
    /// The upper 16 bits of a percentile's rank.
    RankBucket = rank_bucket(field: FieldOf<T>, share: Number where "0%..100%") { bucket: Number, position: Number };
    .hidden().kernel()
}

impl Reduction for RankBucket {
    fn field(&self) -> Port {
        self.field
    }

    fn empty(&self) -> Tally {
        Tally::Sums(vec![0; 1 << 16])
    }

    fn count(&self, _: usize, values: &[f32], _: fearless_simd::Level, tally: &mut Tally) {
        let counts = tally.numbers_mut();
        values.iter().for_each(|&value| counts[(rank(value) >> 16) as usize] += 1);
    }

    fn finish(&self, tally: &Tally, cx: &Context) -> Result<(), Problem> {
        let (bucket, position) =
            bin_of(tally, (self.share * (cx.grid.samples() - 1) as f64).round() as i128);
        cx.put("bucket", bucket as f64);
        cx.put("position", position as f64);
        Ok(())
    }
}

node! {
    /// A percentile, given the upper 16 bits of its rank.
    RankValue = rank_value(field: FieldOf<T>, bucket: Number, position: Number) -> T;
    .hidden().kernel()
}

impl Reduction for RankValue {
    fn field(&self) -> Port {
        self.field
    }

    fn empty(&self) -> Tally {
        Tally::Sums(vec![0; 1 << 16])
    }

    fn count(&self, _: usize, values: &[f32], _: fearless_simd::Level, tally: &mut Tally) {
        let (counts, bucket) = (tally.numbers_mut(), self.bucket as u32);
        let inside = values.iter().map(|&value| rank(value)).filter(|rank| rank >> 16 == bucket);
        inside.for_each(|rank| counts[(rank & 0xffff) as usize] += 1);
    }

    fn finish(&self, tally: &Tally, cx: &Context) -> Result<(), Problem> {
        cx.give(unrank((self.bucket as u32) << 16 | bin_of(tally, self.position as i128).0 as u32))
    }
}

node! {
    /// A hash of a field's samples, in two numbers of 48 bits, for locks.
    Fingerprint = fingerprint(field: FieldOf<Number>) -> [Number; 2];
    .hidden().kernel()
}

/// Sums a mix of each sample's bits with its place. It finds accidents, not forgeries.
impl Reduction for Fingerprint {
    fn field(&self) -> Port {
        self.field
    }

    fn empty(&self) -> Tally {
        Tally::Sums(vec![0; 2])
    }

    fn count(&self, first: usize, values: &[f32], _: fearless_simd::Level, tally: &mut Tally) {
        // The finaliser of SplitMix64.
        let mix = |bits: u64| {
            let bits = (bits ^ (bits >> 30)).wrapping_mul(0xbf58_476d_1ce4_e5b9);
            let bits = (bits ^ (bits >> 27)).wrapping_mul(0x94d0_49bb_1331_11eb);
            bits ^ (bits >> 31)
        };
        let mut sums = [0u64; 2];
        for (value, index) in values.iter().zip(first as u64 + 1..) {
            let mixed = mix(index.wrapping_mul(0x9e37_79b9_7f4a_7c15) ^ u64::from(value.to_bits()));
            sums = [sums[0].wrapping_add(mixed), sums[1].wrapping_add(mix(mixed))];
        }
        tally.merge(&Tally::Sums(sums.map(i128::from).into()));
    }

    fn finish(&self, tally: &Tally, cx: &Context) -> Result<(), Problem> {
        cx.put_all("", tally.numbers().iter().map(|&sum| (sum as u64 >> 16) as f64));
        Ok(())
    }
}
