//! The values of simple expressions of numbers, without running them.

use mosso_types::{NumberType, TypeId};
use num_traits::ToPrimitive;

use super::{Arithmetic, Constant, Expr, ExprKind, Place};

impl Expr {
    /// The number that this yields unless it aborts, given those that some places hold. Evaluating
    /// it may still cost computation. A fixed-point number is in its smallest units.
    pub fn number(&self, held: &impl Fn(&Place) -> Option<i128>) -> Option<i128> {
        let ty = self.ty.as_number()?;
        let exact = match &self.kind {
            ExprKind::Constant(Constant::Number(number)) => return number.to_i128(),
            ExprKind::Read(place) => return held(place),
            ExprKind::Copy { value, .. } => return value.number(held),
            _ if !ty.is_integer() => return None,
            ExprKind::Negate(value) => value.number(held)?.checked_neg()?,
            ExprKind::ConvertNumber(value) if is_integer(value.ty) => value.number(held)?,
            ExprKind::Arithmetic {
                operator,
                left,
                right,
                ..
            } => exactly(*operator, left.number(held)?, right.number(held)?)?,
            _ => return None,
        };
        // What wraps or saturates is left to the engines.
        ty.contains(&exact.into()).then_some(exact)
    }
}

fn is_integer(ty: TypeId) -> bool {
    ty.as_number().is_some_and(NumberType::is_integer)
}

/// Covers the operands on which the editions agree.
fn exactly(operator: Arithmetic, left: i128, right: i128) -> Option<i128> {
    match operator {
        Arithmetic::Add => left.checked_add(right),
        Arithmetic::Subtract => left.checked_sub(right),
        Arithmetic::Multiply => left.checked_mul(right),
        _ if left < 0 || right < 0 => None,
        Arithmetic::Divide => left.checked_div(right),
        Arithmetic::ShiftLeft => left.checked_mul(2_i128.checked_pow(right.try_into().ok()?)?),
        _ => None,
    }
}
