//! A ledger that buffers commits on top of another, which it only reads.

use std::borrow::Cow;
use std::cell::RefCell;

use foldhash::HashMap;

use crate::{Change, Ledger, LedgerError};

/// Bounds what is kept of the reads between two commits.
const MAX_FETCHED: usize = 1024;

type Key = Box<[u8]>;

struct Record {
    value: Option<Vec<u8>>,
    is_written: bool,
}

/// Lets transactions see each other's commits while the ledger beneath stays as it is.
///
/// Drop the overlay to discard them, or commit them together through [`Overlay::into_changes`].
pub struct Overlay<'a, L: ?Sized> {
    base: &'a L,
    records: HashMap<Key, Record>,
    /// What the base had to fetch, or did not have, since the last commit. The base cannot change
    /// while it is borrowed, so these join the records.
    fetched: RefCell<Vec<(Key, Record)>>,
}

impl<'a, L: Ledger + ?Sized> Overlay<'a, L> {
    /// An overlay that so far reads exactly as `base` does.
    pub fn new(base: &'a L) -> Self {
        Self {
            base,
            records: HashMap::default(),
            fetched: RefCell::default(),
        }
    }

    /// The sum of all commits to the overlay.
    pub fn into_changes(self) -> Changes {
        let written = self
            .records
            .into_iter()
            .filter(|(_, record)| record.is_written);
        let mut records: Vec<_> = written.map(|(key, record)| (key, record.value)).collect();
        records.sort_unstable();
        Changes { records }
    }
}

impl<L: Ledger + ?Sized> Ledger for Overlay<'_, L> {
    fn read(&self, key: &[u8]) -> Result<Option<Cow<'_, [u8]>>, LedgerError> {
        if let Some(record) = self.records.get(key) {
            return Ok(record.value.as_deref().map(Cow::Borrowed));
        }
        let value = self.base.read(key)?;
        let mut fetched = self.fetched.borrow_mut();
        if !matches!(value, Some(Cow::Borrowed(_))) && fetched.len() < MAX_FETCHED {
            let value = value.as_deref().map(<[u8]>::to_vec);
            fetched.push((
                key.into(),
                Record {
                    value,
                    is_written: false,
                },
            ));
        }
        Ok(value)
    }

    fn commit(&mut self, changes: &[Change<'_>]) -> Result<(), LedgerError> {
        self.records.extend(self.fetched.get_mut().drain(..));
        for &(key, value) in changes {
            match (self.records.get_mut(key), value) {
                (
                    Some(Record {
                        value: Some(stored),
                        is_written: true,
                    }),
                    Some(value),
                ) => value.clone_into(stored),
                _ => {
                    let value = value.map(<[u8]>::to_vec);
                    self.records.insert(
                        key.into(),
                        Record {
                            value,
                            is_written: true,
                        },
                    );
                }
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
