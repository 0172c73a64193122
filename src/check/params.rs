//! `param`s, and the command line's values for them.

use super::Checker;
use super::scope::Scope;
use crate::diag::{Problem, Source, did_you_mean, one_of};
use crate::graph::Named;
use crate::syntax::Parser;
use crate::syntax::ast::{Expr, ExprKind, ItemKind, Param};
use crate::types::{Kind, Type};
use crate::value::Value;

/// In `[params]` nothing says what type is expected, so a string is text if it ends like a
/// file's name, or is no expression and does not start like one.
fn toml_text(expr: &Expr, is_defined: impl Fn(&str) -> bool) -> Option<&str> {
    let ExprKind::Quoted { text, parsed } = &expr.kind else { return None };
    let starts_like_a_value = text.starts_with(|c: char| c.is_ascii_digit() || "-([\"".contains(c));
    let last_word = text.rsplit(|c: char| !c.is_alphanumeric() && !"._".contains(c)).next();
    let is_no_member =
        last_word.and_then(|word| word.split_once('.')).is_some_and(|(owner, ending)| {
            !owner.is_empty() && ending.starts_with(char::is_alphabetic) && !is_defined(owner)
        });
    // `a..b` was text before the language had ranges.
    let is_bare_range = text.contains("..") && !text.contains(['(', '[', '{']);
    let is_text = looks_like_a_file(text)
        || (is_no_member && !text.contains(' '))
        || ((parsed.is_err() || is_bare_range) && !starts_like_a_value);
    is_text.then_some(text)
}

/// Text from the command line. Only a pair of quotes around all of it is not part of it.
fn unquoted<'t>(text: &'t str, parsed: &'t Result<Expr, Problem>) -> &'t str {
    let inside = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    match (inside, parsed) {
        // Not unescaped, so that a Windows path keeps its backslashes.
        (Some(inside), _) if !inside.contains('"') => inside,
        (Some(_), Ok(Expr { kind: ExprKind::Text(literal), span, .. }))
            if span.end == text.len() =>
        {
            literal
        }
        _ => text,
    }
}

/// Any other ending could be a member or an imported name, as in `2 * rocks.size`.
const EXTENSIONS: [&str; 25] = [
    "asc", "csv", "dat", "exr", "f32", "geojson", "glb", "gz", "hgt", "jpeg", "jpg", "json", "npy",
    "obj", "png", "r16", "r32", "r8", "raw", "tif", "tiff", "tsv", "txt", "xyz", "zip",
];

pub fn looks_like_a_file(text: &str) -> bool {
    let extension = text.rsplit_once('.').map_or("", |(_, extension)| extension);
    EXTENSIONS.iter().any(|known| known.eq_ignore_ascii_case(extension))
}

impl<'a> Checker<'a> {
    pub(super) fn param(&mut self, param: &'a Param, module: usize) -> Value {
        let (binding, mut scope) = (&param.binding, Scope::of_module(module));
        let (name, mut span) = (&binding.name.text, binding.value.span);
        let subject = format!("`{name}`");
        let modules = &self.loaded.modules;
        let is_defined = |other: &str| {
            modules[module].imports.iter().any(|import| import.qualifier == other)
                || other != name && modules.iter().any(|module| module.values.contains_key(other))
        };
        let mut value = match toml_text(&binding.value, is_defined).filter(|_| binding.ty.is_none())
        {
            Some(text) => {
                self.meanings.texts.insert(span);
                Value::Text(text.into(), span.file)
            }
            None => self.binding(binding, &mut scope, &Type::Any),
        };
        // Whether a number is whole is for its users to judge, unless the type is written.
        let ty = match (&binding.ty, value.ty()) {
            (None, Type::Scalar(Kind::Int)) => {
                Type::OneOf(vec![Type::Scalar(Kind::Int), Type::Scalar(Kind::NUMBER)])
            }
            (None, Type::Choice(_)) => Type::Any,
            (_, ty) => ty,
        };
        if let Some((key, text)) = self.setting_for(name, module) {
            let (file, _) =
                self.sources.add(Source::new(format!("--set {key}"), None, text.clone()));
            span = crate::diag::Span { file, start: 0, end: text.len() };
            value = match Parser::new(file, text).expression() {
                parsed if ty == Type::Text => Value::Text(unquoted(text, &parsed).into(), file),
                _ if text.starts_with('#') => {
                    self.coerce_or_report(&Value::text(text), &ty, &subject, None, span)
                }
                Ok(expr) => self.evaluate_as(self.settings.alloc(expr), &mut scope, &ty, &subject),
                Err(problem) => self.report(problem),
            };
        }
        if !value.ports().is_empty() {
            let problem = Problem::error(format!("the param {subject} must be a constant"));
            return self.report(problem.at(span).hint("bind fields and measurements with `let`"));
        }
        if let Some(bounds) = &param.bounds {
            let bound_subject = format!("a bound of {subject}");
            let [low, high] = bounds
                .each_ref()
                .map(|bound| self.evaluate_as(bound, &mut scope, &ty, &bound_subject));
            let range = format!("{}..{}", low.spell(), high.spell());
            let bounds_span = bounds[0].span.to(bounds[1].span);
            match [&value, &low, &high].map(Value::as_constant) {
                [_, Some(low), Some(high)] if low > high => {
                    self.report(
                        Problem::error(format!("the range {range} is empty")).at(bounds_span),
                    );
                }
                [Some(number), Some(low), Some(high)] if number < low || number > high => {
                    let message =
                        format!("{subject} must be in the range {range}, found {}", value.spell());
                    self.report(Problem::error(message).at(span));
                }
                numbers
                    if numbers.contains(&None)
                        && [&value, &low, &high].iter().all(|value| value.is_known()) =>
                {
                    self.report(
                        Problem::error("a range needs a number and two constant bounds")
                            .at(bounds_span),
                    );
                }
                [_, Some(low), Some(high)] => {
                    self.meanings.bounds.insert(binding.name.span, [low, high]);
                }
                _ => {}
            }
        }
        value
    }

    /// The command line's expressions, evaluated among the recipe's names.
    pub(super) fn given_expressions(&mut self) -> Vec<Named> {
        let given = &self.overrides.expressions;
        let evaluate = |(flag, text): &'a (&str, String)| {
            let (file, _) = self.sources.add(Source::new(flag.to_string(), None, text.clone()));
            let value = match Parser::new(file, text).expression() {
                Ok(expr) => {
                    self.evaluate(self.settings.alloc(expr), &mut Scope::of_module(0), &Type::Error)
                }
                Err(problem) => self.report(problem),
            };
            Named { name: flag.to_string(), value }
        };
        given.iter().map(evaluate).collect()
    }

    /// The names by which `--set` knows a module's params: `peak`, or `rocks.size`.
    fn setting_names(&self, name: &str, module: usize) -> Vec<String> {
        let imports =
            self.loaded.modules[0].imports.iter().filter(|import| import.module == Some(module));
        imports
            .map(|import| format!("{}.{name}", import.qualifier))
            .chain((module == 0).then(|| name.to_owned()))
            .collect()
    }

    fn setting_for(&self, name: &str, module: usize) -> Option<(&'a String, &'a String)> {
        self.setting_names(name, module)
            .iter()
            .find_map(|key| self.overrides.params.get_key_value(key))
    }

    /// Each param that `--set` can reach, with its module and item.
    pub(super) fn settable(&self) -> Vec<(String, usize, usize)> {
        let mut found = Vec::new();
        for (module, loaded) in self.loaded.modules.iter().enumerate() {
            for (index, item) in loaded.tree.items.iter().enumerate() {
                if let ItemKind::Param(param) = &item.kind {
                    found.extend(
                        self.setting_names(&param.binding.name.text, module)
                            .into_iter()
                            .map(|name| (name, module, index)),
                    );
                }
            }
        }
        found
    }

    pub(super) fn refuse_unknown_settings(&mut self) {
        let known: Vec<_> = self.settable().into_iter().map(|param| param.0).collect();
        for name in self.overrides.params.keys().filter(|name| !known.contains(name)) {
            let hint = match name.as_str() {
                "seed" | "resolution" => format!("use `--{name}`"),
                _ if self.loaded.modules[0].values.contains_key(name) => {
                    format!("declare `{name}` with `param` instead of `let`")
                }
                _ if known.is_empty() => "this recipe declares no `param`".to_owned(),
                _ => did_you_mean(name, known.iter().map(String::as_str))
                    .unwrap_or(format!("set {}", one_of(&known))),
            };
            self.report(Problem::error(format!("there is no param `{name}` to set")).hint(hint));
        }
    }

    /// Whether a TOML string, where text is expected, names a param that holds text.
    pub(super) fn is_text_param(&mut self, name: &str, scope: &Scope<'a>) -> bool {
        let Some(module) = scope.module else { return false };
        let loaded = &self.loaded.modules[module];
        loaded.values.get(name).is_some_and(|&index| {
            let item = &loaded.tree.items[index];
            let is_own_default = self.defining.last().is_some_and(|open| open.text == name);
            matches!(item.kind, ItemKind::Param(_))
                && !is_own_default
                && self.global(module, index, item.span).ty() == Type::Text
        })
    }
}
