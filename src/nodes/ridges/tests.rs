use fearless_simd::Level;

use super::flanks::Falloff;
use super::inverse::invert;
use super::lattice::Subdivided;
use super::particles::{Ridges, ridge_lines};
use super::pins::{Pin, Pins};
use super::subdivide::{Subdivision, offsets, pinned_surface};
use crate::data::{Cancel, Field, Grid, Paths, Window};
use crate::numerics::polyline::separation;
use crate::numerics::random::{hash, hash_2d, signed_unit};

const HILLS: Subdivision = Subdivision { amplitude: 800.0, gain: 0.55, wavelength: None, seed: 5 };
const BELL: Falloff = Falloff { width: 700.0, sharpness: 0.0 };

fn lines(extent: [f64; 2], count: usize) -> Paths {
    let ridges = Ridges { count, height: 2000.0, length: 2000.0, wander: 0.5, spurs: 0.5, seed: 3 };
    ridge_lines(extent, &ridges, 3, &Cancel::default()).unwrap()
}

fn build(grid: Grid, pins: &Pins, level: Level) -> [Field; 2] {
    let cancel = &Cancel::default();
    [offsets(grid, &HILLS, Some(pins), level, cancel), pinned_surface(grid, pins, level, cancel)]
        .map(Result::unwrap)
}

/// The textbook's loop over the whole lattice.
fn plain_offsets(grid: Grid) -> Field {
    let (lattice, amplitudes) = (Subdivided::under(grid), HILLS.amplitudes(grid));
    let side = lattice.side();
    let mut nodes = vec![0.0; grid.samples()];
    let index = |[x, y]: [u32; 2]| ((side - y) * (side + 1) + x) as usize;
    for (stage, amplitude) in amplitudes.into_iter().enumerate() {
        let shift = lattice.depth - stage.div_ceil(2) as u32;
        let all = (0..=side).flat_map(|y| (0..=side).map(move |x| [x, y]));
        for [x, y] in all.filter(|&[x, y]| lattice.stage_of(x, y) == stage) {
            let parents: Vec<f64> =
                lattice.parents(x, y).map(|node| f64::from(nodes[index(node)])).collect();
            let mean = parents.iter().sum::<f64>() / parents.len().max(1) as f64;
            let draw = signed_unit(hash_2d(hash(HILLS.seed, stage as u32), x >> shift, y >> shift));
            nodes[index([x, y])] = mean as f32 + amplitude * draw;
        }
    }
    Field::new(grid, nodes)
}

#[test]
fn tiles_give_the_textbooks_heights() {
    for resolution in [2, 3, 17, 257] {
        let grid = Grid::covering([8000.0; 2], resolution);
        let tiled = offsets(grid, &HILLS, None, Level::new(), &Cancel::default()).unwrap();
        assert!(
            tiled.values.iter().zip(plain_offsets(grid).values).all(|(a, b)| (a - b).abs() < 1e-3)
        );
    }
}

#[test]
fn a_window_has_the_bits_of_the_whole_map() {
    for (extent, resolution) in
        [([8000.0; 2], 1025), ([8000.0, 3000.0], 601), ([3000.0, 8000.0], 257)]
    {
        let grid = Grid::covering(extent, resolution);
        let pins =
            invert(&Pins::from_paths(grid, &lines(extent, 3)), BELL, &Cancel::default()).unwrap();
        let whole = build(grid, &pins, Level::new());
        for draw in 0..30 {
            let [(column, width), (row, height)] = [0, 1].map(|axis| {
                let side = grid.map_size()[axis as usize];
                let length = 1 + hash_2d(1, draw, axis) as usize % if draw < 10 { 3 } else { 90 };
                let start = hash_2d(2, draw, axis) as usize % (side + 40);
                (start.saturating_sub(20).min(side - length), length)
            });
            let part = grid.through(Window { column, row, width, height });
            assert_eq!(
                build(part, &pins, Level::baseline()),
                whole.each_ref().map(|field| field.cropped(part))
            );
        }
    }
}

#[test]
fn a_window_of_the_largest_map_needs_no_more_than_itself() {
    let map = Grid::covering([8000.0; 2], 65_537);
    let part = map.through(Window { column: 256 * 100, row: 256 * 30, width: 257, height: 257 });
    let fill = |grid| offsets(grid, &HILLS, None, Level::new(), &Cancel::default()).unwrap();
    let (fine, coarse) = (fill(part), fill(map.at_resolution(257)));
    assert_eq!([fine.at(0, 0), fine.at(256, 256)], [coarse.at(100, 30), coarse.at(101, 31)]);
}

#[test]
fn mdi_gives_a_lone_pin_the_same_bell_wherever_it_falls() {
    let grid = Grid::covering([8000.0; 2], 257);
    for [x, y] in [[128, 128], [64, 128], [101, 77], [0, 256]] {
        let pins = Pins::new(grid, vec![Pin { x, y, height: 1000.0 }]);
        let [_, surface] =
            build(grid, &invert(&pins, BELL, &Cancel::default()).unwrap(), Level::new());
        let bell = Field::from_fn(grid, |column, row| {
            let square = column.abs_diff(x as usize).pow(2) + row.abs_diff(256 - y as usize).pow(2);
            1000.0
                * libm::exp(-0.5 * square as f64 * libm::pow(grid.cell() / BELL.width, 2.0)) as f32
        });
        let error =
            surface.values.iter().zip(bell.values).map(|(a, b)| (a - b).abs()).fold(0.0, f32::max);
        assert!(error < 5.0, "{error} m off around ({x}, {y})");
    }
}

#[test]
fn ridges_stay_on_the_map_and_apart() {
    let extent = [8000.0, 5000.0];
    let (few, many) = (lines(extent, 2).paths, lines(extent, 8).paths);
    assert!(few.iter().filter(|path| path.order == 1).all(|crest| many.contains(crest)));
    for vertex in many.iter().flat_map(|path| &path.vertices) {
        assert!((-1e-6..8000.001).contains(&vertex.x) && (-1e-6..5000.001).contains(&vertex.y));
        assert!((100.0..=2000.0).contains(&vertex.z));
    }
    let crests: Vec<_> = many.iter().filter(|path| path.order == 1).collect();
    assert!(crests.len() > 2 && many.len() > crests.len());
    for (index, crest) in crests.iter().enumerate() {
        let earlier = crests[..index].iter().flat_map(|path| &path.vertices);
        assert!(
            earlier.into_iter().all(|a| crest.vertices.iter().all(|b| separation(a, b) > 15.0))
        );
    }
}
