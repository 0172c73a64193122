//! Holds every node to the rules of determinism. A node joins by being declared with an example.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::{Arc, LazyLock};

use crate::data::Edition;
use crate::declare::{Declaration, Tolerance};
use crate::gpu::Device;
use crate::testing::{GROUND, gpu_or_skip, matches_file};
use crate::types::Data;
use crate::value::Value;
use crate::{Backend, Build, BuildOptions, Compiled, Recipe, SimdLevel, nodes, reference};

/// No side is a multiple of any lane count.
pub(super) const TERRAIN: &str = "terrain { extent: [4km, 3km], resolution: 101, seed: 5 }";

/// A folder with the files that examples read.
static FIXTURES: LazyLock<PathBuf> = LazyLock::new(|| {
    let folder = std::env::current_exe().unwrap().with_file_name("conformance-fixtures");
    let exports = "ground |> export(\"dem.tif\")\nsmoothstep(distance(center()), 1200m, 600m) |> export(\"mask.png\", bits: 8)";
    // `elevation`'s example is in UTM, so it reprojects this.
    let terrain = TERRAIN.replace(" }", ", longitude: 7deg, latitude: 46deg, epsg: 3035 }");
    let recipe = Recipe::from_text("fixtures.terrain", format!("{terrain}\n{GROUND}\n{exports}"));
    recipe.compile().unwrap().build(&BuildOptions::new().out(&folder)).unwrap();
    folder
});

/// A recipe that binds the example's value to `result`. An example may bring its own terrain.
pub(super) fn compile(node: &Declaration, terrain: &str) -> Result<Compiled, crate::Failure> {
    let example = reference::example(node);
    let is_item = |line: &&str| line.starts_with("import ") || line.starts_with("terrain {");
    let (items, body): (Vec<_>, Vec<_>) = example.lines().partition(is_item);
    let (items, body) = (items.join("\n"), body.join("\n"));
    let terrain = if items.contains("terrain {") { "" } else { terrain };
    let text = format!(
        "edition {}\n{terrain}\n{items}\n{GROUND}\nfn example() {{\n{body}\n}}\nlet result = [example()]",
        Edition::LATEST
    );
    Recipe::from_text(FIXTURES.join(format!("{}.terrain", node.name)), text).compile()
}

pub(super) fn build(compiled: &Compiled, options: BuildOptions) -> Result<Build, crate::Failure> {
    let out = tempfile::tempdir().unwrap();
    compiled.build(&options.keep("result").out(out.path()))
}

/// Everything that the example gave, to the bit. Files count by their bytes.
pub(super) fn digest(build: &Build) -> String {
    let mut hasher = blake3::Hasher::new();
    for port in build.kept["result"].ports() {
        match &build.store[&port] {
            Data::Number(number) => hasher.update(&number.to_le_bytes()),
            Data::Field(field) => hasher.update(bytemuck::cast_slice(&field.values)),
            Data::Object(object) => hasher.update(&object.encode()),
        };
    }
    let constants = build.kept["result"].map_leaves(&mut |leaf| Value::text(&leaf.spell()));
    hasher.update(constants.spell().as_bytes()).finalize().to_hex()[..24].to_owned()
}

/// `RELEVO_NODES=blur,slope` narrows the suite.
pub(super) fn selected() -> impl Iterator<Item = &'static Declaration> {
    let only = std::env::var("RELEVO_NODES").ok();
    nodes::built_in().public().filter(move |node| {
        only.as_ref().is_none_or(|names| names.split(',').any(|name| name == node.name))
    })
}

#[test]
fn every_node_is_documented() {
    let mut streams = BTreeSet::new();
    for stream in nodes::built_in().all().filter_map(|node| node.stream) {
        assert!(streams.insert(stream), "two nodes draw from the stream `{stream}`");
    }
    for node in nodes::built_in().public() {
        assert!(node.summary().ends_with('.'), "`{}` needs a doc", node.name);
        assert!(node.example.contains(node.name), "`{}` needs an example that calls it", node.name);
        node.params.iter().for_each(|param| {
            assert!(!param.doc.is_empty(), "`{}` of `{}` needs a doc", param.name, node.name)
        });
    }
}

#[test]
fn every_node_gives_the_same_bits_at_any_simd_level_and_thread_count() {
    for node in selected() {
        let compiled = compile(node, TERRAIN).unwrap();
        let settings = [(SimdLevel::Avx512, 1), (SimdLevel::Baseline, 2), (SimdLevel::Avx2, 7)];
        let digests = settings.map(|(level, threads)| {
            digest(&build(&compiled, BuildOptions::new().simd(level).threads(threads)).unwrap())
        });
        assert!(digests.iter().all(|one| *one == digests[0]), "`{}`: {digests:?}", node.name);
    }
}

/// Only tapes and kernels with a `run_plain` take part: any other would be compared with itself.
#[test]
fn every_fast_path_gives_the_bits_of_its_reference() {
    let referenced = super::references::nodes_with_a_reference();
    let mut unreached = referenced.clone();
    for node in selected() {
        let compiled = compile(node, TERRAIN).unwrap();
        let program = &compiled.program;
        let results = program.named("result").unwrap().ports();
        let steps = program.graph.upstream(results.iter().map(|port| port.node));
        let names = steps.iter().filter_map(|&step| Some(program.graph[step].declaration()?.name));
        let reached: BTreeSet<_> = names.filter(|name| referenced.contains(name)).collect();
        if !reached.is_empty() || results.iter().any(|port| program.graph[port.node].is_pointwise())
        {
            let [fast, plain] =
                [BuildOptions::new(), BuildOptions::new().plain_kernels().threads(1)]
                    .map(|options| digest(&build(&compiled, options).unwrap()));
            assert_eq!(fast, plain, "`{}`", node.name);
        }
        unreached = &unreached - &reached;
    }
    let is_narrowed = std::env::var_os("RELEVO_NODES").is_some();
    assert!(is_narrowed || unreached.is_empty(), "no example reaches {unreached:?}");
}

#[test]
fn every_node_survives_the_smallest_grids() {
    for node in selected() {
        for (extent, resolution) in [("4km", 2), ("4km", 3), ("[4km, 200m]", 18)] {
            let terrain = format!("terrain {{ extent: {extent}, resolution: {resolution} }}");
            // A node may refuse so small a grid, but with a message, and the same on each kernel.
            let outcome = |options| {
                compile(node, &terrain)
                    .and_then(|compiled| build(&compiled, options))
                    .map(|build| digest(&build))
                    .map_err(|failure| failure.to_string())
            };
            let fast = outcome(BuildOptions::new());
            assert_eq!(
                fast,
                outcome(BuildOptions::new().plain_kernels()),
                "`{}` on {terrain}",
                node.name
            );
            assert!(
                !fast.is_err_and(|message| message.contains("NaN")),
                "`{}` on {terrain}",
                node.name
            );
        }
    }
}

#[test]
fn every_node_gives_the_same_bits_in_tiles() {
    for node in selected() {
        let compiled = compile(node, TERRAIN).unwrap();
        let tiled = build(&compiled, BuildOptions { forced_side: Some(45), ..BuildOptions::new() })
            .unwrap();
        assert_eq!(
            digest(&tiled),
            digest(&build(&compiled, BuildOptions::new()).unwrap()),
            "`{}`",
            node.name
        );
    }
}

/// The distance of each field from the reference's, as a share of the reference's range.
fn distances(build: &Build, reference: &Build, tolerance: Tolerance) -> Vec<f64> {
    let distance = |port: &crate::value::Port| {
        let (field, reference) = (build.store[port].as_field()?, reference.store[port].as_field()?);
        let errors =
            field.values.iter().zip(&reference.values).map(|(a, b)| f64::from(a - b).abs());
        let error = match tolerance {
            Tolerance::Everywhere(_) => errors.fold(0.0, f64::max),
            Tolerance::Rms(_) => {
                (errors.map(|error| error * error).sum::<f64>() / field.values.len() as f64).sqrt()
            }
        };
        let [low, high] = reference.range();
        Some(error / f64::from(high - low).max(1e-6))
    };
    build.kept["result"].ports().iter().filter_map(distance).collect()
}

#[test]
fn every_gpu_kernel_is_within_its_tolerance_repeats_itself_and_has_no_seams() {
    let (Some(device), Some(mut small)) = (gpu_or_skip(), gpu_or_skip()) else { return };
    small.adapter.binding_words = 101 * 60;
    let (device, small) = (Arc::new(device), Arc::new(small));
    let (mut tested, mut failures) = (Vec::new(), Vec::new());
    for node in selected() {
        let compiled = compile(node, TERRAIN).unwrap();
        let on = |device: &Arc<Device>| {
            let build = build(
                &compiled,
                BuildOptions {
                    device: Some(device.clone()),
                    ..BuildOptions::new().backend(Backend::Gpu)
                },
            )
            .unwrap();
            assert!(
                !build.diagnostics.iter().any(|warning| warning.message.contains("GPU")),
                "`{}`: {:?}",
                node.name,
                build.diagnostics
            );
            build
        };
        let first = on(&device);
        if !first.nodes.iter().any(|run| run.op == node.name && run.backend == "gpu") {
            continue;
        }
        tested.push(node.name);
        let tolerance @ (Tolerance::Everywhere(allowed) | Tolerance::Rms(allowed)) =
            node.gpu_tolerance.unwrap_or(Tolerance::Everywhere(1e-4));
        let distances = distances(
            &first,
            &build(&compiled, BuildOptions::new().plain_kernels()).unwrap(),
            tolerance,
        );
        if distances.iter().any(|&distance| distance > allowed) {
            failures.push(format!("`{}` is off by {distances:?}", node.name));
        }
        assert_eq!(digest(&on(&device)), digest(&first), "`{}` does not repeat itself", node.name);
        let banded = on(&small);
        if banded.nodes.iter().map(|run| run.backend).eq(first.nodes.iter().map(|run| run.backend))
        {
            assert_eq!(digest(&banded), digest(&first), "`{}` has seams", node.name);
        }
    }
    assert!(failures.is_empty(), "{}", failures.join("\n"));
    let stencils = [
        "noise",
        "blur",
        "slope",
        "curvature",
        "normals",
        "erode_thermal",
        "erode_hydraulic",
        "erode_droplets",
        "diamond_square",
    ];
    let missed: Vec<_> = selected()
        .filter(|node| stencils.contains(&node.name) && !tested.contains(&node.name))
        .map(|node| node.name)
        .collect();
    assert!(missed.is_empty(), "not run on the GPU: {missed:?}");
}

#[test]
fn a_lost_device_falls_back_to_the_cpu_with_a_warning() {
    let Some(device) = gpu_or_skip().map(Arc::new) else { return };
    let compiled = compile(nodes::built_in().find("blur").unwrap(), TERRAIN).unwrap();
    let options =
        BuildOptions { device: Some(device.clone()), ..BuildOptions::new().backend(Backend::Gpu) };
    let lost = build(
        &compiled,
        options.on_progress(move |progress| {
            if progress.stage.contains("blur") {
                device.lose()
            }
        }),
    )
    .unwrap();
    assert_eq!(digest(&lost), digest(&build(&compiled, BuildOptions::new()).unwrap()));
    assert!(lost.diagnostics[0].message.starts_with("the GPU failed, so the build ran on the CPU"));
}

/// These are of the latest edition, and show what a change moves. `tests/guard/` holds what is released.
#[test]
fn every_node_keeps_its_golden_hash() {
    let golden = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/golden");
    let mut changed = Vec::new();
    for family in nodes::built_in().families().iter().filter(|family| {
        family.public().all(|node| selected().any(|chosen| chosen.name == node.name))
    }) {
        let line = |node: &Declaration| {
            format!(
                "{} {}\n",
                digest(&build(&compile(node, TERRAIN).unwrap(), BuildOptions::new()).unwrap()),
                node.name
            )
        };
        let text: String = family.public().map(line).collect();
        if !matches_file(&golden.join(format!("{}.txt", family.name)), &text) {
            changed.push(format!("{}.txt is now:\n{text}", family.name));
        }
    }
    assert!(changed.is_empty(), "{}", changed.join("\n"));
}
