//! The ground close up: its rock, the detail of its slopes, and its valley floors.

mod amplify;
mod bedding;
mod example;
mod floodplains;

use crate::declare::Node;

pub const NODES: &[super::Declare] = &[
    bedding::Beds::declaration,
    bedding::RockHardness::declaration,
    amplify::Amplify::declaration,
    amplify::AddDetail::declaration,
    example::ReadSurvey::declaration,
    example::BorrowDetail::declaration,
    floodplains::Floodplains::declaration,
];
