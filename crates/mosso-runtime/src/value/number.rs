//! How numbers are represented. A fixed-point number is the integer of its smallest units.

use std::ptr::NonNull;

use mosso_types::NumberType;
use num_bigint::{BigInt, Sign};
use num_traits::ToPrimitive;

use super::heap::{self, Foreign};
use super::layout::{MAX_SMALL_INT, MIN_SMALL_INT};
use super::object::{self, Header};
use super::{Kind, Value};

#[repr(C)]
pub(super) struct BigObject {
    pub(super) header: Header,
    pub(super) number: Foreign<BigInt>,
}

/// Little-endian two's complement. A 128-bit number is sign- or zero-extended.
#[repr(C)]
pub(super) struct WideObject {
    pub(super) header: Header,
    pub(super) limbs: [u64; 4],
}

impl BigObject {
    /// # Safety
    ///
    /// `object` is a block of this size.
    #[inline]
    pub(super) unsafe fn number(object: NonNull<Self>) -> NonNull<Foreign<BigInt>> {
        // SAFETY: the field is inside the block.
        unsafe { NonNull::new_unchecked(&raw mut (*object.as_ptr()).number) }
    }
}

impl Value {
    /// An `Int`.
    #[inline]
    pub fn int(number: i64) -> Self {
        if (MIN_SMALL_INT..=MAX_SMALL_INT).contains(&number) {
            Self::word(Kind::Int, (number << 1) as u64)
        } else {
            Self::big(Kind::BigInt, number.into())
        }
    }

    /// A length or an index, as an `Int`.
    #[inline]
    pub fn count(count: usize) -> Self {
        Self::int(count as i64)
    }

    #[inline]
    pub const fn uint8(number: u8) -> Self {
        Self::word(Kind::UInt8, number as u64)
    }

    #[inline]
    pub const fn uint64(number: u64) -> Self {
        Self::word(Kind::UInt64, number)
    }

    #[inline]
    pub const fn ufix64(units: u64) -> Self {
        Self::word(Kind::UFix64, units)
    }

    /// A number of any type, or `None` if it is out of that type's range.
    #[inline]
    pub fn from_i128(ty: NumberType, number: i128) -> Option<Self> {
        let kind = Kind::of_number(ty);
        if number < 0 && !ty.is_signed() {
            return None;
        }
        match ty.bits() {
            None if (MIN_SMALL_INT.into()..=MAX_SMALL_INT.into()).contains(&number) => {
                Some(Self::word(kind, (number << 1) as u64))
            }
            None => Some(Self::big(big_kind(ty), number.into())),
            Some(128..) => {
                let sign = (number >> 127) as u64;
                let limbs = [number as u64, (number >> 64) as u64, sign, sign];
                Some(Self::wide(ty, limbs))
            }
            Some(bits) => {
                let excess = number >> (bits - u32::from(ty.is_signed()));
                matches!(excess, 0 | -1).then(|| Self::word(kind, number as u64))
            }
        }
    }

    /// A number of any type, or `None` if it is out of that type's range.
    #[inline]
    pub fn from_big_int(ty: NumberType, number: BigInt) -> Option<Self> {
        if let Some(number) = number.to_i128() {
            return Self::from_i128(ty, number);
        }
        let is_negative = number.sign() == Sign::Minus;
        if is_negative && !ty.is_signed() {
            return None;
        }
        let Some(bits) = ty.bits() else {
            return Some(Self::big(big_kind(ty), number));
        };
        // Two's complement of a negative number is the inverse of this one.
        let magnitude = if is_negative { !number } else { number };
        if magnitude.bits() + u64::from(ty.is_signed()) > bits.into() {
            return None;
        }
        let mut digits = magnitude.iter_u64_digits();
        let inversion = if is_negative { u64::MAX } else { 0 };
        let limbs = [(); 4].map(|()| digits.next().unwrap_or(0) ^ inversion);
        Some(Self::wide(ty, limbs))
    }

    /// A number of 128 or 256 bits, from its limbs: little-endian, and extended to all four.
    #[inline]
    pub fn wide(ty: NumberType, limbs: [u64; 4]) -> Self {
        let kind = Kind::of_number(ty);
        assert!(kind.is_wide(), "{kind:?} is not boxed");
        let header = Header::untyped(kind, 0, 0);
        // SAFETY: the object is new.
        unsafe { Self::from_object(object::allocate(WideObject { header, limbs }, 0).cast()) }
    }

    #[inline]
    fn big(kind: Kind, number: BigInt) -> Self {
        let digit_bytes = number.iter_u64_digits().len() * size_of::<u64>();
        let object = heap::allocate(size_of::<BigObject>()).cast::<BigObject>();
        // SAFETY: the block has room for both fields, and freeing it drops the digits.
        unsafe {
            object.cast().write(Header::untyped(kind, 0, 0));
            Foreign::initialize(BigObject::number(object), number, digit_bytes);
            Self::from_object(object.cast())
        }
    }

    #[inline]
    pub fn number_type(&self) -> Option<NumberType> {
        self.kind().number_type()
    }

    /// An `Int` or `UInt` that does not fit the word.
    #[inline]
    pub fn as_big(&self) -> Option<&BigInt> {
        let object = self.pointer().filter(|_| self.kind().is_big())?;
        // SAFETY: the value keeps the number alive, and it never changes.
        Some(unsafe { &(*object.cast::<BigObject>().as_ptr()).number.value })
    }

    #[inline]
    pub fn as_wide(&self) -> Option<[u64; 4]> {
        let object = self.pointer().filter(|_| self.kind().is_wide())?;
        // SAFETY: the value keeps the number alive.
        Some(unsafe { object.cast::<WideObject>().as_ref().limbs })
    }

    /// A number of any type, if it fits.
    #[inline]
    pub fn to_i128(&self) -> Option<i128> {
        match self.kind() {
            Kind::Int | Kind::UInt => Some((self.payload as i64 >> 1).into()),
            Kind::Int8 | Kind::Int16 | Kind::Int32 | Kind::Int64 | Kind::Fix64 => {
                Some((self.payload as i64).into())
            }
            kind if kind.is_heap() => self.boxed_to_i128(),
            kind => kind.number_type().map(|_| self.payload.into()),
        }
    }

    fn boxed_to_i128(&self) -> Option<i128> {
        let ty = self.number_type()?;
        let Some([low, high, third, fourth]) = self.as_wide() else {
            return self.as_big()?.to_i128();
        };
        let number = (i128::from(high) << 64) | i128::from(low);
        let sign = (number >> 127) as u64;
        (third == sign && fourth == sign && (number >= 0 || ty.is_signed())).then_some(number)
    }

    /// A number of any type.
    pub fn to_big_int(&self) -> Option<BigInt> {
        if let Some(number) = self.as_big() {
            return Some(number.clone());
        }
        let Some(limbs) = self.as_wide() else {
            return self.to_i128().map(BigInt::from);
        };
        let bytes = limbs.map(u64::to_le_bytes);
        Some(if self.number_type()?.is_signed() {
            BigInt::from_signed_bytes_le(bytes.as_flattened())
        } else {
            BigInt::from_bytes_le(Sign::Plus, bytes.as_flattened())
        })
    }

    /// An integer of any type, if it can be an index or a length.
    #[inline]
    pub fn to_index(&self) -> Option<usize> {
        usize::try_from(self.to_i128()?).ok()
    }
}

fn big_kind(ty: NumberType) -> Kind {
    if ty.is_signed() {
        Kind::BigInt
    } else {
        Kind::BigUInt
    }
}
