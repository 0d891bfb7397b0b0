//! What may be done with the values of a type. The error type passes every test.

use std::sync::atomic::Ordering;

use rustc_hash::FxHashSet;
use smallvec::{SmallVec, smallvec};

use crate::{CompositeKind, Nominal, NominalId, TypeId, TypeKind, Types};

/// A way for values to leave or enter an execution, which every field in them must allow.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Passage {
    Storage,
    Argument,
    Event,
}

impl Types {
    /// Whether `==` applies.
    pub fn is_equatable(&self, ty: TypeId) -> bool {
        match *self.kind(ty) {
            TypeKind::Optional(part)
            | TypeKind::Array { element: part, .. }
            | TypeKind::InclusiveRange(Some(part)) => self.is_equatable(part),
            TypeKind::Dictionary { key, value } => {
                self.is_equatable(key) && self.is_equatable(value)
            }
            TypeKind::Void => self.edition().has_entitlements(),
            TypeKind::Reference { .. } => true,
            _ => self.is_plain_key(ty) || self.conforms(ty, NominalId::EQUATABLE),
        }
    }

    /// Whether `<` and its kin apply.
    pub fn is_comparable(&self, ty: TypeId) -> bool {
        let orders_more_than_numbers = self.edition().has_entitlements();
        match *self.kind(ty) {
            TypeKind::Number(_) | TypeKind::Error => true,
            TypeKind::Bool | TypeKind::String | TypeKind::Character => orders_more_than_numbers,
            TypeKind::Array { element, .. } => {
                orders_more_than_numbers && self.is_comparable(element)
            }
            _ => false,
        }
    }

    /// Whether `ty` can be a dictionary's key type.
    pub fn is_hashable(&self, ty: TypeId) -> bool {
        let hashes_containers = self.has_builtin_type(TypeId::HASHABLE);
        match *self.kind(ty) {
            TypeKind::Never | TypeKind::HashableStruct => true,
            TypeKind::Array { element, .. } => hashes_containers && self.is_hashable(element),
            TypeKind::Dictionary { value, .. } => hashes_containers && self.is_equatable(value),
            _ => self.is_plain_key(ty) || self.conforms(ty, NominalId::HASHABLE),
        }
    }

    fn is_plain_key(&self, ty: TypeId) -> bool {
        match *self.kind(ty) {
            TypeKind::MetaType => true,
            TypeKind::Composite(id) => {
                self.nominal(id).composite_kind() == Some(CompositeKind::Enum)
            }
            TypeKind::Void | TypeKind::Optional(_) => false,
            _ => self.is_primitive(ty),
        }
    }

    /// Whether `ty` is a number, `Bool`, address, string, character, path or `Void`, or an
    /// optional of one.
    pub fn is_primitive(&self, ty: TypeId) -> bool {
        matches!(
            self.kind(self.strip_optionals(ty).0),
            TypeKind::Error
                | TypeKind::Void
                | TypeKind::Bool
                | TypeKind::Address
                | TypeKind::String
                | TypeKind::Character
                | TypeKind::Path(_)
                | TypeKind::Number(_)
                | TypeKind::AbstractNumber(_)
        )
    }

    /// Whether `*` applies to a reference to `target`.
    pub fn is_dereferenceable(&self, target: TypeId) -> bool {
        match *self.kind(target) {
            TypeKind::Array { element, .. } => self.is_dereferenceable(element),
            TypeKind::Dictionary { key, value } => {
                self.is_dereferenceable(key) && self.is_dereferenceable(value)
            }
            _ => self.is_primitive(target),
        }
    }

    /// Whether an account can store values of this type. For a top type, the value decides.
    pub fn is_storable(&self, ty: TypeId) -> bool {
        self.allows(ty, Passage::Storage)
    }

    /// Whether a script or transaction may take an argument of this type.
    pub fn is_importable(&self, ty: TypeId) -> bool {
        self.allows(ty, Passage::Argument)
    }

    pub fn is_valid_event_parameter(&self, ty: TypeId) -> bool {
        self.allows(ty, Passage::Event)
    }

    /// Walks all that `ty` can hold, without recursion: chains of declarations have no bound.
    fn allows(&self, ty: TypeId, passage: Passage) -> bool {
        let bit = 1 << passage as u8;
        let mut pending: SmallVec<[TypeId; 8]> = smallvec![ty];
        let mut seen = FxHashSet::default();
        while let Some(ty) = pending.pop() {
            match *self.kind(ty) {
                TypeKind::Optional(part) | TypeKind::Array { element: part, .. } => {
                    pending.push(part);
                }
                TypeKind::Dictionary { key, value } => pending.extend([key, value]),
                TypeKind::Reference { target, .. }
                    if passage == Passage::Event && self.edition().has_entitlements() =>
                {
                    pending.push(target);
                }
                TypeKind::Intersection(_)
                    if passage == Passage::Event && self.edition().has_entitlements() =>
                {
                    return false;
                }
                TypeKind::Intersection(ref intersection) => {
                    pending.push(intersection.base);
                    let interfaces = intersection.interfaces.iter();
                    pending.extend(interfaces.map(|&id| self.nominal(id).ty));
                }
                TypeKind::Composite(id) | TypeKind::Interface(id) => {
                    let nominal = self.nominal(id);
                    if nominal.stages.passages.load(Ordering::Relaxed) & bit != 0
                        || !seen.insert(id)
                    {
                        continue;
                    }
                    if !self.declaration_allows(nominal, passage) {
                        return false;
                    }
                    let members = nominal.members().all().iter();
                    pending.extend(members.filter(|m| m.is_field()).map(|field| field.ty));
                }
                ref leaf if !self.leaf_allows(leaf, passage) => return false,
                _ => {}
            }
        }
        // A verdict that rests on a declaration without members yet may still change.
        let nominals = seen.iter().map(|&id| self.nominal(id));
        if nominals.clone().all(Nominal::has_members) {
            for nominal in nominals {
                nominal.stages.passages.fetch_or(bit, Ordering::Relaxed);
            }
        }
        true
    }

    fn leaf_allows(&self, kind: &TypeKind, passage: Passage) -> bool {
        let is_v1 = self.edition().has_entitlements();
        let is_loose_event = passage == Passage::Event && !is_v1;
        match kind {
            TypeKind::AnyStruct | TypeKind::HashableStruct | TypeKind::Capability(_) => {
                passage != Passage::Event || is_loose_event
            }
            TypeKind::AnyResource
            | TypeKind::AnyStructAttachment
            | TypeKind::AnyResourceAttachment
            | TypeKind::Any
            | TypeKind::Storable => passage == Passage::Storage,
            TypeKind::InclusiveRange(_) => passage == Passage::Argument,
            TypeKind::Never => passage == Passage::Event,
            TypeKind::Void
            | TypeKind::Reference { .. }
            | TypeKind::Function(_)
            | TypeKind::Entitlement(_) => false,
            _ => true,
        }
    }

    fn declaration_allows(&self, nominal: &Nominal, passage: Passage) -> bool {
        use CompositeKind::{Attachment, Enum, Resource, Struct};
        let Some(kind) = nominal.composite_kind() else {
            return false;
        };
        let is_v1 = self.edition().has_entitlements();
        if nominal.is_builtin() && !nominal.is_interface() {
            let is_argument = kind == Enum || nominal.id == NominalId::PUBLIC_KEY;
            let is_key = is_argument || nominal.id == NominalId::ACCOUNT_KEY;
            return match passage {
                Passage::Storage => false,
                Passage::Argument => is_argument,
                Passage::Event => is_key && !is_v1,
            };
        }
        match passage {
            Passage::Storage if nominal.is_interface() => true,
            Passage::Storage => {
                matches!(kind, Struct | Resource | Enum | Attachment)
            }
            Passage::Event if is_v1 => kind == Struct && !nominal.is_interface(),
            Passage::Argument | Passage::Event => matches!(kind, Struct | Enum),
        }
    }
}
