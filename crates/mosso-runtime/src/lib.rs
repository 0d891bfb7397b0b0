//! Values, heap, built-in library and storage of the Mosso Cadence engine.

pub mod stack;
pub mod value;

pub use value::{Kind, Value, heap};
