//! Expressions. The expected type guides literals and references; whether the result fits it is
//! for the caller to judge.

mod attachment;
mod builtin;
mod call;
mod cast;
mod function_value;
mod index;
mod literal;
mod member;
mod name;
mod operator;
mod reference;

use mosso_syntax::Span;
use mosso_syntax::ast::{Expression, ExpressionKind};
use mosso_types::{TypeId, TypeKind};

use self::call::Construction;
use self::member::FoundMembers;
pub(super) use self::member::Holder;
pub(super) use self::name::identifier;
pub(super) use self::reference::Timing;
use super::Checker;
use super::build::constant;
use crate::tree::{Constant, Expr};

impl<'a> Checker<'a> {
    /// Checks an expression of which nothing is expected.
    pub(super) fn infer(&mut self, written: &Expression<'a>) -> Expr {
        self.expression(written, None)
    }

    /// Checks an expression that must fit `expected`. The result keeps its own type.
    pub(super) fn expect(&mut self, written: &Expression<'a>, expected: TypeId) -> Expr {
        let value = self.expression(written, Some(expected));
        self.require_fit(value, expected)
    }

    /// As [`Self::expect`], for a value that is handed to other code.
    pub(super) fn expect_explicit(&mut self, written: &Expression<'a>, expected: TypeId) -> Expr {
        let value = self.expression(written, self.argument_hint(written, expected));
        self.require_fit(value, expected)
    }

    /// What is expected of a value that is handed to other code. A type with references is no
    /// hint, so that the program must write down the authority that it gives away.
    fn argument_hint(&self, written: &Expression<'a>, expected: TypeId) -> Option<TypeId> {
        if !self.rules.has_strict_references() || !self.types.contains_reference(expected) {
            return Some(expected);
        }
        // An array literal still takes its constant size from the type.
        let ExpressionKind::Array(elements) = &written.kind else {
            return None;
        };
        let is_explicit = |element: &Expression<'_>| {
            matches!(
                element.kind,
                ExpressionKind::Identifier(_) | ExpressionKind::Cast { .. }
            )
        };
        let is_sized = matches!(
            self.types.kind(expected),
            TypeKind::Array {
                length: Some(_),
                ..
            }
        );
        (is_sized && elements.iter().all(is_explicit)).then_some(expected)
    }

    pub(super) fn require_fit(&mut self, mut value: Expr, expected: TypeId) -> Expr {
        if !self.fits(value.ty, expected) {
            self.mismatch(value.span, expected, value.ty);
            value.ty = TypeId::ERROR;
        }
        value
    }

    pub(super) fn expression(
        &mut self,
        written: &Expression<'a>,
        expected: Option<TypeId>,
    ) -> Expr {
        let span = written.span;
        let value = match &written.kind {
            ExpressionKind::Void => constant(Constant::Void, TypeId::VOID, span),
            ExpressionKind::Nil => constant(Constant::Nil, self.nil_type(), span),
            ExpressionKind::Bool(value) => constant(Constant::Bool(*value), TypeId::BOOL, span),
            ExpressionKind::Integer(literal) => self.integer_literal(literal, expected, span),
            ExpressionKind::Fixed(literal) => self.fixed_literal(literal, expected, span),
            ExpressionKind::String(text) => self.string_literal(text, expected, span),
            ExpressionKind::Template(parts) => self.template(parts, span),
            ExpressionKind::Array(elements) => self.array_literal(elements, expected, span),
            ExpressionKind::Dictionary(entries) => self.dictionary_literal(entries, expected, span),
            ExpressionKind::Path(path) => self.path_literal(path, span),
            ExpressionKind::Identifier(_) | ExpressionKind::Member { .. } => {
                self.named_value(written, expected)
            }
            ExpressionKind::Index { base, index } => self.index(base, index, span),
            ExpressionKind::Invocation(invocation) => self.invoke(invocation, Construction::Plain),
            ExpressionKind::Force(operand) => self.force(operand, expected, span),
            ExpressionKind::Unary { operator, operand } => {
                self.unary(*operator, operand, expected, span)
            }
            ExpressionKind::Binary {
                operator,
                left,
                right,
            } => self.binary(*operator, left, right, expected, span),
            ExpressionKind::Conditional {
                test,
                then,
                otherwise,
            } => self.conditional(test, [then, otherwise], expected, span),
            ExpressionKind::Cast {
                kind,
                operand,
                annotation,
            } => self.cast(*kind, operand, annotation, span),
            ExpressionKind::Reference(operand) => self.reference(operand, expected, span),
            ExpressionKind::Create(invocation) => {
                let created = self.invoke(invocation, Construction::Create);
                Expr { span, ..created }
            }
            ExpressionKind::Destroy(operand) => self.destroy(operand, span),
            ExpressionKind::Attach { attachment, base } => {
                self.attach(attachment, base, expected, span)
            }
            ExpressionKind::Function(function) => self.function_expression(function, span),
        };
        if value.ty == TypeId::ERROR {
            self.explain_invalid_type(span);
        }
        value
    }

    /// The type of `nil`.
    pub(super) fn nil_type(&self) -> TypeId {
        self.types.optional(TypeId::NEVER)
    }

    /// Reports an operation that changes state, if the code being checked may not.
    pub(super) fn impure_operation(&mut self, span: Span, operation: &str) {
        let frame = self.frame();
        if !frame.is_view {
            return;
        }
        let place = match frame.is_in_condition {
            true => "a condition",
            false => "a `view` function",
        };
        self.error(
            "impure-operation",
            span,
            format!("{place} cannot {operation}"),
        );
    }
}
