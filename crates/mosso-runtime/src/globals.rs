//! The cells of one execution's globals.
//!
//! A world may have many globals, of which an execution uses few. So each thread keeps its table
//! between executions, and only the entries that were used are cleared.

use std::cell::Cell;

use mosso_check::GlobalId;
use smallvec::SmallVec;

use crate::Value;

thread_local! {
    /// All of its entries are `INVALID`, so no value outlives its heap here.
    static SPARE_TABLE: Cell<Vec<Value>> = const { Cell::new(Vec::new()) };
}

#[repr(C)]
pub(crate) struct Globals {
    /// The start and length of `table`, for compiled code.
    pub(crate) start: *const Value,
    pub(crate) len: usize,
    table: Vec<Value>,
    used: SmallVec<[GlobalId; 8]>,
}

impl Globals {
    #[inline]
    pub(crate) fn new() -> Self {
        let table = SPARE_TABLE.try_with(Cell::take).unwrap_or_default();
        Self {
            start: table.as_ptr(),
            len: table.len(),
            table,
            used: SmallVec::new(),
        }
    }

    /// The global's cell, which starts empty.
    #[inline]
    pub(crate) fn cell(&mut self, id: GlobalId) -> &Value {
        if self.table.get(id.index()).is_none_or(Value::is_invalid) {
            self.add(id);
        }
        &self.table[id.index()]
    }

    fn add(&mut self, id: GlobalId) {
        if self.table.len() <= id.index() {
            self.table.resize(id.index() + 1, Value::INVALID);
        }
        self.table[id.index()] = Value::cell(Value::INVALID);
        self.used.push(id);
        (self.start, self.len) = (self.table.as_ptr(), self.table.len());
    }

    pub(crate) fn clear(&mut self) {
        for id in self.used.drain(..) {
            self.table[id.index()] = Value::INVALID;
        }
    }
}

impl Drop for Globals {
    fn drop(&mut self) {
        self.clear();
        // While the thread exits there is no place for the table, and it is freed.
        let _ = SPARE_TABLE.try_with(|spare| spare.set(std::mem::take(&mut self.table)));
    }
}
