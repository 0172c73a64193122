//! Elevation files and painted masks, read whole or a window at a time.

mod affine;
mod archive;
mod array;
mod binary;
mod dem;
mod exr;
mod filter;
mod fit;
pub(crate) mod geokeys;
mod grids;
mod image;
mod levels;
mod mosaic;
pub(super) mod number;
mod open;
mod options;
mod orientation;
mod pixels;
mod place;
mod resample;
mod side_files;
mod source;
mod suspect;
#[cfg(test)]
mod tests;
mod tiff;
pub(super) mod units;
mod unsupported;
mod voids;
mod warp;
mod xyz;

use std::path::Path;

pub use super::inputs::possible_sidecars;
pub use fit::Target;
pub(super) use fit::between;
pub(super) use mosaic::vrt_members;
pub use options::{
    ByteOrder, Channel, Column, Coordinates, Decimal, Encoding, Fit, HeightUnit, Options, Sample,
};
pub use place::around;
pub use resample::{Resampled, rescaled};
pub use voids::fill_voids;

use super::FileProblem;
use crate::data::{Field, Georeference, Grid, Window, limits};
use affine::Affine;
use source::{Header, Kind, Opened, Source, allocate};

/// Samples of a large file that are held at once.
const BAND_SAMPLES: usize = 16 << 20;

/// What a file's header says, north up, narrowed to [`Options::window`].
#[derive(Debug, Clone, PartialEq)]
pub struct Description {
    pub format: &'static str,
    /// Columns and rows.
    pub size: [usize; 2],
    pub sample: Sample,
    /// Metres between columns and between rows, if known.
    pub spacing: Option<[f64; 2]>,
    /// For a rotated grid, the box around it.
    pub georeference: Option<Georeference>,
    /// Where the samples of a rotated grid lie.
    pub turned: Option<Affine>,
}

impl Description {
    /// Metres from the first sample to the last, east by north.
    pub fn extent(&self) -> Option<[f64; 2]> {
        self.spacing.map(|spacing| [0, 1].map(|axis| spacing[axis] * (self.size[axis] - 1) as f64))
    }

    /// Samples along the longer side of a grid of square cells that loses no detail.
    pub fn resolution(&self) -> usize {
        let Some((spacing, extent)) = self.spacing.zip(self.extent()) else {
            return self.size[0].max(self.size[1]);
        };
        // Cells that are square but for rounding keep the file's own samples.
        if (spacing[0] / spacing[1] - 1.0).abs() < 1e-4 {
            return self.size[0].max(self.size[1]);
        }
        let cells = extent[0].max(extent[1]) / spacing[0].min(spacing[1]);
        (cells.round() as usize).min(limits::GRID_SIDE - 1) + 1
    }

    /// Describes only a window of what it did.
    fn narrow(&mut self, part: Window) {
        let size = [part.width, part.height];
        match (&mut self.georeference, &mut self.turned) {
            (Some(place), Some(affine)) => {
                affine.origin = affine.apply([part.column as f64, part.row as f64]);
                let [[west, south], [east, north]] = affine.bounds(size);
                (place.north_west, place.south_east) = ([west, north], [east, south]);
            }
            (Some(place), None) => place::narrow(place, self.size, part),
            (None, _) => {}
        }
        self.size = size;
    }

    /// The EPSG code of the coordinate system.
    pub fn epsg(&self) -> Option<u16> {
        geokeys::epsg(self.georeference.as_ref()?)
    }
}

/// The grid of a terrain that is like some files, for which no more of them is read than it takes.
/// That of a rotated file is the north-up one around it.
pub fn probe(paths: &[&Path], options: &Options) -> Result<Description, FileProblem> {
    let mut file = Raster::open_all(paths, options, None)?.description;
    if let (Some(affine), Some(place), Some(spacing)) =
        (file.turned.take(), &file.georeference, file.spacing)
    {
        let cell = [affine.across, affine.down].map(|[x, y]| libm::hypot(x, y));
        let unit = options.coordinates.map(Into::into).or(geokeys::plane_unit(place));
        let metres = unit
            .filter(|_| options.cell.is_none())
            .map_or([spacing[0] / cell[0]; 2], |unit| place::metres_per_unit(place, unit));
        let extent = [0, 1]
            .map(|axis| (place.south_east[axis] - place.north_west[axis]).abs() * metres[axis]);
        let cells = extent.map(|side| {
            (side / spacing[0].min(spacing[1])).round().clamp(1.0, (limits::GRID_SIDE - 1) as f64)
        });
        file.size = cells.map(|cells| cells as usize + 1);
        file.spacing = Some([0, 1].map(|axis| extent[axis] / cells[axis]));
    }
    Ok(file)
}

/// An open file.
pub struct Raster {
    pub description: Description,
    options: Options,
    source: Box<dyn Source>,
    /// The part of the file that is described, counted from its north-west corner.
    part: Window,
    stored_size: [usize; 2],
    /// Whether stored columns run west, and whether stored rows run north.
    reversed: [bool; 2],
    /// From a stored value to metres, or to 0..1 for a mask.
    scale_and_offset: [f64; 2],
    survey: suspect::Survey,
    warnings: Vec<FileProblem>,
}

impl Raster {
    /// Opens a file, or the mosaic of a pattern's matches.
    pub fn open(path: &Path, options: &Options) -> Result<Self, FileProblem> {
        Self::open_all(&[path], options, None)
    }

    /// Opens some files as one. With a target, a mosaic or a huge file is narrowed to the ground
    /// around that terrain.
    pub fn open_all(
        paths: &[&Path],
        options: &Options,
        target: Option<&Target>,
    ) -> Result<Self, FileProblem> {
        Self::new(open::open_paths(paths, options)?, options, target)
    }

    /// Opens a file's contents. `name` stands for its name, which some formats need.
    #[cfg(test)]
    pub fn from_bytes(name: &str, bytes: Vec<u8>, options: &Options) -> Result<Self, FileProblem> {
        let input = source::Input::in_memory(name, bytes);
        Self::new(open::open(input, Default::default(), options)?, options, None)
    }

    fn new(
        (mut header, source): Opened,
        options: &Options,
        target: Option<&Target>,
    ) -> Result<Self, FileProblem> {
        let part = checked_part(header.size, options.window)?;
        let size = [part.width, part.height];
        let mut warnings = std::mem::take(&mut header.warnings);
        let mut reversed = [false, options.flip];
        let Header { format, sample, size: stored_size, turned, .. } = header;
        let (spacing, georeference) =
            (options.cell.map(|cell| [cell; 2]), header.georeference.take());
        let mut description =
            Description { format, size: stored_size, sample, spacing, georeference, turned };
        let mut unit = None;
        if let Some(place) = &mut description.georeference {
            let turned = place::turn_north_up(place)?;
            reversed = [turned[0], turned[1] != options.flip];
            let named = options.coordinates.or(header.coordinates);
            unit = Some(place::unit(place, header.size, named, &mut warnings));
        }
        description.narrow(part);
        if let (Some(place), Some(unit), None) = (&description.georeference, unit, spacing) {
            description.spacing = Some(match description.turned {
                Some(affine) => place::turned_spacing(place, affine, unit)?,
                None => place::spacing(place, size, unit)?,
            });
        }
        let lacks_unit = options.unit.is_none() && header.unit.is_none() && !options.as_mask;
        if unit.is_some_and(|unit| unit.is_feet()) && lacks_unit {
            warnings.push(
                FileProblem::new(
                    "x and y are in feet, but heights have no unit and were read as metres",
                )
                .hint("say `unit: feet` or `unit: metres`"),
            );
        }
        let is_vast = header.kind != Kind::File || size[0].max(size[1]) > limits::GRID_SIDE;
        let footprint =
            target.filter(|_| is_vast).and_then(|target| target.footprint(&description));
        let part = footprint.map_or(part, |needed| {
            description.narrow(needed);
            Window { column: part.column + needed.column, row: part.row + needed.row, ..needed }
        });
        check_limit(description.size)?;
        Ok(Self {
            scale_and_offset: levels::scale_and_offset(&header, options, &mut warnings)?,
            description,
            options: options.clone(),
            source,
            part,
            stored_size,
            reversed,
            survey: suspect::Survey::new(),
            warnings,
        })
    }

    /// The bytes that reading takes at least, where the file cannot be read in parts.
    pub fn least_bytes(&self) -> u64 {
        let [columns, rows] = self.description.size.map(|side| side as u64);
        if self.source.has_random_access() { 0 } else { columns * rows * size_of::<f32>() as u64 }
    }

    /// The window that holds every sample.
    pub fn whole(&self) -> Window {
        Window { column: 0, row: 0, ..self.part }
    }

    /// The file's own samples in a window, north up, in metres, with NaN for voids.
    pub fn read(&mut self, window: Window) -> Result<Vec<f32>, FileProblem> {
        let start = |axis: usize, first: usize, count: usize| {
            if self.reversed[axis] { self.stored_size[axis] - first - count } else { first }
        };
        let stored = Window {
            column: start(0, self.part.column + window.column, window.width),
            row: start(1, self.part.row + window.row, window.height),
            ..window
        };
        let mut values = allocate(window.width * window.height)?;
        self.source.read(stored, &mut values)?;
        self.options.cancel.check()?;
        self.survey.add(&values);
        self.options.cancel.check()?;
        if self.reversed[1] {
            values.reverse();
        }
        if self.reversed[0] != self.reversed[1] {
            values.chunks_mut(window.width).for_each(<[f32]>::reverse);
        }
        let [scale, offset] = self.scale_and_offset;
        if [scale, offset] != [1.0, 0.0] {
            let nodata = source::NoData::new(None, None);
            for values in values.chunks_mut(1 << 20) {
                self.options.cancel.check()?;
                values
                    .iter_mut()
                    .for_each(|value| *value = nodata.apply(f64::from(*value) * scale + offset));
            }
        }
        if self.options.as_mask {
            values.iter_mut().filter(|value| value.is_nan()).for_each(|void| *void = 0.0);
        }
        Ok(values)
    }

    /// Shows `visit` every sample, some rows at a time.
    pub fn for_each_band(&mut self, visit: &mut dyn FnMut(&[f32])) -> Result<(), FileProblem> {
        let whole = self.whole();
        let rows =
            if self.source.has_random_access() { BAND_SAMPLES / whole.width } else { whole.height };
        for row in (0..whole.height).step_by(rows) {
            visit(&self.read(Window { row, height: rows.min(whole.height - row), ..whole })?);
        }
        Ok(())
    }

    /// Every sample as stored, on a grid whose cell is the distance between rows, or 1 m.
    pub fn read_field(&mut self) -> Result<Field, FileProblem> {
        let Description { size: [width, height], spacing, .. } = self.description;
        let grid = Grid::new(width, height, spacing.map_or(1.0, |spacing| spacing[1]));
        Ok(Field::new(grid, self.read(self.whole())?))
    }

    /// What looks wrong in the header and in the samples read so far.
    pub fn warnings(&self) -> Vec<FileProblem> {
        let suspicions =
            self.survey.warnings(&self.description, &self.options, self.scale_and_offset);
        [self.source.warnings(), self.warnings.clone(), suspicions].concat()
    }
}

pub(crate) fn all_void() -> FileProblem {
    FileProblem::new("every sample is a void").hint("check the file's no-data value, and `window:`")
}

fn checked_part(
    [columns, rows]: [usize; 2],
    window: Option<Window>,
) -> Result<Window, FileProblem> {
    let part = window.unwrap_or(Window { column: 0, row: 0, width: columns, height: rows });
    let Window { column, row, width, height } = part;
    if column.saturating_add(width) > columns || row.saturating_add(height) > rows {
        return Err(FileProblem::new(format!(
            "the window reaches beyond the file's {columns} x {rows} samples"
        ))
        .hint("`window:` is the first column and row from the north-west, then width and height"));
    }
    if width.min(height) < 2 {
        return Err(FileProblem::new(format!(
            "{width} x {height} samples are too few: a map needs 2 x 2"
        )));
    }
    Ok(part)
}

fn check_limit([width, height]: [usize; 2]) -> Result<(), FileProblem> {
    let limit = limits::GRID_SIDE;
    if width.max(height) <= limit {
        return Ok(());
    }
    Err(FileProblem::new(format!(
        "{width} x {height} samples exceed the limit of {limit} on a side"
    ))
    .hint("read a part of the file with `window: [0, 0, 4096, 4096]`")
    .hint("or give the terrain a place within it: an extent, a longitude and a latitude"))
}
