//! Cadence's `Test` framework on the Mosso engine: it runs a Flow project's own test files, and
//! measures coverage and computation.
//!
//! Each file gets an engine and a chain of its own. Its functions all run on one heap, so they
//! share its globals, while each transaction and script is an ordinary execution of that engine.
//!
//! ```no_run
//! use mosso_testing::{Options, Progress};
//!
//! let files = mosso_testing::find_test_files(&["tests".into()])?;
//! mosso_testing::run(&files, &Options::default(), |progress| {
//!     if let Progress::Finished(report) = progress {
//!         println!("{}: {}", report.path.display(), report.status);
//!     }
//! });
//! # Ok::<(), mosso::Diagnostic>(())
//! ```

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod chain;
mod file;
mod natives;
mod options;
mod probes;
mod project;
mod repl;
mod report;
mod runner;
mod sources;
mod standard;
mod suite;

pub use file::with_test_contracts;
pub use options::{CoverageScope, Options};
pub use probes::{Coverage, Probes, Profile};
pub use project::ProjectResolver;
pub use repl::{Answer, Repl};
pub use report::{FileReport, TestReport};
pub use suite::{Progress, find_test_files, run};
