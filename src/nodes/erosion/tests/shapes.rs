//! The landforms that erosion leaves.

use super::*;
use crate::declare::common::Edges;
use crate::numerics::math::atan2;

/// The steepest slope between neighbours, in degrees.
pub(super) fn steepest(field: &Field) -> f32 {
    let mut steepest = 0.0_f32;
    for (row, column) in (1..field.height()).flat_map(|y| (1..field.width()).map(move |x| (y, x))) {
        for other in [field.at(column - 1, row), field.at(column, row - 1)] {
            steepest = steepest.max((field.at(column, row) - other).abs());
        }
    }
    atan2(steepest, field.grid.cell() as f32)
}

pub(super) fn spike() -> Field {
    Field::from_fn(grid(61, 61), |x, y| if (x, y) == (30, 30) { 20_000.0 } else { 0.0 })
}

#[test]
fn a_spike_ends_at_the_talus_angle() {
    for (talus, neighbours) in
        [(35.0, Neighbours::Four), (35.0, Neighbours::Eight), (50.0, Neighbours::Eight)]
    {
        let settings =
            Thermal { talus: Amount::Uniform(talus), iterations: 2000, rate: 0.5, neighbours };
        let pile = Kind::Thermal(settings).erode(&Site::bare(&spike())).height;
        assert!((steepest(&pile) - talus).abs() < 0.5, "{} for {talus}", steepest(&pile));
    }
}

#[test]
fn scree_piles_up_round() {
    let settings = Thermal { iterations: 2000, ..Thermal::default() };
    let pile = Kind::Thermal(settings).erode(&Site::bare(&spike())).height;
    let around = (0..32).map(|i| i as f32 * 11.25);
    let at = |angle| {
        pile.bilinear(f64::from(300.0 + 100.0 * cos(angle)), f64::from(300.0 + 100.0 * sin(angle)))
    };
    let ring = Field::new(grid(16, 2), around.map(at).collect());
    // An octagon's ring would rise and fall by 5.5 m.
    assert!(ring.range()[0] > 5.0 && relief(&ring) < 3.0, "{:?}", ring.range());
}

#[test]
fn a_cone_wears_alike_in_every_direction() {
    let offset = |index: usize| index as f32 - 128.0;
    let radius = |x, y| (offset(x) * offset(x) + offset(y) * offset(y)).sqrt();
    let cone = Field::from_fn(grid(257, 257), |x, y| (100.0 - radius(x, y)).max(0.0) * 6.0);
    for kind in [thermal(50, Neighbours::Eight), hydraulic(200), droplets(4.0), droplets(8.0)] {
        let wear = kind.erode(&Site::bare(&cone)).wear(&cone);
        // The grid's symmetry folds all directions into 45°: axes, between, diagonals.
        let (mut sums, mut counts) = ([0.0; 3], [0.0; 3]);
        for (x, y) in (0..257).flat_map(|x| (0..257).map(move |y| (x, y))) {
            let angle = atan2(offset(y).abs(), offset(x).abs());
            let sector = ((angle.min(90.0 - angle) / 15.0) as usize).min(2);
            if radius(x, y) < 100.0 {
                sums[sector] += wear.at(x, y);
                counts[sector] += 1.0;
            }
        }
        let means = [0, 1, 2].map(|sector| sums[sector] / counts[sector]);
        let overall = means.iter().sum::<f32>() / 3.0;
        assert!(
            means.iter().all(|m| (m / overall - 1.0).abs() < 0.1),
            "{means:?}, {}",
            kind.name()
        );
    }
}

/// Each sample of the border, with the one `inset` further in.
fn border(side: usize, inset: usize) -> impl Iterator<Item = [(usize, usize); 2]> {
    let (far, inner) = (side - 1, side - 1 - inset);
    (inset..inner).flat_map(move |i| {
        [[(i, 0), (i, inset)], [(i, far), (i, inner)], [(0, i), (inset, i)], [(far, i), (inner, i)]]
    })
}

#[test]
fn an_open_border_changes_like_the_ground_beside_it() {
    let ground = mountains(grid(257, 257), 800.0);
    for kind in kinds() {
        let height = kind.erode(&Site::bare(&ground)).height;
        let change = |(x, y)| height.at(x, y) - ground.at(x, y);
        let rim = mean(border(257, 2).map(|[edge, inside]| change(edge) - change(inside)));
        let usual = mean(changes(&height, &ground).map(f32::abs));
        assert!(rim.abs() < 0.3 * usual, "a rim of {rim} m against {usual} m, {}", kind.name());
    }
}

#[test]
fn sediment_lies_level_against_a_closed_border() {
    let mut dome = mountains(grid(129, 129), 200.0);
    for (sample, height) in dome.values.iter_mut().enumerate() {
        let [x, y] = [sample % 129, sample / 129].map(|index| index as f32 - 64.0);
        *height -= 5.0 * (x * x + y * y).sqrt();
    }
    for kind in kinds().into_iter().chain([hydraulic(200)]) {
        let height = kind.erode(&Site { edges: Edges::Closed, ..Site::bare(&dome) }).height;
        let rim = mean(border(129, 2).map(|[a, b]| height.at(a.0, a.1) - height.at(b.0, b.1)));
        assert!(rim < 0.5, "a rim of {rim} m, {}", kind.name());
    }
}
