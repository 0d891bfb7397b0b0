//! The low byte of a value's tag, which says how to read its payload.

use mosso_types::NumberType;

/// Set in every kind whose payload is a counted pointer.
pub const HEAP_BIT: u8 = 0x80;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u8)]
pub enum Kind {
    /// Uninitialized or moved out.
    Invalid = 0,
    Nil = 1,
    Void = 2,
    /// The tag holds the enum's type, and the payload the index of the case.
    Enum = 3,
    /// The tag holds the type, and the payload is zero.
    Type = 4,
    Bool = 5,
    Address = 6,
    /// The payload is the number shifted left by one.
    Int = 8,
    /// As `Int`, so it too is small only below 2^62.
    UInt = 9,
    Int8 = 10,
    Int16 = 11,
    Int32 = 12,
    Int64 = 13,
    UInt8 = 14,
    UInt16 = 15,
    UInt32 = 16,
    UInt64 = 17,
    Word8 = 18,
    Word16 = 19,
    Word32 = 20,
    Word64 = 21,
    Fix64 = 22,
    UFix64 = 23,

    Composite = 0x80,
    Array = 0x81,
    Dictionary = 0x82,
    /// Fields that the runtime keeps for itself and that no program sees.
    Record = 0x83,
    /// A storage slot: the top of a chain of parents, which knows its account.
    Root = 0x84,
    Cell = 0x85,
    Closure = 0x86,
    /// A Rust value that the runtime keeps for itself.
    Native = 0x87,
    /// An `Int` that does not fit the word. The payload is the pointer plus one.
    BigInt = 0x88,
    BigUInt = 0x89,
    Int128 = 0x8a,
    Int256 = 0x8b,
    UInt128 = 0x8c,
    UInt256 = 0x8d,
    Word128 = 0x8e,
    Word256 = 0x8f,
    Fix128 = 0x90,
    UFix128 = 0x91,
    String = 0x92,
    Character = 0x93,
    Path = 0x94,
    /// The payload points to the target. No object has this kind.
    Reference = 0x95,
}

macro_rules! number_kinds {
    ($($name:ident)*) => {
        impl Kind {
            /// The kind of a number of this type; for `Int` and `UInt`, that of a small one.
            #[inline]
            pub const fn of_number(ty: NumberType) -> Self {
                match ty {
                    $(NumberType::$name => Self::$name,)*
                }
            }

            #[inline]
            pub const fn number_type(self) -> Option<NumberType> {
                // The kinds are too sparse for a `match` to become a table.
                static TYPES: [Option<NumberType>; 256] = {
                    let mut types = [None; 256];
                    $(types[Kind::$name as usize] = Some(NumberType::$name);)*
                    types[Kind::BigInt as usize] = Some(NumberType::Int);
                    types[Kind::BigUInt as usize] = Some(NumberType::UInt);
                    types
                };
                TYPES[self as usize]
            }
        }
    };
}

number_kinds! {
    Int Int8 Int16 Int32 Int64 Int128 Int256
    UInt UInt8 UInt16 UInt32 UInt64 UInt128 UInt256
    Word8 Word16 Word32 Word64 Word128 Word256
    Fix64 UFix64 Fix128 UFix128
}

impl Kind {
    #[inline]
    pub const fn is_heap(self) -> bool {
        self as u8 & HEAP_BIT != 0
    }

    /// Whether objects of this kind have a parent pointer and can be the parent of others.
    #[inline]
    pub const fn is_container(self) -> bool {
        self.is_between(Self::Composite, Self::Root)
    }

    /// Whether this is a boxed number of 128 or 256 bits.
    #[inline]
    pub const fn is_wide(self) -> bool {
        self.is_between(Self::Int128, Self::UFix128)
    }

    #[inline]
    pub const fn is_big(self) -> bool {
        self.is_between(Self::BigInt, Self::BigUInt)
    }

    #[inline]
    pub const fn is_text(self) -> bool {
        self.is_between(Self::String, Self::Path)
    }

    /// The bytes that an element of this kind takes in a packed array, or `None` if arrays of it
    /// hold whole values.
    #[inline]
    pub const fn packed_width(self) -> Option<usize> {
        match self {
            Self::Bool | Self::Int8 | Self::UInt8 | Self::Word8 => Some(1),
            Self::Int16 | Self::UInt16 | Self::Word16 => Some(2),
            Self::Int32 | Self::UInt32 | Self::Word32 => Some(4),
            Self::Int | Self::UInt | Self::Address => Some(8),
            Self::Int64 | Self::UInt64 | Self::Word64 | Self::Fix64 | Self::UFix64 => Some(8),
            _ => None,
        }
    }

    #[inline]
    const fn is_between(self, first: Self, last: Self) -> bool {
        self as u8 >= first as u8 && self as u8 <= last as u8
    }
}
