//! The general way to run one instruction, on whole values. Inline code is a shortcut through it.

use std::cmp::Ordering;

use mosso_check::tree::Comparison;
use mosso_ir::{Op, Slot};
use mosso_runtime::{Abort, Context, Value, library, ops};
use mosso_types::TypeId;

use crate::numbers;

/// Runs an instruction whose result has the type `result`. It takes what it needs of `operands`.
#[inline]
pub(crate) fn perform(
    cx: &mut Context<'_>,
    op: &Op,
    result: TypeId,
    operands: &mut [Value],
) -> Result<Value, Abort> {
    let widened = |cx: &Context<'_>, value| Ok(ops::widen(cx.types(), value, result)?);
    let done = |()| Value::VOID;
    match (op, operands) {
        (&Op::Arithmetic(operator, overflow), [left, right]) => {
            numbers::binary(cx, operator, overflow, left, right)
        }
        (Op::Negate, [number]) => numbers::negate(cx, number),
        (Op::ConvertNumber, [number]) => numbers::convert(cx, number, result),
        (&Op::Compare(comparison), [left, right]) => {
            compare(cx, comparison, left, right).map(Value::bool)
        }

        (Op::Widen, [value]) => widened(cx, value.take()),
        (Op::Convert, [value]) => ops::convert(cx, value.take(), result),
        (&Op::Cast { kind, target }, [value]) => ops::cast(cx, kind, value, target),
        (Op::Copy, [value]) => ops::copy_priced(cx, value),
        (&Op::FailCondition(kind), message) => Err(Abort::condition(
            kind,
            message.first().and_then(Value::as_str),
        )),

        (&Op::Global(global), []) => Ok(ops::global_cell(cx, global)),
        (&Op::Contract(global), [_]) => ops::global(cx, global),
        (&Op::Load(Slot::Field(slot), _), [object]) => ops::field(object, slot),
        (&Op::Replace(slot), [object, value]) => replace(object, slot, value.take()),
        (
            &Op::Initialize { slot, is_resource } | &Op::Store { slot, is_resource },
            [object, value],
        ) => {
            let old = replace(object, slot, value.take())?;
            if is_resource {
                ops::check_vacant(&old)?;
            }
            Ok(Value::VOID)
        }
        (&Op::GetNamed(selector), [object]) => {
            let field = ops::member(cx, object, selector)?;
            widened(cx, field)
        }
        (&Op::ReplaceNamed(selector), [object, value]) => {
            ops::replace_member(cx, object, selector, value.take())
        }

        (Op::Instantiate, []) => ops::instantiate(cx, result),
        (Op::NewUuid, []) => ops::next_uuid(cx).map(Value::uint64),
        (&Op::NewClosure(function), captures) => {
            Ok(ops::closure(result, function, taken(captures))?)
        }
        (Op::NewArray, elements) => ops::array_literal(cx, result, taken(elements)),
        (Op::NewDictionary, parts) => {
            let entries = parts.as_chunks_mut().0.iter_mut();
            ops::dictionary_literal(
                cx,
                result,
                entries.map(|[key, value]| (key.take(), value.take())),
            )
        }

        (Op::GetElement(_), [array, index]) => {
            let element = ops::element(cx, array, index)?;
            widened(cx, element)
        }
        (Op::SetElement(_) | Op::ReplaceElement, [array, index, value]) => {
            ops::replace_element(cx, array, index, value.take())
        }
        (Op::Append(_), [array, value]) => ops::append(cx, array, value.take()).map(done),
        (Op::RemoveLast(_), [array]) => {
            let last = ops::remove_last(cx, array)?;
            widened(cx, last)
        }
        (Op::GetEntry(_), [dictionary, key]) => {
            let entry = ops::entry(cx, dictionary, key)?;
            widened(cx, entry)
        }
        (Op::SetEntry(_) | Op::ReplaceEntry, [dictionary, key, value]) => {
            ops::replace_entry(cx, dictionary, key.take(), value.take())
        }
        (Op::Lock, [container]) => Ok(cx.lock_until_abort(container).map(done)?),

        (Op::Readopt, [ours, theirs, resource]) => {
            if let Some(container) = ours
                .as_object()
                .filter(|&it| theirs.as_object() == Some(it))
            {
                container.readopt(resource);
            }
            Ok(Value::VOID)
        }
        (Op::Destroy | Op::DestroyPlain, [resource]) => ops::destroy(cx, resource.take()).map(done),
        (Op::Reference, [target]) => ops::reference(cx, target.take(), result),
        (Op::Dereference, [reference]) => {
            let target = ops::dereference(cx, reference)?;
            widened(cx, target)
        }

        (&Op::Call { callee, .. }, inputs) => cx.call(callee, inputs),
        (&Op::CallMethod(selector), inputs) => {
            let returned = ops::call_method(cx, selector, inputs)?;
            widened(cx, returned)
        }
        (&Op::CallValue(ty), [function, arguments @ ..]) => {
            let returned = ops::call_value(cx, function, ty, arguments)?;
            widened(cx, returned)
        }
        (&Op::Builtin(builtin, type_argument), arguments) => {
            let call = library::Call {
                arguments,
                type_argument,
                result,
            };
            let returned = library::call(cx, builtin, &call)?;
            widened(cx, returned)
        }
        (&Op::Emit(event), fields) => ops::emit(cx, event, taken(fields)).map(done),
        _ => Err(Abort::internal(format_args!("{op:?} has no general form"))),
    }
}

fn taken(values: &mut [Value]) -> impl ExactSizeIterator<Item = Value> {
    values.iter_mut().map(Value::take)
}

fn replace(object: &Value, slot: Slot, value: Value) -> Result<Value, Abort> {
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
