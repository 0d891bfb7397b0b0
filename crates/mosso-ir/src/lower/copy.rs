//! Copies. A structure of fixed size is copied field by field, which lets it stay in registers.

use mosso_check::Class;
use mosso_runtime::meter;

use super::join::Join;
use super::object::{MAX_INLINE_FIELDS, is_small_value};
use super::{Flow, Lowerer};
use crate::{ObjectKind, Op, Repr, Slot, Type, ValueId};

/// What has been read of a structure.
enum Part {
    /// A value that a copy shares.
    Leaf(ValueId),
    Structure(Type, Vec<Part>),
}

impl<'w> Lowerer<'w> {
    pub(super) fn copy(&mut self, original: ValueId) -> Flow<ValueId> {
        let ty = self.function.ty(original);
        let general = |this: &mut Self| this.emit(Op::Copy, &[original], ty);
        if self.loop_depth == 0 && self.known_class(original).is_none() {
            return Ok(general(self));
        }
        let direct = |this: &mut Self, class, instance| Ok(this.copy_instance(class, instance));
        self.dispatch(original, ty, direct, general)
    }

    fn copy_instance(&mut self, class: &Class, original: ValueId) -> ValueId {
        let ty = self.function.ty(original);
        let general = |this: &mut Self| this.emit(Op::Copy, &[original], ty);
        let mut size = 0;
        if !self.add_fixed_size(class, &mut size) {
            return general(self);
        }
        let by_field = |this: &mut Self, attached: &mut Join| {
            let parts = this.take_apart(class, original, attached);
            this.charge(meter::copy(size as u64) as u32);
            this.assemble(parts)
        };
        self.unless_attached(by_field, general)
    }

    /// Adds what a copy of an instance counts, and returns whether that is constant and small.
    fn add_fixed_size(&self, class: &Class, size: &mut usize) -> bool {
        *size += 1 + class.fields.len();
        *size <= 1 + MAX_INLINE_FIELDS
            && is_small_value(class)
            && !self.may_be_seen_uninitialized(class)
            && class
                .fields
                .iter()
                .all(|field| match self.nested_class(self.ty(field.ty)) {
                    Some(nested) => self.add_fixed_size(nested, size),
                    None => self
                        .ty(self.types.strip_optionals(field.ty).0)
                        .repr
                        .is_leaf(),
                })
    }

    fn nested_class(&self, field: Type) -> Option<&'w Class> {
        let is_structure =
            field.repr == Repr::Object(ObjectKind::Composite) && !self.types.is_resource(field.id);
        self.world.class(field.id).filter(|_| is_structure)
    }

    fn take_apart(&mut self, class: &Class, instance: ValueId, attached: &mut Join) -> Part {
        self.leave_if_attached(instance, attached);
        let parts = (0..).zip(&class.fields).map(|(slot, field)| {
            let ty = self.ty(field.ty);
            let value = self.load_field(instance, slot, ty);
            match self.nested_class(ty) {
                Some(nested) => self.take_apart(nested, value, attached),
                None => Part::Leaf(value),
            }
        });
        let parts = parts.collect();
        Part::Structure(self.ty(class.ty), parts)
    }

    fn assemble(&mut self, part: Part) -> ValueId {
        match part {
            Part::Leaf(value) => value,
            Part::Structure(ty, parts) => {
                let fields: Vec<ValueId> = parts.into_iter().map(|it| self.assemble(it)).collect();
                let copy = self.emit(Op::New, &[], ty);
                for (slot, field) in (0..).zip(fields) {
                    self.store(Slot::Field(slot), copy, field, false);
                }
                copy
            }
        }
    }
}
