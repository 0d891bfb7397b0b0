//! Expressions.

use mosso_check::FuncId;
use mosso_check::tree::{Expr, ExprKind, LocalId};
use mosso_runtime::Fault;
use mosso_types::TypeId;

use super::{Flow, Lowerer};
use crate::{Op, Operands, Type, ValueId};

impl Lowerer<'_> {
    /// Yields a value of exactly the expression's type.
    pub(super) fn expression(&mut self, expr: &Expr) -> Flow<ValueId> {
        self.at(expr.span, |this| {
            let value = this.expression_here(expr)?;
            if expr.ty == TypeId::NEVER {
                return Err(this.unreachable());
            }
            Ok(this.retype(value, this.ty(expr.ty)))
        })
    }

    pub(super) fn expressions<'e>(
        &mut self,
        exprs: impl IntoIterator<Item = &'e Expr>,
    ) -> Flow<Operands> {
        exprs.into_iter().map(|it| self.expression(it)).collect()
    }

    fn expression_here(&mut self, expr: &Expr) -> Flow<ValueId> {
        let ty = self.ty(expr.ty);
        match &expr.kind {
            ExprKind::Constant(constant) => Ok(self.constant(constant.clone(), ty)),
            ExprKind::Read(place) => self.read(place, ty),
            ExprKind::Take(place) => self.take(place, ty),
            ExprKind::Replace { place, value } => self.replace(place, value, ty),
            ExprKind::Copy { value, elided } => {
                let original = self.expression(value)?;
                if *elided {
                    Ok(original)
                } else {
                    self.copy(original)
                }
            }
            ExprKind::Move(value) => {
                let resource = self.expression(value)?;
                self.perform(Op::Move, &[resource]);
                Ok(resource)
            }
            ExprKind::Convert(value) => {
                let converted = self.expression(value)?;
                Ok(self.convert(converted, value.ty, expr.ty))
            }
            ExprKind::Widen(value) => {
                let widened = self.expression(value)?;
                Ok(self.widen(widened, value.ty, expr.ty))
            }

            ExprKind::Arithmetic {
                operator,
                overflow,
                left,
                right,
            } => self.apply(Op::Arithmetic(*operator, *overflow), [&**left, right], ty),
            ExprKind::Negate(value) => self.apply(Op::Negate, [&**value], ty),
            ExprKind::ConvertNumber(value) => self.apply(Op::ConvertNumber, [&**value], ty),
            ExprKind::Not(value) => self.apply(Op::Not, [&**value], ty),
            ExprKind::Compare {
                operator,
                left,
                right,
            } => self.compare(*operator, left, right),
            ExprKind::And(..)
            | ExprKind::Or(..)
            | ExprKind::Conditional { .. }
            | ExprKind::IfSome { .. } => self.choice(expr),

            ExprKind::Force(optional) => {
                let optional = self.tagged(optional)?;
                Ok(self.force(optional, ty))
            }
            ExprKind::Cast {
                kind,
                value,
                target,
            } => {
                let value = self.expression(value)?;
                self.cast(*kind, value, *target, ty)
            }
            ExprKind::Reference(target) => {
                let target = self.expression(target)?;
                self.reference(target, ty)
            }
            ExprKind::Dereference(reference) => {
                let reference = self.expression(reference)?;
                Ok(self.dereference(reference, ty))
            }

            ExprKind::Array(elements) => self.apply(Op::NewArray, elements, ty),
            ExprKind::Dictionary(entries) => {
                let parts = entries.iter().flat_map(|(key, value)| [key, value]);
                self.apply(Op::NewDictionary, parts, ty)
            }
            ExprKind::Closure { function, captures } => Ok(self.closure(*function, captures, ty)),
            ExprKind::CurrentClosure => {
                Ok(self.closure(self.frame.id, &self.frame.tree.captures, ty))
            }
            ExprKind::Call { callee, arguments } => self.call(callee, arguments, ty),
            ExprKind::Destroy(resource) => {
                let resource = self.expression(resource)?;
                self.destroy(resource)
            }
            ExprKind::Emit { event, arguments } => self.apply(Op::Emit(*event), arguments, ty),
            ExprKind::Sequence { statements, value } => {
                self.block(statements)?;
                self.expression(value)
            }
        }
    }

    fn apply<'e>(
        &mut self,
        op: Op,
        operands: impl IntoIterator<Item = &'e Expr>,
        ty: Type,
    ) -> Flow<ValueId> {
        let operands = self.expressions(operands)?;
        Ok(self.emit(op, &operands, ty))
    }

    pub(super) fn force(&mut self, optional: ValueId, held: Type) -> ValueId {
        let is_nil = self.emit(Op::IsNil, &[optional], Type::BOOL);
        self.perform(Op::AbortIf(Fault::ForceNil), &[is_nil]);
        self.unwrapped(optional, held)
    }

    fn closure(&mut self, function: FuncId, captures: &[LocalId], ty: Type) -> ValueId {
        let capture = |&local: &LocalId| {
            let variable = self.variable(local);
            self.retype(variable, self.type_of_home(local))
        };
        let captures: Operands = captures.iter().map(capture).collect();
        self.emit(Op::NewClosure(function), &captures, ty)
    }
}
