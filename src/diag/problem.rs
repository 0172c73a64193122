//! An error or warning inside the compiler.

use super::{FileId, Severity, Span};
use crate::data::Cancelled;

/// Messages are short and lower-case; a hint gives the corrected text.
#[derive(Debug, Clone, PartialEq)]
pub struct Problem {
    pub severity: Severity,
    pub message: String,
    /// Detached until somebody who knows the place calls [`at`](Self::at).
    pub span: Span,
    pub hints: Vec<String>,
    /// Other places that explain it, such as the calls that led here.
    pub notes: Vec<(Span, String)>,
}

impl Problem {
    pub fn error(message: impl Into<String>) -> Self {
        let (severity, span) = (Severity::Error, Span::DETACHED);
        Self { severity, message: message.into(), span, hints: Vec::new(), notes: Vec::new() }
    }

    pub fn warning(message: impl Into<String>) -> Self {
        Self { severity: Severity::Warning, ..Self::error(message) }
    }

    /// Places the problem, unless it has a place already.
    pub fn at(mut self, span: Span) -> Self {
        if self.span.file == FileId::DETACHED {
            self.span = span;
        }
        self
    }

    pub fn hint(self, hint: impl Into<String>) -> Self {
        self.hints(Some(hint.into()))
    }

    pub fn hints(mut self, hints: impl IntoIterator<Item = String>) -> Self {
        self.hints.extend(hints);
        self
    }

    pub fn note(mut self, span: Span, label: impl Into<String>) -> Self {
        self.notes.push((span, label.into()));
        self
    }

    pub fn is_error(&self) -> bool {
        self.severity == Severity::Error
    }
}

impl From<Cancelled> for Problem {
    fn from(_: Cancelled) -> Self {
        Self::error("the build was cancelled")
    }
}

/// Returns an error: `bail!("no route from {a}"; hint: "raise `max_grade`")`.
macro_rules! bail {
    ($($message:expr),+ $(; hint: $($hint:expr),+)* $(;)?) => {
        return Err($crate::diag::Problem::error(format!($($message),+))$(.hint(format!($($hint),+)))*)
    };
}
pub(crate) use bail;
