//! Constants, tags and optionals.

use cranelift::prelude::{InstBuilder, IntCC, Value};
use mosso_check::tree::Constant;
use mosso_ir::{ObjectKind, Repr, Type, ValueId};
use mosso_runtime::value::Immortal;
use mosso_runtime::value::layout::{self, HEAP_BIT, TAG_WRAP, TAG_WRAP_MASK};
use mosso_runtime::{Fault, Kind, ops};
use mosso_types::{TypeId, TypeKind};
use smallvec::smallvec;

use super::{Translator, Words};
use crate::boundary::Cause;
use crate::form::Form;

/// A tag and a payload.
pub(super) type Tagged = [Value; 2];

const NIL: i64 = Kind::Nil as i64;
const KIND_MASK: i64 = 0xff;

impl Translator<'_> {
    pub(super) fn constant(&mut self, constant: &Constant, ty: Type) -> Words {
        let Ok(value) = ops::constant(self.types.edition(), constant, ty.id) else {
            let always = self.int(1);
            self.fail_if(always, Cause::Unreachable);
            return self.words_of(std::iter::repeat_n(0, ty.repr.word_count()));
        };
        if let (Repr::Wide(count), Some(limbs)) = (ty.repr, value.as_wide()) {
            return self.words_of(limbs.into_iter().take(count.into()));
        }
        let (mut tag, mut payload) = (value.tag(), value.payload());
        if let Some(immortal) = Immortal::new(&value) {
            (tag, payload) = immortal.raw_parts();
            self.resources.constants.push(immortal);
        }
        match ty.repr {
            Repr::Unit => Words::new(),
            Repr::Tagged { .. } => self.words_of([tag, payload]),
            _ => self.words_of([payload]),
        }
    }

    /// The value as it is in memory. For a wide number, that is a new object.
    pub(super) fn tagged(&mut self, value: ValueId) -> Tagged {
        let words = self.words(value);
        match Form::of(self.function.ty(value)) {
            Form::Unit => [self.int(Kind::Void as i64), self.int(0)],
            Form::Tagged => [words[0], words[1]],
            Form::Payload { tag } => [self.bits(tag), words[0]],
            Form::Int { small } if self.function.inst(value).facts.small_result => {
                [self.int(small as i64), words[0]]
            }
            Form::Int { small } => [self.tag_of_int(small, words[0]), words[0]],
            Form::Wide { number, .. } => [
                self.int(Kind::of_number(number) as i64),
                self.box_wide(number, &words),
            ],
        }
    }

    fn tag_of_int(&mut self, small: Kind, word: Value) -> Value {
        let is_big = self.ins().band_imm_s(word, 1);
        let heap_bit = self.ins().ishl_imm_s(is_big, i64::from(HEAP_BIT.ilog2()));
        self.ins().bor_imm_s(heap_bit, small as i64)
    }

    pub(super) fn untagged(&mut self, [tag, payload]: Tagged, repr: Repr) -> Words {
        match repr {
            Repr::Unit => Words::new(),
            Repr::Tagged { .. } => smallvec![tag, payload],
            Repr::Wide(limbs) => self.load_words(payload, layout::WIDE_LIMBS, limbs.into()),
            Repr::Word | Repr::Int | Repr::Object(_) => smallvec![payload],
        }
    }

    pub(super) fn load_tagged(&mut self, pointer: Value, offset: i32) -> Tagged {
        [layout::VALUE_TAG, layout::VALUE_PAYLOAD].map(|part| self.load(pointer, offset + part))
    }

    /// As [`Self::load_tagged`], for a value of this representation or nothing. The tag is loaded
    /// only if it says more than the payload; otherwise the payload stands in for it.
    pub(super) fn load_as(&mut self, pointer: Value, offset: i32, repr: Repr) -> Tagged {
        if repr.is_tagged() {
            return self.load_tagged(pointer, offset);
        }
        [self.load(pointer, offset + layout::VALUE_PAYLOAD); 2]
    }

    pub(super) fn store_tagged(&mut self, pointer: Value, offset: i32, [tag, payload]: Tagged) {
        self.store(pointer, offset + layout::VALUE_TAG, tag);
        self.store(pointer, offset + layout::VALUE_PAYLOAD, payload);
    }

    pub(super) fn retype(&mut self, value: ValueId, to: Type) -> Words {
        if self.repr(value) == to.repr {
            return self.words(value);
        }
        let tagged = self.tagged(value);
        self.untagged(tagged, to.repr)
    }

    pub(super) fn wrap(&mut self, value: ValueId) -> Words {
        let [tag, payload] = self.tagged(value);
        smallvec![self.add_constant(tag, TAG_WRAP as i64), payload]
    }

    pub(super) fn unwrap(&mut self, value: ValueId) -> Words {
        let [tag, payload] = self.tagged(value);
        smallvec![self.unwrapped_tag(tag), payload]
    }

    /// A value that is not wrapped is left alone.
    pub(super) fn unwrapped_tag(&mut self, tag: Value) -> Value {
        let wraps = self.wraps(tag);
        let fewer = self.add_constant(tag, -(TAG_WRAP as i64));
        self.ins().select(wraps, fewer, tag)
    }

    /// The bits of the tag that count optionals.
    pub(super) fn wraps(&mut self, tag: Value) -> Value {
        self.ins().band_imm_s(tag, TAG_WRAP_MASK as i64)
    }

    pub(super) fn is_nil(&mut self, value: ValueId) -> Value {
        let is_nil = self.test(IntCC::Equal, self.word(value), NIL);
        self.truth(is_nil)
    }

    /// Nonzero if the tag is that of a counted pointer.
    pub(super) fn is_on_heap(&mut self, tag: Value) -> Value {
        self.ins().band_imm_s(tag, i64::from(HEAP_BIT))
    }

    pub(super) fn abort_unless_vacant(&mut self, tag: Value) {
        const { assert!(Kind::Invalid as i64 == 0 && NIL == 1) };
        let kind = self.ins().band_imm_s(tag, KIND_MASK);
        let is_occupied = self.test(IntCC::UnsignedGreaterThan, kind, NIL);
        self.abort_if(is_occupied, Fault::ResourceLoss);
    }

    /// Handles a value that has as many wraps as a single optional needs, or is `nil`.
    pub(super) fn widen(&mut self, value: ValueId, to: TypeId) -> Option<Words> {
        if !self.repr(value).is_tagged() || self.types.strip_optionals(to).1 != 1 {
            return None;
        }
        let [tag, payload] = self.tagged(value);
        let wraps = self.wraps(tag);
        let (is_bare, is_something) = (
            self.is_zero(wraps),
            self.test(IntCC::UnsignedGreaterThan, tag, NIL),
        );
        let needs_wrap = self.ins().band(is_bare, is_something);
        let wrapped = self.add_constant(tag, TAG_WRAP as i64);
        Some(smallvec![
            self.ins().select(needs_wrap, wrapped, tag),
            payload
        ])
    }

    /// Handles the conversions that change a tag and nothing else.
    pub(super) fn convert(&mut self, value: ValueId, to: Type) -> Option<Words> {
        let (target, wraps) = self.types.strip_optionals(to.id);
        let wraps = u64::from(u8::try_from(wraps).ok()?) * TAG_WRAP;
        let [tag, payload] = match (self.repr(value), self.types.kind(target)) {
            (Repr::Object(ObjectKind::Array | ObjectKind::Dictionary), _) => {
                self.bail_unless_type(self.word(value), target);
                self.tagged(value)
            }
            (Repr::Tagged { .. }, TypeKind::Reference { .. }) => {
                let [tag, payload] = self.tagged(value);
                self.bail_unless_reference(tag);
                [self.retyped_reference(tag, target), payload]
            }
            _ => return None,
        };
        let tag = self.add_constant(tag, wraps.cast_signed());
        Some(self.untagged([tag, payload], to.repr))
    }

    /// Equality of values that turn out not to be on the heap, through any optionals.
    pub(super) fn equal_words(&mut self, condition: IntCC, operands: [ValueId; 2]) -> Value {
        let [left, right] = operands.map(|operand| self.tagged(operand));
        if operands
            .iter()
            .any(|&operand| self.repr(operand).is_counted())
        {
            let tags = self.ins().bor(left[0], right[0]);
            let is_on_heap = self.is_on_heap(tags);
            self.bail_if(is_on_heap);
        }
        let tags = self.ins().bxor(left[0], right[0]);
        let kinds = self.ins().band_imm_s(tags, (!TAG_WRAP_MASK).cast_signed());
        let payloads = self.ins().bxor(left[1], right[1]);
        let difference = self.ins().bor(kinds, payloads);
        self.test(condition, difference, 0)
    }
}
