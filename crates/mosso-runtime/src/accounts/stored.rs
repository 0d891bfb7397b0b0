//! Saving, loading and borrowing what an account keeps under its storage paths.

use mosso_types::{PathDomain, TypeId};

use super::arguments::{self, Arguments, Path, some};
use super::records::{self, Place};
use crate::storage::Space;
use crate::{Abort, Context, Value, ops, storage};

/// No capacity is enforced. This one is large, and still converts to `UFix64`.
pub(super) const CAPACITY: u64 = 100_000_000_000;

fn place(call: Arguments<'_>, index: usize) -> Result<Place<'_>, Abort> {
    let path = call.path_in(index, &[PathDomain::Storage])?;
    Ok(Place::at(call.address(0)?, path))
}

pub(super) fn overwrite(address: u64, (domain, identifier): Path<'_>) -> Abort {
    let message = format!(
        "failed to save object: path /{}/{identifier} in account {address:#x} already stores an object",
        domain.name()
    );
    Abort::new("overwrite", message)
}

pub(super) fn save(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let place = place(call, 2)?;
    if place.is_taken(cx)? {
        return Err(overwrite(place.address, call.path(2)?));
    }
    place.replace(cx, Some(call.value(1)?.clone()))?;
    Ok(Value::VOID)
}

/// What the place holds if that is a `ty`. For another type the editions differ.
fn get_as(cx: &mut Context<'_>, place: Place<'_>, ty: TypeId) -> Result<Option<Value>, Abort> {
    let Some(value) = place.get(cx)? else {
        return Ok(None);
    };
    if ops::is_instance(cx, &value, ty)? {
        return Ok(Some(value));
    }
    if !cx.edition().aborts_on_stored_type_mismatch() {
        return Ok(None);
    }
    let found = cx.types().display(ops::type_of(cx, &value)?);
    let expected = cx.types().display(ty);
    let message = format!("stored value type mismatch: expected type `{expected}`, got `{found}`");
    Err(Abort::new("stored-type-mismatch", message))
}

pub(super) fn load(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let (place, ty) = (place(call, 1)?, call.type_argument()?);
    let Some(value) = get_as(cx, place, ty)? else {
        return Ok(Value::NIL);
    };
    place.replace(cx, None)?;
    value.note_move();
    // References and running methods may point into a stored structure, so it is not handed out.
    let value = ops::copy_priced(cx, &value)?;
    some(ops::convert(cx, value, ty)?)
}

pub(super) fn copy(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let ty = call.type_argument()?;
    let Some(value) = get_as(cx, place(call, 1)?, ty)? else {
        return Ok(Value::NIL);
    };
    let copy = ops::copy_priced(cx, &value)?;
    some(ops::convert(cx, copy, ty)?)
}

pub(super) fn borrow(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let (place, ty) = (place(call, 1)?, call.type_argument()?);
    match arguments::referenced_type(cx, ty) {
        Some(target) if get_as(cx, place, target)?.is_some() => some(place.reference(cx, ty)?),
        _ => Ok(Value::NIL),
    }
}

/// A reference of type `ty` to what the place holds, if that fits.
pub(super) fn try_borrow(
    cx: &mut Context<'_>,
    place: Place<'_>,
    ty: TypeId,
) -> Result<Option<Value>, Abort> {
    match arguments::referenced_type(cx, ty) {
        Some(target) if holds(cx, place, target)? => place.reference(cx, ty).map(Some),
        _ => Ok(None),
    }
}

fn holds(cx: &mut Context<'_>, place: Place<'_>, ty: TypeId) -> Result<bool, Abort> {
    match place.get(cx)? {
        Some(value) => ops::is_instance(cx, &value, ty),
        None => Ok(false),
    }
}

pub(super) fn check(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    holds(cx, place(call, 1)?, call.type_argument()?).map(Value::bool)
}

fn stored_type(cx: &mut Context<'_>, place: Place<'_>) -> Result<Option<Value>, Abort> {
    let ty = place.get(cx)?.map(|value| ops::type_of(cx, &value));
    Ok(ty.transpose()?.map(Value::meta_type))
}

pub(super) fn type_at(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    stored_type(cx, place(call, 1)?).map(Value::optional)
}

pub(super) fn used(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    storage::storage_used(cx, call.address(0)?).map(Value::uint64)
}

/// As on Flow, the balance of the account's default vault of FLOW, if the ledger has that token.
pub(super) fn balance(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let place = Place::at(call.address(0)?, (PathDomain::Storage, "flowTokenVault"));
    let vault = place.get(cx)?;
    let balance = vault.as_ref().and_then(|vault| {
        let vault = vault.as_composite()?;
        let name = cx.types().as_nominal(vault.ty())?.qualified_name();
        let mut fields = cx.world.class(vault.ty())?.fields.iter();
        let slot = fields.position(|it| &*it.name == "balance" && it.ty == TypeId::UFIX64)?;
        (name == "FlowToken.Vault").then(|| vault.field(slot))
    });
    Ok(balance.unwrap_or(Value::ufix64(0)))
}

pub(super) fn public_paths(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    paths(cx, call, PathDomain::Public)
}

pub(super) fn storage_paths(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    paths(cx, call, PathDomain::Storage)
}

fn paths(cx: &mut Context<'_>, call: Arguments<'_>, domain: PathDomain) -> Result<Value, Abort> {
    let names = records::names(cx, call.address(0)?, Space::of_domain(domain))?;
    let paths = names.iter().map(|name| Value::path(domain, name));
    arguments::array(cx, cx.types().array(domain.type_id()), paths.collect())
}

pub(super) fn for_each_public(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    for_each(cx, call, PathDomain::Public)
}

pub(super) fn for_each_stored(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    for_each(cx, call, PathDomain::Storage)
}

fn for_each(cx: &mut Context<'_>, call: Arguments<'_>, domain: PathDomain) -> Result<Value, Abort> {
    let address = call.address(0)?;
    let writes = cx.accounts.writes;
    for name in records::names(cx, address, Space::of_domain(domain))? {
        let ty = match stored_type(cx, Place::at(address, (domain, &name))) {
            Ok(Some(ty)) => ty,
            // As on Flow, a value whose contract is gone or broken does not stop the others.
            Err(abort) if abort.code() != "missing-type" => return Err(abort),
            Ok(None) | Err(_) => continue,
        };
        if !arguments::visit(cx, call.value(1)?, &mut [Value::path(domain, &name), ty])? {
            break;
        }
        if cx.accounts.writes != writes {
            let message = "storage iteration continued after modifying storage";
            return Err(Abort::new("mutated-during-iteration", message));
        }
    }
    Ok(Value::VOID)
}
