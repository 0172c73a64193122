//! What a canyon's walls are made of: cliffs, foothills and bands of rock.

use rayon::prelude::*;

use super::formations::{Rock, WallSection};
use super::mean_shift::{Clusters, usual_bandwidth};
use crate::declare::prelude::*;

node! {
    /// Turns slopes into benches, cliffs and the talus under them.
    ///
    /// The ground's `mean_shift` terraces become level beds of rock. Soft beds lie as talus and
    /// hard ones stand as cliffs, with ledges between them. What was lower stays lower, so streams
    /// keep their courses.
    Cliffs = cliffs(
        /// The heights to reshape.
        ground: FieldOf<Length>,
        /// The least thickness of a bed. By default, 7.5% of the relief.
        bandwidth: Option<Length> where "1mm..",
        /// The ground below this stays as it is. By default, the lowest point.
        above: Option<Length>,
        /// Picks which beds are hard.
        seed: Seed = "0",
    ) {
        /// The stepped ground.
        height: FieldOf<Length>,
        /// A mask of the hard beds.
        cliffs: FieldOf<Number>,
        /// A mask of the soft beds.
        talus: FieldOf<Number>,
        /// The number of benches and ledges.
        terraces: Count,
    };
    .example("ground |> cliffs(80m)").stream("cliffs").kernel()
}

impl Kernel for Cliffs {
    fn footprint(&self, _: &Grid) -> Footprint {
        Footprint::WholeMap
    }

    fn cost(&self, _: &Grid) -> Cost {
        Cost::new(25.0, 0.0)
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        let ground = cx.field(self.ground);
        let [low, high] = ground.range();
        let bandwidth = self
            .bandwidth
            .unwrap_or_else(|| usual_bandwidth(ground))
            .max(f64::from(high - low) / MOST_BEDS);
        let foot = self.above.map_or(low, |above| (above as f32).max(low));
        let levels =
            levels([foot, high], &Clusters::find(ground, bandwidth).modes, bandwidth as f32);
        let profile = WallSection::new(&levels, cx.seed(self.seed));
        for (result, mask_of) in
            [("height", None), ("cliffs", Some(Rock::Cliff)), ("talus", Some(Rock::Talus))]
        {
            if cx.wants(result) {
                let values = ground.values.par_iter().map(|&height| {
                    let (height, rock) = profile.at(height);
                    mask_of.map_or(height, |wanted| f32::from(rock == wanted))
                });
                cx.put(result, Field::new(cx.grid, values.collect()));
            }
        }
        cx.put("terraces", levels.len() as f64);
        Ok(())
    }
}

const MOST_BEDS: f64 = 4096.0;

/// The beds' boundaries: the modes, with more where steep ground has left a wide gap between two.
fn levels([foot, top]: [f32; 2], modes: &[f32], bandwidth: f32) -> Vec<f32> {
    let mut levels = vec![foot];
    for &next in modes.iter().chain([&top]) {
        let last = levels[levels.len() - 1];
        if next - last > bandwidth {
            let beds = ((next - last) / (2.0 * bandwidth)).ceil().min(MOST_BEDS as f32);
            levels.extend((1..=beds as u32).map(|bed| last + (next - last) * (bed as f32 / beds)));
        }
    }
    levels
}

node! {
    /// Blurs the ground below a level, and keeps what is above it sharp.
    Foothills = foothills(
        /// The heights to soften.
        ground: FieldOf<Length>,
        /// The top of the foothills.
        below: Varying<Length> = "mean(ground)",
        /// The radius of the blur.
        radius: Length = "100m" where "0m..",
    ) -> FieldOf<Length>;
    .example("ground |> cliffs() |> foothills(mean(ground), 150m)")
    .formula("blur(min(ground, below), radius) + max(ground - below, 0m)")
}

node! {
    /// Level bands of rock, as a shade from 0 to 1 for `colorize`.
    RockBands = rock_bands(
        /// The heights at which the bands show.
        ground: FieldOf<Length>,
        /// The thickness of the broad bands. Thinner ones lie within them.
        thickness: Late<Length> = "80m" where "1cm..",
        /// Picks other bands.
        seed: Seed = "0",
    ) -> FieldOf<Number>;
    .example("rock_bands(ground, 60m)")
    .formula("
        let at = [ground / thickness * 1m, 0m]
        clamp(noise(value, 1m, octaves: 4, gain: 0.7, at: at, seed: seed) + 0.5)
    ")
}
