//! The output folder holds one whole set, and nothing is written outside it.

use std::fs;

use crate::support::Project;

const THREE: &str = "terrain { resolution: 9 }
param middle = \"b.r32\"
noise() |> export(\"a.r32\")
noise() |> export(middle)
noise() |> export(\"z.r32\")";

#[test]
fn a_name_that_the_disk_refuses_replaces_nothing() {
    let project = Project::with(THREE);
    project.run("build a.terrain").ok();
    project.write("out/taken", "a file");
    let good = project.files("out");
    let long = "é".repeat(300);
    for name in [format!("{long}.r32"), format!("new/{long}/b.r32"), "taken/b.r32".to_owned()] {
        project
            .run(&format!("build a.terrain --seed 2 --set middle={name}"))
            .fails(1, "cannot write");
        assert_eq!(project.files("out"), good);
        assert!(!project.path("out/new").exists());
    }
}

#[test]
fn a_build_killed_as_its_files_move_is_undone_by_the_next_even_if_that_fails() {
    let recipe = "terrain { resolution: 129 }\nparam ok = true\nassert ok\nnoise() |> export(\"t/{x}_{y}.r32\", tile: 5)";
    let project = Project::with(recipe);
    project.run("build a.terrain --no-cache --seed 2 --out new").ok();
    project.run("build a.terrain --no-cache").ok();
    let (old, new) = (project.files("out"), project.files("new"));
    let mut build = project.command("build a.terrain --no-cache --quiet --seed 2").spawn().unwrap();
    let has_begun =
        || fs::read(project.path("out/t/0_0.r32")).is_ok_and(|now| now != old["t/0_0.r32"]);
    while build.try_wait().unwrap().is_none() && !has_begun() {
        std::thread::yield_now();
    }
    build.kill().unwrap();
    build.wait().unwrap();
    let is_unfinished = project.json("out/manifest.json")["unfinished"].is_string();
    project.run("build a.terrain --no-cache --set ok=false").fails(3, "assert failed");
    assert!(project.files("out") == if is_unfinished { old } else { new });
}

#[cfg(unix)]
#[test]
fn nothing_is_written_through_a_link_that_leads_elsewhere() {
    let project = Project::with(THREE);
    project.write("elsewhere/notes", "mine");
    project.write("out/real/kept", "");
    let link = |to: &str, at: &str| {
        std::os::unix::fs::symlink(project.path(to), project.path(at)).unwrap()
    };
    link("elsewhere", "out/maps");
    link("elsewhere", "out/real/deep");
    link("elsewhere/missing", "out/dangling");
    for folder in ["maps", "maps/new", "real/deep", "dangling"] {
        project.run(&format!("build a.terrain --set middle={folder}/b.r32")).fails(1, "is a link");
    }
    for file in ["out/a.r32", "out/search.png", "a.terrain.lock"] {
        link("elsewhere/notes", file);
    }
    link("elsewhere/missing", "out/manifest.json");
    link("elsewhere", "out/.relevo-staging-link");
    link("out/real", "out/inside");
    link("out", "alias");
    project.run("lock a.terrain --out alias --set middle=inside/b.r32").ok();
    project.run("search a.terrain --seeds 1..1 --show noise()").ok();
    assert_eq!(project.read("out/real/b.r32"), project.read("out/a.r32"));

    link("elsewhere", "data");
    project.run("new b --template real-detail").fails(1, "is a link");
    assert_eq!(project.files("elsewhere"), [("notes".to_owned(), b"mine".to_vec())].into());
}

#[test]
fn a_name_that_windows_cannot_hold_gets_a_warning_from_check_on() {
    let project = Project::with(
        "terrain { resolution: 33 }\nx() |> export(\"aux/a.png\")\nx() |> export_unity(\"maps.\")",
    );
    let said = project.run("check a.terrain").ok().stderr;
    assert!(said.contains("the device AUX") && said.contains("end of `maps.`"), "{said}");
    assert!(project.run("new nul").ok().stderr.contains("the device NUL"));
}
