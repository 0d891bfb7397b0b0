//! Every operation on every number type, on operands at the boundaries.
//!
//! The two engines must agree, and where a rule needs no more than exact arithmetic and a range
//! check, they must also agree with that.

use mosso::{Config, Edition, Engine, Mode, Request, Source, Status};
use num_bigint::BigInt;
use proptest::collection::vec;
use proptest::prelude::*;
use proptest::sample::select;

use crate::runner;

const OPERAND_PAIRS: u32 = 48;

#[derive(Clone)]
struct NumberType {
    name: String,
    min: Option<BigInt>,
    max: Option<BigInt>,
    scale: usize,
}

/// What the model says of an operation.
enum Expected {
    Log(String),
    Abort,
    /// Only the engines are compared.
    Unknown,
}

fn power_of_two(exponent: u32) -> BigInt {
    BigInt::from(1) << exponent
}

fn number_types(edition: Edition) -> Vec<NumberType> {
    let signed = |prefix: &str, bits: u32, scale| NumberType {
        name: format!("{prefix}{bits}"),
        min: Some(-power_of_two(bits - 1)),
        max: Some(power_of_two(bits - 1) - 1),
        scale,
    };
    let unsigned = |prefix: &str, bits: u32, scale| NumberType {
        name: format!("{prefix}{bits}"),
        min: Some(BigInt::ZERO),
        max: Some(power_of_two(bits) - 1),
        scale,
    };
    let unbounded = |name: &str, min| NumberType {
        name: name.to_owned(),
        min,
        max: None,
        scale: 0,
    };
    let mut types = vec![
        unbounded("Int", None),
        unbounded("UInt", Some(BigInt::ZERO)),
    ];
    for bits in [8, 16, 32, 64, 128, 256] {
        types.extend([signed("Int", bits, 0), unsigned("UInt", bits, 0)]);
        if bits <= 64 || edition == Edition::V1 {
            types.push(unsigned("Word", bits, 0));
        }
    }
    types.extend([signed("Fix", 64, 8), unsigned("UFix", 64, 8)]);
    if edition == Edition::V1 {
        types.extend([signed("Fix", 128, 24), unsigned("UFix", 128, 24)]);
    }
    types
}

impl NumberType {
    fn wraps(&self) -> bool {
        self.name.starts_with("Word")
    }

    fn one(&self) -> BigInt {
        BigInt::from(10).pow(self.scale as u32)
    }

    fn clamp(&self, value: BigInt) -> BigInt {
        let value = self.min.clone().into_iter().fold(value, BigInt::max);
        self.max.clone().into_iter().fold(value, BigInt::min)
    }

    fn wrap(&self, value: BigInt) -> BigInt {
        let (min, max) = (self.min.clone().unwrap(), self.max.clone().unwrap());
        ((value - &min) & (max - &min)) + min
    }

    fn show(&self, value: &BigInt) -> String {
        if self.scale == 0 {
            return value.to_string();
        }
        let sign = if *value < BigInt::ZERO { "-" } else { "" };
        let digits = format!("{:0>1$}", value.magnitude().to_string(), self.scale + 1);
        let (whole, fraction) = digits.split_at(digits.len() - self.scale);
        format!("{sign}{whole}.{fraction}")
    }

    fn operands(&self) -> impl Strategy<Value = BigInt> + use<> {
        let mut anchors = vec![BigInt::ZERO, BigInt::from(8), self.one()];
        for limit in self.min.iter().chain(&self.max) {
            let root = BigInt::from(limit.magnitude().clone() * self.one().magnitude()).sqrt();
            anchors.extend([limit.clone(), limit.clone(), limit / 2, root]);
        }
        let powers = [5, 6, 7, 31, 32, 61, 62, 63, 64, 128].map(power_of_two);
        anchors.extend(
            powers
                .into_iter()
                .filter(|it| self.clamp(it.clone()) == *it),
        );
        let near = (select(anchors), -2..=2, any::<bool>());
        let is_signed = self.min != Some(BigInt::ZERO);
        let near = near.prop_map(move |(anchor, offset, negates): (BigInt, i32, bool)| {
            if negates && is_signed {
                offset - anchor
            } else {
                anchor + offset
            }
        });
        let bytes = self
            .max
            .as_ref()
            .map_or(20, |max| max.bits().div_ceil(8) as usize);
        let anywhere = vec(any::<u8>(), 1..=bytes).prop_map(move |bytes| {
            let value = BigInt::from_signed_bytes_le(&bytes);
            if is_signed {
                value
            } else {
                value.magnitude().clone().into()
            }
        });
        let ty = self.clone();
        prop_oneof![3 => near, 1 => anywhere].prop_map(move |value| ty.clamp(value))
    }

    /// The expressions over `a` and `b` that the type has.
    fn operations(&self, edition: Edition) -> Vec<String> {
        let is_signed = self.min != Some(BigInt::ZERO);
        let mut operators = vec!["+", "-", "*", "/", "%", "<", "<=", "==", ">"];
        if self.scale == 0 {
            operators.extend(["&", "|", "^", "<<", ">>"]);
        }
        if self.scale == 0 && self.max.is_some() && edition.has_wrapping_operators() {
            operators.extend(["&+", "&-", "&*"]);
        }
        let saturating: &[&str] = match (&self.min, &self.max) {
            _ if self.wraps() => &[],
            (Some(_), Some(_)) if is_signed => &["Add", "Subtract", "Multiply", "Divide"],
            (Some(_), Some(_)) => &["Add", "Subtract", "Multiply"],
            (Some(_), None) => &["Subtract"],
            _ => &[],
        };
        let mut operations: Vec<_> = operators.iter().map(|it| format!("a {it} b")).collect();
        operations.extend(saturating.iter().map(|it| format!("a.saturating{it}(b)")));
        operations.extend(is_signed.then(|| "-a".to_owned()));
        operations.extend(
            number_types(edition)
                .iter()
                .map(|it| format!("{}(a)", it.name)),
        );
        operations
    }

    fn model(&self, operation: &str, a: &BigInt, b: &BigInt) -> Expected {
        let shown = |value: BigInt| Expected::Log(self.show(&value));
        let checked = |value: BigInt| match value {
            _ if self.wraps() => shown(self.wrap(value)),
            _ if self.clamp(value.clone()) == value => shown(value),
            _ => Expected::Abort,
        };
        // How a negative quotient rounds depends on the type and the edition.
        let is_positive = *a >= BigInt::ZERO && *b >= BigInt::ZERO;
        let is_exact = is_positive || self.scale == 0;
        match operation {
            "a + b" => checked(a + b),
            "a - b" => checked(a - b),
            "a * b" if is_exact => checked(a * b / self.one()),
            "a / b" | "a % b" if *b == BigInt::ZERO => Expected::Abort,
            "a / b" if is_positive => checked(a * self.one() / b),
            "a % b" if self.scale == 0 => checked(a % b),
            "-a" => checked(-a),
            "a & b" => shown(a & b),
            "a | b" => shown(a | b),
            "a ^ b" => shown(a ^ b),
            "a &+ b" => shown(self.wrap(a + b)),
            "a &- b" => shown(self.wrap(a - b)),
            "a &* b" => shown(self.wrap(a * b)),
            "a.saturatingAdd(b)" => shown(self.clamp(a + b)),
            "a.saturatingSubtract(b)" => shown(self.clamp(a - b)),
            "a.saturatingMultiply(b)" if is_exact => shown(self.clamp(a * b / self.one())),
            "a < b" => Expected::Log((a < b).to_string()),
            "a <= b" => Expected::Log((a <= b).to_string()),
            "a == b" => Expected::Log((a == b).to_string()),
            "a > b" => Expected::Log((a > b).to_string()),
            "Int(a)" if is_exact => Expected::Log((a / self.one()).to_string()),
            _ => Expected::Unknown,
        }
    }
}

fn check_type(edition: Edition, ty: &NumberType, seed: u64) {
    let engine = Engine::new(Config::new().edition(edition).mode(Mode::Diff));
    let operations = ty.operations(edition);
    let cases = operations.iter().enumerate();
    let cases: String = cases
        .map(|(index, it)| format!("case {index}: log({it})\n"))
        .collect();
    let name = &ty.name;
    let text =
        format!("fun main(which: Int, a: {name}, b: {name}) {{ switch which {{\n{cases}}} }}");
    let source = Source::new("arithmetic.cdc", text);
    let result = runner(OPERAND_PAIRS, seed).run(&(ty.operands(), ty.operands()), |(a, b)| {
        for (index, operation) in operations.iter().enumerate() {
            let arguments = [index.to_string(), ty.show(&a), ty.show(&b)];
            let request = arguments.iter().fold(Request::new(), Request::literal);
            let outcome = engine.run(&source, &request.compute_limit(1_000));
            let (status, error) = (outcome.status(), outcome.error());
            let context = format!("{operation} gives {:?} and {error:?}", outcome.logs());
            let holds = match ty.model(operation, &a, &b) {
                Expected::Log(log) => status == Status::Ok && outcome.logs() == [log],
                Expected::Abort => status == Status::Aborted,
                Expected::Unknown => matches!(status, Status::Ok | Status::Aborted),
            };
            prop_assert!(holds, "{context}");
        }
        Ok(())
    });
    if let Err(error) = result {
        panic!("{name} in edition {edition}: {error}");
    }
}

/// Compiled code divides by a constant in ways that depend on the constant and on what it knows of
/// the dividend, which the test in front of the last division narrows.
fn check_constant_divisors(edition: Edition, ty: &NumberType, seed: u64) {
    let engine = Engine::new(Config::new().edition(edition).mode(Mode::Diff));
    let near_powers = [1, 3, 7, 15, 31, 32, 61, 62, 63]
        .into_iter()
        .flat_map(|it| [-1, 0, 1].map(|offset| power_of_two(it) + offset));
    let mut divisors: Vec<BigInt> = near_powers
        .chain([5, 6, 10, 14, 641, 100_000_000, 1_000_000_007].map(BigInt::from))
        .collect();
    divisors.retain(|divisor| ty.clamp(divisor.clone()) == *divisor);
    let bound = ty.clamp(power_of_two(61));
    let lines = divisors.iter().map(|it| {
        format!("log(a / {it}); log(a % {it}); if a >= 0 && a < {bound} {{ log(a / {it}) }}\n")
    });
    let text = format!(
        "fun main(a: {}) {{\n{}}}",
        ty.name,
        lines.collect::<String>()
    );
    let source = Source::new("divisors.cdc", text);
    // A quotient that is off by one shows next to a multiple of the divisor.
    let dividends = (ty.operands(), select(divisors.clone()), -1..=1)
        .prop_map(|(value, divisor, offset)| ty.clamp(&value - &value % divisor + offset));
    let result = runner(4 * OPERAND_PAIRS, seed).run(&prop_oneof![dividends, ty.operands()], |a| {
        let outcome = engine.run(&source, &Request::new().literal(a.to_string()));
        prop_assert_eq!(outcome.status(), Status::Ok, "{:?}", outcome.error());
        if a >= bound {
            let expected = divisors.iter().flat_map(|it| [&a / it, &a % it]);
            prop_assert_eq!(
                outcome.logs(),
                expected.map(|it| it.to_string()).collect::<Vec<_>>()
            );
        }
        Ok(())
    });
    if let Err(error) = result {
        panic!("{} in edition {edition}: {error}", ty.name);
    }
}

fn check_edition(edition: Edition) {
    for (seed, ty) in (0..).zip(number_types(edition)) {
        check_type(edition, &ty, seed);
        if ty.scale == 0 && ty.max.as_ref().is_none_or(|max| max.bits() <= 64) {
            check_constant_divisors(edition, &ty, seed);
        }
    }
}

#[test]
fn classic_arithmetic() {
    check_edition(Edition::Classic);
}

#[test]
fn edition_1_arithmetic() {
    check_edition(Edition::V1);
}
