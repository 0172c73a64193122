//! Explains why a plan does not fit in memory, and what would.

use super::{Request, Stage, Work};
use crate::declare::Shape;
use crate::diag::{Problem, byte_size};

pub fn too_large(request: &Request, stages: &[Stage], peak: u64) -> Problem {
    let graph = &request.program.graph;
    let held = |stage: &&Stage| {
        let fields = stage.inputs.iter().filter(|&&port| graph.shape(port) == Shape::Field);
        let inputs: u64 = fields
            .map(|port| 4 * request.program.grid_of(&graph[port.node]).samples() as u64)
            .sum();
        match &stage.work {
            // What a pass gathers or reads whole is some other stage's doing.
            Work::Streamed(pass) => pass.schedule.peak.certain,
            _ => inputs + stage.working_bytes(),
        }
    };
    let Some(mut culprit) = stages.iter().max_by_key(held) else {
        return Problem::error("there is nothing to build");
    };
    let is_tiled = matches!(culprit.work, Work::Streamed(_));
    if let Work::Streamed(pass) = &culprit.work {
        culprit = pass
            .schedule
            .stages()
            .max_by_key(|stage| (stage.halo(), stage.working_bytes()))
            .unwrap_or(culprit);
    }
    let node = &graph[culprit.last_node()];
    let (needed, allowed) = (byte_size(peak), byte_size(request.max_memory));
    let what = node.origin.describe();
    let cause = match culprit.halo() {
        Some(halo) if is_tiled => format!("{what} reads {halo} samples around each tile"),
        _ => format!("{what} holds the whole map"),
    };
    let message = format!(
        "this build needs {needed} of memory, over the `--max-memory` limit of {allowed}: {cause}"
    );

    // Memory follows the number of samples. A third of it is left for the tiles.
    let side = culprit.grid.resolution() as f64
        * (request.max_memory as f64 * 2.0 / 3.0 / peak as f64).sqrt();
    let fitting = (1 << (side as usize).saturating_sub(1).max(1).ilog2()) + 1;
    let hint = if is_tiled {
        format!("use a smaller `tile`, or compute it on a coarser grid: `coarse(..., {fitting})`")
    } else if node.output_path().is_some()
        && node.inputs.iter().any(|&port| graph.shape(port) == Shape::Field)
    {
        "write it in tiles: `export(..., \"height_x{x}_y{y}.png\", tile: 1025)`".to_owned()
    } else if culprit.outputs.iter().all(|&port| matches!(graph.shape(port), Shape::Object(_))) {
        "`coarse` cannot hold what it gives: ask it for less, or build it in a recipe of its own"
            .to_owned()
    } else {
        format!("compute it on a coarser grid: `coarse({}(...), {fitting})`", node.origin.op)
    };
    node.origin.blame(
        Problem::error(message).hint(hint).hint("or lower the resolution, or raise `--max-memory`"),
    )
}
