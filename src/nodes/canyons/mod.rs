//! Canyons and the steps that make them.

mod boulders;
mod canyon;
mod carve;
mod components;
mod fords;
mod formations;
mod mean_shift;
mod network;
mod route;
mod side_canyons;
mod walls;

use crate::declare::Node;

pub const NODES: &[super::Declare] = &[
    canyon::Canyon::declaration,
    mean_shift::MeanShift::declaration,
    components::ComponentsOf::declaration,
    route::Route::declaration,
    fords::Fords::declaration,
    carve::Carve::declaration,
    side_canyons::SideCanyons::declaration,
    walls::Cliffs::declaration,
    walls::Foothills::declaration,
    walls::RockBands::declaration,
    boulders::Boulders::declaration,
];
