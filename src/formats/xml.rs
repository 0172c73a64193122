//! XML, for VRT, GDAL's side files, KML, GPX and SVG.

pub(super) use roxmltree::{Document, Node};

use super::{FileProblem, text};

/// The parser and the readers recurse, so deeper nesting could overflow the stack.
const DEEPEST: usize = 100;

/// The old code page that a file declares, if any.
pub(super) fn declared_encoding(bytes: &[u8]) -> Option<&'static encoding_rs::Encoding> {
    let start = String::from_utf8_lossy(&bytes[..bytes.len().min(100)]);
    let label = start.split_once("encoding=")?.1.split(['"', '\'']).nth(1)?;
    text::encoding(label).filter(|&named| named != encoding_rs::UTF_8)
}

pub(super) fn parse<'a>(text: &'a str, format: &str) -> Result<Document<'a>, FileProblem> {
    if depth(text) > DEEPEST {
        return Err(FileProblem::unreadable(format, "its elements nest too deeply"));
    }
    let options = roxmltree::ParsingOptions { allow_dtd: true, ..Default::default() };
    Document::parse_with_options(text.trim_start(), options).map_err(|error| match error {
        roxmltree::Error::UnclosedRootNode => FileProblem::truncated("its XML ends early"),
        other => FileProblem::unreadable(format, other),
    })
}

/// How deeply the elements nest, judged by their tags alone.
fn depth(mut text: &str) -> usize {
    let (mut depth, mut deepest) = (0_usize, 0);
    while let Some((_, tag)) = text.split_once('<') {
        let skipped = [("!--", "-->"), ("![CDATA[", "]]>"), ("?", "?>"), ("!", "")];
        if let Some((_, end)) = skipped.iter().find(|(start, _)| tag.starts_with(start)) {
            text = tag.split_once(end).map_or("", |(_, rest)| rest);
            continue;
        }
        let mut quote = None;
        let is_end = |letter: char| {
            if matches!(letter, '"' | '\'') && quote.is_none_or(|open| open == letter) {
                quote = quote.xor(Some(letter));
            }
            letter == '<' || letter == '>' && quote.is_none()
        };
        let (inside, rest) = tag.split_at(tag.find(is_end).unwrap_or(tag.len()));
        depth = match (inside.starts_with('/'), inside.ends_with('/')) {
            (true, _) => depth.saturating_sub(1),
            (false, is_empty) => depth + usize::from(!is_empty),
        };
        (deepest, text) = (deepest.max(depth), rest);
    }
    deepest
}

/// The elements directly under `parent` that have this name, in any namespace.
pub(super) fn children<'a, 't>(
    parent: Node<'a, 't>,
    name: &'static str,
) -> impl Iterator<Item = Node<'a, 't>> {
    parent.children().filter(move |child| child.tag_name().name() == name)
}

/// The trimmed text of the first such element.
pub(super) fn text_of<'a>(parent: Node<'a, '_>, name: &'static str) -> Option<&'a str> {
    Some(children(parent, name).next()?.text()?.trim())
}
