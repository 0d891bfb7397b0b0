//! What Mosso's own test framework and fuzzer need beyond the embedding API. Nothing here is stable.

pub use crate::compare::difference;
pub use crate::resolver::canonical_name;
use crate::{Config, Outcome};

/// Ways to run that change no result, for the tests that show so.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Tuning {
    /// Compiles without Mosso's own passes.
    pub skips_passes: bool,
    /// Under `Mode::Auto`, switches between the tiers at points that this seed chooses.
    pub tier_seed: Option<u64>,
    /// Gives each outcome that is ok an [`Audit`].
    pub audits: bool,
}

/// The books of an execution that ended well.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Audit {
    pub resources_created: u64,
    pub resources_destroyed: u64,
    /// The heap's blocks that nothing released: those of cycles, and leaks.
    pub live_blocks: usize,
}

pub fn tune(mut config: Config, tuning: Tuning) -> Config {
    config.tuning = tuning;
    config
}

pub fn audit(outcome: &Outcome) -> Option<Audit> {
    outcome.audit
}
