//! Spares a command that takes many files from finding and reading their imports for each of them.

use std::collections::HashMap;
use std::sync::{Mutex, PoisonError};

use mosso::{Address, Diagnostic, Import, Resolved, Resolver, Source};

type Question = (Option<String>, Option<Address>);
type Answer = Result<Option<Resolved>, Diagnostic>;

/// Remembers the answers of a resolver that goes by an import's name and address alone.
pub struct ReadOnce<R> {
    resolver: R,
    answers: Mutex<HashMap<Question, Answer>>,
}

impl<R> ReadOnce<R> {
    pub fn new(resolver: R) -> Self {
        let answers = Mutex::default();
        Self { resolver, answers }
    }
}

impl<R: Resolver> Resolver for ReadOnce<R> {
    fn resolve(&self, import: &Import<'_>) -> Answer {
        let mut answers = self.answers.lock().unwrap_or_else(PoisonError::into_inner);
        answers
            .entry((import.name.map(str::to_owned), import.address))
            .or_insert_with(|| self.resolver.resolve(import))
            .clone()
    }

    fn account_of(&self, source: &Source) -> Option<Address> {
        self.resolver.account_of(source)
    }
}
