//! Arithmetic on every number type, by the rules of `docs/numbers.md`.
//!
//! Each operation computes its exact result, and only then asks whether that fits the type. A
//! fixed-point number is the integer of its smallest units. The rules are written once, for any
//! [`Exact`] integer: `i128` serves where the operands are machine words, and `BigInt` elsewhere.

use std::cmp::Ordering;
use std::ops::{BitAnd, BitOr, BitXor};

use mosso_check::tree::{Arithmetic, Overflow};
use mosso_runtime::{Abort, Context, Fault, Value, limits, meter};
use mosso_syntax::Edition;
use mosso_types::{NumberType, TypeId};
use num_bigint::BigInt;
use num_integer::Integer;
use num_traits::{CheckedMul, Signed, ToPrimitive, Zero};

#[inline]
pub(crate) fn binary(
    cx: &mut Context<'_>,
    operator: Arithmetic,
    overflow: Overflow,
    left: &Value,
    right: &Value,
) -> Result<Value, Abort> {
    let rules = Rules {
        ty: number_type(left)?,
        edition: cx.edition(),
    };
    let price = meter::arithmetic(operator, left, right)?;
    if price > 0 {
        cx.charge(price)?;
    }
    if let (Some(left), Some(right)) = (word(left), word(right))
        && let Some(result) = rules.operate(operator, left, right)?
    {
        return Ok(fit_word(rules.ty, result, overflow)?);
    }
    binary_big(rules, operator, overflow, [left, right])
}

#[inline(never)]
fn binary_big(
    rules: Rules,
    operator: Arithmetic,
    overflow: Overflow,
    [left, right]: [&Value; 2],
) -> Result<Value, Abort> {
    let (left, right) = (big(left)?, big(right)?);
    let result = match operator {
        Arithmetic::ShiftLeft | Arithmetic::ShiftRight => rules.shift(operator, left, &right)?,
        _ => (rules.operate(operator, left, right)?)
            .ok_or_else(|| Abort::internal("a big integer is too narrow"))?,
    };
    Ok(fit(rules.ty, result, overflow)?)
}

#[inline]
pub(crate) fn small_literal(number: &BigInt, ty: TypeId) -> Option<Value> {
    Value::from_i128(ty.as_number()?, number.to_i64()?.into())
}

pub(crate) fn negate(cx: &mut Context<'_>, operand: &Value) -> Result<Value, Abort> {
    charge_unary(cx, operand)?;
    let ty = number_type(operand)?;
    Ok(match word(operand) {
        Some(operand) => fit_word(ty, -operand, Overflow::Abort)?,
        None => fit(ty, -big(operand)?, Overflow::Abort)?,
    })
}

/// `UInt8(x)` and its kin, and `Address(x)`.
pub(crate) fn convert(
    cx: &mut Context<'_>,
    operand: &Value,
    target: TypeId,
) -> Result<Value, Abort> {
    if operand.as_address().is_some() {
        return Ok(operand.clone());
    }
    charge_unary(cx, operand)?;
    let from = number_type(operand)?;
    let to = target.as_number().unwrap_or(NumberType::UInt64);
    let overflow = if to.wraps() && cx.edition().word_conversions_wrap() {
        Overflow::Wrap
    } else {
        Overflow::Abort
    };
    let number = match word(operand).and_then(|operand| rescale(operand, from, to)) {
        Some(units) => fit_word(to, units, overflow)?,
        None => {
            let units = big(operand)?;
            if to.is_fixed_point() && from.scale() > to.scale() {
                check_before_rounding(&units, from, to)?;
            }
            let units = rescale(units, from, to);
            let units = units.ok_or_else(|| Abort::internal("a big integer is too narrow"))?;
            fit(to, units, overflow)?
        }
    };
    if target == TypeId::ADDRESS {
        return Ok(Value::address(number.payload()));
    }
    Ok(number)
}

/// Orders two numbers of one type. `None` for any other values.
#[inline]
pub(crate) fn compare(left: &Value, right: &Value) -> Option<Ordering> {
    if left.number_type()? != right.number_type()? {
        return None;
    }
    if let (Some(left), Some(right)) = (word(left), word(right)) {
        return Some(left.cmp(&right));
    }
    if let (Some(left), Some(right)) = (left.as_big(), right.as_big()) {
        return Some(left.cmp(right));
    }
    Some(left.to_big_int()?.cmp(&right.to_big_int()?))
}

/// An integer in which the sum of two operands is exact, and so is a product unless it is refused.
trait Exact:
    Integer
    + Signed
    + Clone
    + CheckedMul
    + From<i128>
    + BitAnd<Output = Self>
    + BitOr<Output = Self>
    + BitXor<Output = Self>
{
    /// Whether the number is in the type's range.
    fn fits(&self, ty: NumberType) -> bool;
}

impl Exact for i128 {
    fn fits(&self, ty: NumberType) -> bool {
        Value::from_i128(ty, *self).is_some()
    }
}

impl Exact for BigInt {
    fn fits(&self, ty: NumberType) -> bool {
        ty.contains(self)
    }
}

#[derive(Clone, Copy)]
struct Rules {
    ty: NumberType,
    edition: Edition,
}

impl Rules {
    /// The exact result, or `None` for a shift or if `N` is too narrow for it.
    #[inline]
    fn operate<N: Exact>(
        self,
        operator: Arithmetic,
        left: N,
        right: N,
    ) -> Result<Option<N>, Fault> {
        let is_division = matches!(operator, Arithmetic::Divide | Arithmetic::Remainder);
        if is_division && right.is_zero() {
            return Err(Fault::DivisionByZero);
        }
        let is_integer = self.ty.is_integer();
        Ok(match operator {
            Arithmetic::Add => Some(left + right),
            Arithmetic::Subtract => Some(left - right),
            Arithmetic::Multiply if is_integer => left.checked_mul(&right),
            Arithmetic::Multiply => {
                let product = left.checked_mul(&right);
                product.map(|product| self.divide(product, self.one()))
            }
            Arithmetic::Divide if is_integer => Some(self.divide(left, right)),
            Arithmetic::Divide => self.divide_fixed(&left, right),
            Arithmetic::Remainder if is_integer || self.ty.bits() != Some(64) => Some(left % right),
            Arithmetic::Remainder => return self.remainder_by_quotient(left, right),
            Arithmetic::BitAnd => Some(left & right),
            Arithmetic::BitOr => Some(left | right),
            Arithmetic::BitXor => Some(left ^ right),
            Arithmetic::ShiftLeft | Arithmetic::ShiftRight => None,
        })
    }

    /// The number 1, in the type's smallest units.
    fn one<N: Exact>(self) -> N {
        power_of_ten(self.ty.scale())
    }

    #[inline]
    fn divide<N: Exact>(self, dividend: N, divisor: N) -> N {
        use NumberType::{Fix64, Int, Int128, Int256};
        let is_euclidean = self.edition.has_euclidean_division()
            && matches!(self.ty, Int | Int128 | Int256 | Fix64);
        if !is_euclidean || !dividend.is_negative() {
            return dividend / divisor;
        }
        // Only this quotient leaves a remainder from zero up to the divisor's magnitude.
        dividend.div_floor(&divisor.abs()) * divisor.signum()
    }

    fn divide_fixed<N: Exact>(self, dividend: &N, divisor: N) -> Option<N> {
        Some(self.divide(dividend.checked_mul(&self.one())?, divisor))
    }

    /// Flow takes a 64-bit fixed-point remainder by way of the quotient, so each step must fit.
    fn remainder_by_quotient<N: Exact>(self, left: N, right: N) -> Result<Option<N>, Fault> {
        let Some(quotient) = self.divide_fixed(&left, right.clone()) else {
            return Ok(None);
        };
        let whole = self.in_range(quotient)? / self.one();
        let Some(multiple) = whole.checked_mul(&right) else {
            return Ok(None);
        };
        Ok(Some(left - self.in_range(multiple)?))
    }

    fn in_range<N: Exact>(self, number: N) -> Result<N, Fault> {
        if number.fits(self.ty) {
            return Ok(number);
        }
        Err(range_fault(&number))
    }

    fn shift(self, operator: Arithmetic, number: BigInt, count: &BigInt) -> Result<BigInt, Fault> {
        if count.is_negative() {
            return Err(Fault::NegativeShift);
        }
        let Some(count) = count.to_u64() else {
            if self.ty.bits().is_none() || self.edition.huge_shifts_overflow() {
                return Err(Fault::Overflow);
            }
            return Ok(BigInt::ZERO);
        };
        Ok(match (operator, self.ty.bits()) {
            (Arithmetic::ShiftRight, _) => {
                let count = count.min(number.bits());
                number >> count
            }
            (_, Some(bits)) => wrap(self.ty, number << count.min(bits.into())),
            _ if number.is_zero() => number,
            // The meter has refused a count that would exceed the size limit.
            _ => number << count,
        })
    }
}

/// The units of another type that stand for the same number, less the digits that it lacks.
fn rescale<N: Exact>(units: N, from: NumberType, to: NumberType) -> Option<N> {
    let factor: N = power_of_ten(from.scale().abs_diff(to.scale()));
    match from.scale().cmp(&to.scale()) {
        Ordering::Equal => Some(units),
        Ordering::Less => units.checked_mul(&factor),
        Ordering::Greater if from == NumberType::Fix128 => Some(units.div_floor(&factor)),
        Ordering::Greater => Some(units / factor),
    }
}

/// A 128-bit fixed-point number must be in a narrower type's range with all of its digits.
fn check_before_rounding(units: &BigInt, from: NumberType, to: NumberType) -> Result<(), Fault> {
    let rounded_up = units.div_ceil(&power_of_ten(from.scale() - to.scale()));
    if to.max().is_some_and(|max| rounded_up > max) {
        return Err(Fault::Overflow);
    }
    Ok(())
}

#[inline]
fn fit_word(ty: NumberType, number: i128, overflow: Overflow) -> Result<Value, Fault> {
    Value::from_i128(ty, number).map_or_else(|| fit(ty, number.into(), overflow), Ok)
}

/// An exact result as a value of its type.
#[inline(never)]
fn fit(ty: NumberType, number: BigInt, overflow: Overflow) -> Result<Value, Fault> {
    let fault = range_fault(&number);
    let number = match overflow {
        _ if ty.contains(&number) => number,
        Overflow::Abort => return Err(fault),
        Overflow::Wrap => wrap(ty, number),
        Overflow::Saturate if number.is_negative() => ty.min().ok_or(fault)?,
        Overflow::Saturate => ty.max().ok_or(fault)?,
    };
    limits::check_number(&number)?;
    Value::from_big_int(ty, number).ok_or(fault)
}

/// The number in the type's range that has the same low bits.
fn wrap(ty: NumberType, number: BigInt) -> BigInt {
    let (Some(bits), Some(min)) = (ty.bits(), ty.min()) else {
        return number;
    };
    (number - &min).mod_floor(&(BigInt::from(1) << bits)) + min
}

fn range_fault(number: &impl Signed) -> Fault {
    if number.is_negative() {
        Fault::Underflow
    } else {
        Fault::Overflow
    }
}

fn power_of_ten<N: Exact>(exponent: u32) -> N {
    N::from(10_i128.pow(exponent))
}

fn charge_unary(cx: &mut Context<'_>, operand: &Value) -> Result<(), Fault> {
    match meter::unary(operand) {
        0 => Ok(()),
        price => cx.charge(price),
    }
}

/// A number of at most 64 bits.
#[inline]
fn word(value: &Value) -> Option<i128> {
    if value.kind().is_heap() {
        return None;
    }
    value.to_i128()
}

fn big(value: &Value) -> Result<BigInt, Abort> {
    value.to_big_int().ok_or_else(not_a_number)
}

#[inline]
fn number_type(value: &Value) -> Result<NumberType, Abort> {
    value.number_type().ok_or_else(not_a_number)
}

#[cold]
fn not_a_number() -> Abort {
    Abort::internal("an operand of arithmetic is not a number")
}
