//! Runs one stage on the CPU, and holds what it gives to be finite.

use std::io::Write;
use std::sync::Mutex;

use rayon::prelude::*;

use super::executor::Executor;
use super::ledger::Claim;
use super::{Store, lock, wrapping};
use crate::data::{Field, Grid, Terrain};
use crate::declare::{Body, Context, Files, Formula, Kernel, Op, Services, Shape, WrittenFile};
use crate::diag::{Problem, bail, short_number};
use crate::fused;
use crate::fused::tape::{Resolver, Tape};
use crate::graph::{Node, NodeIndex};
use crate::plan::{Stage, Work};
use crate::types::{Data, ObjectType};
use crate::value::{Port, Primitive, Term, Value};

/// One stage as it runs.
pub struct Running<'a> {
    pub executor: &'a Executor<'a>,
    pub stage: &'a Stage,
    pub grid: Grid,
    /// Those of its inputs that are on the CPU.
    pub inputs: Store,
    /// The share that has been reported as done.
    done: Mutex<f64>,
    /// What it holds beyond the scratch space that it declared.
    claim: Claim<'a>,
}

impl<'a> Running<'a> {
    pub fn new(executor: &'a Executor<'a>, stage: &'a Stage, grid: Grid, store: &Store) -> Self {
        // A field of another resolution is handed over as it is.
        let input = |port: &Port| {
            let data = store.get(port)?;
            let is_larger = |field: &&std::sync::Arc<Field>| {
                field.grid != grid && field.grid.whole() == grid.whole()
            };
            Some((
                *port,
                data.as_field()
                    .filter(is_larger)
                    .map_or_else(|| data.clone(), |field| field.cropped(grid).into()),
            ))
        };
        let running = Self {
            executor,
            stage,
            grid,
            inputs: stage.inputs.iter().filter_map(input).collect(),
            done: Mutex::new(0.0),
            claim: executor.ledger.empty_claim(),
        };
        running.progress(0.0);
        running
    }

    pub fn run(&self) -> Result<Store, Problem> {
        let is_plain = self.executor.options.plain;
        let run = |kernel: &dyn Kernel, cx: &Context| {
            if is_plain { kernel.run_plain(cx) } else { kernel.run(cx) }
        };
        let results = match &self.stage.work {
            Work::Fused(nodes) => self.fused(nodes),
            Work::Scalar(node) => self.scalar(*node),
            _ if self.executor.program.terrain.wraps => {
                self.with_kernel(|kernel, cx| wrapping::run(kernel, cx, self.node(), run))
            }
            _ => self.with_kernel(run),
        };
        self.progress(1.0);
        results
    }

    pub fn node(&self) -> &Node {
        &self.executor.program.graph[self.stage.last_node()]
    }

    fn scalar(&self, index: NodeIndex) -> Result<Store, Problem> {
        let Node { op: Op::Primitive { primitive, operands }, origin, .. } = self.node() else {
            unreachable!("a scalar stage holds a primitive");
        };
        let operand = |term: &Term| {
            term.port().map_or(term.constant(), |port| self.inputs[&port].as_number())
        };
        let operands = [0, 1, 2].map(|index| operands.get(index).and_then(operand).unwrap_or(0.0));
        // A NaN travels on until something uses it, since an `if` may yet discard it.
        let used = if *primitive == Primitive::Select { &operands[..1] } else { &operands[..] };
        let value = if used.iter().all(|operand| operand.is_finite()) {
            primitive.on_scalars(operands)
        } else {
            f64::NAN
        };
        let graph = &self.executor.program.graph;
        let is_select = |reader: NodeIndex| {
            matches!(graph[reader].op, Op::Primitive { primitive: Primitive::Select, .. })
        };
        let may_be_discarded =
            graph.readers(index).next().is_some() && graph.readers(index).all(is_select);
        if !(value as f32).is_finite() && !may_be_discarded {
            return Err(origin.blame(origin.not_finite(
                value,
                "",
                Some(primitive.failure(operands)),
            )));
        }
        Ok(Store::from([(Port { node: index, slot: 0 }, value.into())]))
    }

    fn fused(&self, nodes: &[NodeIndex]) -> Result<Store, Problem> {
        let Executor { program, options, level, .. } = self.executor;
        let tape = Tape::record(&program.graph, nodes, &self.stage.outputs, self)?;
        let inputs: Vec<&Field> =
            tape.inputs.iter().filter_map(|port| Some(&**self.inputs[port].as_field()?)).collect();
        let (mut fields, finite) = match options.plain {
            true => fused::cpu::run_plain(&tape, self.grid, &inputs),
            false => fused::cpu::run(&tape, self.grid, &inputs, *level, &options.cancel)?,
        };
        if !finite {
            fields.iter_mut().for_each(|field| mend_overhang(field, &program.terrain));
        }
        if let Some(index) = fields.iter().filter(|_| !finite).find_map(first_non_finite) {
            let (column, row) = (index % self.grid.width(), index / self.grid.width());
            let values = tape.sample(&self.grid, column, row, |input| inputs[input].values[index]);
            return Err(tape.blame(&program.graph, &values, &place(&self.grid, index)));
        }
        if program.terrain.wraps {
            fields.iter_mut().for_each(wrapping::close_if_it_tiles);
        }
        Ok(tape
            .outputs
            .iter()
            .map(|output| output.1)
            .zip(fields.into_iter().map(Data::from))
            .collect())
    }

    /// A node's arguments with the measurements in them filled in, and held to their ranges.
    fn arguments(&self, node: &Node) -> Result<Vec<Value>, Problem> {
        let mut measured = |term| match term {
            Term::Scalar(port) => self.inputs[&port].as_number().map_or(term, Term::Const),
            _ => term,
        };
        let arguments: Vec<_> =
            node.arguments().iter().map(|argument| argument.map_terms(&mut measured)).collect();
        let params = node.declaration().map_or(&[][..], |declaration| &declaration.params);
        params
            .iter()
            .zip(&arguments)
            .try_for_each(|(param, argument)| param.check_range(argument))?;
        Ok(arguments)
    }

    pub fn context<'c>(&'c self, node: &Node, wanted: &'c [bool]) -> Context<'c> {
        Context {
            grid: self.grid,
            level: self.executor.level,
            cancel: &self.executor.options.cancel,
            terrain: &self.executor.program.terrain,
            declaration: node.declaration().expect("only calls have a context"),
            inputs: &self.inputs,
            wanted,
            services: self,
            results: Mutex::default(),
        }
    }

    pub fn kernel(&self) -> Result<Box<dyn Kernel>, Problem> {
        let Some(Body::Kernel(read)) =
            self.node().declaration().map(|declaration| &declaration.body)
        else {
            unreachable!("a kernel stage holds a kernel");
        };
        let kernel = read(&self.arguments(self.node())?)?;
        kernel.validate(&self.stage.grid)?;
        kernel.fits(&self.stage.grid)?;
        Ok(kernel)
    }

    /// For each of the node's slots, whether anything reads it.
    pub fn wanted(&self) -> Vec<bool> {
        (0..self.node().slots())
            .map(|slot| self.stage.outputs.iter().any(|port| port.slot == slot))
            .collect()
    }

    /// Does something with the stage's kernel, and gives the results that it left in its context.
    pub fn with_kernel(
        &self,
        work: impl FnOnce(&dyn Kernel, &Context) -> Result<(), Problem>,
    ) -> Result<Store, Problem> {
        let wanted = self.wanted();
        let cx = self.context(self.node(), &wanted);
        let results =
            self.kernel().and_then(|kernel| work(&*kernel, &cx)).and_then(|()| self.results(&cx));
        results.map_err(|problem| self.node().origin.blame(problem))
    }

    fn results(&self, cx: &Context) -> Result<Store, Problem> {
        let node = self.node();
        let mut results = std::mem::take(&mut *cx.results());
        let mut store = Store::new();
        for &port in &self.stage.outputs {
            let data = match results.slots.remove(&port.slot) {
                Some(data) => data,
                None if node.shape(port.slot) == Shape::Object(ObjectType::of::<Files>()) => {
                    results.files.sort_by(|a, b| a.path.cmp(&b.path));
                    Files(std::mem::take(&mut results.files)).into()
                }
                None => bail!(
                    "`{}` gives no `{}` for these arguments",
                    node.origin.op,
                    cx.declaration.slots[port.slot].result
                ),
            };
            match &data {
                Data::Number(value) if !value.is_finite() => {
                    return Err(node.origin.not_finite(*value, "", None));
                }
                Data::Field(field) => {
                    if let Some(index) = first_non_finite(field) {
                        return Err(node.origin.not_finite(
                            field.values[index].into(),
                            &place(&field.grid, index),
                            None,
                        ));
                    }
                }
                _ => {}
            }
            store.insert(port, data);
        }
        Ok(store)
    }
}

impl Resolver for Running<'_> {
    fn scalar(&self, port: Port) -> f64 {
        self.inputs[&port].as_number().unwrap_or(f64::NAN)
    }

    fn formula(&self, node: NodeIndex) -> Result<(Box<dyn Formula>, Vec<Port>), Problem> {
        let node = &self.executor.program.graph[node];
        let cx = self.context(node, &[true]);
        let Body::Pointwise(read) = cx.declaration.body else {
            unreachable!("only pointwise nodes fuse")
        };
        let prepare = || {
            let pointwise = read(&self.arguments(node)?)?;
            pointwise.validate()?;
            Ok((pointwise.prepare(&cx)?, pointwise.operands()))
        };
        prepare().map_err(|problem| node.origin.blame(problem))
    }
}

impl Services for Running<'_> {
    fn warn(&self, warning: Problem) {
        self.executor.warn(self.stage.last_node(), warning);
    }

    fn progress(&self, done: f64) {
        let before = std::mem::replace(&mut *lock(&self.done), done);
        self.executor.advance((done - before) * self.stage.seconds(), self.stage.last_node());
    }

    fn hold(&self, bytes: u64) -> Result<(), Problem> {
        self.claim.raise_to(bytes.saturating_sub(self.stage.scratch_bytes()))
    }

    fn stage(&self, path: &str) -> Result<Box<dyn Write>, Problem> {
        self.executor.ledger.spend(WrittenFile::MEMORY)?;
        Ok(match self.executor.staging {
            Some(staging) => Box::new(staging.create(path)?),
            None => Box::new(std::io::sink()),
        })
    }
}

/// Whole cells may reach past the end of the map's shorter side, where a recipe's formulas need not
/// hold. What is not finite there takes the value of the nearest sample on the map.
fn mend_overhang(field: &mut Field, terrain: &Terrain) {
    let [east, north] =
        [0, 1].map(|axis| terrain.declared[axis].min(terrain.grid.extent()[axis]) * (1.0 + 1e-9));
    let grid = field.grid;
    let last_column = (0..grid.width()).rfind(|&column| grid.x(column) <= east);
    let Some((last_column, first_row)) =
        last_column.zip((0..grid.height()).find(|&row| grid.y(row) <= north))
    else {
        return;
    };
    for index in 0..grid.samples() {
        if !field.values[index].is_finite() {
            let (column, row) = (index % grid.width(), index / grid.width());
            field.values[index] = field.at(column.min(last_column), row.max(first_row));
        }
    }
}

pub fn first_non_finite(field: &Field) -> Option<usize> {
    const CHUNK: usize = 1 << 16;
    let is_sound =
        |chunk: &[f32]| chunk.iter().fold(true, |sound, value| sound & value.is_finite());
    let start = field.values.par_chunks(CHUNK).position_first(|chunk| !is_sound(chunk))? * CHUNK;
    field.values[start..].iter().position(|value| !value.is_finite()).map(|offset| start + offset)
}

fn place(grid: &Grid, index: usize) -> String {
    format!(
        " at [{}m, {}m]",
        short_number(grid.x(index % grid.width())),
        short_number(grid.y(index / grid.width()))
    )
}
