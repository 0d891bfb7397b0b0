//! `mosso run`, `check` and `emit`: the commands that need no ledger.

use std::collections::HashSet;
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, ValueEnum};
use mosso::{Config, Diagnostic, Outcome, Source, Stage, Status};

use crate::options::{EngineOptions, Invocation};
use crate::output::{self, Format};
use crate::profile::Profiling;

/// Runs a program against an empty ledger: its top-level code, then `main`
#[derive(Args)]
#[command(after_help = "\
Examples:
  mosso run fib.cdc 30
  mosso run sort.cdc \"[3, 1, 2]\" --entry sorted --engine diff")]
pub struct Run {
    #[command(flatten)]
    invocation: Invocation,

    /// The function to call in place of `main`
    #[arg(long, value_name = "NAME")]
    entry: Option<String>,

    #[command(flatten)]
    format: Format,

    #[command(flatten)]
    profiling: Profiling,

    #[command(flatten)]
    options: EngineOptions,
}

impl Run {
    pub fn execute(self) -> ExitCode {
        let config = self.options.config_for_files();
        self.format.report(
            self.profiling
                .measure(&self.options, config, |config| self.run(config)),
        )
    }

    fn run(&self, config: Config) -> Result<Outcome, Diagnostic> {
        let (source, mut request) = self.invocation.load()?;
        if let Some(entry) = &self.entry {
            request = request.entry(entry);
        }
        let engine = super::lasting_engine(config);
        Ok(engine.run(&source, &self.format.with_live_logs(request)))
    }
}

/// Parses and type-checks contracts, transactions and scripts, and runs nothing
#[derive(Args)]
#[command(after_help = "\
Examples:
  mosso check Token.cdc
  mosso check transactions/*.cdc -I contracts --json")]
pub struct Check {
    /// The Cadence sources
    #[arg(value_name = "FILE", required = true)]
    files: Vec<PathBuf>,

    #[command(flatten)]
    format: Format,

    #[command(flatten)]
    options: EngineOptions,
}

impl Check {
    pub fn execute(self) -> ExitCode {
        let config = mosso_testing::with_test_contracts(self.options.config_for_fixed_files());
        let engine = super::lasting_engine(config);
        let mut status = Status::Ok;
        let mut diagnostics = Vec::new();
        // An error in a file that several others import is reported once.
        let mut seen = HashSet::new();
        for file in &self.files {
            let outcome = match Source::read(file) {
                Ok(source) => engine.check(&source),
                Err(error) => Outcome::new(Status::Invalid, vec![error]),
            };
            if status != Status::Invalid && !outcome.is_ok() {
                status = outcome.status();
            }
            let found = outcome.diagnostics().iter();
            diagnostics.extend(found.filter(|found| seen.insert(found.to_json())).cloned());
        }
        self.format.report(Ok(Outcome::new(status, diagnostics)))
    }
}

/// Prints a stage of the compiler
#[derive(Args)]
#[command(after_help = "Example:\n  mosso emit fib.cdc --stage ir")]
pub struct Emit {
    /// The Cadence source
    file: PathBuf,

    /// What to print
    #[arg(long, value_enum)]
    stage: StageName,

    #[command(flatten)]
    format: Format,

    #[command(flatten)]
    options: EngineOptions,
}

#[derive(Clone, Copy, ValueEnum)]
enum StageName {
    /// The syntax tree
    Ast,
    /// Mosso's own IR, after its passes
    Ir,
    /// Cranelift's IR
    Clif,
    /// Machine code
    Asm,
}

impl Emit {
    pub fn execute(self) -> ExitCode {
        let stage = match self.stage {
            StageName::Ast => Stage::Ast,
            StageName::Ir => Stage::Ir,
            StageName::Clif => Stage::Clif,
            StageName::Asm => Stage::Asm,
        };
        let engine = super::lasting_engine(self.options.config_for_files());
        let emitted = Source::read(&self.file).map(|source| engine.emit(&source, stage));
        let text = emitted.as_ref().ok().and_then(Outcome::value);
        match text.and_then(|text| text.as_str()) {
            Some(text) if !self.format.json => {
                output::print_line(mosso::printable(text.trim_end()));
                output::finish(ExitCode::SUCCESS)
            }
            _ => self.format.report(emitted),
        }
    }
}
