//! Land shaped by ice.

mod glaciers;
mod node;
#[cfg(test)]
mod tests;
mod troughs;

use crate::declare::Node;

pub const NODES: &[super::Declare] = &[
    node::ErodeGlacial::declaration,
    node::FindTroughs::declaration,
    node::CarveTroughs::declaration,
];
