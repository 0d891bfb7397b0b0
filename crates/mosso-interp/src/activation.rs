//! One run of one function: its locals, and the steps of a call.

use std::cell::Cell;

use mosso_check::FuncId;
use mosso_check::tree::{Function, LocalId, ReceiverKind};
use mosso_runtime::{Abort, Context, Fault, Value, ops};
use mosso_syntax::Span;
use smallvec::SmallVec;

use crate::LoopHook;

/// A function with no more locals than this keeps them on the native stack.
const INLINE_LOCALS: usize = 32;

/// How many locals the larger activations of a thread may have together: 256 MiB of them.
const MAX_SPILLED_LOCALS: usize = 1 << 24;

thread_local! {
    static SPILLED_LOCALS: Cell<usize> = const { Cell::new(0) };
}

type Locals = SmallVec<[Value; INLINE_LOCALS]>;

/// Every `Abort` that a method of this type returns already has the activation's frame.
pub(crate) struct Activation<'a, 'w> {
    pub(crate) cx: &'a mut Context<'w>,
    pub(crate) id: FuncId,
    pub(crate) function: &'w Function,
    pub(crate) locals: &'a mut [Value],
    /// The receiver, if each read must check that it still has `generation`.
    pub(crate) watched: Option<LocalId>,
    pub(crate) generation: u32,
    /// What the last `return` gave.
    pub(crate) result: Value,
    pub(crate) hook: Option<&'a dyn LoopHook>,
    pub(crate) iterations: u32,
}

pub(crate) fn call(
    cx: &mut Context<'_>,
    id: FuncId,
    inputs: &mut [Value],
    hook: Option<&dyn LoopHook>,
) -> Result<Value, Abort> {
    let function = cx.world.function(id);
    let at_entry = |fault: Fault| Abort::from(fault).at(id, function.span);
    let _room = Room::reserve(function).map_err(at_entry)?;
    cx.enter().map_err(at_entry)?;
    let mut locals = Locals::new();
    locals.resize_with(function.locals.len(), Value::default);
    for (local, input) in function.inputs().zip(inputs) {
        locals[local.index()] = input.take();
    }
    let result = Activation::new(cx, id, function, &mut locals).run(hook);
    cx.leave();
    result
}

/// The share of a large activation in the limit on locals, which the stack's own limit misses.
struct Room(usize);

impl Room {
    fn reserve(function: &Function) -> Result<Option<Room>, Fault> {
        let count = function.locals.len();
        if count <= INLINE_LOCALS {
            return Ok(None);
        }
        if SPILLED_LOCALS.get() + count > MAX_SPILLED_LOCALS {
            return Err(Fault::StackLimit);
        }
        SPILLED_LOCALS.set(SPILLED_LOCALS.get() + count);
        Ok(Some(Room(count)))
    }
}

impl Drop for Room {
    fn drop(&mut self) {
        SPILLED_LOCALS.set(SPILLED_LOCALS.get() - self.0);
    }
}

impl<'a, 'w> Activation<'a, 'w> {
    fn new(
        cx: &'a mut Context<'w>,
        id: FuncId,
        function: &'w Function,
        locals: &'a mut [Value],
    ) -> Self {
        Activation {
            cx,
            id,
            function,
            locals,
            watched: None,
            generation: 0,
            result: Value::VOID,
            hook: None,
            iterations: 0,
        }
    }

    /// Gives a failure the frame of this activation.
    #[inline]
    pub(crate) fn at<T>(
        &self,
        span: Span,
        result: Result<T, impl Into<Abort>>,
    ) -> Result<T, Abort> {
        result.map_err(|error| self.abort(span, error))
    }

    #[cold]
    pub(crate) fn abort(&self, span: Span, error: impl Into<Abort>) -> Abort {
        error.into().at(self.id, span)
    }

    #[inline]
    pub(crate) fn charge(&mut self, span: Span, units: u64) -> Result<(), Abort> {
        let charged = self.cx.charge(units);
        self.at(span, charged)
    }

    fn run(&mut self, hook: Option<&'a dyn LoopHook>) -> Result<Value, Abort> {
        self.charge(self.function.span, self.function.weight.into())?;
        self.prepare_receiver()?;
        self.run_inheriting(&self.function.inherited, hook)?;
        Ok(match self.function.receiver {
            Some(receiver) if receiver.kind == ReceiverKind::Created => {
                self.locals[receiver.local.index()].take()
            }
            _ => self.result.take(),
        })
    }

    fn prepare_receiver(&mut self) -> Result<(), Abort> {
        let Some(receiver) = self.function.receiver else {
            return Ok(());
        };
        let span = self.function.span;
        match receiver.kind {
            ReceiverKind::Passed => {}
            ReceiverKind::Watched => {
                self.generation =
                    self.at(span, ops::watch(&self.locals[receiver.local.index()]))?;
                self.watched = Some(receiver.local);
            }
            ReceiverKind::Created => {
                let instance = ops::instantiate(self.cx, self.function.local(receiver.local).ty);
                self.locals[receiver.local.index()] = self.at(span, instance)?;
            }
        }
        Ok(())
    }

    /// Runs the function inside the conditions of these requirements, the first outermost.
    fn run_inheriting(
        &mut self,
        inherited: &[FuncId],
        hook: Option<&'a dyn LoopHook>,
    ) -> Result<(), Abort> {
        let Some((&id, inner)) = inherited.split_first() else {
            self.block(&self.function.conditions.entry)?;
            self.hook = hook;
            self.block(&self.function.body)?;
            self.hook = None;
            return self.check_exit(&self.result.clone());
        };
        let span = self.function.span;
        let requirement = self.cx.world.function(id);
        let _room = self.at(span, Room::reserve(requirement))?;
        let mut locals = self.share_inputs(requirement);

        let entered = Activation::new(self.cx, id, requirement, &mut locals).check_entry();
        self.at(span, entered)?;
        self.check_stack(span)?;
        self.run_inheriting(inner, hook)?;
        let left = Activation::new(self.cx, id, requirement, &mut locals).check_exit(&self.result);
        self.at(span, left)
    }

    /// The locals of a requirement, with this activation's receiver and arguments.
    fn share_inputs(&self, requirement: &Function) -> Locals {
        let mut locals = Locals::new();
        locals.resize_with(requirement.locals.len(), Value::default);
        let receivers = requirement.receiver.zip(self.function.receiver);
        let receivers = receivers.map(|(theirs, ours)| (theirs.local, ours.local));
        let ours = self.function.parameters.iter().copied();
        let parameters = requirement.parameters.iter().copied().zip(ours);
        for (theirs, ours) in parameters.chain(receivers) {
            locals[theirs.index()] = self.locals[ours.index()].clone();
        }
        locals
    }

    fn check_entry(&mut self) -> Result<(), Abort> {
        self.charge(self.function.span, self.function.weight.into())?;
        self.block(&self.function.conditions.entry).map(drop)
    }

    fn check_exit(&mut self, result: &Value) -> Result<(), Abort> {
        let conditions = &self.function.conditions;
        if let Some(local) = conditions.result {
            let ty = self.function.local(local).ty;
            let widened = ops::widen(self.cx.types(), result.clone(), ty);
            self.locals[local.index()] = self.at(self.function.span, widened)?;
        }
        self.block(&conditions.exit).map(drop)
    }

    /// For recursion that no limit of the checker bounds.
    fn check_stack(&self, span: Span) -> Result<(), Abort> {
        if mosso_runtime::stack::is_exhausted() {
            return Err(self.abort(span, Fault::StackLimit));
        }
        Ok(())
    }
}
