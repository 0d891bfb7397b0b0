//! The life of an object: its creation, references to it, and its destruction.

use mosso_check::Class;
use mosso_check::tree::Constant;
use mosso_runtime::Fault;
use mosso_types::{TypeId, TypeKind};

use super::join::Join;
use super::{Flow, Lowerer};
use crate::{ObjectKind, Op, Repr, Slot, Type, ValueId};

/// Larger composites are made and copied by the runtime.
pub(super) const MAX_INLINE_FIELDS: usize = 24;

impl<'w> Lowerer<'w> {
    /// The class that the value has whenever this code runs.
    pub(super) fn known_class(&self, mut value: ValueId) -> Option<&'w Class> {
        loop {
            let inst = self.function.inst(value);
            if inst.ty.repr == Repr::Object(ObjectKind::Composite)
                && let Some(class) = self.world.class(inst.ty.id)
            {
                return Some(class);
            }
            if inst.op != Op::Retype {
                return None;
            }
            value = inst.operands[0];
        }
    }

    pub(super) fn instantiate(&mut self, id: TypeId) -> ValueId {
        let ty = self.ty(id);
        let Some(class) = self.world.class(id).filter(|class| is_small_value(class)) else {
            return self.emit(Op::Instantiate, &[], ty);
        };
        let instance = self.emit(Op::New, &[], ty);
        if self.types.is_resource(id) && !class.fields.is_empty() {
            let uuid = self.emit(Op::NewUuid, &[], Type::UINT64);
            self.store(Slot::Field(0), instance, uuid, false);
        }
        instance
    }

    pub(super) fn destroy(&mut self, resource: ValueId) -> Flow<ValueId> {
        if let Some(held) = self.optional_container(resource) {
            return self.map_optional(resource, held, Type::VOID, Self::destroy, Self::void);
        }
        let general = |this: &mut Self| this.perform(Op::Destroy, &[resource]);
        if self.loop_depth == 0 && self.known_class(resource).is_none() {
            return Ok(general(self));
        }
        let direct = |this: &mut Self, class, instance| this.destroy_instance(class, instance);
        self.dispatch(resource, Type::VOID, direct, general)
    }

    fn destroy_instance(&mut self, class: &Class, resource: ValueId) -> Flow<ValueId> {
        if let Some(destructor) = class.destructor {
            self.perform(Op::StartDestruction, &[resource]);
            self.call_direct(destructor, &[resource])?;
            return Ok(self.perform(Op::FinishDestruction, &[resource]));
        }
        let plain = |this: &mut Self, attached: &mut Join| {
            this.leave_if_attached(resource, attached);
            this.perform(Op::DestroyPlain, &[resource])
        };
        Ok(self.unless_attached(plain, |it| it.perform(Op::Destroy, &[resource])))
    }

    /// Takes the `general` way if the `plain` one comes upon a composite that has attachments.
    pub(super) fn unless_attached(
        &mut self,
        plain: impl FnOnce(&mut Self, &mut Join) -> ValueId,
        general: impl FnOnce(&mut Self) -> ValueId,
    ) -> ValueId {
        let mut attached = self.join(Vec::new());
        let usual = plain(self, &mut attached);
        if !self.world.edition().has_attachments() {
            return usual;
        }
        let mut end = attached.sibling().with_value(self.function.ty(usual));
        self.jump_with(&mut end, usual);
        let unusual = self.resume(attached).map(|()| {
            self.mark_cold();
            general(self)
        });
        self.finish_with(&mut end, unusual);
        self.resume_with_value(end).unwrap_or(usual)
    }

    pub(super) fn leave_if_attached(&mut self, composite: ValueId, attached: &mut Join) {
        if self.world.edition().has_attachments() {
            let condition = self.emit(Op::HasAttachments, &[composite], Type::BOOL);
            self.branch_unless(condition, attached);
        }
    }

    pub(super) fn load_field(&mut self, object: ValueId, slot: u32, ty: Type) -> ValueId {
        // A pointer is always checked, so that no mistake of the checker's can make it dangle.
        let may_be_empty = !matches!(ty.repr, Repr::Unit | Repr::Word | Repr::Int)
            || self
                .known_class(object)
                .is_none_or(|it| self.may_be_seen_uninitialized(it));
        let fault = may_be_empty.then_some(Fault::Uninitialized);
        self.emit(Op::Load(Slot::Field(slot), fault), &[object], ty)
    }

    /// Whether code that definite initialization does not cover can run during an initializer.
    pub(super) fn may_be_seen_uninitialized(&self, class: &Class) -> bool {
        let has_entry_conditions = |&guard| !self.world.function(guard).conditions.entry.is_empty();
        let is_guarded = |&initializer| {
            let guards = &self.world.function(initializer).inherited;
            guards.iter().any(has_entry_conditions)
        };
        class.is_exposed_early
            || class.global.is_some()
            || class.has_accessors()
            || class.initializers.iter().any(is_guarded)
    }

    pub(super) fn reference(&mut self, target: ValueId, ty: Type) -> Flow<ValueId> {
        let is_to_value = |&reference: &TypeId| match *self.types.kind(reference) {
            TypeKind::Reference { target, .. } => self.types.as_optional(target).is_none(),
            _ => false,
        };
        let reference = self.types.as_optional(ty.id).filter(is_to_value);
        let (Some(held), Some(reference)) = (self.optional_container(target), reference) else {
            return Ok(self.plain_reference(target, ty));
        };
        let some = |this: &mut Self, target| {
            let made = this.plain_reference(target, this.ty(reference));
            Ok(this.widen(made, reference, ty.id))
        };
        self.map_optional(target, held, ty, some, |it| it.constant(Constant::Nil, ty))
    }

    /// The type of what the value holds, if it is an optional composite, array or dictionary.
    fn optional_container(&self, value: ValueId) -> Option<Type> {
        let ty = self.function.ty(value);
        let held = self.ty(self.types.as_optional(ty.id)?);
        (self.optimize && held.repr.is_container()).then_some(held)
    }

    fn plain_reference(&mut self, target: ValueId, ty: Type) -> ValueId {
        let is_container = self.function.repr(target).is_container();
        if !is_container || !matches!(self.types.kind(ty.id), TypeKind::Reference { .. }) {
            return self.emit(Op::Reference, &[target], ty);
        }
        let generation = if self.is_watched_by_references(target) {
            self.emit(Op::Observe, &[target], Type::UINT64)
        } else {
            self.constant(Constant::Number(0.into()), Type::UINT64)
        };
        self.emit(Op::Point, &[target, generation], ty)
    }

    /// A reference that was made in sight is not followed, only checked.
    pub(super) fn dereference(&mut self, reference: ValueId, ty: Type) -> ValueId {
        let Some([target, _]) = self.pointed_at(reference) else {
            return self.emit(Op::Dereference, &[reference], ty);
        };
        if self.world.edition().moves_invalidate_references() {
            self.check_reference(reference);
        } else if self.types.is_resource(self.function.ty(target).id) {
            self.perform(Op::CheckAlive(Fault::DestroyedResource), &[target]);
        }
        self.retype(target, ty)
    }

    pub(super) fn check_reference(&mut self, reference: ValueId) {
        match self.pointed_at(reference) {
            Some(operands @ [target, _]) if self.is_watched_by_references(target) => {
                self.perform(Op::CheckGeneration(Fault::InvalidatedReference), &operands);
            }
            Some(_) => {}
            None => {
                self.perform(Op::CheckReference, &[reference]);
            }
        }
    }

    /// The target and the generation of a reference that was made in sight.
    fn pointed_at(&self, reference: ValueId) -> Option<[ValueId; 2]> {
        let made = self.function.inst(self.function.origin(reference));
        let is_direct = made.op == Op::Point && self.optimize;
        is_direct.then(|| [made.operands[0], made.operands[1]])
    }

    fn is_watched_by_references(&self, target: ValueId) -> bool {
        self.world.edition().moves_invalidate_references()
            && self.types.is_resource(self.function.ty(target).id)
    }
}

/// Whether instances are made inline. A contract's is not, since it is also a global.
pub(super) fn is_small_value(class: &Class) -> bool {
    class.global.is_none() && class.fields.len() <= MAX_INLINE_FIELDS
}
