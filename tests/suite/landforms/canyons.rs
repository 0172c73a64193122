use super::neighbours;
use crate::support::{Project, build, failure, fields};

const SIDE: usize = 129;
const CELL: f32 = 62.5;

fn land(seed: u32) -> String {
    format!(
        "terrain {{ extent: 8km, resolution: {SIDE}, seed: {seed} }}
        let land = noise(simplex, 3km) * 600m + 1km\n"
    )
}

/// Whether every sample of the plains is reached from the first without a step over 16°.
fn plains_are_joined(height: &[f32], plains: &[f32], cell: f32) -> bool {
    let mut reached = vec![false; height.len()];
    let mut stack = vec![plains.iter().position(|&plain| plain == 1.0).expect("some plains")];
    while let Some(sample) = stack.pop() {
        if !std::mem::replace(&mut reached[sample], true) {
            let is_easy = |&next: &usize| (height[next] - height[sample]).abs() <= 0.287 * cell;
            stack.extend(neighbours(sample, height.len().isqrt()).filter(is_easy));
        }
    }
    plains.iter().zip(reached).all(|(&plain, reached)| plain == 0.0 || reached)
}

#[test]
fn plains_are_joined_and_the_river_runs_through_on_fifty_seeds() {
    for seed in 0..50 {
        let project = Project::with(&format!(
            "{}let gorge = canyon(land, river: [[1km, 8km], [7.5km, 250m]])
            gorge |> export(\"height.r32\")
            gorge.plains |> export(\"plains.r32\")
            gorge.river |> export(\"river.json\")",
            land(seed)
        ));
        project.run("build a.terrain").ok();
        let [height, plains] =
            ["out/height.r32", "out/plains.r32"].map(|name| project.floats(name));
        assert!(plains_are_joined(&height, &plains, CELL), "seed {seed}");
        let levels: Vec<_> =
            height.iter().zip(&plains).filter(|pair| *pair.1 == 1.0).map(|pair| *pair.0).collect();
        assert!(levels.iter().all(|&level| level == levels[0]), "seed {seed}");

        let river = project.json("out/river.json");
        let vertices = river["paths"][0]["vertices"].as_array().unwrap().iter();
        let course: Vec<_> = vertices
            .map(|vertex| ["x", "y", "z"].map(|key| vertex[key].as_f64().unwrap() as f32))
            .collect();
        assert_eq!(
            [&course[0][..2], &course[course.len() - 1][..2]],
            [[1000.0, 8000.0], [7500.0, 250.0]]
        );
        assert!(course.windows(2).all(|pair| (0..2).all(|axis| (pair[0][axis] - pair[1][axis]).abs() <= CELL + 0.01)));
        let under = |&[x, y, _]: &[f32; 3]| {
            height[(SIDE - 1 - (y / CELL).round() as usize) * SIDE + (x / CELL).round() as usize]
        };
        let bed: Vec<_> = course.iter().map(under).collect();
        assert!(bed.is_sorted_by(|a, b| a >= b) && bed[0] < levels[0], "seed {seed}");
        assert!(
            course.iter().zip(bed).all(|(vertex, bed)| (vertex[2] - bed).abs() < 0.01),
            "seed {seed}"
        );
    }
}

#[test]
fn a_larger_bandwidth_gives_fewer_terraces_on_fifty_seeds() {
    for seed in 0..50 {
        let recipe = land(seed)
            + "report(\"fine\", canyon(land, 15m).terraces)
            report(\"middle\", canyon(land, 40m).terraces)
            report(\"coarse\", canyon(land, 110m).terraces)";
        let reports = build(&recipe, &[]).reports;
        let counts = ["fine", "middle", "coarse"].map(|name| reports[name].as_f64().unwrap());
        assert!(counts.is_sorted_by(|a, b| a > b), "seed {seed}: {counts:?}");
    }
}

#[test]
fn hundreds_of_plains_are_joined() {
    let recipe = "terrain { extent: 8km, resolution: 257 }
        let gorge = canyon(noise(simplex, 250m, octaves: 2) * 300m)
        assert gorge.routes.count > 300";
    let [height, plains] = fields(recipe, ["gorge.height", "gorge.plains"]);
    assert!(plains_are_joined(&height, &plains, 31.25));
}

#[test]
fn flat_ground_stays_flat() {
    let [height, plains] =
        fields(&(land(0) + "let gorge = canyon(-40m)"), ["gorge.height", "gorge.plains"]);
    assert!(
        height.iter().all(|&height| height == -40.0) && plains.iter().all(|&plain| plain == 1.0)
    );
}

#[test]
fn without_plains_there_is_still_a_river() {
    let checks = "let gorge = canyon(land, plains: 0%)
        assert gorge.routes.count == 0 and share(gorge.plains) == 0
        assert gorge.river.length > 8km and lowest(gorge) < lowest(land)";
    Project::with(&(land(0) + checks)).run("build a.terrain").ok();
}

#[test]
fn a_river_needs_two_ends_on_the_map() {
    let with =
        |ends| failure(&format!("{}canyon(land, river: {ends}) |> export(\"a.png\")", land(0)));
    let off = with("[[1km, 1km], [9km, 2km]]");
    assert!(
        off.contains("the river's mouth, [9000m, 2000m], is off the map")
            && off.contains("[8000m, 8000m]"),
        "{off}"
    );
    assert!(with("[[1km, 1km], [1km, 1km]]").contains("the same place"));
}

#[test]
fn cliffs_are_steeper_than_talus_and_a_cost_turns_the_river() {
    let checks = "let keep_off = distance_to(canyon(land).river) < 300m and y() > 3km and y() < 5km
        let gorge = canyon(land, cost: keep_off * 10000)
        assert share(gorge.river.mask * keep_off) < share(canyon(land).river.mask * keep_off) / 4
        fn steepness(mask: Field<Number>) { mean(slope(gorge) * mask) / share(mask) }
        assert steepness(gorge.cliffs) > steepness(gorge.talus)";
    Project::with(&(land(3) + checks)).run("build a.terrain --resolution 257").ok();
}

#[test]
fn each_step_works_alone() {
    let checks = "let trench = carve(1km, paths([[0km, 4km, 600m], [8km, 4km, 600m]], width: 500m), 45deg)
        assert highest(abs(trench - clamp(abs(y() - 4km) + 350m, 600m, 1km))) < 1cm

        let drained = side_canyons(land, to: y() < 100m)
        assert highest(drained - land) <= 0m and mean(land - drained) > 10m
        assert drained.streams.count > 500

        let stepped = cliffs(x() / 8, 100m, above: 200m)
        assert highest(slope(stepped)) > 20deg and highest(abs(stepped - x() / 8) * (x() < 1600m)) == 0m

        let soft = foothills(land, 1km, 200m)
        assert highest(abs(soft - land)) > 5m
        assert highest(abs(foothills(land, 0m, 200m) - land)) < 1cm

        let strewn = boulders(land, where: x() > 4km, size: 400m)
        assert highest((strewn - land) * (x() <= 4km)) == 0m and highest(strewn - land) > 50m

        let islands = components(x() < 1km or distance_to(points([[5km, 5km]])) < 1km)
        assert islands.count == 2 and abs(highest(islands.area * (x() > 2km)) - 3.14km2) < 0.1km2";
    Project::with(&(land(1) + checks)).run("build a.terrain").ok();
}

/// The pieces of a square mask, in which samples touch along a side or at a corner.
fn pieces(mask: &[bool]) -> usize {
    let (mut left, side, mut count) = (mask.to_vec(), mask.len().isqrt(), 0);
    for start in 0..mask.len() {
        count += usize::from(left[start]);
        let mut stack = vec![start];
        while let Some(sample) = stack.pop() {
            if std::mem::take(&mut left[sample]) {
                let near = |at: usize| at.saturating_sub(1)..(at + 2).min(side);
                stack
                    .extend(near(sample / side).flat_map(|row| {
                        near(sample % side).map(move |column| row * side + column)
                    }));
            }
        }
    }
    count
}

#[test]
fn the_floor_is_one_piece_on_fifty_seeds() {
    let mut parted = 0;
    for seed in 0..50 {
        let side = [65, 97, 129][seed % 3];
        let recipe = format!(
            "edition 2
            terrain {{ extent: 8km, resolution: {side}, seed: {seed} }}
            let gorge = canyon(noise(simplex, 2300m, octaves: 7) * 700m, fords: {})
            let floor = max(gorge.plains, gorge.routes)",
            seed >= 5
        );
        let results = |recipe: &str| fields(recipe, ["gorge.height", "gorge.plains", "floor"]);
        let count =
            |floor: &[f32]| pieces(&floor.iter().map(|&share| share >= 0.5).collect::<Vec<_>>());
        if seed < 5 {
            parted += usize::from(count(&results(&recipe)[2]) > 1);
        }
        let [height, plains, floor] = results(&recipe.replace("false", "true"));
        assert_eq!(count(&floor), 1, "seed {seed}");
        assert!(plains_are_joined(&height, &plains, 8000.0 / (side - 1) as f32), "seed {seed}");
    }
    assert!(parted > 0, "none of these floors needs a ford");
}

#[test]
fn cliffs_stand_on_the_hard_beds_of_dipping_rock() {
    let checks = "terrain { extent: 1km, resolution: 257 }
        let rock = bedding(thickness: 40m, dip: 8deg)
        let wall = cliffs(y() * 0.6, 30m, rock: rock)
        let hardness = rock_hardness(wall, rock)
        fn mean_on(value: Field<Number>, mask: Field<Number>) { mean(value * mask) / share(mask) }
        assert mean_on(hardness, wall.cliffs) > mean_on(hardness, 1 - wall.cliffs) * 1.3
        assert mean_on(slope(wall) / 1deg, wall.cliffs) > 45";
    Project::with(checks).run("build a.terrain").ok();
}
