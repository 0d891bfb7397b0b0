//! Tables of the built-ins on numbers, strings, containers and run-time types.

use super::row::Demand::{ComparesElements, CopiesElements, CopiesKeys};
use super::row::Pattern::{
    Alike, AlikeOfArgument, Array, Callback, Element, Generic, Is, Key, Optional, Receiver, Seen,
    Taken, Transform,
};
use super::row::{
    ADDRESS, BOOL, BYTES, INT, OPTIONAL_T, OPTIONAL_TYPE, Pattern, Row, STRING, STRINGS, T, TYPE,
    VOID, field, impure, reference, view,
};
use super::signature::{Bound, Shape};
use crate::{Builtin as B, NominalId, Purity, TypeId};

const INTEGER: Pattern = Is(TypeId::INTEGER);
const CHARACTER: Pattern = Is(TypeId::CHARACTER);
const SEEN: Pattern = Seen(&Element);
const TAKEN: Pattern = Taken(&Element);
const INSERT: &[NominalId] = &[NominalId::INSERT, NominalId::MUTATE];
const REMOVE: &[NominalId] = &[NominalId::REMOVE, NominalId::MUTATE];

/// The functions that are part of the language, whose names no program may declare.
#[rustfmt::skip]
pub(super) const CORE_GLOBALS: &[Row] = &[
    view("Type", B::TypeOf, &[], TYPE).generic(Bound::None),
    view("Address", B::ConvertNumber, &[("", INTEGER)], ADDRESS),
    view("String", B::StringEmpty, &[], STRING),
    view("StringBuilder", B::StringBuilderNew, &[], Is(TypeId::STRING_BUILDER)).v1(),
    view("StoragePath", B::PathFromIdentifier, &[("identifier", STRING)], Optional(&Is(TypeId::STORAGE_PATH))),
    view("PublicPath", B::PathFromIdentifier, &[("identifier", STRING)], Optional(&Is(TypeId::PUBLIC_PATH))),
    view("PrivatePath", B::PathFromIdentifier, &[("identifier", STRING)], Optional(&Is(TypeId::PRIVATE_PATH))),
    view("OptionalType", B::OptionalType, &[("", TYPE)], TYPE),
    view("VariableSizedArrayType", B::VariableSizedArrayType, &[("", TYPE)], TYPE),
    view("ConstantSizedArrayType", B::ConstantSizedArrayType, &[("type", TYPE), ("size", INT)], TYPE),
    view("DictionaryType", B::DictionaryType, &[("key", TYPE), ("value", TYPE)], OPTIONAL_TYPE),
    view("CompositeType", B::CompositeType, &[("", STRING)], OPTIONAL_TYPE),
    view("InterfaceType", B::InterfaceType, &[("", STRING)], OPTIONAL_TYPE).classic(),
    view("FunctionType", B::FunctionType, &[("parameters", Array(&TYPE)), ("return", TYPE)], TYPE),
    view("ReferenceType", B::AuthReferenceType, &[("authorized", BOOL), ("type", TYPE)], TYPE).classic(),
    view("ReferenceType", B::EntitledReferenceType, &[("entitlements", STRINGS), ("type", TYPE)], OPTIONAL_TYPE).v1(),
    view("RestrictedType", B::RestrictedType, &[("identifier", Optional(&STRING)), ("restrictions", STRINGS)], OPTIONAL_TYPE).classic(),
    view("IntersectionType", B::IntersectionType, &[("types", STRINGS)], OPTIONAL_TYPE).v1(),
    view("CapabilityType", B::CapabilityType, &[("", TYPE)], OPTIONAL_TYPE),
    view("InclusiveRangeType", B::InclusiveRangeType, &[("", TYPE)], OPTIONAL_TYPE).v1(),
];

#[rustfmt::skip]
pub(super) const LIBRARY_GLOBALS: &[Row] = &[
    impure("log", B::Log, &[("", Is(TypeId::ANY_STRUCT))], VOID),
    view("panic", B::Panic, &[("", STRING)], Is(TypeId::NEVER)),
    view("assert", B::Assert, &[("", BOOL), ("message", STRING)], VOID).last_is_optional(),
    view("InclusiveRange", B::RangeNew, &[("", T), ("", T), ("step", T)], Generic(Shape::Range))
        .generic(Bound::ConcreteNumber(TypeId::INTEGER)).last_is_optional().v1(),
];

/// What `import Comparison` declares.
#[rustfmt::skip]
pub(super) const COMPARISON: &[Row] = &[
    view("min", B::Min, &[("", T), ("", T)], T).generic(Bound::Comparable).v1(),
    view("max", B::Max, &[("", T), ("", T)], T).generic(Bound::Comparable).v1(),
    view("clamp", B::Clamp, &[("", T), ("min", T), ("max", T)], T).generic(Bound::Comparable).v1(),
];

#[rustfmt::skip]
pub(super) const NUMBER_CONVERSION: Row =
    view("", B::ConvertNumber, &[("", Is(TypeId::NUMBER))], Receiver);

pub(super) const EVERY_VALUE: &[Row] = &[
    view("getType", B::GetType, &[], TYPE),
    view("isInstance", B::IsInstance, &[("", TYPE)], BOOL),
];

pub(super) const PRINTABLE: &[Row] = &[view("toString", B::ToString, &[], STRING)];

#[rustfmt::skip]
pub(super) const OPTIONAL: &[Row] = &[
    impure("map", B::OptionalMap, &[("", Transform(&Element))], OPTIONAL_T)
        .generic(Bound::None).demands(CopiesElements),
];

#[rustfmt::skip]
pub(super) const NUMBER: &[Row] = &[
    view("toBigEndianBytes", B::NumberToBigEndianBytes, &[], BYTES),
];

/// Ordered so that every number type has a prefix of this table.
#[rustfmt::skip]
pub(super) const SATURATING: &[Row] = &[
    view("saturatingSubtract", B::SaturatingSubtract, &[("", Receiver)], Receiver),
    view("saturatingAdd", B::SaturatingAdd, &[("", Receiver)], Receiver),
    view("saturatingMultiply", B::SaturatingMultiply, &[("", Receiver)], Receiver),
    view("saturatingDivide", B::SaturatingDivide, &[("", Receiver)], Receiver),
];

/// Ordered so that every number type has a prefix of this table.
#[rustfmt::skip]
pub(super) const NUMBER_STATICS: &[Row] = &[
    view("fromString", B::NumberFromString, &[("", STRING)], Optional(&Receiver)).v1(),
    view("fromBigEndianBytes", B::NumberFromBigEndianBytes, &[("", BYTES)], Optional(&Receiver)).v1(),
    field("min", B::NumberMin, Receiver),
    field("max", B::NumberMax, Receiver),
];

pub(super) const ADDRESS_MEMBERS: &[Row] = &[view("toBytes", B::AddressToBytes, &[], BYTES)];

#[rustfmt::skip]
pub(super) const ADDRESS_STATICS: &[Row] = &[
    view("fromBytes", B::AddressFromBytes, &[("", BYTES)], ADDRESS).v1(),
    view("fromString", B::AddressFromString, &[("", STRING)], Optional(&ADDRESS)).v1(),
];

pub(super) const ENUM: &[Row] = &[field("rawValue", B::EnumRawValue, Element)];

#[rustfmt::skip]
pub(super) const ENUM_CONSTRUCTOR: Row =
    view("", B::EnumFromRawValue, &[("rawValue", Element)], Optional(&Receiver));

#[rustfmt::skip]
pub(super) const STRING_MEMBERS: &[Row] = &[
    field("length", B::StringLength, INT),
    field("utf8", B::StringUtf8, BYTES),
    view("concat", B::StringConcat, &[("", STRING)], STRING),
    view("slice", B::StringSlice, &[("from", INT), ("upTo", INT)], STRING),
    view("decodeHex", B::StringDecodeHex, &[], BYTES),
    view("toLower", B::StringToLower, &[], STRING),
    view("split", B::StringSplit, &[("separator", STRING)], STRINGS).v1(),
    view("replaceAll", B::StringReplaceAll, &[("of", STRING), ("with", STRING)], STRING).v1(),
    view("contains", B::StringContains, &[("", STRING)], BOOL).v1(),
    view("index", B::StringIndexOf, &[("of", STRING)], INT).v1(),
    view("count", B::StringCount, &[("", STRING)], INT).v1(),
];

#[rustfmt::skip]
pub(super) const STRING_STATICS: &[Row] = &[
    view("encodeHex", B::StringEncodeHex, &[("", BYTES)], STRING),
    view("fromUTF8", B::StringFromUtf8, &[("", BYTES)], Optional(&STRING)).v1(),
    view("fromCharacters", B::StringFromCharacters, &[("", Array(&CHARACTER))], STRING).v1(),
    view("join", B::StringJoin, &[("", STRINGS), ("separator", STRING)], STRING).v1(),
];

pub(super) const CHARACTER_MEMBERS: &[Row] = &[field("utf8", B::StringUtf8, BYTES).v1()];

#[rustfmt::skip]
pub(super) const STRING_BUILDER: &[Row] = &[
    impure("append", B::StringBuilderAppend, &[("", STRING)], VOID),
    impure("appendCharacter", B::StringBuilderAppend, &[("", CHARACTER)], VOID),
    impure("clear", B::StringBuilderClear, &[], VOID),
    view("toString", B::StringBuilderToString, &[], STRING),
    field("length", B::StringBuilderLength, INT),
];

#[rustfmt::skip]
pub(super) const ARRAY: &[Row] = &[
    field("length", B::ArrayLength, INT),
    view("contains", B::ArrayContains, &[("", Element)], BOOL).demands(ComparesElements),
    view("firstIndex", B::ArrayFirstIndex, &[("of", Element)], Optional(&INT)).demands(ComparesElements),
    view("reverse", B::ArrayReverse, &[], Alike(&SEEN)).demands(CopiesElements).v1(),
    view("filter", B::ArrayFilter, &[("", Callback(Purity::View, &[SEEN], &BOOL))], Array(&SEEN))
        .demands(CopiesElements).v1(),
    impure("map", B::ArrayMap, &[("", Transform(&SEEN))], AlikeOfArgument)
        .generic(Bound::None).demands(CopiesElements).v1(),
];

#[rustfmt::skip]
pub(super) const VARIABLE_SIZED_ARRAY: &[Row] = &[
    impure("append", B::ArrayAppend, &[("", Element)], VOID).mutates(INSERT),
    impure("appendAll", B::ArrayAppendAll, &[("", Receiver)], VOID).mutates(INSERT).demands(CopiesElements),
    impure("insert", B::ArrayInsert, &[("at", INTEGER), ("", Element)], VOID).mutates(INSERT),
    impure("remove", B::ArrayRemove, &[("at", INTEGER)], TAKEN).mutates(REMOVE),
    impure("removeFirst", B::ArrayRemoveFirst, &[], TAKEN).mutates(REMOVE),
    impure("removeLast", B::ArrayRemoveLast, &[], TAKEN).mutates(REMOVE),
    view("concat", B::ArrayConcat, &[("", Receiver)], Array(&SEEN)).demands(CopiesElements),
    view("slice", B::ArraySlice, &[("from", INT), ("upTo", INT)], Array(&SEEN)).demands(CopiesElements),
    // The bound's element type is filled in from the receiver.
    view("toConstantSized", B::ArrayToConstantSized, &[], OPTIONAL_T)
        .generic(Bound::ConstantSizedArray(TypeId::NEVER)).demands(CopiesElements).v1(),
];

#[rustfmt::skip]
pub(super) const CONSTANT_SIZED_ARRAY: &[Row] = &[
    view("concat", B::ArrayConcat, &[("", Receiver)], Array(&SEEN)).demands(CopiesElements).classic(),
    view("toVariableSized", B::ArrayToVariableSized, &[], Array(&SEEN)).demands(CopiesElements).v1(),
];

#[rustfmt::skip]
pub(super) const DICTIONARY: &[Row] = &[
    field("length", B::DictionaryLength, INT),
    field("keys", B::DictionaryKeys, Array(&Key)).demands(CopiesKeys),
    field("values", B::DictionaryValues, Array(&Element)).demands(CopiesElements),
    view("containsKey", B::DictionaryContainsKey, &[("", Key)], BOOL),
    impure("insert", B::DictionaryInsert, &[("key", Key), ("", Element)], Optional(&TAKEN)).mutates(INSERT),
    impure("remove", B::DictionaryRemove, &[("key", Key)], Optional(&TAKEN)).mutates(REMOVE),
    impure("forEachKey", B::DictionaryForEachKey, &[("", Callback(Purity::Impure, &[Seen(&Key)], &BOOL))], VOID).v1(),
];

pub(super) const RANGE: &[Row] = &[
    field("start", B::RangeStart, Element),
    field("end", B::RangeEnd, Element),
    field("step", B::RangeStep, Element),
    view("contains", B::RangeContains, &[("", Element)], BOOL),
];

pub(super) const META_TYPE: &[Row] = &[
    field("identifier", B::TypeIdentifier, STRING),
    view("isSubtype", B::TypeIsSubtype, &[("of", TYPE)], BOOL),
    field("isRecovered", B::TypeIsRecovered, BOOL).v1(),
    field("address", B::TypeAddress, Optional(&ADDRESS)).v1(),
    field("contractName", B::TypeContractName, Optional(&STRING)).v1(),
];

#[rustfmt::skip]
pub(super) const STRUCT_BASE: &[Row] = &[
    impure("forEachAttachment", B::ForEachAttachment,
        &[("", Callback(Purity::Impure, &[reference(TypeId::ANY_STRUCT_ATTACHMENT)], &VOID))], VOID).v1(),
];

#[rustfmt::skip]
pub(super) const RESOURCE_BASE: &[Row] = &[
    impure("forEachAttachment", B::ForEachAttachment,
        &[("", Callback(Purity::Impure, &[reference(TypeId::ANY_RESOURCE_ATTACHMENT)], &VOID))], VOID).v1(),
];
