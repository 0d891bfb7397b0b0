//! What one execution may use. `docs/limits.md` lists the limits for users.

use num_bigint::BigInt;

use crate::{Fault, stack};

/// The most bits that the magnitude of an `Int` or `UInt` may have.
pub const MAX_NUMBER_BITS: u64 = 1 << 20;

/// How deeply a value may nest and still be compared, hashed or printed.
pub const MAX_VALUE_DEPTH: usize = 4096;

/// The limits that an embedder chooses.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Limits {
    pub computation: Option<u64>,
    /// In bytes.
    pub memory: usize,
    pub call_depth: u32,
}

impl Limits {
    /// Half of 2 GiB, which leaves room for the allocator's overhead and for exporting a result.
    pub const DEFAULT_MEMORY: usize = 1 << 30;
    pub const DEFAULT_CALL_DEPTH: u32 = 2000;
}

impl Default for Limits {
    fn default() -> Self {
        Self {
            computation: None,
            memory: Self::DEFAULT_MEMORY,
            call_depth: Self::DEFAULT_CALL_DEPTH,
        }
    }
}

/// Checks the result of arithmetic on `Int` or `UInt`.
#[inline]
pub fn check_number(number: &BigInt) -> Result<(), Fault> {
    if number.bits() > MAX_NUMBER_BITS {
        return Err(Fault::NumberLimit);
    }
    Ok(())
}

/// The depth one level further into a value, for code that recurses over values.
#[inline]
pub fn descend(depth: usize) -> Result<usize, Fault> {
    if depth >= MAX_VALUE_DEPTH {
        return Err(Fault::ValueDepth);
    }
    if stack::is_exhausted() {
        return Err(Fault::StackLimit);
    }
    Ok(depth + 1)
}
