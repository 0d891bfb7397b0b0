//! `InclusiveRange`.

use num_bigint::{BigInt, Sign};
use num_traits::Zero;

use super::Call;
use crate::format::brief_integer;
use crate::ops::{self, mistyped};
use crate::value::Shape;
use crate::{Abort, Context, Value, meter};

pub(super) const START: u32 = 0;
pub(super) const END: u32 = 1;
pub(super) const STEP: u32 = 2;

pub(super) fn new(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let (start, end) = (call.value(0)?, call.value(1)?);
    let ty = (start.number_type()).ok_or_else(|| mistyped("an integer", start))?;
    let direction = ops::compare(cx, end, start)?;
    let step = match call.arguments.get(2) {
        Some(step) => step.clone(),
        None => Value::from_i128(ty, if direction.is_lt() { -1 } else { 1 }).ok_or_else(|| {
            let ty = ty.name();
            invalid(&format!(
                "step value cannot be negative for unsigned integer type {ty}"
            ))
        })?,
    };
    let step_direction = match step.to_i128() {
        Some(step) => step.cmp(&0),
        None => integer(&step)?.sign().cmp(&Sign::NoSign),
    };
    if step_direction.is_eq() {
        return Err(invalid("step value cannot be zero"));
    }
    if direction == step_direction.reverse() {
        let [start, end, step] = [start, end, &step].map(brief_integer);
        return Err(invalid(&format!(
            "sequence is moving away from end: {end} due to the value of step: {step} and start: \
             {start}"
        )));
    }
    let shape = Shape::of(cx.types(), call.result).shared();
    Ok(Value::composite(shape, [start.clone(), end.clone(), step]))
}

/// An end that the steps pass over is not in the range.
pub(super) fn contains(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let (range, needle) = (call.value(0)?, call.value(1)?);
    let field = |slot| ops::field(range, slot);
    let (start, end, step) = (field(START)?, field(END)?, field(STEP)?);
    let size = meter::unary(needle) + meter::unary(&start) + meter::unary(&end);
    cx.charge((size + 1) * (2 * meter::unary(&step) + 1))?;
    let (start, end, needle) = (integer(&start)?, integer(&end)?, integer(needle)?);
    let is_between = (&start..=&end).contains(&&needle) || (&end..=&start).contains(&&needle);
    let is_member = is_between && ((needle - start) % integer(&step)?).is_zero();
    Ok(Value::bool(is_member))
}

fn integer(value: &Value) -> Result<BigInt, Abort> {
    (value.to_big_int()).ok_or_else(|| mistyped("an integer", value))
}

fn invalid(reason: &str) -> Abort {
    let message = format!("InclusiveRange construction failed: {reason}");
    Abort::new("invalid-range", message)
}
