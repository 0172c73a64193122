//! Thermal erosion: slopes steeper than the talus angle crumble.
//!
//! With dᵢ the drops to its lower neighbours and T = tan(talus)·cell, a sample whose steepest
//! drop d exceeds T gives each rate·(d - T)·dᵢ/Σdᵢ per pass (Olsen 2004).
//!
//! Olsen gives only to the neighbours past the threshold. That sends scree along the grid's
//! directions and piles octagons. Shared among all lower ones, with diagonals at half weight, it
//! runs down the true fall line. For the same reason d is the drop along that line, which the
//! steepest axis and the steepest diagonal bracket. Four neighbours pile diamonds either way.
//!
//! A pass moves material one cell, so a finer grid needs more passes for the same slide. `stages`
//! fixes the cells in metres.

mod gpu;
pub(super) mod node;
mod plain;
mod simd;

use super::site::{Amount, Cpu, Eroded, Prepared, Site, plane, worn};
use super::stencil::REACH_PER_PASS;
use crate::data::{Cancelled, Field};
use crate::numerics::math::{clamp, cos, max, sin};

/// How much of the drop to each neighbour counts in sharing.
const WEIGHTS: [f32; 8] = [1.0, 1.0, 1.0, 1.0, 0.5, 0.5, 0.5, 0.5];

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Neighbours {
    Four,
    Eight,
}

#[derive(Debug, Clone, Copy)]
pub struct Thermal<'a> {
    /// Degrees. With soils, the angle of loose sediment.
    pub talus: Amount<'a>,
    pub iterations: usize,
    pub rate: f32,
    pub neighbours: Neighbours,
}

impl Thermal<'_> {
    /// How many samples away the input can affect a result.
    pub fn reach(iterations: usize) -> usize {
        REACH_PER_PASS * iterations
    }

    pub fn erode(&self, site: &Site, cpu: Cpu) -> Result<Eroded, Cancelled> {
        let slide = Slide::new(self, site);
        let mut state = slide.start();
        simd::run(&slide, &mut state, cpu)?;
        Ok(slide.finish(state))
    }

    /// The scalar reference, which gives the same bits on one thread.
    pub fn erode_plainly(&self, site: &Site) -> Eroded {
        let slide = Slide::new(self, site);
        let mut state = slide.start();
        plain::run(&slide, &mut state);
        slide.finish(state)
    }
}

/// The largest stable drop over one cell.
fn repose(degrees: f32, cell: f32) -> f32 {
    let degrees = clamp(degrees, 0.0, 89.99);
    sin(degrees) / cos(degrees) * cell
}

/// The settings in the kernels' terms.
struct Slide<'a> {
    site: &'a Site<'a>,
    passes: usize,
    neighbours: Neighbours,
    /// The largest stable drop over one cell.
    repose: Prepared,
    /// The same for each soil.
    soil_repose: Vec<f32>,
    rate: Prepared,
}

impl<'a> Slide<'a> {
    fn new(thermal: &Thermal, site: &'a Site<'a>) -> Self {
        let cell = site.grid().cell() as f32;
        let repose = |degrees| repose(degrees, cell);
        let materials = site.soils.iter().flat_map(|soils| &soils.materials);
        Self {
            site,
            passes: thermal.iterations,
            neighbours: thermal.neighbours,
            repose: thermal.talus.map(repose),
            soil_repose: materials.map(|material| repose(material.talus)).collect(),
            rate: site.exposure().amount().map(|exposure| exposure * thermal.rate),
        }
    }

    /// The height of a place just outside the window. An open edge falls away as the ground did,
    /// but no steeper than the talus: scree slides off without undermining the border.
    fn beyond(&self, column: isize, row: isize) -> f32 {
        let edge = self.site.nearest(column, row);
        max(
            self.site.beyond(column, row, 1.0),
            self.site.ground.values[edge] - self.repose.at(edge),
        )
    }

    /// The floor and the stable drop of the bed that shows at `intact`.
    fn bed(&self, sample: usize, intact: f32) -> [f32; 2] {
        let bed = self.site.soils.expect("only soils have beds").bed(sample, intact);
        [bed.floor, self.soil_repose[bed.soil]]
    }

    /// The heights; with soils also the intact level, and its bed's floor and stable drop.
    fn start(&self) -> Vec<Vec<f32>> {
        let ground = &self.site.ground.values;
        let mut state = vec![plane(ground.len(), |sample| ground[sample])];
        if let Some(soils) = self.site.soils {
            let intact = &soils.intact.values;
            state.push(intact.clone());
            state.extend([0, 1].map(|part| plane(intact.len(), |i| self.bed(i, intact[i])[part])));
        }
        state
    }

    fn finish(&self, mut state: Vec<Vec<f32>>) -> Eroded {
        let height = Field::new(self.site.grid(), state.remove(0));
        let soils = self.site.soils.map(|soils| worn(soils, &height, &state[0]));
        Eroded { height, flow: None, soils }
    }
}
