//! Words a syntax error, and finds where to go on after it.

use pest::error::{Error, ErrorVariant, InputLocation};

use super::dsl::{Parser, Rule};
use super::scan::{self, Nesting, Token, TokenKind};
use super::slips::{ITEM_KEYWORDS, likely_slip};
use crate::data::limits;
use crate::diag::{Problem, Span};

pub fn too_deep(span: Span) -> Problem {
    Problem::error(format!("nesting is deeper than the limit of {}", limits::NESTING))
        .at(span)
        .hint("name some of the parts with `let`")
}

pub fn position(error: &Error<Rule>) -> usize {
    match error.location {
        InputLocation::Pos(at) | InputLocation::Span((at, _)) => at,
    }
}

pub fn explain(parser: Parser, error: &Error<Rule>) -> Problem {
    let at = position(error);
    let code = |token: &Token| token.kind != TokenKind::Comment;
    let before: Vec<_> = scan::tokens(&parser.text[..at]).filter(code).collect();
    let rest = &parser.text[at..];
    let found = scan::tokens(rest).find(code);
    let gap = &rest[..found.map_or(0, |token| token.start)];
    let expected = match &error.variant {
        ErrorVariant::ParsingError { positives, .. } => expectation(positives),
        ErrorVariant::CustomError { .. } => "something else".to_owned(),
    };

    let wants_type = expected == "a name"
        && before.last().is_some_and(|token| matches!(token.text, ":" | "<" | ">"));
    let expected = if wants_type { "a type".to_owned() } else { expected };
    let previous_end = before.last().map_or(0, |token| token.start + token.text.len());
    let on_new_line = parser.text[previous_end..at].contains('\n');
    let next_item = found.filter(|token| on_new_line && ITEM_KEYWORDS.contains(&token.text));
    let mut nesting = Nesting::default();
    before.iter().for_each(|&token| nesting.step(token));
    let unclosed = |problem: Problem| {
        let Some(open) = nesting.bracket() else { return problem };
        let close = match open.text {
            "(" => ")",
            "[" => "]",
            _ => "}",
        };
        let line = parser.text[..previous_end].rsplit('\n').next().unwrap_or_default().trim();
        let hint = (expected.contains(close) && line.len() < 80)
            .then(|| format!("close it: `{line}{close}`"));
        let span = parser.range(open.start, open.start + 1);
        problem.hints(hint).note(span, format!("this `{}` is still open", open.text))
    };
    let Some(found) = found.filter(|_| !gap.contains('\n') && next_item.is_none()) else {
        let problem = Problem::error(format!("expected {expected}, but the line ends here"));
        let problem = problem.at(parser.range(previous_end, previous_end));
        let comment = parser.text[previous_end..]
            .trim_start_matches(' ')
            .strip_prefix('#')
            .unwrap_or_default();
        let digits =
            &comment[..comment.find(|c: char| !c.is_ascii_hexdigit()).unwrap_or(comment.len())];
        let color = matches!(digits.len(), 3 | 6)
            .then(|| format!("`#` starts a comment; a colour goes in quotes: `\"#{digits}\"`"));
        return unclosed(problem.hints(color));
    };

    let span = parser.range(at + found.start, at + found.start + found.text.len());
    if found.kind == TokenKind::Text && (found.text.len() < 2 || !found.text.ends_with('"')) {
        return Problem::error("this text has no closing `\"`").at(span);
    }
    let shown = &found.text[..found.text.floor_char_boundary(40)];
    let problem = Problem::error(format!("expected {expected}, found `{shown}`")).at(span);
    let is_closer = matches!(found.text, ")" | "]" | "}");
    match likely_slip(&before, &parser.text[..at + found.start], &rest[found.start..], found) {
        Some(hint) => problem.hint(hint),
        None if is_closer && nesting.bracket().is_none() => {
            problem.hint(format!("nothing is open here: remove this `{}`", found.text))
        }
        None if on_new_line || is_closer && expected != "a value" => unclosed(problem),
        None => problem,
    }
}

fn expectation(rules: &[Rule]) -> String {
    let phrase = |rule: &Rule| {
        Some(match rule {
            Rule::comma => "`,`",
            Rule::colon => "`:`",
            Rule::dots => "`..`",
            Rule::equals => "`=`",
            Rule::open_paren => "`(`",
            Rule::open_brace | Rule::block => "`{`",
            Rule::close_paren => "`)`",
            Rule::close_brace => "`}`",
            Rule::close_bracket => "`]`",
            Rule::close_angle => "`>`",
            Rule::kw_else => "`else`",
            Rule::kw_in if rules.len() == 1 => "`in`",
            Rule::kw_for
                if !rules.contains(&Rule::close_bracket) && !rules.contains(&Rule::open_brace) =>
            {
                "`for`"
            }
            Rule::item_end | Rule::line_end | Rule::input_end | Rule::EOI => "the end of the line",
            Rule::prefix
            | Rule::reference
            | Rule::expr
            | Rule::enclosed
            | Rule::bound
            | Rule::argument
            | Rule::number => "a value",
            Rule::stage => "a function",
            Rule::name | Rule::word | Rule::entry | Rule::parameter => "a name",
            Rule::type_name => "a type",
            Rule::module => "a module",
            _ => return None,
        })
    };
    let mut phrases: Vec<_> = rules.iter().filter_map(phrase).collect();
    if phrases.contains(&"a value") {
        phrases.retain(|&phrase| phrase != "a name" && phrase != "`{`");
    }
    phrases.sort_unstable_by_key(|phrase| {
        (!phrase.starts_with("`,"), phrase.starts_with('`'), *phrase)
    });
    phrases.dedup();
    if phrases.is_empty() { "a value".to_owned() } else { phrases.join(" or ") }
}

/// Where the next item probably starts: on a line, from the failure on, that is indented no
/// more than the broken item and does not continue it.
pub fn resume_after(text: &str, failure: usize, indent: usize) -> usize {
    let failed_line = text[..failure].rfind('\n');
    let mut start = failed_line.map_or(0, |at| at + 1);
    for line in text[start..].split_inclusive('\n') {
        let code = line.trim_start();
        let starts_item = code.starts_with(|c: char| c.is_alphabetic() || c == '_' || c == '#')
            || code.starts_with("//");
        let column = line.len() - code.len();
        if start > 0
            && start + column >= failure
            && column <= indent
            && starts_item
            && !code.starts_with("else")
        {
            break;
        }
        start += line.len();
    }
    start
}
