//! Water on exactly level ground, where no neighbour is lower.

use super::Surface;
use crate::data::{Cancel, Cancelled, zeroed};
use crate::numerics::random;

/// One bit for each sample. The front that crosses a flat jumps about at random, and stays fast
/// only while what it reads fits the cache.
struct Bits(Vec<u64>);

impl Bits {
    #[inline(always)]
    fn get(&self, i: usize) -> bool {
        self.0[i / 64] >> (i % 64) & 1 == 1
    }

    #[inline(always)]
    fn flip(&mut self, i: usize) {
        self.0[i / 64] ^= 1 << (i % 64);
    }
}

/// Leads water over level ground to where it can go down, or else to one sample.
///
/// Two neighbours that both have no way down are level with each other, so past its first ring
/// the front need not read a height.
pub(super) fn cross(
    surface: Surface,
    receivers: &mut [u32],
    cancel: &Cancel,
) -> Result<(), Cancelled> {
    let (stuck, topology) = (surface.pits(receivers, cancel)?, surface.topology());
    let around = |i: usize| topology.neighbours(i).into_iter();
    let mut waiting = Bits(zeroed(receivers.len().div_ceil(64)));
    cancel.each(&stuck, |&i| waiting.flip(i as usize))?;

    let mut front = Vec::new();
    cancel.each(&stuck, |&i| {
        let height = surface.heights[i as usize];
        if let Some(exit) =
            around(i as usize).find(|&j| !waiting.get(j) && surface.heights[j] == height)
        {
            receivers[i as usize] = exit as u32;
            front.push(i);
        }
    })?;
    cancel.each(&front, |&i| waiting.flip(i as usize))?;
    let mut closed_flats = stuck.iter();
    for turn in 0.. {
        cancel.check()?;
        // Growing the front at random gives branching streams; in turn, parallel lines.
        let i = if front.is_empty() {
            let Some(&lowest) = closed_flats.find(|&&i| waiting.get(i as usize)) else { break };
            waiting.flip(lowest as usize);
            lowest
        } else {
            front.swap_remove((random::scramble(turn) % front.len() as u32) as usize)
        };
        for j in around(i as usize) {
            if waiting.get(j) {
                waiting.flip(j);
                receivers[j] = i;
                front.push(j as u32);
            }
        }
    }
    Ok(())
}

/// A connected stretch of level ground, taken as one sheet of water.
pub(super) struct Pool {
    /// The samples with no lower neighbour.
    pub inner: Vec<u32>,
    /// The samples of the same height beside them, where water goes down or leaves the map.
    pub rim: Vec<u32>,
}

/// The pools of a surface with no depressions, and each sample's pool, counted from 1; 0 for none.
/// `is_stuck` is true of the samples off the border that have no lower neighbour.
pub(super) fn pools(
    surface: Surface,
    is_stuck: impl Fn(usize) -> bool,
    cancel: &Cancel,
) -> Result<(Vec<Pool>, Vec<u32>), Cancelled> {
    let (mut pools, mut numbers) = (Vec::new(), zeroed::<u32>(surface.heights.len()));
    // The last pool whose rim each sample was put on.
    let mut on_rim = zeroed::<u32>(numbers.len());
    let topology = surface.topology();
    for start in 0..numbers.len() {
        cancel.check()?;
        if numbers[start] != 0 || !is_stuck(start) {
            continue;
        }
        let (mut pool, number) =
            (Pool { inner: vec![start as u32], rim: Vec::new() }, pools.len() as u32 + 1);
        numbers[start] = number;
        let mut visited = 0;
        while let Some(&i) = pool.inner.get(visited) {
            cancel.check()?;
            visited += 1;
            for j in topology.neighbours(i as usize) {
                if surface.heights[j] == surface.heights[start] {
                    let (marks, list) = if is_stuck(j) {
                        (&mut numbers, &mut pool.inner)
                    } else {
                        (&mut on_rim, &mut pool.rim)
                    };
                    if std::mem::replace(&mut marks[j], number) != number {
                        list.push(j as u32);
                    }
                }
            }
        }
        pools.push(pool);
    }
    Ok((pools, numbers))
}
