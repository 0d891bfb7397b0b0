//! Declaring names, with the rules on shadowing and overloading, and finding the names of types.

use mosso_syntax::Diagnostic;
use mosso_syntax::ast::{Identifier, NominalType};
use mosso_types::{TypeId, TypeKind};

use super::Checker;
use super::scope::{Binding, PRELUDE_DEPTH};

/// Whether a declaration may reuse a name of an outer scope.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Shadowing {
    Forbidden,
    Allowed,
    /// The name may even be that of a built-in, as a parameter's may.
    Unrestricted,
}

impl<'a> Checker<'a> {
    /// The rule for the names that only some editions let shadow others.
    pub(super) fn edition_shadowing(&self) -> Shadowing {
        if self.rules.shadows_freely() {
            Shadowing::Allowed
        } else {
            Shadowing::Forbidden
        }
    }

    pub(super) fn declare_value(
        &mut self,
        name: Identifier<'a>,
        binding: Binding,
        shadowing: Shadowing,
    ) {
        self.check_value_name(name, binding, shadowing);
        self.values.insert(name.name, name.span, binding);
    }

    fn check_value_name(&mut self, name: Identifier<'a>, binding: Binding, shadowing: Shadowing) {
        let depth = self.values.depth();
        let overload = binding
            .selector()
            .filter(|_| self.edition.has_overloading());
        let is_in_the_way = |other_depth: u32| {
            other_depth == depth || shadowing == Shadowing::Forbidden && other_depth > PRELUDE_DEPTH
        };
        let conflict = self
            .values
            .named(name.name)
            .take_while(|other| is_in_the_way(other.depth))
            .find(|other| match (overload, other.item.selector()) {
                (Some(selector), Some(other_selector)) => selector == other_selector,
                _ => true,
            });
        if let Some(other) = conflict {
            self.redeclaration(name, other.span);
        } else if shadowing != Shadowing::Unrestricted
            && self.is_reserved(name.name)
            && self.values.find(name.name).is_none()
        {
            self.builtin_redeclaration(name);
        }
    }

    fn is_reserved(&self, name: &str) -> bool {
        if self.rules.shadows_freely() {
            return self.types.is_reserved_global(name);
        }
        matches!(name, "RLP" | "BLS") || self.builtin_global(name).is_some()
    }

    /// Declares a type, which may shadow no other.
    pub(super) fn declare_type_name(&mut self, name: Identifier<'a>, ty: TypeId) {
        match self.type_names.find(name.name) {
            Some(other) if other.depth > PRELUDE_DEPTH => self.redeclaration(name, other.span),
            _ => match self.types.builtin_type(name.name) {
                // Flow never had these two, so its contracts were free to declare their own.
                None | Some(TypeId::EQUATABLE | TypeId::HASHABLE) => {}
                Some(_) => self.builtin_redeclaration(name),
            },
        }
        self.type_names.insert(name.name, name.span, ty);
    }

    /// The type, interface or entitlement that a dotted name stands for.
    pub(super) fn named_type(&mut self, path: &NominalType<'a>) -> TypeId {
        self.type_at(path.name, path.nested)
    }

    pub(super) fn type_at(&mut self, first: Identifier<'a>, nested: &[Identifier<'a>]) -> TypeId {
        let declared = self.type_names.find(first.name).map(|entry| entry.item);
        let Some(mut ty) = declared.or_else(|| self.types.builtin_type(first.name)) else {
            self.unknown_type(first);
            return TypeId::ERROR;
        };
        for name in nested {
            let container = match *self.types.kind(ty) {
                TypeKind::Composite(id) | TypeKind::Interface(id) => Some(id),
                TypeKind::Error => return TypeId::ERROR,
                _ => None,
            };
            match container.and_then(|id| self.types.nested_type(id, name.name)) {
                Some(id) => ty = self.types.nominal(id).ty,
                None => {
                    self.unknown_nested_type(ty, *name);
                    return TypeId::ERROR;
                }
            }
        }
        ty
    }

    #[cold]
    fn unknown_type(&mut self, name: Identifier<'a>) {
        let message = format!("cannot find the type `{}`", name.name);
        let mut diagnostic = Diagnostic::error("undeclared-type", name.span, message)
            .with_label("not declared in this scope");
        let declared = self.type_names.entries().iter().map(|entry| entry.name);
        let candidates = declared.chain(self.types.builtin_type_names());
        diagnostic.help = self
            .renamed_global(name.name)
            .or_else(|| self.suggestion(name.name, candidates));
        self.report(diagnostic);
    }

    #[cold]
    fn unknown_nested_type(&mut self, container: TypeId, name: Identifier<'a>) {
        let message = format!("{} declares no type `{}`", self.show(container), name.name);
        let mut diagnostic = Diagnostic::error("undeclared-type", name.span, message);
        let nested = self.types.as_nominal(container).map(|found| found.nested());
        let candidates = nested.unwrap_or_default().iter();
        diagnostic.help = self.suggestion(
            name.name,
            candidates.map(|&id| self.types.nominal(id).name()),
        );
        self.report(diagnostic);
    }
}
