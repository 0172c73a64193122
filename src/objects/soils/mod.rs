//! Layered soils: columns of materials that erosion wears through and soaks.

pub mod columns;
pub mod layering;
mod surveys;

pub use columns::{MAX_SOILS, Material, SKIN, Soils};
pub use layering::Cycle;
