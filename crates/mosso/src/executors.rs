//! The engines that run the functions of one world.

use std::sync::Arc;

use mosso_check::{ModuleId, World};
use mosso_interp::Interpreter;
use mosso_jit::Jit;
use mosso_runtime::Executor;

use crate::tiering::Tiering;
use crate::{Config, Diagnostic, Mode, Stage};

pub(crate) struct Executors {
    jit: Arc<Jit>,
    tiering: Tiering,
}

impl Executors {
    pub(crate) fn new(world: &Arc<World>, config: &Config) -> Self {
        let options = mosso_jit::Options {
            optimize: !config.tuning.skips_passes,
            compact: config.tuning.is_compact,
            verify: config.verifies,
            perf_map: config.writes_perf_map,
        };
        let jit = Jit::new(Arc::clone(world), options);
        let tiering = Tiering::new(Arc::clone(&jit), config.tuning.tier_seed);
        Self { jit, tiering }
    }

    /// For [`Mode::Diff`], the compiled side.
    pub(crate) fn for_mode(&self, mode: Mode) -> &dyn Executor {
        match mode {
            Mode::Auto => &self.tiering,
            Mode::Jit | Mode::Diff => &*self.jit,
            Mode::Interpreter => &Interpreter,
        }
    }

    /// The text of a stage after the syntax tree.
    pub(crate) fn emit(&self, module: ModuleId, stage: Stage) -> Result<String, Diagnostic> {
        let stage = match stage {
            Stage::Ast | Stage::Ir => mosso_jit::Stage::Ir,
            Stage::Clif => mosso_jit::Stage::Clif,
            Stage::Asm => mosso_jit::Stage::Asm,
        };
        let text = self.jit.emit(module, stage);
        text.map_err(|abort| Diagnostic::error(abort.code(), abort.message()))
    }
}
