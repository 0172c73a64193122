//! Files read and written, one module per format.

pub mod encode;
pub mod model;
mod problem;
pub mod raster;
pub mod text;
pub mod vector;

pub use problem::FileProblem;
use problem::FileProblem as Problem;
