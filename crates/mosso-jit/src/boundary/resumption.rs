//! Goes on in the general version of a function, once one of its assumptions has failed.

use std::sync::{Arc, OnceLock, Weak};

use mosso_ir::{Function, Point};
use mosso_runtime::{Abort, Context};

use super::{ABORTED, Code, Debt, Request, failure};
use crate::Jit;

/// One way out of a function. Its code is compiled when it is first taken.
pub(crate) struct Resumption {
    jit: Weak<Jit>,
    general: Arc<Function>,
    point: Point,
    debt: Debt,
    code: OnceLock<Code>,
}

impl Resumption {
    pub(crate) fn new(jit: Weak<Jit>, general: Arc<Function>, point: Point, debt: Debt) -> Self {
        Self {
            jit,
            general,
            point,
            debt,
            code: OnceLock::new(),
        }
    }

    fn code(&self) -> Result<&Code, Abort> {
        if let Some(code) = self.code.get() {
            return Ok(code);
        }
        let jit = self
            .jit
            .upgrade()
            .ok_or_else(|| Abort::internal("code outlived its compiler"))?;
        let code = jit.compile_resumed(&self.general, self.point)?;
        Ok(self.code.get_or_init(|| code))
    }
}

/// # Safety
///
/// `request` names a resumption, and is followed by the words of the values that its point needs,
/// whose counts are given.
pub(super) unsafe extern "C" fn resume(cx: &mut Context<'_>, request: *mut Request<Resumption>) {
    // SAFETY: the caller vouches for the buffer, and the code that it runs owns the resumption.
    let (head, resumption) = unsafe { (&mut *request, &*(*request).subject) };
    if !resumption.debt.pay(cx, head.fuel) {
        head.fuel = ABORTED;
        return;
    }
    head.fuel = match failure::guarded(|| resumption.code()) {
        // SAFETY: the words are the parameters of this code, with room for its result.
        Ok(code) => unsafe { code.run(cx, cx.fuel(), head.depth_left, request.add(1).cast()) },
        Err(abort) => {
            failure::set_pending(abort, &[]);
            ABORTED
        }
    };
}
