//! The checker and typed tree of the Mosso Cadence engine.
