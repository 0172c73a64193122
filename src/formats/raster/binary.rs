//! Files that are one array of numbers: raw heightmaps, SRTM tiles and NumPy's `.npy`.

use std::io::SeekFrom;

use super::geokeys;
use super::options::{ByteOrder, Options, Sample};
use super::source::{Header, Input, NoData, Opened, Source};
use crate::data::Window;
use crate::formats::FileProblem;

struct Array {
    input: Input,
    start: u64,
    size: [usize; 2],
    sample: Sample,
    order: ByteOrder,
    /// Columns are stored one after another, as in Fortran.
    by_columns: bool,
    nodata: NoData,
}

/// `.r16`, `.r32` and `.raw`.
pub(super) fn open_raw(input: Input, options: &Options) -> Result<Opened, FileProblem> {
    let named = match input.extension() {
        "r8" => Some(Sample::U8),
        "r16" => Some(Sample::U16),
        "r32" | "f32" => Some(Sample::F32),
        _ => None,
    };
    let (sample, size) = raw_shape(input.length, options.sample.or(named), options.size)?;
    let mut header = Header::new("raw", size, sample);
    header.shades = matches!(sample, Sample::U8 | Sample::U16);
    let order = options.byte_order.unwrap_or(ByteOrder::Little);
    let nodata = NoData::new(None, options.nodata);
    Array { input, start: 0, size, sample, order, by_columns: false, nodata }
        .checked(header, options)
}

fn square_side(length: u64, sample: Sample) -> Option<usize> {
    let side = (length / sample.bytes() as u64).isqrt();
    (side * side * sample.bytes() as u64 == length).then_some(side as usize)
}

fn raw_shape(
    length: u64,
    sample: Option<Sample>,
    size: Option<[usize; 2]>,
) -> Result<(Sample, [usize; 2]), FileProblem> {
    let usual = [Sample::U16, Sample::U8, Sample::F32];
    let candidates = if sample.is_some() { sample.as_slice() } else { &usual };
    let bytes = candidates[0].bytes();
    if let Some([columns, rows]) = size {
        let needed = |bytes: usize| (columns as u128 * rows as u128).saturating_mul(bytes as u128);
        let fitting = candidates.iter().find(|sample| needed(sample.bytes()) == length.into());
        return fitting.map(|&sample| (sample, [columns, rows])).ok_or_else(|| {
            FileProblem::new(format!(
                "{columns} x {rows} samples of {bytes} bytes take {} bytes, but the file has {length}",
                needed(bytes)
            ))
            .hint("check `size:` and `sample:`, or whether the file is truncated")
        });
    }
    let squares: Vec<_> = candidates
        .iter()
        .filter_map(|&sample| Some((sample, square_side(length, sample)?)))
        .collect();
    match squares[..] {
        [(sample, side)] => Ok((sample, [side; 2])),
        [(_, of_bytes), (_, of_floats)] => Err(FileProblem::new(format!(
            "{length} bytes are a square of {of_bytes} 8-bit samples or of {of_floats} floats"
        ))
        .hint("say `sample: u8` or `sample: f32`, or give a rectangle's `size: [columns, rows]`")),
        _ => Err(FileProblem::new(format!("{length} bytes are no square of {bytes}-byte samples"))
            .hint("give a rectangle's `size: [columns, rows]`; a square one is truncated")),
    }
}

/// An SRTM tile: one degree square, named for its south-west sample.
pub(super) fn open_hgt(input: Input, options: &Options) -> Result<Opened, FileProblem> {
    let sample = Sample::I16;
    let size = match (options.size, input.length) {
        // North of 50°, some sets have half as many columns.
        (None, 12_970_802) => [1801, 3601],
        (None, length) => {
            [square_side(length, sample).ok_or_else(|| {
                FileProblem::truncated(format!("{length} bytes are no square of 16-bit samples"))
            })?; 2]
        }
        (size, length) => raw_shape(length, Some(sample), size)?.1,
    };
    let mut header = Header::new("SRTM", size, sample);
    match tile_corner(&input.name) {
        Some([west, south]) => {
            let step = size.map(|side| 1.0 / (side as f64 - 1.0));
            header.place([west, south + 1.0], [step[0], -step[1]], geokeys::wgs84());
        }
        None if options.cell.is_some() => {}
        None => header.warnings.push(
            FileProblem::new(
                "the name does not say where the tile lies, so its cell size is unknown",
            )
            .hint("keep the original name, such as N46E007.hgt, or give `cell: 30m`"),
        ),
    }
    let order = options.byte_order.unwrap_or(ByteOrder::Big);
    let nodata = NoData::new(Some(-32_768.0), options.nodata);
    Array { input, start: 0, size, sample, order, by_columns: false, nodata }
        .checked(header, options)
}

/// The longitude and latitude of `n46e007`, anywhere in a name.
fn tile_corner(name: &str) -> Option<[f64; 2]> {
    let degrees = |text: &[u8], signs: &[u8; 2], limit: f64| {
        let sign = [1.0, -1.0][signs.iter().position(|&sign| sign == text[0])?];
        let digits = str::from_utf8(&text[1..]).ok()?.parse::<u8>().ok()?;
        Some(sign * f64::from(digits)).filter(|degrees| (-limit..limit).contains(degrees))
    };
    let corner =
        |text: &[u8]| Some([degrees(&text[3..], b"ew", 180.0)?, degrees(&text[..3], b"ns", 90.0)?]);
    name.as_bytes().windows(7).find_map(corner)
}

pub(super) fn open_npy(mut input: Input, options: &Options) -> Result<Opened, FileProblem> {
    let bytes = input.start(1 << 16)?;
    let (from, length) = match bytes.get(6..) {
        Some(&[1, _, a, b, ..]) => (10, u16::from_le_bytes([a, b]) as usize),
        Some(&[_, _, a, b, c, d, ..]) => (12, u32::from_le_bytes([a, b, c, d]) as usize),
        _ => (0, usize::MAX),
    };
    let text = bytes[from..]
        .get(..length)
        .ok_or_else(|| FileProblem::truncated("its header ends early"))?;
    let text = String::from_utf8_lossy(text).replace([' ', '\'', '"'], "");
    let entry = |key: &str, end: &[char]| text.split_once(key)?.1.split(end).next();

    let descr = entry("descr:", &[',', '}']).unwrap_or_default();
    let order = if descr.starts_with('>') { ByteOrder::Big } else { ByteOrder::Little };
    let sample = npy_sample(descr.trim_start_matches(['<', '>', '|', '='])).ok_or_else(|| {
        FileProblem::new("the array does not hold plain numbers")
            .hint("save it with astype(\"f4\")")
    })?;
    let shape = entry("shape:(", &[')']).unwrap_or_default();
    let sides = shape.split_terminator(',').map(|side| side.trim_end_matches('L').parse::<u32>());
    let sides: Vec<_> =
        sides.filter(|side| *side != Ok(1)).collect::<Result<_, _>>().unwrap_or_default();
    let size = match sides[..] {
        [rows, columns] => [columns as usize, rows as usize],
        [count] => {
            raw_shape(u64::from(count) * sample.bytes() as u64, Some(sample), options.size)?.1
        }
        _ => {
            return Err(FileProblem::new(format!(
                "the array's shape is ({shape}), not rows by columns"
            )));
        }
    };
    let start = (from + length) as u64;
    let header = Header::new("NumPy", size, sample);
    header.check_length(input.length - start, 1.0 / sample.bytes() as f64)?;
    let by_columns = sides.len() == 2 && text.contains("fortran_order:True");
    let nodata = NoData::new(None, options.nodata);
    Ok((header, Box::new(Array { input, start, size, sample, order, by_columns, nodata })))
}

fn npy_sample(code: &str) -> Option<Sample> {
    Some(match code {
        "u1" => Sample::U8,
        "i1" => Sample::I8,
        "u2" => Sample::U16,
        "i2" => Sample::I16,
        "u4" => Sample::U32,
        "i4" => Sample::I32,
        "u8" => Sample::U64,
        "i8" => Sample::I64,
        "f2" => Sample::F16,
        "f4" => Sample::F32,
        "f8" => Sample::F64,
        _ => return None,
    })
}

impl Array {
    fn bytes_at(&mut self, index: usize, bytes: &mut [u8]) -> Result<(), FileProblem> {
        let position = self.start + index as u64 * self.sample.bytes() as u64;
        self.input.stream.seek(SeekFrom::Start(position))?;
        Ok(self.input.stream.read_exact(bytes)?)
    }

    /// Warns if some rows are far smoother read another way than the one assumed.
    fn checked(mut self, mut header: Header, options: &Options) -> Result<Opened, FileProblem> {
        const ROWS: usize = 9;
        let run = self.size[0].min(4096) * self.sample.bytes();
        let mut bytes = vec![0; run * ROWS];
        for (index, bytes) in bytes.chunks_mut(run.max(1)).enumerate() {
            self.bytes_at(self.size[1] * index / ROWS * self.size[0], bytes)?;
        }
        let roughness = |sample: Sample, order| {
            let mut numbers = Vec::new();
            sample.decode(&bytes, order, &mut numbers);
            // Floats read backwards have wild exponents, so they are compared by those.
            let is_float = matches!(sample, Sample::F32 | Sample::F64);
            let level = |number: f64| {
                if is_float {
                    (number.abs().to_bits() >> 52).clamp(896, 1150) as f64
                } else {
                    number
                }
            };
            numbers.windows(2).map(|pair| (level(pair[1]) - level(pair[0])).abs()).sum::<f64>()
        };
        let (other, name) = match self.order {
            ByteOrder::Little => (ByteOrder::Big, "big"),
            ByteOrder::Big => (ByteOrder::Little, "little"),
        };
        let assumed = roughness(self.sample, self.order);
        // Stretched 8-bit data, whose low byte is zero, is the same shape either way.
        let low_byte = usize::from(self.order == ByteOrder::Big);
        let is_one_byte = self.sample == Sample::U16
            && bytes.iter().skip(low_byte).step_by(2).all(|&byte| byte == 0);
        if options.byte_order.is_none()
            && !is_one_byte
            && roughness(self.sample, other) * 3.0 < assumed
        {
            header.warnings.push(
                FileProblem::new(
                    "the samples look like noise, and like land with their bytes swapped",
                )
                .hint(format!("say `byte_order: {name}`")),
            );
        } else if options.sample.is_none()
            && self.sample == Sample::U16
            && roughness(Sample::I16, self.order) * 3.0 < assumed
            && !options.as_mask
        {
            header.warnings.push(
                FileProblem::new("the samples leap between 0 and 65535, as negative numbers would")
                    .hint("say `sample: i16`, or `sample: u16` if the leaps are real"),
            );
        }
        Ok((header, Box::new(self)))
    }
}

impl Source for Array {
    fn read(&mut self, window: Window, values: &mut [f32]) -> Result<(), FileProblem> {
        let Window { column, row, width, height } = window;
        // A run is a stored row or column; `strides` lead to its next sample and to the next run.
        let (first, pitch, [runs, length], strides) = match self.by_columns {
            false => (row * self.size[0] + column, self.size[0], [height, width], [1, width]),
            true => (column * self.size[1] + row, self.size[1], [width, height], [width, 1]),
        };
        let (mut bytes, mut numbers) = (vec![0; length * self.sample.bytes()], Vec::new());
        for run in 0..runs {
            self.bytes_at(first + run * pitch, &mut bytes)?;
            self.sample.decode(&bytes, self.order, &mut numbers);
            let slots = values[run * strides[1]..].iter_mut().step_by(strides[0]);
            slots.zip(&numbers).for_each(|(slot, &number)| *slot = self.nodata.apply(number));
        }
        Ok(())
    }
}
