//! Capability controllers, which say what each issued capability grants and can revoke it.
//!
//! A controller is the record `[borrow type, target path, tag]` under its id; that of an account
//! capability has `nil` for a target. An index lists the ids for each target, in ascending order.

use mosso_types::{Authorization, PathDomain, TypeId};

use super::arguments::{self, Arguments, required};
use super::records::{Place, damaged, stored_number};
use super::{capabilities, structure};
use crate::storage::Space;
use crate::{Abort, Context, Value, ops};

pub(super) struct Controller {
    address: u64,
    pub(super) id: u64,
    pub(super) borrow_type: TypeId,
    /// A storage path, or `nil` for the account itself.
    pub(super) target: Value,
    tag: Value,
}

impl Controller {
    pub(super) fn find(cx: &mut Context<'_>, address: u64, id: u64) -> Result<Option<Self>, Abort> {
        let name = id.to_be_bytes();
        let Some([ty, target, tag]) = Place::new(address, Space::Controller, &name).record(cx)?
        else {
            return Ok(None);
        };
        let has_target = matches!(target.as_path(), Some((PathDomain::Storage, _)));
        let is_sound = (has_target || target.is_nil()) && tag.kind() == crate::Kind::String;
        let borrow_type = ty.as_meta_type().filter(|_| is_sound);
        Ok(Some(Self {
            address,
            id,
            borrow_type: borrow_type.ok_or_else(|| damaged("a capability controller"))?,
            target,
            tag,
        }))
    }

    /// The controller that the receiver stands for.
    fn of(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Self, Abort> {
        let handle = call.composite(0)?;
        let address = required(handle.field(1).as_address(), "a controller")?;
        let controller = Self::find(cx, address, stored_number(&handle.field(0))?)?;
        controller.ok_or_else(|| Abort::new("deleted-controller", "controller is deleted"))
    }

    fn store(&self, cx: &mut Context<'_>) -> Result<(), Abort> {
        let ty = Value::meta_type(self.borrow_type);
        Place::new(self.address, Space::Controller, &self.id.to_be_bytes())
            .set_record(cx, [ty, self.target.clone(), self.tag.clone()])
    }

    fn capability(&self, cx: &Context<'_>) -> Value {
        let ty = cx.types().capability(Some(self.borrow_type));
        capabilities::new(ty, self.address, Value::uint64(self.id))
    }

    /// Emits an event that starts with the controller's id and address.
    fn emit(&self, cx: &mut Context<'_>, event: TypeId, rest: &[Value]) -> Result<(), Abort> {
        let start = [Value::uint64(self.id), Value::address(self.address)];
        ops::emit(cx, event, [&start, rest].concat())
    }

    fn index(&self) -> Index {
        Index::new(self.address, &self.target)
    }
}

/// The ids of the controllers for one target.
struct Index {
    address: u64,
    name: String,
    controller_type: TypeId,
}

impl Index {
    fn new(address: u64, target: &Value) -> Self {
        let (name, controller_type) = match target.as_path() {
            Some((_, name)) => (format!("/{name}"), TypeId::STORAGE_CAPABILITY_CONTROLLER),
            None => ("account".into(), TypeId::ACCOUNT_CAPABILITY_CONTROLLER),
        };
        Self {
            address,
            name,
            controller_type,
        }
    }

    fn of(call: Arguments<'_>) -> Result<Self, Abort> {
        Ok(Self::new(call.address(0)?, &target_argument(call)?))
    }

    fn place(&self) -> Place<'_> {
        Place::new(self.address, Space::PathControllers, &self.name)
    }

    fn ids(&self, cx: &mut Context<'_>) -> Result<Vec<u64>, Abort> {
        match self.place().get(cx)? {
            Some(ids) if ids.as_array().is_none() => Err(damaged("an index of controllers")),
            Some(ids) => arguments::elements(cx, &ids)?
                .iter()
                .map(stored_number)
                .collect(),
            None => Ok(Vec::new()),
        }
    }

    /// Adds `id` if it is absent, and removes it if it is present.
    fn toggle(&self, cx: &mut Context<'_>, id: u64) -> Result<(), Abort> {
        let mut ids = self.ids(cx)?;
        match ids.binary_search(&id) {
            Ok(position) => drop(ids.remove(position)),
            Err(position) => ids.insert(position, id),
        }
        let list = if ids.is_empty() {
            None
        } else {
            let ids = ids.into_iter().map(Value::uint64).collect();
            Some(arguments::array(cx, cx.types().array(TypeId::UINT64), ids)?)
        };
        self.place().replace(cx, list)?;
        Ok(())
    }

    fn reference_type(&self, cx: &Context<'_>) -> TypeId {
        (cx.types()).reference(Authorization::Unauthorized, self.controller_type)
    }

    /// What a program holds in place of a controller.
    fn handle(&self, cx: &Context<'_>, id: u64) -> Value {
        let fields = [Value::uint64(id), Value::address(self.address)];
        Value::reference(
            self.reference_type(cx),
            structure(self.controller_type, fields),
        )
    }
}

fn is_for_storage(call: Arguments<'_>) -> Result<bool, Abort> {
    Ok(call.composite(0)?.ty() == TypeId::ACCOUNT_STORAGE_CAPABILITIES)
}

/// The path that the functions on storage capabilities take first.
fn target_argument(call: Arguments<'_>) -> Result<Value, Abort> {
    if is_for_storage(call)? {
        return call.value(1).cloned();
    }
    Ok(Value::NIL)
}

pub(super) fn issue(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let (address, target) = (call.address(0)?, target_argument(call)?);
    let borrow_type = match call.optional_type_argument() {
        Some(ty) => ty,
        None => required(call.last()?.as_meta_type(), "a type")?,
    };
    let referenced = arguments::referenced_type(cx, borrow_type);
    if !referenced.is_some_and(|ty| !target.is_nil() || cx.types().is_subtype(ty, TypeId::ACCOUNT))
    {
        let expected = if target.is_nil() {
            "`&Account`"
        } else {
            "reference type"
        };
        let found = cx.types().display(borrow_type);
        let message = format!("invalid type: expected {expected}, got `{found}`");
        return Err(Abort::new("invalid-borrow-type", message));
    }
    let controller = Controller {
        address,
        id: Place::new(address, Space::Counter, "capabilities").increment(cx)?,
        borrow_type,
        target,
        tag: Value::string(""),
    };
    controller.store(cx)?;
    controller.index().toggle(cx, controller.id)?;
    let fields = [Value::meta_type(borrow_type), controller.target.clone()];
    if controller.target.is_nil() {
        controller.emit(cx, TypeId::ACCOUNT_CONTROLLER_ISSUED, &fields[..1])?;
    } else {
        controller.emit(cx, TypeId::STORAGE_CONTROLLER_ISSUED, &fields)?;
    }
    Ok(controller.capability(cx))
}

pub(super) fn get(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let wants_target = is_for_storage(call)?;
    let controller = Controller::find(cx, call.address(0)?, stored_number(call.value(1)?)?)?;
    let controller = controller.filter(|controller| controller.target.is_nil() != wants_target);
    Ok(Value::optional(
        controller.map(|it| it.index().handle(cx, it.id)),
    ))
}

pub(super) fn get_all(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let index = Index::of(call)?;
    let ids = index.ids(cx)?.into_iter();
    let handles = ids.map(|id| index.handle(cx, id)).collect();
    arguments::array(cx, call.result(), handles)
}

pub(super) fn for_each(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let index = Index::of(call)?;
    let ids = index.ids(cx)?;
    for &id in &ids {
        let writes = cx.accounts.writes;
        if !arguments::visit(cx, call.last()?, &mut [index.handle(cx, id)])? {
            break;
        }
        if cx.accounts.writes != writes && index.ids(cx)? != ids {
            let message = "capability controller iteration continued after changes to controllers";
            return Err(Abort::new("mutated-during-iteration", message));
        }
    }
    Ok(Value::VOID)
}

pub(super) fn capability(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    Ok(Controller::of(cx, call)?.capability(cx))
}

pub(super) fn capability_id(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    Ok(Value::uint64(Controller::of(cx, call)?.id))
}

pub(super) fn borrow_type(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    Ok(Value::meta_type(Controller::of(cx, call)?.borrow_type))
}

pub(super) fn target(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let target = Controller::of(cx, call)?.target;
    if target.is_nil() {
        return Err(damaged("a capability controller"));
    }
    Ok(target)
}

pub(super) fn tag(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    Ok(Controller::of(cx, call)?.tag)
}

pub(super) fn set_tag(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let mut controller = Controller::of(cx, call)?;
    controller.tag = call.value(1)?.clone();
    controller.store(cx)?;
    Ok(Value::VOID)
}

pub(super) fn retarget(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let mut controller = Controller::of(cx, call)?;
    controller.index().toggle(cx, controller.id)?;
    controller.target = call.value(1)?.clone();
    controller.index().toggle(cx, controller.id)?;
    controller.store(cx)?;
    let target = std::slice::from_ref(&controller.target);
    controller.emit(cx, TypeId::STORAGE_CONTROLLER_RETARGETED, target)?;
    Ok(Value::VOID)
}

pub(super) fn delete(cx: &mut Context<'_>, call: Arguments<'_>) -> Result<Value, Abort> {
    let controller = Controller::of(cx, call)?;
    controller.index().toggle(cx, controller.id)?;
    let name = controller.id.to_be_bytes();
    Place::new(controller.address, Space::Controller, &name).replace(cx, None)?;
    let event = if controller.target.is_nil() {
        TypeId::ACCOUNT_CONTROLLER_DELETED
    } else {
        TypeId::STORAGE_CONTROLLER_DELETED
    };
    controller.emit(cx, event, &[])?;
    Ok(Value::VOID)
}
