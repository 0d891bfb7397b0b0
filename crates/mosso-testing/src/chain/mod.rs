//! The chain that one test file runs against: accounts, contracts, transactions and blocks.

mod bootstrap;
mod clock;
mod state;

use std::collections::{HashMap, VecDeque};
use std::sync::Arc;

use mosso::internals::{self, LiveChain};
use mosso::ledger::{Change, Ledger, LedgerError};
use mosso::{Address, Composite, Diagnostic, Engine, Outcome, Request, Source, Status, Value};

pub(crate) use state::{State, Transaction};

use self::bootstrap::mentions_flow_vaults;
use crate::Probes;
use crate::sources::{Importer, Role, Sources, Wanted};
use crate::standard::{INITIAL_HEIGHT, SERVICE};

/// How many errors are kept to explain a test's failure.
const MAX_REMEMBERED_ERRORS: usize = 64;

/// How a deployment, script or transaction failed.
#[derive(Clone)]
pub(crate) struct ChainError {
    /// As a test sees it, in `Test.Error`.
    pub(crate) text: String,
    diagnostics: Vec<Diagnostic>,
}

/// A method's `Err` is a mistake in the test or its project, and fails the test. A program that
/// fails is no mistake: it leaves its error in `last_error`.
pub(crate) struct Chain {
    engine: Arc<Engine>,
    sources: Arc<Sources>,
    /// What every request starts from.
    limits: Request,
    pub(crate) state: State,
    snapshots: HashMap<String, State>,
    /// Each transaction and script by its code as the test gave it.
    programs: HashMap<String, (Source, Vec<Wanted>)>,
    pub(crate) logs: Vec<String>,
    pub(crate) last_error: Option<ChainError>,
    errors: VecDeque<ChainError>,
    pub(crate) computation: u64,
    pub(crate) probes: Option<Arc<Probes>>,
    /// Every outcome, if the engines are being compared.
    pub(crate) transcript: Option<Vec<Outcome>>,
}

impl Chain {
    pub(crate) fn new(
        engine: Arc<Engine>,
        sources: Arc<Sources>,
        limits: Request,
        unix_time: u64,
    ) -> Chain {
        Chain {
            engine,
            sources,
            limits,
            state: State::new(unix_time),
            snapshots: HashMap::new(),
            programs: HashMap::new(),
            logs: Vec::new(),
            last_error: None,
            errors: VecDeque::new(),
            computation: 0,
            probes: None,
            transcript: None,
        }
    }

    /// A request in the block at `height`.
    fn request(&self, height: u64) -> Request {
        let mut seed = [0; 32];
        seed[..8].copy_from_slice(&self.state.transaction_count.to_le_bytes());
        self.in_block(self.limits.clone().random_seed(seed), height)
    }

    fn in_block(&self, request: Request, height: u64) -> Request {
        let clock = self.state.clock.clone();
        internals::with_blocks(request, height, move |height| clock.time_at(height))
    }

    fn next_request(&self) -> Request {
        let request = self.request(self.state.height() + 1);
        internals::with_transaction_index(request, self.state.open_transactions)
    }

    /// Notes what came of a program that the test ran.
    fn note(&mut self, outcome: &Outcome) {
        self.logs.extend_from_slice(outcome.logs());
        self.computation = self.computation.saturating_add(outcome.computation());
        self.last_error = (!outcome.is_ok()).then(|| self.remember(outcome));
        if let Some(transcript) = &mut self.transcript {
            transcript.push(outcome.clone());
        }
    }

    fn remember(&mut self, outcome: &Outcome) -> ChainError {
        let errors = outcome
            .diagnostics()
            .iter()
            .filter(|found| found.is_error());
        let diagnostics: Vec<Diagnostic> = errors.cloned().collect();
        let lines = diagnostics.iter().map(|error| match error.position() {
            Some(position) => format!("error: {}\n --> {position}", error.message()),
            None => format!("error: {}", error.message()),
        });
        let error = ChainError {
            text: lines.collect::<Vec<_>>().join("\n"),
            diagnostics,
        };
        self.errors.truncate(MAX_REMEMBERED_ERRORS - 1);
        self.errors.push_front(error.clone());
        error
    }

    /// An error of a test, followed by those on the chain that led to it. Where its message quotes
    /// such an error, the quote is shortened, as the original is about to be shown in full.
    pub(crate) fn explain(&self, error: Diagnostic) -> Vec<Diagnostic> {
        let quoted = self
            .errors
            .iter()
            .find(|cause| error.message().contains(&cause.text));
        let mut errors = match quoted.or(self.last_error.as_ref()) {
            None => vec![error],
            Some(cause) => {
                let gist = cause.diagnostics.first().map_or("", Diagnostic::message);
                let message = error.message().replace(&cause.text, gist);
                [
                    vec![internals::reword(error, message)],
                    cause.diagnostics.clone(),
                ]
                .concat()
            }
        };
        if errors
            .iter()
            .any(|error| mentions_flow_vaults(error.message()))
        {
            errors.extend(self.why_no_flow());
        }
        errors
    }

    /// Notes a transaction or deployment, which belongs to the open block.
    fn note_transaction(&mut self, outcome: &Outcome) -> Result<(), Diagnostic> {
        self.note(outcome);
        self.state.record(outcome.events());
        self.state.transaction_count += 1;
        self.state.open_transactions += 1;
        self.welcome_new_accounts(outcome)
    }

    /// The source to run for some code, once the standard contracts that it imports are there.
    fn program(&mut self, code: &str, unnamed: &str) -> Result<Source, Diagnostic> {
        if !self.programs.contains_key(code) {
            let name = self.sources.name_of(code);
            if let Some(name) = &name {
                self.sources.set_role(name, Role::Program);
            }
            let source = Source::new(name.as_deref().unwrap_or(unnamed), code);
            let addressed = self.sources.address_imports(&source, Importer::Project)?;
            self.programs
                .insert(code.to_owned(), (addressed.source, addressed.contracts));
        }
        let (source, contracts) = self.programs[code].clone();
        self.provide_standard(&contracts)?;
        if mentions_flow_vaults(code) {
            self.provide_flow_if_possible()?;
        }
        Ok(source)
    }

    /// Returns the script as it ran, and its result if it has one.
    pub(crate) fn run_script(
        &mut self,
        code: &str,
        arguments: Vec<Value>,
    ) -> Result<(Source, Option<Value>), Diagnostic> {
        let source = self.program(code, "<script>")?;
        let request = self.request(self.state.height()).arguments(arguments);
        let outcome = self.engine.script(&self.state, &source, &request);
        self.note(&outcome);
        Ok((source, outcome.value().cloned()))
    }

    pub(crate) fn enqueue(&mut self, transaction: Transaction) {
        self.state.queue.push_back(transaction);
    }

    /// Runs the oldest waiting transaction, if there is one, and returns its computation.
    pub(crate) fn run_next(&mut self) -> Result<Option<u64>, Diagnostic> {
        let Some(transaction) = self.state.queue.pop_front() else {
            return Ok(None);
        };
        let source = self.program(&transaction.code, "<transaction>")?;
        let outcome = match self.authorize(&transaction) {
            Err(error) => Outcome::new(Status::Invalid, vec![error]),
            Ok(()) => {
                let request = self.next_request().arguments(transaction.arguments);
                let request = transaction
                    .authorizers
                    .into_iter()
                    .fold(request, Request::signer);
                self.engine.transact(&mut self.state, &source, &request)
            }
        };
        self.note_transaction(&outcome)?;
        Ok(Some(outcome.computation()))
    }

    /// The service account pays for every transaction, and so has signed it.
    fn authorize(&self, transaction: &Transaction) -> Result<(), Diagnostic> {
        for &authorizer in &transaction.authorizers {
            self.require_account(authorizer)?;
            if authorizer != SERVICE && !transaction.signers.contains(&authorizer) {
                let message = format!(
                    "authorization failed for account {:016x}: authorizer account does not have \
                     sufficient signatures",
                    authorizer.0
                );
                return Err(Diagnostic::error("missing-signature", message)
                    .with_help("add its `TestAccount` to the transaction's `signers`"));
            }
        }
        Ok(())
    }

    pub(crate) fn require_account(&self, address: Address) -> Result<(), Diagnostic> {
        if !internals::has_account(&self.state, address)? {
            let message = format!("account with address: {address} was not found");
            return Err(Diagnostic::error("missing-account", message));
        }
        Ok(())
    }

    pub(crate) fn is_deployed(&self, address: Address, name: &str) -> Result<bool, Diagnostic> {
        internals::has_contract(&self.state, address, name)
    }

    /// Adds the contract at its address for tests, or updates the one that is there.
    pub(crate) fn deploy(
        &mut self,
        name: &str,
        path: &str,
        arguments: Vec<Value>,
    ) -> Result<(), Diagnostic> {
        let file = self.sources.read_for_test(path)?;
        self.sources.set_role(file.name(), Role::Contract);
        let address = self.sources.address_of(name)?;
        let addressed = self.sources.address_imports(&file, Importer::Project)?;
        self.provide_standard(&addressed.contracts)?;
        let (source, request) = (&addressed.source, self.next_request());
        let outcome = match crate::sources::declared_contract(source) {
            Some(declared) if declared != name => {
                let message = format!(
                    "cannot deploy {} as `{name}`: it declares `{declared}`",
                    file.name()
                );
                Outcome::new(
                    Status::Invalid,
                    vec![Diagnostic::error("invalid-argument", message)],
                )
            }
            _ if self.is_deployed(address, name)? => {
                self.engine
                    .update(&mut self.state, source, address, &request)
            }
            _ => self.engine.deploy(
                &mut self.state,
                source,
                address,
                &request.arguments(arguments),
            ),
        };
        self.note_transaction(&outcome)?;
        self.state.seal_block();
        Ok(())
    }

    pub(crate) fn commit_block(&mut self) -> Result<(), Diagnostic> {
        if !self.state.queue.is_empty() {
            let message = "a block cannot be committed before its transactions are executed";
            return Err(Diagnostic::error("pending-transactions", message)
                .with_help("call `Test.executeNextTransaction` for each one that was added"));
        }
        self.state.seal_block();
        Ok(())
    }

    /// `delta` is in the units of a `Fix64`.
    pub(crate) fn move_time(&mut self, delta: i64) -> Result<(), Diagnostic> {
        let next = self.state.height() + 1;
        self.state.clock.advance(next, delta).ok_or_else(|| {
            Diagnostic::error(
                "invalid-time",
                "the clock would leave the range of a timestamp",
            )
        })?;
        self.commit_block()
    }

    pub(crate) fn reset(&mut self, height: u64) -> Result<(), Diagnostic> {
        if height > self.state.height() {
            let message = format!(
                "cannot reset to block {height}: the latest is {}",
                self.state.height()
            );
            return Err(Diagnostic::error("invalid-height", message)
                .with_help(format!("a test starts at block {INITIAL_HEIGHT}")));
        }
        (self.state.reset(height)).map_err(|error| Diagnostic::error("ledger", error.to_string()))
    }

    pub(crate) fn create_snapshot(&mut self, name: &str) {
        self.snapshots.insert(name.to_owned(), self.state.clone());
    }

    pub(crate) fn load_snapshot(&mut self, name: &str) -> Result<(), Diagnostic> {
        let snapshot = self.snapshots.get(name).ok_or_else(|| {
            Diagnostic::error(
                "missing-snapshot",
                format!("snapshot {name:?} does not exist"),
            )
        })?;
        self.state = snapshot.clone();
        Ok(())
    }

    pub(crate) fn records(&self) -> Vec<(&[u8], &[u8])> {
        self.state.ledger.records()
    }
}

impl LiveChain for Chain {
    fn ledger(&self) -> &dyn Ledger {
        &self.state
    }

    fn block(&self, height: Option<u64>) -> Option<(u64, u64)> {
        let height = height.unwrap_or(self.state.height());
        (height <= self.state.height()).then(|| (height, self.state.clock.time_at(height)))
    }

    fn log(&mut self, line: String) {
        self.logs.push(line);
    }

    /// What test code changes directly gets a block of its own, so that `reset` treats it as it
    /// does a transaction.
    fn absorb(&mut self, changes: &[Change<'_>], events: &[Composite]) -> Result<(), LedgerError> {
        self.state.commit(changes)?;
        self.state.record(events);
        self.state.seal_unless_busy();
        Ok(())
    }
}
