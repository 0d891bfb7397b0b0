//! Runs a case on every engine, and says what is wrong with what they did.

use std::collections::HashSet;
use std::fmt;
use std::panic::{AssertUnwindSafe, catch_unwind};

use mosso::internals::{self, Tuning};
use mosso::ledger::MemoryLedger;
use mosso::{Address, Config, Diagnostic, Engine, Mode, Outcome, Request, Source, Status};

use crate::case::{Case, Run, Step, StepKind};
use crate::generate::BREACH;
use crate::mutate::mutations;
use crate::shrink::{Keep, shrink};

/// The computation that a run gets unless it names a limit of its own.
const SCRIPT_LIMIT: u64 = 20_000;
const TRANSACTION_LIMIT: u64 = 100_000;

/// How many of a program's mutants a quick examination tries.
const SAMPLED_MUTANTS: usize = 3;

/// What came of examining a case.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct Report {
    /// The error for which a program or its arguments were refused. It ends the examination.
    pub refusal: Option<Diagnostic>,
    /// The first abort among the first runs of the programs.
    pub abort: Option<Diagnostic>,
    /// How many runs all engines made.
    pub runs: u64,
    /// How many mutants were refused.
    pub mutants: u64,
    pub finding: Option<Finding>,
}

/// A fault in Mosso.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Finding {
    pub kind: FindingKind,
    pub detail: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum FindingKind {
    /// Two engines differ in result, logs, events, error, computation or storage.
    Divergence,
    /// A program without cycles left objects behind.
    Leak,
    /// A resource was lost, or destroyed twice.
    Census,
    /// A program that loses or duplicates a resource was accepted.
    AcceptedMutant,
    /// A stale reference worked, or a reference gained authority.
    Breach,
    /// A program did not need exactly the computation that it was charged.
    Metering,
    /// The engine panicked, or reported an internal error.
    Crash,
}

impl fmt::Display for FindingKind {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        formatter.write_str(match self {
            FindingKind::Divergence => "divergence",
            FindingKind::Leak => "leak",
            FindingKind::Census => "census",
            FindingKind::AcceptedMutant => "accepted-mutant",
            FindingKind::Breach => "breach",
            FindingKind::Metering => "metering",
            FindingKind::Crash => "crash",
        })
    }
}

impl fmt::Display for Finding {
    fn fmt(&self, formatter: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(formatter, "{}: {}", self.kind, self.detail)
    }
}

fn found<T>(kind: FindingKind, detail: String) -> Result<T, Finding> {
    Err(Finding { kind, detail })
}

impl Case {
    /// Runs the case on every engine, and tries a few of its mutants.
    pub fn examine(&self) -> Report {
        self.examine_with(SAMPLED_MUTANTS)
    }

    /// Runs the case on every engine, and tries all of its mutants.
    pub fn examine_fully(&self) -> Report {
        self.examine_with(usize::MAX)
    }

    /// A smaller case with the same kind of finding.
    pub fn shrink(&self, kind: FindingKind) -> Case {
        let (keep, mutants) = match kind {
            // These programs are short, and without any one part a breach is none.
            FindingKind::Breach => return self.clone(),
            FindingKind::Census => (Keep::LastStep, 0),
            FindingKind::AcceptedMutant => (Keep::Nothing, usize::MAX),
            _ => (Keep::Nothing, 0),
        };
        shrink(self, keep, &mut |candidate| {
            let finding = candidate.examine_with(mutants).finding;
            finding.is_some_and(|finding| finding.kind == kind)
        })
    }

    fn examine_with(&self, mutants: usize) -> Report {
        let mut report = Report::default();
        let examine = || Examination::new(self, mutants, &mut report).run();
        report.finding = match catch_unwind(AssertUnwindSafe(examine)) {
            Ok(result) => result.err(),
            Err(panic) => {
                let text = panic.downcast_ref::<String>().map(String::as_str);
                let text = text.or(panic.downcast_ref::<&str>().copied());
                found::<()>(FindingKind::Crash, text.unwrap_or("a panic").to_owned()).err()
            }
        };
        report
    }
}

/// An engine, and the ledger that it alone writes.
struct Contestant {
    name: &'static str,
    engine: Engine,
    ledger: MemoryLedger,
}

struct Examination<'a> {
    case: &'a Case,
    /// The interpreter comes first.
    contestants: [Contestant; 4],
    mutants: usize,
    report: &'a mut Report,
    /// Resources created less resources destroyed, by the runs that were committed.
    living_resources: i128,
    destroyed_ids: HashSet<String>,
}

impl<'a> Examination<'a> {
    fn new(case: &'a Case, mutants: usize, report: &'a mut Report) -> Self {
        let contestant = |name, mode, skips_passes, tier_seed: Option<u64>| {
            let config = Config::new().edition(case.edition).lenient(true);
            let tuning = Tuning {
                skips_passes,
                // Huge functions are compiled in a way of their own, which no case is large enough for.
                is_compact: tier_seed.is_some_and(|seed| seed % 3 == 2),
                tier_seed,
                audits: true,
            };
            Contestant {
                name,
                engine: Engine::new(internals::tune(config.mode(mode).verify(true), tuning)),
                ledger: MemoryLedger::new(),
            }
        };
        Examination {
            case,
            contestants: [
                contestant("the interpreter", Mode::Interpreter, false, None),
                contestant("optimized code", Mode::Jit, false, None),
                contestant("unoptimized code", Mode::Jit, true, None),
                contestant("mixed tiers", Mode::Auto, false, Some(case.tier_seed)),
            ],
            mutants,
            report,
            living_resources: 0,
            destroyed_ids: HashSet::new(),
        }
    }

    fn run(mut self) -> Result<(), Finding> {
        let mut ends_well = true;
        for step in &self.case.steps {
            let ledger_before = self.contestants[0].ledger.clone();
            let source = Source::new("case.cdc", &step.source);
            for (position, run) in step.runs.iter().enumerate() {
                let outcome = self.compare(step.kind, &source, run)?;
                ends_well = outcome.is_ok();
                match outcome.status() {
                    Status::Ok if position == 0 && step.kind == StepKind::Script => {
                        self.probe_limit(&source, run, outcome.computation())?;
                    }
                    Status::Ok => {}
                    Status::Aborted if position > 0 || self.report.abort.is_some() => {}
                    Status::Aborted => self.report.abort = outcome.error().cloned(),
                    _ => {
                        self.report.refusal = outcome.error().cloned();
                        return Ok(());
                    }
                }
            }
            self.try_mutants(step, &ledger_before)?;
            if step.kind == StepKind::Contract && !ends_well {
                break;
            }
        }
        if self.case.ends_empty && ends_well {
            self.close_books()?;
        }
        Ok(())
    }

    /// Makes one run on every engine, and returns the outcome on which they agree.
    fn compare(&mut self, kind: StepKind, source: &Source, run: &Run) -> Result<Outcome, Finding> {
        let [reference, others @ ..] = &mut self.contestants;
        let expected = execute(&reference.engine, &mut reference.ledger, kind, source, run);
        inspect(self.case, reference.name, &expected)?;
        if !matches!(expected.status(), Status::Ok | Status::Aborted) {
            return Ok(expected);
        }
        for other in others {
            let actual = execute(&other.engine, &mut other.ledger, kind, source, run);
            inspect(self.case, other.name, &actual)?;
            let counts = [&expected, &actual].map(resource_counts);
            let difference = internals::difference(&expected, &actual)
                .or_else(|| (counts[0] != counts[1]).then(|| format!("the resources: {counts:?}")))
                .or_else(|| {
                    let is_same = reference.ledger.records() == other.ledger.records();
                    (!is_same).then(|| "what they stored".to_owned())
                });
            if let Some(difference) = difference {
                let detail = format!(
                    "{} and {} differ in {difference}",
                    reference.name, other.name
                );
                return found(FindingKind::Divergence, detail);
            }
        }
        self.report.runs += 1;
        self.take_census(kind, &expected)?;
        Ok(expected)
    }

    /// A script must end within the computation that it was charged, and not within less.
    fn probe_limit(&mut self, source: &Source, run: &Run, charged: u64) -> Result<(), Finding> {
        for limit in charged.saturating_sub(1)..=charged {
            let run = Run {
                arguments: run.arguments.clone(),
                limit: Some(limit),
            };
            let outcome = self.compare(StepKind::Script, source, &run)?;
            if outcome.is_ok() != (limit == charged) {
                let status = outcome.status();
                let detail = format!("charged {charged} units, and {status} within {limit}");
                return found(FindingKind::Metering, detail);
            }
        }
        Ok(())
    }

    fn take_census(&mut self, kind: StepKind, outcome: &Outcome) -> Result<(), Finding> {
        let Some((created, destroyed)) = resource_counts(outcome) else {
            return Ok(());
        };
        self.living_resources += i128::from(created) - i128::from(destroyed);
        let events = outcome.events().iter();
        for event in events.filter(|event| event.type_id().ends_with("Destroyed")) {
            if let Some(id) = event.field("id")
                && !self.destroyed_ids.insert(id.to_string())
            {
                return found(
                    FindingKind::Census,
                    format!("resource {id} was destroyed twice"),
                );
            }
        }
        // Each run of a script starts from nothing.
        if kind == StepKind::Script {
            self.destroyed_ids.clear();
            if self.case.ends_empty {
                self.close_books()?;
            }
        }
        Ok(())
    }

    fn close_books(&self) -> Result<(), Finding> {
        match self.living_resources {
            0 => Ok(()),
            count => found(
                FindingKind::Census,
                format!("{count} more created than destroyed"),
            ),
        }
    }

    fn try_mutants(&mut self, step: &Step, ledger: &MemoryLedger) -> Result<(), Finding> {
        if self.mutants == 0 {
            return Ok(());
        }
        let mutations = mutations(&step.source);
        let stride = mutations.len().div_ceil(self.mutants).max(1);
        let first = (self.case.tier_seed % stride as u64) as usize;
        let run = Run {
            arguments: step.runs[0].arguments.clone(),
            limit: Some(0),
        };
        for mutation in mutations.iter().skip(first).step_by(stride) {
            let source = Source::new("mutant.cdc", mutation.apply(&step.source));
            let engine = &self.contestants[0].engine;
            let outcome = execute(engine, &mut ledger.clone(), step.kind, &source, &run);
            // A mutant that does not even parse would show nothing.
            let code = outcome.error().map_or("none", Diagnostic::code);
            if outcome.status() != Status::Rejected || code.starts_with("syntax") {
                let (line, text) = (mutation.line + 1, &mutation.replacement);
                let detail = format!("with {text:?} as line {line}, the error is: {code}");
                return found(FindingKind::AcceptedMutant, detail);
            }
            self.report.mutants += 1;
        }
        Ok(())
    }
}

fn execute(
    engine: &Engine,
    ledger: &mut MemoryLedger,
    kind: StepKind,
    source: &Source,
    run: &Run,
) -> Outcome {
    let request = run.arguments.iter().fold(Request::new(), Request::literal);
    let within = |default| request.compute_limit(run.limit.unwrap_or(default));
    match kind {
        StepKind::Script => engine.run(source, &within(SCRIPT_LIMIT)),
        StepKind::Contract => engine.deploy(ledger, source, Address(1), &within(TRANSACTION_LIMIT)),
        StepKind::Transaction => {
            let signed = within(TRANSACTION_LIMIT)
                .signer(Address(1))
                .signer(Address(2));
            engine.transact(ledger, source, &signed)
        }
    }
}

fn resource_counts(outcome: &Outcome) -> Option<(u64, u64)> {
    internals::audit(outcome).map(|audit| (audit.resources_created, audit.resources_destroyed))
}

/// Looks for the faults that one outcome shows by itself.
fn inspect(case: &Case, engine: &str, outcome: &Outcome) -> Result<(), Finding> {
    if let Some(error) = outcome.error().filter(|error| error.code() == "internal") {
        return found(
            FindingKind::Crash,
            format!("in {engine}: {}", error.message()),
        );
    }
    if outcome.logs().iter().any(|log| log == BREACH) {
        return found(FindingKind::Breach, format!("{engine} let it through"));
    }
    match internals::audit(outcome).map_or(0, |audit| audit.live_blocks) {
        live if live > 0 && !case.may_form_cycles => found(
            FindingKind::Leak,
            format!("{engine} left {live} blocks alive"),
        ),
        _ => Ok(()),
    }
}
