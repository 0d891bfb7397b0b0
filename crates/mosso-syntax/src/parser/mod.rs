//! The recursive-descent parser of both editions: entry points, the token cursor and the nesting
//! limit. Each area of the grammar has a module, and each rule a function.
//!
//! Syntax of the other edition is parsed where it is unambiguous, and then refused with advice.

mod composite;
mod declaration;
mod expression;
mod function;
mod literal;
mod primary;
mod recovery;
mod statement;
mod transaction;
mod types;

use crate::ast::{Expression, Identifier, ImportDeclaration, Program};
use crate::lexer::{Lexed, lex, lex_prefix};
use crate::token::{Kind, Token};
use crate::{Arena, Diagnostic, Edition, MAX_ERRORS, MAX_NESTING, Span};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct ParseOptions {
    pub edition: Edition,
    /// Whether `native fun` is allowed, as it is in the modules that the engine supplies.
    pub native: bool,
}

impl ParseOptions {
    pub fn new(edition: Edition) -> ParseOptions {
        ParseOptions {
            edition,
            native: false,
        }
    }

    #[must_use]
    pub fn with_native(self) -> ParseOptions {
        ParseOptions {
            native: true,
            ..self
        }
    }
}

impl From<Edition> for ParseOptions {
    fn from(edition: Edition) -> ParseOptions {
        ParseOptions::new(edition)
    }
}

/// A program and its syntax errors, in source order. If there are errors, the statements and
/// members that could not be read are missing from the program.
#[derive(Clone, Debug)]
pub struct Parsed<'src> {
    pub program: Program<'src>,
    pub diagnostics: Vec<Diagnostic>,
}

impl Parsed<'_> {
    /// Whether the only fault is that the text stops too soon, so that a prompt should read on.
    pub fn is_incomplete(&self) -> bool {
        self.diagnostics.first().is_some_and(|first| {
            matches!(
                first.code,
                "syntax-unexpected-end" | "syntax-unterminated-comment"
            )
        })
    }
}

/// Parses a source file, in time linear in its size.
pub fn parse<'src>(
    arena: &'src Arena,
    text: &'src str,
    options: impl Into<ParseOptions>,
) -> Parsed<'src> {
    let mut parser = Parser::new(arena, text, lex(text), options.into());
    let statements = parser.statements(statement::Scope::TopLevel);
    Parsed {
        program: Program {
            statements,
            missing_commas: arena.alloc_slice_copy(&parser.missing_commas),
        },
        diagnostics: parser.finish(),
    }
}

/// Parses a text that holds exactly one expression.
pub fn parse_expression<'src>(
    arena: &'src Arena,
    text: &'src str,
    edition: Edition,
) -> Result<Expression<'src>, Vec<Diagnostic>> {
    let mut parser = Parser::new(arena, text, lex(text), edition.into());
    let expression = parser.expression().and_then(|expression| {
        parser.expect(Kind::End, "the end of the expression")?;
        Ok(expression)
    });
    let diagnostics = parser.finish();
    match expression {
        Ok(expression) if diagnostics.is_empty() => Ok(expression),
        _ => Err(diagnostics),
    }
}

/// The well-formed top-level imports of a program of either edition. Reads no further than needed.
pub fn imports<'src>(arena: &'src Arena, text: &'src str) -> Vec<ImportDeclaration<'src>> {
    let Some(last) = memchr::memmem::find_iter(text.as_bytes(), "import").last() else {
        return Vec::new();
    };
    let mut parser = Parser::new(arena, text, lex_prefix(text, last), Edition::V1.into());
    let mut imports = Vec::new();
    let mut depth = 0usize;
    let mut previous = Kind::End;
    loop {
        let kind = parser.kind();
        match kind {
            Kind::End => return imports,
            Kind::Import if depth == 0 && !matches!(previous, Kind::Dot | Kind::QuestionDot) => {
                imports.extend(parser.import());
                continue;
            }
            Kind::OpenBrace | Kind::OpenParen | Kind::OpenBracket => depth += 1,
            Kind::CloseBrace | Kind::CloseParen | Kind::CloseBracket => {
                depth = depth.saturating_sub(1);
            }
            _ => {}
        }
        previous = kind;
        parser.bump();
    }
}

/// The name of a contract or contract interface whose body is the first in the text. Reads no
/// further than that body's brace.
pub(crate) fn contract_name(text: &str) -> Option<&str> {
    let tokens = lex_prefix(text, 0).tokens;
    let name = tokens.windows(3).find_map(|window| match window {
        [keyword, ..] if keyword.kind != Kind::Contract => None,
        [_, next, name] if next.kind == Kind::Interface && name.kind.is_word() => Some(name),
        [_, name, _] => name.kind.is_word().then_some(name),
        _ => None,
    })?;
    text.get(name.span.range())
}

/// A rule gave up. The error is already reported, unless the parser is looking ahead.
struct Stop;

type Parse<T> = Result<T, Stop>;

type List<'src, T> = bumpalo::collections::Vec<'src, T>;

struct Parser<'src> {
    arena: &'src Arena,
    text: &'src str,
    tokens: Vec<Token>,
    /// The index of `token`, which never passes the final [`Kind::End`].
    position: usize,
    token: Token,
    edition: Edition,
    allows_native: bool,
    diagnostics: Vec<Diagnostic>,
    /// While set, a rule that fails says nothing, as the tokens will be read another way.
    is_speculating: bool,
    missing_commas: Vec<Span>,
    /// Set once a limit has ended the parse.
    has_given_up: bool,
    /// The level of the node being parsed.
    depth: u32,
    /// The level of the lowest node under the innermost open one.
    deepest: u32,
}

impl<'src> Parser<'src> {
    fn new(
        arena: &'src Arena,
        text: &'src str,
        lexed: Lexed,
        options: ParseOptions,
    ) -> Parser<'src> {
        Parser {
            arena,
            text,
            token: lexed.tokens[0],
            tokens: lexed.tokens,
            position: 0,
            edition: options.edition,
            allows_native: options.native,
            diagnostics: lexed.diagnostics,
            is_speculating: false,
            missing_commas: Vec::new(),
            has_given_up: false,
            depth: 0,
            deepest: 0,
        }
    }

    fn finish(mut self) -> Vec<Diagnostic> {
        self.diagnostics
            .sort_by_key(|diagnostic| diagnostic.span.start);
        self.diagnostics.truncate(MAX_ERRORS);
        self.diagnostics
    }

    fn new_list<T: Copy>(&self) -> List<'src, T> {
        List::new_in(self.arena)
    }

    fn kind(&self) -> Kind {
        self.token.kind
    }

    fn at(&self, kind: Kind) -> bool {
        self.token.kind == kind
    }

    /// The token `distance` places after the current one.
    fn peek(&self, distance: usize) -> Token {
        self.tokens[(self.position + distance).min(self.tokens.len() - 1)]
    }

    fn seek(&mut self, position: usize) {
        self.position = position;
        self.token = self.tokens[position];
    }

    /// Steps over the current token and returns its span.
    fn bump(&mut self) -> Span {
        let span = self.token.span;
        if let Some(&next) = self.tokens.get(self.position + 1) {
            self.position += 1;
            self.token = next;
        }
        span
    }

    fn eat(&mut self, kind: Kind) -> bool {
        let is_there = self.at(kind);
        if is_there {
            self.bump();
        }
        is_there
    }

    fn expect(&mut self, kind: Kind, expected: &str) -> Parse<Span> {
        if self.at(kind) {
            Ok(self.bump())
        } else {
            Err(self.unexpected(expected))
        }
    }

    fn slice(&self, span: Span) -> &'src str {
        &self.text[span.range()]
    }

    /// Whether the current token is the identifier `word`, which is special only here.
    fn at_word(&self, word: &str) -> bool {
        self.at(Kind::Identifier) && self.slice(self.token.span) == word
    }

    /// From `start` to the end of the last token taken.
    fn span_from(&self, start: Span) -> Span {
        let end = self.tokens[self.position.saturating_sub(1)].span.end;
        Span::new(start.start, end.max(start.start))
    }

    /// Any word, keywords included.
    fn word(&mut self, expected: &str) -> Parse<Identifier<'src>> {
        if !self.kind().is_word() {
            return Err(self.unexpected(expected));
        }
        let span = self.bump();
        Ok(Identifier {
            name: self.slice(span),
            span,
        })
    }

    /// A word in a place where the edition's hard keywords are refused.
    fn name(&mut self, expected: &str) -> Parse<Identifier<'src>> {
        if self.kind().is_hard_keyword() && self.edition.has_hard_keywords() {
            self.report_keyword_as_name(expected);
        }
        self.word(expected)
    }

    /// Items parted by commas, perhaps with a last one, up to and including `close`.
    fn list<T: Copy>(
        &mut self,
        close: Kind,
        expected: &str,
        mut item: impl FnMut(&mut Self) -> Parse<T>,
    ) -> Parse<&'src [T]> {
        let mut items = self.new_list();
        while !self.at(close) {
            items.push(item(self)?);
            if !self.eat(Kind::Comma) {
                break;
            }
        }
        self.expect(close, expected)?;
        Ok(items.into_bump_slice())
    }

    /// A [`list`](Self::list) of the kinds whose last comma only one edition allows.
    fn literal_list<T: Copy>(
        &mut self,
        close: Kind,
        expected: &str,
        item: impl FnMut(&mut Self) -> Parse<T>,
    ) -> Parse<&'src [T]> {
        let items = self.list(close, expected, item)?;
        let last = self.tokens[self.position - 2];
        if last.kind == Kind::Comma && !self.edition.has_trailing_commas() {
            self.wrong_edition(
                last.span,
                "trailing comma in this kind of list",
                "delete it",
            );
        }
        Ok(items)
    }

    /// Like [`list`](Self::list), but an item must follow each comma.
    fn strict_list<T: Copy>(
        &mut self,
        close: Kind,
        expected: &str,
        mut item: impl FnMut(&mut Self) -> Parse<T>,
    ) -> Parse<&'src [T]> {
        let mut items = self.new_list();
        if !self.at(close) {
            items.push(item(self)?);
            while self.eat(Kind::Comma) {
                items.push(item(self)?);
            }
        }
        self.expect(close, expected)?;
        Ok(items.into_bump_slice())
    }

    /// Runs a rule one level further down the tree.
    fn nested<T>(&mut self, rule: impl FnOnce(&mut Self) -> Parse<T>) -> Parse<T> {
        if self.depth >= MAX_NESTING {
            return Err(self.too_deep());
        }
        self.depth += 1;
        let outer = std::mem::replace(&mut self.deepest, self.depth);
        let result = rule(self);
        self.depth -= 1;
        self.deepest = self.deepest.max(outer);
        result
    }

    /// Notes that all parsed so far in the innermost [`nested`](Self::nested) rule becomes the
    /// child of a new node, as the left side of an operator does.
    fn sink(&mut self) -> Parse<()> {
        if self.deepest >= MAX_NESTING {
            return Err(self.too_deep());
        }
        self.deepest += 1;
        Ok(())
    }
}
