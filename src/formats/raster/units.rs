//! Units of length, as files name and number them.

use super::source::Header;
use crate::formats::FileProblem;

pub(super) const FOOT: f64 = 0.3048;
pub(super) const US_FOOT: f64 = 1200.0 / 3937.0;

/// Metres in the unit that a file spells out.
pub(crate) fn named(name: &str) -> Option<f64> {
    let name = name.to_lowercase().replace("meter", "metre").replace("feet", "foot");
    let words: Vec<_> =
        name.split(|c: char| !c.is_alphanumeric()).filter(|w| !w.is_empty()).collect();
    let is_american = words.iter().any(|word| matches!(*word, "us" | "survey" | "u"));
    // Other words say what is measured, as in `metres above sea level`.
    words.iter().find_map(|word| {
        match word.strip_suffix('s').filter(|stem| stem.len() > 3).unwrap_or(word) {
            "m" | "metre" | "metro" | "masl" => Some(1.0),
            "dm" | "decimetre" => Some(0.1),
            "cm" | "centimetre" => Some(0.01),
            "mm" | "millimetre" => Some(0.001),
            "km" | "kilometre" => Some(1000.0),
            "ftus" | "usft" | "footus" => Some(US_FOOT),
            "ft" | "foot" => Some(if is_american { US_FOOT } else { FOOT }),
            "inch" | "inche" => Some(0.0254),
            "yd" | "yard" => Some(0.9144),
            "fathom" => Some(1.8288),
            _ => None,
        }
    })
}

/// Takes the unit that a file names for its heights.
pub(super) fn apply_name(header: &mut Header, name: &str) {
    let name = name.trim();
    header.unit = named(name).or(header.unit);
    if header.unit.is_none()
        && !["", "unknown", "unspecified", "none"].contains(&&*name.to_lowercase())
    {
        header.doubtful_unit = Some(FileProblem::new(format!(
            "the file gives its unit as {}, which is not known, so it was read as metres",
            super::number::quote(name)
        )));
    }
}

/// Metres in the unit with this EPSG code.
pub(super) fn of_code(code: u16) -> Option<f64> {
    Some(match code {
        1025 => 0.001,
        1033 => 0.01,
        9001 => 1.0,
        9002 => FOOT,
        9003 => US_FOOT,
        9005 => 0.304_797_265_4,
        9014 => 1.8288,
        9031 => 1.000_013_596_5,
        9036 => 1000.0,
        9037 => 0.914_391_796_2,
        9039 => 0.201_166_195_164,
        9040 => 0.914_398_414_616_029,
        9041 => 0.304_799_471_538_676,
        9042 => 20.116_765_121_552_6,
        9084 => 0.914_398_530_744_441,
        9094 => 0.304_799_710_181_509,
        9095 => 0.304_800_749_1,
        9096 => 0.9144,
        9098 => 0.201_168,
        _ => return None,
    })
}

/// The unit of a vertical system in the EPSG register: all that are not in metres, and the
/// commonest that are.
pub(super) fn of_vertical_system(code: u16) -> Option<f64> {
    match code {
        5703 | 5773 | 3855 | 5714 => Some(1.0),
        5614 | 6130..=6132 | 8050 | 8051 | 8228 | 8897 => Some(FOOT),
        5702 | 6358..=6360 | 8052 | 8053 => Some(US_FOOT),
        5754 => of_code(9095),
        _ => None,
    }
}

/// Whether a vertical system in the EPSG register measures downwards.
pub(super) fn is_depth(code: u16) -> bool {
    matches!(
        code,
        5336 | 5612 | 5614 | 5706 | 5715 | 5734 | 5739 | 5789 | 5831 | 5861..=5867 | 5873
            | 6357..=6359 | 7976 | 8051 | 8053 | 8358 | 8378 | 8897 | 9287 | 9288 | 9672
    )
}
