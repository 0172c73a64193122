use std::sync::Arc;

use super::frame::Hit;
use super::*;
use crate::data::{Field, Grid, Path, Paths, Point, Points, Vertex};
use crate::numerics::{SimdLevel, math};
use crate::objects::tree::model_of;

fn hills(grid: Grid) -> Field {
    Field::from_fn(grid, |c, r| {
        let (x, y) = (grid.x(c) as f32, grid.y(r) as f32);
        90.0 * math::sin(x * 0.9) * math::cos(y * 0.7) + 25.0 * math::sin(x * 2.9 + y * 2.3)
    })
}

fn draw(landscape: &Landscape, settings: &RenderSettings) -> Picture {
    render(landscape, settings, Level::new(), &Cancel::default()).unwrap()
}

/// North is up, and the sun stands in the west.
fn from_above() -> RenderSettings {
    RenderSettings {
        size: [100, 100],
        framing: Framing { view: View::Block, from: 180.0, tilt: Some(90.0), ..Framing::default() },
        weather: Weather { sun: Some(270.0), sun_height: 45.0, ..Weather::default() },
        grain: 0.0,
    }
}

/// The pixel over a place, given in shares of a level map, in a picture from above.
fn pixel(picture: &Picture, east: f32, north: f32) -> [u8; 3] {
    picture.pixels[(96.0 - north * 92.0) as usize * 100 + (4.0 + east * 92.0) as usize]
}

fn one_tree(x: f64, y: f64, z: f32) -> Points {
    let point = Point { x, y, z, scale: 1.0, rotation: 0.0, species: 0 };
    let model = Arc::new(model_of(&Points::default(), 0).clone());
    Points { species: vec!["tree".into()], points: vec![point], models: vec![model] }
}

#[test]
fn threads_and_instruction_sets_give_one_picture() {
    let ground = hills(Grid::new(65, 49, 16.0));
    let water =
        Field::new(ground.grid, ground.values.iter().map(|z| (-20.0 - z).max(0.0)).collect());
    let mut plants = one_tree(0.0, 0.0, 0.0);
    let plant = |i: u32| {
        let (x, y) = (300.0 + (i % 60) as f64 * 5.0, 200.0 + (i / 60) as f64 * 5.0);
        Point { x, y, z: ground.bilinear(x, y), ..plants.points[0] }
    };
    plants.points = (0..3000).map(plant).collect();
    let landscape =
        Landscape { water: Some(&water), plants: Some(&plants), ..Landscape::bare(&ground) };
    let settings = RenderSettings { size: [161, 90], ..RenderSettings::default() };
    let with = |threads: usize, simd: SimdLevel| {
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| render(&landscape, &settings, simd.detect(), &Cancel::default()).unwrap())
    };
    assert!(with(1, SimdLevel::Baseline) == with(5, SimdLevel::Avx512));
}

#[test]
fn shared_marching_finds_what_each_ray_would_alone() {
    let ground = hills(Grid::new(129, 129, 8.0));
    for view in [View::Vista, View::Block] {
        let land = Land::new(&Landscape::bare(&ground), view);
        let camera = Camera::new(&land, 0.0, &Framing { view, ..Framing::default() }, [320, 180]);
        let frame = Frame::new(camera.size);
        march::trace_ground(&land, &camera, &frame, &Cancel::default()).unwrap();
        let (mut compared, mut wrong) = (0, 0);
        for (column, row) in
            (0..640).step_by(13).flat_map(|c| (0..360).step_by(7).map(move |r| (c, r)))
        {
            let ray = camera.ray(column as f32 + 0.5, row as f32 + 0.5);
            let in_ground = |&depth: &f32| {
                let at = camera.eye + ray * depth;
                let on_map = (0.0..1024.0).contains(&at.x) && (0.0..1024.0).contains(&at.y);
                (view == View::Vista || on_map) && at.z > land.floor && at.z < land.top(at.x, at.y)
            };
            let end = if view == View::Vista { 1500 } else { 4500 };
            if let Some(depth) = (1..end).map(|metres| metres as f32).find(in_ground) {
                let Hit { depth: found, .. } = frame.at(column, row);
                compared += 1;
                wrong += ((found - depth).abs() > 1.0 + depth * 0.01) as usize;
            }
        }
        assert!(compared > 600 && wrong * 100 < compared, "{view:?}: {wrong} of {compared}");
    }
}

#[test]
fn a_wall_casts_a_shadow_as_long_as_it_is_high() {
    let grid = Grid::new(201, 201, 5.0);
    let ground =
        Field::from_fn(grid, |column, _| if (98..=100).contains(&column) { 200.0 } else { 0.0 });
    let grey = Field::filled(grid, 0.5);
    let landscape = Landscape { color: Some([&grey; 3]), ..Landscape::bare(&ground) };
    let picture = draw(&landscape, &from_above());
    let [before, behind, beyond] =
        [0.35, 0.64, 0.75].map(|east| pixel(&picture, east, 0.5)[0] as f32);
    assert!(behind < before * 0.6 && beyond > before * 0.95, "{before} {behind} {beyond}");
}

#[test]
fn water_paths_and_plants_show_where_they_are() {
    let grid = Grid::new(33, 33, 4.0);
    let lake = Field::from_fn(grid, |column, row| if column < 10 && row < 10 { 1.0 } else { 0.0 });
    let ground = Field::new(grid, lake.values.iter().map(|depth| -depth).collect());
    let line = |y: f64| {
        let vertices = [0.0, 128.0].map(|x| Vertex { x, y, z: 0.0, width: 3.0 }).to_vec();
        Paths { paths: vec![Path { vertices, order: 1 }] }
    };
    let (road, river, plants) = (line(32.0), line(64.0), one_tree(96.0, 96.0, 0.0));
    let (one, zero) = (Field::filled(grid, 1.0), Field::zeros(grid));
    let bare = Landscape { color: Some([&one, &zero, &zero]), ..Landscape::bare(&ground) };
    let full = Landscape {
        water: Some(&lake),
        rivers: Some(&river),
        roads: Some(&road),
        plants: Some(&plants),
        ..bare
    };
    let [bare, full] = [bare, full].map(|landscape| draw(&landscape, &from_above()));
    for (east, north) in [(0.1, 0.9), (0.5, 0.25), (0.5, 0.5), (0.75, 0.75)] {
        assert!(
            pixel(&bare, east, north)[1] < 5 && pixel(&full, east, north)[1] > 15,
            "{east} {north}"
        );
    }
    assert_eq!(pixel(&bare, 0.1, 0.1), pixel(&full, 0.1, 0.1));
    assert!(pixel(&full, 0.84, 0.75)[0] < pixel(&bare, 0.84, 0.75)[0] - 40, "the tree's shadow");
}

#[test]
fn odd_maps_and_cameras_give_a_picture() {
    let maps = [
        Field::zeros(Grid::new(2, 2, 0.001)),
        hills(Grid::new(300, 2, 3000.0)),
        Field::from_fn(
            Grid::new(9, 9, 1.0),
            |column, row| if (column + row) % 2 == 0 { 1e6 } else { -1e6 },
        ),
    ];
    for (ground, view) in maps.iter().flat_map(|map| [(map, View::Vista), (map, View::Block)]) {
        for (tilt, zoom, sun_height) in [(0.0, 100.0, 90.0), (90.0, 0.2, 1.0), (20.0, 1.0, 30.0)] {
            let settings = RenderSettings {
                size: [17, 31],
                framing: Framing { view, tilt: Some(tilt), zoom, ..Framing::default() },
                weather: Weather { sun_height, ..Weather::default() },
                grain: 1.0,
            };
            let picture = draw(&Landscape::bare(ground), &settings);
            assert!(
                picture.pixels.iter().any(|pixel| pixel[1] > 0),
                "{view:?} {tilt} {:?}",
                ground.grid
            );
        }
    }
}
