//! Groups live nodes into stages, fusing pointwise ones.
//!
//! A node's phase counts the unfusable nodes on its longest path from a source. Connected pointwise
//! nodes of one phase can share a stage without making a cycle. A pointwise node that only other
//! pointwise nodes read is never stored: it joins its readers' stage, or each of them if it is cheap.

use std::collections::{BTreeMap, BTreeSet};

use petgraph::unionfind::UnionFind;

use super::stage::has_wgsl;
use super::{Stage, Work, distinct, pointwise_cost};
use crate::declare::{Cost, Footprint, Op};
use crate::graph::{Graph, NodeIndex, Program};
use crate::value::Port;

/// Nanoseconds per sample below which computing again beats storing and loading.
const CHEAPER_THAN_MEMORY: f64 = 1.0;
/// Bounds the copies of a node that several stages compute.
const MOST_COPIES: usize = 8;

/// With `for_gpu`, a pointwise node that has no WGSL gets a stage of its own.
pub fn stages(program: &Program, live: &[NodeIndex], roots: &[Port], for_gpu: bool) -> Vec<Stage> {
    let graph = &program.graph;
    let mut fuses = vec![false; graph.len()];
    live.iter().for_each(|&node| {
        fuses[node.index()] = graph[node].is_pointwise() && (!for_gpu || has_wgsl(&graph[node]))
    });
    let unfused = || live.iter().copied().filter(|node| !fuses[node.index()]);
    let mut stored: BTreeSet<Port> =
        unfused().flat_map(|node| graph[node].inputs.iter().copied()).collect();
    stored.extend(roots);

    let mut groups = fused_groups(graph, live, &fuses, &mut stored);
    groups.extend(unfused().filter(|&node| graph[node].is_pointwise()).map(|node| vec![node]));
    let inputs_of = |nodes: &[NodeIndex]| {
        let inputs = nodes.iter().flat_map(|&node| graph[node].inputs.iter().copied());
        distinct(inputs.filter(|port| nodes.binary_search(&port.node).is_err()))
    };
    stored.extend(groups.iter().flat_map(|nodes| inputs_of(nodes)));
    let outputs_of = |nodes: &[NodeIndex]| -> Vec<Port> {
        let ports = nodes
            .iter()
            .flat_map(|&node| (0..graph[node].slots()).map(move |slot| Port { node, slot }));
        ports.filter(|port| stored.contains(port)).collect()
    };

    let fused = groups.into_iter().map(|nodes| {
        let cost = Cost::new(
            0.5 + nodes.iter().map(|&node| pointwise_cost(&graph[node])).sum::<f64>(),
            0.0,
        );
        let (inputs, outputs) = (inputs_of(&nodes), outputs_of(&nodes));
        Stage {
            footprint: Footprint::Local(0),
            cost,
            ..Stage::new(program, Work::Fused(nodes), inputs, outputs)
        }
    });
    let single =
        unfused().filter(|&node| !graph[node].is_pointwise()).map(|node| match graph[node].op {
            Op::Primitive { .. } => Stage::new(
                program,
                Work::Scalar(node),
                graph[node].inputs.clone(),
                outputs_of(&[node]),
            ),
            Op::Call { .. } => Stage::of_kernel(program, node, outputs_of(&[node])),
        });
    fused.chain(single).collect()
}

/// The nodes of each fused stage, in order. Adds to `stored` what several stages share.
fn fused_groups(
    graph: &Graph,
    live: &[NodeIndex],
    fuses: &[bool],
    stored: &mut BTreeSet<Port>,
) -> Vec<Vec<NodeIndex>> {
    let mut phases = vec![0; graph.len()];
    // Per node: the cost of computing it from stored values, and whether it may hold a NaN that a
    // later `if` discards. Storing such a node would fail the build for no fault of the recipe's.
    let mut cones = vec![(0.0, false); graph.len()];
    let mut families = UnionFind::new(graph.len());
    for &index in live {
        let node = &graph[index];
        let after =
            |port: &Port| phases[port.node.index()] + usize::from(!fuses[port.node.index()]);
        let phase = node.inputs.iter().map(after).max().unwrap_or(0);
        phases[index.index()] = phase;
        let pointwise =
            || node.inputs.iter().map(|port| port.node).filter(|&input| fuses[input.index()]);
        if fuses[index.index()] {
            let unstored = pointwise().filter(|&node| !stored.contains(&Port { node, slot: 0 }));
            let own = (pointwise_cost(node), node.op.may_fail());
            cones[index.index()] = unstored
                .map(|input| cones[input.index()])
                .fold(own, |a, b| (a.0 + b.0, a.1 || b.1));
            for input in pointwise().filter(|input| phases[input.index()] == phase) {
                families.union(index.index(), input.index());
            }
        }
    }

    let mut homes: Vec<Vec<usize>> = vec![Vec::new(); graph.len()];
    let mut groups: BTreeMap<usize, Vec<NodeIndex>> = BTreeMap::new();
    for &node in live.iter().rev().filter(|&&node| fuses[node.index()]) {
        let readers: BTreeSet<_> =
            graph.readers(node).flat_map(|reader| &homes[reader.index()]).copied().collect();
        let (cost, may_fail) = cones[node.index()];
        let copy = readers.len() <= MOST_COPIES && (cost < CHEAPER_THAN_MEMORY || may_fail);
        let port = Port { node, slot: 0 };
        if readers.len() > 1 && !copy {
            stored.insert(port);
        }
        homes[node.index()] = if stored.contains(&port) {
            vec![families.find_mut(node.index())]
        } else {
            readers.into_iter().collect()
        };
        homes[node.index()].iter().for_each(|&home| groups.entry(home).or_default().push(node));
    }
    groups.into_values().map(|nodes| nodes.into_iter().rev().collect()).collect()
}
