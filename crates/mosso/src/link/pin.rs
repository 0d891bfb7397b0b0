//! Fixes what a contract's imports mean before it goes onto the ledger, as the Flow CLI does.

use super::imports::{Declaration, Origin};
use super::{Linker, Provenance};
use crate::{Address, Source};

impl Linker<'_> {
    /// The code with each import by name rewritten to the address that has that contract now, so
    /// that no later deployment can change its meaning. Lines keep their numbers. An import that
    /// cannot be resolved is left for linking to report.
    pub(crate) fn pin_imports(&mut self, source: &Source) -> String {
        let known = self.diagnostics.len();
        let mut code = source.text().to_owned();
        let arena = mosso_syntax::Arena::new();
        for import in mosso_syntax::imports(&arena, source.text()).iter().rev() {
            if let Some(pinned) = self.pinned_origin(&Declaration::from(import)) {
                let quoted = import.location_span.range();
                let has_space = code[..quoted.start].ends_with(char::is_whitespace);
                code.replace_range(quoted, &pinned[usize::from(has_space)..]);
            }
        }
        self.diagnostics.truncate(known);
        code
    }

    /// What takes the place of the text in quotes, after a space.
    fn pinned_origin(&mut self, import: &Declaration) -> Option<String> {
        if !matches!(import.origin, Origin::Path(_)) {
            return None;
        }
        let wanted = import.wanted();
        let mut addresses = wanted.iter().map(|wanted| {
            let address = self.address_of(wanted.name?, Provenance::Deploying);
            address.ok().flatten().map(Address)
        });
        let address = addresses.next()??;
        if addresses.any(|other| other != Some(address)) {
            return None;
        }
        Some(match import.names.is_empty() {
            true => format!(" {} from {address}", wanted[0].name?),
            false => format!(" {address}"),
        })
    }
}
