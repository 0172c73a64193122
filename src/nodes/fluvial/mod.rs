//! Mountains carved by rivers.

mod balance;
mod beds;
mod grading;
mod guide;
mod hillsides;
mod landscape;
mod lattice;
mod layout;
mod nodes;
mod sediment;
mod setting;
mod solver;
mod stream_power;
mod summits;
#[cfg(test)]
mod tests;

use crate::declare::Node;

pub const NODES: &[super::Declare] = &[
    nodes::ErodeFluvial::declaration,
    nodes::CarveValleys::declaration,
    nodes::StreamPowerNode::declaration,
];
