//! One execution: arguments in, the program run, and its result, events and writes out.

use mosso_check::{ModuleId, World};
use mosso_ledger::{Ledger, LedgerError, header};
use mosso_runtime::accounts::{self, Deployment};
use mosso_runtime::storage::{self, Writes};
use mosso_runtime::{Abort, Context, Value as Inner, ops};
use smallvec::SmallVec;

use crate::compare::reconcile;
use crate::convert::{Exporter, INVALID_ARGUMENT, Names, import_argument};
use crate::engine::Change;
use crate::host::{EngineHost, Surroundings, is_input_failure};
use crate::internals::Audit;
use crate::program::{Entry, Program, Role};
use crate::{Composite, Diagnostic, Edition, Mode, Outcome, Request, Status, Value};

/// An outcome, and what to commit for it.
pub(crate) struct Execution {
    pub(crate) outcome: Outcome,
    writes: Option<Writes>,
}

impl From<Outcome> for Execution {
    fn from(outcome: Outcome) -> Self {
        let writes = None;
        Self { outcome, writes }
    }
}

impl Execution {
    pub(crate) fn changes(&self) -> impl Iterator<Item = mosso_ledger::Change<'_>> {
        self.writes.iter().flat_map(Writes::iter)
    }

    /// A ledger without an edition gets `first_edition` along with its first records.
    pub(crate) fn commit(
        &self,
        ledger: &mut dyn Ledger,
        first_edition: Option<Edition>,
    ) -> Result<(), LedgerError> {
        let mut changes: SmallVec<[_; 8]> = self.changes().collect();
        if changes.is_empty() {
            return Ok(());
        }
        changes.extend(first_edition.map(header::change));
        ledger.commit(&changes)
    }
}

/// What to do with a program.
#[derive(Clone, Copy)]
pub(crate) enum Action<'a> {
    Call,
    Install {
        address: u64,
        name: &'a str,
        code: &'a str,
        change: Change,
    },
}

/// All that an execution draws on besides its program.
pub(crate) struct Task<'a> {
    pub(crate) surroundings: Surroundings<'a>,
    pub(crate) names: &'a mut Names,
}

impl Task<'_> {
    pub(crate) fn perform(
        mut self,
        program: &mut Program,
        role: Role,
        action: Action,
    ) -> Execution {
        let entry = match self.entry(program, role, action) {
            Ok(entry) => entry,
            Err(error) => return Outcome::invalid(error).into(),
        };
        let job = Job {
            program,
            request: self.surroundings.request,
            role,
            action,
            entry,
        };
        let mut execution = match self.surroundings.config.mode {
            Mode::Diff => reconcile(self.run(job, Mode::Interpreter), self.run(job, Mode::Jit)),
            mode => self.run(job, mode),
        };
        let outcome = &mut execution.outcome;
        if let Some(sink) = &self.surroundings.request.log_sink {
            outcome.logs.drain(..).for_each(|log| sink(&log));
        }
        if !program.warnings.is_empty() {
            outcome
                .diagnostics
                .splice(..0, program.warnings.iter().cloned());
        }
        execution
    }

    fn entry(
        &self,
        program: &mut Program,
        role: Role,
        action: Action,
    ) -> Result<Option<Entry>, Diagnostic> {
        let world = &self.surroundings.universe.world;
        let is_update =
            matches!(action, Action::Install { change, .. } if change == Change::Update);
        let entry = program.entry(world, role, self.surroundings.request)?;
        let entry = entry.filter(|_| !is_update);
        program.prepare(world, entry, self.surroundings.request)?;
        Ok(entry)
    }

    fn run(&mut self, job: Job<'_>, mode: Mode) -> Execution {
        let Surroundings {
            universe, config, ..
        } = self.surroundings;
        let (world, limits) = (&*universe.world, job.request.limits);
        let executor = universe.executors.for_mode(mode);
        let (names, audits) = (&mut *self.names, config.tuning.audits);
        let mut host = EngineHost::new(&mut self.surroundings, Some(job.program));
        let mut execution = Context::execute(world, &mut host, executor, limits, |cx| {
            let mut execution = match job.run(cx, names) {
                Ok(execution) => execution,
                Err(failure) => failure.into_outcome(world).into(),
            };
            execution.outcome.computation = cx.computation();
            if audits && execution.outcome.is_ok() {
                execution.outcome.audit = Some(Audit {
                    resources_created: cx.resources_created(),
                    resources_destroyed: cx.resources_destroyed(),
                    live_blocks: cx.release_and_count_live(),
                });
            }
            execution
        });
        execution.outcome.logs = host.logs;
        execution
    }
}

/// The part of a task that goes into the execution.
#[derive(Clone, Copy)]
struct Job<'a> {
    program: &'a Program,
    request: &'a Request,
    role: Role,
    action: Action<'a>,
    entry: Option<Entry>,
}

enum Failure {
    Argument(Diagnostic),
    Abort(Abort),
}

impl From<Abort> for Failure {
    fn from(abort: Abort) -> Self {
        Self::Abort(abort)
    }
}

impl Failure {
    fn into_outcome(self, world: &World) -> Outcome {
        match self {
            Self::Argument(error) => Outcome::invalid(error),
            Self::Abort(abort) => {
                let status = match is_input_failure(abort.code()) {
                    true => Status::Invalid,
                    false => Status::Aborted,
                };
                Outcome::new(status, vec![Diagnostic::from_abort(world, &abort)])
            }
        }
    }
}

type Inputs = SmallVec<[Inner; 6]>;

impl Job<'_> {
    fn run(self, cx: &mut Context<'_>, names: &mut Names) -> Result<Execution, Failure> {
        let inputs = self.inputs(cx)?;
        let result = match self.action {
            Action::Call => self.call(cx, inputs)?,
            Action::Install {
                address,
                name,
                code,
                change,
            } => {
                let deployment = match change {
                    Change::Add => Deployment::Add(inputs.into_vec()),
                    Change::Update => Deployment::Update,
                };
                storage::create_account(cx, address)?;
                accounts::deploy(cx, address, name, code, deployment)?;
                None
            }
        };
        let (value, events) = export(cx, names, result)?;
        let commits = matches!(self.role, Role::Transaction | Role::Contract);
        let writes = commits.then(|| storage::commit(cx)).transpose()?;
        let mut outcome = Outcome::new(Status::Ok, Vec::new());
        (outcome.value, outcome.events) = (value, events);
        Ok(Execution { outcome, writes })
    }

    /// The arguments, then the signers' accounts.
    fn inputs(self, cx: &mut Context<'_>) -> Result<Inputs, Failure> {
        let mut inputs = Inputs::new();
        let Some(entry) = self.entry else {
            return Ok(inputs);
        };
        let world = cx.world;
        let mut types = entry.parameter_types(world);
        for (value, ty) in self.program.arguments(self.request).zip(&mut types) {
            let imported = import_argument(cx, self.program.module, value, ty);
            inputs.push(imported.map_err(|abort| match abort.code() {
                INVALID_ARGUMENT => {
                    Failure::Argument(entry.refuse(world, inputs.len(), abort.message()))
                }
                _ => Failure::Abort(abort),
            })?);
        }
        for (signer, ty) in self.request.signers.iter().zip(types) {
            storage::create_account(cx, signer.0)?;
            inputs.push(accounts::account_value(cx, signer.0, ty));
        }
        Ok(inputs)
    }

    fn call(self, cx: &mut Context<'_>, mut inputs: Inputs) -> Result<Option<Inner>, Abort> {
        for &module in &self.program.transient {
            initialize(cx, module)?;
        }
        let Some(entry) = self.entry else {
            return Ok(None);
        };
        let result = cx.call(entry.function, &mut inputs)?;
        let result_type = cx.world.function(entry.function).return_type;
        let has_result = cx
            .world
            .module(self.program.module)
            .transaction
            .map(|own| own.function)
            != Some(entry.function);
        Ok(Some(ops::widen(cx.types(), result, result_type)?).filter(|_| has_result))
    }
}

/// Sets up a module that is not on the ledger: its contracts, then its globals. A contract whose
/// initializer needs arguments is left without an instance. Returns what its top-level code does.
pub(crate) fn initialize(cx: &mut Context<'_>, module: ModuleId) -> Result<Inner, Abort> {
    let world = cx.world;
    let module = world.module(module);
    for class in module.composites.iter().filter_map(|&ty| world.class(ty)) {
        let (Some(global), Some(&initializer)) = (class.global, class.initializers.first()) else {
            continue;
        };
        let cell = ops::global_cell(cx, global);
        let is_absent = cell.as_cell().is_some_and(|cell| cell.get().is_invalid());
        if is_absent && world.function(initializer).parameters.is_empty() {
            cx.call(initializer, &mut [])?;
        }
    }
    module
        .initializer
        .map_or(Ok(Inner::VOID), |initializer| cx.call(initializer, &mut []))
}

fn export(
    cx: &mut Context<'_>,
    names: &mut Names,
    result: Option<Inner>,
) -> Result<(Option<Value>, Vec<Composite>), Abort> {
    let mut exporter = Exporter::new(cx, names);
    let value = result.map(|result| exporter.value(&result)).transpose()?;
    Ok((value, exporter.events()?))
}
