//! Account storage: how values become ledger records and come back. `docs/ledger.md` has the format.
//!
//! An execution reads the ledger as it was when it began, and changes only values on its heap.
//! [`commit`] then encodes all that was loaded and yields the records that differ. Those depend on
//! the values alone, not on what happened to be loaded, so both engines write the same bytes.

mod bytes;
mod chain;
mod commit;
mod contracts;
mod decode;
mod descriptor;
mod encode;
mod format;
mod keys;
mod open;
mod paged;
mod schema;
mod slots;
mod writes;

use std::borrow::Cow;

pub use commit::{commit, storage_used};
pub use contracts::{code, code_fingerprint, contract_addresses, set_code, stored_code};
pub use keys::{Slot, Space};
pub(crate) use paged::{
    array_get, array_pop, array_pop_first, array_push, array_replace, dictionary_contains,
    dictionary_get, dictionary_insert, dictionary_keys, dictionary_remove, load_array,
    load_dictionary,
};
pub use slots::{
    account_exists, contains, create_account, discard, forget, get, is_stored_account, names,
    next_address, reference, replace, stored_names,
};
pub use writes::Writes;

pub(crate) use bytes::malformed;
pub(crate) use contracts::load_contract;
pub(crate) use slots::{Storage, dereference, first_unused_uuid, is_same_location};

use crate::Abort;

/// The ledger as an execution sees it, which must not change while the execution runs.
pub trait Records {
    fn read_record(&self, key: &[u8]) -> Result<Option<Cow<'_, [u8]>>, Abort>;
}
