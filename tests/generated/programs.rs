//! Generated programs, and those that once showed a fault, pass every oracle.

use std::cell::RefCell;
use std::fs;
use std::path::Path;

use mosso::Edition;
use mosso_gen::{Case, Tally};
use proptest::collection::vec;
use proptest::prelude::*;

use crate::runner;

/// Examines each case, and fails with a shrunk one that `mosso fuzz --replay` takes.
fn examine_all(cases: impl Strategy<Value = Case>, count: u32) -> Tally {
    let tally = RefCell::new(Tally::default());
    let result = runner(count, 1).run(&cases.no_shrink(), |case| {
        let report = case.examine();
        tally.borrow_mut().add(&report);
        match report.finding {
            Some(finding) => {
                let shrunk = case.shrink(finding.kind);
                Err(TestCaseError::fail(format!("{finding}\n{shrunk}")))
            }
            None => Ok(()),
        }
    });
    if let Err(error) = result {
        panic!("{error}");
    }
    tally.into_inner()
}

fn examine_seeds(edition: Edition) {
    let cases = any::<u64>().prop_map(|seed| Case::from_seed(edition, seed));
    let tally = examine_all(cases, 400);
    assert!(tally.percent(tally.accepted) >= 95.0, "{tally:#?}");
    assert!(tally.percent(tally.finished) >= 50.0, "{tally:#?}");
    assert!(tally.mutants > 0, "{tally:#?}");
}

#[test]
fn classic_programs() {
    examine_seeds(Edition::Classic);
}

#[test]
fn edition_1_programs() {
    examine_seeds(Edition::V1);
}

#[test]
fn programs_from_bytes() {
    let editions = proptest::sample::select(&Edition::ALL[..]);
    let cases = (editions, vec(any::<u8>(), 0..400));
    examine_all(
        cases.prop_map(|(edition, bytes)| Case::from_bytes(edition, &bytes)),
        100,
    );
}

#[test]
fn a_case_survives_being_saved() {
    for seed in 0..200 {
        let case = Case::from_seed(Edition::ALL[seed % 2], seed as u64);
        assert_eq!(case.to_string().parse(), Ok(case));
    }
}

#[test]
fn past_findings_stay_fixed() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("generated/findings");
    for entry in fs::read_dir(folder).unwrap() {
        let path = entry.unwrap().path();
        let case: Case = fs::read_to_string(&path).unwrap().parse().unwrap();
        let report = case.examine_fully();
        assert_eq!(report.finding, None, "{}", path.display());
        assert_eq!(report.refusal, None, "{}", path.display());
    }
}
