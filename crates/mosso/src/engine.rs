//! The engine: from a source and a request to an outcome.

use std::fmt;

use mosso_check::ModuleId;
use mosso_ledger::{Ledger, LedgerError, header};
use mosso_runtime::{stack, storage};
use mosso_types::Location;

use crate::execute::{Action, Execution, Task};
use crate::host::{NO_LEDGER, Reader, Surroundings, ledger_failure};
use crate::link::{Contracts, Detector, Linker};
use crate::pool::Pool;
use crate::program::{self, Program, Role};
use crate::session::{Fingerprint, Session, View};
use crate::universe::Universe;
use crate::{Address, Config, Diagnostic, Edition, Outcome, Request, Source, Status};

/// Checks, compiles and runs Cadence programs.
///
/// An engine keeps the programs that it has checked and compiled, and nothing else: all state is in
/// the ledger. Share one between threads, and use it with any number of ledgers.
///
/// ```
/// use mosso::{Config, Engine, Request, Source};
///
/// let engine = Engine::new(Config::new());
/// let square = Source::new("square.cdc", "fun main(n: Int): Int { return n * n }");
/// let outcome = engine.run(&square, &Request::new().literal("12"));
/// assert_eq!(outcome.value().unwrap().to_string(), "144");
/// ```
pub struct Engine {
    pub(crate) config: Config,
    pub(crate) pool: Pool,
    detector: Detector,
}

/// What a ledger says of itself before anything runs.
#[derive(Clone, Copy)]
pub(crate) struct LedgerState {
    /// `None` before the first commit.
    pub(crate) edition: Option<Edition>,
    pub(crate) fingerprint: Fingerprint,
}

impl Engine {
    /// An engine with these settings.
    pub fn new(config: Config) -> Self {
        let pool = Pool::new();
        Self {
            config,
            pool,
            detector: Detector::default(),
        }
    }

    /// Parses and type-checks a contract, transaction or script, and runs nothing.
    #[must_use = "the program may have failed"]
    pub fn check(&self, source: &Source) -> Outcome {
        self.inspect(source, Role::Script, |_, _, _| {})
    }

    /// Runs a program, checked leniently, against an empty ledger: the initializers of its
    /// contracts, its top-level code, and then `main` if it has one.
    #[must_use = "the program may have failed"]
    pub fn run(&self, source: &Source, request: &Request) -> Outcome {
        self.read(&NO_LEDGER, source, Role::Standalone, request)
    }

    /// Runs a script's `main` against a ledger. What it changes is discarded.
    #[must_use = "the program may have failed"]
    pub fn script(&self, ledger: &dyn Ledger, source: &Source, request: &Request) -> Outcome {
        self.read(ledger, source, Role::Script, request)
    }

    /// Runs a transaction. It commits all of its changes or, unless the status is ok, none.
    #[must_use = "the program may have failed"]
    pub fn transact(&self, ledger: &mut dyn Ledger, source: &Source, request: &Request) -> Outcome {
        self.write(
            ledger,
            source,
            Role::Transaction,
            |session, ledger, state| {
                self.call(session, ledger, state, source, Role::Transaction, request)
            },
        )
    }

    /// Deploys a contract or contract interface to an account, which is created if need be. The
    /// request's arguments go to the initializer.
    ///
    /// An import by name or path is stored as one from the address that has that contract now.
    #[must_use = "the program may have failed"]
    pub fn deploy(
        &self,
        ledger: &mut dyn Ledger,
        source: &Source,
        account: Address,
        request: &Request,
    ) -> Outcome {
        self.install(ledger, source, account, Change::Add, request)
    }

    /// Replaces the code of a deployed contract, and keeps its data. It aborts if the new code
    /// would misread what is stored.
    #[must_use = "the program may have failed"]
    pub fn update(
        &self,
        ledger: &mut dyn Ledger,
        source: &Source,
        account: Address,
        request: &Request,
    ) -> Outcome {
        self.install(ledger, source, account, Change::Update, request)
    }

    /// Links a source without a ledger, and if it is valid, lets `finish` add to the outcome.
    /// The module is not prepared to run.
    pub(crate) fn inspect(
        &self,
        source: &Source,
        role: Role,
        finish: impl FnOnce(&Universe, ModuleId, &mut Outcome),
    ) -> Outcome {
        let inspect = |session: &mut Session, _| {
            let (ledger, mut contracts) = (Reader(&NO_LEDGER), Contracts::default());
            let mut linker = self.linker(&session.universe, &ledger, &mut contracts, role);
            linker.only_checks = true;
            let mut resolvers = self.config.resolvers.iter();
            let account = resolvers.find_map(|resolver| resolver.account_of(source));
            let Ok(module) = linker.program(source, account) else {
                return program::rejected(linker);
            };
            let mut outcome = Outcome::new(Status::Ok, linker.diagnostics);
            finish(&session.universe, module, &mut outcome);
            outcome
        };
        self.with_session(&NO_LEDGER, source, role, inspect)
    }

    fn read(&self, ledger: &dyn Ledger, source: &Source, role: Role, request: &Request) -> Outcome {
        self.with_session(ledger, source, role, |session, state| {
            (self.call(session, ledger, state, source, role, request)).outcome
        })
    }

    fn write(
        &self,
        ledger: &mut dyn Ledger,
        source: &Source,
        role: Role,
        execute: impl FnOnce(&mut Session, &dyn Ledger, LedgerState) -> Execution,
    ) -> Outcome {
        let mut first_edition = None;
        let execution = self.with_session(ledger, source, role, |session, state| {
            first_edition = state.edition.is_none().then(|| session.edition());
            execute(session, ledger, state)
        });
        match execution.commit(ledger, first_edition) {
            Ok(()) => execution.outcome,
            Err(error) => Outcome::invalid(ledger_failure(&error)),
        }
    }

    /// Settles the edition, and runs `work` on the large stack.
    fn with_session<R: From<Outcome>>(
        &self,
        ledger: &dyn Ledger,
        source: &Source,
        role: Role,
        work: impl FnOnce(&mut Session, LedgerState) -> R,
    ) -> R {
        stack::run(|| {
            let state = match self.state_of(ledger) {
                Ok(state) => state,
                Err(error) => return Outcome::invalid(error).into(),
            };
            let edition = match state.edition.map_or_else(|| self.edition_of(source), Ok) {
                Ok(edition) => edition,
                Err(error) => return Outcome::new(Status::Rejected, vec![error]).into(),
            };
            let is_known = |session: &Session| session.knows(state.fingerprint, role, source);
            let work = |session: &mut Session| work(session, state);
            self.pool
                .with_session(&self.config, edition, is_known, work)
        })
    }

    pub(crate) fn state_of(&self, ledger: &dyn Ledger) -> Result<LedgerState, Diagnostic> {
        let edition =
            header::edition(ledger).map_err(|error: LedgerError| ledger_failure(&error))?;
        if let (Some(own), Some(wanted)) = (edition, self.config.edition)
            && own != wanted
        {
            let message = format!("the ledger is of edition `{own}`, not `{wanted}`");
            return Err(Diagnostic::error("ledger-edition", message)
                .with_help("a ledger keeps the edition that it was created with: use a new one"));
        }
        let fingerprint = storage::code_fingerprint(&Reader(ledger))
            .map_err(|abort| Diagnostic::error(abort.code(), abort.message()))?;
        Ok(LedgerState {
            edition,
            fingerprint,
        })
    }

    pub(crate) fn edition_of(&self, source: &Source) -> Result<Edition, Diagnostic> {
        let detect = || self.detector.edition_of(source, &self.config.resolvers);
        self.config.edition.map_or_else(detect, Ok)
    }

    fn linker<'a>(
        &'a self,
        universe: &'a Universe,
        ledger: &'a Reader<'_>,
        contracts: &'a mut Contracts,
        role: Role,
    ) -> Linker<'a> {
        let (resolvers, options) = (&self.config.resolvers, role.options(&self.config));
        Linker::new(universe, ledger, contracts, resolvers, options)
    }

    fn call(
        &self,
        session: &mut Session,
        ledger: &dyn Ledger,
        state: LedgerState,
        source: &Source,
        role: Role,
        request: &Request,
    ) -> Execution {
        let View {
            epoch,
            contracts,
            programs,
            ..
        } = session.views.of(state.fingerprint);
        let programs = &mut programs[role as usize];
        let mut uncached;
        let program = match programs.get_mut(source) {
            Some(program) => program,
            None => {
                let ledger = Reader(ledger);
                let mut linker = self.linker(&session.universe, &ledger, contracts, role);
                let Ok(module) = linker.program(source, None) else {
                    return program::rejected(linker).into();
                };
                let may_change = linker.used_resolver;
                uncached = Program::new(module, linker);
                match may_change {
                    true => &mut uncached,
                    false => programs.entry(source.clone()).or_insert(uncached),
                }
            }
        };
        let task = Task {
            surroundings: Surroundings {
                config: &self.config,
                universe: &session.universe,
                ledger: Reader(ledger),
                contracts,
                epoch: *epoch,
                request,
            },
            names: &mut session.names,
        };
        task.perform(program, role, Action::Call)
    }

    fn install(
        &self,
        ledger: &mut dyn Ledger,
        source: &Source,
        Address(address): Address,
        change: Change,
        request: &Request,
    ) -> Outcome {
        self.write(ledger, source, Role::Contract, |session, ledger, state| {
            let view = session.views.of(state.fingerprint);
            let (universe, reader) = (&*session.universe, Reader(ledger));
            let mut linker = self.linker(universe, &reader, &mut view.contracts, Role::Contract);
            let name = match linker.contract_name(source) {
                Ok(name) => name,
                Err(_) => return program::rejected(linker).into(),
            };
            let code = linker.pin_imports(source);
            let mut execution = match linker.new_contract(address, &name, &code) {
                Err(_) => program::rejected(linker).into(),
                Ok(module) => {
                    let mut program = Program::new(module, linker);
                    let task = Task {
                        surroundings: Surroundings {
                            config: &self.config,
                            universe,
                            ledger: reader,
                            contracts: &mut view.contracts,
                            epoch: view.epoch,
                            request,
                        },
                        names: &mut session.names,
                    };
                    let action = Action::Install {
                        address,
                        name: &name,
                        code: &code,
                        change,
                    };
                    task.perform(&mut program, Role::Contract, action)
                }
            };
            let name = name.into();
            let deployed_name = Location::Address { address, name }.to_string();
            program::relabel(&mut execution.outcome, &deployed_name, source);
            execution
        })
    }
}

/// What happens to a contract of an account.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Change {
    Add,
    Update,
}

impl fmt::Debug for Engine {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Engine")
            .field("edition", &self.config.edition)
            .field("mode", &self.config.mode)
            .finish_non_exhaustive()
    }
}
