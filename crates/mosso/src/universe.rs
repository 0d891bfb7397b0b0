//! A world of checked programs, its compiled code, and the cache by which both are found.
//!
//! Nothing in a universe is freed singly. When it has outgrown its budget the engine starts another,
//! and this one goes when its last execution ends.

use std::sync::atomic::{AtomicBool, AtomicUsize, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use foldhash::HashMap;
use mosso_check::{ModuleId, Options, World};
use mosso_types::Location;

use crate::executors::Executors;
use crate::internals::Extensions;
use crate::link::Declaration;
use crate::{Config, Diagnostic, Edition, Source};

/// Estimates of the memory that checked and compiled code takes, in bytes.
const COST_OF_SOURCE_BYTE: usize = 24;
const COST_OF_MODULE: usize = 2 << 10;
const COST_OF_FUNCTION: usize = 4 << 10;
const COST_OF_TYPE: usize = 160;

const MAX_TYPES: usize = 1 << 19;

pub(crate) struct Universe {
    pub(crate) world: Arc<World>,
    pub(crate) executors: Executors,
    pub(crate) extensions: Extensions,
    budget: usize,
    /// Of the sources, including those that were refused.
    cost: AtomicUsize,
    is_retired: AtomicBool,
    /// Never held while a program is checked or runs.
    units: Mutex<HashMap<Unit, Versions>>,
}

/// A source at a location. With the modules that it imports, that decides what module it is.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub(crate) struct Unit {
    pub(crate) source: Source,
    pub(crate) location: Location,
}

struct Versions {
    imports: Arc<[Declaration]>,
    by_imports: HashMap<Box<[ModuleId]>, Version>,
}

#[derive(Default)]
struct Version {
    /// The rules decide only whether a program is accepted, so all that accept it share a module.
    module: Option<ModuleId>,
    verdicts: Vec<(Options, Verdict)>,
}

#[derive(Clone, Default)]
pub(crate) struct Verdict {
    /// Absent if there is an error.
    pub(crate) module: Option<ModuleId>,
    pub(crate) diagnostics: Vec<Diagnostic>,
}

impl Universe {
    pub(crate) fn new(edition: Edition, config: &Config) -> Self {
        let mut world = World::new(edition);
        world.outlives_aborts = config.extensions.outlives_aborts;
        world.instrumentation = config.extensions.instrumentation.clone();
        let world = Arc::new(world);
        Self {
            extensions: config.extensions.clone(),
            executors: Executors::new(&world, config),
            world,
            budget: config.cache_budget,
            cost: AtomicUsize::new(0),
            is_retired: AtomicBool::new(false),
            units: Mutex::default(),
        }
    }

    pub(crate) fn is_full(&self) -> bool {
        let cost = self.cost.load(Ordering::Relaxed)
            + self.world.function_count() * COST_OF_FUNCTION
            + self.world.types.count() * COST_OF_TYPE;
        cost > self.budget || self.has_too_many_types()
    }

    /// Programs make types as they run, so even those that are known can grow a world.
    pub(crate) fn has_too_many_types(&self) -> bool {
        self.world.types.count() > MAX_TYPES
    }

    pub(crate) fn retire(&self) {
        self.is_retired.store(true, Ordering::Relaxed);
    }

    pub(crate) fn is_retired(&self) -> bool {
        self.is_retired.load(Ordering::Relaxed)
    }

    /// Notes that something about this source is kept for as long as the universe.
    fn account_for(&self, source: &Source) {
        let cost = COST_OF_MODULE + source.text().len() * COST_OF_SOURCE_BYTE;
        self.cost.fetch_add(cost, Ordering::Relaxed);
    }

    /// What the unit imports, if it has been checked before.
    pub(crate) fn imports_of(&self, unit: &Unit) -> Option<Arc<[Declaration]>> {
        Some(Arc::clone(&self.units().get(unit)?.imports))
    }

    /// What the checker said of the unit under these options.
    pub(crate) fn verdict(
        &self,
        unit: &Unit,
        imported: &[ModuleId],
        options: Options,
    ) -> Option<Verdict> {
        let units = self.units();
        let verdicts = &units.get(unit)?.by_imports.get(imported)?.verdicts;
        let found = verdicts.iter().find(|(checked, _)| *checked == options);
        found.map(|(_, verdict)| verdict.clone())
    }

    /// The unit's module, under whichever options it was accepted.
    pub(crate) fn module(&self, unit: &Unit, imported: &[ModuleId]) -> Option<ModuleId> {
        self.units().get(unit)?.by_imports.get(imported)?.module
    }

    /// Keeps a verdict and returns it. If the unit has a module already, as it does when another
    /// thread was quicker, that one stands: two modules would have distinct types.
    pub(crate) fn record(
        &self,
        unit: &Unit,
        imports: Arc<[Declaration]>,
        imported: &[ModuleId],
        options: Options,
        mut verdict: Verdict,
    ) -> Verdict {
        self.account_for(&unit.source);
        let mut units = self.units();
        let versions = units.entry(unit.clone()).or_insert_with(|| Versions {
            imports,
            by_imports: HashMap::default(),
        });
        let version = versions.by_imports.entry(imported.into()).or_default();
        verdict.module = verdict.module.map(|new| *version.module.get_or_insert(new));
        version.verdicts.push((options, verdict.clone()));
        verdict
    }

    fn units(&self) -> MutexGuard<'_, HashMap<Unit, Versions>> {
        self.units.lock().unwrap_or_else(PoisonError::into_inner)
    }
}
