//! Whole tables of an SQLite file, after <https://www.sqlite.org/fileformat2.html>.
//!
//! A GeoPackage needs no queries, and SQLite itself would add a minute of C to a first build.

use crate::formats::FileProblem;
use crate::formats::bytes::Bytes;

pub(super) const SIGNATURE: &[u8] = b"SQLite format 3\0";
const BRANCH: u8 = 5;
const LEAF: u8 = 13;

#[derive(Clone, Copy)]
pub(super) enum Cell<'a> {
    Null,
    Number(f64),
    Text(&'a str),
    Blob(&'a [u8]),
}

/// A row's cells, each with the name of its column in lower case.
pub(super) struct Row<'a>(pub Vec<(&'a str, Cell<'a>)>);

impl<'a> Row<'a> {
    pub fn cell(&self, column: &str) -> Cell<'a> {
        self.0
            .iter()
            .find(|(name, _)| name.eq_ignore_ascii_case(column))
            .map_or(Cell::Null, |found| found.1)
    }

    pub fn text(&self, column: &str) -> &'a str {
        if let Cell::Text(text) = self.cell(column) { text } else { "" }
    }

    pub fn number(&self, column: &str) -> Option<f64> {
        if let Cell::Number(number) = self.cell(column) { Some(number) } else { None }
    }
}

fn damaged() -> FileProblem {
    FileProblem::unreadable("GeoPackage", "its database is damaged")
}

type Visit<'v> = &'v mut dyn FnMut(&Row) -> Result<(), FileProblem>;

pub(super) struct Database<'a> {
    file: Bytes<'a>,
    page_size: usize,
    /// The bytes of a page that hold data.
    usable: usize,
}

impl<'a> Database<'a> {
    pub fn new(bytes: &'a [u8]) -> Result<Self, FileProblem> {
        let file = Bytes::big(bytes);
        let page_size = match file.u16(16)? {
            1 => 65_536,
            size @ 512.. => usize::from(size),
            _ => return Err(damaged()),
        };
        if file.u32(56)? > 1 {
            return Err(super::unsupported("GeoPackage in UTF-16"));
        }
        Ok(Self { file, page_size, usable: page_size - usize::from(file.u8(20)?) })
    }

    /// Visits each row of a table.
    pub fn rows(&self, table: &str, visit: Visit) -> Result<(), FileProblem> {
        let mut found = None;
        self.walk(1, &columns("(type, name, tbl_name, rootpage, sql)"), &mut |row| {
            if row.text("type") == "table" && row.text("name").eq_ignore_ascii_case(table) {
                found = row.number("rootpage").map(|root| (root as u32, columns(row.text("sql"))));
            }
            Ok(())
        })?;
        let missing =
            || FileProblem::unreadable("GeoPackage", format!("it has no table `{table:.40}`"));
        let (root, columns) = found.ok_or_else(missing)?;
        self.walk(root, &columns, visit)
    }

    fn walk(&self, root: u32, columns: &[(String, bool)], visit: Visit) -> Result<(), FileProblem> {
        // A page belongs to one place, so one that comes again closes a circle.
        let mut seen = vec![false; self.file.all.len() / self.page_size + 1];
        let mut page = |number: u32| {
            let index = (number as usize).checked_sub(1).ok_or_else(damaged)?;
            let bytes = self.file.slice(index * self.page_size, self.usable)?;
            if std::mem::replace(&mut seen[index], true) {
                Err(damaged())
            } else {
                Ok(Bytes::big(bytes))
            }
        };
        let (mut waiting, mut record) = (vec![root], Vec::new());
        while let Some(number) = waiting.pop() {
            let (bytes, head) = (page(number)?, if number == 1 { 100 } else { 0 });
            let (kind, count) = (bytes.u8(head)?, usize::from(bytes.u16(head + 3)?));
            let cell = |index: usize| {
                Ok::<_, FileProblem>(usize::from(
                    bytes.u16(head + if kind == LEAF { 8 } else { 12 } + 2 * index)?,
                ))
            };
            if kind == BRANCH {
                waiting.push(bytes.u32(head + 8)?);
                for index in (0..count).rev() {
                    waiting.push(bytes.u32(cell(index)?)?);
                }
                continue;
            } else if kind != LEAF {
                return Err(damaged());
            }
            let mut room = self.usable;
            for index in 0..count {
                let mut at = cell(index)?;
                let (length, id) =
                    (varint(bytes, &mut at)? as usize, varint(bytes, &mut at)? as i64);
                let local = self.local_length(length);
                room = room.checked_sub(local).ok_or_else(damaged)?;
                record.clear();
                record.extend(bytes.slice(at, local)?);
                let mut link = (bytes, at + local);
                while record.len() < length {
                    link = (page(link.0.u32(link.1)?)?, 0);
                    record.extend(link.0.slice(4, (length - record.len()).min(self.usable - 4))?);
                }
                visit(&row(Bytes::big(&record), columns, id)?)?;
            }
        }
        Ok(())
    }

    /// How much of a record lies in its leaf. The rest is in a chain of other pages.
    fn local_length(&self, length: usize) -> usize {
        let (most, least) = (self.usable - 35, (self.usable - 12) * 32 / 255 - 23);
        match length {
            _ if length <= most => length,
            _ => Some(least + (length - least) % (self.usable - 4))
                .filter(|&fit| fit <= most)
                .unwrap_or(least),
        }
    }
}

fn varint(bytes: Bytes, at: &mut usize) -> Result<u64, FileProblem> {
    let mut value = 0;
    for index in 0..9 {
        let byte = u64::from(bytes.u8(*at)?);
        *at += 1;
        value = if index == 8 { value << 8 | byte } else { value << 7 | byte & 0x7f };
        if byte < 0x80 {
            break;
        }
    }
    Ok(value)
}

fn row<'a>(
    record: Bytes<'a>,
    columns: &'a [(String, bool)],
    id: i64,
) -> Result<Row<'a>, FileProblem> {
    let (mut at, mut cells) = (0, Vec::new());
    let header = varint(record, &mut at)? as usize;
    let mut body = header;
    for (name, is_key) in columns {
        if at >= header {
            break;
        }
        let kind = varint(record, &mut at)? as usize;
        let length = *[0, 1, 2, 3, 4, 6, 8, 8, 0, 0, 0, 0]
            .get(kind)
            .unwrap_or(&(kind.saturating_sub(12) / 2));
        let bytes = record.slice(body, length)?;
        body += length;
        let cell = match kind {
            // An integer key is kept outside the record.
            0 if *is_key => Cell::Number(id as f64),
            0 | 10 | 11 => Cell::Null,
            1..=6 => Cell::Number(
                bytes[1..]
                    .iter()
                    .fold(i64::from(bytes[0] as i8), |sum, &byte| sum << 8 | i64::from(byte))
                    as f64,
            ),
            7 => Cell::Number(Bytes::big(bytes).f64(0)?),
            8 | 9 => Cell::Number((kind - 8) as f64),
            _ if kind.is_multiple_of(2) => Cell::Blob(bytes),
            _ => str::from_utf8(bytes).map_or(Cell::Null, Cell::Text),
        };
        cells.push((name.as_str(), cell));
    }
    Ok(Row(cells))
}

/// The names in a `CREATE TABLE`, and whether each is the primary key. Constraints follow them,
/// and are never reached, since no record has cells for them.
fn columns(sql: &str) -> Vec<(String, bool)> {
    let (mut depth, mut quote, mut definitions) = (0, None, Vec::<String>::new());
    for letter in sql.to_lowercase().chars() {
        match (quote, letter) {
            (Some(end), _) => quote = quote.filter(|_| letter != end),
            (None, '"' | '\'' | '`') => quote = Some(letter),
            (None, '[') => quote = Some(']'),
            (None, '(') | (None, ',') if depth == i64::from(letter == ',') => {
                definitions.push(String::new());
                depth = 1;
                continue;
            }
            (None, '(') => depth += 1,
            (None, ')') => depth -= 1,
            _ => {}
        }
        if let Some(definition) = definitions.last_mut().filter(|_| depth > 0) {
            definition.push(letter);
        }
    }
    let column = |definition: &String| {
        let (definition, quotes) = (definition.trim(), ['"', '\'', '`', '[', ']']);
        let name = match definition.strip_prefix(quotes) {
            Some(rest) => rest.split(quotes).next(),
            None => definition.split_whitespace().next(),
        };
        (name.unwrap_or_default().to_owned(), definition.contains("primary key"))
    };
    definitions.iter().map(column).collect()
}
