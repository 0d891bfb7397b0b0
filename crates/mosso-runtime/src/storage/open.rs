//! The slots that an execution has opened. Most have a few, which are searched without hashing.

use foldhash::HashMap;

use super::keys::{Key, Slot, Space};
use crate::value::{Root, Value};

const MAX_UNINDEXED: usize = 8;

pub(super) struct OpenSlot {
    pub(super) address: u64,
    pub(super) space: Space,
    pub(super) key: Key,
    pub(super) root: Value,
    /// `None` if the ledger has nothing in the slot.
    pub(super) stored_weight: Option<u64>,
    /// Whether the commit has to look at it.
    pub(super) may_differ: bool,
}

impl OpenSlot {
    #[inline]
    pub(super) fn slot(&self) -> Slot<'_> {
        Slot::of_key(self.address, self.space, &self.key)
    }

    #[inline]
    pub(super) fn value(&self) -> Option<Value> {
        present(self.root().get())
    }

    /// Returns what the slot held.
    #[inline]
    pub(super) fn replace(&self, value: Option<Value>) -> Option<Value> {
        present(self.root().replace(value.unwrap_or_default()))
    }

    #[inline]
    fn root(&self) -> Root<'_> {
        self.root.as_root().expect("a slot has a root")
    }
}

#[inline]
fn present(value: Value) -> Option<Value> {
    (!value.is_invalid()).then_some(value)
}

#[derive(Default)]
pub(super) struct OpenSlots {
    pub(super) all: Vec<OpenSlot>,
    /// The positions of all but the first few, by key.
    index: Option<HashMap<Key, usize>>,
}

impl OpenSlots {
    #[inline]
    pub(super) fn position(&self, slot: Slot<'_>) -> Option<usize> {
        let mut first = self.all.iter().take(MAX_UNINDEXED);
        let position = first.position(|open| open.slot() == slot);
        position.or_else(|| self.index.as_ref()?.get(&slot.key()).copied())
    }

    /// Adds a slot and returns its position. Decoding its value may have opened it meanwhile.
    #[inline]
    pub(super) fn add(&mut self, open: OpenSlot) -> usize {
        if let Some(position) = self.position(open.slot()) {
            return position;
        }
        let position = self.all.len();
        if position == 0 {
            self.all.reserve_exact(MAX_UNINDEXED);
        } else if position >= MAX_UNINDEXED {
            self.index
                .get_or_insert_default()
                .insert(open.key.clone(), position);
        }
        self.all.push(open);
        position
    }
}
