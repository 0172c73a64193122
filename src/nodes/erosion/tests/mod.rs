//! What every kind of erosion must do, and the ground to try it on.

mod defaults;
mod laws;
mod same_bits;
mod shapes;
mod soils;

use fearless_simd::Level;

use super::droplets::Droplets;
use super::hydraulic::Hydraulic;
use super::site::{Amount, Cpu, Eroded, Site};
use super::thermal::{Neighbours, Thermal};
use crate::data::{Cancel, Field, Grid};
use crate::numerics::math::{cos, sin};
use crate::numerics::random::{hash, unit};
use crate::objects::soils::{Cycle, Material, Soils};

#[derive(Debug, Clone, Copy)]
enum Kind<'a> {
    Thermal(Thermal<'a>),
    Hydraulic(Hydraulic<'a>),
    Droplets(Droplets<'a>),
}

impl Kind<'_> {
    fn erode_at(&self, site: &Site, level: Level) -> Eroded {
        let cpu = Cpu { level, cancel: &Cancel::default(), progress: &|_| {} };
        match self {
            Self::Thermal(settings) => settings.erode(site, cpu),
            Self::Hydraulic(settings) => settings.erode(site, cpu),
            Self::Droplets(settings) => settings.erode(site, cpu),
        }
        .unwrap()
    }

    fn erode(&self, site: &Site) -> Eroded {
        self.erode_at(site, Level::new())
    }

    fn erode_plainly(&self, site: &Site) -> Eroded {
        match self {
            Self::Thermal(settings) => settings.erode_plainly(site),
            Self::Hydraulic(settings) => settings.erode_plainly(site),
            Self::Droplets(settings) => settings.erode_plainly(site),
        }
    }

    fn name(&self) -> String {
        format!("{self:?}").chars().take(120).collect()
    }
}

fn thermal(iterations: usize, neighbours: Neighbours) -> Kind<'static> {
    let talus = Amount::Uniform(20.0);
    Kind::Thermal(Thermal { talus, iterations, neighbours, ..Thermal::default() })
}

fn hydraulic(iterations: usize) -> Kind<'static> {
    Kind::Hydraulic(Hydraulic { iterations, ..Hydraulic::default() })
}

/// Droplets with a radius of `cells` of the usual ten metres.
fn droplets(cells: f64) -> Kind<'static> {
    Kind::Droplets(Droplets { radius: cells * CELL, ..Droplets::default() })
}

/// Droplets run on the grid itself, and on a coarser lattice first.
fn kinds() -> [Kind<'static>; 5] {
    let [four, eight] = [Neighbours::Four, Neighbours::Eight].map(|count| thermal(20, count));
    [four, eight, hydraulic(40), droplets(4.0), droplets(11.0)]
}

const CELL: f64 = 10.0;

fn grid(width: usize, height: usize) -> Grid {
    Grid::new(width, height, CELL)
}

/// Waves in random directions, from `wavelength` down to a 40th of it, with slopes around 0.5.
fn mountains(grid: Grid, wavelength: f32) -> Field {
    let mut length = wavelength;
    let waves: Vec<_> = (0..24)
        .map(|index| {
            let (heading, phase) = (unit(hash(1, index)) * 360.0, unit(hash(2, index)) * 360.0);
            length *= 0.86;
            ([cos(heading), sin(heading)].map(|part| part * 360.0 / length), phase, length * 0.025)
        })
        .collect();
    Field::from_fn(grid, |column, row| {
        let (x, y) = (grid.x(column) as f32, grid.y(row) as f32);
        waves
            .iter()
            .map(|([east, north], phase, size)| size * sin(east * x + north * y + phase))
            .sum()
    })
}

/// Patches of 0 and of 1, with ramps between.
fn patches(grid: Grid) -> Field {
    let wave = |column, row| sin(grid.x(column) as f32 * 0.9) + cos(grid.y(row) as f32 * 0.7);
    Field::from_fn(grid, |column, row| (wave(column, row) + 0.8).clamp(0.0, 1.0))
}

fn material(name: &str, hardness: f32, talus: f32) -> Material {
    Material {
        name: name.into(),
        permeability: 0.5,
        absorption: 0.5,
        hardness,
        talus,
        color: [0.5; 3],
    }
}

/// Level beds of hard and soft rock, repeated.
fn bedded(ground: &Field) -> Soils {
    let [top, thin, thick] = [0.0, 3.0, 7.0].map(|metres| Field::filled(ground.grid, metres));
    let beds = vec![(material("hard", 0.9, 60.0), &thin), (material("soft", 0.1, 15.0), &thick)];
    Soils::strata(ground, beds, &top, Cycle::Repeated, [0.0; 3])
}

fn mean(values: impl IntoIterator<Item = f32>) -> f64 {
    let (sum, count) = values.into_iter().fold((0.0, 0.0), |(s, n), v| (s + f64::from(v), n + 1.0));
    sum / count
}

fn changes<'a>(after: &'a Field, before: &'a Field) -> impl Iterator<Item = f32> + 'a {
    after.values.iter().zip(&before.values).map(|(after, before)| after - before)
}

fn relief(field: &Field) -> f64 {
    let [low, high] = field.range();
    f64::from(high - low)
}
