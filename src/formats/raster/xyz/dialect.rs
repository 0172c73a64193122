//! How a table of points is written: its separator, its decimal mark and its columns.

use crate::formats::FileProblem;
use crate::formats::raster::number;
use crate::formats::raster::options::{Column, Coordinates, Decimal, HeightUnit, Options};

/// Lines from the top that the dialect is judged by, and as many again from all over the file.
const SAMPLE_LINES: usize = 500;

#[derive(Debug, Clone, Copy, PartialEq)]
pub(super) enum Separator {
    Mark(u8),
    Spaces,
}

impl Separator {
    /// The fields of a line, without padding or quotes.
    #[inline]
    pub fn split(self, line: &str) -> impl Iterator<Item = &str> {
        let mut rest = Some(line);
        std::iter::from_fn(move || {
            let text = match self {
                Self::Spaces => Some(rest?.trim_ascii_start()).filter(|text| !text.is_empty())?,
                Self::Mark(_) => rest?,
            };
            let mut quoted = false;
            let end = text.bytes().position(|byte| {
                quoted ^= byte == b'"';
                !quoted && if let Self::Mark(mark) = self { byte == mark } else { byte <= b' ' }
            });
            rest = end.map(|end| &text[end + 1..]);
            let field = &text[..end.unwrap_or(text.len())];
            let is_bare = |byte: Option<u8>| byte.is_some_and(|byte| byte.is_ascii_digit());
            if is_bare(field.bytes().next()) && is_bare(field.bytes().next_back()) {
                return Some(field);
            }
            Some(
                field.trim_matches(|c: char| {
                    c.is_whitespace() || matches!(c, '"' | '\'' | '\u{feff}')
                }),
            )
        })
    }

    fn numbers_in(self, line: &str) -> usize {
        let is_number = |field: &&str| {
            let either =
                number::parse(field, Decimal::Point).or(number::parse(field, Decimal::Comma));
            either.is_some_and(f64::is_finite)
        };
        self.split(line).filter(is_number).count()
    }
}

pub(super) struct Dialect<'a> {
    pub separator: Separator,
    pub decimal: Decimal,
    /// The fields that hold x, y and z.
    pub fields: [usize; 3],
    /// Whether a header or the user said which is which.
    pub is_named: bool,
    pub header: Option<&'a str>,
    pub coordinates: Option<Coordinates>,
    pub unit: Option<HeightUnit>,
    /// The text from the first point on.
    pub body: &'a str,
}

pub(super) fn is_comment(line: &str) -> bool {
    let starts = |mark: &&str| line.trim_start().starts_with(mark);
    let spreadsheet_errors = ["#VALUE!", "#N/A", "#DIV/0!", "#REF!", "#NUM!", "#NAME?"];
    ["#", "//", "%"].iter().any(starts) && !spreadsheet_errors.iter().any(starts)
}

impl<'a> Dialect<'a> {
    pub fn detect(
        text: &'a str,
        options: &Options,
        warnings: &mut Vec<FileProblem>,
    ) -> Result<Self, FileProblem> {
        let sample = sample_lines(text);
        let rows = |separator: Separator| {
            sample.iter().copied().filter(move |line| separator.numbers_in(line) >= 3)
        };
        // The last of equals wins, and a comma may as well be a decimal mark.
        let separators = [Separator::Mark(b','), Separator::Spaces]
            .into_iter()
            .chain(b"|\t;".map(Separator::Mark));
        let best = separators.max_by_key(|&separator| rows(separator).count());
        let Some(separator) = best.filter(|&separator| rows(separator).next().is_some()) else {
            return Err(FileProblem::new(
                "no line has the three numbers x, y and z, and there is no grid header",
            )
            .hint("text holds one point on each line, or starts with `ncols` and `nrows`"));
        };

        let fields = || rows(separator).flat_map(|line| separator.split(line));
        let decimal = options.decimal.or_else(|| number::proven_decimal(fields()));
        let decimal = decimal.unwrap_or_else(|| assume_decimal(fields(), separator, warnings));
        let (header, body) = split_header(text, separator);
        let names = header.map_or(Vec::new(), |line| column_names(line, separator));
        let first = body.lines().next().unwrap_or_default();
        let count = separator.split(first).filter(|field| !field.is_empty()).count();
        let named = match &options.columns {
            Some(columns) => Some(given_fields(columns)?),
            None => named_fields(&names),
        };
        if named.is_none() && count > 3 {
            let message =
                format!("there are {count} columns, and no header says which are x, y and z");
            let problem = FileProblem::new(message)
                .hint("name them in order, as in `columns: [skip, x, y, z]`");
            // Counting up from one is a point number, not a coordinate.
            let leading = body.lines().take(3).filter_map(|line| separator.split(line).next());
            if count > 7 || leading.eq(["1", "2", "3"]) {
                return Err(problem);
            }
            warnings.push(FileProblem {
                message: problem.message + "; the first three were read",
                ..problem
            });
        }
        let empty = separator.split(first).take_while(|field| field.is_empty()).count();
        let fields = named.unwrap_or([empty, empty + 1, empty + 2]);
        let words = |axis: usize| names.get(fields[axis]).into_iter().flatten();
        let unit_of = |axis| words(axis).skip(1).find_map(|word| HeightUnit::named(word));
        let coordinates = match unit_of(0) {
            Some(HeightUnit::Feet) => Some(Coordinates::Feet),
            Some(HeightUnit::UsFeet) => Some(Coordinates::UsFeet),
            Some(HeightUnit::Metres) => Some(Coordinates::Metres),
            _ => words(0).any(|word| word.starts_with("lon")).then_some(Coordinates::Degrees),
        };
        let (is_named, unit) = (named.is_some(), unit_of(2));
        Ok(Self { separator, decimal, fields, is_named, header, coordinates, unit, body })
    }
}

fn sample_lines(text: &str) -> Vec<&str> {
    let later = (1..SAMPLE_LINES).filter_map(|index| {
        let rest = text.get(text.len() / SAMPLE_LINES * index..)?;
        let near = &rest[..rest.floor_char_boundary(4096)];
        near.split_inclusive('\n').nth(1).filter(|line| line.ends_with('\n'))
    });
    let lines = text.lines().filter(|line| !line.trim().is_empty()).take(SAMPLE_LINES).chain(later);
    lines
        .filter(|line| !is_comment(line))
        .map(|line| &line[..line.floor_char_boundary(4096)])
        .collect()
}

/// For a file in which every mark could as well set thousands apart.
fn assume_decimal<'a>(
    mut fields: impl Iterator<Item = &'a str>,
    separator: Separator,
    warnings: &mut Vec<FileProblem>,
) -> Decimal {
    let is_marked =
        |field: &&str| field.contains(['.', ',']) && number::parse(field, Decimal::Point).is_some();
    let Some(field) = fields.find(is_marked) else { return Decimal::Point };
    let has_comma = field.contains(',');
    let decimal = if has_comma && separator != Separator::Mark(b',') {
        Decimal::Comma
    } else {
        Decimal::Point
    };
    if has_comma || separator == Separator::Mark(b';') {
        let value = number::parse(field, decimal).unwrap_or_default();
        warnings.push(
            FileProblem::new(format!(
                "{} is ambiguous, and was read as {value}",
                number::quote(field)
            ))
            .hint("say `decimal: comma` or `decimal: point`"),
        );
    }
    decimal
}

/// The line that names the columns, if any, and the text from the first point on.
fn split_header(text: &str, separator: Separator) -> (Option<&str>, &str) {
    let (mut header, mut body) = (None, text);
    for line in text.split_inclusive('\n') {
        let numbers = separator.numbers_in(line);
        let fields = separator.split(line).count();
        // A damaged first point must not pass for a title, though a title may hold numbers too.
        let is_point = match separator {
            _ if header.is_some() => numbers >= 2,
            Separator::Mark(_) => numbers >= 3 || numbers == 2 && fields == 3,
            Separator::Spaces => numbers >= 3 && numbers + 2 >= fields,
        };
        if is_point && !is_comment(line) {
            break;
        }
        if line.len() < 4096 && named_fields(&column_names(line.trim_end(), separator)).is_some() {
            header = Some(line);
        }
        body = &body[line.len()..];
    }
    (header, body)
}

/// The words of each column's name, in lower case.
fn column_names(line: &str, separator: Separator) -> Vec<Vec<String>> {
    let line = line.trim_start_matches(['#', '/', '%']).to_lowercase();
    let mut names: Vec<Vec<String>> = Vec::new();
    for field in separator.split(&line) {
        let words = field.split(|c: char| !c.is_alphabetic()).filter(|word| !word.is_empty());
        match names.last_mut() {
            // A unit in brackets belongs to the name before it.
            Some(name) if field.starts_with(['(', '[']) => name.extend(words.map(String::from)),
            _ => names.push(words.map(String::from).collect()),
        }
    }
    names
}

fn named_fields(names: &[Vec<String>]) -> Option<[usize; 3]> {
    // For each axis: whole words, the surest first, and then beginnings of words.
    const WORDS: [(&str, &str); 3] = [
        ("x e lon lng long este leste ost", "east longitud rechtswert"),
        ("y n lat norte nord", "north latitud hochwert"),
        ("z h alt cota dem value val höhe hoehe", "elev height altitud altura altimetr"),
    ];
    let find = |(whole, beginnings): (&str, &str)| {
        let having =
            |test: &dyn Fn(&String) -> bool| names.iter().position(|name| name.iter().any(test));
        let letter = having(&|word| word == &whole[..1]);
        let begun =
            || beginnings.split(' ').find_map(|start| having(&|word| word.starts_with(start)));
        letter
            .or_else(begun)
            .or_else(|| whole.split(' ').find_map(|known| having(&|word| word == known)))
    };
    let [x, y, z] = WORDS.map(find);
    let (x, y) = x.zip(y).filter(|(x, y)| x != y)?;
    let others: Vec<usize> =
        (0..names.len()).filter(|&at| at != x && at != y && !names[at].is_empty()).collect();
    let z = z
        .filter(|z| others.contains(z))
        .or(others.first().copied().filter(|_| others.len() == 1))?;
    Some([x, y, z])
}

fn given_fields(columns: &[Column]) -> Result<[usize; 3], FileProblem> {
    let only = |role| {
        let mut places = (0..columns.len()).filter(|&at| columns[at] == role);
        places.next().filter(|_| places.next().is_none())
    };
    match [Column::X, Column::Y, Column::Z].map(only) {
        [Some(x), Some(y), Some(z)] => Ok([x, y, z]),
        _ => Err(FileProblem::new("the columns must name each of x, y and z once")
            .hint("as in `columns: [y, x, z]`")),
    }
}
