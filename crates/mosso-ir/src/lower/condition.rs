//! Expressions that decide where control goes. Lowered as branches, a `&&` needs no `Bool` and a
//! chain of `?.` and `??` needs no optional.

use mosso_check::tree::{Comparison, Constant, Expr, ExprKind, LocalId};

use super::join::Join;
use super::summary::changed_by_expr;
use super::{Flow, Lowerer};
use crate::{Op, Type, ValueId};

impl Lowerer<'_> {
    /// Goes on if the test holds, and to `otherwise` if not.
    pub(super) fn test(&mut self, test: &Expr, otherwise: &mut Join) -> Flow<()> {
        match &test.kind {
            ExprKind::Constant(Constant::Bool(true)) => Ok(()),
            ExprKind::And(left, right) => {
                self.test(left, otherwise)?;
                self.test(right, otherwise)
            }
            ExprKind::Or(left, right) => {
                let (mut holds, mut undecided) = (otherwise.sibling(), otherwise.sibling());
                let first = self.test(left, &mut undecided);
                self.finish(&mut holds, first);
                let second = self
                    .resume(undecided)
                    .and_then(|()| self.test(right, otherwise));
                self.finish(&mut holds, second);
                self.resume(holds)
            }
            ExprKind::Conditional {
                test: choice,
                then,
                otherwise: other,
            } => {
                let (mut holds, mut is_other) = (otherwise.sibling(), otherwise.sibling());
                let first = self
                    .test(choice, &mut is_other)
                    .and_then(|()| self.test(then, otherwise));
                self.finish(&mut holds, first);
                let second = self
                    .resume(is_other)
                    .and_then(|()| self.test(other, otherwise));
                self.finish(&mut holds, second);
                self.resume(holds)
            }
            ExprKind::Not(opposite) => {
                let mut holds = otherwise.sibling();
                let fails = self.test(opposite, &mut holds);
                self.finish(otherwise, fails);
                self.resume(holds)
            }
            _ => {
                let condition = self.expression(test)?;
                self.branch(condition, otherwise);
                Ok(())
            }
        }
    }

    /// Yields what the optional holds, or goes to `is_nil`.
    pub(super) fn unwrap(&mut self, optional: &Expr, is_nil: &mut Join) -> Flow<ValueId> {
        let held = self.ty(self.types.as_optional(optional.ty).unwrap_or(optional.ty));
        match &optional.kind {
            ExprKind::Constant(Constant::Nil) => return Err(self.jump(is_nil)),
            ExprKind::Widen(inner) | ExprKind::Convert(inner)
                if self.is_single_wrap(inner.ty, optional.ty) =>
            {
                let value = self.expression(inner)?;
                return Ok(self.retype(value, held));
            }
            ExprKind::Widen(inner) | ExprKind::Convert(inner)
                if matches!(inner.kind, ExprKind::Constant(Constant::Nil)) =>
            {
                return Err(self.jump(is_nil));
            }
            ExprKind::IfSome {
                local,
                value,
                then,
                otherwise,
            } => {
                let end = is_nil.sibling().with_value(held);
                let arm = |this: &mut Self, arm: &Expr| this.unwrap(arm, is_nil);
                return self.choose_by_optional(*local, value, [then, otherwise], end, arm);
            }
            _ => {}
        }
        let value = self.tagged(optional)?;
        let condition = self.emit(Op::IsNil, &[value], Type::BOOL);
        self.branch_unless(condition, is_nil);
        Ok(self.unwrapped(value, held))
    }

    /// The value of an expression that is used as an optional. Classic lets a capability pass.
    pub(super) fn tagged(&mut self, expr: &Expr) -> Flow<ValueId> {
        let value = self.expression(expr)?;
        if self.function.repr(value).is_tagged() {
            return Ok(value);
        }
        Ok(self.retype(value, self.ty(self.types.optional(expr.ty))))
    }

    pub(super) fn unwrapped(&mut self, optional: ValueId, held: Type) -> ValueId {
        let unwrapped = self.emit(Op::Unwrap, &[optional], self.function.ty(optional));
        self.retype(unwrapped, held)
    }

    /// The value of `some` for what the optional holds, or else that of `none`. Neither may change
    /// a local.
    pub(super) fn map_optional(
        &mut self,
        optional: ValueId,
        held: Type,
        result: Type,
        some: impl FnOnce(&mut Self, ValueId) -> Flow<ValueId>,
        none: impl FnOnce(&mut Self) -> ValueId,
    ) -> Flow<ValueId> {
        let mut end = self.join(Vec::new()).with_value(result);
        let mut is_nil = end.sibling();
        let condition = self.emit(Op::IsNil, &[optional], Type::BOOL);
        self.branch_unless(condition, &mut is_nil);
        let value = self.unwrapped(optional, held);
        let first = some(self, value);
        self.finish_with(&mut end, first);
        let second = self.resume(is_nil).map(|()| none(self));
        self.finish_with(&mut end, second);
        self.resume_with_value(end)
    }

    /// An expression whose value depends on a branch.
    pub(super) fn choice(&mut self, expr: &Expr) -> Flow<ValueId> {
        let mut end = self
            .join(changed_by_expr(expr))
            .with_value(self.ty(expr.ty));
        let mut is_false = end.sibling();
        match &expr.kind {
            ExprKind::IfSome {
                local,
                value,
                then,
                otherwise,
            } => {
                return self.choose_by_optional(
                    *local,
                    value,
                    [then, otherwise],
                    end,
                    Self::expression,
                );
            }
            ExprKind::Conditional {
                test,
                then,
                otherwise,
            } => {
                let first = self
                    .test(test, &mut is_false)
                    .and_then(|()| self.expression(then));
                self.finish_with(&mut end, first);
                let second = self
                    .resume(is_false)
                    .and_then(|()| self.expression(otherwise));
                self.finish_with(&mut end, second);
            }
            _ => {
                let first = self.test(expr, &mut is_false).map(|()| self.truth(true));
                self.finish_with(&mut end, first);
                let second = self.resume(is_false).map(|()| self.truth(false));
                self.finish_with(&mut end, second);
            }
        }
        self.resume_with_value(end)
    }

    fn choose_by_optional(
        &mut self,
        local: LocalId,
        optional: &Expr,
        [then, otherwise]: [&Expr; 2],
        mut end: Join,
        mut arm: impl FnMut(&mut Self, &Expr) -> Flow<ValueId>,
    ) -> Flow<ValueId> {
        let mut is_nil = end.sibling();
        let first = self.unwrap(optional, &mut is_nil).and_then(|held| {
            self.declare(local, held);
            arm(self, then)
        });
        self.finish_with(&mut end, first);
        let second = self.resume(is_nil).and_then(|()| arm(self, otherwise));
        self.finish_with(&mut end, second);
        self.resume_with_value(end)
    }

    pub(super) fn compare(
        &mut self,
        operator: Comparison,
        left: &Expr,
        right: &Expr,
    ) -> Flow<ValueId> {
        let operands = [self.expression(left)?, self.expression(right)?];
        let is_nil = |value| {
            let origin = self.function.origin(value);
            self.function.inst(origin).op == Op::Constant(Constant::Nil)
        };
        // `==` looks through optionals, so `nil` also equals an optional that holds `nil`.
        let is_plain_optional = |expr: &Expr| {
            let held = self.types.as_optional(expr.ty);
            held.is_some_and(|held| !self.may_be_optional(held))
        };
        let tested = match operands {
            [tested, nil] if is_nil(nil) && is_plain_optional(left) => tested,
            [nil, tested] if is_nil(nil) && is_plain_optional(right) => tested,
            _ => return Ok(self.emit(Op::Compare(operator), &operands, Type::BOOL)),
        };
        let is_equal = self.emit(Op::IsNil, &[tested], Type::BOOL);
        Ok(match operator {
            Comparison::Equal => is_equal,
            _ => self.emit(Op::Not, &[is_equal], Type::BOOL),
        })
    }

    pub(super) fn truth(&mut self, truth: bool) -> ValueId {
        self.constant(Constant::Bool(truth), Type::BOOL)
    }
}
