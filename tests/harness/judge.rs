//! Compares what a step did with what it expects.

use mosso::{Composite, Diagnostic, Outcome, Status, Value};

use crate::case::{Mark, MarkKind, Step};

pub fn judge(step: &Step, outcome: &Outcome) -> Result<(), String> {
    let status = step.marks.iter().find_map(|mark| match mark.kind {
        MarkKind::Error => Some(Status::Rejected),
        MarkKind::Abort => Some(Status::Aborted),
        MarkKind::Invalid => Some(Status::Invalid),
        MarkKind::Warning => None,
    });
    let (expected, found) = (status.unwrap_or(Status::Ok), outcome.status());
    if expected != found {
        return Err(format!("expected the status {expected}, found {found}"));
    }
    judge_diagnostics(&step.marks, outcome.diagnostics())?;
    judge_output(&step.output, outcome)?;
    judge_events(&step.events, outcome.events())
}

fn judge_diagnostics(marks: &[Mark], found: &[Diagnostic]) -> Result<(), String> {
    if let Some(mark) = (marks.iter()).find(|mark| !found.iter().any(|one| matches(mark, one))) {
        return Err(format!("nothing matches {mark:?}"));
    }
    let mut errors = found.iter().filter(|one| one.is_error());
    match errors.find(|error| !marks.iter().any(|mark| matches(mark, error))) {
        Some(error) => Err(format!("unexpected error: {}", error.message())),
        None => Ok(()),
    }
}

fn matches(mark: &Mark, found: &Diagnostic) -> bool {
    let line = found.position().map(|position| position.line());
    found.is_error() == (mark.kind != MarkKind::Warning)
        && (mark.line.is_none() || mark.line == line)
        && (mark.code.is_empty() || mark.code == found.code())
        && found.message().contains(&mark.text)
}

fn judge_output(expected: &[String], outcome: &Outcome) -> Result<(), String> {
    let result = outcome.value().filter(|value| **value != Value::Void);
    let mut found = outcome.logs().to_vec();
    found.extend(result.map(Value::to_string));
    compare("line of output", expected, &found, |a, b| a == b)
}

fn judge_events(expected: &[String], events: &[Composite]) -> Result<(), String> {
    if expected.is_empty() {
        return Ok(());
    }
    let is_core = |event: &String| event.starts_with("flow.");
    let wants_core = expected.iter().any(is_core);
    let found = events.iter().map(Composite::to_string);
    let found: Vec<_> = found.filter(|one| wants_core || !is_core(one)).collect();
    // An expectation may leave out the start of the type's identifier.
    compare("event", expected, &found, |expected, found| {
        let start = found.strip_suffix(expected);
        start.is_some_and(|start| start.is_empty() || start.ends_with('.'))
    })
}

fn compare(
    what: &str,
    expected: &[String],
    found: &[String],
    is_match: impl Fn(&str, &str) -> bool,
) -> Result<(), String> {
    for index in 0..expected.len().max(found.len()) {
        let pair = (expected.get(index), found.get(index));
        if !matches!(pair, (Some(expected), Some(found)) if is_match(expected, found)) {
            let [expected, found] = [pair.0, pair.1].map(|one| one.map_or("none", |one| one));
            let number = index + 1;
            return Err(format!(
                "{what} {number}: expected {expected}, found {found}"
            ));
        }
    }
    Ok(())
}
