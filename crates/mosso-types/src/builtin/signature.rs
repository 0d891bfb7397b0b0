//! What the checker learns about a built-in, and how it checks a call of one.

use smallvec::SmallVec;

use crate::{Access, Builtin, Purity, TypeId, TypeKind, Types};

/// A built-in global function, static member or member, as seen on one receiver type.
#[derive(Clone, Debug)]
pub struct BuiltinMember {
    pub builtin: Builtin,
    pub name: &'static str,
    pub access: Access,
    /// Whether a call changes the array or dictionary that is its receiver.
    pub mutates: bool,
    /// Why the member cannot be used on this receiver, though it exists.
    pub obstacle: Option<Obstacle>,
    pub kind: BuiltinKind,
}

#[derive(Clone, Debug)]
pub enum BuiltinKind {
    /// A field that cannot be assigned.
    Field(TypeId),
    Function(Signature),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Obstacle {
    /// It would copy the resources in its receiver.
    HoldsResources,
    /// It compares elements of this type, which has no equality.
    NotEquatable(TypeId),
}

#[derive(Clone, Debug)]
pub struct Signature {
    pub purity: Purity,
    pub type_parameter: Option<TypeParameter>,
    pub parameters: SmallVec<[Parameter; 4]>,
    /// How many of the parameters a call must supply.
    pub required: usize,
    /// Whether any further arguments may follow, with any labels and types.
    pub is_variadic: bool,
    pub result: Shape,
}

#[derive(Clone, Copy, Debug)]
pub struct Parameter {
    pub label: Option<&'static str>,
    pub shape: Shape,
}

/// The one type parameter, `T`, of a built-in function.
#[derive(Clone, Copy, Debug)]
pub struct TypeParameter {
    pub bound: Bound,
    /// Whether a call may leave `T` undetermined.
    pub is_optional: bool,
}

/// What a type argument must be; see [`Types::satisfies_bound`].
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Bound {
    None,
    Subtype(TypeId),
    /// A concrete number type below this abstract one.
    ConcreteNumber(TypeId),
    /// `&Any`
    Reference,
    /// `&Account`
    AccountReference,
    Comparable,
    /// `[element; _]`
    ConstantSizedArray(TypeId),
}

/// The type of a parameter or result, which may depend on `T`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Shape {
    Known(TypeId),
    /// `T`
    Argument,
    /// `T?`
    Optional,
    /// `[T]` or `[T; length]`
    Array(Option<u64>),
    /// `InclusiveRange<T>`
    Range,
    /// `Capability<T>`, or `Capability` without a `T`.
    Capability,
    /// `Capability<T>?`
    OptionalCapability,
    /// `Capability<T>` if the first argument is known to be a path of this type, else optional.
    CapabilityAt(TypeId),
    /// `fun(parameter): T`
    Transform(TypeId),
    /// A path of this type, or one of a wider type whose domain is checked at run time.
    Path(TypeId),
    /// `[UInt8]`, or else `[Int]`.
    Bytes,
    /// `[[UInt8]]`, or else `[[Int]]`.
    ByteArrays,
}

impl Types {
    /// The type that an argument is expected to have; `None` while it needs a `T` not yet known.
    pub fn instantiate(&self, shape: Shape, argument: Option<TypeId>) -> Option<TypeId> {
        Some(match shape {
            Shape::Known(ty) | Shape::Path(ty) => ty,
            Shape::Bytes => self.array(TypeId::UINT8),
            Shape::ByteArrays => self.array(self.array(TypeId::UINT8)),
            Shape::Argument => argument?,
            Shape::Optional => self.optional(argument?),
            Shape::Array(length) => self.array_with_length(argument?, length),
            Shape::Range => self.inclusive_range(Some(argument?)),
            Shape::Capability | Shape::CapabilityAt(_) => self.capability(argument),
            Shape::OptionalCapability => self.optional(self.capability(argument)),
            Shape::Transform(parameter) => self.function(Purity::Impure, &[parameter], argument?),
        })
    }

    /// The `T` that an argument of type `actual` implies.
    pub fn infer_type_argument(&self, shape: Shape, actual: TypeId) -> Option<TypeId> {
        match shape {
            Shape::Argument => Some(actual),
            Shape::Transform(_) => Some(self.as_function(actual)?.result),
            _ => None,
        }
    }

    /// The type to which an argument of type `actual` is converted, or `None` if it is refused.
    pub fn accept_argument(
        &self,
        shape: Shape,
        argument: Option<TypeId>,
        actual: TypeId,
    ) -> Option<TypeId> {
        let expected = self.instantiate(shape, argument)?;
        if self.is_subtype(actual, expected) {
            return Some(expected);
        }
        let is_tolerated = match shape {
            Shape::Path(_) => {
                matches!(self.kind(actual), TypeKind::Path(_)) && self.is_subtype(expected, actual)
            }
            Shape::Bytes => actual == self.array(TypeId::INT),
            Shape::ByteArrays => actual == self.array(self.array(TypeId::INT)),
            _ => false,
        };
        is_tolerated.then_some(actual)
    }

    /// The type of a call, given `T` and the type that its first argument was written with.
    pub fn call_result(
        &self,
        signature: &Signature,
        argument: Option<TypeId>,
        first_actual: Option<TypeId>,
    ) -> Option<TypeId> {
        let result = self.instantiate(signature.result, argument)?;
        match (signature.result, first_actual) {
            (Shape::CapabilityAt(path), Some(actual)) if !self.is_subtype(actual, path) => {
                Some(self.optional(result))
            }
            _ => Some(result),
        }
    }

    /// The type of the function as a value, unless it has a type parameter.
    pub fn signature_type(&self, signature: &Signature) -> Option<TypeId> {
        if signature.type_parameter.is_some() {
            return None;
        }
        let parameters = signature
            .parameters
            .iter()
            .map(|parameter| self.instantiate(parameter.shape, None))
            .collect::<Option<SmallVec<[TypeId; 4]>>>()?;
        let result = self.instantiate(signature.result, None)?;
        Some(self.function(signature.purity, &parameters, result))
    }

    pub fn satisfies_bound(&self, argument: TypeId, bound: Bound) -> bool {
        if self.contains_error(argument) {
            return true;
        }
        match (bound, self.kind(argument)) {
            (Bound::None, _) | (Bound::Reference, TypeKind::Reference { .. }) => true,
            (Bound::Reference | Bound::AccountReference, TypeKind::Never) => true,
            (Bound::Subtype(bound), _) => self.is_subtype(argument, bound),
            (Bound::ConcreteNumber(bound), TypeKind::Number(_)) => self.is_subtype(argument, bound),
            (Bound::AccountReference, &TypeKind::Reference { target, .. }) => {
                self.is_subtype(target, TypeId::ACCOUNT)
            }
            (Bound::Comparable, _) => self.is_comparable(argument),
            (Bound::ConstantSizedArray(expected), &TypeKind::Array { element, length }) => {
                length.is_some() && element == expected
            }
            _ => false,
        }
    }

    /// Completes "the type argument must be ...".
    pub fn describe_bound(&self, bound: Bound) -> String {
        match bound {
            Bound::None => "a type".to_owned(),
            Bound::Subtype(TypeId::STORABLE) => "a type that can be stored".to_owned(),
            Bound::Subtype(ty) => format!("a subtype of `{}`", self.display(ty)),
            Bound::ConcreteNumber(ty) => format!("a concrete subtype of `{}`", self.display(ty)),
            Bound::Reference => "a reference type".to_owned(),
            Bound::AccountReference => "a reference to `Account`".to_owned(),
            Bound::Comparable => "a type that can be ordered".to_owned(),
            Bound::ConstantSizedArray(ty) => format!("`[{}; N]`", self.display(ty)),
        }
    }
}
