//! Cut and fill along roads.

use std::collections::BTreeMap;

use super::{Country, RoadSettings};
use crate::data::{Field, Paths, Vertex};
use crate::diag::Problem;
use crate::numerics::math;
use crate::numerics::polyline::repeated;
use crate::numerics::topology::Topology;
use crate::numerics::water_surface::is_wet;

/// What the roads near one sample ask of it.
struct Demand {
    /// Metres from the nearest bed's edge, and that road's height.
    nearest: (f64, f64),
    /// Banks allow heights between these.
    low: f64,
    high: f64,
}

/// The ground with a level bed under each road and banks beside it, and the roads' mask.
pub fn cut_and_fill(
    site: &Country,
    roads: &Paths,
    topology: Topology,
    settings: &RoadSettings,
    hold: impl Fn(u64) -> Result<(), Problem>,
) -> Result<(Field, Field), Problem> {
    let grid = site.ground.grid;
    let bank = (math::sin(settings.bank) / math::cos(settings.bank)) as f64;
    // Every position on a road has a sample within this distance.
    let margin = grid.cell() * 0.71;
    let mut demands: BTreeMap<usize, Demand> = BTreeMap::new();
    let mut mask = Field::zeros(grid);
    let roads = repeated(roads, grid, topology);
    for pair in roads.paths.iter().flat_map(|road| road.vertices.windows(2)) {
        // A B-tree is at least half full.
        hold((2 * demands.len() * size_of::<(usize, Demand)>()) as u64)?;
        let (from, to) = (pair[0], pair[1]);
        let depth = (from.z - topology.read(site.ground, from.x, from.y) as f64).abs();
        let bed = from.width * 0.5 + margin;
        let banks = (bed * 2.0 + depth * 2.0) / bank;
        let reach = bed + banks;
        let [west, north] = grid.locate(from.x.min(to.x) - reach, from.y.max(to.y) + reach);
        let [east, south] = grid.locate(from.x.max(to.x) + reach, from.y.min(to.y) - reach);
        for row in north.ceil() as usize..=(south as usize).min(grid.height() - 1) {
            for column in west.ceil() as usize..=(east as usize).min(grid.width() - 1) {
                let (away, level) = nearest_on(from, to, [grid.x(column), grid.y(row)]);
                let (index, out) = (row * grid.width() + column, away - bed);
                if out >= banks {
                    continue;
                }
                mask.values[index] = mask.values[index].max((-out / margin).min(1.0) as f32);
                // A bank steepens toward its end, so that it meets even a cliff without a step.
                let play = out.max(0.0) * bank / (1.0 - (out / banks) * (out / banks)).max(1e-6);
                let fresh = Demand { nearest: (out, level), low: f64::MIN, high: f64::MAX };
                let demand = demands.entry(index).or_insert(fresh);
                if out < demand.nearest.0 {
                    demand.nearest = (out, level);
                }
                demand.low = demand.low.max(level - play);
                demand.high = demand.high.min(level + play);
            }
        }
    }
    let mut height = site.ground.clone();
    for (index, Demand { nearest: (out, level), low, high }) in demands {
        let old = height.values[index] as f64;
        let banked = if low <= high { old.clamp(low, high) } else { (low + high) * 0.5 };
        let new = if out <= 0.0 { level } else { banked };
        // Water is bridged, not dammed.
        if !site.water.is_some_and(|depth| is_wet(depth.values[index])) {
            height.values[index] = new as f32;
        }
    }
    Ok((height, mask))
}

/// The distance on the map to a segment, and the segment's height there.
fn nearest_on(from: Vertex, to: Vertex, [x, y]: [f64; 2]) -> (f64, f64) {
    let (east, north) = (to.x - from.x, to.y - from.y);
    let along = ((x - from.x) * east + (y - from.y) * north) / (east * east + north * north);
    let share = along.clamp(0.0, 1.0);
    let foot = [from.x + east * share, from.y + north * share];
    (super::distance(foot, [x, y]), from.z + (to.z - from.z) * share)
}
