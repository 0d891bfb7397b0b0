//! What the test framework adds to an engine.

use std::sync::Arc;

use mosso_check::Instrumentation;

use crate::{Config, Source};

type ContractNamer = dyn Fn(&str) -> Option<String> + Send + Sync;

#[derive(Clone, Default)]
pub(crate) struct Extensions {
    pub(crate) instrumentation: Option<Arc<dyn Instrumentation>>,
    pub(crate) outlives_aborts: bool,
    /// Modules that are imported by their name, and may have `native` functions.
    pub(crate) supplied: Vec<Source>,
    pub(crate) contract_namer: Option<Arc<ContractNamer>>,
}

/// Has the engine pass each function that it checks through `instrumentation`.
pub fn instrument(mut config: Config, instrumentation: Arc<dyn Instrumentation>) -> Config {
    config.extensions.instrumentation = Some(instrumentation);
    config
}

/// Makes the settings fit for a [`Live`](super::Live): its code leaves values usable after an abort,
/// and nothing is evicted, since its types and those of the engine's other executions must be one.
pub fn for_live(mut config: Config) -> Config {
    config.extensions.outlives_aborts = true;
    config.cache_budget(usize::MAX)
}

/// Makes `import name` mean `code`, whose `native` functions only a [`Live`](super::Live) can run.
pub fn supply(mut config: Config, name: &str, code: &str) -> Config {
    config.extensions.supplied.push(Source::new(name, code));
    config
}

/// Has diagnostics show a deployed contract under the name that `namer` gives for its code. The
/// name is part of a module's identity, so the answer for one text must never change.
pub fn name_contracts(
    mut config: Config,
    namer: impl Fn(&str) -> Option<String> + Send + Sync + 'static,
) -> Config {
    config.extensions.contract_namer = Some(Arc::new(namer));
    config
}
