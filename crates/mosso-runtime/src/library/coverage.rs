//! Which built-ins the process has run, so that a fuzzing campaign can say which it never reached.

use std::sync::atomic::AtomicBool;
use std::sync::atomic::Ordering::Relaxed;

use mosso_types::Builtin;

const COUNT: usize = Builtin::NAMES.len();

static IS_RECORDING: AtomicBool = AtomicBool::new(false);
static WAS_CALLED: [AtomicBool; COUNT] = [const { AtomicBool::new(false) }; COUNT];

/// Starts recording, on all threads.
pub fn record_builtins() {
    IS_RECORDING.store(true, Relaxed);
}

/// The names of the built-ins that have not run since recording started.
pub fn builtins_never_called() -> Vec<&'static str> {
    // Those before `Log` become nodes of the typed tree, and are never called.
    let callable = Builtin::Log.index()..COUNT;
    let missed = callable.filter(|&index| !WAS_CALLED[index].load(Relaxed));
    missed.map(|index| Builtin::NAMES[index]).collect()
}

#[inline]
pub(super) fn note(builtin: Builtin) {
    if IS_RECORDING.load(Relaxed) {
        WAS_CALLED[builtin.index()].store(true, Relaxed);
    }
}
