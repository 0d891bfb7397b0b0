//! Which built-ins a thread has run, so that a fuzzing campaign can say which it never reached.

use std::cell::{Cell, RefCell};

use mosso_types::Builtin;
use rustc_hash::FxHashSet;

thread_local! {
    static IS_RECORDING: Cell<bool> = const { Cell::new(false) };
    static RECORDED: RefCell<FxHashSet<Builtin>> = RefCell::default();
}

/// Starts or stops recording on this thread.
pub fn record_builtins(is_recording: bool) {
    IS_RECORDING.set(is_recording);
}

/// The built-ins that have been recorded since the last time, in no particular order.
pub fn take_recorded_builtins() -> Vec<Builtin> {
    RECORDED.take().into_iter().collect()
}

#[inline]
pub(super) fn note(builtin: Builtin) {
    if IS_RECORDING.get() {
        RECORDED.with_borrow_mut(|recorded| recorded.insert(builtin));
    }
}
