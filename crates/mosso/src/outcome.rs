//! What came of checking or running a program.

use std::fmt;

use crate::internals::Audit;
use crate::json::write_string;
use crate::{Composite, Diagnostic, Value};

/// How a program ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Status {
    /// It ran to its end, or if it was only checked, has no error.
    Ok,
    /// It met a run-time error or a limit. The ledger is unchanged.
    Aborted,
    /// The request does not fit the program, or the ledger cannot be used. The ledger is unchanged.
    Invalid,
    /// It has a syntax or type error, and nothing ran.
    Rejected,
    /// Under [`Mode::Diff`](crate::Mode::Diff), the engines disagreed. The ledger is unchanged.
    Diverged,
}

impl fmt::Display for Status {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(match self {
            Self::Ok => "ok",
            Self::Aborted => "aborted",
            Self::Invalid => "invalid",
            Self::Rejected => "rejected",
            Self::Diverged => "diverged",
        })
    }
}

/// All that a program produced, however it ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Outcome {
    pub(crate) status: Status,
    pub(crate) value: Option<Value>,
    pub(crate) logs: Vec<String>,
    pub(crate) events: Vec<Composite>,
    pub(crate) computation: u64,
    pub(crate) diagnostics: Vec<Diagnostic>,
    pub(crate) audit: Option<Audit>,
}

impl Outcome {
    /// The outcome of a program that did not run.
    pub fn new(status: Status, diagnostics: Vec<Diagnostic>) -> Self {
        Self {
            status,
            value: None,
            logs: Vec::new(),
            events: Vec::new(),
            computation: 0,
            diagnostics,
            audit: None,
        }
    }

    pub(crate) fn invalid(error: Diagnostic) -> Self {
        Self::new(Status::Invalid, vec![error])
    }

    /// How the program ended.
    pub fn status(&self) -> Status {
        self.status
    }

    /// Whether the status is [`Status::Ok`].
    pub fn is_ok(&self) -> bool {
        self.status == Status::Ok
    }

    /// What the entry function returned, if there was one and it came to its end.
    pub fn value(&self) -> Option<&Value> {
        self.value.as_ref()
    }

    /// What `log` was called with, as Cadence writes values. An abort keeps these.
    pub fn logs(&self) -> &[String] {
        &self.logs
    }

    /// The events, in order. An abort discards them.
    pub fn events(&self) -> &[Composite] {
        &self.events
    }

    /// The units of computation used, which are the same under every [`Mode`](crate::Mode).
    pub fn computation(&self) -> u64 {
        self.computation
    }

    /// The errors and warnings.
    pub fn diagnostics(&self) -> &[Diagnostic] {
        &self.diagnostics
    }

    /// The first error. There is one unless the status is [`Status::Ok`].
    pub fn error(&self) -> Option<&Diagnostic> {
        self.diagnostics.iter().find(|found| found.is_error())
    }

    /// The outcome if all went well, and otherwise its first error, for use with `?`.
    pub fn into_result(self) -> Result<Self, Diagnostic> {
        match self.error() {
            None => Ok(self),
            Some(error) => Err(error.clone()),
        }
    }

    /// A JSON object with the keys `status`, `value`, `logs`, `events`, `computation` and
    /// `diagnostics`. The value and the events are JSON-Cadence.
    pub fn to_json(&self) -> String {
        let quote = |log: &String| {
            let mut json = String::new();
            write_string(&mut json, log);
            json
        };
        format!(
            r#"{{"status":"{}","value":{},"logs":[{}],"events":[{}],"computation":{},"diagnostics":[{}]}}"#,
            self.status,
            self.value().map_or_else(|| "null".into(), Value::to_json),
            join(&self.logs, quote),
            join(&self.events, Composite::to_json),
            self.computation,
            join(&self.diagnostics, Diagnostic::to_json),
        )
    }
}

fn join<T>(items: &[T], to_json: impl Fn(&T) -> String) -> String {
    items.iter().map(to_json).collect::<Vec<_>>().join(",")
}
