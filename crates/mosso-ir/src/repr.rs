//! How values of each type are held in registers.

use mosso_types::{CompositeKind, NumberType, TypeId, TypeKind, Types};

/// A Cadence type with its representation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Type {
    pub id: TypeId,
    pub repr: Repr,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Repr {
    /// No register at all.
    Unit,
    /// A number of up to 64 bits, extended by its sign, or a `Bool`, `Address` or enum case.
    Word,
    /// An `Int` or `UInt`: a small number shifted left by one, or an odd pointer to a big one.
    Int,
    /// A number of this many 64-bit limbs, least significant first.
    Wide(u8),
    /// A pointer, never null.
    Object(ObjectKind),
    /// A tag and a payload, as in memory. The tag of an optional scalar is thus its flag.
    Tagged { is_counted: bool },
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum ObjectKind {
    String,
    Character,
    Array,
    Dictionary,
    Composite,
    Closure,
    /// The home of a captured variable or a global, whose type the [`Type`] names.
    Cell,
}

impl Type {
    pub const VOID: Self = Self::new(TypeId::VOID, Repr::Unit);
    pub const BOOL: Self = Self::new(TypeId::BOOL, Repr::Word);
    pub const INT: Self = Self::new(TypeId::INT, Repr::Int);
    /// Also the type of generations and of the address of an interpreter's frame.
    pub const UINT64: Self = Self::new(TypeId::UINT64, Repr::Word);
    /// Holds any value, or nothing.
    pub const ANY: Self = Self::new(TypeId::ANY, Repr::Tagged { is_counted: true });

    const fn new(id: TypeId, repr: Repr) -> Self {
        Self { id, repr }
    }

    pub fn of(types: &Types, id: TypeId) -> Self {
        Self::new(id, Repr::of(types, id))
    }

    pub fn cell(content: TypeId) -> Self {
        Self::new(content, Repr::Object(ObjectKind::Cell))
    }

    /// The concrete number type that this is.
    pub fn number(self) -> Option<NumberType> {
        let is_cell = self.repr == Repr::Object(ObjectKind::Cell);
        self.id.as_number().filter(|_| !is_cell)
    }
}

impl Repr {
    pub fn of(types: &Types, ty: TypeId) -> Self {
        match *types.kind(ty) {
            TypeKind::Void | TypeKind::Never => Self::Unit,
            TypeKind::Bool | TypeKind::Address => Self::Word,
            TypeKind::Number(number) => match number.bits() {
                None => Self::Int,
                Some(..=64) => Self::Word,
                Some(bits) => Self::Wide((bits / 64) as u8),
            },
            TypeKind::String => Self::Object(ObjectKind::String),
            TypeKind::Character => Self::Object(ObjectKind::Character),
            TypeKind::Array { .. } => Self::Object(ObjectKind::Array),
            TypeKind::Dictionary { .. } => Self::Object(ObjectKind::Dictionary),
            TypeKind::Function(_) => Self::Object(ObjectKind::Closure),
            TypeKind::Composite(id) => {
                let nominal = types.nominal(id);
                match nominal.composite_kind() {
                    Some(CompositeKind::Enum) => Self::Word,
                    _ if nominal.is_builtin() => Self::Tagged { is_counted: true },
                    _ => Self::Object(ObjectKind::Composite),
                }
            }
            TypeKind::Interface(id) => Self::of_conforming(types, &[id]),
            TypeKind::Intersection(ref intersection) => {
                Self::of_conforming(types, &intersection.interfaces)
            }
            TypeKind::MetaType => Self::Tagged { is_counted: false },
            TypeKind::Optional(inner) => {
                let inner = Self::of(types, inner);
                Self::Tagged {
                    is_counted: inner.is_counted() || matches!(inner, Self::Wide(_)),
                }
            }
            _ => Self::Tagged { is_counted: true },
        }
    }

    /// Only composites conform to the interfaces that programs declare, but numbers and strings
    /// conform to some built-in ones, and an enum may meet a type requirement.
    fn of_conforming(types: &Types, interfaces: &[mosso_types::NominalId]) -> Self {
        let is_only_for_composites = |&id| {
            let nominal = types.nominal(id);
            !nominal.is_builtin() && nominal.composite_kind() != Some(CompositeKind::Enum)
        };
        if interfaces.iter().any(is_only_for_composites) {
            Self::Object(ObjectKind::Composite)
        } else {
            Self::Tagged { is_counted: true }
        }
    }

    /// Whether a value may point to an object with a reference count.
    pub fn is_counted(self) -> bool {
        matches!(
            self,
            Self::Int | Self::Object(_) | Self::Tagged { is_counted: true }
        )
    }

    pub fn is_tagged(self) -> bool {
        matches!(self, Self::Tagged { .. })
    }

    pub fn is_container(self) -> bool {
        matches!(
            self,
            Self::Object(ObjectKind::Composite | ObjectKind::Array | ObjectKind::Dictionary)
        )
    }

    /// Whether whatever a value points to holds no other object.
    pub fn is_leaf(self) -> bool {
        !self.is_counted()
            || matches!(
                self,
                Self::Int | Self::Object(ObjectKind::String | ObjectKind::Character)
            )
    }

    /// The number of 64-bit registers.
    pub fn word_count(self) -> usize {
        match self {
            Self::Unit => 0,
            Self::Word | Self::Int | Self::Object(_) => 1,
            Self::Tagged { .. } => 2,
            Self::Wide(limbs) => usize::from(limbs),
        }
    }

    /// Whether a value of one can stand in the registers of the other.
    pub fn agrees_with(self, other: Self) -> bool {
        self == other || (self.is_tagged() && other.is_tagged())
    }
}
