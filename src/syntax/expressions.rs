//! Builds expressions from the grammar's flat runs of operands and operators.

use std::iter::Peekable;

use super::ast::*;
use super::dsl::{Pair, Parsed, Parser, Parts, Rule};
use super::errors;
use crate::data::limits;
use crate::diag::{Problem, Span};

/// A level of brackets holds a few levels of the tree. Runs such as `----x` are bounded by this.
const MAX_DEPTH: usize = 8 * limits::NESTING;
const PRODUCT: u8 = 4;

fn node(kind: ExprKind, span: Span) -> Parsed<Expr> {
    let expr = Expr::new(kind, span);
    if expr.depth > MAX_DEPTH { Err(errors::too_deep(span)) } else { Ok(expr) }
}

/// The part of an expression that is still to be read.
struct Run<'a> {
    parser: Parser<'a>,
    parts: Peekable<Parts<'a>>,
    /// The result of a pipe, which is the first operand of whatever follows it.
    piped: Option<Expr>,
}

impl<'a> Run<'a> {
    fn take(&mut self, wanted: impl Fn(&Pair<'a>) -> bool) -> Option<Pair<'a>> {
        self.parts.next_if(wanted)
    }

    fn pipeline(&mut self) -> Parsed<Expr> {
        loop {
            let input = self.range()?;
            let mut stages = Vec::new();
            while self.take(|pair| pair.as_rule() == Rule::pipe).is_some() {
                let stage = self.parts.next().expect("a stage follows a pipe");
                stages.push(self.parser.call(stage)?);
            }
            let Some(last) = stages.last() else { return Ok(input) };
            let span = input.span.to(last.span);
            self.piped = Some(node(ExprKind::Pipe { input: Box::new(input), stages }, span)?);
        }
    }

    fn range(&mut self) -> Parsed<Expr> {
        let is_dots = |pair: &Pair| pair.as_rule() == Rule::through;
        let first = self.binary(0)?;
        if self.take(is_dots).is_none() {
            return Ok(first);
        }
        let last = self.binary(0)?;
        if let Some(more) = self.take(is_dots) {
            let problem = Problem::error("a range has two ends").at(self.parser.span(&more));
            return Err(problem.hint("for longer steps, write `[i * 10 for i in 0..5]`"));
        }
        let span = first.span.to(last.span);
        node(ExprKind::Range(Box::new([first, last])), span)
    }

    fn binary(&mut self, precedence: u8) -> Parsed<Expr> {
        let negations = if precedence == Operator::COMPARISON {
            self.prefixes(Some("not"))
        } else {
            Vec::new()
        };
        let operand = |run: &mut Self| {
            if precedence == PRODUCT { run.unary() } else { run.binary(precedence + 1) }
        };
        let first = operand(self)?;
        let mut rest = Vec::new();
        let operator = |pair: &Pair| {
            let infix = (pair.as_rule() == Rule::infix).then(|| pair.as_str());
            infix.and_then(Operator::from_symbol).filter(|op| op.precedence() == precedence)
        };
        while let Some(op) =
            self.take(|pair| operator(pair).is_some()).and_then(|pair| operator(&pair))
        {
            rest.push((op, operand(self)?));
        }
        let Some((_, last)) = rest.last() else { return self.prefixed(negations, first) };
        let span = first.span.to(last.span);
        if precedence == Operator::COMPARISON && rest.len() > 1 {
            let problem = Problem::error("comparisons cannot be chained");
            return Err(problem.at(span).hint("join them with `and`: `a < b and b < c`"));
        }
        self.prefixed(negations, node(ExprKind::Binary { first: Box::new(first), rest }, span)?)
    }

    fn prefixes(&mut self, only: Option<&str>) -> Vec<Pair<'a>> {
        if self.piped.is_some() {
            return Vec::new();
        }
        let wanted = |pair: &Pair| {
            pair.as_rule() == Rule::prefix && only.is_none_or(|only| pair.as_str() == only)
        };
        std::iter::from_fn(|| self.take(wanted)).collect()
    }

    fn prefixed(&self, prefixes: Vec<Pair<'a>>, operand: Expr) -> Parsed<Expr> {
        if prefixes.len() > limits::NESTING {
            return Err(errors::too_deep(self.parser.span(&prefixes[limits::NESTING])));
        }
        prefixes.iter().rev().try_fold(operand, |operand, prefix| {
            let span = self.parser.span(prefix).to(operand.span);
            let wrap = if prefix.as_str() == "-" { ExprKind::Negate } else { ExprKind::Not };
            node(wrap(Box::new(operand)), span)
        })
    }

    fn unary(&mut self) -> Parsed<Expr> {
        let prefixes = self.prefixes(None);
        let mut expr = match self.piped.take() {
            Some(piped) => piped,
            None => self.parser.primary(self.parts.next().expect("an operand follows"))?,
        };
        while let Some(pair) =
            self.take(|pair| matches!(pair.as_rule(), Rule::member | Rule::index))
        {
            let span = expr.span.to(self.parser.span(&pair));
            let (of, inner) = (Box::new(expr), Parts::inside(&pair).next_part());
            let kind = match pair.as_rule() {
                Rule::member => ExprKind::Member { of, name: self.parser.name(&inner) },
                _ => ExprKind::Index { of, index: Box::new(self.parser.expr(inner)?) },
            };
            expr = node(kind, span)?;
        }
        self.prefixed(prefixes, expr)
    }
}

impl<'a> Parser<'a> {
    pub(super) fn expr(self, pair: Pair<'a>) -> Parsed<Expr> {
        // Most expressions are one operand, and need no sorting by precedence.
        let mut parts = Parts::inside(&pair);
        if let (Some(only), None) = (parts.next(), parts.next()) {
            return stacker::maybe_grow(128 << 10, 4 << 20, || self.primary(only));
        }
        let mut run = Run { parser: self, parts: Parts::inside(&pair).peekable(), piped: None };
        stacker::maybe_grow(128 << 10, 4 << 20, || run.pipeline())
    }

    pub(super) fn primary(self, pair: Pair<'a>) -> Parsed<Expr> {
        let (span, mut parts) = (self.span(&pair), Parts::inside(&pair));
        let kind = match pair.as_rule() {
            Rule::number => {
                let digits = parts.next_part().as_str().replace('_', "");
                let unit = parts.next().map(|unit| self.name(&unit));
                let is_int = unit.is_none() && digits.bytes().all(|byte| byte.is_ascii_digit());
                ExprKind::Number { value: digits.parse().unwrap_or(f64::NAN), is_int, unit }
            }
            Rule::text => ExprKind::Text(self.unescape(&pair)?),
            Rule::boolean => ExprKind::Bool(pair.as_str() == "true"),
            Rule::list => self.list(parts)?,
            Rule::fold => ExprKind::Fold {
                name: self.name(&parts.next_part()),
                start: Box::new(self.expr(parts.next_part())?),
                clauses: self.clauses(&mut parts)?,
                step: Box::new(self.primary(parts.next_part())?),
            },
            Rule::record => ExprKind::Record(self.entries(parts)?),
            Rule::group => ExprKind::Group(Box::new(self.expr(parts.next_part())?)),
            Rule::reference => {
                let name = parts.next_part();
                if parts.next().is_none() {
                    return node(ExprKind::Name(name.as_str().to_owned()), self.span(&name));
                }
                let call = self.call(pair)?;
                let span = call.span;
                return node(ExprKind::Call(call), span);
            }
            Rule::block => return self.block(parts, span),
            _ => {
                let mut branches = Vec::new();
                while let Some(branch) = parts.take_if(Rule::branch) {
                    let mut parts = Parts::inside(&branch);
                    branches
                        .push([self.expr(parts.next_part())?, self.primary(parts.next_part())?]);
                }
                ExprKind::If { branches, otherwise: Box::new(self.primary(parts.next_part())?) }
            }
        };
        node(kind, span)
    }

    fn list(self, mut parts: Parts<'a>) -> Parsed<ExprKind> {
        let mut items = Vec::new();
        while let Some(item) = parts.take_if(Rule::enclosed) {
            items.push(self.expr(item)?);
        }
        let clauses = self.clauses(&mut parts)?;
        Ok(match items.pop_if(|_| !clauses.is_empty()) {
            Some(item) => ExprKind::Comprehension { item: Box::new(item), clauses },
            None => ExprKind::List(items),
        })
    }

    fn clauses(self, parts: &mut Parts<'a>) -> Parsed<Vec<Clause>> {
        let mut clauses = Vec::new();
        while let Some(pair) = parts.take_if(Rule::each).or_else(|| parts.take_if(Rule::filter)) {
            // Each clause is a level of the checker's recursion.
            if clauses.len() == limits::NESTING {
                return Err(errors::too_deep(self.span(&pair)));
            }
            let mut parts = Parts::inside(&pair);
            let name = parts.take_if(Rule::name).map(|name| self.name(&name));
            clauses.push(Clause { name, value: self.expr(parts.next_part())? });
        }
        Ok(clauses)
    }

    pub(super) fn block(self, mut parts: Parts<'a>, span: Span) -> Parsed<Expr> {
        let mut bindings = Vec::new();
        while let Some(pair) = parts.take_if(Rule::binding) {
            bindings.push(self.binding(&mut Parts::inside(&pair))?);
        }
        node(ExprKind::Block { bindings, result: Box::new(self.expr(parts.next_part())?) }, span)
    }

    fn call(self, pair: Pair<'a>) -> Parsed<Call> {
        let mut parts = Parts::inside(&pair);
        let first = self.name(&parts.next_part());
        let start = first.span;
        let (module, name) = match parts.take_if(Rule::name) {
            Some(second) => (Some(first), self.name(&second)),
            None => (None, first),
        };
        let list = parts.next();
        let span = start.to(list.as_ref().map_or(name.span, |list| self.span(list)));
        let argument = |pair| {
            let mut parts = Parts::inside(&pair);
            let label = parts
                .take_if(Rule::label)
                .map(|label| self.name(&Parts::inside(&label).next_part()));
            Ok(Argument { label, value: self.expr(parts.next_part())? })
        };
        let arguments = list.iter().flat_map(Parts::inside).map(argument).collect::<Parsed<_>>()?;
        Ok(Call { module, name, arguments, span })
    }

    pub(super) fn unescape(self, pair: &Pair<'a>) -> Parsed<String> {
        let quoted = pair.as_str();
        let (mut text, mut chars) = (String::new(), quoted[1..quoted.len() - 1].chars());
        while let Some(c) = chars.next() {
            text.push(match (c == '\\').then(|| chars.next().unwrap_or('\\')) {
                None => c,
                Some('n') => '\n',
                Some('t') => '\t',
                Some(plain @ ('"' | '\\')) => plain,
                Some(other) => {
                    let problem = Problem::error(format!("unknown escape `\\{other}`"));
                    let hint = "separate folders with `/`, or write a backslash as `\\\\`";
                    return Err(problem.at(self.span(pair)).hint(hint));
                }
            });
        }
        Ok(text)
    }
}
