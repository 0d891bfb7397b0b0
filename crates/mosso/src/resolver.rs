//! Finds the sources that a program imports from outside a ledger.

use std::path::{Path, PathBuf};

use crate::{Address, Diagnostic, Source};

/// A way to find imported sources. Without one, an engine reads no file.
pub trait Resolver: Send + Sync {
    /// The source that `import` means, or `None` to leave it to the next resolver. An error
    /// without a position is reported at the import.
    ///
    /// Two sources with one name and one text are one module, so a file must get the same name
    /// however it is reached.
    fn resolve(&self, import: &Import<'_>) -> Result<Option<Resolved>, Diagnostic>;

    /// The account that a contract counts as being in when it is checked on its own.
    fn account_of(&self, source: &Source) -> Option<Address> {
        let _ = source;
        None
    }
}

/// One thing that a program asks for.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Import<'a> {
    /// The source that holds the import.
    pub importer: &'a Source,
    /// The declaration that is wanted: `Token`, for both `import Token from 0x01` and
    /// `import "Token"`.
    pub name: Option<&'a str>,
    /// The text in quotes, if the import has one.
    pub path: Option<&'a str>,
    /// The address, if the import has one.
    pub address: Option<Address>,
}

/// What a [`Resolver`] found.
#[derive(Clone, Debug)]
pub struct Resolved {
    pub(crate) source: Source,
    pub(crate) account: Option<Address>,
}

impl Resolved {
    /// A source that belongs to no account.
    pub fn new(source: Source) -> Self {
        let account = None;
        Self { source, account }
    }

    /// Counts the source as a contract of this account, which decides its type identifiers and
    /// who may use its `access(account)` members.
    #[must_use]
    pub fn in_account(mut self, account: Address) -> Self {
        self.account = Some(account);
        self
    }
}

/// Resolves `import X from "path.cdc"` to the file at that path from the importer's folder.
#[derive(Clone, Copy, Debug, Default)]
#[non_exhaustive]
pub struct RelativeFiles;

impl RelativeFiles {
    /// The resolver. It takes the name of a source for its path.
    pub fn new() -> Self {
        Self
    }
}

impl Resolver for RelativeFiles {
    fn resolve(&self, import: &Import<'_>) -> Result<Option<Resolved>, Diagnostic> {
        let Some(path) = import.path else {
            return Ok(None);
        };
        let folder = Path::new(import.importer.name()).parent();
        let path = folder.unwrap_or(Path::new("")).join(path);
        Ok(read_if_present(&path)?.map(Resolved::new))
    }
}

/// Resolves an import of `Name`, from wherever, to the file `Name.cdc` in one folder. All
/// contracts found this way count as being in the account 0x01.
#[derive(Clone, Debug)]
pub struct IncludeFolder(PathBuf);

impl IncludeFolder {
    pub(crate) const ACCOUNT: Address = Address(1);

    /// The resolver for this folder.
    pub fn new(folder: impl Into<PathBuf>) -> Self {
        Self(folder.into())
    }
}

impl Resolver for IncludeFolder {
    fn resolve(&self, import: &Import<'_>) -> Result<Option<Resolved>, Diagnostic> {
        let Some(name) = import.name else {
            return Ok(None);
        };
        let source = read_if_present(&self.0.join(format!("{name}.cdc")))?;
        Ok(source.map(|source| Resolved::new(source).in_account(Self::ACCOUNT)))
    }

    fn account_of(&self, _: &Source) -> Option<Address> {
        Some(Self::ACCOUNT)
    }
}

fn read_if_present(path: &Path) -> Result<Option<Source>, Diagnostic> {
    if !path.is_file() {
        return Ok(None);
    }
    Source::read(canonical_name(path)).map(Some)
}

/// The one name of a file: its path without links, from the working folder if it is below that.
pub fn canonical_name(path: &Path) -> PathBuf {
    let Ok(absolute) = path.canonicalize() else {
        return path.to_owned();
    };
    // On Unix the working folder comes without links.
    let here = std::env::current_dir().and_then(|folder| match cfg!(unix) {
        true => Ok(folder),
        false => folder.canonicalize(),
    });
    let relative = here.ok().and_then(|here| absolute.strip_prefix(here).ok());
    relative.unwrap_or(&absolute).to_owned()
}
