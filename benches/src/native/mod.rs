//! The kernels as a Rust programmer would write them: the same algorithms, with overflow and bounds
//! checks, but machine integers for small `Int`s and no metering.

mod kernels;
mod workloads;

pub use kernels::{collatz, fib, heapsort, labels, modpow, sieve, swap, tally, trees, vaults};
pub use workloads::{closures, hashing, matrix, minting, orders, shapes};

/// One whole unit of a `UFix64`.
const ONE: u64 = 100_000_000;

fn next(seed: &mut i64) -> i64 {
    *seed = *seed * 48271 % 2147483647;
    *seed
}

fn fixed_mul(a: u64, b: u64) -> u64 {
    u64::try_from(u128::from(a) * u128::from(b) / u128::from(ONE)).expect("overflow")
}
