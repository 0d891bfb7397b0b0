//! Where a test file's code comes from, and the address that each contract has in its tests.
//!
//! Contracts are imported by name, but a name may stand for two contracts: a project's own
//! `FungibleToken` at its alias, and the standard one that other standard contracts use. So before
//! any code reaches the chain, its imports are rewritten to addresses, line for line.

use std::collections::{BTreeSet, HashMap};
use std::path::{Path, PathBuf};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use mosso::{Address, Diagnostic, Edition, Import, Resolved, Resolver, Source};
use mosso_syntax::Arena;
use mosso_syntax::ast::{CompositeKind, Declaration, ImportDeclaration, ImportLocation};

use crate::project::Project;
use crate::standard::{DEFAULT_ALIAS, usual_address};

/// What `BlockchainHelpers` runs. Tests in the wild read these by the same names.
const HELPER_FILES: [(&str, &str); 3] = [
    (
        "\0helper/get_flow_balance.cdc",
        include_str!("cadence/get_flow_balance.cdc"),
    ),
    (
        "\0helper/mint_flow.cdc",
        include_str!("cadence/mint_flow.cdc"),
    ),
    (
        "\0helper/burn_flow.cdc",
        include_str!("cadence/burn_flow.cdc"),
    ),
];

/// Whose code imports a contract, which decides between an alias and a usual address.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Importer {
    Project,
    Standard,
}

/// What a file is used as.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Role {
    Contract,
    StandardContract,
    /// A transaction or a script.
    Program,
}

/// A contract that some code imports.
#[derive(Clone)]
pub(crate) struct Wanted {
    pub(crate) address: Address,
    pub(crate) name: String,
    /// The file that the import's own path leads to.
    pub(crate) path: Option<PathBuf>,
}

impl Wanted {
    pub(crate) fn is_standard(&self) -> bool {
        usual_address(&self.name) == Some(self.address)
    }
}

/// Code whose imports of contracts all name an address.
pub(crate) struct Addressed {
    pub(crate) source: Source,
    pub(crate) contracts: Vec<Wanted>,
    /// The other files that it imports.
    pub(crate) helpers: Vec<PathBuf>,
}

pub(crate) struct Sources {
    project: Option<Project>,
    include: Vec<PathBuf>,
    /// The test file's folder, from which a test's paths start.
    folder: PathBuf,
    /// What `readFile` may not leave.
    root: PathBuf,
    seen: Mutex<Seen>,
}

#[derive(Default)]
struct Seen {
    paths: BTreeSet<PathBuf>,
    /// The file that each text came from, so that errors and coverage can name it.
    names: HashMap<String, String>,
    roles: HashMap<String, Role>,
}

impl Sources {
    pub(crate) fn new(test_file: &Path, include: &[PathBuf]) -> Result<Sources, Diagnostic> {
        let absolute = |path: &Path| path.canonicalize().unwrap_or_else(|_| path.to_owned());
        let folder = absolute(test_file)
            .parent()
            .map(Path::to_owned)
            .unwrap_or_default();
        let here = absolute(Path::new("."));
        let project = match Project::find(&here)? {
            Some(project) if folder.starts_with(project.root()) => Some(project),
            elsewhere => Project::find(&folder)?.or(elsewhere),
        };
        let root = match &project {
            Some(project) => project.root().to_owned(),
            None if folder.starts_with(&here) => here,
            None => folder.clone(),
        };
        let mut seen = Seen::default();
        seen.paths
            .extend(project.as_ref().map(Project::manifest_path));
        Ok(Sources {
            project,
            include: include.to_vec(),
            folder,
            root,
            seen: Mutex::new(seen),
        })
    }

    fn seen(&self) -> MutexGuard<'_, Seen> {
        self.seen.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Every file that was read or looked for.
    pub(crate) fn paths(&self) -> BTreeSet<PathBuf> {
        self.seen().paths.clone()
    }

    /// The file that a text was read or rewritten from.
    pub(crate) fn name_of(&self, text: &str) -> Option<String> {
        self.seen().names.get(text).cloned()
    }

    /// Of two files with one text, the first keeps its place, as the engine requires.
    fn note_name(&self, text: &str, name: &str) {
        self.seen()
            .names
            .entry(text.to_owned())
            .or_insert_with(|| name.to_owned());
    }

    pub(crate) fn role_of(&self, name: &str) -> Option<Role> {
        self.seen().roles.get(name).copied()
    }

    /// A file that is both a standard contract and deployed by the test counts as the project's.
    pub(crate) fn set_role(&self, name: &str, role: Role) {
        let mut seen = self.seen();
        if seen.roles.get(name) != Some(&Role::Contract) {
            seen.roles.insert(name.to_owned(), role);
        }
    }

    pub(crate) fn read(&self, path: &Path) -> Result<Source, Diagnostic> {
        self.seen().paths.insert(path.to_owned());
        let source = Source::read(mosso::internals::canonical_name(path))?;
        self.note_name(source.text(), source.name());
        Ok(source)
    }

    /// Reads a path that a test gives, which must lead to a file of the project.
    pub(crate) fn read_for_test(&self, path: &str) -> Result<Source, Diagnostic> {
        if let Some((name, text)) = HELPER_FILES.into_iter().find(|(name, _)| *name == path) {
            return Ok(Source::new(&name[1..], text));
        }
        let joined = self.folder.join(path);
        self.seen().paths.insert(joined.clone());
        let refuse = |reason: String| {
            Diagnostic::error(
                "unreadable-file",
                format!("cannot read file {path:?}: {reason}"),
            )
        };
        // Links are followed before the check, so that none leads outside.
        let real = joined.canonicalize().map_err(|error| {
            refuse(error.to_string()).with_help("a test's paths start at the test file's folder")
        })?;
        if !real.starts_with(&self.root) {
            return Err(refuse(format!(
                "it is outside the project, {}",
                self.root.display()
            )));
        }
        if !real.is_file() {
            return Err(refuse("it is not a file".to_owned()));
        }
        self.read(&real)
    }

    /// The file of a contract: the import's own, `flow.json`'s, or one in an include folder.
    pub(crate) fn find(&self, name: &str, path: Option<&Path>) -> Option<PathBuf> {
        let listed = self.project.iter().flat_map(|project| project.paths(name));
        let included = self
            .include
            .iter()
            .map(|folder| folder.join(format!("{name}.cdc")));
        let mut candidates = path
            .map(Path::to_owned)
            .into_iter()
            .chain(listed)
            .chain(included);
        candidates.find(|candidate| {
            self.seen().paths.insert(candidate.clone());
            candidate.is_file()
        })
    }

    pub(crate) fn read_contract(&self, wanted: &Wanted) -> Result<Source, Diagnostic> {
        let Wanted {
            name,
            address,
            path,
        } = wanted;
        if let Some(path) = self.find(name, path.as_deref()) {
            return self.read(&path);
        }
        let stale = self
            .project
            .iter()
            .flat_map(|project| project.paths(name))
            .next();
        let stale =
            stale.map(|path| format!("flow.json leads to {}, which is missing; ", path.display()));
        let (what, install) = if wanted.is_standard() {
            (
                "the standard contract",
                "Mosso ships no contracts: run `flow dependencies install`",
            )
        } else {
            ("the contract", "list it under `contracts` in flow.json")
        };
        let help = format!(
            "{}{install}, or pass `-I DIR` where DIR holds {name}.cdc",
            stale.unwrap_or_default()
        );
        let message = format!("cannot find {what} `{name}`, which is expected at {address}");
        Err(Diagnostic::error("missing-contract", message).with_help(help))
    }

    /// Where a contract is known to belong.
    fn known_address(&self, name: &str, importer: Importer) -> Result<Option<Address>, Diagnostic> {
        let usual = usual_address(name);
        if importer == Importer::Standard && usual.is_some() {
            return Ok(usual);
        }
        let alias = self
            .project
            .as_ref()
            .map(|project| project.testing_alias(name));
        Ok(alias.transpose()?.flatten().or(usual))
    }

    /// Where `deployContract` puts a contract.
    pub(crate) fn address_of(&self, name: &str) -> Result<Address, Diagnostic> {
        Ok(self
            .known_address(name, Importer::Project)?
            .unwrap_or(DEFAULT_ALIAS))
    }

    /// Rewrites the imports of contracts in `source`. Its name must be its path, if it has one.
    pub(crate) fn address_imports(
        &self,
        source: &Source,
        importer: Importer,
    ) -> Result<Addressed, Diagnostic> {
        let text = source.text();
        let (mut contracts, mut helpers) = (Vec::new(), Vec::new());
        let mut rewritten = String::with_capacity(text.len() + 64);
        let mut copied = 0;
        let arena = Arena::new();
        for import in mosso_syntax::imports(&arena, text) {
            let location = match &import.location {
                ImportLocation::String(location) => location,
                ImportLocation::Address(address) => {
                    contracts.extend(wanted_at(&import, Address(*address)));
                    continue;
                }
                ImportLocation::Identifier(_) => continue,
            };
            let beside = Path::new(source.name())
                .parent()
                .unwrap_or(Path::new(""))
                .join(&**location);
            let path = Some(beside).filter(|path| path.is_file());
            let file = path.as_deref().map(|path| self.read(path)).transpose()?;
            let declared = file.as_ref().map(declared_contract);
            let name = match (declared, import.names.first()) {
                (Some(None), _) => {
                    helpers.extend(path);
                    continue;
                }
                (_, Some(first)) => first.name.name.to_owned(),
                (Some(Some(declared)), None) => declared,
                (None, None) => file_stem(location).to_owned(),
            };
            let is_findable = || {
                self.project
                    .as_ref()
                    .is_some_and(|project| project.lists(&name))
                    || self.find(&name, path.as_deref()).is_some()
            };
            let address = match self.known_address(&name, importer)? {
                Some(address) => address,
                // The engine has its own `Crypto`, and finds any other deployed contract by name.
                None if name == "Crypto" || !is_findable() => continue,
                None => DEFAULT_ALIAS,
            };
            rewritten += &text[copied..import.location_span.range().start];
            copied = import.location_span.range().end;
            if import.names.is_empty() {
                rewritten += &format!("{name} from ");
            }
            rewritten += &address.to_string();
            contracts.extend(wanted_at(&import, address).skip(1));
            contracts.push(Wanted {
                address,
                name,
                path,
            });
        }
        rewritten += &text[copied..];
        self.note_name(&rewritten, source.name());
        Ok(Addressed {
            source: Source::new(source.name(), rewritten),
            contracts,
            helpers,
        })
    }
}

/// The name of the contract that a source declares, unless it is a file of helpers.
pub(crate) fn declared_contract(source: &Source) -> Option<String> {
    mosso_runtime::stack::run(|| {
        let arena = Arena::new();
        let program = mosso_syntax::parse(&arena, source.text(), Edition::V1).program;
        let mut name = None;
        for declaration in program.declarations() {
            match declaration {
                Declaration::Import(_) | Declaration::Pragma(_) => {}
                Declaration::Composite(composite) if composite.kind == CompositeKind::Contract => {
                    name = Some(composite.name.name.to_owned());
                }
                _ => return None,
            }
        }
        name
    })
}

fn wanted_at(import: &ImportDeclaration<'_>, address: Address) -> impl Iterator<Item = Wanted> {
    let names = import
        .names
        .iter()
        .map(|imported| imported.name.name.to_owned());
    names.map(move |name| Wanted {
        address,
        name,
        path: None,
    })
}

fn file_stem(location: &str) -> &str {
    location
        .rsplit('/')
        .next()
        .unwrap_or(location)
        .trim_end_matches(".cdc")
}

/// Finds the files of helpers that a test imports.
pub(crate) struct HelperResolver(pub(crate) Arc<Sources>);

impl Resolver for HelperResolver {
    fn resolve(&self, import: &Import<'_>) -> Result<Option<Resolved>, Diagnostic> {
        let folder = Path::new(import.importer.name())
            .parent()
            .unwrap_or(Path::new(""));
        let Some(path) = import
            .path
            .map(|path| folder.join(path))
            .filter(|path| path.is_file())
        else {
            return Ok(None);
        };
        let helper = self
            .0
            .address_imports(&self.0.read(&path)?, Importer::Project)?;
        Ok(Some(Resolved::new(helper.source)))
    }
}
