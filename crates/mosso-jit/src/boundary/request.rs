//! Serves the requests of generated code to run one instruction in the general way.

use mosso_ir::Op;
use mosso_runtime::{Abort, Context, Frame, ops};
use mosso_types::TypeId;

use super::{ABORTED, Debt, Operands, failure};
use crate::form::Form;
use crate::operation;

/// What is known of a request when it is compiled.
pub(crate) struct Operation {
    pub(crate) op: Op,
    /// For each operand, whether its count is handed over.
    pub(crate) is_given: Box<[bool]>,
    pub(crate) result_type: TypeId,
    pub(crate) result_form: Form,
    /// The optional wraps that the result is to be given if it lacks them.
    pub(crate) result_wraps: u32,
    /// Whether the result comes with a count, and is not just lent.
    pub(crate) gives_result: bool,
    pub(crate) frames: Box<[Frame]>,
    /// It is paid for the time of the request, and owed again afterwards.
    pub(crate) debt: Debt,
}

/// The head of a buffer in the native frame. The operands follow, and the result's words replace
/// them. There is always room for [`Request::RESULT_WORDS`].
#[repr(C)]
pub(crate) struct Request<Subject = Operation> {
    pub(crate) subject: *const Subject,
    /// Goes in and comes out, as [`ABORTED`] after an abort.
    pub(crate) fuel: i64,
    pub(crate) depth_left: u64,
}

impl Request {
    pub(crate) const RESULT_WORDS: usize = 4;
}

/// # Safety
///
/// `request` heads a buffer that generated code has filled as its operation describes.
pub(super) unsafe extern "C" fn serve(cx: &mut Context<'_>, request: *mut Request) {
    // SAFETY: the caller vouches for the buffer, and the code that it runs owns the operation.
    let (head, operation, words) = unsafe {
        (
            &mut *request,
            &*(*request).subject,
            request.add(1).cast::<u64>(),
        )
    };
    if !operation.debt.pay(cx, head.fuel) {
        head.fuel = ABORTED;
        return;
    }
    cx.set_depth_left(head.depth_left as u32);
    // SAFETY: passed on from the caller.
    head.fuel = match failure::guarded(|| unsafe { run(cx, operation, words) }) {
        Ok(()) => cx.fuel() + operation.debt.total(),
        Err(abort) => {
            failure::set_pending(abort, &operation.frames);
            ABORTED
        }
    };
}

/// # Safety
///
/// `words` are the operands of `operation` as whole values, with room for a result.
#[inline]
unsafe fn run(cx: &mut Context<'_>, operation: &Operation, words: *mut u64) -> Result<(), Abort> {
    // SAFETY: passed on from the caller.
    let operands = unsafe { Operands::new(words.cast(), &operation.is_given) };
    let mut result = operation::perform(cx, &operation.op, operation.result_type, operands)?;
    if u32::from(result.wraps()) < operation.result_wraps {
        result = ops::widen(cx.types(), result, operation.result_type)?;
    }

    // SAFETY: the buffer has this much room, and the operands have been read.
    let words = unsafe { std::slice::from_raw_parts_mut(words, Request::RESULT_WORDS) };
    // What was read from a container is still in it. Should that ever not be so, the value is left
    // to the end of the execution, so that it cannot dangle.
    if operation.gives_result || result.is_last_count() {
        operation.result_form.give(result, words)
    } else {
        operation.result_form.lend(&result, words)
    }
}
