//! What surrounds the cursor, from tokens alone: while typing, the line seldom parses.

use crate::syntax::scan::{self, Token, TokenKind};

pub struct Cursor<'a> {
    /// The tokens of the present item before the word that is being typed.
    pub before: Vec<Token<'a>>,
    pub in_text_or_comment: bool,
    /// The text from the cursor on.
    after: &'a str,
}

/// The call whose arguments the cursor is among.
pub struct OpenCall<'a> {
    pub qualifier: Option<&'a str>,
    pub name: &'a str,
    /// Of the present argument, counting one that is piped in.
    pub position: usize,
    /// The present argument's name, if it has one.
    pub label: Option<&'a str>,
    /// The names given so far.
    pub labels: Vec<&'a str>,
    /// Whether nothing of the present argument is written yet, but for the word being typed.
    pub at_start: bool,
}

impl<'a> Cursor<'a> {
    pub fn at(text: &'a str, offset: usize) -> Self {
        let mut before: Vec<_> = scan::tokens(&text[..offset]).collect();
        let touching = before.pop_if(|last| {
            last.kind != TokenKind::Symbol && last.start + last.text.len() == offset
        });
        let is_open = |token: Token| {
            token.kind == TokenKind::Comment
                || token.kind == TokenKind::Text
                    && (token.text.len() < 2 || !token.text.ends_with('"'))
        };
        before.extend(touching.filter(|token| token.kind == TokenKind::Text));
        before.retain(|token| token.kind != TokenKind::Comment);
        // An earlier item may have left a bracket open.
        let starts_item = |token: &Token| {
            matches!(token.text, "let" | "param" | "fn" | "import" | "assert" | "terrain")
                && (token.start == 0 || text[..token.start].ends_with('\n'))
        };
        before.drain(..before.iter().rposition(starts_item).unwrap_or(0));
        Self { before, in_text_or_comment: touching.is_some_and(is_open), after: &text[offset..] }
    }

    /// The text of the nth token back from the cursor, from 1.
    pub fn back(&self, nth: usize) -> &'a str {
        self.before.len().checked_sub(nth).map_or("", |index| self.before[index].text)
    }

    /// The indices of the brackets that are open, outermost first.
    fn open(&self) -> Vec<usize> {
        let mut open = Vec::new();
        for (index, token) in self.before.iter().enumerate() {
            match token.text {
                "(" | "[" | "{" => open.push(index),
                ")" | "]" | "}" => drop(open.pop()),
                _ => {}
            }
        }
        open
    }

    pub fn in_terrain_block(&self) -> bool {
        self.open() == [1] && self.before[0].text == "terrain"
    }

    pub fn call(&self) -> Option<OpenCall<'a>> {
        let text = |index: usize, back: usize| {
            index.checked_sub(back).map_or("", |index| self.before[index].text)
        };
        let is_call = |&open: &usize| {
            self.before[open].text == "("
                && open > 0
                && self.before[open - 1].kind == TokenKind::Word
                && text(open, 2) != "fn"
        };
        let open = self.open().into_iter().rfind(is_call)?;
        let qualifier = (text(open, 2) == ".").then(|| text(open, 3));
        let path = if qualifier.is_some() { 3 } else { 1 };
        let position = usize::from((text(open, path + 2), text(open, path + 1)) == ("|", ">"));
        let mut call = OpenCall {
            qualifier,
            name: text(open, 1),
            position,
            label: None,
            labels: Vec::new(),
            at_start: true,
        };
        let mut depth = 0;
        for (index, token) in self.before.iter().enumerate().skip(open + 1) {
            call.at_start = false;
            match token.text {
                "(" | "[" | "{" => depth += 1,
                ")" | "]" | "}" => depth -= 1,
                "," if depth == 0 => {
                    (call.position, call.label, call.at_start) = (call.position + 1, None, true)
                }
                ":" if depth == 0 => {
                    call.label = Some(text(index, 1));
                    call.labels.extend(call.label);
                }
                _ => {}
            }
        }
        Some(call)
    }

    /// The names of the present item's loops. A comprehension defines its own after their use.
    pub fn loop_names(&self) -> Vec<&'a str> {
        let mut depth = self.open().len();
        let ahead = scan::tokens(self.after).take_while(|token| {
            let is_inside = depth > 0 && !matches!(token.text, "let" | "param" | "fn");
            depth += usize::from(matches!(token.text, "(" | "[" | "{"));
            depth = depth.saturating_sub(usize::from(matches!(token.text, ")" | "]" | "}")));
            is_inside
        });
        let words: Vec<_> =
            self.before.iter().copied().chain(ahead).map(|token| token.text).collect();
        let defined = |three: &[&'a str]| match *three {
            ["for", name, "in"] | ["fold", name, "="] => Some(name),
            _ => None,
        };
        words.windows(3).filter_map(defined).collect()
    }

    /// The parameters and `let`s of the function that the cursor is in.
    pub fn locals(&self) -> Vec<&'a str> {
        let is_function =
            self.before.first().is_some_and(|first| first.text == "fn") && !self.open().is_empty();
        let body =
            self.before.iter().position(|token| token.text == "{").unwrap_or(self.before.len());
        let defines = |&(index, pair): &(usize, &[Token])| {
            pair[1].kind == TokenKind::Word
                && (pair[0].text == "let" || index < body && matches!(pair[0].text, "(" | ","))
        };
        self.before
            .windows(2)
            .enumerate()
            .filter(|_| is_function)
            .filter(defines)
            .map(|(_, pair)| pair[1].text)
            .collect()
    }
}

impl OpenCall<'_> {
    /// Which of these parameters the present argument is for.
    pub fn active(&self, names: &[&str]) -> Option<usize> {
        match self.label {
            Some(label) => names.iter().position(|name| *name == label),
            None => Some(self.position)
                .filter(|&position| position < names.len() && self.labels.is_empty()),
        }
    }
}
