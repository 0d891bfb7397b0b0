//! Intervals of integers, with the arithmetic that range analysis needs.

use mosso_check::tree::Comparison;
use mosso_runtime::value::layout::{MAX_SMALL_INT, MIN_SMALL_INT};
use mosso_types::NumberType;

/// Stands for "no bound". Sums of bounds cannot overflow, and products saturate.
const UNBOUNDED: i128 = 1 << 100;

/// All integers from `low` to `high`. It is empty if `low` is the greater.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Interval {
    pub(super) low: i128,
    pub(super) high: i128,
}

impl Interval {
    pub(super) const ALL: Self = Self::new(-UNBOUNDED, UNBOUNDED);
    pub(super) const SMALL: Self = Self::new(MIN_SMALL_INT as i128, MAX_SMALL_INT as i128);

    /// A bound that is far enough out to mix with "no bound" is dropped or brought in.
    pub(super) const fn new(low: i128, high: i128) -> Self {
        const FAR: i128 = UNBOUNDED >> 20;
        Self {
            low: match low {
                _ if low < -FAR => -UNBOUNDED,
                _ if low > FAR => FAR,
                _ => low,
            },
            high: match high {
                _ if high > FAR => UNBOUNDED,
                _ if high < -FAR => -FAR,
                _ => high,
            },
        }
    }

    /// The values of a type; for a fixed-point type, in its smallest units.
    pub(super) fn of(number: NumberType) -> Self {
        match (number.bits(), number.is_signed()) {
            (Some(bits @ ..=64), true) => Self::new(-(1 << (bits - 1)), (1 << (bits - 1)) - 1),
            (Some(bits @ ..=64), false) => Self::new(0, (1 << bits) - 1),
            (_, true) => Self::ALL,
            (_, false) => Self::new(0, UNBOUNDED),
        }
    }

    pub(super) fn single(self) -> Option<i128> {
        (self.low == self.high).then_some(self.low)
    }

    pub(super) fn is_empty(self) -> bool {
        self.low > self.high
    }

    pub(super) fn is_within(self, other: Self) -> bool {
        other.low <= self.low && self.high <= other.high
    }

    pub(super) fn union(self, other: Self) -> Self {
        Self::new(self.low.min(other.low), self.high.max(other.high))
    }

    /// The common part, or `self` if there is none: the code that asks is then never reached.
    pub(super) fn narrow(self, other: Self) -> Self {
        let common = Self::new(self.low.max(other.low), self.high.min(other.high));
        if common.is_empty() { self } else { common }
    }

    /// Gives up at once on each bound that has moved, so that loops reach a fixed point.
    pub(super) fn widen(self, grown: Self) -> Self {
        let low = match grown.low {
            low if low >= self.low => self.low,
            0.. => 0,
            low if low >= Self::SMALL.low => Self::SMALL.low,
            _ => -UNBOUNDED,
        };
        let high = match grown.high {
            high if high <= self.high => self.high,
            high if high <= Self::SMALL.high => Self::SMALL.high,
            _ => UNBOUNDED,
        };
        Self::new(low, high)
    }

    pub(super) fn add(self, other: Self) -> Self {
        Self::new(self.low + other.low, self.high + other.high)
    }

    pub(super) fn negate(self) -> Self {
        Self::new(-self.high, -self.low)
    }

    pub(super) fn multiply(self, other: Self) -> Self {
        let corners = [
            self.low.saturating_mul(other.low),
            self.low.saturating_mul(other.high),
            self.high.saturating_mul(other.low),
            self.high.saturating_mul(other.high),
        ];
        let low = corners.into_iter().fold(i128::MAX, i128::min);
        Self::new(low, corners.into_iter().fold(i128::MIN, i128::max))
    }

    /// Holds the quotient whichever way it is rounded.
    pub(super) fn divide(self, divisor: Self) -> Self {
        if self.low >= 0 && divisor.low > 0 {
            let high = match self.high {
                UNBOUNDED => UNBOUNDED,
                high => high / divisor.low,
            };
            Self::new(self.low / divisor.high, high)
        } else if divisor.low >= 0 {
            self.union(Self::new(0, 0))
        } else {
            self.union(self.negate())
        }
    }

    /// A remainder has the sign of the dividend, and is nearer to zero than either operand.
    pub(super) fn remainder(self, divisor: Self) -> Self {
        let limit = (divisor.high.max(-divisor.low) - 1).max(0);
        Self::new(self.low.min(0).max(-limit), self.high.max(0).min(limit))
    }

    /// The part of `self` for which `self <comparison> other` can hold.
    pub(super) fn assuming(self, comparison: Comparison, other: Self) -> Self {
        self.narrow(match comparison {
            Comparison::Equal => other,
            Comparison::NotEqual if other.single() == Some(self.low) => {
                Self::new(self.low + 1, self.high)
            }
            Comparison::NotEqual => self,
            Comparison::Less => Self::new(-UNBOUNDED, other.high - 1),
            Comparison::LessOrEqual => Self::new(-UNBOUNDED, other.high),
            Comparison::Greater => Self::new(other.low + 1, UNBOUNDED),
            Comparison::GreaterOrEqual => Self::new(other.low, UNBOUNDED),
        })
    }

    /// Whether `self <comparison> other` holds for all values of both.
    pub(super) fn always(self, comparison: Comparison, other: Self) -> bool {
        match comparison {
            Comparison::Equal => self.single().is_some() && self == other,
            Comparison::NotEqual => self.high < other.low || other.high < self.low,
            Comparison::Less => self.high < other.low,
            Comparison::LessOrEqual => self.high <= other.low,
            Comparison::Greater => self.low > other.high,
            Comparison::GreaterOrEqual => self.low >= other.high,
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn small_intervals() -> impl Iterator<Item = Interval> + Clone {
        (-5..=5).flat_map(|low| (low..=5).map(move |high| Interval::new(low, high)))
    }

    #[test]
    fn results_hold_every_outcome() {
        for (left, right) in small_intervals().flat_map(|l| small_intervals().map(move |r| (l, r)))
        {
            for a in left.low..=left.high {
                for b in right.low..=right.high {
                    let holds = |interval, n| Interval::new(n, n).is_within(interval);
                    assert!(holds(left.add(right), a + b));
                    assert!(holds(left.multiply(right), a * b));
                    if b != 0 {
                        assert!(holds(left.divide(right), a / b));
                        assert!(holds(left.divide(right), a.div_euclid(b)));
                        assert!(holds(left.remainder(right), a % b));
                    }
                    if a < b {
                        assert!(holds(left.assuming(Comparison::Less, right), a));
                    }
                }
            }
        }
    }

    #[test]
    fn a_missing_bound_stays_missing() {
        let naturals = Interval::of(NumberType::UInt);
        let huge = Interval::new(1 << 70, 1 << 70);
        assert_eq!(naturals.add(huge.negate()).high, UNBOUNDED);
        assert_eq!(naturals.divide(huge), naturals);
        assert_eq!(naturals.multiply(huge.negate()), naturals.negate());
    }
}
