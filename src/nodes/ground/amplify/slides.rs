//! Landslides: a spoon-shaped scar under an arcuate scarp, and a hummocky lobe below it.
//!
//! A slide's volume is `0.146·area^1.332` (Larsen, Montgomery and Korup 2010), and its lobe holds
//! what its scar lost.

use super::face::Controls;
use super::sheet::Sheet;
use crate::numerics::math::{max, min, pow, ramp};
use crate::numerics::noise::gradient_noise;
use crate::numerics::random::{hash, hash_2d, unit};

/// The side, in cells, of the squares that each may hold one slide.
const PLOT: i32 = 32;
/// The share of them that do.
const SLIDE_CHANCE: f32 = 0.12;
/// The least and greatest half width of a scar, in cells.
const RADII: [f32; 2] = [2.5, 5.0];
/// A scar is this many times as long as it is wide, and its lobe lies two such radii below it.
const LENGTH: f32 = 1.4;
/// The slopes that can slide: soil holds on gentler ones, and steeper ones have none.
const SLOPES: [f32; 2] = [0.35, 0.85];
/// The cells from a slide's centre to its toe.
const TOE: i32 = 23;
/// Cells from the centre at which the slope is read.
const FEELERS: usize = 3;
/// The cells around a sample that [`slide`] reads.
pub const REACH: usize = TOE as usize + FEELERS;

/// Adds the slides of this lattice's size to `heights`. `before` is the ground without them.
pub fn slide(heights: &mut [f32], before: &[f32], sheet: &Sheet, controls: &Controls, weight: f32) {
    let ([width, rows], [west, south], cell) = (sheet.size(), sheet.origin(), sheet.cell as f32);
    let seed = hash(hash(controls.seed, 4), sheet.cells as u32);
    let plots =
        |first: i32, count: usize| first.div_euclid(PLOT)..=(first + count as i32).div_euclid(PLOT);
    for (plot_x, plot_y) in plots(south, rows).flat_map(|y| plots(west, width).map(move |x| (x, y)))
    {
        let draw = |number| unit(hash(hash_2d(seed, plot_x as u32, plot_y as u32), number));
        let centre = [
            plot_x * PLOT + (draw(0) * PLOT as f32) as i32 - west,
            plot_y * PLOT + (draw(1) * PLOT as f32) as i32 - south,
        ];
        let has_room =
            |at: i32, count: usize| (FEELERS as i32..count as i32 - FEELERS as i32).contains(&at);
        if draw(2) >= SLIDE_CHANCE * controls.landslides
            || !has_room(centre[0], width)
            || !has_room(centre[1], rows)
        {
            continue;
        }
        let middle = centre[1] as usize * width + centre[0] as usize;
        let fall =
            [FEELERS, FEELERS * width].map(|step| before[middle - step] - before[middle + step]);
        let length = (fall[0] * fall[0] + fall[1] * fall[1]).sqrt();
        let slope = length / (2.0 * FEELERS as f32 * cell);
        if !(SLOPES[0]..SLOPES[1]).contains(&slope) {
            continue;
        }
        let (down, radius) =
            (fall.map(|fall| fall / length), RADII[0] + (RADII[1] - RADII[0]) * draw(3) * draw(3));
        let area = std::f32::consts::PI * LENGTH * radius * radius * cell * cell;
        // A spoon is twice as deep as its mean. It must leave the ground sloping, or it would hold a pond.
        let depth =
            min(weight, 1.5) * min(2.0 * 0.146 * pow(area, 0.332), 0.4 * slope * radius * cell);
        let span = |at: i32, count: usize| (at - TOE).max(0)..(at + TOE + 1).min(count as i32);
        for (column, row) in
            span(centre[1], rows).flat_map(|y| span(centre[0], width).map(move |x| (x, y)))
        {
            let (x, y) = ((column - centre[0]) as f32 / radius, (row - centre[1]) as f32 / radius);
            let (along, across) = ((x * down[0] + y * down[1]) / LENGTH, x * down[1] - y * down[0]);
            if across.abs() > 1.2 || !(-1.2..3.2).contains(&along) {
                continue;
            }
            let hummock =
                gradient_noise(seed, (column + west) as f32 * 0.4, (row + south) as f32 * 0.4);
            let inside = |centre: f32| {
                max(
                    1.0 - ((along - centre) * (along - centre) + across * across)
                        * (1.0 + 0.3 * hummock),
                    0.0,
                )
            };
            // The scarp is at the head, and the scar shallows towards its foot.
            let scar = ramp(inside(0.0), 0.0, 0.45) * (0.62 - 0.5 * along);
            let lobe = ramp(inside(2.0), 0.0, 0.45) * (0.62 + 0.3 * (along - 2.0) + 0.6 * hummock);
            heights[row as usize * width + column as usize] += depth * (lobe - scar);
        }
    }
}
