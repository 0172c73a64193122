//! Plants in the picture, and their shadows.

use std::sync::atomic::{AtomicU32, Ordering::Relaxed};

use rayon::prelude::*;

use super::camera::Camera;
use super::frame::Frame;
use super::raster::{Dot, Model, Pose, Target};
use crate::data::{Cancel, Cancelled, Point, Points};
use crate::numerics::vector::{Vec3, vec3};
use crate::numerics::{math, random};
use crate::objects::tree::model_of;

pub struct Forest<'a> {
    points: &'a [Point],
    models: Vec<Model<'a>>,
}

/// A plant seen from above.
pub struct Crown {
    pub x: f32,
    pub y: f32,
    pub radius: f32,
    pub color: Vec3,
}

/// A plant that may show in the picture.
struct Seen<'a> {
    model: &'a Model<'a>,
    pose: Pose,
    depth: f32,
    /// Random bits of its own.
    bits: u32,
}

impl<'a> Forest<'a> {
    pub fn new(plants: Option<&'a Points>) -> Self {
        let Some(plants) = plants else { return Self { points: &[], models: Vec::new() } };
        let model = |species| Model::new(model_of(plants, species));
        let models = (0..plants.species.len()).into_par_iter().map(model).collect();
        Self { points: &plants.points, models }
    }

    fn each(&self) -> impl Iterator<Item = (&Point, &Model<'a>)> {
        self.points.iter().map(|point| (point, &self.models[point.species as usize]))
    }

    pub fn tallest(&self) -> f32 {
        self.each().map(|(point, model)| model.height * point.scale).fold(0.0, math::max)
    }

    pub fn crowns(&self) -> impl Iterator<Item = Crown> {
        self.each().map(|(point, model)| Crown {
            x: point.x as f32,
            y: point.y as f32,
            radius: model.radius * point.scale,
            color: model.color,
        })
    }

    /// Draws the plants over the ground in `frame`, and returns their shadows.
    pub fn draw(
        &self,
        camera: &Camera,
        sun: Vec3,
        frame: &Frame,
        cancel: &Cancel,
    ) -> Result<Option<PlantShadows>, Cancelled> {
        let visible = |point: &Point| self.seen(point, camera, frame);
        let mut seen: Vec<Seen> = self.points.par_iter().filter_map(visible).collect();
        // Near ones first, so that most of the others fail the depth test early.
        seen.par_sort_by_key(|plant| plant.depth.to_bits() >> 19);
        let Some(shadows) = PlantShadows::around(&seen, camera, sun) else { return Ok(None) };
        seen.par_iter().try_for_each(|plant| {
            let dither = random::unit(plant.bits);
            let [light, warmth] = [1, 2].map(|i| random::signed_unit(random::hash(plant.bits, i)));
            let tint = vec3(1.0 + warmth * 0.2, 1.0, 1.0 - warmth * 0.1) * (1.0 + light * 0.2);
            let per_metre = camera.focal / plant.depth;
            let canvas = Canvas { camera, frame, sun, tint, pose: &plant.pose };
            plant.model.draw(&plant.pose, per_metre * per_metre, dither, &canvas);
            plant.model.draw(&plant.pose, shadows.density(plant.pose.foot), dither, &shadows);
            cancel.check()
        })?;
        Ok(Some(shadows))
    }

    fn seen(&self, point: &Point, camera: &Camera, frame: &Frame) -> Option<Seen<'_>> {
        let (model, pose) = (&self.models[point.species as usize], Pose::of(point));
        let size = math::max(model.height, model.radius * 2.0) * pose.scale;
        let top = camera.project(pose.foot + Vec3::UP * size);
        // The margin keeps those whose shadows fall into the picture.
        let margin = size * 3.0 * camera.focal / top.z;
        let near = |at: f32, side: usize| at > -margin && at < side as f32 + margin;
        if top.z < size * 0.25 || !near(top.x, frame.size[0]) || !near(top.y, frame.size[1]) {
            return None;
        }
        let hidden = |sideways: f32| {
            let (column, row) = (top.x + sideways * margin, top.y - margin * 0.1);
            let inside = |at: f32, side: usize| at >= 0.0 && at < side as f32;
            inside(column, frame.size[0])
                && inside(row, frame.size[1])
                && frame.at(column as usize, row as usize).depth < top.z - size * 3.0
        };
        let bits = random::hash_2d(0, pose.foot.x.to_bits(), pose.foot.y.to_bits());
        (!(hidden(-0.17) && hidden(0.17))).then_some(Seen { model, pose, depth: top.z, bits })
    }
}

/// What the frame keeps of a plant's surface.
pub struct Foliage {
    pub albedo: Vec3,
    /// The share of direct sunlight that it would catch.
    pub facing: f32,
}

impl Foliage {
    /// The top byte is never zero, which tells it from the ground.
    #[inline(always)]
    fn pack(&self) -> u32 {
        let byte = |value: f32| math::round_small(math::clamp(value, 0.0, 1.0) * 254.0).1 as u8;
        let [red, green, blue] = self.albedo.array().map(|value| byte(value.sqrt()));
        u32::from_le_bytes([red, green, blue, byte(self.facing) + 1])
    }

    pub fn unpack(packed: u32) -> Self {
        let [red, green, blue, facing] = packed.to_le_bytes().map(|byte| byte as f32 / 254.0);
        Self { albedo: vec3(red, green, blue).map(|root| root * root), facing }
    }
}

/// The frame, as one plant draws on it.
struct Canvas<'a> {
    camera: &'a Camera,
    frame: &'a Frame,
    pose: &'a Pose,
    sun: Vec3,
    tint: Vec3,
}

impl Target for Canvas<'_> {
    fn size(&self) -> [usize; 2] {
        self.frame.size
    }

    #[inline(always)]
    fn project(&self, position: Vec3) -> Vec3 {
        self.camera.project(position)
    }

    #[inline(always)]
    fn plot(&self, column: usize, row: usize, depth: f32, dot: impl FnOnce() -> Dot) {
        self.frame.offer(column, row, depth, || {
            let dot = dot();
            let facing = self.pose.turn(dot.normal).dot(self.sun);
            let (albedo, facing) = if dot.leafy {
                (dot.color * self.tint, facing * 0.6 + 0.45)
            } else {
                (dot.color, facing)
            };
            Foliage { albedo, facing }.pack()
        });
    }
}

/// The depth of the plants as the sun sees them. Each axis is squeezed by u / (|u| + knee), which
/// spends the samples near the camera.
pub struct PlantShadows {
    depths: Vec<AtomicU32>,
    side: usize,
    origin: Vec3,
    axes: [Vec3; 2],
    sun: Vec3,
    knee: f32,
    /// The least squeezed coordinate along each axis, and samples per unit of it.
    low: [f32; 2],
    scale: [f32; 2],
    /// Added to every depth to keep it positive.
    headroom: f32,
}

impl PlantShadows {
    fn around(seen: &[Seen], camera: &Camera, sun: Vec3) -> Option<Self> {
        let nearest = seen.get(seen.len() / 200)?;
        let side = (camera.size[0].max(camera.size[1]) * 4 / 5).clamp(256, 4096);
        let across = sun.perpendicular();
        let mut shadows = Self {
            depths: (0..side * side).into_par_iter().map(|_| AtomicU32::new(u32::MAX)).collect(),
            side,
            origin: nearest.pose.foot,
            axes: [across, across.cross(sun)],
            sun,
            knee: nearest.depth * 1.5,
            low: [f32::MAX; 2],
            scale: [0.0; 2],
            headroom: 0.0,
        };
        let mut high = [f32::MIN; 2];
        for plant in seen {
            let reach = (plant.model.height + plant.model.radius) * plant.pose.scale + 0.01;
            let offset = plant.pose.foot - shadows.origin;
            shadows.headroom = shadows.headroom.max(offset.dot(sun) + reach);
            for (axis, high) in high.iter_mut().enumerate() {
                let along = offset.dot(shadows.axes[axis]);
                shadows.low[axis] = shadows.low[axis].min(shadows.squeezed(along - reach));
                *high = high.max(shadows.squeezed(along + reach));
            }
        }
        shadows.scale = [0, 1].map(|axis| side as f32 / (high[axis] - shadows.low[axis]));
        Some(shadows)
    }

    #[inline(always)]
    fn squeezed(&self, along: f32) -> f32 {
        along / (along.abs() + self.knee)
    }

    /// Samples per square metre at a position.
    #[inline(always)]
    fn density(&self, position: Vec3) -> f32 {
        let per_metre = |axis: usize| {
            let stretched = (position - self.origin).dot(self.axes[axis]).abs() + self.knee;
            self.scale[axis] * self.knee / (stretched * stretched)
        };
        per_metre(0) * per_metre(1)
    }

    /// The share of the sun that reaches a position. `slack` is 1 on a plant, which must not
    /// shade itself for lack of samples, and 0 on the ground.
    pub fn sun(&self, position: Vec3, slack: f32) -> f32 {
        let seen = self.project(position);
        let [(column, x), (row, y)] = [seen.x, seen.y].map(|along| {
            let (floor, index) = math::floor_small(along - 0.5);
            (index as usize, along - 0.5 - floor)
        });
        if column >= self.side - 1 || row >= self.side - 1 {
            return 1.0;
        }
        let bias = if slack > 0.0 { slack * 2.0 / self.density(position).sqrt() } else { 0.0 };
        let depth = math::max(seen.z - bias, 0.0).to_bits();
        let lit =
            |c: usize, r: usize| (self.depths[r * self.side + c].load(Relaxed) >= depth) as u8;
        let line = |r: usize| lit(column, r) as f32 * (1.0 - x) + lit(column + 1, r) as f32 * x;
        line(row) * (1.0 - y) + line(row + 1) * y
    }
}

impl Target for PlantShadows {
    fn size(&self) -> [usize; 2] {
        [self.side; 2]
    }

    #[inline(always)]
    fn project(&self, position: Vec3) -> Vec3 {
        let offset = position - self.origin;
        let along =
            |a: usize| (self.squeezed(offset.dot(self.axes[a])) - self.low[a]) * self.scale[a];
        vec3(along(0), along(1), self.headroom - offset.dot(self.sun))
    }

    #[inline(always)]
    fn plot(&self, column: usize, row: usize, depth: f32, _: impl FnOnce() -> Dot) {
        let kept = &self.depths[row * self.side + column];
        if depth.to_bits() < kept.load(Relaxed) {
            kept.fetch_min(depth.to_bits(), Relaxed);
        }
    }
}
