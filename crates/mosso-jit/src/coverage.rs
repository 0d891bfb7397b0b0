//! Which instructions the process has compiled with verification on, for judging a fuzzer.

use std::collections::BTreeSet;
use std::sync::{Mutex, PoisonError};

use mosso_ir::{Cfg, Function, Op};

static COMPILED: Mutex<BTreeSet<&'static str>> = Mutex::new(BTreeSet::new());

pub(crate) fn record(function: &Function) {
    let mut compiled = COMPILED.lock().unwrap_or_else(PoisonError::into_inner);
    for &block in Cfg::new(function).order() {
        let block = function.block(block);
        let values = block.parameters.iter().chain(&block.insts);
        compiled.extend(values.map(|&value| function.inst(value).op.name()));
    }
}

/// The names of the IR's instructions that no verifying compiler of this process has met.
pub fn instructions_never_compiled() -> Vec<&'static str> {
    let compiled = COMPILED.lock().unwrap_or_else(PoisonError::into_inner);
    Op::NAMES
        .iter()
        .copied()
        .filter(|name| !compiled.contains(name))
        .collect()
}
