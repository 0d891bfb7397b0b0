//! In-memory and durable ledgers for the Mosso Cadence engine.
