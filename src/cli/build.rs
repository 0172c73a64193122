//! `relevo build`.

use std::time::Instant;

use super::options::{OutputArgs, PartArgs, RecipeArgs, RunArgs};
use super::terminal;
use crate::diag::{Problem, byte_size};
use crate::run::readable;
use crate::{Backend, BuildOptions, Cancel, Compiled, Diagnostic, Failure};

/// Build a recipe's exports
#[derive(clap::Args)]
#[command(
    after_help = "Example:\n  relevo build hills.terrain --set peak=1800m --seed 3 --resolution 2049"
)]
pub struct Build {
    #[command(flatten)]
    recipe: RecipeArgs,
    #[command(flatten)]
    output: OutputArgs,
    #[command(flatten)]
    run: RunArgs,
    #[command(flatten)]
    part: PartArgs,
    /// Build on the CPU, and fail without writing if anything differs from the recipe's lock
    #[arg(long, conflicts_with_all = ["tile", "shared"])]
    locked: bool,
}

impl Build {
    pub fn run(self) -> Result<(), Failure> {
        let started = Instant::now();
        let options =
            self.run.options(Backend::Cpu).out(&self.output.out).cancel(cancel_on_interrupt());
        let options = BuildOptions { part: self.part.part(), ..options };
        let outcome = self.recipe.recipe().compile().and_then(|mut compiled| {
            let mut build =
                terminal::with_progress(options, self.output.quiet, |options| match self.locked {
                    true => compiled
                        .build_locked(&crate::recipe::lock::path_for(&self.recipe.recipe), options),
                    false => compiled.build(options),
                })?;
            build.diagnostics.extend(idle_warning(&compiled));
            Ok(build)
        });
        let build = outcome
            .inspect_err(|failure| terminal::show_failure_json(self.output.json, failure))?;
        show(&build, &self.output, started);
        Ok(())
    }
}

/// The first Ctrl-C calls `stop`, so that the build can clear up; a second ends the process at once.
pub fn on_interrupt(stop: impl Fn() + Send + 'static) {
    let mut is_repeat = false;
    let _ = ctrlc::set_handler(move || {
        if std::mem::replace(&mut is_repeat, true) { std::process::exit(130) } else { stop() }
    });
}

pub fn cancel_on_interrupt() -> Cancel {
    let cancel = Cancel::default();
    let flag = cancel.clone();
    on_interrupt(move || flag.cancel());
    cancel
}

pub(super) fn idle_warning(compiled: &Compiled) -> Option<Diagnostic> {
    let program = &compiled.program;
    let warning = Problem::warning("this recipe exports nothing")
        .hint("end it with a line such as `ground |> export(\"height.png\")`");
    (program.exports.is_empty() && program.reports.is_empty() && program.asserts.is_empty())
        .then(|| Diagnostic::about(&compiled.name, warning))
}

/// Prints a finished build.
pub fn show(build: &crate::Build, output: &OutputArgs, started: Instant) {
    terminal::show_diagnostics(&build.diagnostics);
    if output.json {
        return terminal::print(terminal::success_json(build));
    }
    if output.quiet {
        return;
    }
    let mut last_import = None;
    for file in &build.outputs {
        let unchanged = if file.written { "" } else { ", unchanged" };
        terminal::print(format_args!(
            "{} ({}{unchanged})",
            output.out.join(&file.path).display(),
            byte_size(file.bytes)
        ));
        // Tiles share their settings.
        if std::mem::replace(&mut last_import, file.import.as_ref()) != file.import.as_ref() {
            let settings = file.import.iter().filter_map(serde_json::Value::as_object).flatten();
            settings.for_each(|(name, value)| {
                terminal::print(format_args!("    {name}: {}", readable(value)))
            });
        }
    }
    build
        .reports
        .keys()
        .zip(&build.spelled_reports)
        .for_each(|(name, text)| terminal::print(format_args!("{name}: {text}")));
    let count = build.outputs.len();
    terminal::status(
        "Built",
        format_args!(
            "{count} file{} in {:.2} s",
            if count == 1 { "" } else { "s" },
            started.elapsed().as_secs_f64()
        ),
    );
}
