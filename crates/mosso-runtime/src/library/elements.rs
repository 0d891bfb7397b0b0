//! How elements leave a container: into a new array, to a callback, or removed for good.

use mosso_types::{TypeId, TypeKind};
use smallvec::SmallVec;

use crate::ops::{self, mistyped};
use crate::value::{Array, Closure, Shape};
use crate::{Abort, Context, Kind, Value, meter};

/// An element as one of type `ty`, while the container keeps it: a copy or, where the container is
/// reached through a reference and the type says so, a reference.
#[inline]
fn hand_out(cx: &mut Context<'_>, element: &Value, ty: TypeId) -> Result<Value, Abort> {
    if is_leaf(ty) {
        return Ok(element.clone());
    }
    if is_reference(cx, ty) && !matches!(element.kind(), Kind::Reference | Kind::Nil) {
        return ops::reference(cx, element.clone(), ty);
    }
    let copy = ops::copy_priced(cx, element)?;
    ops::convert(cx, copy, ty)
}

/// Whether a value of this type needs no copy and no conversion. It answers for common types only.
#[inline]
fn is_leaf(ty: TypeId) -> bool {
    ty.as_number().is_some() || matches!(ty, TypeId::STRING | TypeId::BOOL | TypeId::ADDRESS)
}

#[inline]
fn is_reference(cx: &Context<'_>, ty: TypeId) -> bool {
    let types = cx.types();
    let kind = types.kind(types.strip_optionals(ty).0);
    matches!(kind, TypeKind::Reference { .. })
}

/// An element that has been removed, as one of type `ty`. References in it grant no more than the
/// one through which the container was reached.
#[inline]
pub(super) fn taken(cx: &mut Context<'_>, element: Value, ty: TypeId) -> Result<Value, Abort> {
    element.note_move();
    if cx.edition().has_entitlements() && cx.types().contains_reference(ty) {
        return ops::convert(cx, element, ty);
    }
    Ok(ops::widen(cx.types(), element, ty)?)
}

/// Runs `walk` while the collection refuses changes.
pub(super) fn while_locked<T>(
    collection: &Value,
    walk: impl FnOnce() -> Result<T, Abort>,
) -> Result<T, Abort> {
    ops::lock(collection)?;
    let result = walk();
    ops::unlock(collection);
    result
}

/// A function value that takes one element.
pub(super) struct Callback<'a> {
    function: Closure<'a>,
    parameter: TypeId,
    seen: Option<TypeId>,
}

impl<'a> Callback<'a> {
    pub(super) fn new(cx: &Context<'_>, function: &'a Value) -> Result<Self, Abort> {
        let closure = function.as_closure();
        let signature = closure.and_then(|closure| cx.types().as_function(closure.ty()));
        match (closure, signature.map(|signature| &*signature.parameters)) {
            (Some(function), Some(&[parameter])) => Ok(Self {
                function,
                parameter,
                seen: None,
            }),
            _ => Err(mistyped("a function of one parameter", function)),
        }
    }

    /// Hands out elements by reference if the function's static type says so, even if the function
    /// itself would take any value.
    pub(super) fn seeing(mut self, cx: &Context<'_>, static_type: Option<TypeId>) -> Self {
        let signature = static_type.and_then(|ty| cx.types().as_function(ty));
        let seen = signature.and_then(|it| it.parameters.first().copied());
        self.seen = seen.filter(|&ty| is_reference(cx, ty));
        self
    }

    /// The result has the function's own result type.
    #[inline]
    pub(super) fn call(&self, cx: &mut Context<'_>, element: &Value) -> Result<Value, Abort> {
        let argument = match self.seen {
            Some(seen) => {
                let reference = hand_out(cx, element, seen)?;
                ops::convert(cx, reference, self.parameter)?
            }
            None => hand_out(cx, element, self.parameter)?,
        };
        let function = self.function.function();
        match self.function.captures() {
            [] => cx.call(function, &mut [argument]),
            [capture] => cx.call(function, &mut [capture.clone(), argument]),
            captures => {
                let inputs = captures.iter().cloned().chain([argument]);
                cx.call(function, &mut inputs.collect::<SmallVec<[Value; 8]>>())
            }
        }
    }

    #[inline]
    pub(super) fn test(&self, cx: &mut Context<'_>, element: &Value) -> Result<bool, Abort> {
        Ok(self.call(cx, element)?.as_bool() == Some(true))
    }
}

/// An array that is being filled.
pub(super) struct NewArray {
    value: Value,
    element: TypeId,
}

impl NewArray {
    pub(super) fn new(cx: &Context<'_>, ty: TypeId) -> Result<Self, Abort> {
        let &TypeKind::Array { element, .. } = cx.types().kind(ty) else {
            return Err(Abort::internal("a built-in's result is no array"));
        };
        let value = Value::array(Shape::of(cx.types(), ty));
        Ok(Self { value, element })
    }

    /// An array of static type `ty` for elements of a container whose run-time type says that they
    /// are of type `own`. Where containers keep their type, so do those that are made from them.
    pub(super) fn derived(cx: &Context<'_>, ty: TypeId, own: TypeId) -> Result<Self, Abort> {
        let types = cx.types();
        match *types.kind(ty) {
            TypeKind::Array { element, length }
                if element != own
                    && !cx.edition().retypes_containers()
                    && !types.contains_reference(element)
                    && !types.contains_reference(own) =>
            {
                Self::new(cx, types.array_with_length(own, length))
            }
            _ => Self::new(cx, ty),
        }
    }

    #[inline]
    pub(super) fn array(&self) -> Array<'_> {
        self.value.as_array().expect("it was made as an array")
    }

    /// Pays for this many more elements, and makes room for them.
    pub(super) fn reserve(&self, cx: &mut Context<'_>, count: usize) -> Result<(), Abort> {
        cx.charge(meter::array(self.array(), count))?;
        Ok(self.array().reserve_exact(count)?)
    }

    /// Adds an element that its container keeps.
    #[inline]
    pub(super) fn add(&self, cx: &mut Context<'_>, element: &Value) -> Result<(), Abort> {
        let element = hand_out(cx, element, self.element)?;
        Ok(self.array().push(element)?)
    }

    /// Adds a value that has been transferred.
    #[inline]
    pub(super) fn push(&self, cx: &mut Context<'_>, mut value: Value) -> Result<(), Abort> {
        if !is_leaf(self.element) {
            value = ops::convert(cx, value, self.element)?;
        }
        Ok(self.array().push(value)?)
    }

    pub(super) fn add_range(
        &self,
        cx: &mut Context<'_>,
        source: Array<'_>,
        range: std::ops::Range<usize>,
    ) -> Result<(), Abort> {
        if source.packing().is_some() && source.packing() == self.array().packing() {
            return Ok(self.array().extend_from(source, range)?);
        }
        // What is paged, or too large, is left to the way below.
        if self.takes_as_they_are(cx, source)
            && let Ok(size) = self.array().extend_with_copies(source, range.clone())
        {
            return Ok(cx.charge(meter::copy(size))?);
        }
        // Converting a dictionary may run `hashValue`, which may shorten the source.
        (range.map_while(|index| source.get(index))).try_for_each(|element| self.add(cx, &element))
    }

    /// Whether the elements are structures or strings that need a copy at most, and no conversion.
    fn takes_as_they_are(&self, cx: &Context<'_>, source: Array<'_>) -> bool {
        let is_exact = self.element == TypeId::STRING || cx.world.class(self.element).is_some();
        is_exact && source.ty() == self.array().ty() && !source.is_resource()
    }

    pub(super) fn finish(self) -> Value {
        self.value
    }
}
