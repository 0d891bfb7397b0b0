//! The checker and typed tree of the Mosso Cadence engine.

#![forbid(unsafe_code)]

pub mod tree;
mod world;

pub use world::{
    Class, ClassMember, FuncId, Global, GlobalId, GlobalKind, Module, ModuleId, StoredField,
    Transaction, World,
};
