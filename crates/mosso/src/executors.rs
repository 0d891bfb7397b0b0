//! The engines that run the functions of one world.

use std::sync::Arc;

use mosso_check::{ModuleId, World};
use mosso_interp::Interpreter;
use mosso_runtime::Executor;

use crate::{Config, Diagnostic, Mode, Stage};

pub(crate) struct Executors {
    interpreter: Interpreter,
}

impl Executors {
    pub(crate) fn new(_world: &Arc<World>, _config: &Config) -> Self {
        Self {
            interpreter: Interpreter,
        }
    }

    /// For [`Mode::Diff`], the compiled side.
    pub(crate) fn for_mode(&self, _mode: Mode) -> &dyn Executor {
        &self.interpreter
    }

    /// The text of a stage after the syntax tree.
    pub(crate) fn emit(&self, _module: ModuleId, stage: Stage) -> Result<String, Diagnostic> {
        let message = format!("this build has no compiler to emit {stage:?}");
        Err(Diagnostic::error("internal", message))
    }
}
