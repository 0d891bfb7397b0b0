//! Locals: plain values, cells, and those that may be empty.
//!
//! A local that may be empty is kept tagged and checked on each read, so that no resource is used
//! twice whatever the checker missed. Where the check cannot fail, it folds away with the tag.

use mosso_check::tree::{self, LocalId};
use mosso_runtime::Fault;
use mosso_types::TypeId;

use super::Lowerer;
use crate::{Op, Slot, Type, ValueId};

/// The cost of registers grows with the product of a function's length and its live values.
const MAX_LOCALS_IN_REGISTERS: usize = 1000;

impl Lowerer<'_> {
    /// Decides where the frame keeps its locals, of which this many will be used.
    pub(super) fn place_locals(&mut self, used: usize) {
        if used > MAX_LOCALS_IN_REGISTERS {
            let slots = Op::NewLocals(self.frame.tree.locals.len() as u32);
            let ty = self.ty(self.types.array(TypeId::ANY));
            self.frame.spilled = Some(self.emit(slots, &[], ty));
        }
    }
    pub(super) fn type_of_local(&self, local: LocalId) -> Type {
        self.ty(self.frame.tree.local(local).ty)
    }

    /// The type of what stands for the local in a frame or among a closure's captures.
    pub(super) fn type_of_home(&self, local: LocalId) -> Type {
        self.type_of_home_in(self.frame.tree, local)
    }

    pub(super) fn type_of_home_in(&self, function: &tree::Function, local: LocalId) -> Type {
        match function.local(local) {
            declared if declared.in_cell => Type::cell(declared.ty),
            declared => self.ty(declared.ty),
        }
    }

    pub(super) fn type_of_variable(&self, local: LocalId) -> Type {
        if self.frame.summary.may_be_empty(local) {
            Type::ANY
        } else {
            self.type_of_home(local)
        }
    }

    pub(super) fn declare(&mut self, local: LocalId, value: ValueId) {
        let mut home = self.retype(value, self.type_of_local(local));
        if self.frame.tree.local(local).in_cell {
            home = self.emit(Op::NewCell, &[home], self.type_of_home(local));
        }
        self.bind(local, home);
    }

    /// Gives the local its value, or its cell if it has one.
    pub(super) fn bind(&mut self, local: LocalId, home: ValueId) {
        let variable = self.retype(home, self.type_of_variable(local));
        match self.frame.spilled {
            Some(array) => self.store(Slot::Spilled(local.0), array, variable, false),
            None => self.frame.variables[local.index()] = Some(variable),
        }
    }

    /// The local's value, or its cell if it has one.
    pub(super) fn home(&mut self, local: LocalId) -> ValueId {
        let variable = self.variable(local);
        if self.function.ty(variable) == Type::ANY {
            self.perform(Op::CheckPresent(Fault::Uninitialized), &[variable]);
        }
        let home = self.retype(variable, self.type_of_home(local));
        let is_receiver = self.frame.tree.receiver.is_some_and(|it| it.local == local);
        if let Some(generation) = self.frame.generation.filter(|_| is_receiver) {
            let check = Op::CheckGeneration(Fault::MovedResource);
            self.perform(check, &[home, generation]);
        }
        home
    }

    /// What stands for the local, unchecked.
    pub(super) fn variable(&mut self, local: LocalId) -> ValueId {
        if let Some(array) = self.frame.spilled {
            let load = Op::Load(Slot::Spilled(local.0), None);
            return self.emit(load, &[array], self.type_of_variable(local));
        }
        self.frame.variables[local.index()].unwrap_or_else(|| self.nothing())
    }

    /// Makes the local's variable empty.
    pub(super) fn clear(&mut self, local: LocalId) {
        let nothing = self.nothing();
        self.bind(local, nothing);
    }

    pub(super) fn load_from_frame(&mut self, frame: ValueId, local: LocalId) {
        let load = Op::Load(Slot::Local(local.0), None);
        let variable = self.emit(load, &[frame], self.type_of_variable(local));
        self.bind(local, variable);
    }

    pub(super) fn store_to_frame(&mut self, frame: ValueId, local: LocalId) {
        let store = Op::Store {
            slot: Slot::Local(local.0),
            is_resource: false,
        };
        let variable = self.variable(local);
        self.perform(store, &[frame, variable]);
    }
}
