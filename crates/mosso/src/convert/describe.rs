//! Describes a type in the JSON-Cadence of its edition.

use foldhash::HashSet;
use mosso_check::World;
use mosso_runtime::Fault;
use mosso_types::{
    Authorization, CompositeKind, FunctionType, IntersectionType, Nominal, NominalId, NominalKind,
    Purity, SetKind, TypeId, TypeKind,
};
use serde_json::{Value as Json, json};

use crate::value::{MAX_DEPTH, Type};

/// Deeper than this, a declared type is given by its identifier, as one that is repeated is. Chains
/// of declarations have no bound of their own.
const MAX_NOMINAL_DEPTH: usize = 32;

pub(super) fn describe(world: &World, ty: TypeId) -> Result<Type, Fault> {
    let mut describer = Describer {
        world,
        seen: HashSet::default(),
        depth: 0,
    };
    let (structure, written) = (
        describer.ty(ty)?,
        world.types.display_logged(ty).to_string(),
    );
    Ok(Type::new(world.types.identifier(ty), written, structure))
}

/// The names and types of what a composite stores, by slot.
pub(super) fn stored_fields(world: &World, ty: TypeId) -> Vec<(&str, TypeId)> {
    if let Some(enumeration) = world.types.as_nominal(ty).and_then(Nominal::enumeration) {
        return vec![("rawValue", enumeration.raw_type)];
    }
    match world.class(ty) {
        Some(class) => (class.fields.iter())
            .map(|field| (&*field.name, field.ty))
            .collect(),
        None => world.types.builtin_fields(ty),
    }
}

pub(super) fn public_kind(kind: CompositeKind) -> crate::CompositeKind {
    match kind {
        CompositeKind::Struct => crate::CompositeKind::Struct,
        CompositeKind::Resource => crate::CompositeKind::Resource,
        CompositeKind::Contract => crate::CompositeKind::Contract,
        CompositeKind::Enum => crate::CompositeKind::Enum,
        CompositeKind::Event => crate::CompositeKind::Event,
        CompositeKind::Attachment => crate::CompositeKind::Attachment,
    }
}

struct Describer<'a> {
    world: &'a World,
    seen: HashSet<NominalId>,
    depth: usize,
}

type Described = Result<Json, Fault>;

impl Describer<'_> {
    fn ty(&mut self, ty: TypeId) -> Described {
        if self.depth >= MAX_DEPTH {
            return Err(Fault::TypeLimit);
        }
        self.depth += 1;
        let described = self.structure(ty);
        self.depth -= 1;
        described
    }

    fn optional(&mut self, ty: Option<TypeId>) -> Described {
        ty.map_or(Ok(json!("")), |ty| self.ty(ty))
    }

    fn structure(&mut self, ty: TypeId) -> Described {
        let types = &self.world.types;
        Ok(match *types.kind(ty) {
            TypeKind::Optional(inner) => object("Optional", [("type", self.ty(inner)?)]),
            TypeKind::Array { element, length } => {
                let element = ("type", self.ty(element)?);
                match length {
                    None => object("VariableSizedArray", [element]),
                    Some(size) => object("ConstantSizedArray", [element, ("size", size.into())]),
                }
            }
            TypeKind::Dictionary { key, value } => object(
                "Dictionary",
                [("key", self.ty(key)?), ("value", self.ty(value)?)],
            ),
            TypeKind::Function(ref function) => self.function(ty, function)?,
            TypeKind::Reference {
                ref authorization,
                target,
            } => object(
                "Reference",
                [
                    self.authorization(authorization),
                    ("type", self.ty(target)?),
                ],
            ),
            TypeKind::Intersection(ref intersection) => self.intersection(ty, intersection)?,
            TypeKind::Capability(borrowed) => {
                object("Capability", [("type", self.optional(borrowed)?)])
            }
            TypeKind::InclusiveRange(element) => {
                object("InclusiveRange", [("element", self.optional(element)?)])
            }
            TypeKind::Composite(id) | TypeKind::Interface(id)
                if !types.nominal(id).is_builtin() =>
            {
                self.nominal(types.nominal(id))?
            }
            _ => object(&types.identifier(ty), []),
        })
    }

    fn function(&mut self, ty: TypeId, function: &FunctionType) -> Described {
        let parameters = function.parameters.iter().map(|&ty| ("", ty));
        let parts = [
            ("typeID", self.world.types.identifier(ty).into()),
            ("parameters", self.parameters(parameters.collect())?),
            ("return", self.ty(function.result)?),
        ];
        let mut described = object("Function", parts);
        if self.world.edition().has_view_functions() {
            let is_view = function.purity == Purity::View;
            described["typeParameters"] = json!([]);
            described["purity"] = if is_view { "view" } else { "" }.into();
        }
        Ok(described)
    }

    fn parameters(&mut self, parameters: Vec<(&str, TypeId)>) -> Described {
        let describe = |(name, ty)| Ok(json!({"label": "", "id": name, "type": self.ty(ty)?}));
        parameters.into_iter().map(describe).collect()
    }

    fn authorization(&self, authorization: &Authorization) -> (&'static str, Json) {
        if !self.world.edition().has_entitlements() {
            return ("authorized", (*authorization == Authorization::Auth).into());
        }
        let kind = match authorization {
            Authorization::Entitlements(set) => match set.kind() {
                SetKind::Conjunction => "EntitlementConjunctionSet",
                SetKind::Disjunction => "EntitlementDisjunctionSet",
            },
            _ => "Unauthorized",
        };
        let entitlements = authorization.entitlements().iter().map(|&id| {
            let identifier = self.world.types.nominal(id).identifier();
            object("Entitlement", [("typeID", identifier.into())])
        });
        let entitlements = Some(entitlements.collect::<Vec<_>>()).filter(|all| !all.is_empty());
        let described = object(kind, [("entitlements", entitlements.into())]);
        ("authorization", described)
    }

    fn intersection(&mut self, ty: TypeId, intersection: &IntersectionType) -> Described {
        let types = &self.world.types;
        let id = ("typeID", types.identifier(ty).into());
        let is_restricted = self.world.edition().has_restricted_types();
        let base = self.optional(is_restricted.then_some(intersection.base))?;
        let interfaces = intersection.interfaces.iter();
        let interfaces = interfaces.map(|&id| self.ty(types.nominal(id).ty));
        let interfaces = interfaces.collect::<Described>()?;
        Ok(if is_restricted {
            object(
                "Restriction",
                [id, ("type", base), ("restrictions", interfaces)],
            )
        } else {
            object("Intersection", [id, ("types", interfaces)])
        })
    }

    fn nominal(&mut self, nominal: &Nominal) -> Described {
        let is_new = self.depth <= MAX_NOMINAL_DEPTH && self.seen.insert(nominal.id);
        let Some(kind) = nominal.composite_kind().filter(|_| is_new) else {
            return Ok(nominal.identifier().into());
        };
        let name = public_kind(kind).name();
        let fields = match nominal.kind {
            NominalKind::Composite(_) => stored_fields(self.world, nominal.ty),
            _ => (nominal.members().all().iter())
                .filter(|member| member.is_field())
                .map(|field| (&*field.name, field.ty))
                .collect(),
        };
        let raw_type = nominal.enumeration().map(|cases| cases.raw_type);
        let inner = self.optional(raw_type.or(nominal.attachment_base()))?;
        let describe = |&(name, ty)| Ok(json!({"id": name, "type": self.ty(ty)?}));
        let described_fields = fields.iter().map(describe).collect::<Described>()?;
        let initializers = match kind {
            CompositeKind::Event => vec![self.parameters(fields)?],
            _ => Vec::new(),
        };
        let parts = [
            ("type", inner),
            ("typeID", nominal.identifier().into()),
            ("fields", described_fields),
            ("initializers", initializers.into()),
        ];
        Ok(match nominal.is_interface() {
            true => object(&format!("{name}Interface"), parts),
            false => object(name, parts),
        })
    }
}

fn object<const N: usize>(kind: &str, parts: [(&str, Json); N]) -> Json {
    [("kind", kind.into())].into_iter().chain(parts).collect()
}
