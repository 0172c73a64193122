//! Fails, and kills, a commit at each of its operations in turn.

use std::cell::{Cell, RefCell};
use std::collections::{BTreeMap, BTreeSet};
use std::fs;
use std::io::{self, ErrorKind, Write};
use std::path::Path;

use super::Operation;
use crate::Recipe;
use crate::data::Cancel;
use crate::declare::WrittenFile;
use crate::diag::Problem;
use crate::run::manifest::Manifest;
use crate::run::staging::{self, Staging};

/// Files by their path, and folders as paths with no bytes.
type Tree = BTreeMap<String, Option<Vec<u8>>>;
type Set = [(&'static str, &'static str)];

const OLD: &Set = &[("a", "old"), ("dropped", "old"), ("maps/b", "old"), ("same", "same")];
const NEW: &Set = &[("a", "new"), ("fresh/deep/c", "new"), ("maps/b", "new"), ("same", "same")];

fn read(folder: &Path) -> Tree {
    let mut tree = Tree::new();
    for entry in fs::read_dir(folder).into_iter().flatten().flatten() {
        let name = entry.file_name().into_string().unwrap();
        let inner = read(&entry.path()).into_iter();
        tree.extend(inner.map(|(path, bytes)| (format!("{name}/{path}"), bytes)));
        tree.insert(name, fs::read(entry.path()).ok());
    }
    tree
}

fn plant(tree: &Tree) -> tempfile::TempDir {
    let folder = tempfile::tempdir().unwrap();
    for (path, bytes) in tree {
        match bytes {
            Some(bytes) => fs::write(folder.path().join(path), bytes).unwrap(),
            None => fs::create_dir(folder.path().join(path)).unwrap(),
        }
    }
    folder
}

fn commit(
    out: &Path,
    set: &Set,
    before: &dyn Fn(Operation) -> io::Result<()>,
) -> Result<(), Problem> {
    let program = Recipe::from_text("a.terrain", "").compile().unwrap().program;
    let staging = Staging::open(out)?;
    let stage = |&(path, text): &(&str, &str)| {
        staging.create(path).unwrap().write_all(text.as_bytes()).unwrap();
        let hash = blake3::hash(text.as_bytes()).to_string();
        let (path, bytes) = (path.to_owned(), text.len() as u64);
        WrittenFile { path, bytes, samples_hash: hash.clone(), hash, details: "{}".into() }
    };
    let files: Vec<_> = set.iter().map(stage).collect();
    let manifest = Manifest { program: &program, files: &Vec::from_iter(&files), is_whole: true };
    staging.commit(&manifest, &BTreeSet::new(), &Cancel::default(), before).map(drop)
}

/// What a kill leaves is one whole set or says that it is not, and the next run makes it one.
fn assert_survives(left: &Tree, [old, new]: [&Tree; 2]) {
    let files = |tree: &Tree| -> Tree {
        let is_output = |path: &String| !path.starts_with(".relevo") && tree[path].is_some();
        tree.clone().into_iter().filter(|(path, _)| is_output(path)).collect()
    };
    let says_so = left.get("manifest.json").is_none_or(|bytes| {
        let manifest: serde_json::Value = serde_json::from_slice(bytes.as_ref().unwrap()).unwrap();
        manifest["unfinished"].is_string() && manifest["files"] == serde_json::json!([])
    });
    assert!(says_so || [files(old), files(new)].contains(&files(left)), "{left:?}");

    let out = plant(left);
    staging::mend(out.path()).unwrap();
    assert!([old, new].contains(&&read(out.path())), "{left:?}");
    let out = plant(left);
    commit(out.path(), NEW, &|_| Ok(())).unwrap();
    assert_eq!(read(out.path()), *new);
}

#[test]
fn a_failure_or_a_kill_at_any_operation_leaves_one_whole_set() {
    let after = |tree: &Tree, set| {
        let out = plant(tree);
        commit(out.path(), set, &|_| Ok(())).unwrap();
        read(out.path())
    };
    let mut kills = BTreeSet::new();
    for old in [Tree::new(), after(&Tree::new(), OLD)] {
        let new = after(&old, NEW);
        // A full disk fails once; a lost permission also stops the way back.
        for (fault, lasts) in [(ErrorKind::StorageFull, false), (ErrorKind::PermissionDenied, true)]
        {
            for has_links in [true, false] {
                for failing in 0.. {
                    let (out, count, seen) = (plant(&old), Cell::new(0), RefCell::new(Vec::new()));
                    let outcome = commit(out.path(), NEW, &|operation| {
                        seen.borrow_mut().push(read(out.path()));
                        let now = count.replace(count.get() + 1);
                        let fails = now == failing || (lasts && now > failing);
                        let is_unknown = operation == Operation::Link && !has_links;
                        if fails || is_unknown { Err(fault.into()) } else { Ok(()) }
                    });
                    let left = read(out.path());
                    match &outcome {
                        Ok(()) => assert_eq!(left, new),
                        Err(problem) if problem.hints.is_empty() => assert_eq!(left, old),
                        Err(_) => assert!(lasts),
                    }
                    for left in seen.take().into_iter().chain([left]) {
                        let states = Vec::from_iter(left.values().cloned());
                        if kills.insert((old.len(), states)) {
                            assert_survives(&left, [&old, &new]);
                        }
                    }
                    if failing >= count.get() {
                        assert!(outcome.is_ok() && failing > 8);
                        break;
                    }
                }
            }
        }
    }
    assert!(kills.len() > 30, "{}", kills.len());
}

#[test]
fn a_journal_that_names_a_path_outside_is_not_followed() {
    let project = tempfile::tempdir().unwrap();
    let staging = project.path().join("out/.relevo-staging-left");
    fs::create_dir_all(&staging).unwrap();
    let journal =
        r#"{"folders": [], "moves": [{"staged": 0, "path": "../mine", "replaces": true}]}"#;
    for (name, text) in [("journal", journal), ("manifest.json", ""), ("0.old", "theirs")] {
        fs::write(staging.join(name), text).unwrap();
    }
    staging::mend(&project.path().join("out")).unwrap();
    assert_eq!(read(project.path()), Tree::from([("out".to_owned(), None)]));
}
