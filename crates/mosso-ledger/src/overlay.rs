//! A ledger that buffers commits on top of another, which it only reads.

use std::borrow::Cow;
use std::cell::RefCell;

use foldhash::HashMap;

use crate::{Change, Ledger, LedgerError};

type Key = Box<[u8]>;
type Records = HashMap<Key, Option<Vec<u8>>>;

/// Lets transactions see each other's commits while the ledger beneath stays as it is.
///
/// Drop the overlay to discard them, or commit them together through [`Overlay::into_changes`].
pub struct Overlay<'a, L: ?Sized> {
    base: &'a L,
    written: Records,
    /// What the base had to fetch, or did not have. It cannot change while it is borrowed.
    fetched: RefCell<Records>,
}

impl<'a, L: Ledger + ?Sized> Overlay<'a, L> {
    /// An overlay that so far reads exactly as `base` does.
    pub fn new(base: &'a L) -> Self {
        Self {
            base,
            written: Records::default(),
            fetched: RefCell::default(),
        }
    }

    /// The sum of all commits to the overlay.
    pub fn into_changes(self) -> Changes {
        let mut records: Vec<_> = self.written.into_iter().collect();
        records.sort_unstable();
        Changes { records }
    }
}

impl<L: Ledger + ?Sized> Ledger for Overlay<'_, L> {
    fn read(&self, key: &[u8]) -> Result<Option<Cow<'_, [u8]>>, LedgerError> {
        if let Some(value) = self.written.get(key) {
            return Ok(value.as_deref().map(Cow::Borrowed));
        }
        if let Some(value) = self.fetched.borrow().get(key) {
            return Ok(value.clone().map(Cow::Owned));
        }
        let value = self.base.read(key)?;
        if !matches!(value, Some(Cow::Borrowed(_))) {
            let copy = value.as_deref().map(<[u8]>::to_vec);
            self.fetched.borrow_mut().insert(key.into(), copy);
        }
        Ok(value)
    }

    fn commit(&mut self, changes: &[Change<'_>]) -> Result<(), LedgerError> {
        for &(key, value) in changes {
            match (self.written.get_mut(key), value) {
                (Some(Some(stored)), Some(value)) => value.clone_into(stored),
                _ => drop(self.written.insert(key.into(), value.map(<[u8]>::to_vec))),
            }
        }
        Ok(())
    }
}

/// What an [`Overlay`] gathered, in the order of the keys.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Changes {
    records: Vec<(Key, Option<Vec<u8>>)>,
}

impl Changes {
    /// Each key with its new value.
    pub fn iter(&self) -> impl Iterator<Item = Change<'_>> {
        self.records
            .iter()
            .map(|(key, value)| (&**key, value.as_deref()))
    }

    /// Applies the changes to `ledger` in one commit.
    pub fn commit_to(&self, ledger: &mut (impl Ledger + ?Sized)) -> Result<(), LedgerError> {
        ledger.commit(&self.iter().collect::<Vec<_>>())
    }
}
