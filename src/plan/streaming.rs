//! Rewrites a plan so that pointwise and local stages run tile by tile.
//!
//! Every other stage is *held*: it runs once, and its results stay whole. What a held stage needs
//! from streamed ones comes out of a pass over the tiles: a reduction counts each tile, a tiled export
//! writes it, and any other reader has the tiles gathered. A pass computes all its streamed stages
//! afresh from held results, each with the halo that the stages after it need.

use std::collections::{BTreeMap, BTreeSet};

use super::{Part, Pass, Request, Stage, Work, distinct, schedule};
use crate::data::Tiling;
use crate::declare::{Cost, Shape};
use crate::graph::Program;
use crate::value::Port;

/// What one pass is for.
#[derive(Default)]
struct Sinks<'a> {
    gathers: BTreeSet<Port>,
    reductions: Vec<&'a Stage>,
    exports: Vec<&'a Stage>,
}

/// `stages` and the result are in order. `side` is the tile of passes that no export cuts.
pub fn stream(request: &Request, stages: &[Stage], roots: &[Port], side: usize) -> Vec<Stage> {
    let streamed = streamed_ports(request.program, stages, roots);
    // A result's level counts the passes that must be over before it can be computed.
    let mut levels: BTreeMap<Port, usize> = BTreeMap::new();
    let mut passes: BTreeMap<(usize, usize), Sinks> = BTreeMap::new();
    let mut planned: Vec<(usize, Stage)> = Vec::new();
    for stage in stages {
        let ready = stage.inputs.iter().map(|port| levels[port]).max().unwrap_or(0);
        let mut level = ready;
        if let Some(side) = stage.tile_size {
            level += 1;
            passes.entry((level, side)).or_default().exports.push(stage);
        } else if stage.reduces.is_some_and(|field| streamed.contains(&field)) {
            level += 1;
            passes.entry((level, side)).or_default().reductions.push(stage);
        } else {
            let is_held = !streamed.contains(&stage.outputs[0]);
            // The nearest plant may stand in any tile, so no halo will do for those who read plants.
            let is_needed_whole = |port: &&Port| {
                let shape = request.program.graph.shape(**port);
                is_held || matches!(shape, Shape::Object(object) if object.gather.is_some())
            };
            for port in
                stage.inputs.iter().filter(|port| streamed.contains(port)).filter(is_needed_whole)
            {
                level = level.max(levels[port] + 1);
                passes.entry((levels[port] + 1, side)).or_default().gathers.insert(*port);
            }
            planned.extend(is_held.then(|| (2 * level + 1, stage.clone())));
        }
        levels.extend(stage.outputs.iter().map(|&port| (port, level)));
    }
    for root in roots.iter().filter(|root| streamed.contains(root)) {
        passes.entry((levels[root] + 1, side)).or_default().gathers.insert(*root);
    }

    if request.part == Part::Whole {
        share_passes(request.program, &mut passes);
    }

    for (&(level, side), sinks) in &passes {
        // What an earlier pass gathered is whole by now, and need not be computed again.
        let gathered: BTreeSet<_> =
            passes.range(..(level, 0)).flat_map(|(_, earlier)| &earlier.gathers).collect();
        let is_local = |port: &Port| streamed.contains(port) && !gathered.contains(port);
        planned.push((
            2 * level,
            pass(
                request,
                stages,
                sinks,
                Tiling::new(request.program.terrain.grid, side),
                &is_local,
            ),
        ));
    }
    planned.sort_by_key(|entry| entry.0);
    planned.into_iter().map(|entry| entry.1).collect()
}

/// Objects such as plants are gathered while the tiles are written, which spares a pass. Fields and
/// reductions are not: the cache does not keep their tiles, so the writing could not resume.
fn share_passes(program: &Program, passes: &mut BTreeMap<(usize, usize), Sinks>) {
    let writing: BTreeMap<_, _> =
        passes.iter().filter(|(_, sinks)| !sinks.exports.is_empty()).map(|(&key, _)| key).collect();
    for (level, side) in writing {
        let of_level = passes.range_mut((level, 0)..(level + 1, 0)).map(|(_, sinks)| sinks);
        let objects: Vec<_> = of_level
            .flat_map(|sinks| {
                sinks.gathers.extract_if(.., |&port| program.graph.shape(port) != Shape::Field)
            })
            .collect();
        passes.entry((level, side)).or_default().gathers.extend(objects);
    }
    passes.retain(|_, sinks| {
        !(sinks.gathers.is_empty() && sinks.reductions.is_empty() && sinks.exports.is_empty())
    });
}

/// The results of the stages that can run on a tile.
fn streamed_ports(program: &Program, stages: &[Stage], roots: &[Port]) -> BTreeSet<Port> {
    let mut needed_whole: BTreeSet<Port> = roots.iter().copied().collect();
    let mut streamed = BTreeSet::new();
    for stage in stages.iter().rev() {
        let comes_in_pieces = |port: &Port| match program.graph.shape(*port) {
            Shape::Field => true,
            Shape::Object(object) => object.gather.is_some() || !needed_whole.contains(port),
            Shape::Scalar => false,
        };
        let is_on_terrain = program.graph[stage.last_node()].resolution.is_none();
        // A window of a map that wraps would need samples from the map's far side.
        if stage.halo().is_some()
            && !program.terrain.wraps
            && is_on_terrain
            && stage.tile_size.is_none()
            && stage.outputs.iter().all(comes_in_pieces)
        {
            streamed.extend(&stage.outputs);
        } else if stage.tile_size.is_none() {
            needed_whole.extend(&stage.inputs);
        }
    }
    streamed
}

fn pass(
    request: &Request,
    stages: &[Stage],
    sinks: &Sinks,
    tiling: Tiling,
    is_local: &dyn Fn(&Port) -> bool,
) -> Stage {
    let program = request.program;
    let exports: Vec<_> = sinks.exports.iter().map(|export| export.outputs[0]).collect();
    let counted = sinks.reductions.iter().filter_map(|reduction| reduction.reduces);
    let roots = distinct(exports.iter().chain(&sinks.gathers).copied().chain(counted));

    // From the sinks back: how far around the tile each result must be right.
    let mut margins: BTreeMap<Port, usize> = roots.iter().map(|&port| (port, 0)).collect();
    let mut inner = Vec::new();
    for stage in stages.iter().rev() {
        let is_computed =
            |port: &Port| margins.contains_key(port) && (is_local(port) || exports.contains(port));
        let Some(needed) =
            stage.outputs.iter().filter(|port| is_computed(port)).map(|port| margins[port]).max()
        else {
            continue;
        };
        let mut stage = stage.clone();
        stage.narrow(program, is_computed);
        stage.margin =
            needed.saturating_add(stage.halo().unwrap_or(0)).min(stage.grid.resolution());
        stage.samples = tiling.largest_with(stage.margin);
        // Inputs are cropped to the stage's window, and an export has only the one tile to encode.
        let cropped = 4.0 * stage.inputs.len().min(4) as f64;
        let least = if stage.tile_size.is_some() { cropped } else { 4.0 };
        stage.cost.scratch_bytes = cropped + stage.cost.scratch_bytes.max(least);
        for &port in &stage.inputs {
            margins
                .entry(port)
                .and_modify(|margin| *margin = stage.margin.max(*margin))
                .or_insert(stage.margin);
        }
        inner.push(stage);
    }
    inner.reverse();

    let read =
        margins.keys().chain(sinks.reductions.iter().flat_map(|reduction| &reduction.inputs));
    let inputs = distinct(read.copied().filter(|port| !is_local(port) && !exports.contains(port)));
    let measured = sinks.reductions.iter().flat_map(|reduction| &reduction.outputs);
    let outputs: Vec<_> = sinks.gathers.iter().chain(measured).chain(&exports).copied().collect();
    let tiles = match request.part {
        Part::Tile(tile) if !exports.is_empty() => vec![tile],
        _ => tiling.tiles_within(&program.terrain.grid),
    };
    let is_gathered = |stage: &&Stage| {
        stage
            .outputs
            .iter()
            .any(|port| outputs.contains(port) && !stage.field_outputs.contains(port))
    };
    let object_bytes = inner.iter().filter(is_gathered).map(|stage| stage.object_bytes).sum();
    let schedule = schedule::arrange(request, inner, roots);
    let samples = program.terrain.grid.samples() as f64;
    let cost = Cost {
        nanoseconds: schedule.seconds() * 1e9 * tiles.len() as f64 / samples,
        scratch_bytes: schedule.peak.certain as f64 / samples,
    };
    let reductions = sinks.reductions.iter().map(|&reduction| reduction.clone()).collect();
    let pass = Pass {
        tiling,
        tiles,
        schedule,
        gathers: sinks.gathers.iter().copied().collect(),
        reductions,
        exports,
    };
    Stage {
        cost,
        object_bytes,
        reason: "tile by tile",
        ..Stage::new(program, Work::Streamed(Box::new(pass)), inputs, outputs)
    }
}
