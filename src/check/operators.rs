//! Operators and `if`, on scalars, fields and colours alike.

use super::coerce::unit_hint;
use super::scope::Scope;
use super::{Checker, Place};
use crate::diag::{Problem, Span};
use crate::syntax::ast::{Expr, Operator};
use crate::types::{Kind, Type};
use crate::value::{Primitive, Term, Value};

/// A value that arithmetic can use.
struct Operand {
    kind: Kind,
    is_field: bool,
    /// One per colour channel; none if the value is unknown.
    terms: Option<[Term; 3]>,
    span: Span,
}

impl Operand {
    fn constant(kind: Kind, value: f64, span: Span) -> Self {
        Self { kind, is_field: false, terms: Some([Term::Const(value); 3]), span }
    }

    fn ty(&self) -> Type {
        if self.is_field { Type::Field(self.kind) } else { Type::Scalar(self.kind) }
    }

    /// In arithmetic a true-or-false field is a mask of numbers.
    fn numeric_kind(&self) -> Kind {
        if self.kind == Kind::Bool && self.is_field { Kind::NUMBER } else { self.kind }
    }
}

/// The kind that both can be read as.
fn common_kind(a: Kind, b: Kind) -> Option<Kind> {
    if a == b { Some(a) } else { (a.in_field() == b.in_field()).then_some(a.in_field()) }
}

fn node_name(op: Operator) -> &'static str {
    match op {
        Operator::Add => "add",
        Operator::Subtract => "subtract",
        Operator::Multiply => "multiply",
        Operator::Divide => "divide",
        Operator::And | Operator::Or => op.symbol(),
        _ => "compare",
    }
}

impl<'a> Checker<'a> {
    /// None if it is no number, which has then been reported.
    fn operand(&mut self, value: &Value, user: &str, span: Span) -> Option<Operand> {
        let value = self.numeric_view(value, span);
        let ty = value.ty();
        let Some(kind) = ty.kind() else {
            if !matches!(ty, Type::Error | Type::Any) {
                self.report(
                    Problem::error(format!("`{user}` takes numbers and fields, not `{ty}`"))
                        .at(span),
                );
            }
            return None;
        };
        let terms = match value {
            Value::Number(_, term) => Some([term; 3]),
            Value::Color(terms) => Some(terms),
            _ => None,
        };
        Some(Operand { kind, is_field: matches!(ty, Type::Field(_)), terms, span })
    }

    fn truth(&mut self, value: &Value, user: &str, span: Span) -> Option<Operand> {
        let operand = self.operand(value, user, span)?;
        if operand.kind != Kind::Bool {
            let example =
                format!("compare it with something, as in `... > {}`", operand.kind.spell(0.5));
            let problem =
                Problem::error(format!("`{user}` needs true or false, found `{}`", operand.ty()));
            self.report(problem.at(span).hint(example));
            return None;
        }
        Some(operand)
    }

    fn apply(
        &mut self,
        primitive: Primitive,
        operands: &[&Operand],
        kind: Kind,
        name: &'static str,
        span: Span,
    ) -> Value {
        let is_field = operands.iter().any(|operand| operand.is_field);
        let ty = if is_field { Type::Field(kind.in_field()) } else { Type::Scalar(kind) };
        let known: Option<Vec<_>> = operands.iter().map(|operand| operand.terms).collect();
        let Some(known) = known else { return Value::Unknown(ty) };
        let origin = self.origin(name, span);
        let mut results = Vec::new();
        for channel in 0..if kind == Kind::Color { 3 } else { 1 } {
            let terms: Vec<_> = known.iter().map(|terms| terms[channel]).collect();
            let term = self.graph.apply(primitive, &terms, &origin);
            if let Err(problem) = self.graph.require_finite(term, primitive, &terms, &origin) {
                return self.report_value(problem.at(span), ty);
            }
            results.push(term);
        }
        match results[..] {
            [red, green, blue] => Value::Color([red, green, blue]),
            _ => Value::Number(ty.kind().unwrap_or(kind), results[0]),
        }
    }

    pub(super) fn negate(&mut self, inner: &'a Expr, span: Span, scope: &mut Scope<'a>) -> Value {
        let value = self.evaluate(inner, scope, &Type::Error);
        match self.operand(&value, "-", inner.span) {
            Some(operand) if operand.numeric_kind() == Kind::Bool => {
                self.report(Problem::error("cannot negate `Bool`").at(span).hint("write `not`"))
            }
            Some(operand) if value.as_constant().is_some() || self.step(span) => {
                let (kind, zero) =
                    (operand.numeric_kind(), Operand::constant(Kind::Int, 0.0, span));
                self.apply(Primitive::Subtract, &[&zero, &operand], kind, "negate", span)
            }
            _ => Value::ERROR,
        }
    }

    pub(super) fn not(&mut self, inner: &'a Expr, span: Span, scope: &mut Scope<'a>) -> Value {
        let value = self.evaluate(inner, scope, &Type::Error);
        self.opposite(&value, inner.span, span)
    }

    fn opposite(&mut self, value: &Value, inner: Span, span: Span) -> Value {
        let Some(operand) = self.truth(value, "not", inner).filter(|_| self.step(span)) else {
            return Value::ERROR;
        };
        self.apply(
            Primitive::Subtract,
            &[&Operand::constant(Kind::Bool, 1.0, span), &operand],
            Kind::Bool,
            "not",
            span,
        )
    }

    pub(super) fn binary(
        &mut self,
        first: &'a Expr,
        rest: &'a [(Operator, Expr)],
        scope: &mut Scope<'a>,
    ) -> Value {
        let (mut left, mut left_span) = (self.evaluate(first, scope, &Type::Error), first.span);
        for (op, operand) in rest {
            let expected = if let Value::Choice(choices, _) = left {
                Type::Choice(choices)
            } else {
                Type::Error
            };
            let right = self.evaluate(operand, scope, &expected);
            let span = left_span.to(operand.span);
            let result = self
                .step(span)
                .then(|| self.operate(*op, (&left, left_span), (&right, operand.span)));
            (left, left_span) = (result.flatten().unwrap_or(Value::ERROR), span);
        }
        left
    }

    fn operate(
        &mut self,
        op: Operator,
        left: (&Value, Span),
        right: (&Value, Span),
    ) -> Option<Value> {
        use Operator::*;
        let span = left.1.to(right.1);
        if let Some(value) = self.operate_on_words(op, left.0, right.0, span) {
            return Some(value);
        }
        let read = if matches!(op, And | Or) { Self::truth } else { Self::operand };
        let sides = [left, right].map(|(value, span)| read(self, value, op.symbol(), span));
        let [Some(a), Some(b)] = sides else { return None };
        let Some(kind) = result_kind(op, &a, &b) else {
            return Some(self.report(self.mismatch(op, &a, &b).at(span)));
        };
        if let Some(evidence) =
            self.evidence.as_mut().filter(|_| op.precedence() == Operator::COMPARISON)
        {
            let computed = [left, right].into_iter().map(|(value, span)| (span, value.principal()));
            evidence.extend(
                computed.filter(|side| matches!(side.1, Value::Number(_, Term::Scalar(_)))),
            );
        }
        let (primitive, operands) = match op {
            Add => (Primitive::Add, [&a, &b]),
            Subtract => (Primitive::Subtract, [&a, &b]),
            Multiply => (Primitive::Multiply, [&a, &b]),
            Divide => (Primitive::Divide, [&a, &b]),
            And => (Primitive::Min, [&a, &b]),
            Or => (Primitive::Max, [&a, &b]),
            Less => (Primitive::Less, [&a, &b]),
            LessOrEqual => (Primitive::LessOrEqual, [&a, &b]),
            Greater => (Primitive::Less, [&b, &a]),
            GreaterOrEqual => (Primitive::LessOrEqual, [&b, &a]),
            Equal | NotEqual => (Primitive::Equal, [&a, &b]),
        };
        let value = self.apply(primitive, &operands, kind, node_name(op), span);
        Some(if op == NotEqual { self.opposite(&value, span, span) } else { value })
    }

    /// Text joins with `+`; text and choices compare with `==` and `!=`.
    fn operate_on_words(
        &mut self,
        op: Operator,
        left: &Value,
        right: &Value,
        span: Span,
    ) -> Option<Value> {
        const LONGEST_TEXT: usize = 4096;
        // So that a loop can number its files.
        let digits = match (op, left.ty(), right) {
            (Operator::Add, Type::Text, Value::Number(Kind::Int, Term::Const(number))) => {
                Some(Value::text(&(*number as i64).to_string()))
            }
            (Operator::Add, Type::Text, Value::Unknown(Type::Scalar(Kind::Int))) => {
                Some(Value::ERROR)
            }
            _ => None,
        };
        let right = digits.as_ref().unwrap_or(right);
        let is_word =
            |value: &Value| matches!(value.ty(), Type::Text | Type::Choice(_) | Type::Error);
        if !is_word(left) || !is_word(right) {
            return None;
        }
        Some(match (op, left, right) {
            (_, Value::Unknown(_), _) | (_, _, Value::Unknown(_)) => Value::ERROR,
            (Operator::Add, Value::Text(a, _), Value::Text(b, _))
                if a.len() + b.len() > LONGEST_TEXT =>
            {
                self.report(
                    Problem::error(format!(
                        "joined text is longer than the limit of {LONGEST_TEXT} bytes"
                    ))
                    .at(span),
                )
            }
            (Operator::Add, Value::Text(a, file), Value::Text(b, _)) => {
                Value::Text(format!("{a}{b}").into(), *file)
            }
            (Operator::Equal | Operator::NotEqual, ..) => Value::constant(
                Kind::Bool,
                f64::from((left.spell() == right.spell()) == (op == Operator::Equal)),
            ),
            _ => return None,
        })
    }

    fn mismatch(&self, op: Operator, a: &Operand, b: &Operand) -> Problem {
        let (left, right) = (a.ty(), b.ty());
        let problem = Problem::error(match op {
            Operator::Add => format!("cannot add `{left}` and `{right}`"),
            Operator::Subtract => format!("cannot subtract `{right}` from `{left}`"),
            Operator::Multiply => format!("cannot multiply `{left}` by `{right}`"),
            Operator::Divide => format!("cannot divide `{left}` by `{right}`"),
            _ => format!("cannot compare `{left}` with `{right}`"),
        });
        if matches!(op, Operator::Multiply | Operator::Divide) {
            problem
        } else {
            problem.hints(self.unit_slip(a, b))
        }
    }

    fn unit_slip(&self, a: &Operand, b: &Operand) -> Option<String> {
        let (bare, measured) = if a.kind.has_unit() { (b, a) } else { (a, b) };
        unit_hint(bare.kind, measured.kind, self.sources.text(bare.span))
    }

    pub(super) fn conditional(
        &mut self,
        branches: &'a [[Expr; 2]],
        otherwise: &'a Expr,
        scope: &mut Scope<'a>,
        expected: &Type,
    ) -> Value {
        let mut settled = false;
        let mut arms = Vec::new();
        for [condition, body] in branches {
            let value = self.branch(condition, settled, scope, &Type::Error);
            let truth =
                self.truth(&value, "if", condition.span).filter(|_| self.step(condition.span));
            let known = value.as_constant().filter(|_| truth.is_some());
            arms.push((
                truth,
                self.branch(body, settled || known == Some(0.0), scope, expected),
                body.span,
            ));
            settled |= known == Some(1.0);
        }
        let (mut result, mut span) =
            (self.branch(otherwise, settled, scope, expected), otherwise.span);
        for (truth, value, body) in arms.into_iter().rev() {
            let chosen =
                truth.and_then(|truth| self.choose(&truth, (&value, body), (&result, span)));
            (result, span) = (chosen.unwrap_or(Value::ERROR), body.to(span));
        }
        result
    }

    fn branch(
        &mut self,
        body: &'a Expr,
        untaken: bool,
        scope: &mut Scope<'a>,
        expected: &Type,
    ) -> Value {
        let place = Place { untaken: untaken || self.context.untaken, ..self.context.clone() };
        self.within(place, |checker| checker.evaluate(body, scope, expected))
    }

    fn choose(
        &mut self,
        condition: &Operand,
        yes: (&Value, Span),
        no: (&Value, Span),
    ) -> Option<Value> {
        let known = condition.terms.and_then(|terms| terms[0].constant());
        let taken = known.map(|truth| if truth != 0.0 { yes.0 } else { no.0 });
        let is_numeric = |value: &Value| value.principal().ty().kind().is_some();
        // A condition that is known now can choose between any two values.
        let is_late = condition.is_field || matches!(condition.terms, Some([Term::Scalar(_), ..]));
        let are_numbers = is_numeric(yes.0) && is_numeric(no.0);
        if !is_late && !are_numbers {
            return taken.cloned();
        }
        let sides = [yes, no]
            .map(|(value, span)| self.operand(&super::coerce::text_as_color(value), "if", span));
        let [Some(a), Some(b)] = sides else { return None };
        let span = condition.span.to(no.1);
        let Some(kind) =
            common_kind(a.kind, b.kind).or(common_kind(a.numeric_kind(), b.numeric_kind()))
        else {
            let problem = Problem::error(format!(
                "the branches of `if` differ: `{}` and `{}`",
                a.ty(),
                b.ty()
            ));
            return Some(self.report(problem.at(yes.1.to(no.1)).hints(self.unit_slip(&a, &b))));
        };
        Some(match taken {
            Some(value @ Value::Record(_)) => value.clone(),
            Some(value) => {
                let shape = if a.is_field || b.is_field {
                    Type::Field(kind.in_field())
                } else {
                    Type::Scalar(kind)
                };
                self.coerce_or_report(value, &shape, &"`if`", None, span)
            }
            None => self.apply(Primitive::Select, &[condition, &a, &b], kind, "if", span),
        })
    }
}

/// What an operator gives, if it applies.
fn result_kind(op: Operator, a: &Operand, b: &Operand) -> Option<Kind> {
    let (left, right) = (a.numeric_kind(), b.numeric_kind());
    let is_plain = |kind: Kind| kind.in_field() == Kind::NUMBER;
    match op {
        Operator::And | Operator::Or => Some(Kind::Bool),
        Operator::Equal | Operator::NotEqual if a.kind == Kind::Bool && b.kind == Kind::Bool => {
            Some(Kind::Bool)
        }
        _ if left == Kind::Bool || right == Kind::Bool => None,
        _ if op.precedence() == Operator::COMPARISON => {
            common_kind(left, right).filter(|&kind| kind != Kind::Color).map(|_| Kind::Bool)
        }
        _ if left == Kind::Color || right == Kind::Color => [left, right]
            .iter()
            .all(|&kind| kind == Kind::Color || is_plain(kind))
            .then_some(Kind::Color),
        Operator::Multiply if left == Kind::Int && right == Kind::Int => Some(Kind::Int),
        Operator::Multiply | Operator::Divide => {
            let sign = if op == Operator::Multiply { 1.0 } else { -1.0 };
            Kind::with_powers([0, 1].map(|axis| left.powers()[axis] + sign * right.powers()[axis]))
        }
        _ => common_kind(left, right),
    }
}
