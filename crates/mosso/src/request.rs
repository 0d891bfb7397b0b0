//! What one execution is given besides its program.

use std::fmt;
use std::sync::Arc;

use mosso_runtime::Limits;

use crate::{Address, Value};

/// The arguments, signers and limits of an execution. One request may be used many times.
///
/// ```
/// use mosso::{Address, Request};
///
/// let request = Request::new()
///     .literal("1.5")
///     .argument(Address(2))
///     .signer(Address(1))
///     .compute_limit(10_000);
/// ```
#[derive(Clone)]
#[must_use]
pub struct Request {
    pub(crate) arguments: Vec<Argument>,
    pub(crate) signers: Vec<Address>,
    pub(crate) entry: Option<String>,
    pub(crate) limits: Limits,
    pub(crate) block_height: u64,
    /// In seconds since 1970.
    pub(crate) block_time: u64,
    /// The times of the blocks by height, where they are not one second apart.
    pub(crate) block_times: Option<Arc<dyn Fn(u64) -> u64 + Send + Sync>>,
    pub(crate) transaction_index: u32,
    pub(crate) random_seed: [u8; 32],
    pub(crate) log_sink: Option<Arc<LogSink>>,
}

pub(crate) type LogSink = dyn Fn(&str) + Send + Sync;

#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Argument {
    Value(Value),
    Literal(String),
}

impl Request {
    /// No arguments, no signers, no limit on computation, and 1 GiB of memory.
    pub fn new() -> Self {
        Self {
            arguments: Vec::new(),
            signers: Vec::new(),
            entry: None,
            limits: Limits::default(),
            block_height: 0,
            block_time: 0,
            block_times: None,
            transaction_index: 0,
            random_seed: [0; 32],
            log_sink: None,
        }
    }

    /// Adds an argument. It is validated in full against the type of its parameter.
    pub fn argument(self, value: impl Into<Value>) -> Self {
        self.arguments([value.into()])
    }

    /// Adds several arguments.
    pub fn arguments(mut self, values: impl IntoIterator<Item = Value>) -> Self {
        self.arguments
            .extend(values.into_iter().map(Argument::Value));
        self
    }

    /// Adds an argument written as a Cadence literal of its parameter's type, such as `1.5` or
    /// `{"a": [0x01]}`. A `String` needs no quotes.
    pub fn literal(mut self, text: impl Into<String>) -> Self {
        self.arguments.push(Argument::Literal(text.into()));
        self
    }

    /// Adds a signer to a transaction. If the address has no account, it gets one. The engine
    /// checks no signature: naming a signer grants the transaction that account.
    pub fn signer(mut self, address: Address) -> Self {
        self.signers.push(address);
        self
    }

    /// Calls this function of a program or script in place of `main`.
    pub fn entry(mut self, function: impl Into<String>) -> Self {
        self.entry = Some(function.into());
        self
    }

    /// Aborts the program after this many units of computation.
    pub fn compute_limit(mut self, units: u64) -> Self {
        self.limits.computation = Some(units);
        self
    }

    /// Aborts the program when its values take more than this many bytes. Unlike computation,
    /// memory is not counted alike in every [`Mode`](crate::Mode).
    pub fn memory_limit(mut self, bytes: usize) -> Self {
        self.limits.memory = bytes;
        self
    }

    /// Sets the current block: its height, and its time in seconds since 1970. Both are 0 unless
    /// set. The blocks before it count as one second apart.
    pub fn block(mut self, height: u64, unix_time: u64) -> Self {
        (self.block_height, self.block_time) = (height, unix_time);
        self
    }

    /// Seeds the program's random numbers. Without a seed of its own, every execution in a block
    /// draws the same ones.
    pub fn random_seed(mut self, seed: [u8; 32]) -> Self {
        self.random_seed = seed;
        self
    }

    /// Hands each log to `sink` as it is made, and keeps none in the outcome.
    pub fn on_log(mut self, sink: impl Fn(&str) + Send + Sync + 'static) -> Self {
        self.log_sink = Some(Arc::new(sink));
        self
    }
}

impl Default for Request {
    fn default() -> Self {
        Self::new()
    }
}

impl fmt::Debug for Request {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.debug_struct("Request")
            .field("arguments", &self.arguments)
            .field("signers", &self.signers)
            .field("entry", &self.entry)
            .field("limits", &self.limits)
            .finish_non_exhaustive()
    }
}
