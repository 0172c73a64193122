//! The `erode_hydraulic` node.

use super::{Hydraulic, gpu};
use crate::declare::common::Edges;
use crate::declare::prelude::*;
use crate::nodes::erosion::arguments::{Common, Erodible, Fields};
use crate::nodes::erosion::plot::Transfer;
use crate::nodes::erosion::site::{Eroded, Site};
use crate::nodes::erosion::stages::{self, Stage};
use crate::objects::bedding::Bedding;
use crate::objects::soils::Soils;

node! {
    /// Rains on the whole map: a sheet of water cuts fine gullies and lays aprons below them.
    ///
    /// Water moves one `step` a pass, and the gullies are a few steps wide.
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
        /// From `bedding`. Its hard beds wear less, and are left as ledges that run on across spurs.
        rock: Option<Of<Bedding>>,
        /// How far water moves in a pass, at any resolution. At 0m it is one sample, so that the
        /// result changes with the resolution, and keeps ripples of that size.
        step: Length = "0m" => edition 2: "extent() / 256" where "0m..",
        /// How many lighter rains follow, each at half the step, while the grid has room for them.
        detail: Count = "2" where "0..8",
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

/// The share of its change that the first rain keeps, and each finer one. Gullies need all their
/// passes to form, but finer rains at full depth would take the build far from its preview.
const GAINS: [f32; 2] = [0.8, 0.4];
/// Twice leaves a quarter of a ripple that runs along an axis, and none of a chequer.
const SMOOTHINGS: usize = 2;
/// The share of the passes that a finer rain runs: with much fewer it cuts no gullies of its own.
const FINER_PASSES: f64 = 0.7;
/// Its weight in `flow`, which keeps the main streams the brightest.
const FINER_FLOW: f32 = 0.25;

impl ErodeHydraulic {
    fn common(&self) -> Common {
        Common {
            input: self.input,
            mask: self.mask,
            resistance: self.resistance,
            edges: self.edges,
            rock: self.rock,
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

    fn stages(&self, grid: &Grid) -> Vec<Stage> {
        let stage = |(index, step): (usize, f64)| {
            let (share, flow) = if index == 0 { (1.0, 1.0) } else { (FINER_PASSES, FINER_FLOW) };
            let passes = (self.iterations as f64 * share * stages::fineness(grid, step)).round();
            let smoothings = if step > 0.0 { SMOOTHINGS } else { 0 };
            Stage {
                step,
                passes: passes as usize,
                smoothings,
                gain: GAINS[index.min(1)],
                bare_rate: 1.0,
                flow,
            }
        };
        stages::steps(grid, self.step, self.detail).map(stage).collect()
    }

    /// `solve` is given the settings and site of one stage, its number, and how many there are.
    fn erode<E>(
        &self,
        site: &Site,
        fields: Fields,
        mut solve: impl FnMut(Hydraulic, &Site, [usize; 2]) -> Result<Eroded, E>,
    ) -> Result<Eroded, E> {
        let all = self.settings(fields);
        if self.step == 0.0 {
            return solve(all, site, [0, 1]);
        }
        let stages = self.stages(&site.grid());
        stages::erode(site, &stages, |number, site, lattice| {
            let carried = [all.rain, all.solubility, all.evaporation]
                .map(|amount| lattice.carry_amount(amount));
            let [rain, solubility, evaporation] =
                carried.each_ref().map(|carried| carried.amount());
            let own = Hydraulic {
                iterations: stages[number].passes,
                rain,
                solubility,
                evaporation,
                ..all
            };
            solve(own, site, [number, stages.len()])
        })
    }
}

impl Kernel for ErodeHydraulic {
    fn footprint(&self, grid: &Grid) -> Footprint {
        self.common().footprint(stages::reach(grid, &self.stages(grid), Hydraulic::reach(1)))
    }

    fn wrapping(&self, _: &Grid) -> Wrapping {
        Wrapping::Unrolled
    }

    fn cost(&self, grid: &Grid) -> Cost {
        let scratch = if self.step == 0.0 {
            11.0
        } else if self.common().is_layered() {
            42.0
        } else {
            16.0
        };
        self.common().cost(5.0 * stages::work(grid, &self.stages(grid)), scratch)
    }

    fn offers(&self, result: &str) -> bool {
        self.common().offers(result)
    }

    fn gpu(&self) -> Option<&dyn GpuKernel> {
        Some(self)
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        self.common().run(cx, |site, fields, cpu| {
            self.erode(site, fields, |rain, site, [stage, of]| {
                cpu.part(stage, of, |cpu| rain.erode(site, cpu))
            })
        })
    }

    fn run_plain(&self, cx: &Context) -> Result<(), Problem> {
        self.common().run(cx, |site, fields, _| {
            self.erode(site, fields, |rain, site, _| Ok(rain.erode_plainly(site)))
        })
    }
}

impl GpuKernel for ErodeHydraulic {
    fn words_per_sample(&self, _: &Grid) -> usize {
        gpu::WORDS
    }

    fn run_gpu(&self, cx: &Context, gpu: &mut Gpu) -> Result<(), Problem> {
        let settings = [self.rain, self.solubility, self.evaporation];
        self.common().run_gpu(cx, gpu, settings, |site, fields, gpu| {
            self.erode(site, fields, |rain, site, _| {
                rain.erode_with(site, |wash, state| gpu::run(wash, state, cx, gpu))
            })
        })
    }
}
