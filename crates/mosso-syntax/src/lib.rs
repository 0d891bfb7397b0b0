//! Sources, diagnostics, lexer and parser of the Mosso Cadence engine.
