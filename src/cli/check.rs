//! `relevo check`.

use serde_json::json;

use super::options::RecipeArgs;
use super::terminal;
use crate::Failure;

/// Report every error in a recipe, without building it
#[derive(clap::Args)]
pub struct Check {
    #[command(flatten)]
    recipe: RecipeArgs,
    /// Print the outcome as one JSON object
    #[arg(long)]
    json: bool,
    /// Print nothing if all is well
    #[arg(long, short)]
    quiet: bool,
}

impl Check {
    pub fn run(self) -> Result<(), Failure> {
        let outcome = self.recipe.recipe().compile().map(|compiled| {
            let idle =
                super::build::idle_warning(&compiled).filter(|_| !compiled.program.is_library);
            compiled.warnings().iter().cloned().chain(idle).collect::<Vec<_>>()
        });
        if self.json {
            let diagnostics = outcome.as_ref().unwrap_or_else(|failure| &failure.diagnostics);
            terminal::print(json!({ "ok": outcome.is_ok(), "diagnostics": diagnostics }));
        }
        terminal::show_diagnostics(&outcome?);
        if !self.json && !self.quiet {
            terminal::status("Checked", self.recipe.recipe.display());
        }
        Ok(())
    }
}
