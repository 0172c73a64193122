//! ESRI's Shapefile (1998), with the attributes of its dBASE table.

use encoding_rs::Encoding;
use serde_json::{Map, Value};

use super::Options;
use super::shapes::{Geometry, Position, Shapes, Space};
use crate::formats::bytes::Bytes;
use crate::formats::inputs::Role;
use crate::formats::raster::geokeys;
use crate::formats::{FileProblem, text};

pub(super) const SIGNATURE: &[u8] = b"\0\0\x27\x0a";
const HEADER: usize = 100;

pub(super) fn read(
    bytes: &[u8],
    sides: &[(Role, Vec<u8>)],
    options: &Options,
    shapes: &mut Shapes,
) -> Result<Space, FileProblem> {
    let side = |role| sides.iter().find(|side| side.0 == role).map(|side| &side.1[..]);
    let file = Bytes::big(bytes);
    // Lengths and offsets count 16-bit words.
    let words = |bytes: Bytes, at| Ok::<_, FileProblem>(2 * bytes.u32(at)? as usize);
    let end = file.slice(0, words(file, 24)?)?.len();
    let mut starts = Vec::new();
    // An edited file has gaps between its records, which only the index knows of.
    if let Some(index) = side(Role::Index).filter(|index| index.len() >= HEADER) {
        for entry in index[HEADER..].chunks_exact(8) {
            starts.push(words(Bytes::big(entry), 0)?);
        }
    } else {
        let mut at = HEADER;
        while at + 8 <= end {
            starts.push(at);
            at += 8 + words(file, at + 4)?;
        }
    }
    let named =
        side(Role::CodePage).and_then(|name| text::encoding(&String::from_utf8_lossy(name)));
    let table = side(Role::Table).map(|table| Table::new(table, options.encoding.or(named)));
    let mut table = table
        .transpose()
        .map_err(|problem| FileProblem::new(format!("in its `.dbf`, {problem}")))?;
    let mut left = bytes.len();
    for (number, start) in starts.into_iter().enumerate() {
        let record = file.slice(start + 8, words(file, start + 4)?)?;
        left = left
            .checked_sub(record.len())
            .ok_or_else(|| FileProblem::unreadable("Shapefile", "its records overlap"))?;
        if let Some(properties) =
            table.as_mut().map_or(Some(Value::Null), |table| table.row(number))
        {
            shapes.add(&geometry(Bytes::little(record))?, &properties)?;
        }
    }
    if table.is_some_and(|table| table.is_guessed) {
        super::warn_of_code_page(shapes);
    }
    let system = side(Role::Projection)
        .map(|text| geokeys::from_projection_file(&text::decode(text.to_vec())));
    shapes.warnings.extend(matches!(system, Some(None)).then(|| {
        FileProblem::new("the `.prj` file beside it is not well-known text, and was ignored")
    }));
    Ok(system.flatten().map_or(Space::Unstated, Space::Stated))
}

/// Types count 1, 3, 5 and 8, plus 10 with heights or 20 with measures.
fn geometry(record: Bytes) -> Result<Geometry, FileProblem> {
    let kind = record.u32(0)?;
    let has_heights = (10..20).contains(&kind);
    // After the places come the heights' range, and then the heights.
    let positions = |at: usize, count: usize| -> Result<Vec<Position>, FileProblem> {
        record.slice(at, 16 * count)?;
        let height = |index: usize| {
            if has_heights { record.f64(at + 16 * count + 16 + 8 * index) } else { Ok(f64::NAN) }
        };
        (0..count)
            .map(|index| {
                Ok([record.f64(at + 16 * index)?, record.f64(at + 16 * index + 8)?, height(index)?])
            })
            .collect()
    };
    Ok(match (kind, kind % 10) {
        (0, _) => Geometry::Many(Vec::new()),
        (..30, 1) => Geometry::Point([
            record.f64(4)?,
            record.f64(12)?,
            if has_heights { record.f64(20)? } else { f64::NAN },
        ]),
        (..30, 8) => Geometry::Many(
            positions(40, record.u32(36)? as usize)?.into_iter().map(Geometry::Point).collect(),
        ),
        (..30, shape @ (3 | 5)) => {
            let (parts, count) = (record.u32(36)? as usize, record.u32(40)? as usize);
            let all = positions(44 + 4 * parts, count)?;
            let start = |part: usize| {
                if part < parts {
                    Ok(record.u32(44 + 4 * part)? as usize)
                } else {
                    Ok::<_, FileProblem>(count)
                }
            };
            let line = |part: usize| {
                let line = all.get(start(part)?..start(part + 1)?).map(<[_]>::to_vec);
                line.ok_or_else(|| {
                    FileProblem::unreadable("Shapefile", "the parts of a shape are out of order")
                })
            };
            let lines = (0..parts).map(line).collect::<Result<Vec<_>, _>>()?;
            if shape == 5 {
                Geometry::Polygon(lines)
            } else {
                Geometry::Many(lines.into_iter().map(Geometry::Line).collect())
            }
        }
        _ => return Err(super::unsupported(&format!("Shapefile of type {kind}"))),
    })
}

/// dBASE III: rows of fixed length, in which every value is text.
struct Table<'a> {
    /// Each column's name and width.
    columns: Vec<(String, usize)>,
    rows: &'a [u8],
    row_length: usize,
    encoding: Option<&'static Encoding>,
    /// Whether some text was in an old code page that nothing named.
    is_guessed: bool,
}

impl<'a> Table<'a> {
    fn new(bytes: &'a [u8], encoding: Option<&'static Encoding>) -> Result<Self, FileProblem> {
        let file = Bytes::little(bytes);
        let (start, row_length) = (usize::from(file.u16(8)?), usize::from(file.u16(10)?));
        let fields =
            file.slice(0, start)?.chunks_exact(32).skip(1).take_while(|field| field[0] != b'\r');
        let column = |field: &[u8]| {
            let name = field[..11].split(|&byte| byte == 0).next().unwrap_or_default();
            (String::from_utf8_lossy(name).into_owned(), usize::from(field[16]))
        };
        // The commonest of the header's language drivers. 0x57, "this machine's", says nothing.
        let page = match file.u8(29)? {
            0x03 => "1252",
            0x13 => "932",
            0x26 | 0x65 => "866",
            0x4d => "936",
            0xc8 => "1250",
            0xc9 => "1251",
            _ => "",
        };
        let rows = file.slice(start, file.u32(4)? as usize * row_length)?;
        let encoding = encoding.or(text::encoding(page));
        Ok(Self {
            columns: fields.map(column).collect(),
            rows,
            row_length,
            encoding,
            is_guessed: false,
        })
    }

    /// None for a row that is marked as deleted.
    fn row(&mut self, number: usize) -> Option<Value> {
        let Ok([mark, rest @ ..]) =
            Bytes::little(self.rows).slice(number * self.row_length, self.row_length)
        else {
            return Some(Value::Null);
        };
        let (mut rest, mut properties) = (rest, Map::new());
        for (name, width) in &self.columns {
            let Some(cell) = rest.split_off(..*width) else { break };
            self.is_guessed |= self.encoding.is_none() && str::from_utf8(cell).is_err();
            let encoding = self.encoding.unwrap_or(encoding_rs::WINDOWS_1252);
            let text = str::from_utf8(cell)
                .map_or_else(|_| encoding.decode_without_bom_handling(cell).0, Into::into);
            let text = text.trim_matches([' ', '\0']);
            // A number that is not set is all stars.
            if !text.trim_matches('*').is_empty() {
                properties.insert(name.clone(), text.into());
            }
        }
        (*mark != b'*').then(|| properties.into())
    }
}
