//! The time of every block. It stands still unless a test moves it, so that runs repeat.

use std::sync::Arc;

/// In the units of a `UFix64`.
const SECOND: u64 = 100_000_000;

/// Cheap to clone.
#[derive(Clone)]
pub(super) struct Clock {
    start: u64,
    /// By rising height: from which block on the time was what.
    moves: Arc<Vec<(u64, u64)>>,
}

impl Clock {
    pub(super) fn new(unix_time: u64) -> Clock {
        Clock {
            start: unix_time.saturating_mul(SECOND),
            moves: Arc::default(),
        }
    }

    fn timestamp_at(&self, height: u64) -> u64 {
        let earlier = &self.moves[..self.moves.partition_point(|&(from, _)| from <= height)];
        earlier
            .last()
            .map_or(self.start, |&(_, timestamp)| timestamp)
    }

    /// In whole seconds since 1970, as on Flow.
    pub(super) fn time_at(&self, height: u64) -> u64 {
        self.timestamp_at(height) / SECOND
    }

    /// Adds a `Fix64` to the time from `height` on, unless that takes it out of range.
    pub(super) fn advance(&mut self, height: u64, delta: i64) -> Option<()> {
        let timestamp = self.timestamp_at(height).checked_add_signed(delta)?;
        Arc::make_mut(&mut self.moves).push((height, timestamp));
        Some(())
    }

    /// Undoes the moves after the block at `height`.
    pub(super) fn rewind(&mut self, height: u64) {
        Arc::make_mut(&mut self.moves).retain(|&(from, _)| from <= height);
    }
}
