//! Reading and updating the entries of dictionaries whose keys cost nothing to look up.

use cranelift::prelude::{InstBuilder, IntCC, Value};
use mosso_ir::{ObjectKind, Repr, ValueId};
use mosso_runtime::value::layout::{self, TAG_WRAP, TAG_WRAP_MASK, flag};
use mosso_runtime::{Kind, meter};
use mosso_types::{TypeId, TypeKind};
use smallvec::smallvec;

use super::{Translator, Words};
use crate::boundary::Helper;
use crate::form::Form;

const STRING: Repr = Repr::Object(ObjectKind::String);

impl Translator<'_> {
    pub(super) fn get_entry(&mut self, ty: TypeId, operands: &[ValueId]) -> Option<Words> {
        let held = self.value_repr(ty)?;
        let entry = self.find(operands, false)?;
        if held.is_tagged() {
            self.bail_unless_type(self.word(operands[0]), ty);
        }
        let present = |this: &mut Self| {
            let [tag, payload] = this.load_tagged(entry, 0);
            if held.is_tagged() {
                let wraps = this.wraps(tag);
                let is_at_limit = this.test(IntCC::Equal, wraps, TAG_WRAP_MASK as i64);
                this.bail_if(is_at_limit);
            }
            smallvec![this.ins().iadd_imm_s(tag, TAG_WRAP as i64), payload]
        };
        Some(self.choose(entry, present, |this| this.words_of([Kind::Nil as u64, 0])))
    }

    pub(super) fn contains_key(&mut self, operands: &[ValueId]) -> Option<Value> {
        let entry = self.find(operands, false)?;
        let is_present = self.test(IntCC::NotEqual, entry, 0);
        Some(self.truth(is_present))
    }

    /// Overwrites the value of a key that is there, and leaves the rest to a shortcut.
    pub(super) fn set_entry(&mut self, ty: TypeId, operands: &[ValueId]) -> Option<Words> {
        let held = self.value_repr(ty)?;
        if !self.can_exchange(operands) {
            return None;
        }
        let new = self.tagged(operands[2]);
        let exchange = |this: &mut Self| {
            let old = this.exchange(operands[0], operands[1], new);
            this.release_tagged(old, Repr::Tagged { is_counted: true });
            Words::new()
        };
        let is_resource = self.types.is_resource(ty);
        let Some(entry) = (!is_resource).then(|| self.find(operands, true)).flatten() else {
            return Some(exchange(self));
        };
        let is_absent = self.is_zero(entry);
        let is_removal = self.test(IntCC::Equal, new[0], Kind::Nil as i64);
        let changes_keys = self.ins().bor(is_absent, is_removal);
        Some(self.choose(changes_keys, exchange, |this| {
            let dictionary = this.word(operands[0]);
            let locks = this.locks(dictionary);
            this.bail_if(locks);
            this.bail_unless_type(dictionary, ty);
            this.overwrite_entry(entry, new, held)
        }))
    }

    fn overwrite_entry(&mut self, entry: Value, optional: [Value; 2], held: Repr) -> Words {
        let [tag, payload] = optional;
        let new = [self.unwrapped_tag(tag), payload];
        self.replace_tagged(entry, 0, new, held);
        Words::new()
    }

    fn bail_unless_free_of_charge(&mut self, text: Value) {
        let is_plain = self.has_flags(text, flag::PLAIN);
        self.bail_unless(is_plain);
        let length = self.load(text, layout::TEXT_LEN);
        let limit = meter::BYTES_PER_UNIT as i64;
        let is_long = self.test(IntCC::UnsignedGreaterThanOrEqual, length, limit);
        self.bail_if(is_long);
    }

    fn value_repr(&self, dictionary: TypeId) -> Option<Repr> {
        match *self.types.kind(dictionary) {
            TypeKind::Dictionary { value, .. } => Some(self.ty(value).repr),
            _ => None,
        }
    }

    /// The address of the key's value, or null. A store is likely to follow a load of its key.
    fn find(&mut self, operands: &[ValueId], is_store: bool) -> Option<Value> {
        let (dictionary, key) = (self.word(operands[0]), operands[1]);
        match self.repr(key) {
            Repr::Word => {}
            Repr::Int => self.bail_unless_small(&[key], [self.inst().facts.small_operands[1]]),
            STRING => self.bail_unless_free_of_charge(self.word(key)),
            _ => return None,
        }
        let backing = self.load(dictionary, layout::BACKING);
        self.bail_if(backing);
        if self.repr(key) == STRING {
            return Some(self.call_helper(Helper::FindString, &[dictionary, self.word(key)])[0]);
        }
        let tag = match Form::of(self.function.ty(key)) {
            Form::Int { small } => self.int(small as i64),
            _ => self.tagged(key)[0],
        };
        let search = if is_store {
            Helper::FindWordAgain
        } else {
            Helper::FindWord
        };
        Some(self.call_helper(search, &[dictionary, tag, self.word(key)])[0])
    }
}
