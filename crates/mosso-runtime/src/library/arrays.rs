//! The members of arrays.

use mosso_types::{Builtin, TypeId, TypeKind};

use super::elements::{Callback, NewArray, taken, while_locked};
use super::{Call, slice_bounds};
use crate::value::Array;
use crate::{Abort, Context, Value, meter, ops, storage};

/// The index of the first element that equals the argument.
pub(super) fn position(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Option<usize>, Abort> {
    let (array, needle) = (call.loaded_array(cx, 0)?, call.value(1)?);
    if array.packing() == Some(needle.kind()) {
        let position = array.position_of_word(needle.payload());
        cx.charge(meter::array(array, position.unwrap_or(array.len())))?;
        return Ok(position);
    }
    while_locked(call.value(0)?, || {
        for (index, element) in array.iter().enumerate() {
            cx.charge(meter::elements(1))?;
            if ops::equal(cx, needle, &element)? {
                return Ok(Some(index));
            }
        }
        Ok(None)
    })
}

#[inline]
pub(super) fn append(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    ops::append(cx, call.value(0)?, call.value(1)?.clone())?;
    Ok(Value::VOID)
}

pub(super) fn append_all(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let (array, more) = (call.array(0)?, call.loaded_array(cx, 1)?);
    cx.charge(meter::array(more, more.len()))?;
    let is_plain_copy = array.packing().is_some() && array.packing() == more.packing();
    if is_plain_copy && !array.is_paged() && !array.is_locked() {
        array.extend_from(more, 0..more.len())?;
    } else {
        for element in more.iter() {
            ops::append(cx, call.value(0)?, element)?;
        }
    }
    Ok(Value::VOID)
}

pub(super) fn insert(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let (array, index, element) = (call.array(0)?, call.value(1)?, call.value(2)?);
    ops::check_unlocked(*array)?;
    let len = array.total_len();
    let index = (index.to_index().filter(|&index| index <= len))
        .ok_or_else(|| ops::index_error(index, len))?;
    if index == len {
        ops::append(cx, call.value(0)?, element.clone())?;
        return Ok(Value::VOID);
    }
    ops::check_fit(cx, element, ops::element_type(cx, array)?)?;
    ops::check_destination(**array, element)?;
    cx.charge(meter::shift(array, len - index))?;
    ops::load(cx, *array)?;
    array.insert(index, element.clone())?;
    Ok(Value::VOID)
}

pub(super) fn remove(cx: &mut Context<'_>, call: &Call<'_>, index: &Value) -> Result<Value, Abort> {
    let array = call.array(0)?;
    ops::check_unlocked(*array)?;
    let len = array.total_len();
    let index = (index.to_index().filter(|&index| index < len))
        .ok_or_else(|| ops::index_error(index, len))?;
    if index + 1 == len {
        return remove_last(cx, call);
    }
    cx.charge(meter::removal(array, index))?;
    if index == 0 && array.is_paged() {
        let first = storage::array_pop_first(cx, array)?;
        return taken(cx, first, call.result);
    }
    ops::load(cx, *array)?;
    taken(cx, array.remove(index), call.result)
}

#[inline]
pub(super) fn remove_last(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let last = ops::remove_last(cx, call.value(0)?)?;
    taken(cx, last, call.result)
}

pub(super) fn concat(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let (first, second) = (call.loaded_array(cx, 0)?, call.loaded_array(cx, 1)?);
    let joined = derived(cx, first, call.result)?;
    joined.reserve(cx, first.len() + second.len())?;
    if !cx.edition().retypes_containers() && first.ty() != second.ty() {
        let own = ops::element_type(cx, first)?;
        (second.iter()).try_for_each(|element| ops::check_fit(cx, &element, own))?;
    }
    joined.add_range(cx, first, 0..first.len())?;
    joined.add_range(cx, second, 0..second.len())?;
    Ok(joined.finish())
}

pub(super) fn slice(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let array = call.array(0)?;
    let len = array.total_len();
    let range = slice_bounds(call, len, |from, up_to| {
        format!("slice indices [{from}:{up_to}] are out of bounds (size {len})")
    })?;
    let slice = derived(cx, array, call.result)?;
    slice.reserve(cx, range.len())?;
    if array.is_paged() {
        // A page of a long stored list should cost a page, not the list.
        for index in range {
            let element = ops::element(cx, call.value(0)?, &Value::count(index))?;
            slice.add(cx, &element)?;
        }
    } else {
        slice.add_range(cx, array, range)?;
    }
    Ok(slice.finish())
}

pub(super) fn reverse(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let array = call.loaded_array(cx, 0)?;
    let reversed = derived(cx, array, call.result)?;
    reversed.reserve(cx, array.len())?;
    for element in (0..array.len()).rev().filter_map(|index| array.get(index)) {
        reversed.add(cx, &element)?;
    }
    Ok(reversed.finish())
}

pub(super) fn filter(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let array = call.loaded_array(cx, 0)?;
    let predicate = Callback::new(cx, call.value(1)?)?.seeing(cx, call.type_argument);
    let kept = start_filter(cx, array, call.result)?;
    while_locked(call.value(0)?, || {
        for element in array.iter() {
            if predicate.test(cx, &element)? {
                kept.add(cx, &element)?;
            }
        }
        Ok(())
    })?;
    Ok(kept.finish())
}

pub(super) fn map(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let array = call.loaded_array(cx, 0)?;
    let transform = Callback::new(cx, call.value(1)?)?.seeing(cx, call.type_argument);
    let mapped = start_map(cx, array, call.result)?;
    while_locked(call.value(0)?, || {
        for element in array.iter() {
            let result = transform.call(cx, &element)?;
            mapped.push(cx, result)?;
        }
        Ok(())
    })?;
    Ok(mapped.finish())
}

/// What `map` or `filter` does before its first callback, for an engine that makes those itself.
/// Yields the result, which is still empty.
pub fn start_traversal(
    cx: &mut Context<'_>,
    builtin: Builtin,
    call: &Call<'_>,
) -> Result<Value, Abort> {
    let array = call.loaded_array(cx, 0)?;
    let result = match builtin {
        Builtin::ArrayMap => start_map(cx, array, call.result)?,
        _ => start_filter(cx, array, call.result)?,
    };
    Ok(result.finish())
}

fn start_filter(cx: &mut Context<'_>, array: Array<'_>, ty: TypeId) -> Result<NewArray, Abort> {
    let kept = derived(cx, array, ty)?;
    cx.charge(meter::elements(array.len()))?;
    Ok(kept)
}

fn start_map(cx: &mut Context<'_>, array: Array<'_>, ty: TypeId) -> Result<NewArray, Abort> {
    let mapped = NewArray::new(cx, ty)?;
    mapped.reserve(cx, array.len())?;
    Ok(mapped)
}

pub(super) fn to_variable_sized(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    copy_as(cx, call, call.result)
}

pub(super) fn to_constant_sized(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let (ty, len) = (call.inner_result(cx), call.array(0)?.total_len() as u64);
    match cx.types().kind(ty) {
        TypeKind::Array { length, .. } if *length == Some(len) => {
            Ok(Value::optional(Some(copy_as(cx, call, ty)?)))
        }
        _ => Ok(Value::NIL),
    }
}

fn copy_as(cx: &mut Context<'_>, call: &Call<'_>, ty: TypeId) -> Result<Value, Abort> {
    let array = call.loaded_array(cx, 0)?;
    let copy = derived(cx, array, ty)?;
    copy.reserve(cx, array.len())?;
    copy.add_range(cx, array, 0..array.len())?;
    Ok(copy.finish())
}

fn derived(cx: &Context<'_>, source: Array<'_>, ty: TypeId) -> Result<NewArray, Abort> {
    NewArray::derived(cx, ty, ops::element_type(cx, source)?)
}
