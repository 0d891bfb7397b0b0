//! Run-time types, and the casts that look at them.

use mosso_check::tree::CastKind;
use mosso_types::{Authorization, TypeId, TypeKind};

use super::convert::{converted_type, narrow};
use super::{convert, copy_priced, dereference, load, mistyped};
use crate::value::{Reference, Referent};
use crate::{Abort, Context, Fault, Kind, Value, limits, meter};

/// The type that `getType()` reports.
pub fn type_of(cx: &mut Context<'_>, value: &Value) -> Result<TypeId, Abort> {
    let types = cx.types();
    let mut ty = match value.as_reference() {
        Some(reference) if cx.edition().has_entitlements() => {
            let (authorization, _) = reference_parts(cx, reference)?;
            types.reference(authorization.clone(), visible_target(cx, value, reference)?)
        }
        _ => own_type(cx, value)?,
    };
    for _ in 0..value.wraps() {
        ty = types.optional(ty);
    }
    if ty == TypeId::ERROR {
        return Err(Fault::TypeLimit.into());
    }
    Ok(ty)
}

/// The type of what is inside the value's optionals. For a reference, the type it was given.
#[inline]
pub(super) fn own_type(cx: &Context<'_>, value: &Value) -> Result<TypeId, Abort> {
    let ty = match value.kind() {
        Kind::Composite | Kind::Array | Kind::Dictionary => value.as_object().map(|it| it.ty()),
        Kind::String => Some(TypeId::STRING),
        Kind::Character => Some(TypeId::CHARACTER),
        Kind::Bool => Some(TypeId::BOOL),
        Kind::Address => Some(TypeId::ADDRESS),
        Kind::Void => Some(TypeId::VOID),
        Kind::Type => Some(TypeId::META_TYPE),
        Kind::Nil => Some(cx.types().optional(TypeId::NEVER)),
        Kind::Enum => value.as_enum_case().map(|(ty, _)| ty),
        Kind::Path => value.as_path().map(|(domain, _)| domain.type_id()),
        Kind::Closure => value.as_closure().map(|closure| closure.visible_type()),
        Kind::Reference => value.as_reference().map(Reference::ty),
        kind => kind.number_type().map(|number| number.type_id()),
    };
    ty.ok_or_else(|| mistyped("a value with a type", value))
}

/// Whether the value's run-time type is a subtype of `ty`. Elements are not looked at.
#[inline]
pub fn is_instance(cx: &mut Context<'_>, value: &Value, ty: TypeId) -> Result<bool, Abort> {
    let Some(ty) = under_wraps(cx, value, ty) else {
        return Ok(false);
    };
    if let Some(reference) = value.as_reference() {
        return is_reference_instance(cx, value, reference, ty);
    }
    // `nil` does not know what it is the absence of, which may be a resource.
    if value.kind() == Kind::Nil && ty == TypeId::ANY_RESOURCE {
        return Ok(true);
    }
    let own = own_type(cx, value)?;
    Ok(own == ty || cx.types().is_settled_subtype(own, ty))
}

/// The type that what is inside the value's optionals must have, for the value to be a `ty`.
#[inline]
pub(super) fn under_wraps(cx: &Context<'_>, value: &Value, mut ty: TypeId) -> Option<TypeId> {
    for _ in 0..value.wraps() {
        match cx.types().as_optional(ty) {
            Some(inner) => ty = inner,
            None => return holds_optionals(ty).then_some(ty),
        }
    }
    Some(ty)
}

fn holds_optionals(ty: TypeId) -> bool {
    matches!(
        ty,
        TypeId::ANY_STRUCT | TypeId::ANY_RESOURCE | TypeId::ANY | TypeId::STORABLE
    )
}

fn is_reference_instance(
    cx: &mut Context<'_>,
    value: &Value,
    reference: Reference<'_>,
    ty: TypeId,
) -> Result<bool, Abort> {
    let types = cx.types();
    let TypeKind::Reference {
        authorization: wanted,
        target,
    } = types.kind(types.strip_optionals(ty).0)
    else {
        return Ok(types.is_settled_subtype(reference.ty(), ty));
    };
    let (held, _) = reference_parts(cx, reference)?;
    if cx.edition().has_entitlements() {
        return Ok(held.satisfies(wanted)
            && types.is_settled_subtype(visible_target(cx, value, reference)?, *target));
    }
    if *held != Authorization::Auth && !types.is_settled_subtype(reference.ty(), ty) {
        return Ok(false);
    }
    let referent = dereference(cx, value)?;
    let referent_type = boxed_type(cx, &referent)?;
    Ok(types.is_settled_subtype(referent_type, *target))
}

/// The type of a reference's target, with no more entitlements in it than the reference shows.
fn visible_target(
    cx: &mut Context<'_>,
    value: &Value,
    reference: Reference<'_>,
) -> Result<TypeId, Abort> {
    let (_, borrowed) = reference_parts(cx, reference)?;
    if let Referent::Located(_) = reference.referent() {
        return Ok(borrowed);
    }
    let referent = dereference(cx, value)?;
    Ok(narrow(cx.types(), boxed_type(cx, &referent)?, borrowed))
}

/// The type of a reference's target, found without following any further reference.
fn boxed_type(cx: &Context<'_>, referent: &Value) -> Result<TypeId, Abort> {
    let inner = own_type(cx, referent)?;
    Ok((0..referent.wraps()).fold(inner, |ty, _| cx.types().optional(ty)))
}

fn reference_parts<'w>(
    cx: &Context<'w>,
    reference: Reference<'_>,
) -> Result<(&'w Authorization, TypeId), Abort> {
    match cx.types().kind(reference.ty()) {
        TypeKind::Reference {
            authorization,
            target,
        } => Ok((authorization, *target)),
        _ => Err(Abort::internal("a reference has no reference type")),
    }
}

/// `as?`, `as!`, or the test whether they would succeed, which yields a `Bool`.
pub fn cast(
    cx: &mut Context<'_>,
    kind: CastKind,
    value: &Value,
    target: TypeId,
) -> Result<Value, Abort> {
    let inner_target = cx.types().strip_optionals(target).0;
    let mut value = value.clone();
    if cx.edition().casts_unwrap_optionals() && !holds_optionals(inner_target) {
        value = rebind_storage_reference(cx, value.with_wraps(0), inner_target)?;
    }
    let passes = passes(cx, &value, target, 0)?;
    match kind {
        CastKind::Test => return Ok(Value::bool(passes)),
        CastKind::Optional if !passes => return Ok(Value::NIL),
        CastKind::Forced if !passes => return Err(failed_cast(cx, &value, target)),
        CastKind::Optional | CastKind::Forced => {}
    }
    // Conversion gives the operand's elements to a new container, and the operand lives on.
    if value.as_collection().is_some() && converted_type(cx, &value, inner_target).is_some() {
        value = copy_priced(cx, &value)?;
    }
    let value = convert(cx, value, target)?;
    match kind {
        CastKind::Optional => Ok(value.checked_wrap().ok_or(Fault::ValueDepth)?),
        _ => Ok(value),
    }
}

/// What a storage slot holds may change, so a reference to one can be cast to any unauthorized
/// reference type. The type is checked on each use.
fn rebind_storage_reference(cx: &Context<'_>, value: Value, to: TypeId) -> Result<Value, Abort> {
    let types = cx.types();
    let is_located = |it: &Reference<'_>| matches!(it.referent(), Referent::Located(_));
    if let Some(reference) = value.as_reference().filter(is_located)
        && let TypeKind::Reference { target, .. } = types.kind(to)
        && narrow(types, to, TypeId::ANY_STRUCT) == to
    {
        let ty = types.reference(reference_parts(cx, reference)?.0.clone(), *target);
        return Ok(value.with_reference_type(ty));
    }
    Ok(value)
}

/// Where copies retype containers, their types say little, so a cast looks at the elements.
fn passes(cx: &mut Context<'_>, value: &Value, ty: TypeId, depth: usize) -> Result<bool, Abort> {
    if is_instance(cx, value, ty)? {
        return Ok(true);
    }
    let (Some(collection), Some(ty)) = (value.as_collection(), under_wraps(cx, value, ty)) else {
        return Ok(false);
    };
    let types = cx.types();
    if !cx.edition().retypes_containers() || collection.is_resource() != types.is_resource(ty) {
        return Ok(false);
    }
    // An empty container has only its own type to go by.
    if depth == 0 && collection.total_len() == 0 {
        return Ok(false);
    }
    let depth = limits::descend(depth)?;
    let part_passes = |cx: &mut Context<'_>, part: Value, ty| {
        cx.charge(meter::elements(1))?;
        passes(cx, &part, ty, depth)
    };
    let target = types.kind(types.strip_optionals(ty).0);
    match (types.kind(collection.ty()), target) {
        (TypeKind::Array { length: own, .. }, TypeKind::Array { element, length })
            if own == length =>
        {
            load(cx, collection)?;
            for part in collection.as_array().into_iter().flat_map(|it| it.iter()) {
                if !part_passes(cx, part, *element)? {
                    return Ok(false);
                }
            }
        }
        (TypeKind::Dictionary { .. }, TypeKind::Dictionary { key, value }) => {
            load(cx, collection)?;
            for entry in (collection.as_dictionary().into_iter()).flat_map(|it| it.iter()) {
                if !part_passes(cx, entry.0, *key)? || !part_passes(cx, entry.1, *value)? {
                    return Ok(false);
                }
            }
        }
        _ => return Ok(false),
    }
    Ok(true)
}

#[cold]
fn failed_cast(cx: &mut Context<'_>, value: &Value, target: TypeId) -> Abort {
    let found = match type_of(cx, value) {
        Ok(found) => cx.types().display(found),
        Err(abort) => return abort,
    };
    let expected = cx.types().display(target);
    let message = format!("failed to force-cast value: expected type `{expected}`, got `{found}`");
    Abort::new("force-cast", message)
}
