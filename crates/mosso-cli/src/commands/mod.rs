//! The subcommands. Each is a set of arguments with an `execute` method.

pub mod account;
pub mod completions;
pub mod fuzz;
pub mod ledger;
pub mod program;
pub mod repl;
pub mod test;

use std::mem::ManuallyDrop;

use mosso::{Config, Engine};

/// An engine that is never dropped: the process ends sooner than its programs could be freed.
fn lasting_engine(config: Config) -> ManuallyDrop<Engine> {
    ManuallyDrop::new(Engine::new(config))
}
