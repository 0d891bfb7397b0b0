//! Mosso's tests.
