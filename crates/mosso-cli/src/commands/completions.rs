//! `mosso completions`.

use std::process::ExitCode;

use clap::{Args, CommandFactory};
use clap_complete::Shell;

use crate::{Cli, output};

/// Prints a script that completes mosso's commands in a shell
#[derive(Args)]
#[command(after_help = "Example:\n  source <(mosso completions bash)")]
pub struct Completions {
    shell: Shell,
}

impl Completions {
    pub fn execute(self) -> ExitCode {
        // The generator panics when it cannot write, so it does not get the real output.
        let mut script = Vec::new();
        clap_complete::generate(self.shell, &mut Cli::command(), "mosso", &mut script);
        output::print_line(String::from_utf8_lossy(&script).trim_end());
        output::finish(ExitCode::SUCCESS)
    }
}
