//! Finds the data files that a recipe names.

use std::path::Path;
use std::sync::Arc;

use super::Checker;
use crate::diag::{FileId, Problem, did_you_mean};
use crate::value::{InputFile, Value};

impl Checker<'_> {
    /// Finds a file relative to the recipe that names it.
    pub(super) fn input_file(&mut self, written: &str, named_in: FileId) -> Result<Value, Problem> {
        let folder_of = |file| self.sources.get(file)?.path.as_deref()?.parent();
        let recipe_folder = self.loaded.modules.first().and_then(|module| folder_of(module.file));
        let path = match folder_of(named_in) {
            Some(folder) => folder.join(written),
            // From the command line: as the shell sees it, or else as the recipe would.
            None if Path::new(written).is_file() => written.into(),
            None => recipe_folder.unwrap_or(Path::new("")).join(written),
        };
        if !self.context.untaken {
            self.files.insert(path.clone());
        }
        match std::fs::metadata(&path) {
            Ok(metadata) if metadata.is_file() => {
                Ok(Value::File(Arc::new(InputFile { written: written.to_owned(), path })))
            }
            Ok(_) => Err(Problem::error(format!("`{written}` is not a file"))),
            Err(error) => Err(Problem::error(format!("cannot read `{written}`: {error}")).hint(
                similar_file(&path).unwrap_or_else(|| {
                    format!("a path is relative to the recipe, so this is `{}`", path.display())
                }),
            )),
        }
    }
}

fn similar_file(path: &Path) -> Option<String> {
    let folder =
        path.parent().filter(|folder| !folder.as_os_str().is_empty()).unwrap_or(Path::new("."));
    let entries = std::fs::read_dir(folder).ok()?.flatten().take(2000);
    let names: Vec<_> = entries.filter_map(|entry| entry.file_name().into_string().ok()).collect();
    did_you_mean(path.file_name()?.to_str()?, names.iter().map(String::as_str))
}
