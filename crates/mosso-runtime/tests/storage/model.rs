//! Storable values as plain data.

use mosso_runtime::{Abort, Context, Kind, Value, ops};
use mosso_types::{NumberType, PathDomain, TypeId, TypeKind};
use num_bigint::BigInt;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

#[derive(Clone, Debug, PartialEq)]
pub enum Model {
    Nil,
    Some(Box<Model>),
    Bool(bool),
    Address(u64),
    Number(NumberType, BigInt),
    Text(String),
    Path(PathDomain, String),
    /// The type of so many arrays around an optional `Int`.
    Type(u32),
    /// With its element type.
    Array(TypeId, Vec<Model>),
    /// Of type `{HashableStruct: AnyStruct}`.
    Dictionary(Vec<(Model, Model)>),
}

impl Model {
    pub fn int(number: usize) -> Self {
        Self::Number(NumberType::Int, number.into())
    }

    pub fn to_value(&self, cx: &mut Context<'_>) -> Value {
        let types = cx.types();
        match self {
            Self::Nil => Value::NIL,
            Self::Some(inner) => Value::optional(Some(inner.to_value(cx))),
            Self::Bool(value) => Value::bool(*value),
            Self::Address(address) => Value::address(*address),
            Self::Number(ty, number) => Value::from_big_int(*ty, number.clone()).unwrap(),
            Self::Text(text) => Value::string(text),
            Self::Path(domain, name) => Value::path(*domain, name),
            Self::Type(depth) => Value::meta_type(
                (0..*depth).fold(types.optional(TypeId::INT), |ty, _| types.array(ty)),
            ),
            Self::Array(element, elements) => {
                let elements: Vec<_> = elements.iter().map(|it| it.to_value(cx)).collect();
                ops::array_literal(cx, types.array(*element), elements).unwrap()
            }
            Self::Dictionary(entries) => {
                let ty = types.dictionary(TypeId::HASHABLE_STRUCT, TypeId::ANY_STRUCT);
                let entries: Vec<_> = entries
                    .iter()
                    .map(|(key, value)| (key.to_value(cx), value.to_value(cx)))
                    .collect();
                ops::dictionary_literal(cx, ty, entries).unwrap()
            }
        }
    }

    /// Loads all of the value.
    pub fn of(cx: &mut Context<'_>, value: &Value) -> Result<Self, Abort> {
        if value.wraps() > 0 {
            let inner = value.clone().with_wraps(value.wraps() - 1);
            return Ok(Self::Some(Box::new(Self::of(cx, &inner)?)));
        }
        if let Some(collection) = value.as_collection() {
            ops::load(cx, collection)?;
        }
        if let Some(array) = value.as_array() {
            let TypeKind::Array { element, .. } = *cx.types().kind(array.ty()) else {
                panic!("an array has an array type");
            };
            let elements = array.iter().map(|it| Self::of(cx, &it));
            return Ok(Self::Array(element, elements.collect::<Result<_, _>>()?));
        }
        if let Some(dictionary) = value.as_dictionary() {
            let entries = dictionary
                .iter()
                .map(|(key, value)| Ok((Self::of(cx, &key)?, Self::of(cx, &value)?)));
            return Ok(Self::Dictionary(entries.collect::<Result<_, Abort>>()?));
        }
        Ok(match (value.kind(), value.as_path(), value.number_type()) {
            (_, Some((domain, name)), _) => Self::Path(domain, name.into()),
            (_, _, Some(ty)) => Self::Number(ty, value.to_big_int().unwrap()),
            (Kind::Bool, ..) => Self::Bool(value.payload() == 1),
            (Kind::Address, ..) => Self::Address(value.payload()),
            (Kind::String, ..) => Self::Text(value.as_str().unwrap().into()),
            (Kind::Type, ..) => Self::Type(
                cx.types()
                    .depth(value.as_meta_type().unwrap())
                    .saturating_sub(1),
            ),
            _ => Self::Nil,
        })
    }
}

pub fn number(ty: NumberType) -> impl Strategy<Value = Model> + Clone {
    (any::<i64>(), 0..260_u32, -2..2_i32).prop_map(move |(seed, shift, nudge)| {
        let base = if seed % 3 == 0 {
            BigInt::from(seed.signum())
        } else {
            seed.into()
        };
        let number = (base << (shift % ty.bits().unwrap_or(260))) + nudge;
        let number = ty.min().into_iter().fold(number, BigInt::max);
        Model::Number(ty, ty.max().into_iter().fold(number, BigInt::min))
    })
}

/// Keys from a small set, so that they meet again.
pub fn key() -> impl Strategy<Value = Model> + Clone {
    prop_oneof![
        4 => (0..40_usize).prop_map(Model::int),
        2 => (0..50_usize).prop_map(|length| Model::Text("k".repeat(length))),
        1 => (0..3_u64).prop_map(Model::Address),
        1 => (0..40_u32).prop_map(Model::Type),
    ]
}

pub fn value() -> BoxedStrategy<Model> {
    let domains = vec![PathDomain::Storage, PathDomain::Public, PathDomain::Private];
    let leaf = prop_oneof![
        Just(Model::Nil),
        any::<bool>().prop_map(Model::Bool),
        any::<u64>().prop_map(Model::Address),
        select(NumberType::ALL).prop_flat_map(number),
        (0..400_usize).prop_map(|length| Model::Text("é.".repeat(length))),
        select(domains).prop_map(|domain| Model::Path(domain, "vault".into())),
        (0..4_u32).prop_map(Model::Type),
    ];
    let numbers = select(NumberType::ALL).prop_flat_map(|ty| {
        (vec(number(ty), 1..5), 0..400_usize).prop_map(move |(pattern, length)| {
            Model::Array(
                ty.type_id(),
                pattern.into_iter().cycle().take(length).collect(),
            )
        })
    });
    prop_oneof![8 => leaf, 1 => numbers]
        .prop_recursive(3, 60, 10, |inner| {
            prop_oneof![
                1 => inner.clone().prop_map(|inner| Model::Some(Box::new(inner))),
                3 => vec(inner.clone(), 0..10).prop_map(|all| Model::Array(TypeId::ANY_STRUCT, all)),
                3 => vec((key(), inner), 0..14).prop_map(dictionary),
            ]
        })
        .boxed()
}

fn dictionary(entries: Vec<(Model, Model)>) -> Model {
    let mut distinct: Vec<(Model, Model)> = Vec::new();
    for entry in entries {
        if distinct.iter().all(|(key, _)| *key != entry.0) {
            distinct.push(entry);
        }
    }
    Model::Dictionary(distinct)
}
