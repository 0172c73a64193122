//! Routing water over a grid: where each sample drains, and how depressions fill and spill.

pub mod basins;
mod descent;
pub mod drainage;
mod flats;
mod network;
pub mod sinks;
mod stoppable;
pub mod streams;

pub use descent::Surface;
pub use network::Network;
pub use sinks::{fill_sinks, filled, try_filled};
