//! Tests of run-time types, and the casts that change no more than a tag.

use cranelift::prelude::types::I64;
use cranelift::prelude::{InstBuilder, IntCC, Value};
use mosso_check::tree::CastKind;
use mosso_ir::ValueId;
use mosso_runtime::Kind;
use mosso_runtime::value::layout::{self, HEAP_BIT, TAG_WRAP, TAG_WRAP_MASK};
use mosso_types::{Authorization, TypeId, TypeKind};
use smallvec::smallvec;

use super::{Translator, Words};
use crate::form::Form;

impl Translator<'_> {
    pub(super) fn has_type(&mut self, value: ValueId, ty: TypeId) -> Value {
        let words = self.words(value);
        let [tag, payload] = words[..] else {
            return self.object_has_type(words[0], ty);
        };
        let (tag, expected) = match Form::of(self.ty(ty)) {
            Form::Int { small } => (
                self.ins().band_imm_s(tag, !i64::from(HEAP_BIT)),
                small as u64,
            ),
            Form::Wide { number, .. } => (tag, Kind::of_number(number) as u64),
            Form::Payload { tag: expected } => (tag, expected),
            Form::Unit | Form::Tagged => unreachable!("no tag stands for such a type"),
        };
        let has_kind = self.test(IntCC::Equal, tag, expected.cast_signed());
        if expected != Kind::Composite as u64 {
            return self.truth(has_kind);
        }
        let by_header = |this: &mut Self| smallvec![this.object_has_type(payload, ty)];
        self.choose(has_kind, by_header, |this| this.words_of([0]))[0]
    }

    fn object_has_type(&mut self, object: Value, ty: TypeId) -> Value {
        let own = self.load_u32(object, layout::TYPE);
        let is_same = self.test(IntCC::Equal, own, ty.index().into());
        self.truth(is_same)
    }

    pub(super) fn type_of_resource(&mut self, value: ValueId) -> Option<Words> {
        let resource = self.abstract_resource(value)?;
        let ty = self.load_u32(resource, layout::TYPE);
        let ty = self.ins().uextend(I64, ty);
        let ty = self.ins().ishl_imm_s(ty, i64::from(layout::TAG_TYPE_SHIFT));
        Some(smallvec![
            self.add_constant(ty, Kind::Type as i64),
            self.int(0)
        ])
    }

    /// The object of a resource whose class is not known. Bails if it is a container.
    pub(super) fn abstract_resource(&mut self, value: ValueId) -> Option<Value> {
        let own = self.function.ty(value);
        let is_optional = self.types.as_optional(own.id).is_some();
        if !own.repr.is_tagged() || is_optional || !self.types.is_resource(own.id) {
            return None;
        }
        let [tag, payload] = self.tagged(value);
        let is_other = self.test(IntCC::NotEqual, tag, Kind::Composite as i64);
        self.bail_if(is_other);
        Some(payload)
    }

    pub(super) fn unwrap_all(&mut self, value: ValueId) -> Words {
        let [tag, payload] = self.tagged(value);
        smallvec![
            self.ins().band_imm_s(tag, (!TAG_WRAP_MASK).cast_signed()),
            payload
        ]
    }

    /// Handles a reference that is authorized for the cast and points straight to an instance of
    /// the target's class.
    pub(super) fn downcast_reference(
        &mut self,
        kind: CastKind,
        reference: ValueId,
        target: TypeId,
    ) -> Option<Words> {
        // What was unwrapped may have kept the type of its optional.
        let (own, _) = self.types.strip_optionals(self.function.ty(reference).id);
        let (held, _) = self.reference_parts(own)?;
        let (wanted, class) = self.reference_parts(target)?;
        self.environment.world.class(class)?;
        let is_authorized = match self.types.edition().has_entitlements() {
            true => held.satisfies(&wanted),
            false => held == Authorization::Auth,
        };
        if !is_authorized || kind == CastKind::Test {
            return None;
        }
        self.bail_unless_reference(self.word(reference));
        let object = self.dereference(reference, self.ty(class))?;
        self.bail_unless_type(object, class);
        self.retain(reference);
        let tag = self.retyped_reference(self.word(reference), target);
        let wraps = u64::from(kind == CastKind::Optional) * TAG_WRAP;
        Some(smallvec![
            self.add_constant(tag, wraps.cast_signed()),
            object
        ])
    }

    /// Bails unless the tag is that of a reference in no optional.
    pub(super) fn bail_unless_reference(&mut self, tag: Value) {
        let shape = self
            .ins()
            .band_imm_s(tag, (0xff | TAG_WRAP_MASK).cast_signed());
        let is_other = self.test(IntCC::NotEqual, shape, Kind::Reference as i64);
        self.bail_if(is_other);
    }

    pub(super) fn retyped_reference(&mut self, tag: Value, ty: TypeId) -> Value {
        let untyped = self
            .ins()
            .band_imm_s(tag, (!layout::TAG_TYPE_MASK).cast_signed());
        let typed = layout::typed_tag(Kind::Reference, ty).cast_signed();
        self.ins().bor_imm_s(untyped, typed)
    }

    fn reference_parts(&self, ty: TypeId) -> Option<(Authorization, TypeId)> {
        match self.types.kind(ty) {
            TypeKind::Reference {
                authorization,
                target,
            } => Some((authorization.clone(), *target)),
            _ => None,
        }
    }
}
