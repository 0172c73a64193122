//! Editions: the sets of defaults that a file can ask for.

use std::fmt;

/// It belongs to a file. Within one, a recipe keeps its samples in every release.
#[derive(Debug, Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub struct Edition(u32);

impl Edition {
    /// That of a file which names none.
    pub const FIRST: Self = Self(1);
    pub const LATEST: Self = Self(2);

    pub fn new(number: u32) -> Option<Self> {
        Self::all().find(|edition| edition.0 == number)
    }

    pub fn all() -> impl DoubleEndedIterator<Item = Self> {
        (Self::FIRST.0..=Self::LATEST.0).map(Self)
    }

    pub fn number(self) -> u32 {
        self.0
    }
}

impl Default for Edition {
    fn default() -> Self {
        Self::FIRST
    }
}

impl fmt::Display for Edition {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        self.0.fmt(f)
    }
}
