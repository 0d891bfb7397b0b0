//! The checker and typed tree of the Mosso Cadence engine.

#![forbid(unsafe_code)]

mod checker;
mod definition;
mod entry;
mod flow;
mod instrumentation;
mod preparation;
pub mod tree;
mod world;

pub use entry::{Checked, Input, Options, ProgramKind, ResolvedImport, check};
pub use instrumentation::Instrumentation;
pub use world::{
    Class, ClassMember, FuncId, Global, GlobalId, GlobalKind, Module, ModuleId, StoredField,
    Transaction, World,
};
