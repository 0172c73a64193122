//! The `erode_thermal` node.

use super::{Neighbours, Thermal};
use crate::declare::common::Edges;
use crate::declare::prelude::*;
use crate::nodes::erosion::arguments::{Common, Erodible, Fields};
use crate::objects::soils::Soils;

node! {
    /// Crumbles slopes that are steeper than the talus angle, and piles the scree below them.
    ///
    /// Each soil stands at its own angle. Loose sediment lies at `talus`, or at the angle of the
    /// soil under it if that is lower.
    ErodeThermal = erode_thermal(
        /// Heights, or soils.
        input: Erodible,
        /// The steepest slope that stands.
        talus: Varying<Angle> = "35deg" where "0deg..90deg",
        /// Passes. Each moves material one sample.
        iterations: Count = "50" where "0..100000",
        /// The share of a slope's excess that falls in a pass. Above 0.5, each pass runs as two halves.
        rate: Number = "0.5" where "0..1",
        /// 8 piles round cones; 4 is twice as fast, piles diamonds, and needs a `rate` of 0.25 to stay smooth.
        neighbours: Count = "8" where "4..8",
        /// Where it acts, and how strongly. Ground where this is 0 stays as it is.
        mask: Varying<Number> = "1" where "0..1",
        /// The share of the wear that plant cover or compaction prevents.
        resistance: Varying<Number> = "0" where "0..1",
        /// Material leaves by `open` edges; `closed` ones conserve it.
        edges: Edges = "open",
    ) {
        /// The eroded ground: input - wear + deposits.
        height: FieldOf<Length>,
        /// How far the ground now lies below the input.
        wear: FieldOf<Length>,
        /// How far it now lies above.
        deposits: FieldOf<Length>,
        /// The eroded soils, if the input was soils.
        soils: Of<Soils>,
    };
    .example("ground |> erode_thermal(talus: 25deg, iterations: 20)").kernel()
}

impl ErodeThermal {
    pub(super) fn common(&self) -> Common {
        Common {
            input: self.input,
            mask: self.mask,
            resistance: self.resistance,
            edges: self.edges,
        }
    }

    /// How many passes run, and their rate. Above a half a pass overshoots and leaves stripes, so
    /// two gentler ones take its place.
    pub(super) fn passes(&self) -> (usize, f32) {
        let parts = if self.rate > 0.5 { 2 } else { 1 };
        (self.iterations * parts, self.rate as f32 / parts as f32)
    }

    fn settings<'a>(&self, fields: Fields<'a>) -> Thermal<'a> {
        let (iterations, rate) = self.passes();
        Thermal {
            talus: fields.amount(self.talus),
            iterations,
            rate,
            neighbours: if self.neighbours == 4 { Neighbours::Four } else { Neighbours::Eight },
        }
    }
}

impl Kernel for ErodeThermal {
    fn footprint(&self, _: &Grid) -> Footprint {
        Footprint::Local(Thermal::reach(self.passes().0))
    }

    fn cost(&self, _: &Grid) -> Cost {
        self.common().cost(0.3 * (self.passes().0 * self.neighbours) as f64, 1.0)
    }

    fn validate(&self, _: &Grid) -> Result<(), Problem> {
        if !matches!(self.neighbours, 4 | 8) {
            bail!("`neighbours` must be 4 or 8, found {}", self.neighbours);
        }
        Ok(())
    }

    fn offers(&self, result: &str) -> bool {
        self.common().offers(result)
    }

    fn gpu(&self) -> Option<&dyn GpuKernel> {
        Some(self)
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        self.common().run(cx, |site, fields, cpu| self.settings(fields).erode(site, cpu))
    }

    fn run_plain(&self, cx: &Context) -> Result<(), Problem> {
        self.common().run(cx, |site, fields, _| Ok(self.settings(fields).erode_plainly(site)))
    }
}
