//! Brings an argument into an execution.
//!
//! Compiled code trusts static types, so nothing passes here that is not, in every part, a value
//! of its declared type that the program could have made itself. A resource, capability or
//! function never passes.

use mosso_check::ModuleId;
use mosso_runtime::value::Shape;
use mosso_runtime::{Abort, Context, Fault, Value as Inner, accounts, ops};
use mosso_types::{Nominal, NominalKind, PathDomain, TypeId, TypeKind};

use super::describe::{public_kind, stored_fields};
use super::resolve::{described_type, named_type};
use crate::text::abbreviate;
use crate::value::{Composite, CompositeKind, MAX_DEPTH, Number, Units, Value};

/// The code of the abort that refuses an argument.
pub(crate) const INVALID_ARGUMENT: &str = "invalid-argument";

pub(super) type Imported<T> = Result<T, Abort>;

/// Types are looked up from the module `scope`.
pub(crate) fn import_argument(
    cx: &mut Context<'_>,
    scope: ModuleId,
    value: &Value,
    ty: TypeId,
) -> Imported<Inner> {
    Importer::new(cx, scope, Origin::Argument).import(value, ty)
}

pub(super) fn refuse(reason: impl Into<String>) -> Abort {
    Abort::new(INVALID_ARGUMENT, reason)
}

/// Says which part of an argument was refused.
fn within(abort: Abort, part: impl std::fmt::Display) -> Abort {
    match abort.code() {
        INVALID_ARGUMENT => refuse(format!("in {part}: {}", abort.message())),
        _ => abort,
    }
}

/// Who made a value.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Origin {
    Argument,
    /// Another execution exported it, so it need not be of a kind that an argument can be.
    Execution,
}

pub(super) struct Importer<'a, 'cx> {
    pub(super) cx: &'a mut Context<'cx>,
    pub(super) scope: ModuleId,
    origin: Origin,
    depth: usize,
}

impl<'a, 'cx> Importer<'a, 'cx> {
    pub(super) fn new(cx: &'a mut Context<'cx>, scope: ModuleId, origin: Origin) -> Self {
        Self {
            cx,
            scope,
            origin,
            depth: 0,
        }
    }

    pub(super) fn import(&mut self, value: &Value, expected: TypeId) -> Imported<Inner> {
        if self.depth >= MAX_DEPTH {
            return Err(refuse(format!("it nests deeper than {MAX_DEPTH} levels")));
        }
        self.depth += 1;
        let imported = self.import_checked(value, expected);
        self.depth -= 1;
        imported
    }

    fn import_checked(&mut self, value: &Value, expected: TypeId) -> Imported<Inner> {
        let types = self.cx.types();
        if let Some(inner) = types.as_optional(expected) {
            return match value {
                Value::Optional(None) => Ok(Inner::NIL),
                Value::Optional(Some(value)) => wrap(self.import(value, inner)?),
                _ => wrap(self.import(value, inner)?),
            };
        }
        let (imported, found) = self.build(value, expected)?;
        if found != expected && !types.is_subtype(found, expected) {
            let (expected, found) = (types.display(expected), types.display(found));
            return Err(refuse(format!("expected `{expected}`, got `{found}`")));
        }
        Ok(imported)
    }

    /// The value and its own type. `expected` only supplies the types that a value lacks.
    fn build(&mut self, value: &Value, expected: TypeId) -> Imported<(Inner, TypeId)> {
        if self.origin == Origin::Execution
            && let Some(revived) = self.revive(value, expected)?
        {
            return Ok(revived);
        }
        let (types, edition) = (self.cx.types(), self.cx.edition());
        Ok(match value {
            Value::Void => (Inner::VOID, TypeId::VOID),
            Value::Optional(None) => (Inner::NIL, types.optional(TypeId::NEVER)),
            Value::Optional(Some(inner)) => {
                let inner = self.import(inner, TypeId::ANY_STRUCT)?;
                let ty = types.optional(ops::type_of(self.cx, &inner)?);
                (wrap(inner)?, ty)
            }
            Value::Bool(truth) => (Inner::bool(*truth), TypeId::BOOL),
            Value::String(text) => (ops::string(edition, text), TypeId::STRING),
            Value::Character(text) => (self.character(text)?, TypeId::CHARACTER),
            Value::Address(address) => (Inner::address(address.0), TypeId::ADDRESS),
            Value::Number(number) => (self.number(number, expected)?, number.ty.type_id()),
            Value::Path(path) => {
                let domain = PathDomain::from_name(path.domain);
                let domain = domain.ok_or_else(|| Abort::internal("a path has no domain"))?;
                (Inner::path(domain, &path.identifier), domain.type_id())
            }
            Value::Type(Some(ty)) => {
                let ty = described_type(self.cx, self.scope, ty.structure())?;
                (Inner::meta_type(ty), TypeId::META_TYPE)
            }
            Value::Array(elements) => self.array(elements, expected)?,
            Value::Dictionary(entries) => self.dictionary(entries, expected)?,
            Value::Composite(composite) => self.composite(composite)?,
            Value::Range(range) => self.range(range)?,
            Value::Type(None) => return Err(refuse("a type value must name a type")),
            Value::Capability(_) => return Err(refuse("a capability cannot be an argument")),
            Value::Function(_) => return Err(refuse("a function cannot be an argument")),
        })
    }

    fn character(&self, text: &str) -> Imported<Inner> {
        let string = ops::string(self.cx.edition(), text);
        match string.as_text().filter(|text| text.character_count() == 1) {
            Some(text) => Ok(Inner::character(text.as_str())),
            None => Err(refuse(format!(
                "{:?} is not one character",
                abbreviate(text)
            ))),
        }
    }

    fn number(&self, number: &Number, expected: TypeId) -> Imported<Inner> {
        let name = number.type_name();
        if number.ty.type_id() != expected && self.cx.types().builtin_type(name).is_none() {
            return Err(refuse(format!("this edition has no type `{name}`")));
        }
        let imported = match &number.units {
            Units::Small(units) => Inner::from_i128(number.ty, *units),
            Units::Big(units) => {
                let fits = mosso_runtime::limits::check_number(units).is_ok();
                Inner::from_big_int(number.ty, number.to_big()).filter(|_| fits)
            }
        };
        imported.ok_or_else(|| refuse(format!("the number is too large for `{name}`")))
    }

    fn array(&mut self, elements: &[Value], expected: TypeId) -> Imported<(Inner, TypeId)> {
        let types = self.cx.types();
        let declared = match *types.kind(expected) {
            TypeKind::Array { length, .. }
                if length.is_some_and(|n| n != elements.len() as u64) =>
            {
                let (expected, found) = (types.display(expected), elements.len());
                return Err(refuse(format!(
                    "expected `{expected}`, got {found} elements"
                )));
            }
            TypeKind::Array { element, .. } => Some(element),
            _ => None,
        };
        let (elements, element) = self.parts(elements.iter(), declared, "element")?;
        let ty = declared.map_or_else(|| types.array(element), |_| expected);
        Ok((
            ops::array_literal(self.cx, self.passable(ty)?, elements)?,
            ty,
        ))
    }

    fn dictionary(
        &mut self,
        entries: &[(Value, Value)],
        expected: TypeId,
    ) -> Imported<(Inner, TypeId)> {
        let types = self.cx.types();
        let (key, value) = match *types.kind(expected) {
            TypeKind::Dictionary { key, value } => (Some(key), Some(value)),
            _ => (None, None),
        };
        let (keys, key) = self.parts(entries.iter().map(|entry| &entry.0), key, "key")?;
        let (values, value) = self.parts(entries.iter().map(|entry| &entry.1), value, "value")?;
        if !types.is_hashable(key) {
            let key = types.display(key);
            return Err(refuse(format!("`{key}` cannot be the key of a dictionary")));
        }
        // Making a type takes a lock, which a declared one does without.
        let ty = self.passable(match types.kind(expected) {
            TypeKind::Dictionary { .. } => expected,
            _ => types.dictionary(key, value),
        })?;
        let dictionary = ops::dictionary_literal(self.cx, ty, keys.into_iter().zip(values))?;
        if dictionary.as_collection().map(|all| all.len()) != Some(entries.len()) {
            return Err(refuse("the dictionary has a key twice"));
        }
        Ok((dictionary, ty))
    }

    /// The parts of a container with the type that is declared for them, or else the narrowest
    /// that they share.
    fn parts<'v>(
        &mut self,
        parts: impl Iterator<Item = &'v Value>,
        declared: Option<TypeId>,
        what: &str,
    ) -> Imported<(Vec<Inner>, TypeId)> {
        let import = |(index, part)| {
            let imported = self.import(part, declared.unwrap_or(TypeId::ANY_STRUCT));
            imported.map_err(|abort| within(abort, format_args!("{what} {index}")))
        };
        let parts = parts
            .enumerate()
            .map(import)
            .collect::<Imported<Vec<_>>>()?;
        if let Some(declared) = declared {
            return Ok((parts, declared));
        }
        let found = parts.iter().map(|part| ops::type_of(self.cx, part));
        let found = found.collect::<Imported<Vec<_>>>()?;
        let shared = match found.is_empty() {
            true => TypeId::NEVER,
            false => (self.cx.types().common_supertype(&found)).unwrap_or(TypeId::ANY_STRUCT),
        };
        let convert = |part| ops::convert(self.cx, part, shared);
        Ok((
            parts.into_iter().map(convert).collect::<Imported<_>>()?,
            shared,
        ))
    }

    /// Refuses even an empty container of what may not pass.
    fn passable(&self, ty: TypeId) -> Imported<TypeId> {
        let types = self.cx.types();
        if (self.origin == Origin::Argument && types.is_resource(ty)) || types.contains_error(ty) {
            let ty = types.display(ty);
            return Err(refuse(format!("a `{ty}` cannot be an argument")));
        }
        Ok(ty)
    }

    fn composite(&mut self, composite: &Composite) -> Imported<(Inner, TypeId)> {
        let types = self.cx.types();
        let ty = named_type(self.cx, self.scope, composite.type_id())?;
        let kind = composite.kind();
        let nominal = types.as_nominal(ty).filter(|nominal| {
            matches!(nominal.kind, NominalKind::Composite(own) if public_kind(own) == kind)
        });
        let name = types.display(ty);
        let nominal = nominal
            .ok_or_else(|| refuse(format!("`{name}` is not of the kind {}", kind.name())))?;
        let is_data = matches!(kind, CompositeKind::Struct | CompositeKind::Enum);
        if self.origin == Origin::Argument && !(is_data && types.is_importable(ty)) {
            return Err(refuse(format!("a `{name}` cannot be an argument")));
        }
        let mut declared = stored_fields(self.cx.world, ty);
        if ty == TypeId::PUBLIC_KEY {
            // Whether a key is valid is for the engine to say.
            declared.retain(|(name, _)| *name != "isValid");
        }
        let fields = self.fields(composite, &declared)?;
        let imported = match (self.cx.world.class(ty), &fields[..]) {
            (_, [raw_value]) if kind == CompositeKind::Enum => enum_case(nominal, raw_value)?,
            (Some(class), _) => Inner::composite(ops::shape_of_class(self.cx.world, class), fields),
            (None, [bytes, algorithm]) if ty == TypeId::PUBLIC_KEY => {
                self.public_key(bytes, algorithm)?
            }
            _ if self.origin == Origin::Execution => self.builtin_structure(ty, fields)?,
            _ => return Err(refuse(format!("a `{name}` cannot be an argument"))),
        };
        Ok((imported, ty))
    }

    /// The declared fields in order, each of which must be given exactly once.
    fn fields(&mut self, given: &Composite, declared: &[(&str, TypeId)]) -> Imported<Vec<Inner>> {
        let id = given.type_id();
        let is_declared = |name: &str| declared.iter().any(|field| field.0 == name);
        if let Some((extra, _)) = given.fields().find(|(name, _)| !is_declared(name)) {
            let extra = abbreviate(extra);
            return Err(refuse(format!("`{id}` has no field `{extra}`")));
        }
        if given.fields().len() > declared.len() {
            return Err(refuse(format!("a field of `{id}` is given twice")));
        }
        let import = |&(name, ty): &(&str, TypeId)| {
            let missing = || refuse(format!("the field `{name}` of `{id}` is missing"));
            let imported = self.import(given.field(name).ok_or_else(missing)?, ty);
            imported.map_err(|abort| within(abort, format_args!("the field `{name}`")))
        };
        declared.iter().map(import).collect()
    }

    fn public_key(&mut self, bytes: &Inner, algorithm: &Inner) -> Imported<Inner> {
        let bytes = bytes.as_array().and_then(|bytes| bytes.to_bytes());
        let (Some(bytes), Some((_, algorithm))) = (bytes, algorithm.as_enum_case()) else {
            return Err(Abort::internal("a public key has other fields"));
        };
        accounts::public_key(self.cx, &bytes, algorithm).map_err(|abort| refuse(abort.message()))
    }

    fn range(&mut self, range: &[Number; 3]) -> Imported<(Inner, TypeId)> {
        let types = self.cx.types();
        let element = range[0].ty;
        let [start, end, step] = range.each_ref().map(Number::to_big);
        let is_valid = types.builtin_type("InclusiveRange").is_some()
            && range.iter().all(|bound| bound.ty == element)
            && element.is_integer()
            && step.bits() > 0
            && (start == end || (end - start).sign() == step.sign());
        if !is_valid {
            let reason = "a range needs integers of one type, and a step that leads to its end";
            return Err(refuse(reason));
        }
        let ty = types.inclusive_range(Some(element.type_id()));
        let bounds = range.iter().map(|bound| self.number(bound, ty));
        let bounds = bounds.collect::<Imported<Vec<_>>>()?;
        Ok((Inner::composite(Shape::of(types, ty), bounds), ty))
    }
}

fn enum_case(nominal: &Nominal, raw_value: &Inner) -> Imported<Inner> {
    let count = nominal.enumeration().map_or(0, |all| all.cases.len());
    let first = nominal.first_raw_value() as usize;
    match raw_value.to_index().and_then(|raw| raw.checked_sub(first)) {
        Some(index) if index < count => Ok(Inner::enum_case(nominal.ty, index as u64)),
        _ => Err(refuse(format!(
            "`{}` has no case with this raw value",
            nominal.qualified_name()
        ))),
    }
}

fn wrap(value: Inner) -> Imported<Inner> {
    Ok(value.checked_wrap().ok_or(Fault::ValueDepth)?)
}
