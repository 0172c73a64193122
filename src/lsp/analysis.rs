//! One document, loaded and checked.

use std::path::Path;

use lsp_types::{Diagnostic, DiagnosticRelatedInformation, DiagnosticSeverity, Location, TextEdit};

use super::{Server, text};
use crate::check::{self, Checked, Loaded, Overrides};
use crate::diag::{FileId, Problem, Source, Span};
use crate::syntax;
use crate::syntax::ast::ItemKind;

pub struct Analysis<'s> {
    pub server: &'s Server,
    pub loaded: Loaded,
    pub checked: Checked,
}

impl<'s> Analysis<'s> {
    pub fn of(server: &'s Server, path: &Path) -> Self {
        let loaded = check::load(path, &server.open);
        let checked = check::check(&loaded, &Overrides::default());
        Self { server, loaded, checked }
    }

    /// None if the document could not be read.
    pub fn source(&self) -> Option<&Source> {
        self.loaded.sources.get(FileId::FIRST).map(|source| &**source)
    }

    /// None for the standard library, which is no file.
    pub fn location(&self, span: Span) -> Option<Location> {
        let source = self.loaded.sources.get(span.file)?;
        let path = source.path.as_ref()?;
        let real = path.canonicalize().unwrap_or_else(|_| path.clone());
        let open =
            self.server.uris.iter().find(|(open, _)| {
                *open == path || open.canonicalize().is_ok_and(|open| open == real)
            });
        let uri = open.map_or_else(|| text::uri_of(&real), |open| open.1.clone());
        Some(Location::new(text::parse_uri(&uri), text::range_of(source, span)))
    }

    pub fn diagnostics(&self) -> Vec<Diagnostic> {
        let diagnostic = |problem: &Problem| {
            let span = self.place_here(problem);
            let elsewhere =
                self.loaded.sources.get(problem.span.file).filter(|_| span != problem.span);
            let message =
                elsewhere.map(|source| format!("in {}: ", source.name)).unwrap_or_default()
                    + &problem.message;
            let related = elsewhere
                .map(|_| (problem.span, "it arises here".to_owned()))
                .into_iter()
                .chain(problem.notes.clone());
            let related = related.filter_map(|(span, message)| {
                Some(DiagnosticRelatedInformation { location: self.location(span)?, message })
            });
            let with_hint = |message, hint| format!("{message}\nhelp: {hint}");
            Diagnostic {
                range: self.source().map(|source| text::range_of(source, span)).unwrap_or_default(),
                severity: Some(match problem.is_error() {
                    true => DiagnosticSeverity::ERROR,
                    false => DiagnosticSeverity::WARNING,
                }),
                source: Some("relevo".to_owned()),
                message: problem.hints.iter().fold(message, with_hint),
                related_information: Some(related.collect()),
                ..Diagnostic::default()
            }
        };
        self.checked.problems.iter().map(diagnostic).collect()
    }

    /// A problem in another file shows at the call that led to it, or at that file's import.
    fn place_here(&self, problem: &Problem) -> Span {
        let import = || {
            let module = self.loaded.modules.first()?;
            let items =
                module.tree.items.iter().filter(|item| matches!(item.kind, ItemKind::Import(_)));
            let is_culprit = |module: usize| self.loaded.modules[module].file == problem.span.file;
            Some(
                items
                    .zip(&module.imports)
                    .find(|(_, import)| import.module.is_some_and(is_culprit))?
                    .0
                    .span,
            )
        };
        let mut spans = [problem.span].into_iter().chain(problem.notes.iter().map(|note| note.0));
        spans.find(|span| span.file == FileId::FIRST).or_else(import).unwrap_or(Span {
            file: FileId::FIRST,
            start: 0,
            end: 0,
        })
    }

    /// None while there are syntax errors.
    pub fn formatting(&self) -> Option<Vec<TextEdit>> {
        let source = self.source().filter(|source| !syntax::is_toml(&source.name))?;
        let formatted = syntax::format(FileId::FIRST, &source.text).ok()?;
        let whole =
            text::range_of(source, Span { file: FileId::FIRST, start: 0, end: source.text.len() });
        Some(
            (formatted != source.text)
                .then(|| TextEdit::new(whole, formatted))
                .into_iter()
                .collect(),
        )
    }
}
