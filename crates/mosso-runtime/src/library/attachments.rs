//! Attachments. A base keeps them in an array, in the order in which they were attached.
//!
//! A resource's attachment finds its base as the container of that array. A structure has no
//! container, so its attachment is linked to it whenever a program gets hold of the attachment, as
//! is any attachment while its initializer runs.

use mosso_types::TypeId;

use super::Call;
use super::elements::{Callback, while_locked};
use crate::value::{Array, Composite, Shape};
use crate::{Abort, Context, Fault, Value, meter, ops};

pub(super) fn attach(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let (base, attachment) = (call.composite(0)?, call.composite(1)?);
    let list = base.attachments().unwrap_or_else(|| {
        let list = Value::array(Shape::new(TypeId::ANY, None, base.is_resource()));
        base.set_attachments(Some(list.clone()));
        list
    });
    let attachments = as_list(&list)?;
    check_unlocked(cx, base, attachments)?;
    if position(attachments, attachment.ty()).is_some() {
        let [attachment, base] = [attachment, base].map(|it| cx.types().display(it.ty()));
        let message =
            format!("cannot attach {attachment} to {base}, as it already exists on that value");
        return Err(Abort::new("duplicate-attachment", message));
    }
    attachment.link_base(None);
    attachments.push(attachment.to_value())?;
    Ok(Value::VOID)
}

pub(super) fn get(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let base = call.composite(0)?;
    let Some(list) = base.attachments() else {
        return Ok(Value::NIL);
    };
    let attachments = as_list(&list)?;
    let attachment = position(attachments, wanted(call)?).and_then(|at| attachments.get(at));
    attachment.iter().for_each(|it| expose(cx, base, it));
    Ok(Value::optional(attachment))
}

pub(super) fn remove(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let base = call.composite(0)?;
    let Some(list) = base.attachments() else {
        return Ok(Value::VOID);
    };
    let attachments = as_list(&list)?;
    check_unlocked(cx, base, attachments)?;
    if let Some(index) = position(attachments, wanted(call)?) {
        let removed = attachments.remove(index);
        if let Some(attachment) = removed.as_composite().filter(|it| it.is_resource()) {
            // Its destruction event may still read `base`.
            attachment.link_base(Some(base));
            ops::destroy(cx, removed.clone())?;
            attachment.link_base(None);
        }
    }
    Ok(Value::VOID)
}

pub(super) fn destroy_all(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    ops::destroy_attachments(cx, call.composite(0)?)?;
    Ok(Value::VOID)
}

pub(super) fn base(call: &Call<'_>) -> Result<Value, Abort> {
    let attachment = call.composite(0)?;
    let base =
        (attachment.linked_base()).or_else(|| attachment.container()?.as_object()?.container());
    Ok(base.ok_or(Fault::InvalidatedReference)?)
}

pub(super) fn set_base(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    link(cx, call.composite(0)?, call.composite(1)?);
    Ok(Value::VOID)
}

pub(super) fn for_each(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let (base, visit) = (call.composite(0)?, Callback::new(cx, call.value(1)?)?);
    let Some(list) = base.attachments() else {
        return Ok(Value::VOID);
    };
    let ty = cx.types().reference(
        mosso_types::Authorization::Unauthorized,
        match base.is_resource() {
            true => TypeId::ANY_RESOURCE_ATTACHMENT,
            false => TypeId::ANY_STRUCT_ATTACHMENT,
        },
    );
    let generation = ops::watch(call.value(0)?)?;
    while_locked(&list, || {
        for attachment in as_list(&list)?.iter() {
            cx.charge(meter::elements(1))?;
            ops::check_watched(call.value(0)?, generation)?;
            expose(cx, base, &attachment);
            let reference = ops::reference(cx, attachment, ty)?;
            visit.call(cx, &reference)?;
        }
        Ok(Value::VOID)
    })
}

/// Makes sure that an attachment that a program gets hold of can find its base.
fn expose(cx: &mut Context<'_>, base: Composite<'_>, attachment: &Value) {
    if let Some(attachment) = attachment.as_composite().filter(|_| !base.is_resource()) {
        link(cx, attachment, base);
    }
}

/// The link of an attached attachment closes a cycle, which lasts as long as the execution.
fn link(cx: &mut Context<'_>, attachment: Composite<'_>, base: Composite<'_>) {
    if !base.is_resource() && attachment.linked_base().is_none() {
        cx.linked_attachments.push(attachment.to_value());
    }
    attachment.link_base(Some(base));
}

fn position(attachments: Array<'_>, ty: TypeId) -> Option<usize> {
    (attachments.iter()).position(|it| it.as_object().is_some_and(|it| it.ty() == ty))
}

fn wanted(call: &Call<'_>) -> Result<TypeId, Abort> {
    (call.type_argument).ok_or_else(|| Abort::internal("an attachment is not named"))
}

fn as_list(list: &Value) -> Result<Array<'_>, Abort> {
    (list.as_array()).ok_or_else(|| ops::mistyped("attachments", list))
}

fn check_unlocked(cx: &Context<'_>, base: Composite<'_>, list: Array<'_>) -> Result<(), Abort> {
    if !list.is_locked() {
        return Ok(());
    }
    let base = cx.types().display(base.ty());
    let message = format!("cannot modify {base}'s attachments while iterating over them");
    Err(Abort::new(Fault::MutatedDuringIteration.code(), message))
}
