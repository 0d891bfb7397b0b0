//! `mosso repl`: an interactive prompt.

use std::io::{self, IsTerminal};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::Args;
use mosso::{Diagnostic, Edition, Mode, Status, printable};
use mosso_testing::Repl as Evaluator;
use rustyline::DefaultEditor;
use rustyline::error::ReadlineError;

use crate::options::EngineOptions;
use crate::output;

const HELP: &str = "\
Enter declarations, statements or expressions; an unfinished one continues on the next line.
Ctrl-C drops the entry. Ctrl-D or .exit leaves.";

/// Evaluates Cadence as you type it, in edition 1 unless told otherwise
#[derive(Args)]
#[command(after_help = "\
Examples:
  mosso repl
  mosso repl --edition classic -I contracts
  echo 'UFix64.max' | mosso repl")]
pub struct Repl {
    /// Abort an entry after N units of computation
    #[arg(long, value_name = "N")]
    compute_limit: Option<u64>,

    #[command(flatten)]
    options: EngineOptions,
}

impl Repl {
    pub fn execute(self) -> ExitCode {
        let config = self.options.config_for_files();
        let edition = self.options.edition.unwrap_or(Edition::V1);
        let result = match self.options.mode() {
            Mode::Diff => Err("it runs on one engine: choose auto, jit or interp".to_owned()),
            _ => Evaluator::open(config, edition, self.compute_limit, |evaluator| {
                converse(evaluator).map_err(|error| error.to_string())
            }),
        };
        let Err(reason) = result else {
            return output::finish(ExitCode::SUCCESS);
        };
        output::print_diagnostics(&[Diagnostic::error(
            "usage",
            format!("cannot run the prompt: {reason}"),
        )]);
        output::finish(output::exit_code(Status::Invalid))
    }
}

fn converse(evaluator: &mut Evaluator<'_, '_, '_>) -> Result<(), ReadlineError> {
    let mut editor = DefaultEditor::new()?;
    let is_interactive = io::stdin().is_terminal();
    let history = history_file().filter(|_| is_interactive);
    if is_interactive {
        output::print_line(format_args!(
            "Mosso {}. Type .help for help.",
            env!("CARGO_PKG_VERSION")
        ));
    }
    // A prompt is still of use where its history cannot be read or kept.
    if let Some(path) = &history {
        editor.load_history(path).ok();
    }
    while let Some(entry) = read_entry(&mut editor, evaluator, is_interactive)? {
        match entry.trim() {
            "" => continue,
            ".exit" => break,
            ".help" => output::print_line(HELP),
            _ => answer(evaluator, &entry),
        }
        editor.add_history_entry(entry.trim_end())?;
        if let Some(path) = &history {
            editor.append_history(path).ok();
        }
    }
    Ok(())
}

/// Reads lines until they make a whole entry. Returns nothing at the end of the input.
fn read_entry(
    editor: &mut DefaultEditor,
    evaluator: &Evaluator<'_, '_, '_>,
    is_interactive: bool,
) -> Result<Option<String>, ReadlineError> {
    let mut entry = String::new();
    loop {
        let prompt = match (is_interactive, entry.is_empty()) {
            (false, _) => "",
            (true, true) => "> ",
            (true, false) => ". ",
        };
        match editor.readline(prompt) {
            Ok(line) => entry += &(line + "\n"),
            Err(ReadlineError::Interrupted) => return Ok(Some(String::new())),
            Err(ReadlineError::Eof) => return Ok(Some(entry).filter(|entry| !entry.is_empty())),
            Err(error) => return Err(error),
        }
        if !evaluator.is_incomplete(&entry) {
            return Ok(Some(entry));
        }
    }
}

fn answer(evaluator: &mut Evaluator<'_, '_, '_>, entry: &str) {
    let answer = evaluator.evaluate(entry);
    for line in &answer.output {
        output::print_line(printable(line));
    }
    if let Some((value, ty)) = &answer.value {
        output::print_line(format_args!("{}: {ty}", printable(value)));
    }
    output::print_diagnostics(&answer.diagnostics);
    output::flush();
}

fn history_file() -> Option<PathBuf> {
    Some(std::env::home_dir()?.join(".mosso_history"))
}
