//! Files inside a zip archive.

use std::io::{Read, Seek};
use std::path::{Path, PathBuf};

use super::FileProblem;
use super::inputs::{self, Role};

/// What is unpacked is held in memory, so larger files must be unpacked by the user.
const LIMIT: u64 = 512 << 20;

pub(super) struct Archive<R> {
    zip: zip::ZipArchive<R>,
    /// Each member's path in lower case. Members go by their number, since names may be in any
    /// code page.
    names: Vec<PathBuf>,
}

fn problem(error: zip::result::ZipError) -> FileProblem {
    match error {
        zip::result::ZipError::InvalidArchive(_) | zip::result::ZipError::Io(_) => {
            FileProblem::unreadable("zip", error).hint("it may be truncated: download it again")
        }
        _ => FileProblem::unreadable("zip", error).hint("unpack it first"),
    }
}

impl<R: Read + Seek> Archive<R> {
    pub fn new(stream: R) -> Result<Self, FileProblem> {
        let mut zip = zip::ZipArchive::new(stream).map_err(problem)?;
        let mut names = Vec::new();
        for index in 0..zip.len() {
            let member = zip.by_index_raw(index).map_err(problem)?;
            let name = String::from_utf8_lossy(member.name_raw()).to_lowercase();
            // Old tools part folders by a backslash, which in Shift JIS is also half of some letters.
            names.push(name.replace("\u{fffd}\\", "\u{fffd}").replace('\\', "/").into());
        }
        Ok(Self { zip, names })
    }

    /// The members with one of these extensions, without the shadows that macOS adds.
    pub fn with_extension(&self, extensions: &[&str]) -> Vec<usize> {
        let is_wanted = |&index: &usize| {
            !self.name(index).starts_with('.')
                && extensions.contains(&inputs::extension(&self.names[index]).as_str())
        };
        (0..self.names.len()).filter(is_wanted).collect()
    }

    /// The last part of a member's path, in lower case.
    pub fn name(&self, index: usize) -> String {
        self.names[index].file_name().unwrap_or_default().to_string_lossy().into_owned()
    }

    pub fn length(&mut self, index: usize) -> Result<u64, FileProblem> {
        Ok(self.zip.by_index_raw(index).map_err(problem)?.size())
    }

    pub fn read(&mut self, index: usize) -> Result<Vec<u8>, FileProblem> {
        if self.length(index)? > LIMIT {
            return Err(too_large());
        }
        unpack(self.zip.by_index(index).map_err(problem)?, "zip")
    }

    /// The contents of a member's side files.
    pub fn beside(&mut self, index: usize) -> Result<Vec<(Role, Vec<u8>)>, FileProblem> {
        let mut found = Vec::new();
        for (role, [path, _]) in inputs::spellings(Path::new(&self.names[index])) {
            if let Some(side) = self.names.iter().position(|name| *name == path) {
                found.push((role, self.read(side)?));
            }
        }
        Ok(found)
    }
}

/// All that a decompressor gives, up to the limit.
pub(super) fn unpack(contents: impl Read, format: &str) -> Result<Vec<u8>, FileProblem> {
    let mut bytes = Vec::new();
    let outcome = contents.take(LIMIT + 1).read_to_end(&mut bytes);
    outcome.map_err(|error| FileProblem::unreadable(format, error))?;
    if bytes.len() as u64 > LIMIT { Err(too_large()) } else { Ok(bytes) }
}

fn too_large() -> FileProblem {
    FileProblem::new(format!("the packed file is larger than {} MiB", LIMIT >> 20))
        .hint("unpack it first")
}
