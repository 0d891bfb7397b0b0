//! `mosso deploy`, `tx` and `script`: the commands that run against a ledger.

use std::num::NonZeroU64;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::time::Instant;

use clap::Args;
use mosso::ledger::{DurableLedger, Ledger, LedgerError, MemoryLedger, Overlay};
use mosso::{Address, Config, Diagnostic, Engine, Outcome, Request, Source};

use crate::options::{EngineOptions, Invocation};
use crate::output::{self, Format};
use crate::profile::Profiling;

/// Deploys a contract to an account
#[derive(Args)]
#[command(after_help = "\
The ARGs go to the contract's initializer.

Examples:
  mosso deploy Token.cdc 1000.0 --to 0x01 --state ledger
  mosso deploy Token.cdc --to 0x01 --update --state ledger")]
pub struct Deploy {
    #[command(flatten)]
    invocation: Invocation,

    /// The account, which is created if need be
    #[arg(long, value_name = "ADDRESS")]
    to: Address,

    /// Replace the code of a deployed contract, and keep its data
    #[arg(long)]
    update: bool,

    #[command(flatten)]
    state: State,

    #[command(flatten)]
    format: Format,

    #[command(flatten)]
    options: EngineOptions,
}

impl Deploy {
    pub fn execute(self) -> ExitCode {
        self.format.report(self.run())
    }

    fn run(&self) -> Result<Outcome, Diagnostic> {
        let (source, request) = self.invocation.load()?;
        let request = self.format.with_live_logs(request);
        let engine = super::lasting_engine(self.options.config_for_ledger());
        let mut ledger = self.state.open_for_writing()?;
        Ok(if self.update {
            engine.update(&mut ledger, &source, self.to, &request)
        } else {
            engine.deploy(&mut ledger, &source, self.to, &request)
        })
    }
}

/// Runs a transaction, and commits all of it or nothing
#[derive(Args)]
#[command(after_help = "\
Examples:
  mosso tx transfer.cdc 1.5 0x02 --signer 0x01 --state ledger
  mosso tx transfer.cdc 0.001 0x02 --signer 0x01 --state ledger --repeat 100000")]
pub struct Tx {
    #[command(flatten)]
    invocation: Invocation,

    /// An account for `prepare`, which is created if need be; repeatable
    #[arg(long = "signer", value_name = "ADDRESS")]
    signers: Vec<Address>,

    /// Run it N times, commit them together, and report the last one and the time for each
    #[arg(long, value_name = "N")]
    repeat: Option<NonZeroU64>,

    #[command(flatten)]
    state: State,

    #[command(flatten)]
    format: Format,

    #[command(flatten)]
    profiling: Profiling,

    #[command(flatten)]
    options: EngineOptions,
}

impl Tx {
    pub fn execute(self) -> ExitCode {
        let config = self.options.config_for_ledger();
        self.format.report(
            self.profiling
                .measure(&self.options, config, |config| self.run(config)),
        )
    }

    fn run(&self, config: Config) -> Result<Outcome, Diagnostic> {
        let (source, request) = self.invocation.load()?;
        let request = self.signers.iter().copied().fold(request, Request::signer);
        let engine = super::lasting_engine(config);
        let mut ledger = self.state.open_for_writing()?;
        match self.repeat {
            Some(count) => repeat(&engine, &mut ledger, &source, &request, count.get())
                .map_err(|error| self.state.explain(&error)),
            None => Ok(engine.transact(&mut ledger, &source, &self.format.with_live_logs(request))),
        }
    }
}

/// Stops at the first transaction that fails, and then commits none.
fn repeat(
    engine: &Engine,
    ledger: &mut impl Ledger,
    source: &Source,
    request: &Request,
    count: u64,
) -> Result<Outcome, LedgerError> {
    let mut pending = Overlay::new(ledger);
    let start = Instant::now();
    let mut outcome = engine.transact(&mut pending, source, request);
    let mut done = 1;
    while done < count && outcome.is_ok() {
        outcome = engine.transact(&mut pending, source, request);
        done += 1;
    }
    let seconds = start.elapsed().as_secs_f64();
    if !outcome.is_ok() {
        output::print_remark(format_args!(
            "transaction {done} of {count} failed, so none was committed"
        ));
        return Ok(outcome);
    }
    pending.into_changes().commit_to(ledger)?;
    let microseconds = seconds * 1e6 / count as f64;
    output::print_remark(format_args!(
        "{count} transactions in {seconds:.3} s: {microseconds:.2} µs per transaction"
    ));
    Ok(outcome)
}

/// Runs `main` against a ledger, and commits nothing
#[derive(Args)]
#[command(after_help = "Example:\n  mosso script balance.cdc 0x02 --state ledger")]
pub struct Script {
    #[command(flatten)]
    invocation: Invocation,

    #[command(flatten)]
    state: State,

    #[command(flatten)]
    format: Format,

    #[command(flatten)]
    options: EngineOptions,
}

impl Script {
    pub fn execute(self) -> ExitCode {
        self.format.report(self.run())
    }

    fn run(&self) -> Result<Outcome, Diagnostic> {
        let (source, request) = self.invocation.load()?;
        let engine = super::lasting_engine(self.options.config_for_ledger());
        let ledger = self.state.open_for_reading()?;
        Ok(engine.script(&ledger, &source, &self.format.with_live_logs(request)))
    }
}

/// Where the ledger is kept.
#[derive(Args)]
pub struct State {
    /// The ledger's file, created on first use; without it, an empty ledger that is not kept
    #[arg(long = "state", value_name = "PATH")]
    path: Option<PathBuf>,
}

impl State {
    fn open_for_writing(&self) -> Result<Box<dyn Ledger>, Diagnostic> {
        match &self.path {
            Some(path) => {
                self.boxed(create_folder_of(path).and_then(|()| DurableLedger::open(path)))
            }
            None => {
                output::print_remark("note: without --state PATH, no change is kept");
                Ok(Box::new(MemoryLedger::new()))
            }
        }
    }

    /// A ledger that does not exist yet reads as an empty one.
    pub fn open_for_reading(&self) -> Result<Box<dyn Ledger>, Diagnostic> {
        match &self.path {
            Some(path) if !matches!(path.try_exists(), Ok(false)) => {
                self.boxed(DurableLedger::open_read_only(path))
            }
            _ => Ok(Box::new(MemoryLedger::new())),
        }
    }

    fn boxed(
        &self,
        opened: Result<DurableLedger, LedgerError>,
    ) -> Result<Box<dyn Ledger>, Diagnostic> {
        Ok(Box::new(opened.map_err(|error| self.explain(&error))?))
    }

    fn explain(&self, error: &LedgerError) -> Diagnostic {
        let path = self.path.as_deref().unwrap_or(Path::new("memory"));
        Diagnostic::error("ledger", format!("{}: {error}", path.display()))
    }
}

fn create_folder_of(path: &Path) -> Result<(), LedgerError> {
    Ok(path.parent().map_or(Ok(()), std::fs::create_dir_all)?)
}
