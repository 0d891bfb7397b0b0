//! Creating, moving and destroying resources.
//!
//! Only the block that declares a resource variable moves out of it, and never under a condition
//! that it does not also spell out in full. Inner blocks exchange its value instead. So each
//! resource is used exactly once on every path.

use super::Generator;
use super::scope::{Binding, Place};
use super::types::{Kind, Ty};

/// The resource that the current statement is moving, until an expression takes it.
pub(super) struct Donor {
    name: String,
    ty: Ty,
}

type Production = fn(&mut Generator) -> Option<String>;

impl Generator {
    /// An expression that yields a resource of exactly this type.
    pub(super) fn resource(&mut self, ty: &Ty, depth: usize) -> String {
        if let Some(donor) = self.donor.take_if(|donor| donor.ty == *ty) {
            return donor.name;
        }
        let found = match self.choices.below(6) {
            0 | 1 if depth > 0 => self.call(ty, depth - 1),
            2 if depth > 0 => self.take_from_container(ty, depth - 1),
            _ => None,
        };
        found.unwrap_or_else(|| self.construct(ty, depth))
    }

    pub(super) fn has_donor(&self, ty: &Ty) -> bool {
        self.donor.as_ref().is_some_and(|donor| donor.ty == *ty)
    }

    /// Takes a variable out of scope because its resource is about to move.
    pub(super) fn give_up(&mut self, index: usize) -> String {
        self.variables[index].is_usable = false;
        self.retire_references();
        self.variables[index].name.clone()
    }

    /// Stops using references that a move may have invalidated.
    pub(super) fn retire_references(&mut self) {
        if !self.edition.moves_invalidate_references() && self.choices.chance(50) {
            return;
        }
        for variable in &mut self.variables {
            if variable.ty.refers_to_resource() && !variable.is_parameter {
                variable.is_usable = false;
            }
        }
    }

    pub(super) fn resource_statement(&mut self) -> Option<String> {
        let is_empty_handed = self.owned_resources(self.frame.first_variable).is_empty();
        let productions: [(usize, Production); 7] = [
            (if is_empty_handed { 16 } else { 2 }, |this| {
                let ty = this.resource_type()?;
                Some(this.declaration_of(&ty))
            }),
            (8, Self::move_variable),
            (4, Self::exchange),
            (2, Self::swap_resources),
            (2, Self::force_into),
            (3, Self::change_resource_array),
            (3, Self::inspect_resource),
        ];
        self.choices.weighted(&productions)(self)
    }

    /// Moves the resource out of a variable of this block.
    fn move_variable(&mut self) -> Option<String> {
        let owned = self.owned_resources(self.frame.block_start);
        let index = self.choices.pick_any(&owned)?;
        let ty = self.variables[index].ty.clone();
        let name = self.give_up(index);
        Some(match (&ty, self.choices.below(10)) {
            (Ty::Optional(inner), 0..5) => self.unwrap_resource(&name, inner),
            (Ty::Any(_) | Ty::Interface(_), 0..6) => self.downcast_resource(&name, &ty),
            (_, 0) => format!("destroy {name}"),
            (_, 1) => {
                let test = self.test(1);
                let arms = [(); 2].map(|()| self.in_own_block(|this| this.hand_over(&name, &ty)));
                format!("if {test} {{\n{}}} else {{\n{}}}", arms[0], arms[1])
            }
            _ => self.hand_over(&name, &ty),
        })
    }

    fn in_own_block(&mut self, write: impl FnOnce(&mut Self) -> String) -> String {
        let start = self.variables.len();
        let text = write(self) + "\n" + &self.wind_up(start);
        self.variables.truncate(start);
        text
    }

    fn unwrap_resource(&mut self, name: &str, inner: &Ty) -> String {
        if self.is_risky() {
            self.bind(inner, &format!("{name}!"))
        } else if self.is_risky() {
            self.bind(inner, &format!("{name} ?? panic(\"nothing\")"))
        } else if self.edition.has_destructors() {
            // In the classic edition, a failed binding leaves the variable to be destroyed.
            format!(
                "{} else {{\ndestroy {name}\n}}",
                self.with_unwrapped(inner, name)
            )
        } else {
            self.with_unwrapped(inner, name)
        }
    }

    fn downcast_resource(&mut self, name: &str, ty: &Ty) -> String {
        let target = self.subtype(ty);
        let annotation = self.annotation(&target);
        if self.is_risky() {
            return self.bind(&target, &format!("{name} as! {annotation}"));
        }
        let found = self.with_unwrapped(&target, &format!("{name} as? {annotation}"));
        format!("{found} else {{\ndestroy {name}\n}}")
    }

    /// Statements that move the named resource into a call, a container or a new variable.
    fn hand_over(&mut self, name: &str, ty: &Ty) -> String {
        self.donor = Some(Donor {
            name: name.to_owned(),
            ty: ty.clone(),
        });
        let text = match self.choices.below(5) {
            0 | 1 => self.call_with_donor(ty),
            2 => self.exchange(),
            3 => self.change_resource_array(),
            _ => {
                let holder = self.type_where(|it| it != ty && it.is_resource());
                holder.map(|holder| self.declaration_of(&holder))
            }
        };
        let mut text = text.unwrap_or_default();
        if self.donor.take().is_some() {
            let wider = self.choices.pick(&self.palette);
            let wider = if self.is_subtype(ty, &wider) {
                wider
            } else {
                ty.clone()
            };
            let annotation = self.annotation(&wider);
            let new = self.declare(&wider, Binding::Var);
            text += &format!("\nvar {new}: {annotation} <- {name}");
        }
        text
    }

    fn resource_slot(&mut self, test: impl Fn(&Ty) -> bool) -> Option<Place> {
        let slot =
            self.place_where(|_, it| it.is_assignable && it.ty.is_resource() && test(&it.ty));
        self.retire_references();
        slot
    }

    /// Writes the new value for a slot, without using the variable that holds the slot.
    fn value_for(&mut self, slot: &Place) -> String {
        self.note_write(&slot.ty);
        self.variables[slot.variable].is_usable = false;
        let value = self.value(&slot.ty, 1);
        self.variables[slot.variable].is_usable = true;
        value
    }

    fn exchange(&mut self) -> Option<String> {
        let slot = self.resource_slot(|_| true)?;
        let target = self.render(&slot, 1);
        let value = self.value_for(&slot);
        let exchange = self.bind(&slot.ty, &format!("{target} <- {value}"));
        // Only its owner shows whether what was taken out still counts as inside.
        let access = match &slot.ty {
            Ty::Composite(..) => ".",
            Ty::Optional(inner) if matches!(**inner, Ty::Composite(..)) => "?.",
            _ => return Some(exchange),
        };
        let taken = &self.variables.last()?.name;
        Some(format!("{exchange}\nlog({taken}{access}owner == nil)"))
    }

    fn swap_resources(&mut self) -> Option<String> {
        let left = self.resource_slot(|_| true)?;
        let right = self.resource_slot(|ty| *ty == left.ty)?;
        self.note_write(&left.ty);
        Some(format!(
            "{} <-> {}",
            self.render(&left, 1),
            self.render(&right, 1)
        ))
    }

    fn force_into(&mut self) -> Option<String> {
        let slot = self.resource_slot(Ty::is_optional)?;
        let target = self.purely(|this| this.render(&slot, 0));
        let assignment = format!("{target} <-! {}", self.value_for(&slot));
        if self.is_risky() {
            return Some(assignment);
        }
        Some(format!("if {target} == nil {{\n{assignment}\n}}"))
    }

    fn change_resource_array(&mut self) -> Option<String> {
        self.retire_references();
        let place = self.place_where(|this, place| {
            matches!(place.target(), Ty::Array(element, None) if element.is_resource())
                && this.may_change(place)
        })?;
        let Ty::Array(element, _) = place.target() else {
            return None;
        };
        self.note_write(element);
        let array = self.purely(|this| this.render(&place, 0));
        Some(match self.choices.below(4) {
            0 if self.donor.is_none() => {
                let removal = self.removal(&array);
                let block = self.in_own_block(|this| this.bind(element, &removal));
                format!("if {array}.length > 1 {{\n{block}}}")
            }
            1 => {
                let position = self.position(&array);
                format!(
                    "{array}.insert(at: {position}, {})",
                    self.argument(element, 1)
                )
            }
            _ => format!("{array}.append({})", self.argument(element, 1)),
        })
    }

    fn inspect_resource(&mut self) -> Option<String> {
        // The compiler answers by itself where it knows the class, so prefer places where it cannot.
        let is_abstract =
            |ty: &Ty| matches!(ty, Ty::Interface(Kind::Resource) | Ty::Any(Kind::Resource));
        let is_class = |ty: &Ty| matches!(ty, Ty::Composite(Kind::Resource, _));
        let place = (self.place_where(|_, it| is_abstract(it.target())))
            .or_else(|| self.place_where(|_, it| is_class(it.target())))?;
        let class = self.type_where(is_class)?;
        let test = format!("isInstance(Type<{}>())", self.annotation(&class));
        let members = [
            &*test,
            "getType()",
            "getType().identifier",
            "uuid",
            "owner?.address",
        ];
        let member = match place.target() {
            Ty::Any(_) => self.choices.pick(&members[..3]),
            _ => self.choices.pick(&members),
        };
        Some(format!("log({}.{member})", self.render(&place, 1)))
    }
}
