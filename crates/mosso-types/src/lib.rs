//! Interned types, subtyping and built-in signatures of the Mosso Cadence engine.
