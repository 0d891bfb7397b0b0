//! An embeddable engine that runs Cadence smart contracts at native speed.
