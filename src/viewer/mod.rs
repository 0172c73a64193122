//! The live page of `watch --view`: what it is shown, and what it can ask for.

#[cfg_attr(not(feature = "live-page"), expect(dead_code, reason = "only the server reads it"))]
mod board;
#[cfg(feature = "live-page")]
mod connections;
mod frame;
mod outline;
#[cfg(feature = "live-page")]
mod server;
mod write_back;

use std::collections::BTreeMap;
use std::net::SocketAddr;
use std::sync::Arc;

use serde_json::json;

use crate::diag::Problem;
use crate::graph::Program;
use crate::value::Port;
use crate::{Build, BuildOptions, Compiled, Diagnostic, Failure, Recipe};
use board::Board;
use frame::Sights;
#[cfg(feature = "live-page")]
use server::start;

const PREVIEW_RESOLUTION: usize = 257;
/// A build that is estimated to take less than this needs no preview.
const QUICK_SECONDS: f64 = 0.08;

/// What the page posts.
#[derive(serde::Deserialize)]
#[serde(tag = "action", rename_all = "snake_case")]
pub enum Action {
    Set {
        name: String,
        value: String,
    },
    Seed {
        #[serde(deserialize_with = "number_or_digits")]
        seed: u64,
    },
    /// Shows a named field, or none.
    Select {
        name: Option<String>,
    },
    /// Writes the controls' values into the recipe.
    Save,
    Reset,
}

/// The page sends digits, since JavaScript's numbers are exact only up to 2⁵³.
fn number_or_digits<'de, D: serde::Deserializer<'de>>(input: D) -> Result<u64, D::Error> {
    let value: serde_json::Value = serde::Deserialize::deserialize(input)?;
    let seed = value.as_u64().or_else(|| value.as_str()?.parse().ok());
    seed.ok_or_else(|| serde::de::Error::custom("a seed is a whole number below 2⁶⁴"))
}

/// Hears what the page asks for, on one of the server's threads.
pub type OnAction = Box<dyn Fn(Action) + Send + Sync>;

#[cfg(not(feature = "live-page"))]
fn start(_: Option<u16>, _: Arc<Board>, _: OnAction) -> Result<SocketAddr, Problem> {
    Err(Problem::error("`--view` needs the live page, and this relevo was built without it")
        .hint("install it with the cargo feature `live-page`, or leave out `--view`"))
}

pub struct Viewer {
    pub address: SocketAddr,
    board: Arc<Board>,
    /// The controls that have been moved.
    params: BTreeMap<String, String>,
    seed: Option<u64>,
    /// What the recipe itself last said. A control gives way when that is edited.
    written: BTreeMap<String, String>,
    written_seed: Option<u64>,
    selection: Option<String>,
}

impl Viewer {
    pub fn serve(port: Option<u16>, on_action: OnAction) -> Result<Self, Problem> {
        let board = Arc::new(Board::default());
        let address = start(port, board.clone(), on_action)?;
        Ok(Self {
            address,
            board,
            params: BTreeMap::new(),
            seed: None,
            written: BTreeMap::new(),
            written_seed: None,
            selection: None,
        })
    }

    /// Tells whether the terrain must be built again.
    pub fn act(&mut self, action: Action, recipe: &mut Recipe) -> bool {
        match action {
            Action::Set { name, value } => drop(self.params.insert(name, value)),
            Action::Seed { seed } => self.seed = Some(seed),
            Action::Select { name } => {
                self.selection = name;
                return false;
            }
            Action::Save => {
                if let Err(failure) =
                    write_back::save(&self.adjusted(recipe), &self.params, self.seed)
                {
                    self.show_failure(&failure);
                    return false;
                }
                // The command line must not hide what the recipe now says.
                recipe.overrides.params.retain(|name, _| !self.params.contains_key(name));
                recipe.overrides.seed = recipe.overrides.seed.filter(|_| self.seed.is_none());
                (self.params, self.seed) = Default::default();
            }
            Action::Reset => (self.params, self.seed) = Default::default(),
        }
        true
    }

    fn adjusted(&self, recipe: &Recipe) -> Recipe {
        let mut recipe = recipe.clone();
        recipe.overrides.params.extend(self.params.clone());
        recipe.overrides.seed = self.seed.or(recipe.overrides.seed);
        recipe
    }

    /// Compiles with the controls' values.
    pub fn compile(&mut self, recipe: &Recipe) -> Result<Compiled, Failure> {
        let as_written = recipe.compile()?;
        let written: BTreeMap<_, _> = as_written
            .program
            .params
            .iter()
            .map(|param| {
                let text = as_written.sources.text(param.span).unwrap_or_default();
                (param.name.clone(), format!("{text} {}", param.value.spell()))
            })
            .collect();
        self.params.retain(|name, _| {
            written.contains_key(name) && written.get(name) == self.written.get(name)
        });
        self.seed =
            self.seed.filter(|_| self.written_seed == Some(as_written.program.terrain.seed));
        (self.written, self.written_seed) = (written, Some(as_written.program.terrain.seed));
        let is_adjusted = !self.params.is_empty() || self.seed.is_some();
        self.board.post(json!({ "adjusted": is_adjusted }));
        if is_adjusted { self.adjusted(recipe).compile() } else { Ok(as_written) }
    }

    /// A full build, after a coarse one if it will take a while. The page sees both.
    pub fn build(&self, compiled: &Compiled, options: BuildOptions) -> Result<Build, Failure> {
        let program = &compiled.program;
        let sights = Sights::of(program);
        let options = BuildOptions { also: sights.ports(), ..options };
        self.board.post(json!({ "recipe": compiled.name, "params": outline::params(program), "seed": program.terrain.seed.to_string(), "progress": 0, "stage": "" }));

        let is_slow = |plan: crate::plan::Plan| {
            plan.schedule.seconds() / options.thread_count() as f64 > QUICK_SECONDS
        };
        if program.terrain.grid.resolution() > PREVIEW_RESOLUTION
            && crate::run::plan(program, &options).is_ok_and(is_slow)
        {
            // If it fails, so will the full build, with a message about the real thing.
            if let Ok(preview) =
                glimpse(compiled, program.preview(PREVIEW_RESOLUTION), sights.ports(), &options)
            {
                self.board.exhibit("frame", sights.frame(&preview.store, true));
            }
        }
        let board = self.board.clone();
        let build = compiled.build(&options.on_progress(move |progress| board.advance(progress)));
        let build = build.inspect_err(|failure| {
            self.board.post(json!({ "asserts": outline::asserts(compiled, &failure.diagnostics) }))
        })?;
        self.board.exhibit("frame", sights.frame(&build.store, false));
        self.board.post(json!({
            "progress": null,
            "graph": outline::graph(program, &build),
            "reports": build.reports,
            "asserts": outline::asserts(compiled, &[]),
            "diagnostics": rendered(&build.diagnostics),
        }));
        Ok(build)
    }

    pub fn show_failure(&self, failure: &Failure) {
        self.board.post(json!({ "progress": null, "diagnostics": rendered(&failure.diagnostics) }));
    }

    /// Computes the selected name apart, since looking at it must not change or fail the real build.
    pub fn show_selection(&self, compiled: &Compiled, options: &BuildOptions) {
        let program = &compiled.program;
        let selected =
            self.selection.as_ref().and_then(|name| Some((name, program.named(name)?.principal())));
        let Some((name, value)) = selected else { return self.board.exhibit("selection", None) };
        match glimpse(compiled, program.without_outputs(), value.ports(), options) {
            Ok(build) => {
                self.board.exhibit("selection", Some(frame::selection(name, &value, &build.store)))
            }
            Err(_) if options.cancel.is_cancelled() => {}
            Err(failure) => {
                self.board.exhibit("selection", Some(frame::notice(name, &failure.to_string())))
            }
        }
    }
}

/// Computes some ports of a variant of the program, and writes nothing.
fn glimpse(
    compiled: &Compiled,
    program: Program,
    also: Vec<Port>,
    options: &BuildOptions,
) -> Result<Build, Failure> {
    let variant = Compiled {
        program,
        name: compiled.name.clone(),
        sources: compiled.sources.clone(),
        files: Default::default(),
        warnings: Vec::new(),
    };
    variant.build(&BuildOptions { also, out: None, ..options.clone() })
}

fn rendered(diagnostics: &[Diagnostic]) -> serde_json::Value {
    diagnostics
        .iter()
        .map(
            |diagnostic| json!({ "severity": diagnostic.severity, "text": diagnostic.to_string() }),
        )
        .collect()
}
