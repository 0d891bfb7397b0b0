//! Where Rust and generated code meet, and the only `unsafe` code of this crate.
//!
//! Everything here trusts generated code to pass valid values of the running execution, in the
//! forms that their static types give them. In the other direction, each value is checked against
//! its form before generated code gets it.

#![allow(unsafe_code)]

mod containers;
mod debt;
mod entry;
mod failure;
mod helpers;
mod memory;
mod operands;
mod request;
mod resumption;
mod sequences;
mod words;

pub(crate) use debt::Debt;
pub use entry::Code;
pub(crate) use entry::{Entry, Resources};
pub(crate) use failure::{Cause, Failure};
pub(crate) use helpers::Helper;
pub(crate) use memory::{CodeMemory, zeroed_words};
pub(crate) use operands::Operands;
pub(crate) use request::{Operation, Request};
pub(crate) use resumption::Resumption;

/// What generated code returns in place of its fuel once the execution has aborted.
pub(crate) const ABORTED: i64 = -1;
