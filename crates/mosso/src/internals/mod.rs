//! What Mosso's own test framework and fuzzer need beyond the embedding API. Nothing here is stable.

mod extensions;
mod live;
mod live_host;

use std::sync::Arc;

pub use mosso_jit::instructions_never_compiled;
use mosso_ledger::Ledger;
pub use mosso_runtime::library::{builtins_never_called, record_builtins};
use mosso_runtime::{Abort, storage};
use mosso_types::NumberType;
use num_bigint::BigInt;

pub(crate) use self::extensions::Extensions;
pub use self::extensions::{for_live, instrument, name_contracts, supply};
pub use self::live::{Live, Loaded, SavedGlobals, abort_with};
pub use self::live_host::{LiveChain, LiveNatives};
pub use crate::compare::difference;
use crate::host::Reader;
pub use crate::resolver::canonical_name;
use crate::{Address, Config, Diagnostic, IncludeFolder, Number, Outcome, Request, Value};

/// The account that contracts found in files count as being in.
pub const FILES_ACCOUNT: Address = IncludeFolder::ACCOUNT;

/// Ways to run that change no result, for the tests that show so.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tuning {
    /// Compiles without Mosso's own passes.
    pub skips_passes: bool,
    /// Compiles every function as if it were huge.
    pub is_compact: bool,
    /// Under `Mode::Auto`, switches between the tiers at points that this seed chooses.
    pub tier_seed: Option<u64>,
    /// Gives each outcome that is ok an [`Audit`].
    pub audits: bool,
}

/// The books of an execution that ended well.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Audit {
    pub resources_created: u64,
    pub resources_destroyed: u64,
    /// The heap's blocks that nothing released: those of cycles, and leaks.
    pub live_blocks: usize,
}

pub fn tune(mut config: Config, tuning: Tuning) -> Config {
    config.tuning = tuning;
    config
}

pub fn audit(outcome: &Outcome) -> Option<Audit> {
    outcome.audit
}

/// A number from a count of its type's smallest step, which must be within the type's range.
pub fn number(ty: NumberType, units: BigInt) -> Value {
    Value::Number(Number::from_big(ty, units))
}

/// Sets the current block, and the time in seconds since 1970 of each block up to it.
pub fn with_blocks(
    request: Request,
    height: u64,
    time_at: impl Fn(u64) -> u64 + Send + Sync + 'static,
) -> Request {
    let mut request = request.block(height, time_at(height));
    request.block_times = Some(Arc::new(time_at));
    request
}

pub fn with_transaction_index(mut request: Request, index: u32) -> Request {
    request.transaction_index = index;
    request
}

pub fn reword(mut diagnostic: Diagnostic, message: String) -> Diagnostic {
    diagnostic.0.message = message;
    diagnostic
}

pub fn has_account(ledger: &dyn Ledger, address: Address) -> Result<bool, Diagnostic> {
    storage::is_stored_account(&Reader(ledger), address.0).map_err(unreadable)
}

pub fn has_contract(ledger: &dyn Ledger, address: Address, name: &str) -> Result<bool, Diagnostic> {
    let addresses = storage::contract_addresses(&Reader(ledger), name).map_err(unreadable)?;
    Ok(addresses.contains(&address.0))
}

fn unreadable(abort: Abort) -> Diagnostic {
    Diagnostic::error(abort.code(), abort.message())
}
