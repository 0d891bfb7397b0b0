//! How the registers of a value relate to the tag and payload that it has in memory.

use mosso_ir::{ObjectKind, Repr, Type};
use mosso_runtime::Kind;
use mosso_runtime::value::layout;
use mosso_types::{NumberType, TypeId};

#[derive(Clone, Copy, Debug)]
pub(crate) enum Form {
    Unit,
    /// The register is the payload, and the tag is always this one.
    Payload {
        tag: u64,
    },
    /// The register is the payload, and its low bit says whether the kind is that of a big number.
    Int {
        small: Kind,
    },
    Wide {
        number: NumberType,
        limbs: u8,
    },
    Tagged,
}

impl Form {
    pub(crate) fn of(ty: Type) -> Self {
        let of_kind = |kind: Kind| Self::Payload { tag: kind as u64 };
        match (ty.repr, ty.number()) {
            (Repr::Unit, _) => Self::Unit,
            (Repr::Tagged { .. }, _) => Self::Tagged,
            (Repr::Object(object), _) => of_kind(kind_of(object)),
            (Repr::Wide(limbs), Some(number)) => Self::Wide { number, limbs },
            (Repr::Int, Some(number)) => Self::Int {
                small: Kind::of_number(number),
            },
            (_, Some(number)) => of_kind(Kind::of_number(number)),
            _ if ty.id == TypeId::BOOL => of_kind(Kind::Bool),
            _ if ty.id == TypeId::ADDRESS => of_kind(Kind::Address),
            _ => Self::Payload {
                tag: layout::typed_tag(Kind::Enum, ty.id),
            },
        }
    }

    #[inline]
    pub(crate) fn word_count(self) -> usize {
        match self {
            Self::Unit => 0,
            Self::Payload { .. } | Self::Int { .. } => 1,
            Self::Tagged => 2,
            Self::Wide { limbs, .. } => usize::from(limbs),
        }
    }
}

fn kind_of(object: ObjectKind) -> Kind {
    match object {
        ObjectKind::String => Kind::String,
        ObjectKind::Character => Kind::Character,
        ObjectKind::Array => Kind::Array,
        ObjectKind::Dictionary => Kind::Dictionary,
        ObjectKind::Composite => Kind::Composite,
        ObjectKind::Closure => Kind::Closure,
        ObjectKind::Cell => Kind::Cell,
    }
}
