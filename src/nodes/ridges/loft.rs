//! The smoothest ground through pins.

use super::pins::Pins;
use crate::declare::prelude::*;
use crate::numerics::math::{cos, ramp, sin};
use crate::numerics::membrane::Membrane;
use crate::numerics::topology::Topology;
use crate::objects::shapes::map_bounds;

/// The error that is left, as a share of the pins' range of heights. The first pass needs less.
const TOLERANCE: f32 = 1e-5;
const FIRST_TOLERANCE: f32 = 3e-3;
/// The ground around a dome is read at so many places, this many radii out.
const RING_PLACES: u16 = 24;
const RING: f32 = 1.5;
/// The fall of a dome from its middle to its rim, per fall from a level disc to that ring. It makes the
/// slopes meet: 1 / (2 ln 1.5), and a little less since the dome lowers the rim.
const DOME_FALL: f32 = 1.05;
/// A level disc leaves 1 - 1 / 1.5² of the ground's tilt at that ring.
const TILT_LEFT: f32 = 0.556;

node! {
    /// The smoothest ground through pins: a membrane, stretched between drawn ridges, rivers, coasts
    /// and points.
    ///
    /// Every pin is kept exactly. Lines become creases, and the ground between them stays within their
    /// heights. It has no detail of its own: add noise, or hand it to `erode_fluvial`.
    Loft = loft(
        /// From `pins`. Chain several with its `over`.
        pins: Of<Pins>,
        /// A lone point is rounded over this distance, where a membrane would rise to a spike.
        radius: Length = "extent() / 25" where "0m..",
    ) -> FieldOf<Length>;
    .example("let coast = pins(paths([[300m, 300m, 0m], [2km, 700m, 0m], [3700m, 400m, 0m]]))
        loft(pins(points([[1km, 2km, 900m], [3km, 2200m, 500m]]), over: coast))").kernel()
}

/// The cap around a lone pin.
struct Dome {
    middle: [isize; 2],
    height: f32,
    /// In cells.
    radius: f32,
}

impl Dome {
    /// `None` for a pin with no room, as on a line. It reaches less than halfway to any other.
    fn around(
        sample: usize,
        height: f32,
        widest: f32,
        fixed: &[bool],
        topology: Topology,
    ) -> Option<Self> {
        let middle @ [column, row] = topology.place(sample);
        let is_taken = |[east, south]: [isize; 2]| {
            let other = topology.sample(column + east, row + south);
            other != sample && fixed[other]
        };
        let has_pin = |&out: &isize| {
            (-out..out)
                .any(|k| [[k, -out], [out, k], [-k, out], [-out, -k]].into_iter().any(is_taken))
        };
        let nearest = (1..=(2.5 * widest) as isize).find(has_pin);
        let radius = nearest.map_or(widest, |cells| cells as f32 / 2.5);
        (radius >= 1.0).then_some(Self { middle, height, radius })
    }

    /// Its samples, each with its way from the middle in radii.
    fn samples(&self, topology: Topology) -> impl Iterator<Item = (usize, [f32; 2])> {
        let steps = -(self.radius as isize)..=self.radius as isize;
        let square =
            steps.clone().flat_map(move |south| steps.clone().map(move |east| [east, south]));
        square.filter_map(move |steps| {
            let place = [0, 1].map(|axis| self.middle[axis] + steps[axis]);
            let (sample, [x, y]) =
                (topology.sample(place[0], place[1]), steps.map(|step| step as f32 / self.radius));
            let is_on_map = topology.wraps || topology.place(sample) == place;
            (is_on_map && x * x + y * y <= 1.0).then_some((sample, [x, y]))
        })
    }

    /// The fall to its rim and its tilt, both per radius, that carry on the ground around a level disc.
    fn fit(&self, ground: &Field, topology: Topology) -> (f32, [f32; 2]) {
        let (cell, mut sums) = (ground.grid.cell(), [0.0; 3]);
        for step in 0..RING_PLACES {
            let angle = 360.0 * f32::from(step) / f32::from(RING_PLACES);
            let [east, south] = [cos(angle), sin(angle)];
            let out = f64::from(RING * self.radius) * cell;
            let x = ground.grid.x(self.middle[0] as usize) + out * f64::from(east);
            let y = ground.grid.y(self.middle[1] as usize) - out * f64::from(south);
            let rise = (topology.read(ground, x, y) - self.height) / f32::from(RING_PLACES);
            sums = [sums[0] - rise, sums[1] + 2.0 * rise * east, sums[2] + 2.0 * rise * south];
        }
        let (fall, tilt) =
            (DOME_FALL * sums[0], [sums[1], sums[2]].map(|sum| sum / (RING * TILT_LEFT)));
        // A summit stays level on top, so that its pin is its highest point.
        let steepness = (tilt[0] * tilt[0] + tilt[1] * tilt[1]).sqrt() / (fall.abs() + 1e-20);
        (fall, tilt.map(|part| part * ramp(steepness, 1.5, 3.0)))
    }
}

/// Held by `between_two_circles_a_loft_is_linear_in_the_logarithm` and `a_lone_pin_is_a_round_summit`.
impl Kernel for Loft {
    fn footprint(&self, _: &Grid) -> Footprint {
        Footprint::WholeMap
    }

    fn cost(&self, _: &Grid) -> Cost {
        Cost::new(150.0, 13.0)
    }

    fn wrapping(&self, _: &Grid) -> Wrapping {
        Wrapping::Itself
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        let topology = cx.topology();
        let pins =
            || cx.object(self.pins).in_window(cx.grid).map(|(i, z)| (topology.original(i), z));
        let Some([low, high]) =
            pins().map(|pin| [pin.1; 2]).reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])
        else {
            bail!("`loft` has no pin on the map"; hint: "{}", map_bounds(&cx.grid));
        };
        let (mut ground, mut fixed) =
            (Field::filled(cx.grid, low / 2.0 + high / 2.0), vec![false; topology.samples()]);
        pins().for_each(|(i, z)| (ground.values[i], fixed[i]) = (z, true));
        let widest = (self.radius / cx.grid.cell())
            .min(cx.grid.width().min(cx.grid.height()) as f64 / 4.0) as f32;
        let mut domes = Vec::new();
        cx.cancel
            .each(pins(), |(i, z)| domes.extend(Dome::around(i, z, widest, &fixed, topology)))?;

        let membrane = |share: f32| Membrane {
            topology,
            reach: f32::INFINITY,
            tolerance: share * (high - low),
            level: cx.level,
        };
        if !domes.is_empty() {
            for dome in &domes {
                dome.samples(topology)
                    .for_each(|(i, _)| (ground.values[i], fixed[i]) = (dome.height, true));
            }
            membrane(FIRST_TOLERANCE).relax(&mut ground.values, &fixed, cx.cancel)?;
            let fits = Vec::from_iter(domes.iter().map(|dome| dome.fit(&ground, topology)));
            for (dome, (fall, [east, south])) in domes.iter().zip(fits) {
                for (i, [x, y]) in dome.samples(topology) {
                    ground.values[i] =
                        dome.height + (east * x + south * y) - fall * (x * x + y * y);
                }
            }
        }
        membrane(TOLERANCE).relax(&mut ground.values, &fixed, cx.cancel)?;
        // Neither the error that is left nor a tilted dome may pass the pins.
        cx.cancel.update(&mut ground.values, |_, z| *z = z.clamp(low, high))?;
        cx.give(ground)
    }
}

#[cfg(test)]
mod tests {
    use crate::testing::fields;

    #[test]
    fn between_two_circles_a_loft_is_linear_in_the_logarithm() {
        let recipe = "terrain { extent: 2km, resolution: 401 }
            let out = distance(center())
            let ground = loft(pins(if out < 500m { 100m } else { 0m }, where: out <= 100m or out >= 900m))";
        let [ground] = fields(recipe, ["ground"]);
        for metres in [150, 300, 600, 850] {
            let expected = 100.0 * libm::logf(900.0 / metres as f32) / libm::logf(9.0);
            assert!((ground.at(200 + metres / 5, 200) - expected).abs() < 0.7, "{metres}");
        }
    }

    #[test]
    fn a_lone_pin_is_a_round_summit() {
        let recipe = |resolution| {
            format!("terrain {{ extent: 4km, resolution: {resolution} }}
            let ground = loft(pins(points([[2km, 2km, 1km]]), over: pins(0m, where: distance(center()) > 1900m)))")
        };
        let [[coarse], [fine]] = [129, 513].map(|side| fields(&recipe(side), ["ground"]));
        assert_eq!((fine.at(256, 256), fine.range()[1]), (1000.0, 1000.0));
        // The slope grows from nothing at the top, and has no kink at the dome's rim.
        let falls = Vec::from_iter((256..300).map(|i| fine.at(i, 256) - fine.at(i + 1, 256)));
        let steepest = falls.iter().copied().fold(0.0, f32::max);
        assert!(falls[0] < 0.05 * steepest && falls.iter().all(|&fall| fall > 0.0));
        assert!(
            falls.windows(2).all(|pair| (pair[0] - pair[1]).abs() < 0.2 * steepest),
            "{falls:?}"
        );
        assert!((coarse.at(90, 64) - fine.at(360, 256)).abs() < 15.0);
    }
}
