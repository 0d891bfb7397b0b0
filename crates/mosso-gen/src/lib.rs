//! Generates well-typed Cadence programs, and holds Mosso's engines to account with them.
//!
//! A [`Case`] is a script, or a contract with transactions, and the inputs on which they run. It
//! comes from a seed, from a fuzzer's bytes or from a file. Examining it runs it interpreted,
//! compiled with and without optimization, and switching between tiers, and compares all that can
//! be observed.
//!
//! ```
//! use mosso::Edition;
//! use mosso_gen::Case;
//!
//! let case = Case::from_seed(Edition::V1, 7);
//! if let Some(finding) = case.examine().finding {
//!     panic!("{finding}\n{}", case.shrink(finding.kind));
//! }
//! ```

#![forbid(unsafe_code)]

mod case;
mod choices;
mod generate;
mod mutate;
mod oracle;
mod shrink;
mod tally;

pub use case::{Case, ParseCaseError};
pub use oracle::{Finding, FindingKind, Report};
pub use tally::{Tally, Unreached};
