//! Elevation files and painted masks, read whole or a window at a time.

mod archive;
mod asc;
mod binary;
mod exr;
mod filter;
mod fit;
pub(crate) mod geokeys;
mod geotiff;
mod image;
mod number;
mod open;
mod options;
mod pixels;
mod place;
mod resample;
mod source;
mod suspect;
#[cfg(test)]
mod tests;
mod tiff_mask;
mod voids;
mod xyz;

use std::path::Path;

pub use fit::Target;
pub use open::{possible_sidecars, sidecars};
pub use options::{
    ByteOrder, Channel, Column, Coordinates, Decimal, Encoding, Fit, HeightUnit, Options, Sample,
};
pub use resample::{Resampled, rescaled};
pub use voids::fill_voids;

use super::FileProblem;
use crate::data::{Field, Georeference, Grid, Window, limits};
#[cfg(test)]
use source::Input;
use source::{Header, Opened, Source, allocate};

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
    pub georeference: Option<Georeference>,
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

    /// The EPSG code of the coordinate system.
    pub fn epsg(&self) -> Option<u16> {
        geokeys::epsg(self.georeference.as_ref()?)
    }
}

/// Reads no more of a file than it takes to describe it.
pub fn probe(path: &Path, options: &Options) -> Result<Description, FileProblem> {
    Ok(Raster::open(path, options)?.description)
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
    pub fn open(path: &Path, options: &Options) -> Result<Self, FileProblem> {
        Self::new(open::open_path(path, options)?, options)
    }

    /// Opens a file's contents. `name` stands for its name, which some formats need.
    #[cfg(test)]
    pub fn from_bytes(name: &str, bytes: Vec<u8>, options: &Options) -> Result<Self, FileProblem> {
        Self::new(open::open(Input::in_memory(name, bytes), options)?, options)
    }

    fn new((mut header, source): Opened, options: &Options) -> Result<Self, FileProblem> {
        let part = checked_part(header.size, options.window)?;
        let size = [part.width, part.height];
        let mut warnings = std::mem::take(&mut header.warnings);
        let mut reversed = [false, options.flip];
        let mut spacing = options.cell.map(|cell| [cell; 2]);
        let mut georeference = header.georeference.take();
        if let Some(place) = &mut georeference {
            let turned = place::turn_north_up(place)?;
            reversed = [turned[0], turned[1] != options.flip];
            let unit = place::unit(
                place,
                header.size,
                options.coordinates.or(header.coordinates),
                &mut warnings,
            );
            place::narrow(place, header.size, part);
            spacing = Some(spacing.map_or_else(|| place::spacing(place, size, unit), Ok)?);
            if unit.is_feet() && options.unit.or(header.unit).is_none() && !options.as_mask {
                warnings.push(
                    FileProblem::new(
                        "x and y are in feet, but heights have no unit and were read as metres",
                    )
                    .hint("say `unit: feet` or `unit: metres`"),
                );
            }
        }
        let scale_and_offset = scale_and_offset(&header, options, &mut warnings)?;
        let Header { format, sample, size: stored_size, .. } = header;
        Ok(Self {
            description: Description { format, size, sample, spacing, georeference },
            options: options.clone(),
            source,
            part,
            stored_size,
            reversed,
            scale_and_offset,
            survey: suspect::Survey::new(),
            warnings,
        })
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
        self.survey.add(&values);
        if self.reversed[1] {
            values.reverse();
        }
        if self.reversed[0] != self.reversed[1] {
            values.chunks_mut(window.width).for_each(<[f32]>::reverse);
        }
        let [scale, offset] = self.scale_and_offset;
        if [scale, offset] != [1.0, 0.0] {
            let nodata = source::NoData::new(None, None);
            values
                .iter_mut()
                .for_each(|value| *value = nodata.apply(f64::from(*value) * scale + offset));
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
    if width.max(height) > limits::GRID_SIDE {
        let limit = limits::GRID_SIDE;
        return Err(FileProblem::new(format!(
            "{width} x {height} samples exceed the limit of {limit} on a side"
        ))
        .hint("read a part of the file with `window: [0, 0, 4096, 4096]`"));
    }
    Ok(part)
}

fn scale_and_offset(
    header: &Header,
    options: &Options,
    warnings: &mut Vec<FileProblem>,
) -> Result<[f64; 2], FileProblem> {
    if pixels::is_packed(options.encoding) {
        return match options.range {
            _ if !matches!(header.format, "PNG" | "JPEG" | "TIFF" | "GeoTIFF") => {
                Err(pixels::not_packed())
            }
            Some(_) => {
                Err(FileProblem::new("this encoding holds metres already")
                    .hint("leave out `range:`"))
            }
            None => Ok([1.0, 0.0]),
        };
    }
    let [black, white] = header.sample.full_scale();
    if let Some([low, high]) = options.range.or(options.as_mask.then_some([0.0, 1.0])) {
        let scale = (high - low) / (white - black);
        return Ok([scale, low - black * scale]);
    }
    if header.shades && options.unit.or(header.unit).is_none() {
        warnings.push(
            FileProblem::new(format!("the file has no unit, so its levels of {black} to {white} were read as metres"))
                .hint("give the heights of black and white, as in `range: [0m, 2000m]`, or say `unit: metres`"),
        );
    }
    let metres = options.unit.or(header.unit).map_or(1.0, HeightUnit::metres);
    Ok(header.scale_and_offset.map(|term| term * metres))
}
