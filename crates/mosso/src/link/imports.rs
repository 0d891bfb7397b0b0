//! What a source imports, kept apart from its syntax tree so that a cached module needs no parsing.

use std::sync::Arc;

use mosso_syntax::Span;
use mosso_syntax::ast::{ImportDeclaration, ImportLocation};

use crate::{Address, Diagnostic, Import, Resolved, Resolver, Source};

/// One import declaration.
#[derive(Clone, Debug)]
pub(crate) struct Declaration {
    /// Empty if it imports all that its origin has.
    pub(crate) names: Vec<(String, Span)>,
    pub(crate) origin: Origin,
    origin_span: Span,
}

#[derive(Clone, Debug)]
pub(crate) enum Origin {
    Address(u64),
    Path(String),
    Identifier(String),
}

/// One module that a declaration asks for.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Wanted<'a> {
    pub(crate) name: Option<&'a str>,
    pub(crate) origin: &'a Origin,
    pub(crate) span: Span,
}

impl From<&ImportDeclaration<'_>> for Declaration {
    fn from(import: &ImportDeclaration<'_>) -> Self {
        let names = import.names.iter().map(|imported| imported.name);
        Self {
            names: names.map(|name| (name.name.into(), name.span)).collect(),
            origin: match &import.location {
                ImportLocation::Address(address) => Origin::Address(*address),
                ImportLocation::String(path) => Origin::Path(path.to_string()),
                ImportLocation::Identifier(name) => Origin::Identifier((*name).into()),
            },
            origin_span: import.location_span,
        }
    }
}

impl Declaration {
    /// Each name may come from a module of its own, as the contracts of an account do.
    pub(crate) fn wanted(&self) -> Vec<Wanted<'_>> {
        let origin = &self.origin;
        let wanted = |name, span| Wanted { name, origin, span };
        if self.names.is_empty() {
            return vec![wanted(origin.implied_name(), self.origin_span)];
        }
        let names = self.names.iter();
        names
            .map(|(name, span)| wanted(Some(name), *span))
            .collect()
    }
}

impl Origin {
    /// `Token`, for `import "Token"` and `import "../contracts/Token.cdc"`.
    fn implied_name(&self) -> Option<&str> {
        let name = match self {
            Self::Address(_) => return None,
            Self::Identifier(name) => name,
            Self::Path(path) => path.rsplit(['/', '\\']).next()?.trim_end_matches(".cdc"),
        };
        let is_part_of_name = |character: char| character.is_alphanumeric() || character == '_';
        (!name.is_empty() && name.chars().all(is_part_of_name)).then_some(name)
    }
}

impl Wanted<'_> {
    /// The first answer that one of `resolvers` has.
    pub(crate) fn resolve(
        &self,
        importer: &Source,
        resolvers: &[Arc<dyn Resolver>],
    ) -> Result<Option<Resolved>, Diagnostic> {
        let (path, address) = match self.origin {
            Origin::Address(address) => (None, Some(Address(*address))),
            Origin::Path(path) => (Some(path.as_str()), None),
            Origin::Identifier(_) => (None, None),
        };
        let import = Import {
            importer,
            name: self.name,
            path,
            address,
        };
        let mut answers = resolvers.iter().map(|resolver| resolver.resolve(&import));
        answers.find_map(Result::transpose).transpose()
    }

    /// The error for when nothing has it. A contract on a ledger can import only from the ledger.
    pub(crate) fn unresolved(&self, may_be_a_file: bool) -> Diagnostic {
        let message = match (self.origin, self.name) {
            (&Origin::Address(address), Some(name)) => {
                format!("cannot find the contract `{name}` at {}", Address(address))
            }
            (&Origin::Address(address), None) => {
                format!("cannot find any contract at {}", Address(address))
            }
            (Origin::Path(path), Some(name)) if path != name => {
                format!("cannot find `{name}`, nor the file \"{path}\"")
            }
            (Origin::Path(name) | Origin::Identifier(name), _) => format!("cannot find `{name}`"),
        };
        let error = Diagnostic::error("unresolved-import", message);
        match self.name {
            Some(name) if may_be_a_file => error.with_help(format!(
                "deploy `{name}` first, or name the folder that has {name}.cdc with -I"
            )),
            Some(name) => error.with_help(format!("deploy `{name}` first")),
            None => error,
        }
    }
}
