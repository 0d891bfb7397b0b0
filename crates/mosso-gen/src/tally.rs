//! The sums of a campaign.

use std::collections::BTreeMap;
use std::fmt;

use mosso::internals;

use crate::oracle::Report;

/// What many cases came to.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Tally {
    pub cases: u64,
    /// The cases all of whose programs passed the checker.
    pub accepted: u64,
    /// The accepted cases in which each program's first run came to its end.
    pub finished: u64,
    pub runs: u64,
    pub mutants: u64,
    pub findings: u64,
    /// How often each error refused a case.
    pub refusals: BTreeMap<&'static str, u64>,
    /// How often each error kept a case from its end.
    pub aborts: BTreeMap<&'static str, u64>,
}

impl Tally {
    pub fn add(&mut self, report: &Report) {
        self.cases += 1;
        self.runs += report.runs;
        self.mutants += report.mutants;
        self.findings += u64::from(report.finding.is_some());
        self.accepted += u64::from(report.refusal.is_none());
        match (&report.refusal, &report.abort) {
            (Some(error), _) => *self.refusals.entry(error.code()).or_default() += 1,
            (None, Some(error)) => *self.aborts.entry(error.code()).or_default() += 1,
            (None, None) => self.finished += u64::from(report.finding.is_none()),
        }
    }

    /// `count` as a percentage of the cases.
    pub fn percent(&self, count: u64) -> f64 {
        100.0 * count as f64 / self.cases.max(1) as f64
    }
}

impl fmt::Display for Tally {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(
            formatter,
            "{} programs: {:.1}% accepted, {:.1}% ran to the end; {} runs compared, \
             {} mutants refused; {} findings",
            self.cases,
            self.percent(self.accepted),
            self.percent(self.finished),
            self.runs,
            self.mutants,
            self.findings,
        )
    }
}

/// The parts of the engine that no program of this process has reached.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Unreached {
    /// Instructions of the IR that were never compiled.
    pub instructions: Vec<&'static str>,
    /// Built-in functions that were never called.
    pub builtins: Vec<&'static str>,
}

impl Unreached {
    pub fn start_recording() {
        internals::record_builtins();
    }

    pub fn so_far() -> Unreached {
        Unreached {
            instructions: internals::instructions_never_compiled(),
            builtins: internals::builtins_never_called(),
        }
    }
}

impl fmt::Display for Unreached {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        let list = |names: &[&str]| match names {
            [] => "none".to_owned(),
            _ => names.join(", "),
        };
        writeln!(
            formatter,
            "IR instructions never compiled: {}",
            list(&self.instructions)
        )?;
        write!(
            formatter,
            "built-ins never called: {}",
            list(&self.builtins)
        )
    }
}
