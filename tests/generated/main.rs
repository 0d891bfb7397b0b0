//! Property tests that compare the engines. They are seeded, so every run makes the same cases.

mod arithmetic;
mod cutoffs;
mod large;
mod programs;
mod takeover;

use proptest::test_runner::{Config, RngSeed, TestRunner};

/// A runner for `cases` cases, or for as many as `PROPTEST_CASES` says.
fn runner(cases: u32, seed: u64) -> TestRunner {
    let mut config = Config {
        rng_seed: RngSeed::Fixed(seed),
        failure_persistence: None,
        ..Config::default()
    };
    if std::env::var_os("PROPTEST_CASES").is_none() {
        config.cases = cases;
    }
    TestRunner::new(config)
}
