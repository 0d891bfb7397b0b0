//! What both engines of Mosso share: values and their heap, the built-in library, metering and
//! storage.
//!
//! An execution is a [`Context`]. An engine is an [`Executor`] that runs functions in it, with the
//! help of [`ops`] and [`library`], and the embedder is its [`Host`].

mod abort;
pub mod accounts;
mod context;
pub mod format;
mod globals;
mod host;
pub mod library;
pub mod limits;
pub mod meter;
pub mod ops;
pub mod stack;
pub mod storage;
pub mod value;

pub use abort::{Abort, Fault, Frame};
pub use context::Context;
pub use host::{Executor, Host, Natives};
pub use limits::Limits;
pub use value::{Kind, Value, heap};
