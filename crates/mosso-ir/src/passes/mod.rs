//! The passes, and the order in which they run.
//!
//! No pass changes what a program logs, returns, stores or is charged, nor where it aborts.

mod dead_code;
mod interval;
mod literals;
mod memory_facts;
mod ownership;
mod ranges;
mod redundancy;
mod scalars;
mod simplify;
mod speculate;
mod substitution;

use mosso_types::Types;

use crate::Function;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pass {
    /// Folds casts and constant branches, and merges blocks.
    Simplify,
    /// Removes repeated checks and loads.
    Redundancy,
    /// Keeps the contents of new objects in registers, until a pointer is needed.
    Scalars,
    /// Folds reads of literals that never change, and takes those of constants out of loops.
    Literals,
    /// Proves numbers small and in range.
    Ranges,
    /// Assumes that numbers are small, indices in bounds, and cold blocks in loops not taken.
    Speculate,
    DeadCode,
    /// Inserts reference counting. It runs exactly once, and last.
    Ownership,
}

impl Pass {
    pub const OPTIMIZED: &[Self] = &[
        Self::Simplify,
        Self::DeadCode,
        Self::Redundancy,
        Self::Simplify,
        Self::DeadCode,
        Self::Scalars,
        Self::Ranges,
        Self::Simplify,
        Self::Literals,
        Self::Simplify,
        Self::Ranges,
        Self::Simplify,
        Self::DeadCode,
        Self::Scalars,
        Self::Speculate,
        Self::Ranges,
        Self::Simplify,
        Self::Redundancy,
        Self::Simplify,
        Self::DeadCode,
        Self::Scalars,
        Self::Simplify,
        Self::DeadCode,
        Self::Ownership,
    ];

    /// For a function that starts inside a loop, which the other passes cannot handle.
    pub const RESUMED: &[Self] = &[Self::Simplify, Self::Ownership];

    pub const UNOPTIMIZED: &[Self] = &[Self::Ownership];

    pub fn run(self, types: &Types, function: &mut Function) {
        match self {
            Self::Simplify => simplify::run(function),
            Self::Redundancy => redundancy::run(function),
            Self::Scalars => scalars::run(types, function),
            Self::Literals => literals::run(function),
            Self::Ranges => ranges::run(function),
            Self::Speculate => speculate::run(types, function),
            Self::DeadCode => dead_code::run(function),
            Self::Ownership => ownership::run(function),
        }
    }
}
