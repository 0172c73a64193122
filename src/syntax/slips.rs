//! Hints for habits from other languages, and for text that a word processor has touched.

use super::scan::{self, Token, TokenKind};
use crate::diag::closest;

pub const ITEM_KEYWORDS: [&str; 7] =
    ["let", "param", "fn", "import", "assert", "terrain", "edition"];

/// A hint for the token `found`. `read` is the item's text up to it, and `rest` from it on.
pub fn likely_slip(before: &[Token], read: &str, rest: &str, found: Token) -> Option<String> {
    let previous = before.last().map_or("", |token| token.text);
    let in_call = before.len() >= 2 && matches!(before[before.len() - 2].text, "(" | ",");
    let after_number = previous.bytes().all(|byte| byte.is_ascii_digit()) && !previous.is_empty();
    let line = read.rsplit(['\n', ';', '{']).next().unwrap_or_default();
    let words: Vec<_> = scan::tokens(line).chain([found]).map(|token| token.text).collect();
    let rest = rest.lines().next().unwrap_or_default();
    let is_statement = !in_call && before.first().is_some_and(|first| first.text != "terrain");
    let assignment = assignment(&words, rest).filter(|_| is_statement);
    if let Some(hint) = assignment.or_else(|| loop_statement(&words, rest)) {
        return Some(hint);
    }
    Some(match found.text {
        "=" | "<" if read.ends_with("..") => {
            "a range has both its ends: `0..9` is ten numbers".to_owned()
        }
        "=" if in_call || before.first()?.text == "terrain" => format!("write `{previous}: value`"),
        "=" => "compare with `==`".to_owned(),
        "/" if previous == "/" || before.is_empty() => "comments start with `#`".to_owned(),
        "%" if !after_number || rest[1..].trim_start().starts_with(char::is_alphanumeric) => {
            let (a, b) = (before.last()?, scan::tokens(&rest[1..]).next()?);
            let [a, b] = [(*a, "a"), (b, "b")].map(|(token, other)| {
                if token.kind == TokenKind::Word { token.text } else { other }
            });
            format!("write a remainder as `mod({a}, {b})`")
        }
        "?" => "write a choice as `if condition { a } else { b }`".to_owned(),
        _ if previous == "for" && found.kind == TokenKind::Word => "in a list, the value comes first: `[value for i in 0..9]`".to_owned(),
        "else" if words.contains(&"for") => "a loop's `if` only leaves items out; to choose, write `[if c { a } else { b } for i in list]`".to_owned(),
        "for" => "a loop goes in square brackets: `[value for i in 0..9]`".to_owned(),
        "elif" | "elsif" => "write `else if`".to_owned(),
        "^" => "write a power as `pow(base, exponent)`".to_owned(),
        "*" if previous == "*" => "write a power as `pow(base, exponent)`".to_owned(),
        "&" => "write `and`".to_owned(),
        "|" if !rest.starts_with("|>") => "write `or`, or `|>` for a pipe".to_owned(),
        "!" => "write `not`".to_owned(),
        "'" | "“" | "”" | "‘" | "’" => {
            "text goes in straight double quotes: \"like this\"".to_owned()
        }
        "−" | "–" | "—" => "write a plain `-`".to_owned(),
        "," if after_number && before.first()?.text != "assert" => {
            "decimals take a point, as in `2.5`".to_owned()
        }
        "m" | "km" | "cm" | "ft" | "deg" | "rad" | "%" | "ha" | "km2" if after_number => {
            format!("a unit follows its number without a space: `{previous}{}`", found.text)
        }
        "let" | "fn" | "if" | "else" | "in" | "param" | "import" | "assert" | "and" | "or"
        | "not" => {
            format!("`{}` is a keyword, and cannot be a name", found.text)
        }
        _ if previous.ends_with('%') => "write a remainder as `mod(a, b)`".to_owned(),
        _ if previous == "return" => {
            "a function's result is its last line, with no `return`".to_owned()
        }
        _ if before.len() == 1 => match previous {
            "var" | "const" => "bind a name with `let`".to_owned(),
            "def" | "function" | "func" => "define a function with `fn`".to_owned(),
            _ => format!("did you mean `{}`?", closest(previous, ITEM_KEYWORDS)?),
        },
        _ => return None,
    })
}

/// `a = 1`, `a = a + 1` or `a += 1`. `words` are the line's, up to the `=` that starts `rest`.
fn assignment(words: &[&str], rest: &str) -> Option<String> {
    let value = rest.strip_prefix('=')?.split('#').next()?.trim().trim_end_matches([';', '}', ' ']);
    let (name, value) = match *words {
        [name, "="] => (name, value.to_owned()),
        [name, op @ ("+" | "-" | "*" | "/"), "="] if value.contains(' ') => {
            (name, format!("{name} {op} ({value})"))
        }
        [name, op @ ("+" | "-" | "*" | "/"), "="] => (name, format!("{name} {op} {value}")),
        _ => return None,
    };
    let shown = if value.len() < 60 { &value } else { "..." };
    Some(match scan::tokens(&value).any(|token| token.text == name) {
        true => {
            format!("a name is bound once, so give the result a new name: `let {name}2 = {shown}`")
        }
        false => format!("start the line with `let`: `let {name} = {shown}`"),
    })
}

/// A line that starts as another language's loop does.
fn loop_statement(words: &[&str], rest: &str) -> Option<String> {
    if !matches!(*words.first()?, "for" | "foreach" | "while" | "repeat" | "loop" | "do") {
        return None;
    }
    let head = rest.split(['{', ':', '#']).next()?.trim();
    let is_ours = words.len() == 2 && head.contains(" in ") && !head.contains("range(");
    let head = if is_ours { head } else { "i in 1..10" };
    Some(format!(
        "a loop gives a value: `[value for {head}]` makes a list, which `sum` adds up, and \
         `fold land = ground for {head} {{ step(land) }}` repeats a step"
    ))
}
