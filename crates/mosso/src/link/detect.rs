//! Tells the edition of a program from what it and its imports use.

use std::sync::Arc;

use foldhash::HashSet;
use mosso_syntax::Arena;

use super::imports::Declaration;
use crate::{Diagnostic, Edition, Position, Resolver, Source};

/// Keeps a resolver that invents sources without end from hanging the search.
const MAX_SOURCES: usize = 10_000;

/// An import that cannot be resolved is passed over here, and reported when it is linked.
pub(crate) fn detect_edition(
    root: &Source,
    resolvers: &[Arc<dyn Resolver>],
) -> Result<Edition, Diagnostic> {
    let (mut classic, mut v1) = (None, None);
    let mut writes_access = false;
    let mut seen = HashSet::from_iter([root.clone()]);
    let mut pending = vec![root.clone()];
    while let Some(source) = pending.pop() {
        let marks = source.contents.marks();
        if let Err(conflict) = marks.edition() {
            return Err(Diagnostic::found_in(&source.contents, *conflict));
        }
        let place = |span| Position::new(&source.contents, span);
        classic = classic.or_else(|| marks.classic.map(place));
        v1 = v1.or_else(|| marks.v1.map(place));
        writes_access |= marks.writes_access;
        if resolvers.is_empty() || seen.len() > MAX_SOURCES {
            continue;
        }
        let arena = Arena::new();
        for import in &mosso_syntax::imports(&arena, source.text()) {
            for wanted in Declaration::from(import).wanted() {
                let found = wanted.resolve(&source, resolvers).ok().flatten();
                let found = found.map(|resolved| resolved.source);
                pending.extend(found.filter(|source| seen.insert(source.clone())));
            }
        }
    }
    match (classic, v1) {
        (Some(classic), Some(v1)) => Err(mixed_editions(classic, v1)),
        (None, Some(_)) => Ok(Edition::V1),
        (None, None) if writes_access => Ok(Edition::V1),
        _ => Ok(Edition::Classic),
    }
}

fn mixed_editions(classic: Position, v1: Position) -> Diagnostic {
    let message = "this program and its imports mix the two editions of Cadence";
    let mut error = Diagnostic::error("syntax-mixed-editions", message)
        .with_help("a program and all that it imports must be of one edition");
    error.0.position = Some(classic);
    error.0.label = Some("only the classic edition has this".into());
    error.0.remarks = vec![(v1, "only edition 1 has this".into())];
    error
}
