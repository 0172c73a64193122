//! Nodes that are made of other nodes, at check time.

use std::sync::Arc;

use super::{Declaration, Node, Registry, Upstream};
use crate::data::Terrain;
use crate::diag::{Problem, Span};
use crate::types::Kind;
use crate::value::{Origin, Port, Primitive, Term, Value};

/// For what a formula cannot say: loops over lists, or a choice by an argument's type.
pub trait Compose {
    fn compose(&self, cx: &mut Composer) -> Result<Value, Problem>;
}

/// What the checker does for a [`Composer`].
pub trait Host {
    fn graph(&self) -> &dyn Upstream;
    fn registry(&self) -> &Registry;
    /// Adds a primitive to the graph, folding what is known now.
    fn apply(&mut self, primitive: Primitive, operands: &[Term], origin: &Arc<Origin>) -> Term;
    /// Refuses a folded constant that no sample could hold.
    fn require_finite(
        &self,
        result: Term,
        primitive: Primitive,
        operands: &[Term],
        origin: &Origin,
    ) -> Result<(), Problem>;
    /// Copies what `port` depends on to a grid of another resolution.
    fn at_resolution(&mut self, port: Port, resolution: usize) -> Port;
    fn terrain(&self) -> Result<&Terrain, Problem>;
    fn evaluate(&mut self, formula: &'static str, names: Vec<(&'static str, Value)>) -> Value;
    fn call(
        &mut self,
        declaration: &'static Declaration,
        arguments: Vec<(&'static str, Value)>,
    ) -> Value;
}

pub struct Composer<'a> {
    pub host: &'a mut dyn Host,
    pub declaration: &'static Declaration,
    pub arguments: &'a [Value],
    /// Where each argument was written.
    pub spans: &'a [Span],
    /// What the declared result measures in this call.
    pub result_kind: Kind,
    pub origin: Arc<Origin>,
}

impl Composer<'_> {
    fn position(&self, name: &str) -> usize {
        self.declaration
            .params
            .iter()
            .position(|param| param.name == name)
            .expect("a declared parameter")
    }

    /// An argument with its unit, to hand on to another node.
    pub fn argument(&self, name: &str) -> Value {
        self.arguments[self.position(name)].clone()
    }

    /// Where an argument was written, for `Problem::at`.
    pub fn span(&self, name: &str) -> Span {
        self.spans[self.position(name)]
    }

    pub fn terrain(&self) -> Result<&Terrain, Problem> {
        self.host.terrain()
    }

    /// Evaluates DSL text, in which this node's parameters and `names` are bound.
    /// An error in it is reported, and gives an unknown value.
    pub fn evaluate(&mut self, formula: &'static str, names: &[(&'static str, Value)]) -> Value {
        let own = self
            .declaration
            .params
            .iter()
            .map(|param| param.name)
            .zip(self.arguments.iter().cloned());
        self.host.evaluate(formula, own.chain(names.iter().cloned()).collect())
    }

    /// Calls another node with arguments by name. Absent ones take their defaults.
    pub fn call<N: Node>(
        &mut self,
        arguments: impl IntoIterator<Item = (&'static str, Value)>,
    ) -> Value {
        self.host.call(N::declaration(), arguments.into_iter().collect())
    }

    pub fn apply(&mut self, primitive: Primitive, operands: &[Term]) -> Term {
        self.host.apply(primitive, operands, &self.origin)
    }

    /// Applies a primitive, and gives the result the declared unit.
    pub fn result_of(&mut self, primitive: Primitive, operands: &[Term]) -> Result<Value, Problem> {
        let kind = self.result_kind;
        self.measured(kind, primitive, operands)
    }

    /// Applies a primitive whose result measures `kind`.
    pub fn measured(
        &mut self,
        kind: Kind,
        primitive: Primitive,
        operands: &[Term],
    ) -> Result<Value, Problem> {
        let term = self.apply(primitive, operands);
        self.host.require_finite(term, primitive, operands, &self.origin)?;
        Ok(Value::Number(if term.is_field() { kind.in_field() } else { kind }, term))
    }
}
