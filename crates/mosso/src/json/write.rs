//! Writes JSON-Cadence, without building a tree first.

use std::fmt::{Display, Write};

use crate::text::is_unprintable;
use crate::value::{Capability, Composite, Number, Path, Type, Value};

pub(super) fn value(json: &mut String, written: &Value) {
    match written {
        Value::Void => json.push_str(r#"{"type":"Void"}"#),
        Value::Optional(inner) => tagged(json, "Optional", |json| match inner {
            Some(inner) => value(json, inner),
            None => json.push_str("null"),
        }),
        Value::Bool(truth) => tagged(json, "Bool", |json| append(json, truth)),
        Value::String(text) => tagged(json, "String", |json| write_string(json, text)),
        Value::Character(text) => tagged(json, "Character", |json| write_string(json, text)),
        Value::Address(address) => tagged(json, "Address", |json| quoted(json, address)),
        Value::Number(written) => number(json, written),
        Value::Array(elements) => tagged(json, "Array", |json| list(json, elements, value)),
        Value::Dictionary(entries) => tagged(json, "Dictionary", |json| list(json, entries, entry)),
        Value::Composite(written) => composite(json, written),
        Value::Path(written) => path(json, written),
        Value::Type(ty) => tagged(json, "Type", |json| {
            json.push_str(r#"{"staticType":"#);
            optional_type(json, ty.as_ref());
            json.push('}');
        }),
        Value::Capability(written) => tagged(json, "Capability", |json| capability(json, written)),
        Value::Range(range) => tagged(json, "InclusiveRange", |json| {
            let keys = [r#"{"start":"#, r#","end":"#, r#","step":"#];
            for (key, bound) in keys.into_iter().zip(range.iter()) {
                json.push_str(key);
                number(json, bound);
            }
            json.push('}');
        }),
        Value::Function(ty) => tagged(json, "Function", |json| {
            json.push_str(r#"{"functionType":"#);
            append(json, ty.structure());
            json.push('}');
        }),
    }
}

pub(super) fn composite(json: &mut String, composite: &Composite) {
    tagged(json, composite.kind().name(), |json| {
        json.push_str(r#"{"id":"#);
        write_string(json, composite.type_id());
        json.push_str(r#","fields":"#);
        list(json, composite.fields(), |json, (name, field)| {
            json.push_str(r#"{"name":"#);
            write_string(json, name);
            json.push_str(r#","value":"#);
            value(json, field);
            json.push('}');
        });
        json.push('}');
    });
}

/// Appends a JSON string. It escapes more than JSON demands, since JSON reaches terminals too.
pub(crate) fn write_string(json: &mut String, text: &str) {
    json.push('"');
    for character in text.chars() {
        match character {
            '"' | '\\' | '\n' | '\r' | '\t' => json.extend(character.escape_default()),
            _ if is_unprintable(character) => {
                append(json, format_args!("\\u{:04x}", u32::from(character)));
            }
            _ => json.push(character),
        }
    }
    json.push('"');
}

fn number(json: &mut String, number: &Number) {
    tagged(json, number.type_name(), |json| quoted(json, number));
}

fn entry(json: &mut String, (key, entry): &(Value, Value)) {
    json.push_str(r#"{"key":"#);
    value(json, key);
    json.push_str(r#","value":"#);
    value(json, entry);
    json.push('}');
}

fn path(json: &mut String, path: &Path) {
    tagged(json, "Path", |json| {
        json.push_str(r#"{"domain":"#);
        quoted(json, path.domain());
        json.push_str(r#","identifier":"#);
        write_string(json, path.identifier());
        json.push('}');
    });
}

fn capability(json: &mut String, capability: &Capability) {
    json.push('{');
    if let Some(id) = capability.id {
        append(json, format_args!(r#""id":"{id}","#));
    }
    if let Some(target) = &capability.path {
        json.push_str(r#""path":"#);
        path(json, target);
        json.push(',');
    }
    json.push_str(r#""address":"#);
    quoted(json, capability.address);
    json.push_str(r#","borrowType":"#);
    optional_type(json, capability.borrow_type.as_ref());
    json.push('}');
}

fn optional_type(json: &mut String, ty: Option<&Type>) {
    match ty {
        Some(ty) => append(json, ty.structure()),
        None => json.push_str(r#""""#),
    }
}

fn tagged(json: &mut String, tag: &str, write_value: impl FnOnce(&mut String)) {
    append(json, format_args!(r#"{{"type":"{tag}","value":"#));
    write_value(json);
    json.push('}');
}

fn list<Item>(
    json: &mut String,
    items: impl IntoIterator<Item = Item>,
    write_item: impl Fn(&mut String, Item),
) {
    json.push('[');
    for (index, item) in items.into_iter().enumerate() {
        if index > 0 {
            json.push(',');
        }
        write_item(json, item);
    }
    json.push(']');
}

/// For text that needs no escapes.
fn quoted(json: &mut String, text: impl Display) {
    append(json, format_args!("\"{text}\""));
}

fn append(json: &mut String, text: impl Display) {
    write!(json, "{text}").expect("a string takes all that is written to it");
}
