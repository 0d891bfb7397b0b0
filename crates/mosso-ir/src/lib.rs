//! The SSA intermediate representation of the Mosso Cadence engine.
