//! The door between an execution's values and the embedder's.

mod describe;
mod export;
mod import;
mod literal;
mod resolve;
mod revive;

pub(crate) use export::{Exporter, Names};
pub(crate) use import::{INVALID_ARGUMENT, import_argument};
pub(crate) use literal::read_literal;
pub(crate) use revive::{revive, revived_type};
