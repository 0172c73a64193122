//! Hashes of a recipe's named values, by which a lock finds where two builds part.

use std::collections::BTreeSet;

use crate::declare::{Node, Op, Shape};
use crate::diag::Span;
use crate::graph::{Graph, NodeIndex, Program};
use crate::nodes::fields::Fingerprint;
use crate::run::Store;
use crate::types::Kind;
use crate::value::{Port, Primitive, Term, Value};
use crate::{Backend, BuildOptions, Compiled};

/// A named value, and the scalars that stand for its samples.
pub struct Witness {
    pub name: String,
    pub span: Span,
    ports: Vec<Port>,
}

impl Witness {
    pub fn hash(&self, store: &Store) -> blake3::Hash {
        let numbers = self.ports.iter().filter_map(|port| store[port].as_number());
        blake3::hash(&Vec::from_iter(numbers.flat_map(f64::to_le_bytes)))
    }
}

impl Compiled {
    /// Adds a fingerprint of each named field that the build computes.
    pub(super) fn add_witnesses(&mut self, options: &BuildOptions) -> (Vec<Witness>, BuildOptions) {
        let live = self.program.live_nodes();
        let Program { graph, names, .. } = &mut self.program;
        let read: BTreeSet<Port> =
            live.iter().flat_map(|&node| graph[node].inputs.clone()).collect();
        let discardable = discardable(graph, &live);
        let mut values: Vec<(String, Value)> = Vec::new();
        for named in names.iter() {
            values.push((named.name.clone(), named.value.principal()));
            if let Value::Record(record) = &named.value {
                let members = record
                    .members
                    .iter()
                    .skip(1)
                    .filter(|member| member.1.ports().iter().any(|port| read.contains(port)));
                values
                    .extend(members.map(|(member, value)| {
                        (format!("{}.{member}", named.name), value.clone())
                    }));
            }
        }
        let is_sound = |port: &Port| {
            live.binary_search(&port.node).is_ok() && !discardable.contains(&port.node)
        };
        values.retain(|(_, value)| {
            matches!(value, Value::Number(..) | Value::Color(_))
                && !value.ports().is_empty()
                && value.ports().iter().all(is_sound)
        });
        values.sort_by_key(|(_, value)| value.ports().into_iter().max());

        let mut witnesses = Vec::new();
        for (name, value) in values {
            let origin = graph[value.ports()[0].node].origin.clone();
            let mut fingerprint = |port: Port| {
                if graph.shape(port) != Shape::Field {
                    return vec![port];
                }
                let op = Op::Call {
                    declaration: Fingerprint::declaration(),
                    arguments: vec![Value::Number(Kind::NUMBER, Term::Field(port))],
                };
                let origin = std::sync::Arc::new(crate::value::Origin {
                    op: "lock",
                    step_of: None,
                    span: origin.span,
                    binding: Some(name.as_str().into()),
                    caller: None,
                });
                let node = graph.add(op, graph[port.node].resolution, &origin);
                [0, 1].map(|slot| Port { node, slot }).into()
            };
            let ports = value.ports().into_iter().flat_map(&mut fingerprint).collect();
            witnesses.push(Witness { name, span: origin.span, ports });
        }
        let also = witnesses.iter().flat_map(|witness| witness.ports.clone()).collect();
        (witnesses, BuildOptions { also, ..options.clone().backend(Backend::Cpu) })
    }
}

/// Arithmetic that may hold a NaN which a later `if` discards. Hashing it would fail the build.
fn discardable(graph: &Graph, live: &[NodeIndex]) -> BTreeSet<NodeIndex> {
    let is_select =
        |node| matches!(graph[node].op, Op::Primitive { primitive: Primitive::Select, .. });
    let is_arithmetic =
        |&node: &NodeIndex| graph[node].declaration().is_none() || graph[node].is_pointwise();
    let (mut suspect, mut guarded) = (BTreeSet::new(), BTreeSet::new());
    for node in live.iter().copied().filter(is_arithmetic) {
        let inherits =
            !is_select(node) && graph[node].inputs.iter().any(|port| suspect.contains(&port.node));
        suspect.extend((inherits || graph[node].op.may_fail()).then_some(node));
    }
    for node in live.iter().rev().copied().filter(is_arithmetic) {
        let mut readers =
            graph.readers(node).filter(|reader| live.binary_search(reader).is_ok()).peekable();
        let is_guarded = readers.peek().is_some()
            && readers.all(|reader| is_select(reader) || guarded.contains(&reader));
        guarded.extend(is_guarded.then_some(node));
    }
    &suspect & &guarded
}
