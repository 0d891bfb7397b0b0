//! Decides which modules an import means: supplied ones, then the ledger's, then a resolver's.

use mosso_check::{ModuleId, ProgramKind, ResolvedImport};
use mosso_runtime::accounts;
use mosso_runtime::storage::{self, Space};
use mosso_syntax::Span;
use mosso_types::Location;

use super::imports::{Declaration, Origin, Wanted};
use super::{Failed, Linked, Linker, Provenance, reachable};
use crate::universe::Unit;
use crate::{Address, Diagnostic, Resolved, Source};

impl Linker<'_> {
    /// Goes on after an import that fails, so that one run reports them all.
    pub(super) fn resolve_all(
        &mut self,
        importer: &Source,
        imports: &[Declaration],
        provenance: Provenance,
    ) -> Linked<Vec<ResolvedImport>> {
        let mut resolved: Vec<ResolvedImport> = Vec::new();
        let mut outcome = Ok(());
        for (declaration, import) in imports.iter().enumerate() {
            let first = resolved.len();
            for wanted in import.wanted() {
                let known = self.diagnostics.len();
                let Ok(modules) = self.resolve(importer, wanted, provenance) else {
                    self.place_errors(known, importer, wanted.span);
                    outcome = Err(Failed);
                    continue;
                };
                for module in modules {
                    if !resolved[first..].iter().any(|other| other.module == module) {
                        resolved.push(ResolvedImport {
                            declaration,
                            module,
                        });
                    }
                }
            }
        }
        outcome.map(|()| resolved)
    }

    fn resolve(
        &mut self,
        importer: &Source,
        wanted: Wanted<'_>,
        provenance: Provenance,
    ) -> Linked<Vec<ModuleId>> {
        match (wanted.origin, wanted.name) {
            (Origin::Identifier(_), Some("Comparison")) => return Ok(Vec::new()),
            (Origin::Identifier(_), Some("Crypto")) => return Ok(vec![self.crypto()?]),
            _ => {}
        }
        if matches!(provenance, Provenance::Outside | Provenance::Supplied)
            && self.universe.world.edition().has_test_framework()
            && let Origin::Identifier(name) | Origin::Path(name) = wanted.origin
            && let Some(module) = self.supplied(name)?
        {
            return Ok(vec![module]);
        }
        let on_ledger = self.resolve_on_ledger(wanted, provenance)?;
        if provenance == Provenance::Deploying {
            self.refuse_dependents(&on_ledger)?;
        }
        if !on_ledger.is_empty() {
            return Ok(on_ledger);
        }
        if provenance == Provenance::Outside && !self.resolvers.is_empty() {
            self.used_resolver = true;
            let answer = wanted.resolve(importer, self.resolvers);
            if let Some(Resolved { source, account }) = answer.map_err(|error| self.fail(error))? {
                // What a transaction stores must not pass for a type of a deployed contract.
                let account = account.filter(|_| self.options.kind != ProgramKind::Transaction);
                return Ok(vec![self.program(&source, account)?]);
            }
        }
        match wanted.name {
            Some("Crypto") => Ok(vec![self.crypto()?]),
            _ => Err(self.fail(wanted.unresolved(provenance == Provenance::Outside))),
        }
    }

    fn resolve_on_ledger(
        &mut self,
        wanted: Wanted<'_>,
        provenance: Provenance,
    ) -> Linked<Vec<ModuleId>> {
        let (address, name) = match (wanted.origin, wanted.name) {
            (&Origin::Address(address), Some(name)) => (Some(address), name),
            (&Origin::Address(address), None) => return self.all_deployed(address),
            (_, Some(name)) => (self.address_of(name, provenance)?, name),
            (_, None) => return Ok(Vec::new()),
        };
        let Some(address) = address else {
            return Ok(Vec::new());
        };
        match self.find_undeployed(address, name) {
            Some(module) if provenance == Provenance::Deploying => Ok(vec![module]),
            _ => Ok(self.deployed(address, name)?.into_iter().collect()),
        }
    }

    fn all_deployed(&mut self, address: u64) -> Linked<Vec<ModuleId>> {
        let mut modules = Vec::new();
        for name in self.read(storage::stored_names(self.ledger, address, Space::Code))? {
            modules.extend(self.deployed(address, &String::from_utf8_lossy(&name))?);
        }
        Ok(modules)
    }

    /// The account that has the contract of this name. A later namesake cannot break a contract
    /// that is deployed already, which goes on meaning the oldest.
    pub(super) fn address_of(&mut self, name: &str, provenance: Provenance) -> Linked<Option<u64>> {
        let addresses = self.read(storage::contract_addresses(self.ledger, name))?;
        if let [first, second, ..] = addresses[..]
            && provenance != Provenance::Deployed
        {
            let (first, second) = (Address(first), Address(second));
            let message = format!("both {first} and {second} have a contract named `{name}`");
            let help = format!("say which is meant: `import {name} from {first}`");
            return Err(self.fail(Diagnostic::error("ambiguous-import", message).with_help(help)));
        }
        Ok(addresses.first().copied())
    }

    pub(crate) fn crypto(&mut self) -> Linked<ModuleId> {
        let code = accounts::crypto_source(self.universe.world.edition());
        let unit = Unit {
            source: Source::new("Crypto", code),
            location: Location::Identifier("Crypto".into()),
        };
        self.link(&unit, Provenance::Supplied)
    }

    /// The module of this name that the engine has been supplied with, if any.
    fn supplied(&mut self, name: &str) -> Linked<Option<ModuleId>> {
        let mut sources = self.universe.extensions.supplied.iter();
        let Some(source) = sources.find(|source| source.name() == name).cloned() else {
            return Ok(None);
        };
        let location = Location::Identifier(name.into());
        let module = self.link(&Unit { source, location }, Provenance::Supplied)?;
        if !self.transient.contains(&module) {
            self.transient.push(module);
        }
        Ok(Some(module))
    }

    /// New code for a contract cannot import what depends on its old code: once deployed, neither
    /// could be loaded again.
    fn refuse_dependents(&mut self, imported: &[ModuleId]) -> Linked<()> {
        let world = &self.universe.world;
        let own = &self.chain[0].location;
        if reachable(world, imported).all(|module| world.module(module).location != *own) {
            return Ok(());
        }
        let message = format!("imports form a cycle: this import leads back to {own}");
        Err(self.fail(Diagnostic::error("import-cycle", message)))
    }

    /// Puts the newer errors that have no position yet at the import that led to them.
    fn place_errors(&mut self, known: usize, importer: &Source, span: Span) {
        for error in &mut self.diagnostics[known..] {
            if error.position().is_none() {
                *error = error.clone().at(&importer.contents, span);
            }
        }
    }
}
