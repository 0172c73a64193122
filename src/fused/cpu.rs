//! Runs a tape over cache-sized blocks. Its values live in a few reused registers, one block each,
//! so nothing full-size lies between the inputs and the outputs.

use fearless_simd::Level;
use rayon::prelude::*;

use super::tape::{Action, Instruction, Tape, guard};
use crate::data::{Cancel, Cancelled, Field, Grid, Window};
use crate::declare::{Block, Worker};
use crate::numerics::vectorized;
use crate::value::Primitive;

/// The most columns and the fewest rows of a block. Arithmetic streams best along rows, in registers
/// that all fit the first-level cache. Noise shares work down columns, and wants more rows.
fn block_shape(tape: &Tape) -> [usize; 2] {
    let formulas =
        tape.instructions.iter().filter(|step| matches!(step.action, Action::Formula(_))).count();
    match formulas {
        0 => [1024, 1],
        _ if tape.instructions.len() > 12 * formulas => [Block::WIDEST, 4],
        _ => [Block::WIDEST, 8],
    }
}

#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C, align(64))]
struct CacheLine([f32; Block::LANES]);

/// The outputs, and whether all their samples are finite.
pub fn run(
    tape: &Tape,
    grid: Grid,
    inputs: &[&Field],
    level: Level,
    cancel: &Cancel,
) -> Result<(Vec<Field>, bool), Cancelled> {
    let [widest, rows] = block_shape(tape);
    let strip_width =
        grid.width().div_ceil(grid.width().div_ceil(widest)).next_multiple_of(Block::LANES);
    let block_rows = rows.max(widest / strip_width);
    let tallest = if rows > 1 { 256 } else { 16 };
    let band_rows = grid
        .height()
        .div_ceil(4 * rayon::current_num_threads())
        .clamp(block_rows, tallest.max(block_rows));
    let machine =
        Machine { tape, steps: compile(tape), grid, inputs, level, strip_width, block_rows };

    let mut outputs: Vec<_> = tape.outputs.iter().map(|_| Field::zeros(grid)).collect();
    let mut bands: Vec<Vec<&mut [f32]>> =
        (0..grid.height().div_ceil(band_rows)).map(|_| Vec::new()).collect();
    for output in &mut outputs {
        bands
            .iter_mut()
            .zip(output.values.chunks_mut(band_rows * grid.width()))
            .for_each(|(band, rows)| band.push(rows));
    }
    let run_band = |(index, mut band): (usize, Vec<&mut [f32]>)| {
        machine.band(index * band_rows, &mut band, cancel)
    };
    let finite = bands
        .into_par_iter()
        .enumerate()
        .with_max_len(1)
        .map(run_band)
        .try_reduce(|| true, |a, b| Ok(a && b))?;
    Ok((outputs, finite))
}

/// The reference for blocks and registers: one sample at a time, on one thread. It shares the
/// operations themselves, which `tests.rs` holds to their definitions.
pub fn run_plain(tape: &Tape, grid: Grid, inputs: &[&Field]) -> (Vec<Field>, bool) {
    let mut outputs: Vec<_> = tape.outputs.iter().map(|_| Field::zeros(grid)).collect();
    for index in 0..grid.samples() {
        let values = tape.sample(&grid, index % grid.width(), index / grid.width(), |input| {
            inputs[input].values[index]
        });
        outputs
            .iter_mut()
            .zip(&tape.outputs)
            .for_each(|(field, output)| field.values[index] = values[output.0]);
    }
    let finite = outputs.iter().flat_map(|field| &field.values).all(|value| value.is_finite());
    (outputs, finite)
}

/// The register of each value. A constant that only feeds two-operand arithmetic needs none.
fn allocate(tape: &Tape) -> Vec<Option<usize>> {
    let steps = &tape.instructions;
    let is_constant = |value: usize| matches!(steps[value].action, Action::Constant(_));
    let mut last_use: Vec<_> = (0..steps.len()).collect();
    let mut needs_register: Vec<_> = (0..steps.len()).map(|value| !is_constant(value)).collect();
    for (index, step) in steps.iter().enumerate() {
        let is_binary = matches!(step.action, Action::Primitive(_)) && step.operands.len() == 2;
        for &operand in &step.operands {
            last_use[operand] = index;
            needs_register[operand] |= !is_binary;
        }
    }

    let (mut homes, mut free, mut fresh) = (Vec::<Option<usize>>::new(), Vec::new(), 0..);
    for (index, step) in steps.iter().enumerate() {
        homes.push(needs_register[index].then(|| free.pop().or_else(|| fresh.next())).flatten());
        // An output is stored at once, so one that nothing else reads frees its register too.
        for &operand in step.operands.iter().chain([&index]) {
            if last_use[operand] == index {
                last_use[operand] = usize::MAX;
                free.extend(homes[operand]);
            }
        }
    }
    homes
}

/// An instruction with its registers looked up.
struct Step<'a> {
    instruction: &'a Instruction,
    target: usize,
    /// Padded with zeros.
    sources: [Source; 3],
    /// The output that it is stored to, if any.
    output: Option<usize>,
}

#[derive(Clone, Copy)]
enum Source {
    Register(usize),
    Constant(f32),
}

fn compile<'t>(tape: &'t Tape) -> Vec<Step<'t>> {
    let homes = allocate(tape);
    let source = |&value: &usize| match (homes[value], &tape.instructions[value].action) {
        (Some(register), _) => Source::Register(register),
        (None, Action::Constant(constant)) => Source::Constant(*constant),
        (None, _) => unreachable!("only constants go without a register"),
    };
    let step = |(value, instruction): (usize, &'t Instruction)| {
        let operands = &instruction.operands;
        let sources =
            [0, 1, 2].map(|index| operands.get(index).map_or(Source::Constant(0.0), source));
        Some(Step {
            instruction,
            target: homes[value]?,
            sources,
            output: tape.outputs.iter().position(|output| output.0 == value),
        })
    };
    tape.instructions.iter().enumerate().filter_map(step).collect()
}

struct Machine<'a> {
    tape: &'a Tape,
    steps: Vec<Step<'a>>,
    grid: Grid,
    inputs: &'a [&'a Field],
    level: Level,
    strip_width: usize,
    block_rows: usize,
}

#[derive(Clone, Copy)]
enum Operand<'a> {
    Samples(&'a [f32]),
    Constant(f32),
}

impl Machine<'_> {
    /// Fills whole rows of each output, from `top` down, strip by strip.
    fn band(
        &self,
        top: usize,
        outputs: &mut [&mut [f32]],
        cancel: &Cancel,
    ) -> Result<bool, Cancelled> {
        let (window, width) = (self.grid.window(), self.grid.width());
        let height = outputs[0].len() / width;
        let count = self.steps.iter().map(|step| step.target + 1).max().unwrap_or(0);
        let mut lines = vec![
            CacheLine([0.0; Block::LANES]);
            count * self.block_rows * self.strip_width / Block::LANES
        ];
        let registers: &mut [f32] = bytemuck::cast_slice_mut(&mut lines);
        let mut finite = true;
        for left in (0..width).step_by(self.strip_width) {
            cancel.check()?;
            let strip_width = self.strip_width.min(width - left);
            let strip = self.grid.through(Window {
                column: window.column + left,
                row: window.row + top,
                width: strip_width,
                height,
            });
            let mut workers: Vec<_> =
                self.tape.instructions.iter().filter_map(|step| self.worker(step, strip)).collect();
            for first_row in (0..height).step_by(self.block_rows) {
                let rows = self.block_rows.min(height - first_row);
                let block =
                    Block { first_row, rows, stride: strip_width.next_multiple_of(Block::LANES) };
                let place = Place { block, top, left, width: strip_width };
                finite &=
                    vectorized!(self.level, self.block(place, &mut workers, registers, outputs));
            }
        }
        Ok(finite)
    }

    /// The evaluator of an instruction that depends on position.
    fn worker<'t>(&self, step: &'t Instruction, strip: Grid) -> Option<Worker<'t>> {
        Some(match &step.action {
            Action::Formula(formula) => formula.worker(strip, self.level),
            Action::Primitive(Primitive::X) => {
                let xs: Vec<_> = (0..strip.width()).map(|column| strip.x(column) as f32).collect();
                Box::new(move |block, _, out| {
                    out.chunks_mut(block.stride)
                        .for_each(|row| row[..xs.len()].copy_from_slice(&xs))
                })
            }
            Action::Primitive(Primitive::Y) => Box::new(move |block, _, out| {
                out.chunks_mut(block.stride)
                    .zip(block.first_row..)
                    .for_each(|(values, row)| values.fill(strip.y(row) as f32));
            }),
            _ => return None,
        })
    }

    /// Runs every step on one block, and tells whether what it stored is finite.
    #[inline(always)]
    fn block(
        &self,
        place: Place,
        workers: &mut [Worker],
        registers: &mut [f32],
        outputs: &mut [&mut [f32]],
    ) -> bool {
        let Place { block, top, left, width } = place;
        let (size, len, stride) =
            (self.block_rows * self.strip_width, block.rows * block.stride, self.grid.width());
        let (mut workers, mut finite) = (workers.iter_mut(), true);
        for &Step { instruction, target, sources, output } in &self.steps {
            let (below, rest) = registers.split_at_mut(target * size);
            let (out, above) = rest.split_at_mut(size);
            let out = &mut out[..len];
            let others = Others { below, above, target, size, len };
            let operands =
                [others.read(sources[0]), others.read(sources[1]), others.read(sources[2])];
            match &instruction.action {
                Action::Load(input) => {
                    let rows = self.inputs[*input].values
                        [(top + block.first_row) * stride + left..]
                        .chunks(stride);
                    for (out, row) in out.chunks_mut(block.stride).zip(rows) {
                        out[..width].copy_from_slice(&row[..width]);
                    }
                }
                Action::Constant(value) => out.fill(*value),
                Action::Formula(_) | Action::Primitive(Primitive::X | Primitive::Y) => {
                    let samples: Vec<_> = operands[..instruction.operands.len()]
                        .iter()
                        .map(|operand| operand.samples())
                        .collect();
                    workers.next().expect("a worker for each such instruction")(
                        block, &samples, out,
                    );
                }
                Action::Primitive(primitive) => apply(*primitive, operands, out),
                Action::Guard => binary(operands[0], operands[1], out, guard),
            }
            if let Some(output) = output {
                for (samples, row) in out.chunks(block.stride).zip(block.first_row..) {
                    finite &= store(samples, &mut outputs[output][row * stride + left..][..width]);
                }
            }
        }
        finite
    }
}

/// The registers on either side of the one that is being written.
struct Others<'a> {
    below: &'a [f32],
    above: &'a [f32],
    target: usize,
    /// A register's length, and how much of it this block uses.
    size: usize,
    len: usize,
}

impl<'a> Others<'a> {
    #[inline(always)]
    fn read(&self, source: Source) -> Operand<'a> {
        let (registers, index) = match source {
            Source::Constant(value) => return Operand::Constant(value),
            Source::Register(register) if register < self.target => (self.below, register),
            Source::Register(register) => (self.above, register - self.target - 1),
        };
        Operand::Samples(&registers[index * self.size..][..self.len])
    }
}

/// Where a block lies: its band's first row, and its strip's first column and width.
#[derive(Clone, Copy)]
struct Place {
    block: Block,
    top: usize,
    left: usize,
    width: usize,
}

impl<'a> Operand<'a> {
    #[inline(always)]
    fn samples(self) -> &'a [f32] {
        match self {
            Self::Samples(samples) => samples,
            Self::Constant(_) => unreachable!("this operand was given a register"),
        }
    }
}

/// Copies a row out, and tells whether it is finite.
#[inline(always)]
fn store(from: &[f32], to: &mut [f32]) -> bool {
    let mut largest = 0;
    for (to, &from) in to.iter_mut().zip(from) {
        *to = from;
        largest = largest.max(from.abs().to_bits());
    }
    largest < f32::INFINITY.to_bits()
}

#[inline(always)]
fn binary(a: Operand, b: Operand, out: &mut [f32], op: impl Fn(f32, f32) -> f32) {
    match (a, b) {
        (Operand::Constant(a), b) => {
            for (out, &b) in out.iter_mut().zip(b.samples()) {
                *out = op(a, b);
            }
        }
        (Operand::Samples(a), Operand::Constant(b)) => {
            for (out, &a) in out.iter_mut().zip(a) {
                *out = op(a, b);
            }
        }
        (Operand::Samples(a), Operand::Samples(b)) => {
            for ((out, &a), &b) in out.iter_mut().zip(a).zip(b) {
                *out = op(a, b);
            }
        }
    }
}

/// One vectorised loop per primitive, each made from its scalar definition.
#[inline(always)]
fn apply(primitive: Primitive, [a, b, c]: [Operand; 3], out: &mut [f32]) {
    macro_rules! loops {
        (unary: $($unary:ident)*; binary: $($binary:ident)*) => {
            match primitive {
                $(Primitive::$unary => for (out, &a) in out.iter_mut().zip(a.samples()) {
                    *out = Primitive::$unary.on_samples([a, 0.0, 0.0]);
                },)*
                $(Primitive::$binary => {
                    binary(a, b, out, #[inline(always)] |a, b| Primitive::$binary.on_samples([a, b, 0.0]))
                })*
                Primitive::Select => {
                    let operands = a.samples().iter().zip(b.samples()).zip(c.samples());
                    for (out, ((&a, &b), &c)) in out.iter_mut().zip(operands) {
                        *out = Primitive::Select.on_samples([a, b, c]);
                    }
                }
                Primitive::X | Primitive::Y => unreachable!("these have no operands"),
            }
        };
    }
    loops! {
        unary: Spread Abs Floor Sqrt Sin Cos Exp Ln;
        binary: Add Subtract Multiply Divide Min Max Pow Atan2 Less LessOrEqual Equal
    }
}
