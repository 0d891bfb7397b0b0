//! Numbers of every Cadence type, and their decimal form.

use std::fmt;

use mosso_types::NumberType;
use num_bigint::{BigInt, Sign};

use super::{Value, ValueError};
use crate::text::abbreviate;

/// Parsing takes quadratic time, and no number that a program can hold is longer.
const MAX_DIGITS: usize = 400_000;

/// A number with its Cadence type. It is always within the range of that type.
///
/// A Rust integer converts to the type of the same width and sign. [`Value::number`] makes the
/// others.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Number {
    pub(crate) ty: NumberType,
    pub(crate) units: Units,
}

/// A number as a count of its type's smallest step. It is `Small` whenever it fits.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Units {
    Small(i128),
    Big(Box<BigInt>),
}

impl Number {
    /// The name of its type, such as `UFix64`.
    pub fn type_name(&self) -> &'static str {
        self.ty.name()
    }

    /// The number as a count of its type's smallest step, if `T` can hold that: an integer itself,
    /// and 150000000 for the `UFix64` 1.5. The decimal text of any number is its `Display`.
    pub fn units<T: TryFrom<i128> + TryFrom<u128>>(&self) -> Option<T> {
        match &self.units {
            Units::Small(units) => T::try_from(*units).ok(),
            Units::Big(units) => T::try_from(u128::try_from(&**units).ok()?).ok(),
        }
    }

    /// `units` must be within the range of `ty`.
    pub(crate) fn from_big(ty: NumberType, units: BigInt) -> Self {
        let units = match i128::try_from(&units) {
            Ok(small) => Units::Small(small),
            Err(_) => Units::Big(Box::new(units)),
        };
        Self { ty, units }
    }

    pub(crate) fn to_big(&self) -> BigInt {
        match &self.units {
            Units::Small(units) => BigInt::from(*units),
            Units::Big(units) => BigInt::clone(units),
        }
    }

    pub(crate) fn checked(ty: NumberType, units: BigInt) -> Result<Self, ValueError> {
        let below = ty.min().filter(|min| units < *min).map(|min| ("less", min));
        let above = ty.max().filter(|max| units > *max).map(|max| ("more", max));
        let number = Self::from_big(ty, units);
        match below.or(above) {
            None => Ok(number),
            Some((side, bound)) => Err(ValueError(format!(
                "{} is out of range: `{}` holds no {side} than {}",
                abbreviate(&number.to_string()),
                ty.name(),
                Self::from_big(ty, bound),
            ))),
        }
    }

    pub(crate) fn parse(type_name: &str, decimal: &str) -> Result<Self, ValueError> {
        let ty = NumberType::from_name(type_name).ok_or_else(|| {
            ValueError(format!("`{}` is not a number type", abbreviate(type_name)))
        })?;
        Self::from_decimal(ty, decimal)
    }

    /// Reads `-12` for an integer type, and `-12.5` for a fixed-point type.
    pub(crate) fn from_decimal(ty: NumberType, text: &str) -> Result<Self, ValueError> {
        let refuse = |reason: &str| {
            let (text, name) = (abbreviate(text), ty.name());
            ValueError(format!("`{text}` is not a valid `{name}`: {reason}"))
        };
        let is_digits = |part: &str| !part.is_empty() && part.bytes().all(|b| b.is_ascii_digit());
        let scale = ty.scale() as usize;
        let (sign, unsigned) = match text.strip_prefix('-') {
            Some(unsigned) => (Sign::Minus, unsigned),
            None => (Sign::Plus, text),
        };
        let (whole, fraction) = match unsigned.split_once('.') {
            None if scale == 0 && is_digits(unsigned) => (unsigned, ""),
            _ if scale == 0 => return Err(refuse("write decimal digits, as in 42")),
            Some((whole, fraction)) if is_digits(whole) && is_digits(fraction) => (whole, fraction),
            _ => return Err(refuse("write digits around a point, as in 1.0")),
        };
        if fraction.len() > scale {
            return Err(refuse(&format!("it has more than {scale} decimal places")));
        }
        if whole.len() > MAX_DIGITS {
            return Err(refuse("it has too many digits"));
        }
        let magnitude = format!("{whole}{fraction:0<scale$}").parse();
        let magnitude = magnitude.map_err(|_| refuse("write decimal digits"))?;
        Self::checked(ty, BigInt::from_biguint(sign, magnitude))
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let (is_negative, digits) = match &self.units {
            Units::Small(units) => (*units < 0, units.unsigned_abs().to_string()),
            Units::Big(units) => (units.sign() == Sign::Minus, units.magnitude().to_string()),
        };
        let sign = if is_negative { "-" } else { "" };
        let scale = self.ty.scale() as usize;
        if scale == 0 {
            return write!(f, "{sign}{digits}");
        }
        let digits = format!("{digits:0>width$}", width = scale + 1);
        let (whole, fraction) = digits.split_at(digits.len() - scale);
        write!(f, "{sign}{whole}.{fraction}")
    }
}

impl From<Number> for Value {
    fn from(number: Number) -> Self {
        Self::Number(number)
    }
}

macro_rules! from_integers {
    ($($rust:ty => $cadence:ident),*) => {$(
        impl From<$rust> for Value {
            fn from(number: $rust) -> Self {
                let units = Units::Small(number.into());
                Self::Number(Number { ty: NumberType::$cadence, units })
            }
        }
    )*};
}

from_integers!(
    i8 => Int8, i16 => Int16, i32 => Int32, i64 => Int64, i128 => Int128,
    u8 => UInt8, u16 => UInt16, u32 => UInt32, u64 => UInt64
);

impl From<u128> for Value {
    fn from(number: u128) -> Self {
        Self::Number(Number::from_big(NumberType::UInt128, number.into()))
    }
}
