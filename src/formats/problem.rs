//! What is wrong with a file.

use std::{fmt, io};

/// An error or a warning about a file. The caller knows the file's name and adds it.
#[derive(Debug, Clone, PartialEq, Eq)]
pub struct FileProblem {
    pub message: String,
    /// Ways out. An option is quoted as a recipe writes it: `` `encoding: terrarium` ``.
    pub hints: Vec<String>,
}

impl FileProblem {
    pub fn new(message: impl Into<String>) -> Self {
        Self { message: message.into(), hints: Vec::new() }
    }

    pub fn hint(mut self, hint: impl Into<String>) -> Self {
        self.hints.push(hint.into());
        self
    }

    /// Says which of several files the problem is with.
    pub(crate) fn within(self, path: &std::path::Path) -> Self {
        let name = path.file_name().unwrap_or_default().display();
        Self { message: format!("in `{name}`, {}", self.message), ..self }
    }

    pub(crate) fn truncated(detail: impl fmt::Display) -> Self {
        Self::new(format!("the file is truncated: {detail}")).hint("download or export it again")
    }

    /// Wraps a decoder's complaint.
    pub(crate) fn unreadable(format: &str, cause: impl fmt::Display) -> Self {
        let cause = cause.to_string().to_lowercase();
        let ends_early = ["unexpected end", "unexpectedeof", "fill whole buffer", "missing bytes"];
        if ends_early.iter().any(|phrase| cause.contains(phrase)) {
            return Self::truncated(format!("its {format} data ends early"));
        }
        Self::new(format!("cannot read this {format} file: {}", cause.trim_end()))
    }
}

impl fmt::Display for FileProblem {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(&self.message)
    }
}

impl std::error::Error for FileProblem {}

impl From<io::Error> for FileProblem {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::NotFound => Self::new("there is no such file"),
            io::ErrorKind::IsADirectory => Self::new("this is a folder, not a file"),
            io::ErrorKind::UnexpectedEof => Self::truncated("it ends early"),
            _ => Self::new(error.to_string().to_lowercase()),
        }
    }
}

impl From<FileProblem> for crate::diag::Problem {
    fn from(problem: FileProblem) -> Self {
        Self::error(problem.message).hints(problem.hints)
    }
}
