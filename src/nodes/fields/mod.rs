//! Noise, arithmetic, filters and colour: what every recipe is made of.

mod blur;
mod coarse;
mod color;
mod curve;
mod lists;
mod maths;
mod measures;
mod noise;
mod occlusion;
mod plane;
mod position;
mod random_points;
mod shaping;
mod stamp;
mod surface;
#[cfg(test)]
mod tests;
mod transform;
mod warp;

pub use measures::Fingerprint;

use crate::declare::Node;

pub const NODES: &[super::Declare] = &[
    noise::Noise::declaration,
    noise::FractalNoise::declaration,
    position::X::declaration,
    position::Y::declaration,
    position::Offset::declaration,
    position::Distance::declaration,
    position::Extent::declaration,
    position::Size::declaration,
    position::Center::declaration,
    position::CellSize::declaration,
    position::Wraps::declaration,
    maths::Abs::declaration,
    maths::Min::declaration,
    maths::Max::declaration,
    maths::Floor::declaration,
    maths::Round::declaration,
    maths::Mod::declaration,
    maths::Pow::declaration,
    maths::Sqrt::declaration,
    maths::Exp::declaration,
    maths::Ln::declaration,
    maths::Sin::declaration,
    maths::Cos::declaration,
    maths::Tan::declaration,
    maths::Atan2::declaration,
    lists::Sum::declaration,
    lists::Len::declaration,
    lists::Random::declaration,
    shaping::Clamp::declaration,
    shaping::Mix::declaration,
    shaping::Smoothstep::declaration,
    shaping::Remap::declaration,
    shaping::Normalize::declaration,
    shaping::Terrace::declaration,
    shaping::Blend::declaration,
    curve::Curve::declaration,
    blur::Blur::declaration,
    warp::Warp::declaration,
    warp::Displace::declaration,
    transform::Transform::declaration,
    transform::ResampleMoved::declaration,
    transform::MovePaths::declaration,
    transform::MovePoints::declaration,
    plane::Plane::declaration,
    stamp::Stamp::declaration,
    stamp::CutStamps::declaration,
    stamp::PressStamps::declaration,
    random_points::RandomPoints::declaration,
    random_points::PlacePoints::declaration,
    coarse::Coarse::declaration,
    coarse::Resample::declaration,
    surface::Slope::declaration,
    surface::Aspect::declaration,
    surface::Curvature::declaration,
    surface::Hillshade::declaration,
    surface::Normals::declaration,
    occlusion::Occlusion::declaration,
    color::Rgb::declaration,
    color::Colorize::declaration,
    measures::Lowest::declaration,
    measures::Highest::declaration,
    measures::Mean::declaration,
    measures::Share::declaration,
    measures::Percentile::declaration,
    measures::RankBucket::declaration,
    measures::RankValue::declaration,
    measures::Fingerprint::declaration,
];
