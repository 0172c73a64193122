//! The text of recipes, and places in it.

use std::path::PathBuf;
use std::sync::Arc;

/// An index into [`Sources`].
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct FileId(u32);

impl FileId {
    /// The recipe itself.
    pub const FIRST: Self = Self(0);
    /// Text that is no file's: a node's default or range.
    pub const DETACHED: Self = Self(u32::MAX);
}

/// A range of bytes in a file.
#[derive(Debug, Clone, Copy, PartialEq, Eq, Hash, PartialOrd, Ord)]
pub struct Span {
    pub file: FileId,
    pub start: usize,
    pub end: usize,
}

impl Span {
    pub const DETACHED: Self = Self { file: FileId::DETACHED, start: 0, end: 0 };

    /// From the start of this span to the end of `last`.
    pub fn to(self, last: Span) -> Self {
        Self { end: last.end.max(self.start), ..self }
    }
}

/// One recipe file, decoded, with `\n` line ends.
#[derive(Debug)]
pub struct Source {
    /// What messages call the file.
    pub name: String,
    /// Where it is on disk, unless it ships in the binary or came from the command line.
    pub path: Option<PathBuf>,
    pub text: String,
    /// The file was in an old code page, so its letters beyond ASCII are a guess.
    pub is_guessed: bool,
    line_starts: Vec<usize>,
}

impl Source {
    pub fn new(name: String, path: Option<PathBuf>, text: String) -> Self {
        let breaks = text.match_indices('\n').map(|(at, _)| at + 1);
        let line_starts = std::iter::once(0).chain(breaks).collect();
        Self { name, path, text, is_guessed: false, line_starts }
    }

    /// The line that holds a byte, counted from 0, and the byte at which that line starts.
    pub fn line_at(&self, offset: usize) -> (usize, usize) {
        let line = self.line_starts.partition_point(|&start| start <= offset) - 1;
        (line, self.line_starts[line])
    }

    /// The line and the column in characters, both from 1.
    pub fn position(&self, offset: usize) -> (usize, usize) {
        let offset = self.text.floor_char_boundary(offset);
        let (line, start) = self.line_at(offset);
        (line + 1, self.text[start..offset].chars().count() + 1)
    }
}

/// Every file of one compilation.
#[derive(Debug, Default, Clone)]
pub struct Sources(Vec<Arc<Source>>);

impl Sources {
    pub fn add(&mut self, source: Source) -> (FileId, Arc<Source>) {
        let source = Arc::new(source);
        self.0.push(source.clone());
        (FileId(self.0.len() as u32 - 1), source)
    }

    pub fn get(&self, file: FileId) -> Option<&Arc<Source>> {
        self.0.get(file.0 as usize)
    }

    /// The text under a span.
    pub fn text(&self, span: Span) -> Option<&str> {
        self.get(span.file)?.text.get(span.start..span.end)
    }
}
