//! Functions, methods and closures, and calls of them.
//!
//! A function calls only those that were written before it, or itself with a counter that falls,
//! so recursion is bounded unless it goes through a variable.

use super::Generator;
use super::profile::{Feature, when};
use super::scope::{Binding, Frame, Place};
use super::types::{Authority, Kind, Ty};

#[derive(Clone)]
pub(super) struct Function {
    name: String,
    /// The label of the first argument, which tells overloads apart.
    label: Option<String>,
    receiver: Option<Ty>,
    parameters: Vec<Ty>,
    result: Ty,
    is_pure: bool,
    /// Whether a reference needs the entitlement `E` to call it.
    is_entitled: bool,
    /// Whether the first parameter counts the calls that remain.
    is_recursive: bool,
    is_called: bool,
}

impl Generator {
    /// Writes one more function or method, and returns the text that belongs at the top level.
    pub(super) fn declare_function(&mut self) -> String {
        let function = self.choose_signature();
        let mut text = String::new();
        match function.receiver {
            Some(Ty::Interface(kind)) => self.declare_requirement(kind, &function),
            Some(Ty::Composite(_, index)) => {
                let method = self.definition(&function, function.receiver.as_ref());
                self.composites[index].methods.push(method);
            }
            _ => text = self.definition(&function, None),
        }
        self.functions.push(function);
        text
    }

    fn choose_signature(&mut self) -> Function {
        let receiver = match self.choices.below(4) {
            0 => None,
            1 => self.type_where(|ty| matches!(ty, Ty::Interface(_))),
            _ => self.type_where(|ty| matches!(ty, Ty::Composite(..) | Ty::Interface(_))),
        };
        let is_pure = self.profile.has(Feature::Conditions) && self.choices.chance(25);
        self.frame.is_pure = is_pure;
        let is_recursive = receiver.is_none() && !is_pure && self.choices.chance(15);
        let mut parameters = Vec::from_iter(is_recursive.then_some(Ty::INT));
        for _ in 0..self.choices.between(usize::from(receiver.is_none()), 3) {
            parameters.push(if is_recursive {
                self.data_type()
            } else {
                self.parameter_type()
            });
        }
        let mut result = match self.choices.below(6) {
            0 if !is_pure && !is_recursive => Ty::Void,
            1 | 2 if !is_recursive => self.type_where(|_| true).unwrap_or(Ty::INT),
            _ => self.data_type(),
        };
        // A function of a type in the palette can also be used as a value.
        if !is_recursive
            && self.choices.chance(50)
            && let Some(Ty::Function(taken, given)) =
                self.type_where(|ty| matches!(ty, Ty::Function(..)))
        {
            (parameters, result) = (taken, Ty::clone(&given));
        }
        self.frame.is_pure = false;
        let is_overloaded = self.edition.has_overloading()
            && self.profile.has(Feature::Extras)
            && !parameters.is_empty();
        Function {
            name: if is_overloaded {
                "either".to_owned()
            } else {
                self.fresh_name("do")
            },
            label: is_overloaded.then(|| self.fresh_name("with")),
            is_entitled: self.edition.has_entitlements()
                && receiver.is_some()
                && self.choices.chance(25),
            receiver,
            parameters,
            result,
            is_pure,
            is_recursive,
            is_called: false,
        }
    }

    fn parameter_type(&mut self) -> Ty {
        let ty = self.type_where(|_| true).unwrap_or(Ty::INT);
        let is_lent = self
            .profile
            .weight(Feature::References, when(ty.is_resource(), 50));
        if !ty.is_optional() && self.choices.chance(is_lent) {
            return ty.reference(Authority::Full);
        }
        ty
    }

    fn declare_requirement(&mut self, kind: Kind, function: &Function) {
        let has_default = self.edition.has_entitlements() && self.choices.chance(25);
        let outer = self.enter_function(function.is_pure);
        if let Some(key) = self.interface(kind).map(|it| it.field.ty.clone()) {
            self.declare_as("self.key", &key, Binding::Fixed);
        }
        let header = self.header(function);
        let conditions = self.conditions(&function.result);
        let body = if has_default {
            self.body(&function.result, 1)
        } else {
            String::new()
        };
        self.leave_function(outer);
        let requirement = match conditions.clone() + &body {
            // Without a statement, the body of a `Void` function would be no default.
            _ if has_default => format!("{header} {{\n{conditions}let unused = 0\n{body}}}\n"),
            inside if inside.is_empty() => format!("{header}\n"),
            inside => format!("{header} {{\n{inside}}}\n"),
        };
        for index in self.conformers(kind) {
            if !has_default || self.choices.chance(40) {
                let method = self.definition(function, Some(&Ty::Composite(kind, index)));
                self.composites[index].methods.push(method);
            }
        }
        let interfaces = self.interfaces.iter_mut();
        for interface in interfaces.filter(|it| it.kind == kind) {
            interface.requirements.push(requirement.clone());
        }
    }

    fn definition(&mut self, function: &Function, receiver: Option<&Ty>) -> String {
        let outer = self.enter_function(function.is_pure);
        if let Some(receiver) = receiver {
            self.declare_as("self", receiver, Binding::Fixed);
        }
        let header = self.header(function);
        let conditions = self.conditions(&function.result);
        let recursion = match function.is_recursive {
            true => self.recursion(function, &self.qualified(&function.name)),
            false => String::new(),
        };
        let count = self.choices.between(0, 1 + self.profile.size);
        let body = self.body(&function.result, count);
        self.leave_function(outer);
        format!("{header} {{\n{conditions}{recursion}{body}}}\n")
    }

    /// The statements by which a function that has just been entered stops or calls itself.
    fn recursion(&mut self, function: &Function, callee: &str) -> String {
        let counter = self.variables[self.frame.first_variable].name.clone();
        let base = self.value(&function.result, 1);
        let label = function.label.as_ref().map(|label| format!("{label}: "));
        let mut arguments = vec![format!("{}{counter} - 1", label.unwrap_or_default())];
        for ty in &function.parameters[1..] {
            arguments.push(self.argument(ty, 1));
        }
        let call = format!("{callee}({})", arguments.join(", "));
        let name = self.declare(&function.result, Binding::Let);
        format!("if {counter} <= 0 {{\nreturn {base}\n}}\nlet {name} = {call}\n")
    }

    /// Starts a function, and returns the frame around it.
    pub(super) fn enter_function(&mut self, is_pure: bool) -> Frame {
        let inner = Frame {
            first_variable: self.variables.len(),
            block_start: self.variables.len(),
            loop_start: None,
            result: None,
            is_pure,
            nesting: self.frame.nesting + 1,
        };
        std::mem::replace(&mut self.frame, inner)
    }

    pub(super) fn leave_function(&mut self, outer: Frame) {
        self.variables.truncate(self.frame.first_variable);
        self.frame = outer;
    }

    /// Runs `write` where only code without effects is allowed.
    pub(super) fn purely<T>(&mut self, write: impl FnOnce(&mut Self) -> T) -> T {
        let was_pure = std::mem::replace(&mut self.frame.is_pure, true);
        let written = write(self);
        self.frame.is_pure = was_pure;
        written
    }

    fn header(&mut self, function: &Function) -> String {
        let access = match function.is_entitled {
            true => format!("access({})", self.qualified("E")),
            false => self.public().to_owned(),
        };
        let is_view = function.is_pure && self.edition.has_view_functions();
        let view = if is_view { " view" } else { "" };
        let label = function.label.as_deref();
        let signature = self.signature(label, &function.parameters, &function.result);
        format!("{access}{view} fun {}{signature}", function.name)
    }

    /// Declares the parameters, and returns what follows a function's name.
    fn signature(&mut self, mut label: Option<&str>, parameters: &[Ty], result: &Ty) -> String {
        let mut list = Vec::new();
        for ty in parameters {
            let name = self.declare_parameter(ty);
            list.push(format!(
                "{} {name}: {}",
                label.take().unwrap_or("_"),
                self.annotation(ty)
            ));
        }
        match result {
            Ty::Void => format!("({})", list.join(", ")),
            _ => format!("({}): {}", list.join(", "), self.annotation(result)),
        }
    }

    fn conditions(&mut self, result: &Ty) -> String {
        let mut text = String::new();
        let percent = self.profile.weight(Feature::Conditions, 60);
        if self.choices.chance(percent) {
            let test = self.purely(Self::likely_test);
            text += &format!("pre {{\n{test}: \"refused\"\n}}\n");
        }
        if !self.choices.chance(percent) {
            return text;
        }
        // By now the function has given away its resource parameters.
        let in_scope = self.variables.clone();
        for index in self.owned_resources(self.frame.first_variable) {
            self.variables[index].is_usable = false;
        }
        let earlier = self.purely(|this| {
            let place = this.place_where(|_, place| place.ty.is_plain())?;
            Some((this.render(&place, 0), place.ty))
        });
        if *result != Ty::Void && !result.is_resource() {
            self.declare_as("result", result, Binding::Fixed);
        }
        let mut test = self.purely(Self::likely_test);
        if let Some((place, ty)) = earlier {
            let is_strict = self.is_risky();
            let rest = if is_strict {
                String::new()
            } else {
                format!(" || {test}")
            };
            test = format!("before({place}) == {place}{rest}");
            let is_noted = self.event_payload.as_ref() == Some(&ty) && !self.frame.is_pure;
            if is_noted && self.edition.has_emit_conditions() {
                test += &format!("\nemit Noted(value: before({place}))");
            }
        }
        self.variables = in_scope;
        text + &format!("post {{\n{test}\n}}\n")
    }

    /// A test that usually holds.
    pub(super) fn likely_test(&mut self) -> String {
        if self.is_risky() {
            return self.test(1);
        }
        let number = self.number_type();
        let operand = self.expression(&Ty::Number(number), 1);
        let bound = number.typed_literal(&self.constant(number, 100));
        format!("{operand} != {bound}")
    }

    /// The statements of a function that has been entered, up to its last `return`.
    fn body(&mut self, result: &Ty, count: usize) -> String {
        if self.frame.is_pure {
            return format!("return {}\n", self.value(result, 2));
        }
        self.frame.result = Some(result.clone());
        let statements = self.statements(count);
        let exit = self.exit_with(result);
        statements + &exit
    }

    pub(super) fn closure(&mut self, parameters: &[Ty], result: &Ty) -> String {
        format!("(fun {})", self.function_value(parameters, result))
    }

    /// The signature and the body of a function that may capture variables.
    pub(super) fn function_value(&mut self, parameters: &[Ty], result: &Ty) -> String {
        let donor = self.donor.take();
        let outer = self.enter_function(false);
        let signature = self.signature(None, parameters, result);
        let count = if self.frame.nesting > 2 {
            0
        } else {
            self.choices.below(3)
        };
        let body = self.body(result, count);
        self.leave_function(outer);
        self.donor = donor;
        format!("{signature} {{\n{body}}}")
    }

    /// Whether the method can be called on what the place holds.
    fn accepts_receiver(&self, function: &Function, place: &Place) -> bool {
        let is_barred =
            function.is_entitled && matches!(place.ty, Ty::Reference(Authority::None, _));
        let receiver = function.receiver.as_ref();
        !is_barred && receiver.is_some_and(|ty| self.can_borrow_as(place.target(), ty))
    }

    /// A declared function or a bound method as a value.
    pub(super) fn function_name(&mut self, ty: &Ty, _depth: usize) -> Option<String> {
        let index = self.function_where(|function| {
            function.label.is_none()
                && !function.is_pure
                && !function.receiver.as_ref().is_some_and(Ty::is_resource)
                && *ty == Ty::Function(function.parameters.clone(), function.result.clone().into())
        })?;
        self.callee(index)
    }

    fn function_where(&mut self, test: impl Fn(&Function) -> bool) -> Option<usize> {
        let fits = |index: &usize| {
            let function = &self.functions[*index];
            test(function) && (function.is_pure || !self.frame.is_pure)
        };
        let candidates: Vec<usize> = (0..self.functions.len()).filter(fits).collect();
        self.choices.pick_any(&candidates)
    }

    fn callee(&mut self, index: usize) -> Option<String> {
        let function = self.functions[index].clone();
        if function.receiver.is_none() {
            return Some(self.qualified(&function.name));
        }
        let place = self.place_where(|this, place| this.accepts_receiver(&function, place))?;
        Some(format!("{}.{}", self.render(&place, 0), function.name))
    }

    pub(super) fn call(&mut self, ty: &Ty, depth: usize) -> Option<String> {
        let index = self.function_where(|function| function.result == *ty)?;
        self.call_function(index, depth)
    }

    fn call_function(&mut self, index: usize, depth: usize) -> Option<String> {
        let function = self.functions[index].clone();
        let mut lent = Vec::new();
        for ty in function
            .parameters
            .iter()
            .filter(|it| it.refers_to_resource())
        {
            lent.push(self.read(ty, 0).or_else(|| self.borrow(ty, 0))?);
        }
        let callee = self.callee(index)?;
        let mut arguments = Vec::new();
        for (position, ty) in function.parameters.iter().enumerate() {
            arguments.push(match position {
                0 if function.is_recursive && self.is_risky() => self.expression(ty, depth),
                0 if function.is_recursive => self.choices.between(1, 4).to_string(),
                _ if ty.refers_to_resource() => lent.remove(0),
                _ => self.argument(ty, depth),
            });
        }
        self.functions[index].is_called = true;
        let label = function.label.map(|label| format!("{label}: "));
        Some(format!(
            "{callee}({}{})",
            label.unwrap_or_default(),
            arguments.join(", ")
        ))
    }

    /// A call of a function value.
    pub(super) fn call_value(&mut self, ty: &Ty, depth: usize) -> Option<String> {
        let place = self.place_where(
            |_, place| matches!(&place.ty, Ty::Function(_, result) if **result == *ty),
        )?;
        Some(self.call_place(&place, depth))
    }

    pub(super) fn call_place(&mut self, place: &Place, depth: usize) -> String {
        let callee = self.render(place, 0);
        let Ty::Function(parameters, _) = &place.ty else {
            return callee;
        };
        format!("{callee}({})", self.arguments(parameters, depth))
    }

    pub(super) fn call_statement(&mut self) -> Option<String> {
        let index = self.function_where(|_| true)?;
        self.call_and_use(index)
    }

    /// A call of a method through `?.`, whose arguments are evaluated only if there is a receiver.
    pub(super) fn optional_call(&mut self) -> Option<String> {
        let index = self.function_where(|function| {
            let is_data = |ty: &Ty| !ty.is_resource() && !ty.refers_to_resource();
            function.label.is_none()
                && function
                    .parameters
                    .iter()
                    .chain([&function.result])
                    .all(is_data)
        })?;
        let function = self.functions[index].clone();
        let holder = function.receiver?.optional();
        let receiver = match self.read(&holder, 0) {
            Some(receiver) => receiver,
            None if holder.is_resource() => return None,
            None => self.expression(&holder, 1),
        };
        let arguments = self.arguments(&function.parameters, 1);
        Some(format!("log({receiver}?.{}({arguments}))", function.name))
    }

    /// A local function that calls itself, and may capture variables.
    pub(super) fn recursive_closure(&mut self) -> Option<String> {
        let function = Function {
            name: self.fresh_name("again"),
            label: None,
            receiver: None,
            parameters: vec![Ty::INT, self.data_type()],
            result: self.data_type(),
            is_pure: false,
            is_entitled: false,
            is_recursive: true,
            is_called: true,
        };
        let outer = self.enter_function(false);
        let signature = self.signature(None, &function.parameters, &function.result);
        let body = self.recursion(&function, &function.name) + &self.body(&function.result, 1);
        self.leave_function(outer);
        let (name, argument) = (&function.name, self.argument(&function.parameters[1], 1));
        Some(format!(
            "fun {name}{signature} {{\n{body}}}\nlog({name}(2, {argument}))"
        ))
    }

    pub(super) fn arguments(&mut self, parameters: &[Ty], depth: usize) -> String {
        let arguments = parameters.iter().map(|ty| self.argument(ty, depth));
        arguments.collect::<Vec<_>>().join(", ")
    }

    /// A call that takes the resource which is being moved.
    pub(super) fn call_with_donor(&mut self, moved: &Ty) -> Option<String> {
        let index = self.function_where(|function| function.parameters.contains(moved))?;
        self.call_and_use(index)
    }

    fn call_and_use(&mut self, index: usize) -> Option<String> {
        let call = self.call_function(index, 1)?;
        Some(match self.functions[index].result.clone() {
            Ty::Void => call,
            result if !result.has_parts() && self.choices.chance(50) => format!("log({call})"),
            result => self.bind(&result, &call),
        })
    }

    /// Calls of the functions that nothing has called yet, with what those calls need.
    pub(super) fn remaining_calls(&mut self) -> String {
        let mut text = String::new();
        for index in (0..self.functions.len()).rev() {
            let function = self.functions[index].clone();
            if function.is_called {
                continue;
            }
            let lent = function.parameters.iter().filter_map(|ty| match ty {
                Ty::Reference(_, target) if target.is_resource() => Some(&**target),
                _ => None,
            });
            for ty in function.receiver.iter().chain(lent) {
                if self.place_where(|_, place| place.ty == *ty).is_none() {
                    text += &(self.declaration_of(ty) + "\n");
                }
            }
            text.extend(self.call_and_use(index).map(|call| call + "\n"));
        }
        text
    }
}
