//! The host of a [`Live`] execution, whose ledger changes under it.

use std::borrow::Cow;
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use mosso_check::{ModuleId, Options};
use mosso_ledger::{Change, Ledger, LedgerError};
use mosso_runtime::accounts::BlockInfo;
use mosso_runtime::library::Call;
use mosso_runtime::storage::Records;
use mosso_runtime::{Abort, Context, Host, Natives, Value as Inner};
use mosso_types::Location;

use super::Live;
use crate::convert::Names;
use crate::host::{Reader, block_info, check_contract, find_module};
use crate::link::{Contracts, Linker};
use crate::program::Role;
use crate::session::Fingerprint;
use crate::universe::Universe;
use crate::{Composite, Config};

/// The chain around a [`Live`] execution.
pub trait LiveChain: Send {
    fn ledger(&self) -> &dyn Ledger;

    /// The height and the time, in seconds since 1970, of a block or else of the latest.
    fn block(&self, height: Option<u64>) -> Option<(u64, u64)>;

    fn log(&mut self, line: String);

    /// Takes over what the execution has changed and emitted.
    fn absorb(&mut self, changes: &[Change<'_>], events: &[Composite]) -> Result<(), LedgerError>;
}

/// The `native` functions of the modules that were [supplied](super::supply).
pub trait LiveNatives: Send + Sync {
    fn call(&self, live: &mut Live<'_, '_>, name: &str, call: &Call<'_>) -> Result<Inner, Abort>;
}

/// What the host, the natives and the owner of the execution all reach.
pub(super) struct Shared {
    pub(super) config: Config,
    pub(super) universe: Arc<Universe>,
    pub(super) chain: Arc<Mutex<dyn LiveChain>>,
    pub(super) natives: Option<Arc<dyn LiveNatives>>,
    pub(super) links: Mutex<Links>,
    pub(super) names: Mutex<Names>,
}

/// What names mean to the execution.
#[derive(Default)]
pub(super) struct Links {
    /// The contracts that its code was checked against, whatever the ledger has by their names.
    pub(super) foreseen: Contracts,
    /// Those, and the ledger's that have been asked for since its code last changed.
    pub(super) contracts: Contracts,
    pub(super) fingerprint: Fingerprint,
    pub(super) epoch: u64,
    /// The module that was loaded last.
    pub(super) entry: Option<ModuleId>,
    pub(super) initialized: Vec<ModuleId>,
}

pub(super) fn lock<T: ?Sized>(mutex: &Mutex<T>) -> MutexGuard<'_, T> {
    mutex.lock().unwrap_or_else(PoisonError::into_inner)
}

impl Shared {
    pub(super) fn link<T>(&self, options: Options, work: impl FnOnce(Linker<'_>) -> T) -> T {
        let contracts = &mut lock(&self.links).contracts;
        work(Linker::new(
            &self.universe,
            self,
            contracts,
            &self.config.resolvers,
            options,
        ))
    }

    pub(super) fn link_contract<T>(&self, work: impl FnOnce(Linker<'_>) -> T) -> T {
        self.link(Role::Contract.options(&self.config), work)
    }
}

impl Records for Shared {
    fn read_record(&self, key: &[u8]) -> Result<Option<Cow<'_, [u8]>>, Abort> {
        let chain = lock(&self.chain);
        let reader = Reader(chain.ledger());
        Ok(reader
            .read_record(key)?
            .map(|record| Cow::Owned(record.into_owned())))
    }
}

impl Natives for LiveHost {
    fn call(&self, cx: &mut Context<'_>, name: &str, call: &Call<'_>) -> Result<Inner, Abort> {
        let shared = &*self.0;
        let natives = shared.natives.as_ref().ok_or_else(|| {
            Abort::new(
                "unavailable",
                format!("`{name}` is only available under `mosso test`"),
            )
        })?;
        natives.call(&mut Live { cx, shared }, name, call)
    }
}

#[derive(Clone)]
pub(super) struct LiveHost(pub(super) Arc<Shared>);

impl Records for LiveHost {
    fn read_record(&self, key: &[u8]) -> Result<Option<Cow<'_, [u8]>>, Abort> {
        self.0.read_record(key)
    }
}

impl Host for LiveHost {
    fn find_module(&mut self, location: &Location) -> Result<Option<ModuleId>, Abort> {
        self.0.link_contract(|linker| find_module(linker, location))
    }

    fn code_epoch(&self) -> u64 {
        lock(&self.0.links).epoch
    }

    fn check_contract(&mut self, address: u64, name: &str, code: &str) -> Result<ModuleId, Abort> {
        self.0
            .link_contract(|linker| check_contract(linker, address, name, code))
    }

    fn contract_changed(&mut self, address: u64, name: &str, added: Option<ModuleId>) {
        let contracts = &mut lock(&self.0.links).contracts;
        contracts
            .entry(address)
            .or_default()
            .extend(added.map(|module| (name.into(), module)));
    }

    fn block(&self, height: Option<u64>) -> Option<BlockInfo> {
        let (height, time) = lock(&self.0.chain).block(height)?;
        Some(block_info(height, time))
    }

    fn random_seed(&self) -> [u8; 32] {
        [0xFF; 32]
    }

    fn log(&mut self, line: String) {
        lock(&self.0.chain).log(line);
    }

    fn entry_module(&self) -> Option<ModuleId> {
        lock(&self.0.links).entry
    }

    fn natives(&self) -> Option<Arc<dyn Natives>> {
        Some(Arc::new(self.clone()))
    }
}
