//! Turns text into tokens. `logos` recognizes words and punctuation; comments, strings and numbers
//! are scanned here, since they nest or need messages of their own.

use logos::Logos;

use crate::token::{Gap, Kind, Token};
use crate::{Diagnostic, MAX_ERRORS, MAX_SOURCE_BYTES, Span};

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
        logos: Kind::lexer(if is_too_large { "" } else { text }),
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
        lexer.logos.bump('\u{FEFF}'.len_utf8());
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
    logos: logos::Lexer<'src, Kind>,
    /// For each open `\(`, how many parentheses are open inside it.
    template_parentheses: Vec<u32>,
    diagnostics: Vec<Diagnostic>,
}

impl Lexer<'_> {
    fn next_token(&mut self) -> Token {
        let gap = self.skip_gap();
        let kind = match self.logos.next() {
            None => Kind::End,
            Some(Ok(Kind::Integer)) => self.number(),
            Some(Ok(Kind::String)) => self.string(Kind::String, Kind::TemplateHead),
            Some(Ok(kind)) if self.template_parentheses.is_empty() => kind,
            Some(Ok(kind)) => self.inside_template(kind),
            Some(Err(())) => self.stray_character(),
        };
        Token {
            kind,
            gap,
            is_comparison: false,
            span: self.span(),
        }
    }

    fn span(&self) -> Span {
        let range = self.logos.span();
        Span::new(range.start as u32, range.end as u32)
    }

    fn report(&mut self, diagnostic: Diagnostic) {
        if self.diagnostics.len() < MAX_ERRORS {
            self.diagnostics.push(diagnostic);
        }
    }

    /// Skips white space and comments.
    fn skip_gap(&mut self) -> Gap {
        let rest = self.logos.remainder().as_bytes();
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
        self.logos.bump(length);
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
        if !self.logos.remainder().starts_with('.') || !self.logos.slice().bytes().all(is_decimal) {
            return Kind::Integer;
        }
        self.logos.bump(1);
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
        let rest = self.logos.remainder().bytes();
        let length = rest.take_while(|&byte| accepts(byte)).count();
        self.logos.bump(length);
        length
    }

    /// Takes text up to a closing quote, giving `closed`, or up to a `\(`, giving `open`.
    fn string(&mut self, closed: Kind, open: Kind) -> Kind {
        let rest = self.logos.remainder().as_bytes();
        let mut length = 0;
        loop {
            let Some(found) = memchr::memchr3(b'"', b'\\', b'\n', &rest[length..]) else {
                length = rest.len();
                break;
            };
            length += found;
            match rest[length..] {
                [b'"', ..] => {
                    self.logos.bump(length + 1);
                    return closed;
                }
                [b'\\', b'(', ..] => {
                    self.logos.bump(length + 2);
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
        self.logos.bump(length);
        self.template_parentheses.clear();
        let help = if self.logos.slice().contains(['\u{201C}', '\u{201D}']) {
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
        let character = self.logos.slice().chars().next().unwrap_or('\0');
        let is_quote = |character: char| is_curly_quote(character) || character == '\'';
        // One mistake gets one error: take a whole misquoted string or foreign word.
        if is_quote(character) {
            let rest = self.logos.remainder();
            let end = rest
                .char_indices()
                .find(|&(_, next)| is_quote(next) || next == '"' || next == '\n');
            if let Some((offset, quote)) = end.filter(|&(_, next)| next != '\n') {
                self.logos.bump(offset + quote.len_utf8());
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
