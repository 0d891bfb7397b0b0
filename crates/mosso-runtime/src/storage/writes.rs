//! The records that a commit changes.

use std::fmt;

use smallvec::SmallVec;

use super::Records;
use crate::Abort;

/// The most that one commit may encode. Shared strings can make that far more than the heap holds.
const MAX_COMMIT_BYTES: usize = 512 << 20;
/// Keeps sums of weights far from overflow, whatever a damaged record claims.
const MAX_WEIGHT: u64 = 1 << 60;
/// Enough for most transactions.
const FIRST_CAPACITY: usize = 1000;
/// A changed record costs one unit of computation, and one more for each this many bytes.
const BYTES_PER_UNIT: usize = 64;

#[inline]
pub(super) fn check_size(bytes: usize) -> Result<(), Abort> {
    if bytes > MAX_COMMIT_BYTES {
        let message = format!(
            "a transaction may store at most {} MiB",
            MAX_COMMIT_BYTES >> 20
        );
        return Err(Abort::new("storage-limit", message));
    }
    Ok(())
}

pub(super) fn checked_weight(weight: u64) -> Result<u64, Abort> {
    if weight > MAX_WEIGHT {
        return Err(super::bytes::malformed("a value has an impossible size"));
    }
    Ok(weight)
}

/// Keys with their new values, or `None` for a removal, in the order of the keys.
#[derive(Clone, Default)]
pub struct Writes {
    bytes: Vec<u8>,
    spans: SmallVec<[Span; 6]>,
}

/// Where a key and the value after it are in the bytes. No record is empty, so an empty value
/// stands for a removal.
#[derive(Clone, Copy)]
struct Span {
    key: u32,
    value: u32,
    end: u32,
}

impl Span {
    #[inline]
    fn read(self, bytes: &[u8]) -> (&[u8], Option<&[u8]>) {
        let value = &bytes[self.value as usize..self.end as usize];
        (
            &bytes[self.key as usize..self.value as usize],
            Some(value).filter(|value| !value.is_empty()),
        )
    }
}

impl Writes {
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (&[u8], Option<&[u8]>)> {
        self.spans.iter().map(|span| span.read(&self.bytes))
    }

    pub fn is_empty(&self) -> bool {
        self.spans.is_empty()
    }

    #[inline]
    pub(super) fn put(&mut self, key: &[u8], value: &[u8]) -> Result<(), Abort> {
        let start = self.bytes.len();
        check_size(start + key.len() + value.len())?;
        if start == 0 {
            self.bytes.reserve(FIRST_CAPACITY);
        }
        self.bytes.extend_from_slice(key);
        self.bytes.extend_from_slice(value);
        self.spans.push(Span {
            key: start as u32,
            value: (start + key.len()) as u32,
            end: self.bytes.len() as u32,
        });
        Ok(())
    }

    /// Removes a record, unless this commit also puts one there.
    pub(super) fn remove(&mut self, key: &[u8]) -> Result<(), Abort> {
        self.put(key, &[])
    }

    /// Sorts the changes, drops those that change nothing, and returns the price of the rest.
    pub(super) fn settle(&mut self, records: &dyn Records) -> Result<u64, Abort> {
        let bytes = &self.bytes;
        self.spans
            .sort_unstable_by_key(|span| (span.read(bytes).0, span.value == span.end));
        self.spans.dedup_by_key(|span| span.read(bytes).0);
        let (mut kept, mut price) = (0, 0);
        for index in 0..self.spans.len() {
            let span = self.spans[index];
            let (key, value) = span.read(bytes);
            if records.read_record(key)?.as_deref() != value {
                self.spans[kept] = span;
                kept += 1;
                price += 1 + (span.end - span.key) as usize / BYTES_PER_UNIT;
            }
        }
        self.spans.truncate(kept);
        Ok(price as u64)
    }
}

impl PartialEq for Writes {
    fn eq(&self, other: &Self) -> bool {
        self.iter().eq(other.iter())
    }
}

impl Eq for Writes {}

impl fmt::Debug for Writes {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let entries = self
            .iter()
            .map(|(key, value)| (hex::encode(key), value.map(hex::encode)));
        f.debug_map().entries(entries).finish()
    }
}
