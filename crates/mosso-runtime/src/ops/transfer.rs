//! Copies, and loading what a copy needs. A move is `Value::note_move`.

use crate::value::{Collection, CopyError, Life, Object};
use crate::{Abort, Context, Fault, Value, meter, storage};

/// The largest value that [`copy_if_small`] copies.
const MAX_FREE_COPY: u64 = 256;

/// For a `Copy` node that is elided: a deep copy, or the value itself if it is large or paged. It
/// is free, so it must take no more than constant time, and it never fails.
#[inline]
pub fn copy_if_small(value: &Value) -> Value {
    if value.needs_copy()
        && value
            .copy_size_up_to(MAX_FREE_COPY)
            .is_ok_and(|size| size <= MAX_FREE_COPY)
        && let Ok((copy, _)) = value.deep_copy()
    {
        return copy;
    }
    value.clone()
}

/// A deep copy, charged by its size.
#[inline]
pub fn copy_priced(cx: &mut Context<'_>, value: &Value) -> Result<Value, Abort> {
    if !value.needs_copy() {
        return Ok(value.clone());
    }
    let (copy, size) = with_loaded(cx, value, Value::deep_copy)?;
    cx.charge(meter::copy(size))?;
    Ok(copy)
}

/// Fails if a resource that is stored into this container would be lost there: because the
/// container has been destroyed, or is the resource itself or inside it.
#[inline]
pub fn check_destination(container: Object<'_>, value: &Value) -> Result<(), Fault> {
    let Some(resource) = value.as_object().filter(|object| object.is_resource()) else {
        return Ok(());
    };
    if container.life() == Life::Destroyed {
        return Err(Fault::DestroyedResource);
    }
    if container.is_within(resource) {
        return Err(Fault::RecursiveTransfer);
    }
    Ok(())
}

/// Charges what [`copy_priced`] would, for an engine that finds it can do without the copy.
pub fn charge_copy(cx: &mut Context<'_>, value: &Value) -> Result<(), Abort> {
    let size = with_loaded(cx, value, Value::copy_size)?;
    Ok(cx.charge(meter::copy(size))?)
}

#[inline]
fn with_loaded<T>(
    cx: &mut Context<'_>,
    value: &Value,
    walk: impl Fn(&Value) -> Result<T, CopyError>,
) -> Result<T, Abort> {
    let mut result = walk(value);
    if matches!(result, Err(CopyError::Paged)) {
        load_deep(cx, value)?;
        result = walk(value);
    }
    result.map_err(|error| match error {
        CopyError::OutOfMemory => Fault::MemoryLimit.into(),
        CopyError::Paged => Abort::internal("a loaded container is still paged"),
    })
}

/// Makes an array or dictionary hold all of its elements itself.
#[inline]
pub fn load(cx: &mut Context<'_>, collection: Collection<'_>) -> Result<(), Abort> {
    if !collection.is_paged() {
        return Ok(());
    }
    match (collection.as_array(), collection.as_dictionary()) {
        (Some(array), _) => storage::load_array(cx, array),
        (_, Some(dictionary)) => storage::load_dictionary(cx, dictionary),
        _ => Ok(()),
    }
}

/// Loads every collection that a copy of the value would copy.
pub fn load_deep(cx: &mut Context<'_>, value: &Value) -> Result<(), Abort> {
    let mut pending = vec![value.clone()];
    while let Some(value) = pending.pop() {
        if let Some(collection) = value.as_collection() {
            load(cx, collection)?;
        }
        if let Some(array) = value.as_array().filter(|array| array.packing().is_none()) {
            pending.extend(array.iter().filter(Value::needs_copy));
        } else if let Some(dictionary) = value.as_dictionary() {
            let parts = dictionary.iter().flat_map(|(key, value)| [key, value]);
            pending.extend(parts.filter(Value::needs_copy));
        } else if let Some(composite) = value.as_composite() {
            let parts = composite.fields().chain(composite.attachments());
            pending.extend(parts.filter(Value::needs_copy));
        }
    }
    Ok(())
}
