use std::collections::BTreeSet;

use proptest::prelude::*;

use super::Landscape;
use super::assemble::{SceneSettings, assemble};
use super::ground::MeshSettings;
use super::triangulate::{Triangulation, triangulate};
use crate::data::{Field, Grid, Material, Part, Path, Paths, Vertex};
use crate::numerics::{math, random};

fn rough(grid: Grid, noise: f32, seed: u32) -> Field {
    Field::from_fn(grid, |c, r| {
        let swell = 40.0 * math::sin(c as f32 * 7.0) * math::cos(r as f32 * 5.0);
        swell + noise * random::signed_unit(random::hash_2d(seed, c as u32, r as u32))
    })
}

/// The corners' weights at a place, if it is in the triangle.
fn weights([a, b, c]: [[f64; 2]; 3], place: [f64; 2]) -> Option<[f64; 3]> {
    let area = |p: [f64; 2], q: [f64; 2], r: [f64; 2]| {
        (q[0] - p[0]) * (r[1] - p[1]) - (q[1] - p[1]) * (r[0] - p[0])
    };
    let shares =
        [area(place, b, c), area(a, place, c), area(a, b, place)].map(|part| part / area(a, b, c));
    shares.iter().all(|&share| share >= 0.0).then_some(shares)
}

/// Checks that the triangles tile the map with no crack, and returns their largest error.
fn largest_error(ground: &Field, mesh: &Triangulation) -> f64 {
    let last = [ground.width() as i32 - 1, ground.height() as i32 - 1];
    let sides = |&[a, b, c]: &[u32; 3]| [(a, b), (b, c), (c, a)];
    let edges: BTreeSet<(u32, u32)> = mesh.triangles.iter().flat_map(sides).collect();
    assert_eq!(edges.len(), mesh.triangles.len() * 3, "an edge is used twice in one direction");
    for &(from, to) in edges.iter().filter(|&&(from, to)| !edges.contains(&(to, from))) {
        let [a, b] = [from, to].map(|vertex| mesh.vertices[vertex as usize]);
        assert!(
            (0..2).any(|i| a[i] == b[i] && (a[i] == 0 || a[i] == last[i])),
            "a crack from {a:?} to {b:?}"
        );
    }
    let (mut covered, mut largest) = (0, 0.0f64);
    for triangle in &mesh.triangles {
        let corners @ [a, b, c] = triangle.map(|vertex| mesh.vertices[vertex as usize]);
        let twice_area = (b[1] - a[1]) * (c[0] - a[0]) - (b[0] - a[0]) * (c[1] - a[1]);
        assert!(twice_area > 0, "{corners:?} faces down");
        covered += twice_area;
        let height = |[column, row]: [i32; 2]| ground.at(column as usize, row as usize) as f64;
        let span = |i: usize| a[i].min(b[i]).min(c[i])..=a[i].max(b[i]).max(c[i]);
        for sample in span(1).flat_map(|row| span(0).map(move |column| [column, row])) {
            if let Some(shares) =
                weights(corners.map(|corner| corner.map(f64::from)), sample.map(f64::from))
            {
                let surface: f64 = (0..3).map(|i| shares[i] * height(corners[i])).sum();
                largest = largest.max((surface - height(sample)).abs());
            }
        }
    }
    assert_eq!(covered, last[0] * last[1] * 2);
    largest
}

proptest! {
    #[test]
    fn a_mesh_is_whole_and_within_its_error(
        width in 2..70usize,
        height in 2..70usize,
        noise in prop::sample::select(vec![0.0, 1.0, 300.0]),
        max_error in prop::sample::select(vec![0.0, 0.3, 5.0]),
        seed: u32,
    ) {
        let ground = rough(Grid::new(width, height, 10.0), noise, seed);
        let mesh = triangulate(&ground, max_error, None, |_| Ok(())).unwrap();
        prop_assert!(largest_error(&ground, &mesh) <= max_error as f64 + 1e-9);
    }
}

#[test]
fn triangles_go_where_the_ground_bends() {
    let grid = Grid::new(101, 81, 1.0);
    let count = |ground: &Field, error| {
        triangulate(ground, error, None, |_| Ok(())).unwrap().triangles.len()
    };
    assert_eq!(count(&Field::from_fn(grid, |c, r| (c * 2 + r) as f32), 0.001), 2);
    assert!(
        count(&Field::from_fn(grid, |c, r| if (c, r) == (30, 20) { 9.0 } else { 0.0 }), 0.1) < 100
    );
    let hills = rough(grid, 0.0, 0);
    assert!(count(&hills, 2.0) * 5 < count(&hills, 0.2));
}

fn height_on(part: &Part, place: [f64; 2]) -> Option<f64> {
    part.triangles.iter().find_map(|triangle| {
        let corners = triangle.map(|vertex| part.positions[vertex as usize].map(f64::from));
        let shares = weights(corners.map(|[x, y, _]| [x, y]), place)?;
        Some((0..3).map(|i| shares[i] * corners[i][2]).sum())
    })
}

#[test]
fn a_scene_has_level_water_and_a_road_that_the_coarse_ground_does_not_bury() {
    let mut ground = rough(Grid::new(65, 65, 4.0), 1.0, 1);
    ground.values[65 * 30..65 * 35].fill(3.0);
    let depth =
        Field::new(ground.grid, ground.values.iter().map(|z| (-15.0 - z).max(0.0)).collect());
    let vertices =
        (0..=32).map(|i| Vertex { x: i as f64 * 8.0, y: 128.0, z: 3.0, width: 6.0 }).collect();
    let roads = Paths { paths: vec![Path::new(vertices, 1)] };
    let landscape =
        Landscape { water: Some(&depth), roads: Some(&roads), ..Landscape::bare(&ground) };
    let settings = SceneSettings {
        ground: MeshSettings { max_error: 8.0, texture: false },
        low_detail: true,
        plants_as_nodes: false,
        share_model: true,
    };
    let scene = assemble(&landscape, settings, |_| Ok(())).unwrap();
    let [land, water, road] = &scene.parts[..] else { panic!("{} parts", scene.parts.len()) };
    assert_eq!(
        [land, water, road].map(|part| part.material),
        [Material::Ground, Material::Water, Material::Road]
    );
    for place in (1..255).flat_map(|x| [126.0, 128.0, 130.0].map(|y| [x as f64, y])) {
        let gap = height_on(road, place).unwrap() - height_on(land, place).unwrap();
        assert!(gap > 0.0 && gap < 0.5, "{gap} at {place:?}");
    }
    for i in (0..65 * 65).filter(|&i| depth.values[i] > 0.01) {
        let level = height_on(water, [ground.grid.x(i % 65), ground.grid.y(i / 65)]).unwrap();
        assert!((level + 15.0).abs() < 0.01);
    }
    assert!(scene.parts.iter().flat_map(|part| &part.normals).all(|normal| normal[2] > 0.0));
}
