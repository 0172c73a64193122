//! The ground close up: its rock, the detail of its slopes, and its valley floors.

mod bedding;

use crate::declare::Node;

pub const NODES: &[super::Declare] =
    &[bedding::Beds::declaration, bedding::RockHardness::declaration];
