//! Where water runs and where it stands.

mod bed;
mod nodes;
mod rivers;
mod standing;
#[cfg(test)]
mod tests;

use crate::declare::Node;

pub const NODES: &[super::Declare] = &[
    nodes::FillSinks::declaration,
    nodes::Breach::declaration,
    nodes::Drainage::declaration,
    nodes::Wetness::declaration,
    nodes::Sea::declaration,
    nodes::LakesNode::declaration,
    nodes::RiversNode::declaration,
];
