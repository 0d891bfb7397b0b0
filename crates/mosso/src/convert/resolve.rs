//! Finds the type that an argument names or describes.

use mosso_check::{ModuleId, World};
use mosso_runtime::{Abort, Context};
use mosso_types::{Authorization, Location, NominalId, Purity, SetKind, TypeId, TypeKind};
use serde_json::Value as Json;

use super::import::{Imported, refuse};
use crate::link::reachable;
use crate::text::abbreviate;

/// The type with this identifier: a built-in, one of a deployed contract, or one that the module
/// `scope` or its imports declare.
pub(super) fn named_type(cx: &mut Context<'_>, scope: ModuleId, id: &str) -> Imported<TypeId> {
    let world = cx.world;
    let found = match Location::parse_address_identifier(id) {
        Some((location, qualified_name)) => {
            let module = match world.module(scope).location == location {
                true => Some(scope),
                false => cx.host.find_module(&location)?,
            };
            module.and_then(|module| declared_type(world, module, qualified_name))
        }
        None => (world.types.builtin_by_identifier(id)).or_else(|| search(world, scope, id)),
    };
    found.ok_or_else(|| refuse(format!("there is no type `{}`", abbreviate(id))))
}

fn search(world: &World, scope: ModuleId, id: &str) -> Option<TypeId> {
    reachable(world, &[scope]).find_map(|module| {
        let name = id.strip_prefix(&world.module(module).location.type_identifier(""))?;
        declared_type(world, module, name)
    })
}

fn declared_type(world: &World, module: ModuleId, qualified_name: &str) -> Option<TypeId> {
    let types = &world.types;
    let mut names = qualified_name.split('.');
    let outermost = names.next()?;
    let mut declared = world.module(module).types.iter().copied();
    let outermost = declared.find(|&id| types.nominal(id).name() == outermost)?;
    let nominal = names.try_fold(outermost, |outer, name| types.nested_type(outer, name))?;
    Some(types.nominal(nominal).ty)
}

/// The type that JSON-Cadence describes, if a program of this edition could write it.
pub(super) fn described_type(
    cx: &mut Context<'_>,
    scope: ModuleId,
    json: &Json,
) -> Imported<TypeId> {
    let ty = Describing { cx, scope }.ty(json)?;
    let is_entitlement = matches!(cx.types().kind(ty), TypeKind::Entitlement(_));
    if is_entitlement || cx.types().contains_error(ty) {
        return Err(malformed(json));
    }
    Ok(ty)
}

struct Describing<'a, 'cx> {
    cx: &'a mut Context<'cx>,
    scope: ModuleId,
}

impl Describing<'_, '_> {
    fn ty(&mut self, json: &Json) -> Imported<TypeId> {
        let (types, edition) = (self.cx.types(), self.cx.edition());
        let text = |key: &str| json[key].as_str().ok_or_else(|| malformed(json));
        if let Some(id) = json.as_str() {
            return named_type(self.cx, self.scope, id);
        }
        Ok(match text("kind")? {
            "Optional" => types.optional(self.part(&json["type"])?),
            "VariableSizedArray" => types.array(self.part(&json["type"])?),
            "ConstantSizedArray" => {
                types.array_with_length(self.part(&json["type"])?, json["size"].as_u64())
            }
            "Dictionary" => {
                let key = self.part(&json["key"])?;
                if !types.is_hashable(key) {
                    return Err(malformed(json));
                }
                types.dictionary(key, self.part(&json["value"])?)
            }
            "Reference" => types.reference(self.authorization(json)?, self.part(&json["type"])?),
            "Capability" => types.capability(self.optional_part(&json["type"])?),
            "InclusiveRange" if types.builtin_type("InclusiveRange").is_some() => {
                types.inclusive_range(self.optional_part(&json["element"])?)
            }
            "Restriction" if edition.has_restricted_types() => {
                let base = self.part(&json["type"])?;
                types.restricted(base, &self.interfaces(&json["restrictions"])?)
            }
            "Intersection" => types.intersection(&self.interfaces(&json["types"])?),
            "Function" => self.function(json)?,
            kind => named_type(self.cx, self.scope, text("typeID").unwrap_or(kind))?,
        })
    }

    fn part(&mut self, json: &Json) -> Imported<TypeId> {
        described_type(self.cx, self.scope, json)
    }

    fn optional_part(&mut self, json: &Json) -> Imported<Option<TypeId>> {
        let is_absent = json.is_null() || json == "";
        (!is_absent).then(|| self.part(json)).transpose()
    }

    fn function(&mut self, json: &Json) -> Imported<TypeId> {
        let parameters = list(&json["parameters"])?.iter();
        let parameters = parameters.map(|parameter| self.part(&parameter["type"]));
        let parameters = parameters.collect::<Imported<Vec<_>>>()?;
        let is_view = json["purity"] == "view" && self.cx.edition().has_view_functions();
        let purity = if is_view {
            Purity::View
        } else {
            Purity::Impure
        };
        let result = self.part(&json["return"])?;
        Ok(self.cx.types().function(purity, &parameters, result))
    }

    fn authorization(&mut self, reference: &Json) -> Imported<Authorization> {
        let json = &reference["authorization"];
        let kind = match (json["kind"].as_str(), reference["authorized"].as_bool()) {
            (Some("Unauthorized"), _) | (_, Some(false)) => return Ok(Authorization::Unauthorized),
            (_, Some(true)) if !self.cx.edition().has_entitlements() => {
                return Ok(Authorization::Auth);
            }
            (Some("EntitlementConjunctionSet"), _) => SetKind::Conjunction,
            (Some("EntitlementDisjunctionSet"), _) => SetKind::Disjunction,
            _ => return Err(malformed(reference)),
        };
        let entitlements = self.nominals(&json["entitlements"], |nominal| {
            nominal.kind == mosso_types::NominalKind::Entitlement
        })?;
        Ok(self.cx.types().authorization(kind, entitlements))
    }

    fn interfaces(&mut self, json: &Json) -> Imported<Vec<NominalId>> {
        let types = self.cx.types();
        let interfaces = self.nominals(json, mosso_types::Nominal::is_interface)?;
        let mut kinds = interfaces.iter().map(|&id| types.nominal(id).kind);
        let first = kinds.next();
        let may_be_empty = self.cx.edition().has_restricted_types();
        if kinds.any(|kind| Some(kind) != first) || (first.is_none() && !may_be_empty) {
            return Err(malformed(json));
        }
        Ok(interfaces)
    }

    fn nominals(
        &mut self,
        json: &Json,
        is_allowed: impl Fn(&mosso_types::Nominal) -> bool,
    ) -> Imported<Vec<NominalId>> {
        let types = self.cx.types();
        let resolve = |json| {
            let nominal = types.as_nominal(self.ty(json)?);
            let nominal = nominal.filter(|nominal| is_allowed(nominal));
            Ok(nominal.ok_or_else(|| malformed(json))?.id)
        };
        list(json)?.iter().map(resolve).collect()
    }
}

fn list(json: &Json) -> Imported<&Vec<Json>> {
    json.as_array().ok_or_else(|| malformed(json))
}

fn malformed(json: &Json) -> Abort {
    let json = json.to_string();
    refuse(format!("{} describes no valid type", abbreviate(&json)))
}
