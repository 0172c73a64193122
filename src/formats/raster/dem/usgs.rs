//! USGS DEM and Canada's CDED: text of fixed widths, in profiles that run from south to north.

use crate::formats::FileProblem;
use crate::formats::raster::options::{Coordinates, Options, Sample};
use crate::formats::raster::source::{Header, Input, NoData, Opened, Parsed, allocate};
use crate::formats::raster::{geokeys, units};

const VOID: f64 = -32_767.0;
/// Where the first profile may start: after a whole block, or after the older, shorter headers.
const STARTS: [usize; 4] = [864, 1024, 893, 918];
/// A quadrangle's ragged edge leaves some of its grid empty, but never all but this share.
const SPARSEST: f64 = 1.0 / 16.0;

/// A number in Fortran's spelling, in a field of the first record.
fn field(bytes: &[u8], at: usize, width: usize) -> Option<f64> {
    str::from_utf8(bytes.get(at..at + width)?).ok()?.trim().replace(['D', 'd'], "e").parse().ok()
}

pub(super) fn has_header(start: &[u8]) -> bool {
    let is = |at, codes: std::ops::RangeInclusive<f64>| {
        field(start, at, 6).is_some_and(|code| codes.contains(&code))
    };
    is(150, 1.0..=4.0)
        && is(528, 0.0..=3.0)
        && is(534, 1.0..=2.0)
        && is(540, 4.0..=4.0)
        && field(start, 816, 12).is_some()
}

/// Numbers one after another. One that fills its field touches the one before it.
struct Scanner<'a>(&'a [u8]);

impl Scanner<'_> {
    fn next(&mut self, width: usize) -> Result<f64, FileProblem> {
        let start = self.0.iter().position(|&byte| byte > b' ');
        let rest =
            &self.0[start.ok_or_else(|| FileProblem::truncated("profiles are missing"))?..];
        let continues = |&at: &usize| match rest[at] {
            b'-' | b'+' => at == 0 || rest[at - 1].is_ascii_alphabetic(),
            byte => byte > b' ',
        };
        let length = (0..rest.len().min(width)).take_while(continues).count();
        self.0 = &rest[length..];
        (fast_float2::parse(&rest[..length]).ok().or_else(|| field(rest, 0, length))).ok_or_else(
            || FileProblem::unreadable("USGS DEM", "a profile holds something other than numbers"),
        )
    }
}

struct Profile {
    /// The place of its southernmost sample.
    start: [f64; 2],
    heights: Vec<f32>,
}

fn profile(scanner: &mut Scanner, step: f64, nodata: NoData) -> Result<Profile, FileProblem> {
    let [_row, _column, count, _one] = [(); 4].map(|()| scanner.next(6));
    let [x, y, base, _lowest, _highest] = [(); 5].map(|()| scanner.next(24));
    let (start, base) = ([x?, y?], base?);
    let height = |_| {
        let stored = scanner.next(6)?;
        Ok(if nodata.apply(stored).is_nan() {
            f32::NAN
        } else {
            NoData::new(None, None).apply(stored * step + base)
        })
    };
    Ok(Profile {
        start,
        heights: (0..count? as usize).map(height).collect::<Result<_, FileProblem>>()?,
    })
}

pub(super) fn open(mut input: Input, options: &Options) -> Result<Opened, FileProblem> {
    let bytes = input.start(u64::MAX)?;
    let damaged = |what: &str| FileProblem::unreadable("USGS DEM", what);
    let number =
        |at, width| field(&bytes, at, width).ok_or_else(|| damaged("its header is damaged"));
    let is_first_profile = |&start: &usize| {
        let mut scanner = Scanner(bytes.get(start..).unwrap_or_default());
        let [row, column, count, one] = [(); 4].map(|()| scanner.next(6).unwrap_or(-1.0));
        row == 1.0 && (column == 0.0 || column == 1.0) && count >= 1.0 && one == 1.0
    };
    let start = STARTS
        .into_iter()
        .find(is_first_profile)
        .ok_or_else(|| FileProblem::truncated("profiles are missing"))?;
    let step = [number(816, 12)?, number(828, 12)?, number(840, 12)?];
    let (mut scanner, nodata) = (Scanner(&bytes[start..]), NoData::new(Some(VOID), options.nodata));
    let profiles = (0..number(858, 6)? as usize).map(|_| profile(&mut scanner, step[2], nodata));
    let profiles = profiles.collect::<Result<Vec<_>, _>>()?;

    let south = profiles.iter().map(|profile| profile.start[1]).fold(f64::INFINITY, f64::min);
    let first_row = |profile: &Profile| ((profile.start[1] - south) / step[1]).round() as usize;
    let ends =
        profiles.iter().map(|profile| first_row(profile).saturating_add(profile.heights.len()));
    let size = [profiles.len(), ends.max().ok_or_else(|| damaged("it has no profiles"))?];
    let mut header = Header::new("USGS DEM", size, Sample::F32);
    header.check_length(input.length, 1.0 / (6.0 * SPARSEST))?;
    let mut values = allocate(size[0] * size[1])?;
    values.fill(f32::NAN);
    for (column, profile) in profiles.iter().enumerate() {
        let rows = values.chunks_mut(size[0]).skip(first_row(profile));
        rows.zip(&profile.heights).for_each(|(row, &height)| row[column] = height);
    }

    // A file that names no datum is from before there was a choice.
    let globe = match field(&bytes, 890, 2).filter(|_| start > 892).unwrap_or(1.0) as u8 {
        2 => 4322,
        3 => 4326,
        4 => 4269,
        _ => 4267,
    };
    let (per_unit, coordinates) = match number(528, 6)? as u8 {
        0 => (1.0_f64.to_degrees(), Coordinates::Degrees),
        1 => (1.0, Coordinates::UsFeet),
        2 => (1.0, Coordinates::Metres),
        _ => (1.0 / 3600.0, Coordinates::Degrees),
    };
    let system = match coordinates {
        Coordinates::Degrees => Some(geokeys::from_code(globe)),
        Coordinates::Metres if number(156, 6)? == 1.0 => {
            geokeys::utm(number(162, 6)? as i32, globe)
        }
        _ => None,
    };
    header.place(
        [profiles[0].start[0], south].map(|at| at * per_unit),
        [step[0] * per_unit, step[1] * per_unit],
    );
    header.set_vague_system(system, Some(coordinates));
    header.unit = Some(if number(534, 6)? == 1.0 { units::FOOT } else { 1.0 });
    Ok((header, Box::new(Parsed { width: size[0], values })))
}
