//! Reads an argument that is written as a Cadence literal of its parameter's type.

use mosso_syntax::Arena;
use mosso_syntax::ast::{Expression, ExpressionKind, FixedLiteral};
use mosso_types::{NumberType, TypeId, TypeKind, Types};
use num_bigint::BigInt;

use crate::text::abbreviate;
use crate::value::{Address, MAX_DEPTH, Number, Path, Value};

/// The value still has to be validated against `ty`, like any other from outside.
pub(crate) fn read_literal(types: &Types, text: &str, ty: TypeId) -> Result<Value, String> {
    let arena = Arena::new();
    let parsed = mosso_syntax::parse_expression(&arena, text, types.edition());
    let (inner, optionals) = types.strip_optionals(ty);
    let is_text = inner == TypeId::STRING || inner == TypeId::CHARACTER;
    let reader = Reader { types, text };
    match parsed.as_ref().map(|expression| &expression.kind) {
        Ok(ExpressionKind::String(_)) if text.starts_with('"') && text.ends_with('"') => {}
        Ok(ExpressionKind::Nil) if optionals > 0 => {}
        _ if is_text => return Ok(text_value(text, inner)),
        _ => {}
    }
    match parsed {
        Ok(expression) => reader.read(&expression, ty, 0),
        // Flow's tools print addresses without the prefix.
        Err(_) if inner == TypeId::ADDRESS => address(text),
        Err(errors) => Err(match errors.first() {
            Some(error) => format!("{}: {}", reader.mismatch(text, ty), error.message),
            None => reader.mismatch(text, ty),
        }),
    }
}

struct Reader<'a> {
    types: &'a Types,
    text: &'a str,
}

impl Reader<'_> {
    fn read(&self, literal: &Expression<'_>, ty: TypeId, depth: usize) -> Result<Value, String> {
        if depth > MAX_DEPTH {
            return Err(format!("it nests deeper than {MAX_DEPTH} levels"));
        }
        let (ty, _) = self.types.strip_optionals(ty);
        let written = self.text.get(literal.span.range()).unwrap_or_default();
        let read = |literal: &Expression<'_>, ty| self.read(literal, ty, depth + 1);
        Ok(match (&literal.kind, self.types.kind(ty)) {
            (ExpressionKind::Nil, _) => Value::Optional(None),
            (ExpressionKind::Void, _) => Value::Void,
            (ExpressionKind::Bool(truth), _) => Value::Bool(*truth),
            (ExpressionKind::String(text), _) => text_value(text, ty),
            (ExpressionKind::Path(path), _) => {
                Value::Path(Path::new(path.domain.name, path.name.name).map_err(|error| error.0)?)
            }
            (ExpressionKind::Integer(_) | ExpressionKind::Identifier(_), TypeKind::Address) => {
                address(written)?
            }
            (ExpressionKind::Integer(integer), _) => {
                let fallback = [NumberType::Int, NumberType::UFix64, NumberType::Fix64];
                number(
                    self.number_type(ty, &fallback),
                    integer.value.to_bigint(),
                    0,
                )?
            }
            (ExpressionKind::Fixed(fixed), _) => self.fixed(fixed, written, ty)?,
            (ExpressionKind::Array(elements), kind) => {
                let element = match kind {
                    TypeKind::Array { element, .. } => *element,
                    _ => TypeId::ANY_STRUCT,
                };
                let elements = elements.iter().map(|literal| read(literal, element));
                Value::Array(elements.collect::<Result<_, _>>()?)
            }
            (ExpressionKind::Dictionary(entries), kind) => {
                let (key, value) = match kind {
                    TypeKind::Dictionary { key, value } => (*key, *value),
                    _ => (TypeId::ANY_STRUCT, TypeId::ANY_STRUCT),
                };
                let entries = entries.iter();
                let entries =
                    entries.map(|entry| Ok((read(&entry.0, key)?, read(&entry.1, value)?)));
                Value::Dictionary(entries.collect::<Result<_, String>>()?)
            }
            (_, TypeKind::Composite(_) | TypeKind::MetaType) => {
                let mismatch = self.mismatch(written, ty);
                return Err(format!("{mismatch}: pass such a value as JSON-Cadence"));
            }
            _ => return Err(self.mismatch(written, ty)),
        })
    }

    fn fixed(&self, literal: &FixedLiteral, written: &str, ty: TypeId) -> Result<Value, String> {
        let fallback: &[_] = match literal.is_negative {
            true => &[NumberType::Fix64],
            false => &[NumberType::UFix64, NumberType::Fix64],
        };
        let number_type = self.number_type(ty, fallback);
        if number_type.is_integer() {
            return Err(self.mismatch(written, ty));
        }
        number(number_type, literal.mantissa.to_bigint(), literal.scale)
    }

    /// `ty` if it is concrete, or else the first of `fallback` that it takes.
    fn number_type(&self, ty: TypeId, fallback: &[NumberType]) -> NumberType {
        let fits = |number: &NumberType| self.types.is_subtype(number.type_id(), ty);
        let fitting = || fallback.iter().copied().find(fits);
        ty.as_number().or_else(fitting).unwrap_or(fallback[0])
    }

    fn mismatch(&self, written: &str, ty: TypeId) -> String {
        let (written, ty) = (abbreviate(written), self.types.display(ty));
        format!("`{written}` is not a literal of type `{ty}`")
    }
}

/// The number `mantissa / 10^scale`.
fn number(ty: NumberType, mantissa: BigInt, scale: u32) -> Result<Value, String> {
    let Some(missing_places) = ty.scale().checked_sub(scale) else {
        let (name, places) = (ty.name(), ty.scale());
        return Err(format!("a `{name}` has at most {places} decimal places"));
    };
    let units = mantissa * BigInt::from(10).pow(missing_places);
    let number = Number::checked(ty, units).map_err(|error| error.0)?;
    Ok(Value::Number(number))
}

fn address(text: &str) -> Result<Value, String> {
    // Without its prefix, a short address could be meant as a decimal number.
    if !text.starts_with("0x") && text.len() != 16 {
        let text = abbreviate(text);
        return Err(format!("`{text}` is not an address: write it as in 0x01"));
    }
    let address = text.replace('_', "").parse::<Address>();
    address.map(Value::Address).map_err(|error| error.0)
}

fn text_value(text: &str, ty: TypeId) -> Value {
    if ty == TypeId::CHARACTER {
        Value::Character(text.to_owned())
    } else {
        Value::String(text.to_owned())
    }
}
