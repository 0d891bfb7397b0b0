//! Declared types. The checker declares one first and fills it in by stages, each at most once.

use std::sync::atomic::AtomicU8;
use std::sync::{LazyLock, OnceLock};

use mosso_syntax::Span;

use crate::{Access, EntitlementMapping, Location, Members, TypeId, Types};

/// A declared type in a [`Types`] store.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct NominalId(u32);

impl NominalId {
    pub const fn from_index(index: u32) -> NominalId {
        NominalId(index)
    }

    pub const fn index(self) -> u32 {
        self.0
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum CompositeKind {
    Struct,
    Resource,
    Contract,
    Enum,
    Event,
    Attachment,
}

impl CompositeKind {
    pub const fn keyword(self) -> &'static str {
        match self {
            Self::Struct => "struct",
            Self::Resource => "resource",
            Self::Contract => "contract",
            Self::Enum => "enum",
            Self::Event => "event",
            Self::Attachment => "attachment",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum NominalKind {
    Composite(CompositeKind),
    Interface(CompositeKind),
    /// A composite nested in a classic interface, which conforming types must declare too.
    Requirement(CompositeKind),
    Entitlement,
    EntitlementMapping,
}

/// What is known about a type when it is declared.
#[derive(Clone, Debug)]
pub struct NominalDeclaration<'a> {
    pub name: &'a str,
    pub kind: NominalKind,
    pub location: Location,
    pub container: Option<NominalId>,
    pub access: Access,
    /// The span of the name; `None` for a built-in.
    pub span: Option<Span>,
}

/// The interfaces and type requirements that a type conforms to.
#[derive(Debug, Default)]
pub struct Conformances {
    /// As written, followed by the type requirements that the type fulfils.
    pub direct: Box<[NominalId]>,
    /// The transitive closure, depth first and without duplicates.
    pub all: Box<[NominalId]>,
}

/// The raw type and the cases of an enum. A case's raw value is its index, counted from
/// [`Nominal::first_raw_value`].
#[derive(Debug)]
pub struct Enumeration {
    pub raw_type: TypeId,
    pub cases: Box<[Box<str>]>,
}

/// A composite, interface, type requirement, entitlement or entitlement mapping.
#[derive(Debug)]
pub struct Nominal {
    pub id: NominalId,
    pub ty: TypeId,
    pub kind: NominalKind,
    pub location: Location,
    pub container: Option<NominalId>,
    pub access: Access,
    pub span: Option<Span>,
    pub(crate) identifier: Box<str>,
    pub(crate) qualified_name_start: usize,
    pub(crate) name_start: usize,
    pub(crate) stages: Stages,
}

#[derive(Debug, Default)]
pub(crate) struct Stages {
    nested: OnceLock<Box<[NominalId]>>,
    /// The same, sorted by name once one is looked up.
    nested_by_name: OnceLock<Box<[NominalId]>>,
    conformances: OnceLock<Conformances>,
    members: OnceLock<Members>,
    enumeration: OnceLock<Enumeration>,
    attachment_base: OnceLock<TypeId>,
    mapping: OnceLock<EntitlementMapping>,
    /// A bit for each test over all fields that the type is known to pass.
    pub(crate) passages: AtomicU8,
}

static NO_MEMBERS: LazyLock<Members> = LazyLock::new(Members::default);

impl Nominal {
    /// `Vault`
    pub fn name(&self) -> &str {
        &self.identifier[self.name_start..]
    }

    /// `Token.Vault`
    pub fn qualified_name(&self) -> &str {
        &self.identifier[self.qualified_name_start..]
    }

    /// `A.0000000000000001.Token.Vault`
    pub fn identifier(&self) -> &str {
        &self.identifier
    }

    pub fn composite_kind(&self) -> Option<CompositeKind> {
        match self.kind {
            NominalKind::Composite(kind)
            | NominalKind::Interface(kind)
            | NominalKind::Requirement(kind) => Some(kind),
            NominalKind::Entitlement | NominalKind::EntitlementMapping => None,
        }
    }

    pub fn is_interface(&self) -> bool {
        matches!(self.kind, NominalKind::Interface(_))
    }

    pub fn is_requirement(&self) -> bool {
        matches!(self.kind, NominalKind::Requirement(_))
    }

    pub fn is_builtin(&self) -> bool {
        self.location == Location::Builtin
    }

    /// The types declared inside this one.
    pub fn nested(&self) -> &[NominalId] {
        self.stages.nested.get().map_or(&[], |nested| nested)
    }

    pub fn set_nested(&self, nested: Vec<NominalId>) {
        self.stages.nested.get_or_init(|| nested.into());
    }

    /// The conformances as written, then the fulfilled type requirements.
    pub fn direct_conformances(&self) -> &[NominalId] {
        self.stages.conformances.get().map_or(&[], |c| &c.direct)
    }

    /// Every interface and type requirement that this type conforms to, depth first.
    pub fn conformances(&self) -> &[NominalId] {
        self.stages.conformances.get().map_or(&[], |c| &c.all)
    }

    pub fn has_conformances(&self) -> bool {
        self.stages.conformances.get().is_some()
    }

    /// Whether this type is `other` or conforms to it.
    pub fn conforms_to(&self, other: NominalId) -> bool {
        self.id == other || self.conformances().contains(&other)
    }

    /// The members that the checker gave this type. Those of built-in types are
    /// [`Builtin`](crate::Builtin)s and are not listed here.
    pub fn members(&self) -> &Members {
        self.stages.members.get().unwrap_or(&NO_MEMBERS)
    }

    pub fn has_members(&self) -> bool {
        self.stages.members.get().is_some()
    }

    pub fn set_members(&self, members: Members) {
        self.stages.members.get_or_init(|| members);
    }

    pub fn enumeration(&self) -> Option<&Enumeration> {
        self.stages.enumeration.get()
    }

    /// The raw value of an enum's first case: 1 for the built-in enums, else 0.
    pub fn first_raw_value(&self) -> u32 {
        u32::from(self.is_builtin())
    }

    pub fn set_enumeration(&self, enumeration: Enumeration) {
        self.stages.enumeration.get_or_init(|| enumeration);
    }

    /// The type that an attachment is declared for.
    pub fn attachment_base(&self) -> Option<TypeId> {
        self.stages.attachment_base.get().copied()
    }

    pub fn set_attachment_base(&self, base: TypeId) {
        self.stages.attachment_base.get_or_init(|| base);
    }

    pub fn mapping(&self) -> Option<&EntitlementMapping> {
        self.stages.mapping.get()
    }

    pub fn set_mapping(&self, mapping: EntitlementMapping) {
        self.stages.mapping.get_or_init(|| mapping);
    }
}

impl Types {
    /// Records what `nominal` conforms to and computes the closure. The conformances of each
    /// entry of `direct` must have been set before, which also rules out cycles.
    pub fn set_conformances(&self, nominal: NominalId, direct: Vec<NominalId>) {
        let mut all = Vec::new();
        let mut seen = rustc_hash::FxHashSet::default();
        for parent in &direct {
            for &conformance in std::iter::once(parent).chain(self.nominal(*parent).conformances())
            {
                if conformance != nominal && seen.insert(conformance) {
                    all.push(conformance);
                }
            }
        }
        let stage = &self.nominal(nominal).stages.conformances;
        stage.get_or_init(|| Conformances {
            direct: direct.into(),
            all: all.into(),
        });
    }

    /// The type called `name` that is declared inside `container`.
    pub fn nested_type(&self, container: NominalId, name: &str) -> Option<NominalId> {
        let stages = &self.nominal(container).stages;
        let nested = stages.nested.get()?;
        let name_of = |&id: &NominalId| self.nominal(id).name();
        let sorted = stages.nested_by_name.get_or_init(|| {
            let mut sorted = nested.clone();
            sorted.sort_by_key(name_of);
            sorted
        });
        let first = sorted.partition_point(|id| name_of(id) < name);
        sorted.get(first).copied().filter(|id| name_of(id) == name)
    }
}
