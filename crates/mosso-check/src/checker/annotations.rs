//! Type annotations: from the types that a program writes to interned ones.

use mosso_syntax::Span;
use mosso_syntax::ast::{self, IntegerLiteral, IntegerValue, NominalType, TypeAnnotation};
use mosso_types::{
    Authorization, CompositeKind, EntitlementSet, Member, NominalId, NominalKind, Purity, SetKind,
    TypeId, TypeKind,
};
use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Checker;
use super::report::count;

/// Whether a type is written somewhere inside a reference type.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Position {
    Owned,
    Referenced,
}

impl<'a> Checker<'a> {
    pub(super) fn annotation(&mut self, annotation: &TypeAnnotation<'a>) -> TypeId {
        self.annotation_at(annotation, Position::Owned)
    }

    pub(super) fn return_annotation(&mut self, annotation: Option<&TypeAnnotation<'a>>) -> TypeId {
        annotation.map_or(TypeId::VOID, |annotation| self.annotation(annotation))
    }

    fn annotation_at(&mut self, annotation: &TypeAnnotation<'a>, position: Position) -> TypeId {
        let ty = self.written_type(&annotation.ty, position);
        if self.types.contains_error(ty) {
            self.explain_invalid_type(annotation.span);
            return TypeId::ERROR;
        }
        if self.types.is_resource(ty) != annotation.is_resource {
            let name = self.types.display(ty);
            let (code, message, help) = if annotation.is_resource {
                let message = format!("`{name}` is not a resource type");
                (
                    "invalid-resource-annotation",
                    message,
                    "remove the `@`".into(),
                )
            } else {
                let message = format!("the resource type `{name}` must be marked with `@`");
                (
                    "missing-resource-annotation",
                    message,
                    format!("write `@{name}`"),
                )
            };
            self.error_with_help(code, annotation.span, message, help);
        }
        ty
    }

    /// The error type stands for an earlier error, or else for a type past the store's limits.
    #[cold]
    pub(super) fn explain_invalid_type(&mut self, span: Span) {
        if self.error_count == 0 {
            self.error("type-too-large", span, "this type is too large");
        }
    }

    fn written_type(&mut self, written: &ast::Type<'a>, position: Position) -> TypeId {
        let types = self.types;
        match &written.kind {
            ast::TypeKind::Nominal(path) => {
                let ty = self.named_type(path);
                self.as_value_type(ty, written.span, position)
            }
            ast::TypeKind::Optional(inner) => types.optional(self.written_type(inner, position)),
            ast::TypeKind::Array { element, length } => {
                let element = self.written_type(element, position);
                match length.as_deref() {
                    None => types.array(element),
                    Some((literal, span)) => match self.array_length(literal, *span) {
                        None => TypeId::ERROR,
                        length => types.array_with_length(element, length),
                    },
                }
            }
            ast::TypeKind::Dictionary { key, value } => {
                let key_type = self.written_type(key, position);
                self.check_key_type(key_type, key.span);
                types.dictionary(key_type, self.written_type(value, position))
            }
            ast::TypeKind::Function(function) => {
                let parameters: SmallVec<[TypeId; 4]> = (function.parameters.iter())
                    .map(|parameter| self.annotation_at(parameter, position))
                    .collect();
                let result = (function.return_type.as_ref())
                    .map_or(TypeId::VOID, |result| self.annotation_at(result, position));
                types.function(purity(function.is_view), &parameters, result)
            }
            ast::TypeKind::Reference {
                authorization,
                target,
            } => self.reference_type(authorization, target, written.span),
            ast::TypeKind::Intersection { base, interfaces } => {
                self.intersection_type(base.as_deref(), interfaces, written.span)
            }
            ast::TypeKind::Instantiation { base, arguments } => {
                self.instantiation(base, arguments, written.span)
            }
        }
    }

    /// Refuses the named types that no value can have, or only behind a reference.
    fn as_value_type(&mut self, ty: TypeId, span: Span, position: Position) -> TypeId {
        if ty == TypeId::INCLUSIVE_RANGE {
            let message = "`InclusiveRange` needs a type argument";
            let help = "write the type of its bounds, as in `InclusiveRange<Int>`";
            self.error_with_help("missing-type-argument", span, message, help);
            return TypeId::ERROR;
        }
        let Some(nominal) = self.types.as_nominal(ty) else {
            return ty;
        };
        let name = nominal.qualified_name();
        match nominal.kind {
            NominalKind::Entitlement | NominalKind::EntitlementMapping => {
                let message = format!("`{name}` is for access control and is not a type of values");
                self.error("entitlement-as-type", span, message);
                TypeId::ERROR
            }
            NominalKind::Interface(CompositeKind::Contract)
                if self.rules.has_bare_interface_types() =>
            {
                ty
            }
            NominalKind::Interface(_) => {
                if !self.rules.has_bare_interface_types() {
                    let message = format!("the interface `{name}` is not a type by itself");
                    let help = format!("write `{{{name}}}`");
                    self.error_with_help("interface-as-type", span, message, help);
                }
                self.types.intersection(&[nominal.id])
            }
            NominalKind::Composite(CompositeKind::Attachment) if position == Position::Owned => {
                let message = format!("the attachment `{name}` can only be used by reference");
                let help = format!("write `&{name}`");
                self.error_with_help("attachment-as-type", span, message, help);
                TypeId::ERROR
            }
            _ => ty,
        }
    }

    fn array_length(&mut self, literal: &IntegerLiteral, span: Span) -> Option<u64> {
        let message = match literal.value {
            _ if literal.radix != 10 => "the size of an array type must be written in decimal",
            IntegerValue::Small(length) if length >= 0 => return Some(length.unsigned_abs()),
            _ => "the size of an array type must be between 0 and 9223372036854775807",
        };
        self.error("invalid-array-size", span, message);
        None
    }

    pub(super) fn check_key_type(&mut self, ty: TypeId, span: Span) {
        if !self.types.is_hashable(ty) {
            self.type_error("invalid-key-type", span, ty, |ty| {
                format!("{ty} cannot be the key of a dictionary, since it is not hashable")
            });
        }
    }

    fn reference_type(
        &mut self,
        authorization: &ast::Authorization<'a>,
        target: &ast::Type<'a>,
        span: Span,
    ) -> TypeId {
        let authorization = match authorization {
            ast::Authorization::None => Some(Authorization::Unauthorized),
            ast::Authorization::Auth => Some(Authorization::Auth),
            ast::Authorization::Entitlements(set) => {
                self.entitlement_set(set).map(Authorization::Entitlements)
            }
            ast::Authorization::Mapping(mapping) => {
                let message = "a reference type cannot be authorized by a mapping";
                let help = "give the field `access(mapping ...)` and a type that is no reference";
                self.error_with_help("invalid-mapping-use", mapping.span(), message, help);
                None
            }
        };
        let target = self.written_type(target, Position::Referenced);
        if self.rules.has_strict_references() && self.types.as_optional(target).is_some() {
            let message = "a reference cannot refer to an optional";
            let help = "make the reference optional instead, as in `&T?`";
            self.error_with_help("reference-to-optional", span, message, help);
            return TypeId::ERROR;
        }
        authorization.map_or(TypeId::ERROR, |found| self.types.reference(found, target))
    }

    pub(super) fn entitlement_set(
        &mut self,
        written: &ast::EntitlementSet<'a>,
    ) -> Option<EntitlementSet> {
        let resolved: SmallVec<[NominalId; 4]> = (written.entitlements.iter())
            .filter_map(|path| self.entitlement(path))
            .collect();
        let kind = match written.is_disjunction {
            true => SetKind::Disjunction,
            false => SetKind::Conjunction,
        };
        (resolved.len() == written.entitlements.len())
            .then(|| self.types.entitlement_set(kind, resolved))
    }

    pub(super) fn entitlement(&mut self, path: &NominalType<'a>) -> Option<NominalId> {
        let ty = self.named_type(path);
        match self.types.as_nominal(ty) {
            Some(found) if found.kind == NominalKind::Entitlement => return Some(found.id),
            Some(found) if found.kind == NominalKind::EntitlementMapping => {
                let message = format!("`{path}` is an entitlement mapping, not an entitlement");
                let help = format!("a field takes it as `access(mapping {path})`");
                self.error_with_help("not-an-entitlement", path.span(), message, help);
            }
            _ => self.type_error("not-an-entitlement", path.span(), ty, |ty| {
                format!("{ty} is not an entitlement")
            }),
        }
        None
    }

    pub(super) fn entitlement_mapping(&mut self, path: &NominalType<'a>) -> Option<NominalId> {
        let ty = self.named_type(path);
        match self.types.as_nominal(ty) {
            Some(found) if found.kind == NominalKind::EntitlementMapping => return Some(found.id),
            _ => self.type_error("not-a-mapping", path.span(), ty, |ty| {
                format!("{ty} is not an entitlement mapping")
            }),
        }
        None
    }

    fn intersection_type(
        &mut self,
        base: Option<&ast::Type<'a>>,
        paths: &[NominalType<'a>],
        span: Span,
    ) -> TypeId {
        let base = base.map(|base| (self.written_type(base, Position::Owned), base.span));
        let mut interfaces = SmallVec::<[NominalId; 4]>::new();
        for path in paths {
            let interface = self.intersected_interface(path, &interfaces);
            interfaces.extend(interface);
        }
        if interfaces.len() < paths.len() {
            return TypeId::ERROR;
        }
        let ty = match base {
            Some((base, span)) => self.restricted_type(base, span, &interfaces, paths),
            None if interfaces.is_empty() => {
                self.error("invalid-intersection", span, "this type names no interface");
                TypeId::ERROR
            }
            None => self.types.intersection(&interfaces),
        };
        self.intersections.entry(ty).or_insert(span);
        ty
    }

    fn intersected_interface(
        &mut self,
        path: &NominalType<'a>,
        earlier: &[NominalId],
    ) -> Option<NominalId> {
        let ty = self.named_type(path);
        let Some(interface) = self.types.as_nominal(ty).filter(|it| it.is_interface()) else {
            self.type_error("invalid-intersection", path.span(), ty, |ty| {
                format!("{ty} is not an interface")
            });
            return None;
        };
        let first = earlier.first().map(|&id| self.types.nominal(id));
        let message = if earlier.contains(&interface.id) {
            format!("`{path}` is listed twice")
        } else if let Some(first) = first.filter(|first| first.kind != interface.kind) {
            format!(
                "`{path}` and `{}` are different kinds of interface",
                first.name()
            )
        } else if self.edition.has_restricted_types()
            && interface.composite_kind() == Some(CompositeKind::Contract)
        {
            format!("the contract interface `{path}` cannot restrict a type")
        } else {
            return Some(interface.id);
        };
        self.error("invalid-intersection", path.span(), message);
        None
    }

    fn restricted_type(
        &mut self,
        base: TypeId,
        span: Span,
        interfaces: &[NominalId],
        paths: &[NominalType<'a>],
    ) -> TypeId {
        let composite = self.types.as_nominal(base).filter(|nominal| {
            let kind = nominal.composite_kind();
            matches!(kind, Some(CompositeKind::Struct | CompositeKind::Resource))
        });
        if let Some(composite) = composite {
            for (&interface, path) in interfaces.iter().zip(paths) {
                if !composite.conforms_to(interface) {
                    let message = format!("{} does not conform to `{path}`", self.show(base));
                    self.error("invalid-intersection", path.span(), message);
                }
            }
        } else if !matches!(base, TypeId::ANY_STRUCT | TypeId::ANY_RESOURCE) {
            self.type_error("invalid-intersection", span, base, |ty| {
                format!("only structures and resources can be restricted, not {ty}")
            });
            return TypeId::ERROR;
        }
        self.types.restricted(base, interfaces)
    }

    /// Refuses intersections whose interfaces give one member different types.
    pub(super) fn check_intersection_members(&mut self) {
        let types = self.types;
        for (ty, span) in std::mem::take(&mut self.intersections) {
            let TypeKind::Intersection(intersection) = types.kind(ty) else {
                continue;
            };
            let listed = &*intersection.interfaces;
            if matches!(listed, [only] if types.nominal(*only).conformances().is_empty()) {
                continue;
            }
            let inherited = listed
                .iter()
                .flat_map(|&id| types.nominal(id).conformances());
            let inherited = inherited.filter(|_| self.rules.inherited_members_clash());
            let all = listed.iter().chain(inherited);
            let mut seen = FxHashMap::<_, &Member>::default();
            for member in all.flat_map(|&id| types.nominal(id).members().all()) {
                let overload = self.edition.has_overloading().then_some(member.selector);
                let first = *seen.entry((&member.name, overload)).or_insert(member);
                if !self.is_same(first.ty, member.ty) {
                    let message = format!(
                        "`{}` and `{}` give `{}` different types",
                        types.nominal(first.owner).qualified_name(),
                        types.nominal(member.owner).qualified_name(),
                        member.name,
                    );
                    self.error("intersection-member-clash", span, message);
                    break;
                }
            }
        }
    }

    fn instantiation(
        &mut self,
        base: &ast::Type<'a>,
        arguments: &[TypeAnnotation<'a>],
        span: Span,
    ) -> TypeId {
        let base = match &base.kind {
            ast::TypeKind::Nominal(path) => self.named_type(path),
            _ => self.written_type(base, Position::Owned),
        };
        if !matches!(base, TypeId::CAPABILITY | TypeId::INCLUSIVE_RANGE) {
            self.type_error("type-argument-count", span, base, |ty| {
                format!("{ty} takes no type arguments")
            });
            return TypeId::ERROR;
        }
        let [written] = arguments else {
            let given = count(arguments.len(), "type argument");
            let message = format!("{} takes 1 type argument, not {given}", self.show(base));
            self.error("type-argument-count", span, message);
            return TypeId::ERROR;
        };
        let argument = self.annotation(written);
        let is_never = argument == TypeId::NEVER;
        let wanted = if base == TypeId::CAPABILITY {
            if is_never || matches!(self.types.kind(argument), TypeKind::Reference { .. }) {
                return self.types.capability(Some(argument));
            }
            "a reference type"
        } else {
            if argument
                .as_number()
                .is_some_and(|number| number.is_integer())
            {
                return self.types.inclusive_range(Some(argument));
            }
            "a concrete integer type"
        };
        self.type_error("invalid-type-argument", written.span, argument, |ty| {
            format!("expected {wanted}, found {ty}")
        });
        TypeId::ERROR
    }
}

pub(super) fn purity(is_view: bool) -> Purity {
    if is_view {
        Purity::View
    } else {
        Purity::Impure
    }
}
