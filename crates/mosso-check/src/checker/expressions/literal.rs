//! Literals, which take their type from what is expected of them where they can.

use mosso_syntax::ast::{
    Expression, FixedLiteral, IntegerLiteral, IntegerValue, PathLiteral, TemplatePart,
};
use mosso_syntax::{Diagnostic, Span};
use mosso_types::{Builtin, NumberType, PathDomain, TypeId, TypeKind};
use num_bigint::BigInt;
use num_traits::ToPrimitive;
use smallvec::SmallVec;
use unicode_segmentation::UnicodeSegmentation;

use crate::checker::Checker;
use crate::checker::build::{self, call, constant, invalid, node};
use crate::checker::report::count;
use crate::tree::{Constant, Expr, ExprKind};

impl<'a> Checker<'a> {
    pub(super) fn integer_literal(
        &mut self,
        literal: &IntegerLiteral,
        expected: Option<TypeId>,
        span: Span,
    ) -> Expr {
        let number = match expected.map(|ty| self.innermost(ty)) {
            Some(TypeId::ADDRESS) => return self.address_literal(literal, span),
            Some(TypeId::FIXED_SIZE_UNSIGNED_INTEGER) => NumberType::UInt256,
            hint => (hint.and_then(TypeId::as_number))
                .filter(|number| number.is_integer())
                .unwrap_or(NumberType::Int),
        };
        self.number_constant(literal.value.to_bigint(), number, span)
    }

    pub(super) fn address_literal(&mut self, literal: &IntegerLiteral, span: Span) -> Expr {
        let address = match &literal.value {
            IntegerValue::Small(value) => value.to_u64(),
            big => big.to_bigint().to_u64(),
        };
        let message = match address {
            _ if literal.radix != 16 => "an address must be written in hexadecimal, as in `0x01`",
            Some(address) => return constant(Constant::Address(address), TypeId::ADDRESS, span),
            None => "an address is an unsigned number of at most 64 bits",
        };
        self.error("invalid-address", span, message);
        constant(Constant::Address(0), TypeId::ADDRESS, span)
    }

    pub(super) fn fixed_literal(
        &mut self,
        literal: &FixedLiteral,
        expected: Option<TypeId>,
        span: Span,
    ) -> Expr {
        let hint = expected.map(|ty| self.innermost(ty));
        let number = match hint.and_then(TypeId::as_number) {
            Some(number) if number.is_fixed_point() => number,
            _ if literal.is_negative || hint == Some(TypeId::SIGNED_FIXED_POINT) => {
                NumberType::Fix64
            }
            _ => NumberType::UFix64,
        };
        let Some(missing_places) = number.scale().checked_sub(literal.scale) else {
            let message = format!(
                "`{}` has only {} decimal places",
                number.name(),
                number.scale()
            );
            self.error("literal-out-of-range", span, message);
            return constant(Constant::Number(BigInt::ZERO), number.type_id(), span);
        };
        self.number_constant(
            scaled(&literal.mantissa.to_bigint(), missing_places),
            number,
            span,
        )
    }

    /// A number in the smallest units of its type, which must hold it.
    pub(super) fn number_constant(
        &mut self,
        value: BigInt,
        number: NumberType,
        span: Span,
    ) -> Expr {
        if number != NumberType::Int && !number.contains(&value) {
            let message = format!("this number does not fit `{}`", number.name());
            self.error_with_help(
                "literal-out-of-range",
                span,
                message,
                describe_range(number),
            );
        }
        constant(Constant::Number(value), number.type_id(), span)
    }

    pub(super) fn string_literal(
        &mut self,
        text: &str,
        expected: Option<TypeId>,
        span: Span,
    ) -> Expr {
        if expected.map(|ty| self.innermost(ty)) != Some(TypeId::CHARACTER) {
            return constant(Constant::String(text.into()), TypeId::STRING, span);
        }
        let length = text.graphemes(true).count();
        if length != 1 {
            let message = format!("expected exactly one character, found {length}");
            self.error("invalid-character", span, message);
        }
        constant(Constant::Character(text.into()), TypeId::CHARACTER, span)
    }

    pub(super) fn template(&mut self, parts: &[TemplatePart<'a>], span: Span) -> Expr {
        let parts = parts.iter().map(|part| match part {
            TemplatePart::Text(text) => self.string_literal(text, None, span),
            TemplatePart::Value(written) => self.template_value(written),
        });
        let arguments = parts.collect();
        call(
            build::builtin(Builtin::StringTemplate),
            arguments,
            TypeId::STRING,
            span,
        )
    }

    fn template_value(&mut self, written: &Expression<'a>) -> Expr {
        let value = self.infer(written);
        let is_printable = match self.types.kind(value.ty) {
            TypeKind::Never => true,
            TypeKind::Void | TypeKind::Optional(_) => false,
            _ => self.types.is_primitive(value.ty),
        };
        if !is_printable {
            self.type_error("type-mismatch", value.span, value.ty, |ty| {
                format!("a template takes text, numbers, booleans, addresses and paths, not {ty}")
            });
        }
        value
    }

    pub(super) fn path_literal(&mut self, path: &PathLiteral<'a>, span: Span) -> Expr {
        let Some(domain) = PathDomain::from_name(path.domain.name) else {
            let message = format!("`{}` is not a domain of paths", path.domain.name);
            let help = "the domains are `storage`, `private` and `public`";
            self.error_with_help("invalid-path", path.domain.span, message, help);
            return invalid(span);
        };
        constant(
            Constant::Path(domain, path.name.name.into()),
            domain.type_id(),
            span,
        )
    }

    pub(super) fn array_literal(
        &mut self,
        written: &[Expression<'a>],
        expected: Option<TypeId>,
        span: Span,
    ) -> Expr {
        let hint = expected.map(|ty| self.innermost(ty));
        let (known, length) = match hint.map(|ty| self.types.kind(ty)) {
            Some(&TypeKind::Array { element, length }) => (Some(element), length),
            Some(TypeKind::Error) => (hint, None),
            _ => (hint.filter(|_| written.is_empty()), None),
        };
        if let Some(length) = length.filter(|&length| length != written.len() as u64) {
            let found = count(written.len(), "element");
            let message = format!("expected an array of size {length}, found {found}");
            self.error("array-size-mismatch", span, message);
        }
        let elements: Vec<Expr> = written.iter().map(|it| self.element(it, known)).collect();
        let element_type =
            known.unwrap_or_else(|| self.element_type(elements.iter(), expected, span));
        let elements = elements.into_iter();
        let elements = elements.map(|it| self.transfer(it, element_type)).collect();
        let ty = self.types.array_with_length(element_type, length);
        node(ExprKind::Array(elements), self.unless_invalid(ty), span)
    }

    pub(super) fn dictionary_literal(
        &mut self,
        written: &[(Expression<'a>, Expression<'a>)],
        expected: Option<TypeId>,
        span: Span,
    ) -> Expr {
        let known = match expected.map(|ty| self.types.kind(self.innermost(ty))) {
            Some(&TypeKind::Dictionary { key, value }) => Some((key, value)),
            Some(TypeKind::Error) => Some((TypeId::ERROR, TypeId::ERROR)),
            _ => None,
        };
        let (known_key, known_value) = known.unzip();
        let entries: Vec<(Expr, Expr)> = written
            .iter()
            .map(|(key, value)| {
                (
                    self.element(key, known_key),
                    self.element(value, known_value),
                )
            })
            .collect();
        let (key_type, value_type) = known.unwrap_or_else(|| {
            let key = self.element_type(entries.iter().map(|entry| &entry.0), expected, span);
            self.check_key_type(key, entries.first().map_or(span, |entry| entry.0.span));
            let values = entries.iter().map(|entry| &entry.1);
            match key {
                TypeId::ERROR => (key, key),
                _ => (key, self.element_type(values, expected, span)),
            }
        });
        let entries = entries
            .into_iter()
            .map(|(key, value)| {
                (
                    self.transfer(key, key_type),
                    self.transfer(value, value_type),
                )
            })
            .collect();
        let ty = self.types.dictionary(key_type, value_type);
        node(ExprKind::Dictionary(entries), self.unless_invalid(ty), span)
    }

    fn unless_invalid(&self, ty: TypeId) -> TypeId {
        match self.types.contains_error(ty) {
            true => TypeId::ERROR,
            false => ty,
        }
    }

    fn element(&mut self, written: &Expression<'a>, known: Option<TypeId>) -> Expr {
        let value = match known {
            Some(ty) => self.expect(written, ty),
            None => self.infer(written),
        };
        self.require_move_operator(written, value.ty);
        value
    }

    /// The element type of a literal whose context gives none.
    fn element_type<'e>(
        &mut self,
        elements: impl Iterator<Item = &'e Expr>,
        expected: Option<TypeId>,
        span: Span,
    ) -> TypeId {
        let mut found: SmallVec<[TypeId; 4]> = elements.map(|element| element.ty).collect();
        found.dedup();
        if let [only] = *found {
            return only;
        }
        if found.is_empty() {
            let message = "cannot infer the type of an empty literal";
            self.error_with_help("annotation-needed", span, message, "add a type annotation");
            return TypeId::ERROR;
        }
        let common = self.common_type(&found, span);
        let core = self.innermost(common);
        let is_mixed = !found.iter().any(|&ty| self.innermost(ty) == core);
        let is_tolerated = self.rules.infers_mixed_literals() || expected.is_some();
        if is_mixed && !is_tolerated && common != TypeId::ERROR {
            let (first, second) = (self.show(found[0]), self.show(found[1]));
            let message = format!("this literal mixes types, such as {first} and {second}");
            let help = format!(
                "annotate it; the types have {} in common",
                self.show(common)
            );
            let diagnostic = Diagnostic::error("annotation-needed", span, message);
            self.report_unenforced(diagnostic.with_help(help));
        }
        common
    }

    /// The least common supertype, or an error if there is none.
    pub(super) fn common_type(&mut self, types: &[TypeId], span: Span) -> TypeId {
        if types.iter().any(|&ty| self.types.contains_error(ty)) {
            return TypeId::ERROR;
        }
        self.types.common_supertype(types).unwrap_or_else(|| {
            self.error(
                "annotation-needed",
                span,
                "these values have no type in common",
            );
            TypeId::ERROR
        })
    }
}

/// `value` with this many more decimal places, which no fixed-point type has over 38 of.
pub(super) fn scaled(value: &BigInt, places: u32) -> BigInt {
    value * 10u128.pow(places)
}

fn describe_range(number: NumberType) -> String {
    let places = number.scale() as usize;
    let decimal = |bound: BigInt| {
        let mut digits = format!("{bound:0width$}", width = places + 1);
        if places > 0 {
            digits.insert(digits.len() - places, '.');
        }
        digits
    };
    let name = number.name();
    match (number.min().map(decimal), number.max().map(decimal)) {
        (Some(min), Some(max)) => format!("`{name}` holds {min} to {max}"),
        _ => format!("`{name}` holds no negative numbers"),
    }
}
