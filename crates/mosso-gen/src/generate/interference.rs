//! Code that changes a place while a value read from it is still in use.
//!
//! A compiler that forwards a load, borrows a value or skips a copy assumes that nothing in between
//! writes to the place. These statements put such a write in between, directly or through an alias.

use super::Generator;
use super::scope::{Binding, Place};
use super::types::{Authority, Ty};

impl Generator {
    /// Reads a place before and after a change that may reach it.
    pub(super) fn read_twice(&mut self) -> Option<String> {
        let place = self.place_where(|_, it| !it.is_variable() && is_data(it))?;
        let text = self.purely(|this| this.render(&place, 0));
        let alias = self.place_where(|_, it| it.is_variable() && it.is_reference());
        let changed = alias
            .filter(|_| self.choices.chance(70))
            .unwrap_or_else(|| place.clone());
        let change = self.change_within(changed.variable)?;
        let first = self.bind(&place.ty, &text);
        Some(format!("{first}\n{change}\nlog({text})"))
    }

    /// Moves elements about, by constant and variable indices and through an alias, in a loop that
    /// also reads one of them each time.
    pub(super) fn shuffle_elements(&mut self) -> Option<String> {
        let element = self.data_type();
        let array = element.array();
        let initial = [(); 3].map(|()| self.value(&element, 0)).join(", ");
        let [own, alias, turn] = ["items", "alias", "turn"].map(|it| self.fresh_name(it));
        let reference = self.spell(&array.reference(Authority::Full));
        let mut body = String::new();
        for _ in 0..self.choices.between(2, 6) {
            let [to, from] = [(); 2].map(|()| {
                self.choices
                    .pick(&["0", "1", "2", "0", "1", &turn])
                    .to_owned()
            });
            let target = self.choices.pick(&[&own, &own, &alias]);
            body += &match self.choices.below(12) {
                0 => format!("{target}.append({own}[{from}])\n"),
                1 => format!("{target}.insert(at: {to}, {own}.removeLast())\n"),
                2 if self.is_risky() => {
                    format!("for each in {own} {{\n{target}[{to}] = each\n}}\n")
                }
                2..5 => format!("{target}[{to}] = {}\n", self.value(&element, 1)),
                5..8 => format!("{target}[{to}] = {own}[{from}]\n"),
                _ => format!("log({own}[{from}])\n"),
            };
        }
        let made = format!(
            "let {own}: {} = [{initial}]\nlet {alias} = &{own} as {reference}\n",
            self.spell(&array)
        );
        // A loop over a literal is unrolled.
        let turns = self
            .choices
            .pick(&["[0, 2, 1]", "[0, 2].concat([1])", "[2].concat([0, 1])"]);
        // A literal inside the loop must be new each time.
        let (before, inside) = match self.choices.chance(75) {
            true => (made.as_str(), ""),
            false => ("", made.as_str()),
        };
        Some(format!(
            "{before}for {turn} in {turns} {{\n{inside}log({own}[0])\n{body}log({own}[1])\n}}"
        ))
    }

    /// Reads a new string out of an array, drops what holds that array, and reuses the memory.
    pub(super) fn outlive_container(&mut self) -> Option<String> {
        let [outer, held] = ["outer", "held"].map(|it| self.fresh_name(it));
        let [first, second] =
            [(); 2].map(|()| format!("{}.toString()", self.receiver(&Ty::INT, 1)));
        let (made, inner) = match self.choices.chance(50) {
            true => (format!("let {outer} = {{0: [{first}]}}"), "[0]!"),
            false => (format!("let {outer} = [[{first}]]"), "[0]"),
        };
        Some(format!(
            "{made}\nlet {held} = {outer}{inner}[0]\n{outer}[0] = []\nlog([{second}, {held}])"
        ))
    }

    /// Calls, in the middle of an expression, a closure that changes an earlier operand.
    pub(super) fn change_in_passing(&mut self) -> Option<String> {
        let place = self.place_where(|this, place| {
            let root = &this.variables[place.variable];
            is_data(place)
                && !root.ty.is_resource()
                && (place.is_assignable || place.ty.has_parts())
        })?;
        let ty = place.ty.clone();
        let outer = self.enter_function(false);
        let change = match self.choices.below(3) {
            0 if place.is_assignable => Some(self.assign(&place)),
            1 if self.variables[place.variable].binding == Binding::Var => {
                let root =
                    self.place_where(|_, it| it.is_variable() && it.variable == place.variable);
                root.map(|root| self.assign(&root))
            }
            _ => self.change_within(place.variable),
        };
        let result = self.value(&ty, 1);
        self.leave_function(outer);

        let (spelled, target) = (self.spell(&ty), self.render(&place, 0));
        let (meddle, take) = (self.fresh_name("meddle"), self.fresh_name("take"));
        let closure = format!(
            "fun {meddle}(): {spelled} {{\n{}\nreturn {result}\n}}",
            change?
        );
        let usage = match (&ty, self.choices.below(6)) {
            (Ty::Number(_), 0..3) => format!("log({target} + {meddle}() + {target})"),
            (Ty::String, 0..3) => format!("log({target}.concat({meddle}()).concat({target}))"),
            (Ty::Array(_, None), 0) => format!("log({target}.concat({meddle}()))"),
            (Ty::Array(..), 1) => format!("log({target}[{meddle}().length * 0])"),
            (Ty::Array(..), 2) if place.is_assignable => {
                format!("{target}[0] = {meddle}()[0]")
            }
            (_, 3) if ty.is_plain() => format!("log({target} == {meddle}())"),
            (_, 0 | 3) => format!("log([{target}, {meddle}(), {target}])"),
            (_, 1 | 4) => format!(
                "fun {take}(_ first: {spelled}, _ second: {spelled}) {{\nlog(first)\n}}\n\
                 {take}({target}, {meddle}())"
            ),
            _ => format!(
                "fun {take}(_ first: {spelled}) {{\n{meddle}()\nlog(first)\n}}\n{take}({target})"
            ),
        };
        Some(format!("{closure}\n{usage}"))
    }

    /// Passes one value both as itself and by reference, to a function that writes to the reference.
    pub(super) fn pass_with_alias(&mut self) -> Option<String> {
        let place =
            self.place_where(|_, it| is_data(it) && it.ty.has_parts() && !it.ty.is_optional())?;
        let reference = place.ty.reference(Authority::Full);
        let outer = self.enter_function(false);
        let value = self.declare(&place.ty, Binding::Let);
        let alias = self.declare(&reference, Binding::Let);
        let changed = self.variables.len() - self.choices.pick(&[1, 1, 2]);
        let change = self.change_within(changed);
        self.leave_function(outer);

        let (spelled, reference) = (self.spell(&place.ty), self.spell(&reference));
        let (name, target) = (self.fresh_name("both"), self.render(&place, 0));
        Some(format!(
            "fun {name}(_ {value}: {spelled}, _ {alias}: {reference}) {{\n{}\nlog({value})\n}}\n\
             {name}({target}, &{target} as {reference})",
            change?
        ))
    }
}

fn is_data(place: &Place) -> bool {
    !place.ty.is_resource() && !place.ty.refers_to_resource()
}
