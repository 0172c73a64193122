//! Text and numbers reach a recipe as they were given, or with a warning.

use relevo::Recipe;

use crate::support::{Project, Run};

#[test]
fn only_a_pair_of_quotes_around_all_of_a_setting_is_dropped() {
    let project = Project::with("param label = \"none\"\nreport(\"label\", label)");
    let whole = [
        r#"the "Old Man""#,
        r#""Old Man" ridge"#,
        r#""a" or "b""#,
        r#"1:12""#,
        "\"",
        r##""a" # "b""##,
    ];
    let stripped = [
        (r#""Old Man""#, "Old Man"),
        (r#""""#, ""),
        (r#""C:\new\t.tif""#, r"C:\new\t.tif"),
        (r#""the \"Old Man\"""#, r#"the "Old Man""#),
    ];
    for (given, wanted) in whole.map(|text| (text, text)).into_iter().chain(stripped) {
        let run =
            Run::of(project.command("build a.terrain --json --set").arg(format!("label={given}")));
        assert_eq!(run.ok().json()["reports"]["label"], wanted);
    }
}

#[test]
fn a_seed_that_a_double_cannot_hold_gets_one_warning() {
    for (path, text) in [
        ("a.terrain", "terrain { seed: SEED }"),
        ("a.terrain", "edition 2\nlet a = noise(seed: -SEED)"),
        ("a.terrain", "import std.landforms\nlet a = crater(seed: SEED)"),
        ("a.terrain", "param s = SEED\nlet a = warp(x(), seed: s)"),
        ("a.toml", "[terrain]\nseed = SEED"),
    ] {
        for (seed, count) in [((1u64 << 53) - 1, 0), ((1 << 53) + 1, 1), (i64::MAX as u64, 1)] {
            let text = text.replace("SEED", &seed.to_string());
            let compiled = Recipe::from_text(path, &text).compile().unwrap();
            let about_it = compiled.warnings().iter().filter(|one| one.message.contains("seed"));
            assert_eq!(about_it.count(), count, "{text}");
        }
    }
}

#[test]
fn a_negative_seed_says_which_seed_it_is() {
    let recipe = Recipe::from_text("a.terrain", "terrain { seed: -1 }");
    assert!(recipe.compile().unwrap().warnings()[0].message.contains(&u64::MAX.to_string()));
    assert!(recipe.seed(u64::MAX).compile().unwrap().warnings().is_empty());
}

#[test]
fn letters_of_an_old_code_page_are_warned_of_wherever_they_would_be_kept() {
    let project = Project::new();
    // A comment, then a name, in Windows-1251.
    project.write("comment.terrain", b"# \xc2\xfb\xf1\xee\xf2\xe0\nreport(\"a\", 3\xb0)\n");
    project.write("name.terrain", b"report(\"\xc2\xfb\", 1)\n");
    project.write("a.terrain", "import \"name.terrain\"\nreport(\"é\", 1)");
    let warns = |line| project.run(line).ok().stderr.contains("not UTF-8");
    assert!(warns("check name.terrain") && warns("build a.terrain"));
    assert!(warns("convert comment.terrain") && !warns("build comment.terrain"));
}

#[test]
#[cfg(unix)]
fn an_argument_that_is_not_utf8_is_named() {
    use std::os::unix::ffi::OsStrExt;
    let setting = std::ffi::OsStr::from_bytes(b"dem=eleva\xe7\xe3o.asc");
    Run::of(Project::new().command("build a.terrain --set").arg(setting)).fails(2, "`dem=eleva");
}
