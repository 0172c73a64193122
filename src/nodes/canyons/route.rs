//! Least-cost routes that join many places.

use std::borrow::Cow;
use std::collections::BTreeMap;

use petgraph::unionfind::UnionFind;

use crate::data::{Cancel, Cancelled, Path, Paths, Points, Vertex};
use crate::declare::prelude::*;
use crate::numerics::rasterize::{nearest_sample, sample_vertex};
use crate::numerics::search::{Move, Search, moves};
use crate::objects::shapes::{Place, map_bounds, places, vertex};

node! {
    /// Joins places with least-cost paths, along a spanning tree.
    ///
    /// A step to one of the eight neighbours costs its length x (1 + `height` x its share of the
    /// relief + `slope` x its grade + `cost`). Two places give one path, from the first to the
    /// second.
    Route = route(
        /// The heights to cross.
        ground: FieldOf<Length>,
        /// The places to join: points, or a list of `[x, y]`.
        through: Either<Of<Points>, Vec<Place>>,
        /// How much the highest ground is avoided.
        height: Number = "5" where "0..1000000",
        /// How much climbing and descending are avoided.
        slope: Number = "2" where "0..1000000",
        /// A cost of your own, such as `lake * 100`. Below zero it counts as zero.
        cost: Option<FieldOf<Number>>,
        /// The share of the other links between neighbouring places to add, the cheapest first.
        loops: Number = "0%" where "0..1",
        /// The size of a step, if larger than a cell. It makes a fine grid fast.
        step: Option<Length> where "1cm..",
    ) -> Of<Paths>;
    .example("route(ground, [[200m, 200m], [3km, 1km], [2km, 3km]])").kernel()
}

fn check_on_map(grid: &Grid, places: &[Vertex]) -> Result<(), Problem> {
    let Some(Vertex { x, y, .. }) =
        places.iter().find(|place| nearest_sample(*grid, place.x, place.y).is_none())
    else {
        return Ok(());
    };
    Err(Problem::error(format!("the place [{x:.0}m, {y:.0}m] is off the map"))
        .hint(map_bounds(grid)))
}

impl Route {
    fn search_grid(&self, grid: &Grid) -> Grid {
        let cells = (grid.resolution() - 1) as f64;
        let steps = self.step.map_or(cells, |step| (cells * grid.cell() / step).round().max(1.0));
        if steps < cells { grid.at_resolution(steps as usize + 1) } else { *grid }
    }
}

/// Held by `routes_cost_as_much_as_petgraphs_tree_of_shortest_paths`.
impl Kernel for Route {
    fn footprint(&self, _: &Grid) -> Footprint {
        Footprint::WholeMap
    }

    fn cost(&self, grid: &Grid) -> Cost {
        let share = self.search_grid(grid).samples() as f64 / grid.samples() as f64;
        Cost::new(250.0 * share, 4.5 * share)
    }

    fn validate(&self, grid: &Grid) -> Result<(), Problem> {
        if u32::try_from(self.search_grid(grid).samples()).is_err() {
            return Err(Problem::error("the grid is too large to search")
                .hint("give a `step` of two cells or more"));
        }
        match &self.through {
            Either::First(_) => Ok(()),
            Either::Second(list) => {
                check_on_map(grid, &list.iter().map(vertex).collect::<Vec<_>>())
            }
        }
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        let places: Vec<_> = match &self.through {
            Either::First(points) => places(cx.object(*points)).collect(),
            Either::Second(list) => list.iter().map(vertex).collect(),
        };
        check_on_map(&cx.grid, &places)?;
        let grid = self.search_grid(&cx.grid);
        let read = |port| match cx.field(port) {
            field if field.grid == grid => Cow::Borrowed(field),
            field => Cow::Owned(Field::from_fn(grid, |column, row| {
                field.bilinear(grid.x(column), grid.y(row))
            })),
        };
        let extra = self.cost.map(read);
        let costs =
            Costs { height: self.height as f32, slope: self.slope as f32, extra: extra.as_deref() };
        let mut paths = route(&read(self.ground), &places, &costs, self.loops, cx.cancel)?;
        // A coarser grid can overhang a rectangle's shorter side.
        let [east, north] = cx.grid.extent();
        for vertex in paths.paths.iter_mut().flat_map(|path| &mut path.vertices) {
            (vertex.x, vertex.y) = (vertex.x.min(east), vertex.y.min(north));
        }
        cx.give(paths)
    }
}

/// A step costs its length x (1 + height x its share of the relief + slope x its grade + extra).
pub struct Costs<'a> {
    pub height: f32,
    pub slope: f32,
    /// On the ground's grid. Negative values count as zero.
    pub extra: Option<&'a Field>,
}

/// Keeps sums of costs finite.
const DEAREST: f32 = 1e12;

impl Costs<'_> {
    /// The cost, in cells, of a step between two samples. It is the same both ways.
    pub fn of_steps(&self, ground: &Field) -> impl Fn(usize, usize, Move) -> f32 + Copy {
        let [low, high] = ground.range();
        let per_height = if high > low { 0.5 * self.height / (high - low) } else { 0.0 };
        let (per_rise, extra) = (self.slope / ground.grid.cell() as f32, self.extra);
        move |from, to, step| {
            let (a, b) = (ground.values[from], ground.values[to]);
            let toll =
                |sample: usize| extra.map_or(0.0, |extra| extra.values[sample].clamp(0.0, DEAREST));
            let rate = 1.0 + per_height * ((a - low) + (b - low)) + 0.5 * (toll(from) + toll(to));
            step.length * rate + per_rise * (a - b).abs()
        }
    }
}

/// The cheapest crossing from the samples nearest one place to those nearest another.
struct Link {
    cost: f32,
    /// The earlier place's sample first.
    samples: [usize; 2],
}

/// Joins `places`, which lie on the map, along the minimum spanning tree of their least-cost paths
/// on the 8-connected grid. `loops` is the share of the other links between neighbouring places
/// that are added, the cheapest first. A path runs from the earlier of its places to the later.
///
/// One search from all places at once finds each sample's nearest place. The cheapest crossings
/// between those regions contain the tree (Mehlhorn 1988), so the time does not grow with the
/// number of places.
pub fn route(
    ground: &Field,
    places: &[Vertex],
    costs: &Costs,
    loops: f64,
    cancel: &Cancel,
) -> Result<Paths, Cancelled> {
    if places.len() < 2 {
        return Ok(Paths::default());
    }
    let (grid, moves, step_cost) = (ground.grid, moves(1), costs.of_steps(ground));
    let mut search = Search::new([grid.width(), grid.height()], &moves);
    let mut regions = Regions::new(grid.samples(), places.len());
    for (number, place) in (0..).zip(places) {
        let [column, row] = grid.locate(place.x, place.y).map(|index| index.round() as usize);
        let sample = row.min(grid.height() - 1) * grid.width() + column.min(grid.width() - 1);
        search.add_source(sample);
        regions.add_place(number, sample);
    }
    let settle = |search: &Search, here: usize| {
        let owner = regions.owner[search.previous(here).unwrap_or(here)];
        regions.owner[here] = owner;
        for (next, step) in search.neighbours(here) {
            let other = regions.owner[next];
            if other != owner && other != NO_OWNER {
                let cost = search.cost[here] + search.cost[next] + step_cost(here, next, step);
                regions.add_link([owner, other], Link { cost, samples: [here, next] });
            }
        }
        // Both ends of a link lie within half its cost, so no cheaper tree is left to find.
        loops == 0.0 && regions.apart == 1 && 2.0 * search.cost[here] > regions.dearest_join
    };
    search.run(step_cost, settle, cancel)?;

    let path = |(ends, link): ([u32; 2], Link)| {
        let mut samples = search.trace(link.samples[0]);
        samples.reverse();
        samples.extend(search.trace(link.samples[1]));
        let on_ground = |sample: usize| Vertex {
            z: ground.values[sample].into(),
            ..sample_vertex(grid, sample)
        };
        let mut vertices: Vec<_> = samples.into_iter().map(on_ground).collect();
        for (index, end) in [0, vertices.len() - 1].into_iter().zip(ends) {
            (vertices[index].x, vertices[index].y) =
                (places[end as usize].x, places[end as usize].y);
        }
        Path::new(vertices, 0)
    };
    Ok(Paths { paths: regions.choose(loops).into_iter().map(path).collect() })
}

const NO_OWNER: u32 = u32::MAX;

struct Regions {
    /// The nearest place to each settled sample.
    owner: Vec<u32>,
    links: BTreeMap<[u32; 2], Link>,
    joined: UnionFind<u32>,
    /// How many groups of places are not yet linked.
    apart: usize,
    dearest_join: f32,
}

impl Regions {
    fn new(samples: usize, places: usize) -> Self {
        let (owner, joined) = (vec![NO_OWNER; samples], UnionFind::new(places));
        Self { owner, links: BTreeMap::new(), joined, apart: places, dearest_join: 0.0 }
    }

    fn add_place(&mut self, place: u32, sample: usize) {
        match self.owner[sample] {
            NO_OWNER => self.owner[sample] = place,
            first => self.add_link([first, place], Link { cost: 0.0, samples: [sample; 2] }),
        }
    }

    fn add_link(&mut self, mut ends: [u32; 2], mut link: Link) {
        if ends[0] > ends[1] {
            ends.reverse();
            link.samples.reverse();
        }
        if self.joined.union(ends[0], ends[1]) {
            self.apart -= 1;
            self.dearest_join = self.dearest_join.max(link.cost);
        }
        if self.links.get(&ends).is_none_or(|best| link.cost < best.cost) {
            self.links.insert(ends, link);
        }
    }

    /// Kruskal's tree, then the cheapest of the rest.
    fn choose(self, loops: f64) -> Vec<([u32; 2], Link)> {
        let mut links: Vec<_> = self.links.into_iter().collect();
        links.sort_by(|(_, a), (_, b)| a.cost.total_cmp(&b.cost));
        let mut joined = UnionFind::new(self.joined.len());
        let (mut tree, mut rest): (Vec<_>, Vec<_>) =
            links.into_iter().partition(|([a, b], _)| joined.union(*a, *b));
        rest.truncate((loops * rest.len() as f64).round() as usize);
        tree.append(&mut rest);
        tree
    }
}

#[cfg(test)]
mod tests {
    use petgraph::algo::{dijkstra, min_spanning_tree};
    use petgraph::data::Element;
    use petgraph::graph::{NodeIndex, UnGraph};

    use super::*;
    use crate::numerics::random::{hash, hash_2d, unit};
    use crate::numerics::search::steps_from;

    #[test]
    fn routes_cost_as_much_as_petgraphs_tree_of_shortest_paths() {
        for seed in 0..60 {
            let grid = Grid::new(5 + seed as usize % 13, 12, 10.0);
            let random = |stream, scale: f32| {
                Field::from_fn(grid, |c, r| {
                    scale * unit(hash_2d(seed + stream, c as u32, r as u32))
                })
            };
            let (ground, extra) = (random(0, 40.0), random(1000, 5.0));
            let costs = Costs { height: 3.0, slope: 2.0, extra: Some(&extra) };
            let (moves, step_cost) = (moves(1), costs.of_steps(&ground));
            let steps = (0..grid.samples()).flat_map(|from| {
                let steps =
                    steps_from(from, grid.map_size(), &moves).filter(move |step| step.1 > from);
                steps.map(move |(_, to, step)| (from as u32, to as u32, step_cost(from, to, step)))
            });
            let graph = UnGraph::<(), f32>::from_edges(steps);

            let samples: Vec<_> = (0..2 + seed % 6)
                .map(|place| hash(seed, place) as usize % grid.samples())
                .collect();
            let mut between = UnGraph::<(), f32>::default();
            for (index, &from) in samples.iter().enumerate() {
                let least = dijkstra(&graph, NodeIndex::new(from), None, |edge| *edge.weight());
                let edges = (0..)
                    .zip(&samples[..index])
                    .map(|(other, &to)| (index as u32, other, least[&NodeIndex::new(to)]));
                between.extend_with_edges(edges);
            }
            let weight =
                |element| if let Element::Edge { weight, .. } = element { weight } else { 0.0 };
            let expected: f32 = min_spanning_tree(&between).map(weight).sum();

            let places: Vec<_> =
                samples.iter().map(|&sample| sample_vertex(grid, sample)).collect();
            let routes = route(&ground, &places, &costs, 0.0, &Cancel::default()).unwrap().paths;
            let node = |vertex: &Vertex| {
                let [column, row] =
                    grid.locate(vertex.x, vertex.y).map(|index| index.round() as usize);
                NodeIndex::new(row * grid.width() + column)
            };
            let pairs = routes
                .iter()
                .flat_map(|path| path.vertices.windows(2))
                .filter(|pair| pair[0] != pair[1]);
            let total: f32 = pairs
                .map(|pair| graph[graph.find_edge(node(&pair[0]), node(&pair[1])).unwrap()])
                .sum();
            assert_eq!(routes.len(), places.len() - 1);
            assert!(
                (total - expected).abs() <= 1e-5 * expected,
                "seed {seed}: {total} for {expected}"
            );
        }
    }

    #[test]
    fn loops_close_the_tree() {
        let ground = Field::zeros(Grid::new(21, 21, 1.0));
        let places = [[2.0, 2.0], [18.0, 3.0], [9.0, 17.0]].map(|[x, y]| Vertex {
            x,
            y,
            ..Vertex::default()
        });
        let costs = Costs { height: 1.0, slope: 1.0, extra: None };
        let count =
            |loops| route(&ground, &places, &costs, loops, &Cancel::default()).unwrap().paths.len();
        assert_eq!([count(0.0), count(1.0)], [2, 3]);
    }
}
