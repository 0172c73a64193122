//! Released recipes still verify their locks, and give their reports and manifests.

use serde_json::{Map, Value, json};

use crate::release::{Correction, RELEASES, assert_none, corrections};
use crate::support::Project;

/// The lock, with the corrected hashes in place of the wrong ones.
fn corrected_lock(text: &str, corrections: &[&Correction]) -> String {
    let mut lock: toml::Table = text.parse().unwrap();
    for (name, hash) in corrections.iter().flat_map(|correction| &correction.lock) {
        let section = ["outputs", "nodes"].into_iter().find(|part| lock[*part].get(name).is_some());
        let section = section.unwrap_or_else(|| panic!("the lock has no `{name}` to correct"));
        lock[section][name] = hash.as_str().into();
    }
    lock.to_string()
}

/// Each leaf by its path. A manifest's files go by name, and without their bytes, which a
/// compressor may change.
fn leaves(value: &Value, path: &str, found: &mut Map<String, Value>) {
    let is_file = value.get("path").is_some() && value.get("hash").is_some();
    match value {
        Value::Object(members) => {
            for (key, member) in members {
                if !(is_file && matches!(key.as_str(), "hash" | "bytes")) {
                    leaves(member, &format!("{path}/{key}"), found);
                }
            }
        }
        Value::Array(items) if items.iter().any(Value::is_object) => {
            for (index, item) in items.iter().enumerate() {
                let name = item["path"].as_str().map_or(index.to_string(), str::to_owned);
                leaves(item, &format!("{path}/{name}"), found);
            }
        }
        _ => drop(found.insert(path[1..].to_owned(), value.clone())),
    }
}

/// How a recipe's build differs from what was `frozen`.
fn differences(
    project: &Project,
    recipe: &str,
    frozen: &Value,
    corrections: &[&Correction],
) -> Vec<String> {
    if !corrections.is_empty() {
        let lock = format!("{recipe}.lock");
        let text = String::from_utf8(project.read(&lock)).unwrap();
        project.write(&lock, corrected_lock(&text, corrections));
    }
    // The build must also take over a folder that holds the released manifest.
    let out = format!("out/{recipe}");
    if let Some(manifest) = frozen.get("manifest") {
        project.write(&format!("{out}/manifest.json"), manifest.to_string());
    }
    let run = project.run(&format!("build {recipe} --locked --no-cache --json --out {out}"));
    if run.status != 0 {
        let errors = run.stderr.lines().filter(|line| line.starts_with("error"));
        return vec![errors.collect::<Vec<_>>().join("; ")];
    }
    let manifest = project.json(&format!("{out}/manifest.json"));
    let (mut then, mut now) = (Map::new(), Map::new());
    leaves(frozen, "", &mut then);
    then.extend(corrections.iter().flat_map(|correction| correction.results.clone()));
    leaves(&json!({"reports": run.json()["reports"], "manifest": manifest}), "", &mut now);
    let differs = |(name, was): (&String, &Value)| {
        let is = now.get(name).unwrap_or(&Value::Null);
        (is != was).then(|| format!("`{name}` is {is}, and was {was}"))
    };
    then.iter().filter_map(differs).collect()
}

/// `RELEVO_GUARD=water,gallery/valley` narrows it to the recipes whose paths hold those words.
#[test]
fn every_released_recipe_gives_what_it_gave() {
    let only = std::env::var("RELEVO_GUARD").unwrap_or_default();
    let (corrections, mut faults, mut built) = (corrections(), Vec::new(), 0);
    for release in RELEASES {
        let project = release.copy();
        for (recipe, frozen) in release.record("results.json") {
            let path = format!("{}/{recipe}", release.name);
            if only.split(',').any(|word| path.contains(word)) {
                let own: Vec<_> = corrections.iter().filter(|one| one.recipe == path).collect();
                let found = differences(&project, &recipe, &frozen, &own);
                faults.extend(found.into_iter().map(|fault| format!("{path}: {fault}")));
                built += 1;
            }
        }
    }
    assert!(built > 0, "RELEVO_GUARD names no recipe");
    assert_none(&faults);
}

#[test]
fn a_changed_result_fails_unless_it_is_listed() {
    let (release, recipe) = (&RELEASES[0], "language/form.toml");
    let project = release.copy();
    let mut frozen = release.record("results.json")[recipe].clone();
    let score = std::mem::replace(&mut frozen["reports"]["score"], json!(7));
    let lock = String::from_utf8(project.read("language/form.toml.lock")).unwrap();
    let hash = lock.parse::<toml::Table>().unwrap()["outputs"]["height.png"].clone();
    project.write("language/form.toml.lock", lock.replace(&hash.to_string(), "\"0\""));
    assert!(differences(&project, recipe, &frozen, &[])[0].contains("`height.png`"));

    let listed = |what: String| -> Correction {
        toml::from_str(&format!("recipe = ''\nreason = ''\n{what}")).unwrap()
    };
    let heights = listed(format!("lock = {{ 'height.png' = {hash} }}"));
    assert!(differences(&project, recipe, &frozen, &[&heights])[0].contains("`reports/score`"));
    let report = listed(format!("results = {{ 'reports/score' = {score} }}"));
    assert_none(&differences(&project, recipe, &frozen, &[&heights, &report]));
}
