//! The metrics as nodes.

use super::{Land, Landform};
use crate::declare::prelude::*;

/// Makes a kernel of a measure, with its nanoseconds and scratch fields per sample.
macro_rules! measure {
    ($Node:ident, $nanoseconds:literal, $scratch:literal, |$land:ident, $cx:ident| $body:expr) => {
        /// Held by `a_plane_scores_zero_and_a_cliff_scores_by_its_share`, `each_shape_is_its_landform`,
        /// `heights_even_in_their_logarithm_follow_benfords_law`, `a_crater_is_undrained_until_its_rim_is_cut`,
        /// `a_cone_has_no_grid_bias_and_facets_have_all`.
        impl Kernel for $Node {
            fn footprint(&self, _: &Grid) -> Footprint {
                Footprint::WholeMap
            }

            fn cost(&self, _: &Grid) -> Cost {
                Cost::new($nanoseconds, $scratch)
            }

            fn run(&self, $cx: &Context) -> Result<(), Problem> {
                let $land = Land::of($cx.field(self.ground));
                $body
            }
        }
    };
}

node! {
    /// How unevenly steep the land is. Real land has 0.43 to 1.2, and plain noise about 0.47.
    ///
    /// It is the deviation, over the mean, of each sample's largest step to its four neighbours.
    /// It finds flats beside cliffs, but does not tell noise from evenly steep mountains.
    ErosionScore = erosion_score(
        /// Heights.
        ground: FieldOf<Length>,
    ) -> Number;
    .example("erosion_score(ground)").kernel()
}

measure!(ErosionScore, 3.0, 0.0, |land, cx| cx.give(super::erosion_score(land)));

node! {
    /// The leading digits of the heights, against Benford's law.
    ///
    /// The law fits the mean of many maps. One real map can be far from it.
    Benford = benford(
        /// Heights, of which zeros do not count.
        ground: FieldOf<Length>,
    ) {
        /// The share of samples that would have to change their digit to follow the law.
        distance: Number,
        /// The shares of the digits 1 to 9.
        digits: [Number; 9],
    };
    .example("benford(ground).distance").kernel()
}

measure!(Benford, 4.0, 0.0, |land, cx| {
    let found = super::benford(land);
    cx.put("distance", found.distance);
    cx.put_all("digits", found.digits);
    Ok(())
});

node! {
    /// The share of the land that lies in closed depressions. Real mountains have at most 0.02, and
    /// plain noise 0.14 to 0.24.
    ///
    /// A sample counts if it is more than 0.1% of the relief below the level at which its
    /// depression spills. The border drains.
    Undrained = undrained(
        /// Heights.
        ground: FieldOf<Length>,
    ) -> Number;
    .example("undrained(ground)").kernel()
}

measure!(Undrained, 40.0, 4.0, |land, cx| cx.give(super::undrained(land, cx.level)));

node! {
    /// The shares of ten landforms. Real mountains are 0.10 to 0.13 valley and 0.08 to 0.14 ridge,
    /// and plain noise 0.07 of each.
    ///
    /// Each sample looks ten cells along eight directions, and counts those that rise and those that
    /// fall by more than 1° (Jasiewicz and Stepinski 2013). Compare maps of like cell size.
    Geomorphons = geomorphons(
        /// Heights.
        ground: FieldOf<Length>,
    ) {
        /// Level in most directions.
        flat: Number,
        /// Falls in every direction.
        peak: Number,
        /// Falls on both sides.
        ridge: Number,
        /// The level edge above a slope.
        shoulder: Number,
        /// A ridge that runs downhill.
        spur: Number,
        /// Rises on one side and falls on the other.
        slope: Number,
        /// A valley that runs downhill.
        hollow: Number,
        /// The level edge below a slope.
        footslope: Number,
        /// Rises on both sides.
        valley: Number,
        /// Rises in every direction.
        pit: Number,
    };
    .example("geomorphons(ground).valley").kernel()
}

measure!(Geomorphons, 20.0, 0.0, |land, cx| {
    let shares = super::geomorphons(land, cx.level).0;
    Landform::NAMES.into_iter().zip(shares).for_each(|(name, share)| cx.put(name, share));
    Ok(())
});

node! {
    /// How much the slopes favour the grid's axes and diagonals: near 0 for a round cone, 1 for a pyramid.
    /// Real land is mostly under 0.06.
    GridBias = grid_bias(
        /// Heights.
        ground: FieldOf<Length>,
    ) -> Number;
    .example("grid_bias(ground)").kernel()
}

measure!(GridBias, 10.0, 0.0, |land, cx| cx.give(super::grid_bias(land)));
