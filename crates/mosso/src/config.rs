//! The settings of an engine.

use std::sync::Arc;

use crate::internals::{Extensions, Tuning};
use crate::{Edition, Resolver};

/// Which of the two engines runs the code. Results never depend on it.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Mode {
    /// Cold code is interpreted, and hot code compiled.
    #[default]
    Auto,
    /// All code is compiled.
    Jit,
    /// No code is compiled.
    Interpreter,
    /// Each program runs interpreted and then compiled, from the same state. If the two differ in
    /// result, logs, events, error, computation or storage writes, the status is
    /// [`Diverged`](crate::Status::Diverged).
    Diff,
}

/// The settings of an [`Engine`](crate::Engine).
#[derive(Clone)]
#[must_use]
pub struct Config {
    pub(crate) edition: Option<Edition>,
    pub(crate) mode: Mode,
    pub(crate) is_lenient: bool,
    pub(crate) is_flow_compatible: bool,
    pub(crate) writes_perf_map: bool,
    pub(crate) verifies: bool,
    pub(crate) tuning: Tuning,
    pub(crate) extensions: Extensions,
    pub(crate) cache_budget: usize,
    pub(crate) resolvers: Vec<Arc<dyn Resolver>>,
}

impl Config {
    /// Detects the edition, compiles hot code, and imports from nowhere but a ledger.
    pub fn new() -> Self {
        Self {
            edition: None,
            mode: Mode::Auto,
            is_lenient: false,
            is_flow_compatible: false,
            writes_perf_map: false,
            verifies: false,
            tuning: Tuning::default(),
            extensions: Extensions::default(),
            cache_budget: 64 << 20,
            resolvers: Vec::new(),
        }
    }

    /// Takes every program to be of this edition. Otherwise a ledger's edition decides, and
    /// failing that, what the program and its imports use.
    pub fn edition(mut self, edition: Edition) -> Self {
        self.edition = Some(edition);
        self
    }

    /// Chooses the engine.
    pub fn mode(mut self, mode: Mode) -> Self {
        self.mode = mode;
        self
    }

    /// Lets declarations go without an access modifier, and statements and events stand at the
    /// top level.
    pub fn lenient(mut self, is_lenient: bool) -> Self {
        self.is_lenient = is_lenient;
        self
    }

    /// In the classic edition, only warns of the rules that Flow itself never enforced.
    pub fn flow_compat(mut self, is_flow_compatible: bool) -> Self {
        self.is_flow_compatible = is_flow_compatible;
        self
    }

    /// Names compiled functions for profilers, in `/tmp/perf-PID.map`.
    pub fn perf_map(mut self, writes_perf_map: bool) -> Self {
        self.writes_perf_map = writes_perf_map;
        self
    }

    /// Verifies the compiler's output after each of its passes.
    pub fn verify(mut self, verifies: bool) -> Self {
        self.verifies = verifies;
        self
    }

    /// Roughly how many bytes of checked and compiled code to keep for each edition: 64 MiB unless
    /// set. Past that, the engine drops it all when it next meets a new program, and builds again
    /// what is still in use.
    pub fn cache_budget(mut self, bytes: usize) -> Self {
        self.cache_budget = bytes;
        self
    }

    /// Adds a way to find the imports that no ledger has. Resolvers are asked in the order in
    /// which they were added.
    pub fn resolver(mut self, resolver: impl Resolver + 'static) -> Self {
        self.resolvers.push(Arc::new(resolver));
        self
    }
}

impl Default for Config {
    fn default() -> Self {
        Self::new()
    }
}
