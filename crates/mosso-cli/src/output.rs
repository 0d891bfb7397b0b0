//! All that the command prints, and how it exits. Nothing here panics on a closed pipe.

use std::fmt::Display;
use std::io::{self, BufWriter, IsTerminal, Stdout, Write};
use std::process::ExitCode;
use std::sync::{Mutex, PoisonError};

use clap::Args;
use mosso::{Diagnostic, Outcome, Request, Status, Style, Value};

/// How many diagnostics a person is shown. JSON has them all.
const MAX_SHOWN: usize = 50;

const BAD_USAGE: u8 = 2;

static STDOUT: Mutex<Option<Printer>> = Mutex::new(None);

struct Printer {
    writer: BufWriter<Stdout>,
    is_terminal: bool,
    /// The first failure, after which nothing more is written.
    failure: Option<io::Error>,
}

impl Printer {
    fn with(write: impl FnOnce(&mut Self) -> io::Result<()>) {
        let mut guard = STDOUT.lock().unwrap_or_else(PoisonError::into_inner);
        let printer = guard.get_or_insert_with(|| Self {
            writer: BufWriter::new(io::stdout()),
            is_terminal: io::stdout().is_terminal(),
            failure: None,
        });
        if printer.failure.is_none() {
            printer.failure = write(printer).err();
        }
    }
}

/// Writes a line to standard output. A command that does so ends with [`finish`].
pub fn print_line(text: impl Display) {
    Printer::with(|printer| {
        writeln!(printer.writer, "{text}")?;
        if printer.is_terminal {
            printer.writer.flush()?;
        }
        Ok(())
    });
}

pub fn flush() {
    Printer::with(|printer| printer.writer.flush());
}

/// Writes a line to standard error, after all that was printed before.
pub fn print_remark(text: impl Display) {
    flush();
    // There is nowhere left to report a failure.
    let _ = io::stderr().write_all(format!("{text}\n").as_bytes());
}

/// Flushes standard output. A reader that has left is no failure, but a full disk is.
pub fn finish(code: ExitCode) -> ExitCode {
    Printer::with(|printer| printer.writer.flush());
    let printer = STDOUT.lock().unwrap_or_else(PoisonError::into_inner).take();
    match printer.and_then(|printer| printer.failure) {
        Some(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            print_remark(format_args!("error: cannot write the output: {error}"));
            ExitCode::from(BAD_USAGE)
        }
        _ => code,
    }
}

/// Colour goes only to a terminal, and never under `NO_COLOR`.
pub fn style_of(stream: &impl IsTerminal) -> Style {
    let is_refused = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty());
    let is_dumb = std::env::var_os("TERM").is_some_and(|name| name == "dumb");
    if stream.is_terminal() && !is_refused && !is_dumb {
        Style::Colored
    } else {
        Style::Plain
    }
}

pub fn print_diagnostics(diagnostics: &[Diagnostic]) {
    if diagnostics.is_empty() {
        return;
    }
    let style = style_of(&io::stderr());
    // Warnings give way, so that they cannot crowd out an error.
    let errors = diagnostics.iter().filter(|found| found.is_error()).count();
    let warnings = diagnostics.iter().filter(|found| !found.is_error());
    let warnings = warnings.take(MAX_SHOWN.saturating_sub(errors));
    let shown = warnings.chain(diagnostics.iter().filter(|found| found.is_error()));
    for diagnostic in shown.take(MAX_SHOWN) {
        print_remark(format_args!("{}\n", diagnostic.render(style)));
    }
    if diagnostics.len() > MAX_SHOWN {
        let hidden = diagnostics.len() - MAX_SHOWN;
        print_remark(format_args!("... and {hidden} more; --json lists them all"));
    }
}

pub fn exit_code(status: Status) -> ExitCode {
    ExitCode::from(match status {
        Status::Ok => 0,
        Status::Aborted => 1,
        Status::Rejected => 3,
        Status::Diverged => 4,
        _ => BAD_USAGE,
    })
}

/// Whether results are for a person or for a program.
#[derive(Args, Clone, Copy)]
pub struct Format {
    /// Print one JSON object on standard output, and nothing else there
    #[arg(long, help_heading = "Options")]
    pub json: bool,
}

impl Format {
    /// Shows a person each log as it is made.
    pub fn with_live_logs(self, request: Request) -> Request {
        if self.json {
            return request;
        }
        request.on_log(|log| print_line(mosso::printable(log)))
    }

    /// Prints how a command ended. An error is one that kept it from reaching the engine.
    pub fn report(self, result: Result<Outcome, Diagnostic>) -> ExitCode {
        let outcome = result.unwrap_or_else(|error| Outcome::new(Status::Invalid, vec![error]));
        if self.json {
            print_line(outcome.to_json());
        } else {
            for log in outcome.logs() {
                print_line(mosso::printable(log));
            }
            if let Some(value) = outcome.value().filter(|value| **value != Value::Void) {
                print_line(mosso::printable(&value.to_string()));
            }
            print_diagnostics(outcome.diagnostics());
        }
        finish(exit_code(outcome.status()))
    }
}
