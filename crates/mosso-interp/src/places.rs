//! Reading and writing variables, fields, elements and entries.

use mosso_check::GlobalId;
use mosso_check::tree::{Expr, ExprKind, Field, LocalId, Place};
use mosso_runtime::{Abort, Value, ops};
use mosso_syntax::Span;
use mosso_types::{Selector, TypeId};

use crate::activation::Activation;

/// A place whose operands have been evaluated.
enum Location {
    Local(LocalId),
    Global(GlobalId),
    Slot(Value, u32),
    Member(Value, Selector),
    Element(Value, Value),
    Entry(Value, Value),
}

impl Location {
    fn container(&mut self) -> Option<&mut Value> {
        match self {
            Location::Local(_) | Location::Global(_) => None,
            Location::Slot(container, _)
            | Location::Member(container, _)
            | Location::Element(container, _)
            | Location::Entry(container, _) => Some(container),
        }
    }
}

impl Activation<'_, '_> {
    #[inline]
    pub(crate) fn declare(&mut self, local: LocalId, value: Value) {
        let in_cell = self.function.local(local).in_cell;
        self.locals[local.index()] = if in_cell { Value::cell(value) } else { value };
    }

    /// Declares the local with what an optional holds, unless it is `nil`.
    pub(crate) fn declare_if_some(
        &mut self,
        local: LocalId,
        optional: &Expr,
    ) -> Result<bool, Abort> {
        let content = self.evaluate(optional)?.into_option();
        Ok(content.map(|value| self.declare(local, value)).is_some())
    }

    /// What a local holds, which may be nothing. No Cadence value is a cell.
    #[inline]
    pub(crate) fn local(&self, local: LocalId) -> Value {
        let value = &self.locals[local.index()];
        value
            .as_cell()
            .map_or_else(|| value.clone(), |cell| cell.get())
    }

    #[inline]
    fn replace_local(&mut self, local: LocalId, value: Value) -> Value {
        let slot = &mut self.locals[local.index()];
        match slot.as_cell() {
            Some(cell) => cell.replace(value),
            None => std::mem::replace(slot, value),
        }
    }

    #[cfg_attr(not(debug_assertions), inline(always))]
    pub(crate) fn read_local(&self, local: LocalId, span: Span) -> Result<Value, Abort> {
        let value = self.at(span, ops::check_initialized(self.local(local)))?;
        if self.watched == Some(local) {
            self.at(span, ops::check_watched(&value, self.generation))?;
        }
        Ok(value)
    }

    #[inline(never)]
    pub(crate) fn read(&mut self, place: &Place, node: &Expr) -> Result<Value, Abort> {
        let mut location = self.locate(place)?;
        self.reach(place, &mut location)?;
        self.load(&location, node)
    }

    #[inline(never)]
    pub(crate) fn take(&mut self, place: &Place, node: &Expr) -> Result<Value, Abort> {
        let mut location = self.locate(place)?;
        self.reach(place, &mut location)?;
        let taken = self.store(&location, Value::INVALID, node.span)?;
        self.at(node.span, ops::check_initialized(taken))
    }

    #[inline(never)]
    pub(crate) fn replace(
        &mut self,
        place: &Place,
        value: &Expr,
        node: &Expr,
    ) -> Result<Value, Abort> {
        let mut location = self.locate(place)?;
        let new = self.evaluate(value)?;
        self.reach(place, &mut location)?;
        new.note_move();
        let old = if let Location::Member(..) = location {
            // A setter gives nothing back.
            let old = self.load(&location, node)?;
            self.store(&location, new, node.span)?;
            old
        } else {
            let old = self.store(&location, new, node.span)?;
            let old = self.at(node.span, ops::check_initialized(old))?;
            self.widen(old, node)?
        };
        old.note_move();
        Ok(old)
    }

    #[inline]
    pub(crate) fn assign(&mut self, place: &Place, value: &Expr, span: Span) -> Result<(), Abort> {
        let old = if let Place::Local(local) = *place {
            let new = self.evaluate(value)?;
            self.replace_local(local, new)
        } else {
            self.assign_elsewhere(place, value, span)?
        };
        if value.ty.as_number().is_none() && self.cx.types().is_resource(value.ty) {
            self.at(span, ops::check_vacant(&old))?;
        }
        Ok(())
    }

    #[inline(never)]
    fn assign_elsewhere(
        &mut self,
        place: &Place,
        value: &Expr,
        span: Span,
    ) -> Result<Value, Abort> {
        let mut location = self.locate(place)?;
        let new = self.evaluate(value)?;
        self.reach(place, &mut location)?;
        self.store(&location, new, span)
    }

    #[inline(never)]
    pub(crate) fn swap(&mut self, left: &Expr, right: &Expr, span: Span) -> Result<(), Abort> {
        let (ExprKind::Read(left_place), ExprKind::Read(right_place)) = (&left.kind, &right.kind)
        else {
            return Err(self.abort(span, Abort::internal("a swap needs two places")));
        };
        let mut first = self.locate(left_place)?;
        let mut second = self.locate(right_place)?;
        self.reach(left_place, &mut first)?;
        self.reach(right_place, &mut second)?;
        let from_left = self.load(&first, left)?;
        let from_right = self.load(&second, right)?;
        from_left.note_move();
        from_right.note_move();
        let for_left = self.adapt(from_right, right.ty, left.ty, span)?;
        let for_right = self.adapt(from_left, left.ty, right.ty, span)?;
        self.store(&first, for_left.clone(), span)?;
        self.store(&second, for_right, span)?;
        if let (Some(ours), Some(theirs)) = (first.container(), second.container())
            && let Some(container) = ours.as_object()
            && theirs.as_object() == Some(container)
        {
            container.readopt(&for_left);
        }
        Ok(())
    }

    /// Gives a swapped value the type of its new place, which differs by an optional at most.
    fn adapt(
        &mut self,
        value: Value,
        from: TypeId,
        to: TypeId,
        span: Span,
    ) -> Result<Value, Abort> {
        let types = self.cx.types();
        if types.as_optional(from) == Some(to) {
            return self.at(span, ops::force(value));
        }
        self.at(span, ops::widen(types, value, to))
    }

    /// Evaluates a container or a receiver, but does not yet follow a reference to it.
    #[inline]
    pub(crate) fn approach(&mut self, expr: &Expr) -> Result<Value, Abort> {
        match &expr.kind {
            ExprKind::Dereference(reference) => self.evaluate(reference),
            _ => self.evaluate(expr),
        }
    }

    /// Completes [`Self::approach`], once all other operands have been evaluated.
    #[inline]
    pub(crate) fn arrive(&mut self, expr: &Expr, value: &mut Value) -> Result<(), Abort> {
        if let ExprKind::Dereference(_) = expr.kind {
            *value = self.dereference(value, expr)?;
        }
        Ok(())
    }

    pub(crate) fn dereference(&mut self, reference: &Value, node: &Expr) -> Result<Value, Abort> {
        let target = ops::dereference(self.cx, reference);
        let target = self.at(node.span, target)?;
        self.widen(target, node)
    }

    #[inline]
    fn locate(&mut self, place: &Place) -> Result<Location, Abort> {
        Ok(match place {
            Place::Local(local) => Location::Local(*local),
            Place::Global(global) => Location::Global(*global),
            Place::Field { object, field } => match *field {
                Field::Slot(slot) => Location::Slot(self.approach(object)?, slot),
                Field::Named(selector) => Location::Member(self.approach(object)?, selector),
            },
            Place::Element { array, index } => {
                Location::Element(self.approach(array)?, self.evaluate(index)?)
            }
            Place::Entry { dictionary, key } => {
                Location::Entry(self.approach(dictionary)?, self.evaluate(key)?)
            }
        })
    }

    /// Follows the reference to the place's container, if there is one.
    #[inline]
    fn reach(&mut self, place: &Place, location: &mut Location) -> Result<(), Abort> {
        match (place.container(), location.container()) {
            (Some(expr), Some(value)) => self.arrive(expr, value),
            _ => Ok(()),
        }
    }

    #[inline]
    fn load(&mut self, location: &Location, node: &Expr) -> Result<Value, Abort> {
        let value = match location {
            Location::Local(local) => return self.read_local(*local, node.span),
            Location::Global(global) => ops::global(self.cx, *global),
            Location::Slot(object, slot) => ops::field(object, *slot),
            Location::Member(object, selector) => ops::member(self.cx, object, *selector),
            Location::Element(array, index) => ops::element(self.cx, array, index),
            Location::Entry(dictionary, key) => ops::entry(self.cx, dictionary, key),
        };
        let value = self.at(node.span, value)?;
        self.widen(value, node)
    }

    /// Stores a value and gives back what the place held, which may be nothing.
    #[inline]
    fn store(&mut self, location: &Location, value: Value, span: Span) -> Result<Value, Abort> {
        let cx = &mut *self.cx;
        let old = match location {
            Location::Local(local) => Ok(self.replace_local(*local, value)),
            Location::Global(global) => Ok(ops::replace_global(cx, *global, value)),
            Location::Slot(object, slot) => ops::replace_field(object, *slot, value),
            Location::Member(object, selector) => ops::replace_member(cx, object, *selector, value),
            Location::Element(array, index) => ops::replace_element(cx, array, index, value),
            Location::Entry(dictionary, key) => {
                ops::replace_entry(cx, dictionary, key.clone(), value)
            }
        };
        self.at(span, old)
    }
}
