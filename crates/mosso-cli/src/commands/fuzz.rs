//! `mosso fuzz`: examines generated programs, and shrinks and saves those that show a fault.

use std::collections::BTreeMap;
use std::num::NonZeroUsize;
use std::path::{Path, PathBuf};
use std::process::ExitCode;
use std::sync::atomic::{AtomicU64, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::{fs, thread};

use clap::Args;
use indicatif::{ProgressBar, ProgressStyle};
use mosso::{Diagnostic, Edition, Outcome, Source, Status, Style};
use mosso_gen::{Case, Finding, Report, Tally, Unreached};
use serde_json::json;

use crate::output::{Format, exit_code, finish, print_line, print_remark};

/// Generate programs, run each on every engine, and save any that shows a fault
#[derive(Args)]
pub struct Fuzz {
    /// The first seed; give each machine its own range of seeds
    #[arg(long, default_value_t = 0, value_name = "N")]
    seed: u64,

    /// How many seeds to try
    #[arg(long, default_value_t = 1000, value_name = "N")]
    count: u64,

    /// The edition of the programs; left out, even seeds are classic and odd ones edition 1
    #[arg(long, value_name = "classic|1")]
    edition: Option<Edition>,

    /// How many threads to use; by default, one for each core
    #[arg(long, short, value_name = "N")]
    jobs: Option<NonZeroUsize>,

    /// Where to save the shrunk programs
    #[arg(long, default_value = "findings", value_name = "DIR")]
    output: PathBuf,

    /// Stop after this many findings
    #[arg(long, default_value_t = 10, value_name = "N", value_parser = clap::value_parser!(u64).range(1..))]
    max_findings: u64,

    /// Name each seed before it runs, and show why a program was refused
    #[arg(long, short)]
    verbose: bool,

    /// Print the programs, and run nothing
    #[arg(long, conflicts_with_all = ["replay", "json"])]
    print: bool,

    /// Examine a saved program again, and generate none
    #[arg(long, value_name = "FILE", conflicts_with_all = ["seed", "count", "edition"])]
    replay: Option<PathBuf>,

    #[command(flatten)]
    format: Format,
}

/// What the threads of a campaign share.
struct Campaign<'a> {
    options: &'a Fuzz,
    /// How many seeds have been handed out.
    taken: AtomicU64,
    progress: ProgressBar,
    results: Mutex<Results>,
}

#[derive(Default)]
struct Results {
    tally: Tally,
    diagnostics: Vec<Diagnostic>,
}

impl Fuzz {
    pub fn execute(self) -> ExitCode {
        if let Some(file) = &self.replay {
            return self.format.report(replay(file));
        }
        if self.print {
            for seed in (0..self.count).map(|offset| self.seed.wrapping_add(offset)) {
                print_line(format_args!("// seed {seed}\n{}", self.case(seed)));
            }
            return finish(ExitCode::SUCCESS);
        }
        Unreached::start_recording();
        let campaign = Campaign {
            options: &self,
            taken: AtomicU64::new(0),
            progress: self.progress_bar(),
            results: Mutex::default(),
        };
        let jobs = self.jobs.or_else(|| thread::available_parallelism().ok());
        thread::scope(|scope| {
            for _ in 1..jobs.map_or(1, NonZeroUsize::get) {
                // If the system has no more threads to give, those that run share the work.
                if thread::Builder::new()
                    .spawn_scoped(scope, || campaign.work())
                    .is_err()
                {
                    break;
                }
            }
            campaign.work();
        });
        campaign.progress.finish_and_clear();
        self.conclude(&campaign.results())
    }

    fn case(&self, seed: u64) -> Case {
        let by_parity = Edition::ALL[usize::from(!seed.is_multiple_of(2))];
        Case::from_seed(self.edition.unwrap_or(by_parity), seed)
    }

    fn progress_bar(&self) -> ProgressBar {
        if self.verbose || self.format.json {
            return ProgressBar::hidden();
        }
        let template = "{wide_bar} {human_pos}/{human_len} programs, {eta} left";
        let style = ProgressStyle::with_template(template);
        ProgressBar::new(self.count)
            .with_style(style.unwrap_or_else(|_| ProgressStyle::default_bar()))
    }

    fn conclude(&self, results: &Results) -> ExitCode {
        let Results { tally, diagnostics } = results;
        let unreached = Unreached::so_far();
        let status = if tally.findings == 0 {
            Status::Ok
        } else {
            Status::Diverged
        };
        if self.format.json {
            let outcome = Outcome::new(status, diagnostics.clone()).to_json();
            let mut object: serde_json::Value = serde_json::from_str(&outcome).unwrap_or_default();
            object["fuzz"] = json!({
                "programs": tally.cases,
                "accepted": tally.accepted,
                "finished": tally.finished,
                "runs": tally.runs,
                "mutants": tally.mutants,
                "findings": tally.findings,
            "instructionsNeverCompiled": unreached.instructions,
            "builtinsNeverCalled": unreached.builtins,
            });
            print_line(object);
        } else {
            print_line(tally);
            print_counts("refused for", &tally.refusals);
            print_counts("aborted by", &tally.aborts);
            print_line(unreached);
        }
        finish(exit_code(status))
    }
}

impl Campaign<'_> {
    fn results(&self) -> MutexGuard<'_, Results> {
        self.results.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn work(&self) {
        let options = self.options;
        loop {
            let offset = self.taken.fetch_add(1, Ordering::Relaxed);
            if offset >= options.count || self.results().tally.findings >= options.max_findings {
                return;
            }
            let seed = options.seed.wrapping_add(offset);
            if options.verbose {
                print_remark(format_args!("seed {seed}"));
            }
            let case = options.case(seed);
            let report = case.examine();
            self.record(seed, &case, &report);
            self.progress.inc(1);
        }
    }

    fn record(&self, seed: u64, case: &Case, report: &Report) {
        self.results().tally.add(report);
        if let Some(refusal) = report.refusal.as_ref().filter(|_| self.options.verbose) {
            print_remark(refusal.render(Style::Plain));
        }
        let Some(finding) = &report.finding else {
            return;
        };
        let shrunk = case.shrink(finding.kind);
        let finding = shrunk
            .examine_fully()
            .finding
            .unwrap_or_else(|| finding.clone());
        let name = format!("{}-{}-{seed}.cdc", finding.kind, case.edition());
        let file = self.options.output.join(name);
        let header = format!("seed {seed}: {finding}");
        let header = header.lines().next().unwrap_or_default();
        let text = format!("// {header}\n{shrunk}");
        let saved = fs::create_dir_all(&self.options.output).and_then(|()| fs::write(&file, &text));
        let help = match saved {
            Ok(()) => format!(
                "run `mosso fuzz --replay {}` to see it again",
                file.display()
            ),
            Err(error) => format!(
                "cannot write {}: {error}; the program is\n{text}",
                file.display()
            ),
        };
        let diagnostic = diagnostic_of(&finding).with_help(help);
        if !self.options.format.json {
            self.progress
                .suspend(|| print_remark(diagnostic.render(Style::Plain)));
        }
        self.results().diagnostics.push(diagnostic);
    }
}

fn diagnostic_of(finding: &Finding) -> Diagnostic {
    Diagnostic::error("diverged", finding.to_string())
}

fn replay(file: &Path) -> Result<Outcome, Diagnostic> {
    let case: Case = Source::read(file)?.text().parse().map_err(|error| {
        Diagnostic::error("invalid-case", format!("{}: {error}", file.display()))
            .with_help("`--replay` takes a file that `mosso fuzz` saved or printed")
    })?;
    let report = case.examine_fully();
    Ok(match (report.finding, report.refusal) {
        (Some(finding), _) => Outcome::new(Status::Diverged, vec![diagnostic_of(&finding)]),
        (None, Some(refusal)) => Outcome::new(Status::Rejected, vec![refusal]),
        (None, None) => Outcome::new(Status::Ok, Vec::new()),
    })
}

/// Prints the errors on one line, the most frequent first.
fn print_counts(heading: &str, counts: &BTreeMap<&str, u64>) {
    let mut counts: Vec<_> = counts.iter().collect();
    counts.sort_by_key(|(_, count)| std::cmp::Reverse(**count));
    let counts: Vec<String> = counts
        .iter()
        .map(|(code, count)| format!("{code} {count}"))
        .collect();
    if !counts.is_empty() {
        print_line(format_args!("{heading}: {}", counts.join(", ")));
    }
}
