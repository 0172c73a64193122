//! Rivers as smooth lines, traced from the streams that drain enough land.

use fearless_simd::Level;

use super::standing::Lakes;
use crate::data::{Cancel, Cancelled, Field, Path, Paths, Vertex};
use crate::numerics::flow::drainage::drainage;
use crate::numerics::flow::{Network, Surface, filled};
use crate::numerics::random::{hash, unit};

/// The catchment at which a river has its stated width and depth.
const REFERENCE_AREA: f64 = 100e6;

#[derive(Clone, Copy)]
pub struct Rivers {
    /// The area that a stream must drain to be a river.
    pub catchment: f64,
    /// Width grows as the square root of the catchment (Leopold and Maddock 1953).
    pub width: f64,
    pub meander: f64,
    /// The depressions in which rivers end, and the sea.
    pub lakes: Lakes,
    pub seed: u32,
}

/// A sample on a river. They are kept with each before the one it runs into.
struct Reach {
    at: Vertex,
    next: Option<usize>,
    /// The largest of the reaches that run into this one.
    previous: Option<usize>,
    order: u32,
    /// In a lake, in the sea or on the border.
    is_end: bool,
}

impl Rivers {
    /// One path for each stretch of one Strahler order. It runs downstream and never climbs, and
    /// it ends in the sea, in a lake, on the border or on a vertex of another path.
    pub fn trace(&self, ground: &Field, level: Level, cancel: &Cancel) -> Result<Paths, Cancelled> {
        let mut reaches = self.reaches(ground, level, cancel)?;
        cancel.check()?;
        smooth(&mut reaches, |reach| &mut reach.at.x);
        smooth(&mut reaches, |reach| &mut reach.at.y);
        if self.meander > 0.0 {
            self.wind(&mut reaches, ground);
        }
        Ok(Paths { paths: paths(&reaches, ground.grid.extent()) })
    }

    fn reaches(
        &self,
        ground: &Field,
        level: Level,
        cancel: &Cancel,
    ) -> Result<Vec<Reach>, Cancelled> {
        let (grid, sea) = (ground.grid, self.lakes.sea);
        let surface = Surface { sea, ..Surface::of(ground) };
        let network = Network::steepest(surface, level, cancel)?;
        let areas = drainage(&network, grid, None).values;
        cancel.check()?;
        let water = filled(surface, level);
        let mut lakes = water.clone();
        self.lakes.drain_puddles(ground, &mut lakes);

        let on_river = |&i: &usize| areas[i] as f64 >= self.catchment;
        let samples: Vec<usize> =
            network.order.iter().map(|&i| i as usize).filter(on_river).collect();
        let mut numbers = vec![0_u32; areas.len()];
        samples.iter().enumerate().for_each(|(number, &i)| numbers[i] = number as u32);
        let reach = |&i: &usize| {
            let receiver = network.receivers[i] as usize;
            Reach {
                at: Vertex {
                    x: grid.x(i % surface.width),
                    y: grid.y(i / surface.width),
                    z: water[i].max(sea) as f64,
                    width: self.width * (areas[i] as f64 / REFERENCE_AREA).sqrt(),
                },
                next: (receiver != i).then_some(numbers[receiver] as usize),
                previous: None,
                order: 1,
                is_end: receiver == i || lakes[i] > ground.values[i],
            }
        };
        let mut reaches: Vec<Reach> = samples.iter().map(reach).collect();
        join(&mut reaches);
        Ok(reaches)
    }

    /// Swings rivers from side to side, in waves of about twelve widths, where the valley floor
    /// leaves room.
    fn wind(&self, reaches: &mut [Reach], ground: &Field) {
        let start = unit(hash(self.seed, 0)) as f64 * 100.0;
        let mut phases = vec![start; reaches.len()];
        let mut swings = vec![[0.0; 2]; reaches.len()];
        for (i, reach) in reaches.iter().enumerate().rev() {
            let Some(next) = reach.next else { continue };
            let (here, to) = (reach.at, reaches[next].at);
            let wavelength = (12.0 * here.width + 100.0).max(5.0 * ground.grid.cell());
            phases[i] = phases[next] + libm::hypot(to.x - here.x, to.y - here.y) / wavelength;
            let Some(from) = reach.previous.filter(|_| !reach.is_end) else { continue };
            let along = [to.x - reaches[from].at.x, to.y - reaches[from].at.y];
            let amplitude = self.meander * (2.5 * here.width + 15.0);
            let scale = amplitude / libm::hypot(along[0], along[1]).max(1e-9);
            let wave = |rate: f64| libm::sin(phases[i] * rate * std::f64::consts::TAU);
            let side = scale * (0.6 * wave(1.0) + 0.5 * wave(0.61) + 0.7 * wave(0.27));
            let swing = [-along[1] * side, along[0] * side];
            let bank = ground.bilinear(here.x + swing[0], here.y + swing[1]) as f64 - here.z;
            let hemmed_in = bank / (0.08 * amplitude);
            swings[i] = swing.map(|part| part / (1.0 + hemmed_in * hemmed_in));
        }
        let [east, north] = ground.grid.extent();
        for i in 0..reaches.len() {
            let (Some(from), Some(to), false) =
                (reaches[i].previous, reaches[i].next, reaches[i].is_end)
            else {
                continue;
            };
            let even =
                |axis: usize| (swings[from][axis] + swings[to][axis]) / 4.0 + swings[i][axis] / 2.0;
            let at = &mut reaches[i].at;
            (at.x, at.y) = ((at.x + even(0)).clamp(0.0, east), (at.y + even(1)).clamp(0.0, north));
        }
    }
}

/// Finds each reach's main tributary and its Strahler order.
fn join(reaches: &mut [Reach]) {
    let mut highest_inflow = vec![0; reaches.len()];
    for i in 0..reaches.len() {
        let Reach { next: Some(next), order, at, .. } = reaches[i] else { continue };
        let rank = |j: usize| (reaches[j].order, reaches[j].at.width);
        if reaches[next].previous.is_none_or(|main| rank(i) > rank(main)) {
            reaches[next].previous = Some(i);
        }
        let raised = order + u32::from(order == highest_inflow[next]);
        highest_inflow[next] = highest_inflow[next].max(order);
        reaches[next].order = reaches[next].order.max(raised);
        reaches[next].at.z = reaches[next].at.z.min(at.z);
    }
}

/// Takes the staircase out of one coordinate. Sources and ends stay where they are.
fn smooth(reaches: &mut [Reach], coordinate: fn(&mut Reach) -> &mut f64) {
    for _ in 0..4 {
        let before: Vec<f64> = reaches.iter_mut().map(|reach| *coordinate(reach)).collect();
        for (i, reach) in reaches.iter_mut().enumerate().filter(|(_, reach)| !reach.is_end) {
            if let (Some(from), Some(to)) = (reach.previous, reach.next) {
                *coordinate(reach) = (before[from] + before[to]) / 4.0 + before[i] / 2.0;
            }
        }
    }
}

fn paths(reaches: &[Reach], extent: [f64; 2]) -> Vec<Path> {
    let carries_on = |i: usize| {
        let reach = &reaches[i];
        !reach.is_end && reach.previous.is_some_and(|from| reaches[from].order == reach.order)
    };
    let leaves_water =
        |i: usize| reaches[i].next.is_some_and(|to| !(reaches[i].is_end && reaches[to].is_end));
    let from_source = |source: usize| {
        let (mut vertices, mut here) = (vec![reaches[source].at], source);
        while let Some(next) = reaches[here].next {
            let goes_on = carries_on(next) && reaches[next].previous == Some(here);
            // A tributary keeps its own width to its mouth.
            let width = reaches[if goes_on { next } else { here }].at.width;
            vertices.push(Vertex { width, ..reaches[next].at });
            if !goes_on {
                break;
            }
            here = next;
        }
        Path { vertices: subdivided(&vertices, extent), order: reaches[source].order }
    };
    (0..reaches.len()).filter(|&i| !carries_on(i) && leaves_water(i)).map(from_source).collect()
}

/// Puts a vertex on the curve between each two, and keeps those that there are.
fn subdivided(vertices: &[Vertex], extent: [f64; 2]) -> Vec<Vertex> {
    let last = vertices.len() - 1;
    let pair = |i: usize| {
        let [a, b, c, d] = [i.saturating_sub(1), i, i + 1, (i + 2).min(last)].map(|i| vertices[i]);
        let curved = |a: f64, b: f64, c: f64, d: f64| (9.0 * (b + c) - a - d) / 16.0;
        let middle = Vertex {
            x: curved(a.x, b.x, c.x, d.x).clamp(0.0, extent[0]),
            y: curved(a.y, b.y, c.y, d.y).clamp(0.0, extent[1]),
            z: (b.z + c.z) / 2.0,
            width: (b.width + c.width) / 2.0,
        };
        [b, middle]
    };
    (0..last).flat_map(pair).chain([vertices[last]]).collect()
}
