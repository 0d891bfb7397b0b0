//! Mosso's benches.
