//! Reads the arguments of account functions, and builds their common results.

use mosso_types::{PathDomain, TypeId, TypeKind};

use crate::library::Call;
use crate::value::{Composite, Shape};
use crate::{Abort, Context, Fault, Value, meter, ops};

/// A call whose arguments the checker has typed: one of another type is an internal error.
#[derive(Clone, Copy)]
pub(super) struct Arguments<'a>(pub(super) &'a Call<'a>);

/// A path value's domain and identifier.
pub(super) type Path<'a> = (PathDomain, &'a str);

pub(super) fn required<T>(value: Option<T>, what: &str) -> Result<T, Abort> {
    value.ok_or_else(|| Abort::internal(format_args!("an account function expected {what}")))
}

impl<'a> Arguments<'a> {
    pub(super) fn optional(self, index: usize) -> Option<&'a Value> {
        self.0.arguments.get(index)
    }

    pub(super) fn value(self, index: usize) -> Result<&'a Value, Abort> {
        required(self.optional(index), "another argument")
    }

    pub(super) fn last(self) -> Result<&'a Value, Abort> {
        required(self.0.arguments.last(), "an argument")
    }

    /// The arguments from `start` on.
    pub(super) fn rest(self, start: usize) -> Vec<Value> {
        self.0.arguments.iter().skip(start).cloned().collect()
    }

    pub(super) fn composite(self, index: usize) -> Result<Composite<'a>, Abort> {
        required(self.value(index)?.as_composite(), "a composite")
    }

    /// An address, or that of an account, a part of one or a capability.
    pub(super) fn address(self, index: usize) -> Result<u64, Abort> {
        let value = self.value(index)?;
        let address = match value.as_composite() {
            Some(holder) => holder.fields().next().and_then(|field| field.as_address()),
            None => value.as_address(),
        };
        required(address, "an address")
    }

    pub(super) fn text(self, index: usize) -> Result<&'a str, Abort> {
        required(self.value(index)?.as_str(), "a string")
    }

    pub(super) fn path(self, index: usize) -> Result<Path<'a>, Abort> {
        required(self.value(index)?.as_path(), "a path")
    }

    /// A path in one of `domains`. Classic lets a path of unknown domain get this far.
    pub(super) fn path_in(self, index: usize, domains: &[PathDomain]) -> Result<Path<'a>, Abort> {
        let path = self.path(index)?;
        if domains.contains(&path.0) {
            return Ok(path);
        }
        let expected: Vec<_> = domains.iter().map(|domain| domain.name()).collect();
        let (expected, found) = (expected.join("` or `"), path.0.name());
        let message = format!("invalid path domain: expected `{expected}`, got `{found}`");
        Err(Abort::new("path-domain", message))
    }

    pub(super) fn bytes(self, cx: &mut Context<'_>, index: usize) -> Result<Vec<u8>, Abort> {
        bytes(cx, self.value(index)?)
    }

    pub(super) fn type_argument(self) -> Result<TypeId, Abort> {
        required(self.0.type_argument, "a type argument")
    }

    pub(super) fn optional_type_argument(self) -> Option<TypeId> {
        self.0.type_argument
    }

    pub(super) fn result(self) -> TypeId {
        self.0.result
    }

    /// The `T` of a result `T?`, or else the result type itself.
    pub(super) fn present_result(self, cx: &Context<'_>) -> TypeId {
        cx.types()
            .as_optional(self.result())
            .unwrap_or(self.result())
    }
}

/// The elements of an array, not copied.
pub(super) fn elements(cx: &mut Context<'_>, value: &Value) -> Result<Vec<Value>, Abort> {
    let array = required(value.as_array(), "an array")?;
    cx.charge(meter::elements(array.total_len()))?;
    ops::load(cx, *array)?;
    Ok(array.iter().collect())
}

/// The contents of a `[UInt8]`, or of an `[Int]` whose elements are bytes.
pub(super) fn bytes(cx: &mut Context<'_>, value: &Value) -> Result<Vec<u8>, Abort> {
    let array = required(value.as_array(), "an array")?;
    cx.charge(meter::bytes(array.total_len()))?;
    ops::load(cx, *array)?;
    if let Some(bytes) = array.to_bytes() {
        return Ok(bytes);
    }
    let byte = |element: &Value| u8::try_from(element.to_i128()?).ok();
    let bytes: Option<Vec<u8>> = elements(cx, value)?.iter().map(byte).collect();
    bytes.ok_or_else(|| Abort::new("invalid-bytes", "a byte must be between 0 and 255"))
}

pub(super) fn byte_array(cx: &mut Context<'_>, bytes: &[u8]) -> Result<Value, Abort> {
    cx.charge(meter::bytes(bytes.len()))?;
    Ok(Value::byte_array(cx.types().array(TypeId::UINT8), bytes)?)
}

/// A `[UInt8; N]`.
pub(super) fn digest_array(cx: &Context<'_>, bytes: &[u8]) -> Result<Value, Abort> {
    let length = Some(bytes.len() as u64);
    let ty = cx.types().array_with_length(TypeId::UINT8, length);
    Ok(Value::byte_array(ty, bytes)?)
}

/// An array of type `ty`.
pub(super) fn array(
    cx: &mut Context<'_>,
    ty: TypeId,
    elements: Vec<Value>,
) -> Result<Value, Abort> {
    cx.charge(meter::elements(elements.len()))?;
    Ok(Value::array_of(Shape::of(cx.types(), ty), elements)?)
}

/// Wraps a value that may already be in many optionals.
pub(super) fn some(value: Value) -> Result<Value, Abort> {
    Ok(value.checked_wrap().ok_or(Fault::ValueDepth)?)
}

/// The `T` of `&T`. A type argument may also be `Never`, which has none.
pub(super) fn referenced_type(cx: &Context<'_>, ty: TypeId) -> Option<TypeId> {
    match *cx.types().kind(ty) {
        TypeKind::Reference { target, .. } => Some(target),
        _ => None,
    }
}

/// Calls the callback of an iteration, and says whether it asks for more.
pub(super) fn visit(
    cx: &mut Context<'_>,
    callback: &Value,
    arguments: &mut [Value],
) -> Result<bool, Abort> {
    let answer = ops::call_function(cx, callback, arguments)?;
    required(answer.as_bool(), "a Boolean")
}
