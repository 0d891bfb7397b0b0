//! Access levels, the authorization of references, and the algebra of entitlements.

use smallvec::SmallVec;

use crate::{NominalId, Types};

/// Who may use a declaration.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Access {
    /// `priv` and `access(self)`.
    Private,
    Contract,
    Account,
    /// `pub` and `access(all)`.
    Public,
    /// `pub(set)`.
    PublicSettable,
    /// The owner, and references with these entitlements.
    Entitlements(EntitlementSet),
    /// Anyone; a reference to the field gets the image of the outer reference's entitlements.
    Mapping(NominalId),
}

/// What a reference allows beyond public access.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub enum Authorization {
    Unauthorized,
    /// Classic's `auth`, which allows downcasts.
    Auth,
    Entitlements(EntitlementSet),
}

/// Whether a set stands for all of its entitlements or for an unknown one of them.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum SetKind {
    /// `E, F`
    Conjunction,
    /// `E | F`
    Disjunction,
}

/// Entitlements in canonical order; made by [`Types::entitlement_set`].
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct EntitlementSet {
    kind: SetKind,
    entitlements: SmallVec<[NominalId; 4]>,
}

/// The relation that an `entitlement mapping` declares, with its inclusions resolved.
#[derive(Clone, Debug, Default)]
pub struct EntitlementMapping {
    /// Pairs of input and output.
    pub relations: Vec<(NominalId, NominalId)>,
    pub includes_identity: bool,
}

impl EntitlementSet {
    pub fn kind(&self) -> SetKind {
        self.kind
    }

    pub fn entitlements(&self) -> &[NominalId] {
        &self.entitlements
    }

    pub fn contains(&self, entitlement: NominalId) -> bool {
        self.entitlements.contains(&entitlement)
    }

    /// Whether whoever holds this set certainly satisfies `required`.
    pub fn satisfies(&self, required: &EntitlementSet) -> bool {
        let (mut held, mut wanted) = (self.entitlements.iter(), required.entitlements.iter());
        match (self.kind, required.kind) {
            (SetKind::Conjunction, SetKind::Conjunction) => wanted.all(|&e| self.contains(e)),
            (SetKind::Conjunction, SetKind::Disjunction) => wanted.any(|&e| self.contains(e)),
            (SetKind::Disjunction, SetKind::Disjunction) => held.all(|&e| required.contains(e)),
            // A disjunction has at least two entitlements, and none of them is certain.
            (SetKind::Disjunction, SetKind::Conjunction) => false,
        }
    }
}

impl Authorization {
    /// Whether a reference with this authorization may stand where `required` is expected.
    pub fn satisfies(&self, required: &Authorization) -> bool {
        match (self, required) {
            (_, Self::Unauthorized) | (Self::Auth, Self::Auth) => true,
            (Self::Entitlements(held), Self::Entitlements(wanted)) => held.satisfies(wanted),
            _ => false,
        }
    }

    /// Whether this carries the entitlements that `access` asks for, if it asks for any.
    pub fn grants(&self, access: &Access) -> bool {
        match (self, access) {
            (Self::Entitlements(held), Access::Entitlements(wanted)) => held.satisfies(wanted),
            (_, Access::Entitlements(_)) => false,
            _ => true,
        }
    }

    /// The entitlements named, if any.
    pub fn entitlements(&self) -> &[NominalId] {
        match self {
            Self::Entitlements(set) => set.entitlements(),
            Self::Unauthorized | Self::Auth => &[],
        }
    }
}

impl Types {
    /// The set of `entitlements`. A set of one is always a conjunction.
    pub fn entitlement_set(
        &self,
        kind: SetKind,
        entitlements: impl IntoIterator<Item = NominalId>,
    ) -> EntitlementSet {
        let entitlements = self.canonical_order(entitlements);
        let kind = match entitlements.len() {
            0 | 1 => SetKind::Conjunction,
            _ => kind,
        };
        EntitlementSet { kind, entitlements }
    }

    /// The authorization with these entitlements; unauthorized if there are none.
    pub fn authorization(
        &self,
        kind: SetKind,
        entitlements: impl IntoIterator<Item = NominalId>,
    ) -> Authorization {
        let set = self.entitlement_set(kind, entitlements);
        if set.entitlements.is_empty() {
            return Authorization::Unauthorized;
        }
        Authorization::Entitlements(set)
    }
}
