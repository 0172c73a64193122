//! The page of `inspect --html`: one file, with no script and nothing to fetch.

use super::chart::{self, Histogram};
use super::survey::Survey;
use super::text::{self, Section};
use crate::cli::relief;
use crate::formats::FileProblem;
use crate::formats::encode::{self, Format};
use crate::nodes::metrics::{self, Benford, Landform};

const PICTURE_SIDE: usize = 1000;
const HEIGHT_BINS: usize = 60;

pub fn page(surveys: &[Survey]) -> Result<String, FileProblem> {
    let names: Vec<String> = surveys.iter().map(|survey| escaped(&survey.name)).collect();
    let maps: String = surveys.iter().enumerate().map(map).collect::<Result<_, _>>()?;
    let tables: String = text::sections(surveys).iter().map(table).collect();
    let digits: Vec<&[f64]> = surveys.iter().map(|survey| &survey.benford.digits[..]).collect();
    let forms: Vec<&[f64]> = surveys.iter().map(|survey| &survey.landforms.0[..]).collect();
    let numerals = ["1", "2", "3", "4", "5", "6", "7", "8", "9"];
    let charts = [
        section("Heights", "The share of the land at each height.", |title| {
            chart::areas(title, &heights(surveys), " m")
        }),
        section("Slopes", "The share of the land in each degree.", |title| {
            chart::areas(title, &slopes(surveys), "°")
        }),
        section(
            "Leading digits",
            "The marks are Benford's law, which single maps rarely follow.",
            |title| chart::bars(title, &numerals, &digits, &Benford::law()),
        ),
        section("Landforms", "Geomorphons, seen ten cells out.", |title| {
            chart::bars(title, &Landform::NAMES, &forms, &[])
        }),
    ];
    Ok(format!(
        r#"<!doctype html>
<html lang="en">
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>{title}</title>
<style>{style}</style>
<h1>{title}</h1>
<main>
<div class="maps">{maps}</div>
{tables}{charts}</main>
</html>
"#,
        title = names.join(" against "),
        style = include_str!("page.css"),
        charts = charts.concat(),
    ))
}

fn section(title: &str, remark: &str, chart: impl Fn(&str) -> String) -> String {
    format!("<section><h2>{title}</h2><p>{remark}</p>{}</section>\n", chart(title))
}

fn map((index, survey): (usize, &Survey)) -> Result<String, FileProblem> {
    let planes = relief::shaded(&relief::reduced(survey.land(), PICTURE_SIDE));
    let picture =
        base64(&encode::encode(&planes.each_ref(), &encode::Options::new(Format::Png8))?.bytes);
    let warning = |warning: &FileProblem| format!("<p>Warning: {}.</p>", escaped(&warning.message));
    let (name, warnings): (_, String) =
        (escaped(&survey.name), survey.warnings.iter().map(warning).collect());
    Ok(format!(
        r#"<figure><img alt="Shaded relief" src="data:image/png;base64,{picture}">
<figcaption><span class="s{index}">■</span> {name}{warnings}</figcaption></figure>"#
    ))
}

/// The headings of the files' columns are their colours.
fn table(rows: &Section) -> String {
    let (first, last) = (&rows[0][0], &rows[0][rows[0].len() - 1]);
    let swatch = |index| format!(r#"<th><span class="s{index}">■</span></th>"#);
    let swatches: String = (0..rows[0].len() - 2).map(swatch).collect();
    let row = |cells: &Vec<String>| {
        let cells: String =
            cells.iter().map(|cell| format!("<td>{}</td>", escaped(cell))).collect();
        format!("<tr>{cells}</tr>\n")
    };
    let body: String = rows[1..].iter().map(row).collect();
    format!("<table>\n<tr><th>{first}</th>{swatches}<th>{last}</th></tr>\n{body}</table>\n")
}

/// In bins that all files share. Whole heights get whole bins, or the chart would be a comb.
fn heights(surveys: &[Survey]) -> Vec<Histogram> {
    let ends = || surveys.iter().flat_map(|survey| survey.range);
    let (low, high) =
        (ends().fold(f64::INFINITY, f64::min), ends().fold(f64::NEG_INFINITY, f64::max));
    let are_whole = surveys
        .iter()
        .any(|survey| !survey.heights.iter().any(|height| height.fract().abs() > 0.0));
    let width = ((high - low) / HEIGHT_BINS as f64).max(1e-3);
    let width = if are_whole { width.ceil() } else { width };
    let bins = ((high - low) / width) as usize + 1;
    let of_survey = |survey: &Survey| {
        let (mut shares, each) =
            (vec![0.0; bins], 1.0 / (survey.heights.len() - survey.voids) as f64);
        for &height in survey.heights.iter().filter(|height| !height.is_nan()) {
            shares[((f64::from(height) - low) / width) as usize] += each;
        }
        Histogram { range: [low, low + width * bins as f64], shares }
    };
    surveys.iter().map(of_survey).collect()
}

/// Up to the steepest slope that would show.
fn slopes(surveys: &[Survey]) -> Vec<Histogram> {
    let all: Vec<_> =
        surveys.iter().map(|survey| metrics::slope_histogram(survey.land())).collect();
    let steepest =
        all.iter().filter_map(|shares| shares.iter().rposition(|&share| share > 1e-4)).max();
    let end = (steepest.unwrap_or(0) + 1).next_multiple_of(10);
    all.iter()
        .map(|shares| Histogram { range: [0.0, end as f64], shares: shares[..end].to_vec() })
        .collect()
}

fn escaped(text: &str) -> String {
    text.replace('&', "&amp;").replace('<', "&lt;").replace('>', "&gt;").replace('"', "&quot;")
}

fn base64(bytes: &[u8]) -> String {
    const DIGITS: &[u8; 64] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz0123456789+/";
    let group = |bytes: &[u8]| {
        let bits = (0..3)
            .fold(0, |bits, at| bits << 8 | bytes.get(at).map_or(0, |&byte| usize::from(byte)));
        [0, 1, 2, 3].map(|at| {
            if at <= bytes.len() { DIGITS[bits >> (18 - 6 * at) & 63] as char } else { '=' }
        })
    };
    bytes.chunks(3).flat_map(group).collect()
}

#[test]
fn base64_pads_as_rfc_4648_does() {
    assert_eq!(
        [&b"f"[..], b"fo", b"foobar", b"\xfb\xff"].map(base64),
        ["Zg==", "Zm8=", "Zm9vYmFy", "+/8="]
    );
}
