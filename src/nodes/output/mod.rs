//! What a build gives: files and reports.

mod export;
mod raster;
mod report;
mod rescale;

use crate::declare::Node;

pub const NODES: &[super::Declare] = &[
    export::Export::declaration,
    export::WriteObject::declaration,
    raster::WriteRaster::declaration,
    rescale::Rescale::declaration,
    report::Report::declaration,
];
