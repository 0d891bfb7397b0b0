//! How authorizations combine, and what becomes of them on the way through a reference.

use crate::{Access, Authorization, EntitlementSet, NominalId, SetKind, TypeId, TypeKind, Types};

impl Types {
    /// What is certainly granted by both `a` and `b`.
    pub fn intersect_authorizations(&self, a: &Authorization, b: &Authorization) -> Authorization {
        let (Authorization::Entitlements(left), Authorization::Entitlements(right)) = (a, b) else {
            return Authorization::Unauthorized;
        };
        let includes = |all: &EntitlementSet, some: &EntitlementSet| {
            some.entitlements().iter().all(|&id| all.contains(id))
        };
        match (left.kind(), right.kind()) {
            (SetKind::Conjunction, SetKind::Conjunction) => {
                let shared = left.entitlements().iter().filter(|&&id| right.contains(id));
                self.authorization(SetKind::Conjunction, shared.copied())
            }
            (SetKind::Conjunction, SetKind::Disjunction) if includes(left, right) => b.clone(),
            (SetKind::Disjunction, SetKind::Conjunction) if includes(right, left) => a.clone(),
            _ => Authorization::Unauthorized,
        }
    }

    /// An authorization that both `a` and `b` satisfy, as strong as can be written.
    pub fn common_authorization(&self, a: &Authorization, b: &Authorization) -> Authorization {
        if a.satisfies(b) {
            return b.clone();
        }
        if b.satisfies(a) {
            return a.clone();
        }
        match self.intersect_authorizations(a, b) {
            Authorization::Unauthorized => {
                let either = a.entitlements().iter().chain(b.entitlements());
                self.authorization(SetKind::Disjunction, either.copied())
            }
            shared => shared,
        }
    }

    /// The image of `input` under an entitlement mapping. `None` if it cannot be written, because
    /// an alternative of a disjunction maps to several entitlements.
    pub fn map_authorization(
        &self,
        mapping: NominalId,
        input: &Authorization,
    ) -> Option<Authorization> {
        let (Authorization::Entitlements(input), Some(mapping)) =
            (input, self.nominal(mapping).mapping())
        else {
            return Some(Authorization::Unauthorized);
        };
        let mut output = Vec::new();
        let mut is_certain = true;
        for &entitlement in input.entitlements() {
            let start = output.len();
            let relations = mapping.relations.iter();
            output.extend(relations.filter_map(|&(from, to)| (from == entitlement).then_some(to)));
            output.extend(mapping.includes_identity.then_some(entitlement));
            if input.kind() == SetKind::Disjunction {
                if output[start..].iter().any(|&id| id != output[start]) {
                    return None;
                }
                // The holder may have just this alternative, which maps to nothing.
                is_certain &= output.len() > start;
            }
        }
        if !is_certain {
            output.clear();
        }
        Some(self.authorization(input.kind(), output))
    }

    /// The authorization that reaches every member of `ty`: what its owner has.
    pub fn supported_authorization(&self, ty: TypeId) -> Authorization {
        let (mut certain, mut alternatives) = (Vec::new(), Vec::<&EntitlementSet>::new());
        let (mut pending, mut seen) = (vec![ty], Vec::new());
        while let Some(ty) = pending.pop() {
            if seen.contains(&ty) {
                continue;
            }
            seen.push(ty);
            let as_type = |&id: &NominalId| self.nominal(id).ty;
            match self.kind(ty) {
                TypeKind::Optional(inner) => pending.push(*inner),
                TypeKind::Array { .. } | TypeKind::Dictionary { .. } => {
                    certain.extend([NominalId::MUTATE, NominalId::INSERT, NominalId::REMOVE]);
                }
                TypeKind::Intersection(set) => pending.extend(set.interfaces.iter().map(as_type)),
                &TypeKind::Composite(id) | &TypeKind::Interface(id) => {
                    let nominal = self.nominal(id);
                    pending.extend(nominal.direct_conformances().iter().map(as_type));
                    pending.extend(nominal.attachment_base());
                    for member in nominal.members().all() {
                        match &member.access {
                            Access::Entitlements(set) if set.kind() == SetKind::Disjunction => {
                                alternatives.push(set);
                            }
                            Access::Entitlements(set) => certain.extend(set.entitlements()),
                            &Access::Mapping(id) => {
                                let mapping = self.nominal(id).mapping().into_iter();
                                let relations = mapping.flat_map(|mapping| &mapping.relations);
                                certain.extend(relations.map(|&(input, _)| input));
                            }
                            _ => {}
                        }
                    }
                }
                _ => {}
            }
        }
        alternatives.retain(|set| !certain.iter().any(|&id| set.contains(id)));
        if let Some(&first) = alternatives.first()
            && certain.is_empty()
            && alternatives.iter().all(|&set| set == first)
        {
            return Authorization::Entitlements(first.clone());
        }
        certain.extend(alternatives.iter().flat_map(|set| set.entitlements()));
        self.authorization(SetKind::Conjunction, certain)
    }

    /// Whether, in an edition with entitlements, reading a field or element of type `ty` through
    /// a reference yields a reference.
    pub fn is_read_by_reference(&self, ty: TypeId) -> bool {
        if !self.edition().has_entitlements() {
            return false;
        }
        match self.kind(self.strip_optionals(ty).0) {
            TypeKind::Composite(id) => {
                self.nominal(*id).composite_kind() != Some(crate::CompositeKind::Enum)
                    && *id != NominalId::STRING_BUILDER
            }
            TypeKind::AnyStruct
            | TypeKind::AnyResource
            | TypeKind::Array { .. }
            | TypeKind::Dictionary { .. }
            | TypeKind::Interface(_)
            | TypeKind::Intersection(_)
            | TypeKind::Reference { .. } => true,
            _ => false,
        }
    }

    /// The type of a field or element declared as `ty`, when read through a reference with the
    /// authorization `outer`.
    pub fn read_through(&self, ty: TypeId, outer: &Authorization) -> TypeId {
        if !self.is_read_by_reference(ty) {
            return ty;
        }
        self.descendant_reference(ty, Authorization::Unauthorized, outer)
    }

    /// A reference with `authorization` to a field or element of type `ty`, under its optionals.
    /// A field that is a reference itself stays one, narrowed by `outer`.
    pub fn descendant_reference(
        &self,
        ty: TypeId,
        authorization: Authorization,
        outer: &Authorization,
    ) -> TypeId {
        match self.kind(ty) {
            &TypeKind::Optional(inner) => {
                self.optional(self.descendant_reference(inner, authorization, outer))
            }
            TypeKind::Reference { .. } => self.narrow_references(ty, outer),
            _ => self.reference(authorization, self.narrow_references(ty, outer)),
        }
    }

    /// `ty` with each reference inside it granting no more than `outer` does.
    pub fn narrow_references(&self, ty: TypeId, outer: &Authorization) -> TypeId {
        if !self.contains_reference(ty) || !self.edition().has_entitlements() {
            return ty;
        }
        let narrow = |part| self.narrow_references(part, outer);
        match *self.kind(ty) {
            TypeKind::Optional(inner) => self.optional(narrow(inner)),
            TypeKind::Array { element, length } => self.array_with_length(narrow(element), length),
            TypeKind::Dictionary { key, value } => self.dictionary(narrow(key), narrow(value)),
            TypeKind::Reference {
                ref authorization,
                target,
            } => {
                let narrowed = self.intersect_authorizations(outer, authorization);
                let target = self.narrow_references(target, &narrowed);
                self.reference(narrowed, target)
            }
            _ => ty,
        }
    }
}
