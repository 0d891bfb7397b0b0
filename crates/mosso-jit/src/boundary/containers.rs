//! Shortcuts for the usual cases of operations on containers and text.
//!
//! None needs the context. Each either does all that the general form would and returns what that
//! costs, or changes nothing and returns [`DECLINED`]. Operands are borrowed, and a result goes
//! into an uninitialized `out`.

use std::mem::{ManuallyDrop, MaybeUninit};

use mosso_runtime::value::{Array, Dictionary, Shape};
use mosso_runtime::{Value, heap, meter, ops};

const DECLINED: i64 = -1;

pub(super) type Out<'a> = &'a mut MaybeUninit<Value>;

#[inline]
pub(super) fn price(units: Option<u64>) -> i64 {
    units.map_or(DECLINED, u64::cast_signed)
}

/// # Safety
///
/// The payload is that of a live object, which outlives the result.
#[inline]
pub(super) unsafe fn borrow(payload: u64) -> ManuallyDrop<Value> {
    // SAFETY: passed on from the caller, and the count is never given up.
    ManuallyDrop::new(unsafe { Value::from_raw_object(payload) })
}

/// The payload of an empty dictionary with room for `capacity` entries, or null.
///
/// # Safety
///
/// `shape` has come from `Shape::to_bits`.
pub(super) unsafe extern "C" fn new_dictionary(shape: u64, capacity: usize) -> u64 {
    // SAFETY: passed on from the caller.
    let shape = unsafe { Shape::from_bits(shape) };
    let value = Value::dictionary(shape);
    match (value.as_dictionary()).map(|it| heap::check().and(it.reserve(capacity))) {
        Some(Ok(())) => value.into_raw_parts().1,
        _ => 0,
    }
}

/// Adds an entry to a dictionary that has room for it and lacks the key.
///
/// # Safety
///
/// `dictionary` is live, and the other words are two valid values, whose counts are given.
pub(super) unsafe extern "C" fn push_entry(
    dictionary: u64,
    key_tag: u64,
    key: u64,
    tag: u64,
    payload: u64,
) {
    // SAFETY: passed on from the caller.
    let (dictionary, key, value) = unsafe {
        (
            borrow(dictionary),
            Value::from_raw_parts(key_tag, key),
            Value::from_raw_parts(tag, payload),
        )
    };
    if let Some(dictionary) = dictionary.as_dictionary() {
        // With room reserved, this cannot fail.
        let _ = dictionary.push(key, value);
    }
}

/// Makes room for one more element, if the array is of this type and can take one.
///
/// # Safety
///
/// `array` is live.
pub(super) unsafe extern "C" fn make_room(array: u64, ty: u64) {
    // SAFETY: passed on from the caller.
    let array = unsafe { borrow(array) };
    if let Some(array) = changeable(&array).filter(|it| u64::from(it.ty().index()) == ty) {
        // The caller finds out by the capacity whether this has worked.
        let _ = array.reserve(1);
    }
}

#[inline]
fn changeable(array: &Value) -> Option<Array<'_>> {
    (array.as_array()).filter(|array| !array.is_paged() && !array.is_locked())
}

/// `array.insert(at: index, element)`, where the element is known to fit.
///
/// # Safety
///
/// `array` is live, and the last two words are a valid value.
pub(super) unsafe extern "C" fn insert_element(
    array: u64,
    index: usize,
    tag: u64,
    payload: u64,
) -> i64 {
    // SAFETY: passed on from the caller.
    let (array, element) = unsafe { (borrow(array), Value::borrow_raw_parts(tag, payload)) };
    price(changeable(&array).and_then(|array| {
        let shifted = array.len().checked_sub(index)?;
        ops::check_destination(**array, &element).ok()?;
        array.insert(index, Value::clone(&element)).ok()?;
        Some(meter::shift(array, shifted))
    }))
}

/// `array.remove(at: index)`
///
/// # Safety
///
/// `array` is live.
pub(super) unsafe extern "C" fn remove_element(array: u64, index: usize, out: Out<'_>) -> i64 {
    // SAFETY: passed on from the caller.
    let array = unsafe { borrow(array) };
    price(
        changeable(&array)
            .filter(|it| index < it.len())
            .map(|array| {
                let units = meter::removal(array, index);
                out.write(array.remove(index)).note_move();
                units
            }),
    )
}

/// Stores the optional in `place` under a key, both known to fit, and leaves the optional that the
/// entry was in its stead. Unless it declines, the counts of these two change hands.
///
/// # Safety
///
/// `dictionary` is live, and the next two words are a valid value.
pub(super) unsafe extern "C" fn exchange_entry(
    dictionary: u64,
    key_tag: u64,
    key: u64,
    place: &mut Value,
) -> i64 {
    // SAFETY: passed on from the caller.
    let (dictionary, key) = unsafe { (borrow(dictionary), Value::borrow_raw_parts(key_tag, key)) };
    price((dictionary.as_dictionary()).and_then(|dictionary| exchange(dictionary, &key, place)))
}

#[inline]
fn exchange(dictionary: Dictionary<'_>, key: &Value, place: &mut Value) -> Option<u64> {
    if dictionary.is_paged() || dictionary.is_locked() || !key.is_plain_key() {
        return None;
    }
    ops::check_destination(**dictionary, place).ok()?;
    let position = dictionary.find_again(key);
    match position {
        Some(position) if dictionary.wraps_at(position) == u8::MAX => return None,
        None if !place.is_nil() => dictionary.reserve(1).ok()?,
        _ => {}
    }
    *place = Value::optional(match (position, place.take().into_option()) {
        (Some(position), Some(value)) => Some(dictionary.replace_at(position, value)),
        (Some(position), None) => Some(dictionary.remove_at(position)),
        (None, Some(value)) => {
            // With room reserved, this cannot fail.
            let _ = dictionary.push(key.clone(), value);
            None
        }
        (None, None) => None,
    });
    Some(meter::key(key))
}

/// # Safety
///
/// The words are those of a valid value.
pub(super) unsafe extern "C" fn copy(tag: u64, payload: u64, out: Out<'_>) -> i64 {
    // SAFETY: passed on from the caller.
    let value = unsafe { Value::borrow_raw_parts(tag, payload) };
    price(value.deep_copy().ok().map(|(copy, size)| {
        out.write(copy);
        meter::copy(size)
    }))
}

/// Yields a `Bool` in place of a price, so it declines where there would be one.
///
/// # Safety
///
/// Both are payloads of live text of one kind.
pub(super) unsafe extern "C" fn equal_texts(left: u64, right: u64) -> i64 {
    // SAFETY: passed on from the caller.
    let (left, right) = unsafe { (borrow(left), borrow(right)) };
    match (left.as_text(), right.as_text()) {
        (Some(left), Some(right)) if meter::comparison(left, right) == 0 => {
            left.equals(right).into()
        }
        _ => DECLINED,
    }
}
