//! Making and following references, and watching the receiver of a resource's method.

use mosso_types::{TypeId, TypeKind};

use super::mistyped;
use crate::value::{Life, Object, Referent};
use crate::{Abort, Context, Fault, Kind, Value, storage};

/// A reference of type `ty` to the value, or an optional one if `ty` is optional.
#[inline]
pub fn reference(cx: &mut Context<'_>, value: Value, ty: TypeId) -> Result<Value, Abort> {
    let types = cx.types();
    let (ty, optionals) = types.strip_optionals(ty);
    let is_edition_strict = cx.edition().moves_invalidate_references();
    if value.kind() == Kind::Nil && u32::from(value.wraps()) < optionals {
        return Ok(value);
    }
    // A classic reference may be to an optional. Otherwise it is to what the optional holds.
    let kept_wraps = match types.kind(ty) {
        TypeKind::Reference { target, .. } => types.strip_optionals(*target).1,
        _ => return Err(Abort::internal("a reference has no reference type")),
    };
    if value.kind() == Kind::Nil && kept_wraps == 0 {
        return Err(Fault::ReferenceToNil.into());
    }
    let wraps = value.wraps().min(kept_wraps.try_into().unwrap_or(u8::MAX));
    let target = value.with_wraps(wraps);
    let reference = if target.kind() == Kind::Reference && is_edition_strict {
        pass_on(cx, target, ty)?
    } else {
        if let Some(object) = target.as_object().filter(|object| object.is_resource())
            && is_edition_strict
        {
            object.observe();
        }
        Value::reference(ty, target)
    };
    Ok(reference.with_wraps(optionals.try_into().map_err(|_| Fault::ValueDepth)?))
}

/// An element of type `AnyStruct` that is read through a reference may itself be a reference. It
/// is then handed out with the narrower type, in place of a reference to a reference.
fn pass_on(cx: &mut Context<'_>, inner: Value, ty: TypeId) -> Result<Value, Abort> {
    if !super::is_instance(cx, &inner, ty)? {
        return Err(Fault::NestedReference.into());
    }
    Ok(inner.with_reference_type(ty))
}

/// The target of a reference, which is not copied.
#[inline]
pub fn dereference(cx: &mut Context<'_>, value: &Value) -> Result<Value, Abort> {
    let reference = (value.as_reference()).ok_or_else(|| mistyped("a reference", value))?;
    let target = match reference.referent() {
        Referent::Direct(object) => object.to_value(),
        Referent::Boxed(target) => target,
        Referent::Located(locator) => return storage::dereference(cx, locator, reference.ty()),
    };
    if let Some(object) = target.as_object() {
        if cx.edition().moves_invalidate_references() {
            if object.generation() != reference.generation() {
                return Err(Fault::InvalidatedReference.into());
            }
        } else if object.life() == Life::Destroyed {
            return Err(Fault::DestroyedResource.into());
        }
    }
    Ok(target)
}

/// Fails for a reference that a move has invalidated. One into storage is not looked up.
#[inline]
pub fn check_reference(value: &Value) -> Result<&Value, Fault> {
    if let Some(reference) = value.as_reference()
        && let Referent::Direct(object) = reference.referent()
        && object.generation() != reference.generation()
    {
        return Err(Fault::InvalidatedReference);
    }
    Ok(value)
}

/// Starts to watch the receiver of a resource's method, and returns its generation.
#[inline]
pub fn watch(receiver: &Value) -> Result<u32, Fault> {
    match receiver.as_object() {
        Some(object) if object.life() == Life::Destroyed => Err(Fault::DestroyedResource),
        object => Ok(object.map_or(0, Object::observe)),
    }
}

/// Fails if the receiver has been moved or destroyed since [`watch`] returned `generation`.
#[inline]
pub fn check_watched(receiver: &Value, generation: u32) -> Result<(), Fault> {
    match receiver.as_object() {
        Some(object) if object.generation() != generation => Err(Fault::MovedResource),
        _ => Ok(()),
    }
}
