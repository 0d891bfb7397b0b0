//! Products, quotients and shifts of 128- and 256-bit numbers, without allocation.
//!
//! Each routine handles the common cases of one operator on one type, and declines the others.

use ethnum::{I256, U256};
use mosso_check::tree::{Arithmetic, Overflow};
use mosso_types::NumberType;

/// Least significant first. A 128-bit number uses the first two, and the others are zero.
pub(crate) type Limbs = [u64; 4];

/// Leaves the result in the first operand, and returns whether it has one.
pub(crate) type Routine = extern "C" fn(&mut [Limbs; 2]) -> bool;

const FIX128_ONE: i128 = 10_i128.pow(24);

trait Wide: Sized {
    fn from_limbs(limbs: &Limbs) -> Self;
    fn to_limbs(self) -> Limbs;
}

impl Wide for u128 {
    fn from_limbs(limbs: &Limbs) -> Self {
        u128::from(limbs[1]) << 64 | u128::from(limbs[0])
    }

    fn to_limbs(self) -> Limbs {
        [self as u64, (self >> 64) as u64, 0, 0]
    }
}

impl Wide for i128 {
    fn from_limbs(limbs: &Limbs) -> Self {
        u128::from_limbs(limbs).cast_signed()
    }

    fn to_limbs(self) -> Limbs {
        self.cast_unsigned().to_limbs()
    }
}

impl Wide for U256 {
    fn from_limbs(limbs: &Limbs) -> Self {
        let high = u128::from_limbs(&[limbs[2], limbs[3], 0, 0]);
        U256::from_words(high, u128::from_limbs(limbs))
    }

    fn to_limbs(self) -> Limbs {
        let (high, low) = self.into_words();
        [
            low as u64,
            (low >> 64) as u64,
            high as u64,
            (high >> 64) as u64,
        ]
    }
}

impl Wide for I256 {
    fn from_limbs(limbs: &Limbs) -> Self {
        U256::from_limbs(limbs).as_i256()
    }

    fn to_limbs(self) -> Limbs {
        self.as_u256().to_limbs()
    }
}

macro_rules! routine {
    ($ty:ty, $compute:expr) => {{
        extern "C" fn routine(operands: &mut [Limbs; 2]) -> bool {
            let compute: fn($ty, $ty) -> Option<$ty> = $compute;
            let [left, right] = operands;
            let result = compute(<$ty>::from_limbs(left), <$ty>::from_limbs(right));
            result.map(|result| *left = result.to_limbs()).is_some()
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
        (_, _, false) => integer_routine!(U256, operator, overflow, is_euclidean),
    })
}
