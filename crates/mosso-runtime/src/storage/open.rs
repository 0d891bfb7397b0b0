//! The slots that an execution has read or written so far.

use foldhash::HashMap;

use super::keys::{Key, Slot, Space};
use crate::value::{Life, Root, Value};

/// Up to this many slots, searching them all beats building and hashing a key.
const FEW: usize = 8;

#[derive(Default)]
pub(super) struct OpenSlots {
    list: Vec<OpenSlot>,
    /// Positions in the list, once that has more than a few.
    index: Option<HashMap<Key, usize>>,
}

impl OpenSlots {
    #[inline]
    pub(super) fn position(&self, slot: Slot<'_>) -> Option<usize> {
        if let Some(index) = &self.index {
            return index.get(&slot.key()).copied();
        }
        self.list.iter().position(|open| {
            (open.address, open.space) == (slot.address, slot.space)
                && open.slot().name == slot.name
        })
    }

    /// Adds a slot that is not open yet, and returns its position.
    #[inline]
    pub(super) fn add(&mut self, open: OpenSlot) -> usize {
        let position = self.list.len();
        if position == 0 {
            self.list = Vec::with_capacity(FEW);
        }
        self.list.push(open);
        if position >= FEW {
            let index = self.index.get_or_insert_default();
            let unlisted = self.list.iter().enumerate().skip(index.len());
            index.extend(unlisted.map(|(position, open)| (open.key.clone(), position)));
        }
        position
    }

    #[inline]
    pub(super) fn all(&self) -> &[OpenSlot] {
        &self.list
    }

    #[inline]
    pub(super) fn at(&mut self, position: usize) -> &mut OpenSlot {
        &mut self.list[position]
    }
}

pub(super) struct OpenSlot {
    pub(super) key: Key,
    pub(super) address: u64,
    pub(super) space: Space,
    pub(super) root: Value,
    /// `None` if the ledger has nothing in the slot.
    pub(super) stored_weight: Option<u64>,
    state: State,
}

/// How the value may relate to the stored record.
enum State {
    Same,
    /// A contract without containers in it, and a record of the fields that it was stored with.
    Flat(Value),
    Unknown,
}

impl OpenSlot {
    /// A slot that the ledger has nothing in.
    #[inline]
    pub(super) fn empty(slot: Slot<'_>) -> Self {
        Self {
            key: slot.key(),
            address: slot.address,
            space: slot.space,
            root: Value::root(slot.address),
            stored_weight: None,
            state: State::Same,
        }
    }

    #[inline]
    pub(super) fn slot(&self) -> Slot<'_> {
        Slot::of_key(self.address, self.space, &self.key)
    }

    #[inline]
    pub(super) fn value(&self) -> Option<Value> {
        present(self.root().get())
    }

    /// Takes the value that the record holds. `is_current` says whether encoding that again would
    /// give the same bytes, which it may not after a contract update.
    #[inline]
    pub(super) fn load(&mut self, value: Value, is_current: bool) {
        if self.space.changes_in_place() && value.kind().is_container() {
            let flat = value.as_composite().filter(|composite| {
                // A contract is mostly loaded only to be called. Other values are loaded to change.
                self.space == Space::Contract
                    && is_current
                    && composite.attachments().is_none()
                    && composite.fields().all(|field| !field.kind().is_container())
            });
            self.state = flat.map_or(State::Unknown, |composite| {
                State::Flat(Value::record(false, composite.fields()))
            });
        }
        self.root().replace(value);
    }

    /// Fills or empties the slot, and returns what it held.
    #[inline]
    pub(super) fn replace(&mut self, value: Option<Value>) -> Option<Value> {
        self.state = State::Unknown;
        present(self.root().replace(value.unwrap_or_default()))
    }

    /// Whether the commit has to encode the value to learn if it has changed.
    #[inline]
    pub(super) fn may_differ(&self) -> bool {
        let State::Flat(stored) = &self.state else {
            return matches!(self.state, State::Unknown);
        };
        let value = self.root().get();
        let Some((stored, now)) = stored.as_record().zip(value.as_composite()) else {
            return true;
        };
        let mut fields = stored.fields().zip(now.fields());
        now.life() != Life::Alive
            || now.attachments().is_some()
            || fields.any(|(stored, now)| !stored.is_identical(&now))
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
