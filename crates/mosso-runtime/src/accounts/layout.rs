//! What stored data relies on in a contract, and which changes an update may make to it.
//!
//! A contract's layout is stored beside its code. An update is compared with that record, so it
//! works even when the old code no longer checks because something that it imports has changed.

use std::collections::{BTreeMap, BTreeSet};
use std::fmt::{self, Display, Formatter};

use mosso_check::World;
use mosso_types::{CompositeKind, Nominal, NominalKind};

/// The types of one contract, by qualified name.
#[derive(Debug, Default, PartialEq, Eq)]
pub(super) struct Layout {
    types: BTreeMap<String, Declaration>,
    /// The names that `#removedType` has retired.
    removed: BTreeSet<String>,
}

/// Other types appear as their identifiers.
#[derive(Debug, Default, PartialEq, Eq)]
struct Declaration {
    kind: String,
    /// An enum's raw type, or an attachment's base.
    basis: Option<String>,
    conformances: BTreeSet<String>,
    fields: BTreeMap<String, String>,
    cases: Vec<String>,
}

impl Layout {
    /// The layout of a contract or contract interface that retires the nested types `removed`.
    pub(super) fn of(world: &World, root: &Nominal, removed: &[String]) -> Layout {
        let mut layout = Layout::default();
        let qualify = |name| format!("{}.{name}", root.name());
        layout.removed.extend(removed.iter().map(qualify));
        let mut pending = vec![root];
        while let Some(nominal) = pending.pop() {
            pending.extend(nominal.nested().iter().map(|&id| world.types.nominal(id)));
            if let Some(declaration) = Declaration::of(world, nominal) {
                let name = nominal.qualified_name().to_owned();
                layout.types.insert(name, declaration);
            }
        }
        layout
    }

    /// Reads what [`Display`] wrote.
    pub(super) fn parse(text: &str) -> Option<Layout> {
        let mut layout = Layout::default();
        for line in text.lines() {
            let (name, fact) = line.split_once(' ')?;
            if fact == "removed" {
                layout.removed.insert(name.into());
                continue;
            }
            let declaration = layout.types.entry(name.into()).or_default();
            match fact.split_once(' ')? {
                ("is", kind) => declaration.kind = kind.into(),
                ("on", basis) => declaration.basis = Some(basis.into()),
                ("case", case) => declaration.cases.push(case.into()),
                ("conforms", interface) => {
                    declaration.conformances.insert(interface.into());
                }
                ("field", field) => {
                    let (name, ty) = field.split_once(' ')?;
                    declaration.fields.insert(name.into(), ty.into());
                }
                _ => return None,
            }
        }
        Some(layout)
    }

    /// Stored enum values are dictionary keys, which must stay readable.
    pub(super) fn has_enum(&self) -> bool {
        let mut declarations = self.types.values();
        declarations.any(|declaration| declaration.kind == CompositeKind::Enum.keyword())
    }

    /// Every reason why `new` cannot replace this layout.
    pub(super) fn objections_to(&self, new: &Layout) -> Vec<String> {
        let mut objections = Vec::new();
        for (name, old) in &self.types {
            match new.types.get(name) {
                Some(new) => old.compare(name, new, &mut objections),
                None if new.removed.contains(name) && !old.kind.ends_with("interface") => {}
                None => objections.push(format!("missing {} declaration `{name}`", old.kind)),
            }
        }
        for name in self.removed.difference(&new.removed) {
            objections.push(format!("missing `#removedType` pragma for `{name}`"));
        }
        for name in &new.removed {
            if new.types.contains_key(name) {
                objections.push(format!("cannot declare `{name}`, which is a removed type"));
            }
        }
        objections
    }
}

impl Display for Layout {
    fn fmt(&self, f: &mut Formatter<'_>) -> fmt::Result {
        for (name, declaration) in &self.types {
            writeln!(f, "{name} is {}", declaration.kind)?;
            if let Some(basis) = &declaration.basis {
                writeln!(f, "{name} on {basis}")?;
            }
            for interface in &declaration.conformances {
                writeln!(f, "{name} conforms {interface}")?;
            }
            for (field, ty) in &declaration.fields {
                writeln!(f, "{name} field {field} {ty}")?;
            }
            for case in &declaration.cases {
                writeln!(f, "{name} case {case}")?;
            }
        }
        let mut removed = self.removed.iter();
        removed.try_for_each(|name| writeln!(f, "{name} removed"))
    }
}

impl Declaration {
    /// `None` for entitlements and their mappings, which an update may change freely.
    fn of(world: &World, nominal: &Nominal) -> Option<Declaration> {
        let types = &world.types;
        let kind = match nominal.kind {
            NominalKind::Composite(kind) | NominalKind::Requirement(kind) => kind.keyword().into(),
            NominalKind::Interface(kind) => format!("{} interface", kind.keyword()),
            NominalKind::Entitlement | NominalKind::EntitlementMapping => return None,
        };
        let field = |name: &str, ty| (name.to_owned(), types.identifier(ty));
        let fields = match world.class(nominal.ty) {
            // Events are never stored.
            _ if nominal.composite_kind() == Some(CompositeKind::Event) => BTreeMap::new(),
            Some(class) => class.fields.iter().map(|f| field(&f.name, f.ty)).collect(),
            None => {
                let members = nominal.members().all().iter();
                let own = members.filter(|member| member.is_field() && member.owner == nominal.id);
                own.map(|member| field(&member.name, member.ty)).collect()
            }
        };
        let enumeration = nominal.enumeration();
        let raw_type = enumeration.map(|enumeration| enumeration.raw_type);
        let cases = enumeration
            .iter()
            .flat_map(|enumeration| &enumeration.cases);
        let conformances = nominal.direct_conformances().iter();
        Some(Declaration {
            kind,
            basis: (raw_type.or(nominal.attachment_base())).map(|ty| types.identifier(ty)),
            conformances: (conformances.map(|&id| types.nominal(id).identifier().into())).collect(),
            fields,
            cases: cases.map(|case| case.to_string()).collect(),
        })
    }

    fn compare(&self, name: &str, new: &Declaration, objections: &mut Vec<String>) {
        if self.kind != new.kind {
            let (old, new) = (&self.kind, &new.kind);
            objections.push(format!("trying to convert {old} `{name}` to a {new}"));
            return;
        }
        if let (Some(old), Some(new)) = (&self.basis, &new.basis)
            && old != new
        {
            objections.push(format!(
                "`{name}` is declared for `{new}` instead of `{old}`"
            ));
        }
        for interface in self.conformances.difference(&new.conformances) {
            objections.push(format!(
                "conformances do not match in `{name}`: missing `{interface}`"
            ));
        }
        for (field, ty) in &new.fields {
            match self.fields.get(field) {
                None => objections.push(format!("found new field `{field}` in `{name}`")),
                Some(old) if old != ty => objections.push(format!(
                    "mismatching field `{field}` in `{name}`: expected `{old}`, found `{ty}`"
                )),
                Some(_) => {}
            }
        }
        if !new.cases.starts_with(&self.cases) {
            let cases = self.cases.join(", ");
            objections.push(format!(
                "mismatching enum cases in `{name}`: they must start with {cases}"
            ));
        }
    }
}
