//! Shortcuts that make an array or a plain text out of others, or search one.
//!
//! They keep the rules of [`super::containers`]. What spares them most of the general form is that
//! they look up no type.

use std::ops::Range;

use mosso_runtime::value::{Array, Text};
use mosso_runtime::{Value, heap, meter};
use mosso_types::TypeId;

use super::containers::{Out, borrow, price};

/// `array.slice(from:upTo:)`, where the result has the array's type and no element needs a
/// conversion.
///
/// # Safety
///
/// `array` is live.
pub(super) unsafe extern "C" fn slice_array(
    array: u64,
    from: usize,
    up_to: usize,
    out: Out<'_>,
) -> i64 {
    // SAFETY: passed on from the caller.
    let array = unsafe { borrow(array) };
    let array = loaded(&array).filter(|array| from <= up_to && up_to <= array.len());
    price(array.and_then(|array| join(&[(array, from..up_to)], out)))
}

/// `first.concat(second)`, on the terms of [`slice_array`].
///
/// # Safety
///
/// Both are live.
pub(super) unsafe extern "C" fn concat_arrays(first: u64, second: u64, out: Out<'_>) -> i64 {
    // SAFETY: passed on from the caller.
    let (first, second) = unsafe { (borrow(first), borrow(second)) };
    let both = loaded(&first).zip(loaded(&second));
    let both = both.filter(|(first, second)| first.ty() == second.ty());
    price(both.and_then(|(first, second)| join(&[first, second].map(|it| (it, 0..it.len())), out)))
}

#[inline]
fn loaded(array: &Value) -> Option<Array<'_>> {
    array.as_array().filter(|array| !array.is_paged())
}

#[inline]
fn join(parts: &[(Array<'_>, Range<usize>)], out: Out<'_>) -> Option<u64> {
    let count = parts.iter().map(|(_, range)| range.len()).sum();
    let value = Value::array(parts[0].0.shape());
    let joined = value.as_array()?;
    heap::check().and(joined.reserve_exact(count)).ok()?;
    let mut units = meter::array(joined, count);
    for (array, range) in parts.iter().cloned() {
        match joined.packing() {
            Some(_) => joined.extend_from(array, range).ok()?,
            None => units += meter::copy(joined.extend_with_copies(array, range).ok()?),
        }
    }
    out.write(value);
    Some(units)
}

/// `text.utf8`, as an array of the type with this index.
///
/// # Safety
///
/// `text` is live.
pub(super) unsafe extern "C" fn utf8(text: u64, ty: u64, out: Out<'_>) -> i64 {
    // SAFETY: passed on from the caller.
    let text = unsafe { borrow(text) };
    price(text.as_str().and_then(|text| {
        heap::check().ok()?;
        out.write(Value::byte_array(TypeId::from_index(ty as u32), text.as_bytes()).ok()?);
        Some(meter::bytes(text.len()))
    }))
}

/// `text.slice(from:upTo:)`
///
/// # Safety
///
/// `text` is live.
pub(super) unsafe extern "C" fn slice_text(
    text: u64,
    from: usize,
    up_to: usize,
    out: Out<'_>,
) -> i64 {
    // SAFETY: passed on from the caller.
    let text = unsafe { borrow(text) };
    let slice = plain(&text).and_then(|text| text.as_str().get(from..up_to));
    price(slice.and_then(|slice| {
        heap::check_room(slice.len()).ok()?;
        out.write(Value::string(slice));
        Some(meter::bytes(slice.len()))
    }))
}

/// `text[index]`
///
/// # Safety
///
/// `text` is live.
pub(super) unsafe extern "C" fn character_at(text: u64, index: usize, out: Out<'_>) -> i64 {
    // SAFETY: passed on from the caller.
    let text = unsafe { borrow(text) };
    let character = plain(&text).and_then(|text| text.as_str().get(index..)?.get(..1));
    price(character.map(|character| {
        out.write(Value::character(character));
        0
    }))
}

/// `array.contains(needle)`, for strings.
///
/// # Safety
///
/// Both are live.
pub(super) unsafe extern "C" fn contains_text(array: u64, needle: u64, out: Out<'_>) -> i64 {
    // SAFETY: passed on from the caller.
    let (array, needle) = unsafe { (borrow(array), borrow(needle)) };
    // Comparing with such a needle is free, so the time stays in proportion to the array's length.
    let needle = plain(&needle).filter(|&needle| meter::text(needle) == 0);
    let array = array.as_array().filter(|array| !array.is_paged());
    price(array.zip(needle).and_then(|(array, needle)| {
        let mut visited = 0;
        let mut is_found = false;
        while !is_found && let Some(element) = array.get(visited) {
            is_found = plain(&element)?.as_str() == needle.as_str();
            visited += 1;
        }
        out.write(Value::bool(is_found));
        Some(meter::elements(visited))
    }))
}

#[inline]
fn plain(text: &Value) -> Option<Text<'_>> {
    text.as_text().filter(|text| text.is_plain())
}
