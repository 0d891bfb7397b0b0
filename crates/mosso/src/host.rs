//! What an execution sees of the world outside: the ledger, its contracts, the block and the log.

use std::borrow::Cow;

use mosso_check::ModuleId;
use mosso_ledger::{Change, Ledger, LedgerError};
use mosso_runtime::accounts::{BlockInfo, INVALID_CONTRACT};
use mosso_runtime::storage::Records;
use mosso_runtime::{Abort, Host};
use mosso_types::Location;

use crate::link::{Contracts, Linker};
use crate::program::{Program, Role};
use crate::session::new_epoch;
use crate::universe::Universe;
use crate::{Config, Diagnostic, Mode, Request};

const LEDGER_FAILURE: &str = "ledger";

/// One second as a `UFix64`.
const SECOND: u64 = 100_000_000;

pub(crate) fn ledger_failure(error: &LedgerError) -> Diagnostic {
    Diagnostic::error(LEDGER_FAILURE, error.to_string())
}

/// Whether an error with this code is no fault of the program: something could not be read.
pub(crate) fn is_input_failure(code: &str) -> bool {
    matches!(code, LEDGER_FAILURE | "unreadable-file")
}

/// The ledger of a program that has none.
pub(crate) const NO_LEDGER: EmptyLedger = EmptyLedger;

pub(crate) struct EmptyLedger;

impl Ledger for EmptyLedger {
    fn read(&self, _: &[u8]) -> Result<Option<Cow<'_, [u8]>>, LedgerError> {
        Ok(None)
    }

    fn commit(&mut self, _: &[Change<'_>]) -> Result<(), LedgerError> {
        Err(LedgerError::ReadOnly)
    }
}

/// A ledger as the runtime reads it.
#[derive(Clone, Copy)]
pub(crate) struct Reader<'a>(pub(crate) &'a dyn Ledger);

impl<'a> Reader<'a> {
    fn read(self, key: &[u8]) -> Result<Option<Cow<'a, [u8]>>, Abort> {
        (self.0.read(key)).map_err(|error| Abort::new(LEDGER_FAILURE, error.to_string()))
    }
}

impl Records for Reader<'_> {
    fn read_record(&self, key: &[u8]) -> Result<Option<Cow<'_, [u8]>>, Abort> {
        self.read(key)
    }
}

/// What a host draws on.
pub(crate) struct Surroundings<'a> {
    pub(crate) config: &'a Config,
    pub(crate) universe: &'a Universe,
    pub(crate) ledger: Reader<'a>,
    pub(crate) contracts: &'a mut Contracts,
    /// That of the view which `contracts` belongs to.
    pub(crate) epoch: u64,
    pub(crate) request: &'a Request,
}

/// The host of one execution.
pub(crate) struct EngineHost<'a, 's> {
    surroundings: &'a mut Surroundings<'s>,
    entry_module: Option<ModuleId>,
    epoch: u64,
    /// The contracts that only this execution has. No cache may learn of them.
    own_contracts: Vec<ModuleId>,
    pub(crate) logs: Vec<String>,
}

impl<'a, 's> EngineHost<'a, 's> {
    pub(crate) fn new(surroundings: &'a mut Surroundings<'s>, program: Option<&Program>) -> Self {
        let world = &surroundings.universe.world;
        let transient = program.iter().flat_map(|program| &program.transient);
        let has_account = |module: &ModuleId| world.module(*module).location.address().is_some();
        let own_contracts: Vec<_> = transient.copied().filter(has_account).collect();
        Self {
            entry_module: program.map(|program| program.module),
            epoch: match own_contracts.is_empty() {
                true => surroundings.epoch,
                false => new_epoch(),
            },
            own_contracts,
            logs: Vec::new(),
            surroundings,
        }
    }

    fn linker(&mut self) -> Linker<'_> {
        let around = &mut *self.surroundings;
        let options = Role::Contract.options(around.config);
        let mut linker = Linker::new(
            around.universe,
            &around.ledger,
            around.contracts,
            &[],
            options,
        );
        linker.undeployed = &self.own_contracts;
        linker
    }
}

impl Records for EngineHost<'_, '_> {
    fn read_record(&self, key: &[u8]) -> Result<Option<Cow<'_, [u8]>>, Abort> {
        self.surroundings.ledger.read(key)
    }
}

impl Host for EngineHost<'_, '_> {
    fn find_module(&mut self, location: &Location) -> Result<Option<ModuleId>, Abort> {
        find_module(self.linker(), location)
    }

    fn code_epoch(&self) -> u64 {
        self.epoch
    }

    fn check_contract(&mut self, address: u64, name: &str, code: &str) -> Result<ModuleId, Abort> {
        check_contract(self.linker(), address, name, code)
    }

    fn contract_changed(&mut self, _: u64, _: &str, added: Option<ModuleId>) {
        self.own_contracts.extend(added);
    }

    fn block(&self, height: Option<u64>) -> Option<BlockInfo> {
        let request = self.surroundings.request;
        let height = height.unwrap_or(request.block_height);
        let age = request.block_height.checked_sub(height)?;
        let time = match &request.block_times {
            Some(time_at) => time_at(height),
            None => request.block_time.saturating_sub(age),
        };
        Some(block_info(height, time))
    }

    fn transaction_index(&self) -> u32 {
        self.surroundings.request.transaction_index
    }

    fn random_seed(&self) -> [u8; 32] {
        let request = self.surroundings.request;
        let mut seed = request.random_seed;
        for (byte, height) in seed.iter_mut().zip(request.block_height.to_le_bytes()) {
            *byte ^= height;
        }
        seed
    }

    fn log(&mut self, line: String) {
        // Logs that are to be compared have to be kept until both engines have run.
        let is_compared = self.surroundings.config.mode == Mode::Diff;
        match &self.surroundings.request.log_sink {
            Some(sink) if !is_compared => sink(&line),
            _ => self.logs.push(line),
        }
    }

    fn entry_module(&self) -> Option<ModuleId> {
        self.entry_module
    }
}

pub(crate) fn find_module(
    mut linker: Linker<'_>,
    location: &Location,
) -> Result<Option<ModuleId>, Abort> {
    let found = match location {
        Location::Address { address, name } => match linker.find_undeployed(*address, name) {
            Some(module) => Ok(Some(module)),
            None => linker.deployed(*address, name),
        },
        Location::Identifier(name) if **name == *"Crypto" => linker.crypto().map(Some),
        _ => Ok(None),
    };
    check_input(&linker.diagnostics)?;
    Ok(found.ok().flatten())
}

pub(crate) fn check_contract(
    mut linker: Linker<'_>,
    address: u64,
    name: &str,
    code: &str,
) -> Result<ModuleId, Abort> {
    let linked = linker.new_contract(address, name, code);
    let mut errors = linker.diagnostics;
    check_input(&errors)?;
    linked.map_err(|_| {
        errors.retain(Diagnostic::is_error);
        let first = errors.first().map_or("", Diagnostic::message);
        let message = format!("cannot deploy invalid contract `{name}`: {first}");
        Abort::new(INVALID_CONTRACT, message).with_cause(errors)
    })
}

/// `time` is in seconds since 1970.
pub(crate) fn block_info(height: u64, time: u64) -> BlockInfo {
    let mut id = [0; 32];
    id[24..].copy_from_slice(&height.to_be_bytes());
    BlockInfo {
        height,
        view: height,
        id,
        timestamp: time.saturating_mul(SECOND),
    }
}

/// A ledger that cannot be read must not pass for one without the contract.
fn check_input(diagnostics: &[Diagnostic]) -> Result<(), Abort> {
    match diagnostics.iter().find(|one| is_input_failure(one.code())) {
        Some(failure) => Err(Abort::new(failure.code(), failure.message())),
        None => Ok(()),
    }
}
