//! One step of a plan.

use super::Schedule;
use crate::data::{Grid, Terrain, Tiling};
use crate::declare::{Body, Cost, Footprint, Kernel, Op, Pointwise, Shape, Wrapping};
use crate::graph::{Node, NodeIndex, Program};
use crate::value::{Port, Term};

#[derive(Clone)]
pub struct Stage {
    pub work: Work,
    /// The whole map at the stage's resolution.
    pub grid: Grid,
    /// The samples that it works on at once: the map's, or in a pass a tile's and its halo's.
    pub samples: usize,
    /// In a pass, the halo that it computes around the tile.
    pub margin: usize,
    pub inputs: Vec<Port>,
    /// The results that something reads, and which of them are fields.
    pub outputs: Vec<Port>,
    pub field_outputs: Vec<Port>,
    pub footprint: Footprint,
    pub cost: Cost,
    /// The likely size of the objects that it gives on the whole map.
    pub object_bytes: u64,
    /// For a tiled export, the side of its tiles.
    pub tile_size: Option<usize>,
    /// For a reduction, the field that it counts.
    pub reduces: Option<Port>,
    pub on_gpu: bool,
    /// Why it runs where it does.
    pub reason: &'static str,
    /// Whether its results go into the cache on disk.
    pub is_kept: bool,
}

#[derive(Clone)]
pub enum Work {
    /// Pointwise nodes, inputs first, run as one kernel.
    Fused(Vec<NodeIndex>),
    Kernel(NodeIndex),
    /// Arithmetic on measurements.
    Scalar(NodeIndex),
    /// Takes a node's results from the cache.
    Load(NodeIndex),
    Streamed(Box<Pass>),
}

/// How a kernel that is [`Wrapping::Unrolled`] is run.
#[derive(Clone, Copy)]
pub struct Unrolling {
    /// The window that it is handed.
    pub grid: Grid,
    /// The samples to each side of a join over which the two results are blended.
    pub overlap: usize,
}

impl Unrolling {
    /// `None` if the kernel is handed the map as it is.
    pub fn of(kernel: &dyn Kernel, map: Grid, terrain: &Terrain) -> Option<Self> {
        if !terrain.wraps || kernel.wrapping(&map) != Wrapping::Unrolled {
            return None;
        }
        // Wide enough to hide a whole hill that differs, and far from the window's own edges.
        let widest = map.resolution().div_ceil(8);
        let (overlap, margin) = match kernel.footprint(&map.unrolled(None)) {
            Footprint::Local(0) => (widest, Some(widest)),
            Footprint::Local(reach) => {
                (reach.min(widest), Some(reach.saturating_add(reach.min(widest))))
            }
            Footprint::WholeMap => (widest, None),
        };
        Some(Self { grid: map.unrolled(margin), overlap })
    }
}

/// Stages that run once per tile, and what becomes of their results.
#[derive(Clone)]
pub struct Pass {
    pub tiling: Tiling,
    pub tiles: Vec<[usize; 2]>,
    pub schedule: Schedule,
    /// Results that are put together into whole ones.
    pub gathers: Vec<Port>,
    pub reductions: Vec<Stage>,
    /// The ports of tiled exports, which are stages of the schedule.
    pub exports: Vec<Port>,
}

impl Stage {
    /// A stage that costs nothing, on the CPU.
    pub fn new(program: &Program, work: Work, inputs: Vec<Port>, outputs: Vec<Port>) -> Self {
        let grid = program.grid_of(&program.graph[outputs[0].node]);
        Self {
            work,
            grid,
            samples: grid.samples(),
            margin: 0,
            inputs,
            field_outputs: outputs
                .iter()
                .copied()
                .filter(|&port| program.graph.shape(port) == Shape::Field)
                .collect(),
            outputs,
            footprint: Footprint::WholeMap,
            cost: Cost::new(0.0, 0.0),
            object_bytes: 0,
            tile_size: None,
            reduces: None,
            on_gpu: false,
            reason: "",
            is_kept: false,
        }
    }

    pub fn of_kernel(program: &Program, index: NodeIndex, outputs: Vec<Port>) -> Self {
        let node = &program.graph[index];
        let stage = Self::new(program, Work::Kernel(index), node.inputs.clone(), outputs);
        let (ready, grid) = (kernel_of(node), stage.grid);
        // Its reach and cost may depend on a measurement that it waits for. What it is does not.
        let (footprint, is_ready) = (
            ready.as_ref().map_or(Footprint::WholeMap, |kernel| kernel.footprint(&grid)),
            ready.is_some(),
        );
        let Some(kernel) = ready.or_else(|| with_stand_ins(node)) else { return stage };
        let (tile_size, reduces) =
            (kernel.tile_size(), kernel.reduction().map(|reduction| reduction.field()));
        let is_foreseeable = is_ready || reduces.is_some() || node.output_path().is_some();
        let mut cost = if is_foreseeable { kernel.cost(&grid) } else { Cost::new(10.0, 2.0) };
        if let Some(unrolling) = Unrolling::of(&*kernel, grid, &program.terrain) {
            // Its inputs and results are there a second time, and one more field as it is joined.
            let copies = stage.inputs.len() + stage.outputs.len() + 1;
            let growth = unrolling.grid.samples() as f64 / grid.samples() as f64;
            cost = Cost::new(
                growth * cost.nanoseconds,
                growth * (cost.scratch_bytes / 4.0 + copies as f64),
            );
        }
        Self {
            footprint,
            tile_size,
            reduces,
            cost,
            object_bytes: if is_foreseeable { kernel.object_bytes(&grid).min(1 << 52) } else { 0 },
            ..stage
        }
    }

    /// The nodes that it computes itself.
    pub fn nodes(&self) -> &[NodeIndex] {
        match &self.work {
            Work::Fused(nodes) => nodes,
            Work::Kernel(node) | Work::Scalar(node) | Work::Load(node) => {
                std::slice::from_ref(node)
            }
            Work::Streamed(_) => &[],
        }
    }

    /// The node that stands for the stage in messages.
    pub fn last_node(&self) -> NodeIndex {
        self.outputs[self.outputs.len() - 1].node
    }

    /// Estimated seconds on one core.
    pub fn seconds(&self) -> f64 {
        self.cost.nanoseconds * self.samples as f64 * 1e-9
    }

    pub fn field_bytes(&self) -> u64 {
        4 * self.samples as u64
    }

    pub fn scratch_bytes(&self) -> u64 {
        (self.cost.scratch_bytes * self.samples as f64) as u64
    }

    /// Its result fields and its scratch space.
    pub fn working_bytes(&self) -> u64 {
        self.field_outputs.len() as u64 * self.field_bytes() + self.scratch_bytes()
    }

    /// The likely size of the objects that it gives at once.
    pub fn given_bytes(&self) -> u64 {
        let has_objects = self.outputs.len() > self.field_outputs.len();
        let share =
            if has_objects { self.samples as f64 / self.grid.samples() as f64 } else { 0.0 };
        (self.object_bytes as f64 * share) as u64
    }

    /// What it is likely to need beyond its [`working_bytes`](Self::working_bytes).
    pub fn likely_bytes(&self) -> u64 {
        match &self.work {
            // Gathered objects are there twice: in pieces, and whole.
            Work::Streamed(pass) => {
                2 * self.given_bytes() + pass.schedule.peak.likely - pass.schedule.peak.certain
            }
            _ => self.given_bytes(),
        }
    }

    /// How far it reads around each sample; none if it reads the whole map.
    pub fn halo(&self) -> Option<usize> {
        if let Footprint::Local(radius) = self.footprint { Some(radius) } else { None }
    }

    pub fn writes_tiles(&self) -> bool {
        matches!(&self.work, Work::Streamed(pass) if !pass.exports.is_empty())
    }

    /// Drops the results that `is_needed` refuses, and the work that only they needed.
    pub fn narrow(&mut self, program: &Program, is_needed: impl Fn(&Port) -> bool) {
        self.outputs.retain(&is_needed);
        self.field_outputs.retain(&is_needed);
        let Work::Fused(nodes) = &mut self.work else { return };
        let mut read: std::collections::BTreeSet<_> = self.outputs.iter().copied().collect();
        nodes.reverse();
        nodes.retain(|&node| {
            let is_read = read.contains(&Port { node, slot: 0 });
            read.extend(program.graph[node].inputs.iter().filter(|_| is_read));
            is_read
        });
        nodes.reverse();
        self.inputs.retain(|port| read.contains(port));
    }
}

/// A node's kernel, unless one of its arguments is a measurement still to be made.
pub fn kernel_of(node: &Node) -> Option<Box<dyn Kernel>> {
    let Body::Kernel(read) = node.declaration()?.body else { return None };
    read(node.arguments()).ok()
}

fn stand_ins(node: &Node) -> Vec<crate::value::Value> {
    let mut stand_in = |term| if let Term::Scalar(_) = term { Term::Const(1.0) } else { term };
    node.arguments().iter().map(|argument| argument.map_terms(&mut stand_in)).collect()
}

fn with_stand_ins(node: &Node) -> Option<Box<dyn Kernel>> {
    let Body::Kernel(read) = node.declaration()?.body else { return None };
    read(&stand_ins(node)).ok()
}

fn pointwise_of(node: &Node) -> Option<Box<dyn Pointwise>> {
    let Body::Pointwise(read) = node.declaration()?.body else { return None };
    read(node.arguments()).or_else(|_| read(&stand_ins(node))).ok()
}

/// Rough nanoseconds per sample for a pointwise node.
pub fn pointwise_cost(node: &Node) -> f64 {
    match &node.op {
        Op::Primitive { primitive, .. } => primitive.cost(),
        Op::Call { .. } => pointwise_of(node).map_or(0.0, |pointwise| pointwise.cost()),
    }
}

/// Whether a pointwise node can be part of a shader.
pub fn has_wgsl(node: &Node) -> bool {
    pointwise_of(node).is_none_or(|pointwise| pointwise.has_wgsl())
}
