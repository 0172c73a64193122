//! The `erode_hydraulic` node.

use super::{Hydraulic, gpu};
use crate::declare::common::Edges;
use crate::declare::prelude::*;
use crate::nodes::erosion::arguments::{Common, Erodible, Fields};
use crate::objects::soils::Soils;

node! {
    /// Rains on the whole map: a sheet of water cuts fine gullies and lays aprons below them.
    ///
    /// Water moves one sample a pass, so the gullies are a few samples wide at any resolution.
    /// For gullies of a given size, use `erode_droplets`.
    ErodeHydraulic = erode_hydraulic(
        /// Heights, or soils.
        input: Erodible,
        /// Passes. No rain falls in the last fifth, while the load settles.
        iterations: Count = "200" where "0..100000",
        /// The rain that falls while water runs 500 m.
        rain: Varying<Length> = "1cm" where "0m..1m",
        /// The share of its spare capacity that water dissolves in a pass.
        solubility: Varying<Number> = "0.01" where "0..1",
        /// The share of the water that evaporates in a pass.
        evaporation: Varying<Number> = "0.01" where "0..1",
        /// How much sediment running water carries.
        capacity: Number = "8" where "0..100",
        /// The share of an excess load that settles in a pass.
        deposition: Number = "0.03" where "0..1",
        /// The share of the water that a fully absorbent soil takes in a pass.
        runoff: Number = "0.02" where "0..1",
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
        /// How much water passed: 0 on dry ground, toward 1 in the main streams.
        flow: FieldOf<Number>,
        /// The eroded soils, if the input was soils.
        soils: Of<Soils>,
    };
    .example("ground |> erode_hydraulic(iterations: 60)").gpu(Tolerance::Rms(0.01)).kernel()
}

impl ErodeHydraulic {
    fn common(&self) -> Common {
        Common {
            input: self.input,
            mask: self.mask,
            resistance: self.resistance,
            edges: self.edges,
        }
    }

    fn settings<'a>(&self, fields: Fields<'a>) -> Hydraulic<'a> {
        Hydraulic {
            iterations: self.iterations,
            rain: fields.amount(self.rain),
            solubility: fields.amount(self.solubility),
            evaporation: fields.amount(self.evaporation),
            capacity: self.capacity as f32,
            deposition: self.deposition as f32,
            runoff: self.runoff as f32,
        }
    }
}

impl Kernel for ErodeHydraulic {
    fn footprint(&self, _: &Grid) -> Footprint {
        Footprint::Local(Hydraulic::reach(self.iterations))
    }

    fn cost(&self, _: &Grid) -> Cost {
        self.common().cost(5.0 * self.iterations as f64, 11.0)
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

impl GpuKernel for ErodeHydraulic {
    fn words_per_sample(&self, _: &Grid) -> usize {
        gpu::WORDS
    }

    fn run_gpu(&self, cx: &Context, gpu: &mut Gpu) -> Result<(), Problem> {
        let settings = [self.rain, self.solubility, self.evaporation];
        self.common().run_gpu(cx, gpu, settings, |site, fields, gpu| {
            self.settings(fields).erode_with(site, |wash, state| gpu::run(wash, state, cx, gpu))
        })
    }
}
