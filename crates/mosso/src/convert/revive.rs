//! Brings back in what an execution exported: a script's result or an event, for a test to look at.
//!
//! Such a value is checked against its types as an argument is, but may be of any kind of data. It
//! is a copy, so a reference in it refers to a copy too.

use mosso_check::ModuleId;
use mosso_runtime::value::Shape;
use mosso_runtime::{Abort, Context, Value as Inner, ops};
use mosso_types::{Authorization, TypeId, TypeKind, Types};

use super::describe::describe;
use super::import::{Imported, Importer, Origin, refuse};
use super::resolve::described_type;
use crate::value::{Capability, CompositeKind, Value};

/// Types are looked up from the module `scope`.
pub(crate) fn revive(
    cx: &mut Context<'_>,
    scope: ModuleId,
    value: &Value,
    ty: TypeId,
) -> Imported<Inner> {
    Importer::new(cx, scope, Origin::Execution).import(value, ty)
}

/// The type to revive a result as, whose function in the module `scope` declares it as `declared`.
/// That module may know an older or newer version of a contract than this execution does.
pub(crate) fn revived_type(
    cx: &mut Context<'_>,
    scope: ModuleId,
    declared: TypeId,
) -> Imported<TypeId> {
    let described = describe(cx.world, without_references(cx.types(), declared))?;
    described_type(cx, scope, described.structure())
}

/// A reference to data leaves a script as that data.
fn without_references(types: &Types, ty: TypeId) -> TypeId {
    let inner = |ty| without_references(types, ty);
    match *types.kind(ty) {
        TypeKind::Reference { target, .. } if is_data(types, target) => inner(target),
        TypeKind::Optional(wrapped) => types.optional(inner(wrapped)),
        TypeKind::Array { element, length } => types.array_with_length(inner(element), length),
        TypeKind::Dictionary { key, value } => types.dictionary(key, inner(value)),
        _ => ty,
    }
}

fn is_data(types: &Types, ty: TypeId) -> bool {
    let kind = types
        .as_nominal(ty)
        .and_then(|nominal| nominal.composite_kind());
    !types.is_resource(ty) && kind != Some(mosso_types::CompositeKind::Contract)
}

impl Importer<'_, '_> {
    /// A value of a kind that no argument can be, with its type.
    pub(super) fn revive(
        &mut self,
        value: &Value,
        expected: TypeId,
    ) -> Imported<Option<(Inner, TypeId)>> {
        let types = self.cx.types();
        let (target, ty) = match (value, types.kind(expected)) {
            (_, &TypeKind::Reference { target, .. }) => (self.import(value, target)?, expected),
            (Value::Capability(capability), _) => return self.capability(capability).map(Some),
            // Only a reference can have taken a resource to a place that is not for resources.
            (Value::Composite(composite), TypeKind::AnyStruct)
                if composite.kind() == CompositeKind::Resource =>
            {
                let resource = self.import(value, TypeId::ANY_RESOURCE)?;
                let ty = ops::type_of(self.cx, &resource)?;
                (resource, types.reference(Authorization::Unauthorized, ty))
            }
            _ => return Ok(None),
        };
        Ok(Some((ops::reference(self.cx, target, ty)?, ty)))
    }

    fn capability(&mut self, capability: &Capability) -> Imported<(Inner, TypeId)> {
        let id = capability
            .id
            .ok_or_else(|| refuse("a capability needs an ID"))?;
        let borrow_type = capability.borrow_type.as_ref();
        let borrow_type = borrow_type.map(|ty| described_type(self.cx, self.scope, ty.structure()));
        let ty = self.cx.types().capability(borrow_type.transpose()?);
        let fields = vec![
            Inner::address(capability.address.0),
            self.import(&id.into(), TypeId::UINT64)?,
        ];
        Ok((self.builtin_structure(ty, fields)?, ty))
    }

    pub(super) fn builtin_structure(&self, ty: TypeId, fields: Vec<Inner>) -> Result<Inner, Abort> {
        let types = self.cx.types();
        if types.builtin_fields(ty).len() != fields.len() {
            return Err(refuse(format!(
                "a `{}` cannot leave its execution",
                types.display(ty)
            )));
        }
        Ok(Inner::composite(Shape::of(types, ty), fields))
    }
}
