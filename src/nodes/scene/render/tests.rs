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
        hide_border: false,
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
        Paths { paths: vec![Path::new(vertices, 1)] }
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
                ..RenderSettings::default()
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

fn standing(place: [f32; 2], facing: f32, tilt: f32) -> RenderSettings {
    let stance = Stance { place, height: 2.0, facing: Some(facing), field_of_view: 90.0 };
    RenderSettings {
        size: [100, 60],
        framing: Framing { stance: Some(stance), tilt: Some(tilt), ..Framing::default() },
        weather: Weather { clouds: 0.0, haze: 0.0, ..Weather::default() },
        grain: 0.0,
        hide_border: false,
    }
}

#[test]
fn a_standing_camera_sees_a_post_where_geometry_puts_it() {
    // 40 m east of the camera and 20 m south, with its top 12 m above the eye.
    let grid = Grid::new(201, 201, 1.0);
    let is_post = |column: usize, row: usize| column.abs_diff(140) <= 1 && row.abs_diff(120) <= 1;
    let ground = Field::from_fn(grid, |column, row| if is_post(column, row) { 14.0 } else { 0.0 });
    let (one, zero) = (Field::filled(grid, 1.0), Field::zeros(grid));
    let landscape = Landscape { color: Some([&one, &zero, &zero]), ..Landscape::bare(&ground) };
    for (tilt, horizon) in [(0.0, 30), (-11.31, 40)] {
        let picture = draw(&landscape, &standing([100.0, 100.0], 90.0, tilt));
        let is_red = |column: usize, row: usize| {
            let [red, _, blue] = picture.pixels[row * 100 + column];
            red > blue
        };
        assert!(is_red(75, horizon - 14) && !is_red(75, horizon - 19), "its top, at {tilt}");
        assert!(!is_red(69, horizon - 8) && !is_red(81, horizon - 8), "its sides, at {tilt}");
        assert!(is_red(30, horizon + 2) && !is_red(30, horizon - 2), "the horizon, at {tilt}");
    }
}

#[test]
fn close_ground_has_no_facets_and_keeps_dry() {
    let grid = Grid::new(21, 21, 10.0);
    let bowl =
        |x: f64, y: f64| ((x - 100.0) * (x - 100.0) + (y - 100.0) * (y - 100.0)) as f32 / 200.0;
    let (ground, dry) =
        (Field::from_fn(grid, |c, r| bowl(grid.x(c), grid.y(r))), Field::zeros(grid));
    let landscape = Landscape { water: Some(&dry), ..Landscape::bare(&ground) };
    let land = Land::new(&landscape, View::Vista).seen_closely(0.0);
    for [x, y] in [[45.0, 65.0], [103.0, 98.0], [155.5, 121.0]] {
        let spot = land.spot(x, y);
        assert!(
            (land.bed(spot) - bowl(x.into(), y.into())).abs() < 1e-3
                && land.water(spot) < land.bed(spot)
        );
    }
}

#[test]
fn grass_grows_on_green_ground_alone_and_the_same_on_any_threads() {
    let ground = Field::zeros(Grid::new(9, 9, 2.0));
    let settings = RenderSettings { grain: 1.0, ..standing([8.0, 8.0], 0.0, 60.0) };
    let with = |color: [f32; 3], threads: usize| {
        let planes = color.map(|value| Field::filled(ground.grid, value));
        let landscape = Landscape { color: Some(planes.each_ref()), ..Landscape::bare(&ground) };
        let pool = rayon::ThreadPoolBuilder::new().num_threads(threads).build().unwrap();
        pool.install(|| draw(&landscape, &settings))
    };
    let contrast = |picture: &Picture| -> u32 {
        picture.pixels.windows(2).map(|pair| u32::from(pair[0][1].abs_diff(pair[1][1]))).sum()
    };
    let (grass, snow) = (with([0.4, 0.45, 0.25], 1), with([0.95; 3], 2));
    assert!(contrast(&grass) > 4 * contrast(&snow) && grass == with([0.4, 0.45, 0.25], 3));
}

#[test]
fn a_shallow_sea_shows_no_border_once_it_is_hidden() {
    let grid = Grid::new(33, 33, 300.0);
    let (ground, depth) = (Field::filled(grid, -12.0), Field::filled(grid, 12.0));
    let sand = Field::filled(grid, 0.8);
    let landscape =
        Landscape { water: Some(&depth), color: Some([&sand; 3]), ..Landscape::bare(&ground) };
    let sharpest = |hide_border: bool| {
        let framing = Framing {
            from: 180.0,
            tilt: Some(90.0),
            zoom: 0.4,
            view: View::Vista,
            ..Framing::default()
        };
        let picture = draw(
            &landscape,
            &RenderSettings { size: [240, 240], framing, hide_border, ..from_above() },
        );
        let steps = picture.pixels[150 * 240..][..240].windows(2);
        steps.map(|pair| pair[0][1].abs_diff(pair[1][1])).max().unwrap()
    };
    assert!(sharpest(true) * 2 < sharpest(false), "{} {}", sharpest(true), sharpest(false));
}
