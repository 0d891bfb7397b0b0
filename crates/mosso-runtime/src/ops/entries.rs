//! The entries of dictionaries.
//!
//! A key that is a structure, array or dictionary is hashed and compared here, which may run the
//! program's own `hashValue` and `equals`. The dictionary is locked meanwhile, so these can read it
//! but abort if they change it.

use mosso_types::{TypeId, TypeKind};

use super::compare::{digest, equal};
use super::{check_fit, check_unlocked, copy_priced, lock, mistyped, optional, unlock};
use crate::value::{Dictionary, Shape};
use crate::{Abort, Context, Fault, Value, meter, storage};

/// A new dictionary of type `ty`.
pub fn dictionary_literal(
    cx: &mut Context<'_>,
    ty: TypeId,
    entries: impl IntoIterator<Item = (Value, Value)>,
) -> Result<Value, Abort> {
    let literal = Value::dictionary(Shape::of(cx.types(), ty));
    let dictionary = as_dictionary(&literal)?;
    let entries = entries.into_iter();
    dictionary.reserve(entries.size_hint().0)?;
    for (key, value) in entries {
        store_new(cx, dictionary, key, value)?;
    }
    Ok(literal)
}

/// Fills a new dictionary, where a repeated key must not drop a resource.
pub(super) fn store_new(
    cx: &mut Context<'_>,
    dictionary: Dictionary<'_>,
    key: Value,
    value: Value,
) -> Result<(), Abort> {
    match store(cx, dictionary, key, value)? {
        Some(_) if dictionary.is_resource() => Err(Fault::DuplicateKey.into()),
        _ => Ok(()),
    }
}

/// `dictionary[key]`, an optional that is neither copied nor moved.
#[inline]
pub fn entry(cx: &mut Context<'_>, dictionary: &Value, key: &Value) -> Result<Value, Abort> {
    Ok(optional(lookup(cx, as_dictionary(dictionary)?, key)?)?)
}

/// Stores the optional `value` as `dictionary[key]`, where `nil` removes the key. Returns the
/// optional that the entry was.
#[inline]
pub fn replace_entry(
    cx: &mut Context<'_>,
    dictionary: &Value,
    key: Value,
    value: Value,
) -> Result<Value, Abort> {
    let dictionary = as_dictionary(dictionary)?;
    Ok(optional(match value.into_option() {
        Some(value) => insert_entry(cx, dictionary, key, value)?,
        None => remove_entry(cx, dictionary, &key)?,
    })?)
}

#[inline]
pub fn lookup(
    cx: &mut Context<'_>,
    dictionary: Dictionary<'_>,
    key: &Value,
) -> Result<Option<Value>, Abort> {
    if !key.is_plain_key() {
        let (_, position) = search(cx, dictionary, key)?;
        return Ok(position.map(|position| dictionary.value_at(position)));
    }
    charge_key(cx, key)?;
    if dictionary.is_paged() {
        return storage::dictionary_get(cx, dictionary, key);
    }
    Ok(dictionary.get(key))
}

#[inline]
pub fn contains_key(
    cx: &mut Context<'_>,
    dictionary: Dictionary<'_>,
    key: &Value,
) -> Result<bool, Abort> {
    if dictionary.is_paged() && key.is_plain_key() {
        charge_key(cx, key)?;
        return storage::dictionary_contains(cx, dictionary, key);
    }
    Ok(lookup(cx, dictionary, key)?.is_some())
}

/// Stores a value that is not wrapped for the occasion, and returns the one that the key had.
#[inline]
pub fn insert_entry(
    cx: &mut Context<'_>,
    dictionary: Dictionary<'_>,
    key: Value,
    value: Value,
) -> Result<Option<Value>, Abort> {
    check_unlocked(*dictionary)?;
    let TypeKind::Dictionary {
        key: key_type,
        value: value_type,
    } = cx.types().kind(dictionary.ty())
    else {
        return Err(Abort::internal("a dictionary has no dictionary type"));
    };
    check_fit(cx, &key, *key_type)?;
    check_fit(cx, &value, *value_type)?;
    super::check_destination(**dictionary, &value)?;
    store(cx, dictionary, key, value)
}

#[inline]
fn store(
    cx: &mut Context<'_>,
    dictionary: Dictionary<'_>,
    key: Value,
    value: Value,
) -> Result<Option<Value>, Abort> {
    if !key.is_plain_key() {
        return store_by_digest(cx, dictionary, &key, value);
    }
    charge_key(cx, &key)?;
    if dictionary.is_paged() {
        return storage::dictionary_insert(cx, dictionary, key, value);
    }
    Ok(dictionary.insert(key, value)?)
}

fn store_by_digest(
    cx: &mut Context<'_>,
    dictionary: Dictionary<'_>,
    key: &Value,
    value: Value,
) -> Result<Option<Value>, Abort> {
    let (digest, position) = search(cx, dictionary, key)?;
    if let Some(position) = position {
        return Ok(Some(dictionary.replace_at(position, value)));
    }
    // The stored key must be one that nothing else can change.
    dictionary.push_digested(digest, copy_priced(cx, key)?, value)?;
    Ok(None)
}

/// Removes a key, and returns the value that it had.
#[inline]
pub fn remove_entry(
    cx: &mut Context<'_>,
    dictionary: Dictionary<'_>,
    key: &Value,
) -> Result<Option<Value>, Abort> {
    check_unlocked(*dictionary)?;
    if !key.is_plain_key() {
        let (_, position) = search(cx, dictionary, key)?;
        return Ok(position.map(|position| dictionary.remove_at(position)));
    }
    charge_key(cx, key)?;
    if dictionary.is_paged() {
        return storage::dictionary_remove(cx, dictionary, key);
    }
    Ok(dictionary.remove(key))
}

/// The digest and position of a key that is not plain.
fn search(
    cx: &mut Context<'_>,
    dictionary: Dictionary<'_>,
    key: &Value,
) -> Result<(u32, Option<usize>), Abort> {
    super::load(cx, *dictionary)?;
    let held = dictionary.to_value();
    lock(&held)?;
    let found = search_locked(cx, dictionary, key);
    unlock(&held);
    found
}

fn search_locked(
    cx: &mut Context<'_>,
    dictionary: Dictionary<'_>,
    key: &Value,
) -> Result<(u32, Option<usize>), Abort> {
    let digest = digest(cx, key)?;
    let candidates = dictionary.candidates(digest);
    cx.charge(meter::elements(candidates.len()))?;
    for position in candidates {
        // `equals` gets a copy of its argument, so it cannot change the stored key.
        if equal(cx, key, &dictionary.key_at(position))? {
            return Ok((digest, Some(position)));
        }
    }
    Ok((digest, None))
}

#[inline]
fn charge_key(cx: &mut Context<'_>, key: &Value) -> Result<(), Fault> {
    match meter::key(key) {
        0 => Ok(()),
        units => cx.charge(units),
    }
}

#[inline]
fn as_dictionary(value: &Value) -> Result<Dictionary<'_>, Abort> {
    (value.as_dictionary()).ok_or_else(|| mistyped("a dictionary", value))
}
