//! A frozen release, and the corrections that are allowed to differ from it.

use std::collections::BTreeMap;

use serde::Deserialize;
use serde_json::{Map, Value};

use crate::support::{Project, repository};

/// Each release's folder, and the digest of all that it holds.
pub const RELEASES: [Release; 1] = [Release { name: "0.1", seal: "e8e1aac29377e17a8a89c679" }];

pub struct Release {
    pub name: &'static str,
    seal: &'static str,
}

/// An entry of corrected.toml.
#[derive(Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Correction {
    /// Below tests/guard/.
    pub recipe: String,
    reason: String,
    /// New hashes for the entries of its lock.
    #[serde(default)]
    pub lock: BTreeMap<String, String>,
    /// New values for its reports and manifest, by the names that the failure gives.
    #[serde(default)]
    pub results: Map<String, Value>,
}

pub fn corrections() -> Vec<Correction> {
    let text = std::fs::read_to_string(repository("tests/guard/corrected.toml")).unwrap();
    let mut tables: BTreeMap<String, Vec<Correction>> = toml::from_str(&text).unwrap();
    tables.remove("corrected").unwrap_or_default()
}

impl Release {
    /// Every file, by its path in the release's folder.
    pub fn files(&self) -> BTreeMap<String, Vec<u8>> {
        Project::new().files(repository("tests/guard").join(self.name).to_str().unwrap())
    }

    /// A scratch copy, so that no test can write to the original.
    pub fn copy(&self) -> Project {
        let project = Project::new();
        self.files().iter().for_each(|(name, bytes)| project.write(name, bytes));
        project
    }

    pub fn record(&self, name: &str) -> Map<String, Value> {
        let path = repository("tests/guard").join(self.name).join(name);
        serde_json::from_slice(&std::fs::read(path).unwrap()).unwrap()
    }
}

#[track_caller]
pub fn assert_none(faults: &[String]) {
    assert!(
        faults.is_empty(),
        "a release is broken (see tests/guard/README.md):\n{}",
        faults.join("\n")
    );
}

#[test]
fn no_frozen_file_has_changed() {
    for release in RELEASES {
        let mut hasher = blake3::Hasher::new();
        for (name, bytes) in release.files() {
            hasher.update(name.as_bytes()).update(blake3::hash(&bytes).as_bytes());
        }
        let digest = hasher.finalize().to_hex();
        assert_eq!(&digest[..24], release.seal, "restore tests/guard/{} from git", release.name);
    }
}

#[test]
fn every_correction_names_a_frozen_recipe_and_gives_its_reason() {
    for Correction { recipe, reason, lock, results } in corrections() {
        assert!(repository(&format!("tests/guard/{recipe}.lock")).exists(), "no `{recipe}`");
        assert!(!reason.trim().is_empty(), "the correction of `{recipe}` has no reason");
        assert!(lock.len() + results.len() > 0, "the correction of `{recipe}` names no result");
    }
}
