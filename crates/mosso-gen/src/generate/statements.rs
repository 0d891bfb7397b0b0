//! Blocks, and the statements that do not branch.
//!
//! When a block ends it logs what its variables hold, so that a wrong value cannot go unseen, and
//! destroys the resources that they still own.

use super::Generator;
use super::profile::{Feature, Shape, when};
use super::scope::{Binding, Place};
use super::types::{Authority, Ty};

/// How deep blocks and function expressions nest.
const MAX_NESTING: usize = 4;

/// A way to write a statement, which gives up if the scope lacks what it needs.
type Production = fn(&mut Generator) -> Option<String>;

impl Generator {
    pub(super) fn statements(&mut self, count: usize) -> String {
        (0..count).map(|_| self.statement() + "\n").collect()
    }

    fn statement(&mut self) -> String {
        for _ in 0..4 {
            let productions = self.statement_productions();
            if let Some(text) = self.choices.weighted(&productions)(self) {
                return text;
            }
        }
        self.log()
    }

    fn statement_productions(&self) -> [(usize, Production); 33] {
        let profile = &self.profile;
        let room = MAX_NESTING.saturating_sub(self.frame.nesting);
        let has_optionals = profile.has(Feature::Optionals) || profile.has(Feature::Dictionaries);
        let has_attachments = profile.has(Feature::Extras) && self.edition.has_attachments();
        let may_emit = self.event_payload.is_some() && !self.is_in_transaction;
        [
            (5, |this| Some(this.log())),
            (7, |this| Some(this.declaration())),
            (2, |this| {
                Some(this.named_constants(&[Binding::Let, Binding::Var]))
            }),
            (12, Self::assignment),
            (7, Self::container_change),
            (5, Self::copy_and_change),
            (2, Self::swap),
            (
                if self.frame.nesting > 1 { 7 } else { 2 },
                Self::excursion_statement,
            ),
            (4, Self::read_twice),
            (profile.weight(Feature::Strings, 3), Self::outlive_container),
            (
                profile.weight(Feature::References, when(room > 0, 6)),
                Self::shuffle_elements,
            ),
            (
                when(room > 1 && profile.shape != Shape::Arithmetic, 6),
                Self::rework_object,
            ),
            (
                profile.weight(Feature::Closures, when(room > 2, 4)),
                Self::closure_pipeline,
            ),
            (
                when(room > 1 && profile.shape != Shape::Arithmetic, 4),
                Self::change_in_passing,
            ),
            (
                profile.weight(Feature::References, when(room > 1, 3)),
                Self::pass_with_alias,
            ),
            (7, Self::call_statement),
            (when(has_optionals, 3), Self::optional_call),
            (
                profile.weight(Feature::Closures, when(room > 2, 2)),
                Self::recursive_closure,
            ),
            (
                profile.weight(Feature::References, 9),
                Self::reference_declaration,
            ),
            (
                profile.weight(Feature::Closures, when(room > 1, 5)),
                Self::local_function,
            ),
            (profile.weight(Feature::Library, 8), |this| {
                Some(format!("log({})", this.any_library_call(1)))
            }),
            (when(may_emit, 5), Self::emit),
            (when(has_attachments, 10), Self::attachment_statement),
            (
                profile.weight(Feature::Resources, 30),
                Self::resource_statement,
            ),
            (when(self.is_in_transaction, 50), Self::account_statement),
            (2 * room, Self::if_statement),
            (when(has_optionals, room), Self::if_let),
            (room / 2, Self::switch),
            (room, Self::counted_loop),
            (room, Self::indexed_loop),
            (room, Self::for_loop),
            (when(room > 0, 3), Self::early_exit),
            (
                when(profile.shape == Shape::Arithmetic, 4 * room),
                Self::range_guard,
            ),
        ]
    }

    /// The depth for an expression at the top of a statement.
    pub(super) fn depth(&mut self) -> usize {
        let deepest = if self.frame.nesting >= MAX_NESTING {
            1
        } else {
            3
        };
        self.choices.pick(&[1, 1, 1, 2, 2, 3]).min(deepest)
    }

    /// The statements of a block, in which `prelude` may declare variables.
    pub(super) fn block(&mut self, prelude: impl FnOnce(&mut Self) -> String) -> String {
        let outer = self.frame.clone();
        self.frame.block_start = self.variables.len();
        self.frame.nesting += 1;
        let mut text = prelude(self);
        let count = self.choices.between(1, 1 + self.profile.size.min(2));
        text += &self.statements(count);
        text += &self.wind_up(self.frame.block_start);
        self.variables.truncate(self.frame.block_start);
        self.frame = outer;
        text
    }

    /// Observes the variables from `start` on, and destroys their resources.
    pub(super) fn wind_up(&mut self, start: usize) -> String {
        let mut text = String::new();
        for index in start..self.variables.len() {
            text += &self.observation(index);
        }
        text + &self.destroy_all(start)
    }

    pub(super) fn destroy_all(&self, start: usize) -> String {
        let owned = self.owned_resources(start).into_iter();
        let names = owned.map(|index| &self.variables[index].name);
        names.map(|name| format!("destroy {name}\n")).collect()
    }

    /// Logs the variable or parts of it. An object that is never logged whole can stay in
    /// registers.
    pub(super) fn observation(&mut self, index: usize) -> String {
        let variable = self.variables[index].clone();
        let is_whole = !variable.ty.is_resource()
            && !matches!(variable.ty.core(), Ty::Function(..))
            && variable.name != "self";
        let is_seen = match variable.binding {
            Binding::Fixed => false,
            Binding::Let => variable.ty.has_parts() || !variable.is_parameter,
            Binding::Var | Binding::Global => true,
        };
        // A value that is not used again may be moved where the program says to copy it.
        let is_spared = variable.binding != Binding::Global
            && variable.ty.has_parts()
            && self.choices.chance(12);
        if !variable.is_usable || !is_seen || is_spared {
            return String::new();
        }
        let has_fields = !self.fields_of(&variable.ty).is_empty();
        if is_whole && !(has_fields && self.choices.chance(50)) {
            return format!("log({})\n", variable.name);
        }
        if variable.ty.is_resource() && !variable.ty.is_optional() && self.choices.chance(50) {
            return format!("log(&{} as &{})\n", variable.name, self.spell(&variable.ty));
        }
        // Calling a closure from inside one could go on for ever.
        let may_call = self.frame.nesting <= 1;
        let part = self.place_where(|_, place| {
            let is_function = matches!(place.ty, Ty::Function(..));
            place.variable == index && (place.ty.is_plain() || (may_call && is_function))
        });
        part.map(|place| format!("log({})\n", self.call_place(&place, 0)))
            .unwrap_or_default()
    }

    /// The end of a function: its result is computed before its resources are destroyed.
    pub(super) fn exit_with(&mut self, result: &Ty) -> String {
        let start = self.frame.first_variable;
        if *result == Ty::Void {
            return self.wind_up(start);
        }
        let arrow = if result.is_resource() { "<-" } else { "" };
        let owned = self.owned_resources(start);
        let returned = owned
            .iter()
            .find(|index| self.is_subtype(&self.variables[**index].ty, result));
        if let Some(&index) = returned {
            let name = self.give_up(index);
            return format!("{}return <-{name}\n", self.wind_up(start));
        }
        let depth = self.depth();
        if owned.is_empty() {
            // A variable that is not observed may have its last use in the result.
            let observed = if self.choices.chance(60) {
                self.wind_up(start)
            } else {
                String::new()
            };
            return format!("{observed}return {arrow}{}\n", self.value(result, depth));
        }
        let value = self.value(result, depth);
        let (annotation, transfer) = (self.annotation(result), result.transfer());
        let rest = self.wind_up(start);
        let name = self.fresh_name("out");
        format!("let {name}: {annotation} {transfer} {value}\n{rest}return {arrow}{name}\n")
    }

    fn log(&mut self) -> String {
        let (ty, depth) = (self.data_type(), self.depth());
        format!("log({})", self.expression(&ty, depth))
    }

    fn declaration(&mut self) -> String {
        let ty = self.data_type();
        self.declaration_of(&ty)
    }

    pub(super) fn declaration_of(&mut self, ty: &Ty) -> String {
        let depth = self.depth();
        let value = self.value(ty, depth);
        let name = self.declare(ty, Binding::Var);
        format!(
            "var {name}: {} {} {value}",
            self.annotation(ty),
            ty.transfer()
        )
    }

    /// Declares a variable that holds `value`, which is of exactly this type.
    pub(super) fn bind(&mut self, ty: &Ty, value: &str) -> String {
        let (keyword, binding) = self
            .choices
            .pick(&[("var", Binding::Var), ("let", Binding::Let)]);
        format!(
            "{keyword} {} {} {value}",
            self.declare(ty, binding),
            ty.transfer()
        )
    }

    /// Notes that the program puts a value of this type into something that already exists,
    /// which is the only way to close a cycle.
    pub(super) fn note_write(&mut self, ty: &Ty) {
        self.may_form_cycles |= self.may_point(ty);
    }

    fn assignment(&mut self) -> Option<String> {
        let place = self.place_where(|_, place| is_writable(place))?;
        Some(self.assign(&place))
    }

    pub(super) fn assign(&mut self, place: &Place) -> String {
        self.note_write(&place.ty);
        let depth = self.depth();
        let target = self.render(place, depth - 1);
        let value = match &place.ty {
            Ty::Number(_) if self.choices.chance(40) => {
                let operator = self.choices.pick(&["+", "+", "*", "-"]);
                let is_safe = matches!(place.ty, Ty::Number(number) if number.is_signed());
                let operator = if is_safe || operator != "-" {
                    operator
                } else {
                    "+"
                };
                format!(
                    "{target} {operator} {}",
                    self.expression(&place.ty, depth - 1)
                )
            }
            Ty::String if self.choices.chance(40) => {
                format!(
                    "{target}.concat({})",
                    self.expression(&Ty::String, depth - 1)
                )
            }
            ty => self.value(ty, depth),
        };
        format!("{target} = {value}")
    }

    fn container_change(&mut self) -> Option<String> {
        let place = self.place_where(|this, place| this.is_growable(place))?;
        Some(self.change_array(&place))
    }

    fn is_growable(&self, place: &Place) -> bool {
        matches!(place.target(), Ty::Array(element, None) if !element.is_resource())
            && !place.target().refers_to_resource()
            && self.may_change(place)
    }

    fn change_array(&mut self, place: &Place) -> String {
        let ty = place.target();
        let Ty::Array(element, _) = ty else {
            return self.log();
        };
        self.note_write(element);
        let (array, depth) = (self.render(place, 0), self.depth());
        match self.choices.below(8) {
            0..4 => format!("{array}.append({})", self.value(element, depth)),
            4 => format!("{array}.appendAll({})", self.value(ty, depth)),
            5 => {
                let position = self.position(&array);
                format!(
                    "{array}.insert(at: {position}, {})",
                    self.value(element, depth)
                )
            }
            _ => format!(
                "if {array}.length > 1 {{\nlog({})\n}}",
                self.removal(&array)
            ),
        }
    }

    /// Changes something that is reached from the variable.
    pub(super) fn change_within(&mut self, variable: usize) -> Option<String> {
        let place = self.place_where(|this, place| {
            let is_part = is_writable(place) && !place.is_variable();
            place.variable == variable && (is_part || this.is_growable(place))
        })?;
        if self.is_growable(&place) && (place.is_variable() || !place.is_assignable) {
            Some(self.change_array(&place))
        } else {
            Some(self.assign(&place))
        }
    }

    /// Copies a value and changes one side, which the other must not show.
    fn copy_and_change(&mut self) -> Option<String> {
        let source =
            self.place_where(|_, place| place.ty.has_parts() && !place.ty.is_resource())?;
        let original = self.render(&source, 0);
        let copy = self.variables.len();
        let declaration = match self.choices.below(6) {
            0 => self.bind(&source.ty.array(), &format!("[{original}]")),
            1 => {
                let ty = source.ty.optional();
                self.bind(&ty, &format!("{original} as {}", self.spell(&ty)))
            }
            _ => self.bind(&source.ty, &original),
        };
        let changed = self.choices.pick(&[copy, source.variable]);
        let change = self.change_within(changed).unwrap_or_default();
        // This may look like the source's last use, though a loop or an alias can come back to it.
        let root = &mut self.variables[source.variable];
        if root.binding == Binding::Var && !root.ty.is_resource() && self.choices.chance(35) {
            root.is_usable = false;
        }
        Some(format!("{declaration}\n{change}"))
    }

    fn swap(&mut self) -> Option<String> {
        let left = self.place_where(|_, place| is_writable(place))?;
        let right = self.place_where(|_, place| place.is_assignable && place.ty == left.ty)?;
        self.note_write(&left.ty);
        Some(format!(
            "{} <-> {}",
            self.render(&left, 1),
            self.render(&right, 1)
        ))
    }

    fn reference_declaration(&mut self) -> Option<String> {
        let takes_any = self.choices.chance(15);
        let target = self.place_where(|_, place| {
            let is_nested = matches!(&place.ty, Ty::Optional(inner) if inner.is_optional());
            (place.ty.has_parts() || (takes_any && place.ty.is_plain())) && !is_nested
        })?;
        let authority = self
            .choices
            .weighted(&[(3, Authority::Full), (1, Authority::None)]);
        let seen = match target.ty {
            Ty::Composite(kind, index) if self.composites[index].conforms => {
                self.choices.pick(&[target.ty.clone(), Ty::Interface(kind)])
            }
            _ => target.ty.clone(),
        };
        let ty = seen.reference(authority);
        let reference = format!("&{} as {}", self.render(&target, 1), self.spell(&ty));
        let variable = self.variables.len();
        let declaration = self.bind(&ty, &reference);
        let change = self
            .choices
            .chance(50)
            .then(|| self.change_within(variable));
        Some(format!(
            "{declaration}\n{}",
            change.flatten().unwrap_or_default()
        ))
    }

    fn local_function(&mut self) -> Option<String> {
        let parameters: Vec<Ty> = (0..self.choices.below(2))
            .map(|_| self.data_type())
            .collect();
        let result = self.data_type();
        let definition = self.function_value(&parameters, &result);
        let name = self.declare(&Ty::Function(parameters, result.into()), Binding::Let);
        Some(format!("fun {name}{definition}"))
    }

    fn emit(&mut self) -> Option<String> {
        let ty = self.event_payload.clone()?;
        Some(format!("emit Noted(value: {})", self.value(&ty, 1)))
    }
}

/// Whether `=` can give the place a new value.
fn is_writable(place: &Place) -> bool {
    place.is_assignable && !place.ty.is_resource() && !place.ty.refers_to_resource()
}
