use fearless_simd::Level;
use proptest::prelude::*;

use super::bed::carve_bed;
use super::rivers::Rivers;
use super::standing::{Lakes, sea};
use crate::data::{Cancel, Field, Grid, Vertex};
use crate::numerics::flow::drainage::{drainage, spread_drainage, wetness_index};
use crate::numerics::flow::sinks::breach;
use crate::numerics::flow::{Network, Surface, fill_sinks};
use crate::numerics::random;

/// White noise in `steps` distinct heights: few steps make flats and ties.
fn rough(width: usize, height: usize, steps: u32, seed: u32) -> Field {
    Field::from_fn(Grid::new(width, height, 10.0), |column, row| {
        (random::hash_2d(seed, column as u32, row as u32) % steps) as f32 - 3.0
    })
}

/// Floods the map, then lets water run off until nothing moves.
fn plain_fill(ground: &Field) -> Vec<f32> {
    let surface = Surface::of(ground);
    let mut water = ground.values.clone();
    let inner: Vec<usize> = (0..water.len()).filter(|&i| !surface.is_outlet(i)).collect();
    inner.iter().for_each(|&i| water[i] = f32::INFINITY);
    loop {
        let before = water.clone();
        for &i in &inner {
            let around = surface.offsets().map(|offset| water[i.wrapping_add_signed(offset)]);
            water[i] = around.into_iter().fold(water[i], f32::min).max(ground.values[i]);
        }
        if water == before {
            return water;
        }
    }
}

fn any_ground() -> impl Strategy<Value = Field> {
    (2..24_usize, 2..150_usize, prop::sample::select(vec![1, 2, 5, 1000]), any::<u32>())
        .prop_map(|(width, height, steps, seed)| rough(width, height, steps, seed))
}

proptest! {
    #[test]
    fn filling_equals_the_plain_flood(ground in any_ground()) {
        prop_assert_eq!(fill_sinks(&ground, Level::new()).values, plain_fill(&ground));
    }

    #[test]
    fn breached_ground_drains_within_the_depth(ground in any_ground(), depth in 0..1200) {
        let cut = breach(&ground, depth as f32, Level::new(), &Cancel::default()).unwrap();
        prop_assert_eq!(&plain_fill(&cut), &cut.values);
        for (after, before) in cut.values.iter().zip(&ground.values) {
            prop_assert!(before - after <= depth as f32);
            prop_assert!(after <= before || depth < 1000);
        }
    }

    #[test]
    fn the_whole_map_drains_over_the_border(ground in any_ground()) {
        let (surface, grid, level) = (Surface::of(&ground), ground.grid, Level::new());
        let network = Network::steepest(surface, level, &Cancel::default()).unwrap();
        let steepest = drainage(&network, grid, None);
        let spread = spread_drainage(&ground, None, level, &Cancel::default()).unwrap();
        for areas in [steepest.values, spread.values] {
            let outlets = (0..areas.len()).filter(|&i| surface.is_outlet(i));
            let leaving: f64 = outlets.map(|i| areas[i] as f64).sum();
            prop_assert!((leaving / (grid.extent()[0] * grid.extent()[1]) - 1.0).abs() < 1e-6);
        }
    }

    #[test]
    fn lakes_are_level_and_held_by_their_shores(ground in any_ground()) {
        let lakes = Lakes { min_area: 250.0, min_depth: 1.0, sea: f32::NEG_INFINITY };
        let (water, surface) = (lakes.surface(&ground, Level::new()).values, Surface::of(&ground));
        for i in (0..water.len()).filter(|&i| water[i] > ground.values[i]) {
            for j in surface.offsets().map(|offset| i.wrapping_add_signed(offset)) {
                prop_assert_eq!(water[j], water[i].max(ground.values[j]));
            }
        }
    }

    #[test]
    fn rivers_descend_to_water_or_the_border(mut ground in any_ground(), sea in -10..20) {
        for (i, height) in ground.values.iter_mut().enumerate() {
            *height = *height / 50.0 + (i / ground.grid.width()) as f32;
        }
        let lakes = Lakes { min_area: 300.0, min_depth: 1.0, sea: sea as f32 };
        let rivers = Rivers { catchment: 500.0, width: 400.0, meander: 1.0, lakes, seed: 0 };
        let paths = rivers.trace(&ground, Level::new(), &Cancel::default()).unwrap();
        let water = lakes.surface(&ground, Level::new());
        let place = |vertex: &Vertex| [vertex.x, vertex.y, vertex.z];
        for path in &paths.paths {
            prop_assert!(path.vertices.windows(2).all(|pair| pair[1].z <= pair[0].z));
            let end = path.vertices.last().unwrap();
            let [column, row] = ground.grid.locate(end.x, end.y).map(|index| index.round() as usize);
            let i = row * ground.width() + column;
            let surface = Surface { sea: lakes.sea, ..Surface::of(&ground) };
            let joins_another = paths.paths.iter().filter(|other| other.order >= path.order).any(|other| {
                other.vertices.iter().rev().skip(1).any(|vertex| place(vertex) == place(end))
            });
            prop_assert!(surface.is_outlet(i) || water.values[i] > ground.values[i] || joins_another);
        }
        let bed = carve_bed(&ground, &paths, 0.1, &Cancel::default()).unwrap().height;
        prop_assert!(bed.values.iter().zip(&ground.values).all(|(after, before)| after <= before));
    }
}

/// A valley that falls to the south, along column 20.
fn valley() -> Field {
    let height = |column: usize, row| 0.5 * column.abs_diff(20) as f32 + 0.01 * (200 - row) as f32;
    Field::from_fn(Grid::new(41, 201, 10.0), height)
}

#[test]
fn a_valley_has_one_river_that_widens_and_a_bed_under_it() {
    let (ground, lakes) = (valley(), Lakes { min_area: 0.0, min_depth: 0.0, sea: -1.0 });
    let rivers = Rivers { catchment: 5e4, width: 400.0, meander: 0.0, lakes, seed: 0 };
    let paths = rivers.trace(&ground, Level::new(), &Cancel::default()).unwrap();
    let [river] = &paths.paths[..] else { panic!("{} rivers", paths.paths.len()) };
    let (source, mouth) = (river.vertices[0], *river.vertices.last().unwrap());
    assert_eq!((river.order, mouth.x, mouth.y), (1, 200.0, 0.0));
    assert!(source.y > 1800.0 && mouth.width > 3.0 * source.width);

    let bed = carve_bed(&ground, &paths, 0.1, &Cancel::default()).unwrap();
    assert!((bed.depth.at(20, 199) as f64 - 0.1 * mouth.width).abs() < 0.1);
    assert!((bed.height.at(20, 199) + bed.depth.at(20, 199) - ground.at(20, 199)).abs() < 0.02);
    assert_eq!([bed.mask.at(20, 199), bed.mask.at(30, 199)], [1.0, 0.0]);
    assert_eq!(bed.height.at(30, 199), ground.at(30, 199));
}

#[test]
fn a_valley_floor_is_wetter_than_its_sides() {
    let ground = valley();
    let areas = spread_drainage(&ground, None, Level::new(), &Cancel::default()).unwrap();
    let index = wetness_index(&ground, areas);
    assert!(index.at(20, 100) > index.at(12, 100) + 4.0 && index.at(12, 100) > index.at(2, 100));
}

#[test]
fn the_sea_does_not_flood_a_hollow_behind_a_dyke() {
    let profile = [-5.0, -1.0, 2.0, -3.0, 2.0];
    let height = |column: usize, row| if row == 1 { profile[column] } else { 9.0 };
    let ground = Field::from_fn(Grid::new(5, 3, 1.0), height);
    assert_eq!(sea(&ground, 0.0).row(1), [0.0, 0.0, 2.0, -3.0, 2.0]);
    assert_eq!(sea(&ground, 3.0).row(1), [3.0; 5]);
}
