//! The library's way in: load, set, compile, build.

pub mod convert;
pub mod files;
pub mod lock;

use std::collections::BTreeSet;
use std::fmt;
use std::path::PathBuf;

use crate::check::{self, Checked, Overrides};
use crate::data::output_path;
use crate::diag::{Diagnostic, Problem, Sources};
use crate::graph::Program;
use crate::run::{self, Build, BuildOptions, Stop};

/// A recipe and the settings to compile it with.
#[derive(Debug, Clone)]
pub struct Recipe {
    pub(crate) path: PathBuf,
    pub(crate) unsaved: check::Text,
    pub(crate) overrides: Overrides,
}

/// A recipe that has passed the checker, and can be built any number of times.
pub struct Compiled {
    pub(crate) name: String,
    pub(crate) program: Program,
    pub(crate) sources: Sources,
    /// Every recipe and data file that it reads.
    pub(crate) files: BTreeSet<PathBuf>,
    pub(crate) warnings: Vec<Diagnostic>,
}

/// Why a recipe did not compile or build. It displays as the command line would show it.
#[derive(Clone)]
#[non_exhaustive]
pub struct Failure {
    /// What went wrong.
    pub kind: FailureKind,
    /// Every error, then every warning.
    pub diagnostics: Vec<Diagnostic>,
    /// Every file that was read or looked for.
    pub(crate) files: BTreeSet<PathBuf>,
}

/// The kinds of [`Failure`].
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
#[non_exhaustive]
pub enum FailureKind {
    /// An error in the recipe or an input, or a file that could not be written.
    Error,
    /// An assert does not hold, or the build differs from its lock.
    Refused,
    /// The build was cancelled.
    Cancelled,
}

impl Recipe {
    /// The recipe in a `.terrain` or `.toml` file, which [`compile`](Self::compile) reads.
    pub fn open(path: impl Into<PathBuf>) -> Self {
        Self { path: path.into(), unsaved: check::Text::new(), overrides: Overrides::default() }
    }

    /// A recipe given as text. `path` need not exist: it says which form the text is in, what
    /// messages call it, and where its imports and inputs are.
    pub fn from_text(path: impl Into<PathBuf>, text: impl Into<String>) -> Self {
        let mut recipe = Self::open(path);
        recipe.unsaved.insert(recipe.path.clone(), text.into());
        recipe
    }

    /// Gives a `param` a value, spelled as in a recipe: `set("peak", "2km")`.
    pub fn set(mut self, name: impl Into<String>, value: impl Into<String>) -> Self {
        self.overrides.params.insert(name.into(), value.into());
        self
    }

    /// Replaces the terrain's seed.
    pub fn seed(mut self, seed: u64) -> Self {
        self.overrides.seed = Some(seed);
        self
    }

    /// Replaces the number of samples along the terrain's longer side.
    pub fn resolution(mut self, resolution: usize) -> Self {
        self.overrides.resolution = Some(resolution);
        self
    }

    /// Reads, parses and checks the recipe and its imports.
    pub fn compile(&self) -> Result<Compiled, Failure> {
        let loaded = check::load(&self.path, &self.unsaved);
        let Checked { program, mut problems, sources, files, .. } =
            check::check(&loaded, &self.overrides);
        let mut compiled = Compiled {
            name: self.path.display().to_string(),
            program,
            sources,
            files,
            warnings: Vec::new(),
        };
        if !problems.iter().any(Problem::is_error) {
            problems.extend(oversized(&compiled.program));
        }
        if problems.iter().any(Problem::is_error) {
            return Err(compiled.failure(FailureKind::Error, problems));
        }
        problems.extend(doubtful_paths(&compiled.program));
        compiled.warnings = compiled.diagnostics(problems);
        Ok(compiled)
    }
}

/// The error of the first node that is needed, and whose grid is too large for it.
fn oversized(program: &Program) -> Option<Problem> {
    program.live_nodes().into_iter().find_map(|index| {
        let node = &program.graph[index];
        let problem = crate::plan::kernel_of(node)?.fits(&program.grid_of(node)).err()?;
        Some(node.origin.blame(problem))
    })
}

/// Warnings of exports that this system may hold, and another cannot.
fn doubtful_paths(program: &Program) -> impl Iterator<Item = Problem> {
    program.exports.iter().filter_map(|port| {
        let node = &program.graph[port.node];
        let path = node.output_path()?;
        let message = format!("not every system can hold `{path}`: {}", output_path::doubt(path)?);
        Some(node.origin.blame(Problem::warning(message).hint("choose another name")))
    })
}

impl Compiled {
    /// What the checker found doubtful.
    pub fn warnings(&self) -> &[Diagnostic] {
        &self.warnings
    }

    /// A hash of everything that the recipe gives. Names, comments, order and form play no part in
    /// it; the contents of input files and the version of Relevo do.
    pub fn graph_hash(&self) -> Result<String, Failure> {
        let hash = crate::graph::Hashes::of_program(&self.program);
        hash.map(|hash| hash.to_string())
            .map_err(|problem| self.failure(FailureKind::Error, vec![problem]))
    }

    /// Runs the recipe. If that fails, the output folder stays as it was.
    pub fn build(&self, options: &BuildOptions) -> Result<Build, Failure> {
        self.build_inspected(options, &mut |_, _| Vec::new())
    }

    pub(crate) fn build_inspected(
        &self,
        options: &BuildOptions,
        inspector: run::Inspector,
    ) -> Result<Build, Failure> {
        let mut job = run::Job {
            program: &self.program,
            sources: &self.sources,
            inputs: &self.files,
            options,
            inspector,
            warnings: Vec::new(),
        };
        let (outcome, mut problems) = (job.run(), job.warnings);
        let (kind, errors) = match outcome {
            Ok(build) => return Ok(Build { diagnostics: self.diagnostics(problems), ..build }),
            Err(Stop::Error(problem)) if options.cancel.is_cancelled() => {
                (FailureKind::Cancelled, vec![problem])
            }
            Err(Stop::Error(problem)) => (FailureKind::Error, vec![problem]),
            Err(Stop::Refused(problems)) => (FailureKind::Refused, problems),
        };
        problems.extend(errors);
        Err(self.failure(kind, problems))
    }

    /// The checker's warnings, then `problems`.
    fn diagnostics(&self, problems: Vec<Problem>) -> Vec<Diagnostic> {
        let located = problems
            .into_iter()
            .map(|problem| Diagnostic::locate(problem, &self.sources, &self.name));
        self.warnings.iter().cloned().chain(located).collect()
    }

    pub(crate) fn failure(&self, kind: FailureKind, problems: Vec<Problem>) -> Failure {
        let mut diagnostics = self.diagnostics(problems);
        diagnostics.sort_by_key(|diagnostic| !diagnostic.is_error());
        Failure { kind, diagnostics, files: self.files.clone() }
    }
}

impl Failure {
    /// An error about a file that is no recipe.
    pub(crate) fn about(file: impl AsRef<std::path::Path>, problem: Problem) -> Self {
        Self::new(vec![Diagnostic::about(&file.as_ref().display().to_string(), problem)])
    }

    pub(crate) fn new(diagnostics: Vec<Diagnostic>) -> Self {
        Self { kind: FailureKind::Error, diagnostics, files: BTreeSet::new() }
    }
}

impl fmt::Debug for Compiled {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Compiled").field("name", &self.name).finish_non_exhaustive()
    }
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(
            &self.diagnostics.iter().map(Diagnostic::to_string).collect::<Vec<_>>().join("\n\n"),
        )
    }
}

/// As readable as `Display`, since this is what `unwrap` and `main` print.
impl fmt::Debug for Failure {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "\n{self}")
    }
}

impl std::error::Error for Failure {}
