//! Thermal, hydraulic and droplet erosion.

mod arguments;
mod bedded;
mod beds;
mod droplets;
mod hydraulic;
mod lattice;
mod plot;
mod site;
mod stages;
mod stencil;
#[cfg(test)]
mod tests;
mod thermal;
mod wetting;

use crate::declare::Node;

pub const NODES: &[super::Declare] = &[
    thermal::node::ErodeThermal::declaration,
    hydraulic::node::ErodeHydraulic::declaration,
    droplets::node::ErodeDroplets::declaration,
];
