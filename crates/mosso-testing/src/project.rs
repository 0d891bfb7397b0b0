//! Projects laid out for the Flow CLI, as their `flow.json` describes them.
//!
//! Real files hold stale paths and entries for other tools, so an entry is read only when an import
//! asks for it, and one that is of no use counts as absent.

use std::path::{Path, PathBuf};
use std::sync::OnceLock;

use mosso::internals::{FILES_ACCOUNT, canonical_name};
use mosso::{Address, Diagnostic, Import, Resolved, Resolver, Source};
use serde_json::Value as Json;

const MANIFEST: &str = "flow.json";

/// The sections that name contracts. The project's own come first.
const SECTIONS: [&str; 2] = ["contracts", "dependencies"];

#[derive(Debug)]
pub(crate) struct Project {
    root: PathBuf,
    manifest: Json,
}

impl Project {
    /// The project whose `flow.json` is in `folder` or nearest above it.
    pub(crate) fn find(folder: &Path) -> Result<Option<Project>, Diagnostic> {
        let Ok(folder) = folder.canonicalize() else {
            return Ok(None);
        };
        let Some(root) = folder
            .ancestors()
            .find(|root| root.join(MANIFEST).is_file())
        else {
            return Ok(None);
        };
        let source = Source::read(canonical_name(&root.join(MANIFEST)))?;
        let manifest = serde_json::from_str(source.text()).map_err(|error| {
            let message = format!("{} is not valid JSON: {error}", source.name());
            Diagnostic::error("invalid-project", message)
        })?;
        Ok(Some(Project {
            root: root.to_owned(),
            manifest,
        }))
    }

    pub(crate) fn root(&self) -> &Path {
        &self.root
    }

    pub(crate) fn manifest_path(&self) -> PathBuf {
        self.root.join(MANIFEST)
    }

    fn entries(&self, name: &str) -> impl Iterator<Item = &Json> {
        SECTIONS
            .iter()
            .filter_map(move |section| self.manifest.get(section)?.get(name))
    }

    pub(crate) fn lists(&self, name: &str) -> bool {
        self.entries(name).next().is_some()
    }

    /// Where the contract's file should be, for each entry that it has.
    pub(crate) fn paths(&self, name: &str) -> impl Iterator<Item = PathBuf> {
        self.entries(name).filter_map(|entry| {
            let source = source_of(entry)?;
            Some(match installed(source) {
                Some((address, name)) => self.root.join(format!("imports/{address}/{name}.cdc")),
                None => self.root.join(source),
            })
        })
    }

    pub(crate) fn file(&self, name: &str) -> Option<PathBuf> {
        self.paths(name).find(|path| path.is_file())
    }

    /// The address that tests know the contract by.
    pub(crate) fn testing_alias(&self, name: &str) -> Result<Option<Address>, Diagnostic> {
        let mut aliases = self
            .entries(name)
            .filter_map(|entry| entry.pointer("/aliases/testing"));
        let Some(alias) = aliases.next() else {
            return Ok(None);
        };
        let address = alias.as_str().and_then(|text| text.parse().ok());
        address.map(Some).ok_or_else(|| {
            let message =
                format!("in {MANIFEST}, the `testing` alias of `{name}` is not an address");
            Diagnostic::error("invalid-project", message)
                .with_help("write it as a string, such as \"0000000000000007\"")
        })
    }

    /// Whether the contract is at `address` on some network.
    fn is_at(&self, name: &str, address: Address) -> bool {
        self.entries(name).any(|entry| {
            let aliases = entry
                .get("aliases")
                .and_then(Json::as_object)
                .into_iter()
                .flatten();
            let origin = source_of(entry)
                .and_then(installed)
                .map(|(address, _)| address);
            let mut addresses = aliases
                .filter_map(|(_, alias)| alias.as_str())
                .chain(origin);
            addresses.any(|text| text.parse() == Ok(address))
        })
    }
}

/// An entry is its source, or an object that has one.
fn source_of(entry: &Json) -> Option<&str> {
    entry.get("source").unwrap_or(entry).as_str()
}

/// The address and name in a dependency's source, `network://address.Name`.
fn installed(source: &str) -> Option<(&str, &str)> {
    let (_, contract) = source.split_once("://")?;
    contract.trim_start_matches("0x").split_once('.')
}

/// Resolves imports through the `flow.json` in the working folder or nearest above it.
///
/// The file is read when it is first needed. As with [`mosso::IncludeFolder`], all contracts found
/// this way count as being in one account.
#[derive(Debug, Default)]
pub struct ProjectResolver(OnceLock<Result<Option<Project>, Diagnostic>>);

impl ProjectResolver {
    /// A resolver that has read nothing yet.
    pub fn new() -> Self {
        Self::default()
    }

    fn project(&self) -> &Result<Option<Project>, Diagnostic> {
        self.0.get_or_init(|| Project::find(Path::new(".")))
    }
}

impl Resolver for ProjectResolver {
    fn resolve(&self, import: &Import<'_>) -> Result<Option<Resolved>, Diagnostic> {
        let Some(name) = import.name else {
            return Ok(None);
        };
        let Some(project) = self.project().as_ref().map_err(Diagnostic::clone)? else {
            return Ok(None);
        };
        if import
            .address
            .is_some_and(|address| !project.is_at(name, address))
        {
            return Ok(None);
        }
        let Some(path) = project.file(name) else {
            return Ok(None);
        };
        let source = Source::read(canonical_name(&path))?;
        Ok(Some(Resolved::new(source).in_account(FILES_ACCOUNT)))
    }

    fn account_of(&self, _: &Source) -> Option<Address> {
        matches!(self.project(), Ok(Some(_))).then_some(FILES_ACCOUNT)
    }
}
