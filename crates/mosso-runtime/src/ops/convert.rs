//! Giving a value a supertype.

use mosso_types::{Authorization, TypeId, TypeKind, Types};

use super::{entries, load};
use crate::value::{Array, Collection, Dictionary, Shape};
use crate::{Abort, Context, Fault, Kind, Value, meter};

/// What an optional holds.
#[inline]
pub fn force(value: Value) -> Result<Value, Fault> {
    value.into_option().ok_or(Fault::ForceNil)
}

/// The optional that holds a program's value, which may be in many optionals already.
#[inline]
pub fn optional(value: Option<Value>) -> Result<Value, Fault> {
    match value {
        Some(value) => value.checked_wrap().ok_or(Fault::ValueDepth),
        None => Ok(Value::NIL),
    }
}

/// Wraps the value until it is in as many optionals as `ty` has. As on Flow, `nil` gains no wraps,
/// and neither does an optional that an `AnyStruct` holds.
#[inline]
pub fn widen(types: &Types, value: Value, ty: TypeId) -> Result<Value, Fault> {
    wrap_to(value, types.strip_optionals(ty).1)
}

#[inline]
fn wrap_to(value: Value, wraps: u32) -> Result<Value, Fault> {
    if wraps <= value.wraps().into() || matches!(value.kind(), Kind::Nil | Kind::Invalid) {
        return Ok(value);
    }
    Ok(value.with_wraps(wraps.try_into().map_err(|_| Fault::ValueDepth)?))
}

/// The value, which has just been transferred, as one of the supertype `ty`.
#[inline]
pub fn convert(cx: &mut Context<'_>, value: Value, ty: TypeId) -> Result<Value, Abort> {
    let (target, wraps) = cx.types().strip_optionals(ty);
    let value = match converted_type(cx, &value, target) {
        Some(new_type) => {
            let wraps = value.wraps();
            retype(cx, value, new_type)?.with_wraps(wraps)
        }
        None => value,
    };
    Ok(wrap_to(value, wraps)?)
}

/// The run-time type that conversion to `target` gives the value, if that is another one.
#[inline]
pub(super) fn converted_type(cx: &Context<'_>, value: &Value, target: TypeId) -> Option<TypeId> {
    let own = match value.kind() {
        Kind::Reference => value.as_reference()?.ty(),
        Kind::Closure => value.as_closure()?.visible_type(),
        _ => value.as_object()?.ty(),
    };
    if own == target {
        return None;
    }
    let types = cx.types();
    let new_type = match types.kind(target) {
        TypeKind::Reference { .. } => target,
        TypeKind::Array { .. } | TypeKind::Dictionary { .. }
            if cx.edition().retypes_containers() =>
        {
            target
        }
        _ if cx.edition().has_entitlements() => narrow(types, own, target),
        _ => own,
    };
    (new_type != own).then_some(new_type)
}

/// `own`, with each reference in it authorized only as `view` has it. This keeps a downcast from
/// winning back the entitlements that a conversion gave up.
pub(super) fn narrow(types: &Types, own: TypeId, view: TypeId) -> TypeId {
    use TypeKind::{AnyStruct, Array, Capability, Dictionary, Function, Optional, Reference};

    if own == view {
        return own;
    }
    let (own_kind, view_kind) = (types.kind(own), types.kind(view));
    let narrowed = |own, view| narrow(types, own, view);
    let rebuilt = match (own_kind, view_kind) {
        (Optional(inner), Optional(view)) => Optional(narrowed(*inner, *view)),
        (Optional(inner), AnyStruct) => Optional(narrowed(*inner, view)),
        (_, Optional(view)) => return narrowed(own, *view),
        (Array { element, length }, Array { element: view, .. }) => Array {
            element: narrowed(*element, *view),
            length: *length,
        },
        (Array { element, length }, AnyStruct) => Array {
            element: narrowed(*element, view),
            length: *length,
        },
        (Dictionary { key, value }, Dictionary { value: view, .. }) => Dictionary {
            key: *key,
            value: narrowed(*value, *view),
        },
        (Dictionary { key, value }, AnyStruct) => Dictionary {
            key: *key,
            value: narrowed(*value, view),
        },
        (
            Reference { target, .. },
            Reference {
                authorization,
                target: view,
            },
        ) => Reference {
            authorization: authorization.clone(),
            target: narrowed(*target, *view),
        },
        (Reference { target, .. }, AnyStruct) => Reference {
            authorization: Authorization::Unauthorized,
            target: narrowed(*target, view),
        },
        (Capability(Some(borrowed)), Capability(Some(view))) => {
            Capability(Some(narrowed(*borrowed, *view)))
        }
        (Function(function), Function(_) | AnyStruct) => {
            let view = types.as_function(view).map_or(view, |view| view.result);
            let result = narrowed(function.result, view);
            if result == function.result {
                return own;
            }
            return types.function(function.purity, &function.parameters, result);
        }
        _ => return own,
    };
    match rebuilt {
        // Interning takes a lock, and nearly always nothing has changed.
        _ if rebuilt == *own_kind => own,
        Optional(inner) => types.optional(inner),
        Array { element, length } => types.array_with_length(element, length),
        Dictionary { key, value } => types.dictionary(key, value),
        Reference {
            authorization,
            target,
        } => types.reference(authorization, target),
        Capability(borrowed) => types.capability(borrowed),
        _ => own,
    }
}

/// Recurses no deeper than `ty` nests.
fn retype(cx: &mut Context<'_>, value: Value, ty: TypeId) -> Result<Value, Abort> {
    if ty == TypeId::ERROR {
        return Err(Fault::TypeLimit.into());
    }
    if let Some(closure) = value.as_closure() {
        return Ok(closure.with_visible_type(ty));
    }
    if let Some(capability) = value.as_composite() {
        let shape = Shape::of(cx.types(), ty).shared();
        return Ok(Value::composite(shape, capability.fields()));
    }
    let Some(collection) = value.as_collection() else {
        return Ok(value.with_reference_type(ty));
    };
    load(cx, collection)?;
    cx.charge(meter::elements(collection.len()))?;
    let shape = Shape::of(cx.types(), ty);
    let retyped = match (value.as_array(), value.as_dictionary(), cx.types().kind(ty)) {
        (Some(array), _, &TypeKind::Array { element, .. }) => {
            retype_array(cx, array, shape, element)?
        }
        (_, Some(dictionary), &TypeKind::Dictionary { key, value }) => {
            retype_dictionary(cx, dictionary, shape, (key, value))?
        }
        _ => return Err(super::mistyped("a value of the target's kind", &value)),
    };
    retire(collection);
    Ok(retyped)
}

/// A classic reference outlives a move. It must not see the old container again, whose resources
/// have a new owner; nor the new one, which may take elements that the reference's type rules out.
fn retire(old: Collection<'_>) {
    if old.is_resource() {
        old.finish_destruction();
    }
}

fn retype_array(
    cx: &mut Context<'_>,
    array: Array<'_>,
    shape: Shape,
    element_type: TypeId,
) -> Result<Value, Abort> {
    let retyped = Value::array(shape);
    let target = retyped.as_array().expect("it was just made");
    target.reserve_exact(array.len())?;
    for element in array.iter() {
        target.push(convert(cx, element, element_type)?)?;
    }
    Ok(retyped)
}

fn retype_dictionary(
    cx: &mut Context<'_>,
    dictionary: Dictionary<'_>,
    shape: Shape,
    (key_type, value_type): (TypeId, TypeId),
) -> Result<Value, Abort> {
    let retyped = Value::dictionary(shape);
    let target = retyped.as_dictionary().expect("it was just made");
    target.reserve(dictionary.len())?;
    for (key, value) in dictionary.iter() {
        let key = convert(cx, key, key_type)?;
        let value = convert(cx, value, value_type)?;
        entries::store_new(cx, target, key, value)?;
    }
    Ok(retyped)
}
