//! Where accounts, contracts and stored values live between transactions.
//!
//! A [`Ledger`] is a map from bytes to bytes with an atomic commit. What the bytes mean is the
//! runtime's business, except for one record, the [`header`], which names the format and the edition.

#![forbid(unsafe_code)]

mod durable;
mod error;
pub mod header;
mod memory;
mod overlay;

use std::borrow::Cow;

pub use durable::DurableLedger;
pub use error::LedgerError;
pub use memory::MemoryLedger;
pub use overlay::{Changes, Overlay};

/// The newest format that this release reads, and the one that it writes.
pub const FORMAT_VERSION: u32 = 1;

/// A key and its new value, or `None` to remove the record.
pub type Change<'a> = (&'a [u8], Option<&'a [u8]>);

/// A store of records. Implement it to keep the engine's state in a database of your own.
///
/// The engine only ever looks records up by their exact key, so the store needs no order.
pub trait Ledger {
    /// The value last committed under `key`.
    fn read(&self, key: &[u8]) -> Result<Option<Cow<'_, [u8]>>, LedgerError>;

    /// Applies all of `changes` or, on an error, none. No key occurs twice.
    fn commit(&mut self, changes: &[Change<'_>]) -> Result<(), LedgerError>;
}

impl<L: Ledger + ?Sized> Ledger for &mut L {
    fn read(&self, key: &[u8]) -> Result<Option<Cow<'_, [u8]>>, LedgerError> {
        (**self).read(key)
    }

    fn commit(&mut self, changes: &[Change<'_>]) -> Result<(), LedgerError> {
        (**self).commit(changes)
    }
}

impl<L: Ledger + ?Sized> Ledger for Box<L> {
    fn read(&self, key: &[u8]) -> Result<Option<Cow<'_, [u8]>>, LedgerError> {
        (**self).read(key)
    }

    fn commit(&mut self, changes: &[Change<'_>]) -> Result<(), LedgerError> {
        (**self).commit(changes)
    }
}
