//! Allocation and reference counts.

use cranelift::prelude::{InstBuilder, IntCC, Value};
use mosso_ir::{ObjectKind, Repr, Type, ValueId};
use mosso_runtime::value::layout;
use mosso_runtime::{Context, Fault};
use smallvec::smallvec;

use super::machine::WORD;
use super::values::Tagged;
use super::{Detail, Translator, Words};
use crate::boundary::Helper;

impl Translator<'_> {
    /// A new object with this header, of which nothing else is initialized.
    pub(super) fn allocate(&mut self, size: usize, header: [u64; 2]) -> Value {
        let (object, header) = (self.allocate_block(size), self.words_of(header));
        self.store_words(object, 0, &header);
        object
    }

    pub(super) fn allocate_zeroed(&mut self, size: usize, header: [u64; 2]) -> Value {
        let (object, zero) = (self.allocate(size, header), self.int(0));
        for offset in (size_of_val(&header) as i32..size as i32).step_by(WORD as usize) {
            self.store(object, offset, zero);
        }
        object
    }

    pub(super) fn allocate_block(&mut self, size: usize) -> Value {
        let from_runtime = |this: &mut Self| -> Words {
            let (size, out) = (this.address(size), this.buffer(WORD as usize));
            this.call_preserving(Helper::Allocate, &[size, out]);
            let block = this.load(out, 0);
            this.abort_unless(block, Fault::MemoryLimit);
            smallvec![block]
        };
        let block = match layout::free_list(size) {
            Some(list) => {
                let heap = self.load(self.context, Context::HEAP);
                let first = self.load(heap, list);
                let is_empty = self.is_zero(first);
                self.choose_rarely(is_empty, from_runtime, |this| {
                    let next = this.load(first, 0);
                    this.store(heap, list, next);
                    smallvec![first]
                })
            }
            None => from_runtime(self),
        };

        block[0]
    }

    pub(super) fn retain(&mut self, value: ValueId) {
        if self.environment.detail == Detail::Compact {
            let tagged = self.tagged(value);
            self.call_helper(Helper::Retain, &tagged);
            return;
        }
        let words = self.words(value);
        match self.repr(value) {
            Repr::Int => {
                let is_big = self.is_big(words[0]);
                self.when_rarely(is_big, |this| this.retain_unless_immortal(words[0]));
            }
            Repr::Object(ObjectKind::String | ObjectKind::Character) => {
                self.retain_unless_immortal(words[0]);
            }
            Repr::Object(_) => {
                let count = self.load_u32(words[0], layout::REFCOUNT);
                self.add_to_count(words[0], count, 1);
            }
            _ => {
                let is_on_heap = self.is_on_heap(words[0]);
                self.when(is_on_heap, |this| this.retain_unless_immortal(words[1]));
            }
        }
    }

    pub(super) fn retain_unless_immortal(&mut self, payload: Value) {
        let object = self.ins().band_imm_s(payload, !1);
        let count = self.load_u32(object, layout::REFCOUNT);
        let is_mortal = self.test(IntCC::SignedGreaterThan, count, 0);
        self.when(is_mortal, |this| this.add_to_count(object, count, 1));
    }

    fn add_to_count(&mut self, object: Value, count: Value, change: i64) {
        let count = self.ins().iadd_imm_s(count, change);
        self.store(object, layout::REFCOUNT, count);
    }

    pub(super) fn release(&mut self, value: ValueId) {
        let tagged = self.tagged(value);
        let tested = self.tested.filter(|&(object, _)| object == value);
        let types = [value, self.function.origin(value)].map(|it| self.function.ty(it).id);
        let mut types = tested.map(|(_, ty)| ty).into_iter().chain(types);
        let class = types.find_map(|ty| self.environment.world.class(ty));
        match (self.repr(value), class) {
            (Repr::Object(ObjectKind::Composite), Some(class)) if self.frees_inline() => {
                self.release_object(tagged[1], |this| this.free_instance(tagged[1], class));
            }
            (repr, _) => self.release_tagged(tagged, repr),
        }
    }

    /// Releases what a slot held: nothing, or a value that is represented like `ty` and probably has
    /// that type.
    pub(super) fn release_held(&mut self, held: Tagged, ty: Type) {
        let (payload, class) = (held[1], self.environment.world.class(ty.id));
        match (ty.repr, class) {
            (Repr::Object(ObjectKind::Composite), Some(class)) if self.frees_inline() => {
                self.when(payload, |this| {
                    this.release_object(payload, |this| this.free_likely_instance(payload, class));
                });
            }
            (Repr::Object(_) | Repr::Wide(_), _) => {
                self.when(payload, |this| this.release_tagged(held, ty.repr));
            }
            _ => self.release_tagged(held, ty.repr),
        }
    }

    /// Only a tagged value needs its true tag.
    pub(super) fn release_tagged(&mut self, [tag, payload]: Tagged, repr: Repr) {
        let free = |this: &mut Self| drop(this.call_helper(Helper::Free, &[payload]));
        match repr {
            Repr::Unit | Repr::Word | Repr::Tagged { is_counted: false } => {}
            _ if self.environment.detail == Detail::Compact => {
                let heap_bit = match repr {
                    Repr::Int => self.is_big(payload),
                    Repr::Tagged { .. } => self.is_on_heap(tag),
                    _ => self.int(1),
                };
                self.call_helper(Helper::Release, &[payload, heap_bit]);
            }
            Repr::Int => {
                let is_big = self.is_big(payload);
                self.when_rarely(is_big, |this| {
                    this.call_preserving(Helper::Release, &[payload, is_big]);
                });
            }
            Repr::Wide(_) => {
                self.release_object(payload, |this| this.free_block(payload, layout::WIDE_SIZE));
            }
            Repr::Object(_) => self.release_object(payload, free),
            Repr::Tagged { .. } => {
                let is_on_heap = self.is_on_heap(tag);
                self.when(is_on_heap, |this| {
                    let object = this.ins().band_imm_s(payload, !1);
                    this.release_object(object, free);
                });
            }
        }
    }

    fn release_object(&mut self, object: Value, free: impl FnOnce(&mut Self)) {
        let count = self.load_u32(object, layout::REFCOUNT);
        let is_shared = self.test(IntCC::SignedGreaterThan, count, 1);
        self.choose(
            is_shared,
            |this| {
                this.add_to_count(object, count, -1);
                Words::new()
            },
            |this| {
                let is_mortal = this.test(IntCC::Equal, count, 1);
                this.when(is_mortal, free);
                Words::new()
            },
        );
    }
}
