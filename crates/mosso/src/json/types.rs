//! Reads the description of a type, and spells its identifier.

use serde_json::Value as Json;

use super::read::{Read, boolean, expected, list, member, string};
use crate::value::Type;

pub(super) fn read(json: &Json) -> Read<Type> {
    let id = identifier(json)?;
    Ok(Type::new(id.clone(), id, json.clone()))
}

fn identifier(json: &Json) -> Read<String> {
    // A composite that was described already is named by its identifier alone.
    if let Json::String(id) = json {
        return Ok(id.clone());
    }
    let part = |key: &str| identifier(member(json, key)?);
    Ok(match string(member(json, "kind")?)? {
        "Optional" => format!("({})?", part("type")?),
        "VariableSizedArray" => format!("[{}]", part("type")?),
        "ConstantSizedArray" => {
            let size = member(json, "size")?;
            let size = size.as_u64().ok_or_else(|| expected("a size", size))?;
            format!("[{};{size}]", part("type")?)
        }
        "Dictionary" => format!("{{{}:{}}}", part("key")?, part("value")?),
        "InclusiveRange" => format!("InclusiveRange<{}>", part("element")?),
        "Reference" => format!("{}&{}", authorization(json)?, part("type")?),
        "Capability" if json.get("type").is_some_and(|borrowed| borrowed != "") => {
            format!("Capability<{}>", part("type")?)
        }
        "Intersection" => {
            let mut interfaces = list(member(json, "types")?, identifier)?;
            interfaces.sort();
            format!("{{{}}}", interfaces.join(","))
        }
        kind => match json.get("typeID") {
            Some(id) => string(id)?.to_owned(),
            None => kind.to_owned(),
        },
    })
}

fn authorization(reference: &Json) -> Read<String> {
    if let Some(is_authorized) = reference.get("authorized") {
        return Ok(if boolean(is_authorized)? { "auth" } else { "" }.to_owned());
    }
    let json = member(reference, "authorization")?;
    let separator = match string(member(json, "kind")?)? {
        "Unauthorized" => return Ok(String::new()),
        "EntitlementConjunctionSet" | "EntitlementMapAuthorization" => ",",
        "EntitlementDisjunctionSet" => "|",
        _ => return Err(expected("an authorization", json)),
    };
    let mut entitlements = list(member(json, "entitlements")?, identifier)?;
    entitlements.sort();
    Ok(format!("auth({})", entitlements.join(separator)))
}
