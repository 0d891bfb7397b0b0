//! Spares a command that takes many files from finding and reading their imports for each of them.

use std::collections::HashMap;
use std::ffi::OsString;
use std::path::Path;
use std::sync::{Mutex, PoisonError};

use mosso::{Address, Diagnostic, Import, Resolved, Resolver, Source};

/// Where an import is looked for: the path that it leads to, or its name and address.
type Question = (Option<OsString>, Option<Address>);
type Answer = Result<Option<Resolved>, Diagnostic>;

/// Remembers the answers of a resolver.
pub struct ReadOnce<R> {
    resolver: R,
    question: fn(&Import<'_>) -> Question,
    answers: Mutex<HashMap<Question, Answer>>,
}

impl<R> ReadOnce<R> {
    /// For a resolver that goes by an import's name and address alone.
    pub fn by_name(resolver: R) -> Self {
        Self::new(resolver, |import| {
            (import.name.map(OsString::from), import.address)
        })
    }

    /// For a resolver that goes by an import's path and the importer's folder alone.
    pub fn by_path(resolver: R) -> Self {
        Self::new(resolver, |import| {
            let folder = Path::new(import.importer.name())
                .parent()
                .unwrap_or(Path::new(""));
            (import.path.map(|path| folder.join(path).into()), None)
        })
    }

    fn new(resolver: R, question: fn(&Import<'_>) -> Question) -> Self {
        Self {
            resolver,
            question,
            answers: Mutex::default(),
        }
    }
}

impl<R: Resolver> Resolver for ReadOnce<R> {
    fn resolve(&self, import: &Import<'_>) -> Answer {
        let mut answers = self.answers.lock().unwrap_or_else(PoisonError::into_inner);
        answers
            .entry((self.question)(import))
            .or_insert_with(|| self.resolver.resolve(import))
            .clone()
    }

    fn account_of(&self, source: &Source) -> Option<Address> {
        self.resolver.account_of(source)
    }
}
