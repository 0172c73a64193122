//! The conformance suite on a map that wraps.

use super::conformance::{TERRAIN, build, compile, digest, selected};
use crate::data::Field;
use crate::numerics::topology::Topology;
use crate::{BuildOptions, SimdLevel};

/// Nodes whose examples slope with `x()` or `y()`, or subdivide between pins, and so cannot tile.
const NOT_TILING: &str = "x y size mod sin atan2 mix blend transform rgb diamond_square mdi";
/// Nodes whose examples measure from the middle. The ways round from there meet at the edges, in a crease.
const CREASED: &str = "distance center exp cos tan";
const REFUSED: [&str; 1] = ["canyon"];

fn wrapping(terrain: &str) -> String {
    terrain.replace(" }", ", wrap: true }")
}

/// Whether the edges are equal, and no line where tiles or their overlaps meet bends the field more
/// than the others do.
fn is_seamless(field: &Field, may_crease: bool) -> bool {
    let torus = Topology::of(field.grid, true);
    let mut closed = field.values.clone();
    torus.close(&mut closed);
    let is_smooth = |axis: usize| {
        let (lines, length) = (torus.period()[axis] as isize, torus.period()[1 - axis] as isize);
        let at = |line: isize, along: isize| {
            let place = [[line, along], [along, line]][axis];
            f64::from(field.values[torus.sample(place[0], place[1])])
        };
        let bend = |line: isize| -> f64 {
            (0..length).map(|k| (at(line - 1, k) - 2.0 * at(line, k) + at(line + 1, k)).abs()).sum()
        };
        let is_join =
            |line: &isize| [0, lines / 2, lines].iter().any(|join| (line - join).abs() <= 1);
        let (joins, others): (Vec<_>, Vec<_>) = (0..lines).partition(is_join);
        let [join, other] =
            [joins, others].map(|lines| lines.into_iter().map(bend).fold(0.0, f64::max));
        join <= 1.5 * other
    };
    closed == field.values && (may_crease || (is_smooth(0) && is_smooth(1)))
}

#[test]
fn every_node_leaves_no_seam_and_gives_the_same_bits_on_a_torus() {
    let mut faults = Vec::new();
    for node in selected() {
        let Ok(compiled) = compile(node, &wrapping(TERRAIN)) else {
            assert!(REFUSED.contains(&node.name), "`{}` is refused", node.name);
            continue;
        };
        let first = build(&compiled, BuildOptions::new()).unwrap();
        for options in [
            BuildOptions::new().simd(SimdLevel::Baseline).threads(7),
            BuildOptions::new().plain_kernels(),
        ] {
            assert_eq!(
                digest(&build(&compiled, options).unwrap()),
                digest(&first),
                "`{}`",
                node.name
            );
        }
        let is_among = |names: &str| names.split(' ').any(|name| name == node.name);
        let ports = first.kept["result"].ports();
        let tiles = ports
            .iter()
            .filter_map(|port| first.store[port].as_field())
            .all(|field| is_seamless(field, is_among(CREASED)));
        if compiled.program.terrain.wraps && tiles == is_among(NOT_TILING) {
            faults.push(node.name);
        }
    }
    assert!(faults.is_empty(), "{faults:?}");
}

#[test]
fn every_node_survives_the_smallest_tori() {
    for node in selected() {
        for (extent, resolution) in
            [("4km", 2), ("4km", 3), ("4km", 4), ("[4km, 200m]", 18), ("[300m, 4km]", 40)]
        {
            let terrain =
                wrapping(&format!("terrain {{ extent: {extent}, resolution: {resolution} }}"));
            let outcome =
                compile(node, &terrain).and_then(|compiled| build(&compiled, BuildOptions::new()));
            let message = outcome.err().map(|failure| failure.to_string()).unwrap_or_default();
            assert!(
                !message.contains("NaN") && !message.contains("infinity"),
                "`{}` on {terrain}",
                node.name
            );
        }
    }
}
