//! Products, quotients and shifts of 128- and 256-bit numbers, without allocation.
//!
//! Each routine handles the common cases of one operator on one type, and declines the others.

use ethnum::{AsU256, I256, U256};
use mosso_check::tree::{Arithmetic, Overflow};
use mosso_types::NumberType;

/// Leaves the result in the first operand, and returns whether it has one. A 128-bit number is in
/// the lower half of its operand.
pub(crate) type Routine = extern "C" fn(&mut [U256; 2]) -> bool;

const FIX128_ONE: i128 = 10_i128.pow(24);

trait Wide: AsU256 {
    fn from_bits(bits: U256) -> Self;
}

impl Wide for u128 {
    fn from_bits(bits: U256) -> Self {
        bits.as_u128()
    }
}

impl Wide for i128 {
    fn from_bits(bits: U256) -> Self {
        bits.as_i128()
    }
}

impl Wide for U256 {
    fn from_bits(bits: U256) -> Self {
        bits
    }
}

impl Wide for I256 {
    fn from_bits(bits: U256) -> Self {
        bits.as_i256()
    }
}

/// Works in place, because copying limbs that were just stored stalls the processor.
extern "C" fn divide_naturals([left, right]: &mut [U256; 2]) -> bool {
    let has_result = *right != U256::ZERO;
    if has_result {
        *left /= &*right;
    }
    has_result
}

macro_rules! routine {
    ($ty:ty, $compute:expr) => {{
        extern "C" fn routine([left, right]: &mut [U256; 2]) -> bool {
            let compute: fn($ty, $ty) -> Option<$ty> = $compute;
            let result = compute(Wide::from_bits(*left), Wide::from_bits(*right));
            result.map(|result| *left = result.as_u256()).is_some()
        }
        routine
    }};
}

macro_rules! integer_routine {
    ($ty:ty, $operator:expr, $overflow:expr, $is_euclidean:expr) => {
        match $operator {
            Arithmetic::Multiply if $overflow == Overflow::Wrap => {
                routine!($ty, |left, right| Some(left.wrapping_mul(right)))
            }
            Arithmetic::Multiply => routine!($ty, <$ty>::checked_mul),
            Arithmetic::Divide if $is_euclidean => routine!($ty, <$ty>::checked_div_euclid),
            Arithmetic::Divide => routine!($ty, <$ty>::checked_div),
            Arithmetic::Remainder => routine!($ty, <$ty>::checked_rem),
            Arithmetic::ShiftLeft => {
                routine!($ty, |left, count| left.checked_shl(count.try_into().ok()?))
            }
            Arithmetic::ShiftRight => {
                routine!($ty, |left, count| left.checked_shr(count.try_into().ok()?))
            }
            _ => return None,
        }
    };
}

macro_rules! fixed_point_routine {
    ($ty:ty, $double:ty, $operator:expr) => {
        match $operator {
            Arithmetic::Multiply => routine!($ty, |left, right| {
                let product = <$double>::from(left) * <$double>::from(right);
                (product / <$double>::new(FIX128_ONE as $ty))
                    .try_into()
                    .ok()
            }),
            Arithmetic::Divide => routine!($ty, |left, right| {
                let scaled = <$double>::from(left) * <$double>::new(FIX128_ONE as $ty);
                scaled.checked_div(right.into())?.try_into().ok()
            }),
            Arithmetic::Remainder => routine!($ty, <$ty>::checked_rem),
            _ => return None,
        }
    };
}

pub(crate) fn routine(
    number: NumberType,
    operator: Arithmetic,
    overflow: Overflow,
    is_euclidean: bool,
) -> Option<Routine> {
    Some(match (number, number.bits()?, number.is_signed()) {
        (NumberType::Fix128, ..) => fixed_point_routine!(i128, I256, operator),
        (NumberType::UFix128, ..) => fixed_point_routine!(u128, U256, operator),
        (_, 128, true) => integer_routine!(i128, operator, overflow, is_euclidean),
        (_, 128, false) => integer_routine!(u128, operator, overflow, is_euclidean),
        (_, _, true) => integer_routine!(I256, operator, overflow, is_euclidean),
        (_, _, false) if operator == Arithmetic::Divide => divide_naturals,
        (_, _, false) => integer_routine!(U256, operator, overflow, is_euclidean),
    })
}
