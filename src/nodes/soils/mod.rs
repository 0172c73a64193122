//! Layered soils: columns of materials that erosion wears through and soaks.

mod read_nodes;
mod stack_nodes;

use crate::declare::Node;

pub const NODES: &[super::Declare] = &[
    stack_nodes::Soil::declaration,
    stack_nodes::Layers::declaration,
    stack_nodes::Strata::declaration,
    read_nodes::Exposure::declaration,
    read_nodes::Thickness::declaration,
    read_nodes::Moisture::declaration,
    read_nodes::SoilsHeight::declaration,
    read_nodes::SoilsColor::declaration,
    read_nodes::SoilsMoisture::declaration,
];
