//! The sums of a campaign.

use std::collections::BTreeMap;
use std::fmt;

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
