//! Operators, by precedence climbing.

use super::{Parse, Parser};
use crate::ast::{
    Argument, BinaryOperator, CastKind, Expression, ExpressionKind, Invocation, TypeAnnotation,
    UnaryOperator,
};
use crate::token::{Gap, Kind};
use crate::{Diagnostic, Span};

/// How tightly an operator binds, loosest first.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Power {
    Lowest,
    Conditional,
    Or,
    And,
    Equality,
    Comparison,
    Coalesce,
    BitOr,
    BitXor,
    BitAnd,
    Shift,
    Sum,
    Product,
    Cast,
    Prefix,
}

/// What can follow an operand.
enum Suffix<'src> {
    Member,
    Index,
    Call(&'src [TypeAnnotation<'src>]),
    Force,
    Cast(CastKind),
    Conditional,
    Binary(BinaryOperator, Power),
}

impl<'src> Parser<'src> {
    pub(super) fn expression(&mut self) -> Parse<Expression<'src>> {
        self.operand(Power::Lowest)
    }

    pub(super) fn boxed_expression(&mut self) -> Parse<&'src Expression<'src>> {
        self.expression().map(|node| &*self.arena.alloc(node))
    }

    /// An expression whose operators all bind tighter than `floor`.
    fn operand(&mut self, floor: Power) -> Parse<Expression<'src>> {
        self.nested(|parser| {
            // Not the left operand's own span, which leaves out its parentheses.
            let start = parser.token.span;
            let mut left = parser.prefixed()?;
            while let Some(suffix) = parser.suffix(floor) {
                parser.sink()?;
                let kind = parser.apply(suffix, left, start)?;
                left = Expression {
                    kind,
                    span: parser.span_from(start),
                };
            }
            Ok(left)
        })
    }

    fn prefixed(&mut self) -> Parse<Expression<'src>> {
        let operator = match self.kind() {
            Kind::Minus => UnaryOperator::Negate,
            Kind::Bang => UnaryOperator::Not,
            Kind::Move => UnaryOperator::Move,
            Kind::Star => UnaryOperator::Dereference,
            Kind::Ampersand => return self.reference(),
            _ => return self.primary(),
        };
        self.unary(operator)
    }

    fn unary(&mut self, operator: UnaryOperator) -> Parse<Expression<'src>> {
        let start = self.bump();
        if operator == UnaryOperator::Dereference && !self.edition.has_dereference_operator() {
            self.needs_edition_1(start, "dereference operator");
        }
        let includes_casts =
            operator == UnaryOperator::Move && self.edition.moves_bind_looser_than_casts();
        let operand = self.operand(if includes_casts {
            Power::Product
        } else {
            Power::Prefix
        })?;
        let kind = if operator == UnaryOperator::Negate
            && let Some(literal) = self.negated(operand.kind)
        {
            literal
        } else {
            ExpressionKind::Unary {
                operator,
                operand: self.arena.alloc(operand),
            }
        };
        Ok(Expression {
            kind,
            span: self.span_from(start),
        })
    }

    fn reference(&mut self) -> Parse<Expression<'src>> {
        let start = self.bump();
        if self.edition.has_bare_references() {
            let kind = ExpressionKind::Reference(self.arena.alloc(self.operand(Power::Prefix)?));
            return Ok(Expression {
                kind,
                span: self.span_from(start),
            });
        }
        // The cast is part of this syntax, and `as!` or `as?` in its place mean the same as `as`.
        let cast = self.operand(Power::Product)?;
        let span = self.span_from(start);
        let ExpressionKind::Cast {
            operand,
            annotation,
            ..
        } = cast.kind
        else {
            return Err(self.fail(
                Diagnostic::error(
                    "syntax-reference-needs-type",
                    span,
                    "this reference needs a type",
                )
                .with_help("write `&value as &Type`"),
            ));
        };
        let operand = self.arena.alloc(Expression {
            span: start.to(operand.span),
            kind: ExpressionKind::Reference(operand),
        });
        let kind = ExpressionKind::Cast {
            kind: CastKind::Static,
            operand,
            annotation,
        };
        Ok(Expression { kind, span })
    }

    /// What continues the expression at the current token, if it binds tighter than `floor`.
    /// Takes no token but a call's type arguments.
    fn suffix(&mut self, floor: Power) -> Option<Suffix<'src>> {
        let (suffix, power) = match self.kind() {
            Kind::Dot | Kind::QuestionDot => return Some(Suffix::Member),
            // At the start of a line, these three start a new statement or condition.
            Kind::OpenParen | Kind::OpenBracket | Kind::Bang if self.token.starts_line() => {
                return None;
            }
            Kind::OpenParen => return Some(Suffix::Call(&[])),
            Kind::OpenBracket => return Some(Suffix::Index),
            Kind::Bang => return Some(Suffix::Force),
            Kind::As => (Suffix::Cast(CastKind::Static), Power::Cast),
            Kind::AsQuestion => (Suffix::Cast(CastKind::Failable), Power::Cast),
            Kind::AsBang => (Suffix::Cast(CastKind::Force), Power::Cast),
            Kind::Question => (Suffix::Conditional, Power::Conditional),
            Kind::Less if let Some(arguments) = self.call_type_arguments() => {
                return Some(Suffix::Call(arguments));
            }
            _ => {
                let (operator, power) = self.binary_operator()?;
                (Suffix::Binary(operator, power), power)
            }
        };
        (power > floor).then_some(suffix)
    }

    fn binary_operator(&self) -> Option<(BinaryOperator, Power)> {
        use BinaryOperator::*;
        let equality = if self.edition.equality_binds_looser_than_order() {
            Power::Equality
        } else {
            Power::Comparison
        };
        Some(match self.kind() {
            Kind::OrOr => (Or, Power::Or),
            Kind::AndAnd => (And, Power::And),
            Kind::EqualEqual => (Equal, equality),
            Kind::NotEqual => (NotEqual, equality),
            Kind::Less => (Less, Power::Comparison),
            Kind::LessEqual => (LessEqual, Power::Comparison),
            Kind::Greater if self.peek(1).is_adjacent(Kind::Greater) => (ShiftRight, Power::Shift),
            Kind::Greater => (Greater, Power::Comparison),
            Kind::GreaterEqual => (GreaterEqual, Power::Comparison),
            Kind::QuestionQuestion => (Coalesce, Power::Coalesce),
            Kind::Pipe => (BitOr, Power::BitOr),
            Kind::Caret => (BitXor, Power::BitXor),
            Kind::Ampersand => self.wrapping_operator().unwrap_or((BitAnd, Power::BitAnd)),
            Kind::ShiftLeft => (ShiftLeft, Power::Shift),
            Kind::Plus => (Add, Power::Sum),
            Kind::Minus => (Subtract, Power::Sum),
            Kind::Star => (Multiply, Power::Product),
            Kind::Slash => (Divide, Power::Product),
            Kind::Percent => (Remainder, Power::Product),
            _ => return None,
        })
    }

    /// Without wrapping operators, `a &-b` and `a &*b` are a bitwise and, while `&+` is nothing.
    fn wrapping_operator(&self) -> Option<(BinaryOperator, Power)> {
        let next = self.peek(1);
        let exists = self.edition.has_wrapping_operators();
        match next.kind {
            _ if next.gap != Gap::None => None,
            Kind::Plus => Some((BinaryOperator::WrappingAdd, Power::Sum)),
            Kind::Minus if exists => Some((BinaryOperator::WrappingSubtract, Power::Sum)),
            Kind::Star if exists => Some((BinaryOperator::WrappingMultiply, Power::Product)),
            _ => None,
        }
    }

    /// At a `<`: takes type arguments if they parse and a `(` follows them.
    fn call_type_arguments(&mut self) -> Option<&'src [TypeAnnotation<'src>]> {
        if self.tokens[self.position].is_comparison {
            return None;
        }
        let (position, errors, deepest) = (self.position, self.diagnostics.len(), self.deepest);
        self.is_speculating = true;
        let arguments = self.type_arguments();
        self.is_speculating = false;
        if self.tokens[position].is_comparison {
            self.seek(position);
            self.diagnostics.truncate(errors);
            self.deepest = deepest;
            return None;
        }
        arguments.ok()
    }

    fn apply(
        &mut self,
        suffix: Suffix<'src>,
        left: Expression<'src>,
        start: Span,
    ) -> Parse<ExpressionKind<'src>> {
        match suffix {
            Suffix::Member => self.member_access(left),
            Suffix::Index => self.index(left),
            Suffix::Call(type_arguments) => self
                .invocation(left, type_arguments, start)
                .map(ExpressionKind::Invocation),
            Suffix::Force => {
                self.bump();
                Ok(ExpressionKind::Force(self.arena.alloc(left)))
            }
            Suffix::Cast(kind) => self.cast(kind, left),
            Suffix::Conditional => self.conditional(left),
            Suffix::Binary(operator, power) => self.binary(operator, power, left),
        }
    }

    pub(super) fn member_access(&mut self, base: Expression<'src>) -> Parse<ExpressionKind<'src>> {
        let is_optional = self.at(Kind::QuestionDot);
        let dot = self.bump();
        if self.token.gap != Gap::None && self.kind().is_word() {
            let message = "a member's name must follow the dot directly";
            return Err(self.fail(
                Diagnostic::error("syntax-space-after-dot", dot, message)
                    .with_help("to continue on a new line, break the line before the dot"),
            ));
        }
        let name = self.word("a member's name")?;
        Ok(ExpressionKind::Member {
            base: self.arena.alloc(base),
            name,
            is_optional,
        })
    }

    fn index(&mut self, base: Expression<'src>) -> Parse<ExpressionKind<'src>> {
        self.bump();
        let index = self.boxed_expression()?;
        self.expect(Kind::CloseBracket, "`]` after the index")?;
        Ok(ExpressionKind::Index {
            base: self.arena.alloc(base),
            index,
        })
    }

    fn cast(&mut self, kind: CastKind, operand: Expression<'src>) -> Parse<ExpressionKind<'src>> {
        self.bump();
        let annotation = self.arena.alloc(self.type_annotation()?);
        Ok(ExpressionKind::Cast {
            kind,
            operand: self.arena.alloc(operand),
            annotation,
        })
    }

    fn conditional(&mut self, test: Expression<'src>) -> Parse<ExpressionKind<'src>> {
        self.bump();
        let then = self.boxed_expression()?;
        self.expect(Kind::Colon, "`:` and the value for a false test")?;
        let otherwise = self.boxed_expression()?;
        Ok(ExpressionKind::Conditional {
            test: self.arena.alloc(test),
            then,
            otherwise,
        })
    }

    fn binary(
        &mut self,
        operator: BinaryOperator,
        power: Power,
        left: Expression<'src>,
    ) -> Parse<ExpressionKind<'src>> {
        use BinaryOperator::*;
        let mut span = self.bump();
        if matches!(
            operator,
            ShiftRight | WrappingAdd | WrappingSubtract | WrappingMultiply
        ) {
            span = span.to(self.bump());
        }
        if operator == WrappingAdd && !self.edition.has_wrapping_operators() {
            let help = "use `+` on a `Word` type, which wraps";
            self.wrong_edition(span, "wrapping operators", help);
        }
        // `??` alone groups to the right.
        let floor = if operator == Coalesce {
            Power::Comparison
        } else {
            power
        };
        let right = self.arena.alloc(self.operand(floor)?);
        Ok(ExpressionKind::Binary {
            operator,
            left: self.arena.alloc(left),
            right,
        })
    }

    /// The argument list of a call whose callee starts at `start`.
    pub(super) fn invocation(
        &mut self,
        callee: Expression<'src>,
        type_arguments: &'src [TypeAnnotation<'src>],
        start: Span,
    ) -> Parse<&'src Invocation<'src>> {
        self.expect(Kind::OpenParen, "`(` and the arguments")?;
        let arguments = self.list(
            Kind::CloseParen,
            "`,` or `)` after the argument",
            Self::argument,
        )?;
        let span = self.span_from(start);
        Ok(self.arena.alloc(Invocation {
            callee,
            type_arguments,
            arguments,
            span,
        }))
    }

    fn argument(&mut self) -> Parse<Argument<'src>> {
        let mut label = None;
        if self.kind().is_word() && self.peek(1).kind == Kind::Colon {
            label = Some(self.word("a label")?);
            self.bump();
        }
        Ok(Argument {
            label,
            value: self.expression()?,
        })
    }
}
