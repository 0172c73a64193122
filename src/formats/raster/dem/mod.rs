//! The formats of surveys and terrain programs, most of which are a header and an array.

mod hdr;
mod usgs;

pub(super) use hdr::{is_header, open as open_with_header};

use super::array::Array;
use super::geokeys;
use super::options::{ByteOrder, Coordinates, Options, Sample};
use super::source::{Header, Input, Opened};
use crate::formats::FileProblem;
use crate::formats::bytes::Bytes;

type Reader = fn(Input, &Options) -> Result<Opened, FileProblem>;

/// Every header here is shorter.
const HEAD: u64 = 4096;

/// The reader of the format that starts with these bytes.
pub(super) fn reader_for(start: &[u8]) -> Option<Reader> {
    let signatures: [(&[u8], Reader); 4] = [
        (b"binterr", open_bt),
        (b"TERRAGENTERRAIN ", open_terragen),
        (b"DSBB", open_surfer_6),
        (b"DSRB", open_surfer_7),
    ];
    let signed = signatures.into_iter().find(|(signature, _)| start.starts_with(signature));
    (signed.map(|found| found.1))
        .or(dted_label(start).map(|_| open_dted as Reader))
        .or(usgs::has_header(start).then_some(usgs::open))
}

/// The Virtual Terrain Project's Binary Terrain: columns from the south, bounded by their edges.
fn open_bt(mut input: Input, options: &Options) -> Result<Opened, FileProblem> {
    const DATA: u64 = 256;
    let start = input.start(HEAD)?;
    let head = Bytes::little(&start);
    let sample = match (head.u16(18)?, head.u16(20)?) {
        _ if head.slice(7, 3)? == b"1.0" => {
            return Err(
                FileProblem::new("version 1.0 of BT is not read").hint("save it as version 1.3")
            );
        }
        (2, _) => Sample::I16,
        (4, 0) => Sample::I32,
        (4, _) => Sample::F32,
        (bytes, _) => {
            return Err(FileProblem::new(format!("the header claims samples of {bytes} bytes")));
        }
    };
    let size = [head.u32(10)? as usize, head.u32(14)? as usize];
    let mut header = Header::new("BT", size, sample);
    let [west, east, south, north] = [head.f64(28)?, head.f64(36)?, head.f64(44)?, head.f64(52)?];
    let step = [(east - west) / size[0] as f64, (north - south) / size[1] as f64];
    header.place([west + step[0] / 2.0, south + step[1] / 2.0], step);
    let units = [Coordinates::Degrees, Coordinates::Metres, Coordinates::Feet, Coordinates::UsFeet];
    let unit = units.get(usize::from(head.u16(22)?)).copied();
    // The datum's EPSG code lies 2,000 above that of its geographic system.
    let globe = head.u16(26)?.checked_sub(2000).filter(|code| (4000..5000).contains(code));
    let system = match (unit, head.i16(24)?) {
        (Some(Coordinates::Degrees), _) => Some(geokeys::from_code(globe.unwrap_or(4326))),
        (Some(Coordinates::Metres), zone) => geokeys::utm(zone.into(), globe.unwrap_or(4326)),
        _ => None,
    };
    header.set_vague_system(system, unit);
    header.unit = Some(f64::from(head.f32(62)?)).filter(|metres| metres.is_normal()).or(Some(1.0));
    let array = Array::new(input, DATA, &header, ByteOrder::Little).by_columns(0);
    array.opened(header, Some(-32_768.0), options)
}

/// Chunks with four-letter names, the last of which holds rows from the south.
fn open_terragen(mut input: Input, options: &Options) -> Result<Opened, FileProblem> {
    let start = input.start(HEAD)?;
    let head = Bytes::little(&start);
    // Metres in a step along x, y and z, which are 30 unless a chunk says otherwise.
    let (mut at, mut side, mut sides, mut metres) = (16, 0, [None; 2], [30.0; 3]);
    while head.slice(at, 4)? != b"ALTW" {
        match head.slice(at, 4)? {
            b"SIZE" => side = usize::from(head.u16(at + 4)?) + 1,
            b"XPTS" => sides[0] = Some(usize::from(head.u16(at + 4)?)),
            b"YPTS" => sides[1] = Some(usize::from(head.u16(at + 4)?)),
            b"SCAL" => {
                metres = [head.f32(at + 4)?, head.f32(at + 8)?, head.f32(at + 12)?].map(f64::from);
                at += 8;
            }
            b"CRAD" | b"CRVM" => {}
            _ => {
                return Err(FileProblem::unreadable(
                    "Terragen",
                    "it has a chunk of an unknown kind",
                ));
            }
        }
        at += 8;
    }
    let mut header = Header::new("Terragen", sides.map(|count| count.unwrap_or(side)), Sample::I16);
    header.scale_and_offset = [f64::from(head.i16(at + 4)?) / 65_536.0, head.i16(at + 6)?.into()];
    (header.unit, header.coordinates) = (Some(metres[2]), Some(Coordinates::Metres));
    header.place([0.0; 2], [metres[0], metres[1]]);
    Array::new(input, at as u64 + 8, &header, ByteOrder::Little).opened(header, None, options)
}

fn open_surfer_6(mut input: Input, options: &Options) -> Result<Opened, FileProblem> {
    let start = input.start(HEAD)?;
    let head = Bytes::little(&start);
    let mut header =
        Header::new("Surfer 6", [head.u16(4)?.into(), head.u16(6)?.into()], Sample::F32);
    header.place_between([head.f64(8)?, head.f64(24)?], [head.f64(16)?, head.f64(32)?]);
    Array::new(input, 56, &header, ByteOrder::Little).opened(header, None, options)
}

/// Sections, each with a name and a length.
fn open_surfer_7(mut input: Input, options: &Options) -> Result<Opened, FileProblem> {
    let start = input.start(HEAD)?;
    let head = Bytes::little(&start);
    let section = |name: &[u8]| {
        let mut at = 0;
        while head.slice(at, 4)? != name {
            at += 8 + head.u32(at + 4)? as usize;
        }
        Ok::<_, FileProblem>(at + 8)
    };
    let grid = section(b"GRID")?;
    let size = [head.u32(grid + 4)? as usize, head.u32(grid)? as usize];
    let mut header = Header::new("Surfer 7", size, Sample::F64);
    header.place(
        [head.f64(grid + 8)?, head.f64(grid + 16)?],
        [head.f64(grid + 24)?, head.f64(grid + 32)?],
    );
    let array = Array::new(input, section(b"DATA")? as u64, &header, ByteOrder::Little);
    array.opened(header, Some(head.f64(grid + 64)?), options)
}

/// Where DTED's user header label starts. Files from tape have others of 80 bytes before it.
fn dted_label(start: &[u8]) -> Option<usize> {
    let mut labels = start.chunks(80).enumerate();
    let (index, label) =
        labels.find(|(_, label)| !label.starts_with(b"VOL") && !label.starts_with(b"HDR"))?;
    label.starts_with(b"UHL1").then_some(index * 80)
}

/// MIL-PRF-89020B: meridians from the south, each between 8 bytes of header and 4 of checksum.
fn open_dted(mut input: Input, options: &Options) -> Result<Opened, FileProblem> {
    const HEADERS: usize = 3428;
    let start = input.start(HEAD)?;
    let (label, head) = (dted_label(&start).unwrap_or(0), Bytes::big(&start));
    let number = |at: usize, digits: usize| {
        let text = String::from_utf8_lossy(head.slice(label + at, digits)?);
        let number = text.trim().parse::<u16>().map(f64::from);
        number.map_err(|_| FileProblem::unreadable("DTED", "its header is damaged"))
    };
    let degrees = |at: usize| {
        let sign = if matches!(head.u8(label + at + 7)?, b'W' | b'S') { -1.0 } else { 1.0 };
        let seconds = (number(at, 3)? * 60.0 + number(at + 3, 2)?) * 60.0 + number(at + 5, 2)?;
        Ok::<_, FileProblem>(sign * seconds / 3600.0)
    };
    let mut header =
        Header::new("DTED", [number(47, 4)? as usize, number(51, 4)? as usize], Sample::I16);
    header.set_system(geokeys::wgs84());
    let tenths_of_seconds = [number(20, 4)?, number(24, 4)?];
    header.place([degrees(4)?, degrees(12)?], tenths_of_seconds.map(|step| step / 36_000.0));
    let mut array =
        Array::new(input, (label + HEADERS + 8) as u64, &header, ByteOrder::Big).by_columns(12);
    array.has_sign_bit = true;
    array.opened(header, Some(-32_767.0), options)
}
