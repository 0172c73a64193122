//! Rename, which is tried on a copy of the documents before it is offered.

use std::collections::BTreeMap;

use lsp_types::{TextEdit, WorkspaceEdit};

use super::analysis::Analysis;
use super::index::{Index, Target};
use super::navigation::references;
use super::{Server, text};
use crate::diag::{FileId, Span};
use crate::graph::Hashes;
use crate::syntax::Parser;
use crate::syntax::ast::{ExprKind, Item, ItemKind};

/// Each document's edits, in order, by its URI.
type Changes = BTreeMap<String, Vec<TextEdit>>;

pub fn rename(analysis: &Analysis, offset: usize, new_name: &str) -> Result<WorkspaceEdit, String> {
    let index = Index::of(&analysis.loaded);
    let Some((_, Target::Definition(span, item))) = index.at(offset) else {
        return Err("only a name that a recipe defines can be renamed".to_owned());
    };
    if analysis.location(span).is_none() {
        return Err("this name belongs to the standard library".to_owned());
    }
    if !Parser::new(FileId::DETACHED, new_name)
        .expression()
        .is_ok_and(|expr| matches!(expr.kind, ExprKind::Name(name) if name == new_name))
    {
        return Err(format!("`{new_name}` cannot be a name"));
    }

    // The new name must not be in use in any item where the old one is, or a use could change its meaning.
    let is_function =
        |item: Option<&Item>| item.is_some_and(|item| matches!(item.kind, ItemKind::Function(_)));
    let item_at = |used: Span| {
        let module = analysis.loaded.modules.iter().find(|module| module.file == used.file)?;
        module
            .tree
            .items
            .iter()
            .find(|item| (item.span.start..item.span.end).contains(&used.start))
            .map(|item| item.span)
    };
    let uses = index
        .occurrences
        .iter()
        .filter(|(_, target)| matches!(target, Target::Definition(defined, _) if *defined == span));
    let homes: Vec<_> = uses.map(|(used, _)| item_at(*used)).collect();
    let clashes = |&(used, target): &(Span, Target)| {
        let (is_rival, is_global) = match target {
            Target::Definition(defined, rival) => {
                (defined != span && is_function(rival) == is_function(item), rival.is_some())
            }
            Target::Node(_) => (is_function(item), true),
            _ => (false, false),
        };
        let is_near = if item.is_some() && is_global {
            used.file == span.file || used.file == FileId::FIRST
        } else {
            homes.contains(&item_at(used))
        };
        is_rival && analysis.loaded.sources.text(used) == Some(new_name) && is_near
    };
    if index.occurrences.iter().any(clashes) {
        return Err(format!("`{new_name}` is already in use"));
    }

    let mut changes = Changes::new();
    for location in references(analysis, offset) {
        changes
            .entry(location.uri.to_string())
            .or_default()
            .push(TextEdit::new(location.range, new_name.to_owned()));
    }
    try_out(analysis.server, &changes, new_name)?;
    let by_uri = changes.into_iter().map(|(uri, edits)| (text::parse_uri(&uri), edits));
    Ok(WorkspaceEdit::new(by_uri.collect()))
}

/// Refuses changes after which any open document would mean something else.
fn try_out(server: &Server, changes: &Changes, new_name: &str) -> Result<(), String> {
    let mut edited = server.clone();
    for (uri, edits) in changes {
        let path = text::path_of(uri);
        let source = crate::check::read_source(&path, server.open.get(&path).cloned());
        let mut document = source.map_err(|problem| problem.message)?.text;
        for edit in edits.iter().rev() {
            text::apply(&mut document, Some(edit.range), new_name);
        }
        edited.open.insert(path, document);
    }
    for path in server.uris.keys() {
        let before = Analysis::of(server, path);
        let is_touched = before.loaded.modules.iter().any(|module| {
            let location = before.location(Span { file: module.file, start: 0, end: 0 });
            location.is_some_and(|location| changes.contains_key(location.uri.as_str()))
        });
        if !is_touched {
            continue;
        }
        let name = path.file_name().unwrap_or_default().display();
        let mut items = before.loaded.modules.iter().flat_map(|module| &module.tree.items);
        if items.any(|item| matches!(item.kind, ItemKind::Broken(_))) {
            return Err(format!(
                "mend the syntax errors in {name} first: they may hide uses of the name"
            ));
        }
        if meaning(&before) != meaning(&Analysis::of(&edited, path)) {
            return Err(format!("renaming it to `{new_name}` would change the meaning of {name}"));
        }
    }
    Ok(())
}

/// The number of errors, which definition each name refers to, and what the recipe builds.
fn meaning(analysis: &Analysis) -> (usize, Vec<Option<usize>>, Option<blake3::Hash>) {
    let errors = analysis.checked.problems.iter().filter(|problem| problem.is_error()).count();
    let mut definitions = BTreeMap::new();
    let number = |(_, target): (Span, Target)| {
        let Target::Definition(span, _) = target else { return None };
        let next = definitions.len();
        Some(*definitions.entry(span).or_insert(next))
    };
    let uses = Index::of(&analysis.loaded).occurrences.into_iter().map(number).collect();
    let hash = (errors == 0).then(|| Hashes::of_program(&analysis.checked.program).ok());
    (errors, uses, hash.flatten())
}
