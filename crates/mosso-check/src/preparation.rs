//! What is done to an accepted module only once it is to run.
//!
//! None of it can refuse a program, so a module that is merely checked is spared it.

use std::sync::{MutexGuard, PoisonError};

use mosso_types::{Location, Purity, TypeId, Types};
use rustc_hash::FxHashSet;

use crate::flow::{self, Role, Unit};
use crate::tree::{Function, StmtKind};
use crate::world::{Class, FuncId, Module, ModuleId, World};

/// The functions and classes of a module, before the world has them.
pub(crate) struct Unprepared {
    pub(crate) units: Vec<Unit>,
    pub(crate) classes: Vec<Class>,
    /// The top-level code of an entry at a prompt, if that ends in an expression.
    pub(crate) shows_value: Option<FuncId>,
}

impl World {
    /// Completes and defines the functions and classes of a module and of all that it imports,
    /// unless that has been done. It recurses as deeply as the source nests.
    pub fn prepare(&self, id: ModuleId) {
        let module = self.module(id);
        // Other threads wait for the lock, so that none returns before the module is ready.
        let mut waiting = module.unprepared();
        let Some(Unprepared {
            mut units,
            classes,
            shows_value,
        }) = waiting.take()
        else {
            return;
        };
        for &import in &module.imports {
            self.prepare(import);
        }
        flow::complete(self, &mut units);

        let is_supplied = matches!(module.location, Location::Identifier(_));
        let instrumentation = self.instrumentation.as_ref().filter(|_| !is_supplied);
        for mut unit in units {
            if Some(unit.id) == shows_value {
                yield_last_value(&self.types, &mut unit.function);
            }
            if let Some(instrumentation) = instrumentation
                && unit.role != Role::Generated
            {
                instrumentation.instrument(&module.source, &mut unit.function);
            }
            self.define_function(unit.id, unit.function);
        }
        for class in classes {
            self.define_class(class);
        }
    }

    /// Lends a function that these modules reach, whether or not its own is prepared.
    pub(crate) fn with_imported_function<T>(
        &self,
        imports: &[ModuleId],
        id: FuncId,
        read: impl FnOnce(&Function) -> T,
    ) -> T {
        let (mut pending, mut seen) = (imports.to_vec(), FxHashSet::default());
        while let Some(module) = pending.pop() {
            let module = self.module(module);
            // What a prepared module imports is prepared too.
            let Some(unprepared) = &*module.unprepared() else {
                continue;
            };
            if let Some(unit) = unprepared.units.iter().find(|unit| unit.id == id) {
                return read(&unit.function);
            }
            pending.extend(module.imports.iter().filter(|&&import| seen.insert(import)));
        }
        read(self.function(id))
    }
}

impl Module {
    fn unprepared(&self) -> MutexGuard<'_, Option<Unprepared>> {
        self.unprepared
            .lock()
            .unwrap_or_else(PoisonError::into_inner)
    }
}

/// This follows the flow analyses, since showing a resource does not move it.
fn yield_last_value(types: &Types, top_level: &mut Function) {
    if let Some(last) = top_level.body.last_mut()
        && let StmtKind::Expr(value) = &last.kind
        && ![TypeId::VOID, TypeId::NEVER].contains(&value.ty)
    {
        top_level.return_type = value.ty;
        top_level.ty = types.function(Purity::Impure, &[], value.ty);
        last.kind = StmtKind::Return(Some(value.clone()));
    }
}
