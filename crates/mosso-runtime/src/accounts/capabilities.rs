//! Borrowing through capabilities, and publishing them under public paths.
//!
//! A capability holds an address and either a path (classic) or a controller's id. Its borrow
//! type is in its run-time type.

use mosso_types::{PathDomain, TypeId, TypeKind, Types};

use super::arguments::{Arguments, required, some};
use super::controllers::Controller;
use super::records::{Place, damaged, stored_number};
use super::{account_value, links, stored, structure};
use crate::value::Composite;
use crate::{Abort, Context, Value, ops};

/// The id of a capability that no controller stands behind.
const INVALID_ID: u64 = 0;

/// A capability of type `ty`; `key` is its path or id.
pub(super) fn new(ty: TypeId, address: u64, key: Value) -> Value {
    structure(ty, [Value::address(address), key])
}

struct Capability {
    address: u64,
    key: Value,
    borrow_type: Option<TypeId>,
}

impl Capability {
    fn read(types: &Types, value: &Value) -> Result<Self, Abort> {
        let read = |capability: Composite<'_>| match *types.kind(capability.ty()) {
            TypeKind::Capability(borrow_type) => Some(Self {
                address: capability.field(0).as_address()?,
                key: capability.field(1),
                borrow_type,
            }),
            _ => None,
        };
        (value.as_composite().and_then(read)).ok_or_else(|| damaged("a capability"))
    }

    /// Its controller, if both it and the controller allow borrowing as `wanted`.
    fn controller(
        &self,
        cx: &mut Context<'_>,
        wanted: TypeId,
    ) -> Result<Option<Controller>, Abort> {
        let types = cx.types();
        if !self
            .borrow_type
            .is_some_and(|own| allows(types, own, wanted))
        {
            return Ok(None);
        }
        let controller = Controller::find(cx, self.address, stored_number(&self.key)?)?;
        Ok(controller.filter(|controller| allows(types, controller.borrow_type, wanted)))
    }

    fn borrow(self, cx: &mut Context<'_>, wanted: TypeId) -> Result<Option<Value>, Abort> {
        if cx.edition().has_links() {
            return links::follow(cx, self.address, self.key, wanted);
        }
        let Some(controller) = self.controller(cx, wanted)? else {
            return Ok(None);
        };
        if let Some(path) = controller.target.as_path() {
            return stored::try_borrow(cx, Place::at(self.address, path), wanted);
        }
        let fits = super::arguments::referenced_type(cx, wanted)
            .is_some_and(|target| cx.types().is_settled_subtype(TypeId::ACCOUNT, target));
        Ok(fits.then(|| {
            let account = account_value(cx, self.address, TypeId::ACCOUNT);
            Value::reference(wanted, account)
        }))
    }
}

/// A capability may be borrowed with fewer entitlements, and as a supertype or a subtype.
fn allows(types: &Types, granted: TypeId, wanted: TypeId) -> bool {
    match (types.kind(granted), types.kind(wanted)) {
        (
            TypeKind::Reference {
                authorization: held,
                target: granted,
            },
            TypeKind::Reference {
                authorization: asked,
                target: wanted,
            },
        ) => {
            held.satisfies(asked)
                && (types.is_settled_subtype(*granted, *wanted)
                    || types.is_settled_subtype(*wanted, *granted))
        }
        _ => false,
    }
}

fn borrow_receiver(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Option<Value>, Abort> {
    let capability = Capability::read(cx.types(), call.value(0)?)?;
    let wanted = call.optional_type_argument().or(capability.borrow_type);
    capability.borrow(cx, required(wanted, "a borrow type")?)
}

pub(super) fn borrow(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    // The capability's own type may grant more than its static type does.
    let ty = call.present_result(cx);
    let reference = borrow_receiver(cx, call)?.map(|it| it.with_reference_type(ty));
    Ok(Value::optional(reference))
}

pub(super) fn check(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    Ok(Value::bool(borrow_receiver(cx, call)?.is_some()))
}

fn public_place(call: Arguments<'_>, index: usize) -> Result<Place<'_>, Abort> {
    let path = call.path_in(index, &[PathDomain::Public])?;
    Ok(Place::at(call.address(0)?, path))
}

fn published(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Option<Capability>, Abort> {
    let value = public_place(call, 1)?.get(cx)?;
    (value.map(|value| Capability::read(cx.types(), &value))).transpose()
}

pub(super) fn get_published(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let controller = match published(cx, call)? {
        Some(capability) => capability.controller(cx, call.type_argument()?)?,
        None => None,
    };
    let id = controller.map_or(INVALID_ID, |controller| controller.id);
    Ok(new(call.result(), call.address(0)?, Value::uint64(id)))
}

pub(super) fn borrow_published(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    match published(cx, call)? {
        Some(capability) => (capability.borrow(cx, call.type_argument()?)).map(Value::optional),
        None => Ok(Value::NIL),
    }
}

pub(super) fn exists(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    public_place(call, 1)?.is_taken(cx).map(Value::bool)
}

pub(super) fn publish(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let (place, issuer) = (public_place(call, 2)?, call.address(1)?);
    let address = place.address;
    if issuer != address {
        let message = format!(
            "cannot publish capability of account {issuer:#018x} in account {address:#018x}"
        );
        return Err(Abort::new("foreign-capability", message));
    }
    if place.is_taken(cx)? {
        return Err(stored::overwrite(address, call.path(2)?));
    }
    let (capability, path) = (call.value(1)?, call.value(2)?);
    place.replace(cx, Some(capability.clone()))?;
    let fields = [Value::address(address), path.clone(), capability.clone()];
    ops::emit(cx, TypeId::CAPABILITY_PUBLISHED, fields)?;
    Ok(Value::VOID)
}

pub(super) fn unpublish(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let place = public_place(call, 1)?;
    let Some(capability) = place.get(cx)? else {
        return Ok(Value::NIL);
    };
    Capability::read(cx.types(), &capability)?;
    place.replace(cx, None)?;
    let fields = [Value::address(place.address), call.value(1)?.clone()];
    ops::emit(cx, TypeId::CAPABILITY_UNPUBLISHED, fields)?;
    some(capability.with_wraps(0))
}
