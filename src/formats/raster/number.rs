//! Numbers as different countries and programs write them.

use super::options::Decimal;

const VOID_WORDS: [&str; 11] =
    ["", "nan", "-nan", "na", "n/a", "#n/a", "null", "none", "nodata", "-", "*"];

pub(super) fn is_void(text: &str) -> bool {
    VOID_WORDS.iter().any(|word| word.eq_ignore_ascii_case(text))
}

/// Reads a number, whose thousands may be set apart by the other mark, a space or an apostrophe.
#[inline]
pub(crate) fn parse(text: &str, decimal: Decimal) -> Option<f64> {
    if decimal == Decimal::Point
        && let Ok(number) = fast_float2::parse(text)
    {
        return Some(number);
    }
    parse_local(text, if decimal == Decimal::Point { '.' } else { ',' })
}

fn parse_local(text: &str, decimal: char) -> Option<f64> {
    let (mut plain, mut length) = ([0; 64], 0);
    let mut in_fraction = false;
    for (at, character) in text.char_indices() {
        let byte = match character {
            _ if character == decimal => b'.',
            '0'..='9' | '+' | '-' | 'e' | 'E' => character as u8,
            '−' => b'-',
            // Fortran's double-precision exponent.
            'd' | 'D' => b'e',
            '.' | ',' | ' ' | '\'' | '’' | '\u{a0}' | '\u{202f}' => {
                let digits =
                    text[at + character.len_utf8()..].bytes().take_while(u8::is_ascii_digit);
                let is_group = digits.count() == 3 && starts_a_group(&text[..at]) && !in_fraction;
                if is_group { continue } else { return None }
            }
            _ => return None,
        };
        in_fraction |= byte == b'.';
        *plain.get_mut(length)? = byte;
        length += 1;
    }
    fast_float2::parse(&plain[..length]).ok()
}

/// Whether a thousands separator can follow this much of a number.
fn starts_a_group(before: &str) -> bool {
    let digits = before.bytes().rev().take_while(u8::is_ascii_digit).count();
    (1..=3).contains(&digits) && before.trim_start_matches(['-', '+']) != "0"
}

/// The decimal mark that most numbers prove, if any does: `1,234` proves nothing.
pub(super) fn proven_decimal<'a>(texts: impl Iterator<Item = &'a str>) -> Option<Decimal> {
    let (mut points, mut commas) = (0, 0);
    for text in texts.filter(|text| text.contains(['.', ','])) {
        match (parse(text, Decimal::Point), parse(text, Decimal::Comma)) {
            (Some(_), None) => points += 1,
            (None, Some(_)) => commas += 1,
            _ => {}
        }
    }
    (points + commas > 0).then_some(if commas > points { Decimal::Comma } else { Decimal::Point })
}

/// A piece of a file, short and printable enough for a message.
pub(crate) fn quote(text: &str) -> String {
    let shown = |character: char| if character.is_control() { ' ' } else { character };
    let start: String = text.trim().chars().take(40).map(shown).collect();
    format!("\"{start}{}\"", if text.trim().chars().nth(40).is_some() { "..." } else { "" })
}

/// Runs of whole lines, of a size that suits one thread.
pub(super) fn blocks(mut text: &str) -> Vec<&str> {
    const BYTES: usize = 1 << 20;
    let mut blocks = Vec::new();
    while !text.is_empty() {
        let line_end = text.bytes().skip(BYTES).position(|byte| byte == b'\n');
        let (block, rest) = text.split_at(line_end.map_or(text.len(), |end| BYTES + end + 1));
        blocks.push(block);
        text = rest;
    }
    blocks
}

/// The line, from 1, on which a slice of `text` starts.
pub(super) fn line_of(part: &str, text: &str) -> usize {
    let offset = part.as_ptr().addr().saturating_sub(text.as_ptr().addr());
    text.bytes().take(offset).filter(|&byte| byte == b'\n').count() + 1
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn thousands_are_told_from_fractions() {
        for text in ["-1234567.5", "-1,234,567.5", "−1 234 567.5", "-1'234'567.5", "-1.2345675D6"]
        {
            assert_eq!(parse(text, Decimal::Point), Some(-1_234_567.5), "{text}");
        }
        assert_eq!(parse("1.234.567,5", Decimal::Comma), Some(1_234_567.5));
        for text in ["1,23", "1234,567", "0,123", "1,", "1.5,000", "1 2"] {
            assert_eq!(parse(text, Decimal::Point), None, "{text}");
        }
        assert_eq!(proven_decimal(["1,234", "7"].into_iter()), None);
        assert_eq!(proven_decimal(["1,234", "0,125"].into_iter()), Some(Decimal::Comma));
        assert_eq!(proven_decimal(["1,234", "1,234,567"].into_iter()), Some(Decimal::Point));
    }
}
