//! The distribution of a region's heights (Andrade 2023).

use serde::{Deserialize, Serialize};

use crate::formats::FileProblem;
use crate::formats::raster::{self, Raster};
use crate::numerics::random::{hash, unit};
use crate::types::Object;

/// A histogram of heights in equal bins, taken as uniform inside each.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Profile {
    /// The lowest and highest height in metres.
    range: [f64; 2],
    weights: Vec<f64>,
}

impl Object for Profile {
    const NAME: &'static str = "Profile";

    fn bytes(&self) -> usize {
        size_of::<Self>() + size_of_val(&self.weights[..])
    }

    fn summary(&self) -> serde_json::Value {
        serde_json::json!({"range": self.range, "bins": self.weights.len(), "median": self.quantile(0.5)})
    }
}

impl Profile {
    /// Entries in the table that noise draws from.
    pub const TABLE: usize = 1024;

    pub fn new(range: [f64; 2], weights: Vec<f64>) -> Result<Self, FileProblem> {
        let [low, high] = range;
        if !(low <= high && (high - low).is_finite()) {
            return Err(FileProblem::new(
                "a profile's range must go from its lowest height to its highest",
            )
            .hint(format!("write `range: [{high}m, {low}m]`")));
        }
        if weights.iter().any(|weight| *weight < 0.0) || !weights.iter().sum::<f64>().is_normal() {
            return Err(FileProblem::new("a profile's weights cannot be negative or all zero"));
        }
        Ok(Self { range, weights })
    }

    /// The histogram of `heights`, without their NaNs.
    pub fn of_heights(heights: &[f32], bins: usize) -> Result<Self, FileProblem> {
        Self::of_bands(bins, |visit| {
            visit(heights);
            Ok(())
        })
    }

    /// The histogram of a file, without its voids. A large file is never held whole.
    pub fn of_raster(raster: &mut Raster, bins: usize) -> Result<Self, FileProblem> {
        Self::of_bands(bins, |visit| raster.for_each_band(visit))
    }

    fn of_bands(
        bins: usize,
        mut each_band: impl FnMut(&mut dyn FnMut(&[f32])) -> Result<(), FileProblem>,
    ) -> Result<Self, FileProblem> {
        let (mut low, mut high) = (f64::INFINITY, f64::NEG_INFINITY);
        each_band(&mut |heights| {
            heights.iter().for_each(|&height| {
                (low, high) = (low.min(height.into()), high.max(height.into()))
            });
        })?;
        if low > high {
            return Err(raster::all_void());
        }
        let mut weights = vec![0.0; bins];
        let per_metre = if high > low { bins as f64 / (high - low) } else { 0.0 };
        each_band(&mut |heights| {
            for &height in heights.iter().filter(|height| !height.is_nan()) {
                weights[(((f64::from(height) - low) * per_metre) as usize).min(bins - 1)] += 1.0;
            }
        })?;
        Self::new([low + 0.0, high + 0.0], weights)
    }

    pub fn range(&self) -> [f64; 2] {
        self.range
    }

    /// The highest minus the lowest height.
    pub fn relief(&self) -> f64 {
        self.range[1] - self.range[0]
    }

    pub fn weights(&self) -> &[f64] {
        &self.weights
    }

    /// Each bin's share of the region.
    pub fn shares(&self) -> impl Iterator<Item = f64> {
        let total: f64 = self.weights.iter().sum();
        self.weights.iter().map(move |weight| weight / total)
    }

    /// The height at a fractional bin.
    pub fn height_at(&self, bin: f64) -> f64 {
        self.range[0] + self.relief() * (bin / self.weights.len() as f64)
    }

    /// The height below which `share` of the region lies.
    pub fn quantile(&self, share: f64) -> f64 {
        let (mut below, mut top) = (0.0, 0.0);
        for (bin, own) in self.shares().enumerate().filter(|&(_, own)| own > 0.0) {
            top = bin as f64 + ((share - below) / own).min(1.0);
            below += own;
            if below >= share {
                break;
            }
        }
        self.height_at(top)
    }

    /// Heights over 0..1, lowest bin first. Bins get entries by largest remainder, and each entry
    /// is drawn uniformly inside its bin.
    pub fn table(&self, seed: u32) -> [f32; Self::TABLE] {
        let quotas: Vec<f64> = self.shares().map(|share| share * Self::TABLE as f64).collect();
        let mut counts: Vec<usize> = quotas.iter().map(|&quota| quota as usize).collect();
        let mut by_remainder: Vec<usize> = (0..quotas.len()).collect();
        by_remainder.sort_by(|&a, &b| quotas[b].fract().total_cmp(&quotas[a].fract()));
        let left = Self::TABLE - counts.iter().sum::<usize>();
        by_remainder.into_iter().take(left).for_each(|bin| counts[bin] += 1);

        let mut bins =
            counts.iter().enumerate().flat_map(|(bin, &count)| std::iter::repeat_n(bin, count));
        std::array::from_fn(|entry| {
            let inside = f64::from(unit(hash(seed, entry as u32)));
            ((bins.next().unwrap_or(0) as f64 + inside) / quotas.len() as f64) as f32
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn voids_do_not_count_and_the_top_is_in_the_last_bin() {
        let profile = Profile::of_heights(&[10.0, f32::NAN, 12.0, 19.0, 30.0], 4).unwrap();
        assert_eq!((profile.range(), profile.weights()), ([10.0, 30.0], &[2.0, 1.0, 0.0, 1.0][..]));
        assert_eq!(
            [0.0, 0.25, 0.75, 0.875, 1.0].map(|share| profile.quantile(share)),
            [10.0, 12.5, 20.0, 27.5, 30.0]
        );
        assert!(Profile::of_heights(&[f32::NAN; 4], 4).is_err());
    }

    #[test]
    fn the_table_apportions_by_largest_remainder() {
        // The quotas are 146.29, 0, 292.57 and 585.14.
        let profile = Profile::new([0.0, 1.0], vec![1.0, 0.0, 2.0, 4.0]).unwrap();
        let in_bin =
            |bin| profile.table(3).iter().filter(|&&entry| (entry * 4.0) as usize == bin).count();
        assert_eq!([0, 1, 2, 3].map(in_bin), [146, 0, 293, 585]);
        assert_ne!(profile.table(3), profile.table(4));
    }
}
