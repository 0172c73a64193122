//! The standard library, as `build.rs` puts it together from `graphs/std/`.

use crate::data::Edition;

/// A module's name, the edition from which this text holds, and the text. Editions rise.
static MODULES: &[(&str, u32, &str)] = include!(concat!(env!("OUT_DIR"), "/standard.rs"));

/// The names that follow `std.`.
pub fn names() -> impl Iterator<Item = &'static str> {
    MODULES.iter().filter(|module| module.1 == Edition::FIRST.number()).map(|module| module.0)
}

pub fn text(name: &str, edition: Edition) -> Option<&'static str> {
    let holds = |module: &&(&str, u32, &str)| module.0 == name && module.1 <= edition.number();
    MODULES.iter().rfind(holds).map(|module| module.2)
}

/// The module that defines a function.
pub fn home_of(function: &str, edition: Edition) -> Option<&'static str> {
    let heading = format!("\nfn {function}(");
    names().find(|name| text(name, edition).is_some_and(|text| text.contains(&heading)))
}
