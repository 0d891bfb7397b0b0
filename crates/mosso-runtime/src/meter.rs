//! The price, in units of computation, of work that depends on the size of values.
//!
//! A unit stands for some nanoseconds or some tens of bytes, so that a limit bounds both time and
//! memory. Prices depend on values alone, never on how they are represented or on what is cached.
//! They round down: small values cost nothing beyond the weights of the typed tree.

use mosso_check::tree::Arithmetic;

use crate::limits::MAX_NUMBER_BITS;
use crate::value::{Array, Text};
use crate::{Fault, Kind, Value};

/// Plain text shorter than this costs nothing.
pub const BYTES_PER_UNIT: usize = 32;

/// Copying or scanning raw bytes.
#[inline]
pub const fn bytes(count: usize) -> u64 {
    (count / BYTES_PER_UNIT) as u64
}

/// Segmenting, normalizing, escaping or otherwise looking at each of these bytes in turn.
#[inline]
pub const fn unicode(byte_count: usize) -> u64 {
    (byte_count / 2) as u64
}

/// Spelling out a type in this many bytes.
#[inline]
pub const fn identifier(byte_count: usize) -> u64 {
    bytes(4 * byte_count)
}

/// Making, comparing or hashing text.
#[inline]
pub fn text(text: Text<'_>) -> u64 {
    if text.is_plain() {
        bytes(text.len())
    } else {
        unicode(text.len())
    }
}

/// Comparing two texts.
#[inline]
pub fn comparison(left: Text<'_>, right: Text<'_>) -> u64 {
    if left.is_plain() && right.is_plain() {
        bytes(left.len().min(right.len()))
    } else {
        text(left) + text(right)
    }
}

/// Visiting elements or entries.
#[inline]
pub const fn elements(count: usize) -> u64 {
    count as u64
}

/// Making or scanning this many elements of an array, of which packed ones cost less.
#[inline]
pub fn array(array: Array<'_>, count: usize) -> u64 {
    (count.saturating_mul(array.width()) / size_of::<Value>()) as u64
}

/// Moving this many elements of an array up or down by one place.
#[inline]
pub fn shift(array: Array<'_>, count: usize) -> u64 {
    bytes(count.saturating_mul(array.width())) / 8
}

/// Removing an element that the array has. It is free at either end.
#[inline]
pub fn removal(array: Array<'_>, index: usize) -> u64 {
    match index {
        0 => 0,
        _ => shift(array, array.total_len() - index),
    }
}

/// A copy of this size, as `Value::deep_copy` counts it.
#[inline]
pub const fn copy(size: u64) -> u64 {
    size
}

/// Looking up a plain key. Zero for one that is not on the heap.
#[inline]
pub fn key(key: &Value) -> u64 {
    match key.as_text() {
        Some(key) => text(key),
        None => words(key) / 4,
    }
}

/// Arithmetic on two `Int`s or `UInt`s, to be charged before it is done. It is zero if both are
/// small, except for a left shift by 256 or more, and zero for all other types.
///
/// A left shift fails here if its result would be too large. Other results are at most twice the
/// size limit, and are checked afterwards with `limits::check_number`.
#[inline]
pub fn arithmetic(operator: Arithmetic, left: &Value, right: &Value) -> Result<u64, Fault> {
    if operator == Arithmetic::ShiftLeft {
        return shift_left(left, right);
    }
    if !left.kind().is_big() && !right.kind().is_big() {
        return Ok(0);
    }
    let (left, right) = (words(left).max(1), words(right).max(1));
    let linear = 1 + (left + right) / 4;
    Ok(match operator {
        Arithmetic::Multiply | Arithmetic::Divide | Arithmetic::Remainder => {
            linear + left * right / 8
        }
        _ => linear,
    })
}

/// Negating or converting a number, to be charged before it is done. Zero unless it is big.
#[inline]
pub fn unary(operand: &Value) -> u64 {
    words(operand) / 4
}

/// Converting a number of this many bits to or from decimal digits.
pub const fn digits(bits: u64) -> u64 {
    let words = bits / 64;
    words + words * words / 8
}

fn shift_left(left: &Value, count: &Value) -> Result<u64, Fault> {
    let bits = match (left.kind(), left.as_big()) {
        (_, Some(number)) => number.bits(),
        (Kind::Int | Kind::UInt, _) => {
            let magnitude = (left.payload() as i64 >> 1).unsigned_abs();
            (u64::BITS - magnitude.leading_zeros()).into()
        }
        _ => 0,
    };
    // A count that is negative or beyond 64 bits is refused with another fault.
    let count = count.to_i128().and_then(|count| u64::try_from(count).ok());
    match count.filter(|_| bits != 0) {
        None => Ok(0),
        Some(count) if bits.saturating_add(count) > MAX_NUMBER_BITS => Err(Fault::NumberLimit),
        Some(count) => Ok((words(left) + count / 64) / 4),
    }
}

/// The 64-bit digits of a big number, and zero for any other value.
#[inline]
fn words(number: &Value) -> u64 {
    (number.as_big()).map_or(0, |number| number.iter_u64_digits().len() as u64)
}
