//! The hook by which coverage and profiling see programs run, on either engine.

use mosso_syntax::Source;

use crate::tree::Function;

/// Adds probes to the functions of a world, and hears from them.
///
/// A probe is a call of `Builtin::Probe` with a constant `UInt32`. It costs no computation, and an
/// engine must reach it exactly where the tree has it, with all earlier charges made.
pub trait Instrumentation: Send + Sync {
    /// Gets each function of the user's once it is checked and weighed, before anything runs it.
    fn instrument(&self, source: &Source, function: &mut Function);

    /// A probe is reached, and the innermost execution has spent `computation` so far.
    fn probe(&self, probe: u32, computation: u64);

    /// An execution starts, perhaps inside another, and counts its computation from zero.
    fn begin(&self);

    /// The innermost execution has ended, well or by an abort.
    fn end(&self, computation: u64);
}
