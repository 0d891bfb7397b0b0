//! What built-ins do with the structures, arrays and dictionaries that they are given.

use mosso_types::Builtin;

use super::parts::Parts;

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Behaviour {
    /// Only reads its arguments. Its result is fresh.
    Inspects,
    /// Only reads its receiver, and may keep the other arguments. Its result is fresh.
    Derives,
    /// Only reads its receiver, and hands copies of its elements to a function.
    Iterates,
    /// Changes its receiver, and may keep the other arguments in it.
    Changes(Parts),
    /// As `Changes`, and its result is a former part of the receiver.
    Extracts(Parts),
    /// Yields its only argument.
    Passes,
    /// May do anything, and run any code.
    Unknown,
}

/// `None` for a built-in that can do harm only through an argument that is mutable or a function.
pub(super) fn behaviour(builtin: Builtin) -> Option<Behaviour> {
    use Builtin::*;
    Some(match builtin {
        Log
        | GetType
        | IsInstance
        | ArrayLength
        | ArrayContains
        | ArrayFirstIndex
        | DictionaryLength
        | DictionaryKeys
        | DictionaryContainsKey
        | StringEncodeHex
        | StringFromUtf8
        | StringFromCharacters
        | StringJoin
        | StringBuilderToString
        | StringBuilderLength
        | NumberFromBigEndianBytes
        | AddressFromBytes
        | Hash
        | HashWithTag
        | RlpDecodeString
        | RlpDecodeList
        | PublicKeyVerify
        | Field(_)
        | AccountPart
        | StorageBorrow
        | StorageCheck
        | StorageCopy
        | StorageType
        | GetCapability
        | CapabilitiesGet
        | CapabilitiesBorrow => Behaviour::Inspects,
        ArrayConcat | ArraySlice | ArrayReverse | ArrayToVariableSized | ArrayToConstantSized
        | DictionaryValues | StorageSave => Behaviour::Derives,
        ArrayFilter | ArrayMap | DictionaryForEachKey | OptionalMap => Behaviour::Iterates,
        OptionalSome | OptionalFlattenNil | RefuseReference => Behaviour::Passes,
        ArrayAppend | ArrayAppendAll | ArrayInsert => Behaviour::Changes(Parts::ARRAY),
        StringBuilderAppend | StringBuilderClear => Behaviour::Changes(Parts::STRUCTURE),
        ArrayRemove | ArrayRemoveFirst | ArrayRemoveLast => Behaviour::Extracts(Parts::ARRAY),
        DictionaryInsert | DictionaryRemove => Behaviour::Extracts(Parts::DICTIONARY),
        Native | Attach | GetAttachment | RemoveAttachment | AttachmentBase => Behaviour::Unknown,
        _ => return None,
    })
}

/// Whether the built-in compares or hashes the elements or keys of its receiver.
pub(super) fn searches(builtin: Builtin) -> bool {
    use Builtin::*;
    matches!(
        builtin,
        ArrayContains
            | ArrayFirstIndex
            | DictionaryContainsKey
            | DictionaryInsert
            | DictionaryRemove
    )
}
