//! Fields whose results follow by calculation.

use super::Fingerprint;
use crate::data::Field;
use crate::declare::Reduction;
use crate::testing::{GROUND, fields};
use crate::value::Port;
use crate::{BuildOptions, Recipe};

const TERRAIN: &str = "terrain { extent: [4km, 3km], resolution: 81 }";

/// Holds `expression` to a function of x and y, at least `margin` samples from the border.
#[track_caller]
fn assert_follows(
    expression: &str,
    margin: usize,
    tolerance: f64,
    exact: impl Fn(f64, f64) -> f64,
) {
    let bowl = "let bowl = (x() * x() + 2 * y() * y()) / 8km";
    let [field] = fields(&format!("{TERRAIN}\n{bowl}\nlet a = {expression}"), ["a"]);
    for row in margin..field.height() - margin {
        for column in margin..field.width() - margin {
            let (found, exact) =
                (field.at(column, row), exact(field.grid.x(column), field.grid.y(row)));
            let is_near = (f64::from(found) - exact).abs() <= tolerance;
            assert!(is_near, "`{expression}` at {column}, {row} is {found}, not {exact}");
        }
    }
}

fn bowl(x: f64, y: f64) -> f64 {
    (x * x + 2.0 * y * y) / 8000.0
}

/// Catmull-Rom reproduces polynomials of the second degree.
#[test]
fn enlarging_and_displacing_are_exact_on_a_parabola() {
    assert_follows("coarse(bowl, 17)", 5, 2e-3, bowl);
    assert_follows("warp(bowl, [130m, -70m])", 5, 2e-3, |x, y| bowl(x + 130.0, y - 70.0));
    assert_follows("warp(bowl, [900m, 20m], reach: 60m)", 5, 2e-3, |x, y| bowl(x + 60.0, y + 20.0));
}

#[test]
fn the_surface_of_a_paraboloid_follows_by_calculus() {
    let gradient = |x: f64, y: f64| [x / 4000.0, y / 2000.0];
    assert_follows("slope(bowl)", 1, 1e-3, |x, y| {
        let [east, north] = gradient(x, y);
        libm::atan(libm::hypot(east, north)).to_degrees()
    });
    assert_follows("aspect(bowl)", 1, 1e-2, |x, y| 180.0 + libm::atan2(x, 2.0 * y).to_degrees());
    assert_follows("curvature(bowl) * 4km", 1, 1e-2, |_, _| -3.0);
    assert_follows("hillshade(bowl, 270deg, 30deg)", 1, 1e-4, |x, y| {
        let [east, north] = gradient(x, y);
        (0.5 + 0.75_f64.sqrt() * east) / (1.0 + east * east + north * north).sqrt()
    });
}

#[test]
fn measurements_equal_those_of_the_sorted_samples() {
    let recipe = format!(
        "{TERRAIN}\n{GROUND}\nlet a = ground - 500m
        report(\"r\", [lowest(a), highest(a), percentile(a, 10%), percentile(a, 75%), mean(a)])"
    );
    let compiled = Recipe::from_text("a.terrain", recipe).compile().unwrap();
    let build = compiled.build(&BuildOptions::new().keep("a")).unwrap();
    let mut sorted: Vec<_> =
        build.field("a").unwrap().values.iter().map(|&value| f64::from(value)).collect();
    sorted.sort_by(f64::total_cmp);
    let (found, last) =
        (|index: usize| build.reports["r"][index].as_f64().unwrap(), sorted.len() - 1);
    assert!(sorted[0] < 0.0 && sorted[last] > 0.0);
    assert_eq!(
        [0, 1, 2, 3].map(found),
        [0, last, last / 10, last / 4 * 3].map(|rank| sorted[rank])
    );
    assert!((found(4) - sorted.iter().sum::<f64>() / sorted.len() as f64).abs() < 1e-9);
}

#[test]
fn a_fingerprint_sees_one_bit_and_a_swap() {
    let [mut ground] = fields(&format!("{TERRAIN}\n{GROUND}"), ["ground"]);
    let node: &dyn Reduction = &Fingerprint { field: Port { node: 0.into(), slot: 0 } };
    let print =
        |field: &Field| node.tally_field(field, fearless_simd::Level::new()).numbers().to_vec();
    let original = print(&ground);
    ground.values.swap(7, 900);
    assert_ne!(print(&ground), original);
    ground.values.swap(7, 900);
    assert_eq!(print(&ground), original);
    ground.values[4000] = ground.values[4000].next_up();
    assert_ne!(print(&ground), original);
}
