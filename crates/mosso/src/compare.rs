//! Says how two executions of one program differ.

use std::fmt::Debug;

use mosso_runtime::Fault;

use crate::execute::Execution;
use crate::host::is_input_failure;
use crate::text::abbreviate;
use crate::{Diagnostic, Outcome, Status};

/// The first way in which two outcomes differ, if any: in error (with its position and stack), logs,
/// result, events or computation.
pub fn difference(first: &Outcome, second: &Outcome) -> Option<String> {
    let error = |outcome: &Outcome| {
        let error = outcome.error()?;
        Some(format!("{}: {}", error.code(), error.message()))
    };
    let stack = |outcome: &Outcome| outcome.error().map(|error| error.stack().to_vec());
    let stacks = [first, second].map(|outcome| stack(outcome).unwrap_or_default());
    let show_value = |outcome: &Outcome| outcome.value().map(|value| value.to_json());
    differ("the error", &error(first), &error(second))
        .or_else(|| differ("the status", &first.status, &second.status))
        .or_else(|| differ_in_list("log", &first.logs, &second.logs))
        .or_else(|| differ_in_list("stack frame", &stacks[0], &stacks[1]))
        .or_else(|| {
            let is_same = first.value == second.value;
            (!is_same).then(|| describe("the result", &show_value(first), &show_value(second)))
        })
        .or_else(|| differ_in_list("event", &first.events, &second.events))
        .or_else(|| differ("the computation", &first.computation, &second.computation))
}

/// The compiled execution if the two agree, and otherwise one that says how they do not.
pub(crate) fn reconcile(interpreted: Execution, compiled: Execution) -> Execution {
    if is_cut_short(&interpreted) {
        return interpreted;
    }
    if is_cut_short(&compiled) {
        return compiled;
    }
    let found = difference(&interpreted.outcome, &compiled.outcome).or_else(|| {
        let [first, second] =
            [&interpreted, &compiled].map(|one| one.changes().collect::<Vec<_>>());
        differ_in_list("storage write", &first, &second)
    });
    let Some(found) = found else {
        return compiled;
    };
    let message = format!("the interpreter and the compiled code disagree on {found}");
    let error = Diagnostic::error("diverged", message)
        .with_help("this is a bug in Mosso: please report it, with the program");
    let mut outcome = Outcome::new(Status::Diverged, vec![error]);
    let errors = [&interpreted, &compiled].map(|execution| execution.outcome.error().cloned());
    outcome.diagnostics.extend(errors.into_iter().flatten());
    outcome.logs = interpreted.outcome.logs;
    outcome.into()
}

/// Whether something ended the execution that the engines do not meet alike: real memory, the
/// native stack, or a failing ledger.
fn is_cut_short(execution: &Execution) -> bool {
    let limits = [Fault::MemoryLimit.code(), Fault::StackLimit.code()];
    let code = execution.outcome.error().map(Diagnostic::code);
    code.is_some_and(|code| limits.contains(&code) || is_input_failure(code))
}

fn differ<T: PartialEq + Debug>(what: &str, first: &T, second: &T) -> Option<String> {
    (first != second).then(|| describe(what, first, second))
}

fn differ_in_list<T: PartialEq + Debug>(what: &str, first: &[T], second: &[T]) -> Option<String> {
    let index = (0..first.len().max(second.len())).find(|&i| first.get(i) != second.get(i))?;
    let what = format!("{what} {}", index + 1);
    Some(describe(&what, &first.get(index), &second.get(index)))
}

/// Shows long texts from shortly before the place where they part.
fn describe(what: &str, first: &impl Debug, second: &impl Debug) -> String {
    let (first, second) = (format!("{first:?}"), format!("{second:?}"));
    let shared = first
        .bytes()
        .zip(second.bytes())
        .take_while(|(a, b)| a == b);
    let start = first.floor_char_boundary(shared.count().saturating_sub(50));
    let dots = if start > 0 { "..." } else { "" };
    let (first, second) = (abbreviate(&first[start..]), abbreviate(&second[start..]));
    format!("{what}: {dots}{first} against {dots}{second}")
}
