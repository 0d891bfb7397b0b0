//! Classic's links: a capability is a path, and the links from it decide what it grants.
//!
//! A link is the record `[target path, borrow type]`.

use mosso_types::{PathDomain, TypeId};
use rustc_hash::FxHashSet;

use super::arguments::{Arguments, some};
use super::records::{Place, damaged};
use super::{capabilities, stored};
use crate::{Abort, Context, Value};

const CAPABILITY_DOMAINS: &[PathDomain] = &[PathDomain::Private, PathDomain::Public];

/// Chains up to this long are followed without keeping track of the paths on them.
const UNWATCHED_LINKS: usize = 4;

fn place(call: Arguments<'_>) -> Result<Place<'_>, Abort> {
    let path = call.path_in(1, CAPABILITY_DOMAINS)?;
    Ok(Place::at(call.address(0)?, path))
}

pub(super) fn link(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let (place, ty) = (place(call)?, call.type_argument()?);
    if place.is_taken(cx)? {
        return Ok(Value::NIL);
    }
    place.set_record(cx, [call.value(2)?.clone(), Value::meta_type(ty)])?;
    let path = call.value(1)?.clone();
    some(capabilities::new(
        call.present_result(cx),
        place.address,
        path,
    ))
}

pub(super) fn unlink(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    place(call)?.discard(cx)?;
    Ok(Value::VOID)
}

pub(super) fn target(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let link = place(call)?.record(cx)?;
    match link {
        Some([target, _]) if target.as_path().is_some() => some(target.with_wraps(0)),
        Some(_) => Err(damaged("a link")),
        None => Ok(Value::NIL),
    }
}

/// `getCapability`, whose result is optional only if the path's domain was not known to be right.
pub(super) fn capability(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let is_allowed = match call.path(1)?.0 {
        PathDomain::Public => true,
        PathDomain::Private => call.composite(0)?.ty() == TypeId::AUTH_ACCOUNT,
        PathDomain::Storage => false,
    };
    let ty = call.present_result(cx);
    let capability = capabilities::new(ty, call.address(0)?, call.value(1)?.clone());
    match (ty == call.result(), is_allowed) {
        (true, true) => Ok(capability),
        (true, false) => Err(Abort::internal("a path has another domain than its type")),
        (false, _) => Ok(Value::optional(is_allowed.then_some(capability))),
    }
}

/// Follows the links from `path` to a stored value. Every link on the way must allow `wanted`.
pub(super) fn follow(
    cx: &mut Context<'_>,
    address: u64,
    mut path: Value,
    wanted: TypeId,
) -> Result<Option<Value>, Abort> {
    let mut seen = FxHashSet::default();
    for length in 0.. {
        let (domain, identifier) = path.as_path().ok_or_else(|| damaged("a link"))?;
        let place = Place::at(address, (domain, identifier));
        match domain {
            PathDomain::Storage if length == 0 => break,
            PathDomain::Storage => return stored::try_borrow(cx, place, wanted),
            _ if length >= UNWATCHED_LINKS && !seen.insert((domain, identifier.to_owned())) => {
                let domain = domain.name();
                let message = format!(
                    "cyclic link in account {address:#x}: /{domain}/{identifier} leads to itself"
                );
                return Err(Abort::new("cyclic-link", message));
            }
            _ => {}
        }
        let Some([target, allowed]) = place.record(cx)? else {
            break;
        };
        let allowed = allowed.as_meta_type().ok_or_else(|| damaged("a link"))?;
        if !cx.types().is_settled_subtype(allowed, wanted) {
            break;
        }
        path = target;
    }
    Ok(None)
}
