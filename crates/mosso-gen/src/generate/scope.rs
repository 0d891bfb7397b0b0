//! Variables in scope, and the places that can be reached from them.

use super::Generator;
use super::declarations::Storage;
use super::types::{Authority, Ty};

/// How many fields, elements and unwraps a place may have after its variable.
const MAX_STEPS: usize = 3;

#[derive(Clone)]
pub(super) struct Variable {
    pub(super) name: String,
    pub(super) ty: Ty,
    pub(super) binding: Binding,
    /// False once the variable has been moved, or may refer to something that has.
    pub(super) is_usable: bool,
    pub(super) is_parameter: bool,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Binding {
    Let,
    Var,
    /// `self`, or a loop's counter: the function neither assigns it nor owns what it holds.
    Fixed,
    /// A global variable or a field of the contract.
    Global,
}

/// The function whose body is being written.
#[derive(Clone, Default)]
pub(super) struct Frame {
    /// The index of its first variable. Earlier ones are captured or global.
    pub(super) first_variable: usize,
    /// The index of the innermost block's first variable.
    pub(super) block_start: usize,
    /// The index of the first variable inside the innermost loop.
    pub(super) loop_start: Option<usize>,
    /// The type that `return` takes, where one may stand.
    pub(super) result: Option<Ty>,
    /// Whether the code must have no effects.
    pub(super) is_pure: bool,
    /// The number of blocks and function expressions around the code.
    pub(super) nesting: usize,
}

/// A variable and a path from it.
#[derive(Clone)]
pub(super) struct Place {
    pub(super) variable: usize,
    steps: Vec<Step>,
    pub(super) ty: Ty,
    pub(super) is_assignable: bool,
    /// Whether the path goes through something that is likely to be missing.
    is_risky: bool,
}

#[derive(Clone)]
enum Step {
    Field(String),
    Element(Option<usize>),
    Entry(Ty),
    Unwrap,
}

impl Place {
    pub(super) fn is_variable(&self) -> bool {
        self.steps.is_empty()
    }

    /// The type of what the place holds, or of what that refers to.
    pub(super) fn target(&self) -> &Ty {
        match &self.ty {
            Ty::Reference(_, target) => target,
            ty => ty,
        }
    }

    pub(super) fn is_reference(&self) -> bool {
        matches!(self.ty, Ty::Reference(..))
    }

    fn then(&self, step: Step, ty: Ty, is_assignable: bool) -> Place {
        let mut next = self.clone();
        next.steps.push(step);
        next.ty = ty;
        // Nothing behind a `!` is the target of an assignment.
        let is_forced = next.steps.iter().any(|step| matches!(step, Step::Unwrap));
        next.is_assignable = is_assignable && !is_forced;
        next
    }
}

impl Generator {
    pub(super) fn fresh_name(&mut self, prefix: &str) -> String {
        self.names += 1;
        format!("{prefix}{}", self.names)
    }

    /// Brings a new variable into scope. Only those that own a resource are named `r1`, `r2` and
    /// so on, which is how the mutator finds them.
    pub(super) fn declare(&mut self, ty: &Ty, binding: Binding) -> String {
        let name = self.fresh_name(match binding {
            Binding::Fixed => "i",
            _ if ty.is_resource() => "r",
            _ => "v",
        });
        self.declare_as(&name, ty, binding);
        name
    }

    pub(super) fn declare_as(&mut self, name: &str, ty: &Ty, binding: Binding) {
        self.variables.push(Variable {
            name: name.to_owned(),
            ty: ty.clone(),
            binding,
            is_usable: true,
            is_parameter: false,
        });
    }

    /// The indices of the variables from `start` on that still own a resource.
    pub(super) fn owned_resources(&self, start: usize) -> Vec<usize> {
        let owns = |index: &usize| {
            let variable = &self.variables[*index];
            variable.is_usable
                && variable.ty.is_resource()
                && matches!(variable.binding, Binding::Let | Binding::Var)
        };
        (start..self.variables.len()).filter(owns).collect()
    }

    /// A place that passes the test. Recent variables are preferred, so that values flow.
    pub(super) fn place_where(&mut self, test: impl Fn(&Self, &Place) -> bool) -> Option<Place> {
        let allows_risk = self.is_risky();
        let mut places = Vec::new();
        for (index, variable) in self.variables.iter().enumerate() {
            let is_captured =
                index < self.frame.first_variable && variable.binding != Binding::Global;
            if variable.is_usable && !(is_captured && variable.ty.is_resource()) {
                let root = Place {
                    variable: index,
                    steps: Vec::new(),
                    ty: variable.ty.clone(),
                    is_assignable: matches!(variable.binding, Binding::Var | Binding::Global),
                    is_risky: false,
                };
                self.collect_places(root, &mut places);
            }
        }
        places.retain(|place| (allows_risk || !place.is_risky) && test(self, place));
        if places.is_empty() {
            return None;
        }
        let count = places.len();
        let back = self.choices.below(count).min(self.choices.below(2 * count));
        Some(places.swap_remove(count - 1 - back))
    }

    /// Whether `append`, `remove` and assignment may change the container in the place.
    pub(super) fn may_change(&self, place: &Place) -> bool {
        let is_read_only = self.edition.has_entitlements()
            && matches!(place.ty, Ty::Reference(Authority::None, _));
        !self.frame.is_pure && !is_read_only
    }

    /// Whether the parts of what the place refers to are themselves seen as references.
    pub(super) fn lends_parts(&self, place: &Place) -> bool {
        self.edition.has_entitlements() && place.is_reference()
    }

    /// The type that a part of type `part` has when it is read through `parent`.
    pub(super) fn part_type(&self, parent: &Place, part: &Ty, is_mapped: bool) -> Option<Ty> {
        if !self.lends_parts(parent) {
            return Some(part.clone());
        }
        match &parent.ty {
            // The entitlements of a reference inside a reference follow rules of their own.
            _ if matches!(part.core(), Ty::Reference(..)) => None,
            _ if !part.has_parts() => Some(part.clone()),
            Ty::Reference(authority, _) if is_mapped => Some(part.reference(*authority)),
            _ => Some(part.reference(Authority::None)),
        }
    }

    fn collect_places(&self, place: Place, places: &mut Vec<Place>) {
        if place.steps.len() < MAX_STEPS {
            for part in self.parts(&place) {
                self.collect_places(part, places);
            }
        }
        places.push(place);
    }

    fn parts(&self, place: &Place) -> Vec<Place> {
        let part = |step: Step, ty: &Ty, is_assignable: bool, is_mapped: bool| {
            let seen = self.part_type(place, ty, is_mapped)?;
            let is_assignable = is_assignable && seen == *ty;
            Some(place.then(step, seen, is_assignable))
        };
        let may_change = self.may_change(place);
        match place.target() {
            Ty::Array(element, length) => {
                Vec::from_iter(part(Step::Element(*length), element, may_change, false))
            }
            Ty::Dictionary(key, value) => {
                let step = Step::Entry(Ty::clone(key));
                Vec::from_iter(part(step, &value.optional(), may_change, false))
            }
            // Unwrapping would move a resource.
            Ty::Optional(inner) if !inner.is_resource() => {
                let mut unwrapped = place.then(Step::Unwrap, Ty::clone(inner), false);
                unwrapped.is_risky |= !matches!(place.steps.last(), Some(Step::Entry(_)));
                vec![unwrapped]
            }
            target => {
                let is_own = self.variables[place.variable].name == "self" && place.is_variable();
                let fields = self.fields_of(target).iter();
                let parts = fields.filter_map(|field| {
                    let is_assignable = match field.storage {
                        Storage::Open | Storage::Accessors | Storage::Synthetic => true,
                        Storage::Guarded | Storage::Mapped => is_own,
                        Storage::Constant => false,
                    };
                    let step = Step::Field(field.name.clone());
                    part(
                        step,
                        &field.ty,
                        is_assignable,
                        field.storage == Storage::Mapped,
                    )
                });
                parts.collect()
            }
        }
    }

    /// The place as an expression. Its indices are expressions up to `depth` deep.
    pub(super) fn render(&mut self, place: &Place, depth: usize) -> String {
        let mut text = self.variables[place.variable].name.clone();
        for (position, step) in place.steps.iter().enumerate() {
            let suffix = match step {
                Step::Field(name) => format!(".{name}"),
                Step::Unwrap => "!".to_owned(),
                Step::Element(length) => format!("[{}]", self.index(&text, *length, depth)),
                Step::Entry(key) => {
                    let is_forced = position + 1 < place.steps.len();
                    if is_forced && !self.is_risky() {
                        format!("[{}]", self.usual_key(key))
                    } else {
                        format!("[{}]", self.key(key, depth))
                    }
                }
            };
            text.push_str(&suffix);
        }
        text
    }

    /// An index into `array`, which is seldom empty.
    pub(super) fn index(&mut self, array: &str, length: Option<usize>, depth: usize) -> String {
        if self.is_risky() {
            return match self.choices.below(4) {
                0 => format!("{array}.length"),
                1 => self.choices.pick(&["1", "2", "3", "-1"]).to_owned(),
                _ => {
                    let ty = Ty::Number(self.integer_type());
                    self.expression(&ty, depth)
                }
            };
        }
        match self.choices.below(8) {
            0..4 => self.choices.below(length.unwrap_or(1)).to_string(),
            4 | 5 => format!("{array}.length - 1"),
            6 => format!("{array}.length / 2"),
            _ => format!(
                "({} & 7) % {array}.length",
                self.expression(&Ty::INT, depth)
            ),
        }
    }
}
