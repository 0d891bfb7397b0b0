//! Arrays.
//!
//! An array of a concrete scalar type has that very type at run time, or is empty and has no room.
//! Any other may have a subtype, which a store must fit and whose elements may be packed.

use cranelift::prelude::types::{I16, I64};
use cranelift::prelude::{self, InstBuilder, IntCC, Value};
use mosso_ir::{Repr, Type, ValueId};
use mosso_runtime::value::Shape;
use mosso_runtime::value::layout;
use mosso_types::{TypeId, TypeKind};
use smallvec::smallvec;

use super::machine::TRUSTED;
use super::{Translator, Words};
use crate::boundary::Helper;

#[derive(Clone, Copy)]
pub(super) enum Elements {
    Packed {
        lane: prelude::Type,
        is_signed: bool,
    },
    Whole,
}

#[derive(Clone, Copy)]
pub(super) enum End {
    First,
    Last,
}

impl Elements {
    pub(super) fn width(self) -> u32 {
        match self {
            Self::Packed { lane, .. } => lane.bytes(),
            Self::Whole => layout::VALUE_SIZE as u32,
        }
    }
}

impl Translator<'_> {
    pub(super) fn length(&mut self, container: ValueId) -> Value {
        let container = self.word(container);
        let (loaded, paged) = (
            self.load(container, layout::LEN),
            self.load(container, layout::PAGED_LEN),
        );
        let length = self.ins().iadd(loaded, paged);
        self.tag_int(length)
    }

    pub(super) fn get_element(
        &mut self,
        ty: TypeId,
        operands: &[ValueId],
        element: Type,
    ) -> Option<Words> {
        let (array, elements) = (self.word(operands[0]), self.elements(ty)?);
        let index = self.index(operands[1])?;
        if element.repr.is_tagged() {
            self.bail_unless_type(array, ty);
        }
        self.bail_unless_below(index, array, layout::LEN);
        let address = self.element_address(array, index, elements);
        Some(self.load_element(address, elements, element.repr))
    }

    pub(super) fn set_element(&mut self, ty: TypeId, operands: &[ValueId]) -> Option<Words> {
        let (array, value) = (self.word(operands[0]), operands[2]);
        let elements = self.elements(ty).filter(|_| !self.types.is_resource(ty))?;
        let index = self.index(operands[1])?;
        self.bail_unless_writable(array, ty, elements);
        self.bail_unless_below(index, array, layout::LEN);
        let address = self.element_address(array, index, elements);
        self.store_element(address, elements, value);
        Some(Words::new())
    }

    pub(super) fn loaded_length(&mut self, array: ValueId) -> Value {
        let length = self.load(self.word(array), layout::LEN);
        self.tag_int(length)
    }

    pub(super) fn is_outside(&mut self, index: ValueId, length: ValueId) -> Value {
        let (word, length) = (self.word(index), self.word(length));
        let bound = match self.repr(index) {
            Repr::Int => length,
            _ => self.untag_int(length),
        };
        let is_outside = self.ins().icmp(IntCC::UnsignedLessThanOrEqual, bound, word);
        self.truth(is_outside)
    }

    pub(super) fn is_locked(&mut self, array: ValueId) -> Value {
        let locks = self.locks(self.word(array));
        let is_locked = self.test(IntCC::NotEqual, locks, 0);
        self.truth(is_locked)
    }

    pub(super) fn load_checked_element(
        &mut self,
        ty: TypeId,
        operands: &[ValueId],
        element: Type,
    ) -> Option<Words> {
        let elements = self.elements(ty)?;
        let address = self.checked_address(operands[1], operands[2], elements);
        Some(self.load_element(address, elements, element.repr))
    }

    pub(super) fn store_checked_element(
        &mut self,
        ty: TypeId,
        operands: &[ValueId],
    ) -> Option<Words> {
        let elements = self.elements(ty)?;
        let address = self.checked_address(operands[1], operands[2], elements);
        self.store_element(address, elements, operands[3]);
        Some(Words::new())
    }

    /// An `Int` is doubled already, which does part of the scaling.
    fn checked_address(&mut self, first: ValueId, index: ValueId, elements: Elements) -> Value {
        let (word, width) = (self.word(index), i64::from(elements.width()));
        let offset = match self.repr(index) {
            Repr::Int if width == 1 => self.untag_int(word),
            Repr::Int => self.scale(word, width / 2),
            _ => self.scale(word, width),
        };
        let first = self.word(first);
        self.ins().iadd(first, offset)
    }

    fn store_element(&mut self, address: Value, elements: Elements, value: ValueId) {
        match elements {
            Elements::Whole => self.overwrite(address, 0, value),
            Elements::Packed { lane, .. } if self.repr(value) == Repr::Int => {
                let old = self.load(address, 0);
                self.store_packed(address, lane, value);
                self.release_tagged([old, old], Repr::Int);
            }
            Elements::Packed { lane, .. } => self.store_packed(address, lane, value),
        }
    }

    pub(super) fn append(&mut self, ty: TypeId, operands: &[ValueId]) -> Option<Words> {
        let (array, value, elements) = (self.word(operands[0]), operands[1], self.elements(ty)?);
        let is_resource = self.types.is_resource(ty);
        if is_resource && !self.repr(value).is_container() {
            return None;
        }
        self.bail_unless_writable(array, ty, elements);
        let length = self.load(array, layout::LEN);
        let capacity = self.load(array, layout::ARRAY_CAPACITY);
        let is_full = self.ins().icmp(IntCC::Equal, length, capacity);
        self.when_rarely(is_full, |this| {
            let ty = this.int(ty.index().into());
            this.call_preserving(Helper::MakeRoom, &[array, ty]);
            this.bail_unless_below(length, array, layout::ARRAY_CAPACITY);
        });
        if is_resource {
            self.bail_unless_destination(array, value, self.word(value));
            self.adopt(array, self.word(value));
        }
        self.initialize_element(array, length, elements, value);
        let length = self.ins().iadd_imm_s(length, 1);
        self.store(array, layout::LEN, length);
        Some(Words::new())
    }

    pub(super) fn initialize_element(
        &mut self,
        array: Value,
        index: Value,
        elements: Elements,
        value: ValueId,
    ) {
        let address = self.element_address(array, index, elements);
        match elements {
            Elements::Packed { lane, .. } => self.store_packed(address, lane, value),
            Elements::Whole => {
                let tagged = self.tagged(value);
                self.store_tagged(address, 0, tagged);
            }
        }
    }

    pub(super) fn remove_end(
        &mut self,
        end: End,
        ty: TypeId,
        array: ValueId,
        element: Type,
    ) -> Option<Words> {
        let (array, elements) = (self.word(array), self.elements(ty)?);
        let is_resource = self.types.is_resource(ty);
        if matches!(element.repr, Repr::Wide(_)) || (is_resource && element.repr.is_tagged()) {
            return None;
        }
        self.bail_unless_writable(array, ty, elements);
        let length = self.load(array, layout::LEN);
        self.bail_unless(length);
        let last = self.ins().iadd_imm_s(length, -1);
        self.store(array, layout::LEN, last);
        let address = match end {
            End::First => self.skip_first_place(array, elements),
            End::Last => self.element_address(array, last, elements),
        };
        let words = self.load_element(address, elements, element.repr);
        if is_resource {
            let null = self.int(0);
            self.store(words[0], layout::PARENT, null);
            self.invalidate_if_observed(words[0]);
        }
        Some(words)
    }

    /// Returns the address of that place.
    fn skip_first_place(&mut self, array: Value, elements: Elements) -> Value {
        let first = self.load(array, layout::ARRAY_DATA);
        let second = self.ins().iadd_imm_s(first, i64::from(elements.width()));
        self.store(array, layout::ARRAY_DATA, second);
        for (offset, change) in [(layout::ARRAY_CAPACITY, -1), (layout::ARRAY_SKIPPED, 1)] {
            let count = self.load(array, offset);
            let count = self.ins().iadd_imm_s(count, change);
            self.store(array, offset, count);
        }
        first
    }

    pub(super) fn lock(&mut self, container: ValueId) {
        let container = self.word(container);
        let locks = self.locks(container);
        let locks = self.ins().iadd_imm_s(locks, 1);
        self.bail_unless(locks);
        self.store(container, layout::COUNT, locks);
    }

    pub(super) fn unlock(&mut self, container: ValueId) {
        let container = self.word(container);
        let locks = self.locks(container);
        let locks = self.ins().iadd_imm_s(locks, -1);
        self.store(container, layout::COUNT, locks);
    }

    pub(super) fn locks(&mut self, container: Value) -> Value {
        self.ins().load(I16, TRUSTED, container, layout::COUNT)
    }

    pub(super) fn elements(&self, array: TypeId) -> Option<Elements> {
        let TypeKind::Array { element, .. } = *self.types.kind(array) else {
            return None;
        };
        let Some(packing) = Shape::packing_of(self.types, element) else {
            return Some(Elements::Whole);
        };
        Some(Elements::Packed {
            lane: prelude::Type::int_with_byte_size(packing.packed_width()? as u16)?,
            is_signed: element.as_number().is_some_and(|number| number.is_signed()),
        })
    }

    /// An index that is negative or big comes out above every length.
    pub(super) fn index(&mut self, index: ValueId) -> Option<Value> {
        // A built-in takes its index as an `Integer`.
        let origin = self.function.origin(index);
        let index = if self.repr(index).is_tagged() {
            origin
        } else {
            index
        };
        self.refresh_constants(&[index]);
        let word = *self.words(index).first()?;
        match (self.repr(index), self.known(word)) {
            (Repr::Word, _) => Some(word),
            (Repr::Int, Some(known)) => Some(self.int(known.rotate_right(1))),
            (Repr::Int, None) => Some(self.ins().rotr_imm_s(word, 1)),
            _ => None,
        }
    }

    fn bail_unless_below(&mut self, index: Value, array: Value, bound: i32) {
        let bound = self.load(array, bound);
        let is_outside = self
            .ins()
            .icmp(IntCC::UnsignedGreaterThanOrEqual, index, bound);
        self.bail_if(is_outside);
    }

    fn bail_unless_writable(&mut self, array: Value, ty: TypeId, elements: Elements) {
        let locks = self.locks(array);
        self.bail_if(locks);
        if let Elements::Whole = elements {
            self.bail_unless_type(array, ty);
        }
    }

    fn element_address(&mut self, array: Value, index: Value, elements: Elements) -> Value {
        let data = self.load(array, layout::ARRAY_DATA);
        let offset = self.scale(index, elements.width().into());
        self.ins().iadd(data, offset)
    }

    fn load_element(&mut self, address: Value, elements: Elements, repr: Repr) -> Words {
        let Elements::Packed { lane, is_signed } = elements else {
            let tagged = self.load_as(address, 0, repr);
            return self.untagged(tagged, repr);
        };
        let narrow = self.ins().load(lane, TRUSTED, address, 0);
        smallvec![self.extend(narrow, lane, is_signed)]
    }

    fn store_packed(&mut self, address: Value, lane: prelude::Type, value: ValueId) {
        let mut word = self.word(value);
        if lane != I64 {
            word = self.ins().ireduce(lane, word);
        }
        self.store(address, 0, word);
    }
}
