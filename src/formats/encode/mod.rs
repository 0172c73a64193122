//! Fields as the bytes of raster files. The bytes depend on nothing but the arguments.

mod asc;
mod exr;
mod geotiff;
mod png;
mod samples;

use std::io::{self, Write};

use super::FileProblem;
use crate::data::{Field, Georeference};
use samples::{Coding, Rows};

/// A raster file format.
#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum Format {
    Png8,
    Png16,
    /// A PNG whose height is -10000 + 0.1 (65536 R + 256 G + B) metres.
    TerrainRgb,
    /// A PNG whose height is 256 R + G + B / 256 - 32768 metres.
    Terrarium,
    /// Headerless little-endian `u16`.
    R16,
    /// Headerless little-endian `f32`.
    R32,
    /// `f32` channels: Y, RGB or RGBA.
    Exr,
    /// `f32`.
    Tiff,
    /// `u16`, with the scale and offset that give the values back.
    Tiff16,
    Npy,
    Asc,
}

impl Format {
    pub const EXTENSIONS: [&str; 9] =
        ["png", "r16", "raw", "r32", "exr", "tif", "tiff", "npy", "asc"];

    /// The format of an extension in any letter case. `png` gives 16 bits.
    pub fn from_extension(extension: &str) -> Option<Self> {
        Some(match extension.to_ascii_lowercase().as_str() {
            "png" => Self::Png16,
            "r16" | "raw" => Self::R16,
            "r32" => Self::R32,
            "exr" => Self::Exr,
            "tif" | "tiff" => Self::Tiff,
            "npy" => Self::Npy,
            "asc" => Self::Asc,
            _ => return None,
        })
    }

    /// Whether [`Options::range`] is spread over the format's integers.
    pub fn maps_range(self) -> bool {
        matches!(self, Self::Png8 | Self::Png16 | Self::R16 | Self::Tiff16)
    }

    /// Whether the format holds three or four planes as well as one.
    pub fn holds_color(self) -> bool {
        matches!(self, Self::Png8 | Self::Png16 | Self::Exr)
    }

    /// The lowest and highest height of the formats that fix them.
    pub fn fixed_range(self) -> Option<[f64; 2]> {
        match self {
            Self::TerrainRgb => Some([-10_000.0, -10_000.0 + 0xff_ffff as f64 / 10.0]),
            Self::Terrarium => Some([-32_768.0, -32_768.0 + 0xff_ffff as f64 / 256.0]),
            _ => None,
        }
    }
}

/// How to write a raster.
#[derive(Debug, Clone, Copy)]
pub struct Options<'a> {
    pub format: Format,
    /// The values that become zero and the largest integer, where the format maps a range.
    pub range: [f64; 2],
    /// Writes the south row first. TIFF and `.asc` say where north is, and ignore this.
    pub south_first: bool,
    /// The place of the whole map, even when the planes are a window of it.
    pub georeference: Option<&'a Georeference>,
}

impl Options<'_> {
    /// North row first, a range of 0..1 and no georeference.
    pub fn new(format: Format) -> Self {
        Self { format, range: [0.0, 1.0], south_first: false, georeference: None }
    }
}

#[derive(Debug, Clone, PartialEq, Eq)]
pub struct Encoded {
    pub bytes: Vec<u8>,
    /// Samples, over all planes, that an integer format could not hold.
    pub clipped: usize,
}

/// [`write`], into memory.
pub fn encode(planes: &[&Field], options: &Options) -> Result<Encoded, FileProblem> {
    let mut bytes = Vec::new();
    let clipped = write(planes, options, &mut bytes)?;
    Ok(Encoded { bytes, clipped })
}

/// Writes one plane as grey, three as RGB or four as RGBA, and gives [`Encoded::clipped`]. The
/// planes share one grid. TIFF and EXR go back in their files, and so are made in memory first.
pub fn write(planes: &[&Field], options: &Options, out: &mut dyn Write) -> io::Result<usize> {
    let format = options.format;
    if !(planes.len() == 1 || format.holds_color() && matches!(planes.len(), 3 | 4)) {
        return Err(io::Error::other(format!("this format cannot hold {} channels", planes.len())));
    }
    let says_north = matches!(format, Format::Tiff | Format::Tiff16 | Format::Asc);
    let rows = Rows { planes, south_first: options.south_first && !says_north };
    let range = format.fixed_range().unwrap_or(options.range);
    let place = || Place::of(planes[0], options.georeference);
    let exact = |written: io::Result<()>| written.map(|()| 0);
    match format {
        Format::Png8 => png::write(rows, Coding::<1>::new(range), out),
        Format::Png16 => png::write(rows, Coding::<2>::new(range), out),
        Format::TerrainRgb | Format::Terrarium => png::write(rows, Coding::<3>::new(range), out),
        Format::R16 => {
            let (codes, clipped) = samples::codes(rows, Coding::new(range));
            out.write_all(bytemuck::cast_slice(&codes)).map(|()| clipped)
        }
        Format::R32 => exact(samples::write_floats(rows, out)),
        Format::Npy => {
            out.write_all(&npy_header(planes[0]))?;
            exact(samples::write_floats(rows, out))
        }
        Format::Exr => exact(out.write_all(&exr::encode(rows)?)),
        Format::Tiff => exact(out.write_all(&geotiff::floats(planes[0], place(), options)?)),
        Format::Tiff16 => {
            let (codes, clipped) = samples::codes(rows, Coding::new(range));
            out.write_all(&geotiff::integers(&codes, planes[0], place(), options)?)
                .map(|()| clipped)
        }
        Format::Asc => exact(asc::write(planes[0], place(), out)),
    }
}

/// Where a field's samples lie, in the georeference's coordinates or else in the map's metres.
#[derive(Clone, Copy)]
struct Place {
    north_west: [f64; 2],
    /// Eastwards between columns and southwards between rows.
    step: [f64; 2],
}

impl Place {
    fn of(field: &Field, georeference: Option<&Georeference>) -> Self {
        let grid = field.grid;
        let Some(Georeference { north_west: [west, north], south_east: [east, south], .. }) =
            georeference
        else {
            return Self { north_west: [grid.x(0), grid.y(0)], step: [grid.cell(); 2] };
        };
        let [columns, rows] = grid.map_size().map(|side| (side - 1) as f64);
        let step = [(east - west) / columns, (north - south) / rows];
        let window = grid.window();
        let north_west =
            [west + step[0] * window.column as f64, north - step[1] * window.row as f64];
        Self { north_west, step }
    }
}

/// Version 1.0, padded so that the samples start at a multiple of 64 bytes.
fn npy_header(field: &Field) -> Vec<u8> {
    let shape = format!("({}, {})", field.height(), field.width());
    let description = format!("{{'descr': '<f4', 'fortran_order': False, 'shape': {shape}, }}");
    [b"\x93NUMPY\x01\x00\x76\x00", format!("{description:<117}\n").as_bytes()].concat()
}
