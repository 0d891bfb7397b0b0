//! The least common supertype, by which literals and conditionals get their types.

use smallvec::SmallVec;

use crate::{Authorization, NominalId, TypeId, TypeKind, Types};

type List = SmallVec<[TypeId; 8]>;

/// The abstract types of numbers and paths, each before its supertypes.
const ABSTRACT_TYPES: [TypeId; 9] = [
    TypeId::SIGNED_INTEGER,
    TypeId::FIXED_SIZE_UNSIGNED_INTEGER,
    TypeId::INTEGER,
    TypeId::SIGNED_FIXED_POINT,
    TypeId::FIXED_POINT,
    TypeId::SIGNED_NUMBER,
    TypeId::NUMBER,
    TypeId::CAPABILITY_PATH,
    TypeId::PATH,
];

impl Types {
    /// The type that Cadence infers for a mix of `types`. There is none for an empty list, or
    /// for resources mixed with other values.
    pub fn common_supertype(&self, types: &[TypeId]) -> Option<TypeId> {
        let (&first, rest) = types.split_first()?;
        if rest.iter().all(|&ty| ty == first) {
            return Some(first);
        }
        if types.iter().any(|&ty| self.contains_error(ty)) {
            return Some(TypeId::ERROR);
        }
        let join = self.join(types.iter().copied());
        let is_above_all = types.iter().all(|&ty| self.is_subtype(ty, join));
        (join != TypeId::ANY && is_above_all).then_some(join)
    }

    fn join(&self, types: impl Iterator<Item = TypeId>) -> TypeId {
        let mut types: List = types.filter(|&ty| ty != TypeId::NEVER).collect();
        types.sort_unstable();
        types.dedup();
        match types[..] {
            [] => TypeId::NEVER,
            [only] => only,
            _ => self
                .join_optionals(&types)
                .or_else(|| self.join_alike(&types))
                .or_else(|| self.join_abstract(&types))
                .unwrap_or_else(|| self.join_unrelated(&types)),
        }
    }

    fn join_optionals(&self, types: &[TypeId]) -> Option<TypeId> {
        let stripped = types.iter().map(|&ty| self.strip_optionals(ty));
        let depth = stripped.clone().map(|(_, depth)| depth).max()?;
        if depth == 0 {
            return None;
        }
        let inner = self.join(stripped.map(|(inner, _)| inner));
        // The top types already hold `nil`.
        if matches!(
            inner,
            TypeId::ANY | TypeId::ANY_STRUCT | TypeId::ANY_RESOURCE
        ) && types.iter().all(|&ty| self.is_subtype(ty, inner))
        {
            return Some(inner);
        }
        Some((0..depth).fold(inner, |ty, _| self.optional(ty)))
    }

    /// The join of the parts that `part` picks, if it picks one of every type.
    fn join_parts(
        &self,
        types: &[TypeId],
        part: impl Fn(&TypeKind) -> Option<TypeId>,
    ) -> Option<TypeId> {
        let parts: Option<List> = types.iter().map(|&ty| part(self.kind(ty))).collect();
        Some(self.join(parts?.into_iter())).filter(|&join| join != TypeId::ANY)
    }

    /// Joins types that all have the same constructor.
    fn join_alike(&self, types: &[TypeId]) -> Option<TypeId> {
        match *self.kind(types[0]) {
            TypeKind::Array { length, .. } => {
                let element = self.join_parts(types, |kind| match *kind {
                    TypeKind::Array { element, length: n } if n == length => Some(element),
                    _ => None,
                })?;
                Some(self.array_with_length(element, length))
            }
            TypeKind::Dictionary { .. } => {
                let key = self.join_parts(types, |kind| match *kind {
                    TypeKind::Dictionary { key, .. } => Some(key),
                    _ => None,
                })?;
                let value = self.join_parts(types, |kind| match *kind {
                    TypeKind::Dictionary { value, .. } => Some(value),
                    _ => None,
                })?;
                self.is_hashable(key).then(|| self.dictionary(key, value))
            }
            TypeKind::Reference { .. } => self.join_references(types),
            TypeKind::Composite(first) => self.join_composites(first, types),
            _ => None,
        }
    }

    fn join_references(&self, types: &[TypeId]) -> Option<TypeId> {
        // Joining authorizations is not associative, so their order must not depend on ids.
        let mut types = List::from_slice(types);
        types.sort_by_cached_key(|&ty| self.identifier(ty));
        let mut join: Option<(Authorization, TypeId)> = None;
        for ty in types {
            let TypeKind::Reference {
                authorization,
                target,
            } = self.kind(ty)
            else {
                return None;
            };
            join = Some(match join {
                None => (authorization.clone(), *target),
                Some((_, common)) if common != *target => return None,
                Some((common, _)) => (self.common_authorization(&common, authorization), *target),
            });
        }
        join.map(|(authorization, target)| self.reference(authorization, target))
    }

    fn join_composites(&self, first: NominalId, types: &[TypeId]) -> Option<TypeId> {
        let is_composite = |&ty: &TypeId| matches!(self.kind(ty), TypeKind::Composite(_));
        if !types.iter().all(is_composite) {
            return None;
        }
        let mut shared = self.nominal(first).conformances().to_vec();
        shared.retain(|&id| {
            self.nominal(id).is_interface() && types.iter().all(|&ty| self.conforms(ty, id))
        });
        Some(match (shared.is_empty(), self.join_unrelated(types)) {
            (_, TypeId::ANY) => TypeId::ANY,
            (false, _) => self.intersection(&shared),
            (true, TypeId::HASHABLE_STRUCT) => TypeId::ANY_STRUCT,
            (true, top) => top,
        })
    }

    fn join_abstract(&self, types: &[TypeId]) -> Option<TypeId> {
        ABSTRACT_TYPES.into_iter().find(|&candidate| {
            self.has_builtin_type(candidate)
                && types.iter().all(|&ty| self.is_subtype(ty, candidate))
        })
    }

    fn join_unrelated(&self, types: &[TypeId]) -> TypeId {
        [
            TypeId::HASHABLE_STRUCT,
            TypeId::ANY_STRUCT,
            TypeId::ANY_RESOURCE,
        ]
        .into_iter()
        .filter(|&top| self.has_builtin_type(top))
        .find(|&top| types.iter().all(|&ty| self.is_subtype(ty, top)))
        .unwrap_or(TypeId::ANY)
    }
}
