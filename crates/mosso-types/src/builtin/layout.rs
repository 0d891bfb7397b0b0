//! The stored fields of built-in structures, capabilities, ranges and the core events.

use super::row::Pattern::{Digest, Is};
use super::row::{ADDRESS, BYTES, INT, Pattern, Row, STRING, Site, TYPE, UFIX64, UINT64};
use super::{accounts, values};
use crate::{NominalId as N, TypeId, TypeKind, Types};

type Fields = &'static [(&'static str, Pattern)];

const AT: (&str, Pattern) = ("address", ADDRESS);
const ID: (&str, Pattern) = ("id", UINT64);
const NAME: (&str, Pattern) = ("name", STRING);
const PROVIDER: (&str, Pattern) = ("provider", ADDRESS);
const RECIPIENT: (&str, Pattern) = ("recipient", ADDRESS);
const OF_TYPE: (&str, Pattern) = ("type", TYPE);
const TARGET: (&str, Pattern) = ("path", Is(TypeId::STORAGE_PATH));
const PUBLIC: (&str, Pattern) = ("path", Is(TypeId::PUBLIC_PATH));

impl Types {
    /// The names and types, by slot, of what a value of a built-in type stores: a structure, a
    /// capability, a range or a core event. Empty for every other type.
    pub fn builtin_fields(&self, ty: TypeId) -> Vec<(&'static str, TypeId)> {
        let site = Site {
            types: self,
            receiver: ty,
            through: None,
        };
        let visible = visible_fields(self.kind(ty)).iter();
        visible
            .map(|row| (row.name, row.result))
            .chain(self.other_fields(ty).iter().copied())
            .map(|(name, pattern)| (name, site.ty(pattern)))
            .collect()
    }

    fn other_fields(&self, ty: TypeId) -> Fields {
        let has_links = self.edition().has_links();
        let id = match *self.kind(ty) {
            TypeKind::Capability(_) if has_links => {
                return &[AT, ("path", Is(TypeId::CAPABILITY_PATH))];
            }
            TypeKind::Capability(_) => return &[AT, ID],
            TypeKind::Composite(id) => id,
            _ => return &[],
        };
        match id {
            N::STRING_BUILDER => &[("text", STRING)],
            N::STORAGE_CAPABILITY_CONTROLLER
            | N::ACCOUNT_CAPABILITY_CONTROLLER
            | N::STORAGE_CONTROLLER_DELETED
            | N::ACCOUNT_CONTROLLER_DELETED => &[ID, AT],
            N::ACCOUNT_CREATED => &[AT],
            N::KEY_ADDED | N::KEY_REMOVED if has_links => &[AT, ("publicKey", BYTES)],
            N::KEY_ADDED => &[
                AT,
                ("publicKey", Is(TypeId::PUBLIC_KEY)),
                ("weight", UFIX64),
                ("hashAlgorithm", Is(TypeId::HASH_ALGORITHM)),
                ("keyIndex", INT),
            ],
            N::KEY_REMOVED => &[AT, ("publicKey", INT)],
            N::CONTRACT_ADDED | N::CONTRACT_UPDATED | N::CONTRACT_REMOVED => {
                &[AT, ("codeHash", Digest), ("contract", STRING)]
            }
            N::INBOX_PUBLISHED => &[PROVIDER, RECIPIENT, NAME, OF_TYPE],
            N::INBOX_UNPUBLISHED => &[PROVIDER, NAME],
            N::INBOX_CLAIMED => &[PROVIDER, RECIPIENT, NAME],
            N::STORAGE_CONTROLLER_ISSUED => &[ID, AT, OF_TYPE, TARGET],
            N::ACCOUNT_CONTROLLER_ISSUED => &[ID, AT, OF_TYPE],
            N::STORAGE_CONTROLLER_RETARGETED => &[ID, AT, TARGET],
            N::CAPABILITY_PUBLISHED => &[AT, PUBLIC, ("capability", Is(TypeId::CAPABILITY))],
            N::CAPABILITY_UNPUBLISHED => &[AT, PUBLIC],
            _ if self.is_account_part(id) => &[AT],
            _ => &[],
        }
    }

    /// Whether this is an account type or a type nested in one. These hold only an address.
    pub fn is_account_part(&self, id: N) -> bool {
        matches!(
            self.nominal(id).container.unwrap_or(id),
            N::ACCOUNT | N::AUTH_ACCOUNT | N::PUBLIC_ACCOUNT
        )
    }
}

/// The stored fields that programs can read, in slot order.
fn visible_fields(kind: &TypeKind) -> &'static [Row] {
    match *kind {
        TypeKind::InclusiveRange(_) => &values::RANGE[..3],
        TypeKind::Composite(N::BLOCK) => accounts::BLOCK,
        TypeKind::Composite(N::ACCOUNT_KEY) => accounts::ACCOUNT_KEY,
        TypeKind::Composite(N::PUBLIC_KEY) => accounts::PUBLIC_KEY_FIELDS,
        TypeKind::Composite(N::DEPLOYED_CONTRACT) => accounts::DEPLOYED_CONTRACT,
        TypeKind::Composite(N::DEPLOYMENT_RESULT) => accounts::DEPLOYMENT_RESULT,
        _ => &[],
    }
}
