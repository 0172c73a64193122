//! Refuses outputs that would replace one another or a file of the user's, or leave their folder.

use std::collections::BTreeSet;
use std::fs::File;
use std::io::Read;
use std::path::{Path, PathBuf};

use crate::data::output_path::{MANIFEST, folders};
use crate::declare::WrittenFile;
use crate::diag::{Problem, bail};

/// The keys that tell our manifest come before its params and files, well within so many bytes.
const MANIFEST_HEAD: u64 = 1 << 20;

pub fn refuse_any(
    out: &Path,
    files: &[&WrittenFile],
    inputs: &BTreeSet<PathBuf>,
) -> Result<(), Problem> {
    let paths = || files.iter().map(|file| file.path.as_str());
    among(files)?;
    with_links(out, paths())?;
    with_inputs(out, files, inputs)?;
    let mut targets = paths().chain([MANIFEST]).map(|path| out.join(path));
    if let Some(folder) = targets.find(|target| target.is_dir()) {
        bail!("cannot write `{}`: it is a folder", folder.display());
    }
    with_manifest(&out.join(MANIFEST))
}

/// The output folder may itself be a link, since the user names it. A link in a file's own place
/// is replaced, not followed.
pub fn with_links<'p>(out: &Path, paths: impl Iterator<Item = &'p str>) -> Result<(), Problem> {
    let home = out.canonicalize().unwrap_or_else(|_| out.to_owned());
    let leads_out = |folder: &PathBuf| {
        folder.is_symlink() && !folder.canonicalize().is_ok_and(|found| found.starts_with(&home))
    };
    let all: BTreeSet<_> = paths.flat_map(folders).collect();
    if let Some(link) = all.into_iter().map(|folder| out.join(folder)).find(leads_out) {
        bail!(
            "cannot write into `{}`: it is a link that leads out of the output folder", link.display();
            hint: "remove the link, or name the folder that it leads to with `--out`"
        );
    }
    Ok(())
}

/// Letter case does not count, since on some systems it does not.
fn among(files: &[&WrittenFile]) -> Result<(), Problem> {
    let mut paths = BTreeSet::from([MANIFEST.to_owned()]);
    if let Some(file) = files.iter().find(|file| !paths.insert(file.path.to_lowercase())) {
        bail!("two exports write `{}`", file.path);
    }
    for path in files.iter().map(|file| &file.path) {
        if let Some(folder) = folders(path).find(|folder| paths.contains(&folder.to_lowercase())) {
            bail!("cannot write `{path}`: `{folder}` is a file of this build, not a folder");
        }
    }
    Ok(())
}

fn with_inputs(
    out: &Path,
    files: &[&WrittenFile],
    inputs: &BTreeSet<PathBuf>,
) -> Result<(), Problem> {
    let inputs: BTreeSet<_> = inputs.iter().filter_map(|input| input.canonicalize().ok()).collect();
    let is_input = |file: &&&WrittenFile| {
        out.join(&file.path).canonicalize().is_ok_and(|target| inputs.contains(&target))
    };
    if let Some(file) = files.iter().find(is_input) {
        bail!("the export `{}` would replace a file that the recipe reads", file.path; hint: "export it under another name, or build into another folder");
    }
    Ok(())
}

/// Ours is known by its keys, which outlast the marks of a merge.
fn with_manifest(path: &Path) -> Result<(), Problem> {
    let mut head = Vec::new();
    drop(File::open(path).and_then(|file| file.take(MANIFEST_HEAD).read_to_end(&mut head)));
    let text = crate::formats::text::decode(head);
    if !text.trim().is_empty()
        && !["\"edition\"", "\"terrain\""].iter().all(|key| text.contains(key))
    {
        bail!("`{}` is another program's, and the build would replace it", path.display(); hint: "build into a folder of its own");
    }
    Ok(())
}
