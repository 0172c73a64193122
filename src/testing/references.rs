//! Every kernel is held to something other than itself: a `run_plain` of its own, or the tests that
//! the doc of its `impl Kernel` names, as in "Held by `a_bowl_fills_to_its_lip`."

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use super::layers::{source_files, source_root};

/// One `impl Kernel`, as the source has it.
struct Implementation {
    /// The type, or a macro's or generic's stand-in for several.
    of: String,
    has_reference: bool,
    tests: Vec<String>,
}

fn implementations(code: &str) -> Vec<Implementation> {
    let lines: Vec<_> = code.lines().collect();
    let read = |(at, line): (usize, &&str)| {
        let of = line.trim().strip_prefix("impl")?.split_once(" Kernel for ")?.1;
        let closing = format!("{}}}", &line[..line.len() - line.trim_start().len()]);
        let body: String = lines[at..]
            .iter()
            .take_while(|line| **line != closing)
            .map(|line| line.trim())
            .collect();
        let plain = body.split_once("fn run_plain").and_then(|(_, rest)| rest.split_once('{'));
        let docs = lines[..at].iter().rev().map_while(|line| line.trim().strip_prefix("///"));
        let doc = docs.fold(String::new(), |below, line| format!("{line}{below}"));
        let named = doc.split_once("Held by").unwrap_or_default().1.split('`').skip(1).step_by(2);
        Some(Implementation {
            of: of.trim_end_matches([' ', '{']).to_owned(),
            has_reference: plain.is_some_and(|(_, body)| !body.starts_with("self.run(")),
            tests: named.map(str::to_owned).collect(),
        })
    };
    lines.iter().enumerate().filter_map(read).collect()
}

/// The tests in some code that `cargo test` runs.
fn tests_in(code: &str) -> impl Iterator<Item = String> {
    code.split("#[test]").skip(1).filter_map(|rest| {
        let (attributes, rest) = rest.split_once("fn ")?;
        (!attributes.contains("#[ignore")).then(|| rest.split('(').next().map(str::to_owned))?
    })
}

fn faults(code: &str, tests: &BTreeSet<String>) -> Vec<String> {
    let mut faults = Vec::new();
    for Implementation { of, has_reference, tests: named } in implementations(code) {
        if !has_reference && named.is_empty() {
            faults.push(format!("`{of}` has no `run_plain`, and no \"Held by\" in its doc"));
        }
        let missing = named.iter().filter(|name| !tests.contains(*name));
        faults.extend(
            missing.map(|name| format!("`{of}` names `{name}`, which is no test that runs")),
        );
    }
    faults
}

/// The text of every Rust file under a folder, tests included.
fn all_code(path: &Path) -> String {
    match fs::read_dir(path) {
        Ok(entries) => entries.map(|entry| all_code(&entry.unwrap().path())).collect(),
        Err(_) if path.extension().is_some_and(|ending| ending == "rs") => {
            fs::read_to_string(path).unwrap()
        }
        Err(_) => String::new(),
    }
}

fn node_files() -> impl Iterator<Item = (PathBuf, String)> {
    source_files(&source_root().join("nodes"))
        .into_iter()
        .map(|path| (path.clone(), fs::read_to_string(path).unwrap()))
}

/// The nodes whose kernels have a `run_plain` of their own.
pub fn nodes_with_a_reference() -> BTreeSet<&'static str> {
    let (everywhere, mut names) = (all_code(&source_root().join("nodes")), BTreeSet::new());
    for (_, code) in node_files() {
        for Implementation { of, .. } in
            implementations(&code).iter().filter(|one| one.has_reference)
        {
            // A stand-in stands for the nodes of its file.
            let is_it = |name: &&str| match everywhere.contains(&format!(" {of} = ")) {
                true => everywhere.contains(&format!(" {of} = {name}(")),
                false => code.contains(&format!(" = {name}(\n")),
            };
            names.extend(crate::nodes::built_in().all().map(|node| node.name).filter(is_it));
        }
    }
    names
}

#[test]
fn every_kernel_says_how_it_is_held() {
    let code =
        all_code(&source_root()) + &all_code(&source_root().with_file_name("tests").join("suite"));
    let tests = tests_in(&code).collect();
    let in_file = |(path, code): (PathBuf, String)| {
        faults(&code, &tests).into_iter().map(move |fault| format!("{}: {fault}", path.display()))
    };
    let faults: Vec<_> = node_files().flat_map(in_file).collect();
    assert!(faults.is_empty(), "{}", faults.join("\n"));
    assert!(nodes_with_a_reference().is_superset(&["blur", "slope", "erode_thermal"].into()));
}

#[test]
fn a_kernel_that_is_held_only_to_itself_is_found() {
    let tests =
        tests_in("#[test]\nfn real() {}\n#[test]\n#[ignore]\nfn skipped() {}\nfn helper() {}")
            .collect();
    for (doc, body, count) in [
        ("", "", 1),
        ("", "fn run_plain(&self) {\n self.run(cx)\n }", 1),
        ("", "fn run_plain(&self) {\n plainly(cx)\n }", 0),
        ("/// Held by `real`.", "", 0),
        ("/// Held by `real`, `skipped`\n/// and `helper`.", "", 2),
    ] {
        let code = format!("{doc}\nimpl Kernel for A {{\n{body}\n}}\nfn run_plain() {{}}");
        assert_eq!(faults(&code, &tests).len(), count, "{code}");
    }
}
