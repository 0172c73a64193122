//! The standard library's functions, described as nodes are.

use serde_json::json;

use super::one_line;
use crate::check::standard;
use crate::data::Edition;
use crate::diag::FileId;
use crate::syntax::Parser;
use crate::syntax::ast::{Function, Item, ItemKind, Parameter};
use crate::syntax::print::{self, Printer};

const PRINTER: Printer = Printer { is_text: &|_| false };

/// A function that `import std.MODULE` brings.
pub struct StandardFunction {
    pub module: &'static str,
    pub doc: String,
    function: Function,
}

/// All of them, as a file of this edition gets them.
pub fn functions(edition: Edition) -> Vec<StandardFunction> {
    let of_module = |module: &'static str| {
        let text = standard::text(module, edition).unwrap_or_default();
        let items = Parser::new(FileId::DETACHED, text).module().0.items;
        items.into_iter().filter_map(move |Item { kind, doc, .. }| match kind {
            ItemKind::Function(function) => Some(StandardFunction { module, doc, function }),
            _ => None,
        })
    };
    standard::names().flat_map(of_module).collect()
}

impl StandardFunction {
    pub fn name(&self) -> &str {
        &self.function.name.text
    }

    /// The first sentence of its doc.
    pub fn summary(&self) -> String {
        let doc = one_line(&self.doc);
        doc.split_inclusive(". ").next().unwrap_or_default().trim_end().to_owned()
    }

    pub fn signature(&self) -> String {
        PRINTER.signature(&self.function)
    }

    /// Its entry for a terminal.
    pub fn text(&self) -> String {
        format!("{}\n\n{}\n\nIt needs `import std.{}`.", self.signature(), self.doc, self.module)
    }

    /// With the keys that a node has, and `module`.
    pub fn to_json(&self) -> serde_json::Value {
        let param = |Parameter { name, ty, default, doc }: &Parameter| {
            json!({
                "name": name.text,
                "type": ty.as_ref().map_or("Any".to_owned(), print::type_name),
                "required": default.is_none(),
                "default": default.as_ref().map(|default| PRINTER.expr(default)),
                "range": null,
                "choices": null,
                "doc": doc,
            })
        };
        let returns = self.function.returns.as_ref().map_or("Any".to_owned(), print::type_name);
        json!({
            "name": self.name(),
            "family": "std",
            "module": format!("std.{}", self.module),
            "signature": self.signature(),
            "doc": self.doc,
            "params": self.function.parameters.iter().map(param).collect::<Vec<_>>(),
            "results": [{ "name": "", "type": returns, "doc": "" }],
            "example": null,
        })
    }
}
