//! Paths and points, and distances to them.

mod distance;
mod meander;
mod members;
mod reshape;
mod shapes;

use crate::declare::Node;

pub const NODES: &[super::Declare] = &[
    shapes::PathsFrom::declaration,
    shapes::PointsFrom::declaration,
    distance::DistanceTo::declaration,
    distance::Draw::declaration,
    reshape::Drape::declaration,
    reshape::DrapePaths::declaration,
    reshape::DrapePoints::declaration,
    reshape::Smooth::declaration,
    meander::Meander::declaration,
    members::PathsMask::declaration,
    members::PathsCount::declaration,
    members::PathsLength::declaration,
    members::PointsMask::declaration,
    members::PointsCount::declaration,
    members::MeasureShape::declaration,
];
