//! An execution that stays open, for a test file or a prompt: it loads programs and calls their
//! functions one after another on one heap, and goes on after an abort.
//!
//! Transactions may change its ledger in between. Its owner then calls [`Live::publish`] and
//! [`Live::detach`] before, and [`Live::relink`] after, so that both see one state.

use std::sync::{Arc, Mutex};

use mosso_check::{GlobalId, GlobalKind, ModuleId, World};
use mosso_runtime::{Abort, Context, Limits, Value as Inner, ops, stack, storage};
use mosso_types::{Location, TypeId};

use super::live_host::{LiveChain, LiveHost, LiveNatives, Shared, lock};
use crate::convert::{Exporter, revive, revived_type};
use crate::execute::initialize;
use crate::link::{Contracts, Linker};
use crate::program::Role;
use crate::session::new_epoch;
use crate::{Address, Diagnostic, Edition, Engine, Source, Value};

pub struct Live<'a, 'cx> {
    pub cx: &'a mut Context<'cx>,
    pub(super) shared: &'a Shared,
}

/// A program that is checked, and ready to be initialized.
pub struct Loaded {
    pub module: ModuleId,
    pub warnings: Vec<Diagnostic>,
    /// It and its imports from outside the ledger, each after those that it imports.
    transient: Vec<ModuleId>,
}

/// Copies of the values of some globals.
#[derive(Default)]
pub struct SavedGlobals(Vec<(GlobalId, Inner)>);

impl Live<'_, '_> {
    /// Opens an execution in the world of `engine`, for as long as `work` takes. Its settings
    /// must have been through [`for_live`](super::for_live).
    pub fn run<R: Send>(
        engine: &Engine,
        edition: Edition,
        chain: Arc<Mutex<dyn LiveChain>>,
        natives: Option<Arc<dyn LiveNatives>>,
        work: impl FnOnce(&mut Live<'_, '_>) -> R + Send,
    ) -> R {
        let config = engine.config.clone();
        let universe = stack::run(|| {
            (engine.pool).with_session(
                &config,
                edition,
                |_| false,
                |session| session.universe.clone(),
            )
        });
        let (links, names) = Default::default();
        let shared = &Arc::new(Shared {
            config,
            universe,
            chain,
            natives,
            links,
            names,
        });
        lock(&shared.links).epoch = new_epoch();
        let executor = shared.universe.executors.for_mode(shared.config.mode);
        let host = &mut LiveHost(Arc::clone(shared));
        Context::execute(
            &shared.universe.world,
            host,
            executor,
            Limits::default(),
            |cx| work(&mut Live { cx, shared }),
        )
    }

    /// Lets later programs import a contract that is not deployed yet. Once the same code is
    /// deployed, it is the same module.
    pub fn foresee(
        &mut self,
        Address(address): Address,
        name: &str,
        code: &str,
    ) -> Result<(), Vec<Diagnostic>> {
        let module = self.shared.link_contract(|mut linker| {
            let module = linker.new_contract(address, name, code);
            module.map_err(|_| linker.diagnostics)
        })?;
        let links = &mut *lock(&self.shared.links);
        for contracts in [&mut links.foreseen, &mut links.contracts] {
            contracts
                .entry(address)
                .or_default()
                .insert(name.into(), module);
        }
        Ok(())
    }

    /// Checks a program as a script.
    pub fn load(&mut self, source: &Source) -> Result<Loaded, Vec<Diagnostic>> {
        self.load_with(Role::Script, |linker| linker.program(source, None).ok())
    }

    /// Checks what was typed at a prompt, with all that the `earlier` entries declare in scope.
    pub fn load_entry(
        &mut self,
        source: &Source,
        earlier: &[ModuleId],
    ) -> Result<Loaded, Vec<Diagnostic>> {
        self.load_with(Role::Standalone, |linker| {
            linker.prompt_entry(source, earlier).ok()
        })
    }

    fn load_with(
        &mut self,
        role: Role,
        link: impl FnOnce(&mut Linker<'_>) -> Option<ModuleId>,
    ) -> Result<Loaded, Vec<Diagnostic>> {
        let loaded =
            self.shared
                .link(role.options(&self.shared.config), |mut linker| {
                    match link(&mut linker) {
                        Some(module) => Ok(Loaded {
                            module,
                            warnings: linker.diagnostics,
                            transient: linker.transient,
                        }),
                        None => Err(linker.diagnostics),
                    }
                })?;
        let links = &mut *lock(&self.shared.links);
        links.entry = Some(loaded.module);
        // Storage finds the types of a contract that came from a file as it does a deployed one's.
        for &module in &loaded.transient {
            if let Location::Address { address, name } = &self.cx.world.module(module).location {
                links
                    .contracts
                    .entry(*address)
                    .or_default()
                    .insert((**name).into(), module);
            }
        }
        Ok(loaded)
    }

    /// Runs the top-level code of a program, and of those of its imports that have not had their
    /// turn. Returns the value of a prompt entry's last expression.
    pub fn initialize(&mut self, loaded: &Loaded) -> Result<Inner, Abort> {
        let mut value = Inner::VOID;
        for &module in &loaded.transient {
            if !lock(&self.shared.links).initialized.contains(&module) {
                value = initialize(self.cx, module)?;
                lock(&self.shared.links).initialized.push(module);
            }
        }
        Ok(value)
    }

    /// Runs `work` with a limit of its own, and also returns the computation that it used.
    pub fn isolate<R>(
        &mut self,
        limit: Option<u64>,
        work: impl FnOnce(&mut Live<'_, '_>) -> R,
    ) -> (R, u64) {
        let shared = self.shared;
        self.cx.isolate(limit, |cx| {
            (work(&mut Live { cx, shared }), cx.computation())
        })
    }

    /// Hands the chain all that this execution has stored and emitted.
    pub fn publish(&mut self) -> Result<(), Abort> {
        let events = Exporter::new(self.cx, &mut lock(&self.shared.names)).events();
        self.cx.take_events();
        let pending = events.and_then(|events| Ok((storage::commit(self.cx)?, events)));
        // What cannot be stored is dropped, or it would fail every later attempt too.
        let (writes, events) = pending.or_else(|abort| self.detach().and(Err(abort)))?;
        let changes: Vec<_> = writes.iter().collect();
        if changes.is_empty() && events.is_empty() {
            return Ok(());
        }
        self.detach()?;
        let absorbed = lock(&self.shared.chain).absorb(&changes, &events);
        absorbed.map_err(|error| Abort::new("ledger", error.to_string()))?;
        self.relink()
    }

    /// Forgets all that was read from the ledger, and any change that was not published.
    pub fn detach(&mut self) -> Result<(), Abort> {
        let world = self.cx.world;
        self.cx.take_events();
        let links = lock(&self.shared.links);
        let deployed = links.contracts.values().flat_map(|names| names.values());
        let deployed = deployed.filter(|module| !links.initialized.contains(module));
        let classes = deployed.flat_map(|&module| &world.module(module).composites);
        for global in classes.filter_map(|&ty| world.class(ty)?.global) {
            ops::replace_global(self.cx, global, Inner::INVALID);
        }
        drop(links);
        storage::forget(self.cx)
    }

    /// Takes note of any change to the ledger's code.
    pub fn relink(&mut self) -> Result<(), Abort> {
        let fingerprint = storage::code_fingerprint(self.shared)?;
        if lock(&self.shared.links).fingerprint == fingerprint {
            return Ok(());
        }
        self.detach()?;
        let links = &mut *lock(&self.shared.links);
        (links.fingerprint, links.epoch) = (fingerprint, new_epoch());
        links.contracts = links.foreseen.clone();
        keep_imports(self.cx.world, links.entry, &mut links.contracts);
        Ok(())
    }

    /// Copies the variables of a program and its helpers. A resource cannot be copied.
    pub fn save_globals(&mut self, loaded: &Loaded) -> Result<SavedGlobals, Abort> {
        let world = self.cx.world;
        let mut saved = Vec::new();
        for (id, global) in world.globals() {
            let is_variable =
                global.kind == GlobalKind::Variable && !world.types.is_resource(global.ty);
            if is_variable && loaded.transient.contains(&global.module) {
                let value = ops::global(self.cx, id)?;
                saved.push((id, ops::copy_priced(self.cx, &value)?));
            }
        }
        Ok(SavedGlobals(saved))
    }

    pub fn restore_globals(&mut self, saved: &SavedGlobals) -> Result<(), Abort> {
        for (id, value) in &saved.0 {
            let copy = ops::copy_priced(self.cx, value)?;
            ops::replace_global(self.cx, *id, copy);
        }
        Ok(())
    }

    pub fn export(&mut self, value: &Inner) -> Result<Value, Abort> {
        Exporter::new(self.cx, &mut lock(&self.shared.names)).value(value)
    }

    /// Brings in a value of any kind of data, as a `ty`.
    pub fn import(&mut self, value: &Value, ty: TypeId) -> Result<Inner, Abort> {
        let scope = lock(&self.shared.links).entry;
        revive(
            self.cx,
            scope.ok_or_else(|| Abort::internal("no program is loaded"))?,
            value,
            ty,
        )
    }

    /// Brings in what `script` has just returned, as a `ty`. Its containers get the types that the
    /// script declares, which the exported value has lost.
    pub fn import_result(
        &mut self,
        script: &Source,
        value: &Value,
        ty: TypeId,
    ) -> Result<Inner, Abort> {
        let (shared, world) = (self.shared, self.cx.world);
        let (contracts, options) = (
            &mut Contracts::default(),
            Role::Script.options(&shared.config),
        );
        let mut linker = Linker::new(
            &shared.universe,
            shared,
            contracts,
            &shared.config.resolvers,
            options,
        );
        let module = linker
            .program(script, None)
            .map_err(|_| Abort::internal("a script that ran does not link"))?;
        let main = world
            .module(module)
            .entry_points
            .iter()
            .find(|(name, _)| **name == *"main");
        let declared = main.map_or(TypeId::ANY_STRUCT, |&(_, main)| {
            world.function(main).return_type
        });
        let declared = revived_type(self.cx, module, declared)?;
        let result = revive(self.cx, module, value, declared)?;
        ops::convert(self.cx, result, ty)
    }

    /// The error for an abort, placed in the user's code: calls inside supplied modules are left out.
    pub fn diagnose(&self, abort: &Abort) -> Diagnostic {
        let mut diagnostic = Diagnostic::from_abort(self.cx.world, abort);
        let supplied = &self.shared.config.extensions.supplied;
        let details = &mut *diagnostic.0;
        details.stack.retain(|frame| {
            supplied
                .iter()
                .all(|source| source.name() != frame.position.file())
        });
        details.position = details.stack.first().map(|frame| frame.position.clone());
        details.help = abort
            .cause::<Diagnostic>()
            .and_then(|cause| cause.0.help.clone());
        diagnostic
    }
}

/// Adds the contracts that `entry` was checked against, since its code goes on using them.
fn keep_imports(world: &World, entry: Option<ModuleId>, contracts: &mut Contracts) {
    let mut seen = Vec::new();
    let mut pending = Vec::from_iter(entry);
    while let Some(id) = pending.pop() {
        if seen.contains(&id) {
            continue;
        }
        seen.push(id);
        let module = world.module(id);
        if let Location::Address { address, name } = &module.location {
            contracts
                .entry(*address)
                .or_default()
                .insert((**name).into(), id);
        }
        pending.extend(&module.imports);
    }
}

/// An abort that [`Live::diagnose`] turns back into `error`, at the place of the call.
pub fn abort_with(error: Diagnostic) -> Abort {
    Abort::new(error.code(), error.message()).with_cause(error)
}
