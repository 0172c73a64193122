//! Building a recipe once for each seed.

use std::ops::RangeInclusive;
use std::sync::{Mutex, PoisonError};

use serde::Serialize;

use super::sheet::Thumbnail;
use crate::cli::relief;
use crate::data::Field;
use crate::declare::Op;
use crate::diag::{Problem, short_number};
use crate::graph::Named;
use crate::nodes::metrics::Land;
use crate::types::{Kind, Type};
use crate::value::{Term, Value};
use crate::{BuildOptions, Compiled, Diagnostic, Failure, FailureKind, Recipe};

/// What the command line's expressions are called, among the recipe's names and in messages.
pub const RANK: &str = "--rank";
pub const SHOW: &str = "--show";
const THUMBNAIL_SIDE: usize = 300;

#[derive(Serialize)]
pub struct Passed {
    pub seed: u64,
    pub score: Option<f64>,
    pub reports: serde_json::Map<String, serde_json::Value>,
    #[serde(skip)]
    pub spelled_reports: Vec<String>,
    /// Kept only while the seed is among the best.
    #[serde(skip)]
    pub thumbnail: Option<Thumbnail>,
}

#[derive(Default)]
pub struct Findings {
    /// Highest score first, and then by seed.
    pub passed: Vec<Passed>,
    /// By seed.
    pub failed: Vec<(u64, Failure)>,
    /// Those of the lowest seed that passed.
    pub warnings: Option<(u64, Vec<Diagnostic>)>,
}

pub struct Trials {
    pub recipe: Recipe,
    pub options: BuildOptions,
    pub pictures: usize,
}

impl Trials {
    /// The recipe for one seed, with its score among the reports and a name for its picture.
    pub fn compile(&self, seed: u64) -> Result<(Compiled, BuildOptions), Failure> {
        let mut compiled = self.recipe.clone().seed(seed).compile()?;
        let refuse =
            |compiled: &Compiled, problem| Err(compiled.failure(FailureKind::Error, vec![problem]));
        match compiled.program.named(RANK).cloned() {
            Some(score @ Value::Number(_, Term::Const(_) | Term::Scalar(_))) => {
                compiled.program.reports.push((RANK.into(), score))
            }
            Some(other) => {
                let problem =
                    Problem::error(format!("`--rank` needs one number, found `{}`", other.ty()));
                return refuse(&compiled, problem.hint("measure a field, as in `--rank \"mean(slope(ground))\"` or `--rank \"geomorphons(ground).valley\"`"));
            }
            None => {}
        }
        let shown =
            compiled.program.named(SHOW).map(Value::principal).or_else(|| main_heights(&compiled));
        let Some(value) = shown.filter(|value| matches!(value.ty(), Type::Field(_))) else {
            let problem = Problem::error("there is no field to draw on the contact sheet");
            return refuse(
                &compiled,
                problem.hint("choose heights, a mask or a colour, as in `--show ground`"),
            );
        };
        compiled.program.names.insert(0, Named { name: SHOW.into(), value });
        Ok((compiled, self.options.clone().keep(SHOW)))
    }

    /// Builds `workers` seeds at a time. The findings do not depend on how many.
    pub fn run(
        &self,
        seeds: RangeInclusive<u64>,
        workers: usize,
        on_done: impl Fn() + Sync,
    ) -> Findings {
        let (seeds, findings) = (Mutex::new(seeds), Mutex::new(Findings::default()));
        let next = || seeds.lock().ok()?.next().filter(|_| !self.options.cancel.is_cancelled());
        // Not rayon's tasks: a thread that waits inside one build would start on another, and
        // nothing would bound the memory.
        std::thread::scope(|scope| {
            for _ in 0..workers {
                scope.spawn(|| {
                    while let Some(seed) = next() {
                        let outcome = self.attempt(seed);
                        findings.lock().unwrap_or_else(PoisonError::into_inner).add(
                            seed,
                            outcome,
                            self.pictures,
                        );
                        on_done();
                    }
                });
            }
        });
        findings.into_inner().unwrap_or_else(PoisonError::into_inner)
    }

    fn attempt(&self, seed: u64) -> Result<(Passed, Vec<Diagnostic>), Failure> {
        let (compiled, options) = self.compile(seed)?;
        let mut build = compiled.build(&options)?;
        let score = build
            .reports
            .shift_remove(RANK)
            .and_then(|score| score.as_f64().or(score.as_bool().map(f64::from)));
        let are_heights = compiled
            .program
            .named(SHOW)
            .is_some_and(|shown| shown.ty() == Type::Field(Kind::LENGTH));
        let planes = picture(&build.planes(SHOW).unwrap_or_default(), are_heights);
        let caption = [format!("seed {seed}"), score.map_or(String::new(), short_number)];
        let thumbnail = planes.map(|planes| Thumbnail { planes, caption });
        let (reports, spelled_reports) = (build.reports, build.spelled_reports);
        Ok((Passed { seed, score, reports, spelled_reports, thumbnail }, build.diagnostics))
    }
}

impl Findings {
    fn add(
        &mut self,
        seed: u64,
        outcome: Result<(Passed, Vec<Diagnostic>), Failure>,
        pictures: usize,
    ) {
        let (passed, warnings) = match outcome {
            Ok(success) => success,
            Err(failure) => {
                return self
                    .failed
                    .insert(self.failed.partition_point(|other| other.0 < seed), (seed, failure));
            }
        };
        let is_better = |other: &Passed| {
            other.score > passed.score || other.score == passed.score && other.seed < seed
        };
        let place = self.passed.partition_point(is_better);
        self.passed.insert(place, passed);
        if let Some(beaten) = self.passed.get_mut(place.max(pictures)) {
            beaten.thumbnail = None;
        }
        if self.warnings.as_ref().is_none_or(|(lowest, _)| seed < *lowest) {
            self.warnings = Some((seed, warnings));
        }
    }
}

/// The first heights that are exported, or else the last that are named.
fn main_heights(compiled: &Compiled) -> Option<Value> {
    let program = &compiled.program;
    let heights = Type::Field(Kind::LENGTH);
    let mut exported = Vec::new();
    for port in &program.exports {
        if let Op::Call { arguments, .. } = &program.graph[port.node].op {
            arguments
                .iter()
                .for_each(|argument| argument.each(&mut |part| exported.push(part.clone())));
        }
    }
    let named = program.names.iter().rev().map(|named| named.value.principal());
    exported.into_iter().chain(named).find(|value| value.ty() == heights)
}

/// Heights in shaded relief, a colour as it is, and anything else in grey over its own range.
fn picture(planes: &[&Field], are_heights: bool) -> Option<[Field; 3]> {
    let small: Vec<Field> =
        planes.iter().map(|plane| relief::reduced(Land::of(plane), THUMBNAIL_SIDE)).collect();
    match <[Field; 1]>::try_from(small) {
        Ok([ground]) if are_heights => Some(relief::shaded(&ground)),
        Ok([mut grey]) => {
            let [low, high] = grey.range();
            grey.values
                .iter_mut()
                .for_each(|value| *value = (*value - low) / (high - low).max(f32::MIN_POSITIVE));
            Some([grey.clone(), grey.clone(), grey])
        }
        Err(color) => color.try_into().ok(),
    }
}
