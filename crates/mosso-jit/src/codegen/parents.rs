//! The link from a resource to the container that holds it.

use cranelift::prelude::{InstBuilder, IntCC, Value};
use mosso_check::tree::Constant;
use mosso_ir::{ObjectKind, Op, Repr, ValueId};
use mosso_runtime::value::layout::{self, flag};

use super::objects::field_offset;
use super::values::Tagged;
use super::{Translator, Words};
use crate::boundary::Helper;

impl Translator<'_> {
    /// Stores a resource or nothing in a field, and yields what that held with its count.
    pub(super) fn replace_field(&mut self, operands: &[ValueId], slot: u32) -> Option<Words> {
        let (holder, value) = (operands[0], operands[1]);
        let is_resource = self.types.is_resource(self.function.ty(value).id);
        let is_composite = self.repr(holder) == Repr::Object(ObjectKind::Composite);
        if !is_composite || !(is_resource || self.holds_no_object(value)) {
            return None;
        }
        let (holder, new) = (self.word(holder), self.tagged(value));
        let old = self.load_tagged(holder, field_offset(slot));
        let is_doomed = self.has_flags(holder, flag::DESTROYING | flag::DESTROYED);
        self.when(is_doomed, |this| this.bail_unless(old[0]));
        self.if_object(value, new, |this, resource| {
            this.bail_unless_destination(holder, value, resource);
            this.bail_unless_unobserved(resource);
        });
        self.disown(holder, old);
        self.if_object(value, new, |this, resource| {
            this.store(resource, layout::PARENT, holder);
        });
        self.store_tagged(holder, field_offset(slot), new);
        Some(Words::from_slice(&old))
    }

    /// Stores a resource in a field that holds `nil` or nothing.
    pub(super) fn fill_field(&mut self, operands: &[ValueId], slot: u32) -> Option<Words> {
        let old = self.replace_field(operands, slot)?;
        self.abort_unless_vacant(old[0]);
        Some(Words::new())
    }

    /// Makes `parent` hold a resource. Bails if that resource is observed.
    pub(super) fn adopt(&mut self, parent: Value, child: Value) {
        self.bail_unless_unobserved(child);
        self.store(child, layout::PARENT, parent);
    }

    /// Bails if the resource would be lost in the container, as `ops::check_destination` has it.
    pub(super) fn bail_unless_destination(
        &mut self,
        container: Value,
        value: ValueId,
        resource: Value,
    ) {
        let is_destroyed = self.has_flags(container, flag::DESTROYED);
        self.bail_if(is_destroyed);
        if self.holds_no_resource(value) {
            return;
        }
        let is_same = self.ins().icmp(IntCC::Equal, container, resource);
        self.bail_if(is_same);
        let parent = self.load(container, layout::PARENT);
        self.when(parent, |this| {
            let is_within = this.call_helper(Helper::IsWithin, &[container, resource])[0];
            this.bail_if(is_within);
        });
    }

    /// Whether the value is a resource that no container of resources can be inside of.
    fn holds_no_resource(&self, value: ValueId) -> bool {
        let held = self.types.strip_optionals(self.function.ty(value).id).0;
        let class = self.environment.world.class(held);
        // An attachment could hold one, but only a reference that the move has ended leads there.
        class.is_some_and(|class| !class.fields.iter().any(|it| self.types.is_resource(it.ty)))
    }

    fn holds_no_object(&self, value: ValueId) -> bool {
        matches!(
            self.function.inst(value).op,
            Op::Nothing | Op::Constant(Constant::Nil)
        )
    }

    fn bail_unless_unobserved(&mut self, resource: Value) {
        let flags = self.has_flags(resource, flag::RESOURCE | flag::OBSERVED);
        let is_unusual = self.test(IntCC::NotEqual, flags, flag::RESOURCE.into());
        self.bail_if(is_unusual);
    }

    fn disown(&mut self, holder: Value, [tag, payload]: Tagged) {
        let is_on_heap = self.is_on_heap(tag);
        self.when(is_on_heap, |this| {
            let object = this.ins().band_imm_s(payload, !1);
            let is_resource = this.has_flags(object, flag::RESOURCE);
            this.when(is_resource, |this| {
                let parent = this.load(object, layout::PARENT);
                let is_own = this.ins().icmp(IntCC::Equal, parent, holder);
                this.when(is_own, |this| {
                    let null = this.int(0);
                    this.store(object, layout::PARENT, null);
                });
            });
        });
    }

    fn if_object(
        &mut self,
        value: ValueId,
        [tag, payload]: Tagged,
        body: impl FnOnce(&mut Self, Value),
    ) {
        if !self.repr(value).is_tagged() {
            body(self, payload);
        } else if !self.holds_no_object(value) {
            let is_on_heap = self.is_on_heap(tag);
            self.when(is_on_heap, |this| body(this, payload));
        }
    }
}
