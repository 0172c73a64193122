//! The `canyon` node (De Carli 2012). `canyon.terrain` composes it from the other nodes here.

use crate::data::Paths;
use crate::declare::prelude::*;
use crate::numerics::rasterize::nearest_sample;
use crate::objects::bedding::Bedding;
use crate::objects::shapes::map_bounds;

node! {
    /// Turns rolling ground into canyon country, with plains that can all be walked between.
    ///
    /// The lowest ground becomes level plains, joined by gorges. A river crosses the map between
    /// low banks, side canyons cut back into the plateau, and the walls step in cliffs and talus.
    Canyon = canyon(
        /// The heights to start from.
        ground: FieldOf<Length>,
        /// The least height between terraces. By default, 7.5% of the relief.
        bandwidth: Option<Late<Length>> where "1mm..",
        /// The share of the terraces, from the lowest up, that become plains.
        plains: Late<Number> = "20%" where "0..1",
        /// The share of the terraces, from the lowest up, that are softened.
        foothills: Late<Number> = "40%" where "0..1",
        /// The river's source and mouth, each `[x, y]`. By default it crosses the map.
        river: Option<[[Length; 2]; 2]>,
        /// The width of the river's bed and of the routes' floors, at least three cells.
        /// By default, 1/200 of the map.
        width: Option<Late<Length>> where "0m..",
        /// How far the river lies below the plains. By default, 2% of the relief.
        depth: Option<Late<Length>> where "0m..",
        /// How far middle heights are raised, which makes broad tablelands and deep canyons.
        plateau: Late<Number> = "50%" where "0..1",
        /// How far side canyons cut back.
        erosion: Late<Number> = "1" where "0.1..20",
        /// The walls' slope from foot to rim, over cliffs and benches.
        wall: Late<Angle> = "38deg" where "5deg..80deg",
        /// The share of further routes to add between neighbouring plains.
        loops: Late<Number> = "0%" where "0..1",
        /// Added to the cost of the routes and the river. At 100 they go a long way round.
        cost: Varying<Number> = "0",
        /// Picks other bends, side canyons and beds.
        seed: Seed = "0",
        /// From `bedding`. Its hard beds become the cliffs, in place of the ground's own terraces.
        rock: Option<Of<Bedding>>,
        /// How much benches and plains roll, and beds differ in angle. At 0 all are level and alike.
        variety: Number = "0" => edition 2: "1" where "0..2",
        /// Whether `routes` also cross the river and the side canyons to every plain beyond them.
        fords: Bool = "false" => edition 2: "true",
    ) {
        /// The canyon.
        height: FieldOf<Length>,
        /// A mask of the plains.
        plains: FieldOf<Number>,
        /// The ways between the plains.
        routes: Of<Paths>,
        /// The river, from source to mouth.
        river: Of<Paths>,
        /// A mask of the hard beds.
        cliffs: FieldOf<Number>,
        /// A mask of the slopes under them.
        talus: FieldOf<Number>,
        /// Bands of rock, from 0 to 1, for `colorize`.
        bands: FieldOf<Number>,
        /// The beds of the side canyons.
        streams: Of<Paths>,
        /// The number of benches and ledges.
        terraces: Count,
    };
    .example("ground |> canyon(river: [[1km, 3km], [3km, 0km]])").composed()
}

impl Canyon {
    fn river_ends(&self, grid: Grid) -> Result<[[f64; 2]; 2], Problem> {
        let [east, north] = grid.extent();
        let across =
            if east > north { [[0.0, 0.62], [1.0, 0.38]] } else { [[0.62, 1.0], [0.38, 0.0]] };
        let ends = self.river.unwrap_or(across.map(|[x, y]| [x * east, y * north]));
        for ([x, y], end) in ends.into_iter().zip(["source", "mouth"]) {
            if nearest_sample(grid, x, y).is_none() {
                let message = format!("the river's {end}, [{x:.0}m, {y:.0}m], is off the map");
                return Err(Problem::error(message).hint(map_bounds(&grid)));
            }
        }
        if ends[0] == ends[1] {
            bail!("the river's source and mouth are the same place");
        }
        Ok(ends)
    }
}

impl Compose for Canyon {
    fn compose(&self, cx: &mut Composer) -> Result<Value, Problem> {
        if cx.terrain()?.wraps {
            bail!(
                "a canyon's river runs from border to border, and a map that wraps has none";
                hint: "use `erode_fluvial(rivers: ...)` and `cliffs`, or leave out `wrap`"
            );
        }
        let grid = cx.terrain()?.grid;
        let ends = self.river_ends(grid).map_err(|problem| problem.at(cx.span("river")))?;
        let length = |metres| Value::constant(Kind::LENGTH, metres);
        let [east, north] = grid.extent();
        let or = |name, default| {
            Some(cx.argument(name))
                .filter(|given| *given != Value::Absent)
                .unwrap_or(length(default))
        };
        let names = [
            ("span", length(east.max(north))),
            ("cell", length(grid.cell())),
            ("east", length(east)),
            ("north", length(north)),
            ("river", Value::list(ends.map(|end| Value::list(end.map(length))))),
            ("width", or("width", east.max(north) / 200.0)),
            ("depth", or("depth", 0.0)),
            ("automatic", Value::constant(Kind::Bool, f64::from(self.depth.is_none()))),
        ];
        Ok(cx.evaluate(include_str!("canyon.terrain"), &names))
    }
}
