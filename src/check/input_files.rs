//! Finds the data files that a recipe names.

use std::path::{Path, PathBuf};
use std::sync::Arc;

use super::Checker;
use crate::diag::{FileId, Problem, did_you_mean};
use crate::formats::inputs;
use crate::value::{InputFile, Value};

impl Checker<'_> {
    /// Finds a file relative to the recipe that names it.
    pub(super) fn input_file(&mut self, written: &str, named_in: FileId) -> Result<Value, Problem> {
        let folder_of = |file| self.sources.get(file)?.path.as_deref()?.parent();
        let recipe_folder = self.loaded.modules.first().and_then(|module| folder_of(module.file));
        let path = match folder_of(named_in) {
            Some(folder) => folder.join(written),
            // From the command line: as the shell sees it, or else as the recipe would.
            None if inputs::matches(Path::new(written)).iter().any(|path| path.is_file()) => {
                written.into()
            }
            None => recipe_folder.unwrap_or(Path::new("")).join(written),
        };
        let path =
            if path.exists() { path } else { in_old_code_page(&path, written).unwrap_or(path) };
        if !self.context.untaken {
            self.files.insert(path.clone());
        }
        let found =
            |path| Ok(Value::File(Arc::new(InputFile { written: written.to_owned(), path })));
        if inputs::is_pattern(&path) {
            let hint = format!("a path is relative to the recipe, so this is `{}`", path.display());
            let none = Problem::error(format!("no file matches `{written}`")).hint(hint);
            return if inputs::matches(&path).is_empty() { Err(none) } else { found(path) };
        }
        match std::fs::metadata(&path) {
            Ok(metadata) if metadata.is_file() => found(path),
            Ok(metadata) => Err(Problem::error(format!("`{written}` is not a file")).hints(
                metadata.is_dir().then(|| {
                    format!(
                        "the tiles in a folder go by a pattern, such as `{}/*.tif`",
                        written.trim_end_matches('/')
                    )
                }),
            )),
            Err(error) => Err(Problem::error(format!("cannot read `{written}`: {error}")).hint(
                similar_file(&path).unwrap_or_else(|| {
                    format!("a path is relative to the recipe, so this is `{}`", path.display())
                }),
            )),
        }
    }
}

/// The file whose name has the very bytes of a recipe in an old code page, as both have when they
/// come out of one old archive. `path` ends in `written`.
#[cfg(unix)]
fn in_old_code_page(path: &Path, written: &str) -> Option<PathBuf> {
    use std::os::unix::ffi::OsStrExt;
    let folder = path.as_os_str().as_bytes().strip_suffix(written.as_bytes())?;
    let bytes = [folder, &encoding_rs::WINDOWS_1252.encode(written).0].concat();
    Some(PathBuf::from(std::ffi::OsStr::from_bytes(&bytes))).filter(|path| path.is_file())
}

/// Other systems keep every name in Unicode.
#[cfg(not(unix))]
fn in_old_code_page(_: &Path, _: &str) -> Option<PathBuf> {
    None
}

fn similar_file(path: &Path) -> Option<String> {
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let entries = std::fs::read_dir(folder).ok()?.flatten().take(2000);
    let names: Vec<_> = entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    did_you_mean(path.file_name()?.to_str()?, names.iter().map(String::as_str))
}
