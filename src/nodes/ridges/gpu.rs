//! Diamond-square on the GPU: the tables and dispatches for `subdivide.wgsl`.

use bytemuck::{Pod, Zeroable};

use super::diamond_square::DiamondSquare;
use super::flanks::{Flanks, Taps};
use super::lattice::Subdivided;
use super::pins::{Pin, Pins, within};
use super::subdivide::{Bounds, nodes_under, pyramid};
use crate::declare::prelude::*;

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Params {
    first: [u32; 2],
    size: [u32; 2],
    parents_first: [u32; 2],
    parents_size: [u32; 2],
    halvings: u32,
    depth: u32,
    seed: u32,
    flanks_side: u32,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Stage {
    amplitude: f32,
    start: u32,
    end: u32,
}

#[repr(C)]
#[derive(Clone, Copy, Pod, Zeroable)]
struct Line {
    sample: u32,
    node: u32,
    beyond: f32,
    taps: [u32; 4],
    weights: [f32; 4],
}

impl GpuKernel for DiamondSquare {
    fn words_per_sample(&self, grid: &Grid) -> usize {
        // Pins can cover the map, as samples and as nodes.
        match (self.pins.is_some(), Subdivided::under(*grid).is_grid()) {
            (true, true) => 7,
            (true, false) => 16,
            (false, true) => 1,
            (false, false) => 5,
        }
    }

    fn run_gpu(&self, cx: &Context, gpu: &mut Gpu) -> Result<(), Problem> {
        let (grid, lattice, pins) =
            (cx.grid, Subdivided::under(cx.grid), self.pins.map(|pins| cx.object(pins)));
        let (settings, flanks) =
            (self.subdivision(cx.seed(self.seed)), pins.and_then(|pins| pins.flanks.as_ref()));
        let levels = pyramid(nodes_under(grid, lattice), lattice.depth);
        let (stages, fixed) = stage_table(grid, &levels, &settings.amplitudes(grid), pins);
        let (stages, fixed) = (gpu.upload(&stages), gpu.upload(&fixed));
        let lines = gpu.upload(&line_table(grid, flanks));
        let slopes = gpu.upload(flanks.map_or(&[0.0][..], Flanks::heights));
        let (roughness, heights) = (gpu.varying(self.roughness), gpu.blank());

        let flanks_side = flanks.map_or(0, Flanks::side);
        let mut params =
            Params { depth: lattice.depth, seed: settings.seed, flanks_side, ..Params::zeroed() };
        let mut parents = gpu.zeros(2);
        for (halvings, bounds) in (0..).zip(levels) {
            params = Params {
                first: bounds.map(|[first, _]| first),
                size: bounds.map(|[first, last]| last - first + 1),
                parents_first: params.first,
                parents_size: params.size,
                halvings,
                ..params
            };
            let (is_last, size) =
                (halvings == lattice.depth, params.size.map(|side| side as usize));
            let nodes = gpu.zeros(if is_last { 2 } else { 2 * size[0] * size[1] });
            gpu.dispatch(Dispatch {
                shader: include_str!("subdivide.wgsl"),
                entry: if is_last { "finish" } else { "refine" },
                params: bytemuck::bytes_of(&params),
                buffers: &[
                    ("stages", &stages),
                    ("pins", &fixed),
                    ("parents", &parents),
                    ("nodes", &nodes),
                    ("lines", &lines),
                    ("flanks", &slopes),
                    ("roughness", &roughness),
                    ("heights", &heights),
                ],
                threads: if is_last { [grid.width(), grid.height()] } else { size },
                nanoseconds: 60.0,
            })?;
            parents = nodes;
        }
        gpu.put("", heights);
        Ok(())
    }
}

/// The stages, then one more for the pinned samples, and the pins of each that the window needs.
fn stage_table(
    grid: Grid,
    levels: &[Bounds],
    amplitudes: &[f32],
    pins: Option<&Pins>,
) -> (Vec<Stage>, Vec<Pin>) {
    // A buffer cannot be empty.
    let (mut stages, mut fixed) = (Vec::new(), vec![Pin::zeroed()]);
    for (stage, &amplitude) in amplitudes.iter().chain(&[0.0]).enumerate() {
        let start = fixed.len() as u32;
        match (pins, levels.get(stage.div_ceil(2))) {
            (Some(pins), Some(bounds)) => {
                // An edge midpoint on the patch's rim reads a centre just outside it.
                let shift = levels.len() - 1 - stage.div_ceil(2);
                let area = bounds
                    .map(|[first, last]| first.saturating_sub(1) << shift..=(last + 1) << shift);
                fixed.extend(within(&pins.stages[stage], area));
            }
            (Some(pins), None) => fixed.extend(pins.samples_in(grid)),
            (None, _) => {}
        }
        stages.push(Stage { amplitude, start, end: fixed.len() as u32 });
    }
    (stages, fixed)
}

/// The window's columns, then its rows.
fn line_table(grid: Grid, flanks: Option<&Flanks>) -> Vec<Line> {
    let columns = (0..grid.width()).map(|column| grid.window().column + column);
    let samples = columns.chain((0..grid.height()).map(|row| grid.rows_from_south(row)));
    let line = |sample: u32| {
        let (node, beyond) = Subdivided::under(grid).locate(sample);
        let Taps(taps) = flanks.map_or(Taps([(0, 0.0); 4]), |flanks| flanks.taps(sample));
        Line {
            sample,
            node,
            beyond,
            taps: taps.map(|tap| tap.0 as u32),
            weights: taps.map(|tap| tap.1),
        }
    };
    samples.map(|sample| line(sample as u32)).collect()
}
