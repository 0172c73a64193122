//! What the reader of each format provides.

use std::fs::{self, File};
use std::io::{self, BufRead, BufReader, Read, Seek};
use std::path::Path;

use super::affine::Affine;
use super::geokeys;
use super::options::{Coordinates, Sample};
use crate::data::{Cancel, Georeference, Window, ask_for_huge_pages};
use crate::formats::FileProblem;

pub(super) trait Stream: BufRead + Seek + Send {}
impl<T: BufRead + Seek + Send> Stream for T {}

/// A stream that fails once its build is cancelled, and so stops whatever decoder reads it.
struct Stoppable(Box<dyn Stream>, Cancel);

impl Stoppable {
    fn check(&self) -> io::Result<()> {
        self.1.check().map_err(|_| io::Error::other("reading was cancelled"))
    }
}

impl Read for Stoppable {
    fn read(&mut self, bytes: &mut [u8]) -> io::Result<usize> {
        /// A few milliseconds' worth.
        const BETWEEN_CHECKS: usize = 4 << 20;
        self.check()?;
        let count = bytes.len().min(BETWEEN_CHECKS);
        self.0.read(&mut bytes[..count])
    }
}

impl BufRead for Stoppable {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.check()?;
        self.0.fill_buf()
    }

    fn consume(&mut self, count: usize) {
        self.0.consume(count);
    }
}

impl Seek for Stoppable {
    fn seek(&mut self, to: io::SeekFrom) -> io::Result<u64> {
        self.0.seek(to)
    }

    fn stream_position(&mut self) -> io::Result<u64> {
        self.0.stream_position()
    }

    fn seek_relative(&mut self, offset: i64) -> io::Result<()> {
        self.0.seek_relative(offset)
    }
}

/// A file, or a member of an archive.
pub(super) struct Input {
    /// The last part of the path, in lower case.
    pub name: String,
    /// The same in its own case, for messages.
    pub written: String,
    pub length: u64,
    pub stream: Box<dyn Stream>,
}

impl Input {
    fn new(name: &str, length: u64, stream: Box<dyn Stream>) -> Self {
        Self { name: name.to_lowercase(), written: name.into(), length, stream }
    }

    pub fn of_file(path: &Path) -> Result<Self, FileProblem> {
        // Checked before opening, which would block on a pipe.
        let metadata = fs::metadata(path)?;
        if !metadata.is_file() {
            let kind = if metadata.is_dir() { "a folder" } else { "a pipe or a device" };
            return Err(FileProblem::new(format!("this is {kind}, not a file")));
        }
        let stream = Box::new(BufReader::with_capacity(1 << 16, File::open(path)?));
        Ok(Self::new(
            &path.file_name().unwrap_or_default().to_string_lossy(),
            metadata.len(),
            stream,
        ))
    }

    pub fn in_memory(name: &str, bytes: Vec<u8>) -> Self {
        Self::new(name, bytes.len() as u64, Box::new(std::io::Cursor::new(bytes)))
    }

    pub fn stopped_by(self, cancel: &Cancel) -> Self {
        Self { stream: Box::new(Stoppable(self.stream, cancel.clone())), ..self }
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
    /// How many channels a pixel has that can be told apart.
    pub bands: usize,
    /// The format holds shades, which are heights only by the user's word.
    pub shades: bool,
    /// The stored value of white, where it is not the greatest that `sample` holds.
    pub white: Option<f64>,
    /// EXIF's code for how the picture is to be turned. 1 is not at all.
    pub orientation: u16,
    /// A stored value times the first, plus the second, is a height in `unit`.
    pub scale_and_offset: [f64; 2],
    /// Metres in the unit of heights.
    pub unit: Option<f64>,
    /// A warning that holds unless the user names the unit.
    pub doubtful_unit: Option<FileProblem>,
    /// The unit of x and y, where the file names it but no coordinate system.
    pub coordinates: Option<Coordinates>,
    /// The corners are those of the first and last stored sample, so may be upside down.
    pub georeference: Option<Georeference>,
    /// Where the samples of a rotated grid lie. The corners are then those of the box around it.
    pub turned: Option<Affine>,
    /// Where the samples lie, if the file gives its steps. Corners cannot tell those of one column.
    steps: Option<Affine>,
    /// The coordinate system, which may be known before the place is.
    system: Georeference,
    /// Whether a projection file is to overrule that system.
    pub has_vague_system: bool,
    pub kind: Kind,
    pub warnings: Vec<FileProblem>,
}

/// What the samples come from.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Kind {
    File,
    /// The stored values of several files.
    Vrt,
    /// Several files, each turned into metres or a mask already.
    Tiles,
}

impl Header {
    pub fn new(format: &'static str, size: [usize; 2], sample: Sample) -> Self {
        Self {
            format,
            size,
            sample,
            bands: 1,
            shades: false,
            white: None,
            orientation: 1,
            scale_and_offset: [1.0, 0.0],
            unit: None,
            doubtful_unit: None,
            coordinates: None,
            georeference: None,
            turned: None,
            steps: None,
            system: Georeference::default(),
            has_vague_system: false,
            kind: Kind::File,
            warnings: Vec::new(),
        }
    }

    /// Places the first and the last stored sample.
    pub fn place_between(&mut self, first: [f64; 2], last: [f64; 2]) {
        self.georeference =
            Some(Georeference { north_west: first, south_east: last, ..self.system.clone() });
        (self.turned, self.steps) = (None, None);
    }

    /// Places the first stored sample, with `step` to the next column and the next row.
    pub fn place(&mut self, first: [f64; 2], step: [f64; 2]) {
        let last = [0, 1].map(|axis| first[axis] + step[axis] * (self.size[axis] as f64 - 1.0));
        self.place_between(first, last);
        self.steps = Some(Affine { origin: first, across: [step[0], 0.0], down: [0.0, step[1]] });
    }

    /// The same for a grid that may be rotated.
    pub fn place_by(&mut self, affine: Affine) {
        /// A turn that moves no sample by this share of a cell is rounding.
        const UNTURNED: f64 = 1e-3;
        let Affine { origin, across, down } = affine;
        let drift =
            [across[1] * self.size[0] as f64 / down[1], down[0] * self.size[1] as f64 / across[0]];
        if [across[1], down[0]] == [0.0; 2] || drift.iter().all(|cells| cells.abs() < UNTURNED) {
            return self.place(origin, [across[0], down[1]]);
        }
        let [[west, south], [east, north]] = affine.bounds(self.size);
        self.place_between([west, north], [east, south]);
        self.turned = Some(affine);
    }

    /// Where each stored sample lies.
    pub fn affine(&self) -> Option<Affine> {
        Some(
            self.turned
                .or(self.steps)
                .unwrap_or(Affine::between(self.georeference.as_ref()?, self.size)),
        )
    }

    pub fn has_system(&self) -> bool {
        !self.system.keys.is_empty()
    }

    /// Takes the keys of `system`, and the unit of heights if they state one.
    pub fn set_system(&mut self, system: Georeference) {
        if std::mem::take(&mut self.has_vague_system) {
            self.coordinates = None;
        }
        self.unit = self.unit.or(geokeys::height_unit(&system));
        self.warnings.extend(geokeys::depth_warning(&system));
        if let Some(place) = &mut self.georeference {
            *place = Georeference {
                north_west: place.north_west,
                south_east: place.south_east,
                ..system.clone()
            };
        }
        self.system = system;
    }

    /// Takes what the few codes of a small header can say.
    pub fn set_vague_system(&mut self, system: Option<Georeference>, unit: Option<Coordinates>) {
        self.coordinates = unit.filter(|_| system.is_none());
        self.set_system(system.unwrap_or_default());
        self.has_vague_system = true;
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

/// What a window shares with a grid of `size` that starts at `start`: that part of the grid, and
/// the column and row within the window at which it lies.
pub(super) fn overlap(
    window: Window,
    start: [i64; 2],
    size: [usize; 2],
) -> Option<(Window, [usize; 2])> {
    let along = |axis: usize, first: usize, count: usize| {
        let from = (first as i64).max(start[axis]);
        let to = ((first + count) as i64).min(start[axis] + size[axis] as i64);
        (from < to)
            .then(|| [from - start[axis], to - from, from - first as i64].map(|n| n as usize))
    };
    let [column, width, left] = along(0, window.column, window.width)?;
    let [row, height, top] = along(1, window.row, window.height)?;
    Some((Window { column, row, width, height }, [left, top]))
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
