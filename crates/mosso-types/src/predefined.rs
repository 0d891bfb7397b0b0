//! The types that every store starts with, at ids known when Mosso is compiled.
//!
//! A store holds those of both editions; the edition decides only which ones have a name.

use std::sync::LazyLock;

use mosso_syntax::{Edition, Span};
use rustc_hash::FxHashMap;

use crate::{
    Access, CompositeKind, EntitlementMapping, Enumeration, Location, Member, MemberKind, Members,
    NominalDeclaration, NominalId, NominalKind, NumberClass, NumberType, PathDomain, PathType,
    Purity, TypeId, TypeKind, Types, VariableKind,
};

macro_rules! leaves {
    ($($constant:ident $name:literal $kind:expr;)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Leaf { $($constant),* }

        impl TypeId {
            $(
                #[doc = concat!("`", $name, "`")]
                pub const $constant: TypeId = TypeId::from_index(FIRST_LEAF + Leaf::$constant as u32);
            )*
        }

        const LEAF_NAMES: &[&str] = &[$($name),*];

        fn define_leaves(types: &Types) {
            $(types.define_leaf($kind);)*
        }
    };
}

const FIRST_LEAF: u32 = NumberType::ALL.len() as u32;
const FIRST_NOMINAL: u32 = FIRST_LEAF + LEAF_NAMES.len() as u32;

leaves! {
    ERROR "<<invalid>>" TypeKind::Error;
    NEVER "Never" TypeKind::Never;
    VOID "Void" TypeKind::Void;
    ANY "Any" TypeKind::Any;
    ANY_STRUCT "AnyStruct" TypeKind::AnyStruct;
    ANY_RESOURCE "AnyResource" TypeKind::AnyResource;
    ANY_STRUCT_ATTACHMENT "AnyStructAttachment" TypeKind::AnyStructAttachment;
    ANY_RESOURCE_ATTACHMENT "AnyResourceAttachment" TypeKind::AnyResourceAttachment;
    HASHABLE_STRUCT "HashableStruct" TypeKind::HashableStruct;
    STORABLE "Storable" TypeKind::Storable;
    BOOL "Bool" TypeKind::Bool;
    ADDRESS "Address" TypeKind::Address;
    STRING "String" TypeKind::String;
    CHARACTER "Character" TypeKind::Character;
    META_TYPE "Type" TypeKind::MetaType;
    PATH "Path" TypeKind::Path(PathType::Any);
    CAPABILITY_PATH "CapabilityPath" TypeKind::Path(PathType::Capability);
    STORAGE_PATH "StoragePath" TypeKind::Path(PathType::Domain(PathDomain::Storage));
    PRIVATE_PATH "PrivatePath" TypeKind::Path(PathType::Domain(PathDomain::Private));
    PUBLIC_PATH "PublicPath" TypeKind::Path(PathType::Domain(PathDomain::Public));
    NUMBER "Number" TypeKind::AbstractNumber(NumberClass::Number);
    SIGNED_NUMBER "SignedNumber" TypeKind::AbstractNumber(NumberClass::SignedNumber);
    INTEGER "Integer" TypeKind::AbstractNumber(NumberClass::Integer);
    SIGNED_INTEGER "SignedInteger" TypeKind::AbstractNumber(NumberClass::SignedInteger);
    FIXED_SIZE_UNSIGNED_INTEGER "FixedSizeUnsignedInteger"
        TypeKind::AbstractNumber(NumberClass::FixedSizeUnsignedInteger);
    FIXED_POINT "FixedPoint" TypeKind::AbstractNumber(NumberClass::FixedPoint);
    SIGNED_FIXED_POINT "SignedFixedPoint" TypeKind::AbstractNumber(NumberClass::SignedFixedPoint);
    CAPABILITY "Capability" TypeKind::Capability(None);
    INCLUSIVE_RANGE "InclusiveRange" TypeKind::InclusiveRange(None);
}

macro_rules! nominals {
    ($($constant:ident $name:literal $kind:ident $(in $container:ident)?;)*) => {
        #[allow(non_camel_case_types, clippy::upper_case_acronyms)]
        enum Declared { $($constant),* }

        impl NominalId {
            $(
                #[doc = concat!("`", $name, "`")]
                pub const $constant: NominalId = NominalId::from_index(Declared::$constant as u32);
            )*
        }

        impl TypeId {
            $(
                #[doc = concat!("`", $name, "`")]
                pub const $constant: TypeId =
                    TypeId::from_index(FIRST_NOMINAL + Declared::$constant as u32);
            )*
        }

        const NOMINALS: &[(&str, NominalKind, &[NominalId])] =
            &[$(($name, $kind, &[$(NominalId::$container)?])),*];
    };
}

const STRUCT: NominalKind = NominalKind::Composite(CompositeKind::Struct);
const ENUM: NominalKind = NominalKind::Composite(CompositeKind::Enum);
const CONTRACT: NominalKind = NominalKind::Composite(CompositeKind::Contract);
const EVENT: NominalKind = NominalKind::Composite(CompositeKind::Event);
const INTERFACE: NominalKind = NominalKind::Interface(CompositeKind::Struct);
const ENTITLEMENT: NominalKind = NominalKind::Entitlement;
const MAPPING: NominalKind = NominalKind::EntitlementMapping;

nominals! {
    BLOCK "Block" STRUCT;
    DEPLOYED_CONTRACT "DeployedContract" STRUCT;
    PUBLIC_KEY "PublicKey" STRUCT;
    ACCOUNT_KEY "AccountKey" STRUCT;
    HASH_ALGORITHM "HashAlgorithm" ENUM;
    SIGNATURE_ALGORITHM "SignatureAlgorithm" ENUM;
    RLP "RLP" CONTRACT;
    BLS "BLS" CONTRACT;
    ACCOUNT_CREATED "AccountCreated" EVENT;
    KEY_ADDED "AccountKeyAdded" EVENT;
    KEY_REMOVED "AccountKeyRemoved" EVENT;
    CONTRACT_ADDED "AccountContractAdded" EVENT;
    CONTRACT_UPDATED "AccountContractUpdated" EVENT;
    CONTRACT_REMOVED "AccountContractRemoved" EVENT;

    // From here, classic only.
    EQUATABLE "Equatable" INTERFACE;
    HASHABLE "Hashable" INTERFACE;
    AUTH_ACCOUNT "AuthAccount" STRUCT;
    AUTH_ACCOUNT_CONTRACTS "Contracts" STRUCT in AUTH_ACCOUNT;
    AUTH_ACCOUNT_KEYS "Keys" STRUCT in AUTH_ACCOUNT;
    PUBLIC_ACCOUNT "PublicAccount" STRUCT;
    PUBLIC_ACCOUNT_CONTRACTS "Contracts" STRUCT in PUBLIC_ACCOUNT;
    PUBLIC_ACCOUNT_KEYS "Keys" STRUCT in PUBLIC_ACCOUNT;

    // From here, edition 1 only.
    STRUCT_STRINGER "StructStringer" INTERFACE;
    ACCOUNT "Account" STRUCT;
    ACCOUNT_STORAGE "Storage" STRUCT in ACCOUNT;
    ACCOUNT_CONTRACTS "Contracts" STRUCT in ACCOUNT;
    ACCOUNT_KEYS "Keys" STRUCT in ACCOUNT;
    ACCOUNT_INBOX "Inbox" STRUCT in ACCOUNT;
    ACCOUNT_CAPABILITIES "Capabilities" STRUCT in ACCOUNT;
    ACCOUNT_STORAGE_CAPABILITIES "StorageCapabilities" STRUCT in ACCOUNT;
    ACCOUNT_ACCOUNT_CAPABILITIES "AccountCapabilities" STRUCT in ACCOUNT;
    STRING_BUILDER "StringBuilder" STRUCT;
    STORAGE_CAPABILITY_CONTROLLER "StorageCapabilityController" STRUCT;
    ACCOUNT_CAPABILITY_CONTROLLER "AccountCapabilityController" STRUCT;
    DEPLOYMENT_RESULT "DeploymentResult" STRUCT;

    MUTATE "Mutate" ENTITLEMENT;
    INSERT "Insert" ENTITLEMENT;
    REMOVE "Remove" ENTITLEMENT;
    STORAGE "Storage" ENTITLEMENT;
    SAVE_VALUE "SaveValue" ENTITLEMENT;
    LOAD_VALUE "LoadValue" ENTITLEMENT;
    COPY_VALUE "CopyValue" ENTITLEMENT;
    BORROW_VALUE "BorrowValue" ENTITLEMENT;
    CONTRACTS "Contracts" ENTITLEMENT;
    ADD_CONTRACT "AddContract" ENTITLEMENT;
    UPDATE_CONTRACT "UpdateContract" ENTITLEMENT;
    REMOVE_CONTRACT "RemoveContract" ENTITLEMENT;
    KEYS "Keys" ENTITLEMENT;
    ADD_KEY "AddKey" ENTITLEMENT;
    REVOKE_KEY "RevokeKey" ENTITLEMENT;
    INBOX "Inbox" ENTITLEMENT;
    PUBLISH_INBOX_CAPABILITY "PublishInboxCapability" ENTITLEMENT;
    UNPUBLISH_INBOX_CAPABILITY "UnpublishInboxCapability" ENTITLEMENT;
    CLAIM_INBOX_CAPABILITY "ClaimInboxCapability" ENTITLEMENT;
    CAPABILITIES "Capabilities" ENTITLEMENT;
    STORAGE_CAPABILITIES "StorageCapabilities" ENTITLEMENT;
    ACCOUNT_CAPABILITIES_ENTITLEMENT "AccountCapabilities" ENTITLEMENT;
    PUBLISH_CAPABILITY "PublishCapability" ENTITLEMENT;
    UNPUBLISH_CAPABILITY "UnpublishCapability" ENTITLEMENT;
    GET_STORAGE_CAPABILITY_CONTROLLER "GetStorageCapabilityController" ENTITLEMENT;
    ISSUE_STORAGE_CAPABILITY_CONTROLLER "IssueStorageCapabilityController" ENTITLEMENT;
    GET_ACCOUNT_CAPABILITY_CONTROLLER "GetAccountCapabilityController" ENTITLEMENT;
    ISSUE_ACCOUNT_CAPABILITY_CONTROLLER "IssueAccountCapabilityController" ENTITLEMENT;
    IDENTITY "Identity" MAPPING;
    ACCOUNT_MAPPING "AccountMapping" MAPPING;
    CAPABILITIES_MAPPING "CapabilitiesMapping" MAPPING;
    INBOX_PUBLISHED "InboxValuePublished" EVENT;
    INBOX_UNPUBLISHED "InboxValueUnpublished" EVENT;
    INBOX_CLAIMED "InboxValueClaimed" EVENT;
    STORAGE_CONTROLLER_ISSUED "StorageCapabilityControllerIssued" EVENT;
    ACCOUNT_CONTROLLER_ISSUED "AccountCapabilityControllerIssued" EVENT;
    STORAGE_CONTROLLER_DELETED "StorageCapabilityControllerDeleted" EVENT;
    ACCOUNT_CONTROLLER_DELETED "AccountCapabilityControllerDeleted" EVENT;
    STORAGE_CONTROLLER_RETARGETED "StorageCapabilityControllerTargetChanged" EVENT;
    CAPABILITY_PUBLISHED "CapabilityPublished" EVENT;
    CAPABILITY_UNPUBLISHED "CapabilityUnpublished" EVENT;
}

impl TypeId {
    /// Whether this is a number type or another without parts or a declaration, which needs no store.
    #[inline]
    pub(crate) const fn is_leaf(self) -> bool {
        self.index() < FIRST_NOMINAL
    }
}

/// The name of a number type or another type without parts or a declaration.
pub(crate) fn leaf_name(ty: TypeId) -> Option<&'static str> {
    match ty.as_number() {
        Some(number) => Some(number.name()),
        None => LEAF_NAMES.get((ty.index() - FIRST_LEAF) as usize).copied(),
    }
}

pub(crate) fn define(types: &Types) {
    for &number in NumberType::ALL {
        types.define_leaf(TypeKind::Number(number));
    }
    define_leaves(types);
    for &(name, kind, container) in NOMINALS {
        types.declare(NominalDeclaration {
            name,
            kind,
            location: match kind {
                EVENT => Location::Flow,
                _ => Location::Builtin,
            },
            container: container.first().copied(),
            access: Access::Public,
            span: None,
        });
    }
    for account in [
        NominalId::AUTH_ACCOUNT,
        NominalId::PUBLIC_ACCOUNT,
        NominalId::ACCOUNT,
    ] {
        let nested = builtin_nominals().filter(|&id| types.nominal(id).container == Some(account));
        types.nominal(account).set_nested(nested.collect());
    }
    for id in [NominalId::HASH_ALGORITHM, NominalId::SIGNATURE_ALGORITHM] {
        let nominal = types.nominal(id);
        nominal.set_enumeration(Enumeration {
            raw_type: TypeId::UINT8,
            cases: crate::builtin::case_names(nominal.ty)
                .map(Box::from)
                .collect(),
        });
    }
    define_interfaces(types);
    define_mappings(types);
}

fn builtin_nominals() -> impl Iterator<Item = NominalId> {
    (0..NOMINALS.len() as u32).map(NominalId::from_index)
}

/// Gives each built-in interface its one member, in the order of the `Selector` constants.
fn define_interfaces(types: &Types) {
    let define = |owner, name: &str, kind, labels: &[Option<&str>], ty, conformances| {
        types.set_conformances(owner, conformances);
        types.nominal(owner).set_members(Members::new(vec![Member {
            name: name.into(),
            selector: types.selector(name, labels),
            kind,
            access: Access::Public,
            ty,
            span: Span::default(),
            owner,
            slot: None,
            declaration: u32::MAX,
        }]));
    };
    let other = types.intersection(&[NominalId::EQUATABLE]);
    let equals = types.function(Purity::Impure, &[other], TypeId::BOOL);
    let to_string = types.function(Purity::View, &[], TypeId::STRING);
    let (function, field) = (
        MemberKind::Function,
        MemberKind::Field(VariableKind::Unspecified),
    );
    define(
        NominalId::EQUATABLE,
        "equals",
        function,
        &[None],
        equals,
        vec![],
    );
    define(
        NominalId::HASHABLE,
        "hashValue",
        field,
        &[],
        TypeId::INT,
        vec![NominalId::EQUATABLE],
    );
    define(
        NominalId::STRUCT_STRINGER,
        "toString",
        function,
        &[],
        to_string,
        vec![],
    );
}

fn define_mappings(types: &Types) {
    use NominalId as N;
    let define = |mapping, images: &[(N, &[N])]| {
        let relations = images
            .iter()
            .flat_map(|&(input, outputs)| outputs.iter().map(move |&output| (input, output)));
        types.nominal(mapping).set_mapping(EntitlementMapping {
            relations: relations.collect(),
            includes_identity: true,
        });
    };
    define(N::IDENTITY, &[]);
    define(
        N::ACCOUNT_MAPPING,
        &[
            (
                N::STORAGE,
                &[N::SAVE_VALUE, N::LOAD_VALUE, N::COPY_VALUE, N::BORROW_VALUE],
            ),
            (
                N::CONTRACTS,
                &[N::ADD_CONTRACT, N::UPDATE_CONTRACT, N::REMOVE_CONTRACT],
            ),
            (N::KEYS, &[N::ADD_KEY, N::REVOKE_KEY]),
            (
                N::INBOX,
                &[
                    N::PUBLISH_INBOX_CAPABILITY,
                    N::UNPUBLISH_INBOX_CAPABILITY,
                    N::CLAIM_INBOX_CAPABILITY,
                ],
            ),
            (
                N::CAPABILITIES,
                &[N::STORAGE_CAPABILITIES, N::ACCOUNT_CAPABILITIES_ENTITLEMENT],
            ),
        ],
    );
    define(
        N::CAPABILITIES_MAPPING,
        &[
            (
                N::STORAGE_CAPABILITIES,
                &[
                    N::GET_STORAGE_CAPABILITY_CONTROLLER,
                    N::ISSUE_STORAGE_CAPABILITY_CONTROLLER,
                ],
            ),
            (
                N::ACCOUNT_CAPABILITIES_ENTITLEMENT,
                &[
                    N::GET_ACCOUNT_CAPABILITY_CONTROLLER,
                    N::ISSUE_ACCOUNT_CAPABILITY_CONTROLLER,
                ],
            ),
        ],
    );
}

/// The predefined types of both editions that have a name at the top level of a program.
static NAMES: LazyLock<FxHashMap<&'static str, TypeId>> = LazyLock::new(|| {
    let leaves = (0..FIRST_NOMINAL)
        .map(TypeId::from_index)
        .filter(|ty| !matches!(*ty, TypeId::ERROR | TypeId::ANY | TypeId::STORABLE))
        .filter_map(|ty| Some((leaf_name(ty)?, ty)));
    let nominals = (FIRST_NOMINAL..)
        .zip(NOMINALS)
        .filter(|&(_, &(_, kind, container))| kind != EVENT && container.is_empty())
        .map(|(index, &(name, ..))| (name, TypeId::from_index(index)));
    leaves.chain(nominals).collect()
});

impl Types {
    /// The built-in type, entitlement or mapping that this edition calls `name`. For the types
    /// nested in it, see [`Types::nested_type`].
    pub fn builtin_type(&self, name: &str) -> Option<TypeId> {
        NAMES
            .get(name)
            .copied()
            .filter(|&ty| self.has_builtin_type(ty))
    }

    /// The names for which [`Types::builtin_type`] has an answer, sorted.
    pub fn builtin_type_names(&self) -> Vec<&'static str> {
        let available = NAMES.iter().filter(|&(_, &ty)| self.has_builtin_type(ty));
        let mut names: Vec<_> = available.map(|(&name, _)| name).collect();
        names.sort_unstable();
        names
    }

    /// The predefined type with this identifier, such as `Any`, `Account.Keys` or
    /// `flow.AccountCreated`.
    pub fn builtin_by_identifier(&self, identifier: &str) -> Option<TypeId> {
        match identifier {
            "Any" => Some(TypeId::ANY),
            _ if !identifier.contains('.') => self.builtin_type(identifier),
            _ => builtin_nominals()
                .map(|id| self.nominal(id))
                .find(|nominal| nominal.identifier() == identifier)
                .map(|nominal| nominal.ty)
                .filter(|&ty| self.has_builtin_type(ty)),
        }
    }

    /// Whether a predefined type is part of this store's edition.
    pub(crate) fn has_builtin_type(&self, ty: TypeId) -> bool {
        let edition = match ty {
            TypeId::WORD128
            | TypeId::WORD256
            | TypeId::FIX128
            | TypeId::UFIX128
            | TypeId::ANY_STRUCT_ATTACHMENT
            | TypeId::ANY_RESOURCE_ATTACHMENT
            | TypeId::HASHABLE_STRUCT
            | TypeId::FIXED_SIZE_UNSIGNED_INTEGER
            | TypeId::INCLUSIVE_RANGE => Edition::V1,
            _ if ty >= TypeId::STRUCT_STRINGER => Edition::V1,
            _ if ty >= TypeId::EQUATABLE => Edition::Classic,
            _ => return true,
        };
        edition == self.edition()
    }
}
