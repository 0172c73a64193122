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

/// A camera that stands on the ground.
#[derive(Debug, Clone, Copy, PartialEq)]
pub struct Stance {
    pub place: [f32; 2],
    /// Metres above the ground or the water.
    pub height: f32,
    /// The compass bearing of the view; towards the target if `None`.
    pub facing: Option<f32>,
    /// Degrees across the picture's longer side.
    pub field_of_view: f32,
}

/// Up to this many degrees, a standing camera looks up or down by shifting its lens. Trees then
/// stay upright, and the rays of a column stay above each other.
const MOST_SHIFT: f32 = 20.0;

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
    /// Takes the place of the view's own position.
    pub stance: Option<Stance>,
}

#[cfg(test)]
impl Default for Framing {
    fn default() -> Self {
        Self { view: View::Vista, from: 195.0, tilt: None, zoom: 1.0, target: None, stance: None }
    }
}

pub struct Camera {
    pub eye: Vec3,
    pub forward: Vec3,
    pub right: Vec3,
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
        if let Some(stance) = framing.stance {
            return Self::standing(land, stance, framing, size);
        }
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

    fn standing(land: &Land, stance: Stance, framing: &Framing, size: [usize; 2]) -> Self {
        let on_ground = |[x, y]: [f32; 2]| vec3(x, y, land.top(x, y));
        let eye = on_ground(stance.place) + Vec3::UP * stance.height;
        let aim = on_ground(framing.target.unwrap_or(land.extent.map(|side| side * 0.5))) - eye;
        let is_apart = aim.level_length() > land.cell;
        let to_target = if is_apart { math::atan2(aim.x, aim.y) } else { framing.from + 180.0 };
        let facing = stance.facing.unwrap_or(to_target);
        let aimed = framing.target.is_some() && stance.facing.is_none() && is_apart;
        let own_tilt = if aimed { math::atan2(-aim.z, aim.level_length()) } else { 0.0 };
        let tilt = framing.tilt.unwrap_or(own_tilt);
        let shift = math::clamp(tilt, -MOST_SHIFT, MOST_SHIFT);

        let tangent = |angle: f32| math::sin(angle) / math::cos(angle);
        let half = size[0].max(size[1]) as f32 * 0.5;
        let focal = half / tangent(stance.field_of_view * 0.5) * framing.zoom;
        let (forward, right) =
            (Vec3::toward(facing, shift - tilt), Vec3::toward(facing + 90.0, 0.0));
        let centre = [size[0] as f32 * 0.5, size[1] as f32 * 0.5 - focal * tangent(shift)];
        Self { eye, forward, right, up: right.cross(forward), focal, size, centre }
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
