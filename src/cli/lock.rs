//! `relevo lock`.

use std::path::{Path, PathBuf};

use super::build::cancel_on_interrupt;
use super::options::{RecipeArgs, RunArgs};
use super::terminal;
use crate::diag::Problem;
use crate::{Backend, Failure};

/// Build a recipe on the CPU and record the hashes of all that it made, for `build --locked`
#[derive(clap::Args)]
pub struct Lock {
    #[command(flatten)]
    recipe: RecipeArgs,
    #[command(flatten)]
    run: RunArgs,
    /// Also write the exports into this folder
    #[arg(long, short, value_name = "DIR")]
    out: Option<PathBuf>,
    /// Print the outcome as one JSON object
    #[arg(long)]
    json: bool,
    /// Print nothing but warnings, errors and what --json asks for
    #[arg(long, short)]
    quiet: bool,
}

impl Lock {
    pub fn run(self) -> Result<(), Failure> {
        let path = crate::recipe::lock::path_for(&self.recipe.recipe);
        let build = self
            .write(&path)
            .inspect_err(|failure| terminal::show_failure_json(self.json, failure))?;
        terminal::show_diagnostics(&build.diagnostics);
        if self.json {
            terminal::print(terminal::success_json(&build));
        } else if !self.quiet {
            terminal::print(path.display());
        }
        Ok(())
    }

    fn write(&self, path: &Path) -> Result<crate::Build, Failure> {
        let cannot_write = |error| {
            Failure::about(
                path,
                Problem::error(format!("cannot write `{}`: {error}", path.display())),
            )
        };
        let mut compiled = self.recipe.recipe().compile()?;
        let scratch = tempfile::tempdir().map_err(cannot_write)?;
        let options = self
            .run
            .options(Backend::Cpu)
            .out(self.out.as_deref().unwrap_or(scratch.path()))
            .cancel(cancel_on_interrupt());
        let (text, build) =
            terminal::with_progress(options, self.quiet, |options| compiled.lock(options))?;
        crate::recipe::files::write_whole(path, text.as_bytes())?;
        Ok(build)
    }
}
