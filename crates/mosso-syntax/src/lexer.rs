//! Turns text into tokens.

use crate::token::{Gap, Kind, Token};
use crate::{Diagnostic, MAX_ERRORS, MAX_SOURCE_BYTES, Span, words};

/// The tokens of a text, the last of which is [`Kind::End`], and what was wrong with it.
pub(crate) struct Lexed {
    pub(crate) tokens: Vec<Token>,
    pub(crate) diagnostics: Vec<Diagnostic>,
}

pub(crate) fn lex(text: &str) -> Lexed {
    lex_prefix(text, text.len())
}

/// Stops at the first `{` that starts at or after the offset `enough`.
pub(crate) fn lex_prefix(text: &str, enough: usize) -> Lexed {
    let is_too_large = text.len() > MAX_SOURCE_BYTES;
    let mut lexer = Lexer {
        text: if is_too_large { "" } else { text },
        start: 0,
        end: 0,
        template_parentheses: Vec::new(),
        diagnostics: Vec::new(),
    };
    if is_too_large {
        let message = format!("the source is larger than {} MiB", MAX_SOURCE_BYTES >> 20);
        lexer.report(Diagnostic::error(
            "syntax-source-too-large",
            Span::at(0),
            message,
        ));
    } else if text.starts_with('\u{FEFF}') {
        lexer.bump('\u{FEFF}'.len_utf8());
    }

    // Real contracts have about one token in ten bytes.
    let mut tokens = Vec::with_capacity(enough.min(MAX_SOURCE_BYTES) / 8 + 16);
    loop {
        let token = lexer.next_token();
        let is_last = token.kind == Kind::End
            || (token.span.start as usize >= enough && token.kind == Kind::OpenBrace);
        if is_last {
            tokens.push(Token {
                kind: Kind::End,
                ..token
            });
            let diagnostics = lexer.diagnostics;
            return Lexed {
                tokens,
                diagnostics,
            };
        }
        tokens.push(token);
    }
}

struct Lexer<'src> {
    text: &'src str,
    /// The offsets of the token being taken.
    start: usize,
    end: usize,
    /// For each open `\(`, how many parentheses are open inside it.
    template_parentheses: Vec<u32>,
    diagnostics: Vec<Diagnostic>,
}

impl<'src> Lexer<'src> {
    fn next_token(&mut self) -> Token {
        let gap = self.skip_gap();
        self.start = self.end;
        let kind = match self.rest() {
            [] => Kind::End,
            [b'a'..=b'z' | b'A'..=b'Z' | b'_', ..] => self.word(),
            [b'0'..=b'9', ..] => self.number(),
            [b'"', ..] => {
                self.bump(1);
                self.string(Kind::String, Kind::TemplateHead)
            }
            rest => match punctuation(rest) {
                Some((kind, length)) => {
                    self.bump(length);
                    self.inside_template(kind)
                }
                None => self.stray_character(),
            },
        };
        Token {
            kind,
            gap,
            is_comparison: false,
            span: self.span(),
        }
    }

    fn span(&self) -> Span {
        Span::new(self.start as u32, self.end as u32)
    }

    fn slice(&self) -> &'src str {
        &self.text[self.start..self.end]
    }

    fn rest(&self) -> &'src [u8] {
        &self.text.as_bytes()[self.end..]
    }

    fn bump(&mut self, length: usize) {
        self.end += length;
    }

    fn word(&mut self) -> Kind {
        let (kind, length) = match (words::word(self.rest()), self.rest()) {
            ((Kind::As, _), [_, _, b'?', ..]) => (Kind::AsQuestion, 3),
            ((Kind::As, _), [_, _, b'!', ..]) => (Kind::AsBang, 3),
            (word, _) => word,
        };
        self.bump(length);
        kind
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        if self.diagnostics.len() < MAX_ERRORS {
            self.diagnostics.push(diagnostic);
        }
    }

    /// Skips white space and comments.
    fn skip_gap(&mut self) -> Gap {
        let rest = self.rest();
        let mut length = 0;
        let mut has_newline = false;
        while let Some(&byte) = rest.get(length) {
            match byte {
                b' ' | b'\t' | b'\r' => length += 1,
                b'\n' => {
                    has_newline = true;
                    length += 1;
                    length += leading_spaces(&rest[length..]);
                }
                b'/' if rest.get(length + 1) == Some(&b'/') => {
                    let comment = &rest[length..];
                    length += memchr::memchr(b'\n', comment).unwrap_or(comment.len());
                }
                b'/' if rest.get(length + 1) == Some(&b'*') => {
                    let comment = &rest[length..];
                    let size = block_comment_length(comment).unwrap_or_else(|| {
                        self.report_open_comment(self.span().end + length as u32);
                        comment.len()
                    });
                    has_newline |= memchr::memchr(b'\n', &comment[..size]).is_some();
                    length += size;
                }
                _ => break,
            }
        }
        if length == 0 {
            return Gap::None;
        }
        self.bump(length);
        if has_newline {
            Gap::Newline
        } else {
            Gap::Space
        }
    }

    #[cold]
    fn report_open_comment(&mut self, start: u32) {
        let span = Span::new(start, start + 2);
        self.report(
            Diagnostic::error(
                "syntax-unterminated-comment",
                span,
                "this comment never ends",
            )
            .with_help("comments nest: each `/*` needs its own `*/`"),
        );
    }

    /// Takes all that looks like part of the number; the parser judges its digits.
    fn number(&mut self) -> Kind {
        self.bump_while(|byte| byte.is_ascii_alphanumeric() || byte == b'_');
        let is_decimal = |byte: u8| byte.is_ascii_digit() || byte == b'_';
        if !self.rest().starts_with(b".") || !self.slice().bytes().all(is_decimal) {
            return Kind::Integer;
        }
        self.bump(1);
        if self.bump_while(is_decimal) > 0 {
            return Kind::Fixed;
        }
        self.report(
            Diagnostic::error(
                "syntax-invalid-number",
                self.span(),
                "digits must follow the point",
            )
            .with_help("write `1.0` for a fixed-point number, and `(1).member` for a member"),
        );
        Kind::Invalid
    }

    fn bump_while(&mut self, accepts: impl Fn(u8) -> bool) -> usize {
        let rest = self.rest().iter().copied();
        let length = rest.take_while(|&byte| accepts(byte)).count();
        self.bump(length);
        length
    }

    /// Takes text up to a closing quote, giving `closed`, or up to a `\(`, giving `open`.
    fn string(&mut self, closed: Kind, open: Kind) -> Kind {
        let rest = self.rest();
        let mut length = 0;
        loop {
            let Some(found) = memchr::memchr3(b'"', b'\\', b'\n', &rest[length..]) else {
                length = rest.len();
                break;
            };
            length += found;
            match rest[length..] {
                [b'"', ..] => {
                    self.bump(length + 1);
                    return closed;
                }
                [b'\\', b'(', ..] => {
                    self.bump(length + 2);
                    if !self.template_parentheses.is_empty() {
                        self.report_nested_template();
                    }
                    self.template_parentheses.push(0);
                    return open;
                }
                [b'\\', b'"' | b'\\', ..] => length += 2,
                [b'\\', ..] => length += 1,
                _ => break,
            }
        }
        self.bump(length);
        self.template_parentheses.clear();
        let help = if self.slice().contains(['\u{201C}', '\u{201D}']) {
            "a curly quote does not end a string: replace it with a straight one (\")"
        } else {
            "end it with `\"` on the same line; write a line break as `\\n`"
        };
        let message = "this string never ends";
        self.report(
            Diagnostic::error("syntax-unterminated-string", self.span(), message).with_help(help),
        );
        Kind::Invalid
    }

    #[cold]
    fn report_nested_template(&mut self) {
        let end = self.span().end;
        let message = "a string template cannot stand inside another";
        self.report(
            Diagnostic::error("syntax-nested-template", Span::new(end - 2, end), message)
                .with_help("put the inner string into a constant first"),
        );
    }

    /// Goes back into the string at the parenthesis that closes a `\(`.
    fn inside_template(&mut self, kind: Kind) -> Kind {
        match (kind, self.template_parentheses.last_mut()) {
            (Kind::OpenParen, Some(open)) => *open += 1,
            (Kind::CloseParen, Some(0)) => {
                self.template_parentheses.pop();
                return self.string(Kind::TemplateTail, Kind::TemplateMiddle);
            }
            (Kind::CloseParen, Some(open)) => *open -= 1,
            _ => {}
        }
        kind
    }

    #[cold]
    fn stray_character(&mut self) -> Kind {
        let character = self.text[self.end..].chars().next().unwrap_or('\0');
        self.bump(character.len_utf8());
        let is_quote = |character: char| is_curly_quote(character) || character == '\'';
        // One mistake gets one error: take a whole misquoted string or foreign word.
        if is_quote(character) {
            let rest = &self.text[self.end..];
            let end = rest
                .char_indices()
                .find(|&(_, next)| is_quote(next) || next == '"' || next == '\n');
            if let Some((offset, quote)) = end.filter(|&(_, next)| next != '\n') {
                self.bump(offset + quote.len_utf8());
            }
        } else {
            self.bump_while(|byte| !byte.is_ascii() || byte == 0);
        }
        if self.diagnostics.len() < MAX_ERRORS {
            self.report(describe_stray(character, self.span()));
        }
        Kind::Invalid
    }
}

/// The longest operator or delimiter that `text` starts with, and its length.
fn punctuation(text: &[u8]) -> Option<(Kind, usize)> {
    Some(match text {
        [b'(', ..] => (Kind::OpenParen, 1),
        [b')', ..] => (Kind::CloseParen, 1),
        [b'[', ..] => (Kind::OpenBracket, 1),
        [b']', ..] => (Kind::CloseBracket, 1),
        [b'{', ..] => (Kind::OpenBrace, 1),
        [b'}', ..] => (Kind::CloseBrace, 1),
        [b',', ..] => (Kind::Comma, 1),
        [b':', ..] => (Kind::Colon, 1),
        [b';', ..] => (Kind::Semicolon, 1),
        [b'.', ..] => (Kind::Dot, 1),
        [b'@', ..] => (Kind::At, 1),
        [b'#', ..] => (Kind::Hash, 1),
        [b'=', b'=', ..] => (Kind::EqualEqual, 2),
        [b'=', ..] => (Kind::Equal, 1),
        [b'-', b'>', ..] => (Kind::Arrow, 2),
        [b'-', ..] => (Kind::Minus, 1),
        [b'<', b'-', b'!', ..] => (Kind::ForceMove, 3),
        [b'<', b'-', b'>', ..] => (Kind::Swap, 3),
        [b'<', b'-', ..] => (Kind::Move, 2),
        [b'<', b'=', ..] => (Kind::LessEqual, 2),
        [b'<', b'<', ..] => (Kind::ShiftLeft, 2),
        [b'<', ..] => (Kind::Less, 1),
        [b'>', b'=', ..] => (Kind::GreaterEqual, 2),
        [b'>', ..] => (Kind::Greater, 1),
        [b'?', b'.', ..] => (Kind::QuestionDot, 2),
        [b'?', b'?', ..] => (Kind::QuestionQuestion, 2),
        [b'?', ..] => (Kind::Question, 1),
        [b'!', b'=', ..] => (Kind::NotEqual, 2),
        [b'!', ..] => (Kind::Bang, 1),
        [b'+', ..] => (Kind::Plus, 1),
        [b'*', ..] => (Kind::Star, 1),
        [b'/', ..] => (Kind::Slash, 1),
        [b'%', ..] => (Kind::Percent, 1),
        [b'&', b'&', ..] => (Kind::AndAnd, 2),
        [b'&', ..] => (Kind::Ampersand, 1),
        [b'^', ..] => (Kind::Caret, 1),
        [b'|', b'|', ..] => (Kind::OrOr, 2),
        [b'|', ..] => (Kind::Pipe, 1),
        _ => return None,
    })
}

/// Counts up to sixteen spaces at once, since indentation is a large share of most sources.
fn leading_spaces(text: &[u8]) -> usize {
    text.first_chunk().map_or(0, |&bytes| {
        let others = u128::from_le_bytes(bytes) ^ u128::from_le_bytes([b' '; 16]);
        others.trailing_zeros() as usize / 8
    })
}

/// The length of the comment that `text` starts with, if it ends.
fn block_comment_length(text: &[u8]) -> Option<usize> {
    let mut depth = 1usize;
    let mut length = 2;
    while depth > 0 {
        length += memchr::memchr2(b'*', b'/', &text[length..])?;
        match text[length..] {
            [b'/', b'*', ..] => depth += 1,
            [b'*', b'/', ..] => depth -= 1,
            _ => {
                length += 1;
                continue;
            }
        }
        length += 2;
    }
    Some(length)
}

fn is_curly_quote(character: char) -> bool {
    matches!(character, '\u{2018}'..='\u{201F}' | '\u{AB}' | '\u{BB}')
}

fn describe_stray(character: char, span: Span) -> Diagnostic {
    let code_point = format!("U+{:04X}", u32::from(character));
    if is_curly_quote(character) {
        let message = format!("a curly quote ({character}) cannot stand in code");
        return Diagnostic::error("syntax-curly-quote", span, message)
            .with_help("a word processor may have put it there: use straight double quotes (\")");
    }
    let error = |message: String| Diagnostic::error("syntax-invalid-character", span, message);
    match character {
        '\'' => error("single quotes cannot stand in code".to_owned())
            .with_help("write strings and characters in double quotes"),
        '\0' => error("a NUL character cannot stand in code".to_owned())
            .with_help("if the file is UTF-16 or binary, save it as UTF-8"),
        '\u{2010}'..='\u{2015}' | '\u{2212}' => error(format!(
            "a typographic dash ({code_point}) cannot stand in code"
        ))
        .with_help("replace it with `-`"),
        _ if character.is_whitespace()
            || matches!(character, '\u{200B}'..='\u{200F}' | '\u{FEFF}') =>
        {
            error(format!(
                "an invisible character ({code_point}) cannot stand in code"
            ))
            .with_help("delete it, or replace it with a plain space")
        }
        _ if character.is_alphanumeric() => error(format!(
            "`{character}` ({code_point}) cannot stand in a name"
        ))
        .with_help("names consist of ASCII letters, digits and `_`"),
        _ => error(format!("unexpected character {character:?} ({code_point})")),
    }
}
