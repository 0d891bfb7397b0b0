//! Calls from Rust into generated code.

use std::sync::Arc;

use mosso_check::World;
use mosso_runtime::value::Immortal;
use mosso_runtime::{Abort, Context, Fault, Value, stack};

use super::{Failure, Operation, Request, Resumption, failure};
use crate::form::Form;

/// Loads a function's arguments from `words`, calls it, and stores its results there. It returns
/// the function's fuel.
type Adapter = unsafe extern "C" fn(
    cx: *mut Context<'_>,
    fuel: i64,
    depth_left: u64,
    function: usize,
    words: *mut u64,
) -> i64;

/// The arguments of most calls fit this many words on the stack.
const FEW_WORDS: usize = 16;

/// A compiled function or loop. It is good for as long as the `Jit` that it is borrowed from.
pub struct Code {
    entry: Entry,
    _resources: Resources,
}

/// How to call a unit.
pub(crate) struct Entry {
    pub(crate) world: Arc<World>,
    pub(crate) address: usize,
    /// The address of an [`Adapter`] for as many words as the forms have.
    pub(crate) adapter: usize,
    pub(crate) capture_count: usize,
    /// For a loop, the number of locals in its function's frame.
    pub(crate) local_count: Option<usize>,
    pub(crate) borrows_receiver: bool,
    pub(crate) parameters: Box<[Form]>,
    pub(crate) result: Form,
}

/// What generated code has the addresses of.
#[derive(Default)]
#[expect(
    clippy::vec_box,
    reason = "the addresses must not change as the lists grow"
)]
pub(crate) struct Resources {
    pub(crate) operations: Vec<Box<Operation>>,
    pub(crate) failures: Vec<Box<Failure>>,
    pub(crate) resumptions: Vec<Box<Resumption>>,
    pub(crate) constants: Vec<Immortal>,
}

impl Code {
    pub(crate) fn new(entry: Entry, resources: Resources) -> Self {
        Self {
            entry,
            _resources: resources,
        }
    }

    pub(crate) fn address(&self) -> usize {
        self.entry.address
    }

    /// Runs a function as `Executor::call` describes. The inputs must have their declared types.
    #[inline]
    pub fn call(&self, cx: &mut Context<'_>, inputs: &mut [Value]) -> Result<Value, Abort> {
        let entry = &self.entry;
        let is_call_of_function = entry.local_count.is_none()
            && inputs.len() == entry.capture_count + entry.parameters.len();
        if !is_call_of_function {
            return Err(Abort::internal("a call has the wrong number of inputs"));
        }
        let (captures, arguments) = inputs.split_at_mut(entry.capture_count);
        let room = Request::RESULT_WORDS * entry.parameters.len().max(1);
        let (mut few, mut many) = ([0; FEW_WORDS], Vec::new());
        let words: &mut [u64] = if room <= FEW_WORDS {
            &mut few
        } else {
            many.resize(room, 0);
            &mut many
        };
        let mut next = 0;
        for (position, (form, argument)) in entry.parameters.iter().zip(arguments).enumerate() {
            if position == 0 && entry.borrows_receiver {
                form.lend(argument, words)?;
            } else {
                form.give(argument.take(), &mut words[next..])?;
            }
            next += form.word_count();
        }
        cx.set_captures(captures.as_ptr());
        let result = self.enter(cx, words);
        inputs.fill_with(Value::default);
        result
    }

    /// Runs the remaining iterations of a loop on the interpreter's locals. Yields what the loop
    /// returns from its function, or `None` if it just ends.
    pub fn resume(
        &self,
        cx: &mut Context<'_>,
        locals: &mut [Value],
        generation: u32,
    ) -> Result<Option<Value>, Abort> {
        if self.entry.local_count != Some(locals.len()) {
            return Err(Abort::internal("a loop is resumed in another frame"));
        }
        let frame = locals.as_mut_ptr().expose_provenance() as u64;
        let outcome = self.enter(cx, &mut [frame, generation.into(), 0, 0])?;
        Ok((!outcome.is_invalid()).then_some(outcome))
    }

    /// Returns the fuel that is left, or `ABORTED`.
    ///
    /// # Safety
    ///
    /// `words` are those of the unit's parameters, and have room for its result.
    #[inline]
    pub(super) unsafe fn run(
        &self,
        cx: &mut Context<'_>,
        fuel: i64,
        depth_left: u64,
        words: *mut u64,
    ) -> i64 {
        // SAFETY: the adapter was compiled with this signature, for as many words as the unit has.
        unsafe {
            let adapter = std::mem::transmute::<usize, Adapter>(self.entry.adapter);
            adapter(cx, fuel, depth_left, self.entry.address, words)
        }
    }

    #[inline]
    fn enter(&self, cx: &mut Context<'_>, words: &mut [u64]) -> Result<Value, Abort> {
        let entry = &self.entry;
        if !std::ptr::eq(cx.world, &*entry.world) {
            return Err(Abort::internal("code is run in another world"));
        }
        if stack::is_exhausted() {
            return Err(Fault::StackLimit.into());
        }
        let (fuel, depth_left) = (cx.fuel(), cx.depth_left());
        // SAFETY: `words` holds a checked value for each parameter, and has room for the result.
        let fuel = unsafe { self.run(cx, fuel, depth_left.into(), words.as_mut_ptr()) };
        cx.set_depth_left(depth_left);
        if fuel < 0 {
            return Err(failure::take_pending());
        }
        cx.set_fuel(fuel);
        // SAFETY: the unit has returned a value of its result's form, with a count.
        Ok(unsafe { entry.result.read(words.as_ptr()) })
    }
}
