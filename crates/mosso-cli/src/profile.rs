//! The options that ask where computation goes.

use std::path::{Path, PathBuf};

use clap::Args;
use mosso::{Config, Diagnostic, Outcome};
use mosso_testing::{Probes, Profile};

use crate::options::{EngineName, EngineOptions};
use crate::output;

#[derive(Args)]
#[command(next_help_heading = "Profiling")]
pub struct Profiling {
    /// Show the computation of each function, on standard error
    #[arg(long)]
    profile: bool,

    /// Also write a flame graph of it, as SVG
    #[arg(long, value_name = "FILE")]
    flamegraph: Option<PathBuf>,
}

impl Profiling {
    pub fn is_on(&self) -> bool {
        self.profile || self.flamegraph.is_some()
    }

    /// Gives `run` its settings, with probes if a profile is wanted, and shows that afterwards.
    pub fn measure(
        &self,
        options: &EngineOptions,
        config: Config,
        run: impl FnOnce(Config) -> Result<Outcome, Diagnostic>,
    ) -> Result<Outcome, Diagnostic> {
        if !self.is_on() {
            return run(config);
        }
        if options.engine == EngineName::Diff {
            return Err(Diagnostic::error(
                "usage",
                "a profile cannot be taken under `--engine diff`",
            )
            .with_help("choose one engine: the profile is the same on each"));
        }
        let probes = Probes::for_profile();
        let outcome = run(probes.attach(config))?;
        if outcome.computation() > 0 {
            // The program has run, and a transaction is committed, so its outcome stands.
            let unwritten = self.show(&probes.profile()).err();
            output::print_diagnostics(unwritten.as_slice());
        }
        Ok(outcome)
    }

    pub fn show(&self, profile: &Profile) -> Result<(), Diagnostic> {
        output::print_remark(mosso::printable(&format!("\n{profile}\n")));
        let Some(path) = &self.flamegraph else {
            return Ok(());
        };
        write_file(path, &profile.to_flame_graph())
    }
}

pub fn write_file(path: &Path, text: &str) -> Result<(), Diagnostic> {
    std::fs::write(path, text).map_err(|error| {
        Diagnostic::error(
            "unwritable-file",
            format!("cannot write {}: {error}", path.display()),
        )
    })
}
