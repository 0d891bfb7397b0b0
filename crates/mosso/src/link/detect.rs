//! Tells the edition of a program from what it and its imports use.

use std::sync::{Arc, PoisonError, RwLock};

use foldhash::{HashMap, HashSet};
use mosso_syntax::{Arena, Marks};

use super::imports::Declaration;
use crate::{Diagnostic, Edition, Position, Resolver, Source};

/// Keeps a resolver that invents sources without end from hanging the search.
const MAX_SOURCES: usize = 10_000;

/// How much text a detector remembers before it starts afresh.
const MAX_REMEMBERED_BYTES: usize = 4 << 20;

/// Remembers what it has found in each source, since many programs import the same ones.
#[derive(Default)]
pub(crate) struct Detector(RwLock<Surveys>);

#[derive(Default)]
struct Surveys {
    by_source: HashMap<Source, Arc<Survey>>,
    bytes: usize,
}

struct Survey {
    marks: Marks,
    imports: Vec<Declaration>,
}

impl Detector {
    /// An import that cannot be resolved is passed over here, and reported when it is linked.
    pub(crate) fn edition_of(
        &self,
        root: &Source,
        resolvers: &[Arc<dyn Resolver>],
    ) -> Result<Edition, Diagnostic> {
        let (mut classic, mut v1) = (None, None);
        let mut writes_access = false;
        let mut seen = HashSet::from_iter([root.clone()]);
        let mut pending = vec![root.clone()];
        while let Some(source) = pending.pop() {
            let Survey { marks, imports } = &*self.survey(&source);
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
            for import in imports {
                for wanted in import.wanted() {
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

    fn survey(&self, source: &Source) -> Arc<Survey> {
        let known = self.0.read().unwrap_or_else(PoisonError::into_inner);
        if let Some(survey) = known.by_source.get(source) {
            return Arc::clone(survey);
        }
        drop(known);

        let arena = Arena::new();
        let imports = mosso_syntax::imports(&arena, source.text());
        let survey = Arc::new(Survey {
            marks: Marks::scan(source.text()),
            imports: imports.iter().map(Declaration::from).collect(),
        });
        let mut known = self.0.write().unwrap_or_else(PoisonError::into_inner);
        if known.bytes > MAX_REMEMBERED_BYTES {
            *known = Surveys::default();
        }
        known.bytes += size_of::<Survey>() + source.name().len() + source.text().len();
        known.by_source.insert(source.clone(), Arc::clone(&survey));
        survey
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
