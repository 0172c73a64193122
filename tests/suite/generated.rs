//! Seeded property tests over generated recipes, whole and mangled.

use proptest::prelude::*;
use proptest::sample::{Index, select};
use proptest::test_runner::{Config, RngAlgorithm, TestRng, TestRunner};
use relevo::{BuildOptions, Cache, Recipe};

use crate::support::Project;

fn check<S: Strategy>(cases: u32, strategy: S, test: impl Fn(S::Value)) {
    let config =
        Config { cases, failure_persistence: None, max_shrink_iters: 200, ..Config::default() };
    let mut runner =
        TestRunner::new_with_rng(config, TestRng::deterministic_rng(RngAlgorithm::ChaCha));
    let run = |value| {
        test(value);
        Ok(())
    };
    runner.run(&strategy, run).unwrap();
}

/// Each gives heights. `A` and `B` stand for earlier names, `N` for a small number, `_` for any
/// space, and `~` for any space or line break.
const STEPS: [&str; 18] = [
    "noise(~perlin_,~N00m,~seed_:_N~)_*_N00m",
    "A_+_B_*_0.N",
    "-A_-_-N.5e1cm",
    "blur(A,~radius:_N0m)",
    "A~|>_erode_thermal(iterations:_N)~|>_max(B)",
    "erode_thermal(A, 2Ndeg, 2).deposits",
    "if A_>_B and not B_<=_Nm {~A~}~else {_B_}",
    "normalize(A)_*_peak",
    "A_-_percentile(B,_N0%)",
    "coarse(A, N_+_2)",
    "lift(A,_by:_Nm)",
    "curve(A,_[~[0m,_0m],~[N00m,_1km],~],_linear)",
    "{_low:_A,_high:_B_}.high",
    "warp(A, N0m)",
    "sum([~A_*_random(seed:_i)_~ for i in ~-1_..~N ~if i_!=_2~])",
    "fold g_=~A ~for r in [N0m,_5m]~{~max(blur(g,_r),_B,_0m)~}",
    "transform(A,_[N00m,_0m],_Ndeg)",
    "stamp(A, B, random_points(N), 300m)",
];

type Step = (&'static str, Index, Index, u8);

fn step() -> impl Strategy<Value = Step> + Clone {
    (select(&STEPS[..]), any::<Index>(), any::<Index>(), 1..10u8)
}

fn recipe(steps: &[Step], noise: &[u8]) -> String {
    let mut text =
        "terrain_{_extent:_2km,_resolution:_19_}\n## The top.\nparam peak_=_900m in 1m_.._2km\n"
            .to_owned();
    text += "fn lift(ground_:_Field<Length>,~by_=_2m)_->_Field<Length>_{\nlet more_=_by_*_2 # doubled\nground_+_more\n}\nlet n0_=_noise()_*_peak\n";
    for (index, (template, a, b, number)) in steps.iter().enumerate() {
        let [a, b] = [a, b].map(|name| format!("n{}", name.index(index + 1)));
        text += &format!(
            "let n{}_=~{}\n",
            index + 1,
            template.replace('A', &a).replace('B', &b).replace('N', &number.to_string())
        );
    }
    text += &format!(
        "n{0}~|>_export(\"a.r32\")\nn{1}_|>_export(\"b é.png\")\nreport(\"top\",_highest(n{0}))\nassert_(mean(n0)_<_9km),_\"# low\"",
        steps.len(),
        steps.len() / 2
    );
    let text =
        text.replace("erode_thermal", "erode@thermal").replace("random_points", "random@points");
    let mut noise = noise.iter().cycle().map(|&byte| usize::from(byte));
    let gap = |c| match c {
        '_' => ["", " ", "  ", "\t"][noise.next().unwrap_or(1) % 4].to_owned(),
        '~' => {
            ["", " ", "\n", " # note é\n   ", "\n\n\n"][noise.next().unwrap_or(1) % 5].to_owned()
        }
        '@' => "_".to_owned(),
        c => c.to_string(),
    };
    text.chars().map(gap).collect()
}

fn any_recipe() -> impl Strategy<Value = String> {
    (prop::collection::vec(step(), 1..8), prop::collection::vec(any::<u8>(), 0..20))
        .prop_map(|(steps, noise)| recipe(&steps, &noise))
}

const SCRAPS: [&str; 43] = [
    "(",
    ")",
    "[",
    "]",
    "{",
    "}",
    "\"",
    "'",
    "\\",
    "#",
    "\n",
    ",",
    ":",
    ".",
    "..",
    "=",
    "|>",
    "-",
    "<",
    ">",
    " if ",
    " else ",
    " for ",
    " in ",
    "fold ",
    "let ",
    "fn ",
    "not ",
    "import ",
    "1e99",
    "0",
    "99999999999999999999",
    "é",
    "😀",
    "\0",
    "true",
    "x()",
    "[[",
    "op",
    "input",
    "expr",
    "n1",
    "\"#fff\"",
];

/// Cuts, copies and inserts at random places.
fn mangled(text: impl Strategy<Value = String>) -> impl Strategy<Value = String> {
    let edit = (any::<Index>(), 0..12usize, select(&SCRAPS[..]), 0..4u8);
    (text, prop::collection::vec(edit, 1..5)).prop_map(|(text, edits)| {
        let mut chars: Vec<_> = text.chars().collect();
        for (at, length, scrap, how) in edits {
            let start = at.index(chars.len() + 1);
            let span = start..(start + length).min(chars.len());
            let (replaced, with) = match how {
                0 => (span, Vec::new()),
                1 => (start..start, chars[span].to_vec()),
                2 => (start..start, scrap.chars().collect()),
                _ => (span, scrap.chars().collect()),
            };
            chars.splice(replaced, with);
        }
        chars.into_iter().collect()
    })
}

fn compiles_or_explains(name: &str, text: String) {
    let lines = text.split('\n').count();
    if let Err(failure) = Recipe::from_text(name, text).compile() {
        assert!(failure.to_string().starts_with("error: "));
        assert!(
            failure
                .diagnostics
                .iter()
                .all(|found| (1..=lines).contains(&found.line) && found.column >= 1)
        );
    }
}

#[test]
fn no_text_panics_the_dsl_parser_or_the_checker() {
    let soup = prop::collection::vec(select(&SCRAPS[..]), 0..30).prop_map(|scraps| scraps.concat());
    check(2000, prop_oneof![4 => mangled(any_recipe()), 1 => soup], |text| {
        compiles_or_explains("a.terrain", text)
    });
}

#[test]
fn no_text_panics_the_toml_parser_or_the_checker() {
    let steps: Vec<_> = (0..STEPS.len())
        .map(|index| {
            format!(
                "let s{index} = {}\n",
                STEPS[index]
                    .replace(['A', 'B'], "n0")
                    .replace('N', "3")
                    .replace("e_t", "e@t")
                    .replace("m_p", "m@p")
                    .replace(['_', '~'], " ")
                    .replace('@', "_")
            )
        })
        .collect();
    let toml =
        Project::with(&(steps.concat() + &recipe(&[], &[]))).run("convert a.terrain").ok().stdout;
    check(1000, mangled(Just(toml)), |text| compiles_or_explains("a.toml", text));
}

#[test]
fn no_arguments_panic_a_node_declaration() {
    const ARGUMENTS: [&str; 14] = [
        "0",
        "-1",
        "1e30m",
        "0m",
        "2deg",
        "true",
        "x()",
        "[]",
        "[1, [2m]]",
        "\"a.png\"",
        "\"#123\"",
        "{ a: x() }",
        "mean(x())",
        "points([[1m, 2m]])",
    ];
    let nodes = Project::new().run("nodes --json").ok().json();
    let names: Vec<_> = nodes
        .as_array()
        .unwrap()
        .iter()
        .map(|node| node["name"].as_str().unwrap().to_owned())
        .collect();
    check(
        4000,
        (select(names), prop::collection::vec(select(&ARGUMENTS[..]), 0..4)),
        |(name, arguments)| {
            compiles_or_explains("a.terrain", format!("let a = {name}({})", arguments.join(", ")));
        },
    );
}

#[test]
fn fmt_and_convert_keep_the_graph_and_the_comments() {
    check(60, any_recipe(), |text| {
        let project = Project::with(&text);
        let hash = |name| Recipe::open(project.path(name)).compile().unwrap().graph_hash().unwrap();
        let comments =
            |name| String::from_utf8(project.read(name)).unwrap().matches("# note é").count();
        let (original, noted) = (hash("a.terrain"), comments("a.terrain"));
        for line in [
            "fmt a.terrain",
            "fmt --check a.terrain",
            "convert a.terrain b.toml",
            "convert b.toml c.terrain",
            "fmt --check c.terrain",
        ] {
            project.run(line).ok();
        }
        for name in ["a.terrain", "b.toml", "c.terrain"] {
            assert_eq!((hash(name), comments(name)), (original.clone(), noted), "{name}");
        }
        assert_ne!(
            Recipe::from_text("a.terrain", text).seed(1).compile().unwrap().graph_hash().unwrap(),
            original
        );
    });
}

#[test]
fn cached_and_cold_builds_agree_through_any_edits() {
    let edits = prop::collection::vec((any::<Index>(), step(), 0..3u64), 6);
    check(40, (prop::collection::vec(step(), 2..8), edits), |(mut steps, edits)| {
        let project = Project::new();
        let cache = Cache::new().in_folder(project.path("cache"), Cache::DEFAULT_SIZE);
        for (at, step, seed) in edits {
            *at.get_mut(&mut steps) = step;
            let compiled =
                Recipe::from_text("a.terrain", recipe(&steps, &[])).seed(seed).compile().unwrap();
            let cached = compiled
                .build(&BuildOptions::new().out(project.path("cached")).cache(cache.clone()))
                .unwrap();
            let cold = compiled.build(&BuildOptions::new().out(project.path("cold"))).unwrap();
            assert_eq!(
                (project.files("cached"), cached.reports),
                (project.files("cold"), cold.reports)
            );
        }
    });
}
