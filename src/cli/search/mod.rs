//! `relevo search`.

mod sheet;
mod trial;

use std::collections::BTreeMap;
use std::ops::RangeInclusive;
use std::path::PathBuf;
use std::time::Instant;

use indicatif::ProgressBar;
use serde_json::json;

use super::build::cancel_on_interrupt;
use super::options::{OutputArgs, RecipeArgs, RunArgs};
use super::terminal;
use crate::diag::{Problem, short_number, table};
use crate::formats::encode::{self, Format};
use crate::{Backend, Failure, FailureKind, run};
use trial::{Findings, Passed, RANK, SHOW, Trials};

const MOST_SEEDS: u64 = 1_000_000;

/// Find the seeds that pass a recipe's asserts, rank them and draw them
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  relevo search hills.terrain --seeds 1..200 --resolution 257 --rank \"geomorphons(ground).valley\"",
    mut_arg("seed", |seed| seed.hide(true).conflicts_with("seeds"))
)]
pub struct Search {
    #[command(flatten)]
    recipe: RecipeArgs,
    /// The seeds to try, both ends included
    #[arg(long, value_name = "A..B", value_parser = seed_range)]
    seeds: RangeInclusive<u64>,
    /// An expression over the recipe's names; the highest comes first
    #[arg(long, value_name = "EXPRESSION", allow_hyphen_values = true)]
    rank: Option<String>,
    /// The heights, mask or colour to draw [default: the first heights exported]
    #[arg(long, value_name = "EXPRESSION", allow_hyphen_values = true)]
    show: Option<String>,
    /// How many of the best seeds the contact sheet, search.png, shows
    #[arg(long, value_name = "N", default_value_t = 16, value_parser = clap::value_parser!(u16).range(1..=400))]
    top: u16,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    run: RunArgs,
}

fn seed_range(text: &str) -> Result<RangeInclusive<u64>, String> {
    let (first, last) = text.split_once("..").unwrap_or((text, text));
    match [first, last.trim_start_matches('=')].map(|end| end.trim().parse::<u64>()) {
        [Ok(first), Ok(last)] if first > last => {
            Err(format!("the range is empty: write {last}..{first}"))
        }
        [Ok(first), Ok(last)] if last - first >= MOST_SEEDS => {
            Err(format!("a search takes at most {MOST_SEEDS} seeds"))
        }
        [Ok(first), Ok(last)] => Ok(first..=last),
        _ => Err("write two whole numbers, as in 1..100".into()),
    }
}

impl Search {
    pub fn run(self) -> Result<(), Failure> {
        let started = Instant::now();
        let findings = self.search().inspect_err(|failure| {
            if self.output.json {
                terminal::print(json!({"ok": false, "passed": [], "failed": [], "sheet": null, "diagnostics": failure.diagnostics}));
            }
        })?;
        let Findings { mut passed, mut failed, warnings } = findings;
        let warnings = warnings.map_or(Vec::new(), |(_, warnings)| warnings);
        // The ranking took long, and is of use without its pictures.
        let (sheet, unwritten) = match self.draw(&mut passed) {
            Ok(sheet) => (sheet, None),
            Err(failure) => (None, Some(failure)),
        };
        terminal::show_diagnostics(&warnings);
        let reasons = |failure: &Failure| -> Vec<String> {
            failure
                .diagnostics
                .iter()
                .filter(|one| one.is_error())
                .map(|error| error.message.clone())
                .collect()
        };
        if self.output.json {
            let failed: Vec<_> = failed
                .iter()
                .map(|(seed, failure)| {
                    with_seed_text(json!({"seed": seed, "reasons": reasons(failure)}))
                })
                .collect();
            let passed: Vec<_> = passed.iter().map(|one| with_seed_text(json!(one))).collect();
            let diagnostics: Vec<_> = unwritten
                .iter()
                .flat_map(|failure| &failure.diagnostics)
                .chain(&warnings)
                .collect();
            terminal::print(
                json!({"ok": !passed.is_empty() && unwritten.is_none(), "passed": passed, "failed": failed, "sheet": sheet, "diagnostics": diagnostics}),
            );
        } else if !passed.is_empty() {
            terminal::print(ranking(&passed).trim_end());
        }
        if !self.output.quiet {
            let mut counts = BTreeMap::new();
            failed
                .iter()
                .flat_map(|(_, failure)| reasons(failure))
                .for_each(|reason| *counts.entry(reason).or_insert(0) += 1);
            counts.iter().take(20).for_each(|(reason, count)| {
                terminal::note(format_args!(
                    "{count:>6} x {}",
                    reason.replace(char::is_control, " ")
                ))
            });
            let (tried, seconds) = (passed.len() + failed.len(), started.elapsed().as_secs_f64());
            terminal::status(
                "Searched",
                format_args!("{tried} seeds in {seconds:.2} s: {} passed", passed.len()),
            );
            sheet.iter().for_each(|path| terminal::status("Wrote", path.display()));
        }
        if !passed.is_empty() {
            return unwritten.map_or(Ok(()), Err);
        }
        // An error says more than a failed assert.
        let (seed, mut failure) = failed.swap_remove(
            failed.iter().position(|(_, failure)| failure.kind == FailureKind::Error).unwrap_or(0),
        );
        failure
            .diagnostics
            .last_mut()
            .into_iter()
            .for_each(|last| last.hints.push(format!("no seed passed; this is seed {seed}")));
        Err(failure)
    }

    fn search(&self) -> Result<Findings, Failure> {
        let mut recipe = self.recipe.recipe();
        let given = [(RANK, &self.rank), (SHOW, &self.show)];
        recipe.overrides.expressions =
            given.into_iter().filter_map(|(name, text)| Some((name, text.clone()?))).collect();
        let options = self.run.options(Backend::Cpu).cancel(cancel_on_interrupt());
        let mut trials = Trials { recipe, options, pictures: self.top.into() };

        // A mistake is reported once, and the first plan says how many builds fit in memory.
        let (compiled, options) = trials.compile(*self.seeds.start())?;
        let plan = run::plan(&compiled.program, &options)
            .map_err(|problem| compiled.failure(FailureKind::Error, vec![problem]))?;
        let count = self.seeds.end() - self.seeds.start() + 1;
        let threads = options.thread_count();
        let workers = (options.memory_limit() / plan.schedule.peak.likely.max(1))
            .min(count)
            .clamp(1, threads as u64);
        trials.options = trials
            .options
            .threads(threads / workers as usize)
            .max_memory(options.memory_limit() / workers);

        let bar = if self.output.quiet { ProgressBar::hidden() } else { ProgressBar::new(count) };
        let findings = trials.run(self.seeds.clone(), workers as usize, || bar.inc(1));
        bar.finish_and_clear();
        options.cancel.check().map_err(|cancelled| {
            compiled.failure(FailureKind::Cancelled, vec![cancelled.into()])
        })?;
        Ok(findings)
    }

    fn draw(&self, passed: &mut [Passed]) -> Result<Option<PathBuf>, Failure> {
        let thumbnails: Vec<_> = passed.iter_mut().filter_map(|one| one.thumbnail.take()).collect();
        if thumbnails.is_empty() {
            return Ok(None);
        }
        let path = self.output.out.join("search.png");
        let picture = encode::encode(
            &sheet::sheet(&thumbnails).each_ref(),
            &encode::Options::new(Format::Png8),
        );
        crate::recipe::files::write_whole(
            &path,
            &picture.map_err(|problem| Failure::about(&path, Problem::from(problem)))?.bytes,
        )?;
        Ok(Some(path))
    }
}

fn with_seed_text(mut entry: serde_json::Value) -> serde_json::Value {
    if let Some(digits) = entry["seed"].as_u64().and_then(run::manifest::seed_text) {
        entry["seed_text"] = digits.into();
    }
    entry
}

fn ranking(passed: &[Passed]) -> String {
    let row = |one: &Passed| {
        let reports: Vec<_> = one
            .reports
            .keys()
            .zip(&one.spelled_reports)
            .map(|(name, text)| format!("{name}: {text}"))
            .collect();
        [
            format!("seed {}", one.seed),
            one.score.map_or(String::new(), short_number),
            reports.join("  "),
        ]
    };
    table(&passed.iter().map(row).collect::<Vec<_>>())
}
