//! The concrete number types and the abstract types above them.

use num_bigint::BigInt;

use crate::TypeId;

/// How a number type reads its bits and what it does at its bounds.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Family {
    Signed,
    Unsigned,
    Word,
}

macro_rules! number_types {
    ($($variant:ident $constant:ident $family:ident $bits:expr, $scale:expr;)*) => {
        /// A concrete number type of either edition.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        #[repr(u8)]
        pub enum NumberType { $($variant),* }

        impl NumberType {
            /// Every number type, indexed by its discriminant.
            pub const ALL: &'static [NumberType] = &[$(Self::$variant),*];

            /// The name in source text.
            pub const fn name(self) -> &'static str {
                match self { $(Self::$variant => stringify!($variant)),* }
            }

            /// The width, or `None` for `Int` and `UInt`.
            #[inline]
            pub const fn bits(self) -> Option<u32> {
                match self { $(Self::$variant => $bits),* }
            }

            /// The number of decimal places: zero for an integer.
            #[inline]
            pub const fn scale(self) -> u32 {
                match self { $(Self::$variant => $scale),* }
            }

            const fn family(self) -> Family {
                match self { $(Self::$variant => Family::$family),* }
            }
        }

        impl TypeId {
            $(pub const $constant: TypeId = NumberType::$variant.type_id();)*
        }
    };
}

number_types! {
    Int INT Signed None, 0;
    Int8 INT8 Signed Some(8), 0;
    Int16 INT16 Signed Some(16), 0;
    Int32 INT32 Signed Some(32), 0;
    Int64 INT64 Signed Some(64), 0;
    Int128 INT128 Signed Some(128), 0;
    Int256 INT256 Signed Some(256), 0;
    UInt UINT Unsigned None, 0;
    UInt8 UINT8 Unsigned Some(8), 0;
    UInt16 UINT16 Unsigned Some(16), 0;
    UInt32 UINT32 Unsigned Some(32), 0;
    UInt64 UINT64 Unsigned Some(64), 0;
    UInt128 UINT128 Unsigned Some(128), 0;
    UInt256 UINT256 Unsigned Some(256), 0;
    Word8 WORD8 Word Some(8), 0;
    Word16 WORD16 Word Some(16), 0;
    Word32 WORD32 Word Some(32), 0;
    Word64 WORD64 Word Some(64), 0;
    Word128 WORD128 Word Some(128), 0;
    Word256 WORD256 Word Some(256), 0;
    Fix64 FIX64 Signed Some(64), 8;
    UFix64 UFIX64 Unsigned Some(64), 8;
    Fix128 FIX128 Signed Some(128), 24;
    UFix128 UFIX128 Unsigned Some(128), 24;
}

impl NumberType {
    /// The type with this name in source text, in whichever edition.
    pub fn from_name(name: &str) -> Option<NumberType> {
        Self::ALL.iter().copied().find(|ty| ty.name() == name)
    }

    /// The interned type. Number types come first in every store.
    pub const fn type_id(self) -> TypeId {
        TypeId::from_index(self as u32)
    }

    #[inline]
    pub const fn is_signed(self) -> bool {
        matches!(self.family(), Family::Signed)
    }

    /// Whether arithmetic wraps around instead of aborting.
    #[inline]
    pub const fn wraps(self) -> bool {
        matches!(self.family(), Family::Word)
    }

    #[inline]
    pub const fn is_integer(self) -> bool {
        self.scale() == 0
    }

    pub const fn is_fixed_point(self) -> bool {
        self.scale() != 0
    }

    /// The least value; for a fixed-point type, in units of its last decimal place.
    pub fn min(self) -> Option<BigInt> {
        if !self.is_signed() {
            return Some(BigInt::ZERO);
        }
        self.bits().map(|bits| BigInt::from(-1) << (bits - 1))
    }

    /// The greatest value; for a fixed-point type, in units of its last decimal place.
    pub fn max(self) -> Option<BigInt> {
        let bits = self.bits()? - u32::from(self.is_signed());
        Some((BigInt::from(1) << bits) - 1)
    }

    /// Whether `value`, in units of the last decimal place, is in range.
    pub fn contains(self, value: &BigInt) -> bool {
        let is_negative = value.sign() == num_bigint::Sign::Minus;
        match (self.bits(), self.is_signed()) {
            (None, is_signed) => is_signed || !is_negative,
            (Some(bits), false) => !is_negative && value.bits() <= u64::from(bits),
            (Some(bits), true) if is_negative => (!value).bits() < u64::from(bits),
            (Some(bits), true) => value.bits() < u64::from(bits),
        }
    }
}

/// An abstract number type: a supertype of concrete ones.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NumberClass {
    Number,
    SignedNumber,
    Integer,
    SignedInteger,
    FixedSizeUnsignedInteger,
    FixedPoint,
    SignedFixedPoint,
}

impl NumberClass {
    /// Whether `number` is a subtype of this class.
    pub const fn contains(self, number: NumberType) -> bool {
        match self {
            Self::Number => true,
            Self::SignedNumber => number.is_signed(),
            Self::Integer => number.is_integer(),
            Self::SignedInteger => number.is_integer() && number.is_signed(),
            Self::FixedSizeUnsignedInteger => {
                number.is_integer() && !number.is_signed() && number.bits().is_some()
            }
            Self::FixedPoint => number.is_fixed_point(),
            Self::SignedFixedPoint => number.is_fixed_point() && number.is_signed(),
        }
    }

    /// Whether `other` is a subtype of this class.
    pub fn includes(self, other: NumberClass) -> bool {
        NumberType::ALL
            .iter()
            .all(|&number| !other.contains(number) || self.contains(number))
    }
}
