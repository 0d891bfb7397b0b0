//! The built-in functions and fields of both editions.
//!
//! A built-in that makes a container gives it elements of its own, so the result shares nothing
//! mutable with the operands. One that calls back into the program locks what it is walking.

mod arrays;
mod attachments;
mod coverage;
mod dictionaries;
mod elements;
mod numbers;
mod ranges;
mod search;
mod strings;
mod type_values;

use std::cmp::Ordering;

use mosso_types::{Builtin, PathType, TypeId, TypeKind};

pub use arrays::start_traversal;
pub use coverage::{builtins_never_called, record_builtins};
pub use strings::concat;

use crate::ops::{self, mistyped};
use crate::value::{Array, Composite, Dictionary, Text, heap};
use crate::{Abort, Context, Fault, Kind, Value, accounts, format, meter};

/// The operands of a built-in.
#[derive(Clone, Copy)]
pub struct Call<'a> {
    /// A member's receiver comes first. The others have been transferred, so the built-in may keep
    /// them.
    pub arguments: &'a [Value],
    pub type_argument: Option<TypeId>,
    /// The static type of the call.
    pub result: TypeId,
}

/// Runs a built-in, and charges what the size of its operands costs.
pub fn call(cx: &mut Context<'_>, builtin: Builtin, call: &Call<'_>) -> Result<Value, Abort> {
    use Builtin as B;

    coverage::note(builtin);
    match builtin {
        B::Log => log(cx, call),
        B::Panic => Err(Abort::panic(call.text(0)?.as_str())),
        B::Assert => assert(call),
        B::Min => choose(cx, call, Ordering::Less),
        B::Max => choose(cx, call, Ordering::Greater),
        B::Clamp => clamp(cx, call),
        B::ToString => format::to_string(cx, call.value(0)?),
        B::OptionalMap => map_optional(cx, call),
        B::OptionalSome => Ok((call.value(0)?.clone().checked_wrap()).ok_or(Fault::ValueDepth)?),
        B::OptionalFlattenNil => flatten_nil(cx, call),
        B::RefuseReference => match call.value(0)? {
            value if value.kind() == Kind::Reference => Err(Fault::NestedReference.into()),
            value => Ok(value.clone()),
        },
        B::CheckReference => Ok(ops::check_reference(call.value(0)?)?.clone()),
        B::RefuseSelfSwap => match call.value(0)?.kind() {
            Kind::Nil => Ok(Value::VOID),
            _ => Err(Fault::MovedResource.into()),
        },
        B::PathFromIdentifier => path(cx, call),
        B::ResourceUuid => ops::field(call.value(0)?, 0),
        B::Native => native(cx, call),
        B::Probe => probe(cx, call),

        B::NumberMin => numbers::min(call),
        B::NumberMax => numbers::max(call),
        B::NumberFromString => numbers::from_string(cx, call),
        B::NumberFromBigEndianBytes => numbers::from_bytes(cx, call),
        B::NumberToBigEndianBytes => numbers::to_bytes(cx, call),
        B::AddressFromBytes => numbers::address_from_bytes(cx, call),
        B::AddressFromString => numbers::address_from_string(call),
        B::AddressToBytes => numbers::address_to_bytes(call),
        B::EnumRawValue => numbers::raw_value(cx, call),
        B::EnumFromRawValue => numbers::enum_case(cx, call),

        B::StringEmpty => Ok(Value::string("")),
        B::StringLength => Ok(Value::count(call.text(0)?.character_count())),
        B::StringConcat => concat(cx, call.value(0)?.clone(), call.value(1)?),
        B::StringEncodeHex => strings::encode_hex(cx, call),
        B::StringDecodeHex => strings::decode_hex(cx, call),
        B::StringFromUtf8 => strings::from_utf8(cx, call),
        B::StringFromCharacters | B::StringJoin => strings::join(cx, call),
        B::StringUtf8 => strings::utf8(cx, call),
        B::StringSlice => strings::slice(cx, call),
        B::StringToLower => strings::to_lower(cx, call),
        B::StringCharacterAt => strings::character_at(cx, call),
        B::StringCharacters => strings::characters(cx, call),
        B::StringTemplate => strings::template(cx, call),
        B::StringSplit => search::split(cx, call),
        B::StringReplaceAll => search::replace_all(cx, call),
        B::StringContains => search::contains(cx, call),
        B::StringIndexOf => search::index_of(cx, call),
        B::StringCount => search::count(cx, call),
        B::StringBuilderNew => Ok(strings::new_builder()),
        B::StringBuilderAppend => strings::append_to_builder(cx, call),
        B::StringBuilderClear => strings::clear_builder(call),
        B::StringBuilderToString => strings::finish_builder(cx, call),
        B::StringBuilderLength => strings::builder_length(call),

        B::ArrayLength => Ok(Value::count(call.array(0)?.total_len())),
        B::ArrayContains => Ok(Value::bool(arrays::position(cx, call)?.is_some())),
        B::ArrayFirstIndex => Ok(Value::optional(
            arrays::position(cx, call)?.map(Value::count),
        )),
        B::ArrayAppend => arrays::append(cx, call),
        B::ArrayAppendAll => arrays::append_all(cx, call),
        B::ArrayInsert => arrays::insert(cx, call),
        B::ArrayRemove => arrays::remove(cx, call, call.value(1)?),
        B::ArrayRemoveFirst => arrays::remove(cx, call, &Value::int(0)),
        B::ArrayRemoveLast => arrays::remove_last(cx, call),
        B::ArrayConcat => arrays::concat(cx, call),
        B::ArraySlice => arrays::slice(cx, call),
        B::ArrayReverse => arrays::reverse(cx, call),
        B::ArrayFilter => arrays::filter(cx, call),
        B::ArrayMap => arrays::map(cx, call),
        B::ArrayToVariableSized => arrays::to_variable_sized(cx, call),
        B::ArrayToConstantSized => arrays::to_constant_sized(cx, call),

        B::DictionaryLength => Ok(Value::count(call.dictionary(0)?.total_len())),
        B::DictionaryKeys => dictionaries::keys(cx, call),
        B::DictionaryValues => dictionaries::values(cx, call),
        B::DictionaryContainsKey => dictionaries::contains_key(cx, call),
        B::DictionaryInsert => dictionaries::insert(cx, call),
        B::DictionaryRemove => dictionaries::remove(cx, call),
        B::DictionaryForEachKey => dictionaries::for_each_key(cx, call),

        B::RangeNew => ranges::new(cx, call),
        B::RangeStart => ops::field(call.value(0)?, ranges::START),
        B::RangeEnd => ops::field(call.value(0)?, ranges::END),
        B::RangeStep => ops::field(call.value(0)?, ranges::STEP),
        B::RangeContains => ranges::contains(cx, call),

        B::GetType => Ok(Value::meta_type(ops::type_of(cx, call.value(0)?)?)),
        B::IsInstance => Ok(Value::bool(ops::is_instance(
            cx,
            call.value(0)?,
            call.meta_type(1)?,
        )?)),
        B::TypeIdentifier => type_values::identifier(cx, call),
        B::TypeIsSubtype => type_values::is_subtype(cx, call),
        // Only Flow's migration to edition 1 recovers types.
        B::TypeIsRecovered => Ok(Value::bool(false)),
        B::TypeAddress => type_values::address(cx, call),
        B::TypeContractName => type_values::contract_name(cx, call),
        B::OptionalType
        | B::VariableSizedArrayType
        | B::ConstantSizedArrayType
        | B::DictionaryType
        | B::CompositeType
        | B::InterfaceType
        | B::FunctionType
        | B::AuthReferenceType
        | B::EntitledReferenceType
        | B::RestrictedType
        | B::IntersectionType
        | B::CapabilityType
        | B::InclusiveRangeType => type_values::construct(cx, builtin, call),

        B::Attach => attachments::attach(cx, call),
        B::GetAttachment => attachments::get(cx, call),
        B::RemoveAttachment => attachments::remove(cx, call),
        B::DestroyAttachments => attachments::destroy_all(cx, call),
        B::AttachmentBase => attachments::base(call),
        B::SetAttachmentBase => attachments::set_base(cx, call),
        B::ForEachAttachment => attachments::for_each(cx, call),

        _ => accounts::call(cx, builtin, call),
    }
}

impl<'a> Call<'a> {
    #[inline]
    pub fn value(&self, index: usize) -> Result<&'a Value, Abort> {
        (self.arguments.get(index)).ok_or_else(|| Abort::internal("a built-in lacks an argument"))
    }

    /// A string, character or path.
    #[inline]
    pub fn text(&self, index: usize) -> Result<Text<'a>, Abort> {
        self.expect(index, "text", Value::as_text)
    }

    #[inline]
    pub fn array(&self, index: usize) -> Result<Array<'a>, Abort> {
        self.expect(index, "an array", Value::as_array)
    }

    #[inline]
    pub fn dictionary(&self, index: usize) -> Result<Dictionary<'a>, Abort> {
        self.expect(index, "a dictionary", Value::as_dictionary)
    }

    #[inline]
    pub fn composite(&self, index: usize) -> Result<Composite<'a>, Abort> {
        self.expect(index, "a composite", Value::as_composite)
    }

    #[inline]
    pub fn meta_type(&self, index: usize) -> Result<TypeId, Abort> {
        self.expect(index, "a type", Value::as_meta_type)
    }

    /// An array that holds all of its elements itself.
    #[inline]
    pub fn loaded_array(&self, cx: &mut Context<'_>, index: usize) -> Result<Array<'a>, Abort> {
        let array = self.array(index)?;
        ops::load(cx, *array)?;
        Ok(array)
    }

    /// The contents of a `[UInt8]`, charged by their length.
    pub fn bytes(&self, cx: &mut Context<'_>, index: usize) -> Result<Vec<u8>, Abort> {
        let array = self.loaded_array(cx, index)?;
        cx.charge(meter::bytes(array.len()))?;
        (array.to_bytes()).ok_or_else(|| mistyped("bytes", &self.arguments[index]))
    }

    #[inline]
    fn expect<T>(
        &self,
        index: usize,
        what: &str,
        view: impl FnOnce(&'a Value) -> Option<T>,
    ) -> Result<T, Abort> {
        let value = self.value(index)?;
        view(value).ok_or_else(|| mistyped(what, value))
    }

    /// The result type, without the optional of a built-in that may yield `nil`.
    fn inner_result(&self, cx: &Context<'_>) -> TypeId {
        cx.types().as_optional(self.result).unwrap_or(self.result)
    }
}

fn log(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let line = format::display(cx, call.value(0)?)?;
    // The host may well keep every line.
    heap::count_outside(line.capacity() + 2 * size_of::<String>())?;
    cx.host.log(line);
    Ok(Value::VOID)
}

fn assert(call: &Call<'_>) -> Result<Value, Abort> {
    if call.value(0)?.as_bool() == Some(true) {
        return Ok(Value::VOID);
    }
    let message = call.arguments.get(1).and_then(Value::as_str);
    Err(Abort::assertion(message))
}

/// The first argument if it compares to the second as `wanted`, or else the second.
fn choose(cx: &mut Context<'_>, call: &Call<'_>, wanted: Ordering) -> Result<Value, Abort> {
    let (first, second) = (call.value(0)?, call.value(1)?);
    let is_first = ops::compare(cx, first, second)? == wanted;
    Ok(if is_first { first } else { second }.clone())
}

fn clamp(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let (value, min, max) = (call.value(0)?, call.value(1)?, call.value(2)?);
    if ops::compare(cx, value, min)?.is_lt() {
        return Ok(min.clone());
    }
    if ops::compare(cx, value, max)?.is_gt() {
        return Ok(max.clone());
    }
    Ok(value.clone())
}

fn flatten_nil(cx: &Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let value = call.value(0)?;
    let (_, optionals) = cx.types().strip_optionals(call.result);
    if value.kind() == Kind::Nil && u32::from(value.wraps()) < optionals {
        return Ok(Value::NIL);
    }
    Ok(value.clone())
}

fn map_optional(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let Some(inner) = call.value(0)?.clone().into_option() else {
        return Ok(Value::NIL);
    };
    let mapped = elements::Callback::new(cx, call.value(1)?)?.call(cx, &inner)?;
    let mapped = ops::convert(cx, mapped, call.inner_result(cx))?;
    Ok(ops::optional(Some(mapped))?)
}

/// As on Flow, any text is an identifier.
fn path(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let TypeKind::Path(PathType::Domain(domain)) = cx.types().kind(call.inner_result(cx)) else {
        return Err(Abort::internal("a path has no domain"));
    };
    let identifier = call.text(0)?;
    cx.charge(meter::text(identifier))?;
    let path = Value::path(*domain, identifier.as_str());
    Ok(Value::optional(Some(path)))
}

fn probe(cx: &Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    if let Some(instrumentation) = &cx.world.instrumentation {
        instrumentation.probe(call.value(0)?.payload() as u32, cx.computation());
    }
    Ok(Value::VOID)
}

fn native(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let name = call.text(0)?.as_str();
    let Some(natives) = cx.host.natives() else {
        let message = format!("the native function `{name}` is not available here");
        return Err(Abort::new("unavailable", message));
    };
    let arguments = &call.arguments[1..];
    natives.call(cx, name, &Call { arguments, ..*call })
}

/// The bounds of a slice of a sequence of `len` items.
fn slice_bounds(
    call: &Call<'_>,
    len: usize,
    describe: impl FnOnce(&str, &str) -> String,
) -> Result<std::ops::Range<usize>, Abort> {
    let (from, up_to) = (call.value(1)?, call.value(2)?);
    let within = |index: &Value| index.to_index().filter(|&index| index <= len);
    let message = match (within(from), within(up_to)) {
        (Some(from), Some(up_to)) if from <= up_to => return Ok(from..up_to),
        (Some(from), Some(up_to)) => format!("invalid slice index: {from} > {up_to}"),
        _ => describe(&format::brief_integer(from), &format::brief_integer(up_to)),
    };
    Err(Abort::new("index-out-of-bounds", message))
}
