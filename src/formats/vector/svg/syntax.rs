//! The small languages of SVG's attributes: numbers, lengths and transforms.

use super::outline::Matrix;
use crate::formats::FileProblem;
use crate::formats::raster::number::quote;

/// What is left of an attribute. Its items need no gap where they can be told apart, as in `1-2.5.5`.
pub(super) struct Scanner<'a>(pub &'a str);

impl<'a> Scanner<'a> {
    fn rest(&mut self) -> &'a str {
        self.0 = self.0.trim_start_matches([' ', ',', '\t', '\n', '\r']);
        self.0
    }

    pub fn is_done(&mut self) -> bool {
        self.rest().is_empty()
    }

    pub fn problem(&mut self) -> FileProblem {
        let message = format!(
            "cannot read this SVG file: a path or a transform breaks off at {}",
            quote(self.rest())
        );
        FileProblem::new(message)
    }

    pub fn number(&mut self) -> Option<f64> {
        let rest = Some(self.rest()).filter(|rest| !rest.starts_with(char::is_alphabetic))?;
        let (number, length) = fast_float2::parse_partial(rest).ok()?;
        self.0 = &rest[length..];
        Some(number)
    }

    pub fn numbers<const N: usize>(&mut self) -> Option<[f64; N]> {
        Vec::from_iter((0..N).map_while(|_| self.number())).try_into().ok()
    }

    /// The next character, if it is one that is wanted.
    pub fn letter(&mut self, is_wanted: fn(&char) -> bool) -> Option<char> {
        let letter = self.rest().chars().next().filter(is_wanted)?;
        self.0 = &self.0[letter.len_utf8()..];
        Some(letter)
    }

    pub fn flag(&mut self) -> Option<bool> {
        self.letter(|digit| matches!(digit, '0' | '1')).map(|digit| digit == '1')
    }

    fn step(&mut self) -> Option<Matrix> {
        let (name, rest) = self.rest().split_once('(')?;
        let (list, after) = rest.split_once(')')?;
        let (mut list, slope) = (Scanner(list), |degrees: f64| libm::tan(degrees.to_radians()));
        let matrix = match (name.trim(), &Vec::from_iter(std::iter::from_fn(|| list.number()))[..])
        {
            _ if !list.is_done() => return None,
            ("matrix", &[a, b, c, d, e, f]) => Matrix([a, b, c, d, e, f]),
            ("translate", &[x]) => Matrix::shift(x, 0.0),
            ("translate", &[x, y]) => Matrix::shift(x, y),
            ("scale", &[both]) => Matrix::scale(both, both),
            ("scale", &[x, y]) => Matrix::scale(x, y),
            ("rotate", &[angle]) => Matrix::turn(angle),
            ("rotate", &[angle, x, y]) => {
                Matrix::shift(x, y).after(Matrix::turn(angle)).after(Matrix::shift(-x, -y))
            }
            ("skewX", &[angle]) => Matrix([1.0, 0.0, slope(angle), 1.0, 0.0, 0.0]),
            ("skewY", &[angle]) => Matrix([1.0, slope(angle), 0.0, 1.0, 0.0, 0.0]),
            _ => return None,
        };
        self.0 = after;
        Some(matrix)
    }
}

pub(super) fn transform(text: &str) -> Result<Matrix, FileProblem> {
    let (mut scanner, mut all) = (Scanner(text), Matrix::shift(0.0, 0.0));
    while !scanner.is_done() && text != "none" {
        all = all.after(scanner.step().ok_or_else(|| scanner.problem())?);
    }
    Ok(all)
}

/// In CSS pixels, of which an inch has 96. A percentage is of `whole`.
pub(super) fn length(text: &str, whole: f64) -> Option<f64> {
    let mut scanner = Scanner(text);
    let number = scanner.number()?;
    let pixels = match scanner.0.trim() {
        "" | "px" => 1.0,
        "in" => 96.0,
        "cm" => 96.0 / 2.54,
        "mm" => 96.0 / 25.4,
        "pt" => 96.0 / 72.0,
        "pc" | "em" => 16.0,
        "%" => whole / 100.0,
        _ => return None,
    };
    Some(number * pixels)
}
