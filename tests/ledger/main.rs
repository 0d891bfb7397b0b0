//! Ledgers that earlier releases wrote must open, read and take new transactions.
//!
//! Never make a fixture again. For a new format, add one beside the others, in this folder:
//!
//! ```sh
//! mosso deploy Archive.cdc --to 0x01 --edition EDITION --state FOLDER/format-N.ledger
//! mosso tx FOLDER/fill.cdc --signer 0x01 --state FOLDER/format-N.ledger
//! ```

use std::fs;
use std::path::{Path, PathBuf};

use mosso::ledger::DurableLedger;
use mosso::{Config, Engine, Mode, Request, Source};
use tempfile::TempDir;

fn here() -> PathBuf {
    Path::new(env!("CARGO_MANIFEST_DIR")).join("ledger")
}

fn check_fixture(folder: &str, name: &str) {
    let scratch = TempDir::new().unwrap();
    let copy = scratch.path().join(name);
    fs::copy(here().join(folder).join(name), &copy).unwrap();
    let mut ledger = DurableLedger::open(copy).unwrap();
    let engine = Engine::new(Config::new().mode(Mode::Diff));
    let source = |name: &str| Source::read(here().join(name)).unwrap();
    let audit = |ledger: &DurableLedger, name: &str| {
        let outcome = engine.script(ledger, &source(name), &Request::new());
        outcome.into_result().unwrap().value().unwrap().to_string()
    };

    assert_eq!(audit(&ledger, &format!("{folder}/audit.cdc")), "true");
    assert_eq!(audit(&ledger, "audit.cdc"), "[20, 1, 599]");
    let change = engine.transact(&mut ledger, &source("change.cdc"), &Request::new());
    change.into_result().unwrap();
    // The update is checked against the layout that the fixture has.
    let update = engine.update(
        &mut ledger,
        &source("Archive.cdc"),
        mosso::Address(1),
        &Request::new(),
    );
    update.into_result().unwrap();
    assert_eq!(audit(&ledger, "audit.cdc"), "[21, 2, 598]");
}

#[test]
fn classic_format_1() {
    check_fixture("classic", "format-1.ledger");
}

#[test]
fn edition_1_format_1() {
    check_fixture("v1", "format-1.ledger");
}
