//! Functions: parameters, bodies and conditions.

use super::declaration::Modifiers;
use super::{Parse, Parser, Stop};
use crate::ast::{
    Condition, ExpressionKind, Function, FunctionBody, FunctionDeclaration, Parameter,
};
use crate::token::Kind;
use crate::{Diagnostic, Span};

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Body {
    Required,
    Optional,
}

/// Whether each parameter has a default argument.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Defaults {
    Required,
    Refused,
}

impl<'src> Parser<'src> {
    /// `fun name(...)`, after its modifiers.
    pub(super) fn function_declaration(
        &mut self,
        modifiers: Modifiers<'src>,
        body: Body,
    ) -> Parse<&'src FunctionDeclaration<'src>> {
        self.bump();
        let name = self.name("the function's name")?;
        let is_native = modifiers.native.is_some();
        let body = if is_native { Body::Optional } else { body };
        let function = self.function(modifiers.view.is_some(), body)?;
        let span = self.span_from(modifiers.start);
        Ok(self.arena.alloc(FunctionDeclaration {
            access: modifiers.access,
            is_native,
            name,
            function,
            span,
        }))
    }

    /// A function without `fun`, such as `init(...)`, after its modifiers.
    pub(super) fn special_function(
        &mut self,
        modifiers: Modifiers<'src>,
        body: Body,
    ) -> Parse<FunctionDeclaration<'src>> {
        if self.at(Kind::Destroy) && !self.edition.has_destructors() {
            let help = "delete it: nested resources are destroyed with their owner, and an \
                        `event ResourceDestroyed(...)` can announce that";
            self.wrong_edition(self.token.span, "destructors", help);
        }
        let name = self.word("a member")?;
        let mut function = self.function(modifiers.view.is_some(), body)?;
        if let Some(return_type) = function.return_type.take() {
            let message = format!("`{}` cannot have a return type", name.name);
            let mut error =
                Diagnostic::error("syntax-unexpected-return-type", return_type.span, message);
            if !matches!(name.name, "init" | "destroy" | "prepare") {
                error = error.with_help("to declare a function, write `fun` before its name");
            }
            self.report(error);
        }
        Ok(FunctionDeclaration {
            access: modifiers.access,
            is_native: modifiers.native.is_some(),
            name,
            function,
            span: self.span_from(modifiers.start),
        })
    }

    pub(super) fn function_expression(&mut self) -> Parse<ExpressionKind<'src>> {
        let is_view = self.at(Kind::View);
        if is_view {
            self.view_modifier();
        }
        self.bump();
        let function = self.function(is_view, Body::Required)?;
        Ok(ExpressionKind::Function(self.arena.alloc(function)))
    }

    pub(super) fn view_modifier(&mut self) -> Span {
        let span = self.bump();
        if !self.edition.has_view_functions() {
            self.needs_edition_1(span, "`view` functions");
        }
        span
    }

    fn function(&mut self, is_view: bool, body: Body) -> Parse<Function<'src>> {
        let open = self.token.span;
        let parameters = self.parameters(Defaults::Refused)?;
        let parameters_span = self.span_from(open);
        let return_type = self.optional_annotation()?;
        let has_body = body == Body::Required || self.at(Kind::OpenBrace);
        let body = if has_body {
            Some(self.function_body()?)
        } else {
            None
        };
        Ok(Function {
            is_view,
            parameters,
            parameters_span,
            return_type,
            body,
        })
    }

    pub(super) fn parameters(&mut self, defaults: Defaults) -> Parse<&'src [Parameter<'src>]> {
        self.expect(Kind::OpenParen, "`(` and the parameters")?;
        let mut parameters = self.new_list();
        while !self.at(Kind::CloseParen) {
            parameters.push(self.parameter(defaults)?);
            if self.eat(Kind::Comma) {
                continue;
            }
            if !self.edition.may_omit_parameter_commas() || !self.at_parameter() {
                break;
            }
            self.missing_commas.push(self.token.span);
        }
        self.expect(Kind::CloseParen, "`,` or `)` after the parameter")?;
        Ok(parameters.into_bump_slice())
    }

    /// Whether `name:` or `label name:` comes next.
    fn at_parameter(&self) -> bool {
        let ahead = self.tokens[self.position..].iter().take(3);
        let mut kinds = ahead.map(|token| token.kind);
        self.kind().is_word() && kinds.find(|kind| !kind.is_word()) == Some(Kind::Colon)
    }

    fn parameter(&mut self, defaults: Defaults) -> Parse<Parameter<'src>> {
        const EXPECTED: &str = "a parameter's name";
        let start = self.token.span;
        let mut label = None;
        let mut name = self.name(EXPECTED)?;
        if self.kind().is_word() {
            label = Some(name);
            name = self.name(EXPECTED)?;
        }
        self.expect(Kind::Colon, "`:` and the parameter's type")?;
        let annotation = self.type_annotation()?;
        let mut default = None;
        if defaults == Defaults::Required || self.at(Kind::Equal) {
            let equal = self.expect(Kind::Equal, "`=` and the value that the event reports")?;
            default = Some(self.boxed_expression()?);
            if defaults == Defaults::Refused {
                let message =
                    "only a `ResourceDestroyed` event, in edition 1, has default arguments";
                let span = self.span_from(equal);
                self.report(Diagnostic::error(
                    "syntax-unexpected-default-argument",
                    span,
                    message,
                ));
            }
        }
        Ok(Parameter {
            label,
            name,
            annotation,
            default,
            span: self.span_from(start),
        })
    }

    pub(super) fn function_body(&mut self) -> Parse<FunctionBody<'src>> {
        let open = self.expect(Kind::OpenBrace, "`{` and the function's body")?;
        let preconditions = self.conditions(Kind::Pre)?;
        let postconditions = self.conditions(Kind::Post)?;
        let block = self.rest_of_block(open)?;
        Ok(FunctionBody {
            preconditions,
            postconditions,
            block,
        })
    }

    /// `pre { ... }` or `post { ... }`, as `keyword` says, if it is there.
    pub(super) fn conditions(&mut self, keyword: Kind) -> Parse<&'src [Condition<'src>]> {
        let mut conditions = self.new_list();
        if !self.at(keyword) || self.peek(1).kind != Kind::OpenBrace {
            return Ok(conditions.into_bump_slice());
        }
        self.bump();
        let open = self.bump();
        self.items(open, |parser| {
            conditions.push(parser.nested(Self::condition)?);
            Ok(())
        })?;
        Ok(conditions.into_bump_slice())
    }

    fn condition(&mut self) -> Parse<Condition<'src>> {
        if self.at(Kind::Emit) {
            let keyword = self.bump();
            if !self.edition.has_emit_conditions() {
                self.needs_edition_1(keyword, "`emit` in conditions");
            }
            let invocation = *self.constructor_call("an event's name after `emit`")?;
            return Ok(Condition::Emit {
                invocation,
                span: self.span_from(keyword),
            });
        }
        let test = self.expression()?;
        let message = if self.eat(Kind::Colon) {
            Some(self.expression()?)
        } else {
            None
        };
        Ok(Condition::Test { test, message })
    }

    #[cold]
    pub(super) fn misplaced_conditions(&mut self) -> Stop {
        let message = "conditions cannot stand here";
        self.fail(
            Diagnostic::error("syntax-misplaced-conditions", self.token.span, message)
                .with_help("a function's body starts with one `pre` block, then one `post` block"),
        )
    }
}
