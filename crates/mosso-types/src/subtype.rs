//! The subtype relation, for the checker and for casts at run time alike.

use std::sync::atomic::{AtomicU64, Ordering};

use crate::{
    Authorization, FunctionType, IntersectionType, NominalId, NominalKind, Purity, TypeId,
    TypeKind, Types,
};

/// How a value is held while its type is widened.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Holder {
    Owner,
    /// An unauthorized classic reference, which must not come to show more than it did.
    Borrower,
}

/// Recent answers of [`Types::is_settled_subtype`]. Each word holds the two types and, in its lowest
/// bit, the answer, so threads need no lock and write only what they miss.
pub(crate) struct SettledSubtypes(Box<[AtomicU64]>);

impl SettledSubtypes {
    const BITS: u32 = 9;
}

impl Default for SettledSubtypes {
    fn default() -> Self {
        Self((0..1 << Self::BITS).map(|_| AtomicU64::new(0)).collect())
    }
}

impl Types {
    /// As [`Types::is_subtype`], but remembered. Only for types whose declarations are complete,
    /// as those of a running program are.
    #[inline]
    pub fn is_settled_subtype(&self, sub: TypeId, sup: TypeId) -> bool {
        if sub == sup {
            return true;
        }
        let question = u64::from(sub.index()) << 32 | u64::from(sup.index()) << 1;
        let scattered = question.wrapping_mul(0x9e37_79b9_7f4a_7c15);
        let word = &self.settled.0[(scattered >> (64 - SettledSubtypes::BITS)) as usize];
        let known = word.load(Ordering::Relaxed);
        if known & !1 == question {
            return known & 1 == 1;
        }
        let answer = self.is_subtype(sub, sup);
        word.store(question | u64::from(answer), Ordering::Relaxed);
        answer
    }

    /// Whether a value of type `sub` may stand where `sup` is expected. The error type is both
    /// above and below every type.
    #[inline]
    pub fn is_subtype(&self, sub: TypeId, sup: TypeId) -> bool {
        sub == sup || self.widens(sub, sup, Holder::Owner)
    }

    fn widens(&self, sub: TypeId, sup: TypeId, holder: Holder) -> bool {
        use TypeKind as K;
        if sub == sup {
            return true;
        }
        match (self.kind(sub), self.kind(sup)) {
            (K::Never | K::Error, _) | (_, K::Any | K::Error) => true,
            (_, K::AnyStruct) => sub != TypeId::ANY && !self.is_resource(sub),
            (_, K::AnyResource) => self.is_resource(sub),
            (_, K::AnyStructAttachment) => self.is_attachment(sub) && !self.is_resource(sub),
            (_, K::AnyResourceAttachment) => self.is_attachment(sub) && self.is_resource(sub),
            (_, K::HashableStruct) => self.is_hashable(sub),
            (_, K::Storable) => self.is_storable(sub),
            (&K::Path(sub), K::Path(sup)) => sup.includes(sub),
            (&K::Number(number), K::AbstractNumber(class)) => class.contains(number),
            (&K::AbstractNumber(sub), K::AbstractNumber(sup)) => sup.includes(sub),
            (&K::Optional(sub), &K::Optional(sup)) => self.widens(sub, sup, holder),
            (_, &K::Optional(sup)) => self.widens(sub, sup, holder),
            (
                &K::Array { element, length },
                &K::Array {
                    element: sup_element,
                    length: sup_length,
                },
            ) => length == sup_length && self.widens(element, sup_element, holder),
            (
                &K::Dictionary { key, value },
                &K::Dictionary {
                    key: sup_key,
                    value: sup_value,
                },
            ) => self.widens(key, sup_key, holder) && self.widens(value, sup_value, holder),
            (K::Function(sub), K::Function(sup)) => self.function_widens(sub, sup),
            (
                K::Reference {
                    authorization,
                    target,
                },
                K::Reference {
                    authorization: required,
                    target: sup_target,
                },
            ) => {
                let holder = match authorization {
                    Authorization::Unauthorized if self.edition().has_restricted_types() => {
                        Holder::Borrower
                    }
                    _ => Holder::Owner,
                };
                authorization.satisfies(required) && self.widens(*target, *sup_target, holder)
            }
            (K::Capability(_), K::Capability(None))
            | (K::InclusiveRange(_), K::InclusiveRange(None)) => true,
            (&K::Capability(Some(sub)), &K::Capability(Some(sup)))
            | (&K::InclusiveRange(Some(sub)), &K::InclusiveRange(Some(sup))) => {
                self.is_subtype(sub, sup)
            }
            (K::Intersection(sub), K::Composite(_)) => holder == Holder::Owner && sub.base == sup,
            (_, &K::Interface(interface)) => self.provides(sub, interface, holder),
            (_, K::Intersection(sup)) => self.widens_to_intersection(sub, sup, holder),
            _ => false,
        }
    }

    fn function_widens(&self, sub: &FunctionType, sup: &FunctionType) -> bool {
        (sub.purity == Purity::View || sup.purity == Purity::Impure)
            && sub.is_constructor == sup.is_constructor
            && sub.parameters.len() == sup.parameters.len()
            && std::iter::zip(&sub.parameters, &sup.parameters)
                .all(|(&accepted, &given)| self.is_subtype(given, accepted))
            && self.is_subtype(sub.result, sup.result)
    }

    fn widens_to_intersection(&self, sub: TypeId, sup: &IntersectionType, holder: Holder) -> bool {
        let base = match self.kind(sub) {
            TypeKind::Intersection(sub) => sub.base,
            TypeKind::Composite(_) | TypeKind::Interface(_) => sub,
            _ if sup.interfaces.is_empty() => return false,
            _ => sub,
        };
        let mut interfaces = sup.interfaces.iter();
        self.is_subtype(base, sup.base)
            && interfaces.all(|&interface| self.provides(sub, interface, holder))
    }

    /// Whether values of type `ty` conform to an interface or a type requirement.
    pub fn conforms(&self, ty: TypeId, interface: NominalId) -> bool {
        self.provides(ty, interface, Holder::Owner)
    }

    fn provides(&self, ty: TypeId, interface: NominalId, holder: Holder) -> bool {
        match self.kind(ty) {
            &TypeKind::Composite(id) | &TypeKind::Interface(id) => {
                self.nominal(id).conforms_to(interface)
            }
            TypeKind::Intersection(intersection) => {
                let mut shown = intersection.interfaces.iter();
                shown.any(|&id| self.nominal(id).conforms_to(interface))
                    || (holder == Holder::Owner && self.conforms(intersection.base, interface))
            }
            TypeKind::Number(_)
            | TypeKind::AbstractNumber(_)
            | TypeKind::Bool
            | TypeKind::Address
            | TypeKind::String
            | TypeKind::Character
            | TypeKind::Path(_) => matches!(
                interface,
                NominalId::STRUCT_STRINGER | NominalId::EQUATABLE | NominalId::HASHABLE
            ),
            _ => false,
        }
    }

    pub fn is_attachment(&self, ty: TypeId) -> bool {
        match *self.kind(ty) {
            TypeKind::Composite(id) => {
                self.nominal(id).kind == NominalKind::Composite(crate::CompositeKind::Attachment)
            }
            TypeKind::AnyStructAttachment | TypeKind::AnyResourceAttachment => true,
            _ => false,
        }
    }
}
