//! Reporting errors, and finding the next place from which parsing can go on.

use super::{Parse, Parser, Stop};
use crate::token::Kind;
use crate::{Diagnostic, Edition, MAX_ERRORS, MAX_NESTING, Span};

impl Parser<'_> {
    #[cold]
    pub(super) fn report(&mut self, diagnostic: Diagnostic) {
        let is_repeated = self
            .diagnostics
            .last()
            .is_some_and(|last| last.span == diagnostic.span);
        // The lexer's errors may lie further on, so leave room for as many of our own.
        if !self.has_given_up && !is_repeated && self.diagnostics.len() < 2 * MAX_ERRORS {
            self.diagnostics.push(diagnostic);
        }
    }

    /// Reports an error after which the current rule cannot go on.
    #[cold]
    pub(super) fn fail(&mut self, diagnostic: Diagnostic) -> Stop {
        self.report(diagnostic);
        Stop
    }

    /// Reports that the current token is not what the rule needs.
    #[cold]
    pub(super) fn unexpected(&mut self, expected: &str) -> Stop {
        if self.is_speculating || self.at(Kind::Invalid) {
            return Stop;
        }
        let found = match self.kind() {
            Kind::End => {
                let span = Span::at(self.span_from(Span::at(0)).end);
                let message = format!("expected {expected}, but the text ends");
                return self.fail_at_end(Diagnostic::error("syntax-unexpected-end", span, message));
            }
            Kind::Integer | Kind::Fixed => "a number".to_owned(),
            Kind::String | Kind::TemplateHead => "a string".to_owned(),
            Kind::TemplateMiddle | Kind::TemplateTail => "`)`".to_owned(),
            _ => format!("`{:.40}`", self.slice(self.token.span)),
        };
        let message = format!("expected {expected}, found {found}");
        let mut diagnostic = Diagnostic::error("syntax-unexpected-token", self.token.span, message);
        if self.token.starts_line() && self.position > 0 {
            let previous = self.tokens[self.position - 1].span;
            diagnostic = diagnostic.with_secondary(previous, "after this");
        }
        self.fail(diagnostic)
    }

    /// An earlier error often takes a closing bracket with it, so the end is blamed only if
    /// nothing else is.
    fn fail_at_end(&mut self, diagnostic: Diagnostic) -> Stop {
        if self
            .diagnostics
            .iter()
            .all(|earlier| earlier.code == "syntax-edition")
        {
            self.report(diagnostic);
        }
        Stop
    }

    /// Takes the `}` that matches the `{` at `open`.
    pub(super) fn close_brace(&mut self, open: Span) -> Parse<Span> {
        if self.at(Kind::End) {
            let diagnostic =
                Diagnostic::error("syntax-unexpected-end", open, "this `{` is never closed");
            return Err(self.fail_at_end(diagnostic));
        }
        self.expect(Kind::CloseBrace, "`}`")
    }

    #[cold]
    pub(super) fn too_deep(&mut self) -> Stop {
        if !self.is_speculating {
            let message = format!("the code is nested more than {MAX_NESTING} levels deep");
            self.report(
                Diagnostic::error("syntax-nesting-too-deep", self.token.span, message).with_help(
                    "each operator or call in a chain counts as a level: keep parts in constants",
                ),
            );
            self.give_up();
        }
        Stop
    }

    fn give_up(&mut self) {
        self.has_given_up = true;
        self.seek(self.tokens.len() - 1);
    }

    /// Refuses `what`, which only the other edition has.
    #[cold]
    pub(super) fn wrong_edition(&mut self, span: Span, what: &str, help: &str) {
        let edition = match self.edition {
            Edition::Classic => "the classic edition",
            Edition::V1 => "edition 1",
        };
        let message = format!("{edition} has no {what}");
        self.report(Diagnostic::error("syntax-edition", span, message).with_help(help));
    }

    /// Refuses `what`, for which the classic edition has no spelling.
    #[cold]
    pub(super) fn needs_edition_1(&mut self, span: Span, what: &str) {
        self.wrong_edition(
            span,
            what,
            "this is edition 1 syntax: select it with `--edition 1`",
        );
    }

    #[cold]
    pub(super) fn report_keyword_as_name(&mut self, expected: &str) {
        let span = self.token.span;
        let message = format!(
            "expected {expected}, found the keyword `{}`",
            self.slice(span)
        );
        self.report(
            Diagnostic::error("syntax-keyword-as-name", span, message)
                .with_help("edition 1 reserves this word: choose another name"),
        );
    }

    /// Skips the rest of the statement or member that started at token `start` and failed.
    /// Always makes progress, and leaves the `}` of the enclosing block.
    #[cold]
    pub(super) fn recover(&mut self, start: usize) {
        if self.diagnostics.len() >= 2 * MAX_ERRORS {
            return self.give_up();
        }
        let mut open = OpenBrackets::default();
        if self.position == start {
            self.bump();
        }
        for token in &self.tokens[start..self.position] {
            open.pass(token.kind);
        }
        while !self.at(Kind::End) {
            if open.braces == 0 {
                // A keyword at the start of a line is trusted over a parenthesis left open.
                let starts_item = self.token.starts_line()
                    && (opens_item(self.kind()) || open.others == 0 && self.at_statement_name());
                if starts_item || matches!(self.kind(), Kind::CloseBrace | Kind::Semicolon) {
                    return;
                }
            }
            open.pass(self.kind());
            self.bump();
        }
    }

    fn at_statement_name(&self) -> bool {
        matches!(
            self.kind(),
            Kind::Identifier | Kind::SelfValue | Kind::Destroy
        ) && self.peek(1).kind != Kind::Colon
    }
}

#[derive(Default)]
struct OpenBrackets {
    braces: usize,
    others: usize,
}

impl OpenBrackets {
    fn pass(&mut self, kind: Kind) {
        match kind {
            Kind::OpenBrace => self.braces += 1,
            Kind::CloseBrace => self.braces = self.braces.saturating_sub(1),
            Kind::OpenParen | Kind::OpenBracket => self.others += 1,
            Kind::CloseParen | Kind::CloseBracket => self.others = self.others.saturating_sub(1),
            _ => {}
        }
    }
}

/// Whether a keyword starts a statement, a declaration or a member.
fn opens_item(kind: Kind) -> bool {
    use Kind::*;
    matches!(
        kind,
        Let | Var
            | Fun
            | If
            | While
            | For
            | Switch
            | Case
            | Default
            | Return
            | Break
            | Continue
            | Emit
            | Pub
            | Priv
            | Access
            | Import
            | Struct
            | Resource
            | Contract
            | Enum
            | Event
            | Transaction
            | Init
    )
}
