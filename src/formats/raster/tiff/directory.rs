//! One image of a TIFF: where its strips or tiles are, and how they hold numbers.

use std::io::SeekFrom;
use std::ops::Range;
use std::sync::{Mutex, PoisonError};

use ::tiff::decoder::IfdDecoder;
use ::tiff::tags::Tag;

use super::codec::{Codec, Decoded, Shape};
use super::unsupported;
use crate::data::Window;
use crate::formats::FileProblem;
use crate::formats::raster::options::{ByteOrder, Sample};
use crate::formats::raster::source::{Header, Stream, allocate};

/// No program writes tiles wider than this, unless the image is too.
const WIDEST_TILE: usize = 1 << 14;
/// The bytes that a sparse file is granted for each chunk that it leaves out.
const EMPTY_CHUNK: u64 = 1 << 20;

pub(super) struct Directory {
    pub size: [usize; 2],
    pub sample: Sample,
    pub bits: usize,
    pub channels: usize,
    pub codec: Codec,
    pub order: ByteOrder,
    /// 1 for none, 2 for differences of samples, 3 for differences of floats' bytes.
    predictor: usize,
    /// Whether each stored byte has its lowest bit first.
    is_mirrored: bool,
    /// Columns and rows of a strip or a tile.
    chunk: [usize; 2],
    /// 1, or the number of channels where each has chunks of its own.
    planes: usize,
    /// Each chunk's offset and length. Sparse files leave empty chunks out.
    places: Vec<(u64, u64)>,
}

fn sample_type(format: usize, bits: usize) -> Result<Sample, FileProblem> {
    Ok(match (format, bits) {
        // 4 is "undefined", which is to be read as unsigned.
        (1 | 4, 1..=8) => Sample::U8,
        (1 | 4, 9..=16) => Sample::U16,
        (1 | 4, 17..=32) => Sample::U32,
        (1 | 4, 64) => Sample::U64,
        (2, 8) => Sample::I8,
        (2, 16) => Sample::I16,
        (2, 32) => Sample::I32,
        (2, 64) => Sample::I64,
        (3, 16) => Sample::F16,
        (3, 32) => Sample::F32,
        (3, 64) => Sample::F64,
        _ => return Err(unsupported(format!("{bits}-bit samples in format {format}"))),
    })
}

impl Directory {
    /// `length` is the file's.
    pub fn read(tags: &mut IfdDecoder, order: ByteOrder, length: u64) -> Result<Self, FileProblem> {
        let mut number = |tag, default: usize| -> Result<usize, FileProblem> {
            let all = tags.find_tag_unsigned_vec::<u32>(tag)?.unwrap_or_default();
            Ok(all.first().map_or(default, |&number| number as usize))
        };
        let size = [number(Tag::ImageWidth, 0)?, number(Tag::ImageLength, 0)?];
        let (bits, channels) = (number(Tag::BitsPerSample, 1)?, number(Tag::SamplesPerPixel, 1)?);
        let (chunk, offsets, lengths) =
            match [number(Tag::TileWidth, 0)?, number(Tag::TileLength, 0)?] {
                [0, _] => {
                    let rows = number(Tag::RowsPerStrip, size[1])?.min(size[1]);
                    ([size[0], rows], Tag::StripOffsets, Tag::StripByteCounts)
                }
                tile => (tile, Tag::TileOffsets, Tag::TileByteCounts),
            };
        let sample = sample_type(number(Tag::SampleFormat, 1)?, bits)?;
        let planes = if number(Tag::PlanarConfiguration, 1)? == 2 { channels } else { 1 };
        let (predictor, is_mirrored) =
            (number(Tag::Predictor, 1)?, number(Tag::FillOrder, 1)? == 2);
        let codec = Codec::read(number(Tag::Compression, 1)?, tags, bits)?;
        let predictor = if codec.is_predicted() { predictor } else { 1 };
        if predictor != 1 && (predictor > 3 || bits != 8 * sample.bytes()) {
            return Err(unsupported(format!("predictor {predictor} on {bits}-bit samples")));
        }
        let places = tags.get_tag_u64_vec(offsets)?.into_iter().zip(tags.get_tag_u64_vec(lengths)?);
        let places = places.collect();
        let image = Self {
            size,
            sample,
            bits,
            channels,
            codec,
            order,
            predictor,
            is_mirrored,
            chunk,
            planes,
            places,
        };
        image.check(length).map(|()| image)
    }

    /// Holds every chunk's place and size against the file's length.
    fn check(&self, length: u64) -> Result<(), FileProblem> {
        if self.chunk.contains(&0) || !(1..=usize::from(u16::MAX)).contains(&self.channels) {
            return Err(FileProblem::new("the header claims empty strips, tiles or pixels"));
        }
        let ends = self.places.iter().map(|(at, bytes)| at.saturating_add(*bytes));
        if let Some(end) = ends.max().filter(|&end| end > length) {
            return Err(FileProblem::truncated(format!("it has {length} bytes of {end}")));
        }
        let expected = (self.chunks_along(0) * self.chunks_along(1)).saturating_mul(self.planes);
        if self.places.len() < expected {
            return Err(FileProblem::truncated("strips or tiles are missing"));
        }
        let empty = self.places.iter().filter(|place| place.1 == 0).count() as u64;
        let per_byte = self.codec.best_ratio() * 8.0 / (self.bits * self.channels) as f64;
        Header::new("TIFF", self.size, self.sample)
            .check_length(length + empty * EMPTY_CHUNK, per_byte)?;
        if self.chunk[0] > self.size[0].max(WIDEST_TILE) {
            return Err(FileProblem::new("the header claims tiles far wider than the image"));
        }
        Ok(())
    }

    fn chunks_along(&self, axis: usize) -> usize {
        self.size[axis].div_ceil(self.chunk[axis])
    }

    /// The greatest unsigned sample.
    pub fn top(&self) -> f64 {
        (u64::MAX >> (64 - self.bits)) as f64
    }

    pub fn has_random_access(&self) -> bool {
        self.chunks_along(1) > 1 || self.codec == Codec::None
    }

    /// Splits a window, and its values, where one row of chunks meets the next.
    pub fn rows_of_chunks<'v>(
        &self,
        window: Window,
        mut values: &'v mut [f32],
    ) -> Vec<(Window, &'v mut [f32])> {
        let (mut parts, mut row) = (Vec::new(), window.row);
        while row < window.row + window.height {
            let height =
                (row + 1).next_multiple_of(self.chunk[1]).min(window.row + window.height) - row;
            let part = values.split_off_mut(..height * window.width).unwrap_or_default();
            parts.push((Window { row, height, ..window }, part));
            row += height;
        }
        parts
    }

    /// Gives `take` each run of interleaved channels in a window within one row of chunks, and the
    /// values that it is for.
    pub fn read_rows(
        &self,
        stream: &Mutex<Box<dyn Stream>>,
        window: Window,
        empty: f64,
        values: &mut [f32],
        take: &mut dyn FnMut(&mut Vec<f64>, &mut [f32]),
    ) -> Result<(), FileProblem> {
        let ([across, down], east) = (self.chunk, window.column + window.width);
        let rows = window.row % down..window.row % down + window.height;
        let per_plane = self.channels / self.planes;
        let (mut numbers, mut pixels) = (Vec::new(), Vec::new());
        for west in (window.column / across * across..east).step_by(across) {
            let index = window.row / down * self.chunks_along(0) + west / across;
            let of_plane = |plane| index + plane * self.chunks_along(0) * self.chunks_along(1);
            let planes =
                (0..self.planes).map(|plane| self.decode(stream, of_plane(plane), rows.clone()));
            let planes = planes.collect::<Result<Vec<_>, _>>()?;
            let columns = west.max(window.column)..east.min(west + across);
            let wanted = (columns.start - west) * per_plane..(columns.end - west) * per_plane;
            for (row, values) in values.chunks_mut(window.width).enumerate() {
                let values = &mut values[columns.start - window.column..][..columns.len()];
                for (plane, chunk) in planes.iter().enumerate() {
                    self.numbers(chunk, row, wanted.clone(), empty, &mut numbers);
                    if self.planes > 1 {
                        pixels.resize(columns.len() * self.channels, 0.0);
                        let slots = pixels[plane..].iter_mut().step_by(self.planes);
                        slots.zip(&numbers).for_each(|(slot, &number)| *slot = number);
                    }
                }
                take(if self.planes > 1 { &mut pixels } else { &mut numbers }, values);
            }
        }
        Ok(())
    }

    fn shape(&self, rows: usize) -> Shape {
        let channels = self.channels / self.planes;
        let stride = (self.chunk[0] * channels * self.bits).div_ceil(8);
        Shape { columns: self.chunk[0], rows, most_rows: self.chunk[1], channels, stride }
    }

    /// Some rows of a chunk, or none if the file leaves it out.
    fn decode(
        &self,
        stream: &Mutex<Box<dyn Stream>>,
        index: usize,
        rows: Range<usize>,
    ) -> Result<Option<Decoded>, FileProblem> {
        let ((mut offset, mut length), mut shape) = (self.places[index], self.shape(rows.end));
        if length == 0 {
            return Ok(None);
        }
        let mut skipped = rows.start;
        if self.codec == Codec::None {
            // Old writers get the length of plain data wrong, and it is not needed.
            offset += (skipped * shape.stride) as u64;
            (shape.rows, skipped) = (rows.len(), 0);
            length = (shape.rows * shape.stride) as u64;
        }
        let mut stored = allocate(length as usize)?;
        {
            let mut stream = stream.lock().unwrap_or_else(PoisonError::into_inner);
            stream.seek(SeekFrom::Start(offset))?;
            stream.read_exact(&mut stored)?;
        }
        if self.is_mirrored {
            stored.iter_mut().for_each(|byte: &mut u8| *byte = byte.reverse_bits());
        }
        let mut decoded = self.codec.decode(stored, shape)?;
        match &mut decoded {
            Decoded::Bytes(bytes) => {
                bytes.drain(..skipped * shape.stride);
                bytes
                    .chunks_exact_mut(shape.stride)
                    .for_each(|line| self.unpredict(line, shape.channels));
            }
            Decoded::Numbers(numbers) => {
                drop(numbers.drain(..skipped * shape.columns * shape.channels))
            }
        }
        Ok(Some(decoded))
    }

    /// Undoes the predictor on one row. Afterwards it has the byte order of the file.
    fn unpredict(&self, line: &mut [u8], channels: usize) {
        macro_rules! add_up {
            ($type:ty) => {{
                let words = line.as_chunks_mut::<{ size_of::<$type>() }>().0;
                let swap = |word: $type| {
                    if self.order == ByteOrder::NATIVE { word } else { word.swap_bytes() }
                };
                for at in channels..words.len() {
                    let [before, step] =
                        [words[at - channels], words[at]].map(<$type>::from_ne_bytes).map(swap);
                    words[at] = swap(before.wrapping_add(step)).to_ne_bytes();
                }
            }};
        }
        let bytes = self.sample.bytes();
        match (self.predictor, bytes) {
            (2, 1) => add_up!(u8),
            (2, 2) => add_up!(u16),
            (2, 4) => add_up!(u32),
            (2, _) => add_up!(u64),
            (3, _) => {
                add_up!(u8);
                // The row holds every sample's highest byte, then every next byte.
                for (rank, plane) in line.to_vec().chunks(line.len() / bytes).enumerate() {
                    let place = if self.order == ByteOrder::Big { rank } else { bytes - 1 - rank };
                    let slots = line[place..].iter_mut().step_by(bytes);
                    slots.zip(plane).for_each(|(slot, &byte)| *slot = byte);
                }
            }
            _ => {}
        }
    }

    /// Replaces the contents of `numbers` with some samples of a decoded row.
    fn numbers(
        &self,
        chunk: &Option<Decoded>,
        row: usize,
        wanted: Range<usize>,
        empty: f64,
        numbers: &mut Vec<f64>,
    ) {
        let (shape, bytes) = (self.shape(0), self.sample.bytes());
        numbers.clear();
        match chunk {
            None => numbers.resize(wanted.len(), empty),
            Some(Decoded::Numbers(all)) => {
                numbers.extend(&all[row * shape.columns * shape.channels..][wanted])
            }
            Some(Decoded::Bytes(all)) => {
                let line = &all[row * shape.stride..][..shape.stride];
                if self.bits == 8 * bytes {
                    self.sample.decode(
                        &line[wanted.start * bytes..wanted.end * bytes],
                        self.order,
                        numbers,
                    );
                } else {
                    numbers.extend(wanted.map(|index| self.unpack(line, index)));
                }
            }
        }
    }

    /// A sample of an odd number of bits, which are packed highest first.
    fn unpack(&self, line: &[u8], index: usize) -> f64 {
        let (start, end) = (index * self.bits, (index + 1) * self.bits);
        let bytes = line[start / 8..end.div_ceil(8)].iter();
        let join = |word: u64, &byte: &u8| word << 8 | u64::from(byte);
        // GDAL has whole bytes in the opposite order to the file's.
        let is_reversed = self.bits == 24 && self.order == ByteOrder::Big;
        let word = if is_reversed { bytes.rev().fold(0, join) } else { bytes.fold(0, join) };
        (word >> (end.next_multiple_of(8) - end) & ((1 << self.bits) - 1)) as f64
    }
}
