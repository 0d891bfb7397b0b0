//! The `mosso` command. It reaches the engine only through the embedding API.

#![forbid(unsafe_code)]

mod commands;
mod options;
mod output;
mod profile;
mod read_once;

use std::process::ExitCode;

use clap::{Parser, Subcommand};

use crate::commands::{account, completions, fuzz, ledger, program, repl, test};

/// Parsing, checking and big numbers allocate a lot, and spend much less time in this allocator
/// than in the system's.
#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

const EXAMPLES: &str = "\
Examples:
  mosso run fib.cdc 30
  mosso check contracts/*.cdc -I contracts
  mosso test --cover
  mosso deploy Token.cdc --to 0x01 --state ledger
  mosso tx transfer.cdc 1.5 0x02 --signer 0x01 --state ledger
  mosso script balance.cdc 0x02 --state ledger --json

Exit codes:
  0 ok   1 aborted   2 bad usage   3 rejected   4 the engines diverged";

/// Runs, checks, tests and fuzzes Cadence programs
#[derive(Parser)]
#[command(name = "mosso", version, after_help = EXAMPLES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    Run(program::Run),
    Check(program::Check),
    Test(test::Test),
    Repl(repl::Repl),
    Deploy(ledger::Deploy),
    Tx(ledger::Tx),
    Script(ledger::Script),
    Account(account::Account),
    Emit(program::Emit),
    Fuzz(fuzz::Fuzz),
    Completions(completions::Completions),
}

/// Makes a write past the file size limit fail like one to a full disk, instead of killing us.
#[cfg(unix)]
fn survive_file_size_limit() {
    use nix::sys::signal::{SigSet, Signal};

    // Should this fail, the ledger is as safe as under any other kill.
    let _ = SigSet::from(Signal::SIGXFSZ).thread_block();
}

fn main() -> ExitCode {
    #[cfg(unix)]
    survive_file_size_limit();
    match Cli::parse().command {
        Command::Run(command) => command.execute(),
        Command::Check(command) => command.execute(),
        Command::Test(command) => command.execute(),
        Command::Repl(command) => command.execute(),
        Command::Deploy(command) => command.execute(),
        Command::Tx(command) => command.execute(),
        Command::Script(command) => command.execute(),
        Command::Account(command) => command.execute(),
        Command::Emit(command) => command.execute(),
        Command::Fuzz(command) => command.execute(),
        Command::Completions(command) => command.execute(),
    }
}
