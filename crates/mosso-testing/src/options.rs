//! The settings of a run of tests.

use std::num::NonZeroUsize;
use std::path::PathBuf;
use std::time::SystemTime;

use mosso::{Config, Mode};

/// Which files coverage is reported for. Tests and standard contracts never are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum CoverageScope {
    /// The contracts that tests deploy or import.
    Contracts,
    /// Those, and the transactions and scripts that tests read from files.
    All,
}

/// How to run tests. Start from [`Options::default`].
#[derive(Clone)]
#[non_exhaustive]
pub struct Options {
    /// The settings of each file's engine. Its edition, mode and cache budget are overridden.
    pub config: Config,
    /// Under [`Mode::Diff`], each file runs interpreted and then compiled, and all that it did is
    /// compared.
    pub mode: Mode,
    /// Folders that hold contracts as `Name.cdc`.
    pub include: Vec<PathBuf>,
    /// Only tests whose name contains this are run.
    pub name: Option<String>,
    /// How many files run at once.
    pub jobs: NonZeroUsize,
    /// Decides the arguments of property tests.
    pub seed: u64,
    /// How many sets of arguments a property test must pass.
    pub cases: u32,
    /// The most computation for each transaction, script and call of a test function.
    pub compute_limit: u64,
    /// The time of the first block, in seconds since 1970.
    pub start_time: u64,
    /// Whether to measure coverage, and of what.
    pub coverage: Option<CoverageScope>,
    /// Whether to measure computation by function.
    pub profiles: bool,
}

impl Default for Options {
    /// One job for each processor, a new seed, 100 cases, and a chain that starts now.
    fn default() -> Self {
        let now = SystemTime::UNIX_EPOCH.elapsed().unwrap_or_default();
        Options {
            config: Config::new(),
            mode: Mode::Auto,
            include: Vec::new(),
            name: None,
            jobs: std::thread::available_parallelism().unwrap_or(NonZeroUsize::MIN),
            seed: now.subsec_nanos().into(),
            cases: 100,
            compute_limit: 1_000_000_000,
            start_time: now.as_secs(),
            coverage: None,
            profiles: false,
        }
    }
}
