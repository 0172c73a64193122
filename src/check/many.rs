//! `max(a, b, c)` and `max(list)`: a node of two values, applied from the left.

use super::Checker;
use super::arguments::Given;
use super::scope::Scope;
use crate::data::Edition;
use crate::declare::Declaration;
use crate::diag::Problem;
use crate::syntax::ast::{Call, Name};
use crate::types::Type;
use crate::value::Value;

/// Whether a call gives one list, or more than two values.
pub fn is_of_many(node: &Declaration, call: &Call, is_piped: bool) -> bool {
    let mut labels = call.arguments.iter().filter_map(|argument| argument.label.as_ref());
    let names_the_first = |label: &Name| ["input", node.params[0].name].contains(&&*label.text);
    match call.arguments.len() + usize::from(is_piped) {
        1 => labels.all(names_the_first),
        count => count > 2 && labels.next().is_none(),
    }
}

impl<'a> Checker<'a> {
    pub(super) fn call_on_many(
        &mut self,
        node: &'static Declaration,
        call: &'a Call,
        piped: Option<Given<'a>>,
        scope: &mut Scope<'a>,
        edition: Edition,
    ) -> Value {
        let mut all = Vec::from_iter(piped);
        for written in call.arguments.iter().map(|argument| &argument.value) {
            let value = self.evaluate(written, scope, &Type::Error);
            all.push(Given { value, span: written.span, written: Some(written) });
        }
        if let [Given { value, span, .. }] = &all[..] {
            let item = |value: &Value| Given { value: value.clone(), span: *span, written: None };
            all = match value {
                Value::List(items) if items.is_empty() => {
                    let message = format!("an empty list has no `{}`", node.name);
                    return self.report_value(Problem::error(message).at(*span), Type::Error);
                }
                // Twice, so that it is checked and converted as any other.
                Value::List(items) if items.len() == 1 => vec![item(&items[0]), item(&items[0])],
                Value::List(items) => items.iter().map(item).collect(),
                Value::Unknown(Type::Error | Type::Any | Type::List(_) | Type::Tuple(_)) => {
                    return Value::ERROR;
                }
                _ => {
                    let message = format!("`{}` needs a list, or two values or more", node.name);
                    let hint = "for a field's extremes, write `lowest(field)` or `highest(field)`";
                    return self.report(Problem::error(message).at(call.span).hint(hint));
                }
            };
        }
        let combined = all.into_iter().reduce(|earlier, next| {
            let value = match self.step(call.span) {
                true => self.apply_node(node, vec![Some(earlier), Some(next)], call.span, edition),
                false => Value::ERROR,
            };
            Given { value, span: call.span, written: None }
        });
        combined.map_or(Value::ERROR, |given| given.value)
    }
}
