//! The generator's view of types: their spelling, their properties, and picking them.

use std::rc::Rc;

use super::Generator;
use super::numbers::Number;
use super::profile::{Feature, Shape, when};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(super) enum Ty {
    Void,
    Bool,
    Number(Number),
    /// The supertype of all integers.
    Integer,
    Address,
    String,
    Character,
    Path,
    /// `Type`, the type of run-time types.
    Meta,
    Enum,
    Any(Kind),
    /// A declared composite, by its index.
    Composite(Kind, usize),
    /// The interface that the program declares for composites of this kind.
    Interface(Kind),
    Optional(Rc<Ty>),
    Array(Rc<Ty>, Option<usize>),
    Dictionary(Rc<Ty>, Rc<Ty>),
    Reference(Authority, Rc<Ty>),
    Function(Vec<Ty>, Rc<Ty>),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Kind {
    Structure,
    Resource,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Authority {
    None,
    /// `auth`, or every entitlement that the program uses.
    Full,
}

impl Kind {
    pub(super) fn keyword(self) -> &'static str {
        match self {
            Kind::Structure => "struct",
            Kind::Resource => "resource",
        }
    }

    pub(super) fn composite_name(self, index: usize) -> String {
        match self {
            Kind::Structure => format!("S{index}"),
            Kind::Resource => format!("R{index}"),
        }
    }

    pub(super) fn interface_name(self) -> &'static str {
        match self {
            Kind::Structure => "SI",
            Kind::Resource => "RI",
        }
    }
}

impl Ty {
    pub(super) const INT: Ty = Ty::Number(Number::INT);
    pub(super) const ANY_STRUCT: Ty = Ty::Any(Kind::Structure);

    pub(super) fn optional(&self) -> Ty {
        Ty::Optional(Rc::new(self.clone()))
    }

    pub(super) fn array(&self) -> Ty {
        Ty::Array(Rc::new(self.clone()), None)
    }

    pub(super) fn by_key(&self, key: Ty) -> Ty {
        Ty::Dictionary(Rc::new(key), Rc::new(self.clone()))
    }

    /// The type of a reference to a value of this type. That to an optional is itself optional.
    pub(super) fn reference(&self, authority: Authority) -> Ty {
        match self {
            Ty::Optional(inner) => inner.reference(authority).optional(),
            _ => Ty::Reference(authority, Rc::new(self.clone())),
        }
    }

    /// The type without the optionals, arrays and dictionaries around it.
    pub(super) fn core(&self) -> &Ty {
        match self {
            Ty::Optional(inner) | Ty::Array(inner, _) | Ty::Dictionary(_, inner) => inner.core(),
            _ => self,
        }
    }

    /// Whether the type is `part`, or a container with that among its keys or elements.
    pub(super) fn mentions(&self, part: &Ty) -> bool {
        match self {
            Ty::Optional(inner) | Ty::Array(inner, _) => inner.mentions(part),
            Ty::Dictionary(key, value) => key.mentions(part) || value.mentions(part),
            _ => self == part,
        }
    }

    pub(super) fn is_resource(&self) -> bool {
        matches!(
            self.core(),
            Ty::Any(Kind::Resource)
                | Ty::Composite(Kind::Resource, _)
                | Ty::Interface(Kind::Resource)
        )
    }

    pub(super) fn refers_to_resource(&self) -> bool {
        matches!(self.core(), Ty::Reference(_, target) if target.is_resource())
    }

    /// Whether values have parts, so that a transfer copies them and a reference can change them.
    pub(super) fn has_parts(&self) -> bool {
        match self {
            Ty::Optional(inner) => inner.has_parts(),
            Ty::Any(_) | Ty::Composite(..) | Ty::Interface(_) => true,
            Ty::Array(..) | Ty::Dictionary(..) => true,
            _ => false,
        }
    }

    /// Whether values can be written without calling anything, compared, stored and exported.
    pub(super) fn is_plain(&self) -> bool {
        let has_plain_keys = match self {
            Ty::Optional(inner) | Ty::Array(inner, _) => inner.is_plain(),
            Ty::Dictionary(key, value) => key.is_plain() && value.is_plain(),
            _ => true,
        };
        has_plain_keys
            && matches!(
                self.core(),
                Ty::Bool
                    | Ty::Number(_)
                    | Ty::Address
                    | Ty::String
                    | Ty::Character
                    | Ty::Meta
                    | Ty::Enum
            )
    }

    pub(super) fn is_optional(&self) -> bool {
        matches!(self, Ty::Optional(_))
    }

    /// The operator that transfers a value of this type.
    pub(super) fn transfer(&self) -> &'static str {
        if self.is_resource() { "<-" } else { "=" }
    }
}

impl Generator {
    /// The name by which all of the case's code can reach a declaration.
    pub(super) fn qualified(&self, name: &str) -> String {
        match self.profile.shape {
            Shape::Ledger => format!("C.{name}"),
            _ => name.to_owned(),
        }
    }

    /// The type as an annotation, with `@` if it needs one.
    pub(super) fn annotation(&self, ty: &Ty) -> String {
        let marker = if ty.is_resource() { "@" } else { "" };
        format!("{marker}{}", self.spell(ty))
    }

    pub(super) fn spell(&self, ty: &Ty) -> String {
        match ty {
            Ty::Void => "Void".to_owned(),
            Ty::Bool => "Bool".to_owned(),
            Ty::Number(number) => number.name.to_owned(),
            Ty::Integer => "Integer".to_owned(),
            Ty::Address => "Address".to_owned(),
            Ty::String => "String".to_owned(),
            Ty::Character => "Character".to_owned(),
            Ty::Path => "Path".to_owned(),
            Ty::Meta => "Type".to_owned(),
            Ty::Enum => self.qualified("Color"),
            Ty::Any(Kind::Structure) => "AnyStruct".to_owned(),
            Ty::Any(Kind::Resource) => "AnyResource".to_owned(),
            Ty::Composite(kind, index) => self.qualified(&kind.composite_name(*index)),
            Ty::Interface(kind) => format!("{{{}}}", self.qualified(kind.interface_name())),
            Ty::Optional(inner) => format!("{}?", self.spell(inner)),
            Ty::Array(element, None) => format!("[{}]", self.spell(element)),
            Ty::Array(element, Some(length)) => format!("[{}; {length}]", self.spell(element)),
            Ty::Dictionary(key, value) => format!("{{{}: {}}}", self.spell(key), self.spell(value)),
            Ty::Reference(Authority::None, target) => format!("&{}", self.spell(target)),
            Ty::Reference(Authority::Full, target) if self.edition.has_entitlements() => {
                let entitlement = self.qualified("E");
                format!("auth({entitlement}, Mutate) &{}", self.spell(target))
            }
            Ty::Reference(Authority::Full, target) => format!("auth &{}", self.spell(target)),
            Ty::Function(parameters, result) => {
                let parameters: Vec<String> = parameters.iter().map(|ty| self.spell(ty)).collect();
                let keyword = if self.edition.has_fun_types() {
                    "fun"
                } else {
                    ""
                };
                format!(
                    "({keyword}({}): {})",
                    parameters.join(", "),
                    self.spell(result)
                )
            }
        }
    }

    /// Whether a value of the type may hold a reference or a closure.
    pub(super) fn may_point(&self, ty: &Ty) -> bool {
        let has_pointer = |index: usize| self.composites[index].has_pointer;
        match ty.core() {
            Ty::Reference(..) | Ty::Function(..) => true,
            Ty::Any(_) => {
                self.profile.has(Feature::References) || self.profile.has(Feature::Closures)
            }
            Ty::Composite(_, index) => has_pointer(*index),
            Ty::Interface(_) => (0..self.composites.len()).any(has_pointer),
            _ => false,
        }
    }

    /// Fills the palette with the types that have no parts.
    pub(super) fn choose_simple_types(&mut self) {
        let numbers = Number::all(self.edition);
        if self.choices.chance(65) {
            self.palette.push(Ty::INT);
        }
        for _ in 0..self.choices.between(1, 2) {
            self.palette.push(Ty::Number(self.choices.pick(&numbers)));
        }
        let others = [
            (15, Ty::Bool),
            (self.profile.weight(Feature::Strings, 100), Ty::String),
            (self.profile.weight(Feature::Strings, 25), Ty::Character),
            (self.profile.weight(Feature::Enums, 100), Ty::Enum),
            (self.profile.weight(Feature::Library, 20), Ty::Address),
            (self.profile.weight(Feature::Library, 10), Ty::Path),
            (self.profile.weight(Feature::Casts, 15), Ty::Meta),
            (self.profile.weight(Feature::Casts, 15), Ty::Integer),
            (self.profile.weight(Feature::Casts, 80), Ty::ANY_STRUCT),
        ];
        for (percent, ty) in others {
            if self.choices.chance(percent) {
                self.palette.push(ty);
            }
        }
    }

    /// Adds to the palette a type that is built on `inner`, if the features allow one.
    pub(super) fn derive_type(&mut self, inner: &Ty) {
        // Values that point cannot be stored, and the palette supplies a contract's fields.
        let may_point = self.profile.shape != Shape::Ledger && !inner.is_resource();
        let is_target = may_point && inner.has_parts() && !inner.is_optional();
        let profile = &self.profile;
        let weights = [
            (1, 0),
            (profile.weight(Feature::Arrays, 12), 1),
            (profile.weight(Feature::Arrays, 2), 2),
            (profile.weight(Feature::Dictionaries, 12), 3),
            (profile.weight(Feature::Optionals, 12), 4),
            (profile.weight(Feature::References, when(is_target, 14)), 5),
            (profile.weight(Feature::Closures, when(may_point, 10)), 6),
        ];
        let derived = match self.choices.weighted(&weights) {
            0 => return,
            1 => inner.array(),
            2 => Ty::Array(Rc::new(inner.clone()), Some(self.choices.between(1, 3))),
            3 => inner.by_key(self.key_type()),
            4 => inner.optional(),
            5 => inner.reference(self.choices.pick(&[Authority::Full, Authority::None])),
            _ => {
                let parameters = (0..self.choices.below(3)).map(|_| self.data_type());
                Ty::Function(parameters.collect(), Rc::new(inner.clone()))
            }
        };
        self.palette.push(derived);
    }

    /// A type of the palette that passes the test.
    pub(super) fn type_where(&mut self, test: impl Fn(&Ty) -> bool) -> Option<Ty> {
        let usable = |ty: &&Ty| test(ty) && (!self.frame.is_pure || ty.is_plain());
        let mut types: Vec<Ty> = self.palette.iter().filter(usable).cloned().collect();
        // A type that no variable has would yield little but constants.
        let at_hand = self.variables.iter().map(|variable| &variable.ty);
        let at_hand: Vec<Ty> = at_hand.filter(|ty| types.contains(ty)).cloned().collect();
        types.extend(at_hand);
        self.choices.pick_any(&types)
    }

    /// A type that is no resource.
    pub(super) fn data_type(&mut self) -> Ty {
        self.type_where(|ty| !ty.is_resource()).unwrap_or(Ty::INT)
    }

    pub(super) fn plain_type(&mut self) -> Ty {
        self.type_where(Ty::is_plain).unwrap_or(Ty::INT)
    }

    pub(super) fn resource_type(&mut self) -> Option<Ty> {
        self.type_where(Ty::is_resource)
    }

    pub(super) fn number_where(&mut self, test: impl Fn(Number) -> bool) -> Option<Number> {
        match self.type_where(|ty| matches!(ty, Ty::Number(number) if test(*number))) {
            Some(Ty::Number(number)) => Some(number),
            _ => None,
        }
    }

    pub(super) fn number_type(&mut self) -> Number {
        self.number_where(|_| true).unwrap_or(Number::INT)
    }

    pub(super) fn integer_type(&mut self) -> Number {
        self.number_where(Number::is_integer).unwrap_or(Number::INT)
    }

    pub(super) fn key_type(&mut self) -> Ty {
        let hashable = self.composites.iter().position(|it| it.is_hashable);
        if let Some(index) = hashable.filter(|_| !self.frame.is_pure && self.choices.chance(60)) {
            return Ty::Composite(Kind::Structure, index);
        }
        let is_key = |ty: &Ty| ty.is_plain() && ty.core() == ty;
        self.type_where(is_key).unwrap_or(Ty::INT)
    }

    /// The type or one of its subtypes.
    pub(super) fn subtype(&mut self, ty: &Ty) -> Ty {
        match ty {
            Ty::Integer => Ty::Number(self.integer_type()),
            Ty::Any(kind) => {
                let is_resource = *kind == Kind::Resource;
                // Whatever is built from the top type again would make the recursion endless.
                let is_closed = self.closed_types.clone();
                self.type_where(|ty| ty.is_resource() == is_resource && is_closed.contains(ty))
                    .unwrap_or(Ty::INT)
            }
            Ty::Interface(kind) => {
                let conformers = self.conformers(*kind);
                Ty::Composite(*kind, self.choices.pick(&conformers))
            }
            Ty::Optional(inner) if self.choices.chance(50) => self.subtype(inner).optional(),
            Ty::Optional(inner) => self.subtype(inner),
            Ty::Array(element, length) => Ty::Array(Rc::new(self.subtype(element)), *length),
            Ty::Dictionary(key, value) => self.subtype(value).by_key(Ty::clone(key)),
            Ty::Reference(_, target) if matches!(**target, Ty::Interface(_)) => {
                self.subtype(target).reference(Authority::Full)
            }
            Ty::Reference(_, target) => target.reference(Authority::Full),
            Ty::Function(parameters, result) => {
                Ty::Function(parameters.clone(), Rc::new(self.subtype(result)))
            }
            _ => ty.clone(),
        }
    }

    /// Whether the program may use a value of type `sub` where `sup` is expected. It errs
    /// towards no.
    pub(super) fn is_subtype(&self, sub: &Ty, sup: &Ty) -> bool {
        match (sub, sup) {
            _ if sub == sup => true,
            (_, Ty::Any(kind)) => sub.is_resource() == (*kind == Kind::Resource),
            (Ty::Number(number), Ty::Integer) => number.is_integer(),
            (Ty::Composite(_, index), Ty::Interface(kind)) => {
                self.conformers(*kind).contains(index)
            }
            (Ty::Optional(sub), Ty::Optional(sup)) => self.is_subtype(sub, sup),
            (_, Ty::Optional(sup)) => self.is_subtype(sub, sup),
            (Ty::Array(sub, length), Ty::Array(sup, expected)) => {
                length == expected && self.is_subtype(sub, sup)
            }
            _ => false,
        }
    }
}
