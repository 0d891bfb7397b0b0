//! Where the code of each unit is found, without a lock for functions.

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{OnceLock, PoisonError, RwLock};

use mosso_check::FuncId;
use mosso_ir::Unit;
use rustc_hash::FxHashMap;

use crate::Code;
use crate::boundary::zeroed_words;

/// Compiled code calls a function with a greater id by a request. A world is replaced before it
/// has so many, unless one program does.
pub(crate) const LINKED_FUNCTIONS: usize = 1 << 17;

#[derive(Default)]
pub(crate) struct Table {
    /// By function id.
    functions: boxcar::Vec<OnceLock<Box<Code>>>,
    loops: boxcar::Vec<Code>,
    loop_indices: RwLock<FxHashMap<Unit, usize>>,
    /// By function id, the address of its code or zero, for compiled code to read.
    links: OnceLock<Box<[AtomicUsize]>>,
}

impl Table {
    #[inline]
    pub(crate) fn function(&self, id: FuncId) -> Option<&Code> {
        self.functions.get(id.index())?.get().map(Box::as_ref)
    }

    pub(crate) fn get(&self, unit: Unit) -> Option<&Code> {
        if let Unit::Function(id) = unit {
            return self.function(id);
        }
        let indices = self
            .loop_indices
            .read()
            .unwrap_or_else(PoisonError::into_inner);
        self.loops.get(*indices.get(&unit)?)
    }

    /// Only the thread that holds the compiler inserts.
    pub(crate) fn insert(&self, unit: Unit, code: Code) -> &Code {
        let Unit::Function(id) = unit else {
            let index = self.loops.push(code);
            let mut indices = self
                .loop_indices
                .write()
                .unwrap_or_else(PoisonError::into_inner);
            indices.insert(unit, index);
            return &self.loops[index];
        };
        while self.functions.count() <= id.index() {
            self.functions.push(OnceLock::new());
        }
        let code = self.functions[id.index()].get_or_init(|| Box::new(code));
        if let Some(link) = self.links().get(id.index()) {
            link.store(code.address(), Ordering::Release);
        }
        code
    }

    pub(crate) fn links(&self) -> &[AtomicUsize] {
        self.links.get_or_init(|| zeroed_words(LINKED_FUNCTIONS))
    }
}
