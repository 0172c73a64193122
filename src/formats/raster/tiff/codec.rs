//! The compressions of a TIFF's strips and tiles.

use std::io::{Cursor, Read};

use ::image::ImageDecoder;
use ::image::codecs::{jpeg::JpegDecoder, webp::WebPDecoder};
use ::tiff::decoder::IfdDecoder;
use ::tiff::tags::Tag;
use fax::{BitReader, Color};

use super::unsupported;
use crate::formats::FileProblem;
use crate::formats::raster::image::DEFLATE_RATIO;
use crate::formats::raster::source::allocate;

const FAX_OPTIONS: Tag = Tag::Unknown(292);
const LERC_PARAMETERS: Tag = Tag::Unknown(50_674);
/// Twice the dictionary of xz's strongest preset.
const LZMA_KILOBYTES: u32 = 128 << 10;
/// Some codecs store a chunk of one value in a few bytes, whatever its size. So each may unpack to
/// this much, besides what its length allows.
const FLAT_CHUNK: f64 = (64 << 20) as f64;

#[derive(PartialEq)]
pub(super) enum Codec {
    None,
    Lzw,
    Deflate,
    PackBits,
    Zstd,
    Lzma,
    /// With the tables that all chunks share.
    Jpeg(Vec<u8>),
    WebP,
    /// Runs of white and black, with each row on a new byte or after a marker.
    Runs {
        has_markers: bool,
    },
    Fax4,
    /// With what it is compressed again by.
    Lerc(Box<Codec>),
}

/// The part of a chunk that is wanted.
#[derive(Clone, Copy)]
pub(super) struct Shape {
    pub columns: usize,
    /// From the chunk's first.
    pub rows: usize,
    /// Of a whole chunk.
    pub most_rows: usize,
    pub channels: usize,
    /// Bytes in a row.
    pub stride: usize,
}

pub(super) enum Decoded {
    Bytes(Vec<u8>),
    Numbers(Vec<f64>),
}

fn damaged(cause: impl std::fmt::Display) -> FileProblem {
    FileProblem::unreadable("TIFF", cause)
}

fn ends_early() -> FileProblem {
    FileProblem::truncated("a strip or a tile ends early")
}

impl Codec {
    pub fn read(code: usize, tags: &mut IfdDecoder, bits: usize) -> Result<Self, FileProblem> {
        let mut numbers =
            |tag| tags.find_tag_unsigned_vec::<u32>(tag).ok().flatten().unwrap_or_default();
        Ok(match (code, bits) {
            (1, _) => Self::None,
            (2, 1) => Self::Runs { has_markers: false },
            (3, 1) if numbers(FAX_OPTIONS).first().is_some_and(|options| options & 1 == 1) => {
                return Err(unsupported("two-dimensional Group 3 fax compression"));
            }
            (3, 1) => Self::Runs { has_markers: true },
            (4, 1) => Self::Fax4,
            (5, _) => Self::Lzw,
            (7, 8) => {
                let tables = tags.find_tag(Tag::JPEGTables)?.map(|tables| tables.into_u8_vec());
                Self::Jpeg(tables.transpose()?.unwrap_or_default())
            }
            (8 | 32_946, _) => Self::Deflate,
            (32_773, _) => Self::PackBits,
            (34_887, _) => Self::Lerc(Box::new(match numbers(LERC_PARAMETERS).get(1) {
                Some(1) => Self::Deflate,
                Some(2) => Self::Zstd,
                _ => Self::None,
            })),
            (34_925, _) => Self::Lzma,
            (50_000, _) => Self::Zstd,
            (50_001, 8) => Self::WebP,
            (6, _) => return Err(unsupported("old-style JPEG compression")),
            (7, _) => return Err(unsupported(format!("{bits}-bit JPEG compression"))),
            (33_003 | 33_005 | 34_712, _) => return Err(unsupported("JPEG 2000 compression")),
            (50_002 | 52_546, _) => return Err(unsupported("JPEG XL compression")),
            _ => return Err(unsupported(format!("compression {code} on {bits}-bit samples"))),
        })
    }

    /// Whether the predictor tag applies.
    pub fn is_predicted(&self) -> bool {
        matches!(self, Self::Lzw | Self::Deflate | Self::Zstd | Self::Lzma)
    }

    /// Whether YCbCr colours come out as red, green and blue.
    pub fn gives_rgb(&self) -> bool {
        matches!(self, Self::Jpeg(_))
    }

    /// The most bytes that one stored byte is taken to give.
    pub fn best_ratio(&self) -> f64 {
        match self {
            Self::None => 1.0,
            Self::Deflate => DEFLATE_RATIO,
            Self::Lzw | Self::PackBits => 4096.0,
            _ => 65_536.0,
        }
    }

    pub fn decode(&self, stored: Vec<u8>, shape: Shape) -> Result<Decoded, FileProblem> {
        let allowed = stored.len() as f64 * self.best_ratio() + FLAT_CHUNK;
        if shape.stride as f64 * shape.rows as f64 > allowed {
            return Err(ends_early());
        }
        let mut bytes = match self {
            Self::None => return Ok(Decoded::Bytes(stored)),
            Self::Lerc(outer) => return lerc(outer, &stored, shape, allowed).map(Decoded::Numbers),
            _ => allocate(shape.stride * shape.rows)?,
        };
        match self {
            Self::Lzw => lzw(&stored, &mut bytes)?,
            Self::PackBits => pack_bits(&stored, &mut bytes).ok_or_else(ends_early)?,
            Self::Runs { has_markers } => runs(stored, *has_markers, shape, &mut bytes)
                .ok_or_else(|| damaged("its fax data is damaged"))?,
            Self::Fax4 => fax4(stored, shape, &mut bytes)?,
            Self::Jpeg(tables) => {
                // The tables lose their end marker, and the chunk its start marker.
                let whole = match (tables.len().checked_sub(2), stored.get(2..)) {
                    (Some(end), Some(rest)) => [&tables[..end], rest].concat(),
                    _ => stored,
                };
                picture(
                    JpegDecoder::new(Cursor::new(whole)).map_err(damaged)?,
                    shape,
                    allowed,
                    &mut bytes,
                )?;
            }
            Self::WebP => picture(
                WebPDecoder::new(Cursor::new(stored)).map_err(damaged)?,
                shape,
                allowed,
                &mut bytes,
            )?,
            _ => self.stream(&stored)?.read_exact(&mut bytes).map_err(damaged)?,
        }
        Ok(Decoded::Bytes(bytes))
    }

    fn stream<'a>(&self, stored: &'a [u8]) -> Result<Box<dyn Read + 'a>, FileProblem> {
        Ok(match self {
            Self::Deflate => Box::new(flate2::bufread::ZlibDecoder::new(stored)),
            Self::Zstd => Box::new(zstd::Decoder::with_buffer(stored)?),
            Self::Lzma => {
                Box::new(lzma_rust2::XzReader::new_mem_limit(stored, false, LZMA_KILOBYTES))
            }
            _ => Box::new(stored),
        })
    }
}

fn lzw(mut stored: &[u8], mut bytes: &mut [u8]) -> Result<(), FileProblem> {
    // Before TIFF 6, codes had their lowest bit first.
    let mut decoder = match stored {
        [0, second, ..] if second & 1 == 1 => weezl::decode::Decoder::new(weezl::BitOrder::Lsb, 8),
        _ => weezl::decode::Decoder::with_tiff_size_switch(weezl::BitOrder::Msb, 8),
    };
    // The decoder may hold bytes back after the last input, so it is asked until it gives nothing.
    let mut idle = 0;
    while !bytes.is_empty() {
        let step = decoder.decode_bytes(stored, bytes);
        (stored, bytes) = (&stored[step.consumed_in..], &mut bytes[step.consumed_out..]);
        idle = if step.consumed_in + step.consumed_out == 0 { idle + 1 } else { 0 };
        match step.status {
            _ if bytes.is_empty() => {}
            Err(error) => return Err(damaged(error)),
            Ok(_) if idle > 2 => return Err(ends_early()),
            Ok(_) => {}
        }
    }
    Ok(())
}

fn pack_bits(mut stored: &[u8], mut bytes: &mut [u8]) -> Option<()> {
    while !bytes.is_empty() {
        let code = *stored.split_off_first()? as i8;
        let count = (usize::from(code.unsigned_abs()) + 1).min(bytes.len());
        match code {
            i8::MIN => {}
            0.. => bytes.split_off_mut(..count)?.copy_from_slice(stored.split_off(..count)?),
            _ => bytes.split_off_mut(..count)?.fill(*stored.split_off_first()?),
        }
    }
    Some(())
}

fn set_bits(line: &mut [u8], columns: impl Iterator<Item = usize>) {
    columns.for_each(|column| line[column / 8] |= 0x80 >> (column % 8));
}

/// Modified Huffman coding, from ITU-T T.4. Black is stored as 1.
fn runs(mut stored: Vec<u8>, has_markers: bool, shape: Shape, bytes: &mut [u8]) -> Option<()> {
    /// A code for this many pixels or more is followed by another of the same colour.
    const MAKE_UP: usize = 64;
    // The decoder looks further ahead than the last code reaches.
    stored.extend([0; 2]);
    let mut bits = fax::slice_reader(&stored);
    for line in bytes.chunks_mut(shape.stride) {
        if has_markers {
            while bits.peek(1)? == 0 {
                bits.consume(1).ok()?;
            }
            bits.consume(1).ok()?;
        }
        let (mut column, mut is_black, mut is_open) = (0, false, true);
        while column < shape.columns || is_open {
            let decode = if is_black { fax::maps::black::decode } else { fax::maps::white::decode };
            let run = usize::from(decode(&mut bits)?);
            if is_black {
                set_bits(line, column..shape.columns.min(column + run));
            }
            (column, is_open) = (column + run, run >= MAKE_UP);
            is_black ^= !is_open;
        }
        if !has_markers {
            bits.consume(bits.bits_to_byte_boundary()).ok()?;
        }
    }
    Some(())
}

fn fax4(mut stored: Vec<u8>, shape: Shape, bytes: &mut [u8]) -> Result<(), FileProblem> {
    stored.extend([0; 2]);
    let (width, mut lines) = (shape.columns as u32, bytes.chunks_mut(shape.stride));
    let done =
        fax::decoder::decode_g4(stored.into_iter(), width, Some(shape.rows as u32), |changes| {
            let pixels = fax::decoder::pels(changes, width).enumerate();
            let black = pixels.filter(|pixel| pixel.1 == Color::Black).map(|pixel| pixel.0);
            if let Some(line) = lines.next() {
                set_bits(line, black);
            }
        });
    done.ok_or_else(|| damaged("its fax data is damaged"))
}

fn picture(
    decoder: impl ImageDecoder,
    shape: Shape,
    allowed: f64,
    bytes: &mut [u8],
) -> Result<(), FileProblem> {
    let (columns, rows) = decoder.dimensions();
    let channels = usize::from(decoder.color_type().channel_count());
    // An opaque tile of WebP leaves its alpha out.
    let lacks_alpha = (channels, shape.channels) == (3, 4);
    if columns as usize != shape.columns
        || !(shape.rows..=shape.most_rows).contains(&(rows as usize))
        || channels != shape.channels && !lacks_alpha
        || decoder.total_bytes() as f64 > allowed
    {
        return Err(damaged("a strip or a tile has another size than the header says"));
    }
    let mut whole = allocate(decoder.total_bytes() as usize)?;
    decoder.read_image(&mut whole).map_err(damaged)?;
    bytes.fill(u8::MAX);
    for (to, from) in bytes.chunks_mut(shape.channels).zip(whole.chunks(channels)) {
        to[..channels].copy_from_slice(from);
    }
    Ok(())
}

fn lerc(outer: &Codec, stored: &[u8], shape: Shape, allowed: f64) -> Result<Vec<f64>, FileProblem> {
    let mut blob = Vec::new();
    outer.stream(stored)?.take(allowed as u64).read_to_end(&mut blob).map_err(damaged)?;
    let info = lerc_reader::inspect_first(&blob).map_err(damaged)?;
    let [columns, rows, depth] = [info.width, info.height, info.depth].map(|side| side as usize);
    // An alpha channel that is all on or off is stored as the mask.
    if columns != shape.columns
        || !(shape.rows..=shape.most_rows).contains(&rows)
        || !(shape.channels.max(2) - 1..=shape.channels).contains(&depth)
        || shape.stride as f64 * rows as f64 > allowed
    {
        return Err(damaged("a strip or a tile has another size than the header says"));
    }
    let decoded = lerc_reader::decode_first_to_f64(&blob).map_err(damaged)?;
    let mut numbers = allocate(columns * shape.rows * shape.channels)?;
    let pixels = numbers.chunks_mut(shape.channels).zip(decoded.pixels.chunks_exact(depth));
    for (index, (to, from)) in pixels.enumerate() {
        let is_void = decoded.mask.as_ref().is_some_and(|mask| mask.get(index) == Some(&0));
        to.fill(if is_void { f64::NAN } else { u8::MAX.into() });
        if !is_void {
            to[..depth].copy_from_slice(from);
        }
    }
    Ok(numbers)
}
