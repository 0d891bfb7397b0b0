//! Waits until the tests need to run again. It polls, since tests use few files.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::thread::sleep;
use std::time::{Duration, SystemTime};

const INTERVAL: Duration = Duration::from_millis(200);

/// Searching a project for new test files costs more, so it is done only once in so many polls.
const POLLS_PER_SEARCH: u32 = 5;

pub struct Watcher<'a> {
    paths: &'a [PathBuf],
    test_files: Option<Vec<PathBuf>>,
    /// When the run began. An edit made while it ran counts as a change.
    start: SystemTime,
}

impl<'a> Watcher<'a> {
    pub fn start(paths: &'a [PathBuf]) -> Self {
        let test_files = mosso_testing::find_test_files(paths).ok();
        Self {
            paths,
            test_files,
            start: SystemTime::now(),
        }
    }

    /// Returns once one of `inputs` changes, appears or goes, or the set of test files does.
    pub fn wait(self, inputs: &BTreeSet<PathBuf>) {
        let stamps = || inputs.iter().map(|path| modified(path)).collect::<Vec<_>>();
        let before = stamps();
        let during_run = self.start..=SystemTime::now();
        if before
            .iter()
            .flatten()
            .any(|time| during_run.contains(time))
        {
            return;
        }
        for poll in (0..POLLS_PER_SEARCH).cycle() {
            sleep(INTERVAL);
            let has_other_tests =
                || mosso_testing::find_test_files(self.paths).ok() != self.test_files;
            if stamps() != before || (poll == 0 && has_other_tests()) {
                return;
            }
        }
    }
}

fn modified(path: &Path) -> Option<SystemTime> {
    path.metadata()
        .and_then(|metadata| metadata.modified())
        .ok()
}
