//! The record that gives a ledger its format version and its edition.
//!
//! It is an ordinary record, so an embedder's own ledger has one too. The engine adds
//! [`change`] to the first commit of a ledger that has none.

use mosso_syntax::Edition;

use crate::{Change, FORMAT_VERSION, Ledger, LedgerError};

const KEY: &[u8] = b"\0";
const CLASSIC: [u8; 5] = record(0);
const V1: [u8; 5] = record(1);

const fn record(edition: u8) -> [u8; 5] {
    let [a, b, c, d] = FORMAT_VERSION.to_le_bytes();
    [a, b, c, d, edition]
}

/// The ledger's edition, or `None` if nothing was committed yet. Refuses a newer format.
pub fn edition(ledger: &(impl Ledger + ?Sized)) -> Result<Option<Edition>, LedgerError> {
    let Some(record) = ledger.read(KEY)? else {
        return Ok(None);
    };
    match record.first_chunk().copied().map(u32::from_le_bytes) {
        Some(version) if version > FORMAT_VERSION => Err(LedgerError::NewerFormat(version)),
        _ if *record == CLASSIC => Ok(Some(Edition::Classic)),
        _ if *record == V1 => Ok(Some(Edition::V1)),
        _ => Err(LedgerError::Damaged("its header names no edition".into())),
    }
}

/// The change that fixes a new ledger's edition.
pub fn change(edition: Edition) -> Change<'static> {
    let record = match edition {
        Edition::Classic => &CLASSIC,
        Edition::V1 => &V1,
    };
    (KEY, Some(record))
}
