use petgraph::unionfind::UnionFind;

use super::rock::{RockSettings, rock};
use super::scatter::{Habitat, reach, scatter};
use crate::data::{Cancel, Field, Grid, Part, Point, Window};
use crate::diag::Problem;
use crate::numerics::math;
use crate::numerics::vector::Vec3;
use crate::objects::tree::crown::{Crown, Outline, Shape};
use crate::objects::tree::skeleton::Growth;
use crate::objects::tree::{TreeSettings, grow_wood, tree};

fn pieces(part: &Part) -> usize {
    let mut sets = UnionFind::new(part.positions.len());
    for &[a, b, c] in &part.triangles {
        sets.union(a, b);
        sets.union(a, c);
    }
    (0..part.positions.len() as u32).filter(|&vertex| sets.find(vertex) == vertex).count()
}

/// A narrow stalk, a gap, and a wide head that leans east.
fn sketch() -> Field {
    let painted = |c: usize, r: usize| {
        ((5..20).contains(&r) && (20..60).contains(&c))
            || ((24..55).contains(&r) && (22..30).contains(&c))
    };
    Field::from_fn(Grid::new(64, 64, 1.0), |c, r| painted(c, r) as u8 as f32)
}

fn shaped(outline: Outline) -> TreeSettings {
    let plain = TreeSettings::default();
    TreeSettings { crown: Crown { outline, ..plain.crown }, ..plain }
}

#[test]
fn a_tree_is_one_piece_that_fills_its_crown_and_stays_inside() {
    let shapes =
        [Shape::Round, Shape::Dome, Shape::Cone, Shape::Column, Shape::Umbrella].map(Outline::of);
    for (seed, outline) in shapes.into_iter().chain(Outline::painted(&sketch())).enumerate() {
        let (settings, seed) = (shaped(outline), seed as u32);
        let crown = &settings.crown;
        let inside = |position: Vec3| (crown.confine(position) - position).length() < 1e-3;
        let wood = grow_wood(&settings, seed, &Cancel::default()).unwrap();
        let nodes = &wood.skeleton.positions;
        for (node, &parent) in wood.skeleton.parents.iter().enumerate().skip(1) {
            let trunk = nodes[node].z < crown.bottom && parent == node - 1;
            assert!(parent < node && (trunk || inside(nodes[node])), "shape {seed}, node {node}");
            assert!(
                wood.radii[node] <= wood.radii[parent] * 1.001 || nodes[node].z < nodes[parent].z
            );
        }
        let reached = |place: &&Vec3| nodes.iter().any(|&node| (node - **place).length() < 1.5);
        assert!(crown.fill(200, 99).iter().filter(reached).count() > 195, "shape {seed}");

        let model = tree(&settings, seed, &Cancel::default()).unwrap();
        for parts in [&model.parts, &model.low] {
            assert_eq!(pieces(&parts[0]), 1, "shape {seed}");
            assert!(parts[1].positions.iter().all(|&leaf| inside(leaf.into())));
        }
        let triangles =
            |parts: &[Part]| parts.iter().map(|part| part.triangles.len()).sum::<usize>();
        assert!(triangles(&model.low) * 15 < triangles(&model.parts));
    }
}

#[test]
fn a_painted_outline_shapes_the_crown() {
    let model = tree(&shaped(Outline::painted(&sketch()).unwrap()), 0, &Cancel::default()).unwrap();
    let span = |heights: std::ops::Range<f32>| {
        let xs = model.parts[1]
            .positions
            .iter()
            .filter(|leaf| heights.contains(&leaf[2]))
            .map(|leaf| leaf[0]);
        xs.fold([f32::MAX, f32::MIN], |[west, east], x| [west.min(x), east.max(x)])
    };
    // A pixel is 11 m / 40 wide, and the foot is at pixel 26.
    let ([stalk_west, stalk_east], [head_west, head_east]) = (span(3.0..9.5), span(11.0..14.0));
    assert!(stalk_west > -1.11 && stalk_east < 1.11, "{stalk_west} {stalk_east}");
    assert!(
        (-1.66..-1.0).contains(&head_west) && (8.5..9.36).contains(&head_east),
        "{head_west} {head_east}"
    );
    assert_eq!(Outline::painted(&Field::zeros(Grid::new(4, 4, 1.0))), None);
}

#[test]
fn points_step_and_kill_change_the_branching() {
    let sets = [
        (2000, 5., 70., 10.),
        (1000, 5., 70., 10.),
        (1000, 5., 150., 50.),
        (1000, 30., 100., 50.),
        (1000, 5., 70., 50.),
    ];
    let [a, b, c, d, e] = sets.map(|(points, step, influence, kill)| {
        let mut settings = TreeSettings::default();
        settings.growth = Growth {
            points,
            step: step * 0.025,
            influence: influence * 0.025,
            kill: kill * 0.025,
            ..settings.growth
        };
        let wood = grow_wood(&settings, 0, &Cancel::default()).unwrap();
        (wood.to_tip.iter().filter(|&&length| length == 0.0).count(), wood.radii.len())
    });
    assert!(a.0 > b.0 * 3 / 2 && b.0 > c.0 * 3 && b.0 > e.0 * 3, "tips of {a:?} {b:?} {c:?} {e:?}");
    assert!(d.1 * 3 < e.1 && c != e, "nodes of {c:?} {d:?} {e:?}");
}

#[test]
fn settings_that_cannot_converge_are_refused() {
    let refusal = |change: fn(&mut TreeSettings)| {
        let mut settings = TreeSettings::default();
        change(&mut settings);
        match tree(&settings, 0, &Cancel::default()) {
            Err(Problem { message, .. }) => message,
            _ => String::new(),
        }
    };
    assert!(
        refusal(|tree| tree.growth.kill = 3.0).contains("`kill` (3m) is not less than `influence`")
    );
    assert!(refusal(|tree| tree.growth.step = 7.0).contains("overshoots"));
    assert!(refusal(|tree| tree.growth.step = 0.001).contains("still growing"));
    assert!(refusal(|tree| tree.crown.bottom = 14.0).contains("leaves no crown"));
    assert!(
        refusal(
            |tree| (tree.growth.step, tree.growth.kill, tree.growth.influence) = (0.02, 0.02, 0.03)
        )
        .contains("no branch grew")
    );
    // A step longer than `kill` jumps over points for ever in the plain algorithm.
    assert_eq!(refusal(|tree| (tree.growth.step, tree.growth.kill) = (1.0, 0.01)), "");
}

#[test]
fn a_rock_is_closed_and_has_its_size() {
    let model =
        rock(&RockSettings { width: 3.0, height: 2.0, facets: 12, color: Vec3::ONE * 0.2 }, 5);
    let part = &model.parts[0];
    assert_eq!((pieces(part), part.triangles.len()), (1, part.positions.len() * 2 - 4));
    let [low, high] = model.bounds();
    assert!(
        (high[2] - 2.0).abs() < 1e-5 && low[2] < 0.0 && (2.0..3.01).contains(&(high[0] - low[0]))
    );
    let outward = |(position, normal): (&[f32; 3], &[f32; 3])| {
        (Vec3::from(*position) - Vec3::UP * 0.66).dot((*normal).into()) > 0.0
    };
    assert!(part.positions.iter().zip(&part.normals).all(outward));
}

fn habitat(name: &str, spacing: f64) -> Habitat<'_> {
    Habitat {
        name,
        spacing,
        max_slope: 30.0,
        density: None,
        cover: 1.0,
        heights: [f32::MIN, f32::MAX],
        scale: [0.8, 1.2],
        seed: 3,
    }
}

/// Hills, a density that varies and a mask of stripes.
fn country(grid: Grid) -> [Field; 3] {
    let field = |value: fn(f32, f32) -> f32| {
        Field::from_fn(grid, |c, r| value(grid.x(c) as f32, grid.y(r) as f32))
    };
    [
        field(|x, y| 30.0 * math::sin(x * 1.3) * math::cos(y * 1.1)),
        field(|x, y| 0.5 + 0.6 * math::sin(x + y * 2.0)),
        field(|x, y| (math::sin(x * 3.0 - y) > 0.9) as u8 as f32),
    ]
}

fn woods([ground, density, avoid]: &[Field; 3]) -> Vec<Point> {
    let species = [
        habitat("bush", 3.3),
        Habitat { density: Some(density), max_slope: 20.0, ..habitat("oak", 11.0) },
        Habitat { heights: [5.0, 20.0], ..habitat("pine", 7.0) },
    ];
    scatter(ground, &species, Some(avoid), false, |_| Ok(())).unwrap()
}

#[test]
fn plants_keep_every_rule() {
    let fields @ [ground, _, avoid] = &country(Grid::new(161, 121, 3.1));
    let plants = woods(fields);
    let (spacings, slopes) = ([3.3, 11.0, 7.0], [30.0f64, 20.0, 30.0]);
    assert!(
        (0..3).all(|species| plants.iter().filter(|plant| plant.species == species).count() > 50)
    );
    for (i, plant @ &Point { x, y, z, .. }) in plants.iter().enumerate() {
        let species = plant.species as usize;
        for other in &plants[..i] {
            let gap = (spacings[species] + spacings[other.species as usize]) * 0.5;
            assert!((other.x - x) * (other.x - x) + (other.y - y) * (other.y - y) >= gap * gap);
        }
        let rise = |east: f64, north: f64| {
            (ground.bilinear(x + east, y + north) - ground.bilinear(x - east, y - north)) as f64
        };
        let slope = libm::atan(libm::hypot(rise(0.05, 0.0), rise(0.0, 0.05)) / 0.1).to_degrees();
        assert!(slope <= slopes[species] + 0.05, "{plant:?} stands on {slope}°");
        assert!(avoid.bilinear(x, y) == 0.0 && (ground.bilinear(x, y) - z).abs() < 1e-4);
        assert!((0.8..=1.2).contains(&plant.scale) && (species != 2 || (5.0..=20.0).contains(&z)));
    }
}

#[test]
fn density_is_a_share_and_thin_stands_stay_even() {
    let ground = Field::zeros(Grid::new(11, 11, 70.0));
    let sow = |cover| {
        scatter(&ground, &[Habitat { cover, ..habitat("oak", 4.0) }], None, false, |_| Ok(()))
            .unwrap()
    };
    let (full, thin) = (sow(1.0), sow(0.1));
    assert!(full.len() as f64 > 0.58 * 175.0 * 175.0, "{}", full.len());
    assert!((thin.len() as f64 / full.len() as f64 - 0.1).abs() < 0.005);
    let apart = |a: &Point, b: &Point| libm::hypot(a.x - b.x, a.y - b.y) > 8.0;
    assert!(thin.iter().enumerate().all(|(i, a)| thin[..i].iter().all(|b| apart(a, b))));
    assert!(sow(0.0).is_empty());
}

#[test]
fn windows_with_a_halo_give_the_plants_of_the_whole_map() {
    let map = Grid::new(241, 181, 3.1);
    let whole = woods(&country(map));
    assert!(whole.is_sorted_by_key(Point::order));
    let halo = (reach(&[3.3, 11.0, 7.0]) / map.cell()).ceil() as usize + 2;
    let mut joined = Vec::new();
    for (column, row) in [(160, 90), (0, 0), (80, 90), (160, 0), (0, 90), (80, 0)] {
        let tile = map.through(Window { column, row, width: 81, height: 91 });
        let inside = |plant: &Point| {
            (tile.x(0)..=tile.x(80)).contains(&plant.x)
                && (tile.y(90)..=tile.y(0)).contains(&plant.y)
        };
        joined.extend(woods(&country(tile.grown(halo))).into_iter().filter(inside));
    }
    joined.sort_by_key(Point::order);
    joined.dedup();
    assert!(joined == whole);
}

#[test]
fn a_spacing_too_fine_for_the_map_is_refused() {
    let refusal = scatter(
        &Field::zeros(Grid::new(3, 3, 8000.0)),
        &[habitat("moss", 0.1)],
        None,
        false,
        |_| Ok(()),
    );
    assert!(matches!(refusal, Err(Problem { hints, .. }) if hints[0].contains("spacing: 1.3m")));
}
