//! Drives the `mosso` binary as a user or a script would.

mod files;
mod folder;
mod ledger;
mod programs;
mod terminal;
