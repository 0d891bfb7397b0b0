//! Run-time types as values.

use std::fmt;
use std::sync::Arc;

/// A Cadence type. Two are equal if their identifiers are.
#[derive(Clone, Debug)]
pub struct Type(Arc<Description>);

#[derive(Debug)]
struct Description {
    id: String,
    /// As `log` writes it.
    written: String,
    /// In the JSON-Cadence of the type's edition, which holds all that may be told of it.
    structure: serde_json::Value,
}

impl Type {
    pub(crate) fn new(id: String, written: String, structure: serde_json::Value) -> Self {
        Self(Arc::new(Description {
            id,
            written,
            structure,
        }))
    }

    pub(crate) fn structure(&self) -> &serde_json::Value {
        &self.0.structure
    }

    /// The type's identifier, such as `[Int]` or `A.0000000000000001.Token.Vault`.
    pub fn id(&self) -> &str {
        &self.0.id
    }

    /// The type's structure in JSON-Cadence.
    pub fn to_json(&self) -> String {
        self.0.structure.to_string()
    }
}

impl PartialEq for Type {
    fn eq(&self, other: &Self) -> bool {
        self.id() == other.id()
    }
}

impl Eq for Type {}

impl fmt::Display for Type {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&self.0.written)
    }
}
