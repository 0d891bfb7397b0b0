//! The kinds of mutable object that a value can be made of.
//!
//! A write to a dictionary cannot change an array of numbers, whatever aliases there are. Finer
//! classes would gain little, since containers are covariant.

use std::ops::{BitOr, BitOrAssign};

use mosso_types::{CompositeKind, TypeId, TypeKind, Types};

/// A set of kinds of object.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Parts(u8);

impl Parts {
    pub(super) const KINDS: usize = 3;
    pub(super) const NONE: Parts = Parts(0);
    pub(super) const ARRAY: Parts = Parts(1);
    pub(super) const DICTIONARY: Parts = Parts(2);
    pub(super) const STRUCTURE: Parts = Parts(4);
    pub(super) const ALL: Parts = Parts(7);

    /// What a copy of a value of this type would duplicate. Resources and contracts are never
    /// copied, so they have no parts, and a write to one of their own fields changes no value.
    pub(super) fn of(types: &Types, ty: TypeId) -> Parts {
        if ty.as_number().is_some() || types.is_resource(ty) {
            return Parts::NONE;
        }
        match *types.kind(ty) {
            TypeKind::Optional(inner) => Parts::of(types, inner),
            TypeKind::Array { element, .. } => Parts::ARRAY | Parts::of(types, element),
            TypeKind::Dictionary { key, value } => {
                Parts::DICTIONARY | Parts::of(types, key) | Parts::of(types, value)
            }
            TypeKind::Composite(id) | TypeKind::Interface(id) => {
                match types.nominal(id).composite_kind() {
                    Some(CompositeKind::Enum | CompositeKind::Contract) => Parts::NONE,
                    _ => Parts::ALL,
                }
            }
            TypeKind::Intersection(ref intersection) => match intersection.interfaces.first() {
                Some(&interface) => Parts::of(types, types.nominal(interface).ty),
                None => Parts::of(types, intersection.base),
            },
            TypeKind::Error
            | TypeKind::Any
            | TypeKind::AnyStruct
            | TypeKind::AnyStructAttachment
            | TypeKind::HashableStruct
            | TypeKind::Storable => Parts::ALL,
            TypeKind::Never
            | TypeKind::Void
            | TypeKind::AnyResource
            | TypeKind::AnyResourceAttachment
            | TypeKind::Bool
            | TypeKind::Address
            | TypeKind::String
            | TypeKind::Character
            | TypeKind::MetaType
            | TypeKind::Path(_)
            | TypeKind::Number(_)
            | TypeKind::AbstractNumber(_)
            | TypeKind::Function(_)
            | TypeKind::Reference { .. }
            | TypeKind::Capability(_)
            | TypeKind::InclusiveRange(_)
            | TypeKind::Entitlement(_) => Parts::NONE,
        }
    }

    pub(super) fn is_empty(self) -> bool {
        self == Parts::NONE
    }

    pub(super) fn overlaps(self, other: Parts) -> bool {
        self.0 & other.0 != 0
    }

    /// The kinds in the set, each as a number below [`Parts::KINDS`].
    pub(super) fn kinds(self) -> impl Iterator<Item = usize> {
        (0..Parts::KINDS).filter(move |kind| self.0 & (1 << kind) != 0)
    }
}

impl BitOr for Parts {
    type Output = Parts;

    fn bitor(self, other: Parts) -> Parts {
        Parts(self.0 | other.0)
    }
}

impl BitOrAssign for Parts {
    fn bitor_assign(&mut self, other: Parts) {
        self.0 |= other.0;
    }
}
