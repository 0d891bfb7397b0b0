//! Operations on containers that are too long to inline and too common for a request.
//!
//! Each calls a helper with its operands in registers. The helpers check no types, so a shortcut
//! is taken only where the operands' static types fit the container's type, and the container
//! turns out to have that very type.

use cranelift::prelude::types::I8;
use cranelift::prelude::{InstBuilder, IntCC, Value};
use mosso_check::tree::Constant;
use mosso_ir::{Inst, ObjectKind, Op, Repr, Type, ValueId};
use mosso_runtime::value::Shape;
use mosso_runtime::value::layout::{self, TAG_WRAP};
use mosso_runtime::{Fault, Kind, heap, meter};
use mosso_types::{Builtin, TypeId, TypeKind};
use rustc_hash::FxHashSet;
use smallvec::smallvec;

use super::arrays::{Elements, End};
use super::values::Tagged;
use super::{Translator, Words};
use crate::boundary::Helper;

/// Longer literals are left to a request, which takes less code.
const MAX_LITERAL_OPERANDS: usize = 32;

impl Translator<'_> {
    pub(super) fn new_array(&mut self, inst: &Inst) -> Option<Value> {
        let count = inst.operands.len();
        if count > MAX_LITERAL_OPERANDS || (count > 0 && self.types.is_resource(inst.ty.id)) {
            return None;
        }
        let elements = self.elements(inst.ty.id)?;
        let room = match count {
            0 if self.is_appended_to() => layout::FIRST_BUFFER_SIZE / elements.width() as usize,
            _ => count,
        };
        let array = self.empty_array(inst.ty.id, room, elements);
        for (index, &element) in (0..).zip(&inst.operands) {
            let index = self.int(index);
            self.initialize_element(array, index, elements, element);
        }
        let length = self.address(count);
        self.store(array, layout::LEN, length);
        Some(array)
    }

    fn is_appended_to(&self) -> bool {
        self.current
            .is_some_and(|it| self.appended_to.contains(&it))
    }

    /// Handles keys that are distinct constants and cost nothing, so that no store can fail.
    pub(super) fn new_dictionary(&mut self, inst: &Inst) -> Option<Value> {
        let entries = inst.operands.as_chunks().0;
        let mut keys = FxHashSet::default();
        let is_simple = |&[key, _]: &[ValueId; 2]| match &self.function.inst(key).op {
            Op::Constant(key @ Constant::String(text)) => {
                let is_plain = text.is_ascii() && !text.contains('\r');
                is_plain && meter::bytes(text.len()) == 0 && keys.insert(key)
            }
            _ => false,
        };
        if inst.operands.len() > MAX_LITERAL_OPERANDS || !entries.iter().all(is_simple) {
            return None;
        }
        let shape = self.bits(Shape::of(self.types, inst.ty.id).to_bits());
        let capacity = self.address(entries.len());
        let dictionary = self.call_helper(Helper::NewDictionary, &[shape, capacity])[0];
        self.abort_unless(dictionary, Fault::MemoryLimit);
        for &[key, value] in entries {
            let ([key_tag, key], [tag, payload]) = (self.tagged(key), self.tagged(value));
            self.call_helper(Helper::PushEntry, &[dictionary, key_tag, key, tag, payload]);
        }
        Some(dictionary)
    }

    fn empty_array(&mut self, ty: TypeId, room: usize, elements: Elements) -> Value {
        let (shape, width) = (Shape::of(self.types, ty), elements.width() as usize);
        let size = heap::block_size(room * width);
        let data = match size {
            0 => self.address(layout::NO_DATA),
            _ => self.allocate_block(size),
        };
        let header = layout::header_words(Kind::Array, ty, shape.flags(), 0);
        let array = self.allocate_zeroed(layout::ARRAY_SIZE, header);
        let capacity = self.address(size / width);
        let packing = self
            .ins()
            .iconst(I8, shape.packing().unwrap_or(Kind::Invalid) as i64);
        self.store(array, layout::ARRAY_DATA, data);
        self.store(array, layout::ARRAY_CAPACITY, capacity);
        self.store(array, layout::ARRAY_PACKING, packing);
        array
    }

    pub(super) fn copy(&mut self, inst: &Inst) -> Option<Words> {
        let [tag, payload] = self.tagged_in_place(inst.operands[0])?;
        Some(self.yielding_shortcut(Helper::Copy, &[tag, payload], inst.ty.repr))
    }

    pub(super) fn replace_entry(&mut self, inst: &Inst) -> Option<Words> {
        let operands = &inst.operands;
        if !self.can_exchange(operands) {
            return None;
        }
        let new = self.tagged(operands[2]);
        let old = self.exchange(operands[0], operands[1], new);
        Some(self.untagged(old, inst.ty.repr))
    }

    /// Whether a dictionary, a key and an optional are fit for [`Self::exchange`].
    pub(super) fn can_exchange(&self, operands: &[ValueId]) -> bool {
        (self.entry_type(operands[0], operands[1]))
            .is_some_and(|value_type| self.fits(operands[2], self.types.optional(value_type)))
    }

    pub(super) fn container_builtin(&mut self, builtin: Builtin, inst: &Inst) -> Option<Words> {
        let operands = &inst.operands[..];
        // Whatever comes out needs neither narrowing nor more wraps.
        let (inner, wraps) = self.types.strip_optionals(inst.ty.id);
        let is_entry = matches!(
            builtin,
            Builtin::DictionaryInsert | Builtin::DictionaryRemove
        );
        if self.types.contains_reference(inner)
            || wraps != u32::from(is_entry)
            || matches!(inst.ty.repr, Repr::Wide(_))
        {
            return None;
        }
        match (builtin, operands) {
            (Builtin::ArrayInsert, &[array, index, element]) => {
                let element_type = self.element_type(array)?;
                let [tag, payload] = self.fitting(element, element_type)?;
                let index = self.index(index)?;
                let array = self.exactly_typed(array);
                self.take_shortcut(Helper::InsertElement, &[array, index, tag, payload]);
                Some(Words::new())
            }
            (Builtin::ArrayRemove, &[array, index]) => {
                self.element_type(array)?;
                let index = self.index(index)?;
                Some(self.remove_element(array, index, inst.ty))
            }
            (Builtin::ArrayRemoveFirst, &[array]) => {
                self.element_type(array)?;
                let index = self.int(0);
                Some(self.remove_element(array, index, inst.ty))
            }
            (Builtin::DictionaryRemove, &[dictionary, key]) => {
                self.entry_type(dictionary, key)?;
                let nil = [self.int(Kind::Nil as i64), self.int(0)];
                let old = self.exchange(dictionary, key, nil);
                Some(self.moved(old, inst))
            }
            (Builtin::DictionaryInsert, &[dictionary, key, value]) => {
                let value_type = self.entry_type(dictionary, key)?;
                // A value of this representation is in no optional, so it can take a wrap.
                if self.repr(value).is_tagged() {
                    return None;
                }
                let [tag, payload] = self.fitting(value, value_type)?;
                let new = [self.add_constant(tag, TAG_WRAP as i64), payload];
                let old = self.exchange(dictionary, key, new);
                if self.repr(value).is_counted() {
                    self.retain(value);
                }
                Some(self.moved(old, inst))
            }
            _ => None,
        }
    }

    /// Equality of two strings or two characters.
    pub(super) fn equal_texts(&mut self, condition: IntCC, operands: [ValueId; 2]) -> Value {
        let texts = operands.map(|operand| self.word(operand));
        let is_equal = self.call_helper(Helper::EqualTexts, &texts)[0];
        let has_declined = self.is_negative(is_equal);
        self.bail_if(has_declined);
        self.test(condition, is_equal, 1)
    }

    fn remove_element(&mut self, array: ValueId, index: Value, element: Type) -> Words {
        // Through a wider reference, an element is not represented as the array has it.
        if self.known(index) == Some(0)
            && self.element_type(array) == Some(element.id)
            && let Some(words) =
                self.remove_end(End::First, self.function.ty(array).id, array, element)
        {
            return words;
        }
        self.yielding_shortcut(
            Helper::RemoveElement,
            &[self.word(array), index],
            element.repr,
        )
    }

    /// Stores an optional under a key, and yields the old one with its count.
    pub(super) fn exchange(&mut self, dictionary: ValueId, key: ValueId, new: Tagged) -> Tagged {
        let dictionary = self.exactly_typed(dictionary);
        let [key_tag, key] = self.tagged(key);
        let place = self.buffer(layout::VALUE_SIZE as usize);
        self.store_tagged(place, 0, new);
        self.take_shortcut(Helper::ExchangeEntry, &[dictionary, key_tag, key, place]);
        self.load_tagged(place, 0)
    }

    fn moved(&mut self, [tag, payload]: Tagged, inst: &Inst) -> Words {
        if self.types.is_resource(inst.ty.id) {
            let is_on_heap = self.is_on_heap(tag);
            self.when(is_on_heap, |this| this.invalidate_if_observed(payload));
        }
        smallvec![tag, payload]
    }

    /// Takes a shortcut whose last parameter is the place for its result.
    pub(super) fn yielding_shortcut(
        &mut self,
        helper: Helper,
        arguments: &[Value],
        result: Repr,
    ) -> Words {
        let out = self.buffer(layout::VALUE_SIZE as usize);
        self.take_shortcut(helper, &[arguments, &[out]].concat());
        let tagged = self.load_tagged(out, 0);
        self.untagged(tagged, result)
    }

    /// Calls a helper that returns its price, or declines.
    fn take_shortcut(&mut self, helper: Helper, arguments: &[Value]) {
        let price = self.call_helper(helper, arguments)[0];
        let has_declined = self.is_negative(price);
        self.bail_if(has_declined);
        self.charge_price(price);
    }

    fn element_type(&self, array: ValueId) -> Option<TypeId> {
        match *self.types.kind(self.function.ty(array).id) {
            TypeKind::Array { element, .. } => {
                Some(element).filter(|_| self.repr(array) == Repr::Object(ObjectKind::Array))
            }
            _ => None,
        }
    }

    /// The type of the dictionary's values, if the key fits it.
    fn entry_type(&self, dictionary: ValueId, key: ValueId) -> Option<TypeId> {
        let is_dictionary = self.repr(dictionary) == Repr::Object(ObjectKind::Dictionary);
        match *self.types.kind(self.function.ty(dictionary).id) {
            TypeKind::Dictionary { key: ty, value } if is_dictionary && self.fits(key, ty) => {
                Some(value)
            }
            _ => None,
        }
    }

    pub(super) fn exactly_typed(&mut self, container: ValueId) -> Value {
        self.bail_unless_type(self.word(container), self.function.ty(container).id);
        self.word(container)
    }

    fn fits(&self, value: ValueId, ty: TypeId) -> bool {
        let own = self.function.ty(value);
        !matches!(own.repr, Repr::Wide(_)) && self.types.is_subtype(own.id, ty)
    }

    fn fitting(&mut self, value: ValueId, ty: TypeId) -> Option<Tagged> {
        self.fits(value, ty).then(|| self.tagged(value))
    }

    /// The value as it is in memory, unless that would take a new object.
    fn tagged_in_place(&mut self, value: ValueId) -> Option<Tagged> {
        self.fitting(value, TypeId::ANY)
    }
}
