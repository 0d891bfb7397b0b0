//! Types as text: for people in messages, and as the identifiers that programs see.

use std::fmt::{self, Display, Formatter};

use crate::predefined::leaf_name;
use crate::{Authorization, FunctionType, NominalId, Purity, SetKind, TypeId, TypeKind, Types};

/// A type in the syntax of its edition; made by [`Types::display`].
#[derive(Clone, Copy)]
pub struct TypeDisplay<'a> {
    types: &'a Types,
    ty: TypeId,
    style: Style,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Style {
    Source,
    /// As `Source`, but declared types go by their identifiers.
    Logged,
    Identifier,
}

impl Types {
    /// The type as a program would write it, with qualified names and without `@`.
    pub fn display(&self, ty: TypeId) -> TypeDisplay<'_> {
        TypeDisplay {
            types: self,
            ty,
            style: Style::Source,
        }
    }

    /// The type as it stands inside a value that is logged.
    pub fn display_logged(&self, ty: TypeId) -> TypeDisplay<'_> {
        TypeDisplay {
            style: Style::Logged,
            ..self.display(ty)
        }
    }

    /// The value of `Type<T>().identifier`.
    pub fn identifier(&self, ty: TypeId) -> String {
        let display = TypeDisplay {
            style: Style::Identifier,
            ..self.display(ty)
        };
        display.to_string()
    }

    /// Entitlements as they stand inside `auth(...)` or `access(...)`.
    pub fn display_entitlements(&self, set: &crate::EntitlementSet) -> String {
        let names = set.entitlements().iter();
        let names: Vec<&str> = names.map(|&id| self.nominal(id).qualified_name()).collect();
        names.join(match set.kind() {
            SetKind::Conjunction => ", ",
            SetKind::Disjunction => " | ",
        })
    }
}

impl Display for TypeDisplay<'_> {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        let space = self.space();
        match *self.types.kind(self.ty) {
            TypeKind::Optional(inner) if self.optional_needs_parentheses(inner) => {
                write!(f, "({})?", self.part(inner))
            }
            TypeKind::Optional(inner) => write!(f, "{}?", self.part(inner)),
            TypeKind::Array { element, length } => match length {
                Some(length) => write!(f, "[{};{space}{length}]", self.part(element)),
                None => write!(f, "[{}]", self.part(element)),
            },
            TypeKind::Dictionary { key, value } => {
                write!(f, "{{{}:{space}{}}}", self.part(key), self.part(value))
            }
            TypeKind::Function(ref function) => self.function(f, function),
            TypeKind::Reference {
                ref authorization,
                target,
            } => self.reference(f, authorization, target),
            TypeKind::Intersection(ref intersection) => {
                if self.types.edition().has_restricted_types() {
                    self.part(intersection.base).fmt(f)?;
                }
                f.write_str("{")?;
                self.names(f, &intersection.interfaces, [",", space])?;
                f.write_str("}")
            }
            TypeKind::Capability(Some(inner)) => write!(f, "Capability<{}>", self.part(inner)),
            TypeKind::InclusiveRange(Some(inner)) => {
                write!(f, "InclusiveRange<{}>", self.part(inner))
            }
            TypeKind::Composite(id) | TypeKind::Interface(id) | TypeKind::Entitlement(id) => {
                f.write_str(self.name(id))
            }
            _ => f.write_str(leaf_name(self.ty).unwrap_or_default()),
        }
    }
}

impl TypeDisplay<'_> {
    fn part(&self, ty: TypeId) -> Self {
        Self { ty, ..*self }
    }

    fn space(&self) -> &'static str {
        match self.style {
            Style::Source | Style::Logged => " ",
            Style::Identifier => "",
        }
    }

    fn name(&self, id: NominalId) -> &str {
        match self.style {
            Style::Source => self.types.nominal(id).qualified_name(),
            Style::Logged | Style::Identifier => self.types.nominal(id).identifier(),
        }
    }

    fn names(&self, f: &mut Formatter<'_>, ids: &[NominalId], between: [&str; 2]) -> fmt::Result {
        for (index, &id) in ids.iter().enumerate() {
            if index > 0 {
                between.iter().try_for_each(|text| f.write_str(text))?;
            }
            f.write_str(self.name(id))?;
        }
        Ok(())
    }

    fn is_bare_function(&self, ty: TypeId) -> bool {
        self.types.edition().has_fun_types() && self.types.as_function(ty).is_some()
    }

    fn optional_needs_parentheses(&self, inner: TypeId) -> bool {
        match self.style {
            Style::Identifier => self.types.edition().has_fun_types(),
            Style::Source | Style::Logged => self.is_bare_function(inner),
        }
    }

    fn function(&self, f: &mut Formatter<'_>, function: &FunctionType) -> fmt::Result {
        let space = self.space();
        let (open, close) = match (self.types.edition().has_fun_types(), function.purity) {
            (false, _) => ("((", ")"),
            (true, Purity::Impure) => ("fun(", ""),
            (true, Purity::View) => ("view fun(", ""),
        };
        f.write_str(open)?;
        for (index, &parameter) in function.parameters.iter().enumerate() {
            if index > 0 {
                write!(f, ",{space}")?;
            }
            self.part(parameter).fmt(f)?;
        }
        write!(f, "):{space}{}{close}", self.part(function.result))
    }

    fn reference(
        &self,
        f: &mut Formatter<'_>,
        authorization: &Authorization,
        target: TypeId,
    ) -> fmt::Result {
        let space = self.space();
        match authorization {
            Authorization::Unauthorized => {}
            Authorization::Auth => f.write_str("auth ")?,
            Authorization::Entitlements(set) => {
                let between = match (set.kind(), self.style) {
                    (SetKind::Conjunction, _) => [",", space],
                    (SetKind::Disjunction, Style::Identifier) => ["|", space],
                    (SetKind::Disjunction, _) => [" |", space],
                };
                f.write_str("auth(")?;
                self.names(f, set.entitlements(), between)?;
                write!(f, "){space}")?;
            }
        }
        let binds_looser =
            self.types.as_optional(target).is_some() || self.is_bare_function(target);
        if self.style != Style::Identifier && binds_looser {
            return write!(f, "&({})", self.part(target));
        }
        write!(f, "&{}", self.part(target))
    }
}
