//! `manifest.json`: what an importer needs to know about each file.

use serde_json::{Map, Value, json};

use crate::declare::WrittenFile;
use crate::graph::Program;
use crate::types::Kind;

const VERSION: u32 = 1;

/// A build of one tile passes the `existing` manifest, whose other files stay listed if it is of
/// the same terrain.
pub fn text(program: &Program, files: &[WrittenFile], existing: &[u8]) -> String {
    let grid = program.terrain.grid;
    let params: Map<_, _> = program
        .params
        .iter()
        .map(|param| (param.name.clone(), portable(&param.value).into()))
        .collect();
    let mut manifest = json!({
        "version": VERSION,
        "edition": program.edition.number(),
        "terrain": {
            "extent": grid.extent(),
            "size": grid.map_size(),
            "cell": grid.cell(),
            "seed": program.terrain.seed,
        },
        "params": params,
    });
    let mut existing: Map<String, Value> = serde_json::from_slice(existing).unwrap_or_default();
    let earlier =
        existing.shift_remove("files").filter(|_| manifest.as_object() == Some(&existing));
    let entries = earlier
        .iter()
        .filter_map(Value::as_array)
        .flatten()
        .cloned()
        .chain(files.iter().map(|file| entry(file).into()));
    let by_path: std::collections::BTreeMap<_, _> =
        entries.map(|entry: Value| (entry["path"].to_string(), entry)).collect();
    manifest["files"] = by_path.into_values().collect();
    format!("{manifest:#}\n")
}

/// Of an absolute path, which differs between machines, only the name.
pub fn portable_path(path: &str) -> &str {
    if std::path::Path::new(path).is_absolute() {
        path.rsplit(['/', '\\']).next().unwrap_or(path)
    } else {
        path
    }
}

/// A param's value as text that is the same on every machine.
pub fn portable(value: &crate::value::Value) -> String {
    use crate::value::Value::{self, Text};
    value
        .map_leaves(&mut |leaf| {
            if let Text(text, _) = leaf { Value::text(portable_path(text)) } else { leaf.clone() }
        })
        .spell_with(Kind::spell_exactly)
}

fn entry(file: &WrittenFile) -> Map<String, Value> {
    let mut entry = Map::from_iter(
        [("path", json!(file.path)), ("bytes", json!(file.bytes)), ("hash", json!(file.hash))]
            .map(|(key, value)| (key.to_owned(), value)),
    );
    entry.extend(serde_json::from_str::<Map<_, _>>(&file.details).unwrap_or_default());
    entry
}
