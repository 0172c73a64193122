//! Sun, sky, clouds and haze.

use super::camera::Camera;
use super::grain::grain;
use super::land::Land;
use super::march::HORIZON;
use crate::numerics::math;
use crate::numerics::vector::{Vec3, smoothstep, vec3};

const ZENITH: Vec3 = vec3(0.07, 0.22, 0.56);
const HAZE: Vec3 = vec3(0.52, 0.66, 0.82);
const GLOW: Vec3 = vec3(1.15, 1.0, 0.80);
/// Air takes blue from what lies behind it faster than red, and adds it faster too.
const EXTINCTION: Vec3 = vec3(0.62, 0.92, 1.3);

#[derive(Debug, Clone, PartialEq)]
pub struct Weather {
    /// The sun's compass bearing; to the camera's left if `None`.
    pub sun: Option<f32>,
    /// Degrees above the horizon.
    pub sun_height: f32,
    /// 1 is a clear day, whatever the size of the map.
    pub haze: f32,
    /// The share of the sky under cloud.
    pub clouds: f32,
}

#[cfg(test)]
impl Default for Weather {
    fn default() -> Self {
        Self { sun: None, sun_height: 24.0, haze: 1.0, clouds: 0.35 }
    }
}

pub struct Sky {
    /// The direction of the sun.
    pub sun: Vec3,
    pub sunlight: Vec3,
    pub skylight: Vec3,
    /// The noise value above which there is cloud.
    cloud_edge: f32,
    /// How far below the level the land fades out, which is where the sky starts.
    dip: f32,
    /// Optical depth per metre at the camera's height.
    density: f32,
    /// One over the height in which the haze thins by a factor of e.
    thinning: f32,
    per_horizon: f32,
    /// The strength of the clouds' fine edges, which only a camera that looks up would see.
    wisps: f32,
}

impl Sky {
    pub fn new(land: &Land, camera: &Camera, weather: &Weather) -> Self {
        let heading = math::atan2(camera.forward.x, camera.forward.y);
        let sun = Vec3::toward(weather.sun.unwrap_or(heading - 105.0), weather.sun_height);
        let daytime = smoothstep(weather.sun_height, -8.0, 40.0);

        let thickness = math::max((land.highest - land.lowest) * 0.7, land.span * 0.05);
        let thinning = 1.0 / thickness;
        let above = math::clamp((camera.eye.z - land.mean) * thinning, -4.0, 30.0);
        Self {
            sun,
            // A low sun is redder, and the exposure makes up for its slant.
            sunlight: vec3(1.0, 0.66, 0.34).mix(vec3(1.0, 0.96, 0.84), daytime)
                * (1.62 / (0.42 + sun.z)),
            skylight: vec3(0.30, 0.43, 0.62),
            cloud_edge: if weather.clouds > 0.0 { 0.55 - weather.clouds * 1.4 } else { 9.0 },
            dip: math::clamp((camera.eye.z - land.mean) / (land.span * HORIZON), 0.0, 0.2),
            density: weather.haze * 0.11 / land.span * math::exp(-above),
            thinning,
            per_horizon: 1.0 / (land.span * HORIZON),
            wisps: if land.close.is_some() { 0.22 } else { 0.0 },
        }
    }

    /// The colour of the horizon under a unit direction.
    #[inline(always)]
    fn horizon(&self, direction: Vec3) -> Vec3 {
        let sunward = direction.dot(self.sun) * 0.5 + 0.5;
        let narrow = sunward * sunward;
        HAZE.mix(GLOW, narrow * narrow * 0.9)
    }

    /// The light from a unit direction, clouds aside.
    #[inline(always)]
    pub fn clear(&self, direction: Vec3) -> Vec3 {
        let height = math::max(direction.z + self.dip, 0.0);
        self.horizon(direction)
            .mix(ZENITH, height * height / (height * height + height * 0.1 + 0.006))
    }

    /// The light from a unit direction.
    #[inline(always)]
    pub fn light(&self, direction: Vec3) -> Vec3 {
        let height = math::max(direction.z + self.dip, 0.0);
        let across = 0.16 / (height + 0.12);
        let cloud = grain(direction.x * across + 0.3, direction.y * across + 0.15);
        let mut excess = cloud.value + cloud.swell * 0.3 - self.cloud_edge;
        if self.wisps > 0.0 {
            excess +=
                grain(direction.y * across * 7.3, direction.x * across * 7.3).value * self.wisps;
        }
        let cover = smoothstep(excess, 0.0, 0.5) * smoothstep(height, 0.004, 0.07);
        let lit = vec3(1.25, 1.2, 1.15).mix(vec3(0.66, 0.70, 0.80), smoothstep(excess, 0.25, 1.0));
        self.clear(direction).mix(lit, cover * 0.9)
    }

    /// What is left of `light` from `offset` away at the camera, with what the air adds.
    #[inline(always)]
    pub fn through_haze(&self, light: Vec3, offset: Vec3) -> Vec3 {
        let distance = offset.length();
        // The mean density along the way, in air that thins exponentially with height.
        let drop = math::min(-offset.z * self.thinning, 34.0);
        let mean = if drop.abs() < 0.01 { 1.0 } else { (math::exp(drop) - 1.0) / drop };
        let far = distance * self.per_horizon;
        let depth = self.density * mean * distance + far * far * (2.0 + far * 6.0);
        let kept = fading(EXTINCTION * depth);
        light * kept + self.horizon(offset * (1.0 / distance)) * (Vec3::ONE - kept)
    }
}

/// The share of light left after an optical depth: e to the minus that, near enough.
#[inline(always)]
pub fn fading(depth: Vec3) -> Vec3 {
    depth.map(|x| 1.0 / (1.0 + x * (1.0 + x * (0.5 + x * (0.15 + x * 0.08)))))
}
