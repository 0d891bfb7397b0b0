//! The stream of decisions from which a program is generated.
//!
//! Each decision takes one byte, so a fuzzer that changes one byte changes one decision. Once a
//! fuzzer's bytes run out every byte is zero, and zero always means the simplest alternative.

use rand_chacha::ChaCha8Rng;
use rand_chacha::rand_core::{RngCore, SeedableRng};

pub(crate) enum Choices {
    Seeded(Box<ChaCha8Rng>),
    Given(std::vec::IntoIter<u8>),
}

impl Choices {
    pub(crate) fn from_seed(seed: u64) -> Choices {
        Choices::Seeded(Box::new(ChaCha8Rng::seed_from_u64(seed)))
    }

    pub(crate) fn from_bytes(bytes: &[u8]) -> Choices {
        Choices::Given(Vec::from(bytes).into_iter())
    }

    pub(crate) fn byte(&mut self) -> u8 {
        match self {
            Choices::Seeded(random) => random.next_u32() as u8,
            Choices::Given(bytes) => bytes.next().unwrap_or(0),
        }
    }

    /// A number in `0..bound`, which must not be empty.
    pub(crate) fn below(&mut self, bound: usize) -> usize {
        let byte = usize::from(self.byte());
        if bound <= 128 {
            byte * bound / 256
        } else {
            (byte * 256 + usize::from(self.byte())) * bound / 65_536
        }
    }

    /// A number in `low..=high`.
    pub(crate) fn between(&mut self, low: usize, high: usize) -> usize {
        low + self.below(high - low + 1)
    }

    /// True in about `percent` of a hundred cases.
    pub(crate) fn chance(&mut self, percent: usize) -> bool {
        self.below(100) + percent >= 100
    }

    /// One of the options, of which there must be some.
    pub(crate) fn pick<T: Clone>(&mut self, options: &[T]) -> T {
        options[self.below(options.len())].clone()
    }

    pub(crate) fn pick_any<T: Clone>(&mut self, options: &[T]) -> Option<T> {
        (!options.is_empty()).then(|| self.pick(options))
    }

    /// One of the options, in proportion to their weights, of which some must be positive.
    pub(crate) fn weighted<T: Clone>(&mut self, options: &[(usize, T)]) -> T {
        let mut remaining = self.below(options.iter().map(|(weight, _)| weight).sum());
        for (weight, option) in options {
            if remaining < *weight {
                return option.clone();
            }
            remaining -= weight;
        }
        unreachable!("the draw is below the sum of the weights")
    }
}
