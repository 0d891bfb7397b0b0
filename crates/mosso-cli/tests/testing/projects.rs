//! Imports through `flow.json`, and `--watch`.

use std::fs;
use std::io::{BufRead, BufReader};

use tempfile::TempDir;

use crate::{command, fixture, mosso, project_with};

#[test]
fn check_resolves_contracts_dependencies_and_the_test_contract() {
    mosso(
        &fixture().join("tests"),
        "check ../contracts/Shapes.cdc values_test.cdc",
    )
    .exits_with(0);
}

#[test]
fn run_resolves_an_address_only_if_the_project_knows_it() {
    let folder = TempDir::new().unwrap();
    for (import, exit) in [
        ("\"Burner\"", 0),
        ("Burner from 0x9a0766d93b6608b7", 0),
        ("Burner from 0x5", 3),
        ("\"Gone\"", 3),
        ("\"Odd\"", 3),
    ] {
        let file = folder.path().join("a.cdc");
        fs::write(
            &file,
            format!("import {import}\naccess(all) fun main() {{}}"),
        )
        .unwrap();
        let output = command(&fixture(), "run --engine diff")
            .arg(&file)
            .output()
            .unwrap();
        assert_eq!(output.status.code(), Some(exit), "{import}");
    }
}

#[test]
fn a_broken_manifest_matters_only_when_it_is_needed() {
    let project = project_with("");
    fs::write(project.path().join("flow.json"), "{").unwrap();
    mosso(project.path(), "check programs/add.cdc").exits_with(0);
    assert!(
        mosso(project.path(), "test")
            .exits_with(2)
            .stderr
            .contains("not valid JSON")
    );
}

#[test]
fn tests_need_no_manifest() {
    let project = project_with(
        "access(all) fun testAdd() { deployCounter(); Test.expect(add(1), Test.beSucceeded()) }",
    );
    fs::remove_file(project.path().join("flow.json")).unwrap();
    mosso(project.path(), "test -I contracts --engine diff").exits_with(0);
}

#[test]
fn watching_reruns_after_a_contract_changes() {
    let project = project_with(
        "access(all) fun testStart() { deployCounter(); Test.assertEqual(6, countOnChain()) }",
    );
    let mut child = command(project.path(), "test --watch").spawn().unwrap();
    let lines = BufReader::new(child.stdout.take().unwrap())
        .lines()
        .map(Result::unwrap);
    let mut totals = lines.filter(|line| line.contains(" passed, "));
    let first = totals.next();

    let (contract, draft) = (
        project.path().join("contracts/Counter.cdc"),
        project.path().join("draft"),
    );
    fs::write(
        &draft,
        fs::read_to_string(&contract)
            .unwrap()
            .replace("= start", "= start + 1"),
    )
    .unwrap();
    fs::rename(draft, contract).unwrap();
    let second = totals.next();
    child.kill().unwrap();
    child.wait().unwrap();
    assert!(first.unwrap().starts_with("0 passed, 1 failed"));
    assert!(second.unwrap().starts_with("1 passed, 0 failed"));
}
