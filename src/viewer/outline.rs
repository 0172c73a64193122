//! A recipe's params, asserts and graph of names, as the page shows them.

use std::collections::{BTreeMap, BTreeSet};

use serde_json::{Value as Json, json};

use crate::graph::{NodeIndex, Parameter, Program};
use crate::types::Kind;
use crate::value::{Term, Value};
use crate::{Build, Compiled, Diagnostic};

pub fn params(program: &Program) -> Json {
    let param = |Parameter { name, value, doc, bounds, is_typed, .. }: &Parameter| {
        // `strength = 1 in 0..1` is hardly meant to be whole.
        let is_share = !is_typed && bounds.is_some_and(|[low, high]| high - low <= 2.0);
        let mut control = match value {
            Value::Number(Kind::Bool, _) => json!({ "kind": "bool", "text": value.spell() }),
            Value::Number(kind, Term::Const(number)) => {
                json!({ "kind": "number", "text": value.spell(), "number": number, "unit": kind.suffix(), "whole": *kind == Kind::Int && !is_share, "bounds": bounds })
            }
            Value::Choice(choices, word) => {
                json!({ "kind": "choice", "text": word, "choices": choices.words })
            }
            Value::Text(text, _) => {
                json!({ "kind": if text.starts_with('#') && text.len() == 7 { "color" } else { "text" }, "text": **text })
            }
            Value::Color(_) => json!({ "kind": "color", "text": value.spell().trim_matches('"') }),
            _ => json!({ "kind": "text", "text": value.spell() }),
        };
        (control["name"], control["doc"]) = (json!(name), json!(doc));
        control
    };
    // A file that is imported twice gives its params two names.
    let mut seen = BTreeSet::new();
    program.params.iter().filter(|param| seen.insert(param.span)).map(param).collect()
}

/// An assert holds unless one of `failures` is about it.
pub fn asserts(compiled: &Compiled, failures: &[Diagnostic]) -> Json {
    let fails = |span| {
        failures
            .iter()
            .any(|failure| failure.place.as_ref().is_some_and(|place| place.span == span))
    };
    let assertion = |assertion: &crate::graph::Assertion| json!({ "text": compiled.sources.text(assertion.span), "holds": !fails(assertion.span) });
    compiled.program.asserts.iter().map(assertion).collect()
}

/// Each name and export, after those that it reads.
pub fn graph(program: &Program, build: &Build) -> Json {
    let graph = &program.graph;
    let named = program.names.iter().map(|named| (named.name.as_str(), named.value.ports(), true));
    let exports = program
        .exports
        .iter()
        .map(|&port| (graph[port.node].output_path().unwrap_or("export"), vec![port], false));
    let mut entries: Vec<_> = named.chain(exports).filter(|entry| !entry.1.is_empty()).collect();
    entries.sort_by_key(|entry| entry.1.iter().map(|port| port.node).max());
    let live = program.live_nodes();
    let mut owners: BTreeMap<NodeIndex, usize> = BTreeMap::new();
    for (index, entry) in entries.iter().enumerate().rev() {
        owners.extend(entry.1.iter().map(|port| (port.node, index)));
    }

    let describe = |(index, (name, ports, is_named)): (
        usize,
        &(&str, Vec<crate::value::Port>, bool),
    )| {
        let (mut inputs, mut seen) = (BTreeSet::new(), BTreeSet::<NodeIndex>::new());
        let mut stack: Vec<_> = ports.iter().map(|port| port.node).collect();
        while let Some(node) = stack.pop() {
            match owners.get(&node).filter(|&&owner| owner < index) {
                Some(&owner) => drop(inputs.insert(owner)),
                None => stack.extend(
                    graph[node]
                        .inputs
                        .iter()
                        .map(|port| port.node)
                        .filter(|&input| seen.insert(input)),
                ),
            }
        }
        let is_own = |run: &&crate::NodeRun| {
            run.name
                .strip_prefix(name)
                .is_some_and(|rest| rest.is_empty() || *is_named && rest.starts_with('/'))
        };
        // Calls written in an export's own line have no name but their op's.
        let is_unnamed_step = |op| {
            seen.iter().any(|&node| {
                !owners.contains_key(&node)
                    && graph[node].origin.binding.is_none()
                    && graph[node].origin.op == op
            })
        };
        let runs: Vec<_> = build
            .nodes
            .iter()
            .filter(|run| is_own(run) || run.name == run.op && is_unnamed_step(run.op))
            .collect();
        let state = match runs.iter().map(|run| run.cached).min() {
            Some(false) => "built",
            Some(true) => "cached",
            None if live.binary_search(&ports[0].node).is_ok() => "alias",
            None => "unused",
        };
        json!({
            "name": name,
            "named": is_named,
            "inputs": inputs,
            "op": runs.iter().max_by(|a, b| a.ms.total_cmp(&b.ms)).map_or(graph[ports[0].node].origin.op, |run| run.op),
            "ms": runs.iter().map(|run| run.ms).sum::<f64>(),
            "backend": if runs.iter().any(|run| run.backend == "gpu") { "gpu" } else { "cpu" },
            "state": state,
        })
    };
    entries.iter().enumerate().map(describe).collect()
}
