//! Edition 2's erosions, which are sized in metres.

use super::{mean, relief};
use crate::support::fields;

/// `ground` and `worn`. A step of 32 m gives a grid of 257 the stages that the default gives 1025.
fn eroded(side: usize, call: &str) -> [Vec<f32>; 2] {
    let recipe = format!(
        "edition 2
        terrain {{ extent: 2km, resolution: {side} }}
        let ground = noise(wavelength: 1500m, octaves: 8) * 450m
        let worn = ground |> {call}"
    );
    fields(&recipe, ["ground", "worn"])
}

fn rms(values: impl Iterator<Item = f32>) -> f64 {
    mean(&values.map(|value| value * value).collect::<Vec<_>>()).sqrt()
}

/// What is left of a square field by second differences along both axes: a chequer, and little else.
fn chequer(values: &[f32]) -> f64 {
    let side = values.len().isqrt();
    let along = |i: usize| values[i - 1] - 2.0 * values[i] + values[i + 1];
    let inner = (side..values.len() - side).filter(|i| (1..side - 1).contains(&(i % side)));
    rms(inner.map(|i| along(i - side) - 2.0 * along(i) + along(i + side)))
}

fn change([ground, worn]: &[Vec<f32>; 2]) -> Vec<f32> {
    worn.iter().zip(ground).map(|(after, before)| after - before).collect()
}

#[test]
fn a_preview_shows_the_change_that_the_build_makes() {
    for node in ["erode_thermal", "erode_hydraulic"] {
        let gap = |step: &str| {
            let [coarse, fine] =
                [65, 257].map(|side| change(&eroded(side, &format!("{node}(step: {step})"))));
            let apart = |i: usize| coarse[i] - fine[i / 65 * 4 * 257 + i % 65 * 4];
            rms((0..coarse.len()).map(apart)) / rms(coarse.iter().copied())
        };
        let (sized, counted) = (gap("31.25m"), gap("0m"));
        assert!(sized < 0.4 && counted > 0.55, "{node}: {sized} of the change, against {counted}");
    }
}

#[test]
fn thermal_erosion_keeps_the_detail_of_bare_rock() {
    let [ground, kept] = eroded(129, "erode_thermal(talus: 25deg, step: 62.5m)");
    let [_, melted] = eroded(129, "erode_thermal(talus: 25deg, step: 0m, weathering: 1)");
    let [kept, melted] = [kept, melted].map(|worn| chequer(&worn) / chequer(&ground));
    assert!(kept > 0.75 && melted < 0.25, "{kept} {melted}");
}

#[test]
fn hydraulic_erosion_leaves_no_ripples() {
    let ripples = |step: &str| {
        chequer(&change(&eroded(65, &format!("erode_hydraulic(rain: 30cm, step: {step})"))))
    };
    assert!(ripples("31.25m") * 5.0 < ripples("0m"));
}

#[test]
fn droplets_do_not_bury_valleys() {
    let fill = |call: &str| {
        mean(&change(&eroded(129, call)).iter().map(|rise| rise.max(0.0)).collect::<Vec<_>>())
    };
    let (washed, kept) =
        (fill("erode_droplets(radius: 100m)"), fill("erode_droplets(radius: 100m, max_fill: 1km)"));
    // The three storms may leave 4 m, 2 m and 1 m.
    assert!(washed < 7.0 && kept > 2.0 * washed, "{washed} {kept}");
}

#[test]
fn hard_beds_wear_less_and_closed_edges_still_keep_the_mass() {
    for call in
        ["erode_thermal(talus: 20deg, ", "erode_hydraulic(iterations: 60, ", "erode_droplets("]
    {
        let recipe = format!(
            "edition 2
            terrain {{ extent: 1km, resolution: 65 }}
            let ground = noise(wavelength: 700m) * 250m
            let rock = bedding(60m)
            let plain = ground |> {call}edges: closed)
            let worn = ground |> {call}edges: closed, rock: rock)
            let hardness = rock_hardness(ground, rock)"
        );
        let [ground, height, hardness, wear, plain] =
            fields(&recipe, ["ground", "worn", "hardness", "worn.wear", "plain.wear"]);
        let rate = |is_hard: bool| {
            let sum = |wear: &[f32]| {
                (0..wear.len())
                    .filter(|&i| (hardness[i] > 1.0) == is_hard)
                    .map(|i| wear[i])
                    .sum::<f32>()
            };
            sum(&wear) / sum(&plain)
        };
        assert!(rate(true) < 0.8 * rate(false), "{call}: {} {}", rate(true), rate(false));
        assert!((mean(&height) - mean(&ground)).abs() < 1e-5 * relief(&ground), "{call}");
    }
}

#[test]
fn stages_keep_the_mass_and_the_masked_ground() {
    for node in ["erode_thermal", "erode_hydraulic"] {
        let [ground, worn] =
            eroded(129, &format!("{node}(step: 62.5m, mask: x() > 500m, edges: closed)"));
        assert!((0..ground.len()).all(|i| i % 129 > 32 || worn[i] == ground[i]), "{node}");
        let (lost, moved) = (mean(&ground) - mean(&worn), rms(change(&[ground, worn]).into_iter()));
        assert!(lost.abs() < 0.01 * moved, "{node}: {lost} of {moved}");
    }
}
