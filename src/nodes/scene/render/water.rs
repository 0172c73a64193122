//! The light that leaves water: its bed seen through it, and what it mirrors.

use super::bake::Texel;
use super::grain::grain;
use super::march::Ray;
use super::shade::Shader;
use super::sky::fading;
use crate::numerics::math;
use crate::numerics::vector::{Vec3, smoothstep, vec3};

/// The colour of deep water, and the share of each colour that a metre of it takes.
pub const DEEP: Vec3 = vec3(0.006, 0.042, 0.075);
const ABSORPTION: Vec3 = vec3(0.45, 0.11, 0.09);

impl Shader<'_> {
    pub(super) fn water(
        &self,
        position: Vec3,
        ray: Vec3,
        bed: &Texel,
        depth: f32,
        sun: f32,
    ) -> Vec3 {
        let per_wave = 6.0 / self.land.span;
        let ripple = grain(position.x * per_wave, position.y * per_wave * 1.7).slope;
        let view = ray.unit();
        // Seen at a slant, ripples are finer than a pixel and would only sparkle.
        let tilt = math::min(view.z * view.z * 0.06, 0.012);
        let mut normal = vec3(ripple[0] * tilt, ripple[1] * tilt, 1.0);
        if self.close.is_some() {
            let wavelets = grain(position.x * 0.05, position.y * 0.08).slope;
            normal += vec3(wavelets[0], wavelets[1], 0.0) * math::min(0.004 - view.z * 0.12, 0.035);
        }
        let normal = normal.unit();
        let facing = math::clamp(-view.dot(normal), 0.0, 1.0);
        let mut mirrored = view + normal * (2.0 * facing);
        mirrored.z = math::max(mirrored.z, 0.01);

        // Wide maps have deep shelves, which should still show as shallows.
        let murk = depth / math::max(self.land.span / 5000.0, 1.0);
        let (mut kept, mut sun, mut sky) = (fading(ABSORPTION * (murk + 0.6)), sun, bed.sky);
        if self.hide_border {
            let [oval, inshore] = self.land.inshore(position.x, position.y);
            // The shelf steepens outwards, which leaves shallows along every coast.
            kept = fading(ABSORPTION * (murk / (0.1 + 0.9 * oval) + 0.6));
            // Deep water does not show how much of the sky its bed sees.
            (kept, sun) = (kept * inshore, 1.0 - (1.0 - sun) * inshore);
            sky = 1.0 - (1.0 - sky) * kept.z;
        }
        let body = (bed.albedo * kept * 0.8 + DEEP * (Vec3::ONE - kept))
            * self.daylight(Vec3::UP, sun * 0.7 + 0.3, sky * 0.5 + 0.5);
        let grazing = (1.0 - facing) * (1.0 - facing);
        let wind = grain(position.x * per_wave * 0.07, position.y * per_wave * 0.12).value;
        let fresnel = 0.04 + (0.62 + wind * 0.16) * grazing * grazing;
        let glint = smoothstep(mirrored.dot(self.sky.sun), 0.985, 1.0) * sun;
        body.mix(self.reflection(position, mirrored) + self.sky.sunlight * (glint * glint), fresnel)
    }

    fn reflection(&self, position: Vec3, direction: Vec3) -> Vec3 {
        let origin = position + Vec3::UP * (self.land.cell * 0.1);
        let spread = if self.close.is_some() { 0.03 } else { 0.22 };
        let ray = Ray { land: self.land, origin, direction, spread };
        let leave = math::min(ray.within_land()[1], self.land.span);
        let distance = ray.first_hit(self.land.cell, self.land.cell, leave);
        if let Some((_, nearby)) = &self.close {
            match nearby.first_object(position, direction, distance.unwrap_or(leave)) {
                Some((ray, hit)) => return self.surface(ray, hit),
                None if distance.is_none() => return self.sky.light(direction.unit()),
                None => {}
            }
        }
        let Some(distance) = distance else {
            // Waves too small to draw tip the mirror toward the higher, bluer sky, and blur its clouds.
            return self.sky.clear((direction + Vec3::UP * 0.03).unit());
        };
        let seen = origin + direction * distance;
        let texel = self.texels.read(self.land.spot(seen.x, seen.y));
        let light = texel.albedo * self.daylight(texel.normal, texel.sun(0.0), texel.sky);
        light.mix(self.sky.skylight, if self.close.is_some() { 0.05 } else { 0.22 })
    }
}
