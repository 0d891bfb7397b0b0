//! Moves, destruction and references.

use cranelift::prelude::types::I32;
use cranelift::prelude::{InstBuilder, IntCC, Value};
use mosso_ir::{ObjectKind, Repr, Type, ValueId};
use mosso_runtime::value::layout::{self, flag};
use mosso_runtime::{Context, Fault, Kind};
use mosso_types::TypeId;
use smallvec::smallvec;

use super::objects::field_offset;
use super::{Translator, Words};
use crate::boundary::Helper;

impl Translator<'_> {
    pub(super) fn uuid(&mut self, resource: ValueId) -> Option<Value> {
        let resource = self.abstract_resource(resource)?;
        Some(self.load(resource, field_offset(0) + layout::VALUE_PAYLOAD))
    }

    pub(super) fn new_uuid(&mut self) -> Value {
        let uuid = self.load(self.context, Context::NEXT_UUID);
        let next = self.ins().iadd_imm_s(uuid, 1);
        // The counter is zero until it has been read from the ledger, and it must not wrap.
        let is_unusual = self.test(IntCC::UnsignedLessThanOrEqual, next, 1);
        self.bail_if(is_unusual);
        self.store(self.context, Context::NEXT_UUID, next);
        uuid
    }

    pub(super) fn note_move(&mut self, resource: ValueId) {
        let words = self.words(resource);
        match self.repr(resource) {
            Repr::Object(_) => self.invalidate_if_observed(words[0]),
            Repr::Tagged { is_counted: true } => {
                let is_on_heap = self.is_on_heap(words[0]);
                self.when(is_on_heap, |this| {
                    let object = this.ins().band_imm_s(words[1], !1);
                    this.invalidate_if_observed(object);
                });
            }
            _ => {}
        }
    }

    pub(super) fn invalidate_if_observed(&mut self, object: Value) {
        let is_observed = self.has_flags(object, flag::OBSERVED);
        self.when_rarely(is_observed, |this| {
            this.call_preserving(Helper::Invalidate, &[object])
        });
    }

    pub(super) fn observe(&mut self, resource: ValueId) -> Value {
        let object = self.word(resource);
        let is_observed = self.has_flags(object, flag::OBSERVED);
        let is_unobserved = self.is_zero(is_observed);
        self.when_rarely(is_unobserved, |this| {
            this.call_preserving(Helper::Observe, &[object])
        });
        self.load_u32_as_word(object, layout::GENERATION)
    }

    pub(super) fn check_generation(&mut self, operands: &[ValueId], fault: Fault) {
        let has_moved = self.has_other_generation(self.word(operands[0]), self.word(operands[1]));
        self.abort_if(has_moved, fault);
    }

    fn has_other_generation(&mut self, object: Value, generation: Value) -> Value {
        let expected = self.ins().ireduce(I32, generation);
        let actual = self.load_u32(object, layout::GENERATION);
        self.ins().icmp(IntCC::NotEqual, expected, actual)
    }

    pub(super) fn check_alive(&mut self, resource: ValueId, fault: Fault) {
        let is_destroyed = self.has_flags(self.word(resource), flag::DESTROYED);
        self.abort_if(is_destroyed, fault);
    }

    pub(super) fn destroy_plain(&mut self, resource: ValueId) {
        let object = self.word(resource);
        let is_unusual =
            self.has_flags(object, flag::OBSERVED | flag::DESTROYING | flag::DESTROYED);
        self.bail_if(is_unusual);
        self.toggle_flags(object, flag::DESTROYED);
        self.count_destruction();
    }

    pub(super) fn start_destruction(&mut self, resource: ValueId) {
        let object = self.word(resource);
        let is_doomed = self.has_flags(object, flag::DESTROYING | flag::DESTROYED);
        self.abort_if(is_doomed, Fault::DestroyedResource);
        self.toggle_flags(object, flag::DESTROYING);
    }

    pub(super) fn finish_destruction(&mut self, resource: ValueId) {
        let object = self.word(resource);
        let attachments = self.load(object, layout::COMPOSITE_ATTACHMENTS);
        self.bail_if(attachments);
        let state = self.has_flags(object, flag::DESTROYING | flag::DESTROYED);
        let is_unusual = self.test(IntCC::NotEqual, state, flag::DESTROYING.into());
        self.bail_if(is_unusual);
        self.invalidate_if_observed(object);
        self.toggle_flags(object, flag::DESTROYING | flag::DESTROYED);
        self.count_destruction();
    }

    pub(super) fn count_destruction(&mut self) {
        let count = self.load(self.context, Context::RESOURCES_DESTROYED);
        let count = self.ins().iadd_imm_s(count, 1);
        self.store(self.context, Context::RESOURCES_DESTROYED, count);
    }

    pub(super) fn point(&mut self, operands: &[ValueId], ty: TypeId) -> Words {
        let generation = self.word(operands[1]);
        let generation = self
            .ins()
            .ishl_imm_s(generation, i64::from(layout::TAG_GENERATION_SHIFT));
        let typed = layout::typed_tag(Kind::Reference, ty).cast_signed();
        smallvec![
            self.ins().bor_imm_s(generation, typed),
            self.word(operands[0])
        ]
    }

    pub(super) fn check_reference(&mut self, reference: ValueId) {
        let [tag, object] = self.tagged(reference);
        let is_stale = self.is_stale(tag, object);
        self.when_rarely(is_stale, |this| {
            let is_indirect = this.has_flags(object, flag::INDIRECT);
            this.abort_unless(is_indirect, Fault::InvalidatedReference);
        });
    }

    fn is_stale(&mut self, tag: Value, object: Value) -> Value {
        let generation = self
            .ins()
            .ushr_imm_s(tag, i64::from(layout::TAG_GENERATION_SHIFT));
        self.has_other_generation(object, generation)
    }

    pub(super) fn dereference(&mut self, reference: ValueId, target: Type) -> Option<Value> {
        use ObjectKind::{Array, Composite, Dictionary};
        if !matches!(target.repr, Repr::Object(Composite | Array | Dictionary)) {
            return None;
        }
        let [tag, object] = self.tagged(reference);
        let is_unusual = self.has_flags(object, flag::INDIRECT | flag::DESTROYED);
        self.bail_if(is_unusual);
        if self.types.edition().moves_invalidate_references() {
            let is_stale = self.is_stale(tag, object);
            self.bail_if(is_stale);
        }
        Some(object)
    }
}
