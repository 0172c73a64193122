//! Numbers at given places in a binary header.

use super::FileProblem;

/// Reads from a slice, in which anything beyond the end means that the file is truncated.
#[derive(Clone, Copy)]
pub(super) struct Bytes<'a> {
    pub all: &'a [u8],
    pub is_big_endian: bool,
}

macro_rules! numbers {
    ($($type:ident),+) => {$(
        pub fn $type(self, at: usize) -> Result<$type, FileProblem> {
            let mut word = [0; size_of::<$type>()];
            word.copy_from_slice(self.slice(at, size_of::<$type>())?);
            Ok(if self.is_big_endian { $type::from_be_bytes(word) } else { $type::from_le_bytes(word) })
        }
    )+};
}

impl<'a> Bytes<'a> {
    pub fn little(all: &'a [u8]) -> Self {
        Self { all, is_big_endian: false }
    }

    pub fn big(all: &'a [u8]) -> Self {
        Self { all, is_big_endian: true }
    }

    pub fn slice(self, at: usize, length: usize) -> Result<&'a [u8], FileProblem> {
        let part = self.all.get(at..).and_then(|rest| rest.get(..length));
        part.ok_or_else(|| FileProblem::truncated("it ends early"))
    }

    numbers!(u8, u16, i16, u32, f32, f64);
}
