//! What the user can say about a file that the file does not say itself.

use super::units::{FOOT, US_FOOT};
use crate::data::{Cancel, Window};
use crate::formats::FileProblem;

/// The reader's options. Most are the parameter of `elevation` with the same name.
#[derive(Debug, Clone, Default)]
pub struct Options {
    /// The heights of black and white, or of 0 and 1 in a file of floats.
    pub range: Option<[f64; 2]>,
    pub encoding: Option<Encoding>,
    pub channel: Option<Channel>,
    /// Columns and rows of a headerless file.
    pub size: Option<[usize; 2]>,
    pub byte_order: Option<ByteOrder>,
    pub sample: Option<Sample>,
    /// What each column of a text file holds.
    pub columns: Option<Vec<Column>>,
    pub decimal: Option<Decimal>,
    /// A stored value that marks voids, besides the file's own.
    pub nodata: Option<f64>,
    /// The unit of the stored heights.
    pub unit: Option<HeightUnit>,
    pub coordinates: Option<Coordinates>,
    /// Metres between samples, for a file that does not say or for scattered points.
    pub cell: Option<f64>,
    /// The file is upside down.
    pub flip: bool,
    /// The part of the file to read.
    pub window: Option<Window>,
    /// Reads the file as a painted mask: black to white is 0..1, and transparent is 0.
    pub as_mask: bool,
    /// The stored value at which a mask is 1, instead of white.
    pub white: Option<f64>,
    /// The band to read, from 0, as a VRT names it.
    pub band: Option<usize>,
    /// Stops the decoding.
    pub cancel: Cancel,
}

/// Declares an enum whose variants are words of the language and of the command line.
macro_rules! words {
    ($(#[$doc:meta])* $name:ident { $($variant:ident = $word:literal),+ }) => {
        $(#[$doc])*
        #[derive(Debug, Clone, Copy, PartialEq, Eq, clap::ValueEnum)]
        pub enum $name {
            $(#[value(name = $word)] $variant),+
        }

        impl $name {
            pub const WORDS: &[&str] = &[$($word),+];
        }
    };
}

words! {
    /// How a pixel's colour holds a height.
    Encoding { Grey = "grey", TerrainRgb = "terrain_rgb", Terrarium = "terrarium", Gsi = "gsi" }
}
words! {
    /// One channel of an image.
    Channel { Red = "red", Green = "green", Blue = "blue", Alpha = "alpha" }
}
words! {
    /// Which end of a number comes first.
    ByteOrder { Little = "little", Big = "big" }
}
words! {
    /// The type of a binary number.
    Sample {
        U8 = "u8", I8 = "i8", U16 = "u16", I16 = "i16", U32 = "u32", I32 = "i32",
        U64 = "u64", I64 = "i64", F16 = "f16", F32 = "f32", F64 = "f64"
    }
}
words! {
    /// What a column of text holds.
    Column { X = "x", Y = "y", Z = "z", Skip = "skip" }
}
words! {
    /// The mark before a number's fraction.
    Decimal { Point = "point", Comma = "comma" }
}
words! {
    /// A unit of stored heights.
    HeightUnit {
        Metres = "metres", Feet = "feet", UsFeet = "us_feet", Centimetres = "centimetres",
        Decimetres = "decimetres", Millimetres = "millimetres"
    }
}
words! {
    /// The unit of a file's x and y.
    Coordinates { Metres = "metres", Feet = "feet", UsFeet = "us_feet", Degrees = "degrees" }
}

words! {
    /// How a file is laid over a terrain: by its coordinates or else stretched, corner to corner,
    /// scaled evenly to cover it, or at its true size.
    Fit { Auto = "auto", Stretch = "stretch", Cover = "cover", Actual = "actual" }
}

impl Column {
    /// Reads `skip,y,x,z`, `y x z` or `yxz`.
    pub fn list(text: &str) -> Result<Vec<Self>, FileProblem> {
        let words = text.split(|c: char| !c.is_alphanumeric()).filter(|word| !word.is_empty());
        let words = words
            .flat_map(|word| word.split_inclusive(move |_| !word.eq_ignore_ascii_case("skip")));
        let columns: Result<_, _> =
            words.map(|word| clap::ValueEnum::from_str(word, true)).collect();
        columns.map_err(|_| FileProblem::new("each column is x, y, z or skip"))
    }
}

impl HeightUnit {
    /// Metres in the unit.
    pub fn metres(self) -> f64 {
        match self {
            Self::Metres => 1.0,
            Self::Feet => FOOT,
            Self::UsFeet => US_FOOT,
            Self::Centimetres => 0.01,
            Self::Decimetres => 0.1,
            Self::Millimetres => 0.001,
        }
    }

    /// The unit that a file spells out, if it is one of these.
    pub(super) fn named(name: &str) -> Option<Self> {
        let (metres, all) =
            (super::units::named(name)?, <Self as clap::ValueEnum>::value_variants());
        all.iter().copied().find(|unit| unit.metres() == metres)
    }
}

impl Sample {
    pub(super) fn bytes(self) -> usize {
        match self {
            Self::U8 | Self::I8 => 1,
            Self::U16 | Self::I16 | Self::F16 => 2,
            Self::U32 | Self::I32 | Self::F32 => 4,
            Self::U64 | Self::I64 | Self::F64 => 8,
        }
    }

    pub(super) fn is_float(self) -> bool {
        matches!(self, Self::F16 | Self::F32 | Self::F64)
    }

    /// The stored values of black and white.
    pub(super) fn full_scale(self) -> [f64; 2] {
        let levels = (1u128 << (8 * self.bytes())) as f64;
        match self {
            Self::U8 | Self::U16 | Self::U32 | Self::U64 => [0.0, levels - 1.0],
            Self::I8 | Self::I16 | Self::I32 | Self::I64 => [-levels / 2.0, levels / 2.0 - 1.0],
            Self::F16 | Self::F32 | Self::F64 => [0.0, 1.0],
        }
    }

    /// Replaces the contents of `numbers` with those in `bytes`.
    pub(super) fn decode(self, bytes: &[u8], order: ByteOrder, numbers: &mut Vec<f64>) {
        macro_rules! decode {
            ($type:ty, $widen:expr) => {{
                let words = bytes.as_chunks().0.iter();
                match order {
                    ByteOrder::Little => {
                        numbers.extend(words.map(|&word| <$type>::from_le_bytes(word)).map($widen))
                    }
                    ByteOrder::Big => {
                        numbers.extend(words.map(|&word| <$type>::from_be_bytes(word)).map($widen))
                    }
                }
            }};
        }
        numbers.clear();
        match self {
            Self::U8 => decode!(u8, f64::from),
            Self::I8 => decode!(i8, f64::from),
            Self::U16 => decode!(u16, f64::from),
            Self::I16 => decode!(i16, f64::from),
            Self::U32 => decode!(u32, f64::from),
            Self::I32 => decode!(i32, f64::from),
            Self::U64 => decode!(u64, |number| number as f64),
            Self::I64 => decode!(i64, |number| number as f64),
            Self::F16 => decode!(exr::prelude::f16, f64::from),
            Self::F32 => decode!(f32, f64::from),
            Self::F64 => decode!(f64, |number| number),
        }
    }
}

impl ByteOrder {
    pub(super) const NATIVE: Self =
        if cfg!(target_endian = "big") { Self::Big } else { Self::Little };
}
