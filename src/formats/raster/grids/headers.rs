//! The headers of text grids.

use std::collections::BTreeMap;

use super::{Body, Numbers, words};
use crate::formats::FileProblem;
use crate::formats::raster::options::{Options, Sample};
use crate::formats::raster::source::Header;

const ESRI_KEYS: &str =
    "ncols nrows xllcorner yllcorner xllcenter yllcenter cellsize dx dy nodatavalue";
const GRASS_KEYS: &str = "north south east west rows cols null type multiplier proj zone";
/// ESRI defines this as the void of a file that names none.
const ESRI_VOID: f64 = -9999.0;
/// Lines from the top in which a header is looked for.
const HEADER_LINES: usize = 32;

#[derive(Clone, Copy)]
pub enum Dialect {
    Esri,
    Grass,
    Surfer,
}

/// A line's key, in lower case and one spelling, and the text of its value.
fn entry<'a>(line: &'a str, keys: &str) -> Option<(String, &'a str)> {
    let is_gap = |character: char| character.is_whitespace() || "=:;,\"".contains(character);
    let (key, value) = line.trim_matches(is_gap).split_once(is_gap)?;
    let key = key.to_lowercase().replace("centre", "center").replace('_', "");
    let key = if key == "nodata" { "nodatavalue".into() } else { key };
    keys.split(' ').any(|known| known == key).then(|| (key, value.trim_matches(is_gap)))
}

impl Dialect {
    pub fn of(text: &str) -> Option<Self> {
        let has = |keys, wanted: &str| {
            let mut entries = text.lines().take(HEADER_LINES).filter_map(|line| entry(line, keys));
            entries.any(|(key, _)| key == wanted)
        };
        if words(text).next() == Some("DSAA") {
            Some(Self::Surfer)
        } else if has(ESRI_KEYS, "ncols") || has(ESRI_KEYS, "nrows") {
            Some(Self::Esri)
        } else {
            (has(GRASS_KEYS, "rows") && has(GRASS_KEYS, "north")).then_some(Self::Grass)
        }
    }

    pub(super) fn read<'a>(
        self,
        text: &'a str,
        options: &Options,
    ) -> Result<(Header, Body<'a>), FileProblem> {
        let (entries, body) = match self {
            Self::Esri => keyed(text, ESRI_KEYS),
            Self::Grass => keyed(text, GRASS_KEYS),
            Self::Surfer => in_order(text),
        };
        let numbers = Numbers::new(text, entries.values().copied().chain(words(body)), options);
        let entries = Entries { entries, numbers: &numbers };
        let (header, nodata, void_word) = match self {
            Self::Esri => {
                (entries.esri()?, entries.optional("nodatavalue")?.or(Some(ESRI_VOID)), None)
            }
            Self::Grass => {
                let word = entries.entries.get("null").copied();
                (entries.grass()?, entries.optional("null").ok().flatten(), word)
            }
            // Its blanks are so large that they are voids in any file.
            Self::Surfer => (entries.surfer()?, None, None),
        };
        Ok((header, Body { text: body, numbers, nodata, void_word }))
    }
}

/// The header's entries, and the text from the first sample on.
fn keyed<'a>(text: &'a str, keys: &str) -> (BTreeMap<String, &'a str>, &'a str) {
    let (mut entries, mut body) = (BTreeMap::new(), text);
    for line in text.split_inclusive('\n') {
        if let Some((key, value)) = entry(line, keys) {
            entries.insert(key, value);
        } else if !entries.is_empty()
            && words(line).next().is_some_and(|word| !word.starts_with('#'))
        {
            break;
        }
        body = &body[line.len()..];
    }
    (entries, body)
}

/// The same for Surfer, whose numbers have no keys.
fn in_order(text: &str) -> (BTreeMap<String, &str>, &str) {
    let keys = ["DSAA", "columns", "rows", "west", "east", "south", "north", "lowest", "highest"];
    let start = words(text).nth(keys.len()).map(|word| word.as_ptr().addr() - text.as_ptr().addr());
    (
        keys.map(String::from).into_iter().zip(words(text)).collect(),
        &text[start.unwrap_or(text.len())..],
    )
}

struct Entries<'a, 'n> {
    entries: BTreeMap<String, &'a str>,
    numbers: &'n Numbers<'a>,
}

impl Entries<'_, '_> {
    fn optional(&self, key: &str) -> Result<Option<f64>, FileProblem> {
        self.entries.get(key).map(|word| self.numbers.value(word)).transpose()
    }

    fn required(&self, key: &str) -> Result<f64, FileProblem> {
        self.optional(key)?.ok_or_else(|| FileProblem::new(format!("the header has no `{key}`")))
    }

    fn header(
        &self,
        format: &'static str,
        [columns, rows]: [&str; 2],
    ) -> Result<Header, FileProblem> {
        let count = |key: &str| match self.required(key)? {
            count if count >= 1.0 && count.fract() == 0.0 => Ok(count as usize),
            other => {
                Err(FileProblem::new(format!("`{key}` is {other}, which is no count of samples")))
            }
        };
        Ok(Header::new(format, [count(columns)?, count(rows)?], Sample::F32))
    }

    fn esri(&self) -> Result<Header, FileProblem> {
        let mut header = self.header("ESRI ASCII", ["ncols", "nrows"])?;
        let cell = |key| self.optional(key)?.map_or_else(|| self.required("cellsize"), Ok);
        let step = [cell("dx")?, cell("dy")?];
        if step.iter().any(|&step| step <= 0.0) {
            return Err(FileProblem::new("the header's cell size is not positive"));
        }
        let centre = |axis: &str, step: f64| match self.optional(&format!("{axis}llcenter"))? {
            Some(centre) => Ok::<_, FileProblem>(centre),
            None => Ok(self.required(&format!("{axis}llcorner"))? + step / 2.0),
        };
        let north = centre("y", step[1])? + step[1] * (header.size[1] - 1) as f64;
        header.place([centre("x", step[0])?, north], [step[0], -step[1]]);
        Ok(header)
    }

    /// The bounds are the outer edges of the cells.
    fn grass(&self) -> Result<Header, FileProblem> {
        let mut header = self.header("GRASS ASCII", ["cols", "rows"])?;
        let edge = |key| {
            self.entries
                .get(key)
                .and_then(|word| sexagesimal(word))
                .map_or_else(|| self.required(key), Ok)
        };
        let (west, north, east) = (edge("west")?, edge("north")?, edge("east")?);
        let is_in_degrees = self.entries.get("east").and_then(|word| sexagesimal(word)).is_some();
        let width = if is_in_degrees && east <= west { east + 360.0 - west } else { east - west };
        let step =
            [width / header.size[0] as f64, (edge("south")? - north) / header.size[1] as f64];
        header.place([west + step[0] / 2.0, north + step[1] / 2.0], step);
        header.coordinates = is_in_degrees.then_some(crate::formats::raster::Coordinates::Degrees);
        header.scale_and_offset[0] = self.optional("multiplier")?.unwrap_or(1.0);
        Ok(header)
    }

    /// The bounds are the outer samples, and the south row comes first.
    fn surfer(&self) -> Result<Header, FileProblem> {
        let mut header = self.header("Surfer ASCII", ["columns", "rows"])?;
        let corner = |x, y| Ok::<_, FileProblem>([self.required(x)?, self.required(y)?]);
        header.place_between(corner("west", "south")?, corner("east", "north")?);
        Ok(header)
    }
}

/// Degrees as in `46:30:15N`.
fn sexagesimal(word: &str) -> Option<f64> {
    let sign = if word.ends_with(['S', 'W', 's', 'w']) { -1.0 } else { 1.0 };
    let parts = word.strip_suffix(['N', 'S', 'E', 'W', 'n', 's', 'e', 'w'])?.split(':');
    parts
        .zip([1.0, 60.0, 3600.0])
        .map(|(part, per)| Some(sign * part.parse::<f64>().ok()? / per))
        .sum()
}
