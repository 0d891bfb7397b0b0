//! Function values, and calls whose callee is found at run time.

use mosso_check::{ClassMember, FuncId};
use mosso_types::{Selector, TypeId};
use smallvec::SmallVec;

use super::objects::class_member;
use super::{convert, equal, mistyped};
use crate::value::heap;
use crate::{Abort, Context, Fault, Value, format};

/// A function value of type `ty`.
#[inline]
pub fn closure<I>(ty: TypeId, function: FuncId, captures: I) -> Result<Value, Fault>
where
    I: IntoIterator<Item = Value, IntoIter: ExactSizeIterator>,
{
    let captures = captures.into_iter();
    u16::try_from(captures.len()).map_err(|_| Fault::TypeLimit)?;
    heap::check()?;
    Ok(Value::closure(ty, function, captures))
}

/// Calls a function value whose static type is `ty`, taking the arguments out of the slice. Where
/// the value's own type is another, arguments and result are converted.
pub fn call_value(
    cx: &mut Context<'_>,
    callee: &Value,
    ty: TypeId,
    arguments: &mut [Value],
) -> Result<Value, Abort> {
    let closure = (callee.as_closure()).ok_or_else(|| mistyped("a function", callee))?;
    let function_type = |ty| cx.types().as_function(ty);
    let (Some(own), Some(expected)) = (function_type(closure.ty()), function_type(ty)) else {
        return Err(Abort::internal("a function has no function type"));
    };
    let mut inputs: SmallVec<[Value; 8]> = closure.captures().iter().cloned().collect();
    if closure.ty() == ty {
        inputs.extend(arguments.iter_mut().map(Value::take));
        return cx.call(closure.function(), &mut inputs);
    }
    for (index, argument) in arguments.iter_mut().enumerate() {
        inputs.push(
            match (own.parameters.get(index), expected.parameters.get(index)) {
                (Some(own), Some(given)) if own != given => convert(cx, argument.take(), *own)?,
                _ => argument.take(),
            },
        );
    }
    let result = cx.call(closure.function(), &mut inputs)?;
    if own.result == expected.result {
        return Ok(result);
    }
    convert(cx, result, expected.result)
}

/// Calls a function value for a built-in. The arguments have been transferred, and are converted
/// here to the parameters' types. The result has the function's own result type.
pub fn call_function(
    cx: &mut Context<'_>,
    callee: &Value,
    arguments: &mut [Value],
) -> Result<Value, Abort> {
    let closure = (callee.as_closure()).ok_or_else(|| mistyped("a function", callee))?;
    let parameters = cx
        .types()
        .as_function(closure.ty())
        .map(|own| &own.parameters);
    for (argument, &ty) in arguments.iter_mut().zip(parameters.into_iter().flatten()) {
        *argument = convert(cx, argument.take(), ty)?;
    }
    call_value(cx, callee, closure.ty(), arguments)
}

/// The method that the receiver's class has under a selector. A built-in type has no class.
#[inline]
pub fn find_method(cx: &Context<'_>, receiver: &Value, selector: Selector) -> Option<FuncId> {
    match class_member(cx, receiver, selector)? {
        ClassMember::Method(function) => Some(function),
        ClassMember::Field { .. } => None,
    }
}

/// Calls a method of the first input, taking the inputs out of the slice. The result is yet to be
/// widened.
pub fn call_method(
    cx: &mut Context<'_>,
    selector: Selector,
    inputs: &mut [Value],
) -> Result<Value, Abort> {
    let receiver = inputs.first().unwrap_or(const { &Value::INVALID });
    if let Some(function) = find_method(cx, receiver, selector) {
        return cx.call(function, inputs);
    }
    // These are the interfaces that built-in types conform to.
    let result = match (selector, &*inputs) {
        (Selector::EQUALS, [receiver, other]) => Value::bool(equal(cx, receiver, other)?),
        (Selector::TO_STRING, [receiver]) => format::to_string(cx, receiver)?,
        _ => return Err(mistyped("an object with this method", receiver)),
    };
    inputs.fill(Value::INVALID);
    Ok(result)
}
