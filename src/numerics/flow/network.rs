//! The forest of streams that takes every sample's water to an outlet.

use fearless_simd::Level;

use super::Surface;
use super::basins::Basins;
use super::stoppable::STRETCH;
use crate::data::{Cancel, Cancelled, Grid, zeroed};
use crate::numerics::topology::Topology;

pub struct Network {
    /// The neighbour that takes each sample's water. An outlet names itself.
    pub receivers: Vec<u32>,
    /// Every sample, each before its receiver.
    pub order: Vec<u32>,
}

impl Network {
    /// Steepest descent among eight neighbours, led out of each depression over its lowest pass.
    pub fn steepest(surface: Surface, level: Level, cancel: &Cancel) -> Result<Self, Cancelled> {
        Self::from_descent(surface, surface.steepest_descent(level, cancel)?, cancel)
    }

    /// Completes `receivers`, which never climb and have no cycles, by opening their depressions.
    pub fn from_descent(
        surface: Surface,
        mut receivers: Vec<u32>,
        cancel: &Cancel,
    ) -> Result<Self, Cancelled> {
        Basins::find(surface, &receivers, cancel)?.open(&mut receivers, cancel)?;
        let order = sources_first(&receivers, cancel)?;
        Ok(Self { receivers, order })
    }

    /// [`steepest`](Self::steepest), and the surface with its depressions filled.
    pub fn steepest_and_filled(
        surface: Surface,
        level: Level,
        cancel: &Cancel,
    ) -> Result<(Self, Vec<f32>), Cancelled> {
        let mut receivers = surface.steepest_descent(level, cancel)?;
        let basins = Basins::find(surface, &receivers, cancel)?;
        basins.open(&mut receivers, cancel)?;
        let filled = basins.fill(surface.heights, cancel)?;
        let order = sources_first(&receivers, cancel)?;
        Ok((Self { receivers, order }, filled))
    }

    /// Each sample that is no outlet, with its receiver, from the sources down.
    /// Reverse it to go from the outlets up.
    pub fn downstream(&self) -> impl DoubleEndedIterator<Item = (usize, usize)> {
        let links = self.order.iter().map(|&i| (i as usize, self.receivers[i as usize] as usize));
        links.filter(|(sample, receiver)| sample != receiver)
    }

    /// Each sample's place in metres, as a function. On a torus, streams run on past the map's edges
    /// and do not jump back: an outlet lies on the map, and all upstream of it beside its receiver.
    pub fn places(
        &self,
        grid: Grid,
        topology: Topology,
    ) -> impl Fn(usize) -> [f64; 2] + Sync + use<> {
        let mut laps = vec![[0_i16; 2]; if topology.wraps { self.order.len() } else { 0 }];
        for (sample, receiver) in self.downstream().rev().take_while(|_| topology.wraps) {
            let [from, to] = [receiver, sample].map(|end| topology.place(end));
            let way = topology.way(receiver, sample);
            let lap = |axis: usize| (from[axis] + way[axis] - to[axis]).signum() as i16;
            laps[sample] = [0, 1].map(|axis| laps[receiver][axis].saturating_add(lap(axis)));
        }
        let [east, north] = grid.extent();
        move |sample| {
            let (x, y) = (grid.x(sample % topology.width), grid.y(sample / topology.width));
            laps.get(sample)
                .map_or([x, y], |lap| [x + east * f64::from(lap[0]), y - north * f64::from(lap[1])])
        }
    }

    /// Adds to each sample's amount all the amounts upstream of it.
    pub fn accumulate<T: Copy + std::ops::AddAssign>(
        &self,
        amounts: &mut [T],
        cancel: &Cancel,
    ) -> Result<(), Cancelled> {
        cancel.each(self.downstream(), |(sample, receiver)| {
            let amount = amounts[sample];
            amounts[receiver] += amount;
        })
    }
}

/// Kahn's topological sort, with no branch to mispredict.
fn sources_first(receivers: &[u32], cancel: &Cancel) -> Result<Vec<u32>, Cancelled> {
    let mut donors = zeroed::<u8>(receivers.len());
    cancel.each(receivers.iter().enumerate(), |(i, &receiver)| {
        donors[receiver as usize] += u8::from(receiver as usize != i);
    })?;
    let mut sources = Vec::with_capacity(donors.len());
    cancel.each(donors.chunks(STRETCH), |counts| {
        sources.extend(counts.iter().map(|&count| count == 0))
    })?;
    let mut order = zeroed::<u32>(receivers.len() + 1);
    let (mut done, mut queued) = (0, 0);
    // Taking the sources a block at a time keeps later walks along the order within the cache.
    const BLOCK: usize = 1 << 14;
    for (block, sources) in sources.chunks(BLOCK).enumerate() {
        cancel.check()?;
        for (i, &is_source) in sources.iter().enumerate() {
            order[queued] = (block * BLOCK + i) as u32;
            queued += usize::from(is_source);
        }
        while done < queued {
            let receiver = receivers[order[done] as usize];
            // An outlet counts itself down from zero, and so is not queued again.
            let left = donors[receiver as usize].wrapping_sub(1);
            donors[receiver as usize] = left;
            order[queued] = receiver;
            queued += usize::from(left == 0);
            done += 1;
        }
    }
    debug_assert_eq!(queued, receivers.len(), "receivers have no cycles");
    order.truncate(queued);
    Ok(order)
}
