//! The abort that is on its way out through generated code.

use std::cell::Cell;

use mosso_runtime::{Abort, Context, Fault, Frame};

use super::Debt;

thread_local! {
    /// Set from the moment of an abort until Rust is back in control.
    static PENDING: Cell<Option<Abort>> = const { Cell::new(None) };
}

/// A place where generated code may give up.
pub(crate) struct Failure {
    pub(crate) cause: Cause,
    pub(crate) debt: Debt,
    /// The activations that the place is in, innermost first.
    pub(crate) frames: Box<[Frame]>,
}

#[derive(Clone, Copy)]
pub(crate) enum Cause {
    Fault(Fault),
    /// The debt has been taken from the fuel, which was not enough.
    Overdrawn,
    /// Something that was called has aborted.
    Callee,
    /// Control has got to where the IR says that it cannot.
    Unreachable,
}

#[cold]
pub(super) fn set_pending(abort: Abort, frames: &[Frame]) {
    let traced = frames
        .iter()
        .fold(abort, |abort, it| abort.at(it.function, it.span));
    PENDING.set(Some(traced));
}

#[cold]
pub(super) fn take_pending() -> Abort {
    PENDING
        .take()
        .unwrap_or_else(|| Abort::internal("an abort has no cause"))
}

pub(super) extern "C" fn fail(cx: &mut Context<'_>, failure: &Failure) {
    let (abort, fuel) = match failure.cause {
        Cause::Callee => return set_pending(take_pending(), &failure.frames),
        Cause::Fault(fault) => (fault.into(), cx.fuel()),
        Cause::Overdrawn => (
            Fault::ComputationLimit.into(),
            cx.fuel() + failure.debt.total(),
        ),
        Cause::Unreachable => (Abort::internal("unreachable code was reached"), cx.fuel()),
    };
    if failure.debt.pay(cx, fuel) {
        set_pending(abort, &failure.frames);
    }
}

/// Runs Rust code for generated code, which a panic must not unwind through.
#[inline]
pub(super) fn guarded<T>(run: impl FnOnce() -> Result<T, Abort>) -> Result<T, Abort> {
    std::panic::catch_unwind(std::panic::AssertUnwindSafe(run))
        .unwrap_or_else(|_| Err(Abort::internal("the runtime panicked")))
}
