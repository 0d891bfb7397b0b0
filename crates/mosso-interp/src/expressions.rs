//! Evaluating expressions.

use std::cmp::Ordering;

use mosso_check::tree::{Comparison, Constant, Expr, ExprKind, Place};
use mosso_runtime::{Abort, Value, ops};

use crate::activation::Activation;
use crate::arithmetic;

impl Activation<'_, '_> {
    /// Half of all nodes read a local, which takes no call.
    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn evaluate(&mut self, expr: &Expr) -> Result<Value, Abort> {
        match expr.kind {
            ExprKind::Read(Place::Local(local)) => self.read_local(local, expr.span),
            _ => self.evaluate_frequent(expr),
        }
    }

    /// The other nodes are in [`Self::evaluate_other`], which keeps this native frame small.
    fn evaluate_frequent(&mut self, expr: &Expr) -> Result<Value, Abort> {
        match &expr.kind {
            ExprKind::Read(place) => self.read(place, expr),
            ExprKind::Constant(constant) => {
                if let Constant::Number(number) = constant
                    && let Some(value) = arithmetic::small_literal(number, expr.ty)
                {
                    return Ok(value);
                }
                self.at(
                    expr.span,
                    ops::constant(self.cx.edition(), constant, expr.ty),
                )
            }
            ExprKind::Arithmetic {
                operator,
                overflow,
                left,
                right,
            } => {
                let left = self.evaluate(left)?;
                let right = self.evaluate(right)?;
                let result = arithmetic::binary(self.cx, *operator, *overflow, &left, &right);
                self.at(expr.span, result)
            }
            ExprKind::Compare { .. } | ExprKind::Not(_) | ExprKind::And(..) | ExprKind::Or(..) => {
                self.test(expr).map(Value::bool)
            }
            ExprKind::Call { callee, arguments } => self.call(callee, arguments, expr),
            _ => self.evaluate_other(expr),
        }
    }

    /// Evaluates an expression of type `Bool`.
    pub(crate) fn test(&mut self, expr: &Expr) -> Result<bool, Abort> {
        Ok(match &expr.kind {
            ExprKind::Not(operand) => !self.test(operand)?,
            ExprKind::And(left, right) => self.test(left)? && self.test(right)?,
            ExprKind::Or(left, right) => self.test(left)? || self.test(right)?,
            ExprKind::Compare {
                operator,
                left,
                right,
            } => {
                let left = self.evaluate(left)?;
                let right = self.evaluate(right)?;
                let holds = self.compare(*operator, &left, &right);
                self.at(expr.span, holds)?
            }
            _ => self.evaluate(expr)?.as_bool() == Some(true),
        })
    }

    #[inline]
    fn compare(
        &mut self,
        operator: Comparison,
        left: &Value,
        right: &Value,
    ) -> Result<bool, Abort> {
        let ordering = match (arithmetic::compare(left, right), operator) {
            (Some(ordering), _) => ordering,
            (None, Comparison::Equal) => return ops::equal(self.cx, left, right),
            (None, Comparison::NotEqual) => return Ok(!ops::equal(self.cx, left, right)?),
            (None, _) => ops::compare(self.cx, left, right)?,
        };
        Ok(match operator {
            Comparison::Equal => ordering == Ordering::Equal,
            Comparison::NotEqual => ordering != Ordering::Equal,
            Comparison::Less => ordering == Ordering::Less,
            Comparison::LessOrEqual => ordering != Ordering::Greater,
            Comparison::Greater => ordering == Ordering::Greater,
            Comparison::GreaterOrEqual => ordering != Ordering::Less,
        })
    }

    #[inline(never)]
    fn evaluate_other(&mut self, expr: &Expr) -> Result<Value, Abort> {
        match &expr.kind {
            ExprKind::Take(place) => self.take(place, expr),
            ExprKind::Replace { place, value } => self.replace(place, value, expr),
            ExprKind::Conditional {
                test,
                then,
                otherwise,
            } => {
                let holds = self.test(test)?;
                self.evaluate(if holds { then } else { otherwise })
            }
            ExprKind::IfSome {
                local,
                value,
                then,
                otherwise,
            } => {
                let is_some = self.declare_if_some(*local, value)?;
                self.evaluate(if is_some { then } else { otherwise })
            }
            ExprKind::Sequence { statements, value } => {
                self.block(statements)?;
                self.evaluate(value)
            }
            ExprKind::Dereference(reference) => {
                let reference = self.evaluate(reference)?;
                self.dereference(&reference, expr)
            }
            ExprKind::Copy { value, .. }
            | ExprKind::Move(value)
            | ExprKind::Convert(value)
            | ExprKind::Widen(value)
            | ExprKind::Negate(value)
            | ExprKind::ConvertNumber(value)
            | ExprKind::Force(value)
            | ExprKind::Cast { value, .. }
            | ExprKind::Reference(value)
            | ExprKind::Destroy(value) => {
                let operand = self.evaluate(value)?;
                let result = self.apply(expr, operand);
                self.at(expr.span, result)
            }
            _ => self.construct(expr),
        }
    }

    /// The work of a node with one operand. Its abort has no frame of this activation yet.
    #[inline(never)]
    fn apply(&mut self, expr: &Expr, operand: Value) -> Result<Value, Abort> {
        let cx = &mut *self.cx;
        match expr.kind {
            ExprKind::Copy { elided: true, .. } => Ok(ops::copy_if_small(&operand)),
            ExprKind::Copy { elided: false, .. } => ops::copy_priced(cx, &operand),
            ExprKind::Move(_) => {
                operand.note_move();
                Ok(operand)
            }
            ExprKind::Convert(_) => ops::convert(cx, operand, expr.ty),
            ExprKind::Widen(_) => Ok(ops::widen(cx.types(), operand, expr.ty)?),
            ExprKind::Negate(_) => arithmetic::negate(cx, &operand),
            ExprKind::ConvertNumber(_) => arithmetic::convert(cx, &operand, expr.ty),
            ExprKind::Force(_) => Ok(ops::force(operand)?),
            ExprKind::Cast { kind, target, .. } => ops::cast(cx, kind, &operand, target),
            ExprKind::Reference(_) => ops::reference(cx, operand, expr.ty),
            ExprKind::Destroy(_) => ops::destroy(cx, operand).map(|()| Value::VOID),
            _ => Err(Abort::internal("the node has not one operand")),
        }
    }

    /// Evaluates a node that makes an object.
    #[inline(never)]
    fn construct(&mut self, expr: &Expr) -> Result<Value, Abort> {
        let result = match &expr.kind {
            ExprKind::Array(elements) => {
                let elements = self.evaluate_all(elements)?;
                ops::array_literal(self.cx, expr.ty, elements)
            }
            ExprKind::Dictionary(entries) => {
                let mut pairs = Vec::with_capacity(entries.len());
                for (key, value) in entries {
                    pairs.push((self.evaluate(key)?, self.evaluate(value)?));
                }
                ops::dictionary_literal(self.cx, expr.ty, pairs)
            }
            ExprKind::Emit { event, arguments } => {
                let fields = self.evaluate_all(arguments)?;
                ops::emit(self.cx, *event, fields).map(|()| Value::VOID)
            }
            ExprKind::Closure { function, captures } => {
                let captures = captures.iter().map(|it| self.locals[it.index()].clone());
                ops::closure(expr.ty, *function, captures).map_err(Abort::from)
            }
            ExprKind::CurrentClosure => {
                let captures = self.function.captures.iter();
                let captures = captures.map(|it| self.locals[it.index()].clone());
                ops::closure(expr.ty, self.id, captures).map_err(Abort::from)
            }
            _ => Err(Abort::internal("the node makes no object")),
        };
        self.at(expr.span, result)
    }

    /// Covariance lets a plain `T` be found where the static type is `T?`. This gives it its wraps.
    #[inline]
    pub(crate) fn widen(&self, value: Value, node: &Expr) -> Result<Value, Abort> {
        if node.ty.as_number().is_some() {
            return Ok(value);
        }
        self.at(node.span, ops::widen(self.cx.types(), value, node.ty))
    }
}
