//! The reference interpreter of the Mosso Cadence engine.
