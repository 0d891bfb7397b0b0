//! Native code generation for the Mosso Cadence engine.
