//! What a test takes for granted: accounts, standard contracts, and a FLOW vault in each account.
//!
//! A standard contract is deployed when some code first imports it, so a project needs the sources
//! of only those that it uses. That leaves no block, event or log behind.

use mosso::internals;
use mosso::{Address, Diagnostic, Engine, Outcome, Request, Source, Value};

use super::{Chain, State};
use crate::Probes;
use crate::sources::{Importer, Role, Wanted};
use crate::standard::{
    FLOW_FEES, FLOW_TOKEN, FUNGIBLE_TOKEN, LAST_INITIAL_ACCOUNT, PUBLIC_KEY, SERVICE,
};

const OPEN_ACCOUNTS: &str = include_str!("../cadence/open_accounts.cdc");
const OPEN_FLOW_VAULT: &str = include_str!("../cadence/open_flow_vault.cdc");
const FUND_SERVICE: &str = include_str!("../cadence/fund_service.cdc");
const WAIVE_FEES: &str = include_str!("../cadence/waive_fees.cdc");

impl Chain {
    pub(crate) fn open_initial_accounts(&mut self) -> Result<(), Diagnostic> {
        self.open_accounts(LAST_INITIAL_ACCOUNT.0 - SERVICE.0)
            .map(drop)
    }

    pub(crate) fn open_account(&mut self) -> Result<Address, Diagnostic> {
        let outcome = self.open_accounts(1)?;
        self.state.record(outcome.events());
        self.welcome_new_accounts(&outcome)?;
        self.state.seal_unless_busy();
        let address = new_accounts(&outcome).next();
        address.ok_or_else(|| Diagnostic::error("internal", "no account was created"))
    }

    fn open_accounts(&mut self, count: u64) -> Result<Outcome, Diagnostic> {
        let request = Request::new()
            .signer(SERVICE)
            .argument(count)
            .argument(PUBLIC_KEY);
        self.run_own("create an account", OPEN_ACCOUNTS, &request)
    }

    /// Runs one of the framework's own transactions, which no limit of the test's applies to.
    fn run_own(
        &mut self,
        purpose: &str,
        code: &str,
        request: &Request,
    ) -> Result<Outcome, Diagnostic> {
        let source = Source::new(format!("<{purpose}>"), code);
        self.run_unseen(purpose, |engine, state| {
            engine.transact(state, &source, request)
        })
    }

    /// Runs a program that must succeed, and that is left out of the profile.
    fn run_unseen(
        &mut self,
        purpose: &str,
        run: impl FnOnce(&Engine, &mut State) -> Outcome,
    ) -> Result<Outcome, Diagnostic> {
        let run = || run(&self.engine, &mut self.state);
        let outcome = Probes::unprofiled(self.probes.as_deref(), run);
        if outcome.is_ok() {
            return Ok(outcome);
        }
        let message = format!("cannot {purpose}: {}", self.remember(&outcome).text);
        Err(Diagnostic::error("test-environment", message))
    }

    /// Deploys those of `contracts` that are standard and not yet there.
    pub(crate) fn provide_standard(&mut self, contracts: &[Wanted]) -> Result<(), Diagnostic> {
        for wanted in contracts {
            self.provide(wanted, &mut Vec::new())?;
        }
        if contracts
            .iter()
            .any(|wanted| wanted.address == FUNGIBLE_TOKEN)
        {
            self.provide_flow_if_possible()?;
        }
        Ok(())
    }

    /// For code that may reach FLOW vaults by their paths, without importing `FlowToken`.
    pub(super) fn provide_flow_if_possible(&mut self) -> Result<(), Diagnostic> {
        if self
            .require_sources(&flow_token(), &mut Vec::new())
            .is_err()
        {
            return Ok(());
        }
        self.provide(&flow_token(), &mut Vec::new())
    }

    /// Why no account has a FLOW vault, if that is so.
    pub(super) fn why_no_flow(&self) -> Option<Diagnostic> {
        let error = self.require_sources(&flow_token(), &mut Vec::new()).err()?;
        let message = format!("no account has a FLOW vault: {}", error.message());
        Some(internals::reword(error, message))
    }

    fn is_missing(&self, wanted: &Wanted) -> Result<bool, Diagnostic> {
        Ok(wanted.is_standard() && !self.is_deployed(wanted.address, &wanted.name)?)
    }

    /// Fails unless the sources of a standard contract and of all that it needs are at hand.
    fn require_sources(&self, wanted: &Wanted, seen: &mut Vec<String>) -> Result<(), Diagnostic> {
        if seen.contains(&wanted.name) || !self.is_missing(wanted)? {
            return Ok(());
        }
        seen.push(wanted.name.clone());
        let file = self.sources.read_contract(wanted)?;
        let needed = self
            .sources
            .address_imports(&file, Importer::Standard)?
            .contracts;
        needed
            .iter()
            .try_for_each(|needed| self.require_sources(needed, seen))
    }

    /// `importers` breaks a cycle of imports, which the engine then reports.
    fn provide(&mut self, wanted: &Wanted, importers: &mut Vec<String>) -> Result<(), Diagnostic> {
        if importers.contains(&wanted.name) || !self.is_missing(wanted)? {
            return Ok(());
        }
        let file = self.sources.read_contract(wanted)?;
        self.sources.set_role(file.name(), Role::StandardContract);
        let addressed = self.sources.address_imports(&file, Importer::Standard)?;
        importers.push(wanted.name.clone());
        for needed in &addressed.contracts {
            self.provide(needed, importers)?;
        }
        importers.pop();
        let (source, request) = (
            &addressed.source,
            self.in_block(Request::new(), self.state.height()),
        );
        let purpose = format!("deploy the standard contract `{}`", wanted.name);
        self.run_unseen(&purpose, |engine, state| {
            engine.deploy(state, source, wanted.address, &request)
        })?;
        match wanted.address {
            FLOW_TOKEN => self.issue_flow()?,
            FLOW_FEES => self.administer(FLOW_FEES, WAIVE_FEES),
            _ => {}
        }
        Ok(())
    }

    fn issue_flow(&mut self) -> Result<(), Diagnostic> {
        let mut address = SERVICE;
        while self.require_account(address).is_ok() {
            self.open_flow_vault(address)?;
            address.0 += 1;
        }
        self.administer(FLOW_TOKEN, FUND_SERVICE);
        Ok(())
    }

    /// Does what Flow does with a contract's administrator when a network starts. This may fail,
    /// as a stand-in for the contract need not have one.
    fn administer(&mut self, owner: Address, code: &str) {
        let request = Request::new().signer(SERVICE).signer(owner);
        self.run_own("set up a standard contract", code, &request)
            .ok();
    }

    fn open_flow_vault(&mut self, owner: Address) -> Result<(), Diagnostic> {
        self.run_own(
            "open a FLOW vault",
            OPEN_FLOW_VAULT,
            &Request::new().signer(owner),
        )
        .map(drop)
    }

    /// Gives the accounts that a transaction created their FLOW vaults.
    pub(super) fn welcome_new_accounts(&mut self, outcome: &Outcome) -> Result<(), Diagnostic> {
        for address in new_accounts(outcome) {
            if self.is_deployed(FLOW_TOKEN, "FlowToken")? {
                self.open_flow_vault(address)?;
            }
        }
        Ok(())
    }
}

fn flow_token() -> Wanted {
    Wanted {
        address: FLOW_TOKEN,
        name: "FlowToken".to_owned(),
        path: None,
    }
}

pub(super) fn mentions_flow_vaults(text: &str) -> bool {
    text.contains("/flowToken")
}

fn new_accounts(outcome: &Outcome) -> impl Iterator<Item = Address> {
    let creations = outcome
        .events()
        .iter()
        .filter(|event| event.type_id() == "flow.AccountCreated");
    creations.filter_map(|event| event.field("address").and_then(Value::as_address))
}
