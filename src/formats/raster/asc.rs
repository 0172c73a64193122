//! ESRI ASCII grids.

use std::collections::BTreeMap;

use rayon::prelude::*;

use super::number::{self, line_of, quote};
use super::options::{Decimal, Options, Sample};
use super::source::{Header, NoData, Opened, Parsed};
use crate::data::Georeference;
use crate::formats::FileProblem;

/// A line's key, in lower case and one spelling, and the text of its value.
fn entry(line: &str) -> Option<(String, &str)> {
    let is_gap = |character: char| character.is_whitespace() || "=:;,\"".contains(character);
    let (key, value) = line.trim_matches(is_gap).split_once(is_gap)?;
    let key = key.to_lowercase().replace("centre", "center").replace('_', "");
    let key = if key == "nodata" { "nodatavalue".into() } else { key };
    let keys = "ncols nrows xllcorner yllcorner xllcenter yllcenter cellsize dx dy nodatavalue";
    keys.split(' ').any(|known| known == key).then(|| (key, value.trim_matches(is_gap)))
}

pub(super) fn has_header(text: &str) -> bool {
    text.lines().take(32).filter_map(entry).any(|(key, _)| key == "ncols" || key == "nrows")
}

fn words(text: &str) -> impl Iterator<Item = &str> {
    let is_gap = |character: char| character.is_whitespace() || matches!(character, ';' | '"');
    text.split(is_gap).filter(|word| !word.is_empty())
}

/// The header's entries, and the text from the first sample on.
fn split_header(text: &str) -> (BTreeMap<String, &str>, &str) {
    let (mut entries, mut body) = (BTreeMap::new(), text);
    for line in text.split_inclusive('\n') {
        if let Some((key, value)) = entry(line) {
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

pub(super) fn open(text: &str, options: &Options) -> Result<Opened, FileProblem> {
    let (entries, body) = split_header(text);
    let texts = entries.values().copied().chain(words(body).take(100_000));
    // No program groups thousands in this format, so a comma can only be a decimal one.
    let has_commas = texts.into_iter().any(|text| text.contains(',') && !text.contains('.'));
    let decimal =
        options.decimal.unwrap_or(if has_commas { Decimal::Comma } else { Decimal::Point });
    let read = |word: &str| match number::parse(word, decimal) {
        _ if decimal == Decimal::Comma && !word.contains(',') => {
            number::parse(word, Decimal::Point)
        }
        number => number,
    };
    let value = |word: &str| {
        read(word).or(number::is_void(word).then_some(f64::NAN)).ok_or_else(|| {
            FileProblem::new(format!(
                "line {}: {} is not a number",
                line_of(word, text),
                quote(word)
            ))
        })
    };
    let optional = |key: &str| entries.get(key).map(|word| value(word)).transpose();
    let required = |key: &str| {
        optional(key)?.ok_or_else(|| FileProblem::new(format!("the header has no `{key}`")))
    };
    let count = |key: &str| match required(key)? {
        count if count >= 1.0 && count.fract() == 0.0 => Ok(count as usize),
        other => Err(FileProblem::new(format!("`{key}` is {other}, which is no count of samples"))),
    };

    let size = [count("ncols")?, count("nrows")?];
    let mut header = Header::new("ESRI ASCII", size, Sample::F32);
    header.check_length(body.len() as u64 + 1, 0.5)?;
    let cell = |key| optional(key)?.map_or_else(|| required("cellsize"), Ok);
    let step = [cell("dx")?, cell("dy")?];
    if step.iter().any(|&step| step <= 0.0) {
        return Err(FileProblem::new("the header's cell size is not positive"));
    }
    let centre = |axis: &str, step: f64| match optional(&format!("{axis}llcenter"))? {
        Some(centre) => Ok::<_, FileProblem>(centre),
        None => Ok(required(&format!("{axis}llcorner"))? + step / 2.0),
    };
    let north = centre("y", step[1])? + step[1] * (size[1] - 1) as f64;
    header.place([centre("x", step[0])?, north], [step[0], -step[1]], Georeference::default());

    // ESRI defines -9999 as the void of a file that names none.
    let nodata = NoData::new(optional("nodatavalue")?.or(Some(-9999.0)), options.nodata);
    let parse_block = |block: &str| -> Result<Vec<f32>, FileProblem> {
        words(block)
            .map(|word| Ok(nodata.apply(read(word).map_or_else(|| value(word), Ok)?)))
            .collect()
    };
    let blocks: Vec<_> = number::blocks(body).into_par_iter().map(parse_block).collect();
    let values = blocks.into_iter().collect::<Result<Vec<_>, _>>()?.concat();
    let (found, [columns, rows]) = (values.len(), size);
    let counts = format!("it has {found} samples, and its header claims {columns} x {rows}");
    match found.cmp(&(columns * rows)) {
        std::cmp::Ordering::Less => Err(FileProblem::truncated(counts)),
        std::cmp::Ordering::Greater => {
            Err(FileProblem::new(counts).hint("check `ncols` and `nrows`"))
        }
        std::cmp::Ordering::Equal => Ok((header, Box::new(Parsed { width: columns, values }))),
    }
}
