//! Equality, ordering, and the digests of keys that the value core cannot hash.
//!
//! Comparing numbers and other words is free. Text is charged by its length, and a container by
//! the elements that are looked at.

use std::cmp::Ordering;
use std::hash::BuildHasher;

use mosso_types::{NominalId, Selector};
use rustc_hash::FxBuildHasher;

use super::{call_method, copy_priced, load, lock, lookup, member, mistyped, unlock};
use crate::value::{Array, Composite, Dictionary, Reference, Referent};
use crate::{Abort, Context, Kind, Value, limits, meter};

/// `==`, which looks through optionals.
#[inline]
pub fn equal(cx: &mut Context<'_>, left: &Value, right: &Value) -> Result<bool, Abort> {
    if left.kind() == Kind::Nil {
        return Ok(right.kind() == Kind::Nil);
    }
    equal_at(cx, left, right, 0)
}

#[inline]
fn equal_at(
    cx: &mut Context<'_>,
    left: &Value,
    right: &Value,
    depth: usize,
) -> Result<bool, Abort> {
    if left.kind() != right.kind() {
        return Ok(false);
    }
    if let (Some(left), Some(right)) = (left.as_text(), right.as_text()) {
        cx.charge(meter::comparison(left, right))?;
        return Ok(left.equals(right));
    }
    Ok(match left.kind() {
        Kind::Nil => left.wraps() == right.wraps(),
        Kind::Composite | Kind::Array | Kind::Dictionary | Kind::Reference => {
            equal_objects(cx, left, right, limits::descend(depth)?)?
        }
        Kind::Closure => false,
        _ => (left.clone().with_wraps(0)).is_same_key(&right.clone().with_wraps(0)),
    })
}

fn equal_objects(
    cx: &mut Context<'_>,
    left: &Value,
    right: &Value,
    depth: usize,
) -> Result<bool, Abort> {
    if let (Some(left), Some(right)) = (left.as_reference(), right.as_reference()) {
        return Ok(same_reference(left, right));
    }
    if let (Some(left), Some(right)) = (left.as_composite(), right.as_composite()) {
        return equal_composites(cx, left, right, depth);
    }
    let (Some(ours), Some(theirs)) = (left.as_collection(), right.as_collection()) else {
        return Ok(false);
    };
    let types_differ = !cx.edition().retypes_containers() && ours.ty() != theirs.ty();
    if types_differ || ours.total_len() != theirs.total_len() {
        return Ok(false);
    }
    load(cx, ours)?;
    load(cx, theirs)?;
    // An element's `equals` might otherwise change either of them.
    lock(left)?;
    let is_equal = lock(right).map_err(Abort::from).and_then(|()| {
        let is_equal = match (ours.as_array(), theirs.as_array()) {
            (Some(left), Some(right)) => equal_arrays(cx, left, right, depth),
            _ => match (ours.as_dictionary(), theirs.as_dictionary()) {
                (Some(left), Some(right)) => equal_dictionaries(cx, left, right, depth),
                _ => Ok(false),
            },
        };
        unlock(right);
        is_equal
    });
    unlock(left);
    is_equal
}

fn same_reference(left: Reference<'_>, right: Reference<'_>) -> bool {
    left.ty() == right.ty()
        && match (left.referent(), right.referent()) {
            (Referent::Direct(left), Referent::Direct(right)) => left == right,
            (Referent::Boxed(left), Referent::Boxed(right)) => left.is_same_key(&right),
            (Referent::Located(left), Referent::Located(right)) => {
                crate::storage::is_same_location(left, right)
            }
            _ => false,
        }
}

fn equal_composites(
    cx: &mut Context<'_>,
    left: Composite<'_>,
    right: Composite<'_>,
    depth: usize,
) -> Result<bool, Abort> {
    if conforms(cx, left, NominalId::EQUATABLE) {
        if !conforms(cx, right, NominalId::EQUATABLE) {
            return Ok(false);
        }
        let mut inputs = [left.to_value(), copy_priced(cx, &right.to_value())?];
        return Ok(call_method(cx, Selector::EQUALS, &mut inputs)?.as_bool() == Some(true));
    }
    if left.ty() != right.ty() || left.field_count() != right.field_count() {
        return Ok(false);
    }
    all_equal(cx, left.fields().zip(right.fields()), depth)
}

fn conforms(cx: &Context<'_>, composite: Composite<'_>, interface: NominalId) -> bool {
    (cx.types().as_nominal(composite.ty())).is_some_and(|nominal| nominal.conforms_to(interface))
}

fn equal_arrays(
    cx: &mut Context<'_>,
    left: Array<'_>,
    right: Array<'_>,
    depth: usize,
) -> Result<bool, Abort> {
    all_equal(cx, left.iter().zip(right.iter()), depth)
}

fn all_equal(
    cx: &mut Context<'_>,
    pairs: impl Iterator<Item = (Value, Value)>,
    depth: usize,
) -> Result<bool, Abort> {
    for (left, right) in pairs {
        cx.charge(meter::elements(1))?;
        if !equal_at(cx, &left, &right, depth)? {
            return Ok(false);
        }
    }
    Ok(true)
}

fn equal_dictionaries(
    cx: &mut Context<'_>,
    left: Dictionary<'_>,
    right: Dictionary<'_>,
    depth: usize,
) -> Result<bool, Abort> {
    for (key, value) in left.iter() {
        cx.charge(meter::elements(1))?;
        // A stored key is never the receiver of `equals`, which could change it.
        let key = copy_priced(cx, &key)?;
        match lookup(cx, right, &key)? {
            Some(other) if equal_at(cx, &value, &other, depth)? => {}
            _ => return Ok(false),
        }
    }
    Ok(true)
}

/// Orders two numbers of one type, strings, characters, booleans, or arrays of these.
#[inline]
pub fn compare(cx: &mut Context<'_>, left: &Value, right: &Value) -> Result<Ordering, Abort> {
    if let (Some(left), Some(right)) = (left.as_text(), right.as_text()) {
        cx.charge(meter::comparison(left, right))?;
        return Ok(left.compare(right));
    }
    if let (Some(left), Some(right)) = (left.as_bool(), right.as_bool()) {
        return Ok(left.cmp(&right));
    }
    if let (Some(left), Some(right)) = (left.as_array(), right.as_array()) {
        return compare_arrays(cx, left, right);
    }
    match (left.number_type(), right.number_type()) {
        (Some(ours), Some(theirs)) if ours == theirs => Ok(compare_numbers(left, right)),
        (Some(ours), Some(theirs)) => {
            let (ours, theirs) = (ours.name(), theirs.name());
            let message = format!("cannot apply a comparison to types: `{ours}`, `{theirs}`");
            Err(Abort::new("invalid-operands", message))
        }
        _ => Err(mistyped("values that have an order", left)),
    }
}

fn compare_numbers(left: &Value, right: &Value) -> Ordering {
    match (
        left.to_i128(),
        right.to_i128(),
        left.as_big(),
        right.as_big(),
    ) {
        (Some(left), Some(right), ..) => left.cmp(&right),
        (.., Some(left), Some(right)) => left.cmp(right),
        _ => left.to_big_int().cmp(&right.to_big_int()),
    }
}

/// Recurses no deeper than the arrays' static type nests.
fn compare_arrays(
    cx: &mut Context<'_>,
    left: Array<'_>,
    right: Array<'_>,
) -> Result<Ordering, Abort> {
    load(cx, *left)?;
    load(cx, *right)?;
    for (ours, theirs) in left.iter().zip(right.iter()) {
        cx.charge(meter::elements(1))?;
        match compare(cx, &ours, &theirs)? {
            Ordering::Equal => {}
            unequal => return Ok(unequal),
        }
    }
    Ok(left.len().cmp(&right.len()))
}

/// A hash that is the same for equal values, and in every process and every world. It decides how
/// often `equals` is called, which a program can see.
pub(super) fn digest(cx: &mut Context<'_>, value: &Value) -> Result<u32, Abort> {
    let hash = hash_at(cx, value, 0)?;
    Ok((hash >> 32) as u32 ^ hash as u32)
}

fn hash_at(cx: &mut Context<'_>, value: &Value, depth: usize) -> Result<u64, Abort> {
    cx.charge(meter::elements(1) + meter::key(value))?;
    if let Some(text) = value.as_text() {
        return Ok(FxBuildHasher.hash_one(&*text.normalized()));
    }
    if let Some(composite) = value.as_composite() {
        if !conforms(cx, composite, NominalId::HASHABLE) {
            return Ok(0);
        }
        let hash_value = member(cx, value, Selector::HASH_VALUE)?;
        return hash_at(cx, &hash_value, depth);
    }
    let Some(collection) = value.as_collection() else {
        let word = (!value.kind().is_heap()).then(|| value.payload());
        return Ok(FxBuildHasher.hash_one((word, value.as_big(), value.as_wide())));
    };
    let depth = limits::descend(depth)?;
    load(cx, collection)?;
    let mut hash = collection.len() as u64;
    if let Some(array) = value.as_array() {
        for element in array.iter() {
            hash = FxBuildHasher.hash_one((hash, hash_at(cx, &element, depth)?));
        }
    } else if let Some(dictionary) = value.as_dictionary() {
        // The values need only be equatable, and the order of the keys must not matter.
        let keys: Vec<_> = dictionary.iter().map(|(key, _)| key).collect();
        for key in keys {
            let key = copy_priced(cx, &key)?;
            hash = hash.wrapping_add(hash_at(cx, &key, depth)?);
        }
    }
    Ok(hash)
}
