//! The arithmetic that compiled code does not do inline, by the rules of `docs/numbers.md`.
//!
//! None of it is shared with the interpreter, so that comparing the engines tests both.

mod exact;
pub(crate) mod wide;

use mosso_syntax::Edition;
use mosso_types::NumberType;

pub(crate) use exact::{binary, compare, convert, negate};

/// Whether a quotient is the one that leaves no negative remainder, rather than rounded to zero.
pub(crate) fn divides_euclidean(edition: Edition, number: NumberType) -> bool {
    use NumberType::{Fix64, Int, Int128, Int256};
    edition.has_euclidean_division() && matches!(number, Int | Int128 | Int256 | Fix64)
}
