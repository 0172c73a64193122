//! The nodes that use a profile.

use super::match_profile;
use crate::declare::prelude::*;
use crate::objects::profile::Profile;

node! {
    /// A region's highest minus its lowest height.
    Relief = relief(
        /// From `profile`.
        profile: Of<Profile>,
    ) -> Length;
    .example("normalize(ground) * relief(profile(range: [200m, 900m], weights: [3, 1]))").kernel()
}

/// Held by `relief_is_the_span_of_a_profile`.
impl Kernel for Relief {
    fn footprint(&self, _: &Grid) -> Footprint {
        Footprint::WholeMap
    }

    fn cost(&self, _: &Grid) -> Cost {
        Cost::new(0.0, 0.0)
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        cx.give(cx.object(self.profile).relief())
    }
}

node! {
    /// Turns a field into heights that are distributed as a region's, keeping their order.
    ///
    /// Each percentile is the region's to within one bin. Level ground stays level.
    MatchProfile = match_profile(
        /// Any measure: only the order of its values counts.
        field: FieldOf<T>,
        /// From `profile`.
        profile: Of<Profile>,
    ) -> FieldOf<Length>;
    .example("ground |> match_profile(profile(range: [0m, 700m], weights: [2, 1, 1, 6, 8, 1]))").kernel()
}

/// Held by `ranks_become_the_profiles_quantiles`.
impl Kernel for MatchProfile {
    fn footprint(&self, _: &Grid) -> Footprint {
        Footprint::WholeMap
    }

    fn cost(&self, _: &Grid) -> Cost {
        Cost::new(60.0, 0.0)
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        cx.give(match_profile(cx.field(self.field), cx.object(self.profile)))
    }
}
