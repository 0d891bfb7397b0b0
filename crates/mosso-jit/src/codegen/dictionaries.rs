//! Reading and updating the entries of dictionaries whose keys cost nothing to look up.

use cranelift::prelude::types::{I32, I64};
use cranelift::prelude::{Block, InstBuilder, IntCC, Value};
use mosso_ir::{ObjectKind, Repr, Type, ValueId};
use mosso_runtime::value::layout::{self, TAG_WRAP, TAG_WRAP_MASK, dictionary as table, flag};
use mosso_runtime::{Kind, meter};
use mosso_types::{TypeId, TypeKind};
use smallvec::smallvec;

use super::machine::TRUSTED;
use super::values::Tagged;
use super::{Translator, Words};
use crate::boundary::Helper;
use crate::form::Form;

const STRING: Repr = Repr::Object(ObjectKind::String);

impl Translator<'_> {
    pub(super) fn get_entry(&mut self, ty: TypeId, operands: &[ValueId]) -> Option<Words> {
        let held = self.value_type(ty)?;
        let entry = self.find(operands, false)?;
        if held.repr.is_tagged() {
            self.bail_unless_type(self.word(operands[0]), ty);
        }
        let present = |this: &mut Self| {
            let [tag, payload] = this.load_tagged(entry, 0);
            if held.repr.is_tagged() {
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
        let held = self.value_type(ty)?;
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

    fn overwrite_entry(&mut self, entry: Value, optional: [Value; 2], held: Type) -> Words {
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

    fn value_type(&self, dictionary: TypeId) -> Option<Type> {
        match *self.types.kind(dictionary) {
            TypeKind::Dictionary { value, .. } => Some(self.ty(value)),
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
        if self.repr(key) == STRING {
            return Some(self.search(Helper::FindString, &[dictionary, self.word(key)]));
        }
        let tag = match Form::of(self.function.ty(key)) {
            Form::Int { small } => self.int(small as i64),
            _ => self.tagged(key)[0],
        };
        let (key, elsewhere) = ([tag, self.word(key)], self.new_block());
        let position = match is_store {
            true => self.load_u32_as_word(dictionary, table::RECENT),
            false => self.first_probe(dictionary, key, elsewhere),
        };
        let value = self.value_if_key_is_at(dictionary, key, position, elsewhere);
        if !is_store {
            self.ins()
                .istore32(TRUSTED, position, dictionary, table::RECENT);
        }
        let search = |this: &mut Self| {
            this.enter(elsewhere);
            smallvec![this.search(Helper::FindWord, &[dictionary, key[0], key[1]])]
        };
        Some(self.rejoin(&[value], search)[0])
    }

    /// The dictionary is the first argument.
    fn search(&mut self, helper: Helper, arguments: &[Value]) -> Value {
        let backing = self.load(arguments[0], layout::BACKING);
        self.bail_if(backing);
        self.call_helper(helper, arguments)[0]
    }

    /// The position that the index suggests for the key, which may be any number.
    fn first_probe(
        &mut self,
        dictionary: Value,
        [tag, payload]: Tagged,
        elsewhere: Block,
    ) -> Value {
        let index = self.load(dictionary, table::INDEX);
        let is_unindexed = self.is_zero(index);
        self.leave_for(is_unindexed, elsewhere);
        let seed = self.load(index, table::INDEX_SEED);
        let seed = self.ins().iadd(seed, tag);
        let seeded = self.ins().iadd(payload, seed);
        let mixed = self.scale(seeded, table::HASH_FACTOR.cast_signed());
        let hash = self.ins().ushr_imm_s(mixed, 32);
        let bits = self.load_u32(index, table::INDEX_BITS);
        let shifted = self.ins().ishl(hash, bits);
        let at = self.ins().ushr_imm_s(shifted, 32);
        let offset = self.scale(at, size_of::<u32>() as i64);
        let address = self.ins().iadd(index, offset);
        let (slot, mark) = (
            self.load_u32(address, table::INDEX_SLOTS),
            self.ins().ireduce(I32, shifted),
        );
        let unmarked = self.ins().bxor(slot, mark);
        let position = self.ins().iadd_imm_s(unmarked, -1);
        self.ins().uextend(I64, position)
    }

    fn value_if_key_is_at(
        &mut self,
        dictionary: Value,
        key: Tagged,
        position: Value,
        elsewhere: Block,
    ) -> Value {
        let used = self.load_u32_as_word(dictionary, table::USED);
        let is_beyond = self
            .ins()
            .icmp(IntCC::UnsignedGreaterThanOrEqual, position, used);
        self.leave_for(is_beyond, elsewhere);
        let entries = self.load(dictionary, table::ENTRIES);
        let offset = self.scale(position, table::ENTRY_SIZE.into());
        let entry = self.ins().iadd(entries, offset);
        for (part, wanted) in [layout::VALUE_TAG, layout::VALUE_PAYLOAD]
            .into_iter()
            .zip(key)
        {
            let found = self.load(entry, table::ENTRY_KEY + part);
            let differs = self.ins().icmp(IntCC::NotEqual, found, wanted);
            self.leave_for(differs, elsewhere);
        }
        self.add_constant(entry, table::ENTRY_VALUE.into())
    }
}
