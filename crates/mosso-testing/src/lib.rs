//! The Cadence Test framework on the Mosso engine.
