//! Expressions that start with something other than an operator.

use super::{Parse, Parser};
use crate::Diagnostic;
use crate::ast::{Expression, ExpressionKind, Invocation, PathLiteral};
use crate::token::{Gap, Kind};

impl<'src> Parser<'src> {
    pub(super) fn primary(&mut self) -> Parse<Expression<'src>> {
        let start = self.token.span;
        let kind = match self.kind() {
            Kind::OpenParen if self.peek(1).kind != Kind::CloseParen => {
                return self.parenthesized();
            }
            Kind::OpenParen => Ok(self.void()),
            Kind::Integer => Ok(ExpressionKind::Integer(self.integer())),
            Kind::Fixed => Ok(ExpressionKind::Fixed(self.arena.alloc(self.fixed()))),
            Kind::String => Ok(ExpressionKind::String(self.string())),
            Kind::TemplateHead => self.template(),
            Kind::OpenBracket => self.array(),
            Kind::OpenBrace => self.dictionary(),
            Kind::Slash => self.path(),
            Kind::Create => self.create(),
            Kind::Destroy => self.destroy(),
            Kind::Attach if self.at_attachment_operation() => self.attach(),
            Kind::Fun => self.function_expression(),
            Kind::View if self.peek(1).kind == Kind::Fun => self.function_expression(),
            _ => self.named_value(),
        }?;
        Ok(Expression {
            kind,
            span: self.span_from(start),
        })
    }

    fn named_value(&mut self) -> Parse<ExpressionKind<'src>> {
        let kind = self.kind();
        // Such a word could name a variable, but far more likely the expression is missing.
        let starts_statement = self.token.starts_line()
            && matches!(
                kind,
                Kind::Let | Kind::Var | Kind::Return | Kind::If | Kind::While
            );
        if starts_statement {
            return Err(self.unexpected("an expression"));
        }
        let name = self.word("an expression")?.name;
        Ok(match kind {
            Kind::True => ExpressionKind::Bool(true),
            Kind::False => ExpressionKind::Bool(false),
            Kind::Nil => ExpressionKind::Nil,
            _ => ExpressionKind::Identifier(name),
        })
    }

    fn parenthesized(&mut self) -> Parse<Expression<'src>> {
        self.bump();
        let inner = self.expression()?;
        self.expect(Kind::CloseParen, "`)`")?;
        Ok(inner)
    }

    fn void(&mut self) -> ExpressionKind<'src> {
        let span = self.bump().to(self.bump());
        if !self.edition.has_void_literal() {
            self.needs_edition_1(span, "`()` value");
        }
        ExpressionKind::Void
    }

    fn array(&mut self) -> Parse<ExpressionKind<'src>> {
        self.bump();
        self.literal_list(
            Kind::CloseBracket,
            "`,` or `]` after the element",
            Self::expression,
        )
        .map(ExpressionKind::Array)
    }

    fn dictionary(&mut self) -> Parse<ExpressionKind<'src>> {
        self.bump();
        let entries = self.literal_list(Kind::CloseBrace, "`,` or `}` after the entry", |parser| {
            let key = parser.expression()?;
            parser.expect(Kind::Colon, "`:` after the dictionary key")?;
            Ok((key, parser.expression()?))
        });
        entries.map(ExpressionKind::Dictionary)
    }

    fn path(&mut self) -> Parse<ExpressionKind<'src>> {
        let first = self.position;
        let start = self.bump();
        let domain = self.word("a path's domain, such as `storage`")?;
        self.expect(Kind::Slash, "`/` after the path's domain")?;
        let name = self.word("a name after the path's domain")?;
        if self.tokens[first + 1..self.position]
            .iter()
            .any(|token| token.gap != Gap::None)
        {
            let message = "a path is written without spaces";
            self.report(Diagnostic::error(
                "syntax-space-in-path",
                self.span_from(start),
                message,
            ));
        }
        Ok(ExpressionKind::Path(
            self.arena.alloc(PathLiteral { domain, name }),
        ))
    }

    fn create(&mut self) -> Parse<ExpressionKind<'src>> {
        self.bump();
        self.constructor_call("a resource's name after `create`")
            .map(ExpressionKind::Create)
    }

    fn destroy(&mut self) -> Parse<ExpressionKind<'src>> {
        self.bump();
        self.boxed_expression().map(ExpressionKind::Destroy)
    }

    /// Whether the current `attach` or `remove` is a keyword. In an edition without attachments it
    /// is a name, unless what follows shows that the other edition was meant.
    pub(super) fn at_attachment_operation(&self) -> bool {
        self.edition.has_attachments()
            || self.peek(1).kind == Kind::Identifier && !self.peek(1).starts_line()
    }

    fn attach(&mut self) -> Parse<ExpressionKind<'src>> {
        let keyword = self.bump();
        if !self.edition.has_attachments() {
            self.needs_edition_1(keyword, "attachments");
        }
        let attachment = self.constructor_call("an attachment's name after `attach`")?;
        self.expect(Kind::To, "`to` and the value to attach to")?;
        let base = self.boxed_expression()?;
        Ok(ExpressionKind::Attach { attachment, base })
    }

    /// `Name.Nested(arguments)`, after `create`, `attach` or `emit`.
    pub(super) fn constructor_call(&mut self, expected: &str) -> Parse<&'src Invocation<'src>> {
        self.nested(|parser| {
            let first = parser.word(expected)?;
            let mut callee = Expression {
                kind: ExpressionKind::Identifier(first.name),
                span: first.span,
            };
            while parser.token.is_adjacent(Kind::Dot) {
                parser.sink()?;
                let kind = parser.member_access(callee)?;
                callee = Expression {
                    kind,
                    span: parser.span_from(first.span),
                };
            }
            parser.invocation(callee, &[], first.span)
        })
    }
}
