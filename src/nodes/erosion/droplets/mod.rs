//! Droplet erosion: drops of rain run downhill, cutting where they can carry more and laying down
//! what they cannot (Beyer 2015).
//!
//! Beyer's drops run one after another. Ours run together, in periods of eight steps: within a
//! period they all read the same ground and tally their work in integers, and between periods
//! the tallies are brushed into the ground. Sums of integers have no order, so threads and lanes
//! change nothing, and a change travels a bounded distance each period, so a tile needs only a halo.
//!
//! Drops run on a lattice whose pitch is a quarter of `radius`, not on the grid, and only their
//! change is resampled. The same settings therefore carve the same gullies at any resolution.
//! Lighter storms on finer lattices then add the rills that the grid has room for.

mod area;
mod brush;
mod drop;
mod gpu;
mod ground;
pub(super) mod node;
mod pace;
mod plain;
mod rules;
mod sheet;
mod simd;
mod washout;

use self::area::Area;
use self::rules::Rules;
use super::lattice::Lattice;
use super::plot::{Holds, Plot, Transfer};
use super::site::{Amount, Cpu, Eroded, Prepared, Site, plane, share, worn};
use super::wetting;
use crate::data::{Cancelled, Field, Grid, zeroed};
use crate::declare::common::Edges;
use crate::numerics::math::{clamp, max};

#[derive(Debug, Clone, Copy)]
pub struct Droplets<'a> {
    /// Drops per square metre. Without it, one falls on each square of a quarter radius.
    pub density: Option<Amount<'a>>,
    /// Metres.
    pub radius: f64,
    pub inertia: f32,
    pub erosion: f32,
    pub deposition: f32,
    pub evaporation: f32,
    pub capacity: f32,
    pub min_slope: f32,
    pub gravity: f32,
    /// Steps of a quarter radius.
    pub lifetime: u32,
    /// How many finer storms may follow the first.
    pub detail: u32,
    /// The share of a drop that a fully absorbent soil takes over one radius.
    pub runoff: f32,
    pub seed: u32,
    /// The mean depth, in metres, that the first storm's deposits stay under. Each later storm has half as much.
    pub max_fill: Option<f32>,
}

/// What one storm did, on its lattice.
struct Outcome {
    change: Vec<f32>,
    /// The water that passed, in drops.
    passed: Vec<f32>,
    /// The saturation gained, with soils.
    soaked: Option<Vec<f32>>,
}

/// One storm, ready to run.
struct Storm {
    rules: Rules,
    plot: Plot,
    /// The cells that earlier storms left right.
    area: Area,
    /// The chance that a drop falls on a cell in a rainy period.
    rain: Prepared,
    /// How far earlier storms have raised the ground.
    raised: Vec<f32>,
    wetness: Option<Vec<f32>>,
}

impl Droplets<'_> {
    /// How many samples away the input can affect a result.
    pub fn reach(&self, grid: &Grid) -> usize {
        let reach = |(lattice, rules): (Lattice, Rules)| self.reach_of(&lattice, &rules);
        self.storms(grid, Edges::Open).map(reach).sum()
    }

    /// The cells of all the storms' lattices, per sample of the grid; and those of the finest.
    pub fn cells_per_sample(&self, grid: &Grid) -> [f64; 2] {
        let share = |(lattice, _): (Lattice, Rules)| {
            grid.cell() * grid.cell() / (lattice.pitch() * lattice.pitch())
        };
        self.storms(grid, Edges::Open).map(share).fold([0.0; 2], |[all, _], one| [all + one, one])
    }

    pub fn erode(&self, site: &Site, cpu: Cpu) -> Result<Eroded, Cancelled> {
        let cells = |rules: &Rules| (rules.size[0] * rules.size[1]) as f64;
        let total: f64 = self.storms(&site.grid(), site.edges).map(|storm| cells(&storm.1)).sum();
        let mut done = 0.0;
        self.erode_with(site, |storm| {
            let (before, own) = (done, cells(&storm.rules));
            done += own;
            let progress = &|part: f64| (cpu.progress)((before + part * own) / total);
            simd::run(storm, Cpu { progress, ..cpu })
        })
    }

    /// The scalar reference, which gives the same bits and runs one drop at a time.
    pub fn erode_plainly(&self, site: &Site) -> Eroded {
        let Ok(eroded) =
            self.erode_with(site, |storm| Ok::<_, std::convert::Infallible>(plain::run(storm)));
        eroded
    }

    fn reach_of(&self, lattice: &Lattice, rules: &Rules) -> usize {
        lattice.samples_spanned(rules.reach() + self.max_fill.map_or(0, |_| washout::REACH))
    }

    /// The first storm's step, in metres.
    fn step(&self) -> f64 {
        self.radius / 4.0
    }

    fn storms(&self, grid: &Grid, edges: Edges) -> impl Iterator<Item = (Lattice, Rules)> {
        (0..=self.detail).map_while(move |index| {
            let step = self.step() / f64::from(1 << index);
            (index == 0 || step >= 0.8 * grid.cell()).then(|| {
                let lattice = Lattice::new(grid, step, edges);
                let rules = Rules::new(self, &lattice, step, index);
                (lattice, rules)
            })
        })
    }

    fn erode_with<E>(
        &self,
        site: &Site,
        mut kernel: impl FnMut(&Storm) -> Result<Outcome, E>,
    ) -> Result<Eroded, E> {
        let (grid, input) = (site.grid(), &site.ground.values);
        let square = (self.step() * self.step()) as f32;
        let drops = self.density.map_or(Prepared::Uniform(1.0), |density| {
            density.map(|density| clamp(density * square, 0.0, 1e3))
        });
        let mut height = site.ground.clone();
        let mut wetness = site.soils.map(wetting::wetness);
        let mut passed: Vec<f32> = zeroed(input.len());
        let mut spoilt = 0;
        // Within closed edges there is nowhere for rivers to take it.
        let mut max_fill = self.max_fill.filter(|_| site.edges == Edges::Open);

        for (lattice, rules) in self.storms(&grid, site.edges) {
            let raised = plane(input.len(), |sample| height.values[sample] - input[sample]);
            let storm = Storm {
                plot: Plot::of(&Site { ground: &height, ..*site }, &lattice),
                area: Area::whole(lattice.size(), lattice.cuts())
                    .shrunk(lattice.cells_within(spoilt)),
                rain: lattice
                    .carry_amount(drops.amount())
                    .amount()
                    .map(|drops| rules.chance(drops)),
                raised: lattice.carry(&raised, Holds::Shares).values,
                wetness: wetness.as_ref().map(|wet| lattice.carry(wet, Holds::Shares).values),
                rules,
            };
            let mut outcome = kernel(&storm)?;
            if let Some(most) = &mut max_fill {
                outcome.change =
                    washout::left(&outcome.change, &storm.raised, rules.size[0], *most);
                *most *= 0.5;
            }
            spoilt += self.reach_of(&lattice, &rules);
            // The lattice's change already holds its mask, and the grid's takes its place.
            let unmasked = plane(outcome.change.len(), |cell| match storm.plot.mask.at(cell) {
                mask if ground::unless_faint(mask) > 0.0 => outcome.change[cell] / mask,
                _ => 0.0,
            });
            lattice.add(&unmasked, &mut height.values, site.mask.map(share).amount());
            lattice.add(&outcome.passed, &mut passed, Amount::Uniform(storm.rules.flow_weight));
            if let (Some(soaked), Some(wetness)) = (&outcome.soaked, &mut wetness) {
                lattice.add(soaked, wetness, Amount::Uniform(1.0));
            }
        }

        let mut soils = site.soils.map(|soils| worn(soils, &height, &soils.intact.values));
        if let (Some(soils), Some(wetness)) = (&mut soils, &wetness) {
            soils.soak(wetness);
        }
        let flow = plane(passed.len(), |sample| {
            let passed = max(passed[sample], 0.0);
            passed / (passed + 1.0)
        });
        Ok(Eroded { height, flow: Some(Field::new(grid, flow)), soils })
    }
}
