//! Detail that follows the slopes: gullies, crags, scree and landslides.

mod face;
mod ladder;
mod node;
pub mod pits;
mod sheet;
mod slides;
#[cfg(test)]
mod tests;
mod wear;

pub use node::{AddDetail, Amplify};
