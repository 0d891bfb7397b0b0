//! The state of one execution.

use std::mem::{self, offset_of};

use mosso_check::{FuncId, World};
use mosso_syntax::Edition;
use mosso_types::Types;

use crate::globals::Globals;
use crate::value::heap::{self, Heap};
use crate::{Abort, Executor, Fault, Host, Limits, Value, accounts, ops, stack, storage};

/// One execution of a transaction, script or function. Compiled code reads and writes the fields
/// that have offsets below.
#[repr(C)]
pub struct Context<'a> {
    fuel: i64,
    call_depth: u32,
    max_call_depth: u32,
    stack_limit: usize,
    heap: *mut Heap,
    captures: *const Value,
    pub(crate) next_uuid: u64,
    pub(crate) resources_destroyed: u64,
    pub(crate) globals: Globals,

    pub world: &'a World,
    pub host: &'a mut dyn Host,
    executor: &'a dyn Executor,
    initial_fuel: i64,
    pub(crate) first_uuid: u64,
    pub(crate) events: Vec<Value>,
    /// The attachments of structures that keep their base alive, and so are in a cycle.
    pub(crate) linked_attachments: Vec<Value>,
    /// Containers that compiled code has locked, each with the locks that it had before.
    locks: Vec<(Value, u16)>,
    pub(crate) storage: storage::Storage,
    pub(crate) accounts: accounts::State,
}

impl Context<'_> {
    /// An `i64` that counts down. The execution aborts when it is negative.
    pub const FUEL: i32 = offset_of!(Self, fuel) as i32;
    /// A `u32`: the activations that are running. A call aborts if it makes this exceed the
    /// maximum.
    pub const CALL_DEPTH: i32 = offset_of!(Self, call_depth) as i32;
    pub const MAX_CALL_DEPTH: i32 = offset_of!(Self, max_call_depth) as i32;
    /// The lowest address that the stack pointer may reach.
    pub const STACK_LIMIT: i32 = offset_of!(Self, stack_limit) as i32;
    /// A pointer to the heap.
    pub const HEAP: i32 = offset_of!(Self, heap) as i32;
    /// A pointer through which compiled code hands a closure its captures.
    pub const CAPTURES: i32 = offset_of!(Self, captures) as i32;
    /// A `u64` that each new resource takes and increments. It is zero until `ops::next_uuid` has
    /// been called.
    pub const NEXT_UUID: i32 = offset_of!(Self, next_uuid) as i32;
    /// A `u64` that the destruction of each composite increments.
    pub const RESOURCES_DESTROYED: i32 = offset_of!(Self, resources_destroyed) as i32;
    /// A pointer to one value for each global: its cell, or all zeros before `ops::global_cell`.
    /// The table may move, but a cell stays for the whole execution.
    pub const GLOBALS: i32 = offset_of!(Self, globals.start) as i32;
    pub const GLOBAL_COUNT: i32 = offset_of!(Self, globals.len) as i32;
}

impl<'a> Context<'a> {
    /// Runs `run` on the large stack, with a new context and a new heap. Executions may nest.
    pub fn execute<R: Send>(
        world: &World,
        host: &mut dyn Host,
        executor: &dyn Executor,
        limits: Limits,
        run: impl FnOnce(&mut Context<'_>) -> R + Send,
    ) -> R {
        // Returning a large result through each of these layers would copy it as often.
        let mut result = None;
        stack::run(|| {
            let lent = (world, host, executor);
            heap::scope_lending(limits.memory, lent, |(world, host, executor)| {
                let mut cx = Context::new(world, host, executor, limits);
                result = Some(cx.observed(run));
                heap::stop_freeing();
            });
        });
        result.expect("the execution has ended")
    }

    #[inline]
    fn new(
        world: &'a World,
        host: &'a mut dyn Host,
        executor: &'a dyn Executor,
        limits: Limits,
    ) -> Self {
        let fuel = limits.computation.and_then(|limit| limit.try_into().ok());
        let fuel = fuel.unwrap_or(i64::MAX);
        Self {
            fuel,
            call_depth: 0,
            max_call_depth: limits.call_depth,
            stack_limit: stack::limit(),
            heap: heap::address(),
            captures: std::ptr::null(),
            next_uuid: 0,
            resources_destroyed: 0,
            globals: Globals::new(),
            world,
            host,
            executor,
            initial_fuel: fuel,
            first_uuid: 0,
            events: Vec::new(),
            locks: Vec::new(),
            linked_attachments: Vec::new(),
            storage: storage::Storage::default(),
            accounts: accounts::State::default(),
        }
    }

    /// Runs `run` as an execution of its own on this heap: it has its own computation and limit,
    /// and the context stays usable if it aborts.
    pub fn isolate<R>(&mut self, limit: Option<u64>, run: impl FnOnce(&mut Self) -> R) -> R {
        let outer = (self.fuel, self.initial_fuel, self.call_depth);
        self.fuel = limit.map_or(i64::MAX, |limit| limit.try_into().unwrap_or(i64::MAX));
        self.initial_fuel = self.fuel;
        let outer_locks = mem::take(&mut self.locks);
        let result = self.observed(run);
        for (container, before) in mem::replace(&mut self.locks, outer_locks) {
            while lock_count(&container) > before {
                ops::unlock(&container);
            }
        }
        (self.fuel, self.initial_fuel, self.call_depth) = outer;
        result
    }

    /// Locks a container for compiled code, which runs no clean-up on an abort. In a world that
    /// outlives aborts, [`isolate`](Self::isolate) then lifts the lock.
    pub fn lock_until_abort(&mut self, container: &Value) -> Result<(), Fault> {
        if self.world.outlives_aborts {
            let is_lifted =
                |(container, before): &mut (Value, u16)| lock_count(container) <= *before;
            while self.locks.pop_if(is_lifted).is_some() {}
            self.locks.push((container.clone(), lock_count(container)));
        }
        ops::lock(container)
    }

    #[inline]
    fn observed<R>(&mut self, run: impl FnOnce(&mut Self) -> R) -> R {
        let instrumentation = self.world.instrumentation.as_deref();
        if let Some(instrumentation) = instrumentation {
            instrumentation.begin();
        }
        let result = run(self);
        if let Some(instrumentation) = instrumentation {
            instrumentation.end(self.computation());
        }
        result
    }

    #[inline]
    pub fn types(&self) -> &'a Types {
        &self.world.types
    }

    #[inline]
    pub fn edition(&self) -> Edition {
        self.world.edition()
    }

    /// Runs a function on whichever engine the executor chooses.
    #[inline]
    pub fn call(&mut self, function: FuncId, inputs: &mut [Value]) -> Result<Value, Abort> {
        self.executor.call(self, function, inputs)
    }

    /// Spends computation. This is also where an execution learns that its heap is too large.
    #[inline]
    pub fn charge(&mut self, units: u64) -> Result<(), Fault> {
        self.fuel = self.fuel.saturating_sub_unsigned(units);
        if self.fuel < 0 {
            return Err(Fault::ComputationLimit);
        }
        Ok(heap::check()?)
    }

    /// The computation spent so far, which is never reported as more than the limit.
    pub fn computation(&self) -> u64 {
        self.initial_fuel.abs_diff(self.fuel.max(0))
    }

    /// The computation that is left. Compiled code keeps it in a register while it runs.
    #[inline]
    pub fn fuel(&self) -> i64 {
        self.fuel
    }

    #[inline]
    pub fn set_fuel(&mut self, fuel: i64) {
        self.fuel = fuel;
    }

    /// How many more activations there may be. Compiled code keeps this in a register too.
    #[inline]
    pub fn depth_left(&self) -> u32 {
        self.max_call_depth.saturating_sub(self.call_depth)
    }

    #[inline]
    pub fn set_depth_left(&mut self, left: u32) {
        self.call_depth = self.max_call_depth.saturating_sub(left);
    }

    #[inline]
    pub fn set_captures(&mut self, captures: *const Value) {
        self.captures = captures;
    }

    /// Counts one more activation. Unless it fails, `leave` must follow.
    #[inline]
    pub fn enter(&mut self) -> Result<(), Fault> {
        if self.call_depth >= self.max_call_depth {
            return Err(Fault::CallDepth);
        }
        if stack::is_exhausted() {
            return Err(Fault::StackLimit);
        }
        self.call_depth += 1;
        Ok(())
    }

    #[inline]
    pub fn leave(&mut self) {
        self.call_depth -= 1;
    }

    #[inline]
    pub fn call_depth(&self) -> u32 {
        self.call_depth
    }

    /// The events so far, in order. Each is a composite of its event's type.
    pub fn events(&self) -> &[Value] {
        &self.events
    }

    pub fn take_events(&mut self) -> Vec<Value> {
        mem::take(&mut self.events)
    }

    pub fn resources_created(&self) -> u64 {
        self.next_uuid - self.first_uuid
    }

    pub fn resources_destroyed(&self) -> u64 {
        self.resources_destroyed
    }

    /// Drops every value that the context holds, and counts the heap's blocks that are still live:
    /// those of the caller's own values, of cycles, and of leaks.
    pub fn release_and_count_live(&mut self) -> usize {
        self.globals.clear();
        self.events.clear();
        for attachment in self.linked_attachments.drain(..) {
            attachment.as_composite().inspect(|it| it.link_base(None));
        }
        self.storage = storage::Storage::default();
        self.accounts = accounts::State::default();
        heap::live_blocks()
    }
}

fn lock_count(container: &Value) -> u16 {
    container
        .as_collection()
        .map_or(0, |collection| collection.lock_count())
}
