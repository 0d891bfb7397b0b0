//! The inbox, where an account leaves a capability for one recipient to claim.
//!
//! An entry is the record `[recipient, capability]` in the provider's account.

use mosso_check::tree::CastKind;
use mosso_types::TypeId;

use super::arguments::{Arguments, some};
use super::records::Place;
use crate::storage::Space;
use crate::{Abort, Context, Value, ops};

pub(super) fn publish(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let (provider, capability) = (call.address(0)?, call.value(1)?);
    let (name, recipient) = (call.value(2)?, call.value(3)?);
    Place::new(provider, Space::Inbox, call.text(2)?)
        .set_record(cx, [recipient.clone(), capability.clone()])?;
    let ty = Value::meta_type(ops::type_of(cx, capability)?);
    let fields = [
        Value::address(provider),
        recipient.clone(),
        name.clone(),
        ty,
    ];
    ops::emit(cx, TypeId::INBOX_PUBLISHED, fields)?;
    Ok(Value::VOID)
}

pub(super) fn unpublish(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let provider = call.address(0)?;
    let capability = take(cx, call, provider, None)?;
    if !capability.is_nil() {
        let fields = [Value::address(provider), call.value(1)?.clone()];
        ops::emit(cx, TypeId::INBOX_UNPUBLISHED, fields)?;
    }
    Ok(capability)
}

pub(super) fn claim(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let (recipient, provider) = (call.address(0)?, call.address(2)?);
    let capability = take(cx, call, provider, Some(recipient))?;
    if !capability.is_nil() {
        let name = call.value(1)?.clone();
        let fields = [Value::address(provider), Value::address(recipient), name];
        ops::emit(cx, TypeId::INBOX_CLAIMED, fields)?;
    }
    Ok(capability)
}

/// Removes the entry that the call names, unless it is meant for another than `claimant`.
fn take(
    cx: &mut Context<'_>,
    call: Arguments<'_>,
    provider: u64,
    claimant: Option<u64>,
) -> Result<Value, Abort> {
    let place = Place::new(provider, Space::Inbox, call.text(1)?);
    match place.record(cx)? {
        Some([recipient, capability])
            if claimant.is_none() || claimant == recipient.as_address() =>
        {
            let ty = call.present_result(cx);
            let capability = ops::cast(cx, CastKind::Forced, &capability, ty)?;
            place.replace(cx, None)?;
            some(capability)
        }
        _ => Ok(Value::NIL),
    }
}
