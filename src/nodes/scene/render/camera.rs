//! Where the picture is taken from.

use super::frame::SAMPLES;
use super::land::Land;
use crate::declare::choice;
use crate::numerics::math;
use crate::numerics::vector::{Vec3, vec3};

choice! {
    View {
        /// From the air above the map's edge, with sky, and made-up land beyond the map.
        Vista = vista,
        /// The whole map as a slab on a plain floor.
        Block = block,
    }
}

#[derive(Debug, Clone, PartialEq)]
pub struct Framing {
    pub view: View,
    /// The compass bearing from the target to the camera.
    pub from: f32,
    /// Degrees that the camera looks down; the view's own if `None`.
    pub tilt: Option<f32>,
    /// How many times nearer than the view's own distance the camera stands.
    pub zoom: f32,
    /// The place to look at; the map's centre if `None`.
    pub target: Option<[f32; 2]>,
}

#[cfg(test)]
impl Default for Framing {
    fn default() -> Self {
        Self { view: View::Vista, from: 195.0, tilt: None, zoom: 1.0, target: None }
    }
}

pub struct Camera {
    pub eye: Vec3,
    pub forward: Vec3,
    right: Vec3,
    up: Vec3,
    /// Samples that one metre covers at a depth of one metre.
    pub focal: f32,
    /// Samples across and down.
    pub size: [usize; 2],
    centre: [f32; 2],
}

impl Camera {
    pub fn new(land: &Land, tallest_plant: f32, framing: &Framing, pixels: [usize; 2]) -> Self {
        let size = pixels.map(|side| side * SAMPLES);
        let (tilt, lens) = match framing.view {
            View::Vista => (14.0, 1.05),
            View::Block => (30.0, 2.2),
        };
        let forward = -Vec3::toward(framing.from, framing.tilt.unwrap_or(tilt));
        let right = Vec3::toward(framing.from - 90.0, 0.0);
        let mut camera = Self {
            eye: Vec3::ZERO,
            forward,
            right,
            up: right.cross(forward),
            focal: lens * size[0].max(size[1]) as f32,
            size,
            centre: size.map(|side| side as f32 * 0.5),
        };
        let [x, y] = framing.target.unwrap_or(land.extent.map(|side| side * 0.5));
        let height = if framing.target.is_some() { land.top(x, y) } else { land.mean };
        let target = vec3(x, y, height);
        match framing.view {
            View::Vista => camera.fly_over(land, tallest_plant, target, framing.zoom),
            View::Block => camera.stand_back(land, tallest_plant, target, framing),
        }
        camera
    }

    fn fly_over(&mut self, land: &Land, tallest_plant: f32, target: Vec3, zoom: f32) {
        let distance = land.span * 0.72 / zoom;
        self.eye = target - self.forward * distance;
        // Rise above whatever would fill the foreground.
        let clear = |step: usize| {
            let near = self.eye.mix(target, step as f32 / 48.0);
            land.top(near.x, near.y) + tallest_plant + distance * 0.05
        };
        self.eye.z = (0..12).map(clear).fold(self.eye.z, math::max);
        // A shifted lens puts the target low and leaves room for the sky.
        self.centre[1] += self.size[0].min(self.size[1]) as f32 * 0.14;
    }

    /// Fits the slab's outline to the picture.
    fn stand_back(&mut self, land: &Land, tallest_plant: f32, target: Vec3, framing: &Framing) {
        let reach = land.span.max(land.highest + tallest_plant - land.floor);
        self.eye = target - self.forward * (reach * 3.0);
        let (mut low, mut high) = ([f32::INFINITY; 2], [f32::NEG_INFINITY; 2]);
        for i in 0..33 * 33 {
            let [x, y] = [(i % 33, 0), (i / 33, 1)].map(|(n, a)| n as f32 / 32.0 * land.extent[a]);
            for z in [land.floor, land.top(x, y) + tallest_plant] {
                let seen = self.project(vec3(x, y, z)).array();
                for axis in 0..2 {
                    low[axis] = low[axis].min(seen[axis] - self.centre[axis]);
                    high[axis] = high[axis].max(seen[axis] - self.centre[axis]);
                }
            }
        }
        let fit = |axis: usize| self.size[axis] as f32 * 0.92 / (high[axis] - low[axis]);
        let scale = fit(0).min(fit(1)) * framing.zoom;
        self.focal *= scale;
        if framing.target.is_none() {
            self.centre = [0, 1].map(|a| self.centre[a] - (low[a] + high[a]) * 0.5 * scale);
        }
    }

    /// The direction through a place in the frame, with a depth of 1.
    #[inline(always)]
    pub fn ray(&self, column: f32, row: f32) -> Vec3 {
        let sideways = self.right * (column - self.centre[0]) + self.up * (self.centre[1] - row);
        self.forward + sideways * (1.0 / self.focal)
    }

    /// The column, row and depth of a position.
    #[inline(always)]
    pub fn project(&self, position: Vec3) -> Vec3 {
        let offset = position - self.eye;
        let depth = offset.dot(self.forward);
        let scale = self.focal / depth;
        let column = self.centre[0] + offset.dot(self.right) * scale;
        vec3(column, self.centre[1] - offset.dot(self.up) * scale, depth)
    }
}
