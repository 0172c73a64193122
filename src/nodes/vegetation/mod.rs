//! Trees, rocks and where they stand.

mod blue_noise;
mod models;
mod rock;
mod scatter;
mod species;
#[cfg(test)]
mod tests;

use crate::declare::Node;

pub const NODES: &[super::Declare] = &[
    models::Tree::declaration,
    models::Rock::declaration,
    models::LowDetail::declaration,
    species::Species::declaration,
    species::Scatter::declaration,
];
