//! Expressions of a given type.
//!
//! Every expression is a name, a call or in parentheses, so that it can be an operand anywhere.
//! One of a resource type yields a resource that nothing else owns.

use super::Generator;
use super::profile::{Feature, when};
use super::types::{Authority, Kind, Ty};

/// A way to write an expression, which gives up if the scope lacks what it needs.
type Production = fn(&mut Generator, &Ty, usize) -> Option<String>;

impl Generator {
    /// An expression of exactly this type, whatever its context expects.
    pub(super) fn expression(&mut self, ty: &Ty, depth: usize) -> String {
        if ty.is_resource() {
            return self.resource(ty, depth);
        }
        if depth > 0 {
            for _ in 0..3 {
                let productions = self.productions(ty);
                if let Some(text) = self.choices.weighted(&productions)(self, ty, depth - 1) {
                    return text;
                }
            }
        }
        // A reference to a resource is only asked for where a place can supply it.
        let must_read = ty.refers_to_resource() || (self.frame.is_pure && !ty.is_plain());
        if (must_read || self.choices.chance(80))
            && let Some(text) = self.read(ty, 0).or_else(|| self.borrow(ty, 0))
        {
            return text;
        }
        self.construct(ty, depth)
    }

    /// An expression for a context that expects this type: it may be a literal without a type,
    /// or be of a subtype.
    pub(super) fn value(&mut self, ty: &Ty, depth: usize) -> String {
        if ty.refers_to_resource() {
            return self.expression(ty, 0);
        }
        match self.choices.below(10) {
            0 | 1 if !self.has_donor(ty) => self.bare_literal(ty, depth.saturating_sub(1)),
            2..5 => {
                let subtype = self.subtype(ty);
                self.expression(&subtype, depth)
            }
            _ => self.expression(ty, depth),
        }
    }

    /// A value as an argument or an element.
    pub(super) fn argument(&mut self, ty: &Ty, depth: usize) -> String {
        let arrow = if ty.is_resource() { "<-" } else { "" };
        format!("{arrow}{}", self.value(ty, depth))
    }

    /// An expression that can follow `&`.
    pub(super) fn owned_expression(&mut self, ty: &Ty, depth: usize) -> String {
        let place = self.choices.chance(70).then(|| self.read(ty, 0));
        place.flatten().unwrap_or_else(|| self.construct(ty, depth))
    }

    /// An expression that can be followed by a dot.
    pub(super) fn receiver(&mut self, ty: &Ty, depth: usize) -> String {
        let text = self.expression(ty, depth);
        if text.starts_with(|first: char| first.is_ascii_digit()) {
            format!("({text} as Int)")
        } else {
            text
        }
    }

    fn productions(&self, ty: &Ty) -> [(usize, Production); 15] {
        let profile = &self.profile;
        let has_effects = !self.frame.is_pure;
        let is_number = matches!(ty, Ty::Number(_));
        let has_optionals = profile.has(Feature::Optionals) || profile.has(Feature::Dictionaries);
        let library_weight = match ty {
            Ty::String | Ty::Character | Ty::Address | Ty::Meta | Ty::Path => 14,
            _ => 2 + profile.weight(Feature::Library, 12),
        };
        [
            (8, Self::read),
            (3, |this, ty, depth| Some(this.construct(ty, depth + 1))),
            (when(is_number, 26), Self::arithmetic),
            (when(*ty == Ty::Bool, 50), |this, _, depth| {
                Some(this.test(depth))
            }),
            (2, Self::conditional),
            (9, Self::call),
            (
                profile.weight(Feature::Closures, when(has_effects, 9)),
                Self::call_value,
            ),
            (when(matches!(ty, Ty::Function(..)), 8), Self::function_name),
            (when(has_optionals, 3), Self::unwrap),
            (when(has_optionals && ty.is_optional(), 8), Self::chain),
            (profile.weight(Feature::Casts, 5), Self::cast),
            (profile.weight(Feature::References, 8), Self::borrow),
            (profile.weight(Feature::References, 2), Self::dereference),
            (when(has_effects, 2), Self::take_from_container),
            (library_weight, Self::library_call),
        ]
    }

    pub(super) fn read(&mut self, ty: &Ty, depth: usize) -> Option<String> {
        let place = self.place_where(|_, place| place.ty == *ty)?;
        Some(self.render(&place, depth))
    }

    fn conditional(&mut self, ty: &Ty, depth: usize) -> Option<String> {
        let test = self.expression(&Ty::Bool, depth);
        let (then, otherwise) = (self.expression(ty, depth), self.expression(ty, depth));
        Some(format!("({test} ? {then} : {otherwise})"))
    }

    fn unwrap(&mut self, ty: &Ty, depth: usize) -> Option<String> {
        let optional = self.expression(&ty.optional(), depth);
        if self.is_risky() {
            Some(format!("{optional}!"))
        } else if self.is_risky() {
            Some(format!("({optional} ?? panic(\"nothing\"))"))
        } else {
            Some(format!("({optional} ?? {})", self.expression(ty, depth)))
        }
    }

    /// `a?.field`, which also works on a resource.
    fn chain(&mut self, ty: &Ty, depth: usize) -> Option<String> {
        let Ty::Optional(wanted) = ty else {
            return None;
        };
        let field_in = |this: &Self, holder: &Ty| {
            let (Ty::Optional(inner), false) = (holder, wanted.is_optional()) else {
                return None;
            };
            let target = match &**inner {
                Ty::Reference(..) if !wanted.is_plain() || wanted.has_parts() => return None,
                Ty::Reference(_, target) => target,
                target => target,
            };
            let mut fields = this.fields_of(target).iter();
            Some(fields.find(|field| field.ty == **wanted)?.name.clone())
        };
        let place = self.place_where(|this, place| field_in(this, &place.ty).is_some())?;
        let field = field_in(self, &place.ty)?;
        Some(format!("({}?.{field})", self.render(&place, depth)))
    }

    fn cast(&mut self, ty: &Ty, depth: usize) -> Option<String> {
        let (operator, target) = match ty {
            Ty::Optional(inner) if self.choices.chance(85) => ("as?", Ty::clone(inner)),
            _ => ("as!", ty.clone()),
        };
        let may_fail = operator == "as?" || self.is_risky();
        let wide = match &target {
            Ty::Number(number) if number.is_integer() && self.choices.chance(20) => Ty::Integer,
            Ty::Array(_, None) if self.choices.chance(40) => Ty::ANY_STRUCT.array(),
            Ty::Composite(kind, index) if self.composites[*index].conforms => Ty::Interface(*kind),
            _ => Ty::ANY_STRUCT,
        };
        let operand = if may_fail && !self.frame.is_pure && self.choices.chance(60) {
            self.expression(&wide, depth)
        } else {
            let narrow = self.expression(&target, depth);
            format!("({narrow} as {})", self.spell(&wide))
        };
        Some(format!("({operand} {operator} {})", self.spell(&target)))
    }

    /// A reference to a place.
    pub(super) fn borrow(&mut self, ty: &Ty, depth: usize) -> Option<String> {
        let target = match ty {
            Ty::Reference(_, target) => Ty::clone(target),
            Ty::Optional(inner) => match &**inner {
                Ty::Reference(_, target) => target.optional(),
                _ => return None,
            },
            _ => return None,
        };
        let place = self.place_where(|this, place| this.can_borrow_as(&place.ty, &target))?;
        Some(format!(
            "(&{} as {})",
            self.render(&place, depth),
            self.spell(ty)
        ))
    }

    pub(super) fn can_borrow_as(&self, held: &Ty, target: &Ty) -> bool {
        held == target || (matches!(target, Ty::Interface(_)) && self.is_subtype(held, target))
    }

    fn dereference(&mut self, ty: &Ty, depth: usize) -> Option<String> {
        let is_primitive = ty.is_plain() && !matches!(ty.core(), Ty::Enum | Ty::Meta);
        if !self.edition.has_entitlements() || !is_primitive || self.spell(ty).contains('?') {
            return None;
        }
        let reference = match self.place_where(|_, it| it.is_reference() && it.target() == ty) {
            Some(place) => self.render(&place, depth),
            None => self.borrow(&ty.reference(Authority::None), depth)?,
        };
        Some(format!("(*{reference})"))
    }

    /// Changes a container in the middle of an expression, and yields what came out of it.
    pub(super) fn take_from_container(&mut self, ty: &Ty, depth: usize) -> Option<String> {
        let allows_risk = self.is_risky();
        let place = self.place_where(|this, place| {
            let yields = match place.target() {
                Ty::Array(element, None) => **element == *ty && (allows_risk || !ty.is_resource()),
                Ty::Dictionary(_, value) => value.optional() == *ty,
                _ => false,
            };
            yields && this.may_change(place)
        })?;
        let container = self.render(&place, 0);
        if let Ty::Dictionary(key, value) = place.target() {
            let key = self.key(key, depth);
            if self.choices.chance(50) {
                return Some(format!("{container}.remove(key: {key})"));
            }
            self.note_write(value);
            let value = self.argument(value, depth);
            return Some(format!("{container}.insert(key: {key}, {value})"));
        }
        let removal = self.removal(&container);
        if allows_risk {
            return Some(removal);
        }
        Some(format!(
            "({container}.length > 1 ? {removal} : {container}[0])"
        ))
        .filter(|_| !self.lends_parts(&place) || ty.is_plain() && !ty.has_parts())
    }

    pub(super) fn removal(&mut self, array: &str) -> String {
        match self.choices.below(4) {
            0 | 1 => format!("{array}.removeLast()"),
            2 => format!("{array}.removeFirst()"),
            _ => format!("{array}.remove(at: {})", self.position(array)),
        }
    }

    /// An index of type `Int`.
    pub(super) fn position(&mut self, array: &str) -> String {
        if self.is_risky() {
            return self.expression(&Ty::INT, 0);
        }
        let suffix = self.choices.pick(&["* 0", "/ 2", "- 1"]);
        format!("{array}.length {suffix}")
    }

    /// A comparison or a logical operation.
    pub(super) fn test(&mut self, depth: usize) -> String {
        let profile = &self.profile;
        let has_optionals = profile.has(Feature::Optionals) || profile.has(Feature::Dictionaries);
        let weights = [
            (12, 0),
            (4, 1),
            (3, 2),
            (1, 3),
            (when(has_optionals, 3), 4),
            (
                profile.weight(Feature::Strings, when(self.has_modern_library(), 3)),
                5,
            ),
        ];
        match self.choices.weighted(&weights) {
            0 => self.comparison(depth),
            1 => {
                let hashable = self.composites.iter().position(|it| it.is_hashable);
                let ty = match hashable.filter(|_| !self.frame.is_pure) {
                    Some(index) => Ty::Composite(Kind::Structure, index),
                    None => self.plain_type(),
                };
                self.binary(&ty, &["==", "!="], depth)
            }
            2 => self.binary(&Ty::Bool, &["&&", "||"], depth.max(1)),
            3 => format!("(!{})", self.expression(&Ty::Bool, depth)),
            4 => match self.place_where(|_, place| place.ty.is_optional()) {
                Some(place) => {
                    let operator = self.choices.pick(&["==", "!="]);
                    format!("({} {operator} nil)", self.render(&place, depth))
                }
                None => self.comparison(depth),
            },
            _ => {
                let orderable = [Ty::String, Ty::Character, Ty::Bool, Ty::INT.array()];
                let ty = self.choices.pick(&orderable);
                self.binary(&ty, &["<", "<=", ">", ">="], depth)
            }
        }
    }

    pub(super) fn binary(&mut self, ty: &Ty, operators: &[&str], depth: usize) -> String {
        let operator = self.choices.pick(operators);
        let (left, right) = (self.expression(ty, depth), self.expression(ty, depth));
        format!("({left} {operator} {right})")
    }
}
