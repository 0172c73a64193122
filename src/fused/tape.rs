//! A fused stage as a flat list of instructions, which every back end evaluates.

use std::collections::BTreeMap;

use crate::data::Grid;
use crate::declare::{Formula, Op};
use crate::diag::Problem;
use crate::graph::{Graph, NodeIndex};
use crate::value::{Port, Primitive, Term};

/// Each instruction gives one value, which later ones name by its index.
pub struct Tape {
    pub instructions: Vec<Instruction>,
    /// The fields that it loads.
    pub inputs: Vec<Port>,
    /// The values that it stores, and where.
    pub outputs: Vec<(usize, Port)>,
}

pub struct Instruction {
    pub action: Action,
    pub operands: Vec<usize>,
    pub node: NodeIndex,
}

pub enum Action {
    Load(usize),
    Constant(f32),
    Primitive(Primitive),
    Formula(Box<dyn Formula>),
    /// The first operand, or NaN if the second is not finite. It follows operations such as `max`
    /// that would hide a NaN, so that one check of the outputs finds them all.
    Guard,
}

/// What recording a tape needs from the running build.
pub trait Resolver {
    fn scalar(&self, port: Port) -> f64;
    /// A pointwise node's formula and operands.
    fn formula(&self, node: NodeIndex) -> Result<(Box<dyn Formula>, Vec<Port>), Problem>;
}

struct Recorder {
    tape: Tape,
    values: BTreeMap<Port, usize>,
    /// For each value, whether it may be NaN or infinite.
    suspect: Vec<bool>,
}

impl Recorder {
    fn push(
        &mut self,
        action: Action,
        operands: Vec<usize>,
        node: NodeIndex,
        may_fail: bool,
    ) -> usize {
        self.suspect.push(may_fail || operands.iter().any(|&operand| self.suspect[operand]));
        self.tape.instructions.push(Instruction { action, operands, node });
        self.suspect.len() - 1
    }

    fn field(&mut self, port: Port) -> usize {
        if let Some(&value) = self.values.get(&port) {
            return value;
        }
        self.tape.inputs.push(port);
        let value =
            self.push(Action::Load(self.tape.inputs.len() - 1), Vec::new(), port.node, false);
        self.values.insert(port, value);
        value
    }
}

impl Tape {
    pub fn record(
        graph: &Graph,
        nodes: &[NodeIndex],
        outputs: &[Port],
        resolver: &dyn Resolver,
    ) -> Result<Self, Problem> {
        let tape = Self { instructions: Vec::new(), inputs: Vec::new(), outputs: Vec::new() };
        let mut recorder = Recorder { tape, values: BTreeMap::new(), suspect: Vec::new() };
        for &node in nodes {
            let (action, operands): (_, Vec<_>) = match &graph[node].op {
                Op::Primitive { primitive, operands } => {
                    let operand = |term: &Term| match *term {
                        Term::Const(value) => {
                            recorder.push(Action::Constant(value as f32), Vec::new(), node, false)
                        }
                        Term::Scalar(port) => recorder.push(
                            Action::Constant(resolver.scalar(port) as f32),
                            Vec::new(),
                            node,
                            false,
                        ),
                        Term::Field(port) => recorder.field(port),
                    };
                    (Action::Primitive(*primitive), operands.iter().map(operand).collect())
                }
                Op::Call { .. } => {
                    let (formula, ports) = resolver.formula(node)?;
                    (
                        Action::Formula(formula),
                        ports.into_iter().map(|port| recorder.field(port)).collect(),
                    )
                }
            };
            let hidden: Vec<_> = action
                .can_hide(&operands)
                .iter()
                .copied()
                .filter(|&operand| recorder.suspect[operand])
                .collect();
            let mut value = recorder.push(action, operands, node, graph[node].op.may_fail());
            for operand in hidden {
                value = recorder.push(Action::Guard, vec![value, operand], node, false);
            }
            let port = Port { node, slot: 0 };
            recorder.values.insert(port, value);
            recorder.tape.outputs.extend(outputs.contains(&port).then_some((value, port)));
        }
        Ok(recorder.tape)
    }

    /// The plain evaluator: every value at one sample. `load` reads an input there.
    pub fn sample(
        &self,
        grid: &Grid,
        column: usize,
        row: usize,
        load: impl Fn(usize) -> f32,
    ) -> Vec<f32> {
        let mut values: Vec<f32> = Vec::with_capacity(self.instructions.len());
        for Instruction { action, operands, .. } in &self.instructions {
            let operand = |index| operands.get(index).map_or(0.0, |&value: &usize| values[value]);
            values.push(match action {
                Action::Load(input) => load(*input),
                Action::Constant(value) => *value,
                Action::Primitive(Primitive::X) => grid.x(column) as f32,
                Action::Primitive(Primitive::Y) => grid.y(row) as f32,
                Action::Primitive(primitive) => primitive.on_samples([0, 1, 2].map(operand)),
                Action::Formula(formula) => formula.sample(
                    grid,
                    column,
                    row,
                    &(0..operands.len()).map(operand).collect::<Vec<_>>(),
                ),
                Action::Guard => guard(operand(0), operand(1)),
            });
        }
        values
    }

    /// Names the node that first went wrong at a sample where an output is not finite.
    pub fn blame(&self, graph: &Graph, values: &[f32], place: &str) -> Problem {
        let is_bad = |value: &usize| !values[*value].is_finite();
        let mut culprit =
            self.outputs.iter().map(|output| output.0).find(is_bad).unwrap_or(values.len() - 1);
        loop {
            let Instruction { action, operands, node } = &self.instructions[culprit];
            let relevant = match action {
                Action::Primitive(Primitive::Select) => {
                    vec![operands[0], operands[if values[operands[0]] != 0.0 { 1 } else { 2 }]]
                }
                _ => operands.clone(),
            };
            if let Some(earlier) = relevant.into_iter().find(is_bad) {
                culprit = earlier;
                continue;
            }
            let inputs = [0, 1, 2]
                .map(|index| operands.get(index).map_or(0.0, |&value| f64::from(values[value])));
            let why = if let Action::Primitive(primitive) = action {
                Some(primitive.failure(inputs))
            } else {
                None
            };
            let origin = &graph[*node].origin;
            return origin.blame(origin.not_finite(f64::from(values[culprit]), place, why));
        }
    }
}

#[inline(always)]
pub fn guard(value: f32, watched: f32) -> f32 {
    if watched.is_finite() { value } else { f32::NAN }
}

impl Action {
    /// The operands whose NaN or infinity might not show in the result. The branch that an `if`
    /// does not take is free to hold one.
    fn can_hide<'o>(&self, operands: &'o [usize]) -> &'o [usize] {
        use Primitive::*;
        match self {
            Self::Primitive(Add | Subtract | Multiply | Abs | Floor | Sqrt) => &[],
            Self::Primitive(Divide) => &operands[1..],
            Self::Primitive(Select) => &operands[..1],
            _ => operands,
        }
    }
}
