//! The `erode_droplets` node.

use super::{Droplets, gpu};
use crate::declare::common::Edges;
use crate::declare::prelude::*;
use crate::nodes::erosion::arguments::{Common, Erodible, Fields};
use crate::objects::bedding::Bedding;
use crate::objects::soils::Soils;

node! {
    /// Runs drops of rain downhill. They cut branching gullies, and lay fans where the slope eases.
    ///
    /// The same settings carve the same gullies at any resolution, and a finer grid adds rills.
    ErodeDroplets = erode_droplets(
        /// Heights, or soils.
        input: Erodible,
        /// Drops per area. By default one falls on each square of a quarter `radius`; more than 16
        /// there change nothing.
        density: Option<Varying<Density>> where "0 / 1ha..",
        /// The width of the widest cut, to each side. A drop's step is a quarter of it.
        radius: Length = "extent() / 32" where "1cm..1000km",
        /// How much a drop keeps its heading.
        inertia: Number = "0.3" where "0..1",
        /// How fast a drop takes up what it could carry.
        erosion: Number = "0.7" where "0..1",
        /// The share of an excess load that settles over one `radius`.
        deposition: Number = "0.2" where "0..1",
        /// The share of a drop that evaporates over one `radius`.
        evaporation: Number = "0.02" where "0..1",
        /// How much a drop carries: the main control of strength.
        capacity: Number = "8" where "0..100",
        /// A drop carries at least as much as on this slope, as rise over run.
        min_slope: Number = "0.01" where "0..1",
        /// How fast a falling drop gains speed.
        gravity: Number = "10" where "0..100",
        /// The steps that a drop takes.
        lifetime: Count = "64" where "1..1000",
        /// How many more storms follow, each at half the radius, while the grid has room for them.
        detail: Count = "3" where "0..8",
        /// The share of a drop that a fully absorbent soil takes over one `radius`.
        runoff: Number = "0.05" where "0..1",
        /// Where it acts, and how strongly. Ground where this is 0 stays as it is.
        mask: Varying<Number> = "1" where "0..1",
        /// The share of the wear that plant cover or compaction prevents.
        resistance: Varying<Number> = "0" where "0..1",
        /// Material leaves by `open` edges; `closed` ones conserve it.
        edges: Edges = "open",
        /// Picks another rain.
        seed: Seed = "0",
        /// From `bedding`. Its hard beds wear less, and are left as ledges that run on across spurs.
        rock: Option<Of<Bedding>>,
        /// Where the first storm's deposits are deeper than this in the mean, rivers lower them by
        /// the excess; hollows stay filled. Each later storm has half of it. `closed` edges keep all.
        max_fill: Option<Length> => edition 2: "radius / 25" where "0m..",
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
    .example("ground |> erode_droplets(radius: 200m)").gpu(Tolerance::Rms(0.02)).stream("erode_droplets").kernel()
}

impl ErodeDroplets {
    fn common(&self) -> Common {
        Common {
            input: self.input,
            mask: self.mask,
            resistance: self.resistance,
            edges: self.edges,
            rock: self.rock,
        }
    }

    /// All that does not need the build.
    fn constants<'a>(&self) -> Droplets<'a> {
        Droplets {
            density: None,
            radius: self.radius,
            inertia: self.inertia as f32,
            erosion: self.erosion as f32,
            deposition: self.deposition as f32,
            evaporation: self.evaporation as f32,
            capacity: self.capacity as f32,
            min_slope: self.min_slope as f32,
            gravity: self.gravity as f32,
            lifetime: self.lifetime as u32,
            detail: self.detail as u32,
            runoff: self.runoff as f32,
            seed: 0,
            max_fill: self.max_fill.map(|depth| depth as f32),
        }
    }

    fn settings<'a>(&self, cx: &Context, fields: Fields<'a>) -> Droplets<'a> {
        let density = self.density.map(|density| fields.amount(density));
        Droplets { density, seed: cx.seed(self.seed), ..self.constants() }
    }
}

impl Kernel for ErodeDroplets {
    fn footprint(&self, grid: &Grid) -> Footprint {
        self.common().footprint(self.constants().reach(grid))
    }

    fn wrapping(&self, _: &Grid) -> Wrapping {
        Wrapping::Unrolled
    }

    fn cost(&self, grid: &Grid) -> Cost {
        let [all, finest] = self.constants().cells_per_sample(grid);
        self.common().cost(20.0 + 35.0 * self.lifetime as f64 * all, 3.0 + 26.0 * finest)
    }

    fn offers(&self, result: &str) -> bool {
        self.common().offers(result)
    }

    fn gpu(&self) -> Option<&dyn GpuKernel> {
        Some(self)
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        self.common().run(cx, |site, fields, cpu| self.settings(cx, fields).erode(site, cpu))
    }

    fn run_plain(&self, cx: &Context) -> Result<(), Problem> {
        self.common().run(cx, |site, fields, _| Ok(self.settings(cx, fields).erode_plainly(site)))
    }
}

impl GpuKernel for ErodeDroplets {
    fn words_per_sample(&self, grid: &Grid) -> usize {
        let [_, finest] = self.constants().cells_per_sample(grid);
        (gpu::WORDS as f64 * finest).ceil() as usize
    }

    fn run_gpu(&self, cx: &Context, gpu: &mut Gpu) -> Result<(), Problem> {
        self.common().run_gpu(cx, gpu, self.density, |site, fields, gpu| {
            self.settings(cx, fields).erode_with(site, |storm| gpu::run(storm, gpu))
        })
    }
}
