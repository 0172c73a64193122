//! Real elevation data: read onto the map, or imitated through its distribution of heights.

mod files;
mod matching;
mod nodes;

pub use files::{Elevation, Tiles, paths_and_name};
pub use matching::match_profile;

use crate::declare::Node;

pub const NODES: &[super::Declare] = &[
    files::Elevation::declaration,
    files::Mask::declaration,
    files::NewProfile::declaration,
    nodes::Relief::declaration,
    nodes::MatchProfile::declaration,
];
