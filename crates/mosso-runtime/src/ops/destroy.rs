//! Destroying resources.
//!
//! Destructors are calls, so the call depth bounds their nesting. Arrays and dictionaries can nest
//! without any, and are walked with a stack of their own.

use super::{load, lock, unlock};
use crate::value::{Composite, Life, Object};
use crate::{Abort, Context, Fault, Value, meter};

enum Step {
    Destroy(Value),
    /// All that was in this collection has been destroyed.
    Finish(Value),
}

/// Destroys a resource, or those in an optional, array or dictionary, in order.
#[inline]
pub fn destroy(cx: &mut Context<'_>, value: Value) -> Result<(), Abort> {
    if let Some(composite) = value.as_composite() {
        return destroy_composite(cx, composite);
    }
    if value.as_collection().is_some() {
        return destroy_collection(cx, value);
    }
    Ok(())
}

fn destroy_composite(cx: &mut Context<'_>, composite: Composite<'_>) -> Result<(), Abort> {
    if !composite.is_resource() {
        return Ok(());
    }
    start_destruction(*composite)?;
    let class = cx.world.class(composite.ty());
    if let Some(destructor) = class.and_then(|class| class.destructor) {
        cx.call(destructor, &mut [composite.to_value()])?;
    }
    finish_destruction(cx, composite)
}

/// What follows the destructor of a composite.
#[inline]
pub fn finish_destruction(cx: &mut Context<'_>, composite: Composite<'_>) -> Result<(), Abort> {
    destroy_attachments(cx, composite)?;
    composite.finish_destruction();
    cx.resources_destroyed += 1;
    Ok(())
}

/// Destroys those of a resource's attachments that are still alive, while they can reach it.
pub(crate) fn destroy_attachments(cx: &mut Context<'_>, base: Composite<'_>) -> Result<(), Abort> {
    let attachments = base.attachments();
    let Some(attachments) = attachments.as_ref().and_then(Value::as_array) else {
        return Ok(());
    };
    for attachment in attachments.iter() {
        if let Some(attachment) = attachment.as_composite()
            && attachment.life() == Life::Alive
        {
            cx.charge(meter::elements(1))?;
            destroy_composite(cx, attachment)?;
        }
    }
    Ok(())
}

fn destroy_collection(cx: &mut Context<'_>, collection: Value) -> Result<(), Abort> {
    let mut steps = vec![Step::Destroy(collection)];
    while let Some(step) = steps.pop() {
        match step {
            Step::Destroy(value) => match value.as_composite() {
                Some(composite) => destroy_composite(cx, composite)?,
                None => open(cx, value, &mut steps)?,
            },
            Step::Finish(value) => {
                unlock(&value);
                if let Some(collection) = value.as_object() {
                    collection.finish_destruction();
                }
            }
        }
    }
    Ok(())
}

/// Schedules the contents of a collection.
fn open(cx: &mut Context<'_>, value: Value, steps: &mut Vec<Step>) -> Result<(), Abort> {
    let Some(collection) = value.as_collection() else {
        return Ok(());
    };
    start_destruction(*collection)?;
    cx.charge(meter::elements(collection.total_len()))?;
    load(cx, collection)?;
    // A destructor could otherwise add to it, or take from it, through a reference.
    lock(&value)?;
    steps.push(Step::Finish(value.clone()));
    if let Some(array) = value.as_array() {
        let elements = (0..array.len()).rev().filter_map(|index| array.get(index));
        steps.extend(elements.map(Step::Destroy));
    } else if let Some(dictionary) = value.as_dictionary() {
        steps.extend((dictionary.iter().rev()).map(|(_, value)| Step::Destroy(value)));
    }
    Ok(())
}

/// What precedes a resource's destructor.
pub fn start_destruction(resource: Object<'_>) -> Result<(), Fault> {
    if resource.life() != Life::Alive {
        return Err(Fault::DestroyedResource);
    }
    resource.begin_destruction();
    Ok(())
}
