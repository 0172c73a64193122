//! Arrays that a `.hdr` file describes: ESRI's `.bil`, `.bip`, `.bsq` and `.flt`, and ENVI's.

use std::collections::BTreeMap;

use crate::formats::FileProblem;
use crate::formats::raster::affine::Affine;
use crate::formats::raster::array::Array;
use crate::formats::raster::number::quote;
use crate::formats::raster::options::{ByteOrder, Coordinates, Options, Sample};
use crate::formats::raster::source::{Header, Input, Opened};
use crate::formats::raster::{geokeys, units};

/// Keys in lower case, and their values.
struct Entries<'a>(BTreeMap<String, &'a str>);

/// How the array is stored.
struct Storage {
    start: u64,
    order: Option<ByteOrder>,
    bands: u64,
    /// `bil`, `bip` or `bsq`.
    interleave: String,
    /// Bytes from one row to the next, if the header says.
    pitch: Option<u64>,
    nodata: Option<f64>,
}

fn is_envi(text: &str) -> bool {
    text.trim_start().starts_with("ENVI")
}

pub fn is_header(text: &str) -> bool {
    is_envi(text) || Entries::of_esri(text).0.contains_key("ncols")
}

pub fn open(input: Input, text: &str, options: &Options) -> Result<Opened, FileProblem> {
    let (mut header, storage) = match is_envi(text) {
        true => envi(&Entries::of_envi(text))?,
        false => esri(&Entries::of_esri(text), &input, options)?,
    };
    header.sample = options.sample.unwrap_or(header.sample);
    let order = options.byte_order.or(storage.order);
    let mut array = Array::new(input, storage.start, &header, order.unwrap_or(ByteOrder::Little));
    if storage.interleave != "bsq" {
        array.pitch = array.pitch.saturating_mul(storage.bands);
    }
    if storage.interleave == "bip" {
        array.stride = storage.bands as usize;
    }
    array.pitch = storage.pitch.unwrap_or(0).max(array.pitch);
    array.check_length()?;
    let settled = Options { byte_order: order, ..options.clone() };
    header.warnings.extend(array.doubt(&settled)?);
    array.opened(header, storage.nodata, options)
}

impl<'a> Entries<'a> {
    fn of_esri(text: &'a str) -> Self {
        let is_gap = |character: char| character.is_whitespace() || character == '=';
        let pairs = text.lines().filter_map(|line| line.trim().split_once(is_gap));
        let entry = |(key, value): (&str, &'a str)| {
            (
                key.to_lowercase(),
                value.split(is_gap).find(|word| !word.is_empty()).unwrap_or_default(),
            )
        };
        Self(pairs.map(entry).collect())
    }

    /// `key = value`, or `key = { value }` over any number of lines.
    fn of_envi(mut text: &'a str) -> Self {
        let mut entries = BTreeMap::new();
        while let Some((before, rest)) = text.split_once('=') {
            let rest = rest.trim_start_matches([' ', '\t']);
            let (rest, end) = rest.strip_prefix('{').map_or((rest, '\n'), |inside| (inside, '}'));
            let (value, after) = rest.split_once(end).unwrap_or((rest, ""));
            entries.insert(
                before.lines().last().unwrap_or_default().trim().to_lowercase(),
                value.trim(),
            );
            text = after;
        }
        Self(entries)
    }

    fn word(&self, key: &str) -> String {
        self.0.get(key).map(|word| word.to_lowercase()).unwrap_or_default()
    }

    fn number(&self, key: &str) -> Result<Option<f64>, FileProblem> {
        let parse = |word: &&str| {
            let complaint =
                |_| format!("in its `.hdr` file, `{key}` is {}, not a number", quote(word));
            word.replace(',', ".").parse().map_err(complaint).map_err(FileProblem::new)
        };
        self.0.get(key).map(parse).transpose()
    }

    fn count(&self, key: &str) -> Result<usize, FileProblem> {
        let count = self.number(key)?.filter(|count| (1.0..=f64::from(u32::MAX)).contains(count));
        count
            .map(|count| count as usize)
            .ok_or_else(|| FileProblem::new(format!("its `.hdr` file gives no `{key}`")))
    }

    fn bands(&self, key: &str) -> Result<u64, FileProblem> {
        Ok(self.number(key)?.map_or(1, |bands| (bands as u16).max(1).into()))
    }
}

fn esri(
    entries: &Entries,
    input: &Input,
    options: &Options,
) -> Result<(Header, Storage), FileProblem> {
    let size = [entries.count("ncols")?, entries.count("nrows")?];
    let bands = entries.bands("nbands")?;
    let nodata = entries.number("nodata")?.or(entries.number("nodata_value")?);
    let (kind, is_float) = (entries.word("pixeltype"), input.extension() == "flt");
    let by_length = 8 * (input.length / size[0] as u64 / size[1] as u64 / bands).max(1);
    let bits =
        entries.number("nbits")?.map_or(if is_float { 32 } else { by_length }, |bits| bits as u64);
    // The default is unsigned, but GTOPO30 and its like leave the sign to their no-data value.
    let is_signed =
        kind.starts_with('s') || kind.is_empty() && nodata.is_some_and(|void| void < 0.0);
    let sample = match bits {
        32 if kind.starts_with('f')
            || kind.is_empty() && (is_float || nodata.is_some_and(|void| void < -1e30)) =>
        {
            Sample::F32
        }
        64 => Sample::F64,
        8 if is_signed && !kind.is_empty() => Sample::I8,
        8 => Sample::U8,
        16 if is_signed => Sample::I16,
        16 => Sample::U16,
        32 if is_signed => Sample::I32,
        32 => Sample::U32,
        _ => {
            let problem = FileProblem::new(format!("samples of {bits} bits are not read"));
            return Err(
                problem.hint(crate::formats::raster::unsupported::conversion(&input.written))
            );
        }
    };
    let mut header = Header::new(if is_float { "ESRI float" } else { "ESRI BIL" }, size, sample);
    let cell = entries.number("cellsize")?;
    if let (Some(across), Some(down)) =
        (entries.number("xdim")?.or(cell), entries.number("ydim")?.or(cell))
    {
        let lowest = |axis: &str, step: f64| {
            let corner = entries.number(&format!("{axis}llcorner"))?.map(|edge| edge + step / 2.0);
            Ok::<_, FileProblem>(
                entries.number(&format!("{axis}llcenter"))?.or(corner).unwrap_or(0.0),
            )
        };
        let west = entries.number("ulxmap")?.unwrap_or(lowest("x", across)?);
        let north =
            entries.number("ulymap")?.unwrap_or(lowest("y", down)? + down * (size[1] - 1) as f64);
        header.place([west, north], [across, -down]);
    }
    let order = match entries.word("byteorder").chars().next() {
        Some('m') => Some(ByteOrder::Big),
        Some(_) => Some(ByteOrder::Little),
        None => options.byte_order,
    };
    let interleave =
        entries.0.get("layout").map_or(input.extension().into(), |word| word.to_lowercase());
    let pitch =
        entries.number(if interleave == "bsq" { "bandrowbytes" } else { "totalrowbytes" })?;
    let start = entries.number("skipbytes")?.unwrap_or(0.0) as u64;
    Ok((
        header,
        Storage { start, order, bands, interleave, pitch: pitch.map(|bytes| bytes as u64), nodata },
    ))
}

fn envi(entries: &Entries) -> Result<(Header, Storage), FileProblem> {
    let sample = match entries.count("data type")? {
        1 => Sample::U8,
        2 => Sample::I16,
        3 => Sample::I32,
        4 => Sample::F32,
        5 => Sample::F64,
        12 => Sample::U16,
        13 => Sample::U32,
        14 => Sample::I64,
        15 => Sample::U64,
        other => {
            return Err(FileProblem::new(format!("ENVI's data type {other} holds no heights")));
        }
    };
    let mut header =
        Header::new("ENVI", [entries.count("samples")?, entries.count("lines")?], sample);
    place_envi(&mut header, &entries.word("map info"));
    if let Some(system) =
        entries.0.get("coordinate system string").and_then(|text| geokeys::from_name(text))
    {
        header.set_system(system);
    }
    let first = |key| entries.0.get(key)?.split(',').next()?.trim().parse().ok();
    header.scale_and_offset =
        [first("data gain values").unwrap_or(1.0), first("data offset values").unwrap_or(0.0)];
    let order = |code: f64| if code == 0.0 { ByteOrder::Little } else { ByteOrder::Big };
    let storage = Storage {
        start: entries.number("header offset")?.unwrap_or(0.0) as u64,
        order: entries.number("byte order")?.map(order),
        bands: entries.bands("bands")?,
        interleave: entries.0.get("interleave").map_or("bsq".into(), |word| word.to_lowercase()),
        pitch: None,
        nodata: entries.number("data ignore value")?,
    };
    Ok((header, storage))
}

/// The projection's name, a pixel's corner counted from 1, its coordinates, the cell, and then words.
fn place_envi(header: &mut Header, info: &str) {
    let terms: Vec<_> = info.split(',').map(str::trim).collect();
    let numbers: Vec<f64> = terms.iter().skip(1).map_while(|term| term.parse().ok()).collect();
    let [column, row, x, y, across, down, ref rest @ ..] = numbers[..] else { return };
    let option = |key| {
        terms.iter().find_map(|term| Some(term.strip_prefix(key)?.trim_start_matches([' ', '='])))
    };
    let turn =
        option("rotation").and_then(|degrees| degrees.parse().ok()).map_or(0.0, f64::to_radians);
    let (sine, cosine) = (libm::sin(turn), libm::cos(turn));
    let tied = Affine {
        origin: [x, y],
        across: [across * cosine, across * sine],
        down: [down * sine, -down * cosine],
    };
    header.place_by(Affine { origin: tied.apply([1.5 - column, 1.5 - row]), ..tied });

    let globe = geokeys::globe_called(info);
    let is_in_feet = option("units").and_then(units::named).is_some_and(|metres| metres < 1.0);
    let (system, unit) = match (terms[0], rest.first()) {
        _ if is_in_feet => (None, Some(Coordinates::Feet)),
        ("utm", Some(&zone)) => {
            let zone = if terms.contains(&"south") { -zone } else { zone };
            (globe.and_then(|globe| geokeys::utm(zone as i32, globe)), Some(Coordinates::Metres))
        }
        ("geographic lat/lon", _) => (globe.map(geokeys::from_code), Some(Coordinates::Degrees)),
        _ => (None, None),
    };
    header.set_vague_system(system, unit);
}
