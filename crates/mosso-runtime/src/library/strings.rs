//! Making strings and taking them apart. A character is a grapheme cluster.

use std::ops::Range;

use mosso_types::TypeId;
use unicode_segmentation::UnicodeSegmentation;

use super::elements::NewArray;
use super::{Call, slice_bounds};
use crate::ops::{self, mistyped};
use crate::value::{Shape, Text, heap};
use crate::{Abort, Context, Kind, Value, format, meter};

/// `left.concat(right)`. A caller that gives up the only count of `left` has it extended in place.
#[inline]
pub fn concat(cx: &mut Context<'_>, left: Value, right: &Value) -> Result<Value, Abort> {
    let (Kind::String, Some(suffix)) = (left.kind(), right.as_text()) else {
        return Err(mistyped("a string", &left));
    };
    settle(cx, left.concat(suffix)?)
}

/// Pays for a new string, and puts it in the edition's form.
#[inline]
pub(super) fn settle(cx: &mut Context<'_>, string: Value) -> Result<Value, Abort> {
    let Some(text) = string.as_text() else {
        return Ok(string);
    };
    let (price, is_plain) = (meter::text(text), text.is_plain());
    if price > 0 {
        cx.charge(price)?;
    }
    if is_plain || !cx.edition().normalizes_strings() {
        return Ok(string);
    }
    // Normalizing builds the result beside the heap first.
    heap::check_room(2 * text.len())?;
    Ok(string.into_normal_form())
}

/// Pays for building text of `len` bytes, which may be far longer than what it is built from.
pub(super) fn buffer(cx: &mut Context<'_>, len: usize) -> Result<String, Abort> {
    cx.charge(meter::bytes(len))?;
    heap::check_room(len.saturating_mul(2))?;
    Ok(String::with_capacity(len))
}

pub(super) fn encode_hex(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let bytes = call.bytes(cx, 0)?;
    cx.charge(meter::bytes(4 * bytes.len()))?;
    heap::check_room(5 * bytes.len())?;
    Ok(Value::string(&hex::encode(bytes)))
}

pub(super) fn decode_hex(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let text = call.text(0)?.as_str();
    cx.charge(meter::bytes(4 * text.len()))?;
    let message = match (
        hex::decode(text),
        text.bytes().find(|it| !it.is_ascii_hexdigit()),
    ) {
        (Ok(bytes), _) => return Ok(Value::byte_array(call.result, &bytes)?),
        (Err(_), Some(byte)) => format!("invalid byte in hex string: {byte:x}"),
        (Err(_), None) => "hex string has non-even length".to_owned(),
    };
    Err(Abort::new("invalid-hex", message))
}

pub(super) fn from_utf8(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let bytes = call.bytes(cx, 0)?;
    let string = str::from_utf8(&bytes).ok().map(Value::string);
    let string = string.map(|string| settle(cx, string)).transpose()?;
    Ok(Value::optional(string))
}

pub(super) fn utf8(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let bytes = call.text(0)?.as_str().as_bytes();
    cx.charge(meter::bytes(bytes.len()))?;
    Ok(Value::byte_array(call.result, bytes)?)
}

/// Joins an array of strings or characters, with the separator if there is one.
pub(super) fn join(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let parts = call.loaded_array(cx, 0)?;
    let separator = call.arguments.get(1).and_then(Value::as_str).unwrap_or("");
    cx.charge(meter::elements(parts.len()))?;
    let part_len = |part: Value| part.as_str().map_or(0, str::len) + separator.len();
    let len = parts.iter().map(part_len).fold(0, usize::saturating_add);
    let mut joined = buffer(cx, len)?;
    for (index, part) in parts.iter().enumerate() {
        joined.push_str(if index == 0 { "" } else { separator });
        joined.push_str(part.as_str().unwrap_or(""));
    }
    settle(cx, Value::string(&joined))
}

pub(super) fn template(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let mut joined = Value::string("");
    for part in call.arguments {
        let part = match (part.as_text(), part.wraps()) {
            (Some(_), 0) if part.kind() != Kind::Path => part.clone(),
            // Flow writes a string inside an optional with its quotes.
            (Some(_), _) => Value::string(&format::display(cx, part)?),
            (None, _) => format::to_string(cx, part)?,
        };
        let text = part.as_text().ok_or_else(|| mistyped("text", &part))?;
        cx.charge(meter::bytes(text.len()))?;
        joined = joined.concat(text)?;
    }
    settle(cx, joined)
}

pub(super) fn slice(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let text = call.text(0)?;
    let len = text.character_count();
    let characters = slice_bounds(call, len, |from, up_to| {
        format!("string slice indices [{from}:{up_to}] are out of bounds (length {len})")
    })?;
    let slice = Value::string(substring(cx, text, characters)?);
    settle(cx, slice)
}

pub(super) fn character_at(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let (text, index) = (call.text(0)?, call.value(1)?);
    let len = text.character_count();
    let Some(index) = index.to_index().filter(|&index| index < len) else {
        let index = format::brief_integer(index);
        let message = format!("string index out of bounds: {index}, but length is {len}");
        return Err(Abort::new("index-out-of-bounds", message));
    };
    Ok(Value::character(substring(cx, text, index..index + 1)?))
}

/// The text of some characters, which are in bounds.
fn substring<'t>(
    cx: &mut Context<'_>,
    text: Text<'t>,
    characters: Range<usize>,
) -> Result<&'t str, Abort> {
    if text.is_plain() {
        return Ok(&text.as_str()[characters]);
    }
    let mut lengths = text.as_str().graphemes(true).map(str::len);
    let start: usize = lengths.by_ref().take(characters.start).sum();
    let end = start + lengths.take(characters.len()).sum::<usize>();
    cx.charge(meter::unicode(end))?;
    Ok(&text.as_str()[start..end])
}

pub(super) fn characters(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    explode(cx, call, Value::character)
}

/// An array of the result type with one element for each character of the receiver.
pub(super) fn explode(
    cx: &mut Context<'_>,
    call: &Call<'_>,
    element: fn(&str) -> Value,
) -> Result<Value, Abort> {
    let text = call.text(0)?;
    let elements = NewArray::new(cx, call.result)?;
    cx.charge(meter::text(text))?;
    elements.reserve(cx, text.character_count())?;
    // Most characters are ASCII, and each of those needs only one object.
    let mut ascii = [const { Value::INVALID }; 128];
    let mut add = |character: &str| {
        let value = match character.as_bytes() {
            &[byte] => {
                let known = &mut ascii[usize::from(byte)];
                if known.is_invalid() {
                    *known = element(character);
                }
                known.clone()
            }
            _ => heap::check().map(|()| element(character))?,
        };
        elements.array().push(value)
    };
    if text.is_plain() {
        (0..text.len()).try_for_each(|index| add(&text.as_str()[index..=index]))?;
    } else {
        text.as_str().graphemes(true).try_for_each(add)?;
    }
    Ok(elements.finish())
}

/// Maps each code point to one code point, whatever stands around it, as Flow does.
pub(super) fn to_lower(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let text = call.text(0)?;
    let mut lower = buffer(cx, text.len())?;
    if text.is_plain() {
        lower.push_str(text.as_str());
        lower.make_ascii_lowercase();
    } else {
        lower.extend((text.as_str().chars()).filter_map(|it| it.to_lowercase().next()));
    }
    settle(cx, Value::string(&lower))
}

/// The slot of a `StringBuilder`'s text.
const BUILT: usize = 0;

/// As on Flow, the copies of a builder share its text.
pub(super) fn new_builder() -> Value {
    let shape = Shape::new(TypeId::STRING_BUILDER, None, false).shared();
    Value::composite(shape, [Value::string("")])
}

pub(super) fn append_to_builder(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let (builder, suffix) = (call.composite(0)?, call.text(1)?);
    cx.charge(meter::bytes(suffix.len()))?;
    // The text is taken out so that it can grow in place.
    let built = ops::check_initialized(builder.replace_field(BUILT, Value::INVALID))?;
    builder.set_field(BUILT, built.concat(suffix)?);
    Ok(Value::VOID)
}

pub(super) fn clear_builder(call: &Call<'_>) -> Result<Value, Abort> {
    call.composite(0)?.set_field(BUILT, Value::string(""));
    Ok(Value::VOID)
}

pub(super) fn finish_builder(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    settle(cx, ops::check_initialized(call.composite(0)?.field(BUILT))?)
}

/// In bytes, as on Flow.
pub(super) fn builder_length(call: &Call<'_>) -> Result<Value, Abort> {
    let built = call.composite(0)?.field(BUILT);
    Ok(Value::count(built.as_str().map_or(0, str::len)))
}
