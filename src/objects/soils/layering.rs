//! Stacking soils into columns.

use super::{Material, Soils};
use crate::data::Field;
use crate::numerics::math::{max, min};

/// What lies under the last bed of a sequence.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Cycle {
    /// More of the last bed.
    Once,
    /// The first bed again.
    Repeated,
}

fn combined(a: &Field, b: &Field, combine: impl Fn(f32, f32) -> f32) -> Field {
    Field::new(a.grid, a.values.iter().zip(&b.values).map(|(&a, &b)| combine(a, b)).collect())
}

impl Soils {
    /// Columns sorted by the soils' surfaces, standing on 0 m: the highest soil shows.
    pub fn layers(soils: Vec<(Material, &Field)>, sediment: [f32; 3]) -> Self {
        let (materials, surfaces): (_, Vec<_>) =
            soils.into_iter().map(|(material, surface)| (material, surface.clone())).unzip();
        let (mut height, mut base) = (surfaces[0].clone(), Field::zeros(surfaces[0].grid));
        for surface in &surfaces {
            (height, base) = (combined(&height, surface, max), combined(&base, surface, min));
        }
        Self::dry(materials, sediment, surfaces, base, height)
    }

    /// Beds of the given thickness, hung one under another from `top`, and cut off at `ground`.
    pub fn strata(
        ground: &Field,
        beds: Vec<(Material, &Field)>,
        top: &Field,
        cycle: Cycle,
        sediment: [f32; 3],
    ) -> Self {
        let (materials, thicknesses): (_, Vec<_>) = beds.into_iter().unzip();
        let (mut surfaces, mut level) = (Vec::new(), top.clone());
        for thickness in thicknesses {
            let floor = combined(&level, thickness, |top, depth| top - max(depth, 0.0));
            surfaces.push(std::mem::replace(&mut level, floor));
        }
        if cycle == Cycle::Once {
            surfaces[0] = combined(top, ground, max);
        }
        let repeats = cycle == Cycle::Repeated;
        Self { repeats, ..Self::dry(materials, sediment, surfaces, level, ground.clone()) }
    }

    fn dry(
        mut materials: Vec<Material>,
        sediment: [f32; 3],
        surfaces: Vec<Field>,
        base: Field,
        height: Field,
    ) -> Self {
        materials.push(Material::sediment(sediment));
        let moisture = materials.iter().map(|_| Field::zeros(height.grid)).collect();
        Self { materials, surfaces, base, repeats: false, intact: height.clone(), height, moisture }
    }
}
