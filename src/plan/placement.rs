//! Decides which stages run on the GPU.
//!
//! Under `auto`, connected stages that all have GPU kernels move together or not at all, since only
//! the fields at such a group's border cross the bus.

use std::collections::{BTreeMap, BTreeSet};

use petgraph::unionfind::UnionFind;

use super::stage::has_wgsl;
use super::{Stage, Work, kernel_of};
use crate::diag::Problem;
use crate::gpu::{self, Adapter, AdapterClass};
use crate::graph::Program;
use crate::value::Port;

/// Where nodes run.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Default, clap::ValueEnum)]
pub enum Backend {
    /// The same bits on every machine.
    #[default]
    Cpu,
    /// On the GPU wherever a node has a kernel there.
    Gpu,
    /// On the GPU where that is worth the transfers.
    Auto,
}

pub struct Machine<'a> {
    pub backend: Backend,
    pub threads: usize,
    /// Starts the driver, so it is called only if the GPU may be used.
    pub adapter: &'a dyn Fn() -> Result<Adapter, Problem>,
    /// Whether many builds will share the cost of starting the driver and compiling shaders.
    pub is_long_lived: bool,
}

// Cautious guesses for ordinary hardware, not measurements.
const DRIVER_START_SECONDS: f64 = 0.3;
const SHADER_SECONDS: f64 = 0.02;
const ROUND_TRIP_SECONDS: f64 = 0.002;

/// How many CPU cores an adapter is worth, and the bytes per second that reach it.
fn speeds(class: AdapterClass) -> (f64, f64) {
    match class {
        AdapterClass::Discrete => (40.0, 4e9),
        AdapterClass::Integrated | AdapterClass::Software => (8.0, 8e9),
    }
}

/// The words per sample of the stage's largest buffer, if it can run on a GPU at all.
fn gpu_words(stage: &Stage, program: &Program) -> Option<usize> {
    match &stage.work {
        Work::Fused(nodes) => nodes.iter().all(|&node| has_wgsl(&program.graph[node])).then_some(1),
        Work::Kernel(node) => {
            Some(kernel_of(&program.graph[*node])?.gpu()?.words_per_sample(&stage.grid))
        }
        _ => None,
    }
}

/// Gives the adapter, if it was looked for and found.
pub fn place(
    stages: &mut [Stage],
    program: &Program,
    roots: &[Port],
    machine: &Machine,
) -> Result<Option<Adapter>, Problem> {
    let all_stay = |stages: &mut [Stage], reason| {
        stages.iter_mut().for_each(|stage| (stage.on_gpu, stage.reason) = (false, reason));
        Ok(None)
    };
    if machine.backend == Backend::Cpu {
        return all_stay(stages, "the back end is cpu");
    }
    if program.terrain.wraps {
        return all_stay(stages, "the map wraps");
    }
    let words: Vec<_> = stages.iter().map(|stage| gpu_words(stage, program)).collect();
    let movable: f64 = stages
        .iter()
        .zip(&words)
        .filter(|pair| pair.1.is_some())
        .map(|pair| pair.0.seconds())
        .sum();
    let is_auto = machine.backend == Backend::Auto;
    let least_worth_starting =
        if machine.is_long_lived { DRIVER_START_SECONDS / 10.0 } else { DRIVER_START_SECONDS };
    if is_auto && movable / (machine.threads as f64) < least_worth_starting {
        return all_stay(stages, "too little work to start the GPU");
    }
    let adapter = match (machine.adapter)() {
        Err(_) if is_auto => return all_stay(stages, "there is no GPU adapter"),
        Ok(adapter) if is_auto && adapter.class == AdapterClass::Software => {
            return all_stay(stages, "the only adapter is a software one");
        }
        found => found?,
    };
    for (stage, words) in stages.iter_mut().zip(words) {
        // Bands of fields can be joined, but not bands of objects.
        let halo = stage.halo().filter(|_| stage.outputs.len() == stage.field_outputs.len());
        (stage.on_gpu, stage.reason) = match words
            .map(|words| gpu::band_rows(&stage.grid, words, halo, adapter.binding_words))
        {
            None => (false, "it has no GPU kernel"),
            Some(None) => (false, "it is too large for the GPU's buffers"),
            Some(Some(_)) if is_auto => (true, "the work outweighs the transfers"),
            Some(Some(_)) => (true, "it has a GPU kernel"),
        };
    }
    if is_auto {
        recall_unprofitable(stages, roots, machine, adapter.class);
    }
    Ok(Some(adapter))
}

fn recall_unprofitable(
    stages: &mut [Stage],
    roots: &[Port],
    machine: &Machine,
    class: AdapterClass,
) {
    let outputs = stages
        .iter()
        .enumerate()
        .flat_map(|(index, stage)| stage.field_outputs.iter().map(move |&port| (port, index)));
    let producers: BTreeMap<Port, usize> = outputs.collect();
    let edges: Vec<_> = (stages.iter().enumerate())
        .flat_map(|(reader, stage)| stage.inputs.iter().map(move |&port| (port, Some(reader))))
        .chain(roots.iter().map(|&port| (port, None)))
        .filter_map(|(port, reader)| {
            Some((port, *producers.get(&port)?, reader.filter(|&reader| stages[reader].on_gpu)))
        })
        .collect();
    let mut groups = UnionFind::new(stages.len());
    for &(_, producer, reader) in &edges {
        reader.filter(|_| stages[producer].on_gpu).map(|reader| groups.union(producer, reader));
    }

    let (cores, bytes_per_second) = speeds(class);
    let mut gains = vec![0.0; stages.len()];
    for (index, stage) in stages.iter().enumerate().filter(|(_, stage)| stage.on_gpu) {
        let compiling = if machine.is_long_lived { 0.0 } else { SHADER_SECONDS };
        gains[groups.find(index)] +=
            stage.seconds() * (1.0 / machine.threads as f64 - 1.0 / cores) - compiling;
    }
    let crossing = |&(port, producer, reader): &(Port, usize, Option<usize>)| match (
        stages[producer].on_gpu,
        reader,
    ) {
        (true, None) => Some((port, groups.find(producer))),
        (false, Some(reader)) => Some((port, groups.find(reader))),
        _ => None,
    };
    for (port, group) in edges.iter().filter_map(crossing).collect::<BTreeSet<_>>() {
        gains[group] -=
            ROUND_TRIP_SECONDS + stages[producers[&port]].field_bytes() as f64 / bytes_per_second;
    }
    for (index, stage) in stages.iter_mut().enumerate() {
        if stage.on_gpu && gains[groups.find(index)] <= 0.0 {
            (stage.on_gpu, stage.reason) =
                (false, "the GPU would not save what the transfers cost");
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Recipe;
    use crate::plan::{Part, Request, plan};

    const HEAVY: &str = "let a = blur(noise(octaves: 12, at: [x() + noise() * 1km, y()]) * 1km, 2km) |> occlusion()";
    const LIGHT: &str = "let a = noise(open_simplex, octaves: 12) * 2 + 1";

    /// Each stage's place, in order, with the reason for the last.
    fn places(
        recipe: &str,
        resolution: usize,
        backend: Backend,
        threads: usize,
        class: Option<AdapterClass>,
    ) -> Result<(Vec<bool>, &'static str), String> {
        let program = Recipe::from_text("a.terrain", recipe)
            .resolution(resolution)
            .compile()
            .unwrap()
            .program;
        let adapter = || {
            assert_ne!(backend, Backend::Cpu, "a CPU build started the driver");
            let describe = |class| Adapter {
                name: "described".into(),
                driver: String::new(),
                class,
                binding_words: gpu::BINDING_WORDS,
            };
            class.map(describe).ok_or_else(|| Problem::error("no GPU adapter"))
        };
        let machine = Machine { backend, threads, adapter: &adapter, is_long_lived: false };
        let roots = program.named("a").unwrap().ports();
        let request = Request {
            cancel: &Default::default(),
            program: &program,
            roots,
            part: Part::Whole,
            machine,
            max_memory: u64::MAX / 2,
            forced_side: None,
            cache: None,
        };
        let schedule = plan(&request).map_err(|problem| problem.message)?.schedule;
        Ok((
            schedule.stages().map(|stage| stage.on_gpu).collect(),
            schedule.stages().last().unwrap().reason,
        ))
    }

    #[test]
    fn auto_weighs_the_adapter_against_the_cores() {
        let on_gpu = |threads, class| {
            places(HEAVY, 16385, Backend::Auto, threads, class).unwrap().0.contains(&true)
        };
        let classes = [
            Some(AdapterClass::Discrete),
            Some(AdapterClass::Integrated),
            Some(AdapterClass::Software),
            None,
        ];
        assert_eq!(classes.map(|class| on_gpu(2, class)), [true, true, false, false]);
        assert_eq!(classes.map(|class| on_gpu(12, class)), [true, false, false, false]);
    }

    #[test]
    fn auto_leaves_small_and_cheap_work_on_the_cpu() {
        let discrete = Some(AdapterClass::Discrete);
        assert_eq!(
            places(HEAVY, 257, Backend::Auto, 2, discrete),
            Ok((vec![false; 3], "too little work to start the GPU"))
        );
        assert_eq!(
            places(LIGHT, 40_001, Backend::Auto, 2, discrete),
            Ok((vec![false; 2], "the GPU would not save what the transfers cost"))
        );
    }

    #[test]
    fn gpu_takes_every_kernel_and_needs_an_adapter() {
        assert_eq!(
            places(LIGHT, 65, Backend::Gpu, 2, Some(AdapterClass::Software)).unwrap().0,
            [false, true]
        );
        assert_eq!(places(LIGHT, 65, Backend::Gpu, 2, None), Err("no GPU adapter".to_owned()));
        assert_eq!(
            places(HEAVY, 4097, Backend::Cpu, 2, Some(AdapterClass::Discrete)).unwrap().0,
            [false; 3]
        );
    }
}
