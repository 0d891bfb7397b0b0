//! Where a program lives, which is the first part of its types' identifiers.

use std::fmt;
use std::sync::Arc;

/// The origin of a declaration.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub enum Location {
    /// A type of the language itself, whose identifier is its bare name.
    Builtin,
    /// The core events, such as `flow.AccountCreated`.
    Flow,
    /// A contract deployed to an account.
    Address {
        address: u64,
        name: Arc<str>,
    },
    /// A file, or any other source that a string names.
    File(Arc<str>),
    /// A contract that the engine supplies, such as `Crypto`.
    Identifier(Arc<str>),
    /// A script, named by a hash of its text.
    Script([u8; 32]),
    /// A transaction, named by a hash of its text.
    Transaction([u8; 32]),
    Repl,
}

impl Location {
    /// The account that a deployed contract belongs to.
    pub fn address(&self) -> Option<u64> {
        match self {
            Self::Address { address, .. } => Some(*address),
            _ => None,
        }
    }

    /// The identifier of the type declared here as `qualified_name`.
    pub fn type_identifier(&self, qualified_name: &str) -> String {
        match self {
            Self::Builtin => qualified_name.to_owned(),
            Self::Flow => format!("flow.{qualified_name}"),
            Self::Address { address, .. } => format!("A.{address:016x}.{qualified_name}"),
            Self::File(path) => format!("S.{path}.{qualified_name}"),
            Self::Identifier(name) => format!("I.{name}.{qualified_name}"),
            Self::Script(_) => format!("s.{self}.{qualified_name}"),
            Self::Transaction(_) => format!("t.{self}.{qualified_name}"),
            Self::Repl => format!("REPL.{qualified_name}"),
        }
    }

    /// Splits `A.0000000000000001.Token.Vault` into its contract's location and `Token.Vault`.
    pub fn parse_address_identifier(identifier: &str) -> Option<(Location, &str)> {
        let (digits, qualified_name) = identifier.strip_prefix("A.")?.split_once('.')?;
        if !digits.bytes().all(|digit| digit.is_ascii_hexdigit()) {
            return None;
        }
        let address = u64::from_str_radix(digits, 16).ok()?;
        let name = qualified_name.split('.').next()?.into();
        Some((Location::Address { address, name }, qualified_name))
    }
}

impl fmt::Display for Location {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        match self {
            Self::Builtin => f.write_str("built-in"),
            Self::Flow => f.write_str("flow"),
            Self::Address { address, name } => write!(f, "{address:016x}.{name}"),
            Self::File(name) | Self::Identifier(name) => f.write_str(name),
            Self::Script(hash) | Self::Transaction(hash) => {
                hash.iter().try_for_each(|byte| write!(f, "{byte:02x}"))
            }
            Self::Repl => f.write_str("REPL"),
        }
    }
}
