//! Asserts and reports, once their measurements exist.

use serde_json::{Value as Json, json};

use super::Store;
use crate::diag::{Problem, Sources, short_number};
use crate::graph::{Assertion, Program};
use crate::types::{Data, Kind};
use crate::value::{Term, Value};

fn number(term: Term, store: &Store) -> f64 {
    term.port().map_or(term.constant(), |port| store[&port].as_number()).unwrap_or(f64::NAN)
}

pub fn failed_asserts(program: &Program, sources: &Sources, store: &Store) -> Vec<Problem> {
    let explain = |Assertion { message, span, evidence, .. }: &Assertion| {
        let what = message.as_deref().or(sources.text(*span)).unwrap_or_default();
        let measured = evidence.iter().filter_map(|(side, value)| {
            let value = value.map_terms(&mut |term| Term::Const(number(term, store)));
            Some(format!("`{}` is {}", sources.text(*side)?, value.spell()))
        });
        Problem::error(format!("assert failed: {what}")).at(*span).hints(measured)
    };
    program
        .asserts
        .iter()
        .filter(|assertion| number(assertion.condition, store) == 0.0)
        .map(explain)
        .collect()
}

pub fn to_json(value: &Value, store: &Store) -> Json {
    match value {
        Value::Number(Kind::Bool, term) => json!(number(*term, store) != 0.0),
        Value::Number(Kind::Int, term) => json!(number(*term, store) as i64),
        Value::Number(_, term) => json!(number(*term, store)),
        Value::Color(terms) => json!(terms.map(|term| number(term, store))),
        Value::Text(text, _) => json!(**text),
        Value::Choice(_, word) => json!(word),
        Value::List(items) => items.iter().map(|item| to_json(item, store)).collect(),
        Value::Record(record) => record
            .members
            .iter()
            .map(|(name, value)| (name.clone(), to_json(value, store)))
            .collect(),
        Value::Object(_, port) => match &store[port] {
            Data::Object(object) => object.summary(),
            _ => Json::Null,
        },
        _ => Json::Null,
    }
}

/// A report for people to read.
pub fn spell(value: &Value, store: &Store) -> String {
    match value {
        Value::Number(kind, term) if kind.has_unit() => kind.spell(number(*term, store)),
        Value::List(items) => {
            format!("[{}]", Vec::from_iter(items.iter().map(|item| spell(item, store))).join(", "))
        }
        Value::Record(record) => {
            let member =
                |(name, value): &(String, Value)| format!("{name} {}", spell(value, store));
            Vec::from_iter(record.members.iter().map(member)).join(", ")
        }
        _ => readable(&to_json(value, store)),
    }
}

/// JSON without its quotes and braces, and with short numbers.
pub fn readable(value: &serde_json::Value) -> String {
    use serde_json::Value::*;
    match value {
        Number(number) => number.as_f64().map_or_else(|| number.to_string(), short_number),
        String(text) => text.clone(),
        Array(items) => format!("[{}]", items.iter().map(readable).collect::<Vec<_>>().join(", ")),
        Object(members) => members
            .iter()
            .map(|(name, value)| format!("{name} {}", readable(value)))
            .collect::<Vec<_>>()
            .join(", "),
        other => other.to_string(),
    }
}
