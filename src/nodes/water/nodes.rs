//! The water nodes, as recipes see them.

use rayon::prelude::*;

use super::bed::carve_bed;
use super::rivers::Rivers;
use super::standing::{Lakes, sea};
use crate::data::Paths;
use crate::declare::common::{check_routable, sea_level};
use crate::declare::prelude::*;
use crate::numerics::flow::drainage::{drainage, spread_drainage, wetness_index};
use crate::numerics::flow::sinks::{breach, filled};
use crate::numerics::flow::{Network, Surface};

/// Gives a kernel the whole map, at a cost in nanoseconds and scratch fields a sample.
macro_rules! whole_map {
    ($nanoseconds:expr, $scratch:expr) => {
        fn footprint(&self, _: &Grid) -> Footprint {
            Footprint::WholeMap
        }

        fn cost(&self, _: &Grid) -> Cost {
            Cost::new($nanoseconds, $scratch)
        }

        fn validate(&self, grid: &Grid) -> Result<(), Problem> {
            check_routable(grid)
        }
    };
}

node! {
    /// Raises every depression to the level at which it would overflow, so that all ground drains.
    ///
    /// Water moves to eight neighbours, and leaves at the border. What is filled is exactly level.
    FillSinks = fill_sinks(
        /// Heights.
        ground: FieldOf<Length>,
        /// Ground at or below this level drains too, and is left as it is.
        sea: Option<Length>,
    ) -> FieldOf<Length>;
    .example("fill_sinks(ground)").kernel()
}

impl Kernel for FillSinks {
    whole_map!(30.0, 3.0);

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        let surface = Surface { sea: sea_level(self.sea), ..Surface::of(cx.field(self.ground)) };
        cx.give(Field::new(cx.grid, filled(surface, cx.level)))
    }
}

node! {
    /// Drains every depression by cutting a channel, one sample wide, through its lowest pass.
    Breach = breach(
        /// Heights.
        ground: FieldOf<Length>,
        /// The deepest cut. A depression that needs more is partly filled. Left out, none is.
        max_depth: Option<Length> where "0m..",
    ) -> FieldOf<Length>;
    .example("breach(ground, max_depth: 60m)").kernel()
}

impl Kernel for Breach {
    whole_map!(80.0, 5.0);

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        let max_depth = self.max_depth.map_or(f32::INFINITY, |depth| depth as f32);
        cx.give(breach(cx.field(self.ground), max_depth, cx.level, cx.cancel)?)
    }
}

choice! {
    /// Where a sample sends its water.
    Routing { Steepest = steepest, Spread = spread }
}

node! {
    /// The area of land whose water passes through each sample.
    ///
    /// Water crosses depressions and level ground, so all of it reaches the border. The values
    /// span many powers of ten: look at `ln(drainage(ground) / 1ha)`.
    Drainage = drainage(
        /// Heights.
        ground: FieldOf<Length>,
        /// `steepest` gives all water to one neighbour, and draws thin streams. `spread` shares
        /// it among all lower ones, and is smooth on hillsides.
        routing: Routing = "steepest",
        /// A weight for each sample's own area.
        rain: Option<FieldOf<Number>> where "0..",
    ) -> FieldOf<Area>;
    .example("ln(drainage(ground) / 1ha)").kernel()
}

impl Kernel for Drainage {
    whole_map!(70.0, 6.0);

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        let (ground, rain) = (cx.field(self.ground), self.rain.map(|rain| cx.field(rain)));
        cx.give(match self.routing {
            Routing::Steepest => {
                let network = Network::steepest(Surface::of(ground), cx.level, cx.cancel)?;
                drainage(&network, cx.grid, rain)
            }
            Routing::Spread => spread_drainage(ground, rain, cx.level, cx.cancel)?,
        })
    }
}

node! {
    /// How damp the ground is: much water from above and little slope to shed it.
    Wetness = wetness(
        /// Heights.
        ground: FieldOf<Length>,
        /// A weight for each sample's own water.
        rain: Option<FieldOf<Number>> where "0..",
    ) {
        /// 0 on crests, about 0.2 on hillsides, and 1 along streams and on valley floors.
        amount: FieldOf<Number>,
        /// The topographic wetness index: ln(area upstream per metre of contour / tan slope).
        index: FieldOf<Number>,
    };
    .example("wetness(ground)").kernel()
}

impl Kernel for Wetness {
    whole_map!(100.0, 6.0);

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        let (ground, rain) = (cx.field(self.ground), self.rain.map(|rain| cx.field(rain)));
        let index = wetness_index(ground, spread_drainage(ground, rain, cx.level, cx.cancel)?);
        if cx.wants("amount") {
            let amount = index.values.par_iter().map(|index| ((index - 4.0) / 7.0).clamp(0.0, 1.0));
            cx.put("amount", Field::new(cx.grid, amount.collect()));
        }
        cx.put("index", index);
        Ok(())
    }
}

node! {
    /// Floods the ground below a level, as far as water can reach from the border.
    Sea = sea(
        /// Heights.
        ground: FieldOf<Length>,
        /// The height of the water.
        level: Length = "0m",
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

impl Kernel for Sea {
    whole_map!(15.0, 2.5);

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        let ground = cx.field(self.ground);
        put_water(cx, ground, sea(ground, self.level as f32))
    }
}

node! {
    /// Fills depressions with water, each level with its outlet.
    ///
    /// `erode_fluvial` leaves no depressions. Dig or dam one afterwards, as `std.landforms`'s
    /// `basins` does.
    LakesNode = lakes(
        /// Heights.
        ground: FieldOf<Length>,
        /// Smaller depressions stay dry.
        min_area: Area = "2ha" where "0ha..",
        /// So do those that are nowhere this deep.
        min_depth: Length = "2m" where "0m..",
        /// Ground at or below this level is sea, which takes water away and holds no lake.
        sea: Option<Length>,
    ) {
        /// 1 under water and 0 on land.
        mask: FieldOf<Number>,
        /// The water above the ground; 0m on land.
        depth: FieldOf<Length>,
        /// The height of the water, or of the ground where it is dry.
        surface: FieldOf<Length>,
    };
    .example("lakes(ground).depth").kernel()
}

impl Kernel for LakesNode {
    whole_map!(40.0, 3.0);

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        let (ground, min_depth) = (cx.field(self.ground), self.min_depth as f32);
        let lakes = Lakes { min_area: self.min_area, min_depth, sea: sea_level(self.sea) };
        put_water(cx, ground, lakes.surface(ground, cx.level))
    }
}

fn put_water(cx: &Context, ground: &Field, surface: Field) -> Result<(), Problem> {
    let depths = || surface.values.par_iter().zip(&ground.values).map(|(top, bed)| top - bed);
    if cx.wants("mask") {
        cx.put("mask", Field::new(cx.grid, depths().map(|depth| f32::from(depth > 0.0)).collect()));
    }
    if cx.wants("depth") {
        cx.put("depth", Field::new(cx.grid, depths().collect()));
    }
    cx.put("surface", surface);
    Ok(())
}

node! {
    /// Traces rivers as smooth, winding lines, and cuts their beds.
    ///
    /// Each path is a stretch of one Strahler order. It runs downstream and never climbs, and ends
    /// in the sea, in a lake, at the border or on another path. Give `lakes` the same ground, not
    /// the carved `height`: a bed lowers a lake's outlet.
    RiversNode = rivers(
        /// Heights.
        ground: FieldOf<Length>,
        /// The area that a stream must drain to count as a river.
        catchment: Area = "extent() * extent() / 200" where "0ha..",
        /// The width of a river that drains 100km2. It grows as the square root of that area.
        width: Length = "40m" where "1cm..10km",
        /// The depth of such a river. It grows with the width.
        depth: Length = "width / 10" where "0m..",
        /// How far rivers swing on level valley floors.
        meander: Number = "1" where "0..3",
        /// Rivers end at this level.
        sea: Option<Length>,
        /// Rivers end in depressions this large, and start again at the outlet; as in `lakes`.
        lake_area: Area = "2ha" where "0ha..",
        /// The depth that such a depression must reach.
        lake_depth: Length = "2m" where "0m..",
        /// Picks other bends.
        seed: Seed = "0",
    ) {
        /// The ground with the beds cut.
        height: FieldOf<Length>,
        /// The lines, at the height of the water, with their widths and orders.
        paths: Of<Paths>,
        /// The water above `height`.
        depth: FieldOf<Length>,
        /// How much of each sample's cell is river.
        mask: FieldOf<Number>,
    };
    .example("rivers(ground, width: 200m).mask").stream("rivers").kernel()
}

impl Kernel for RiversNode {
    whole_map!(110.0, 9.0);

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        let (ground, min_depth) = (cx.field(self.ground), self.lake_depth as f32);
        let rivers = Rivers {
            // Below a few cells, every sample would be a river.
            catchment: self.catchment.max(16.0 * cx.grid.cell() * cx.grid.cell()),
            width: self.width,
            meander: self.meander,
            lakes: Lakes { min_area: self.lake_area, min_depth, sea: sea_level(self.sea) },
            seed: cx.seed(self.seed),
        };
        let paths = rivers.trace(ground, cx.level, cx.cancel)?;
        if ["height", "depth", "mask"].iter().any(|result| cx.wants(result)) {
            let bed = carve_bed(ground, &paths, self.depth / self.width, cx.cancel)?;
            cx.put("height", bed.height);
            cx.put("depth", bed.depth);
            cx.put("mask", bed.mask);
        }
        cx.put("paths", paths);
        Ok(())
    }
}
