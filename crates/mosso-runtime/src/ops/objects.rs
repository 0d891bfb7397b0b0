//! Constants, composites and their fields, globals and events.

use mosso_check::tree::Constant;
use mosso_check::{Class, ClassMember, GlobalId, GlobalKind, World};
use mosso_syntax::Edition;
use mosso_types::{Selector, TypeId};

use super::compare::digest;
use super::mistyped;
use crate::value::{Composite, Life, Shape, heap};
use crate::{Abort, Context, Fault, Value, storage};

/// The value of a constant whose node has type `ty`. This needs no context, so that compiled code
/// can make it an `Immortal`.
pub fn constant(edition: Edition, constant: &Constant, ty: TypeId) -> Result<Value, Abort> {
    Ok(match constant {
        Constant::Void => Value::VOID,
        Constant::Nil => Value::NIL,
        Constant::Bool(value) => Value::bool(*value),
        Constant::Number(number) => (ty.as_number())
            .and_then(|ty| match i128::try_from(number) {
                Ok(number) => Value::from_i128(ty, number),
                Err(_) => Value::from_big_int(ty, number.clone()),
            })
            .ok_or_else(|| Abort::internal("a literal does not fit its type"))?,
        Constant::Address(address) => Value::address(*address),
        Constant::String(text) => string(edition, text),
        Constant::Character(text) if edition.normalizes_strings() => {
            Value::character(text).into_normal_form()
        }
        Constant::Character(text) => Value::character(text),
        Constant::Path(domain, identifier) => Value::path(*domain, identifier),
        Constant::Type(ty) => Value::meta_type(*ty),
        Constant::EnumCase(index) => Value::enum_case(ty, (*index).into()),
    })
}

/// A string as the edition has it. All text that comes from outside goes through here.
#[inline]
pub fn string(edition: Edition, text: &str) -> Value {
    let string = Value::string(text);
    if edition.normalizes_strings() {
        return string.into_normal_form();
    }
    string
}

/// Fails if a place that is read holds nothing.
#[inline]
pub fn check_initialized(value: Value) -> Result<Value, Fault> {
    if value.is_invalid() {
        return Err(Fault::Uninitialized);
    }
    Ok(value)
}

/// Fails unless what the assignment of a resource displaced is `nil` or nothing.
#[inline]
pub fn check_vacant(displaced: &Value) -> Result<(), Fault> {
    if displaced.is_invalid() || displaced.kind() == crate::Kind::Nil {
        return Ok(());
    }
    Err(Fault::ResourceLoss)
}

/// The shape of a class's instances. A contract is never copied.
pub fn shape_of_class(world: &World, class: &Class) -> Shape {
    let shape = Shape::of(&world.types, class.ty);
    if class.global.is_some() {
        return shape.shared();
    }
    shape
}

/// A new instance whose fields are uninitialized, except for the `uuid` of a resource.
pub fn instantiate(cx: &mut Context<'_>, ty: TypeId) -> Result<Value, Abort> {
    let class = (cx.world.class(ty)).ok_or_else(|| Abort::internal("a type has no class"))?;
    let field_count = u16::try_from(class.fields.len()).map_err(|_| Fault::TypeLimit)?;
    heap::check()?;
    let instance = Value::blank_composite(shape_of_class(cx.world, class), field_count);
    let composite = as_composite(&instance)?;
    if composite.is_resource() && field_count > 0 {
        composite.set_field(0, Value::uint64(next_uuid(cx)?));
    }
    Ok(instance)
}

#[inline]
pub fn next_uuid(cx: &mut Context<'_>) -> Result<u64, Abort> {
    if cx.next_uuid == 0 {
        cx.first_uuid = storage::first_unused_uuid(cx)?.max(1);
        cx.next_uuid = cx.first_uuid;
    }
    let uuid = cx.next_uuid;
    cx.next_uuid = uuid.checked_add(1).ok_or(Fault::Overflow)?;
    Ok(uuid)
}

/// The stored value in a slot, neither copied nor moved.
#[inline]
pub fn field(object: &Value, slot: u32) -> Result<Value, Abort> {
    let field = with_slot(object, slot)?.field(slot as usize);
    Ok(check_initialized(field)?)
}

/// Stores into a slot, and returns what it held, which may be `INVALID`.
#[inline]
pub fn replace_field(object: &Value, slot: u32, value: Value) -> Result<Value, Abort> {
    let composite = with_slot(object, slot)?;
    super::check_destination(*composite, &value)?;
    // A destructor will not come back to a field that it has emptied.
    if composite.life() == Life::Destroying && composite.field(slot as usize).is_invalid() {
        return Err(Fault::DestroyedResource.into());
    }
    Ok(composite.replace_field(slot as usize, value))
}

/// The field under a selector, through its getter if it has one.
pub fn member(cx: &mut Context<'_>, object: &Value, selector: Selector) -> Result<Value, Abort> {
    match class_member(cx, object, selector) {
        Some(ClassMember::Field {
            getter: Some(getter),
            ..
        }) => cx.call(getter, &mut [object.clone().with_wraps(0)]),
        Some(ClassMember::Field {
            slot: Some(slot), ..
        }) => field(object, slot),
        // The built-in types that are `Hashable` have no class.
        None if selector == Selector::HASH_VALUE => Ok(Value::int(digest(cx, object)?.into())),
        _ => Err(mistyped("an object with this field", object)),
    }
}

/// Stores the field under a selector. Returns what its slot held, or `INVALID` if the value went
/// to a setter.
pub fn replace_member(
    cx: &mut Context<'_>,
    object: &Value,
    selector: Selector,
    value: Value,
) -> Result<Value, Abort> {
    match class_member(cx, object, selector) {
        Some(ClassMember::Field {
            setter: Some(setter),
            ..
        }) => {
            cx.call(setter, &mut [object.clone().with_wraps(0), value])?;
            Ok(Value::INVALID)
        }
        Some(ClassMember::Field {
            slot: Some(slot), ..
        }) => replace_field(object, slot, value),
        _ => Err(mistyped("an object with this field", object)),
    }
}

#[inline]
pub(super) fn class_member(
    cx: &Context<'_>,
    object: &Value,
    selector: Selector,
) -> Option<ClassMember> {
    let class = cx.world.class(object.as_composite()?.ty())?;
    class.members.get(&selector).copied()
}

/// The cell of a global, which stays the same for the whole execution. It is empty until the
/// global is assigned or, for a contract, first read through [`global`].
#[inline]
pub fn global_cell(cx: &mut Context<'_>, id: GlobalId) -> Value {
    cx.globals.cell(id).clone()
}

/// The value of a global, neither copied nor moved.
#[inline]
pub fn global(cx: &mut Context<'_>, id: GlobalId) -> Result<Value, Abort> {
    let cell = cx.globals.cell(id).as_cell().expect("globals are cells");
    let value = cell.get();
    if value.is_invalid() && cx.world.global(id).kind == GlobalKind::Contract {
        let contract = storage::load_contract(cx, id)?;
        replace_global(cx, id, contract.clone());
        return Ok(contract);
    }
    Ok(check_initialized(value)?)
}

/// Stores a global, and returns what it held, which may be `INVALID`.
#[inline]
pub fn replace_global(cx: &mut Context<'_>, id: GlobalId, value: Value) -> Value {
    let cell = cx.globals.cell(id).as_cell().expect("globals are cells");
    cell.replace(value)
}

/// Records an event with these fields.
pub fn emit<I>(cx: &mut Context<'_>, event: TypeId, fields: I) -> Result<(), Abort>
where
    I: IntoIterator<Item = Value, IntoIter: ExactSizeIterator>,
{
    heap::count_outside(2 * size_of::<Value>())?;
    let shape = Shape::new(event, None, false);
    cx.events.push(Value::composite(shape, fields));
    Ok(())
}

#[inline]
fn as_composite(value: &Value) -> Result<Composite<'_>, Abort> {
    (value.as_composite()).ok_or_else(|| mistyped("a composite", value))
}

#[inline]
fn with_slot(value: &Value, slot: u32) -> Result<Composite<'_>, Abort> {
    let composite = value.as_composite();
    (composite.filter(|composite| (slot as usize) < composite.field_count()))
        .ok_or_else(|| mistyped("a composite with this field", value))
}
