//! Values, heap, built-in library and storage of the Mosso Cadence engine.
