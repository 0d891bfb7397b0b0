//! Reads JSON-Cadence strictly: a missing or unknown key is an error.
//!
//! The JSON parser refuses more than 128 levels of nesting, which bounds every recursion here.

use mosso_types::NumberType;
use serde_json::Value as Json;

use super::types;
use crate::text::abbreviate;
use crate::value::{
    Address, Capability, Composite, CompositeKind, Number, Path, Type, Value, ValueError,
};

pub(super) type Read<T> = Result<T, ValueError>;

pub(super) fn parse(text: &str) -> Read<Json> {
    let text = text.strip_prefix('\u{feff}').unwrap_or(text);
    serde_json::from_str(text).map_err(|error| {
        let cause = if text.contains(['\u{201c}', '\u{201d}']) {
            "; it has curly quotes, and JSON takes only straight ones"
        } else {
            ""
        };
        ValueError(format!("invalid JSON: {error}{cause}"))
    })
}

pub(super) fn value(json: &Json) -> Read<Value> {
    let tag = string(member(json, "type")?)?;
    if tag == "Void" {
        return members(json, ["type"]).map(|_| Value::Void);
    }
    let [_, content] = members(json, ["type", "value"])?;
    Ok(match tag {
        "Optional" if content.is_null() => Value::Optional(None),
        "Optional" => Value::Optional(Some(Box::new(value(content)?))),
        "Bool" => Value::Bool(boolean(content)?),
        "String" => Value::String(string(content)?.to_owned()),
        "Character" => Value::Character(string(content)?.to_owned()),
        "Address" => Value::Address(address(content)?),
        "Array" => Value::Array(list(content, value)?),
        "Dictionary" => Value::Dictionary(list(content, entry)?),
        "Path" => Value::Path(path(content)?),
        "Type" => Value::Type(optional_type(members(content, ["staticType"])?[0])?),
        "Capability" => Value::Capability(Box::new(capability(content)?)),
        "InclusiveRange" => {
            let [start, end, step] = members(content, ["start", "end", "step"])?;
            Value::Range(Box::new([number(start)?, number(end)?, number(step)?]))
        }
        "Function" => Value::Function(types::read(members(content, ["functionType"])?[0])?),
        _ => match (CompositeKind::from_name(tag), NumberType::from_name(tag)) {
            (Some(kind), _) => Value::Composite(composite(kind, content)?),
            (_, Some(ty)) => Value::Number(Number::from_decimal(ty, string(content)?)?),
            _ => return Err(expected("the type of a value", member(json, "type")?)),
        },
    })
}

fn number(json: &Json) -> Read<Number> {
    match value(json)? {
        Value::Number(number) => Ok(number),
        _ => Err(expected("a number", json)),
    }
}

fn entry(json: &Json) -> Read<(Value, Value)> {
    let [key, content] = members(json, ["key", "value"])?;
    Ok((value(key)?, value(content)?))
}

fn composite(kind: CompositeKind, json: &Json) -> Read<Composite> {
    let [id, fields] = members(json, ["id", "fields"])?;
    let fields = list(fields, |field| {
        let [name, content] = members(field, ["name", "value"])?;
        Ok((string(name)?, value(content)?))
    })?;
    Ok(Composite::new(kind, string(id)?, fields))
}

fn address(json: &Json) -> Read<Address> {
    match json.as_str() {
        Some(text) if text.starts_with("0x") => text.parse(),
        _ => Err(expected("an address that starts with 0x", json)),
    }
}

fn path(json: &Json) -> Read<Path> {
    let [domain, identifier] = members(json, ["domain", "identifier"])?;
    Path::new(string(domain)?, string(identifier)?)
}

fn capability(json: &Json) -> Read<Capability> {
    let has_id = json.get("id").is_some();
    let target_key = if has_id { "id" } else { "path" };
    let [target, account, borrow_type] = members(json, [target_key, "address", "borrowType"])?;
    let mut capability = Capability {
        address: address(account)?,
        id: None,
        path: None,
        borrow_type: optional_type(borrow_type)?,
    };
    if has_id {
        let id = target.as_u64().or_else(|| target.as_str()?.parse().ok());
        capability.id = Some(id.ok_or_else(|| expected("the ID of a capability", target))?);
    } else {
        capability.path = Some(link_path(target)?);
    }
    Ok(capability)
}

/// Version 0.2 of the format wrote the path of a capability as text.
fn link_path(json: &Json) -> Read<Path> {
    let parts = json
        .as_str()
        .and_then(|text| text.strip_prefix('/')?.split_once('/'));
    if let Some((domain, identifier)) = parts {
        return Path::new(domain, identifier);
    }
    match value(json)? {
        Value::Path(path) => Ok(path),
        _ => Err(expected("a path", json)),
    }
}

fn optional_type(json: &Json) -> Read<Option<Type>> {
    (json != "").then(|| types::read(json)).transpose()
}

pub(super) fn list<'a, T>(json: &'a Json, read: impl Fn(&'a Json) -> Read<T>) -> Read<Vec<T>> {
    let items = json.as_array().ok_or_else(|| expected("an array", json))?;
    items.iter().map(read).collect()
}

pub(super) fn string(json: &Json) -> Read<&str> {
    json.as_str().ok_or_else(|| expected("a string", json))
}

pub(super) fn boolean(json: &Json) -> Read<bool> {
    json.as_bool()
        .ok_or_else(|| expected("true or false", json))
}

pub(super) fn member<'a>(json: &'a Json, key: &str) -> Read<&'a Json> {
    json.get(key)
        .ok_or_else(|| expected(&format!("an object with the key \"{key}\""), json))
}

/// The members of an object that has exactly these keys.
fn members<'a, const N: usize>(json: &'a Json, keys: [&str; N]) -> Read<[&'a Json; N]> {
    let mut found = [&Json::Null; N];
    for (slot, key) in found.iter_mut().zip(keys) {
        *slot = member(json, key)?;
    }
    let mut present = json
        .as_object()
        .into_iter()
        .flat_map(|object| object.keys());
    match present.find(|key| !keys.contains(&key.as_str())) {
        Some(key) => Err(ValueError(format!(
            "invalid JSON-Cadence: unexpected key \"{}\"",
            abbreviate(key)
        ))),
        None => Ok(found),
    }
}

pub(super) fn expected(what: &str, found: &Json) -> ValueError {
    ValueError(format!(
        "invalid JSON-Cadence: expected {what}, found {}",
        abbreviate(&found.to_string())
    ))
}
