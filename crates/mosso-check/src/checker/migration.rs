//! What edition 1 has in place of classic's built-ins.

use mosso_types::TypeId;

use super::Checker;

impl Checker<'_> {
    /// Help for a classic type or global that this edition lacks.
    pub(super) fn renamed_global(&self, name: &str) -> Option<String> {
        let replacement = match name {
            "AuthAccount" => {
                "`Account(payer:)` to create an account, and a reference such as \
                 `auth(Storage) &Account` as its type"
            }
            "PublicAccount" => "`&Account`",
            "unsafeRandom" => "`revertibleRandom<UInt64>()`",
            "RestrictedType" => "`IntersectionType(types:)`",
            "Hashable" => "`HashableStruct`, which only built-in types and enums belong to",
            _ => return None,
        };
        self.spelled_now(replacement)
    }

    /// Help for a member of a classic built-in type that this edition lacks.
    pub(super) fn renamed_member(&self, receiver: TypeId, name: &str) -> Option<String> {
        if receiver != TypeId::ACCOUNT {
            return None;
        }
        let replacement = match name {
            "save" | "load" | "copy" | "borrow" | "type" | "check" | "forEachStored"
            | "forEachPublic" | "storagePaths" | "publicPaths" => {
                return self.spelled_now(&format!("`storage.{name}`"));
            }
            "storageUsed" => "`storage.used`",
            "storageCapacity" => "`storage.capacity`",
            "link" => "`capabilities.storage.issue`, then `capabilities.publish`",
            "unlink" => "`capabilities.unpublish`, or a controller's `delete`",
            "getCapability" => "`capabilities.get` or `capabilities.borrow`",
            "getLinkTarget" => "a controller's `target`",
            "addPublicKey" => "`keys.add`",
            "removePublicKey" => "`keys.revoke`",
            "setCode" => "`contracts.add` or `contracts.update`",
            _ => return None,
        };
        self.spelled_now(replacement)
    }

    fn spelled_now(&self, replacement: &str) -> Option<String> {
        let has_moved_on = self.edition.has_capability_controllers();
        has_moved_on.then(|| format!("this is classic Cadence; edition 1 has {replacement}"))
    }
}
