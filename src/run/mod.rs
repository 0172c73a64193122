//! Executes a plan, and commits its files once everything has succeeded.

mod clashes;
mod commit;
mod cpu_stage;
mod executor;
mod gpu_stage;
mod ledger;
pub mod manifest;
mod options;
mod outcome;
mod recall;
mod staging;
mod tiles;
mod timings;
mod verdicts;
mod wrapping;

use std::collections::{BTreeMap, BTreeSet};
use std::path::PathBuf;
use std::sync::{Mutex, MutexGuard, PoisonError};

pub use options::{BuildOptions, Progress};
pub use outcome::{Build, NodeRun, OutputFile, Raster};
pub use verdicts::{readable, to_json};

use crate::declare::{Files, Shape, WrittenFile};
use crate::diag::{Problem, Sources, bail, did_you_mean};
use crate::graph::{Key, Program};
use crate::plan::{self, Backend, Machine, Part, Plan};
use crate::types::{Data, ObjectType};
use crate::value::Port;
use executor::Executor;
use manifest::Manifest;
use staging::Staging;

/// Results by the port that gave them.
pub type Store = BTreeMap<Port, Data>;

/// Why a build stopped.
pub enum Stop {
    Error(Problem),
    /// Asserts that do not hold, or differences from a lock.
    Refused(Vec<Problem>),
}

impl From<Problem> for Stop {
    fn from(problem: Problem) -> Self {
        Self::Error(problem)
    }
}

/// Has the last word before files are committed, and gives its objections.
pub type Inspector<'a> = &'a mut dyn FnMut(&Store, &[&WrittenFile]) -> Vec<Problem>;

/// What went wrong in earlier attempts at one build, and is done without in the next.
#[derive(Default, Clone, PartialEq)]
struct EarlierFaults {
    distrusted: BTreeSet<Key>,
    gpu_fault: Option<String>,
}

fn lock<T>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

pub fn plan(program: &Program, options: &BuildOptions) -> Result<Plan, Problem> {
    plan_despite(program, options, &EarlierFaults::default())
}

fn plan_despite(
    program: &Program,
    options: &BuildOptions,
    setbacks: &EarlierFaults,
) -> Result<Plan, Problem> {
    let mut roots = [options.also.clone(), program.observed()].concat();
    for name in &options.keep {
        let value = program.named(name).ok_or_else(|| {
            let hint = did_you_mean(name, program.names.iter().map(|named| named.name.as_str()));
            Problem::error(format!("the recipe has no name `{name}`")).hints(hint)
        })?;
        roots.extend(value.principal().ports());
    }
    roots.extend(program.exports.iter().filter(|_| options.out.is_some()));
    if options.part == Part::Shared && options.cache.is_none() {
        bail!("what tiles share goes into the cache, and there is none");
    }
    let recollection =
        options.cache.as_ref().map(|cache| recall::Survey { program, options, cache, setbacks });
    let adapter = || Ok(options.device()?.adapter.clone());
    let backend = if setbacks.gpu_fault.is_some() { Backend::Cpu } else { options.backend };
    plan::plan(&plan::Request {
        program,
        roots,
        part: options.part,
        machine: Machine {
            backend,
            threads: options.thread_count(),
            adapter: &adapter,
            is_long_lived: options.is_long_lived,
        },
        max_memory: options.memory_limit(),
        forced_side: options.forced_side,
        cancel: &options.cancel,
        cache: recollection.as_ref().map(|survey| survey as _),
    })
}

/// One build of a program.
pub struct Job<'a> {
    pub program: &'a Program,
    pub sources: &'a Sources,
    /// The files that the recipe reads.
    pub inputs: &'a BTreeSet<PathBuf>,
    pub options: &'a BuildOptions,
    pub inspector: Inspector<'a>,
    /// Gathered whatever the outcome.
    pub warnings: Vec<Problem>,
}

impl Job<'_> {
    /// A fault of the cache or of the GPU starts the build again without it. What was finished is cached.
    pub fn run(&mut self) -> Result<Build, Stop> {
        let mut setbacks = EarlierFaults::default();
        loop {
            let before = setbacks.clone();
            match self.attempt(&mut setbacks) {
                Err(Stop::Error(_))
                    if setbacks != before && !self.options.cancel.is_cancelled() => {}
                outcome => {
                    // If the CPU fails too, the fault was not the GPU's.
                    let fault = setbacks.gpu_fault.filter(|_| outcome.is_ok());
                    self.warnings.extend(fault.map(|cause| {
                        Problem::warning(format!(
                            "the GPU failed, so the build ran on the CPU: {cause}"
                        ))
                    }));
                    self.warnings.sort_by(|a, b| (a.span, &a.message).cmp(&(b.span, &b.message)));
                    self.warnings.dedup();
                    return outcome;
                }
            }
        }
    }

    fn attempt(&mut self, setbacks: &mut EarlierFaults) -> Result<Build, Stop> {
        let (program, options) = (self.program, self.options);
        let out = options.out.as_deref().filter(|_| options.part != Part::Shared);
        // Before planning, which looks at what the folder holds.
        out.map(staging::mend).transpose()?;
        let plan = plan_despite(program, options, setbacks)?;
        if options.owns_process && plan.schedule.peak.likely > options.memory_limit() / 2 {
            ledger::return_freed_blocks();
        }
        options.cache.iter().for_each(|cache| cache.begin_build(plan.keys.values()));
        let staging = out.map(Staging::open).transpose()?;
        let executor = Executor::new(program, options, staging.as_ref(), &plan)?;
        let finished = options.in_thread_pool(|| executor.run_all());
        let log = executor.into_log();
        self.warnings.extend(log.warnings);
        setbacks.distrusted.extend(log.setbacks.distrusted);
        setbacks.gpu_fault = setbacks.gpu_fault.take().or(log.setbacks.gpu_fault);
        let store = finished??;

        let is_whole = options.part == Part::Whole;
        let written =
            program.exports.iter().filter_map(|port| store.get(port)?.as_object::<Files>());
        let files: Vec<_> = written.flat_map(|files| &files.0).collect();
        let mut objections = if is_whole {
            verdicts::failed_asserts(program, self.sources, &store)
        } else {
            Vec::new()
        };
        objections.extend((self.inspector)(&store, &files));
        if !objections.is_empty() {
            return Err(Stop::Refused(objections));
        }
        options.cancel.check().map_err(Problem::from)?;
        let manifest = Manifest { program, files: &files, is_whole };
        let outputs = staging
            .map(|staging| staging.commit(&manifest, self.inputs, &options.cancel, &|_| Ok(())))
            .transpose()
            .inspect_err(|_| {
                // Another build may have replaced a file that the cache had found in place.
                let is_export = |port: &&Port| {
                    program.graph.shape(**port) == Shape::Object(ObjectType::of::<Files>())
                };
                setbacks
                    .distrusted
                    .extend(plan.keys.keys().filter(is_export).map(|port| plan.keys[port]));
            })?;

        let reports = program.reports.iter().filter(|_| is_whole);
        let kept = options
            .keep
            .iter()
            .filter_map(|name| Some((name.clone(), program.named(name)?.principal())));
        Ok(Build {
            outputs: outputs.unwrap_or_default(),
            nodes: timings::by_node(program, &plan, &log.times),
            spelled_reports: reports
                .clone()
                .map(|(_, value)| verdicts::spell(value, &store))
                .collect(),
            reports: reports
                .map(|(name, value)| (name.to_string(), verdicts::to_json(value, &store)))
                .collect(),
            diagnostics: Vec::new(),
            gpu: log.gpu,
            kept: kept.collect(),
            store,
        })
    }
}
