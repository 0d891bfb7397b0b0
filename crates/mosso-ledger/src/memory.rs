//! A ledger in memory, whose clones are cheap snapshots.

use std::borrow::Cow;
use std::fmt;
use std::hash::BuildHasher;
use std::sync::Arc;

use foldhash::HashMap;
use foldhash::fast::RandomState;

use crate::{Change, Ledger, LedgerError};

/// Clones share shards until one writes, so a write after a snapshot copies one shard, not all.
const SHARDS: usize = 64;

type Shard = HashMap<Box<[u8]>, Vec<u8>>;

/// A ledger that lives as long as the value does.
///
/// `clone` takes a snapshot in constant time. Reading takes no lock, so any number of threads
/// can run scripts against one ledger.
#[derive(Clone)]
pub struct MemoryLedger {
    shards: Box<[Arc<Shard>; SHARDS]>,
    hasher: RandomState,
}

impl MemoryLedger {
    /// An empty ledger.
    pub fn new() -> Self {
        let empty = Arc::new(Shard::default());
        Self {
            shards: Box::new(std::array::from_fn(|_| Arc::clone(&empty))),
            hasher: RandomState::default(),
        }
    }

    /// Every key with its value, in the order of the keys.
    pub fn records(&self) -> Vec<(&[u8], &[u8])> {
        let entries = self.shards.iter().flat_map(|shard| shard.iter());
        let mut records: Vec<_> = entries.map(|(key, value)| (&**key, &**value)).collect();
        records.sort_unstable();
        records
    }

    fn shard_index(&self, key: &[u8]) -> usize {
        self.hasher.hash_one(key) as usize % SHARDS
    }
}

impl Ledger for MemoryLedger {
    fn read(&self, key: &[u8]) -> Result<Option<Cow<'_, [u8]>>, LedgerError> {
        let value = self.shards[self.shard_index(key)].get(key);
        Ok(value.map(|value| Cow::Borrowed(&**value)))
    }

    fn commit(&mut self, changes: &[Change<'_>]) -> Result<(), LedgerError> {
        for &(key, value) in changes {
            let index = self.shard_index(key);
            let shard = Arc::make_mut(&mut self.shards[index]);
            let Some(value) = value else {
                shard.remove(key);
                continue;
            };
            match shard.get_mut(key) {
                Some(stored) => value.clone_into(stored),
                None => drop(shard.insert(key.into(), value.into())),
            }
        }
        Ok(())
    }
}

impl Default for MemoryLedger {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for MemoryLedger {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let records: usize = self.shards.iter().map(|shard| shard.len()).sum();
        f.debug_struct("MemoryLedger")
            .field("records", &records)
            .finish()
    }
}
