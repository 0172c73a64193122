//! Subdivision, ridge lines and pins.

mod diamond_square;
mod flanks;
mod gpu;
mod inverse;
mod lattice;
mod loft;
mod particles;
mod pins;
mod subdivide;
#[cfg(test)]
mod tests;

use crate::declare::Node;

pub const NODES: &[super::Declare] = &[
    diamond_square::DiamondSquare::declaration,
    particles::Ridges::declaration,
    pins::PinsFrom::declaration,
    inverse::Mdi::declaration,
    loft::Loft::declaration,
];
