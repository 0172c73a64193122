//! The protocol's URIs and positions. A position counts lines and UTF-16 code units from 0.

use std::path::{Path, PathBuf};

use lsp_types::{MarkupContent, MarkupKind, Position, Range, Uri};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, percent_decode_str, utf8_percent_encode};

use crate::diag::{Source, Span};

/// A document that is no file, such as `untitled:1`, keeps its URI as its name.
pub fn path_of(uri: &str) -> PathBuf {
    let path = percent_decode_str(uri.strip_prefix("file://").unwrap_or(uri)).decode_utf8_lossy();
    let has_drive = cfg!(windows) && path.as_bytes().get(2) == Some(&b':');
    PathBuf::from(&path[usize::from(has_drive)..])
}

const ESCAPED: &AsciiSet =
    &NON_ALPHANUMERIC.remove(b'/').remove(b'.').remove(b'-').remove(b'_').remove(b':');

/// A URI that the client spelled, escaped if it is not valid as it stands.
pub fn parse_uri(spelled: &str) -> Uri {
    let decoded = percent_decode_str(spelled).decode_utf8_lossy();
    let escaped = |set| utf8_percent_encode(&decoded, set).to_string().parse();
    let uri = spelled.parse().or_else(|_| escaped(ESCAPED)).or_else(|_| escaped(NON_ALPHANUMERIC));
    uri.expect("letters, digits and escapes make a valid reference")
}

pub fn uri_of(path: &Path) -> String {
    let path = path.to_string_lossy().replace(std::path::MAIN_SEPARATOR, "/");
    format!(
        "file:///{}",
        utf8_percent_encode(path.trim_start_matches("//?").trim_start_matches('/'), ESCAPED)
    )
}

/// A position past the end of its line, or of the text, means that end.
pub fn offset_of(text: &str, position: Position) -> usize {
    let [line, character] = [position.line, position.character].map(|count| count as usize);
    let start: usize = text.split_inclusive('\n').take(line).map(str::len).sum();
    let mut units = 0;
    let before = text[start..].chars().take_while(|&c| {
        units += c.len_utf16();
        units <= character && c != '\n' && c != '\r'
    });
    start + before.map(char::len_utf8).sum::<usize>()
}

pub fn range_of(source: &Source, span: Span) -> Range {
    let position = |offset: usize| {
        let offset = source.text.floor_char_boundary(offset);
        let (line, start) = source.line_at(offset);
        Position::new(line as u32, source.text[start..offset].encode_utf16().count() as u32)
    };
    Range::new(position(span.start), position(span.end))
}

/// Whole texts are asked for, but a client may send a range all the same.
pub fn apply(document: &mut String, range: Option<Range>, text: &str) {
    let [start, end] = range.map_or([0, document.len()], |range| {
        [range.start, range.end].map(|position| offset_of(document, position))
    });
    document.replace_range(start..end.max(start), text);
}

pub fn markdown(text: impl Into<String>) -> MarkupContent {
    MarkupContent { kind: MarkupKind::Markdown, value: text.into() }
}
