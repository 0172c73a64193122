//! A TIFF's mask band: a second image, whose zeros are the voids of the first.
//!
//! The `tiff` crate does not decode one, so its strips or tiles are read here.

use std::io::{Read, SeekFrom};

use flate2::read::ZlibDecoder;
use tiff::TiffError;
use tiff::decoder::IfdDecoder;
use tiff::tags::Tag;

use super::geotiff::{File, unpack};
use crate::data::Window;
use crate::formats::FileProblem;

/// The `NewSubfileType` of the full-size mask. Those of overviews have another bit set too.
const MASK: u32 = 4;
/// More than any pyramid of overviews and their masks. It ends a chain that runs in a circle.
const MOST_IMAGES: usize = 64;

pub(super) struct MaskBand {
    width: usize,
    bits: usize,
    is_deflated: bool,
    /// Columns and rows of a strip or a tile.
    chunk: [usize; 2],
    /// Each chunk's offset and length.
    places: Vec<(u64, u64)>,
}

impl MaskBand {
    /// The mask of the first image, which has `size`. One that cannot be read is a warning.
    pub fn find(
        file: &mut File,
        size: [usize; 2],
        warnings: &mut Vec<FileProblem>,
    ) -> Option<Self> {
        let mut next = file.image_ifd().directory().next();
        for _ in 0..MOST_IMAGES {
            let directory = file.read_directory(next?).ok()?;
            let mut tags = file.read_directory_tags(&directory);
            if tags.find_tag_unsigned(Tag::NewSubfileType).ok()? == Some(MASK) {
                let mask = Self::described_by(&mut tags, size).ok().flatten();
                warnings.extend(mask.is_none().then(|| {
                    FileProblem::new("the mask band cannot be read, so its voids count as ground")
                        .hint("turn them into no-data: gdalwarp -dstnodata -9999 -ot Float32 in.tif out.tif")
                }));
                return mask;
            }
            next = directory.next();
        }
        None
    }

    fn described_by(tags: &mut IfdDecoder, size: [usize; 2]) -> Result<Option<Self>, TiffError> {
        let mut number =
            |tag| tags.find_tag_unsigned::<u32>(tag).map(|found| found.map(|n| n as usize));
        let is_same_size = [number(Tag::ImageWidth)?, number(Tag::ImageLength)?] == size.map(Some);
        let bits = number(Tag::BitsPerSample)?.unwrap_or(1);
        let compression = number(Tag::Compression)?.unwrap_or(1);
        let is_predicted = number(Tag::Predictor)?.is_some_and(|predictor| predictor != 1);
        let (chunk, offsets, lengths) = match (number(Tag::TileWidth)?, number(Tag::TileLength)?) {
            (Some(across), Some(down)) => ([across, down], Tag::TileOffsets, Tag::TileByteCounts),
            _ => {
                let rows = number(Tag::RowsPerStrip)?.unwrap_or(size[1]);
                ([size[0], rows], Tag::StripOffsets, Tag::StripByteCounts)
            }
        };
        let places: Vec<_> = tags
            .get_tag_u64_vec(offsets)?
            .into_iter()
            .zip(tags.get_tag_u64_vec(lengths)?)
            .collect();
        let is_readable = is_same_size
            && matches!((bits, compression, is_predicted), (1 | 8, 1 | 8 | 32_946, false))
            && (1..=size[0].max(1 << 14)).contains(&chunk[0])
            && chunk[1] > 0
            && places.len() / size[0].div_ceil(chunk[0]).max(1) >= size[1].div_ceil(chunk[1]);
        Ok(is_readable.then_some(Self {
            width: size[0],
            bits,
            is_deflated: compression != 1,
            chunk,
            places,
        }))
    }

    /// Turns a window's masked samples into NaN.
    pub fn apply(
        &self,
        file: &mut File,
        window: Window,
        values: &mut [f32],
    ) -> Result<(), FileProblem> {
        let [across, down] = self.chunk;
        let (east, south) = (window.column + window.width, window.row + window.height);
        let mut line = vec![0; (across * self.bits).div_ceil(8)];
        for north in (window.row / down * down..south).step_by(down) {
            for west in (window.column / across * across..east).step_by(across) {
                let mut bytes =
                    self.open(file, north / down * self.width.div_ceil(across) + west / across)?;
                for row in north..south.min(north + down) {
                    bytes
                        .read_exact(&mut line)
                        .map_err(|_| FileProblem::truncated("its mask band ends early"))?;
                    let Some(row) = row.checked_sub(window.row) else { continue };
                    for column in west.max(window.column)..east.min(west + across) {
                        if unpack(&line, column - west, self.bits) == 0.0 {
                            values[row * window.width + column - window.column] = f32::NAN;
                        }
                    }
                }
            }
        }
        Ok(())
    }

    fn open<'f>(
        &self,
        file: &'f mut File,
        chunk: usize,
    ) -> Result<Box<dyn Read + 'f>, FileProblem> {
        let (offset, length) = self.places[chunk];
        file.inner().seek(SeekFrom::Start(offset))?;
        let stored = file.inner().take(length);
        Ok(match (length, self.is_deflated) {
            // A sparse file leaves out the chunks that are all void.
            (0, _) => Box::new(std::io::repeat(0)),
            (_, true) => Box::new(ZlibDecoder::new(stored)),
            (_, false) => Box::new(stored),
        })
    }
}
