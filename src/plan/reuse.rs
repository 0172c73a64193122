//! What the cache keeps, under which keys, and the work that it spares.

use std::collections::{BTreeMap, BTreeSet};

use super::{Stage, Work};
use crate::data::Grid;
use crate::gpu::Adapter;
use crate::graph::{Hashes, Key, Program};
use crate::value::Port;

/// Nanoseconds per sample from which a field is worth writing to disk and reading back.
const WORTH_KEEPING: f64 = 8.0;

/// A key covers a node's hash and, if the GPU had any part in it, where each earlier stage ran.
pub fn keys(stages: &[Stage], hashes: &Hashes, adapter: Option<&Adapter>) -> BTreeMap<Port, Key> {
    let mut keys: BTreeMap<Port, Key> = BTreeMap::new();
    let mut from_gpu = BTreeSet::new();
    for stage in stages {
        let mut provenance = blake3::Hasher::new();
        if stage.on_gpu || stage.inputs.iter().any(|port| from_gpu.contains(port)) {
            from_gpu.extend(stage.outputs.iter().copied());
            provenance.update(format!("{adapter:?} {}", stage.on_gpu).as_bytes());
            for port in stage.inputs.iter().filter(|port| from_gpu.contains(port)) {
                provenance.update(&keys[port]);
            }
        }
        for &port in &stage.outputs {
            let key = provenance
                .clone()
                .update(&hashes.node(port.node))
                .update(&(port.slot as u32).to_le_bytes())
                .finalize();
            keys.insert(port, key.into());
        }
    }
    keys
}

/// The key of one tile's share of a result.
pub fn tile_key(whole: &Key, tile: &Grid) -> Key {
    blake3::keyed_hash(whole, format!("{:?}", tile.window()).as_bytes()).into()
}

/// Everything but fields is small, and is kept. A field is kept if it is slow to compute from what
/// is kept, or if tiles share it.
pub fn mark_worth_keeping(stages: &mut [Stage]) {
    let shared: BTreeSet<_> = stages
        .iter()
        .filter(|stage| stage.writes_tiles())
        .flat_map(|stage| stage.inputs.clone())
        .collect();
    let mut to_recompute: BTreeMap<Port, f64> = BTreeMap::new();
    for stage in stages {
        let upstream = stage
            .inputs
            .iter()
            .filter_map(|port| to_recompute.get(port))
            .fold(0.0, |most, &cost| f64::max(most, cost));
        let cost = stage.cost.nanoseconds + upstream;
        let is_cheap = cost < WORTH_KEEPING
            && stage.halo().is_some_and(|halo| halo <= 1)
            && stage.field_outputs == stage.outputs;
        stage.is_kept = !(is_cheap || matches!(stage.work, Work::Scalar(_)))
            || stage.outputs.iter().any(|port| shared.contains(port));
        if !stage.is_kept {
            to_recompute.extend(stage.outputs.iter().map(|&port| (port, cost)));
        }
    }
}

/// Replaces what the cache has by loads, and drops what only that needed. Stages are in order.
pub fn spare(
    program: &Program,
    stages: Vec<Stage>,
    roots: &[Port],
    is_cached: &dyn Fn(Port) -> bool,
) -> Vec<Stage> {
    let mut needed: BTreeSet<Port> = roots.iter().copied().collect();
    let mut left = Vec::new();
    for mut stage in stages.into_iter().rev() {
        let wanted: Vec<_> =
            stage.outputs.iter().copied().filter(|port| needed.contains(port)).collect();
        let cached: Vec<_> = wanted.iter().copied().filter(|&port| is_cached(port)).collect();
        // A kernel that must run gives all its results anyway.
        let runs_anyway = cached.len() < wanted.len() && !matches!(stage.work, Work::Streamed(_));
        let loads = if runs_anyway { Vec::new() } else { cached };
        for &port in &loads {
            let load = Stage::new(program, Work::Load(port.node), Vec::new(), vec![port]);
            left.push(Stage { reason: "the cache has it", ..load });
        }
        if loads.len() < wanted.len() {
            stage.narrow(program, |port| wanted.contains(port) && !loads.contains(port));
            needed.extend(&stage.inputs);
            left.push(stage);
        }
    }
    left.reverse();
    left
}
