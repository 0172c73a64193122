//! Moves a set of staged files into the output folder: all of them, or none.
//!
//! A journal in the staging folder lists the moves before the first is made, and each replaced file
//! is kept there. The first move puts a notice in the manifest's place, and the last replaces it by
//! the new manifest. Until then the moves can be undone, by this process or by the next.

#[cfg(test)]
mod tests;

use std::collections::BTreeSet;
use std::fs::{self, File};
use std::io::{self, BufReader, BufWriter, Write};
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use super::clashes;
use crate::data::output_path::{self, MANIFEST};
use crate::diag::Problem;

const JOURNAL: &str = "journal";

/// What a commit does to the disk.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Operation {
    Write,
    MakeFolder,
    Link,
    Rename,
    Remove,
}

/// An output folder, and a staging folder inside it whose files are named by numbers.
pub struct Commit<'a> {
    pub out: &'a Path,
    pub staging: &'a Path,
    /// Asked before each operation, so that a test can make any one of them fail.
    pub before: &'a dyn Fn(Operation) -> io::Result<()>,
}

#[derive(Serialize, Deserialize)]
struct Journal {
    /// Those that the commit makes, each after its parent.
    folders: BTreeSet<String>,
    moves: Vec<Move>,
}

#[derive(Serialize, Deserialize)]
struct Move {
    staged: usize,
    path: String,
    replaces: bool,
}

pub fn cannot_write(path: &Path) -> impl Fn(io::Error) -> Problem {
    move |error| Problem::error(format!("cannot write `{}`: {error}", path.display()))
}

fn is_taken(path: &Path) -> io::Result<bool> {
    match fs::symlink_metadata(path) {
        Err(error) if error.kind() == io::ErrorKind::NotFound => Ok(false),
        found => found.map(|_| true),
    }
}

impl Commit<'_> {
    pub fn staged(&self, number: usize) -> PathBuf {
        self.staging.join(number.to_string())
    }

    /// Where the new manifest waits. Its going is what finishes a commit.
    pub fn staged_manifest(&self) -> PathBuf {
        self.staging.join(MANIFEST)
    }

    fn kept(&self, number: usize) -> PathBuf {
        self.staging.join(format!("{number}.old"))
    }

    pub fn write(
        &self,
        place: &Path,
        write: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> io::Result<()> {
        (self.before)(Operation::Write)?;
        let mut file = BufWriter::new(File::create_new(place)?);
        write(&mut file).and_then(|()| file.flush())
    }

    fn rename(&self, from: &Path, to: &Path) -> io::Result<()> {
        (self.before)(Operation::Rename).and_then(|()| fs::rename(from, to))
    }

    fn remove(&self, file: &Path) -> io::Result<()> {
        (self.before)(Operation::Remove).and_then(|()| fs::remove_file(file))
    }

    /// Whether the staging folder holds the only way back to a whole set.
    pub fn is_unfinished(&self) -> bool {
        self.staging.join(JOURNAL).is_file() && self.staged_manifest().exists()
    }

    /// Puts the staged manifest in place, which is all of a commit that changes no other file.
    pub fn finish(&self) -> Result<(), Problem> {
        let manifest = self.out.join(MANIFEST);
        self.rename(&self.staged_manifest(), &manifest).map_err(cannot_write(&manifest))
    }

    /// Moves each staged file to its path, the notice first, and then finishes.
    pub fn run(&self, notice: usize, files: &[(usize, &str)]) -> Result<(), Problem> {
        let journal = self.journal([(notice, MANIFEST)].iter().chain(files))?;
        self.write(&self.staging.join(JOURNAL), |file| Ok(serde_json::to_writer(file, &journal)?))
            .inspect_err(|_| drop(fs::remove_file(self.staging.join(JOURNAL))))
            .map_err(cannot_write(self.out))?;
        self.apply(&journal).map_err(|problem| match self.undo(&journal) {
            Ok(()) => problem,
            Err(error) => problem.hint(format!(
                "the old outputs could not all be put back ({error}); the next build does that"
            )),
        })
    }

    fn journal<'f>(
        &self,
        files: impl Iterator<Item = &'f (usize, &'f str)>,
    ) -> Result<Journal, Problem> {
        let mut journal = Journal { folders: BTreeSet::new(), moves: Vec::new() };
        for &(staged, path) in files {
            let target = self.out.join(path);
            let replaces = is_taken(&target).map_err(cannot_write(&target))?;
            let missing = |folder: &&str| !replaces && !self.out.join(folder).is_dir();
            journal.folders.extend(output_path::folders(path).filter(missing).map(str::to_owned));
            journal.moves.push(Move { staged, path: path.to_owned(), replaces });
        }
        Ok(journal)
    }

    fn apply(&self, journal: &Journal) -> Result<(), Problem> {
        for folder in journal.folders.iter().map(|folder| self.out.join(folder)) {
            (self.before)(Operation::MakeFolder)
                .and_then(|()| fs::create_dir_all(&folder))
                .map_err(cannot_write(&folder))?;
        }
        for Move { staged, path, replaces } in &journal.moves {
            let (target, kept) = (self.out.join(path), self.kept(*staged));
            // With a second link the path is never empty. Not every file system has them.
            let keep = || {
                (self.before)(Operation::Link)
                    .and_then(|()| fs::hard_link(&target, &kept))
                    .or_else(|_| self.rename(&target, &kept))
            };
            (if *replaces { keep() } else { Ok(()) })
                .and_then(|()| self.rename(&self.staged(*staged), &target))
                .map_err(cannot_write(&target))?;
        }
        self.finish()
    }

    /// Goes by what is on the disk, so it may follow any part of `apply`, or of itself.
    fn undo(&self, journal: &Journal) -> io::Result<()> {
        for Move { staged, path, replaces } in journal.moves.iter().rev() {
            let (target, kept) = (self.out.join(path), self.kept(*staged));
            if is_taken(&kept)? {
                self.rename(&kept, &target)?;
            } else if !replaces && !is_taken(&self.staged(*staged))? && is_taken(&target)? {
                self.remove(&target)?;
            }
        }
        // One that holds anything else stays.
        journal.folders.iter().rev().for_each(|folder| drop(fs::remove_dir(self.out.join(folder))));
        self.remove(&self.staging.join(JOURNAL))
    }

    /// Undoes the commit of a build that was killed. A journal that is cut short was never begun.
    pub fn mend(&self) -> Result<(), Problem> {
        let read = || {
            let file = File::open(self.staging.join(JOURNAL)).ok()?;
            serde_json::from_reader::<_, Journal>(BufReader::new(file)).ok()
        };
        // It may have come with a checkout, so its paths are held to the rules for exports.
        let stays_inside = |journal: &Journal| {
            let paths = || journal.moves.iter().map(|step| &step.path).chain(&journal.folders);
            let is_plain = |path: &String| {
                path == MANIFEST || output_path::normalize(path).as_ref() == Ok(path)
            };
            paths().all(is_plain)
                && clashes::with_links(self.out, paths().map(String::as_str)).is_ok()
        };
        let journal = self.is_unfinished().then(read).flatten().filter(stays_inside);
        journal.map_or(Ok(()), |journal| self.undo(&journal)).map_err(|error| {
            Problem::error(format!(
                "a build into `{}` was stopped half way, and the old outputs cannot be put back: {error}",
                self.out.display()
            ))
        })
    }
}
