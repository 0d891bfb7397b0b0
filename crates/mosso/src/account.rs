//! Looks into an account without running a program.

use mosso_ledger::Ledger;
use mosso_runtime::storage::{self, Slot, Space};
use mosso_runtime::{Abort, Context, stack};
use mosso_types::PathDomain;

use crate::convert::{Exporter, Names};
use crate::host::{EngineHost, Reader, Surroundings};
use crate::session::Session;
use crate::{Address, Composite, Diagnostic, Engine, Mode, Path, Request, Value};

/// What an account held when [`Engine::account`] read it.
#[derive(Clone, Debug)]
pub struct Account {
    address: Address,
    storage_used: u64,
    contracts: Vec<Contract>,
    values: Vec<(Path, Result<Value, Diagnostic>)>,
}

/// A deployed contract or contract interface.
#[derive(Clone, Debug)]
pub struct Contract {
    name: String,
    code: String,
    state: Option<Composite>,
}

impl Account {
    /// Its address.
    pub fn address(&self) -> Address {
        self.address
    }

    /// The bytes that it stores, as `storageUsed` counts them.
    pub fn storage_used(&self) -> u64 {
        self.storage_used
    }

    /// Its contracts.
    pub fn contracts(&self) -> &[Contract] {
        &self.contracts
    }

    /// What is at each of its paths, or why that cannot be read: the contract that declares a
    /// value's type may be gone, for one. A classic link is an array of its target and its type.
    pub fn values(&self) -> impl Iterator<Item = (&Path, Result<&Value, &Diagnostic>)> {
        self.values
            .iter()
            .map(|(path, value)| (path, value.as_ref()))
    }
}

impl Contract {
    /// Its name.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Its source.
    pub fn code(&self) -> &str {
        &self.code
    }

    /// Its fields. An interface has none, and neither has a contract that no longer checks.
    pub fn state(&self) -> Option<&Composite> {
        self.state.as_ref()
    }
}

impl Engine {
    /// Reads all contracts and stored values of an account, which takes time in proportion to them.
    pub fn account(&self, ledger: &dyn Ledger, address: Address) -> Result<Account, Diagnostic> {
        let missing = || Diagnostic::error("missing-account", format!("{address} has no account"));
        let state = self.state_of(ledger)?;
        let edition = state.edition.ok_or_else(missing)?;
        let inspect = |session: &mut Session| {
            let (universe, request) = (&*session.universe, &Request::new());
            let view = session.views.of(state.fingerprint);
            let mut surroundings = Surroundings {
                config: &self.config,
                universe,
                ledger: Reader(ledger),
                contracts: &mut view.contracts,
                epoch: view.epoch,
                request,
            };
            let host = &mut EngineHost::new(&mut surroundings, None);
            let executor = universe.executors.for_mode(Mode::Interpreter);
            Context::execute(&universe.world, host, executor, request.limits, |cx| {
                let account = read_account(cx, &mut session.names, address);
                account.map_err(|abort| Diagnostic::from_abort(cx.world, &abort))
            })
        };
        let account =
            stack::run(|| (self.pool).with_session(&self.config, edition, |_| false, inspect));
        account?.ok_or_else(missing)
    }
}

fn read_account(
    cx: &mut Context<'_>,
    names: &mut Names,
    address: Address,
) -> Result<Option<Account>, Abort> {
    let mut account = Account {
        address,
        storage_used: storage::storage_used(cx, address.0)?,
        contracts: Vec::new(),
        values: Vec::new(),
    };
    for name in storage::names(cx, address.0, Space::Code)? {
        let state = read_value(cx, names, Slot::new(address.0, Space::Contract, &name));
        let name = String::from_utf8_lossy(&name).into_owned();
        account.contracts.push(Contract {
            code: storage::stored_code(cx.host, address.0, &name)?.unwrap_or_default(),
            name,
            state: match state {
                Ok(Value::Composite(state)) => Some(state),
                _ => None,
            },
        });
    }
    for domain in [PathDomain::Storage, PathDomain::Private, PathDomain::Public] {
        let space = Space::of_domain(domain);
        for name in storage::names(cx, address.0, space)? {
            let value = read_value(cx, names, Slot::new(address.0, space, &name));
            let value = value.map_err(|abort| Diagnostic::from_abort(cx.world, &abort));
            let path = Path {
                domain: domain.name(),
                identifier: String::from_utf8_lossy(&name).into_owned(),
            };
            account.values.push((path, value));
        }
    }
    let exists = account.storage_used > 0 || storage::account_exists(cx, address.0)?;
    Ok(exists.then_some(account))
}

fn read_value(cx: &mut Context<'_>, names: &mut Names, slot: Slot<'_>) -> Result<Value, Abort> {
    match storage::get(cx, slot)? {
        Some(value) => Exporter::new(cx, names).value(&value),
        None => Ok(Value::Optional(None)),
    }
}
