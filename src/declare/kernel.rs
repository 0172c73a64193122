//! Nodes that compute.

use super::{Context, Reduction, Upstream};
use crate::data::Grid;
use crate::diag::Problem;
use crate::gpu::{Gpu, Shader};
use crate::value::Port;

/// Which samples of its inputs one sample of a node's result depends on.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Footprint {
    /// Those within this many columns and rows; 0 is pointwise. The node may be handed any window
    /// of the map. What it gives within that distance of a cut edge is thrown away.
    Local(usize),
    /// All. The node is always handed the whole map.
    WholeMap,
}

/// How a kernel deals with a map that wraps.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Wrapping {
    /// It has no need to: its results tile if its inputs do, or are no fields.
    Indifferent,
    /// It works on the torus itself. The last row and column of its results are filled in for it.
    Itself,
    /// It is run on the map laid out 2 x 2, and the overlap is blended away.
    Unrolled,
}

/// An estimate for the planner, per sample of the grid.
#[derive(Debug, Clone, Copy)]
pub struct Cost {
    /// On one core.
    pub nanoseconds: f64,
    /// Held while it runs, beyond its input fields and result fields.
    pub scratch_bytes: f64,
}

impl Cost {
    /// `scratch` counts fields of `f32`.
    pub fn new(nanoseconds: f64, scratch: f64) -> Self {
        Self { nanoseconds, scratch_bytes: 4.0 * scratch }
    }
}

pub trait Kernel: Send + Sync {
    fn footprint(&self, grid: &Grid) -> Footprint;

    fn cost(&self, grid: &Grid) -> Cost;

    fn wrapping(&self, grid: &Grid) -> Wrapping {
        match self.footprint(grid) {
            Footprint::Local(1..) => Wrapping::Unrolled,
            _ => Wrapping::Indifferent,
        }
    }

    /// The likely size of the objects that it gives on this grid, or of the records of its files.
    /// A plan counts it, but only what the build then finds is a reason to refuse.
    fn object_bytes(&self, _grid: &Grid) -> u64 {
        0
    }

    /// Refuses arguments that do not go together, before anything is built.
    fn validate(&self, _grid: &Grid) -> Result<(), Problem> {
        Ok(())
    }

    /// Refuses a grid that is too large. It is asked once `coarse` has settled which grid that is.
    fn fits(&self, _grid: &Grid) -> Result<(), Problem> {
        Ok(())
    }

    /// Refuses arguments that do not fit the nodes that feed it, before anything is built.
    fn validate_inputs(&self, _graph: &dyn Upstream) -> Result<(), Problem> {
        Ok(())
    }

    /// Whether these arguments give a declared result.
    fn offers(&self, _result: &str) -> bool {
        true
    }

    /// Its twin on the GPU, if these arguments have one.
    fn gpu(&self) -> Option<&dyn GpuKernel> {
        None
    }

    /// Set if the node can take a field piece by piece, and so need not hold the whole map.
    fn reduction(&self) -> Option<&dyn Reduction> {
        None
    }

    /// For an export in tiles, their side in samples. It may then be handed a window of whole tiles.
    fn tile_size(&self) -> Option<usize> {
        None
    }

    fn run(&self, cx: &Context) -> Result<(), Problem>;

    /// A scalar reference, written apart from [`run`](Self::run), which gives the same bits. Without
    /// one, the doc of the `impl` names tests against known answers: "Held by `test`."
    fn run_plain(&self, cx: &Context) -> Result<(), Problem> {
        self.run(cx)
    }
}

/// A kernel's twin on the GPU. Like the kernel, it may be handed a window: a map too large for one
/// binding is cut into bands of rows, each with the halo that the footprint asks for.
pub trait GpuKernel {
    /// The words per sample of its largest buffer.
    fn words_per_sample(&self, _grid: &Grid) -> usize {
        1
    }

    /// The context holds objects but no fields: those come from `gpu`, and go to it.
    fn run_gpu(&self, cx: &Context, gpu: &mut Gpu) -> Result<(), Problem>;
}

/// A node that fuses with the arithmetic around it. It has one result, a field.
pub trait Pointwise: Send + Sync {
    /// The fields whose samples it reads, three at most, in the order that its [`Formula`] gets them.
    fn operands(&self) -> Vec<Port>;

    /// Rough nanoseconds per sample on one core.
    fn cost(&self) -> f64;

    /// Refuses arguments that do not go together, before anything is built.
    fn validate(&self) -> Result<(), Problem> {
        Ok(())
    }

    /// Whether [`Formula::wgsl`] may be called.
    fn has_wgsl(&self) -> bool {
        true
    }

    /// Works out what all samples share. The context holds no fields.
    fn prepare(&self, cx: &Context) -> Result<Box<dyn Formula>, Problem>;
}

pub trait Formula: Send + Sync {
    /// The definition: one sample of `grid`.
    fn sample(&self, grid: &Grid, column: usize, row: usize, operands: &[f32]) -> f32;

    /// A fast evaluator for one thread, which goes down the rows of `strip` block by block.
    fn worker(&self, strip: Grid, level: fearless_simd::Level) -> Worker<'_>;

    /// A WGSL expression over the operands and `place`, the sample's column and row from the south-west.
    fn wgsl(&self, shader: &mut Shader, operands: &[String]) -> String;
}

/// Fills its last argument with a block's samples, given the same block of each operand.
pub type Worker<'a> = Box<dyn FnMut(Block, &[&[f32]], &mut [f32]) + 'a>;

/// Some rows of a strip.
#[derive(Debug, Clone, Copy)]
pub struct Block {
    pub first_row: usize,
    pub rows: usize,
    /// The strip's width, padded to a multiple of [`Block::LANES`]. The padding holds anything.
    pub stride: usize,
}

impl Block {
    pub const LANES: usize = 16;
    /// The widest strip that a formula is handed.
    pub const WIDEST: usize = 512;
}
