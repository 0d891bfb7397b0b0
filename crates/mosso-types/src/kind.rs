//! What a type is made of.

use crate::{Authorization, NominalId, NumberClass, NumberType};

/// A type in a [`Types`](crate::Types) store. Two types are equal exactly if their ids are.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct TypeId(u32);

impl TypeId {
    /// Ids stay below this bound, so that a value's tag can hold one.
    pub const LIMIT: u32 = 1 << 24;

    pub const fn from_index(index: u32) -> TypeId {
        TypeId(index)
    }

    pub const fn index(self) -> u32 {
        self.0
    }

    /// The concrete number type that this is, found without a store.
    #[inline]
    pub const fn as_number(self) -> Option<NumberType> {
        if (self.0 as usize) < NumberType::ALL.len() {
            Some(NumberType::ALL[self.0 as usize])
        } else {
            None
        }
    }
}

/// The structure of a type.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum TypeKind {
    /// Stands for a type that could not be determined, and silences further errors.
    Error,
    Never,
    Void,
    /// The top type, above `AnyStruct` and `AnyResource`.
    Any,
    AnyStruct,
    AnyResource,
    AnyStructAttachment,
    AnyResourceAttachment,
    HashableStruct,
    /// The bound of the storage functions' type parameters.
    Storable,
    Bool,
    Address,
    String,
    Character,
    /// `Type`, the type of run-time type values.
    MetaType,
    Path(PathType),
    Number(NumberType),
    AbstractNumber(NumberClass),
    Optional(TypeId),
    Array {
        element: TypeId,
        length: Option<u64>,
    },
    Dictionary {
        key: TypeId,
        value: TypeId,
    },
    Function(FunctionType),
    Reference {
        authorization: Authorization,
        target: TypeId,
    },
    Intersection(IntersectionType),
    /// `Capability` or `Capability<T>`.
    Capability(Option<TypeId>),
    /// `InclusiveRange<T>`; without an argument it is the supertype of all ranges.
    InclusiveRange(Option<TypeId>),
    /// A concrete structure, resource, contract, enum, event or attachment.
    Composite(NominalId),
    /// An interface or a classic type requirement: its members are found by selector.
    Interface(NominalId),
    /// An entitlement or an entitlement mapping. No value has such a type.
    Entitlement(NominalId),
}

/// Whether a function may change state.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Purity {
    Impure,
    View,
}

/// The type of a function. Argument labels belong to declarations, not to types.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct FunctionType {
    pub purity: Purity,
    /// No program can write such a type, so a constructor never passes for an ordinary function,
    /// which could make a resource without `create`.
    pub is_constructor: bool,
    pub parameters: Box<[TypeId]>,
    pub result: TypeId,
}

/// Edition 1's `{I, J}` and classic's restricted type `T{I, J}`.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct IntersectionType {
    /// `AnyStruct` or `AnyResource`; in classic also a composite or a type requirement.
    pub base: TypeId,
    /// Without duplicates, in the order of their type identifiers.
    pub interfaces: Box<[NominalId]>,
}

/// The domain of a path value.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum PathDomain {
    Storage,
    Private,
    Public,
}

impl PathDomain {
    pub fn from_name(name: &str) -> Option<PathDomain> {
        [Self::Storage, Self::Private, Self::Public]
            .into_iter()
            .find(|domain| domain.name() == name)
    }

    pub const fn name(self) -> &'static str {
        match self {
            Self::Storage => "storage",
            Self::Private => "private",
            Self::Public => "public",
        }
    }

    /// The type of paths in this domain.
    pub const fn type_id(self) -> TypeId {
        match self {
            Self::Storage => TypeId::STORAGE_PATH,
            Self::Private => TypeId::PRIVATE_PATH,
            Self::Public => TypeId::PUBLIC_PATH,
        }
    }
}

/// `Path` and its subtypes.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum PathType {
    Any,
    Capability,
    Domain(PathDomain),
}

impl PathType {
    /// Whether `other` is a subtype of this type.
    pub fn includes(self, other: PathType) -> bool {
        match (self, other) {
            (Self::Any, _) => true,
            (Self::Capability, Self::Domain(domain)) => domain != PathDomain::Storage,
            _ => self == other,
        }
    }
}
