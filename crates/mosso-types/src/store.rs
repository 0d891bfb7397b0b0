//! The append-only store that interns types, declarations and selectors.

use std::sync::atomic::{AtomicBool, AtomicU32, Ordering};
use std::sync::{PoisonError, RwLock};

use hashbrown::HashTable;
use mosso_syntax::Edition;
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use crate::subtype::SettledSubtypes;
use crate::{
    Authorization, CompositeKind, FunctionType, IntersectionType, Nominal, NominalDeclaration,
    NominalId, NominalKind, Purity, Selector, SelectorName, TypeId, TypeKind,
};

/// All types of one world. Reading takes no lock; making a new type takes a short one.
pub struct Types {
    edition: Edition,
    entries: boxcar::Vec<Entry>,
    interned: RwLock<FxHashMap<TypeKind, TypeId>>,
    nominals: boxcar::Vec<Nominal>,
    selector_names: boxcar::Vec<SelectorName>,
    selectors: RwLock<HashTable<Selector>>,
    is_exhausted: AtomicBool,
    pub(crate) settled: SettledSubtypes,
}

struct Entry {
    kind: TypeKind,
    facts: Facts,
    /// The types most often built from this one, found without the lock; zero until made.
    derived: [AtomicU32; 3],
}

#[derive(Clone, Copy)]
enum Derived {
    Optional,
    Array,
    Reference,
}

#[derive(Clone, Copy, Default)]
struct Facts {
    depth: u32,
    size: u32,
    is_resource: bool,
    is_attachment: bool,
    contains_error: bool,
    contains_reference: bool,
}

impl Types {
    /// Types nest no deeper than this, which bounds every recursion over a type.
    pub const MAX_DEPTH: u32 = 1024;
    /// Written out in full a type has no more parts than this, though interning could share them.
    pub const MAX_SIZE: u32 = 1 << 16;

    pub fn new(edition: Edition) -> Types {
        let types = Types {
            edition,
            entries: boxcar::Vec::new(),
            interned: RwLock::default(),
            nominals: boxcar::Vec::new(),
            selector_names: boxcar::Vec::new(),
            selectors: RwLock::default(),
            is_exhausted: AtomicBool::new(false),
            settled: SettledSubtypes::default(),
        };
        crate::predefined::define(&types);
        types
    }

    pub fn edition(&self) -> Edition {
        self.edition
    }

    /// The number of types so far, for a budget.
    pub fn count(&self) -> usize {
        self.entries.count()
    }

    /// Whether the store ran out of ids, after which new types are [`TypeId::ERROR`].
    pub fn is_exhausted(&self) -> bool {
        self.is_exhausted.load(Ordering::Relaxed)
    }

    #[inline]
    fn entry(&self, ty: TypeId) -> &Entry {
        &self.entries[ty.index() as usize]
    }

    #[inline]
    pub fn kind(&self, ty: TypeId) -> &TypeKind {
        &self.entry(ty).kind
    }

    #[inline]
    pub fn nominal(&self, id: NominalId) -> &Nominal {
        &self.nominals[id.index() as usize]
    }

    /// The declaration of a composite, interface or entitlement type.
    #[inline]
    pub fn as_nominal(&self, ty: TypeId) -> Option<&Nominal> {
        match *self.kind(ty) {
            TypeKind::Composite(id) | TypeKind::Interface(id) | TypeKind::Entitlement(id) => {
                Some(self.nominal(id))
            }
            _ => None,
        }
    }

    pub fn as_function(&self, ty: TypeId) -> Option<&FunctionType> {
        match self.kind(ty) {
            TypeKind::Function(function) => Some(function),
            _ => None,
        }
    }

    /// The `T` of `T?`.
    #[inline]
    pub fn as_optional(&self, ty: TypeId) -> Option<TypeId> {
        if ty.is_leaf() {
            return None;
        }
        match *self.kind(ty) {
            TypeKind::Optional(inner) => Some(inner),
            _ => None,
        }
    }

    /// The type under all of `ty`'s optionals, and how many there are.
    #[inline]
    pub fn strip_optionals(&self, mut ty: TypeId) -> (TypeId, u32) {
        let mut count = 0;
        while let Some(inner) = self.as_optional(ty) {
            ty = inner;
            count += 1;
        }
        (ty, count)
    }

    /// Whether values of this type must be moved.
    #[inline]
    pub fn is_resource(&self, ty: TypeId) -> bool {
        if ty.is_leaf() {
            return matches!(ty, TypeId::ANY_RESOURCE | TypeId::ANY_RESOURCE_ATTACHMENT);
        }
        let entry = self.entry(ty);
        // An attachment's base is not yet known when its type is made.
        if entry.facts.is_attachment
            && let TypeKind::Composite(id) = entry.kind
            && let Some(base) = self.nominal(id).attachment_base()
        {
            return self.entry(base).facts.is_resource;
        }
        entry.facts.is_resource
    }

    /// Whether the error type occurs anywhere in `ty`.
    pub fn contains_error(&self, ty: TypeId) -> bool {
        self.entry(ty).facts.contains_error
    }

    /// Whether `ty` is a reference, or an optional, array or dictionary with one inside.
    pub fn contains_reference(&self, ty: TypeId) -> bool {
        self.entry(ty).facts.contains_reference
    }

    /// How deeply `ty` nests; zero for a type without parts.
    pub fn depth(&self, ty: TypeId) -> u32 {
        self.entry(ty).facts.depth
    }

    /// How many parts `ty` has when written out, itself included.
    pub fn size(&self, ty: TypeId) -> u32 {
        self.entry(ty).facts.size
    }

    /// `inner?`. Like every constructor, this gives [`TypeId::ERROR`] past the limits on types.
    #[inline]
    pub fn optional(&self, inner: TypeId) -> TypeId {
        self.derive(inner, Derived::Optional)
    }

    /// `[element]`
    pub fn array(&self, element: TypeId) -> TypeId {
        self.derive(element, Derived::Array)
    }

    /// `[element; length]`, or `[element]` without a length.
    pub fn array_with_length(&self, element: TypeId, length: Option<u64>) -> TypeId {
        match length {
            None => self.array(element),
            Some(_) => self.intern(TypeKind::Array { element, length }),
        }
    }

    pub fn dictionary(&self, key: TypeId, value: TypeId) -> TypeId {
        self.intern(TypeKind::Dictionary { key, value })
    }

    pub fn function(&self, purity: Purity, parameters: &[TypeId], result: TypeId) -> TypeId {
        self.intern(TypeKind::Function(FunctionType {
            purity,
            is_constructor: false,
            parameters: parameters.into(),
            result,
        }))
    }

    /// The type of a constructor that is used as a value.
    pub fn constructor(&self, signature: &FunctionType) -> TypeId {
        self.intern(TypeKind::Function(FunctionType {
            is_constructor: true,
            ..signature.clone()
        }))
    }

    pub fn reference(&self, authorization: Authorization, target: TypeId) -> TypeId {
        if authorization == Authorization::Unauthorized {
            return self.derive(target, Derived::Reference);
        }
        self.intern(TypeKind::Reference {
            authorization,
            target,
        })
    }

    /// `base{interfaces}`.
    pub fn restricted(&self, base: TypeId, interfaces: &[NominalId]) -> TypeId {
        let interfaces = self.canonical_order(interfaces.iter().copied());
        self.intern(TypeKind::Intersection(IntersectionType {
            base,
            interfaces: interfaces.into_boxed_slice(),
        }))
    }

    /// `{interfaces}`, which is a resource if the first interface is.
    pub fn intersection(&self, interfaces: &[NominalId]) -> TypeId {
        let base = match interfaces.first() {
            Some(&first) if self.is_resource(self.nominal(first).ty) => TypeId::ANY_RESOURCE,
            _ => TypeId::ANY_STRUCT,
        };
        self.restricted(base, interfaces)
    }

    pub fn capability(&self, borrow_type: Option<TypeId>) -> TypeId {
        match borrow_type {
            None => TypeId::CAPABILITY,
            Some(_) => self.intern(TypeKind::Capability(borrow_type)),
        }
    }

    pub fn inclusive_range(&self, element: Option<TypeId>) -> TypeId {
        match element {
            None => TypeId::INCLUSIVE_RANGE,
            Some(_) => self.intern(TypeKind::InclusiveRange(element)),
        }
    }

    /// Makes a new nominal type, distinct from every other one even of the same name.
    pub fn declare(&self, declaration: NominalDeclaration<'_>) -> NominalId {
        let name = declaration.name;
        let identifier = match declaration.container {
            Some(container) => [self.nominal(container).identifier(), ".", name].concat(),
            None => declaration.location.type_identifier(name),
        };
        let name_start = identifier.len() - name.len();
        let qualified_name_start = declaration
            .container
            .map_or(name_start, |id| self.nominal(id).qualified_name_start);
        let index = self.nominals.push_with(|index| {
            let id = NominalId::from_index(index as u32);
            let (kind, composite_kind) = match declaration.kind {
                NominalKind::Composite(kind) => (TypeKind::Composite(id), Some(kind)),
                NominalKind::Interface(kind) | NominalKind::Requirement(kind) => {
                    (TypeKind::Interface(id), Some(kind))
                }
                _ => (TypeKind::Entitlement(id), None),
            };
            let facts = Facts {
                size: 1,
                is_resource: composite_kind == Some(CompositeKind::Resource),
                is_attachment: composite_kind == Some(CompositeKind::Attachment),
                ..Facts::default()
            };
            Nominal {
                id,
                ty: self.push(kind, facts),
                kind: declaration.kind,
                location: declaration.location,
                container: declaration.container,
                access: declaration.access,
                span: declaration.span,
                identifier: identifier.into(),
                qualified_name_start,
                name_start,
                stages: Default::default(),
            }
        });
        NominalId::from_index(index as u32)
    }

    /// Interns a member's name and labels. A field has no labels.
    pub fn selector(&self, name: &str, labels: &[Option<&str>]) -> Selector {
        let labels = || labels.iter().copied();
        let mut selectors = self
            .selectors
            .write()
            .unwrap_or_else(PoisonError::into_inner);
        let entry = selectors.entry(
            SelectorName::hash(name, labels()),
            |&known| {
                let known = self.selector_name(known);
                &*known.name == name && known.labels().eq(labels())
            },
            |&known| {
                let known = self.selector_name(known);
                SelectorName::hash(&known.name, known.labels())
            },
        );
        let add = || {
            let index = self.selector_names.push(SelectorName {
                name: name.into(),
                labels: labels().map(|label| label.map(Box::from)).collect(),
            });
            Selector::from_index(index as u32)
        };
        *entry.or_insert_with(add).get()
    }

    pub fn selector_name(&self, selector: Selector) -> &SelectorName {
        &self.selector_names[selector.index() as usize]
    }

    /// Sorts by identifier rather than by id, so that nothing depends on the order of checking.
    pub(crate) fn canonical_order(
        &self,
        nominals: impl IntoIterator<Item = NominalId>,
    ) -> SmallVec<[NominalId; 4]> {
        let mut nominals: SmallVec<[NominalId; 4]> = nominals.into_iter().collect();
        nominals.sort_unstable_by_key(|&id| (self.nominal(id).identifier(), id));
        nominals.dedup();
        nominals
    }

    #[inline]
    fn derive(&self, from: TypeId, derived: Derived) -> TypeId {
        let cache = &self.entry(from).derived[derived as usize];
        let known = cache.load(Ordering::Acquire);
        if known != 0 {
            return TypeId::from_index(known);
        }
        let ty = self.intern(match derived {
            Derived::Optional => TypeKind::Optional(from),
            Derived::Array => TypeKind::Array {
                element: from,
                length: None,
            },
            Derived::Reference => TypeKind::Reference {
                authorization: Authorization::Unauthorized,
                target: from,
            },
        });
        cache.store(ty.index(), Ordering::Release);
        ty
    }

    /// Adds a type without parts, which only its constant names.
    pub(crate) fn define_leaf(&self, kind: TypeKind) -> TypeId {
        let facts = self.facts(&kind);
        self.push(kind, facts)
    }

    fn intern(&self, kind: TypeKind) -> TypeId {
        let interned = self.interned.read().unwrap_or_else(PoisonError::into_inner);
        if let Some(&ty) = interned.get(&kind) {
            return ty;
        }
        drop(interned);
        let facts = self.facts(&kind);
        if facts.depth > Self::MAX_DEPTH || facts.size > Self::MAX_SIZE {
            return TypeId::ERROR;
        }
        let mut interned = self
            .interned
            .write()
            .unwrap_or_else(PoisonError::into_inner);
        *interned
            .entry(kind)
            .or_insert_with_key(|kind| self.push(kind.clone(), facts))
    }

    fn push(&self, kind: TypeKind, facts: Facts) -> TypeId {
        let index = self.entries.push(Entry {
            kind,
            facts,
            derived: Default::default(),
        });
        if index >= TypeId::LIMIT as usize {
            self.is_exhausted.store(true, Ordering::Relaxed);
            return TypeId::ERROR;
        }
        TypeId::from_index(index as u32)
    }

    fn facts(&self, kind: &TypeKind) -> Facts {
        let mut facts = Facts {
            size: 1,
            ..Facts::default()
        };
        // A part is held if the outer value contains a value of that type.
        let mut include = |part: TypeId, is_held: bool| {
            let inner = self.entry(part).facts;
            facts.depth = facts.depth.max(inner.depth + 1);
            facts.size = facts.size.saturating_add(inner.size);
            facts.contains_error |= inner.contains_error;
            facts.is_resource |= is_held && self.is_resource(part);
            facts.contains_reference |= is_held && inner.contains_reference;
        };
        match *kind {
            TypeKind::Optional(part) | TypeKind::Array { element: part, .. } => include(part, true),
            TypeKind::Dictionary { key, value } => {
                include(key, true);
                include(value, true);
            }
            TypeKind::Function(ref function) => {
                for &part in function.parameters.iter().chain([&function.result]) {
                    include(part, false);
                }
            }
            TypeKind::Reference { target, .. } => {
                include(target, false);
                facts.contains_reference = true;
            }
            TypeKind::Intersection(ref intersection) => include(intersection.base, true),
            TypeKind::Capability(Some(part)) | TypeKind::InclusiveRange(Some(part)) => {
                include(part, false);
            }
            TypeKind::AnyResource | TypeKind::AnyResourceAttachment => facts.is_resource = true,
            TypeKind::Error => facts.contains_error = true,
            _ => {}
        }
        facts
    }
}
