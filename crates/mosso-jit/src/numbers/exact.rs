//! Every operation on every number type, on big integers. It is the way of big `Int`s, and of the
//! rare and failing cases of all other types.

use std::borrow::Cow;
use std::cmp::Ordering;

use mosso_check::tree::{Arithmetic, Overflow};
use mosso_runtime::{Abort, Context, Fault, Value, limits, meter};
use mosso_syntax::Edition;
use mosso_types::{NumberType, TypeId};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{Euclid, NumOps, Signed, ToPrimitive, Zero};

use super::divides_euclidean;

pub(crate) fn binary(
    cx: &mut Context<'_>,
    operator: Arithmetic,
    overflow: Overflow,
    left: &Value,
    right: &Value,
) -> Result<Value, Abort> {
    cx.charge(meter::arithmetic(operator, left, right)?)?;
    if let Some(big) = left.as_big().filter(|big| big.is_positive())
        && left.number_type() == Some(NumberType::Int)
    {
        let small = right.to_index().map(|small| small as u64);
        match (right.as_big(), small) {
            (Some(right), _) if is_elementary(operator) => return elementary(operator, big, right),
            (_, Some(right @ 1..)) if is_elementary(operator) => {
                return elementary(operator, big, right);
            }
            _ => {}
        }
    }
    let (number, left) = operand(left)?;
    let exact = operate(cx.edition(), number, operator, &left, &operand(right)?.1)?;
    Ok(settle(number, exact, overflow)?)
}

pub(crate) fn negate(cx: &mut Context<'_>, value: &Value) -> Result<Value, Abort> {
    cx.charge(meter::unary(value))?;
    let (number, units) = operand(value)?;
    Ok(settle(number, -units.into_owned(), Overflow::Abort)?)
}

pub(crate) fn convert(cx: &mut Context<'_>, value: &Value, target: TypeId) -> Result<Value, Abort> {
    if value.as_address().is_some() {
        return Ok(value.clone());
    }
    cx.charge(meter::unary(value))?;
    let (from, units) = operand(value)?;
    let to = target.as_number().unwrap_or(NumberType::UInt64);
    let factor = power_of_ten(from.scale().abs_diff(to.scale()));
    let rescaled = if from.scale() <= to.scale() {
        &*units * factor
    } else if to.is_fixed_point() && to.max().is_some_and(|max| *units > max * &factor) {
        return Err(Fault::Overflow.into());
    } else if from == NumberType::Fix128 {
        units.div_floor(&factor)
    } else {
        &*units / factor
    };
    let wraps = to.wraps() && cx.edition().word_conversions_wrap();
    let converted = settle(
        to,
        rescaled,
        if wraps {
            Overflow::Wrap
        } else {
            Overflow::Abort
        },
    )?;
    if target == TypeId::ADDRESS {
        return Ok(Value::address(converted.payload()));
    }
    Ok(converted)
}

/// Orders two numbers of one type.
pub(crate) fn compare(left: &Value, right: &Value) -> Option<Ordering> {
    if left.number_type()? != right.number_type()? {
        return None;
    }
    // A big number is further from zero than any small one.
    Some(match (left.as_big(), right.as_big()) {
        (Some(left), Some(right)) => left.cmp(right),
        (Some(left), None) => left.cmp(&BigInt::ZERO),
        (None, Some(right)) => BigInt::ZERO.cmp(right),
        (None, None) => left.to_big_int()?.cmp(&right.to_big_int()?),
    })
}

fn operand(value: &Value) -> Result<(NumberType, Cow<'_, BigInt>), Abort> {
    let units = match value.as_big() {
        Some(big) => Some(Cow::Borrowed(big)),
        None => value.to_big_int().map(Cow::Owned),
    };
    (value.number_type().zip(units)).ok_or_else(|| Abort::internal("an operand is not a number"))
}

fn is_elementary(operator: Arithmetic) -> bool {
    use Arithmetic::{Add, Divide, Multiply, Remainder, Subtract};
    matches!(operator, Add | Subtract | Multiply | Divide | Remainder)
}

/// The usual case of a big `Int`: it is positive, the other operand is not zero, and a small one
/// needs no digits of its own.
#[inline(always)]
fn elementary<'a, Right>(
    operator: Arithmetic,
    left: &'a BigInt,
    right: Right,
) -> Result<Value, Abort>
where
    &'a BigInt: NumOps<Right, BigInt>,
{
    let exact = match operator {
        Arithmetic::Add => left + right,
        Arithmetic::Subtract => left - right,
        Arithmetic::Multiply => left * right,
        Arithmetic::Divide => left / right,
        _ => left % right,
    };
    limits::check_number(&exact)?;
    Ok(Value::from_big_int(NumberType::Int, exact).ok_or(Fault::Overflow)?)
}

fn operate(
    edition: Edition,
    number: NumberType,
    operator: Arithmetic,
    left: &BigInt,
    right: &BigInt,
) -> Result<BigInt, Fault> {
    let one = || power_of_ten(number.scale());
    let divide = |dividend: &BigInt, divisor: &BigInt| {
        if dividend.is_negative() && divides_euclidean(edition, number) {
            dividend.div_euclid(divisor)
        } else {
            dividend / divisor
        }
    };
    Ok(match operator {
        Arithmetic::Divide | Arithmetic::Remainder if right.is_zero() => {
            return Err(Fault::DivisionByZero);
        }
        Arithmetic::Add => left + right,
        Arithmetic::Subtract => left - right,
        Arithmetic::Multiply if number.is_integer() => left * right,
        Arithmetic::Multiply => divide(&(left * right), &one()),
        Arithmetic::Divide if number.is_integer() => divide(left, right),
        Arithmetic::Divide => divide(&(left * one()), right),
        Arithmetic::Remainder if matches!(number, NumberType::Fix64 | NumberType::UFix64) => {
            let quotient = checked(number, divide(&(left * one()), right))?;
            left - checked(number, quotient / one() * right)?
        }
        Arithmetic::Remainder => left % right,
        Arithmetic::BitAnd => left & right,
        Arithmetic::BitOr => left | right,
        Arithmetic::BitXor => left ^ right,
        Arithmetic::ShiftLeft | Arithmetic::ShiftRight => {
            shift(edition, number, operator, left, right)?
        }
    })
}

fn shift(
    edition: Edition,
    number: NumberType,
    operator: Arithmetic,
    shifted: &BigInt,
    count: &BigInt,
) -> Result<BigInt, Fault> {
    let count = match count.to_u64() {
        Some(count) => count,
        None if count.is_negative() => return Err(Fault::NegativeShift),
        None if number.bits().is_some() && !edition.huge_shifts_overflow() => {
            return Ok(BigInt::ZERO);
        }
        None => return Err(Fault::Overflow),
    };
    Ok(match number.bits() {
        _ if shifted.is_zero() => BigInt::ZERO,
        _ if operator == Arithmetic::ShiftRight => shifted >> count.min(shifted.bits()),
        Some(bits) => truncate(number, bits, shifted << count.min(u64::from(bits))),
        // Its price was refused if the result is over the size limit.
        None => shifted << count,
    })
}

/// Makes an exact result a value of its type.
fn settle(number: NumberType, exact: BigInt, overflow: Overflow) -> Result<Value, Fault> {
    let settled = match (overflow, number.bits()) {
        _ if number.contains(&exact) => exact,
        (Overflow::Wrap, Some(bits)) => truncate(number, bits, exact),
        (Overflow::Saturate, _) => {
            let bound = if exact.is_negative() {
                number.min()
            } else {
                number.max()
            };
            bound.unwrap_or(exact)
        }
        _ => return Err(out_of_range(&exact)),
    };
    limits::check_number(&settled)?;
    Value::from_big_int(number, settled).ok_or(Fault::Overflow)
}

fn checked(number: NumberType, exact: BigInt) -> Result<BigInt, Fault> {
    if number.contains(&exact) {
        Ok(exact)
    } else {
        Err(out_of_range(&exact))
    }
}

fn out_of_range(exact: &BigInt) -> Fault {
    if exact.is_negative() {
        Fault::Underflow
    } else {
        Fault::Overflow
    }
}

/// Keeps the low bits, and reads the highest as a sign if the type has one.
fn truncate(number: NumberType, bits: u32, exact: BigInt) -> BigInt {
    let modulus: BigInt = BigInt::from(1) << bits;
    let low = exact & (&modulus - 1_u8);
    if number.is_signed() && low.bit(u64::from(bits - 1)) {
        low - modulus
    } else {
        low
    }
}

fn power_of_ten(exponent: u32) -> BigInt {
    BigInt::from(10_u128.pow(exponent))
}
