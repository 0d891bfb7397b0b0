//! Reading and writing variables, fields, elements and entries.

use mosso_check::tree::{Expr, ExprKind, Field, LocalId, Place};
use mosso_check::{Class, ClassMember, GlobalId, GlobalKind};
use mosso_runtime::Fault;
use mosso_types::{Selector, TypeId};

use super::{Flow, Lowerer};
use crate::{Op, Slot, Type, ValueId};

/// A place whose operands have been evaluated.
#[derive(Clone, Copy)]
enum Location {
    Local(LocalId),
    /// The cell of a captured variable.
    Cell(ValueId),
    Global(GlobalId),
    Slot(ValueId, u32),
    Named(ValueId, Selector),
    Element(ValueId, ValueId),
    Entry(ValueId, ValueId),
}

impl Location {
    fn container(&mut self) -> Option<&mut ValueId> {
        match self {
            Self::Local(_) | Self::Cell(_) | Self::Global(_) => None,
            Self::Slot(container, _)
            | Self::Named(container, _)
            | Self::Element(container, _)
            | Self::Entry(container, _) => Some(container),
        }
    }
}

impl Lowerer<'_> {
    pub(super) fn read(&mut self, place: &Place, ty: Type) -> Flow<ValueId> {
        let location = self.locate(place)?;
        let location = self.reach(place, location);
        self.load(location, ty)
    }

    pub(super) fn take(&mut self, place: &Place, ty: Type) -> Flow<ValueId> {
        let location = self.locate(place)?;
        let location = self.reach(place, location);
        let nothing = self.nothing();
        let taken = self.exchange(location, nothing);
        Ok(self.present(taken, ty))
    }

    pub(super) fn replace(&mut self, place: &Place, value: &Expr, ty: Type) -> Flow<ValueId> {
        let location = self.locate(place)?;
        let new = self.expression(value)?;
        let location = self.reach(place, location);
        self.note_move(new);
        let old = if let Location::Named(..) = location {
            // A setter gives nothing back.
            let old = self.load(location, ty)?;
            self.exchange(location, new);
            old
        } else {
            let old = self.exchange(location, new);
            let old = self.present(old, ty);
            self.widen_if_covariant(location, old)
        };
        self.note_move(old);
        Ok(old)
    }

    pub(super) fn assign(&mut self, place: &Place, value: &Expr) -> Flow<()> {
        let location = self.locate(place)?;
        let new = self.expression(value)?;
        let location = self.reach(place, location);
        let is_resource = self.types.is_resource(value.ty);
        if is_resource && !matches!(location, Location::Slot(..)) {
            let old = self.exchange(location, new);
            self.perform(Op::CheckVacant, &[old]);
            return Ok(());
        }
        self.overwrite(location, new, is_resource)
    }

    pub(super) fn swap(&mut self, left: &Expr, right: &Expr) -> Flow<()> {
        let (ExprKind::Read(left_place), ExprKind::Read(right_place)) = (&left.kind, &right.kind)
        else {
            return Err(self.unreachable());
        };
        let (first, second) = (self.locate(left_place)?, self.locate(right_place)?);
        let mut first = self.reach(left_place, first);
        let mut second = self.reach(right_place, second);
        let from_left = self.at(left.span, |this| this.load(first, this.ty(left.ty)))?;
        let from_right = self.at(right.span, |this| this.load(second, this.ty(right.ty)))?;
        self.note_move(from_left);
        self.note_move(from_right);
        let for_left = self.adapt(from_right, right.ty, left.ty);
        let for_right = self.adapt(from_left, left.ty, right.ty);
        if !self.types.is_resource(left.ty) {
            self.overwrite(first, for_left, false)?;
            return self.overwrite(second, for_right, false);
        }
        self.exchange(first, for_left);
        self.exchange(second, for_right);
        if let (Some(&mut ours), Some(&mut theirs)) = (first.container(), second.container()) {
            self.perform(Op::Readopt, &[ours, theirs, for_left]);
        }
        Ok(())
    }

    /// Gives a swapped value the type of its new place, which differs by an optional at most.
    fn adapt(&mut self, value: ValueId, from: TypeId, to: TypeId) -> ValueId {
        if self.types.as_optional(from) == Some(to) {
            self.force(value, self.ty(to))
        } else {
            self.widen(value, from, to)
        }
    }

    fn note_move(&mut self, value: ValueId) {
        if self.types.is_resource(self.function.ty(value).id) {
            self.perform(Op::Move, &[value]);
        }
    }

    fn present(&mut self, value: ValueId, ty: Type) -> ValueId {
        self.perform(Op::CheckPresent(Fault::Uninitialized), &[value]);
        self.retype(value, ty)
    }

    /// An array or dictionary of a subtype holds values with too few optional wraps.
    fn widen_if_covariant(&mut self, location: Location, value: ValueId) -> ValueId {
        let ty = self.function.ty(value);
        let needed = self.types.strip_optionals(ty.id).1;
        match (location, needed) {
            (Location::Element(..), 1..) | (Location::Entry(..), 2..) => {
                self.emit(Op::Widen, &[value], ty)
            }
            _ => value,
        }
    }

    fn locate(&mut self, place: &Place) -> Flow<Location> {
        Ok(match place {
            &Place::Local(local) if self.frame.tree.local(local).in_cell => {
                Location::Cell(self.home(local))
            }
            Place::Local(local) => Location::Local(*local),
            Place::Global(global) => Location::Global(*global),
            Place::Field { object, field } => match *field {
                Field::Slot(slot) => Location::Slot(self.begin_container(object)?, slot),
                Field::Named(selector) => Location::Named(self.begin_container(object)?, selector),
            },
            Place::Element { array, index } => {
                Location::Element(self.begin_container(array)?, self.expression(index)?)
            }
            Place::Entry { dictionary, key } => {
                Location::Entry(self.begin_container(dictionary)?, self.expression(key)?)
            }
        })
    }

    /// Follows the reference to the place's container, if there is one.
    fn reach(&mut self, place: &Place, mut location: Location) -> Location {
        if let (Some(expr), Some(container)) = (place.container(), location.container()) {
            *container = self.finish_container(expr, *container);
        }
        location
    }

    fn load(&mut self, location: Location, ty: Type) -> Flow<ValueId> {
        let load_cell = Op::Load(Slot::Cell, Some(Fault::Uninitialized));
        let value = match location {
            Location::Local(local) => self.home(local),
            Location::Cell(cell) => self.emit(load_cell, &[cell], ty),
            Location::Global(global) => {
                let cell = self.global_cell(global);
                let declared = self.world.global(global);
                let loaded = match declared.kind {
                    GlobalKind::Variable => self.emit(load_cell, &[cell], ty),
                    GlobalKind::Contract => self.emit(Op::Contract(global), &[cell], ty),
                };
                // The load stays, since it aborts before the constant is initialized.
                match declared.number.filter(|_| self.optimize) {
                    Some(number) => self.known_number(number, self.ty(declared.ty)),
                    None => loaded,
                }
            }
            Location::Slot(object, slot) => self.load_field(object, slot, ty),
            Location::Named(object, selector) => self.load_named(object, selector, ty)?,
            Location::Element(array, index) => {
                self.emit(Op::GetElement(self.type_id(array)), &[array, index], ty)
            }
            Location::Entry(dictionary, key) => self.emit(
                Op::GetEntry(self.type_id(dictionary)),
                &[dictionary, key],
                ty,
            ),
        };
        Ok(self.retype(value, ty))
    }

    fn load_named(&mut self, object: ValueId, selector: Selector, ty: Type) -> Flow<ValueId> {
        let general = |this: &mut Self| this.emit(Op::GetNamed(selector), &[object], ty);
        let direct = |this: &mut Self, class: &Class, object| match class.members.get(&selector) {
            Some(&ClassMember::Field {
                getter: Some(getter),
                ..
            }) => this.call_direct(getter, &[object]),
            Some(&ClassMember::Field {
                slot: Some(slot), ..
            }) => Ok(this.load_field(object, slot, ty)),
            _ => Ok(general(this)),
        };
        self.dispatch(object, ty, direct, general)
    }

    /// Stores a value and drops the one that was there.
    fn overwrite(&mut self, location: Location, value: ValueId, is_resource: bool) -> Flow<()> {
        match location {
            Location::Local(local) => self.declare(local, value),
            Location::Cell(cell) => self.store(Slot::Cell, cell, value, is_resource),
            Location::Global(global) => {
                let cell = self.global_cell(global);
                self.store(Slot::Cell, cell, value, is_resource);
            }
            Location::Slot(object, slot) => {
                self.store(Slot::Field(slot), object, value, is_resource);
            }
            Location::Named(object, selector) => self.store_named(object, selector, value)?,
            Location::Element(array, index) => {
                self.perform(Op::SetElement(self.type_id(array)), &[array, index, value]);
            }
            Location::Entry(dictionary, key) => {
                let set = Op::SetEntry(self.type_id(dictionary));
                self.perform(set, &[dictionary, key, value]);
            }
        }
        Ok(())
    }

    fn store_named(&mut self, object: ValueId, selector: Selector, value: ValueId) -> Flow<()> {
        let general = |this: &mut Self| {
            this.exchange(Location::Named(object, selector), value);
            this.void()
        };
        let direct = |this: &mut Self, class: &Class, object| match class.members.get(&selector) {
            Some(&ClassMember::Field {
                setter: Some(setter),
                ..
            }) => this.call_direct(setter, &[object, value]),
            Some(&ClassMember::Field {
                slot: Some(slot), ..
            }) => {
                this.store(Slot::Field(slot), object, value, false);
                Ok(this.void())
            }
            _ => Ok(general(this)),
        };
        self.dispatch(object, Type::VOID, direct, general).map(drop)
    }

    pub(super) fn store(&mut self, slot: Slot, object: ValueId, value: ValueId, is_resource: bool) {
        self.perform(Op::Store { slot, is_resource }, &[object, value]);
    }

    /// Stores a value, which may be nothing, and yields what was there, which may be nothing.
    fn exchange(&mut self, location: Location, value: ValueId) -> ValueId {
        let (op, container, key) = match location {
            Location::Local(local) => {
                let old = self.variable(local);
                self.bind(local, value);
                return self.retype(old, Type::ANY);
            }
            Location::Cell(cell) => (Op::Replace(Slot::Cell), cell, None),
            Location::Global(global) => (Op::Replace(Slot::Cell), self.global_cell(global), None),
            Location::Slot(object, slot) => (Op::Replace(Slot::Field(slot)), object, None),
            Location::Named(object, selector) => (Op::ReplaceNamed(selector), object, None),
            Location::Element(array, index) => (Op::ReplaceElement, array, Some(index)),
            Location::Entry(dictionary, key) => (Op::ReplaceEntry, dictionary, Some(key)),
        };
        match key {
            Some(key) => self.emit(op, &[container, key, value], Type::ANY),
            None => self.emit(op, &[container, value], Type::ANY),
        }
    }

    fn global_cell(&mut self, global: GlobalId) -> ValueId {
        let ty = Type::cell(self.world.global(global).ty);
        self.emit(Op::Global(global), &[], ty)
    }

    fn type_id(&self, value: ValueId) -> TypeId {
        self.function.ty(value).id
    }
}
