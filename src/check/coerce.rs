//! Holds a value to a type, converting where the language allows.

use super::Checker;
use crate::data::output_path;
use crate::diag::{Problem, Span};
use crate::syntax::ast::{Expr, ExprKind};
use crate::types::{Kind, Type};
use crate::value::{Primitive, Term, Value};

/// Why a value does not fit.
enum Misfit {
    /// The item at this path of list indices has the wrong type.
    Type { path: Vec<usize>, expected: Type, found: Box<Value> },
    /// The type is right, but not the value.
    Value(Problem),
}

impl<'a> Checker<'a> {
    /// `written`, if at hand, lets the error point at one item of a list.
    pub(super) fn coerce_or_report(
        &mut self,
        value: &Value,
        ty: &Type,
        subject: &dyn std::fmt::Display,
        written: Option<&Expr>,
        span: Span,
    ) -> Value {
        match self.coerce(value, ty, span) {
            Ok(value) => {
                self.warn_of_rounded_seed(&value, subject, span);
                return value;
            }
            Err(Misfit::Value(problem)) => return self.report_value(problem.at(span), ty.clone()),
            Err(Misfit::Type { path, expected, found }) => {
                let span = written.map_or(span, |expr| item_span(expr, &path));
                let subject = if path.is_empty() {
                    subject.to_string()
                } else {
                    format!("this item of {subject}")
                };
                let message =
                    format!("{subject} must be {}, found `{}`", expected.phrase(), found.ty());
                let hint = type_hint(&expected, &found, self.sources.text(span));
                self.report(Problem::error(message).at(span).hints(hint));
            }
        }
        Value::Unknown(if ty.alternatives().len() == 1 { ty.clone() } else { Type::Error })
    }

    /// A recipe's numbers are doubles, so from 2⁵³ on neighbouring seeds are one and the same.
    fn warn_of_rounded_seed(&mut self, value: &Value, subject: &dyn std::fmt::Display, span: Span) {
        const FIRST_INEXACT: f64 = (1u64 << 53) as f64;
        if value.as_constant().is_some_and(|seed| seed.abs() >= FIRST_INEXACT)
            && subject.to_string() == "`seed`"
            && span != Span::DETACHED
            && self.sources.get(span.file).is_some_and(|source| !source.name.starts_with("std."))
        {
            let warning = Problem::warning(
                "this seed is too large to be exact, so others give the same land",
            )
            .hint("keep its last 15 digits; only `--seed` takes all 64 bits");
            self.report(warning.at(span));
        }
    }

    fn coerce(&mut self, value: &Value, ty: &Type, span: Span) -> Result<Value, Misfit> {
        let misfit = || Misfit::Type {
            path: Vec::new(),
            expected: ty.clone(),
            found: Box::new(value.clone()),
        };
        match (value, ty) {
            (Value::Absent, _) | (_, Type::Error | Type::Any) => Ok(value.clone()),
            (Value::Unknown(Type::Error | Type::Any), _) => Ok(Value::ERROR),
            (_, Type::OneOf(types)) => {
                let mut closest = misfit();
                for alternative in types {
                    match self.coerce(value, alternative, span) {
                        Ok(value) => return Ok(value),
                        Err(Misfit::Type { path, .. }) if path.is_empty() => {}
                        Err(deeper) => closest = deeper,
                    }
                }
                Err(closest)
            }
            (_, Type::Scalar(_) | Type::Field(_) | Type::Varying(_)) => {
                self.coerce_number(value, ty, span).ok_or_else(misfit)
            }
            (Value::Text(..), Type::Text) | (Value::File(_), Type::InputPath) => Ok(value.clone()),
            (Value::Text(text, file), Type::InputPath) => {
                self.input_file(text, *file).map_err(Misfit::Value)
            }
            (Value::Text(text, file), Type::OutputPath) => match output_path::normalize(text) {
                Ok(path) => Ok(Value::Text(path.into(), *file)),
                Err(message) => Err(Misfit::Value(Problem::error(message))),
            },
            (Value::Choice(_, word), Type::Choice(choices)) if choices.words.contains(word) => {
                Ok(Value::Choice(choices, word))
            }
            (Value::List(items), Type::List(_)) => self.coerce_items(items, ty, span),
            (Value::List(items), Type::Tuple(types)) if items.len() == types.len() => {
                self.coerce_items(items, ty, span)
            }
            (Value::Record(record), Type::Object(_)) => record
                .members
                .iter()
                .map(|member| &member.1)
                .find(|member| member.ty() == *ty)
                .cloned()
                .ok_or_else(misfit),
            (Value::Unknown(Type::Record(members)), Type::Object(_))
                if members.iter().any(|member| member.1 == *ty) =>
            {
                Ok(Value::Unknown(ty.clone()))
            }
            (Value::Unknown(Type::List(_) | Type::Tuple(_)), Type::List(_) | Type::Tuple(_))
            | (
                Value::Unknown(Type::Text | Type::InputPath | Type::OutputPath),
                Type::Text | Type::InputPath | Type::OutputPath,
            )
            | (Value::Unknown(Type::Choice(_)), Type::Choice(_)) => Ok(Value::Unknown(ty.clone())),
            (Value::List(_), Type::Output) => {
                self.coerce(value, &Type::List(Box::new(Type::Output)), span)
            }
            _ if value.ty() == *ty => Ok(value.clone()),
            _ => Err(misfit()),
        }
    }

    fn coerce_items(&mut self, items: &[Value], list: &Type, span: Span) -> Result<Value, Misfit> {
        let item = |(index, item)| {
            self.coerce(item, list.item(index).unwrap_or(&Type::Error), span).map_err(
                |mut misfit| {
                    if let Misfit::Type { path, .. } = &mut misfit {
                        path.insert(0, index);
                    }
                    misfit
                },
            )
        };
        items.iter().enumerate().map(item).collect::<Result<_, _>>().map(Value::List)
    }

    /// What a record or an object stands for where a number or a field is expected.
    pub(super) fn numeric_view(&mut self, value: &Value, span: Span) -> Value {
        let principal = value.principal();
        let member = match &principal {
            Value::Object(object, _) | Value::Unknown(Type::Object(object)) => {
                self.loaded.registry.members(object).next()
            }
            _ => None,
        };
        match member {
            Some((_, node)) => {
                self.call_with_values(node, vec![(node.params[0].name, principal)], span)
            }
            None => principal,
        }
    }

    fn coerce_number(&mut self, value: &Value, ty: &Type, span: Span) -> Option<Value> {
        let wanted = ty.kind()?;
        let value = if wanted == Kind::Color {
            text_as_color(value).principal()
        } else {
            self.numeric_view(value, span)
        };
        let found = value.ty();
        let (kind, is_field) = (found.kind()?, matches!(found, Type::Field(_)));
        let scalar_only = matches!(ty, Type::Scalar(_));
        let widens =
            wanted == Kind::NUMBER && (kind == Kind::Int || kind == Kind::Bool && !scalar_only);
        if (kind != wanted && !widens) || (is_field && scalar_only) {
            return None;
        }
        let spreads = is_field || matches!(ty, Type::Field(_));
        let mut spread = |term: Term| match term {
            Term::Const(_) | Term::Scalar(_) if spreads => {
                let origin = self.origin("constant", span);
                self.graph.apply(Primitive::Spread, &[term], &origin)
            }
            _ => term,
        };
        Some(match value {
            Value::Number(_, term) => {
                Value::Number(if spreads { wanted.in_field() } else { wanted }, spread(term))
            }
            Value::Color(terms) => Value::Color(terms.map(spread)),
            _ => Value::Unknown(if spreads { Type::Field(wanted) } else { Type::Scalar(wanted) }),
        })
    }
}

/// `"#rgb"` or `"#rrggbb"` as a colour; any other value as it is.
pub fn text_as_color(value: &Value) -> Value {
    let parse = || {
        let Value::Text(text, _) = value else { return None };
        let digits: Vec<_> =
            text.strip_prefix('#')?.chars().map(|c| c.to_digit(16)).collect::<Option<_>>()?;
        let bytes = match digits[..] {
            [r, g, b] => [r * 17, g * 17, b * 17],
            [r1, r0, g1, g0, b1, b0] => [r1 * 16 + r0, g1 * 16 + g0, b1 * 16 + b0],
            _ => return None,
        };
        Some(Value::Color(bytes.map(|byte| Term::Const(f64::from(byte) / 255.0))))
    };
    parse().unwrap_or_else(|| value.clone())
}

fn item_span(expr: &Expr, path: &[usize]) -> Span {
    match (&expr.kind, path) {
        (ExprKind::List(items), [index, rest @ ..]) if *index < items.len() => {
            item_span(&items[*index], rest)
        }
        (ExprKind::Quoted { parsed: Ok(inner), .. }, _) => item_span(inner, path),
        _ => expr.span,
    }
}

/// How to give a plain number the unit that it lacks.
pub fn unit_hint(found: Kind, wanted: Kind, written: Option<&str>) -> Option<String> {
    if !wanted.has_unit() || found.in_field() != Kind::NUMBER {
        return None;
    }
    let suffix = wanted.suffix();
    let written = written.map(|text| text.trim_matches(['{', '}', ' ', '\n']));
    Some(match written.filter(|text| text.parse::<f64>().is_ok()) {
        Some(number) => format!("give it a unit: `{number}{suffix}`"),
        None if wanted == Kind::ANGLE => {
            "make it an angle, as in `... * 1rad` or `... * 360deg`".to_owned()
        }
        None => format!("scale it, as in `... * 100{suffix}`"),
    })
}

fn type_hint(expected: &Type, found: &Value, written: Option<&str>) -> Option<String> {
    let found_type = found.principal().ty();
    if let Type::Record(members) = found.ty() {
        let fits = |ty: &Type| {
            expected.alternatives().iter().any(|wanted| {
                wanted == ty || matches!(wanted, Type::Varying(_)) && wanted.kind() == ty.kind()
            })
        };
        let fitting: Vec<_> = members
            .iter()
            .filter(|member| fits(&member.1))
            .map(|member| format!(".{}", member.0))
            .collect();
        return Some(match fitting.is_empty() {
            true => format!(
                "this record stands for its `{}`, and none of its results fits",
                members.first()?.0
            ),
            false => format!("take the record's {}", crate::diag::one_of(fitting)),
        });
    }
    expected.alternatives().iter().find_map(|expected| {
        Some(match (expected, &found_type) {
            (Type::Choice(choices), Type::Text) => {
                let word = crate::diag::closest(
                    found.spell().trim_matches('"'),
                    choices.words.iter().copied(),
                )?;
                format!("a choice takes no quotes: `{word}`")
            }
            (_, Type::Text) if expected.kind() == Some(Kind::Color) => {
                "write a colour as `\"#rrggbb\"` or `rgb(r, g, b)`".to_owned()
            }
            (Type::Scalar(wanted), Type::Field(kind)) if wanted.in_field() == *kind => {
                "this takes one value for the whole map, such as `mean(...)`".to_owned()
            }
            (Type::Scalar(Kind::Int), Type::Scalar(Kind::NUMBER)) => {
                "write a whole number, or use `round(...)`".to_owned()
            }
            (Type::List(_), Type::Object(object)) if matches!(object.name, "Points" | "Paths") => {
                format!("`{}` is no list; its `.count` says how many it holds", object.name)
            }
            (Type::List(_), _) => "a list goes in brackets: `[...]`".to_owned(),
            _ if expected.kind() == Some(Kind::NUMBER) && found_type.kind()?.has_unit() => {
                format!("take the unit out, as in `... / 1000{}`", found_type.kind()?.suffix())
            }
            _ => unit_hint(found_type.kind()?, expected.kind()?, written)?,
        })
    })
}
