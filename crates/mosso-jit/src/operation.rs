//! The general way to run one instruction, on whole values. Inline code is a shortcut through it.

use std::cmp::Ordering;

use mosso_check::tree::Comparison;
use mosso_ir::{Op, Slot};
use mosso_runtime::value::Composite;
use mosso_runtime::{Abort, Context, Value, library, ops};
use mosso_types::{Builtin, TypeId};
use smallvec::SmallVec;

use crate::boundary::Operands;
use crate::numbers;

/// Runs an instruction whose result has the type `result`, but may lack optional wraps.
#[inline(always)]
pub(crate) fn perform(
    cx: &mut Context<'_>,
    op: &Op,
    result: TypeId,
    mut operands: Operands<'_>,
) -> Result<Value, Abort> {
    let done = |()| Value::VOID;
    match *op {
        Op::Arithmetic(operator, overflow) => {
            numbers::binary(cx, operator, overflow, &operands[0], &operands[1])
        }
        Op::Negate => numbers::negate(cx, &operands[0]),
        Op::ConvertNumber => numbers::convert(cx, &operands[0], result),
        Op::Compare(comparison) => {
            compare(cx, comparison, &operands[0], &operands[1]).map(Value::bool)
        }

        Op::Widen => Ok(operands.take(0)),
        Op::Convert => ops::convert(cx, operands.take(0), result),
        Op::Cast { kind, target } => ops::cast(cx, kind, &operands[0], target),
        Op::Copy => ops::copy_priced(cx, &operands[0]),
        Op::FailCondition(kind) => Err(Abort::condition(
            kind,
            operands.first().and_then(Value::as_str),
        )),

        Op::Global(global) => Ok(ops::global_cell(cx, global)),
        Op::Contract(global) => ops::global(cx, global),
        Op::Load(Slot::Field(slot), _) => ops::field(&operands[0], slot),
        Op::Replace(slot) => replace(slot, operands.take(1), &operands[0]),
        Op::Initialize { slot, is_resource } | Op::Store { slot, is_resource } => {
            let old = replace(slot, operands.take(1), &operands[0])?;
            if is_resource {
                ops::check_vacant(&old)?;
            }
            Ok(Value::VOID)
        }
        Op::GetNamed(selector) => ops::member(cx, &operands[0], selector),
        Op::ReplaceNamed(selector) => {
            let value = operands.take(1);
            ops::replace_member(cx, &operands[0], selector, value)
        }

        Op::Instantiate => ops::instantiate(cx, result),
        Op::NewLocals(count) => ops::array_literal(cx, result, (0..count).map(|_| Value::INVALID)),
        Op::NewUuid => ops::next_uuid(cx).map(Value::uint64),
        Op::NewClosure(function) => Ok(ops::closure(result, function, operands.take_from(0))?),
        Op::NewArray => ops::array_literal(cx, result, operands.take_from(0)),
        Op::NewResult(builtin) => {
            library::start_traversal(cx, builtin, &builtin_call(&operands, None, result))
        }
        Op::NewRange => library::call(
            cx,
            Builtin::RangeNew,
            &builtin_call(&operands, None, result),
        ),
        Op::NewDictionary => {
            let keys = (0..operands.len()).step_by(2);
            let entries = keys.map(|key| (operands.take(key), operands.take(key + 1)));
            ops::dictionary_literal(cx, result, entries)
        }

        Op::GetElement(_) => ops::element(cx, &operands[0], &operands[1]),
        Op::SetElement(_) | Op::ReplaceElement => {
            let value = operands.take(2);
            ops::replace_element(cx, &operands[0], &operands[1], value)
        }
        Op::Append(_) => {
            let value = operands.take(1);
            ops::append(cx, &operands[0], value).map(done)
        }
        Op::RemoveLast(_) => ops::remove_last(cx, &operands[0]),
        Op::GetEntry(_) => ops::entry(cx, &operands[0], &operands[1]),
        Op::SetEntry(_) | Op::ReplaceEntry => {
            let (key, value) = (operands.take(1), operands.take(2));
            ops::replace_entry(cx, &operands[0], key, value)
        }
        Op::Lock => Ok(cx.lock_until_abort(&operands[0]).map(done)?),

        Op::Readopt => {
            let [ours, theirs] = [0, 1].map(|position| operands[position].as_object());
            if let Some(container) = ours.filter(|_| ours == theirs) {
                container.readopt(&operands[2]);
            }
            Ok(Value::VOID)
        }
        Op::Destroy | Op::DestroyPlain => ops::destroy(cx, operands.take(0)).map(done),
        Op::StartDestruction => Ok(ops::start_destruction(*composite(&operands[0])?).map(done)?),
        Op::FinishDestruction => ops::finish_destruction(cx, composite(&operands[0])?).map(done),
        Op::Reference => ops::reference(cx, operands.take(0), result),
        Op::Dereference => ops::dereference(cx, &operands[0]),

        Op::Call { .. } | Op::CallMethod(_) | Op::CallValue(_) => call(cx, op, operands),
        Op::Builtin(builtin, type_argument) => {
            library::call(cx, builtin, &builtin_call(&operands, type_argument, result))
        }
        Op::Emit(event) => ops::emit(cx, event, operands.take_from(0)).map(done),
        _ => Err(Abort::internal(format_args!("{op:?} has no general form"))),
    }
}

/// Whether the instruction yields what covariance may have left with too few optional wraps.
pub(crate) fn needs_widening(op: &Op) -> bool {
    matches!(
        op,
        Op::Widen
            | Op::GetNamed(_)
            | Op::GetElement(_)
            | Op::RemoveLast(_)
            | Op::GetEntry(_)
            | Op::Dereference
            | Op::CallMethod(_)
            | Op::CallValue(_)
            | Op::Builtin(..)
    )
}

#[inline]
fn builtin_call(
    arguments: &[Value],
    type_argument: Option<TypeId>,
    result: TypeId,
) -> library::Call<'_> {
    library::Call {
        arguments,
        type_argument,
        result,
    }
}

#[inline(never)]
fn call(cx: &mut Context<'_>, op: &Op, mut operands: Operands<'_>) -> Result<Value, Abort> {
    let first = usize::from(matches!(op, Op::CallValue(_)));
    let mut inputs: SmallVec<[Value; 6]> = operands.take_from(first).collect();
    match *op {
        Op::Call { callee, .. } => cx.call(callee, &mut inputs),
        Op::CallMethod(selector) => ops::call_method(cx, selector, &mut inputs),
        Op::CallValue(ty) => ops::call_value(cx, &operands[0], ty, &mut inputs),
        _ => Err(Abort::internal("the instruction is no call")),
    }
}

fn composite(value: &Value) -> Result<Composite<'_>, Abort> {
    value
        .as_composite()
        .ok_or_else(|| Abort::internal("a destructor has no composite"))
}

fn replace(slot: Slot, value: Value, object: &Value) -> Result<Value, Abort> {
    match (slot, object.as_cell()) {
        (Slot::Field(slot), _) => ops::replace_field(object, slot, value),
        (_, Some(cell)) => Ok(cell.replace(value)),
        _ => Err(Abort::internal("a variable has no cell")),
    }
}

fn compare(
    cx: &mut Context<'_>,
    comparison: Comparison,
    left: &Value,
    right: &Value,
) -> Result<bool, Abort> {
    let ordering = match (numbers::compare(left, right), comparison) {
        (Some(ordering), _) => ordering,
        (None, Comparison::Equal) => return ops::equal(cx, left, right),
        (None, Comparison::NotEqual) => return Ok(!ops::equal(cx, left, right)?),
        (None, _) => ops::compare(cx, left, right)?,
    };
    let holds = match comparison {
        Comparison::Equal => Ordering::is_eq,
        Comparison::NotEqual => Ordering::is_ne,
        Comparison::Less => Ordering::is_lt,
        Comparison::LessOrEqual => Ordering::is_le,
        Comparison::Greater => Ordering::is_gt,
        Comparison::GreaterOrEqual => Ordering::is_ge,
    };
    Ok(holds(ordering))
}
