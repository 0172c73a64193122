//! Roads between places.

mod earthworks;
mod lattice;
mod node;
mod search;
mod shape;
#[cfg(test)]
mod tests;

use std::collections::BTreeMap;

pub use self::earthworks::cut_and_fill;
use self::lattice::Waypoints;
use self::search::Router;
use crate::data::{Field, Path, Paths, Vertex};
use crate::declare::Node;
use crate::diag::Problem;

pub const NODES: &[super::Declare] = &[node::Roads::declaration];

/// Routes are sought at this share of the grade, since smoothing shortens them.
const SPARE_GRADE: f64 = 0.95;
/// The width of a minor road, as a share of the main road's.
const MINOR: f64 = 0.7;
/// The deepest cutting, in cells of the lattice, whose heights are no surer than that; and the
/// metres between which it stays, since deeper would be a tunnel.
const CUTTING: f32 = 0.8;
const CUTTINGS: [f32; 2] = [8.0, 30.0];
/// A hair under the limit, so that the grade still holds once a file has rounded the numbers.
const ROUNDED_GRADE: f64 = 0.995;
/// Metres of water in which a place is taken for a mistake. A town may stand on a ford.
const DROWNED: f32 = 1.0;

#[derive(Debug, Clone, Copy)]
pub struct Country<'a> {
    pub ground: &'a Field,
    /// No road passes where this is above zero.
    pub avoid: Option<&'a Field>,
    /// The water's depth.
    pub water: Option<&'a Field>,
    /// Added to the cost of a metre of road, which is 1 on level ground.
    pub cost: Option<&'a Field>,
}

impl Country<'_> {
    fn surface(&self, [x, y]: [f64; 2]) -> f32 {
        self.ground.bilinear(x, y) + self.water.map_or(0.0, |depth| depth.bilinear(x, y).max(0.0))
    }
}

#[derive(Debug, Clone, Copy, PartialEq)]
pub struct RoadSettings {
    /// Rise over run.
    pub max_grade: f64,
    pub width: f64,
    /// The slope of cuts and fills, in degrees.
    pub bank: f32,
}

fn distance(a: [f64; 2], b: [f64; 2]) -> f64 {
    ((a[0] - b[0]) * (a[0] - b[0]) + (a[1] - b[1]) * (a[1] - b[1])).sqrt()
}

/// A main road from the first place to the second, and a minor one to each later place from the
/// cheapest point of the roads built so far. `hold` is told the bytes in use, and may stop the work.
pub fn network(
    site: &Country,
    places: &[[f64; 2]],
    settings: &RoadSettings,
    hold: impl Fn(u64) -> Result<(), Problem>,
) -> Result<Paths, Problem> {
    let mut lattice = Waypoints::new(site, settings);
    check_places(places, site, &lattice)?;
    for &place in places {
        lattice.level_around(lattice.nearest(place));
    }
    let slacks = [0.0, (lattice.step[0] as f32 * CUTTING).clamp(CUTTINGS[0], CUTTINGS[1])];
    let mut routers =
        slacks.map(|slack| Router::new(&lattice, (settings.max_grade * SPARE_GRADE) as f32, slack));
    let mut roads = Paths::default();
    // The vertex of a road that each node under one stands for.
    let mut junctions: BTreeMap<usize, Vertex> = BTreeMap::new();
    for (index, &place) in places.iter().enumerate().skip(1) {
        let first = [lattice.nearest(places[0])];
        let goals: Vec<usize> = junctions
            .keys()
            .copied()
            .chain(first.into_iter().filter(|_| junctions.is_empty()))
            .collect();
        // Deep cuttings are a last resort, and slower to search.
        let mut routes = (0..routers.len()).map(|which| {
            let other = routers[1 - which].bytes();
            routers[which].route(lattice.nearest(place), &goals, |bytes| hold(bytes + other))
        });
        let Some(nodes) = routes.find_map(Result::transpose).transpose()? else {
            let percent = settings.max_grade * 100.0;
            return Err(Problem::error(format!(
                "no road of at most {}% reaches {}",
                percent as f32,
                name(index, place)
            ))
            .hint(format!(
                "try `max_grade: {:.0}%`, or move the place off the cliff or summit",
                (percent * 2.0).ceil()
            )));
        };
        let junction = junctions.get(&nodes[nodes.len() - 1]).copied();
        let mut corners = vec![junction.map_or(places[0], |vertex| [vertex.x, vertex.y])];
        corners.extend(
            nodes
                .iter()
                .rev()
                .map(|&node| lattice.position(node))
                .skip(1)
                .take(nodes.len().saturating_sub(2)),
        );
        corners.push(place);
        let order = if junction.is_none() { 1 } else { 2 };
        let width = settings.width * if order == 1 { 1.0 } else { MINOR };
        let line = shape::smooth(&corners, &lattice, width);
        if line.len() < 2 {
            continue;
        }
        let heights = shape::profile(
            &line,
            site,
            settings.max_grade * ROUNDED_GRADE,
            junction.map(|vertex| vertex.z),
        );
        let vertices: Vec<Vertex> =
            line.iter().zip(heights).map(|(&[x, y], z)| Vertex { x, y, z, width }).collect();
        for &vertex in &vertices {
            junctions.entry(lattice.nearest([vertex.x, vertex.y])).or_insert(vertex);
        }
        roads.paths.push(Path::new(vertices, order));
    }
    Ok(roads)
}

/// A warning of the first place that lies in deep water.
fn under_water(site: &Country, places: &[[f64; 2]]) -> Option<Problem> {
    let water = site.water?;
    let depths = places.iter().enumerate().map(|(index, &[x, y])| (index, water.bilinear(x, y)));
    let mut drowned = depths.filter(|&(_, depth)| depth >= DROWNED);
    let (index, depth) = drowned.next()?;
    let others = match drowned.count() {
        0 => String::new(),
        count => format!(", and {count} more are under water too"),
    };
    let message = format!("{} lies under {depth:.0}m of water{others}", name(index, places[index]));
    Some(Problem::warning(message).hint("its road ends on a bridge: move the place onto dry land"))
}

fn name(index: usize, [x, y]: [f64; 2]) -> String {
    format!("place {} at [{x:.0}m, {y:.0}m]", index + 1)
}

fn check_places(places: &[[f64; 2]], site: &Country, lattice: &Waypoints) -> Result<(), Problem> {
    if places.len() < 2 {
        let message = format!("a road needs two places, and `through` has {}", places.len());
        return Err(
            Problem::error(message).hint("write `through: points([[1km, 1km], [3km, 2km]])`")
        );
    }
    let [east, north] = site.ground.grid.extent();
    // A side is rounded to whole cells, so the edge that the recipe declares may lie beyond it.
    let slack = site.ground.grid.cell() / 2.0;
    for (index, &place) in places.iter().enumerate() {
        let refuse = |what: &str, hint: String| {
            Err(Problem::error(format!("{} {what}", name(index, place))).hint(hint))
        };
        if !((0.0..=east + slack).contains(&place[0]) && (0.0..=north + slack).contains(&place[1]))
        {
            return refuse(
                "is off the map",
                format!("the map runs from [0m, 0m] to [{east:.0}m, {north:.0}m]"),
            );
        }
        if lattice.nodes[lattice.nearest(place)].toll.is_infinite() {
            let room = lattice.step[0] * 2.0;
            return refuse(
                "lies in or beside `avoid`",
                format!("keep it {room:.0}m clear of the mask"),
            );
        }
        if site.avoid.is_some()
            && !lattice.connects(lattice.nearest(places[0]), lattice.nearest(place))
        {
            let gap = lattice.step[0] * 3.0;
            return refuse(
                "is cut off from place 1 by `avoid`",
                format!("leave a gap {gap:.0}m wide in the mask"),
            );
        }
    }
    Ok(())
}
