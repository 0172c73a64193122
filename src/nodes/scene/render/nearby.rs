//! Rays through the depth buffer, which knows of things that the map does not: stones, grass and
//! single plants. It holds only what the camera sees, so they find nothing outside the picture.

use super::camera::Camera;
use super::frame::{Frame, Hit};
use crate::numerics::vector::{Vec3, smoothstep};
use crate::numerics::{math, random};

pub struct Nearby<'a> {
    pub camera: &'a Camera,
    pub frame: &'a Frame,
}

impl Nearby<'_> {
    /// What the camera sees in front of a position, and by how many metres.
    #[inline(always)]
    fn before(&self, position: Vec3) -> Option<(Vec3, Hit, f32)> {
        let seen = self.camera.project(position);
        let inside = |at: f32, side: usize| at >= 0.0 && at < side as f32;
        let [width, height] = self.frame.size;
        (seen.z > 0.0 && inside(seen.x, width) && inside(seen.y, height)).then(|| {
            let hit = self.frame.at(seen.x as usize, seen.y as usize);
            (seen, hit, seen.z - hit.depth)
        })
    }

    /// The share of the sun that gets past small things close to a position.
    pub fn sun(&self, position: Vec3, sun: Vec3) -> f32 {
        const STEPS: usize = 10;
        let blur = (position - self.camera.eye).length() / self.camera.focal;
        let stride = 0.025 + blur * 2.5;
        let start = 0.6 + dither(position);
        let blocks = |&step: &usize| {
            let along = (step as f32 + start) * stride;
            self.before(position + sun * along).is_some_and(|(_, hit, gap)| {
                hit.surface != Hit::GROUND && gap > blur * 2.0 && gap < 0.06 + along * 0.6
            })
        };
        1.0 - 0.9 * smoothstep((0..STEPS).filter(blocks).take(3).count() as f32, -0.4, 2.6)
    }

    /// The first plant or stone that a ray meets within `reach`, and the camera's ray to it.
    pub fn first_object(&self, origin: Vec3, direction: Vec3, reach: f32) -> Option<(Vec3, Hit)> {
        /// Each step is this share of the way gone.
        const GROWTH: f32 = 0.05;
        let mut along = 0.2 * (1.0 + dither(origin) * GROWTH);
        while along < reach {
            let (seen, hit, gap) = self.before(origin + direction * along)?;
            if hit.surface != Hit::GROUND && gap > 0.0 && gap < along * GROWTH * 2.0 + 0.2 {
                return Some((self.camera.ray(seen.x, seen.y), hit));
            }
            along += math::max(along * GROWTH, 0.1);
        }
        None
    }
}

/// Within 0..1. Starting each ray elsewhere turns the bands of its steps into fine noise.
#[inline(always)]
fn dither(position: Vec3) -> f32 {
    random::unit(random::hash(position.x.to_bits(), position.y.to_bits() ^ position.z.to_bits()))
}
