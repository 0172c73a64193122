//! `relevo fmt` and `relevo convert`.

use std::io::Read;
use std::path::{Path, PathBuf};

use super::terminal;
use crate::check::{decode_source, guessed_letter, read_source};
use crate::diag::{Diagnostic, FileId, Problem, Source, Sources};
use crate::recipe::files;
use crate::{Failure, Recipe, syntax};

/// Format recipes in place, keeping their comments and line breaks
#[derive(clap::Args)]
pub struct Fmt {
    /// Files, or folders to search for .terrain files; `-` formats standard input
    #[arg(default_value = ".")]
    paths: Vec<PathBuf>,
    /// Change nothing, list the files that would change, and exit with 1 if there are any
    #[arg(long)]
    check: bool,
}

impl Fmt {
    pub fn run(self) -> Result<(), Failure> {
        let mut recipes = Vec::new();
        self.paths.iter().for_each(|path| {
            if path.is_dir() {
                find_recipes(path, &mut recipes)
            } else {
                recipes.push(path.clone())
            }
        });
        let failures = recipes.iter().filter_map(|path| self.format(path).err());
        let all = failures.reduce(|mut all, failure| {
            all.diagnostics.extend(failure.diagnostics);
            all
        });
        all.map_or(Ok(()), Err)
    }

    fn format(&self, path: &Path) -> Result<(), Failure> {
        let is_stdin = path == Path::new("-");
        let source = if is_stdin { read_stdin() } else { read_source(path, None) }
            .map_err(|problem| Failure::about(path, problem))?;
        if syntax::is_toml(&source.name) {
            terminal::note(format_args!("{} is TOML, and was left as it is", source.name));
            return Ok(());
        }
        let mut sources = Sources::default();
        let (file, source) = sources.add(source);
        let formatted = syntax::format(file, &source.text).map_err(|problems| {
            Failure::new(
                problems
                    .into_iter()
                    .map(|problem| Diagnostic::locate(problem, &sources, &source.name))
                    .collect(),
            )
        })?;
        match (self.check, formatted == source.text) {
            (true, false) => {
                terminal::print(&source.name);
                Err(Failure::about(
                    path,
                    Problem::error(format!("`{}` is not formatted", source.name))
                        .hint("run `relevo fmt`"),
                ))
            }
            (false, _) if is_stdin => {
                warn_of_guessed_letters(file, &sources);
                terminal::print(formatted.trim_end());
                Ok(())
            }
            (false, false) => files::rewrite_text(path, &formatted),
            (_, true) => Ok(()),
        }
    }
}

/// What is printed is UTF-8, and so keeps a wrong guess for good, in comments too.
fn warn_of_guessed_letters(file: FileId, sources: &Sources) {
    let Some(source) = sources.get(file) else { return };
    let warning = guessed_letter(file, source, true);
    let located = warning.map(|warning| Diagnostic::locate(warning, sources, &source.name));
    terminal::show_diagnostics(located.as_slice());
}

fn read_stdin() -> Result<Source, Problem> {
    let mut bytes = Vec::new();
    std::io::stdin()
        .read_to_end(&mut bytes)
        .map_err(|error| Problem::error(format!("cannot read standard input: {error}")))?;
    Ok(decode_source("<stdin>".to_owned(), None, bytes))
}

/// Hidden folders, links to folders and other tools' build folders are passed over.
fn find_recipes(folder: &Path, found: &mut Vec<PathBuf>) {
    let mut entries: Vec<_> = std::fs::read_dir(folder).into_iter().flatten().flatten().collect();
    entries.sort_by_key(std::fs::DirEntry::file_name);
    for entry in entries {
        let name = entry.file_name().to_string_lossy().into_owned();
        if !entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            found.extend(name.ends_with(".terrain").then(|| entry.path()));
        } else if !name.starts_with('.') && !matches!(name.as_str(), "target" | "node_modules") {
            find_recipes(&entry.path(), found);
        }
    }
}

/// Write a TOML recipe as DSL, or a DSL recipe as TOML
#[derive(clap::Args)]
#[command(after_help = "Example:\n  relevo convert hills.toml hills.terrain")]
pub struct Convert {
    /// A .terrain or .toml file
    recipe: PathBuf,
    /// A new file to write, instead of printing
    output: Option<PathBuf>,
    /// The same as OUTPUT
    #[arg(long, short, value_name = "FILE", conflicts_with = "output")]
    out: Option<PathBuf>,
}

impl Convert {
    pub fn run(self) -> Result<(), Failure> {
        let text = crate::recipe::convert::convert(&Recipe::open(&self.recipe))?;
        if let Ok(source) = read_source(&self.recipe, None) {
            let mut sources = Sources::default();
            warn_of_guessed_letters(sources.add(source).0, &sources);
        }
        let is_toml = |path: &Path| syntax::is_toml(&path.to_string_lossy());
        match self.output.or(self.out) {
            None => terminal::print(text.trim_end()),
            Some(path) if is_toml(&path) == is_toml(&self.recipe) => {
                let extension = if is_toml(&path) { "terrain" } else { "toml" };
                return Err(Failure::about(
                    &path,
                    Problem::error(format!("the other form goes into a `.{extension}` file")),
                ));
            }
            Some(path) if path.exists() => {
                return Err(Failure::about(
                    &path,
                    Problem::error(format!("`{}` already exists", path.display()))
                        .hint("choose another name"),
                ));
            }
            Some(path) if Recipe::from_text(&path, &text).compile().is_err() => {
                let message = format!(
                    "from `{}`, the recipe would not find its imports or inputs",
                    path.display()
                );
                return Err(Failure::about(
                    &path,
                    Problem::error(message).hint("write it beside the original"),
                ));
            }
            Some(path) => files::write_whole(&path, text.as_bytes())?,
        }
        Ok(())
    }
}
