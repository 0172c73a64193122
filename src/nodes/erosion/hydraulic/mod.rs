//! Hydraulic erosion: a sheet of rain water dissolves the ground and lays it down again.
//!
//! The cellular model of Olsen (2004), as a gather. In a pass rain falls. With dᵢ the drop per
//! cell from the water's surface to each of eight neighbours', m = min(water, d_max/4) leaves,
//! shared by dᵢ and taking its load along. Then water evaporates.
//!
//! Olsen's water holds the same load on a cliff and in a pond, which blurs slopes and carves
//! nothing. Here it holds C ∝ capacity·m·d_max. Below that it dissolves
//! solubility·(C - load)/√m, so a stream cuts as the root of its catchment; above, a share of the
//! excess settles. A cut never passes the lowest neighbour, and wetted deposits creep level.
//! The rain stops before the last passes, in which everything suspended comes down.
//!
//! Water moves one cell a pass, so gullies are a few cells wide, and the explicit scheme leaves
//! ripples from cell to cell. `stages` fixes the cells in metres and takes the ripples out.

mod gpu;
pub(super) mod node;
mod plain;
mod simd;

use std::f32::consts::FRAC_1_SQRT_2;

use super::plot::{Holds, Margin, Plot, Transfer};
use super::site::{Amount, Cpu, Eroded, Prepared, Site, plane, share, worn};
use super::stencil::REACH_PER_PASS;
use super::wetting;
use crate::data::{Cancelled, Field, zeroed};
use crate::declare::common::Edges;
use crate::numerics::math::{clamp, min};

/// Turns the drop to each neighbour into a drop per cell.
const NEARNESS: [f32; 8] =
    [1.0, 1.0, 1.0, 1.0, FRAC_1_SQRT_2, FRAC_1_SQRT_2, FRAC_1_SQRT_2, FRAC_1_SQRT_2];

/// The share of the steepest drop that water may level, or cut, in a pass.
const LEVELLING: f32 = 0.25;

/// The share of a drop that wet deposits creep down in a pass.
const CREEP: f32 = 0.2;

/// Metres of deposits that a metre of passing water lets creep.
const LOOSENING: f32 = 1e5;

/// The share of its load by which water deepens. It keeps loads from gathering into mounds.
const BULK: f32 = 0.02;

/// The passes stand for many storms: water carries this many times what `capacity` says.
const TIME_LAPSE: f32 = 1500.0;

/// The share of the passes in which no rain falls.
const DRY_SPELL: f32 = 0.2;

/// A pass lasts as long as water takes to cross a cell; `rain` falls while it runs this many metres.
const RUN: f32 = 500.0;

/// The rain, in metres, that the other constants are measured by.
const USUAL_RAIN: f32 = 0.01;

#[derive(Debug, Clone, Copy)]
pub struct Hydraulic<'a> {
    pub iterations: usize,
    /// Metres.
    pub rain: Amount<'a>,
    pub solubility: Amount<'a>,
    pub evaporation: Amount<'a>,
    pub capacity: f32,
    pub deposition: f32,
    /// The share of the water that a fully absorbent soil takes in a pass.
    pub runoff: f32,
}

impl Hydraulic<'_> {
    /// How many samples away the input can affect a result.
    pub fn reach(iterations: usize) -> usize {
        REACH_PER_PASS * iterations
    }

    pub fn erode(&self, site: &Site, cpu: Cpu) -> Result<Eroded, Cancelled> {
        self.erode_with(site, |wash, state| simd::run(wash, state, cpu))
    }

    /// The scalar reference, which gives the same bits on one thread.
    pub fn erode_plainly(&self, site: &Site) -> Eroded {
        let Ok(eroded) = self.erode_with(site, |wash, state| {
            plain::run(wash, state);
            Ok::<_, std::convert::Infallible>(())
        });
        eroded
    }

    fn erode_with<E>(
        &self,
        site: &Site,
        kernel: impl FnOnce(&Wash, &mut Vec<Vec<f32>>) -> Result<(), E>,
    ) -> Result<Eroded, E> {
        let grid = site.grid();
        // Half the usual share of a small map: ground continued far downhill draws deep pits at the border.
        let margin =
            Margin::around([grid.width(), grid.height()], grid.resolution() / 2, site.edges);
        let plot = Plot::of(site, &margin);
        let wash = Wash::new(self, plot.site(), &margin, grid.cell() as f32);
        let wetness = site.soils.map(|soils| margin.carry(&wetting::wetness(soils), Holds::Shares));
        let mut state = wash.start(wetness);
        kernel(&wash, &mut state)?;

        let height = Field::new(grid, margin.strip(&state[HEIGHT]));
        let mut soils = site.soils.map(|soils| worn(soils, &height, &margin.strip(&state[INTACT])));
        if let Some(soils) = &mut soils {
            soils.soak(&margin.strip(&state[WETNESS]));
        }
        let half = 25.0 * wash.stream * self.iterations.max(1) as f32;
        let passed = margin.strip(&state[FLOW]);
        let flow = plane(passed.len(), |sample| passed[sample] / (passed[sample] + half));
        Ok(Eroded { height, flow: Some(Field::new(grid, flow)), soils })
    }
}

// The planes of the state are height, water, suspended load, water passed and intact level; with
// soils also wetness, and the floor, softness and absorption of the bed.
const HEIGHT: usize = 0;
const FLOW: usize = 3;
const INTACT: usize = 4;
const WETNESS: usize = 5;

/// The settings in the kernels' terms.
struct Wash<'a> {
    site: Site<'a>,
    passes: usize,
    /// Metres a pass.
    rain: Prepared,
    /// Metres of moving water from which it counts as a stream.
    stream: f32,
    /// With the mask and the resistance.
    solubility: Prepared,
    /// The share of the water that does not evaporate.
    lasting: Prepared,
    /// The share of a deposit that stays. Within closed edges none may be lost.
    settling: Prepared,
    /// Samples where this is 0 are walls.
    passable: Prepared,
    /// Metres of load, per metre of moving water and metre of drop.
    capacity: f32,
    /// The largest load, in steepest drops. Any more would settle into spikes.
    most_carried: f32,
    deposition: f32,
    runoff: f32,
    /// Saturation gained per metre of water absorbed.
    soaking: f32,
    /// How much of its slope the ground keeps past the margin. A tiny map would drain away by it.
    outward: f32,
}

/// What changes from pass to pass.
#[derive(Clone, Copy, bytemuck::Pod, bytemuck::Zeroable)]
#[repr(C)]
struct Weather {
    /// 1 or 0.
    raining: f32,
    capacity: f32,
    /// The share of the load that must come down.
    clearing: f32,
}

impl<'a> Wash<'a> {
    fn new(settings: &Hydraulic, site: Site<'a>, margin: &Margin, cell: f32) -> Self {
        let carried = |amount| margin.carry_amount(amount);
        let usual_rain = USUAL_RAIN * cell / RUN;
        let (mask, everywhere) = (site.mask.map(share), Prepared::Uniform(1.0));
        let (settling, passable) =
            if site.edges == Edges::Open { (mask, everywhere) } else { (everywhere, mask) };
        Self {
            site,
            passes: settings.iterations,
            rain: carried(settings.rain).amount().map(|rain| clamp(rain, 0.0, 1.0) * cell / RUN),
            stream: 4.0 * usual_rain,
            solubility: (carried(settings.solubility).amount())
                .zip(site.exposure().amount(), |solubility, exposure| share(solubility) * exposure),
            lasting: carried(settings.evaporation).amount().map(|lost| 1.0 - share(lost)),
            settling,
            passable,
            capacity: settings.capacity * TIME_LAPSE / cell,
            most_carried: min(1.2 / settings.deposition, 40.0),
            deposition: settings.deposition,
            runoff: settings.runoff,
            outward: margin.width as f32 / Margin::FULL as f32,
            soaking: 0.1 / usual_rain,
        }
    }

    fn weather(&self, pass: usize) -> Weather {
        let (left, dry) = ((self.passes - pass) as f32, (self.passes as f32 * DRY_SPELL).ceil());
        if left > dry {
            return Weather { raining: 1.0, capacity: self.capacity, clearing: 0.0 };
        }
        let fading = (left - 1.0) / dry;
        Weather { raining: 0.0, capacity: self.capacity * fading, clearing: min(2.0 / left, 1.0) }
    }

    fn start(&self, wetness: Option<Field>) -> Vec<Vec<f32>> {
        let ground = &self.site.ground.values;
        let intact = self.site.soils.map_or(ground, |soils| &soils.intact.values);
        let none = || zeroed(ground.len());
        let mut state = vec![ground.clone(), none(), none(), none(), intact.clone()];
        if let (Some(soils), Some(wetness)) = (self.site.soils, wetness) {
            state.push(wetness.values);
            let part =
                |part: usize| plane(intact.len(), |i| wetting::bed(soils, i, intact[i])[part]);
            state.extend([0, 1, 2].map(part));
        }
        state
    }
}
