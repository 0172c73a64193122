//! The `erode_thermal` node.

use super::{Neighbours, Thermal};
use crate::declare::common::Edges;
use crate::declare::prelude::*;
use crate::nodes::erosion::arguments::{Common, Erodible, Fields};
use crate::nodes::erosion::plot::Transfer;
use crate::nodes::erosion::site::{Eroded, Site};
use crate::nodes::erosion::stages::{self, Stage};
use crate::objects::bedding::Bedding;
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
        /// Passes. Each moves material one `step`.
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
        /// From `bedding`. Its hard beds wear less, and are left as ledges that run on across spurs.
        rock: Option<Of<Bedding>>,
        /// How far material moves in a pass, at any resolution. Finer detail is kept, except under
        /// scree. At 0m it is one sample, so that the result changes with the resolution.
        step: Length = "0m" => edition 2: "extent() / 256" where "0m..",
        /// How fast bare ground crumbles, against how fast its scree slides. Below 1, crags stand
        /// above their aprons. Soils have their own angles instead.
        weathering: Number = "1" => edition 2: "0.06" where "0..1",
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
    // `wear` is a few metres, and has the rounding of heights that are hundreds.
    .example("ground |> erode_thermal(talus: 25deg, iterations: 20)").gpu(Tolerance::Everywhere(1e-3)).kernel()
}

/// How often the first stage looks again at where scree lies.
const ROUNDS: usize = 5;
/// The stages after the first, each at half the step, which smooth the scree.
const FINER_STAGES: usize = 3;
/// In soils they also run this share of the passes, to sharpen beds that the first stage blurred.
const SHARPENING: f64 = 0.4;

impl ErodeThermal {
    pub(super) fn common(&self) -> Common {
        Common {
            input: self.input,
            mask: self.mask,
            resistance: self.resistance,
            edges: self.edges,
            rock: self.rock,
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

    /// Whether it is one run of the solver on the grid itself.
    pub(super) fn is_plain(&self) -> bool {
        self.step == 0.0 && self.weathering == 1.0
    }

    fn stages(&self, grid: &Grid) -> Vec<Stage> {
        let (passes, mut all) = (self.passes().0 as f64, Vec::new());
        for (index, step) in stages::steps(grid, self.step, FINER_STAGES) {
            // Sliding spreads like heat, so its passes go as the square of the cells to cross.
            let fineness = stages::fineness(grid, step);
            let is_layered = self.common().is_layered();
            let share = match index {
                0 => 1.0,
                _ if is_layered => SHARPENING,
                _ => 0.0,
            };
            let passes = (passes * share * fineness * fineness).ceil() as usize;
            // Where scree lies decides where more comes loose, which would leave a pattern of cells.
            let feeds_back = index == 0 && self.weathering < 1.0 && !is_layered;
            let (rounds, smoothings) = if feeds_back { (ROUNDS, 1) } else { (1, 0) };
            let bare_rate = self.weathering as f32;
            let stage = |round: usize| Stage {
                step,
                passes: (passes + round) / rounds,
                smoothings,
                gain: 1.0,
                bare_rate,
                flow: 0.0,
            };
            all.extend((0..rounds).map(stage));
        }
        all
    }

    /// `solve` is given the settings and site of one stage, its number, and how many there are.
    pub(super) fn erode<E>(
        &self,
        site: &Site,
        fields: Fields,
        mut solve: impl FnMut(Thermal, &Site, [usize; 2]) -> Result<Eroded, E>,
    ) -> Result<Eroded, E> {
        let all = self.settings(fields);
        if self.is_plain() {
            return solve(all, site, [0, 1]);
        }
        let stages = self.stages(&site.grid());
        stages::erode(site, &stages, |number, site, lattice| {
            let talus = lattice.carry_amount(all.talus);
            let own = Thermal { iterations: stages[number].passes, talus: talus.amount(), ..all };
            solve(own, site, [number, stages.len()])
        })
    }
}

impl Kernel for ErodeThermal {
    fn footprint(&self, grid: &Grid) -> Footprint {
        self.common().footprint(stages::reach(grid, &self.stages(grid), Thermal::reach(1)))
    }

    fn wrapping(&self, _: &Grid) -> Wrapping {
        Wrapping::Unrolled
    }

    fn cost(&self, grid: &Grid) -> Cost {
        let sliding = 0.3 * self.neighbours as f64 * stages::work(grid, &self.stages(grid));
        match (self.is_plain(), self.common().is_layered()) {
            (true, _) => self.common().cost(sliding, 1.0),
            (false, layered) => {
                self.common().cost(sliding + 60.0, if layered { 34.0 } else { 8.0 })
            }
        }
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
        self.common().run(cx, |site, fields, cpu| {
            self.erode(site, fields, |slide, site, [stage, of]| {
                cpu.part(stage, of, |cpu| slide.erode(site, cpu))
            })
        })
    }

    fn run_plain(&self, cx: &Context) -> Result<(), Problem> {
        self.common().run(cx, |site, fields, _| {
            self.erode(site, fields, |slide, site, _| Ok(slide.erode_plainly(site)))
        })
    }
}
