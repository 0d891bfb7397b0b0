//! Putting objects of a known class back on their free lists.

use cranelift::prelude::{InstBuilder, IntCC, Value};
use mosso_check::Class;
use mosso_ir::{ObjectKind, Repr, Type};
use mosso_runtime::value::layout;
use mosso_runtime::{Context, heap};

use super::objects::field_offset;
use super::{Detail, Translator, Words};
use crate::boundary::Helper;

/// The most fields that point to objects in an instance that is freed inline.
const MAX_RELEASED_FIELDS: usize = 3;

impl Translator<'_> {
    pub(super) fn frees_inline(&self) -> bool {
        self.environment.detail == Detail::Inline && !self.is_cold && !heap::is_checked()
    }

    pub(super) fn free_likely_instance(&mut self, object: Value, class: &Class) {
        if self.released_fields(class).is_none() {
            self.call_helper(Helper::Free, &[object]);
            return;
        }
        let own = self.load_u32(object, layout::TYPE);
        let is_other = self.test(IntCC::NotEqual, own, class.ty.index().into());
        self.free_unless(is_other, object, |this| this.free_instance(object, class));
    }

    pub(super) fn free_instance(&mut self, object: Value, class: &Class) {
        let Some(released) = self.released_fields(class) else {
            self.call_helper(Helper::Free, &[object]);
            return;
        };
        let mut is_unusual = self.load(object, layout::COMPOSITE_ATTACHMENTS);
        for (slot, field) in (0..).zip(&class.fields) {
            if self.ty(field.ty).repr == Repr::Int {
                let word = self.load(object, field_offset(slot) + layout::VALUE_PAYLOAD);
                let is_big = self.is_big(word);
                is_unusual = self.ins().bor(is_unusual, is_big);
            }
        }
        self.free_unless(is_unusual, object, |this| {
            for (slot, ty) in released {
                let held = this.load_as(object, field_offset(slot), ty.repr);
                this.release_held(held, ty);
            }
            this.free_block(object, layout::composite_size(class.fields.len()));
        });
    }

    /// The fields that usually point to objects, or `None` if the runtime is to free an instance.
    ///
    /// Only in a loop is there inline code for such fields, and for one level of them. A resource
    /// would also have to lose its parent.
    fn released_fields(&self, class: &Class) -> Option<Vec<(u32, Type)>> {
        let fields = self.pointer_fields(class);
        let is_simple = |&(_, ty): &(u32, Type)| {
            let nested = self.environment.world.class(ty.id);
            !self.types.is_resource(ty.id)
                && (ty.repr != Repr::Object(ObjectKind::Composite)
                    || nested.is_none_or(|it| self.pointer_fields(it).is_empty()))
        };
        let has_list = layout::free_list(layout::composite_size(class.fields.len())).is_some();
        let is_worthwhile = self.is_in_loop
            && has_list
            && fields.len() <= MAX_RELEASED_FIELDS
            && fields.iter().all(is_simple);
        (fields.is_empty() || is_worthwhile).then_some(fields)
    }

    fn pointer_fields(&self, class: &Class) -> Vec<(u32, Type)> {
        let is_pointer = |(_, ty): &(u32, Type)| match ty.repr {
            Repr::Int => false,
            Repr::Wide(_) => true,
            repr => repr.is_counted(),
        };
        let types = class.fields.iter().map(|field| self.ty(field.ty));
        (0..).zip(types).filter(is_pointer).collect()
    }

    /// Leaves the object to the runtime if the condition is nonzero.
    fn free_unless(&mut self, is_unusual: Value, object: Value, free: impl FnOnce(&mut Self)) {
        self.choose_rarely(
            is_unusual,
            |this| {
                this.call_preserving(Helper::Free, &[object]);
                Words::new()
            },
            |this| {
                free(this);
                Words::new()
            },
        );
    }

    pub(super) fn free_block(&mut self, object: Value, size: usize) {
        let Some(list) = layout::free_list(size).filter(|_| !heap::is_checked()) else {
            self.call_helper(Helper::Free, &[object]);
            return;
        };
        let heap = self.load(self.context, Context::HEAP);
        let next = self.load(heap, list);
        self.store(object, 0, next);
        self.store(heap, list, object);
    }
}
