//! Turns a source into a module: resolves its imports, theirs in turn, and checks what is new.
//!
//! Linking recurses as deeply as the parser does, so it belongs on the large stack.

mod detect;
mod imports;
mod pin;
mod resolve;

use std::sync::Arc;

use foldhash::{HashMap, HashSet};
use mosso_check::{Input, ModuleId, Options, ProgramKind, ResolvedImport, World};
use mosso_runtime::Abort;
use mosso_runtime::storage::{self, Records};
use mosso_syntax::ast::{self, Program};
use mosso_syntax::{Arena, ParseOptions, Span};
use mosso_types::Location;

pub(crate) use detect::Detector;
pub(crate) use imports::Declaration;

use crate::universe::{Unit, Universe, Verdict};
use crate::{Address, Diagnostic, Resolver, Source};

/// The longest chain of imports.
const MAX_IMPORT_DEPTH: usize = 256;

/// What a contract that is on the ledger is checked under: it was accepted once, whatever the
/// options were then.
const DEPLOYED: Options = Options {
    kind: ProgramKind::Contract,
    lenient: true,
    flow_compat: true,
    files_share_account: false,
};

/// The modules of the contracts on a ledger, by address and name, as far as they are known.
pub(crate) type Contracts = HashMap<u64, HashMap<Box<str>, ModuleId>>;

/// Linking failed, and the linker's diagnostics say why.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Failed;

type Linked<T> = Result<T, Failed>;

/// Where a unit comes from, which decides where its own imports may come from.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Provenance {
    /// The user's program, or what a resolver found.
    Outside,
    /// A contract on its way onto the ledger.
    Deploying,
    Deployed,
    /// A contract that comes with the engine.
    Supplied,
}

/// The state of one request to link.
pub(crate) struct Linker<'a> {
    universe: &'a Universe,
    ledger: &'a dyn Records,
    contracts: &'a mut Contracts,
    resolvers: &'a [Arc<dyn Resolver>],
    options: Options,
    /// The units being linked, outermost first.
    chain: Vec<Unit>,
    finished: HashMap<Unit, Linked<ModuleId>>,
    /// What an entry at a prompt sees without importing it.
    earlier_entries: Vec<ModuleId>,
    /// The contracts that the running transaction has added, which new code may import.
    pub(crate) undeployed: &'a [ModuleId],
    /// The modules that are not on the ledger, each after those that it imports.
    pub(crate) transient: Vec<ModuleId>,
    /// Every error, and the warnings about the outermost unit.
    pub(crate) diagnostics: Vec<Diagnostic>,
    /// Whether a resolver had a say, so that the same request may end otherwise next time.
    pub(crate) used_resolver: bool,
    /// Whether the modules may be left unprepared, since none is to run.
    pub(crate) only_checks: bool,
}

impl<'a> Linker<'a> {
    pub(crate) fn new(
        universe: &'a Universe,
        ledger: &'a dyn Records,
        contracts: &'a mut Contracts,
        resolvers: &'a [Arc<dyn Resolver>],
        options: Options,
    ) -> Self {
        Self {
            universe,
            ledger,
            contracts,
            resolvers,
            options,
            chain: Vec::new(),
            finished: HashMap::default(),
            earlier_entries: Vec::new(),
            undeployed: &[],
            transient: Vec::new(),
            diagnostics: Vec::new(),
            used_resolver: false,
            only_checks: false,
        }
    }

    /// Links a program that stays off the ledger.
    pub(crate) fn program(
        &mut self,
        source: &Source,
        account: Option<Address>,
    ) -> Linked<ModuleId> {
        let unit = outside_unit(source, account);
        self.link(&unit, Provenance::Outside)
    }

    /// Links the code that an account is about to get.
    pub(crate) fn new_contract(
        &mut self,
        address: u64,
        name: &str,
        code: &str,
    ) -> Linked<ModuleId> {
        self.link(
            &self.contract_unit(address, name, code),
            Provenance::Deploying,
        )
    }

    /// Links a contract of the ledger, if it is there.
    pub(crate) fn deployed(&mut self, address: u64, name: &str) -> Linked<Option<ModuleId>> {
        if let Some(module) = self
            .contracts
            .get(&address)
            .and_then(|names| names.get(name))
        {
            return Ok(Some(*module));
        }
        let Some(code) = self.read(storage::stored_code(self.ledger, address, name))? else {
            return Ok(None);
        };
        let unit = self.contract_unit(address, name, &code);
        let module = self.link(&unit, Provenance::Deployed)?;
        let names = self.contracts.entry(address).or_default();
        names.insert(name.into(), module);
        Ok(Some(module))
    }

    pub(crate) fn find_undeployed(&self, address: u64, name: &str) -> Option<ModuleId> {
        self.undeployed.iter().copied().find(|&module| {
            let location = &self.universe.world.module(module).location;
            matches!(location, Location::Address { address: at, name: own }
                if *at == address && **own == *name)
        })
    }

    /// The name of the first contract or contract interface that a source declares.
    pub(crate) fn contract_name(&mut self, source: &Source) -> Linked<String> {
        if let Some(name) = source.contents.contract_name() {
            return Ok(name.to_owned());
        }
        // The source is refused in any case, and this finds the best reason.
        let arena = Arena::new();
        let program = self.parse(&arena, source, Provenance::Outside)?;
        first_contract(&program).map(str::to_owned).ok_or_else(|| {
            let message = "there is no contract or contract interface to deploy";
            let error = Diagnostic::error("missing-contract", message);
            self.fail(error.at(&source.contents, Span::default()))
        })
    }

    /// Links what was typed at a prompt. Its name must differ from those of the `earlier` entries.
    pub(crate) fn prompt_entry(
        &mut self,
        source: &Source,
        earlier: &[ModuleId],
    ) -> Linked<ModuleId> {
        self.earlier_entries = earlier.to_vec();
        let unit = Unit {
            source: source.clone(),
            location: Location::Repl,
        };
        self.link(&unit, Provenance::Outside)
    }

    /// Its name does not depend on the file that it was deployed from, since caches outlive that,
    /// unless the engine has been told how to name contracts.
    fn contract_unit(&self, address: u64, name: &str, code: &str) -> Unit {
        let name = name.into();
        let location = Location::Address { address, name };
        let namer = self.universe.extensions.contract_namer.as_ref();
        let name = namer.and_then(|namer| namer(code));
        Unit {
            source: Source::new(name.unwrap_or_else(|| location.to_string()), code),
            location,
        }
    }

    fn link(&mut self, unit: &Unit, provenance: Provenance) -> Linked<ModuleId> {
        if let Some(finished) = self.finished.get(unit) {
            return *finished;
        }
        if self.chain.contains(unit) || self.chain.len() >= MAX_IMPORT_DEPTH {
            return Err(self.refuse_chain(unit));
        }
        self.chain.push(unit.clone());
        let linked = self.link_new(unit, provenance);
        self.chain.pop();
        if let (Ok(module), false) = (linked, self.only_checks) {
            self.universe.world.prepare(module);
        }
        self.finished.insert(unit.clone(), linked);
        if provenance == Provenance::Outside {
            self.transient.extend(linked);
        }
        linked
    }

    fn link_new(&mut self, unit: &Unit, provenance: Provenance) -> Linked<ModuleId> {
        let (arena, mut program) = (Arena::new(), None);
        let imports = match self.universe.imports_of(unit) {
            Some(imports) => imports,
            None => {
                let program = program.insert(self.parse(&arena, &unit.source, provenance)?);
                program.imports().map(Declaration::from).collect()
            }
        };
        let resolved = self.resolve_all(&unit.source, &imports, provenance)?;
        let imported: Vec<_> = resolved.iter().map(|import| import.module).collect();
        let options = match provenance {
            Provenance::Deploying => self.options,
            Provenance::Outside if self.chain.len() == 1 => self.options,
            Provenance::Outside => Options {
                kind: ProgramKind::Script,
                ..self.options
            },
            Provenance::Deployed | Provenance::Supplied => {
                if let Some(module) = self.universe.module(unit, &imported) {
                    return Ok(module);
                }
                match provenance {
                    Provenance::Supplied => Options {
                        kind: ProgramKind::Script,
                        ..DEPLOYED
                    },
                    _ => DEPLOYED,
                }
            }
        };
        if let Some(verdict) = self.universe.verdict(unit, &imported, options) {
            return self.accept(verdict);
        }
        let program = program.map_or_else(|| self.parse(&arena, &unit.source, provenance), Ok)?;
        let verdict = self.check(unit, &program, &resolved, options);
        self.accept((self.universe).record(unit, imports, &imported, options, verdict))
    }

    fn parse<'s>(
        &mut self,
        arena: &'s Arena,
        source: &'s Source,
        provenance: Provenance,
    ) -> Linked<Program<'s>> {
        let mut options = ParseOptions::new(self.universe.world.edition());
        if provenance == Provenance::Supplied {
            options = options.with_native();
        }
        let parsed = mosso_syntax::parse(arena, source.text(), options);
        if !parsed.diagnostics.iter().any(|found| found.is_error()) {
            return Ok(parsed.program);
        }
        self.diagnostics.extend(located(source, parsed.diagnostics));
        Err(Failed)
    }

    fn check(
        &self,
        unit: &Unit,
        program: &Program<'_>,
        imports: &[ResolvedImport],
        options: Options,
    ) -> Verdict {
        let input = Input {
            program,
            source: Arc::new(unit.source.contents.clone()),
            location: unit.location.clone(),
            imports,
            prelude: match unit.location {
                Location::Repl => &self.earlier_entries,
                _ => &[],
            },
            options,
        };
        let checked = mosso_check::check(&self.universe.world, &input);
        Verdict {
            module: checked.module,
            diagnostics: located(&unit.source, checked.diagnostics).collect(),
        }
    }

    fn accept(&mut self, verdict: Verdict) -> Linked<ModuleId> {
        let is_outermost = self.chain.len() == 1;
        let found = verdict.diagnostics.into_iter();
        self.diagnostics
            .extend(found.filter(|found| is_outermost || found.is_error()));
        verdict.module.ok_or(Failed)
    }

    fn refuse_chain(&mut self, unit: &Unit) -> Failed {
        let error = match self.chain.iter().position(|other| other == unit) {
            Some(start) => {
                let cycle = self.chain[start..].iter().chain([unit]);
                let names: Vec<_> = cycle.map(|unit| unit.source.name()).collect();
                let message = format!("imports form a cycle: {}", names.join(" -> "));
                Diagnostic::error("import-cycle", message)
                    .with_help("move what both need into a file of its own")
            }
            None => {
                let message = format!("imports nest deeper than {MAX_IMPORT_DEPTH} levels");
                Diagnostic::error("import-depth", message)
            }
        };
        self.fail(error)
    }

    fn read<T>(&mut self, result: Result<T, Abort>) -> Linked<T> {
        result.map_err(|abort| self.fail(Diagnostic::error(abort.code(), abort.message())))
    }

    fn fail(&mut self, error: Diagnostic) -> Failed {
        self.diagnostics.push(error);
        Failed
    }
}

/// These modules and all that they import, directly or not.
pub(crate) fn reachable<'w>(
    world: &'w World,
    modules: &[ModuleId],
) -> impl Iterator<Item = ModuleId> + use<'w> {
    let mut seen: HashSet<_> = modules.iter().copied().collect();
    let mut pending = modules.to_vec();
    std::iter::from_fn(move || {
        let module = pending.pop()?;
        let imports = world.module(module).imports.iter();
        pending.extend(imports.filter(|&&import| seen.insert(import)));
        Some(module)
    })
}

fn outside_unit(source: &Source, account: Option<Address>) -> Unit {
    let in_account = account.and_then(|Address(address)| {
        let name = source.contents.contract_name()?.into();
        Some(Location::Address { address, name })
    });
    Unit {
        source: source.clone(),
        location: in_account.unwrap_or_else(|| Location::File(source.name().into())),
    }
}

fn first_contract<'s>(program: &Program<'s>) -> Option<&'s str> {
    program
        .declarations()
        .find_map(|declaration| match declaration {
            ast::Declaration::Composite(composite)
                if composite.kind == ast::CompositeKind::Contract =>
            {
                Some(composite.name.name)
            }
            _ => None,
        })
}

fn located(
    source: &Source,
    found: Vec<mosso_syntax::Diagnostic>,
) -> impl Iterator<Item = Diagnostic> {
    (found.into_iter()).map(|found| Diagnostic::found_in(&source.contents, found))
}
