//! Thermal, hydraulic and droplet erosion.

mod arguments;
mod beds;
mod droplets;
mod hydraulic;
mod plot;
mod site;
mod stencil;
#[cfg(test)]
mod tests;
mod thermal;
mod wetting;

use site::Amount;

use crate::declare::Node;

pub const NODES: &[super::Declare] = &[
    thermal::node::ErodeThermal::declaration,
    hydraulic::node::ErodeHydraulic::declaration,
    droplets::node::ErodeDroplets::declaration,
];
