//! Go to definition, and references.

use std::collections::BTreeMap;

use lsp_types::Location;

use super::analysis::Analysis;
use super::index::{Index, Target};
use crate::diag::Span;

pub fn definition(analysis: &Analysis, offset: usize) -> Option<Location> {
    match Index::of(&analysis.loaded).at(offset)?.1 {
        Target::Definition(span, _) => analysis.location(span),
        Target::Module(module) => {
            analysis.location(Span { file: analysis.loaded.modules[module].file, start: 0, end: 0 })
        }
        _ => None,
    }
}

/// In this document, what it imports, and the other open documents.
pub fn references(analysis: &Analysis, offset: usize) -> Vec<Location> {
    let Some((_, Target::Definition(span, _))) = Index::of(&analysis.loaded).at(offset) else {
        return Vec::new();
    };
    let (Some(defined), name) = (analysis.location(span), analysis.loaded.sources.text(span))
    else {
        return Vec::new();
    };
    let mut found = BTreeMap::new();
    for other in analysis.server.uris.keys().map(|path| Analysis::of(analysis.server, path)) {
        for (used, target) in Index::of(&other.loaded).occurrences {
            if matches!(target, Target::Definition(span, _) if other.loaded.sources.text(span) == name && other.location(span).as_ref() == Some(&defined))
            {
                found.extend(
                    other
                        .location(used)
                        .map(|location| ((location.uri.to_string(), used.start), location)),
                );
            }
        }
    }
    found.into_values().collect()
}
