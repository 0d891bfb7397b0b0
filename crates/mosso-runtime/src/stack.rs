//! A large native stack for each thread, so that recursion has the same room wherever the engine
//! is embedded.
//!
//! The stack is mapped on first use and kept. Its pages cost nothing until they are touched.

use std::cell::Cell;

use corosensei::stack::{DefaultStack, Stack};

const SIZE: usize = 512 << 20;
/// What is left for the work between two checks.
const MARGIN: usize = 32 << 20;

thread_local! {
    static IDLE: Cell<Option<DefaultStack>> = const { Cell::new(None) };
    /// Zero while the thread is on its own stack.
    static LIMIT: Cell<usize> = const { Cell::new(0) };
}

/// Runs `work` on the large stack, which it may be on already.
pub fn run<R>(work: impl FnOnce() -> R) -> R {
    struct Return(Option<DefaultStack>);

    impl Drop for Return {
        fn drop(&mut self) {
            LIMIT.set(0);
            // While the thread exits there is no place for the stack, and it is unmapped.
            let _ = IDLE.try_with(|idle| idle.set(self.0.take()));
        }
    }

    if limit() != 0 {
        return work();
    }
    let idle = IDLE.try_with(Cell::take).ok().flatten();
    let mut lease = Return(None);
    let stack = lease.0.insert(idle.unwrap_or_else(map));
    LIMIT.set(stack.limit().get() + MARGIN);
    corosensei::on_stack(stack, work)
}

/// Where address space is rationed, a smaller stack only makes the deepest programs abort sooner.
fn map() -> DefaultStack {
    DefaultStack::new(SIZE)
        .or_else(|_| DefaultStack::new(2 * MARGIN))
        .expect("the system has room for a stack")
}

/// The address below which the stack counts as exhausted, or zero outside [`run`].
#[inline]
pub fn limit() -> usize {
    LIMIT.get()
}

/// Whether recursion must stop here.
#[inline]
pub fn is_exhausted() -> bool {
    let marker = 0_u8;
    (&raw const marker).addr() < limit()
}
