//! Heights that subdivision must keep.

use std::ops::RangeInclusive;

use bytemuck::{Pod, Zeroable};
use rayon::prelude::*;
use serde::{Deserialize, Serialize};

use super::flanks::Flanks;
use super::lattice::Subdivided;
use crate::data::{Paths, Points, Vertex};
use crate::declare::common::IN_MASK;
use crate::declare::prelude::*;
use crate::numerics::polyline::folded;
use crate::numerics::rasterize::{nearest_sample, trace};
use crate::objects::shapes::{Shape, places, plain_points};

node! {
    /// Heights that `loft` or `diamond_square` must keep.
    ///
    /// Paths and points pin the samples nearest to them, at their own heights. For `diamond_square`,
    /// pass pins through `mdi` to give them slopes.
    PinsFrom = pins(
        /// Heights, or paths or points that have them.
        height: Either<Shape, Varying<Length>>,
        /// With heights: the samples to pin, those where it is at least 0.5.
        r#where: Option<FieldOf<Number>>,
        /// Other pins to keep, except where the new ones fall. Apply `mdi` afterwards.
        over: Option<Of<Pins>>,
    ) -> Of<Pins>;
    .example("pins(ground, where: ground > percentile(ground, 90%))").kernel()
}

/// Held by `every_pin_is_kept_exactly` and `newer_pins_overrule_older_ones`.
impl Kernel for PinsFrom {
    fn footprint(&self, _: &Grid) -> Footprint {
        Footprint::WholeMap
    }

    fn cost(&self, _: &Grid) -> Cost {
        Cost::new(if self.r#where.is_some() { 3.0 } else { 0.0 }, 0.0)
    }

    fn validate(&self, _: &Grid) -> Result<(), Problem> {
        match (self.height, self.r#where) {
            (Either::First(_), Some(_)) => {
                Err(Problem::error("paths and points say where they are themselves")
                    .hint("leave out `where`"))
            }
            (Either::Second(_), None) => {
                Err(Problem::error("heights need a mask of the samples to pin")
                    .hint("add one, as in `where: sketch > 0`"))
            }
            _ => Ok(()),
        }
    }

    fn run(&self, cx: &Context) -> Result<(), Problem> {
        let extent @ [east, north] = cx.grid.extent();
        let pins = match self.height {
            Either::First(Either::First(paths)) if cx.terrain.wraps => {
                let pieces = cx.object(paths).paths.iter().flat_map(|path| folded(path, extent));
                Pins::from_paths(cx.grid, &Paths { paths: pieces.collect() })
            }
            Either::First(Either::Second(points)) if cx.terrain.wraps => {
                let on_map = |at: Vertex| Vertex {
                    x: at.x.rem_euclid(east),
                    y: at.y.rem_euclid(north),
                    ..at
                };
                Pins::from_points(cx.grid, &plain_points(places(cx.object(points)).map(on_map)))
            }
            Either::First(Either::First(paths)) => Pins::from_paths(cx.grid, cx.object(paths)),
            Either::First(Either::Second(points)) => Pins::from_points(cx.grid, cx.object(points)),
            Either::Second(height) => {
                let (height, mask) = (cx.varying(height), self.r#where.map(|mask| cx.field(mask)));
                Pins::from_samples(cx.grid, |sample| {
                    (mask?.values[sample] >= IN_MASK).then(|| height.at(sample))
                })
            }
        };
        cx.give(match self.over {
            Some(older) => {
                Pins::new(cx.grid, [&cx.object(older).samples[..], &pins.samples].concat())
            }
            None => pins,
        })
    }
}

impl Object for Pins {
    const NAME: &'static str = "Pins";

    fn bytes(&self) -> usize {
        let lists = self.stages.iter().chain([&self.samples]).map(|pins| size_of_val(&pins[..]));
        lists.sum::<usize>()
            + self.flanks.as_ref().map_or(0, |flanks| size_of_val(flanks.heights()))
    }

    fn summary(&self) -> serde_json::Value {
        serde_json::json!({"count": self.samples.len()})
    }
}

/// A height at a sample or a lattice node, counted from the south-west corner.
#[repr(C)]
#[derive(Debug, Clone, Copy, PartialEq, Serialize, Deserialize, Pod, Zeroable)]
pub struct Pin {
    pub x: u32,
    pub y: u32,
    pub height: f32,
}

impl Pin {
    /// Lists of pins are sorted by this.
    pub fn key(&self) -> u64 {
        u64::from(self.y) << 32 | u64::from(self.x)
    }

    fn at(grid: Grid, [column, row]: [usize; 2], height: f32) -> Self {
        Self { x: column as u32, y: grid.whole().rows_from_south(row) as u32, height }
    }
}

/// The pins of a sorted list that lie in a rectangle.
pub fn within(pins: &[Pin], [xs, ys]: [RangeInclusive<u32>; 2]) -> impl Iterator<Item = &Pin> {
    let rows = &pins[pins.partition_point(|pin| pin.y < *ys.start())..];
    let mut rest = &rows[..rows.partition_point(|pin| pin.y <= *ys.end())];
    let next_row = move || {
        let y = rest.first()?.y;
        let row;
        (row, rest) = rest.split_at(rest.partition_point(|pin| pin.y == y));
        let part = &row[row.partition_point(|pin| pin.x < *xs.start())..];
        Some(&part[..part.partition_point(|pin| pin.x <= *xs.end())])
    };
    std::iter::from_fn(next_row).flatten()
}

/// Pins on a whole map. They take memory in proportion to their number, not to the map.
#[derive(Debug, Clone, PartialEq, Serialize, Deserialize)]
pub struct Pins {
    pub grid: Grid,
    pub samples: Vec<Pin>,
    /// The broad slopes that `mdi` puts under the pins.
    pub flanks: Option<Flanks>,
    /// The fixed lattice nodes of each stage, as heights above the flanks.
    pub stages: Vec<Vec<Pin>>,
}

impl Pins {
    /// Of several pins on one sample, the last holds.
    pub fn new(grid: Grid, mut samples: Vec<Pin>) -> Self {
        samples.reverse();
        samples.par_sort_by_key(Pin::key);
        samples.dedup_by_key(|pin| pin.key());
        Self::on_flanks(grid.whole(), samples, None)
    }

    /// `samples` must be sorted and distinct.
    pub fn on_flanks(grid: Grid, samples: Vec<Pin>, flanks: Option<Flanks>) -> Self {
        let lattice = Subdivided::under(grid);
        let mut stages = vec![Vec::new(); lattice.stages()];
        for pin in &samples {
            let below = flanks.as_ref().map_or(0.0, |flanks| flanks.at(pin.x, pin.y));
            let (x, y) = (lattice.nearest(pin.x), lattice.nearest(pin.y));
            stages[lattice.stage_of(x, y)].push(Pin { x, y, height: pin.height - below });
        }
        Self { grid, samples, flanks, stages }
    }

    /// Pins every sample, numbered row by row, that `height` gives one for.
    pub fn from_samples(grid: Grid, height: impl Fn(usize) -> Option<f32>) -> Self {
        let places = (0..grid.height())
            .rev()
            .flat_map(|row| (0..grid.width()).map(move |column| [column, row]));
        let pin = |place: [usize; 2]| {
            Some(Pin::at(grid, place, height(place[1] * grid.width() + place[0])?))
        };
        Self::on_flanks(grid, places.filter_map(pin).collect(), None)
    }

    pub fn from_paths(grid: Grid, paths: &Paths) -> Self {
        let mut samples = Vec::new();
        for path in &paths.paths {
            trace(grid, path, |place, vertex| samples.push(Pin::at(grid, place, vertex.z as f32)));
        }
        Self::new(grid, samples)
    }

    pub fn from_points(grid: Grid, points: &Points) -> Self {
        let on_map = points.points.iter().filter_map(|point| {
            Some(Pin::at(grid, nearest_sample(grid, point.x, point.y)?, point.z))
        });
        Self::new(grid, on_map.collect())
    }

    /// The pinned samples inside a window of the map.
    pub fn samples_in(&self, grid: Grid) -> impl Iterator<Item = &Pin> {
        let (west, north) = (grid.window().column as u32, grid.rows_from_south(0) as u32);
        let area =
            [west..=west + grid.width() as u32 - 1, north + 1 - grid.height() as u32..=north];
        within(&self.samples, area)
    }

    /// The same as indices in the window, with their heights.
    pub fn in_window(&self, grid: Grid) -> impl Iterator<Item = (usize, f32)> {
        let (west, north) = (grid.window().column, grid.rows_from_south(0));
        let index =
            move |pin: &Pin| (north - pin.y as usize) * grid.width() + pin.x as usize - west;
        self.samples_in(grid).map(move |pin| (index(pin), pin.height))
    }
}
