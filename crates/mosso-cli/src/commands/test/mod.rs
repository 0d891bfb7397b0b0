//! `mosso test`: runs a project's test files.

mod summary;
mod watch;

use std::num::{NonZeroU32, NonZeroUsize};
use std::path::PathBuf;
use std::process::ExitCode;
use std::time::Duration;

use clap::{Args, ValueEnum};
use indicatif::{ProgressBar, ProgressStyle};
use mosso::{Diagnostic, Edition};
use mosso_testing::{CoverageScope, Options, Progress};

use self::summary::Summary;
use crate::options::EngineOptions;
use crate::output::{self, Format};
use crate::profile::{Profiling, write_file};

/// Runs Cadence test files, as `flow test` does
#[derive(Args)]
#[command(after_help = "\
Examples:
  mosso test
  mosso test tests/token_test.cdc --name Transfer
  mosso test --cover --watch
  mosso test --engine diff -I ../flow-ft/contracts")]
pub struct Test {
    /// Test files, or folders to search for *_test.cdc [default: the whole project]
    #[arg(value_name = "FILE")]
    paths: Vec<PathBuf>,

    /// Run only the tests whose name contains TEXT
    #[arg(long, value_name = "TEXT")]
    name: Option<String>,

    /// Run again whenever a file that the tests use changes
    #[arg(long, conflicts_with = "json")]
    watch: bool,

    /// How many files run at once [default: one for each processor]
    #[arg(long, value_name = "N")]
    jobs: Option<NonZeroUsize>,

    /// Repeat the arguments that property tests got from this seed
    #[arg(long, value_name = "N")]
    seed: Option<u64>,

    /// How many cases each property test must pass [default: 100]
    #[arg(long, value_name = "N")]
    cases: Option<NonZeroU32>,

    /// Abort a test function, transaction or script after N units [default: 1000000000]
    #[arg(long, value_name = "N")]
    compute_limit: Option<u64>,

    #[command(flatten)]
    format: Format,

    /// Show which lines and branches ran, and write them as LCOV
    #[arg(long, help_heading = "Coverage")]
    cover: bool,

    /// Where the LCOV goes
    #[arg(
        long,
        value_name = "FILE",
        default_value = "coverage.lcov",
        requires = "cover",
        help_heading = "Coverage"
    )]
    coverprofile: PathBuf,

    /// What to cover
    #[arg(long, value_enum, default_value_t = Covered::Contracts, requires = "cover", help_heading = "Coverage")]
    covercode: Covered,

    #[command(flatten)]
    profiling: Profiling,

    #[command(flatten)]
    options: EngineOptions,
}

#[derive(Clone, Copy, ValueEnum)]
enum Covered {
    /// The project's contracts
    Contracts,
    /// Transactions and scripts too
    All,
}

impl Test {
    pub fn execute(self) -> ExitCode {
        loop {
            let watcher = self.watch.then(|| watch::Watcher::start(&self.paths));
            let mut summary = Summary::new(self.format);
            let code = match self.run(&mut summary) {
                Ok(()) => summary.finish(),
                Err(error) => self.format.report(Err(error)),
            };
            let Some(watcher) = watcher else {
                return code;
            };
            output::print_remark("\nwatching for changes; press Ctrl-C to stop\n");
            watcher.wait(&summary.inputs);
        }
    }

    fn run(&self, summary: &mut Summary) -> Result<(), Diagnostic> {
        if !self.options.edition.is_none_or(Edition::has_test_framework) {
            return Err(Diagnostic::error(
                "usage",
                "the `Test` contract exists only in edition 1",
            ));
        }
        let files = mosso_testing::find_test_files(&self.paths)?;
        if files.is_empty() {
            return Err(
                Diagnostic::error("no-tests", "found no file named *_test.cdc")
                    .with_help("name the test files, or run this in a project that has some"),
            );
        }
        let options = self.test_options();
        summary.seed = options.seed;
        let bar = progress_bar(files.len());
        mosso_testing::run(&files, &options, |progress| match progress {
            Progress::Started(name) => bar.set_message(name),
            Progress::Finished(report) => {
                bar.suspend(|| summary.add(*report));
                bar.inc(1);
            }
            _ => {}
        });
        bar.finish_and_clear();

        if let Some(name) = &self.name
            && summary.is_empty()
        {
            return Err(Diagnostic::error(
                "no-tests",
                format!("no test's name contains {name:?}"),
            ));
        }
        if self.profiling.is_on() {
            self.profiling.show(&summary.profile)?;
        }
        if self.cover {
            let table = format!("{}\n", summary.coverage);
            if self.format.json {
                output::print_remark(mosso::printable(&table));
            } else {
                output::print_line(mosso::printable(&table));
            }
            write_file(&self.coverprofile, &summary.coverage.to_lcov())?;
        }
        Ok(())
    }

    fn test_options(&self) -> Options {
        let mut options = Options::default();
        options.config = self.options.config();
        options.mode = self.options.mode();
        options.include.clone_from(&self.options.include);
        options.name.clone_from(&self.name);
        options.jobs = self.jobs.unwrap_or(options.jobs);
        options.seed = self.seed.unwrap_or(options.seed);
        options.cases = self.cases.map_or(options.cases, NonZeroU32::get);
        options.compute_limit = self.compute_limit.unwrap_or(options.compute_limit);
        options.profiles = self.profiling.is_on();
        options.coverage = self.cover.then_some(match self.covercode {
            Covered::Contracts => CoverageScope::Contracts,
            Covered::All => CoverageScope::All,
        });
        options
    }
}

/// Draws only on a terminal.
fn progress_bar(files: usize) -> ProgressBar {
    let bar = ProgressBar::new(files as u64);
    if let Ok(style) =
        ProgressStyle::with_template("{spinner} {pos}/{len} files, {elapsed}  {wide_msg}")
    {
        bar.set_style(style);
    }
    if !bar.is_hidden() {
        bar.enable_steady_tick(Duration::from_millis(100));
    }
    bar
}
