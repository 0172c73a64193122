//! Where water runs and where it stands.

mod bed;
mod crossings;
mod nodes;
mod rivers;
mod sea;
mod standing;
#[cfg(test)]
mod tests;

use crate::declare::Node;

pub const NODES: &[super::Declare] = &[
    nodes::FillSinks::declaration,
    nodes::Breach::declaration,
    nodes::Drainage::declaration,
    nodes::Wetness::declaration,
    sea::SeaNode::declaration,
    nodes::LakesNode::declaration,
    nodes::RiversNode::declaration,
];
