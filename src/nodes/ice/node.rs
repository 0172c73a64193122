//! Glacial erosion, as recipes see it.

use rayon::prelude::*;

use super::glaciers::Climate;
use super::troughs::troughs;
use crate::declare::prelude::*;
use crate::numerics::math::{clamp, exp, max, min, ramp};
use crate::numerics::sampling::resampled_field;
use crate::objects::bedding::Bedding;
use crate::objects::outline::outline;

/// Samples a side of the grid that the ice flows on, whatever the terrain's resolution.
const OUTLINE: usize = 513;
/// The height of a moraine, and half its width, in cirque sizes.
const MORAINE_HEIGHT: f32 = 0.05;
const MORAINE_WIDTH: f32 = 0.1;
/// Moraines are laid fully from this many metres below the snow line, and rock is left bare down to it.
const MELTING: f32 = 400.0;
/// The cut, in cirque sizes, that takes all the soil.
const STRIPPING: f32 = 0.12;

node! {
    /// Carves what glaciers leave: cirques and arêtes, stepped floors with rock basins, hanging
    /// valleys, troughs and moraines.
    ///
    /// Ice gathers above the snow line and follows the valleys, so use it after `erode_fluvial`. It
    /// flows on a grid of its own, and gives the same forms at every resolution.
    ErodeGlacial = erode_glacial(
        /// Heights.
        ground: FieldOf<Length>,
        /// The height above which snow turned to ice. Glaciers reach far below it.
        snow_line: Late<Length> = "mix(lowest(ground), highest(ground), 0.55)",
        /// Scales how deep the ice cuts.
        strength: Number = "1" where "0..3",
        /// About the width of a cirque's floor, and of a trough's.
        cirque_size: Length = "min(500m, extent() / 12)" where "1cm..",
        /// Walls stand steeper in its hard beds.
        rock: Option<Of<Bedding>>,
        /// Blends from the input at 0 to the carved land at 1.
        mask: Varying<Number> = "1" where "0..1",
        /// Picks other steps and basins.
        seed: Seed = "0",
    ) {
        /// The bed once the ice is gone, with its moraines.
        height: FieldOf<Length>,
        /// The thickness of the ice.
        ice: FieldOf<Length>,
        /// The thickness of the moraines.
        moraines: FieldOf<Length>,
        /// 1 where the ice has stripped the soil, for `amplify`.
        scoured: FieldOf<Number>,
    };
    .example("erode_glacial(erode_fluvial(ground), snow_line: 600m)").composed()
}

impl Compose for ErodeGlacial {
    fn compose(&self, cx: &mut Composer) -> Result<Value, Problem> {
        let names = cx.declaration.params.iter().map(|param| param.name);
        let mut arguments: Vec<_> = names.zip(cx.arguments.iter().cloned()).collect();
        // Which valley gets the ice hangs on the last bit of the heights and of the snow line.
        arguments.push(("outline", outline(cx, &cx.argument("ground"), OUTLINE)));
        arguments.push(("snow_line", outline(cx, &cx.argument("snow_line"), OUTLINE)));
        Ok(cx.call::<CarveTroughs>(arguments))
    }
}

node! {
    /// `erode_glacial`, given its ground on the outline's grid as well.
    CarveTroughs = carve_troughs(
        ground: FieldOf<Length>,
        outline: FieldOf<Length>,
        snow_line: Length,
        strength: Number,
        cirque_size: Length,
        rock: Option<Of<Bedding>>,
        mask: Varying<Number>,
        seed: Seed,
    ) { height: FieldOf<Length>, ice: FieldOf<Length>, moraines: FieldOf<Length>, scoured: FieldOf<Number> };
    .hidden().stream("glaciers").kernel()
}

/// Held by `a_trough_is_a_u_where_the_river_left_a_v`.
impl Kernel for CarveTroughs {
    fn footprint(&self, _: &Grid) -> Footprint {
        Footprint::WholeMap
    }

    fn wrapping(&self, _: &Grid) -> Wrapping {
        Wrapping::Unrolled
    }

    fn cost(&self, grid: &Grid) -> Cost {
        let outline = (OUTLINE * OUTLINE) as f64 / grid.samples() as f64;
        Cost::new(30.0 + 600.0 * outline, 1.0 + 16.0 * outline)
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        let (ground, outline, mask) =
            (cx.field(self.ground), cx.field(self.outline), cx.varying(self.mask));
        let (snow_line, size) = (self.snow_line as f32, self.cirque_size as f32);
        let climate = Climate {
            snow_line,
            strength: self.strength as f32,
            cirque_size: size,
            seed: cx.seed(self.seed),
        };
        let stations = climate.stations(outline, cx.level, cx.cancel)?;
        let troughs = troughs(
            outline,
            &stations,
            &climate,
            self.rock.map(|rock| cx.object(rock)),
            cx.cancel,
        )?;
        let [mut height, mut ice, mut moraines] = [troughs.bed, troughs.surface, troughs.outside]
            .map(|field| resampled_field(&field, cx.grid));
        let mut scoured = Field::zeros(cx.grid);
        let has_ice = !stations.is_empty();
        let samples =
            (&mut height.values, &mut ice.values, &mut moraines.values, &mut scoured.values);
        samples.into_par_iter().enumerate().for_each(|(i, (height, ice, moraine, scoured))| {
            // Even the least glacier rounds its valley, so that too is faded in with the strength.
            let share =
                clamp(mask.at(i), 0.0, 1.0) * min(4.0 * climate.strength, 1.0) * f32::from(has_ice);
            let cut = share * max(ground.values[i] - *height, 0.0);
            let bed = ground.values[i] - cut;
            let (melting, across) =
                (ramp(bed, snow_line, snow_line - MELTING), *moraine / (MORAINE_WIDTH * size));
            // Till lies where the ice has hardly cut: a trough's wall is too steep to hold it.
            let held = ramp(cut, 2.0 * STRIPPING * size, 0.0) * ramp(across.abs(), 3.0, 2.0);
            *moraine = share * melting * held * MORAINE_HEIGHT * size * exp(-across * across);
            *height = bed + *moraine;
            *ice = share * max(*ice - *height, 0.0);
            *scoured = min(cut / (STRIPPING * size), 1.0) * (1.0 - melting);
        });
        for (name, field) in
            [("height", height), ("ice", ice), ("moraines", moraines), ("scoured", scoured)]
        {
            cx.put(name, field);
        }
        Ok(())
    }
}
