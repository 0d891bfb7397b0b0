//! The members of dictionaries.

use mosso_types::{TypeId, TypeKind};

use super::Call;
use super::elements::{Callback, NewArray, taken, while_locked};
use crate::value::Dictionary;
use crate::{Abort, Context, Value, meter, ops, storage};

pub(super) fn keys(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let dictionary = call.dictionary(0)?;
    let keys = NewArray::derived(cx, call.result, own_types(cx, dictionary)?.0)?;
    cx.charge(meter::elements(dictionary.total_len()))?;
    keys.array().reserve_exact(dictionary.total_len())?;
    for_keys(cx, call, |cx, key| keys.add(cx, key).map(|()| true))?;
    Ok(keys.finish())
}

pub(super) fn values(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let dictionary = call.dictionary(0)?;
    let values = NewArray::derived(cx, call.result, own_types(cx, dictionary)?.1)?;
    cx.charge(meter::elements(dictionary.total_len()))?;
    ops::load(cx, *dictionary)?;
    values.array().reserve_exact(dictionary.len())?;
    while_locked(call.value(0)?, || {
        (dictionary.iter()).try_for_each(|(_, value)| values.add(cx, &value))
    })?;
    Ok(values.finish())
}

#[inline]
pub(super) fn contains_key(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    ops::contains_key(cx, call.dictionary(0)?, call.value(1)?).map(Value::bool)
}

pub(super) fn insert(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let (key, value) = (call.value(1)?.clone(), call.value(2)?.clone());
    let old = ops::insert_entry(cx, call.dictionary(0)?, key, value)?;
    taken(cx, ops::optional(old)?, call.result)
}

pub(super) fn remove(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let old = ops::remove_entry(cx, call.dictionary(0)?, call.value(1)?)?;
    taken(cx, ops::optional(old)?, call.result)
}

pub(super) fn for_each_key(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let visit = Callback::new(cx, call.value(1)?)?;
    for_keys(cx, call, |cx, key| {
        cx.charge(meter::elements(1))?;
        visit.test(cx, key)
    })?;
    Ok(Value::VOID)
}

/// Visits the receiver's keys until `visit` says to stop. No stored value is loaded.
fn for_keys(
    cx: &mut Context<'_>,
    call: &Call<'_>,
    mut visit: impl FnMut(&mut Context<'_>, &Value) -> Result<bool, Abort>,
) -> Result<(), Abort> {
    let dictionary = call.dictionary(0)?;
    let stored = match dictionary.is_paged() {
        true => storage::dictionary_keys(cx, dictionary)?,
        false => Vec::new(),
    };
    let own = dictionary.positions().map(|at| dictionary.key_at(at));
    while_locked(call.value(0)?, || {
        for key in own.chain(stored) {
            if !visit(cx, &key)? {
                break;
            }
        }
        Ok(())
    })
}

fn own_types(cx: &Context<'_>, dictionary: Dictionary<'_>) -> Result<(TypeId, TypeId), Abort> {
    match *cx.types().kind(dictionary.ty()) {
        TypeKind::Dictionary { key, value } => Ok((key, value)),
        _ => Err(Abort::internal("a dictionary has no dictionary type")),
    }
}
