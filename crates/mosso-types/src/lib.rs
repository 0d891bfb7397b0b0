//! Interned types, subtyping and the signatures of Cadence's built-ins.
//!
//! A [`Types`] store is append-only and shared between threads. Equal types have equal [`TypeId`]s,
//! and the same code answers the checker and casts at run time.

#![forbid(unsafe_code)]

mod access;
mod builtin;
mod display;
mod entitlements;
mod kind;
mod location;
mod member;
mod nominal;
mod number;
mod predefined;
mod predicates;
mod store;
mod subtype;
mod supertype;
#[cfg(test)]
mod tests;

pub use access::{Access, Authorization, EntitlementMapping, EntitlementSet, SetKind};
pub use builtin::{
    Bound, Builtin, BuiltinKind, BuiltinMember, Obstacle, Parameter, Shape, Signature,
    TypeParameter,
};
pub use display::TypeDisplay;
pub use kind::{FunctionType, IntersectionType, PathDomain, PathType, Purity, TypeId, TypeKind};
pub use location::Location;
pub use member::{Labels, Member, MemberKind, Members, Selector, SelectorName, VariableKind};
pub use nominal::{
    CompositeKind, Conformances, Enumeration, Nominal, NominalDeclaration, NominalId, NominalKind,
};
pub use number::{NumberClass, NumberType};
pub use store::Types;
