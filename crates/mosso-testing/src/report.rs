//! What came of a test file, as plain data.

use std::collections::BTreeSet;
use std::path::PathBuf;

use mosso::{Diagnostic, Status};

use crate::{Coverage, Profile};

/// What came of one test file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct FileReport {
    /// The file, as it was given.
    pub path: PathBuf,
    /// [`Status::Ok`] if all passed, [`Status::Aborted`] if a test or a hook failed, and otherwise
    /// why the file could not run.
    pub status: Status,
    /// In source order.
    pub tests: Vec<TestReport>,
    /// What went wrong outside any test, each error followed by its causes; and warnings.
    pub diagnostics: Vec<Diagnostic>,
    /// What was logged before the first test.
    pub setup_logs: Vec<String>,
    /// What was logged after the last test.
    pub teardown_logs: Vec<String>,
    /// Empty unless it was asked for.
    pub coverage: Coverage,
    /// Empty unless it was asked for.
    pub profile: Profile,
    /// The files that the result depends on, including those that were looked for in vain.
    pub inputs: BTreeSet<PathBuf>,
}

impl FileReport {
    pub(crate) fn new(path: PathBuf) -> FileReport {
        FileReport {
            inputs: BTreeSet::from([path.clone()]),
            path,
            status: Status::Ok,
            tests: Vec::new(),
            diagnostics: Vec::new(),
            setup_logs: Vec::new(),
            teardown_logs: Vec::new(),
            coverage: Coverage::default(),
            profile: Profile::default(),
        }
    }

    pub(crate) fn fail(&mut self, status: Status, errors: impl IntoIterator<Item = Diagnostic>) {
        self.status = status;
        self.diagnostics.extend(errors);
    }
}

/// What came of one test function.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct TestReport {
    /// The function's name.
    pub name: String,
    /// A test that did not run, because `setup` failed, has not passed and has no errors.
    pub passed: bool,
    /// The failure, then the errors on the chain that led to it.
    pub errors: Vec<Diagnostic>,
    /// From the test and from the chain. A property test keeps those of its failing case.
    pub logs: Vec<String>,
    /// Of the test, its hooks, and all that they ran on the chain.
    pub computation: u64,
    /// For a property test, how many cases passed.
    pub cases: Option<u32>,
    /// For a property test that failed, the simplest arguments found, as in `a: 1, b: "x"`.
    pub counterexample: Option<String>,
}
