//! Shapes whose measures follow by calculation.

use fearless_simd::Level;

use super::*;
use crate::data::Grid;
use crate::numerics::random::{hash_2d, unit};

/// A square map of 10 m cells, from offsets east and south of its centre, in cells.
fn shape(side: usize, height: impl Fn(f32, f32) -> f32) -> Field {
    let half = (side - 1) as f32 / 2.0;
    Field::from_fn(Grid::new(side, side, 10.0), |column, row| {
        height(column as f32 - half, row as f32 - half)
    })
}

fn forms(field: &Field) -> Landforms {
    geomorphons(Land::of(field), Level::new())
}

#[test]
fn a_plane_scores_zero_and_a_cliff_scores_by_its_share() {
    assert_eq!(erosion_score(Land::of(&shape(20, |x, _| 3.0 * x))), 0.0);
    assert_eq!(erosion_score(Land::of(&shape(20, |_, _| 5.0))), 0.0);
    // A tenth of the samples touch the cliff: the score is sqrt(0.9 / 0.1).
    let cliff = shape(20, |x, _| if x > 0.0 { 70.0 } else { 0.0 });
    assert!((erosion_score(Land::of(&cliff)) - 3.0).abs() < 1e-12);
}

#[test]
fn heights_even_in_their_logarithm_follow_benfords_law() {
    let even = Field::from_fn(Grid::new(300, 300, 1.0), |column, row| {
        libm::exp10f((row * 300 + column) as f32 / 22_500.0 - 1.0)
    });
    assert!(benford(Land::of(&even)).distance < 1e-3);

    let heights = [0.0, 0.7, -75.0, 1000.0, 999.9, f32::NAN];
    let result = benford(Land { heights: &heights, width: 3, spacing: [1.0; 2] });
    assert_eq!(result.digits, [0.25, 0.0, 0.0, 0.0, 0.0, 0.0, 0.5, 0.0, 0.25]);
    let law = Benford::law();
    assert!((result.distance - (0.75 - law[6] - law[8])).abs() < 1e-12);
}

#[test]
fn a_crater_is_undrained_until_its_rim_is_cut() {
    let crater = |x: f32, y: f32| if x.abs().max(y.abs()) == 5.0 { 100.0 } else { 0.0 };
    assert_eq!(undrained(Land::of(&shape(21, crater)), Level::new()), 81.0 / 441.0);
    // Through a corner, which only a diagonal step passes, and over a sill within the tolerance.
    let cut = shape(21, |x, y| if [x, y] == [5.0; 2] { 0.09 } else { crater(x, y) });
    assert_eq!(undrained(Land::of(&cut), Level::new()), 0.0);
}

#[test]
fn each_shape_is_its_landform() {
    // At 21 x 21 only the centre is classified.
    type Height = fn(f32, f32) -> f32;
    let shapes: [(Landform, Height); 11] = [
        (Landform::Flat, |x, _| 0.08 * x),
        (Landform::Slope, |x, _| 0.13 * x),
        (Landform::Slope, |x, _| 9000.0 * x),
        (Landform::Peak, |x, y| -x.abs() - y.abs()),
        (Landform::Pit, |x, y| x.abs() + y.abs()),
        (Landform::Ridge, |x, _| -x.abs()),
        (Landform::Valley, |x, _| x.abs()),
        (Landform::Shoulder, |x, _| x.min(0.0)),
        (Landform::Footslope, |x, _| x.max(0.0)),
        (Landform::Spur, |x, y| 2.0 * y - x.abs()),
        (Landform::Hollow, |x, y| 2.0 * y + x.abs()),
    ];
    for (form, height) in shapes {
        assert_eq!(forms(&shape(21, height)).share(form), 1.0, "{form:?}");
    }
    // Crests and floors every 40 cells take equal shares.
    let folds = forms(&shape(180, |x, _| ((x + 0.5).rem_euclid(40.0) - 20.0).abs()));
    assert!(folds.share(Landform::Ridge) >= 1.0 / 40.0);
    assert_eq!(folds.share(Landform::Ridge), folds.share(Landform::Valley));
}

#[test]
fn a_cone_has_no_grid_bias_and_facets_have_all() {
    let bias = |height: fn(f32, f32) -> f32| grid_bias(Land::of(&shape(301, height)));
    assert!(bias(|x, y| (140.0 - (x * x + y * y).sqrt()).max(0.0)) < 0.005);
    assert!(bias(|x, y| x.abs().max(y.abs())) > 0.98);
    // An octagon's faces cancel at k = 4 and agree at k = 8.
    assert!(
        bias(|x, y| x.abs().max(y.abs()).max((x.abs() + y.abs()) / 2_f32.sqrt()).min(140.0)) > 0.9
    );
    assert_eq!(bias(|_, _| 1.0), 0.0);
}

#[test]
fn slopes_are_measured_in_metres_on_oblong_cells() {
    let ramp = shape(9, |x, _| 5.1 * x);
    assert_eq!(slope_histogram(Land { spacing: [5.0, 40.0], ..Land::of(&ramp) })[45], 1.0);
}

#[test]
fn voids_count_as_if_the_map_ended_there() {
    let rough = |column: usize, row: usize| unit(hash_2d(1, column as u32, row as u32)) * 90.0;
    let cropped = Field::from_fn(Grid::new(30, 40, 10.0), rough);
    let holed = Field::from_fn(Grid::new(50, 40, 10.0), |column, row| {
        if column < 30 { rough(column, row) } else { f32::NAN }
    });
    let measures = |field| {
        (erosion_score(Land::of(field)), grid_bias(Land::of(field)), benford(Land::of(field)))
    };
    assert_eq!(measures(&holed), measures(&cropped));
    assert!(forms(&holed).share(Landform::Flat) < 0.01);
}
