//! Files that are one array of numbers: raw heightmaps, SRTM tiles and NumPy's `.npy`.

use super::array::Array;
use super::geokeys;
use super::options::{ByteOrder, Options, Sample};
use super::source::{Header, Input, Opened};
use crate::formats::FileProblem;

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
    let mut array = Array::new(input, 0, &header, order);
    header.warnings.extend(array.doubt(options)?);
    array.opened(header, None, options)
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
    let mut header = hgt_header(&input.name, input.length, options)?;
    let mut array = Array::new(input, 0, &header, options.byte_order.unwrap_or(ByteOrder::Big));
    header.warnings.extend(array.doubt(options)?);
    array.opened(header, Some(-32_768.0), options)
}

pub(super) fn hgt_header(
    name: &str,
    length: u64,
    options: &Options,
) -> Result<Header, FileProblem> {
    let sample = Sample::I16;
    let size = match (options.size, length) {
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
    match tile_corner(name) {
        Some([west, south]) => {
            let step = size.map(|side| 1.0 / (side as f64 - 1.0));
            header.set_system(geokeys::wgs84());
            header.place([west, south + 1.0], [step[0], -step[1]]);
        }
        None if options.cell.is_some() => {}
        None => header.warnings.push(
            FileProblem::new(
                "the name does not say where the tile lies, so its cell size is unknown",
            )
            .hint("keep the original name, such as N46E007.hgt, or give `cell: 30m`"),
        ),
    }
    Ok(header)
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
    let header = Header::new("NumPy", size, sample);
    let array = Array::new(input, (from + length) as u64, &header, order);
    let by_columns = sides.len() == 2 && text.contains("fortran_order:True");
    if by_columns { array.by_columns(0) } else { array }.opened(header, None, options)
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
