//! The typed graph. Constants are folded and equal nodes shared as it is built.

mod encode;
mod hashes;
mod program;

use std::collections::{BTreeMap, HashMap};
use std::ops::Index;
use std::sync::Arc;

use petgraph::Direction;
use petgraph::graph::DiGraph;
pub use petgraph::graph::NodeIndex;
use petgraph::visit::{Dfs, Reversed};

pub use hashes::{Hashes, Key};
pub use program::{Assertion, Named, Parameter, Program};

use crate::declare::{Body, Declaration, Op, Shape, Upstream};
use crate::diag::Problem;
use crate::value::{Origin, Port, Primitive, Term, Value};

/// Edges run from a node to its readers. A node's inputs have lower indices than it has.
#[derive(Default, Clone)]
pub struct Graph {
    dag: DiGraph<Node, ()>,
    by_encoding: HashMap<Vec<u8>, NodeIndex>,
}

#[derive(Clone)]
pub struct Node {
    pub op: Op,
    /// Set under `coarse`; otherwise the node runs on the terrain's grid.
    pub resolution: Option<usize>,
    /// What it reads, each port once, in the order of its arguments.
    pub inputs: Vec<Port>,
    pub origin: Arc<Origin>,
}

impl Node {
    pub fn shape(&self, slot: usize) -> Shape {
        match &self.op {
            Op::Call { declaration, .. } => declaration.slots[slot].shape,
            Op::Primitive {
                primitive: Primitive::X | Primitive::Y | Primitive::Spread, ..
            } => Shape::Field,
            Op::Primitive { operands, .. } if operands.iter().any(|term| term.is_field()) => {
                Shape::Field
            }
            Op::Primitive { .. } => Shape::Scalar,
        }
    }

    pub fn slots(&self) -> usize {
        self.declaration().map_or(1, |declaration| declaration.slots.len())
    }

    pub fn declaration(&self) -> Option<&'static Declaration> {
        self.op.declaration()
    }

    pub fn arguments(&self) -> &[Value] {
        self.op.arguments()
    }

    pub fn argument(&self, name: &str) -> Option<&Value> {
        self.arguments()
            .get(self.declaration()?.params.iter().position(|param| param.name == name)?)
    }

    /// Where it writes, if it is an export.
    pub fn output_path(&self) -> Option<&str> {
        let params = &self.declaration()?.params;
        let index = params.iter().position(|param| param.ty == crate::types::Type::OutputPath)?;
        if let Value::Text(path, _) = &self.arguments()[index] { Some(path) } else { None }
    }

    /// Whether it can be fused: each sample depends only on the same sample of its inputs.
    pub fn is_pointwise(&self) -> bool {
        match &self.op {
            Op::Primitive { .. } => self.shape(0) == Shape::Field,
            Op::Call { declaration, .. } => matches!(declaration.body, Body::Pointwise(_)),
        }
    }
}

impl Index<NodeIndex> for Graph {
    type Output = Node;

    fn index(&self, node: NodeIndex) -> &Node {
        &self.dag[node]
    }
}

impl Upstream for Graph {
    fn op(&self, port: Port) -> &Op {
        &self[port.node].op
    }
}

impl Graph {
    pub fn len(&self) -> usize {
        self.dag.node_count()
    }

    pub fn shape(&self, port: Port) -> Shape {
        self[port.node].shape(port.slot)
    }

    pub fn readers(&self, node: NodeIndex) -> impl Iterator<Item = NodeIndex> {
        self.dag.neighbors_directed(node, Direction::Outgoing)
    }

    /// `roots` and all that they depend on, inputs first. Other nodes are dead.
    pub fn upstream(&self, roots: impl IntoIterator<Item = NodeIndex>) -> Vec<NodeIndex> {
        let reversed = Reversed(&self.dag);
        let mut search = Dfs::empty(reversed);
        search.stack.extend(roots);
        let mut nodes: Vec<_> = std::iter::from_fn(|| search.next(reversed)).collect();
        nodes.sort_unstable();
        nodes
    }

    /// The node that computes `op`: an existing one if there is one.
    pub fn add(&mut self, op: Op, resolution: Option<usize>, origin: &Arc<Origin>) -> NodeIndex {
        let encoding = encode::identity(&op, resolution);
        if let Some(&existing) = self.by_encoding.get(&encoding) {
            return existing;
        }
        let mut inputs: Vec<_> = match &op {
            Op::Primitive { operands, .. } => {
                operands.iter().filter_map(|term| term.port()).collect()
            }
            Op::Call { arguments, .. } => arguments.iter().flat_map(Value::ports).collect(),
        };
        let mut seen = std::collections::BTreeSet::new();
        inputs.retain(|&port| seen.insert(port));
        let node = self.dag.add_node(Node { op, resolution, inputs, origin: origin.clone() });
        for port in seen {
            self.dag.add_edge(port.node, node, ());
        }
        self.by_encoding.insert(encoding, node);
        node
    }

    /// Applies a primitive, folding what is known now.
    pub fn apply(&mut self, primitive: Primitive, operands: &[Term], origin: &Arc<Origin>) -> Term {
        use Primitive::*;
        use Term::Const;
        let is_field =
            matches!(primitive, X | Y | Spread) || operands.iter().any(|term| term.is_field());
        let operands: Vec<_> = operands.iter().map(|&term| self.unspread(term)).collect();
        let scalars_only = !operands.is_empty() && !operands.iter().any(|term| term.is_field());
        let simpler = match (primitive, &operands[..]) {
            (Spread, &[term]) if term.is_field() => Some(term),
            (Spread, _) => None,
            _ if is_field && scalars_only => Some(self.apply(primitive, &operands, origin)),
            _ if scalars_only && operands.iter().all(|term| term.constant().is_some()) => {
                let operand = |index| operands.get(index).and_then(|term: &Term| term.constant());
                Some(Const(
                    primitive.on_scalars([0, 1, 2].map(|index| operand(index).unwrap_or(0.0))),
                ))
            }
            (Add | Subtract, &[term, Const(0.0)]) | (Add, &[Const(0.0), term]) => Some(term),
            (Multiply | Divide | Pow, &[term, Const(1.0)]) | (Multiply, &[Const(1.0), term]) => {
                Some(term)
            }
            (Pow, &[term, Const(2.0)]) => Some(self.apply(Multiply, &[term, term], origin)),
            (Pow, &[term, Const(0.5)]) => Some(self.apply(Sqrt, &[term], origin)),
            (Pow, &[term, Const(power @ (3.0 | 4.0))]) => {
                let halves =
                    [2.0, power - 2.0].map(|half| self.apply(Pow, &[term, Const(half)], origin));
                Some(self.apply(Multiply, &halves, origin))
            }
            (Select, &[Const(condition), yes, no]) => Some(if condition != 0.0 { yes } else { no }),
            _ => None,
        };
        match simpler {
            Some(term) if is_field && !term.is_field() => self.apply(Spread, &[term], origin),
            Some(term) => term,
            None => {
                let port = Port {
                    node: self.add(Op::Primitive { primitive, operands }, None, origin),
                    slot: 0,
                };
                if is_field { Term::Field(port) } else { Term::Scalar(port) }
            }
        }
    }

    /// Refuses a folded constant that no sample could hold.
    pub fn require_finite(
        &self,
        result: Term,
        primitive: Primitive,
        operands: &[Term],
        origin: &Origin,
    ) -> Result<(), Problem> {
        let constant = |term: &Term| self.unspread(*term).constant();
        match constant(&result) {
            Some(value) if !(value as f32).is_finite() => {
                let operands =
                    [0, 1, 2].map(|index| operands.get(index).and_then(constant).unwrap_or(0.0));
                Err(origin.not_finite(value, "", Some(primitive.failure(operands))))
            }
            _ => Ok(()),
        }
    }

    /// Copies what `port` depends on to a grid of another resolution.
    pub fn at_resolution(&mut self, port: Port, resolution: usize) -> Port {
        let mut copies = BTreeMap::new();
        for node in self.upstream([port.node]) {
            let Node { op, resolution: own, origin, .. } = self[node].clone();
            // What an inner `coarse` put on its own grid stays there.
            if own.is_some() {
                copies.insert(node, node);
                continue;
            }
            let mut moved = |term| match term {
                Term::Const(_) => term,
                Term::Scalar(port) => Term::Scalar(Port { node: copies[&port.node], ..port }),
                Term::Field(port) => Term::Field(Port { node: copies[&port.node], ..port }),
            };
            let op = match op {
                Op::Primitive { primitive, operands } => {
                    Op::Primitive { primitive, operands: operands.into_iter().map(moved).collect() }
                }
                Op::Call { declaration, arguments } => {
                    let arguments =
                        arguments.iter().map(|value| value.map_terms(&mut moved)).collect();
                    Op::Call { declaration, arguments }
                }
            };
            copies.insert(node, self.add(op, Some(resolution), &origin));
        }
        Port { node: copies[&port.node], ..port }
    }
}
