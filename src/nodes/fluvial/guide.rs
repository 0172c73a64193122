//! Makes each step of the erosion obey a layout.
//!
//! Drawn rivers are given streams, with water enough at their sources to cut a main valley. Ridges are
//! walls to streams and to hillsides. Kept ground is no outlet: water crosses it and is given a way down,
//! and uplift is added around it until the land that erosion leaves there is as high as it is.

use std::borrow::Cow;

use super::layout::Marks;
use crate::data::{Cancel, Cancelled};
use crate::numerics::flow::Network;
use crate::numerics::march::prop_up;
use crate::numerics::math::{max, min};
use crate::numerics::topology::Topology;

/// The least slope from a drawn river up its banks, and from a ridge down its sides.
const BANK: f32 = 0.02;
const CREST: f32 = 0.1;

impl Marks {
    /// The heights that streams are drawn on, where each crest is `wall` higher.
    pub fn walled<'a>(&self, heights: &'a [f32], wall: f32) -> Cow<'a, [f32]> {
        let mut walled = Cow::Borrowed(heights);
        self.crests.iter().for_each(|&i| walled.to_mut()[i] += wall);
        walled
    }

    /// The most that each sample's height may be: that of kept ground, that of a drawn river's lowest
    /// bank, and downstream of either, `least` lower at each step.
    pub fn ceilings(
        &self,
        [heights, ground]: [&[f32]; 2],
        network: &Network,
        (topology, cell): (Topology, f32),
        least: f32,
        cancel: &Cancel,
    ) -> Result<Vec<f32>, Cancelled> {
        let mut ceilings = cancel.tabulate(heights.len(), |_| f32::INFINITY)?;
        self.channels.links.iter().flatten().for_each(|&i| ceilings[i] = ground[i]);
        let lowest_bank = |&[sample, _]: &[usize; 2]| {
            let banks = topology.around(sample).filter(|&i| ceilings[i] == f32::INFINITY);
            banks.map(|i| heights[i] - BANK * cell).fold(ground[sample], min)
        };
        let beds = Vec::from_iter(self.channels.links.iter().map(lowest_bank));
        self.channels.links.iter().zip(beds).for_each(|(link, bed)| ceilings[link[0]] = bed);
        self.kept.iter().for_each(|&i| ceilings[i] = ground[i]);
        cancel.each(network.downstream(), |(sample, receiver)| {
            if !self.keeps(receiver) {
                ceilings[receiver] = min(ceilings[receiver], ceilings[sample] - least);
            }
        })?;
        Ok(ceilings)
    }

    pub fn keeps(&self, sample: usize) -> bool {
        self.is_kept.get(sample) == Some(&true)
    }

    pub fn is_crest(&self, sample: usize) -> bool {
        self.crests.binary_search(&sample).is_ok()
    }

    /// Puts kept ground back and each crest above both its sides, and raises whatever would then
    /// `fall` from them more steeply than it may.
    pub fn uphold(
        &self,
        heights: &mut [f32],
        ground: &[f32],
        (topology, cell): (Topology, f32),
        fall: impl Fn(usize) -> f32,
        cancel: &Cancel,
    ) -> Result<(), Cancelled> {
        self.kept.iter().for_each(|&i| heights[i] = ground[i]);
        self.raise_crests(heights, (topology, cell));
        let starts = Vec::from_iter(self.rim(topology).chain(self.crests.iter().copied()));
        prop_up(
            heights,
            topology,
            &starts,
            |i, _| if self.keeps(i) { f32::MAX } else { fall(i) },
            cancel,
        )
    }

    pub fn raise_crests(&self, heights: &mut [f32], (topology, cell): (Topology, f32)) {
        for &crest in &self.crests {
            let sides = topology.around(crest).filter(|&i| !self.is_crest(i));
            heights[crest] = sides.map(|i| heights[i] + CREST * cell).fold(heights[crest], max);
        }
    }

    /// The kept samples beside one that is not.
    pub fn rim(&self, topology: Topology) -> impl Iterator<Item = usize> {
        self.kept.iter().copied().filter(move |&i| topology.around(i).any(|j| !self.is_kept[j]))
    }
}
