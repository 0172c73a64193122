//! A rough split of any text into tokens, for work that cannot wait for a valid parse.

#[derive(Debug, Clone, Copy, PartialEq, Eq)]
pub enum TokenKind {
    /// A name, a keyword, or a run of digits and letters.
    Word,
    /// A string, perhaps without its closing quote.
    Text,
    Comment,
    /// Any other character but blank space.
    Symbol,
}

#[derive(Debug, Clone, Copy)]
pub struct Token<'a> {
    pub kind: TokenKind,
    pub text: &'a str,
    pub start: usize,
}

pub fn tokens(text: &str) -> impl Iterator<Item = Token<'_>> {
    let mut offset = 0;
    std::iter::from_fn(move || {
        let rest = text[offset..].trim_start();
        let start = text.len() - rest.len();
        let until = |stop: fn(char) -> bool| rest.find(stop).unwrap_or(rest.len());
        let (kind, len) = match rest.chars().next()? {
            '#' => (TokenKind::Comment, until(|c| c == '\n')),
            '"' => (TokenKind::Text, quoted_len(rest)),
            c if is_word_char(c) => (TokenKind::Word, until(|c| !is_word_char(c))),
            c => (TokenKind::Symbol, c.len_utf8()),
        };
        offset = start + len;
        Some(Token { kind, text: &rest[..len], start })
    })
}

fn is_word_char(c: char) -> bool {
    if c.is_ascii() {
        c.is_ascii_alphanumeric() || c == '_'
    } else {
        pest::unicode::XID_CONTINUE(c)
    }
}

fn quoted_len(text: &str) -> usize {
    let mut escaped = false;
    for (at, c) in text.char_indices().skip(1) {
        match c {
            '\n' => return at,
            '"' if !escaped => return at + 1,
            _ => escaped = c == '\\' && !escaped,
        }
    }
    text.len()
}

/// Follows what is open at each point: brackets, and an `if` or a `fold` whose block has not begun.
#[derive(Default)]
pub struct Nesting<'a> {
    open: Vec<Token<'a>>,
    /// The last two tokens.
    before: [Option<Token<'a>>; 2],
}

impl<'a> Nesting<'a> {
    pub fn step(&mut self, token: Token<'a>) {
        let [earlier, previous] = self.before;
        let is_head = |open: &mut Token| open.kind == TokenKind::Word;
        match token.text {
            _ if token.kind == TokenKind::Comment => return,
            "{" => {
                self.open.pop_if(is_head);
                self.open.push(token);
            }
            "(" | "[" => self.open.push(token),
            // After a value, it is the `if` of a loop, which has no block of its own.
            "if" if !previous.is_some_and(ends_a_value) => self.open.push(token),
            "=" if previous.is_some_and(|name| name.kind == TokenKind::Word) => {
                self.open.extend(earlier.filter(|word| word.text == "fold"))
            }
            ")" | "]" | "}" => {
                while self.open.pop_if(is_head).is_some() {}
                self.open.pop();
            }
            _ => {}
        }
        self.before = [previous, Some(token)];
    }

    /// The innermost bracket that is open.
    pub fn bracket(&self) -> Option<Token<'a>> {
        self.open.iter().rfind(|open| open.kind == TokenKind::Symbol).copied()
    }
}

fn ends_a_value(token: Token) -> bool {
    match token.kind {
        TokenKind::Word => !matches!(token.text, "if" | "else" | "in" | "and" | "or" | "not"),
        _ => token.kind == TokenKind::Text || matches!(token.text, ")" | "]" | "}" | "%" | "°"),
    }
}

/// The first token that lies deeper than `limit`. The parser recurses, so this comes first.
pub fn deeper_than(limit: usize, text: &str) -> Option<Token<'_>> {
    let mut nesting = Nesting::default();
    let (mut type_depth, mut previous) = (0, "");
    tokens(text).find(|&token| {
        nesting.step(token);
        // `Field<Field<...`: a run of words and angle brackets.
        type_depth = match (token.kind, token.text) {
            (_, "<") => type_depth + 1,
            (_, "[") => type_depth,
            (TokenKind::Word, _) if matches!(previous, "<" | "[") => type_depth,
            _ => 0,
        };
        previous = token.text;
        nesting.open.len().max(type_depth) > limit
    })
}
