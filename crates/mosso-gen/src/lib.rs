//! A generator of well-typed Cadence programs for testing Mosso.
