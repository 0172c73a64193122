//! Erosion and layered soils.

mod sized;

use relevo::{Backend, BuildOptions, Recipe};

use crate::support::{build, failure, fields};

const HILLS: &str = "terrain { extent: 2km, resolution: 129 }\n\
                     let ground = noise(wavelength: 1km, octaves: 7) * 350m\n";

fn mean(values: &[f32]) -> f64 {
    values.iter().map(|&value| f64::from(value)).sum::<f64>() / values.len() as f64
}

fn relief(values: &[f32]) -> f64 {
    let (low, high) = values.iter().fold((f32::MAX, f32::MIN), |(a, b), &v| (a.min(v), b.max(v)));
    f64::from(high - low)
}

#[test]
fn results_add_up_and_closed_edges_keep_the_mass() {
    for node in ["erode_thermal", "erode_hydraulic", "erode_droplets"] {
        let recipe = format!("{HILLS}let worn = {node}(ground, mask: x() > 500m, edges: closed)");
        let [ground, height, wear, deposits] =
            fields(&recipe, ["ground", "worn", "worn.wear", "worn.deposits"]);
        assert!(
            mean(&wear) > 0.1 && (mean(&height) - mean(&ground)).abs() < 1e-5 * relief(&ground)
        );
        for i in 0..ground.len() {
            assert!((ground[i] - wear[i] + deposits[i] - height[i]).abs() < 1e-4, "{node}");
            assert!(i % 129 > 32 || height[i] == ground[i], "{node}");
        }
    }
}

#[test]
fn defaults_wear_and_fill_at_any_extent() {
    for node in ["erode_hydraulic", "erode_droplets"] {
        for (extent, peak) in [("1km", "300m"), ("50km", "2km")] {
            let recipe = format!(
                "terrain {{ extent: {extent}, resolution: 193 }}\n\
                 let ground = noise(octaves: 8) * {peak}\nlet worn = {node}(ground)"
            );
            let [ground, wear, deposits] =
                fields(&recipe, ["ground", "worn.wear", "worn.deposits"]);
            for moved in [wear, deposits] {
                let share = mean(&moved) / relief(&ground);
                assert!((0.005..0.06).contains(&share), "{node} moves {share} at {extent}");
            }
        }
    }
}

#[test]
fn droplets_agree_between_resolutions() {
    // The second radius is too small for the coarser grid to give drops their own lattice.
    for settings in ["", "radius: 40m, density: 100 / 1ha, detail: 0"] {
        let [[ground, coarse, coarse_wear], [_, fine, fine_wear]] = [513, 2049].map(|resolution| {
            let recipe = format!(
                "terrain {{ extent: 8km, resolution: {resolution} }}\n\
                 let ground = noise(wavelength: 4km, octaves: 8) * 1km\n\
                 let worn = ground |> erode_droplets({settings})"
            );
            fields(&recipe, ["ground", "worn", "worn.wear"])
        });
        let gap = |i: usize| coarse[i] - fine[i / 513 * 4 * 2049 + i % 513 * 4];
        let squares: Vec<_> = (0..coarse.len()).map(|i| gap(i) * gap(i)).collect();
        let (rms, volumes) =
            (mean(&squares).sqrt() / relief(&ground), mean(&coarse_wear) / mean(&fine_wear));
        println!("`{settings}`: {rms:.4} of the relief apart, volumes {volumes:.3} to 1");
        assert!(rms < 0.02 && (0.8..1.25).contains(&volumes));
    }
}

#[test]
fn the_seed_picks_the_rain() {
    let recipe =
        format!("{HILLS}let a = erode_droplets(ground)\nlet b = erode_droplets(ground, seed: 1)");
    let [a, b] = fields(&recipe, ["a.wear", "b.wear"]);
    assert!(a != b && (mean(&a) / mean(&b) - 1.0).abs() < 0.05);
}

#[test]
fn a_pipe_of_erosions_hands_the_soils_on() {
    let recipe = format!(
        "{HILLS}import std.soils\n\
         let beds = strata(ground, [shale(3m), granite()])\n\
         let worn = beds |> erode_droplets() |> erode_hydraulic() |> erode_thermal()\n\
         let gap = worn.soils.height - worn.height\n\
         let wet = worn.soils.moisture\n\
         let before = exposure(beds, \"granite\")\n\
         let after = exposure(worn, \"granite\")"
    );
    let [gap, wet, before, after] = fields(&recipe, ["gap", "wet", "before", "after"]);
    assert!(gap.iter().all(|&gap| gap == 0.0) && mean(&wet) > 0.2);
    assert!(mean(&before) == 0.0 && mean(&after) > 0.2);
}

#[test]
fn each_standard_soil_shows_somewhere() {
    let mut recipe = format!(
        "{HILLS}import std.soils\nlet all = layers([stony(), clay(), sand(), topsoil()])\n"
    );
    let names = ["stony", "clay", "sand", "topsoil"];
    recipe.extend(names.map(|name| format!("let bare_{name} = exposure(all, \"{name}\")\n")));
    let kept = names.map(|name| format!("bare_{name}"));
    let build = build(&recipe, &kept.each_ref().map(String::as_str));
    for name in kept {
        assert!(mean(build.field(&name).unwrap().values) > 0.01, "{name}");
    }
}

#[test]
fn mistakes_are_named() {
    let many = ["soil(\"a\")"; 17].join(", ");
    for (expression, message) in [
        ("erode_thermal(ground, talus: 100deg)", "`talus` must be in the range 0deg..90deg"),
        ("erode_thermal(ground, neighbours: 6)", "`neighbours` must be 4 or 8"),
        ("erode_hydraulic(ground, evaporation: 2)", "`evaporation` must be in the range 0..1"),
        ("erode_droplets(ground, inertia: -1)", "`inertia` must be in the range 0..1"),
        ("erode_droplets(ground, density: -1 / 1ha)", "`density` must be at least 0 / 1ha"),
        ("layers([soil(\"a\", hardness: 3)]).height", "`hardness` must be in the range 0..1"),
        ("layers([]).height", "the list of soils is empty"),
        (&format!("layers([{many}]).height"), "at most 16 soils"),
        ("exposure(layers([soil(\"clay\")]), \"cley\")", "these soils are \"clay\", \"sediment\""),
        ("erode_thermal(ground).soils.height", "soils"),
    ] {
        let said = failure(&format!("{HILLS}{expression} |> export(\"a.png\")"));
        assert!(said.contains(message), "{expression}: {said}");
    }
}

/// Edition 2's defaults, for a map of 2 km at half their resolution.
fn second_edition(node: &str) -> &'static str {
    match node {
        "erode_thermal" => "step: 32m, weathering: 0.06",
        "erode_hydraulic" => "step: 32m",
        _ => "max_fill: 2.5m",
    }
}

/// Each erosion on bare and on layered ground, with fields for its settings.
fn gpu_cases() -> Vec<(&'static str, String)> {
    let nodes = [
        ("erode_thermal", "talus: 20deg + 15deg * patches"),
        ("erode_hydraulic", "iterations: 80, rain: 5mm + 1cm * patches"),
        ("erode_droplets", "density: (100 + 400 * patches) / 1ha"),
    ];
    let cases = |(node, varying): (&'static str, &str)| {
        let calls = [
            format!("{node}(ground)"),
            format!("{node}(ground, {varying}, mask: patches, edges: closed)"),
            format!("{node}(beds, {varying}, resistance: patches / 2)"),
            format!("{node}(ground, {varying}, rock: bedding(), {})", second_edition(node)),
        ];
        calls.map(|call| {
            let recipe = format!(
                "{HILLS}import std.soils\n\
                 let patches = clamp(0.6 + 2 * noise(wavelength: 700m, octaves: 1, seed: 3), 0, 1)\n\
                 let rocks = [shale(20m), sandstone(9m), shale(15m), limestone(7m), shale(5m)]\n\
                 let beds = strata(ground, rocks, top: 0m, repeat: true)\n\
                 let worn = {call}\n\
                 let blurred = blur(worn.wear, 125m)\n\
                 let wet = {}",
                if call.contains("beds") { "worn.soils.moisture" } else { "patches" }
            );
            (node, recipe)
        })
    };
    nodes.into_iter().flat_map(cases).collect()
}

#[test]
fn the_gpu_repeats_itself_and_agrees_with_the_cpu() {
    let names = ["ground", "worn", "worn.wear", "blurred", "wet"];
    let options = names.iter().fold(BuildOptions::new(), |options, &name| options.keep(name));
    let options = options.backend(Backend::Gpu);
    for (node, recipe) in gpu_cases() {
        let compiled = Recipe::from_text("test.terrain", &recipe).compile().unwrap();
        let (first, second) = match compiled.build(&options) {
            Ok(first) => (first, compiled.build(&options).unwrap()),
            Err(failure) => {
                let is_required =
                    cfg!(feature = "gpu") && std::env::var_os("RELEVO_REQUIRE_GPU").is_some();
                assert!(!is_required, "{failure}");
                return eprintln!("GPU test skipped: {failure}");
            }
        };
        let on_gpu = first.nodes.iter().any(|run| run.op == node && run.backend == "gpu");
        assert!(on_gpu, "{:?}\n{recipe}", first.diagnostics);
        let gpu = names.map(|name| first.field(name).unwrap().values);
        assert!(gpu == names.map(|name| second.field(name).unwrap().values));

        let cpu = fields(&recipe, names);
        let rms = |a: &[f32], b: &[f32]| {
            mean(&a.iter().zip(b).map(|(a, b)| (a - b) * (a - b)).collect::<Vec<_>>()).sqrt()
        };
        let heights = rms(gpu[1], &cpu[1]) / relief(&cpu[0]);
        let volume = (mean(gpu[2]) / mean(&cpu[2]) - 1.0).abs();
        let blurred = rms(gpu[3], &cpu[3]) / relief(&cpu[3]);
        let wet = (mean(gpu[4]) - mean(&cpu[4])).abs();
        println!(
            "{node}: heights {heights:.1e}, volume {volume:.1e}, blurred wear {blurred:.1e}, moisture {wet:.1e}"
        );
        let limits = match node {
            "erode_thermal" => [1e-5, 1e-4, 1e-4, 1e-6],
            "erode_hydraulic" => [1e-4, 1e-3, 1e-3, 1e-3],
            _ => [0.005, 0.01, 0.02, 0.01],
        };
        let gaps = [heights, volume, blurred, wet];
        assert!(gaps.iter().zip(limits).all(|(&gap, limit)| gap < limit), "{gaps:?}\n{recipe}");
        if recipe.contains("closed") {
            assert!((mean(gpu[1]) - mean(gpu[0])).abs() < 1e-5 * relief(gpu[0]), "{recipe}");
        }
    }
}

#[test]
fn a_high_thermal_rate_comes_to_rest_without_stripes() {
    let [before, after] = fields(
        "terrain { extent: 8km, resolution: 129 }
        let before = erode_thermal(noise(octaves: 4) * 1km, rate: 0.8, iterations: 50)
        let after = erode_thermal(noise(octaves: 4) * 1km, rate: 0.8, iterations: 51)",
        ["before", "after"],
    );
    let step = before.iter().zip(after).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max);
    assert!(step > 0.0 && step < 10.0, "{step} m");
}
