//! Fused stages: connected pointwise nodes as one tape, and its two evaluators.

pub mod cpu;
pub mod gpu;
pub mod tape;
#[cfg(test)]
mod tests;
