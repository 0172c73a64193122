//! A plan as `relevo plan` shows it.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Write};

use serde::Serialize;

use super::jobs::{Job, jobs};
use super::{Plan, Schedule, Stage, Work};
use crate::diag::{byte_size, short_number, table};
use crate::graph::Program;
use crate::value::Port;

#[derive(Serialize)]
pub struct PlanSummary {
    width: usize,
    height: usize,
    cell_size: f64,
    stages: Vec<StageSummary>,
    transfers: Vec<Transfer>,
    /// Bytes.
    peak_memory: u64,
    jobs: Vec<Job>,
}

#[derive(Serialize)]
struct StageSummary {
    id: usize,
    /// The recipe's names that it helps to compute.
    names: Vec<String>,
    ops: Vec<&'static str>,
    fused: bool,
    backend: &'static str,
    reason: &'static str,
    footprint: &'static str,
    /// In samples, for a local footprint.
    radius: Option<usize>,
    size: [usize; 2],
    /// Set if it runs tile by tile.
    streamed: Option<Streamed>,
    /// The stages whose results it reads.
    inputs: Vec<usize>,
}

#[derive(Serialize, Clone, Copy)]
struct Streamed {
    pass: usize,
    tiles: usize,
    halo: usize,
}

#[derive(Serialize)]
struct Transfer {
    /// `upload` or `download`.
    direction: &'static str,
    /// The stage whose result crosses.
    stage: usize,
    bytes: u64,
}

struct Lister<'a> {
    program: &'a Program,
    summary: PlanSummary,
    /// The stage that last gave each result, and whether that is a field on the GPU or the CPU.
    producers: BTreeMap<Port, (usize, Option<bool>)>,
    moved: BTreeSet<(Port, usize)>,
    passes: usize,
}

impl Lister<'_> {
    fn schedule(&mut self, schedule: &Schedule, streamed: Option<Streamed>) {
        for stage in schedule.stages() {
            let Work::Streamed(pass) = &stage.work else {
                self.stage(stage, streamed);
                continue;
            };
            self.passes += 1;
            let streamed = Some(Streamed { pass: self.passes, tiles: pass.tiles.len(), halo: 0 });
            self.schedule(&pass.schedule, streamed);
            pass.reductions.iter().for_each(|reduction| self.stage(reduction, streamed));
        }
        schedule.roots.iter().for_each(|&root| self.bring(root, false));
    }

    fn stage(&mut self, stage: &Stage, streamed: Option<Streamed>) {
        stage.inputs.iter().for_each(|&port| self.bring(port, stage.on_gpu));
        let id = self.summary.stages.len() + 1;
        let inputs: BTreeSet<_> =
            stage.inputs.iter().filter_map(|port| Some(self.producers.get(port)?.0)).collect();
        self.producers.extend(stage.outputs.iter().map(|&port| {
            (port, (id, stage.field_outputs.contains(&port).then_some(stage.on_gpu)))
        }));

        let graph = &self.program.graph;
        let mut origins: Vec<_> = stage.nodes().iter().map(|&node| &graph[node].origin).collect();
        origins.dedup_by(|a, b| std::sync::Arc::ptr_eq(a, b));
        let mut names: Vec<_> = origins
            .iter()
            .filter_map(|origin| origin.binding.as_deref())
            .map(str::to_owned)
            .collect();
        names.dedup();
        names.extend(graph[stage.last_node()].output_path().map(str::to_owned));
        let footprint = match (&stage.work, stage.halo()) {
            (Work::Scalar(_), _) => "scalar",
            _ if stage.reduces.is_some() => "reduction",
            _ if stage.tile_size.is_some() => "tiles",
            (_, Some(0)) => "pointwise",
            (_, Some(_)) => "local",
            (_, None) => "whole map",
        };
        self.summary.stages.push(StageSummary {
            id,
            names,
            ops: origins.iter().map(|origin| origin.op).collect(),
            fused: matches!(stage.work, Work::Fused(_)),
            backend: if stage.on_gpu { "gpu" } else { "cpu" },
            reason: stage.reason,
            footprint,
            radius: stage.halo().filter(|&radius| radius > 0),
            size: stage.grid.map_size(),
            streamed: streamed.map(|streamed| Streamed { halo: stage.margin, ..streamed }),
            inputs: inputs.into_iter().collect(),
        });
    }

    /// Notes the transfer, if a field is needed on the side where it is not.
    fn bring(&mut self, port: Port, to_gpu: bool) {
        if let Some(&(stage, Some(on_gpu))) = self.producers.get(&port)
            && on_gpu != to_gpu
            && self.moved.insert((port, stage))
        {
            let [width, height] = self.summary.stages[stage - 1].size;
            let direction = if to_gpu { "upload" } else { "download" };
            self.summary.transfers.push(Transfer {
                direction,
                stage,
                bytes: 4 * (width * height) as u64,
            });
        }
    }
}

impl PlanSummary {
    pub fn new(program: &Program, plan: &Plan) -> Self {
        let (grid, peak_memory) = (program.terrain.grid, plan.schedule.peak.likely);
        let (stages, transfers) = Default::default();
        let summary = Self {
            width: grid.width(),
            height: grid.height(),
            cell_size: grid.cell(),
            stages,
            transfers,
            peak_memory,
            jobs: jobs(program),
        };
        let mut lister = Lister {
            program,
            summary,
            producers: BTreeMap::new(),
            moved: BTreeSet::new(),
            passes: 0,
        };
        lister.schedule(&plan.schedule, None);
        lister.summary
    }

    /// The stages as a Graphviz graph.
    pub fn dot(&self) -> String {
        let mut dot =
            String::from("digraph plan {\n  node [shape=box, fontname=\"sans-serif\"];\n");
        for stage in &self.stages {
            let lines = [abridged(&stage.names), stage.work(), stage.backend.to_owned()];
            let escape = |line: &String| line.replace('\\', "\\\\").replace('"', "\\\"");
            let label: Vec<_> = lines.iter().filter(|line| !line.is_empty()).map(escape).collect();
            let _ = writeln!(dot, "  {} [label=\"{}\"];", stage.id, label.join("\\n"));
            dot.extend(stage.inputs.iter().map(|input| format!("  {input} -> {};\n", stage.id)));
        }
        dot + "}\n"
    }
}

fn abridged(words: &[impl ToString]) -> String {
    let shown: Vec<_> = words.iter().take(4).map(ToString::to_string).collect();
    shown.join(", ") + if words.len() > shown.len() { ", ..." } else { "" }
}

impl StageSummary {
    fn work(&self) -> String {
        match self.ops.len() {
            count if self.fused && count > 1 => format!("{count} fused: {}", abridged(&self.ops)),
            _ => abridged(&self.ops),
        }
    }
}

impl fmt::Display for PlanSummary {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        writeln!(
            f,
            "{} x {} samples, {} m apart\n",
            self.width,
            self.height,
            short_number(self.cell_size)
        )?;
        let mut rows =
            vec![["stage", "reads", "for", "work", "footprint", "back end"].map(str::to_owned)];
        for stage in &self.stages {
            let mut footprint = stage
                .radius
                .map_or(stage.footprint.to_owned(), |radius| format!("radius {radius}"));
            if stage.size != [self.width, self.height] {
                write!(footprint, " at {} x {}", stage.size[0], stage.size[1])?;
            }
            if let Some(Streamed { pass, tiles, halo }) = stage.streamed {
                write!(footprint, "; pass {pass}, {tiles} tiles, halo {halo}")?;
            }
            let place = format!("{} ({})", stage.backend, stage.reason);
            rows.push([
                stage.id.to_string(),
                abridged(&stage.inputs),
                abridged(&stage.names),
                stage.work(),
                footprint,
                place,
            ]);
        }
        writeln!(f, "{}", table(&rows))?;
        for Transfer { direction, stage, bytes } in &self.transfers {
            writeln!(f, "transfer: {direction} from stage {stage}, {}", byte_size(*bytes))?;
        }
        write!(f, "peak memory: {}", byte_size(self.peak_memory))
    }
}
