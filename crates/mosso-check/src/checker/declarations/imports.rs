//! The names that a module takes from others, and those that it offers.

use mosso_syntax::ast::{Identifier, ImportDeclaration, ImportLocation, ImportedName};
use mosso_syntax::{Diagnostic, Span};
use mosso_types::TypeId;
use rustc_hash::FxHashSet;

use crate::checker::Checker;
use crate::checker::names::Shadowing;
use crate::checker::scope::{Binding, MODULE_DEPTH};
use crate::definition::{Export, Symbol, TopLevelValue, Visibility};
use crate::entry::Input;

/// How many values and how many types are in scope once the imports are.
#[derive(Clone, Copy)]
pub(in crate::checker) struct ImportCounts {
    values: u32,
    types: u32,
}

/// A name that an import declaration can draw on.
type Offer<'a> = (&'a str, Symbol, Visibility);

impl<'a> Checker<'a> {
    pub(in crate::checker) fn declare_imports(&mut self, input: &'a Input<'a>) -> ImportCounts {
        for &module in input.prelude {
            for export in &self.world.module(module).exports {
                let (name, span) = (&*export.name, Span::default());
                match export.symbol {
                    Symbol::Value(value) => {
                        self.values.insert(name, span, Binding::TopLevel(value))
                    }
                    Symbol::Type(ty) => self.type_names.insert(name, span, ty),
                }
            }
        }
        self.values.enter();
        self.type_names.enter();
        let mut resolved: Vec<_> = input.imports.iter().collect();
        resolved.sort_by_key(|import| import.declaration);
        let mut resolved = resolved.into_iter().peekable();
        let mut seen = FxHashSet::default();
        for (index, import) in input.program.imports().enumerate() {
            let mut offers = self.library_offers(import);
            while let Some(next) = resolved.next_if(|next| next.declaration == index) {
                let exports = self.world.module(next.module).exports.iter();
                let own = exports.filter(|export| export.visibility != Visibility::Imported);
                let offers = offers.get_or_insert_default();
                offers.extend(own.map(|export| (&*export.name, export.symbol, export.visibility)));
            }
            for imported in import.names {
                if !seen.insert((&import.location, imported.name.name)) {
                    let message = format!("`{}` is imported twice", imported.name.name);
                    self.error("redeclaration", imported.name.span, message);
                    continue;
                }
                self.import_name(imported, offers.as_deref());
            }
            match offers {
                None => self.error(
                    "unresolved-import",
                    import.location_span,
                    "cannot find this import",
                ),
                Some(offers) if import.names.is_empty() => self.import_all(import, &offers),
                Some(_) => {}
            }
        }
        ImportCounts {
            values: self.values.next_index(),
            types: self.type_names.next_index(),
        }
    }

    /// The built-in functions that an import of no module stands for.
    fn library_offers(&self, import: &ImportDeclaration<'a>) -> Option<Vec<Offer<'a>>> {
        if import.location != ImportLocation::Identifier("Comparison") {
            return None;
        }
        let functions = self.types.comparison_functions().into_iter();
        let symbol = |name| Symbol::Value(TopLevelValue::Library(name));
        let offers = functions.map(|it| (it.name, symbol(it.name), Visibility::Public));
        Some(offers.collect::<Vec<_>>()).filter(|offers| !offers.is_empty())
    }

    fn import_all(&mut self, import: &ImportDeclaration<'a>, offers: &[Offer<'a>]) {
        let span = import.location_span;
        if matches!(import.location, ImportLocation::Address(_))
            && !self.rules.has_wildcard_address_imports()
        {
            let message = "an import from an address must name its contracts";
            self.error_with_help(
                "invalid-import",
                span,
                message,
                "write `import Name from ...`",
            );
        }
        for &(name, symbol, visibility) in offers {
            if visibility == Visibility::Public {
                self.import_symbol(Identifier { name, span }, symbol);
            }
        }
    }

    fn import_name(&mut self, imported: &ImportedName<'a>, offers: Option<&[Offer<'a>]>) {
        let (name, alias) = (imported.name, imported.alias.unwrap_or(imported.name));
        let mut is_found = false;
        for &(_, symbol, visibility) in offers.into_iter().flatten().filter(|it| it.0 == name.name)
        {
            if visibility == Visibility::Private {
                let message = format!("cannot import `{}`, since it is not public", name.name);
                self.error("access-denied", name.span, message);
            }
            self.import_symbol(alias, symbol);
            is_found = true;
        }
        if is_found {
            return;
        }
        if let Some(offers) = offers {
            let message = format!("the imported program declares no `{}`", name.name);
            let mut diagnostic = Diagnostic::error("not-exported", name.span, message);
            diagnostic.help = self.suggestion(name.name, offers.iter().map(|offer| offer.0));
            self.report(diagnostic);
        }
        self.values.insert(alias.name, alias.span, Binding::Invalid);
        self.type_names
            .insert(alias.name, alias.span, TypeId::ERROR);
    }

    fn import_symbol(&mut self, name: Identifier<'a>, symbol: Symbol) {
        match symbol {
            Symbol::Type(ty) => self.declare_type_name(name, ty),
            Symbol::Value(mut value) => {
                if let TopLevelValue::Contract { is_imported, .. } = &mut value {
                    *is_imported = true;
                }
                self.declare_value(name, Binding::TopLevel(value), Shadowing::Forbidden);
            }
        }
    }

    /// The top-level names, while their scope is the innermost.
    pub(in crate::checker) fn exports(&self, imported: ImportCounts) -> Vec<Export> {
        let export = |name: &str, symbol, is_imported| Export {
            name: name.into(),
            symbol,
            visibility: match symbol {
                _ if is_imported => Visibility::Imported,
                Symbol::Value(_) if self.private_names.contains(name) => Visibility::Private,
                _ => Visibility::Public,
            },
        };
        let values = self
            .values
            .entries()
            .iter()
            .filter_map(|entry| match entry.item {
                Binding::TopLevel(value) if entry.depth == MODULE_DEPTH => Some(export(
                    entry.name,
                    Symbol::Value(value),
                    entry.index < imported.values,
                )),
                _ => None,
            });
        let types = (self.type_names.entries().iter())
            .filter(|entry| entry.depth == MODULE_DEPTH)
            .map(|it| export(it.name, Symbol::Type(it.item), it.index < imported.types));
        values.chain(types).collect()
    }
}
