//! The members of `Type`, and the functions that construct types at run time.

use mosso_check::ModuleId;
use std::borrow::Cow;

use mosso_types::{
    Authorization, Builtin, CompositeKind, Location, Nominal, NominalId, NominalKind, Purity,
    SetKind, TypeId, TypeKind,
};
use rustc_hash::{FxHashMap, FxHashSet};

use super::Call;
use crate::value::heap;
use crate::{Abort, Context, Fault, Value, meter, ops};

/// Constructing a type takes a lock and may add to the world, which outlives the execution.
const CONSTRUCTION_PRICE: u64 = 16;
const BYTES_PER_NEW_TYPE: usize = 256;
/// Finding a type by its identifier may load a contract.
const LOOKUP_PRICE: u64 = 64;

pub(super) fn identifier(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let (types, ty) = (cx.types(), call.meta_type(0)?);
    let declared = types
        .as_nominal(ty)
        .map(|nominal| nominal.identifier().into());
    let identifier: Cow<str> = declared.unwrap_or_else(|| types.identifier(ty).into());
    cx.charge(meter::identifier(identifier.len()))?;
    Ok(ops::string(cx.edition(), &identifier))
}

pub(super) fn is_subtype(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let (sub, sup) = (call.meta_type(0)?, call.meta_type(1)?);
    cx.charge(u64::from(cx.types().size(sub)) / 8)?;
    // A stored type that can no longer be loaded is the error type, and is related to none.
    let is_known = |ty| !cx.types().contains_error(ty);
    let is_subtype = is_known(sub) && is_known(sup) && cx.types().is_settled_subtype(sub, sup);
    Ok(Value::bool(is_subtype))
}

pub(super) fn address(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let nominal = cx.types().as_nominal(call.meta_type(0)?);
    let address = nominal.and_then(|nominal| nominal.location.address());
    Ok(Value::optional(address.map(Value::address)))
}

pub(super) fn contract_name(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Value, Abort> {
    let name = (cx.types().as_nominal(call.meta_type(0)?))
        .filter(|it| matches!(it.location, Location::Address { .. } | Location::File(_)))
        .and_then(|nominal| nominal.qualified_name().split('.').next());
    Ok(Value::optional(name.map(Value::string)))
}

/// Runs a constructor. Those whose result is optional yield `nil` for a type that is not valid.
pub(super) fn construct(
    cx: &mut Context<'_>,
    constructor: Builtin,
    call: &Call<'_>,
) -> Result<Value, Abort> {
    cx.charge(CONSTRUCTION_PRICE)?;
    let known_types = cx.types().count();
    let ty = constructed(cx, constructor, call)?;
    if cx.types().count() > known_types {
        heap::count_outside(BYTES_PER_NEW_TYPE)?;
    }
    match ty {
        Some(TypeId::ERROR) => Err(Fault::TypeLimit.into()),
        Some(ty) => Ok(ops::widen(cx.types(), Value::meta_type(ty), call.result)?),
        None => Ok(Value::NIL),
    }
}

fn constructed(
    cx: &mut Context<'_>,
    constructor: Builtin,
    call: &Call<'_>,
) -> Result<Option<TypeId>, Abort> {
    let types = cx.types();
    Ok(match constructor {
        Builtin::OptionalType => Some(types.optional(call.meta_type(0)?)),
        Builtin::VariableSizedArrayType => Some(types.array(call.meta_type(0)?)),
        Builtin::ConstantSizedArrayType => {
            let size = call.value(1)?.to_i128().ok_or(Fault::Overflow)?;
            let size = i64::try_from(size).map_err(|_| Fault::Overflow)?;
            let size = u64::try_from(size).map_err(|_| Fault::Underflow)?;
            Some(types.array_with_length(call.meta_type(0)?, Some(size)))
        }
        Builtin::DictionaryType => {
            let (key, value) = (call.meta_type(0)?, call.meta_type(1)?);
            types.is_hashable(key).then(|| types.dictionary(key, value))
        }
        Builtin::CompositeType => find(cx, call.text(0)?.as_str(), is_composite)?.map(|it| it.ty),
        Builtin::InterfaceType => {
            find(cx, call.text(0)?.as_str(), Nominal::is_interface)?.map(|it| it.ty)
        }
        Builtin::FunctionType => {
            let parameters = call.loaded_array(cx, 0)?;
            cx.charge(meter::elements(parameters.len()))?;
            heap::count_outside(parameters.len() * size_of::<TypeId>())?;
            let parameters: Vec<_> =
                (parameters.iter().filter_map(|it| it.as_meta_type())).collect();
            Some(types.function(Purity::Impure, &parameters, call.meta_type(1)?))
        }
        Builtin::AuthReferenceType => {
            let authorization = match call.value(0)?.as_bool() {
                Some(true) => Authorization::Auth,
                _ => Authorization::Unauthorized,
            };
            Some(types.reference(authorization, call.meta_type(1)?))
        }
        Builtin::EntitledReferenceType => {
            let target = call.meta_type(1)?;
            find_all(cx, call, 0, |it| it.kind == NominalKind::Entitlement)?
                .map(|all| types.reference(types.authorization(SetKind::Conjunction, all), target))
        }
        Builtin::RestrictedType => restricted(cx, call)?,
        Builtin::IntersectionType => find_all(cx, call, 0, Nominal::is_interface)?
            .filter(|interfaces| common_kind(cx, interfaces).is_some())
            .map(|interfaces| types.intersection(&interfaces)),
        Builtin::CapabilityType => Some(call.meta_type(0)?)
            .filter(|&ty| matches!(types.kind(ty), TypeKind::Reference { .. }))
            .map(|ty| types.capability(Some(ty))),
        Builtin::InclusiveRangeType => Some(call.meta_type(0)?)
            .filter(|&ty| ty != TypeId::NEVER && types.is_settled_subtype(ty, TypeId::INTEGER))
            .map(|ty| types.inclusive_range(Some(ty))),
        _ => return Err(Abort::internal("no such constructor of types")),
    })
}

fn restricted(cx: &mut Context<'_>, call: &Call<'_>) -> Result<Option<TypeId>, Abort> {
    let Some(interfaces) = find_all(cx, call, 1, Nominal::is_interface)? else {
        return Ok(None);
    };
    let kind = common_kind(cx, &interfaces);
    let Some(identifier) = call.value(0)?.as_str() else {
        let kind = kind.filter(|&kind| kind != CompositeKind::Contract);
        return Ok(kind.map(|_| cx.types().intersection(&interfaces)));
    };
    let base = find(cx, identifier, is_composite)?.filter(|base| {
        let base_kind = base.composite_kind();
        matches!(
            base_kind,
            Some(CompositeKind::Struct | CompositeKind::Resource)
        ) && (interfaces.is_empty() || kind == base_kind)
            && interfaces.iter().all(|&it| base.conforms_to(it))
    });
    Ok(base.map(|base| cx.types().restricted(base.ty, &interfaces)))
}

/// The kind of some interfaces, if they can be intersected: they are distinct, of one kind, and
/// agree on the types of their members.
fn common_kind(cx: &Context<'_>, interfaces: &[NominalId]) -> Option<CompositeKind> {
    let types = cx.types();
    let kind = types.nominal(*interfaces.first()?).composite_kind();
    let mut seen = FxHashSet::default();
    let mut member_types = FxHashMap::default();
    for &id in interfaces {
        let interface = types.nominal(id);
        if interface.composite_kind() != kind || !seen.insert(id) {
            return None;
        }
        let ancestors = std::iter::once(&id).chain(interface.conformances());
        for member in ancestors.flat_map(|&id| types.nominal(id).members().all()) {
            if *member_types.entry(member.selector).or_insert(member.ty) != member.ty {
                return None;
            }
        }
    }
    kind
}

fn is_composite(nominal: &Nominal) -> bool {
    matches!(nominal.kind, NominalKind::Composite(_)) || nominal.is_requirement()
}

/// The declarations that an array of identifiers names, if all are found and accepted.
fn find_all(
    cx: &mut Context<'_>,
    call: &Call<'_>,
    argument: usize,
    accept: fn(&Nominal) -> bool,
) -> Result<Option<Vec<NominalId>>, Abort> {
    let mut found = Vec::new();
    for identifier in call.loaded_array(cx, argument)?.iter() {
        match find(cx, identifier.as_str().unwrap_or(""), accept)? {
            Some(nominal) => found.push(nominal.id),
            None => return Ok(None),
        }
    }
    Ok(Some(found))
}

/// The declaration with this identifier: a built-in one, one that the running program declares or
/// imports, or one in a deployed contract.
fn find<'w>(
    cx: &mut Context<'w>,
    identifier: &str,
    accept: fn(&Nominal) -> bool,
) -> Result<Option<&'w Nominal>, Abort> {
    cx.charge(LOOKUP_PRICE + meter::bytes(identifier.len()))?;
    let types = cx.types();
    let builtin = (types.builtin_by_identifier(identifier)).and_then(|ty| types.as_nominal(ty));
    let mut found = builtin.or_else(|| find_in_program(cx, identifier));
    if found.is_none()
        && let Some((location, qualified_name)) = Location::parse_address_identifier(identifier)
    {
        let module = cx.host.find_module(&location)?;
        found = module.and_then(|module| find_in_module(cx, module, qualified_name));
    }
    Ok(found.filter(|nominal| accept(nominal)))
}

fn find_in_program<'w>(cx: &Context<'w>, identifier: &str) -> Option<&'w Nominal> {
    let mut pending = vec![cx.host.entry_module()?];
    let mut seen = FxHashSet::default();
    while let Some(id) = pending.pop() {
        let module = cx.world.module(id);
        let qualified_name = identifier.strip_prefix(&module.location.type_identifier(""));
        if let Some(found) = qualified_name.and_then(|name| find_in_module(cx, id, name)) {
            return Some(found);
        }
        pending.extend(module.imports.iter().filter(|&&import| seen.insert(import)));
    }
    None
}

fn find_in_module<'w>(
    cx: &Context<'w>,
    module: ModuleId,
    qualified_name: &str,
) -> Option<&'w Nominal> {
    let mut candidates = &cx.world.module(module).types[..];
    let mut found = None;
    for name in qualified_name.split('.') {
        let mut nominals = candidates.iter().map(|&id| cx.types().nominal(id));
        let nominal = nominals.find(|nominal| nominal.name() == name)?;
        (candidates, found) = (nominal.nested(), Some(nominal));
    }
    found
}
