//! An engine that runs Cadence, the smart-contract language of the Flow blockchain, at native speed.
//!
//! An [`Engine`] checks, compiles and caches programs, and may be shared between threads. A
//! [`Ledger`](ledger::Ledger) holds accounts, contracts and stored values. Each execution takes a
//! [`Source`] and a [`Request`], and gives an [`Outcome`].
//!
//! ```
//! use mosso::ledger::MemoryLedger;
//! use mosso::{Address, Config, Engine, Request, Source, Value};
//!
//! let engine = Engine::new(Config::new());
//! let mut ledger = MemoryLedger::new();
//!
//! let counter = Source::new("Counter.cdc", "
//!     access(all) contract Counter {
//!         access(all) event Added(amount: UInt64)
//!         access(all) var total: UInt64
//!         access(all) fun add(_ amount: UInt64) {
//!             self.total = self.total + amount
//!             emit Added(amount: amount)
//!         }
//!         init() { self.total = 0 }
//!     }");
//! engine.deploy(&mut ledger, &counter, Address(1), &Request::new()).into_result()?;
//!
//! let add = Source::new("add.cdc", "
//!     import Counter from 0x01
//!     transaction(amount: UInt64) { execute { Counter.add(amount) } }");
//! let added = engine.transact(&mut ledger, &add, &Request::new().argument(5_u64)).into_result()?;
//! assert_eq!(added.events()[0].field("amount"), Some(&Value::from(5_u64)));
//!
//! let total = Source::new("total.cdc", "
//!     import Counter from 0x01
//!     access(all) fun main(): UInt64 { return Counter.total }");
//! let read = engine.script(&ledger, &total, &Request::new()).into_result()?;
//! assert_eq!(read.value(), Some(&Value::from(5_u64)));
//! # Ok::<(), mosso::Diagnostic>(())
//! ```

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod account;
mod compare;
mod config;
mod convert;
mod diagnostic;
mod emit;
mod engine;
mod execute;
mod executors;
mod host;
#[doc(hidden)]
pub mod internals;
mod json;
mod link;
mod outcome;
mod pool;
mod program;
mod request;
mod resolver;
mod session;
mod source;
mod text;
mod tiering;
mod universe;
mod value;

pub use account::{Account, Contract};
pub use config::{Config, Mode};
pub use diagnostic::{Diagnostic, Frame, Position, Severity, Style};
pub use emit::Stage;
pub use engine::Engine;
pub use mosso_syntax::Edition;
pub use outcome::{Outcome, Status};
pub use request::Request;
pub use resolver::{Import, IncludeFolder, RelativeFiles, Resolved, Resolver};
pub use source::Source;
pub use text::printable;
pub use value::{
    Address, Capability, Composite, CompositeKind, Number, Path, Type, Value, ValueError,
};

/// Where accounts, contracts and stored values live: in memory, in a file, or in a store of your own.
pub mod ledger {
    pub use mosso_ledger::{
        Change, Changes, DurableLedger, Ledger, LedgerError, MemoryLedger, Overlay,
    };
}
