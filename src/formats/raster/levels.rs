//! From a file's stored values to metres, or to a mask's 0..1.

use super::options::{HeightUnit, Options};
use super::pixels;
use super::source::{Header, Kind};
use crate::formats::FileProblem;

/// What a stored value is multiplied by, and what is then added.
pub(super) fn scale_and_offset(
    header: &Header,
    options: &Options,
    warnings: &mut Vec<FileProblem>,
) -> Result<[f64; 2], FileProblem> {
    if header.kind == Kind::Tiles {
        return Ok([1.0, 0.0]);
    }
    if pixels::is_packed(options.encoding) {
        return match options.range {
            _ if header.bands < 3 => Err(pixels::not_packed()),
            Some(_) => {
                Err(FileProblem::new("this encoding holds metres already")
                    .hint("leave out `range:`"))
            }
            None => Ok([1.0, 0.0]),
        };
    }
    let [black, white] = header.sample.full_scale();
    let white = header.white.unwrap_or(white);
    if let Some([low, high]) = options.range {
        let scale = (high - low) / (white - black);
        return Ok([scale, low - black * scale]);
    }
    if options.as_mask {
        // Zero is outside a mask, also where the numbers have a sign.
        return Ok([1.0 / options.white.unwrap_or(white), 0.0]);
    }
    let unit = options.unit.map(HeightUnit::metres).or(header.unit);
    if header.shades && unit.is_none() && header.scale_and_offset == [1.0, 0.0] {
        warnings.push(
            FileProblem::new(format!("the file has no unit, so its levels of {black} to {white} were read as metres"))
                .hint("give the heights of black and white, as in `range: [0m, 2000m]`, or say `unit: metres`"),
        );
    }
    let doubt = header.doubtful_unit.clone().filter(|_| unit.is_none());
    warnings.extend(
        doubt.map(|doubt| doubt.hint("say `unit: metres` or `unit: feet`, or multiply the field")),
    );
    Ok(header.scale_and_offset.map(|term| term * unit.unwrap_or(1.0)))
}
