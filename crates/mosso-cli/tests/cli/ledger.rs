//! `deploy`, `tx`, `script` and `account`, on the token of `examples/`.

use std::fs;
use std::path::Path;

use crate::folder::Folder;

const BALANCE: &str = "script scripts/balance.cdc 0x02 --state ledger --engine diff";
const TRANSFER: &str = "tx transactions/transfer.cdc --signer 0x01 --state ledger --engine diff";

/// A copy of the example, after the commands of its README.
fn token() -> Folder {
    let example = Path::new(env!("CARGO_MANIFEST_DIR")).join("../../examples/token");
    let folder = Folder::new();
    for part in ["contracts", "transactions", "scripts"] {
        for file in fs::read_dir(example.join(part)).unwrap().flatten() {
            let name = format!("{part}/{}", file.file_name().display());
            folder.write(&name, fs::read(file.path()).unwrap());
        }
    }
    let readme = fs::read_to_string(example.join("README.md")).unwrap();
    let commands = readme
        .lines()
        .filter_map(|line| line.strip_prefix("mosso "));
    let commands = commands.filter(|line| line.contains("--state"));
    let printed: String = commands.map(|line| folder.run(line).ok()).collect();
    assert_eq!(printed, "12.50000000\n");
    folder
}

#[test]
fn the_tour_mints_and_transfers() {
    let folder = token();
    folder.write(
        "tour.cdc",
        include_str!("../../../../examples/token/tour.cdc"),
    );
    let printed = folder.run("run tour.cdc -I contracts --engine diff").ok();
    assert_eq!(printed, "[87.50000000, 12.50000000]\n");
}

#[test]
fn a_transfer_reports_its_events() {
    let folder = token();
    let json = folder.run(&format!("{TRANSFER} 0.5 0x02 --json")).json();
    let events = json["events"].as_array().unwrap();
    let ids: Vec<_> = events.iter().map(|event| &event["value"]["id"]).collect();
    let expected =
        ["Withdrawn", "Deposited"].map(|name| format!("A.0000000000000001.Fungible.{name}"));
    assert_eq!(ids, [&expected[0], &expected[1]]);
    assert_eq!(folder.run(BALANCE).ok(), "13.00000000\n");
}

#[test]
fn a_failed_transaction_leaves_the_file_as_it_was() {
    let folder = token();
    let before = fs::read(folder.path().join("ledger")).unwrap();
    let run = |arguments| folder.run(&format!("{TRANSFER} {arguments}"));
    run("1000.0 0x02").fails(1, "the vault holds less than that");
    run("1.0 0x03").fails(1, "the recipient has no vault");
    run("1.0 0x02 --compute-limit 10").fails(1, "computation-limit");
    run("1.0 0x02 --signer 0x02").fails(2, "expected 1 signer, got 2");
    run("1.0 0x02 --edition classic").fails(2, "the ledger is of edition `1`");
    run("10.0 0x02 --repeat 20").fails(1, "transaction 9 of 20 failed");
    assert_eq!(fs::read(folder.path().join("ledger")).unwrap(), before);
}

#[test]
fn repeats_see_each_other_and_report_the_last() {
    let folder = token();
    let finished = folder.run(&format!("{TRANSFER} 0.25 0x02 --repeat 10 --json"));
    assert_eq!(finished.json()["events"].as_array().unwrap().len(), 2);
    assert!(finished.stderr.contains("per transaction"));
    assert_eq!(folder.run(BALANCE).ok(), "15.00000000\n");
}

#[test]
fn a_contract_is_replaced_only_on_request() {
    let folder = token();
    let deploy = "deploy contracts/Token.cdc --to 0x01 --state ledger";
    folder.run(deploy).fails(1, "existing contract");
    folder.run(&format!("{deploy} --update")).ok();
    assert_eq!(folder.run(BALANCE).ok(), "12.50000000\n");
}

#[test]
fn account_shows_contracts_and_values() {
    let folder = token();
    let shown = folder.run("account 0x01 --state ledger").ok();
    assert!(
        shown.contains("contract Token\n    supply: 100.00000000\n"),
        "{shown}"
    );
    assert!(
        shown.contains("/storage/token: A.0000000000000001.Token.Vault("),
        "{shown}"
    );
    let json = folder.run("account 0x02 --state ledger --json").json();
    assert_eq!(json["values"][0]["path"], "/storage/token");
    assert_eq!(json["values"][1]["value"]["type"], "Capability");
    folder
        .run("account 0x09 --state ledger")
        .fails(2, "has no account");
}

#[test]
fn a_file_that_is_no_ledger_is_left_alone() {
    let notes = "notes\n".repeat(2000);
    let folder = Folder::with(&[("a.cdc", "transaction {}"), ("notes", &notes)]);
    folder
        .run("tx a.cdc --state notes")
        .fails(2, "not a Mosso ledger");
    assert_eq!(
        fs::read_to_string(folder.path().join("notes")).unwrap(),
        notes
    );
}
