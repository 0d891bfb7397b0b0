//! The list of everything that the library implements.

macro_rules! define_builtins {
    ($($(#[$doc:meta])* $variant:ident $(($payload:ty))?,)*) => {
        /// A built-in function, field or internal operation.
        ///
        /// A member's receiver is argument 0 and is the value itself, never a reference to it. Global
        /// functions and static members have no receiver. Optional arguments that a call leaves out are
        /// absent. "The result type" is the static type of the call.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
        pub enum Builtin {
            $($(#[$doc])* $variant $(($payload))?,)*
        }

        impl Builtin {
            /// The name of each variant, in order.
            pub const NAMES: &[&str] = &[$(stringify!($variant)),*];

            /// The variant's position in [`NAMES`](Self::NAMES).
            pub fn index(self) -> usize {
                enum Position { $($variant),* }
                match self {
                    $(Self::$variant { .. } => Position::$variant as usize,)*
                }
            }
        }
    };
}

define_builtins! {
    // The checker turns these into nodes of the typed tree, so they are never called.
    /// `UInt8(x)` and its kin, and `Address(x)`.
    ConvertNumber,
    /// `Type<T>()`
    TypeOf,
    SaturatingAdd,
    SaturatingSubtract,
    SaturatingMultiply,
    SaturatingDivide,
    /// The case of a built-in enum that has this index.
    EnumCase(u8),

    Log,
    Panic,
    Assert,
    /// `min`, `max` and `clamp` of the `Comparison` import.
    Min,
    Max,
    Clamp,

    GetType,
    IsInstance,
    /// Of a number, address, character, path, string or `Bool`.
    ToString,
    OptionalMap,
    /// `(value)`: the value in one more optional, even if it is `nil`.
    OptionalSome,
    /// `(value)`: plain `nil` for a `nil` at any level of the result type, or else the value.
    OptionalFlattenNil,
    /// `(value)`: the value, or an abort if it is a reference.
    RefuseReference,
    /// `(value)`: the value, or an abort if it is a reference that a move has invalidated.
    CheckReference,
    /// `(value)`: aborts unless the value, which is being swapped with itself, is `nil`.
    RefuseSelfSwap,

    /// The bounds of the result type.
    NumberMin,
    NumberMax,
    NumberFromString,
    NumberFromBigEndianBytes,
    NumberToBigEndianBytes,
    AddressFromBytes,
    AddressFromString,
    AddressToBytes,

    /// See [`Nominal::first_raw_value`](crate::Nominal::first_raw_value).
    EnumRawValue,
    /// `E(rawValue:)`, where the result type is `E?`.
    EnumFromRawValue,

    /// `String()`
    StringEmpty,
    StringEncodeHex,
    StringFromUtf8,
    StringFromCharacters,
    StringJoin,
    StringLength,
    /// Of a string or a character.
    StringUtf8,
    StringConcat,
    StringSlice,
    StringDecodeHex,
    StringToLower,
    StringSplit,
    StringReplaceAll,
    StringContains,
    StringIndexOf,
    StringCount,
    /// `string[index]`, with an index of any integer type.
    StringCharacterAt,
    /// The characters of a string as a new array, for a loop over them.
    StringCharacters,
    /// Joins its arguments: the literal parts of a template and the values between them.
    StringTemplate,
    StringBuilderNew,
    StringBuilderAppend,
    StringBuilderClear,
    StringBuilderToString,
    StringBuilderLength,

    ArrayLength,
    ArrayContains,
    ArrayFirstIndex,
    ArrayAppend,
    ArrayAppendAll,
    ArrayInsert,
    ArrayRemove,
    ArrayRemoveFirst,
    ArrayRemoveLast,
    /// This and the following functions, called through a reference in edition 1, hand out
    /// references to the elements: the result type or the callback's type says so.
    ArrayConcat,
    ArraySlice,
    ArrayReverse,
    /// Here and for `ArrayMap`, the type argument is the static type of the callback.
    ArrayFilter,
    ArrayMap,
    ArrayToVariableSized,
    ArrayToConstantSized,

    DictionaryLength,
    DictionaryKeys,
    DictionaryValues,
    DictionaryContainsKey,
    DictionaryInsert,
    DictionaryRemove,
    DictionaryForEachKey,

    /// `InclusiveRange(start, end, step:)`
    RangeNew,
    RangeStart,
    RangeEnd,
    RangeStep,
    RangeContains,

    /// `StoragePath(identifier:)` and its kin; the result type gives the domain.
    PathFromIdentifier,

    TypeIdentifier,
    TypeIsSubtype,
    TypeIsRecovered,
    TypeAddress,
    TypeContractName,
    OptionalType,
    VariableSizedArrayType,
    ConstantSizedArrayType,
    DictionaryType,
    CompositeType,
    InterfaceType,
    FunctionType,
    /// Classic's `ReferenceType(authorized:type:)`.
    AuthReferenceType,
    /// Edition 1's `ReferenceType(entitlements:type:)`.
    EntitledReferenceType,
    RestrictedType,
    IntersectionType,
    CapabilityType,
    InclusiveRangeType,

    /// `(base, attachment)`: adds the attachment, or aborts if the base has one of that type.
    Attach,
    /// `(base)`: the attachment that the type argument names, not copied and linked to its base,
    /// or `nil`.
    GetAttachment,
    /// `(base)`: removes the attachment that the type argument names, and destroys a resource.
    RemoveAttachment,
    /// `(base)`: destroys all its attachments.
    DestroyAttachments,
    /// `(attachment)`: its base, not copied.
    AttachmentBase,
    /// `(attachment, base)`
    SetAttachmentBase,
    ForEachAttachment,

    ResourceUuid,
    /// Calls the host. The first argument is the name of the `native` function.
    Native,
    /// Tells the world's instrumentation that the probe with this number is reached. It is free.
    Probe,

    /// A copy of the stored field in this slot of a built-in structure or a capability; see
    /// [`Types::builtin_fields`](crate::Types::builtin_fields).
    Field(u8),
    ResourceOwner,
    /// `self.account`
    ContractAccount,

    GetAccount,
    GetAuthAccount,
    /// `AuthAccount(payer:)` and `Account(payer:)`.
    CreateAccount,
    /// Classic's `Account(publicKeys:code:)`.
    CreateAccountWithCode,
    /// `storage`, `keys` and the like: the part of the receiver's account that the result type
    /// names, as a structure or as a reference to one.
    AccountPart,
    AccountBalance,
    AccountAvailableBalance,
    AccountSetCode,
    AccountAddPublicKey,
    AccountRemovePublicKey,

    StorageUsed,
    StorageCapacity,
    StorageSave,
    StorageLoad,
    StorageCopy,
    StorageBorrow,
    StorageType,
    StorageCheck,
    StoragePublicPaths,
    StorageStoragePaths,
    StorageForEachPublic,
    StorageForEachStored,

    Link,
    Unlink,
    GetLinkTarget,
    GetCapability,
    /// Without a type argument, this and `check` use the receiver's own borrow type.
    CapabilityBorrow,
    CapabilityCheck,

    CapabilitiesGet,
    CapabilitiesBorrow,
    CapabilitiesExists,
    CapabilitiesPublish,
    CapabilitiesUnpublish,
    /// Of storage capabilities and of account capabilities, as are the next four.
    CapabilitiesIssue,
    CapabilitiesIssueWithType,
    CapabilitiesGetController,
    CapabilitiesGetControllers,
    CapabilitiesForEachController,
    ControllerCapability,
    ControllerTag,
    ControllerSetTag,
    ControllerBorrowType,
    ControllerCapabilityId,
    ControllerDelete,
    ControllerTarget,
    ControllerRetarget,

    InboxPublish,
    InboxUnpublish,
    InboxClaim,

    KeysAdd,
    KeysGet,
    KeysRevoke,
    KeysForEach,
    KeysCount,

    ContractsNames,
    ContractsAdd,
    ContractsUpdate,
    ContractsTryUpdate,
    ContractsGet,
    ContractsRemove,
    ContractsBorrow,
    DeployedContractPublicTypes,

    GetCurrentBlock,
    GetTransactionIndex,
    GetBlock,
    UnsafeRandom,
    RevertibleRandom,

    PublicKeyNew,
    PublicKeyIsValid,
    PublicKeyVerify,
    PublicKeyVerifyProofOfPossession,
    Hash,
    HashWithTag,
    BlsAggregateSignatures,
    BlsAggregatePublicKeys,
    RlpDecodeString,
    RlpDecodeList,
}
