//! The reference interpreter of Mosso, and its first tier.
//!
//! It walks the typed tree and does what the comments on the nodes say, in the plainest way. With
//! compiled code it shares the runtime's values, operations and library, and nothing else:
//!
//! - It has its own arithmetic, which computes the exact result and then checks its range.
//! - It really makes the copies that the checker has elided, as long as they are small. A wrong
//!   elision thus shows as a difference between the engines.
//!
//! It calls functions only through [`Context::call`], so an executor may mix it with compiled
//! code, and it offers long loops to a [`LoopHook`].

#![forbid(unsafe_code)]

mod activation;
mod arithmetic;
mod calls;
mod expressions;
mod places;
mod statements;

use mosso_check::FuncId;
use mosso_check::tree::LoopId;
use mosso_runtime::{Abort, Context, Executor, Value};

/// The executor that interprets every function.
#[derive(Clone, Copy, Debug, Default)]
pub struct Interpreter;

impl Executor for Interpreter {
    fn call(
        &self,
        cx: &mut Context<'_>,
        function: FuncId,
        inputs: &mut [Value],
    ) -> Result<Value, Abort> {
        call(cx, function, inputs, None)
    }
}

/// Interprets one call, as [`Executor::call`] describes it.
pub fn call(
    cx: &mut Context<'_>,
    function: FuncId,
    inputs: &mut [Value],
    hook: Option<&dyn LoopHook>,
) -> Result<Value, Abort> {
    activation::call(cx, function, inputs, hook)
}

/// A faster way to run the rest of a loop.
pub trait LoopHook {
    /// How many iterations an activation runs, in all of its loops together, between two offers.
    fn iterations_per_offer(&self) -> u32;

    /// Called before the loop's test. An abort must carry the frame of the loop's function.
    fn offer(&self, cx: &mut Context<'_>, state: LoopState<'_>) -> Result<LoopOutcome, Abort>;
}

/// A loop in a function's body, between two iterations.
pub struct LoopState<'a> {
    pub function: FuncId,
    pub id: LoopId,
    /// The function's locals by id; for one that is in a cell, the cell. A local that is not in
    /// scope may hold anything. Those in scope must be up to date when the hook returns: all of
    /// them after the loop, and the receiver, the parameters and the snapshots after a `return`.
    pub locals: &'a mut [Value],
    /// What `ops::watch` gave for a watched receiver.
    pub generation: u32,
}

pub enum LoopOutcome {
    /// Nothing has been done, and the interpreter goes on.
    Declined,
    /// The loop has ended, by its test or by `break`.
    Finished,
    /// The loop has run a `return`. The interpreter lifts the locks that it has set, and runs the
    /// exit conditions.
    Returned(Value),
}
