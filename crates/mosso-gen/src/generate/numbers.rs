//! The number types, and the values at which their arithmetic is likely to go wrong.
//!
//! The table repeats what `mosso-types` knows, so that a slip there shows as a refused program.

use mosso::Edition;
use num_bigint::BigInt;

use super::Generator;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Number {
    pub(super) name: &'static str,
    /// `None` for the types of arbitrary size.
    pub(super) bits: Option<u32>,
    pub(super) family: Family,
    /// The number of decimal places.
    pub(super) scale: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Family {
    Signed,
    Unsigned,
    Word,
}

const fn number(name: &'static str, bits: u32, family: Family, scale: u32) -> Number {
    Number {
        name,
        bits: if bits == 0 { None } else { Some(bits) },
        family,
        scale,
    }
}

impl Number {
    pub(super) const INT: Number = number("Int", 0, Family::Signed, 0);
    pub(super) const UINT8: Number = number("UInt8", 8, Family::Unsigned, 0);

    const IN_EVERY_EDITION: [Number; 20] = [
        Number::INT,
        number("UInt", 0, Family::Unsigned, 0),
        number("Int8", 8, Family::Signed, 0),
        number("Int16", 16, Family::Signed, 0),
        number("Int32", 32, Family::Signed, 0),
        number("Int64", 64, Family::Signed, 0),
        number("Int128", 128, Family::Signed, 0),
        number("Int256", 256, Family::Signed, 0),
        Number::UINT8,
        number("UInt16", 16, Family::Unsigned, 0),
        number("UInt32", 32, Family::Unsigned, 0),
        number("UInt64", 64, Family::Unsigned, 0),
        number("UInt128", 128, Family::Unsigned, 0),
        number("UInt256", 256, Family::Unsigned, 0),
        number("Word8", 8, Family::Word, 0),
        number("Word16", 16, Family::Word, 0),
        number("Word32", 32, Family::Word, 0),
        number("Word64", 64, Family::Word, 0),
        number("Fix64", 64, Family::Signed, 8),
        number("UFix64", 64, Family::Unsigned, 8),
    ];

    const ADDED_IN_V1: [Number; 4] = [
        number("Word128", 128, Family::Word, 0),
        number("Word256", 256, Family::Word, 0),
        number("Fix128", 128, Family::Signed, 24),
        number("UFix128", 128, Family::Unsigned, 24),
    ];

    pub(super) fn all(edition: Edition) -> Vec<Number> {
        let added: &[Number] = match edition {
            Edition::Classic => &[],
            Edition::V1 => &Number::ADDED_IN_V1,
        };
        [&Number::IN_EVERY_EDITION, added].concat()
    }

    pub(super) fn named(name: &str) -> Option<Number> {
        let mut numbers = Number::IN_EVERY_EDITION.into_iter();
        numbers.find(|number| number.name == name)
    }

    pub(super) fn is_integer(self) -> bool {
        self.scale == 0
    }

    pub(super) fn is_signed(self) -> bool {
        self.family == Family::Signed
    }

    /// Whether sums, differences and products always exist.
    pub(super) fn never_overflows(self) -> bool {
        self == Number::INT || self.family == Family::Word
    }

    /// The least value. Like all values here, it is in the type's smallest units.
    fn min(self) -> Option<BigInt> {
        match self.family {
            Family::Signed => self.bits.map(|bits| -(BigInt::from(1) << (bits - 1))),
            Family::Unsigned | Family::Word => Some(BigInt::ZERO),
        }
    }

    fn max(self) -> Option<BigInt> {
        let sign_bits = u32::from(self.is_signed());
        self.bits
            .map(|bits| (BigInt::from(1) << (bits - sign_bits)) - 1)
    }

    pub(super) fn one(self) -> BigInt {
        BigInt::from(10).pow(self.scale)
    }

    pub(super) fn clamp(self, value: BigInt) -> BigInt {
        match (self.min(), self.max()) {
            (Some(min), _) if value < min => min,
            (_, Some(max)) if value > max => max,
            _ => value,
        }
    }

    /// The literal for a value, without its type.
    pub(super) fn literal(self, value: &BigInt) -> String {
        if self.is_integer() {
            return value.to_string();
        }
        let sign = if *value < BigInt::ZERO { "-" } else { "" };
        let scale = self.scale as usize;
        let digits = format!("{:0>1$}", value.magnitude().to_string(), scale + 1);
        let (whole, fraction) = digits.split_at(digits.len() - scale);
        format!("{sign}{whole}.{:0<1}", fraction.trim_end_matches('0'))
    }

    /// An expression of exactly this type, whatever its context expects.
    pub(super) fn typed_literal(self, value: &BigInt) -> String {
        if self == Number::INT && *value >= BigInt::ZERO {
            value.to_string()
        } else {
            format!("({} as {})", self.literal(value), self.name)
        }
    }

    pub(super) fn saturating_functions(self) -> &'static [&'static str] {
        const ALL: [&str; 4] = [
            "saturatingSubtract",
            "saturatingAdd",
            "saturatingMultiply",
            "saturatingDivide",
        ];
        match (self.family, self.bits) {
            (Family::Signed, Some(_)) => &ALL,
            (Family::Unsigned, Some(_)) => &ALL[..3],
            (Family::Unsigned, None) => &ALL[..1],
            (Family::Signed, None) | (Family::Word, _) => &[],
        }
    }
}

impl Generator {
    /// A value that a few operations will not push out of any type's range.
    pub(super) fn small_number(&mut self, number: Number) -> BigInt {
        let whole = self.choices.pick(&[1, 0, 2, 3, 1, 2, 4, 5, 7, -1, -2]);
        let mut value = BigInt::from(whole) * number.one();
        if !number.is_integer() && self.choices.chance(50) {
            value += number.one() / self.choices.pick(&[2, 3, 10, 7_000]);
        }
        number.clamp(value)
    }

    /// A value at or next to a limit: of the type, of a machine representation, or one that the
    /// program's own constants set.
    pub(super) fn boundary_number(&mut self, number: Number) -> BigInt {
        // `Int` and `UInt` change their representation past 63 bits.
        let word = BigInt::from(1) << 62u32;
        let max = number.max().unwrap_or_else(|| &word - 1);
        let min = number.min().unwrap_or_else(|| -word);
        let related = self.related_constant(number);
        let anchor = match self.choices.below(14) {
            0 | 1 => max,
            2 => min,
            3 => BigInt::ZERO,
            4 | 5 | 12 | 13 => related,
            6 => max - related,
            7 => min + related,
            8 if related != BigInt::ZERO => max * number.one() / related,
            8 => (max * number.one()).sqrt(),
            9 => {
                let powers = [7, 8, 15, 16, 31, 32, 61, 62, 63, 64, 127, 128, 192];
                let below_limit = |power: &u32| *power < number.bits.unwrap_or(256);
                let powers: Vec<u32> = powers.into_iter().filter(below_limit).collect();
                let unit = self.choices.pick(&[BigInt::from(1), number.one()]);
                unit << self.choices.pick(&powers)
            }
            10 => (max * number.one()).sqrt(),
            _ => {
                let length = self
                    .choices
                    .between(1, number.bits.unwrap_or(80) as usize / 8);
                let bytes: Vec<u8> = (0..length).map(|_| self.choices.byte()).collect();
                BigInt::from_signed_bytes_le(&bytes)
            }
        };
        let negated = number.is_signed() && self.choices.chance(20);
        let anchor = if negated { -anchor } else { anchor };
        number.clamp(anchor + self.choices.pick(&[0, 0, 0, 1, 1, -1, -1, 2]))
    }

    /// The value past which a result aborts, wraps or changes its representation.
    pub(super) fn edge(&mut self, number: Number) -> BigInt {
        let word = BigInt::from(1) << 62u32;
        match self.choices.chance(65) {
            true => number.max().unwrap_or_else(|| word - 1),
            false => number.min().unwrap_or_else(|| -word),
        }
    }

    fn related_constant(&mut self, number: Number) -> BigInt {
        let used = self.constants.iter().filter(|(of, _)| *of == number);
        let mut used: Vec<BigInt> = used.map(|(_, value)| value.clone()).collect();
        // Small values come up often enough by themselves.
        let is_large = |value: &BigInt| value.magnitude() > (number.one() * 8u8).magnitude();
        if used.iter().any(is_large) && self.choices.chance(60) {
            used.retain(is_large);
        }
        self.choices.pick_any(&used).unwrap_or_else(|| number.one())
    }

    /// A constant for the program's text.
    pub(super) fn constant(&mut self, number: Number, boundary_percent: usize) -> BigInt {
        let value = if self.choices.chance(boundary_percent) {
            self.boundary_number(number)
        } else {
            self.small_number(number)
        };
        self.remember(number, value)
    }

    /// Notes a number of the program's text, so that inputs can aim at it.
    pub(super) fn remember(&mut self, number: Number, value: BigInt) -> BigInt {
        self.constants.push((number, value.clone()));
        value
    }

    /// A constant for a position where a large value may lead to an abort.
    pub(super) fn cautious_constant(&mut self, number: Number) -> BigInt {
        let boundary_percent = if number.never_overflows() {
            25
        } else {
            3 * self.profile.risk_percent
        };
        self.constant(number, boundary_percent)
    }
}
