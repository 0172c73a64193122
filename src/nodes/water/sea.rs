//! The `sea` node.

use super::standing::{Sea, put_water};
use crate::data::Points;
use crate::declare::common::check_routable;
use crate::declare::prelude::*;
use crate::numerics::neighbours::border;
use crate::numerics::rasterize::nearest_sample;
use crate::objects::shapes::{Place, map_bounds, places, vertex};

node! {
    /// Floods the ground below a level, as far as water can reach from the border.
    ///
    /// A map that wraps has no border, and is flooded wherever it is low enough, unless `from` is given.
    SeaNode = sea(
        /// Heights.
        ground: FieldOf<Length>,
        /// The height of the water.
        level: Length = "0m",
        /// Whether ground exactly at the level is sea, as elevation files store it. Where such a sea
        /// lies on the border, only the low ground that it reaches is flooded.
        at_level: Bool = "false" => edition 2: "true",
        /// Places in the sea: points, or a list of `[x, y]`. Water then spreads from these, and
        /// not from the border.
        from: Option<Either<Of<Points>, Vec<Place>>>,
    ) {
        /// 1 under water and 0 on land.
        mask: FieldOf<Number>,
        /// The water above the ground; 0m on land.
        depth: FieldOf<Length>,
        /// The height of the water, or of the ground where it is dry.
        surface: FieldOf<Length>,
    };
    .example("sea(ground, 450m).depth").kernel()
}

/// Ground at the level is a stored sea, and no chance contour, if it takes this share of the border.
const STORED_SHARE: f64 = 0.04;

impl SeaNode {
    /// The samples of `from`, if it was given.
    fn given_starts(&self, cx: &Context) -> Result<Option<Vec<usize>>, Problem> {
        let given: Vec<_> = match &self.from {
            None => return Ok(None),
            Some(Either::First(points)) => places(cx.object(*points)).collect(),
            Some(Either::Second(list)) => list.iter().map(vertex).collect(),
        };
        let mut starts = Vec::new();
        for (x, y) in given.iter().map(|place| (place.x, place.y)) {
            let Some([column, row]) = nearest_sample(cx.grid, x, y) else {
                bail!("the place [{x:.0}m, {y:.0}m] is off the map"; hint: "{}", map_bounds(&cx.grid));
            };
            let sample = row * cx.grid.width() + column;
            let height = cx.field(self.ground).values[sample];
            if !self.sea().covers(height) {
                let message = format!(
                    "[{x:.0}m, {y:.0}m] is dry ground, {height:.1}m high, so no sea spreads from it"
                );
                cx.warn(Problem::warning(message));
            }
            starts.push(sample);
        }
        Ok(Some(starts))
    }

    fn sea(&self) -> Sea {
        Sea { level: self.level as f32, at_level: self.at_level }
    }
}

/// Held by `the_sea_does_not_flood_a_hollow_behind_a_dyke` and `a_sea_stored_as_zero_is_sea_and_a_polder_is_not`.
impl Kernel for SeaNode {
    fn footprint(&self, _: &Grid) -> Footprint {
        Footprint::WholeMap
    }

    fn wrapping(&self, _: &Grid) -> Wrapping {
        Wrapping::Itself
    }

    fn cost(&self, _: &Grid) -> Cost {
        Cost::new(15.0, 2.5)
    }

    fn fits(&self, grid: &Grid) -> Result<(), Problem> {
        check_routable(grid)
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        let (ground, sea) = (cx.field(self.ground), self.sea());
        let heights = &ground.values;
        let given = self.given_starts(cx)?;
        let flood = |is_wet: &(dyn Fn(usize) -> bool + Sync)| {
            let surface = cx
                .cancel
                .tabulate(heights.len(), |i| if is_wet(i) { sea.level } else { heights[i] })?;
            put_water(cx, ground, Field::new(cx.grid, surface), is_wet)
        };
        if cx.terrain.wraps && given.is_none() {
            return flood(&|i| sea.covers(heights[i]));
        }
        let edge: Vec<usize> = border(ground.width(), heights.len()).collect();
        let stored: Vec<usize> =
            edge.iter().copied().filter(|&i| heights[i] == sea.level).collect();
        let is_stored = stored.len() as f64 > (STORED_SHARE * edge.len() as f64).max(4.0);
        let starts =
            given.as_ref().unwrap_or(if is_stored && sea.at_level { &stored } else { &edge });
        let wet = sea.reach(ground, cx.topology(), starts, cx.cancel)?;

        if is_stored && given.is_none() {
            let joined =
                Sea { at_level: true, ..sea }.reach(ground, cx.topology(), &stored, cx.cancel)?;
            let is_apart = edge.iter().any(|&i| heights[i] < sea.level && !joined[i]);
            if !sea.at_level {
                let message = "ground that lies exactly at the level of the sea was left dry";
                cx.warn(
                    Problem::warning(message)
                        .hint("elevation files store open water so: say `at_level: true`"),
                );
            } else if cx.wants("depth") {
                let message = "the sea has no depth where its bed lies exactly at the level";
                cx.warn(
                    Problem::warning(message)
                        .hint("dig a bed first: `ground - sea(ground).mask * 10m`"),
                );
            }
            if is_apart && !sea.at_level {
                let message = "low ground at the map's edge was flooded, though it may lie inland behind a dike";
                cx.warn(
                    Problem::warning(message)
                        .hint("say `at_level: true`, or name a place in the sea with `from`"),
                );
            }
        }
        flood(&|i| wet[i])
    }
}
