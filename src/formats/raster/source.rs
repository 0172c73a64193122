//! What the reader of each format provides.

use std::io::{BufRead, Read, Seek};

use super::options::{Coordinates, HeightUnit, Sample};
use crate::data::{Georeference, Window, ask_for_huge_pages};
use crate::formats::FileProblem;

pub(super) trait Stream: BufRead + Seek + Send {}
impl<T: BufRead + Seek + Send> Stream for T {}

/// A file, or a member of an archive.
pub(super) struct Input {
    /// The last part of the path, in lower case.
    pub name: String,
    pub length: u64,
    pub stream: Box<dyn Stream>,
}

impl Input {
    pub fn in_memory(name: &str, bytes: Vec<u8>) -> Self {
        let length = bytes.len() as u64;
        Self { name: name.to_lowercase(), length, stream: Box::new(std::io::Cursor::new(bytes)) }
    }

    pub fn extension(&self) -> &str {
        self.name.rsplit_once('.').map_or("", |(_, extension)| extension)
    }

    /// Up to `count` bytes from the start.
    pub fn start(&mut self, count: u64) -> Result<Vec<u8>, FileProblem> {
        let mut bytes = allocate(count.min(self.length) as usize)?;
        ask_for_huge_pages(&mut bytes);
        bytes.clear();
        self.stream.rewind()?;
        self.stream.by_ref().take(count).read_to_end(&mut bytes)?;
        self.stream.rewind()?;
        Ok(bytes)
    }
}

/// What a file says of itself.
pub(super) struct Header {
    pub format: &'static str,
    /// Columns and rows.
    pub size: [usize; 2],
    pub sample: Sample,
    /// The format holds shades, which are heights only by the user's word.
    pub shades: bool,
    /// A stored value times the first, plus the second, is a height in `unit`.
    pub scale_and_offset: [f64; 2],
    pub unit: Option<HeightUnit>,
    /// The unit of x and y, where the file names it but no coordinate system.
    pub coordinates: Option<Coordinates>,
    /// The corners are those of the first and last stored sample, so may be upside down.
    pub georeference: Option<Georeference>,
    pub warnings: Vec<FileProblem>,
}

impl Header {
    pub fn new(format: &'static str, size: [usize; 2], sample: Sample) -> Self {
        Self {
            format,
            size,
            sample,
            shades: false,
            scale_and_offset: [1.0, 0.0],
            unit: None,
            coordinates: None,
            georeference: None,
            warnings: Vec::new(),
        }
    }

    /// Places the first stored sample, with `step` to the next column and the next row.
    pub fn place(&mut self, first: [f64; 2], step: [f64; 2], system: Georeference) {
        let last = [0, 1].map(|axis| first[axis] + step[axis] * (self.size[axis] as f64 - 1.0));
        self.georeference = Some(Georeference { north_west: first, south_east: last, ..system });
    }

    /// Refuses a size that `length` bytes cannot hold, even at `samples_per_byte`.
    pub fn check_length(&self, length: u64, samples_per_byte: f64) -> Result<(), FileProblem> {
        let [columns, rows] = self.size;
        if columns as f64 * rows as f64 <= length as f64 * samples_per_byte {
            return Ok(());
        }
        Err(FileProblem::truncated(format!(
            "its header claims {columns} x {rows} samples, which cannot fit in {length} bytes"
        )))
    }
}

/// The samples of an open file.
pub(super) trait Source: Send {
    /// Fills `values` with the stored values of a window inside the file, and NaN for voids.
    fn read(&mut self, window: Window, values: &mut [f32]) -> Result<(), FileProblem>;

    /// Whether a window costs only its share of the whole.
    fn has_random_access(&self) -> bool {
        true
    }

    /// What the samples read so far showed to be amiss.
    fn warnings(&self) -> Vec<FileProblem> {
        Vec::new()
    }
}

pub(super) type Opened = (Header, Box<dyn Source>);

/// A file that had to be parsed whole.
pub(super) struct Parsed {
    pub width: usize,
    pub values: Vec<f32>,
}

impl Source for Parsed {
    fn read(&mut self, window: Window, values: &mut [f32]) -> Result<(), FileProblem> {
        let rows = self.values.chunks(self.width).skip(window.row);
        for (to, from) in values.chunks_mut(window.width).zip(rows) {
            to.copy_from_slice(&from[window.column..][..window.width]);
        }
        Ok(())
    }
}

/// Zeros that take no memory until they are written, so a lying header costs nothing.
pub(super) fn allocate<T: bytemuck::Zeroable>(count: usize) -> Result<Vec<T>, FileProblem> {
    bytemuck::try_zeroed_vec(count).map_err(|()| {
        FileProblem::new(format!("there is not enough memory for {count} samples"))
            .hint("read a part of the file with `window: [0, 0, 4096, 4096]`")
    })
}

/// The stored values that stand for no data.
#[derive(Clone, Copy)]
pub(super) struct NoData([f32; 2]);

impl NoData {
    pub fn new(declared: Option<f64>, given: Option<f64>) -> Self {
        Self([declared, given].map(|value| value.map_or(f32::NAN, |value| value as f32)))
    }

    /// NaN for a void. The ends of the float range are voids whatever the file declares.
    #[inline(always)]
    pub fn apply(self, stored: f64) -> f32 {
        let value = stored as f32;
        if value.abs() < 1e30 && value != self.0[0] && value != self.0[1] {
            value
        } else {
            f32::NAN
        }
    }
}
