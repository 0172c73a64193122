//! Released node signatures, flags and JSON keys are all still there. More may have joined them.

use std::collections::BTreeSet;

use serde_json::Value;

use crate::release::{RELEASES, assert_none};
use crate::support::Project;

fn items(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

fn text(value: &Value) -> &str {
    value.as_str().unwrap_or_default()
}

/// Whether a parameter of the type `now` takes all that one of the type `then` did.
fn accepts(now: &str, then: &str) -> bool {
    let takes = |old: &str| {
        let measure = old.strip_prefix("Field<").and_then(|rest| rest.strip_suffix('>'));
        let wider =
            [old, "Any", &format!("Varying<{}>", measure.unwrap_or(old))].map(str::to_owned);
        now.split(" | ").any(|new| wider.iter().any(|wide| wide == new))
    };
    then.split(" | ").all(takes)
}

/// Whether the range `now` holds the range `then`. An end that moves must keep its unit.
fn holds(now: &str, then: &str) -> bool {
    let [new, old] = [now, then].map(|range| range.split_once("..").unwrap_or_default());
    let is_wider = |new: &str, old: &str, sign: f64| {
        let [a, b] = [new, old].map(|end| end.trim_end_matches(|c: char| !c.is_ascii_digit()));
        let moved = a.parse::<f64>().ok().zip(b.parse::<f64>().ok());
        let is_alike = new[a.len()..] == old[b.len()..];
        new.is_empty() || new == old || is_alike && moved.is_some_and(|(a, b)| sign * (a - b) > 0.0)
    };
    is_wider(new.0, old.0, -1.0) && is_wider(new.1, old.1, 1.0)
}

fn broken_promises(now: &Value, then: &Value) -> Vec<String> {
    let mut faults = Vec::new();
    for position in 0..items(&now["params"]).len().max(items(&then["params"]).len()) {
        let (new, old) = (&now["params"][position], &then["params"][position]);
        let is_kept = old.is_null()
            || new["name"] == old["name"]
                && accepts(text(&new["type"]), text(&old["type"]))
                && holds(text(&new["range"]), text(&old["range"]))
                && items(&old["choices"]).iter().all(|word| items(&new["choices"]).contains(word));
        if !is_kept || new["required"] == true && old["required"] != true {
            faults.push(format!("parameter {position} is {new}, and was {old}"));
        }
    }
    for (position, old) in items(&then["results"]).iter().enumerate() {
        // A record stands for its first member, so that one must stay first.
        let places = if position == 0 { 1 } else { usize::MAX };
        let is_it = |new: &Value| {
            new["type"] == old["type"] && (old["name"].is_null() || new["name"] == old["name"])
        };
        if !items(&now["results"]).iter().take(places).any(is_it) {
            faults.push(format!("the result {old} is gone or has moved"));
        }
    }
    faults
}

#[test]
fn every_released_node_takes_and_gives_what_it_did() {
    let (nodes, mut faults) = (Project::new().run("nodes --json").ok().json(), Vec::new());
    for (name, then) in RELEASES.iter().flat_map(|release| release.record("nodes.json")) {
        let now = items(&nodes).iter().find(|node| node["name"] == name).unwrap_or(&Value::Null);
        faults.extend(broken_promises(now, &then).iter().map(|fault| format!("`{name}`: {fault}")));
    }
    assert_none(&faults);
}

#[test]
fn a_narrower_signature_is_told_from_a_wider_one() {
    assert!(
        accepts("Varying<Length> | Text", "Field<Length>") && !accepts("Paths", "Paths | Points")
    );
    assert!(holds("0m..", "1m..5km") && holds("", "0..1") && holds("0..3", "0..2"));
    assert!(!holds("0..1", "") && !holds("0..1", "0..2") && !holds("0m..9m", "0m..5km"));
    let blur = RELEASES[0].record("nodes.json")["blur"].clone();
    let mut swapped = blur.clone();
    swapped["params"].as_array_mut().unwrap().reverse();
    assert_eq!(broken_promises(&swapped, &blur).len(), 2);
}

#[test]
fn every_released_command_keeps_its_flags_and_their_words() {
    let (project, mut faults) = (Project::new(), Vec::new());
    for (command, flags) in RELEASES.iter().flat_map(|release| release.record("flags.json")) {
        let help = project.run(&format!("{command} -h")).ok().stdout;
        let words: BTreeSet<_> =
            help.split(|c: char| !c.is_alphanumeric() && !"-_".contains(c)).collect();
        let gone = items(&flags).iter().filter(|flag| !words.contains(text(flag)));
        faults.extend(gone.map(|flag| format!("`relevo {command}` has lost {flag}")));
    }
    assert_none(&faults);
}

/// Each leaf's path and type, as `keys` in freeze.py gives them.
fn json_keys(value: &Value, path: &str) -> Vec<String> {
    match value {
        Value::Object(members) => {
            members.iter().flat_map(|(key, one)| json_keys(one, &format!("{path}.{key}"))).collect()
        }
        Value::Array(all) => {
            all.iter().flat_map(|one| json_keys(one, &format!("{path}[]"))).collect()
        }
        Value::Null => Vec::new(),
        Value::Bool(_) => vec![format!("{path}:bool")],
        Value::Number(_) => vec![format!("{path}:number")],
        Value::String(_) => vec![format!("{path}:text")],
    }
}

#[test]
fn every_released_json_key_is_still_printed() {
    let mut faults = Vec::new();
    for release in RELEASES {
        let project = release.copy();
        for (line, keys) in release.record("keys.json") {
            let now = json_keys(&project.run(&line).json(), "");
            let gone = items(&keys).iter().filter(|key| !now.iter().any(|new| new == text(key)));
            faults.extend(gone.map(|key| format!("`relevo {line}` has lost {key}")));
        }
    }
    assert_none(&faults);
}
