//! Tables of the built-ins on accounts, capabilities, blocks and keys.

use super::row::Pattern::{Array, Callback, Digest, Element, Generic, Is, Optional, Reference};
use super::row::{
    ADDRESS, BOOL, BYTES, INT, OPTIONAL_T, OPTIONAL_TYPE, Pattern, Row, STRING, STRINGS, T, TYPE,
    UFIX64, UINT64, VOID, field, impure, reference, view,
};
use super::signature::{Bound, Shape};
use crate::{Builtin as B, NominalId as N, Purity, SetKind, TypeId};

const STORAGE_PATH: Pattern = Is(TypeId::STORAGE_PATH);
const PUBLIC_PATH: Pattern = Is(TypeId::PUBLIC_PATH);
const PATH: Pattern = Is(TypeId::PATH);
const ANY_STORAGE_PATH: Pattern = Generic(Shape::Path(TypeId::STORAGE_PATH));
const ANY_CAPABILITY_PATH: Pattern = Generic(Shape::Path(TypeId::CAPABILITY_PATH));
const ANY_BYTES: Pattern = Generic(Shape::Bytes);
const CAPABILITY: Pattern = Is(TypeId::CAPABILITY);
const CAPABILITY_T: Pattern = Generic(Shape::Capability);
const OPTIONAL_CAPABILITY_T: Pattern = Generic(Shape::OptionalCapability);
const AUTH_ACCOUNT: Pattern = Is(TypeId::AUTH_ACCOUNT);
const CONTRACT: Pattern = Is(TypeId::DEPLOYED_CONTRACT);
const KEY: Pattern = Is(TypeId::ACCOUNT_KEY);
const PUBLIC_KEY: Pattern = Is(TypeId::PUBLIC_KEY);
const HASH_ALGORITHM: Pattern = Is(TypeId::HASH_ALGORITHM);
const SIGNATURE_ALGORITHM: Pattern = Is(TypeId::SIGNATURE_ALGORITHM);
const STORAGE_CONTROLLER: Pattern = reference(TypeId::STORAGE_CAPABILITY_CONTROLLER);
const ACCOUNT_CONTROLLER: Pattern = reference(TypeId::ACCOUNT_CAPABILITY_CONTROLLER);
const STORABLE: Bound = Bound::Subtype(TypeId::STORABLE);
const NAME_AND_CODE: &[(&str, Pattern)] = &[("name", STRING), ("code", BYTES)];

#[rustfmt::skip]
const ENTITLED_ACCOUNT: Pattern = Reference(
    SetKind::Conjunction,
    &[N::STORAGE, N::CONTRACTS, N::KEYS, N::INBOX, N::CAPABILITIES],
    TypeId::ACCOUNT,
);
#[rustfmt::skip]
const PAYER: Pattern = Reference(SetKind::Disjunction, &[N::BORROW_VALUE, N::STORAGE], TypeId::ACCOUNT);

#[rustfmt::skip]
pub(super) const GLOBALS: &[Row] = &[
    view("getAccount", B::GetAccount, &[("", ADDRESS)], Is(TypeId::PUBLIC_ACCOUNT)).classic(),
    view("getAccount", B::GetAccount, &[("", ADDRESS)], reference(TypeId::ACCOUNT)).v1(),
    view("getAuthAccount", B::GetAuthAccount, &[("", ADDRESS)], AUTH_ACCOUNT).classic(),
    view("getAuthAccount", B::GetAuthAccount, &[("", ADDRESS)], T).generic(Bound::AccountReference).v1(),
    impure("AuthAccount", B::CreateAccount, &[("payer", AUTH_ACCOUNT)], AUTH_ACCOUNT).classic(),
    impure("Account", B::CreateAccount, &[("payer", PAYER)], ENTITLED_ACCOUNT).v1(),
    impure("Account", B::CreateAccountWithCode, &[("publicKeys", Generic(Shape::ByteArrays)), ("code", ANY_BYTES)], AUTH_ACCOUNT)
        .variadic().classic(),
    view("getCurrentBlock", B::GetCurrentBlock, &[], Is(TypeId::BLOCK)),
    view("getBlock", B::GetBlock, &[("at", UINT64)], Optional(&Is(TypeId::BLOCK))),
    view("getTransactionIndex", B::GetTransactionIndex, &[], Is(TypeId::UINT32)).v1(),
    impure("unsafeRandom", B::UnsafeRandom, &[], UINT64).classic(),
    impure("revertibleRandom", B::RevertibleRandom, &[("modulo", T)], T)
        .generic(Bound::ConcreteNumber(TypeId::FIXED_SIZE_UNSIGNED_INTEGER)).last_is_optional().v1(),
    view("PublicKey", B::PublicKeyNew, &[("publicKey", BYTES), ("signatureAlgorithm", SIGNATURE_ALGORITHM)], PUBLIC_KEY),
];

#[rustfmt::skip]
pub(super) const RESOURCE: &[Row] = &[
    field("uuid", B::ResourceUuid, UINT64),
    field("owner", B::ResourceOwner, Optional(&Is(TypeId::PUBLIC_ACCOUNT))).classic(),
    field("owner", B::ResourceOwner, Optional(&reference(TypeId::ACCOUNT))).v1(),
];

#[rustfmt::skip]
pub(super) const CONTRACT_MEMBERS: &[Row] = &[
    field("account", B::ContractAccount, AUTH_ACCOUNT).private().classic(),
    field("account", B::ContractAccount, ENTITLED_ACCOUNT).private().v1(),
];

#[rustfmt::skip]
pub(super) const CAPABILITY_FIELDS: &[Row] = &[
    field("address", B::Field(0), ADDRESS),
    field("id", B::Field(1), UINT64).v1(),
];

#[rustfmt::skip]
pub(super) const TYPED_CAPABILITY: &[Row] = &[
    view("borrow", B::CapabilityBorrow, &[], Optional(&Element)),
    view("check", B::CapabilityCheck, &[], BOOL),
];

#[rustfmt::skip]
pub(super) const UNTYPED_CAPABILITY: &[Row] = &[
    view("borrow", B::CapabilityBorrow, &[], OPTIONAL_T).generic(Bound::Reference),
    view("check", B::CapabilityCheck, &[], BOOL).generic(Bound::Reference),
];

/// The tables of a built-in composite's members.
pub(super) fn members(id: N) -> [&'static [Row]; 2] {
    match id {
        N::AUTH_ACCOUNT => [EVERY_ACCOUNT, AUTH_ACCOUNT_MEMBERS],
        N::PUBLIC_ACCOUNT => [EVERY_ACCOUNT, PUBLIC_ACCOUNT],
        N::ACCOUNT => [EVERY_ACCOUNT, ACCOUNT],
        N::ACCOUNT_STORAGE => [STORAGE, &[]],
        N::PUBLIC_ACCOUNT_CONTRACTS => [READ_CONTRACTS, &[]],
        N::AUTH_ACCOUNT_CONTRACTS | N::ACCOUNT_CONTRACTS => [READ_CONTRACTS, CHANGE_CONTRACTS],
        N::PUBLIC_ACCOUNT_KEYS => [READ_KEYS, &[]],
        N::AUTH_ACCOUNT_KEYS | N::ACCOUNT_KEYS => [READ_KEYS, CHANGE_KEYS],
        N::ACCOUNT_INBOX => [INBOX, &[]],
        N::ACCOUNT_CAPABILITIES => [CAPABILITIES, &[]],
        N::ACCOUNT_STORAGE_CAPABILITIES => [STORAGE_CAPABILITIES, &[]],
        N::ACCOUNT_ACCOUNT_CAPABILITIES => [ACCOUNT_CAPABILITIES, &[]],
        N::STORAGE_CAPABILITY_CONTROLLER => [CONTROLLER, CONTROLLER_TARGET],
        N::ACCOUNT_CAPABILITY_CONTROLLER => [CONTROLLER, &[]],
        N::DEPLOYED_CONTRACT => [DEPLOYED_CONTRACT, DEPLOYED_CONTRACT_FUNCTIONS],
        N::DEPLOYMENT_RESULT => [DEPLOYMENT_RESULT, &[]],
        N::BLOCK => [BLOCK, &[]],
        N::ACCOUNT_KEY => [ACCOUNT_KEY, &[]],
        N::PUBLIC_KEY => [PUBLIC_KEY_FIELDS, PUBLIC_KEY_CHECKS],
        N::HASH_ALGORITHM => [super::values::ENUM, HASH_FUNCTIONS],
        N::SIGNATURE_ALGORITHM => [super::values::ENUM, &[]],
        N::STRING_BUILDER => [super::values::STRING_BUILDER, &[]],
        _ => [&[], &[]],
    }
}

#[rustfmt::skip]
const EVERY_ACCOUNT: &[Row] = &[
    field("address", B::Field(0), ADDRESS),
    field("balance", B::AccountBalance, UFIX64),
    field("availableBalance", B::AccountAvailableBalance, UFIX64),
    field("storageUsed", B::StorageUsed, UINT64).classic(),
    field("storageCapacity", B::StorageCapacity, UINT64).classic(),
    view("getLinkTarget", B::GetLinkTarget, &[("", ANY_CAPABILITY_PATH)], Optional(&PATH)).classic(),
];

#[rustfmt::skip]
const AUTH_ACCOUNT_MEMBERS: &[Row] = &[
    impure("save", B::StorageSave, &[("", T), ("to", ANY_STORAGE_PATH)], VOID).generic(STORABLE),
    impure("load", B::StorageLoad, &[("from", ANY_STORAGE_PATH)], OPTIONAL_T).generic(STORABLE),
    view("copy", B::StorageCopy, &[("from", ANY_STORAGE_PATH)], OPTIONAL_T).generic(Bound::Subtype(TypeId::ANY_STRUCT)),
    view("borrow", B::StorageBorrow, &[("from", ANY_STORAGE_PATH)], OPTIONAL_T).generic(Bound::Reference),
    view("type", B::StorageType, &[("at", ANY_STORAGE_PATH)], OPTIONAL_TYPE),
    impure("link", B::Link, &[("", ANY_CAPABILITY_PATH), ("target", PATH)], OPTIONAL_CAPABILITY_T).generic(Bound::Reference),
    impure("unlink", B::Unlink, &[("", ANY_CAPABILITY_PATH)], VOID),
    view("getCapability", B::GetCapability, &[("", PATH)], Generic(Shape::CapabilityAt(TypeId::CAPABILITY_PATH)))
        .optionally_generic(Bound::Reference),
    impure("setCode", B::AccountSetCode, &[("", ANY_BYTES)], VOID).variadic(),
    impure("addPublicKey", B::AccountAddPublicKey, &[("", ANY_BYTES)], VOID),
    impure("removePublicKey", B::AccountRemovePublicKey, &[("", INT)], VOID),
    field("contracts", B::AccountPart, Is(TypeId::AUTH_ACCOUNT_CONTRACTS)),
    field("keys", B::AccountPart, Is(TypeId::AUTH_ACCOUNT_KEYS)),
];

#[rustfmt::skip]
const PUBLIC_ACCOUNT: &[Row] = &[
    view("getCapability", B::GetCapability, &[("", PATH)], Generic(Shape::CapabilityAt(TypeId::PUBLIC_PATH)))
        .optionally_generic(Bound::Reference),
    field("contracts", B::AccountPart, Is(TypeId::PUBLIC_ACCOUNT_CONTRACTS)),
    field("keys", B::AccountPart, Is(TypeId::PUBLIC_ACCOUNT_KEYS)),
];

#[rustfmt::skip]
const ACCOUNT: &[Row] = &[
    field("storage", B::AccountPart, Is(TypeId::ACCOUNT_STORAGE)).mapped(N::ACCOUNT_MAPPING),
    field("contracts", B::AccountPart, Is(TypeId::ACCOUNT_CONTRACTS)).mapped(N::ACCOUNT_MAPPING),
    field("keys", B::AccountPart, Is(TypeId::ACCOUNT_KEYS)).mapped(N::ACCOUNT_MAPPING),
    field("inbox", B::AccountPart, Is(TypeId::ACCOUNT_INBOX)).mapped(N::ACCOUNT_MAPPING),
    field("capabilities", B::AccountPart, Is(TypeId::ACCOUNT_CAPABILITIES)).mapped(N::ACCOUNT_MAPPING),
];

#[rustfmt::skip]
const STORAGE: &[Row] = &[
    view("borrow", B::StorageBorrow, &[("from", STORAGE_PATH)], OPTIONAL_T)
        .generic(Bound::Reference).needs(&[N::STORAGE, N::BORROW_VALUE]),
    impure("save", B::StorageSave, &[("", T), ("to", STORAGE_PATH)], VOID)
        .generic(STORABLE).needs(&[N::STORAGE, N::SAVE_VALUE]),
    impure("load", B::StorageLoad, &[("from", STORAGE_PATH)], OPTIONAL_T)
        .generic(STORABLE).needs(&[N::STORAGE, N::LOAD_VALUE]),
    view("copy", B::StorageCopy, &[("from", STORAGE_PATH)], OPTIONAL_T)
        .generic(Bound::Subtype(TypeId::ANY_STRUCT)).needs(&[N::STORAGE, N::COPY_VALUE]),
    view("type", B::StorageType, &[("at", STORAGE_PATH)], OPTIONAL_TYPE),
    view("check", B::StorageCheck, &[("from", STORAGE_PATH)], BOOL).generic(Bound::None),
    field("used", B::StorageUsed, UINT64),
    field("capacity", B::StorageCapacity, UINT64),
    field("publicPaths", B::StoragePublicPaths, Array(&PUBLIC_PATH)),
    field("storagePaths", B::StorageStoragePaths, Array(&STORAGE_PATH)),
    impure("forEachPublic", B::StorageForEachPublic, &[("", Callback(Purity::Impure, &[PUBLIC_PATH, TYPE], &BOOL))], VOID),
    impure("forEachStored", B::StorageForEachStored, &[("", Callback(Purity::Impure, &[STORAGE_PATH, TYPE], &BOOL))], VOID),
];

#[rustfmt::skip]
const READ_CONTRACTS: &[Row] = &[
    field("names", B::ContractsNames, STRINGS),
    view("get", B::ContractsGet, &[("name", STRING)], Optional(&CONTRACT)),
    view("borrow", B::ContractsBorrow, &[("name", STRING)], OPTIONAL_T).generic(Bound::Reference).v1(),
];

#[rustfmt::skip]
const CHANGE_CONTRACTS: &[Row] = &[
    impure("add", B::ContractsAdd, NAME_AND_CODE, CONTRACT).variadic().needs(&[N::CONTRACTS, N::ADD_CONTRACT]),
    impure("update__experimental", B::ContractsUpdate, NAME_AND_CODE, CONTRACT).classic(),
    impure("update", B::ContractsUpdate, NAME_AND_CODE, CONTRACT).needs(&[N::CONTRACTS, N::UPDATE_CONTRACT]).v1(),
    impure("tryUpdate", B::ContractsTryUpdate, NAME_AND_CODE, Is(TypeId::DEPLOYMENT_RESULT))
        .needs(&[N::CONTRACTS, N::UPDATE_CONTRACT]).v1(),
    impure("remove", B::ContractsRemove, &[("name", STRING)], Optional(&CONTRACT)).needs(&[N::CONTRACTS, N::REMOVE_CONTRACT]),
];

#[rustfmt::skip]
const READ_KEYS: &[Row] = &[
    view("get", B::KeysGet, &[("keyIndex", INT)], Optional(&KEY)),
    impure("forEach", B::KeysForEach, &[("", Callback(Purity::Impure, &[KEY], &BOOL))], VOID).v1(),
    field("count", B::KeysCount, UINT64).v1(),
];

#[rustfmt::skip]
const CHANGE_KEYS: &[Row] = &[
    impure("add", B::KeysAdd, &[("publicKey", PUBLIC_KEY), ("hashAlgorithm", HASH_ALGORITHM), ("weight", UFIX64)], KEY)
        .needs(&[N::KEYS, N::ADD_KEY]),
    impure("revoke", B::KeysRevoke, &[("keyIndex", INT)], Optional(&KEY)).needs(&[N::KEYS, N::REVOKE_KEY]),
];

#[rustfmt::skip]
const INBOX: &[Row] = &[
    impure("publish", B::InboxPublish, &[("", CAPABILITY), ("name", STRING), ("recipient", ADDRESS)], VOID)
        .needs(&[N::INBOX, N::PUBLISH_INBOX_CAPABILITY]),
    impure("unpublish", B::InboxUnpublish, &[("", STRING)], OPTIONAL_CAPABILITY_T)
        .generic(Bound::Reference).needs(&[N::INBOX, N::UNPUBLISH_INBOX_CAPABILITY]),
    impure("claim", B::InboxClaim, &[("", STRING), ("provider", ADDRESS)], OPTIONAL_CAPABILITY_T)
        .generic(Bound::Reference).needs(&[N::INBOX, N::CLAIM_INBOX_CAPABILITY]),
];

#[rustfmt::skip]
const CAPABILITIES: &[Row] = &[
    view("borrow", B::CapabilitiesBorrow, &[("", PUBLIC_PATH)], OPTIONAL_T).generic(Bound::Reference),
    view("get", B::CapabilitiesGet, &[("", PUBLIC_PATH)], CAPABILITY_T).generic(Bound::Reference),
    view("exists", B::CapabilitiesExists, &[("", PUBLIC_PATH)], BOOL),
    impure("publish", B::CapabilitiesPublish, &[("", CAPABILITY), ("at", PUBLIC_PATH)], VOID)
        .needs(&[N::CAPABILITIES, N::PUBLISH_CAPABILITY]),
    impure("unpublish", B::CapabilitiesUnpublish, &[("", PUBLIC_PATH)], Optional(&CAPABILITY))
        .needs(&[N::CAPABILITIES, N::UNPUBLISH_CAPABILITY]),
    field("storage", B::AccountPart, Is(TypeId::ACCOUNT_STORAGE_CAPABILITIES)).mapped(N::CAPABILITIES_MAPPING),
    field("account", B::AccountPart, Is(TypeId::ACCOUNT_ACCOUNT_CAPABILITIES)).mapped(N::CAPABILITIES_MAPPING),
];

#[rustfmt::skip]
const ISSUE_STORAGE: &[N] = &[N::CAPABILITIES, N::STORAGE_CAPABILITIES, N::ISSUE_STORAGE_CAPABILITY_CONTROLLER];
#[rustfmt::skip]
const GET_STORAGE: &[N] = &[N::CAPABILITIES, N::STORAGE_CAPABILITIES, N::GET_STORAGE_CAPABILITY_CONTROLLER];
#[rustfmt::skip]
const ISSUE_ACCOUNT: &[N] = &[N::CAPABILITIES, N::ACCOUNT_CAPABILITIES_ENTITLEMENT, N::ISSUE_ACCOUNT_CAPABILITY_CONTROLLER];
#[rustfmt::skip]
const GET_ACCOUNT: &[N] = &[N::CAPABILITIES, N::ACCOUNT_CAPABILITIES_ENTITLEMENT, N::GET_ACCOUNT_CAPABILITY_CONTROLLER];

#[rustfmt::skip]
const STORAGE_CAPABILITIES: &[Row] = &[
    impure("issue", B::CapabilitiesIssue, &[("", STORAGE_PATH)], CAPABILITY_T).generic(Bound::Reference).needs(ISSUE_STORAGE),
    impure("issueWithType", B::CapabilitiesIssueWithType, &[("", STORAGE_PATH), ("type", TYPE)], CAPABILITY).needs(ISSUE_STORAGE),
    view("getController", B::CapabilitiesGetController, &[("byCapabilityID", UINT64)], Optional(&STORAGE_CONTROLLER)).needs(GET_STORAGE),
    view("getControllers", B::CapabilitiesGetControllers, &[("forPath", STORAGE_PATH)], Array(&STORAGE_CONTROLLER)).needs(GET_STORAGE),
    impure("forEachController", B::CapabilitiesForEachController,
        &[("forPath", STORAGE_PATH), ("", Callback(Purity::Impure, &[STORAGE_CONTROLLER], &BOOL))], VOID).needs(GET_STORAGE),
];

#[rustfmt::skip]
const ACCOUNT_CAPABILITIES: &[Row] = &[
    impure("issue", B::CapabilitiesIssue, &[], CAPABILITY_T).generic(Bound::AccountReference).needs(ISSUE_ACCOUNT),
    impure("issueWithType", B::CapabilitiesIssueWithType, &[("", TYPE)], CAPABILITY).needs(ISSUE_ACCOUNT),
    view("getController", B::CapabilitiesGetController, &[("byCapabilityID", UINT64)], Optional(&ACCOUNT_CONTROLLER)).needs(GET_ACCOUNT),
    view("getControllers", B::CapabilitiesGetControllers, &[], Array(&ACCOUNT_CONTROLLER)).needs(GET_ACCOUNT),
    impure("forEachController", B::CapabilitiesForEachController,
        &[("", Callback(Purity::Impure, &[ACCOUNT_CONTROLLER], &BOOL))], VOID).needs(GET_ACCOUNT),
];

const CONTROLLER: &[Row] = &[
    field("capability", B::ControllerCapability, CAPABILITY),
    field("tag", B::ControllerTag, STRING),
    impure("setTag", B::ControllerSetTag, &[("", STRING)], VOID),
    field("borrowType", B::ControllerBorrowType, TYPE),
    field("capabilityID", B::ControllerCapabilityId, UINT64),
    impure("delete", B::ControllerDelete, &[], VOID),
];

#[rustfmt::skip]
const CONTROLLER_TARGET: &[Row] = &[
    impure("target", B::ControllerTarget, &[], STORAGE_PATH),
    impure("retarget", B::ControllerRetarget, &[("", STORAGE_PATH)], VOID),
];

pub(super) const DEPLOYED_CONTRACT: &[Row] = &[
    field("address", B::Field(0), ADDRESS),
    field("name", B::Field(1), STRING),
    field("code", B::Field(2), BYTES),
];

#[rustfmt::skip]
const DEPLOYED_CONTRACT_FUNCTIONS: &[Row] = &[
    view("publicTypes", B::DeployedContractPublicTypes, &[], Array(&TYPE)).v1(),
];

pub(super) const DEPLOYMENT_RESULT: &[Row] =
    &[field("deployedContract", B::Field(0), Optional(&CONTRACT))];

pub(super) const BLOCK: &[Row] = &[
    field("height", B::Field(0), UINT64),
    field("view", B::Field(1), UINT64),
    field("id", B::Field(2), Digest),
    field("timestamp", B::Field(3), UFIX64),
];

pub(super) const ACCOUNT_KEY: &[Row] = &[
    field("keyIndex", B::Field(0), INT),
    field("publicKey", B::Field(1), PUBLIC_KEY),
    field("hashAlgorithm", B::Field(2), HASH_ALGORITHM),
    field("weight", B::Field(3), UFIX64),
    field("isRevoked", B::Field(4), BOOL),
];

pub(super) const PUBLIC_KEY_FIELDS: &[Row] = &[
    field("publicKey", B::Field(0), BYTES),
    field("signatureAlgorithm", B::Field(1), SIGNATURE_ALGORITHM),
];

#[rustfmt::skip]
const PUBLIC_KEY_CHECKS: &[Row] = &[
    field("isValid", B::PublicKeyIsValid, BOOL).classic(),
    view("verify", B::PublicKeyVerify,
        &[("signature", BYTES), ("signedData", BYTES), ("domainSeparationTag", STRING), ("hashAlgorithm", HASH_ALGORITHM)], BOOL),
    view("verifyPoP", B::PublicKeyVerifyProofOfPossession, &[("", BYTES)], BOOL),
];

#[rustfmt::skip]
const HASH_FUNCTIONS: &[Row] = &[
    view("hash", B::Hash, &[("", BYTES)], BYTES),
    view("hashWithTag", B::HashWithTag, &[("", BYTES), ("tag", STRING)], BYTES),
];

pub(super) const HASH_ALGORITHMS: &[Row] = &[
    field("SHA2_256", B::EnumCase(0), HASH_ALGORITHM),
    field("SHA2_384", B::EnumCase(1), HASH_ALGORITHM),
    field("SHA3_256", B::EnumCase(2), HASH_ALGORITHM),
    field("SHA3_384", B::EnumCase(3), HASH_ALGORITHM),
    field("KMAC128_BLS_BLS12_381", B::EnumCase(4), HASH_ALGORITHM),
    field("KECCAK_256", B::EnumCase(5), HASH_ALGORITHM),
];

pub(super) const SIGNATURE_ALGORITHMS: &[Row] = &[
    field("ECDSA_P256", B::EnumCase(0), SIGNATURE_ALGORITHM),
    field("ECDSA_secp256k1", B::EnumCase(1), SIGNATURE_ALGORITHM),
    field("BLS_BLS12_381", B::EnumCase(2), SIGNATURE_ALGORITHM),
];

#[rustfmt::skip]
pub(super) const RLP: &[Row] = &[
    view("decodeString", B::RlpDecodeString, &[("", BYTES)], BYTES),
    view("decodeList", B::RlpDecodeList, &[("", BYTES)], Array(&BYTES)),
];

#[rustfmt::skip]
pub(super) const BLS: &[Row] = &[
    view("aggregateSignatures", B::BlsAggregateSignatures, &[("", Array(&BYTES))], Optional(&BYTES)),
    view("aggregatePublicKeys", B::BlsAggregatePublicKeys, &[("", Array(&PUBLIC_KEY))], Optional(&PUBLIC_KEY)),
];
