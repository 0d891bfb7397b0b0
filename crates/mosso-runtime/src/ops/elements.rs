//! The elements of arrays, and the checks that every change to a collection passes.

use mosso_types::{TypeId, TypeKind};

use super::cast::{own_type, under_wraps};
use super::{mistyped, type_of};
use crate::value::{Array, Collection, Shape};
use crate::{Abort, Context, Fault, Value, storage};

/// A new array of type `ty`.
#[inline]
pub fn array_literal(
    cx: &mut Context<'_>,
    ty: TypeId,
    elements: impl IntoIterator<Item = Value>,
) -> Result<Value, Abort> {
    Ok(Value::array_of(Shape::of(cx.types(), ty), elements)?)
}

/// `array[index]`, neither copied nor moved.
#[inline]
pub fn element(cx: &mut Context<'_>, array: &Value, index: &Value) -> Result<Value, Abort> {
    let array = as_array(array)?;
    let index = checked_index(array, index)?;
    match array.get(index) {
        Some(element) => Ok(element),
        None => storage::array_get(cx, array, index),
    }
}

/// Stores `array[index]`, and returns what it was.
#[inline]
pub fn replace_element(
    cx: &mut Context<'_>,
    array: &Value,
    index: &Value,
    value: Value,
) -> Result<Value, Abort> {
    let array = as_array(array)?;
    check_unlocked(*array)?;
    let index = checked_index(array, index)?;
    check_fit(cx, &value, element_type(cx, array)?)?;
    super::check_destination(**array, &value)?;
    if array.is_paged() {
        return storage::array_replace(cx, array, index, value);
    }
    Ok(array.replace(index, value))
}

#[inline]
pub fn append(cx: &mut Context<'_>, array: &Value, value: Value) -> Result<(), Abort> {
    let array = as_array(array)?;
    check_unlocked(*array)?;
    check_fit(cx, &value, element_type(cx, array)?)?;
    super::check_destination(**array, &value)?;
    if array.is_paged() {
        return storage::array_push(cx, array, value);
    }
    Ok(array.push(value)?)
}

/// The last element, which counts as moved.
#[inline]
pub fn remove_last(cx: &mut Context<'_>, array: &Value) -> Result<Value, Abort> {
    let array = as_array(array)?;
    check_unlocked(*array)?;
    let last = match array.pop() {
        Some(last) => last,
        None if array.paged_len() == 0 => return Err(index_error(&Value::int(-1), 0)),
        None => storage::array_pop(cx, array)?,
    };
    last.note_move();
    Ok(last)
}

/// Makes an array or dictionary refuse changes until [`unlock`].
#[inline]
pub fn lock(collection: &Value) -> Result<(), Fault> {
    match collection.as_collection() {
        Some(collection) if !collection.lock() => Err(Fault::CallDepth),
        _ => Ok(()),
    }
}

#[inline]
pub fn unlock(collection: &Value) {
    if let Some(collection) = collection.as_collection() {
        collection.unlock();
    }
}

#[cold]
pub fn index_error(index: &Value, len: usize) -> Abort {
    let index = crate::format::brief_integer(index);
    let message = format!("array index out of bounds: {index}, but size is {len}");
    Abort::new("index-out-of-bounds", message)
}

#[inline]
fn as_array(value: &Value) -> Result<Array<'_>, Abort> {
    value.as_array().ok_or_else(|| mistyped("an array", value))
}

#[inline]
fn checked_index(array: Array<'_>, index: &Value) -> Result<usize, Abort> {
    let len = array.total_len();
    (index.to_index().filter(|&index| index < len)).ok_or_else(|| index_error(index, len))
}

#[inline]
pub(crate) fn element_type(cx: &Context<'_>, array: Array<'_>) -> Result<TypeId, Abort> {
    match cx.types().kind(array.ty()) {
        TypeKind::Array { element, .. } => Ok(*element),
        _ => Err(Abort::internal("an array has no array type")),
    }
}

#[inline]
pub(crate) fn check_unlocked(collection: Collection<'_>) -> Result<(), Fault> {
    if collection.is_locked() {
        return Err(Fault::MutatedDuringIteration);
    }
    Ok(())
}

/// Checks a value against the run-time type of the container that it goes into, which covariance
/// lets be narrower than the static one. It always passes if the two are the same.
#[inline]
pub(crate) fn check_fit(cx: &mut Context<'_>, value: &Value, ty: TypeId) -> Result<(), Abort> {
    if let Some(inner) = under_wraps(cx, value, ty) {
        let own = own_type(cx, value)?;
        if own == inner || cx.types().is_settled_subtype(own, inner) {
            return Ok(());
        }
    }
    check_unusual_fit(cx, value, ty)
}

/// A reference may still fit by what it points to.
#[cold]
fn check_unusual_fit(cx: &mut Context<'_>, value: &Value, ty: TypeId) -> Result<(), Abort> {
    if super::is_instance(cx, value, ty)? {
        return Ok(());
    }
    let found = type_of(cx, value)?;
    let (expected, found) = (cx.types().display(ty), cx.types().display(found));
    let message =
        format!("invalid container update: expected a subtype of `{expected}`, found `{found}`");
    Err(Abort::new("container-update", message))
}
