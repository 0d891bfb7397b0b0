//! Types as they are written.

use std::fmt;

use super::{Identifier, IntegerLiteral};
use crate::Span;

/// A type with its optional `@`.
#[derive(Clone, Debug, PartialEq)]
pub struct TypeAnnotation<'src> {
    pub is_resource: bool,
    pub ty: Type<'src>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Type<'src> {
    pub kind: TypeKind<'src>,
    pub span: Span,
}

#[derive(Clone, Debug, PartialEq)]
pub enum TypeKind<'src> {
    Nominal(NominalType<'src>),
    Optional(Box<Type<'src>>),
    /// `[T]` or `[T; length]`. The checker judges the length's base, sign and size.
    Array {
        element: Box<Type<'src>>,
        length: Option<Box<(IntegerLiteral, Span)>>,
    },
    Dictionary {
        key: Box<Type<'src>>,
        value: Box<Type<'src>>,
    },
    Function(Box<FunctionType<'src>>),
    Reference {
        authorization: Authorization<'src>,
        target: Box<Type<'src>>,
    },
    /// `{I, J}`, or classic's `Base{I, J}`. The list may be empty.
    Intersection {
        base: Option<Box<Type<'src>>>,
        interfaces: Vec<NominalType<'src>>,
    },
    /// `Capability<&T>`. The list may be empty.
    Instantiation {
        base: Box<Type<'src>>,
        arguments: Vec<TypeAnnotation<'src>>,
    },
}

/// `Name` or `Name.Nested.Deeper`.
#[derive(Clone, Debug, PartialEq)]
pub struct NominalType<'src> {
    pub name: Identifier<'src>,
    pub nested: Box<[Identifier<'src>]>,
}

impl NominalType<'_> {
    pub fn span(&self) -> Span {
        self.name
            .span
            .to(self.nested.last().unwrap_or(&self.name).span)
    }
}

impl fmt::Display for NominalType<'_> {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(self.name.name)?;
        self.nested
            .iter()
            .try_for_each(|nested| write!(formatter, ".{}", nested.name))
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct FunctionType<'src> {
    pub is_view: bool,
    pub parameters: Vec<TypeAnnotation<'src>>,
    /// Nothing means `Void`.
    pub return_type: Option<TypeAnnotation<'src>>,
}

#[derive(Clone, Debug, PartialEq)]
pub enum Authorization<'src> {
    None,
    /// Classic's `auth &T`.
    Auth,
    /// `auth(E, F) &T`.
    Entitlements(Box<EntitlementSet<'src>>),
    /// `auth(mapping M) &T`.
    Mapping(Box<NominalType<'src>>),
}

/// `E, F` or `E | F`. Never empty.
#[derive(Clone, Debug, PartialEq)]
pub struct EntitlementSet<'src> {
    pub is_disjunction: bool,
    pub entitlements: Vec<NominalType<'src>>,
}
