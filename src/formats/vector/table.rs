//! Reads points and paths from a table, as people and spreadsheets write them.
//!
//! Cells are parted by commas, semicolons, tabs or spaces. A header names the columns in any
//! order; without one they are x, y and z.

use csv::StringRecord;

use super::shapes::{Instance, Shapes, Space};
use super::{Frame, LARGEST_NUMBER, Options, plain_cell};
use crate::data::{Georeference, Path, Vertex};
use crate::formats::FileProblem;
use crate::formats::raster::{Decimal, number};

const X: &[&str] = &["x", "east"];
const Y: &[&str] = &["y", "north"];
const WORLD_X: &[&str] = &["lon", "long", "lng", "longitude", "easting"];
const WORLD_Y: &[&str] = &["lat", "latitude", "northing"];
const Z: &[&str] = &["z", "height", "elevation", "ele", "elev", "altitude", "alt"];
const LINE: &[&str] = &["path", "line", "name"];
const SPECIES: &[&str] = &["species", "name"];
/// What spreadsheets call a row of sums.
const TOTALS: [&str; 6] = ["total", "totals", "grand total", "sum", "summe", "soma"];

/// A title and the like may fill this many lines above the header.
const LINES_ABOVE_HEADER: usize = 8;

/// `system` is that of a `.prj` file beside the table.
pub(super) fn read(
    text: &str,
    system: Option<Georeference>,
    frame: &Frame,
    options: &Options,
    shapes: &mut Shapes,
) -> Result<Space, FileProblem> {
    let layout = Layout::detect(text).map_err(FileProblem::new)?;
    let in_world = layout.column(X).is_none();
    if in_world && frame.place.is_none() {
        return Err(FileProblem::new(
            "the columns are places on Earth, but the terrain has no georeference; \
             use `terrain { like: \"dem.tif\" }`, or columns `x` and `y` in metres",
        ));
    }
    let decimal = match options.decimal {
        Some(decimal) => Some(decimal),
        None => layout.decimal(text, &mut shapes.warnings)?,
    };
    let (mut numbers, mut name) = (std::collections::BTreeMap::new(), String::new());
    for record in layout.rows(text) {
        let (line, record) = record.map_err(FileProblem::new)?;
        let row = Row { record: &record, layout: &layout, decimal, in_world };
        let added = row.check_length().and_then(|()| {
            if !options.as_lines {
                let species = plain_cell(row.cell(SPECIES).map_or("", |(cell, _)| cell));
                let instance = Instance {
                    species: &species,
                    scale: row.number(&["scale"])?,
                    rotation: row.number(&["rotation"])?,
                };
                return row.vertex().map(|place| shapes.add_point(place, &instance));
            }
            // Rows that agree in the `path` column make one path, and an empty cell repeats the one above.
            if let Some((cell, _)) = row.cell(LINE) {
                name = cell.into();
            }
            let (paths, order) =
                (&mut shapes.paths.paths, row.number(&["order"])?.unwrap_or(0.0) as u32);
            let number = *numbers.entry(name.clone()).or_insert_with(|| {
                paths.push(Path::new(Vec::new(), order));
                paths.len() - 1
            });
            row.vertex().map(|vertex| paths[number].vertices.push(vertex))
        });
        added.map_err(|cause| FileProblem::new(format!("line {line}: {cause}")))?;
    }
    let last =
        shapes.points.points.last().map(|point| &shapes.points.species[point.species as usize]);
    if let Some(name) =
        last.filter(|name| TOTALS.iter().any(|total| name.eq_ignore_ascii_case(total)))
    {
        let message = format!("the last row, `{name}`, was read as a place");
        shapes.warnings.push(FileProblem::new(message).hint("if it holds sums, delete it"));
    }
    shapes.has_metres = layout.column(Z).is_some_and(|column| layout.columns[column].1 != 1.0);
    Ok(if in_world { system.map_or(Space::Unstated, Space::Stated) } else { Space::Map })
}

/// The rows that are neither blank nor comments, each with its line number.
fn records(text: &str, separator: u8) -> impl Iterator<Item = Result<(u64, StringRecord), String>> {
    let mut builder = csv::ReaderBuilder::new();
    builder.delimiter(separator).has_headers(false).flexible(true).trim(csv::Trim::All);
    builder.from_reader(text.as_bytes()).into_records().filter_map(move |record| {
        let Ok(mut record) = record else { return Some(Err("the table is malformed".into())) };
        // The parser places a row at the blank lines before it.
        let line = record.position().map_or(0, |start| {
            let blank = text.bytes().skip(start.byte() as usize).take_while(|&b| b == b'\n');
            start.line() + blank.count() as u64
        });
        if separator == b' ' {
            record = record.iter().filter(|cell| !cell.is_empty()).collect();
        }
        let first = record.iter().find(|cell| !cell.is_empty())?;
        let is_comment = first.starts_with('#') && !record.iter().skip(1).any(is_number);
        (!is_comment).then_some(Ok((line, record)))
    })
}

fn is_number(cell: &str) -> bool {
    readings(cell) != [None; 2]
}

/// What a cell is with a decimal point, and with a decimal comma.
fn readings(cell: &str) -> [Option<f64>; 2] {
    [Decimal::Point, Decimal::Comma].map(|mark| number::parse(cell, mark))
}

struct Layout {
    separator: u8,
    /// Each column's name in lower case, and the metres in its unit.
    columns: Vec<(String, f64)>,
    first_line: u64,
}

impl Layout {
    fn detect(text: &str) -> Result<Self, String> {
        // Commas come last, since they may be decimal commas.
        let separators = *b";\t, ";
        let top = |separator| records(text, separator).take(LINES_ABOVE_HEADER + 1).flatten();
        let named = separators.into_iter().find_map(|separator| {
            let mut layouts = top(separator).map(|(line, record)| Self {
                separator,
                columns: record.iter().map(heading).collect(),
                first_line: line + 1,
            });
            layouts.find(|layout| {
                let has = |names| layout.column(names).is_some();
                has(X) && has(Y) || has(WORLD_X) && has(WORLD_Y)
            })
        });
        let bare = || {
            separators.into_iter().find_map(|separator| {
                let (first_line, record) = top(separator).next()?;
                let cells: Vec<_> = record.iter().filter(|cell| !cell.is_empty()).collect();
                let fits = (2..=3).contains(&cells.len()) && cells.into_iter().all(is_number);
                fits.then(|| Self {
                    separator,
                    columns: ["x", "y", "z"].map(heading).into(),
                    first_line,
                })
            })
        };
        named.or_else(bare).ok_or_else(|| match top(b',').next() {
            None => "the file is empty".into(),
            Some(_) => {
                "no columns `x` and `y` were found; start the file with a line such as `x,y,z`"
                    .into()
            }
        })
    }

    fn rows(&self, text: &str) -> impl Iterator<Item = Result<(u64, StringRecord), String>> {
        records(text, self.separator).filter(|record| {
            record.as_ref().is_ok_and(|(line, _)| *line >= self.first_line) || record.is_err()
        })
    }

    /// The mark that decides cells such as `1,200`, by what the table's other numbers prove.
    /// With none, either mark is a decimal one.
    fn decimal(
        &self,
        text: &str,
        warnings: &mut Vec<FileProblem>,
    ) -> Result<Option<Decimal>, FileProblem> {
        let used = [X, Y, WORLD_X, WORLD_Y, Z, &["width"], &["scale"], &["rotation"]]
            .map(|names| self.column(names));
        // For the point and for the comma: whether a cell proves it, and a cell with it that is open.
        let (mut proven, mut open) = ([false; 2], [None, None]);
        for (line, record) in self.rows(text).flatten() {
            for cell in used.iter().filter_map(|&column| record.get(column?)) {
                match readings(cell) {
                    [Some(point), Some(comma)] if point != comma && !point.is_nan() => {
                        open[usize::from(cell.contains(','))]
                            .get_or_insert_with(|| (line, cell.to_owned()));
                    }
                    [Some(number), None] if number.is_finite() => proven[0] = true,
                    [None, Some(_)] => proven[1] = true,
                    _ => {}
                }
            }
        }
        let doubt = |(line, cell): &(u64, String), mark: &str, reading: &str| {
            FileProblem::new(format!(
                "line {line}: the {mark} in `{cell:.40}` may mark thousands or decimals{reading}"
            ))
            .hint("say `decimal: point` or `decimal: comma`")
        };
        match (proven, &open) {
            ([true, false], _) => Ok(Some(Decimal::Point)),
            ([false, true], [point, _]) => {
                warnings.extend(
                    point.iter().map(|cell| doubt(cell, "point", ", and was read as thousands")),
                );
                Ok(Some(Decimal::Comma))
            }
            (_, [_, None]) => Ok(None),
            (_, [_, Some(cell)]) if self.separator == b',' => Err(doubt(cell, "comma", "")),
            (_, [_, Some(cell)]) => {
                warnings.push(doubt(cell, "comma", ", and was read as decimals"));
                Ok(None)
            }
        }
    }

    fn column(&self, names: &[&str]) -> Option<usize> {
        names.iter().find_map(|name| self.columns.iter().position(|(column, _)| column == name))
    }
}

/// Splits a heading such as `Height (ft)` or `x_km` into its name and unit.
fn heading(cell: &str) -> (String, f64) {
    let cell = cell.to_lowercase();
    let words: Vec<_> =
        cell.split(|c: char| !c.is_alphanumeric()).filter(|w| !w.is_empty()).collect();
    match words[..] {
        [name] | [name, "m" | "metres" | "meters" | "deg" | "id"] => (name.into(), 1.0),
        [name, "km"] => (name.into(), 1000.0),
        [name, "cm"] => (name.into(), 0.01),
        [name, "ft" | "feet"] => (name.into(), 0.3048),
        _ => (cell.clone(), 1.0),
    }
}

struct Row<'a> {
    record: &'a StringRecord,
    layout: &'a Layout,
    decimal: Option<Decimal>,
    /// Whether the columns hold world coordinates.
    in_world: bool,
}

impl Row<'_> {
    fn check_length(&self) -> Result<(), String> {
        let columns = self.layout.columns.len();
        if self.record.iter().skip(columns).all(str::is_empty) {
            return Ok(());
        }
        Err(format!("{} cells for {columns} columns; are these decimal commas?", self.record.len()))
    }

    /// The cell of the named column, unless it is empty, and the metres in the column's unit.
    fn cell(&self, names: &[&str]) -> Option<(&str, f64)> {
        let column = self.layout.column(names)?;
        let cell = self.record.get(column).filter(|cell| !cell.is_empty())?;
        Some((cell, self.layout.columns[column].1))
    }

    fn number(&self, names: &[&str]) -> Result<Option<f64>, String> {
        let Some((cell, unit)) = self.cell(names) else { return Ok(None) };
        let [point, comma] = readings(cell);
        let is_comma = self.decimal.map_or(cell.contains(','), |mark| mark == Decimal::Comma);
        match if is_comma { comma.or(point) } else { point.or(comma) } {
            Some(number) if number.abs() <= LARGEST_NUMBER => Ok(Some(number * unit)),
            Some(_) => Err(format!("`{cell:.40}` is out of range for `{}`", names[0])),
            None => Err(format!("expected a number for `{}`, found `{cell:.40}`", names[0])),
        }
    }

    fn vertex(&self) -> Result<Vertex, String> {
        let needed =
            |names| self.number(names)?.ok_or_else(|| format!("`{}` is missing", names[0]));
        let [east, north] = if self.in_world { [WORLD_X, WORLD_Y] } else { [X, Y] };
        let (x, y) = (needed(east)?, needed(north)?);
        let width = self.number(&["width"])?.unwrap_or(0.0).max(0.0);
        Ok(Vertex { x, y, z: self.number(Z)?.unwrap_or(0.0), width })
    }
}
