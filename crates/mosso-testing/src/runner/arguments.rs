//! Generates and shrinks the arguments of a property test, given their types.

use mosso::{Address, Composite, CompositeKind, Path, Value};
use mosso_types::{Nominal, NumberType, PathDomain, PathType, TypeId, TypeKind, Types};
use num_bigint::{BigInt, Sign};
use proptest::collection::vec;
use proptest::prelude::{BoxedStrategy, Just, Strategy, any};
use proptest::sample::select;
use proptest::strategy::{NewTree, Union, ValueTree};
use proptest::test_runner::TestRunner;

use crate::standard::LAST_INITIAL_ACCOUNT;

/// The most elements of a generated array or dictionary, which halves with each level of nesting.
const MAX_ELEMENTS: usize = 16;
const MAX_CHARACTERS: usize = 24;

/// The longest array of fixed size that is generated.
const MAX_FIXED_LENGTH: u64 = 1024;

/// How deep types may nest. At that depth an optional is `nil` and a container is empty.
const MAX_DEPTH: u32 = 5;

/// `Int` and `UInt` go well past every fixed width.
const UNBOUNDED_BITS: u32 = 300;

/// Each is one character and stays one next to any other, and none changes under normalization.
const CHARACTERS: [char; 24] = [
    'a', 'b', 'c', 'x', 'y', 'z', 'A', 'Z', '0', '1', '9', ' ', '_', '-', '.', ',', '/', '"', '\\',
    '\n', '\0', 'é', '世', '😀',
];

/// All values of a type, or the type inside it that cannot be generated.
pub(super) fn values_of(types: &Types, ty: TypeId) -> Result<BoxedStrategy<Value>, TypeId> {
    values(types, ty, 0)
}

fn values(types: &Types, ty: TypeId, depth: u32) -> Result<BoxedStrategy<Value>, TypeId> {
    let is_deepest = depth >= MAX_DEPTH;
    let inner = |ty: TypeId| values(types, ty, depth + 1);
    let sizes = 0..=(MAX_ELEMENTS >> depth.min(4));
    let character = || select(&CHARACTERS[..]);
    Ok(match *types.kind(ty) {
        TypeKind::Bool => any::<bool>().prop_map(Value::Bool).boxed(),
        TypeKind::Number(number) => numbers(number),
        TypeKind::AbstractNumber(class) => {
            let members = NumberType::ALL
                .iter()
                .copied()
                .filter(|&number| class.contains(number));
            Union::new(members.map(numbers)).boxed()
        }
        TypeKind::Character => character()
            .prop_map(|one| Value::Character(one.into()))
            .boxed(),
        TypeKind::String => vec(character(), 0..=MAX_CHARACTERS)
            .prop_map(|characters| Value::String(characters.into_iter().collect()))
            .boxed(),
        TypeKind::Address => {
            let existing = (1..=LAST_INITIAL_ACCOUNT.0).boxed();
            Union::new_weighted(vec![(3, existing), (1, any::<u64>().boxed())])
                .prop_map(|address| Value::Address(Address(address)))
                .boxed()
        }
        TypeKind::Path(kind) => paths(kind),
        TypeKind::Optional(_) if is_deepest => Just(Value::Optional(None)).boxed(),
        TypeKind::Optional(wrapped) => proptest::option::weighted(0.75, inner(wrapped)?)
            .prop_map(Value::from)
            .boxed(),
        TypeKind::Array { length: None, .. } if is_deepest => {
            Just(Value::Array(Vec::new())).boxed()
        }
        TypeKind::Array { element, length } => {
            let sizes = match length {
                None => sizes,
                Some(length @ ..=MAX_FIXED_LENGTH) => length as usize..=length as usize,
                Some(_) => return Err(ty),
            };
            vec(inner(element)?, sizes).prop_map(Value::Array).boxed()
        }
        TypeKind::Dictionary { .. } if is_deepest => Just(Value::Dictionary(Vec::new())).boxed(),
        TypeKind::Dictionary { key, value } => vec((inner(key)?, inner(value)?), sizes)
            .prop_map(dictionary)
            .boxed(),
        TypeKind::Composite(nominal) if depth <= 2 * MAX_DEPTH => {
            composites(types, types.nominal(nominal), depth)?
        }
        _ => return Err(ty),
    })
}

fn paths(kind: PathType) -> BoxedStrategy<Value> {
    let domains = [PathDomain::Storage, PathDomain::Public, PathDomain::Private];
    let domains = domains
        .into_iter()
        .filter(|&domain| kind.includes(PathType::Domain(domain)));
    (
        select(domains.collect::<Vec<_>>()),
        select(&["a", "b", "c", "vault"][..]),
    )
        .prop_filter_map("a path", |(domain, name)| {
            Path::new(domain.name(), name).ok()
        })
        .prop_map(Value::Path)
        .boxed()
}

fn dictionary(entries: Vec<(Value, Value)>) -> Value {
    let mut distinct: Vec<(Value, Value)> = Vec::new();
    for (key, value) in entries {
        if distinct.iter().all(|(other, _)| *other != key) {
            distinct.push((key, value));
        }
    }
    Value::Dictionary(distinct)
}

/// An enumeration's cases, or a structure made field by field, as a transaction's argument is.
fn composites(
    types: &Types,
    nominal: &Nominal,
    depth: u32,
) -> Result<BoxedStrategy<Value>, TypeId> {
    let type_id = nominal.identifier().to_owned();
    if let Some(enumeration) = nominal.enumeration() {
        let raw_type = enumeration.raw_type.as_number().ok_or(nominal.ty)?;
        if enumeration.cases.is_empty() {
            return Err(nominal.ty);
        }
        let first = nominal.first_raw_value();
        let cases = (first..first + enumeration.cases.len() as u32).prop_map(move |raw| {
            let fields = [("rawValue", mosso::internals::number(raw_type, raw.into()))];
            Composite::new(CompositeKind::Enum, &type_id, fields).into()
        });
        return Ok(cases.boxed());
    }
    if nominal.is_builtin() || nominal.composite_kind() != Some(mosso_types::CompositeKind::Struct)
    {
        return Err(nominal.ty);
    }
    let (mut names, mut fields) = (Vec::new(), Vec::new());
    for field in nominal.members().stored_fields() {
        names.push(field.name.to_string());
        fields.push(values(types, field.ty, depth + 1)?);
    }
    let structures = fields.prop_map(move |values| {
        Composite::new(
            CompositeKind::Struct,
            &type_id,
            names.iter().cloned().zip(values),
        )
        .into()
    });
    Ok(structures.boxed())
}

fn numbers(ty: NumberType) -> BoxedStrategy<Value> {
    let limit = BigInt::from(1) << UNBOUNDED_BITS;
    let units = Units {
        min: ty.min().unwrap_or_else(|| -&limit),
        max: ty.max().unwrap_or(limit),
        one: BigInt::from(10).pow(ty.scale()),
    };
    units
        .prop_map(move |units| mosso::internals::number(ty, units))
        .boxed()
}

/// Numbers as counts of their type's smallest step: small ones, those at the type's bounds and at
/// powers of two, and all magnitudes alike.
#[derive(Debug)]
struct Units {
    min: BigInt,
    max: BigInt,
    one: BigInt,
}

impl Strategy for Units {
    type Tree = TowardsZero;
    type Value = BigInt;

    fn new_tree(&self, runner: &mut TestRunner) -> NewTree<Self> {
        let bytes = vec(any::<u8>(), self.max.bits().div_ceil(8) as usize);
        let choices = (
            0..10,
            0..=self.max.bits(),
            0..=100,
            -1..=1,
            any::<bool>(),
            bytes,
        );
        let (kind, bits, small, near, is_negative, bytes) = choices.new_tree(runner)?.current();
        let magnitude = match kind {
            0 => BigInt::from(near + 1),
            1 | 2 => &self.one * small,
            3 => &self.max + near,
            4 => (BigInt::from(1) << bits) + near,
            _ => BigInt::from_bytes_le(Sign::Plus, &bytes) % (BigInt::from(1) << bits),
        };
        let is_negative = is_negative && self.min.sign() == Sign::Minus;
        let start = if is_negative { -magnitude } else { magnitude };
        let current = start.clamp(self.min.clone(), self.max.clone());
        Ok(TowardsZero {
            nearest: BigInt::ZERO,
            failing: current.clone(),
            current,
        })
    }
}

/// A binary search for the failing number that is nearest to zero.
struct TowardsZero {
    /// The number nearest to zero that is not yet known to pass.
    nearest: BigInt,
    failing: BigInt,
    current: BigInt,
}

impl TowardsZero {
    fn bisect(&mut self) -> bool {
        let middle = &self.nearest + (&self.failing - &self.nearest) / 2;
        std::mem::replace(&mut self.current, middle) != self.current
    }
}

impl ValueTree for TowardsZero {
    type Value = BigInt;

    fn current(&self) -> BigInt {
        self.current.clone()
    }

    fn simplify(&mut self) -> bool {
        self.failing = self.current.clone();
        // Most arguments have no part in a failure, so zero is worth a try of its own.
        if self.nearest == BigInt::ZERO {
            return std::mem::take(&mut self.current) != BigInt::ZERO;
        }
        self.bisect()
    }

    fn complicate(&mut self) -> bool {
        if self.current == self.failing {
            return false;
        }
        self.nearest = &self.current
            + if self.failing.sign() == Sign::Minus {
                -1
            } else {
                1
            };
        self.bisect()
    }
}
