//! Midpoint displacement's inverse (Belhadj and Audibert 2005).

use rayon::prelude::*;

use super::flanks::{Falloff, Flanks};
use super::lattice::Subdivided;
use super::pins::{Pin, Pins};
use crate::data::{Cancel, Cancelled};
use crate::declare::prelude::*;
use crate::numerics::math::exp;

node! {
    /// Gives pins slopes, so that `diamond_square` meets them without spikes.
    ///
    /// The name is short for midpoint displacement's inverse. Around a pin the ground falls towards
    /// 0m as a Gaussian of the distance; between pins it passes smoothly from one's slope to the
    /// other's.
    Mdi = mdi(
        /// The pins to keep.
        pins: Of<Pins>,
        /// The distance at which the ground has fallen to 61% of a pin's height.
        width: Length = "1km" where "1cm..",
        /// 0 gives round crests, and 1 sharp ones with hollow sides.
        sharpness: Number = "0" where "0..1",
    ) -> Of<Pins>;
    .example("diamond_square(300m, pins: ridges(2, 900m, 1km) |> mdi(400m))").kernel()
}

/// Held by `mdi_gives_a_lone_pin_the_same_bell_wherever_it_falls`.
impl Kernel for Mdi {
    fn footprint(&self, _: &Grid) -> Footprint {
        Footprint::WholeMap
    }

    fn cost(&self, grid: &Grid) -> Cost {
        // The work follows the pins and the width rather than the grid.
        let share = (4e6 / grid.samples() as f64).min(1.0);
        Cost::new(10.0 * share, 6.0 * share)
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        let falloff = Falloff { width: self.width, sharpness: self.sharpness as f32 };
        cx.give(invert(cx.object(self.pins), falloff, cx.cancel)?)
    }
}

/// What a known node offers to one of its parents.
struct Offer {
    pin: Pin,
    weight: f32,
}

/// Fixes every node that a pin would be averaged from, so that subdivision arrives at the pin.
///
/// From the finest stage up, each known node offers its unknown parents its height times a
/// Gaussian of their distance, and a parent takes the mean of its offers, weighted by 1/d².
///
/// On its own that leaves a spike at any pin on a coarse node, whose parents are all far away, and
/// a shape that depends on where the pin falls on the lattice. So the broad bell is taken out
/// first, as [`Flanks`], and the inverse carries only what the pins add to it.
pub fn invert(pins: &Pins, falloff: Falloff, cancel: &Cancel) -> Result<Pins, Cancelled> {
    let (grid, lattice) = (pins.grid, Subdivided::under(pins.grid));
    let flanks = Flanks::around(&pins.samples, grid, falloff, cancel)?;
    let mut pins = Pins::on_flanks(grid, pins.samples.clone(), Some(flanks));

    // What the flanks miss is finer than their nodes, and should not spread as far as they do.
    let node_spacing = grid.cell() * (grid.resolution() - 1) as f64 / f64::from(lattice.side());
    let spread = ((falloff.width / 4.0 / node_spacing) as f32).max(0.01);
    let mut offers: Vec<Vec<Offer>> = pins.stages.iter().map(|_| Vec::new()).collect();
    for stage in (0..lattice.stages()).rev() {
        let (coarser, [known, ..]) = pins.stages.split_at_mut(stage) else { unreachable!() };
        known.extend(accept(std::mem::take(&mut offers[stage])));
        known.par_sort_by_key(Pin::key);
        for child in known {
            cancel.check()?;
            for [x, y] in lattice.parents(child.x, child.y) {
                let (east, north) = (x.abs_diff(child.x) as f32, y.abs_diff(child.y) as f32);
                let square = east * east + north * north;
                let pin =
                    Pin { x, y, height: child.height * exp(-square / (2.0 * spread * spread)) };
                let stage = lattice.stage_of(x, y);
                if coarser[stage].binary_search_by_key(&pin.key(), Pin::key).is_err() {
                    offers[stage].push(Offer { pin, weight: 1.0 / square });
                }
            }
        }
    }
    Ok(pins)
}

fn accept(mut offers: Vec<Offer>) -> Vec<Pin> {
    offers.par_sort_by_key(|offer| offer.pin.key());
    let mean = |offers: &[Offer]| {
        let sum: f32 = offers.iter().map(|offer| offer.pin.height * offer.weight).sum();
        Pin { height: sum / offers.iter().map(|offer| offer.weight).sum::<f32>(), ..offers[0].pin }
    };
    offers.chunk_by(|a, b| a.pin.key() == b.pin.key()).map(mean).collect()
}
