//! The way into and out of a function: inputs, receiver, conditions and result.

use std::rc::Rc;

use mosso_check::FuncId;
use mosso_check::tree::{LoopId, ReceiverKind, Stmt, Visit};
use mosso_runtime::Fault;
use mosso_types::TypeId;

use super::constants::constant_locals;
use super::summary::{self, Summary, Uses};
use super::{Diverged, Flow, Frame, Lowerer};
use crate::{Function, Op, SiteId, Type, ValueId};

impl<'w> Lowerer<'w> {
    pub(super) fn function_unit(&mut self) -> Flow<ValueId> {
        let tree = self.frame.tree;
        let receiver = tree.receiver.map(|receiver| receiver.kind);
        self.function.borrows_receiver = receiver.is_some_and(|kind| kind != ReceiverKind::Created);
        let inputs: Vec<ValueId> = (0..)
            .zip(tree.inputs())
            .map(|(index, local)| {
                let ty = self.type_of_home(local);
                if (index as usize) < tree.captures.len() {
                    self.emit(Op::Capture(index), &[], ty)
                } else {
                    self.add_parameter(Function::ENTRY, ty)
                }
            })
            .collect();
        self.activation(&inputs)
    }

    pub(super) fn loop_unit(&mut self, id: LoopId) -> Flow<ValueId> {
        let mut lowered = Err(Diverged);
        summary::with_loop(self.frame.tree, id, |found| {
            lowered = self.resumed_loop(found)
        });
        lowered
    }

    fn resumed_loop(&mut self, statement: &Stmt) -> Flow<ValueId> {
        let tree = self.frame.tree;
        let frame = self.add_parameter(Function::ENTRY, Type::UINT64);
        let generation = self.add_parameter(Function::ENTRY, Type::UINT64);
        if tree
            .receiver
            .is_some_and(|it| it.kind == ReceiverKind::Watched)
        {
            self.frame.generation = Some(generation);
        }
        let uses = Uses::of(|uses| uses.visit_stmt(statement));
        let captures = tree.captures.iter().filter(|_| uses.names_current_closure);
        let free = uses.free();
        self.place_locals(free.len() + uses.declared.len());
        let constants = constant_locals(self.world, tree);
        for &local in free.iter().chain(captures) {
            match constants.get(&local) {
                Some(&number) => {
                    let value = self.known_number(number, self.type_of_local(local));
                    self.bind(local, value);
                }
                None => self.load_from_frame(frame, local),
            }
        }
        let mut changed = uses.changed;
        changed.retain(|local| free.binary_search(local).is_ok());

        self.frame.exit = Some(self.join(changed.clone()).with_value(Type::ANY));
        let ended = self.statement(statement).map(|()| self.nothing());
        let outcome = self.leave_body(ended)?;
        for local in changed {
            self.store_to_frame(frame, local);
        }
        Ok(outcome)
    }

    /// Lowers a call by lowering the callee in its place.
    pub(super) fn inline(&mut self, callee: FuncId, inputs: &[ValueId]) -> Flow<ValueId> {
        let mut frame = self.new_frame(callee, self.site, self.frame.depth + 1);
        self.callers.push(self.frame.id);
        let result = self.in_frame(&mut frame, |this| this.activation(inputs));
        self.callers.pop();
        result
    }

    pub(super) fn summary(&mut self, function: FuncId) -> Rc<Summary> {
        let summarize = || Rc::new(Summary::of(self.world.function(function)));
        Rc::clone(self.summaries.entry(function).or_insert_with(summarize))
    }

    fn new_frame(&mut self, function: FuncId, caller: SiteId, depth: u32) -> Frame<'w> {
        let (tree, summary) = (self.world.function(function), self.summary(function));
        Frame::new(function, tree, summary, Some(caller), depth)
    }

    fn in_frame<T>(&mut self, frame: &mut Frame<'w>, lower: impl FnOnce(&mut Self) -> T) -> T {
        std::mem::swap(&mut self.frame, frame);
        let lowered = self.at(self.frame.tree.span, lower);
        std::mem::swap(&mut self.frame, frame);
        lowered
    }

    /// Follows the steps that `tree::Function` lists.
    fn activation(&mut self, inputs: &[ValueId]) -> Flow<ValueId> {
        let tree = self.frame.tree;
        self.perform(Op::CheckDepth, &[]);
        self.charge(tree.weight);
        self.place_locals(tree.locals.len());
        for (local, &input) in tree.inputs().zip(inputs) {
            self.bind(local, input);
        }
        let receiver = self.enter_receiver();
        let arguments = &inputs[inputs.len() - tree.parameters.len()..];

        let mut guards = Vec::new();
        for &guard in &tree.inherited {
            let mut frame = self.new_frame(guard, self.site, self.frame.depth);
            self.in_frame(&mut frame, |this| this.enter_guard(receiver, arguments))?;
            guards.push(frame);
        }
        self.block(&tree.conditions.entry)?;

        let result = self.body(receiver)?;

        self.exit_conditions(result)?;
        for mut frame in guards.into_iter().rev() {
            self.in_frame(&mut frame, |this| this.exit_conditions(result))?;
        }
        Ok(result)
    }

    fn enter_receiver(&mut self) -> Option<ValueId> {
        let receiver = self.frame.tree.receiver?;
        if receiver.kind == ReceiverKind::Created {
            let instance = self.instantiate(self.frame.tree.local(receiver.local).ty);
            self.bind(receiver.local, instance);
        }
        let value = self.home(receiver.local);
        if receiver.kind == ReceiverKind::Watched {
            self.perform(Op::CheckAlive(Fault::DestroyedResource), &[value]);
            self.frame.generation = Some(self.emit(Op::Observe, &[value], Type::UINT64));
        }
        Some(value)
    }

    fn enter_guard(&mut self, receiver: Option<ValueId>, arguments: &[ValueId]) -> Flow<()> {
        let guard = self.frame.tree;
        self.charge(guard.weight);
        self.place_locals(guard.locals.len());
        if let (Some(own), Some(receiver)) = (guard.receiver, receiver) {
            self.bind(own.local, receiver);
        }
        for (&local, &argument) in guard.parameters.iter().zip(arguments) {
            self.bind(local, argument);
        }
        self.block(&guard.conditions.entry)
    }

    fn body(&mut self, receiver: Option<ValueId>) -> Flow<ValueId> {
        let tree = self.frame.tree;
        let created = tree.receiver.filter(|it| it.kind == ReceiverKind::Created);
        let created = created.and(receiver);
        let returned = if created.is_some() {
            TypeId::VOID
        } else {
            tree.return_type
        };

        // Only the exit conditions can look at locals once the body has been left.
        let mut changed = Vec::new();
        if !tree.conditions.exit.is_empty() {
            let summary = Rc::clone(&self.frame.summary);
            for &local in &summary.seen_at_exit {
                self.clear(local);
            }
            changed = Uses::of(|uses| uses.visit_block(&tree.body)).changed;
            changed.retain(|local| summary.seen_at_exit.binary_search(local).is_err());
            changed.extend(&summary.seen_at_exit);
        }
        self.frame.exit = Some(self.join(changed).with_value(self.ty(returned)));

        let ended = self.block(&tree.body).and_then(|()| match returned {
            TypeId::VOID => Ok(self.void()),
            _ => Err(self.unreachable()),
        });
        let result = self.leave_body(ended)?;
        Ok(created.unwrap_or(result))
    }

    fn leave_body(&mut self, ended: Flow<ValueId>) -> Flow<ValueId> {
        let mut exit = self.frame.exit.take().expect("the body has an exit");
        self.finish_with(&mut exit, ended);
        self.resume_with_value(exit)
    }

    fn exit_conditions(&mut self, result: ValueId) -> Flow<()> {
        let conditions = &self.frame.tree.conditions;
        if let Some(local) = conditions.result {
            let from = self.function.ty(result).id;
            let widened = self.widen(result, from, self.frame.tree.local(local).ty);
            self.declare(local, widened);
        }
        self.block(&conditions.exit)
    }
}
