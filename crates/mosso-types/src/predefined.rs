//! The types that every store starts with, at ids known when Mosso is compiled.
//!
//! A store holds those of both editions; the edition decides only which ones have a name.

use crate::{
    Access, CompositeKind, Location, NominalDeclaration, NominalId, NominalKind, NumberClass,
    NumberType, PathDomain, PathType, TypeId, TypeKind, Types,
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

    EQUATABLE "Equatable" INTERFACE;
    HASHABLE "Hashable" INTERFACE;
    AUTH_ACCOUNT "AuthAccount" STRUCT;
    AUTH_ACCOUNT_CONTRACTS "Contracts" STRUCT in AUTH_ACCOUNT;
    AUTH_ACCOUNT_KEYS "Keys" STRUCT in AUTH_ACCOUNT;
    PUBLIC_ACCOUNT "PublicAccount" STRUCT;
    PUBLIC_ACCOUNT_CONTRACTS "Contracts" STRUCT in PUBLIC_ACCOUNT;
    PUBLIC_ACCOUNT_KEYS "Keys" STRUCT in PUBLIC_ACCOUNT;

    STRUCT_STRINGER "StructStringer" INTERFACE;
    ACCOUNT "Account" STRUCT;
    ACCOUNT_STORAGE "Storage" STRUCT in ACCOUNT;
    ACCOUNT_CONTRACTS "Contracts" STRUCT in ACCOUNT;
    ACCOUNT_KEYS "Keys" STRUCT in ACCOUNT;
    ACCOUNT_INBOX "Inbox" STRUCT in ACCOUNT;
    ACCOUNT_CAPABILITIES "Capabilities" STRUCT in ACCOUNT;
    ACCOUNT_STORAGE_CAPABILITIES "StorageCapabilities" STRUCT in ACCOUNT;
    ACCOUNT_ACCOUNT_CAPABILITIES "AccountCapabilities" STRUCT in ACCOUNT;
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
            location: Location::Builtin,
            container: container.first().copied(),
            access: Access::Public,
            span: None,
        });
    }
}
