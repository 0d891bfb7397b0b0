//! Facts about a function's shape that several passes need.

mod cfg;
mod liveness;
mod loops;

pub use cfg::Cfg;
pub(crate) use cfg::Step;
pub(crate) use liveness::Liveness;
pub use loops::Loops;
