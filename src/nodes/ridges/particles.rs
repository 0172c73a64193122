//! Ridge lines traced by particles (Belhadj and Audibert 2005; Pinto 2017).

use std::collections::BTreeMap;

use super::pins::Pins;
use crate::data::{Cancel, Cancelled, Path, Paths, Vertex};
use crate::declare::prelude::*;
use crate::numerics::polyline::{between, separation};
use crate::numerics::random::{hash, signed_unit, unit};

node! {
    /// Random ridge lines, as pins for `mdi` and `diamond_square`.
    ///
    /// Two particles leave each summit in opposite directions and are pushed from side to side.
    /// They sink as they go, and stop at the border, at another ridge or near 0m. A ridge that
    /// finds no room is left out.
    Ridges = ridges(
        /// How many ridges. Raising it keeps the earlier crests.
        count: Count = "4" where "0..1000",
        /// The greatest height of a summit. The least is 70% of it.
        height: Length = "2km" where "1cm..",
        /// The distance along a ridge at which it has fallen to 61% of its summit.
        length: Length = "4km" where "1cm..",
        /// How much a crest turns and dips.
        wander: Number = "0.5" where "0..1",
        /// How readily side ridges leave a crest.
        spurs: Number = "0.5" where "0..1",
        /// Picks other ridges.
        seed: Seed = "0",
    ) {
        /// The crests.
        pins: Of<Pins>,
        /// The same as lines: ridges of order 1 and spurs of order 2.
        paths: Of<Paths>,
    };
    .example("ridges(3, height: 900m, length: 1km).paths").stream("ridges").kernel()
}

/// Held by `ridges_stay_on_the_map_and_apart`.
impl Kernel for Ridges {
    fn footprint(&self, _: &Grid) -> Footprint {
        Footprint::WholeMap
    }

    fn cost(&self, _: &Grid) -> Cost {
        Cost::new(0.0, 0.0)
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        let paths = ridge_lines(cx.grid.extent(), self, cx.seed(self.seed), cx.cancel)?;
        cx.put("pins", Pins::from_paths(cx.grid, &paths));
        cx.put("paths", paths);
        Ok(())
    }
}

/// A particle stops below this share of the tallest summit.
const LOWEST: f64 = 0.05;
/// Two ridges keep so far apart that the ground between them need be no steeper than this.
const STEEPEST: f64 = 1.2;
/// Places drawn for a summit before its ridge is given up for lack of room.
const TRIES: u32 = 32;

/// One path per ridge, of order 1, and one per spur, of order 2. Each crest is drawn before the
/// next and before all spurs, so raising the count keeps the earlier ones. Nothing depends on the
/// resolution.
pub fn ridge_lines(
    extent: [f64; 2],
    settings: &Ridges,
    seed: u32,
    cancel: &Cancel,
) -> Result<Paths, Cancelled> {
    let span = extent[0].max(extent[1]);
    let step = (settings.length / 48.0).clamp(span / 4096.0, span / 128.0);
    let reach = (settings.height / STEEPEST).clamp(3.0 * step, 12.0 * step);
    let mut range = Range { extent, settings, step, reach, crests: BTreeMap::new() };
    let mut crests = Vec::new();
    for ridge in 0..settings.count as u32 {
        cancel.check()?;
        let mut draws = Draws { seed: hash(seed, ridge), count: 0 };
        let Some(summit) = range.find_summit(&mut draws) else { continue };
        let heading = draws.unit() * std::f64::consts::TAU;
        let [mut crest, ahead] = [std::f64::consts::PI, 0.0].map(|turn| {
            range.walk(
                &Particle {
                    start: summit,
                    heading: heading + turn,
                    length: settings.length,
                    lowest: LOWEST * settings.height,
                },
                &mut draws,
            )
        });
        crest.reverse();
        crest.extend(&ahead[1..]);
        range.record(&crest);
        crests.push((crest, draws));
    }
    let mut paths = Vec::new();
    for (crest, mut draws) in crests {
        cancel.check()?;
        let spurs = range.spurs(&crest, &mut draws);
        paths.push(Path::new(crest, 1));
        paths.extend(spurs);
    }
    Ok(Paths { paths })
}

struct Draws {
    seed: u32,
    count: u32,
}

impl Draws {
    fn bits(&mut self) -> u32 {
        self.count += 1;
        hash(self.seed, self.count)
    }

    fn unit(&mut self) -> f64 {
        unit(self.bits()).into()
    }

    fn signed(&mut self) -> f64 {
        signed_unit(self.bits()).into()
    }
}

struct Particle {
    start: Vertex,
    /// Radians anticlockwise from east.
    heading: f64,
    length: f64,
    /// The height at which it stops.
    lowest: f64,
}

struct Range<'a> {
    extent: [f64; 2],
    settings: &'a Ridges,
    step: f64,
    /// The greatest distance at which one ridge stops another.
    reach: f64,
    /// The vertices so far, in squares of side `reach`.
    crests: BTreeMap<[i32; 2], Vec<Vertex>>,
}

/// A random walk: the share of it that outlasts a step, a step's largest push, and its limit.
struct Walk {
    lasting: f64,
    push: f64,
    most: f64,
}

/// A crest's zigzags and its long bends, in radians. The limits add up to under a right angle.
const VEER: Walk = Walk { lasting: 0.75, push: 0.9, most: 0.75 };
const DRIFT: Walk = Walk { lasting: 1.0, push: 0.25, most: 0.8 };
/// Its dips: some sixteen steps long, and never so deep that they part the range.
const SADDLE: Walk = Walk { lasting: 0.94, push: 0.8, most: 0.4 };

impl Range<'_> {
    fn find_summit(&self, draws: &mut Draws) -> Option<Vertex> {
        let mut draw = || {
            let [x, y] = self.extent.map(|side| side * (0.1 + 0.8 * draws.unit()));
            Vertex { x, y, z: self.settings.height * (1.0 - 0.3 * draws.unit()), width: 0.0 }
        };
        (0..TRIES).map(|_| draw()).find(|summit| self.has_room(summit, None))
    }

    /// The height is a·exp(-d²/2c²), less a wandering share that makes saddles.
    fn walk(&self, particle: &Particle, draws: &mut Draws) -> Vec<Vertex> {
        let (mut here, mut line) = (particle.start, vec![particle.start]);
        let (mut veer, mut drift, mut saddle) = (0.0, 0.0, 0.0);
        loop {
            // Pushes fade, and the particle keeps its general course, so it never loops.
            veer = veer * VEER.lasting + draws.signed() * VEER.push * self.settings.wander;
            drift = (drift * DRIFT.lasting + draws.signed() * DRIFT.push * self.settings.wander)
                .clamp(-DRIFT.most, DRIFT.most);
            saddle = saddle * SADDLE.lasting + draws.signed() * SADDLE.push * self.step;
            let heading = particle.heading + drift + veer.clamp(-VEER.most, VEER.most);
            let walked = line.len() as f64 * self.step / particle.length;
            let dip = (saddle.abs() * self.settings.wander / self.settings.height).min(SADDLE.most);
            here.x += self.step * libm::cos(heading);
            here.y += self.step * libm::sin(heading);
            here.z = particle.start.z * libm::exp(-0.5 * walked * walked) * (1.0 - dip);
            if here.z <= particle.lowest || !self.has_room(&here, Some(&particle.start)) {
                return line;
            }
            let before = line[line.len() - 1];
            let inside = self.share_on_map(&before, &here);
            line.push(between(&before, &here, inside));
            if inside < 1.0 {
                return line;
            }
        }
    }

    fn share_on_map(&self, from: &Vertex, to: &Vertex) -> f64 {
        let share = |from: f64, to: f64, side: f64| match to.clamp(0.0, side) {
            edge if edge == to => 1.0,
            edge => (edge - from) / (to - from),
        };
        share(from.x, to.x, self.extent[0]).min(share(from.y, to.y, self.extent[1]))
    }

    fn spurs(&mut self, crest: &[Vertex], draws: &mut Draws) -> Vec<Path> {
        let mut spurs = Vec::new();
        for near in crest.windows(7) {
            if draws.unit() >= 0.2 * self.settings.spurs {
                continue;
            }
            let along = libm::atan2(near[6].y - near[0].y, near[6].x - near[0].x);
            let heading = along + (1.57 + 0.5 * draws.signed()).copysign(draws.signed());
            // A spur ends at half its height, where the slopes around it take over.
            let length = (near[3].z * (0.7 + 0.5 * draws.unit())).min(0.6 * self.settings.length);
            let lowest = (0.5 * near[3].z).max(LOWEST * self.settings.height);
            let vertices = self.walk(&Particle { start: near[3], heading, length, lowest }, draws);
            if vertices.len() > 6 {
                self.record(&vertices);
                spurs.push(Path::new(vertices, 2));
            }
        }
        spurs
    }

    /// A particle may be as close to other crests as leaving its `start` requires.
    fn has_room(&self, place: &Vertex, start: Option<&Vertex>) -> bool {
        let [x, y] = self.square(place);
        let most =
            start.map_or(self.reach, |start| (0.5 * separation(start, place)).min(self.reach));
        let squares = (x - 1..=x + 1).flat_map(|x| self.crests.range([x, y - 1]..=[x, y + 1]));
        squares.flat_map(|(_, vertices)| vertices).all(|other| {
            separation(place, other)
                >= ((place.z - other.z).abs() / STEEPEST).max(3.0 * self.step).min(most)
        })
    }

    fn record(&mut self, line: &[Vertex]) {
        for vertex in line {
            self.crests.entry(self.square(vertex)).or_default().push(*vertex);
        }
    }

    fn square(&self, place: &Vertex) -> [i32; 2] {
        [place.x, place.y].map(|metres| (metres / self.reach).floor() as i32)
    }
}
