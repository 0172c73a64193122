//! Ranges, comprehensions and folds. Like functions, they are expanded while checking.

use super::scope::Scope;
use super::{Checker, Place};
use crate::data::limits;
use crate::diag::{Problem, Span};
use crate::syntax::ast::{Clause, Expr, Name};
use crate::types::{Kind, Type};
use crate::value::Value;

/// What a loop does on each pass.
type Pass<'p, 'a> = &'p mut dyn FnMut(&mut Checker<'a>, &mut Scope<'a>);

impl<'a> Checker<'a> {
    pub(super) fn range(
        &mut self,
        ends: &'a [Expr; 2],
        span: Span,
        scope: &mut Scope<'a>,
    ) -> Value {
        let mut numbers = Vec::new();
        for end in ends {
            let value = self.evaluate(end, scope, &Type::Error);
            if value.ty().kind().is_some_and(Kind::has_unit) {
                let problem =
                    Problem::error(format!("a range counts whole numbers, not `{}`", value.ty()));
                let hint = "scale each number, as in `[i * 100m for i in 0..9]`; a pair of limits is `[low, high]`";
                return self.report(problem.at(span).hint(hint));
            }
            let whole = Type::Scalar(Kind::Int);
            let value = self.coerce_or_report(&value, &whole, &"an end of a range", None, end.span);
            numbers.push(self.known_now(&value, "a range", end.span));
        }
        let [Some(first), Some(last)] = numbers[..] else { return Value::ERROR };
        let count = (last - first + 1.0).max(0.0);
        if count >= limits::NODES as f64 {
            let message = format!("this range passes the limit of {} values", limits::NODES);
            return self.report_value(Problem::error(message).at(span), Type::Error);
        }
        let number = |index| Value::constant(Kind::Int, first + index as f64);
        self.bounded(Value::list((0..count as usize).map(number)), span)
    }

    pub(super) fn comprehension(
        &mut self,
        item: &'a Expr,
        clauses: &'a [Clause],
        span: Span,
        scope: &mut Scope<'a>,
        expected: &Type,
    ) -> Value {
        let open = if *expected == Type::Any { &Type::Any } else { &Type::Error };
        let mut items = Vec::new();
        let passes = self.run_loop(clauses, scope, &mut |checker, scope| {
            let value = checker.evaluate(item, scope, expected.item(items.len()).unwrap_or(open));
            items.push(value);
        });
        let Some(passes) = passes else { return Value::ERROR };
        items.truncate(passes);
        self.bounded(Value::list(items), span)
    }

    pub(super) fn fold(
        &mut self,
        name: &'a Name,
        start: &'a Expr,
        clauses: &'a [Clause],
        step: &'a Expr,
        scope: &mut Scope<'a>,
    ) -> Value {
        let start = self.evaluate(start, scope, &Type::Error);
        let mut latest = start.clone();
        let passes = self.run_loop(clauses, scope, &mut |checker, scope| {
            latest = checker.with_local(name, latest.clone(), scope, |checker, scope| {
                checker.evaluate(step, scope, &Type::Error)
            });
        });
        match passes {
            None => Value::ERROR,
            Some(0) => start,
            Some(_) => latest,
        }
    }

    /// The number of passes, or none after an error or over an unknown list. A loop with no pass
    /// gets one for its errors alone, as a branch that is not taken does.
    fn run_loop(
        &mut self,
        clauses: &'a [Clause],
        scope: &mut Scope<'a>,
        pass: Pass<'_, 'a>,
    ) -> Option<usize> {
        let (place, mut passes) = (Place { in_loop: true, ..self.context.clone() }, 0);
        let is_whole = self.within(place.clone(), |checker| {
            checker.each_pass(clauses, false, scope, &mut |checker, scope| {
                passes += 1;
                pass(checker, scope);
            })
        });
        if passes == 0 {
            self.within(Place { untaken: true, ..place }, |checker| {
                checker.each_pass(clauses, true, scope, pass)
            });
        }
        is_whole.map(|()| passes)
    }

    /// Stops at the first error, which every later pass would repeat. A dry run makes just one
    /// pass, in which the loop's names could be anything.
    fn each_pass(
        &mut self,
        clauses: &'a [Clause],
        is_dry: bool,
        scope: &mut Scope<'a>,
        pass: Pass<'_, 'a>,
    ) -> Option<()> {
        let Some((Clause { name, value: written }, inner)) = clauses.split_first() else {
            let known = self.problems.len();
            pass(self, scope);
            return (!self.problems[known..].iter().any(Problem::is_error)).then_some(());
        };
        let Some(name) = name else {
            let ty = Type::Scalar(Kind::Bool);
            let condition = self.evaluate_as(written, scope, &ty, &"a loop's condition");
            let is_taken =
                is_dry || self.known_now(&condition, "a loop's condition", written.span)? != 0.0;
            return if is_taken { self.each_pass(inner, is_dry, scope, pass) } else { Some(()) };
        };
        let items = match self.evaluate(written, scope, &Type::Any) {
            _ if is_dry => [Value::ERROR].into(),
            Value::List(items) => items,
            Value::Unknown(_) => return None,
            other => {
                self.report(not_a_list(&other).at(written.span));
                return None;
            }
        };
        items.iter().try_for_each(|item| {
            self.step(written.span).then_some(())?;
            self.with_local(name, item.clone(), scope, |checker, scope| {
                stacker::maybe_grow(256 << 10, 4 << 20, || {
                    checker.each_pass(inner, is_dry, scope, pass)
                })
            })
        })
    }

    fn known_now(&mut self, value: &Value, what: &str, span: Span) -> Option<f64> {
        if value.is_known() && value.as_constant().is_none() {
            let problem = Problem::error(format!("{what} must be known before the build starts"));
            self.report(
                problem.at(span).hint("it cannot depend on a measurement such as `highest`"),
            );
        }
        value.as_constant()
    }

    /// A loop can hand one long list to a call many times over, so there its length counts too.
    pub(super) fn count_argument(&mut self, argument: &Value) {
        if self.context.in_loop && self.context.builtin.is_none() {
            let mut values = 0;
            argument.each(&mut |_| values += 1);
            self.steps += values / 100;
        }
    }
}

fn not_a_list(found: &Value) -> Problem {
    let hint = match found {
        Value::Number(Kind::Int, _) if found.as_constant().is_some() => {
            Some(format!("count with a range: `1..{}`", found.spell()))
        }
        Value::Object(object, _) if object.name == "Points" => Some(
            "to put a shape at each point, write `stamp(ground, shape, at: points)`".to_owned(),
        ),
        _ => None,
    };
    Problem::error(format!("`for` needs a list or a range, found `{}`", found.ty())).hints(hint)
}
