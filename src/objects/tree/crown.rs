//! The space that a tree may fill: a stack of circles.

use crate::data::Field;
use crate::declare::choice;
use crate::numerics::vector::{Vec3, vec3};
use crate::numerics::{math, random};

choice! {
    Shape {
        /// Widest in the middle.
        Round = round,
        /// Widest at the bottom and round on top.
        Dome = dome,
        /// A cone in tiers, like a spruce.
        Cone = cone,
        /// As wide all the way up, like a poplar.
        Column = column,
        /// Widest near a flat top, like an acacia.
        Umbrella = umbrella,
    }
}

/// The circles of a crown from bottom to top, in shares of its half width.
#[derive(Debug, Clone, PartialEq)]
pub struct Outline(Vec<Circle>);

#[derive(Debug, Clone, Copy, PartialEq)]
struct Circle {
    /// How far east of the trunk's foot its centre lies.
    centre: f32,
    radius: f32,
}

/// No circle is narrower, so that a stem can pass a gap in a painted outline.
const NECK: f32 = 0.02;

impl Outline {
    pub fn of(shape: Shape) -> Self {
        let circle = |row: usize| {
            let up = row as f32 / 128.0;
            let arc = |along: f32| math::max(1.0 - along * along, 0.0).sqrt();
            let bulge = |at: f32| arc((up - at) / if up < at { at } else { 1.0 - at });
            let radius = match shape {
                Shape::Round => bulge(0.42),
                Shape::Dome => bulge(0.12),
                Shape::Cone => (1.0 - up) * (1.0 - 0.3 * (up * 9.0).fract()) * (up * 40.0).min(1.0),
                Shape::Column => bulge(0.35).sqrt() * (1.0 - up * up * up * 0.5),
                Shape::Umbrella => (up / 0.7).min(1.0) * if up > 0.7 { bulge(0.7) } else { 1.0 },
            };
            Circle { centre: 0.0, radius: radius.max(NECK) }
        };
        Self((0..=128).map(circle).collect())
    }

    /// Each row's painted stretch becomes the diameter of a circle. `None` if nothing is painted.
    pub fn painted(mask: &Field) -> Option<Self> {
        let stretch = |row: usize| {
            let painted = |value: &f32| *value >= 0.5;
            let (first, last) =
                (mask.row(row).iter().position(painted)?, mask.row(row).iter().rposition(painted)?);
            Some([first as f32, last as f32 + 1.0])
        };
        let rows: Vec<_> = (0..mask.height()).rev().map(stretch).collect();
        let rows = &rows
            [rows.iter().position(Option::is_some)?..=rows.iter().rposition(Option::is_some)?];
        let [west, east] =
            rows.iter().flatten().copied().reduce(|a, b| [a[0].min(b[0]), a[1].max(b[1])])?;
        let (half_width, foot) = ((east - west) * 0.5, rows[0].map(|[a, b]| (a + b) * 0.5)?);
        let mut centre = 0.0;
        let mut circles = Vec::new();
        for row in rows {
            centre = row.map_or(centre, |[a, b]| ((a + b) * 0.5 - foot) / half_width);
            let radius = row.map_or(0.0, |[a, b]| (b - a) * 0.5 / half_width);
            circles.push(Circle { centre, radius: radius.max(NECK) });
        }
        if circles.len() == 1 {
            circles.push(circles[0]);
        }
        Some(Self(circles))
    }
}

/// An outline at its size in metres.
#[derive(Debug, Clone, PartialEq)]
pub struct Crown {
    pub outline: Outline,
    pub bottom: f32,
    pub top: f32,
    pub width: f32,
}

impl Crown {
    /// The centre and radius of the circle at a height, or of the nearest one.
    pub fn section(&self, z: f32) -> (Vec3, f32) {
        let circles = &self.outline.0;
        let along = self.share_of_height(z) * (circles.len() - 1) as f32;
        let row = (along as usize).min(circles.len() - 2);
        let (below, above) = (circles[row], circles[row + 1]);
        let blend = |a: f32, b: f32| (a + (b - a) * (along - row as f32)) * self.width * 0.5;
        (vec3(blend(below.centre, above.centre), 0.0, z), blend(below.radius, above.radius))
    }

    pub fn share_of_height(&self, z: f32) -> f32 {
        math::clamp((z - self.bottom) / (self.top - self.bottom), 0.0, 1.0)
    }

    /// The position itself, or one inside the crown at about its height.
    pub fn confine(&self, position: Vec3) -> Vec3 {
        let z = math::clamp(position.z, self.bottom, self.top);
        let (centre, radius) = self.section(z);
        let out = Vec3 { z, ..position } - centre;
        centre + out * math::min(radius / out.length(), 1.0)
    }

    /// Like [`fill`](Self::fill), but not in balls around random places on the crown's surface.
    pub fn fill_with_gaps(&self, count: usize, gaps: f32, seed: u32) -> Vec<Vec3> {
        let bite = |inside: Vec3| {
            let (centre, radius) = self.section(inside.z + (self.top - self.bottom) * 0.1);
            let outward = vec3(inside.x - centre.x, inside.y, 0.0).unit();
            (centre + outward * radius, self.width * 0.12 + radius * 0.22)
        };
        let bites: Vec<_> =
            self.fill((gaps * 24.0) as usize, !seed).into_iter().map(bite).collect();
        let spared = |position: &Vec3| {
            bites.iter().all(|&(centre, radius)| (*position - centre).length() > radius)
        };
        self.fill(count * if bites.is_empty() { 1 } else { 4 }, seed)
            .into_iter()
            .filter(spared)
            .take(count)
            .collect()
    }

    /// Positions spread evenly through the volume.
    pub fn fill(&self, count: usize, seed: u32) -> Vec<Vec3> {
        const SLICES: usize = 512;
        let height = |slice: f32| self.bottom + (self.top - self.bottom) * slice / SLICES as f32;
        let mut volume = 0.0;
        let volumes: [f32; SLICES] = std::array::from_fn(|slice| {
            let radius = self.section(height(slice as f32 + 0.5)).1;
            volume += radius * radius;
            volume
        });
        let position = |i: u32| {
            let [pick, within, area, turn] =
                [0, 1, 2, 3].map(|stream| random::unit(random::hash_2d(seed, i, stream)));
            let slice = volumes.partition_point(|&below| below < pick * volume);
            let (centre, radius) = self.section(height(slice as f32 + within));
            centre + Vec3::toward(turn * 360.0, 0.0) * (radius * area.sqrt())
        };
        (0..count as u32).map(position).collect()
    }
}
