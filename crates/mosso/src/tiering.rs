//! The executor of `Mode::Auto`: it interprets code until compiling it is likely to pay.
//!
//! Compiling a function takes about as long as interpreting a few hundred calls of it, so that is
//! how many it waits for. A loop does not have to wait for its function's next call: its remaining
//! iterations are compiled on their own. No result depends on which tier runs what.

use std::sync::Arc;
use std::sync::atomic::{AtomicU32, AtomicU64, Ordering::Relaxed};

use mosso_check::FuncId;
use mosso_interp::{LoopHook, LoopOutcome, LoopState};
use mosso_jit::Jit;
use mosso_runtime::{Abort, Context, Executor, Value};

/// The heat at which a function or its loops are compiled.
const HOT: u32 = 4096;
/// The heat of a call. That of an iteration is one.
const CALL: u32 = 8;
const ITERATIONS_PER_OFFER: u32 = 32;
/// The heat of a function that could not be compiled, and is left to the interpreter.
const REFUSED: u32 = u32::MAX;

pub(crate) struct Tiering {
    jit: Arc<Jit>,
    /// By function id. Threads may lose each other's updates, which only delays compilation.
    heat: boxcar::Vec<AtomicU32>,
    /// For tests, the state of a generator whose numbers decide in place of the heat.
    dice: Option<AtomicU64>,
}

impl Tiering {
    pub(crate) fn new(jit: Arc<Jit>, seed: Option<u64>) -> Self {
        Self {
            jit,
            heat: boxcar::Vec::new(),
            dice: seed.map(AtomicU64::new),
        }
    }

    /// Adds to the function's heat, and returns whether to run compiled code now.
    fn warm(&self, function: FuncId, amount: u32) -> bool {
        if let Some(dice) = &self.dice {
            const GOLDEN: u64 = 0x9e37_79b9_7f4a_7c15;
            let state = dice.fetch_add(GOLDEN, Relaxed);
            return (state ^ state >> 31).wrapping_mul(GOLDEN) >> 62 == 0;
        }
        let heat = self.heat(function);
        match heat.load(Relaxed) {
            REFUSED => false,
            HOT.. => true,
            before => {
                heat.store(before + amount, Relaxed);
                before + amount >= HOT
            }
        }
    }

    fn heat(&self, function: FuncId) -> &AtomicU32 {
        loop {
            match self.heat.get(function.index()) {
                Some(heat) => return heat,
                None => self.heat.push(AtomicU32::new(0)),
            };
        }
    }

    /// A failure to compile is no reason to fail a program, except in a test of the compiler.
    fn tolerate<T>(
        &self,
        function: FuncId,
        compiled: Result<T, Abort>,
    ) -> Result<Option<T>, Abort> {
        if compiled.is_err() && self.dice.is_none() {
            self.heat(function).store(REFUSED, Relaxed);
            return Ok(None);
        }
        compiled.map(Some)
    }
}

impl Executor for Tiering {
    fn call(
        &self,
        cx: &mut Context<'_>,
        function: FuncId,
        inputs: &mut [Value],
    ) -> Result<Value, Abort> {
        if let Some(code) = self.jit.compiled(function) {
            return code.call(cx, inputs);
        }
        if self.warm(function, CALL)
            && let Some(code) = self.tolerate(function, self.jit.compile(function))?
        {
            return code.call(cx, inputs);
        }
        mosso_interp::call(cx, function, inputs, Some(self))
    }
}

impl LoopHook for Tiering {
    fn iterations_per_offer(&self) -> u32 {
        if self.dice.is_some() {
            1
        } else {
            ITERATIONS_PER_OFFER
        }
    }

    fn offer(&self, cx: &mut Context<'_>, state: LoopState<'_>) -> Result<LoopOutcome, Abort> {
        let function = state.function;
        if !self.warm(function, ITERATIONS_PER_OFFER) {
            return Ok(LoopOutcome::Declined);
        }
        let Some(code) = self.tolerate(function, self.jit.compile_loop(function, state.id))? else {
            return Ok(LoopOutcome::Declined);
        };
        let returned = code.resume(cx, state.locals, state.generation)?;
        Ok(returned.map_or(LoopOutcome::Finished, LoopOutcome::Returned))
    }
}
