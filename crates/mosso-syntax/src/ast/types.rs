//! Types as they are written.

use std::fmt;

use super::{Identifier, IntegerLiteral};
use crate::Span;

/// A type with its optional `@`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct TypeAnnotation<'src> {
    pub is_resource: bool,
    pub ty: Type<'src>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Type<'src> {
    pub kind: TypeKind<'src>,
    pub span: Span,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum TypeKind<'src> {
    Nominal(NominalType<'src>),
    Optional(&'src Type<'src>),
    /// `[T]` or `[T; length]`. The checker judges the length's base, sign and size.
    Array {
        element: &'src Type<'src>,
        length: Option<&'src (IntegerLiteral<'src>, Span)>,
    },
    Dictionary {
        key: &'src Type<'src>,
        value: &'src Type<'src>,
    },
    Function(&'src FunctionType<'src>),
    Reference {
        authorization: Authorization<'src>,
        target: &'src Type<'src>,
    },
    /// `{I, J}`, or classic's `Base{I, J}`. The list may be empty.
    Intersection {
        base: Option<&'src Type<'src>>,
        interfaces: &'src [NominalType<'src>],
    },
    /// `Capability<&T>`. The list may be empty.
    Instantiation {
        base: &'src Type<'src>,
        arguments: &'src [TypeAnnotation<'src>],
    },
}

/// `Name` or `Name.Nested.Deeper`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct NominalType<'src> {
    pub name: Identifier<'src>,
    pub nested: &'src [Identifier<'src>],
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

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct FunctionType<'src> {
    pub is_view: bool,
    pub parameters: &'src [TypeAnnotation<'src>],
    /// Nothing means `Void`.
    pub return_type: Option<TypeAnnotation<'src>>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Authorization<'src> {
    None,
    /// Classic's `auth &T`.
    Auth,
    /// `auth(E, F) &T`.
    Entitlements(&'src EntitlementSet<'src>),
    /// `auth(mapping M) &T`.
    Mapping(&'src NominalType<'src>),
}

/// `E, F` or `E | F`. Never empty.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct EntitlementSet<'src> {
    pub is_disjunction: bool,
    pub entitlements: &'src [NominalType<'src>],
}
