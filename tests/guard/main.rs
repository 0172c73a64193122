//! Holds this build to each release. See README.md.

mod api;
mod interface;
mod release;
mod samples;
#[allow(dead_code)]
#[path = "../suite/support.rs"]
mod support;
