//! Writes a syntax tree as DSL text. Parentheses are nodes of the tree, so none need adding.

use super::ast::*;

pub fn quoted(text: &str) -> String {
    format!(
        "\"{}\"",
        text.replace('\\', "\\\\").replace('"', "\\\"").replace('\n', "\\n").replace('\t', "\\t")
    )
}

pub fn type_name(ty: &TypeName) -> String {
    ty.argument.as_ref().map_or_else(
        || ty.name.text.clone(),
        |argument| format!("{}<{}>", ty.name.text, type_name(argument)),
    )
}

fn annotation(ty: &Option<TypeName>) -> String {
    ty.as_ref().map(|ty| format!(": {}", type_name(ty))).unwrap_or_default()
}

fn joined(parts: impl IntoIterator<Item = String>) -> String {
    parts.into_iter().collect::<Vec<_>>().join(", ")
}

pub struct Printer<'a> {
    /// Whether a TOML string stands for text.
    pub is_text: &'a dyn Fn(&Expr) -> bool,
}

impl Printer<'_> {
    pub fn item(&self, item: &Item) -> String {
        let doc: String = item.doc.lines().map(|line| format!("## {line}\n")).collect();
        doc + &match &item.kind {
            ItemKind::Edition(edition) => format!("edition {}", self.expr(edition)),
            ItemKind::Terrain(entries) => {
                format!(
                    "terrain {{\n{}}}",
                    entries.iter().map(|entry| self.entry(entry) + "\n").collect::<String>()
                )
            }
            ItemKind::Import(Import { target, is_file, alias }) => {
                let alias =
                    alias.as_ref().map(|alias| format!(" as {}", alias.text)).unwrap_or_default();
                format!(
                    "import {}{alias}",
                    if *is_file { quoted(&target.text) } else { target.text.clone() }
                )
            }
            ItemKind::Param(Param { binding, bounds }) => {
                let bounds = bounds
                    .as_deref()
                    .map(|[low, high]| format!(" in {}..{}", self.expr(low), self.expr(high)));
                format!("param {}{}", self.binding(binding), bounds.unwrap_or_default())
            }
            ItemKind::Let(binding) => format!("let {}", self.binding(binding)),
            ItemKind::Function(function) => {
                format!("fn {} {{\n{}\n}}", self.signature(function), self.body(&function.body))
            }
            ItemKind::Assert { condition, message } => format!(
                "assert {}",
                joined([condition].into_iter().chain(message).map(|expr| self.expr(expr)))
            ),
            ItemKind::Statement(expr) => self.expr(expr),
            ItemKind::Broken(_) => String::new(),
        }
    }

    /// `name(a: Type = 1) -> Type`.
    pub fn signature(&self, Function { name, parameters, returns, .. }: &Function) -> String {
        let returns =
            returns.as_ref().map(|ty| format!(" -> {}", type_name(ty))).unwrap_or_default();
        let parameters = joined(parameters.iter().map(|parameter| self.parameter(parameter)));
        format!("{}({parameters}){returns}", name.text)
    }

    fn binding(&self, Binding { name, ty, value }: &Binding) -> String {
        format!("{}{} = {}", name.text, annotation(ty), self.expr(value))
    }

    pub fn parameter(&self, Parameter { name, ty, default, .. }: &Parameter) -> String {
        format!(
            "{}{}{}",
            name.text,
            annotation(ty),
            default.as_ref().map(|value| format!(" = {}", self.expr(value))).unwrap_or_default()
        )
    }

    fn entry(&self, Entry { name, value }: &Entry) -> String {
        format!("{}: {}", name.text, self.expr(value))
    }

    /// A block's lines without its braces, or any other expression.
    pub fn body(&self, expr: &Expr) -> String {
        let ExprKind::Block { bindings, result } = &expr.kind else { return self.expr(expr) };
        bindings
            .iter()
            .map(|binding| format!("let {}\n", self.binding(binding)))
            .collect::<String>()
            + &self.expr(result)
    }

    fn call(&self, Call { module, name, arguments, .. }: &Call) -> String {
        let argument = |Argument { label, value }: &Argument| {
            label.as_ref().map(|label| format!("{}: ", label.text)).unwrap_or_default()
                + &self.expr(value)
        };
        let module = module.as_ref().map(|module| format!("{}.", module.text)).unwrap_or_default();
        format!("{module}{}({})", name.text, joined(arguments.iter().map(argument)))
    }

    fn clauses(&self, clauses: &[Clause]) -> String {
        let clause = |Clause { name, value }: &Clause| match name {
            Some(name) => format!(" for {} in {}", name.text, self.expr(value)),
            None => format!(" if {}", self.expr(value)),
        };
        clauses.iter().map(clause).collect()
    }

    pub fn expr(&self, expr: &Expr) -> String {
        stacker::maybe_grow(64 << 10, 1 << 20, || match &expr.kind {
            ExprKind::Number { value, is_int: false, unit: None } => format!("{value:?}"),
            ExprKind::Number { value, unit, .. } => {
                format!("{value}{}", unit.as_ref().map_or("", |unit| &unit.text))
            }
            ExprKind::Bool(truth) => truth.to_string(),
            ExprKind::Quoted { parsed: Ok(inner), .. } if !(self.is_text)(expr) => self.expr(inner),
            ExprKind::Text(text) | ExprKind::Quoted { text, .. } => quoted(text),
            ExprKind::Name(name) => name.clone(),
            ExprKind::List(items) => {
                format!("[{}]", joined(items.iter().map(|item| self.expr(item))))
            }
            ExprKind::Record(entries) => {
                format!("{{ {} }}", joined(entries.iter().map(|entry| self.entry(entry))))
            }
            ExprKind::Group(inner) => format!("({})", self.expr(inner)),
            ExprKind::Call(call) => self.call(call),
            ExprKind::Pipe { input, stages } => stages
                .iter()
                .fold(self.expr(input), |text, stage| text + " |> " + &self.call(stage)),
            ExprKind::Member { of, name } => format!("{}.{}", self.expr(of), name.text),
            ExprKind::Index { of, index } => format!("{}[{}]", self.expr(of), self.expr(index)),
            ExprKind::Negate(operand) => format!("-{}", self.expr(operand)),
            ExprKind::Not(operand) => format!("not {}", self.expr(operand)),
            ExprKind::Binary { first, rest } => {
                rest.iter().fold(self.expr(first), |text, (op, operand)| {
                    text + " " + op.symbol() + " " + &self.expr(operand)
                })
            }
            ExprKind::If { branches, otherwise } => {
                let branch = |[condition, body]: &[Expr; 2]| {
                    format!("if {} {} else ", self.expr(condition), self.expr(body))
                };
                branches.iter().map(branch).collect::<String>() + &self.expr(otherwise)
            }
            ExprKind::Block { bindings, result } if bindings.is_empty() => {
                format!("{{ {} }}", self.expr(result))
            }
            ExprKind::Block { .. } => format!("{{\n{}\n}}", self.body(expr)),
            ExprKind::Range(ends) => format!("{}..{}", self.expr(&ends[0]), self.expr(&ends[1])),
            ExprKind::Comprehension { item, clauses } => {
                format!("[{}{}]", self.expr(item), self.clauses(clauses))
            }
            ExprKind::Fold { name, start, clauses, step } => {
                let (start, clauses) = (self.expr(start), self.clauses(clauses));
                format!("fold {} = {start}{clauses} {}", name.text, self.expr(step))
            }
        })
    }
}
