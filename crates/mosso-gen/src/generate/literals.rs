//! Expressions that build a value from nothing: literals and constructor calls.

use super::Generator;
use super::numbers::Number;
use super::types::{Kind, Ty};

/// Plain text, and text whose characters, bytes and normal form all differ.
const STRINGS: [&str; 16] = [
    "a",
    "",
    "b",
    "ab",
    "Hello, World",
    "0aFf",
    "12",
    "-1.5",
    "a string that is too long to be kept inline anywhere",
    r"\u{FC}",
    r"u\u{308}",
    r"\u{301}",
    r"a\r",
    r"\nb",
    r"\u{1F1E8}",
    r"\u{1F468}\u{200D}\u{1F469}x",
];

const CHARACTERS: [&str; 6] = ["a", "b", "Z", r"\u{FC}", r"u\u{308}", r"\r\n"];

const ADDRESSES: [&str; 4] = ["0x1", "0x2", "0x0", "0xffffffffffffffff"];

pub(super) const ENUM_CASES: [&str; 3] = ["red", "green", "blue"];

impl Generator {
    /// A new value of exactly this type.
    pub(super) fn construct(&mut self, ty: &Ty, depth: usize) -> String {
        let inner_depth = depth.saturating_sub(1);
        match ty {
            Ty::Void => "log(0)".to_owned(),
            Ty::Number(number) => number.typed_literal(&self.cautious_constant(*number)),
            Ty::Bool | Ty::String => self.bare_literal(ty, inner_depth),
            Ty::Enum => format!("{}.{}", self.spell(ty), self.choices.pick(&ENUM_CASES)),
            Ty::Meta => {
                let subject = self.choices.pick(&self.palette);
                format!("Type<{}>()", self.annotation(&subject))
            }
            Ty::Composite(kind, index) => self.instantiate(*kind, *index, inner_depth),
            Ty::Reference(_, target) => {
                let target = self.owned_expression(target, inner_depth);
                format!("(&{target} as {})", self.spell(ty))
            }
            Ty::Function(parameters, result) => self.closure(parameters, result),
            Ty::Integer | Ty::Any(_) | Ty::Interface(_) => {
                let concrete = self.subtype(ty);
                let value = self.expression(&concrete, inner_depth);
                format!("({value} as {})", self.annotation(ty))
            }
            _ => {
                let literal = self.bare_literal(ty, inner_depth);
                format!("({literal} as {})", self.annotation(ty))
            }
        }
    }

    /// A new value for a context that expects exactly this type.
    pub(super) fn bare_literal(&mut self, ty: &Ty, depth: usize) -> String {
        match ty {
            Ty::Bool => self.choices.pick(&["true", "false"]).to_owned(),
            Ty::Number(number) => number.literal(&self.cautious_constant(*number)),
            Ty::String => format!("\"{}\"", self.choices.pick(&STRINGS)),
            Ty::Character => format!("\"{}\"", self.choices.pick(&CHARACTERS)),
            Ty::Address => self.choices.pick(&ADDRESSES).to_owned(),
            Ty::Path => self.choices.pick(&["/storage/a", "/public/a"]).to_owned(),
            Ty::Optional(_) if self.choices.chance(25) => match ty.is_resource() {
                // `<-` needs to see a resource type.
                true => format!("(nil as {})", self.annotation(ty)),
                false => "nil".to_owned(),
            },
            Ty::Optional(inner) => self.expression(inner, depth),
            Ty::Array(element, length) => {
                let count = length.unwrap_or_else(|| self.element_count(element));
                let elements = (0..count).map(|_| self.argument(element, depth));
                format!("[{}]", elements.collect::<Vec<_>>().join(", "))
            }
            Ty::Dictionary(key, value) => {
                let mut entries = Vec::new();
                // A repeated key is an abort among resources.
                let most = if value.is_resource() && !self.is_risky() {
                    1
                } else {
                    3
                };
                for position in 0..self.element_count(value).min(most) {
                    let key = match position {
                        0 => self.usual_key(key),
                        _ => self.key(key, depth),
                    };
                    entries.push(format!("{key}: {}", self.argument(value, depth)));
                }
                format!("{{{}}}", entries.join(", "))
            }
            _ => self.construct(ty, depth + 1),
        }
    }

    fn element_count(&mut self, element: &Ty) -> usize {
        if self.is_risky() {
            0
        } else if element.has_parts() || matches!(element, Ty::Function(..)) {
            self.choices.pick(&[1, 1, 2])
        } else {
            self.choices.between(1, 3)
        }
    }

    /// The key that nearly every dictionary with keys of this type has.
    pub(super) fn usual_key(&self, ty: &Ty) -> String {
        match ty {
            Ty::Number(number) => number.typed_literal(&number.one()),
            Ty::Bool => "true".to_owned(),
            Ty::String => "\"a\"".to_owned(),
            Ty::Character => "(\"a\" as Character)".to_owned(),
            Ty::Address => "(0x1 as Address)".to_owned(),
            Ty::Meta => "Type<Int>()".to_owned(),
            Ty::Enum => format!("{}.red", self.spell(ty)),
            _ => format!("{}(1)", self.spell(ty)),
        }
    }

    pub(super) fn key(&mut self, ty: &Ty, depth: usize) -> String {
        // A `Hashable` key is a call, which pure code may not make in every edition.
        if self.choices.chance(40) || (self.frame.is_pure && !ty.is_plain()) {
            self.usual_key(ty)
        } else {
            self.expression(ty, depth)
        }
    }

    fn instantiate(&mut self, kind: Kind, index: usize, depth: usize) -> String {
        let parameters = self.composites[index].initializer_parameters();
        let arguments = self.arguments(&parameters, depth);
        let name = kind.composite_name(index);
        let created = match kind {
            Kind::Structure => format!("{}({arguments})", self.qualified(&name)),
            Kind::Resource if self.is_in_transaction => format!("C.make{name}({arguments})"),
            Kind::Resource => format!("(create {name}({arguments}))"),
        };
        if self.composites[index].has_attachment && self.choices.chance(50) {
            return self.attach(kind, index, &created);
        }
        created
    }

    /// A literal for a parameter of `main` or of a transaction.
    pub(super) fn input(&mut self, ty: &Ty, is_wild: bool) -> String {
        match ty {
            Ty::Number(number) if is_wild && self.choices.chance(70) => {
                number.literal(&self.boundary_number(*number))
            }
            Ty::Number(number) => number.literal(&self.small_number(*number)),
            Ty::Optional(_) if self.choices.chance(30) => "nil".to_owned(),
            Ty::Optional(inner) => self.input(inner, is_wild),
            Ty::Array(element, _) => {
                let count = self.choices.between(usize::from(!is_wild), 5);
                let elements = (0..count).map(|_| self.input(element, is_wild));
                format!("[{}]", elements.collect::<Vec<_>>().join(", "))
            }
            _ => self.bare_literal(ty, 0),
        }
    }

    /// A type that [`Generator::input`] can supply.
    pub(super) fn input_type(&mut self) -> Ty {
        let is_input = |ty: &Ty| match ty {
            Ty::Optional(inner) | Ty::Array(inner, None) => matches!(**inner, Ty::Number(_)),
            _ => matches!(ty, Ty::Number(_) | Ty::Bool | Ty::String | Ty::Address),
        };
        self.type_where(is_input).unwrap_or(Ty::Number(Number::INT))
    }
}
