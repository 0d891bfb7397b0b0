//! What accounts store.

use mosso_check::GlobalId;
use mosso_types::TypeId;

use crate::value::{Array, Dictionary, Record};
use crate::{Abort, Context, Value};

#[derive(Default)]
pub(crate) struct Storage {}

fn missing<T>() -> Result<T, Abort> {
    Err(Abort::internal("there is no storage"))
}

pub(crate) fn first_unused_uuid(_: &mut Context<'_>) -> Result<u64, Abort> {
    Ok(1)
}

pub(crate) fn is_same_location(left: Record<'_>, right: Record<'_>) -> bool {
    *left == *right
}

pub(crate) fn array_get(_: &mut Context<'_>, _: Array<'_>, _: usize) -> Result<Value, Abort> {
    missing()
}

pub(crate) fn array_replace(
    _: &mut Context<'_>,
    _: Array<'_>,
    _: usize,
    _: Value,
) -> Result<Value, Abort> {
    missing()
}

pub(crate) fn array_push(_: &mut Context<'_>, _: Array<'_>, _: Value) -> Result<(), Abort> {
    missing()
}

pub(crate) fn array_pop(_: &mut Context<'_>, _: Array<'_>) -> Result<Value, Abort> {
    missing()
}

pub(crate) fn load_array(_: &mut Context<'_>, _: Array<'_>) -> Result<(), Abort> {
    missing()
}

pub(crate) fn dictionary_get(
    _: &mut Context<'_>,
    _: Dictionary<'_>,
    _: &Value,
) -> Result<Option<Value>, Abort> {
    missing()
}

pub(crate) fn dictionary_contains(
    _: &mut Context<'_>,
    _: Dictionary<'_>,
    _: &Value,
) -> Result<bool, Abort> {
    missing()
}

pub(crate) fn dictionary_keys(_: &mut Context<'_>, _: Dictionary<'_>) -> Result<Vec<Value>, Abort> {
    missing()
}

pub(crate) fn dictionary_insert(
    _: &mut Context<'_>,
    _: Dictionary<'_>,
    _: Value,
    _: Value,
) -> Result<Option<Value>, Abort> {
    missing()
}

pub(crate) fn dictionary_remove(
    _: &mut Context<'_>,
    _: Dictionary<'_>,
    _: &Value,
) -> Result<Option<Value>, Abort> {
    missing()
}

pub(crate) fn load_dictionary(_: &mut Context<'_>, _: Dictionary<'_>) -> Result<(), Abort> {
    missing()
}

pub(crate) fn dereference(_: &mut Context<'_>, _: Record<'_>, _: TypeId) -> Result<Value, Abort> {
    missing()
}

pub(crate) fn load_contract(_: &mut Context<'_>, _: GlobalId) -> Result<Value, Abort> {
    missing()
}
