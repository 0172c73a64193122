//! Detail taken from a real survey.

mod library;
mod node;
mod quilt;
#[cfg(test)]
mod tests;

pub use node::{BorrowDetail, ReadSurvey, survey_cell};
