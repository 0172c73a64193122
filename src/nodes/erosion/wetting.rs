//! How soils answer running water, in both kinds of water erosion.

use super::site::plane;
use crate::objects::soils::Soils;

/// The share of a saturated soil's wear that a dry one suffers.
pub(super) const DRY_WEAR: f32 = 0.4;

/// The floor, softness and absorption of the bed that shows at `intact`.
pub(super) fn bed(soils: &Soils, sample: usize, intact: f32) -> [f32; 3] {
    let bed = soils.bed(sample, intact);
    let material = &soils.materials[bed.soil];
    [bed.floor, 1.0 - material.hardness, material.absorption]
}

/// The saturation of every column's top layer.
pub(super) fn wetness(soils: &Soils) -> Vec<f32> {
    plane(soils.grid().samples(), |sample| soils.surface_moisture(sample))
}
