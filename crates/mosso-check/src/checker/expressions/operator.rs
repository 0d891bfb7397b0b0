//! Unary and binary operators, `? :`, `!` and `destroy`.

use mosso_syntax::ast::{BinaryOperator, Expression, UnaryOperator};
use mosso_syntax::{Diagnostic, Span};
use mosso_types::{TypeId, TypeKind};

use crate::checker::Checker;
use crate::checker::build::{compare, invalid, node};
use crate::tree::{Arithmetic, Comparison, Expr, ExprKind, Overflow};

/// The numbers that an arithmetic operator takes.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Operands {
    Numbers,
    Integers,
    /// Integers of a fixed width, which wrap around.
    Wrapping,
}

enum Operation {
    Arithmetic(Arithmetic, Operands),
    Comparison(Comparison),
    Logic(fn(Box<Expr>, Box<Expr>) -> ExprKind),
    Coalesce,
}

fn operation(operator: BinaryOperator) -> Operation {
    use BinaryOperator as Written;
    use Operands::{Integers, Numbers, Wrapping};
    match operator {
        Written::Or => Operation::Logic(ExprKind::Or),
        Written::And => Operation::Logic(ExprKind::And),
        Written::Equal => Operation::Comparison(Comparison::Equal),
        Written::NotEqual => Operation::Comparison(Comparison::NotEqual),
        Written::Less => Operation::Comparison(Comparison::Less),
        Written::LessEqual => Operation::Comparison(Comparison::LessOrEqual),
        Written::Greater => Operation::Comparison(Comparison::Greater),
        Written::GreaterEqual => Operation::Comparison(Comparison::GreaterOrEqual),
        Written::Coalesce => Operation::Coalesce,
        Written::BitOr => Operation::Arithmetic(Arithmetic::BitOr, Integers),
        Written::BitXor => Operation::Arithmetic(Arithmetic::BitXor, Integers),
        Written::BitAnd => Operation::Arithmetic(Arithmetic::BitAnd, Integers),
        Written::ShiftLeft => Operation::Arithmetic(Arithmetic::ShiftLeft, Integers),
        Written::ShiftRight => Operation::Arithmetic(Arithmetic::ShiftRight, Integers),
        Written::Add => Operation::Arithmetic(Arithmetic::Add, Numbers),
        Written::Subtract => Operation::Arithmetic(Arithmetic::Subtract, Numbers),
        Written::Multiply => Operation::Arithmetic(Arithmetic::Multiply, Numbers),
        Written::Divide => Operation::Arithmetic(Arithmetic::Divide, Numbers),
        Written::Remainder => Operation::Arithmetic(Arithmetic::Remainder, Numbers),
        Written::WrappingAdd => Operation::Arithmetic(Arithmetic::Add, Wrapping),
        Written::WrappingSubtract => Operation::Arithmetic(Arithmetic::Subtract, Wrapping),
        Written::WrappingMultiply => Operation::Arithmetic(Arithmetic::Multiply, Wrapping),
    }
}

impl<'a> Checker<'a> {
    pub(super) fn unary(
        &mut self,
        operator: UnaryOperator,
        written: &Expression<'a>,
        expected: Option<TypeId>,
        span: Span,
    ) -> Expr {
        let hint = expected.filter(|_| operator == UnaryOperator::Move);
        let operand = self.expression(written, hint);
        let ty = operand.ty;
        let wanted = match operator {
            UnaryOperator::Dereference => return self.copy_of_target(operand, span),
            UnaryOperator::Move if self.types.is_resource(ty) => {
                return self.consume(written, operand);
            }
            UnaryOperator::Move => {
                self.type_error("invalid-move", span, ty, |ty| {
                    format!("only a resource can be moved, not {ty}")
                });
                return operand;
            }
            UnaryOperator::Not if ty == TypeId::BOOL => {
                return node(ExprKind::Not(Box::new(operand)), ty, span);
            }
            UnaryOperator::Negate
                if ty != TypeId::NEVER && self.fits(ty, TypeId::SIGNED_NUMBER) =>
            {
                return node(ExprKind::Negate(Box::new(operand)), ty, span);
            }
            UnaryOperator::Not => "a `Bool`",
            UnaryOperator::Negate => "a signed number",
        };
        self.type_error("invalid-operand", span, ty, |ty| {
            format!("`{}` takes {wanted}, not {ty}", operator.symbol())
        });
        invalid(span)
    }

    pub(super) fn binary(
        &mut self,
        written: BinaryOperator,
        left: &Expression<'a>,
        right: &Expression<'a>,
        expected: Option<TypeId>,
        span: Span,
    ) -> Expr {
        match operation(written) {
            Operation::Coalesce => self.coalesce(left, right, span),
            Operation::Logic(kind) => {
                let (left, right) = (self.infer(left), self.infer(right));
                if left.ty != TypeId::BOOL || right.ty != TypeId::BOOL {
                    self.invalid_operands(written, &left, &right, "it takes two `Bool`s", span);
                }
                node(kind(Box::new(left), Box::new(right)), TypeId::BOOL, span)
            }
            Operation::Comparison(operator) => {
                self.comparison(written, operator, left, right, span)
            }
            Operation::Arithmetic(operator, operands) => {
                let hint = expected.map(|ty| self.innermost(ty));
                let left = self.expression(left, hint);
                let right = self.expression(right, Some(left.ty));
                let ty = left.ty;
                let Some(overflow) = self.overflow(written, operands, &left, &right, span) else {
                    return invalid(span);
                };
                let (left, right) = (Box::new(left), Box::new(right));
                node(
                    ExprKind::Arithmetic {
                        operator,
                        overflow,
                        left,
                        right,
                    },
                    ty,
                    span,
                )
            }
        }
    }

    /// How an arithmetic operator overflows on these operands, or `None` if it refuses them.
    fn overflow(
        &mut self,
        operator: BinaryOperator,
        operands: Operands,
        left: &Expr,
        right: &Expr,
        span: Span,
    ) -> Option<Overflow> {
        let reason = match (left.ty.as_number(), operands) {
            (Some(_), _) if left.ty != right.ty => "both sides must have the same type",
            (Some(number), Operands::Wrapping)
                if number.is_integer() && number.bits().is_some() =>
            {
                return Some(Overflow::Wrap);
            }
            (_, Operands::Wrapping) => "it takes integers of a fixed width",
            (Some(number), _) if operands == Operands::Numbers || number.is_integer() => {
                return Some(if number.wraps() {
                    Overflow::Wrap
                } else {
                    Overflow::Abort
                });
            }
            (_, Operands::Integers) => "it takes integers of a concrete type",
            _ if left.ty == TypeId::STRING => "strings are joined with `concat`",
            _ => "it takes numbers of a concrete type",
        };
        self.invalid_operands(operator, left, right, reason, span);
        None
    }

    fn comparison(
        &mut self,
        written: BinaryOperator,
        operator: Comparison,
        written_left: &Expression<'a>,
        written_right: &Expression<'a>,
        span: Span,
    ) -> Expr {
        let left = self.infer(written_left);
        let right = self.expression(written_right, Some(left.ty));
        let is_equality = matches!(operator, Comparison::Equal | Comparison::NotEqual);
        let reason = if is_equality {
            self.check_not_lost(written_left, left.ty);
            self.check_not_lost(written_right, right.ty);
            self.obstacle_to_equality(left.ty, right.ty)
        } else if left.ty != right.ty {
            Some("both sides must have the same type")
        } else {
            (!self.types.is_comparable(left.ty)).then_some("values of this type have no order")
        };
        if let Some(reason) = reason {
            self.invalid_operands(written, &left, &right, reason, span);
        }
        compare(operator, left, right, span)
    }

    /// Why values of these types cannot be tested for equality, if they cannot.
    pub(in crate::checker) fn obstacle_to_equality(
        &self,
        left: TypeId,
        right: TypeId,
    ) -> Option<&'static str> {
        let nil = self.nil_type();
        if left == nil || right == nil {
            None
        } else if self.innermost(left) != self.innermost(right) {
            Some("both sides must have the same type, apart from optionals")
        } else {
            (!self.types.is_equatable(left)).then_some("values of this type have no equality")
        }
    }

    #[cold]
    pub(in crate::checker) fn invalid_operands(
        &mut self,
        operator: BinaryOperator,
        left: &Expr,
        right: &Expr,
        reason: &str,
        span: Span,
    ) {
        if self.types.contains_error(left.ty) || self.types.contains_error(right.ty) {
            return;
        }
        let (left_type, right_type) = (self.show(left.ty), self.show(right.ty));
        let symbol = operator.symbol();
        let message = format!("cannot apply `{symbol}` to {left_type} and {right_type}");
        self.error_with_help("invalid-operands", span, message, reason);
    }

    fn coalesce(
        &mut self,
        written: &Expression<'a>,
        fallback: &Expression<'a>,
        span: Span,
    ) -> Expr {
        let value = self.infer(written);
        let value = self.consume(written, value);
        let value = self.tolerate_capability(value);
        let inner = self.types.as_optional(value.ty);
        let otherwise = self.expression(fallback, inner.or(Some(TypeId::ERROR)));
        let Some(inner) = inner else {
            self.type_error("not-optional", value.span, value.ty, |ty| {
                format!("the left side of `??` must be an optional, not {ty}")
            });
            return invalid(span);
        };
        if self.types.is_resource(otherwise.ty) {
            let message = "the right side of `??` cannot be a resource, since it may not be used";
            self.error("conditional-resource", otherwise.span, message);
            return invalid(span);
        }
        let ty = if self.fits(otherwise.ty, inner) {
            inner
        } else if self.rules.coalescing_widens() {
            self.common_type(&[inner, otherwise.ty], span)
        } else if inner == TypeId::NEVER {
            otherwise.ty
        } else if self.fits(otherwise.ty, value.ty) {
            value.ty
        } else {
            self.mismatch(otherwise.span, value.ty, otherwise.ty);
            return invalid(span);
        };
        let local = match self.types.is_resource(inner) {
            true => self.temporary(inner),
            false => self.borrowed_local(Span::default(), inner),
        };
        let held = self.release_local(local, value.span);
        let kind = ExprKind::IfSome {
            local,
            value: Box::new(value),
            then: Box::new(self.widen(held, ty)),
            otherwise: Box::new(self.widen(otherwise, ty)),
        };
        node(kind, ty, span)
    }

    /// Makes a `Capability` optional where the edition lets it pass for one that is.
    pub(in crate::checker) fn tolerate_capability(&mut self, value: Expr) -> Expr {
        if !self.passes_as_optional(value.ty) {
            return value;
        }
        let optional = self.types.optional(value.ty);
        self.widen(value, optional)
    }

    fn passes_as_optional(&self, ty: TypeId) -> bool {
        self.rules.capabilities_pass_as_optionals()
            && matches!(self.types.kind(ty), TypeKind::Capability(_))
    }

    pub(super) fn force(
        &mut self,
        written: &Expression<'a>,
        expected: Option<TypeId>,
        span: Span,
    ) -> Expr {
        let hint = expected.map(|ty| self.types.optional(ty));
        let operand = self.expression(written, hint);
        let operand = self.consume(written, operand);
        let ty = operand.ty;
        if let Some(inner) = self.types.as_optional(ty) {
            return node(ExprKind::Force(Box::new(operand)), inner, span);
        }
        if !self.rules.forces_anything() && !self.passes_as_optional(ty) && ty != TypeId::ERROR {
            let message = format!("`!` takes an optional, not {}", self.show(ty));
            let diagnostic = Diagnostic::error("not-optional", span, message);
            self.report_unenforced(diagnostic.with_help("remove the `!`"));
        }
        if matches!(ty, TypeId::ANY_STRUCT | TypeId::ANY_RESOURCE) {
            // The value may be an optional all the same.
            return node(ExprKind::Force(Box::new(operand)), ty, span);
        }
        operand
    }

    pub(super) fn conditional(
        &mut self,
        test: &Expression<'a>,
        arms: [&Expression<'a>; 2],
        expected: Option<TypeId>,
        span: Span,
    ) -> Expr {
        let test = Box::new(self.expect(test, TypeId::BOOL));
        let [then, otherwise] = arms.map(|arm| {
            let value = self.expression(arm, expected);
            if self.types.is_resource(value.ty) {
                let message = "an arm of `? :` cannot be a resource, since it may not be used";
                self.error_with_help("conditional-resource", arm.span, message, "use `if`");
                return invalid(arm.span);
            }
            value
        });
        let ty = match expected {
            _ if then.ty == otherwise.ty => then.ty,
            Some(ty) if self.fits(then.ty, ty) && self.fits(otherwise.ty, ty) => ty,
            _ => self.common_type(&[then.ty, otherwise.ty], span),
        };
        let kind = ExprKind::Conditional {
            test,
            then: Box::new(self.widen(then, ty)),
            otherwise: Box::new(self.widen(otherwise, ty)),
        };
        node(kind, ty, span)
    }

    pub(super) fn destroy(&mut self, written: &Expression<'a>, span: Span) -> Expr {
        let operand = self.infer(written);
        self.impure_operation(span, "destroy a resource");
        if !self.types.is_resource(operand.ty) {
            self.type_error("invalid-destroy", written.span, operand.ty, |ty| {
                format!("only a resource can be destroyed, not {ty}")
            });
        }
        let operand = Box::new(self.consume(written, operand));
        node(ExprKind::Destroy(operand), TypeId::VOID, span)
    }
}
