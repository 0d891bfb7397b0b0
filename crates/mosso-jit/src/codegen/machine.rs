//! Shorthands for Cranelift's instructions, local branches and calls to helpers.

use cranelift::codegen::ir::{SigRef, StackSlot};
use cranelift::codegen::isa::CallConv;
use cranelift::frontend::FuncInstBuilder;
use cranelift::prelude::types::{I8, I32, I64};
use cranelift::prelude::{
    Block, InstBuilder, IntCC, MemFlagsData, StackSlotData, StackSlotKind, Value,
};
use mosso_runtime::value::layout;

use super::{Translator, Words, signature};
use crate::boundary::Helper;

pub(super) const WORD: i32 = size_of::<u64>() as i32;

/// Generated code touches only memory that it has checked to be there.
pub(super) const TRUSTED: MemFlagsData = MemFlagsData::trusted();

impl<'a> Translator<'a> {
    pub(super) fn ins(&mut self) -> FuncInstBuilder<'_, 'a> {
        self.builder.ins()
    }

    pub(super) fn int(&mut self, number: i64) -> Value {
        self.ins().iconst(I64, number)
    }

    pub(super) fn bits(&mut self, bits: u64) -> Value {
        self.int(bits.cast_signed())
    }

    pub(super) fn address(&mut self, address: usize) -> Value {
        self.bits(address as u64)
    }

    pub(super) fn words_of(&mut self, words: impl IntoIterator<Item = u64>) -> Words {
        words.into_iter().map(|word| self.bits(word)).collect()
    }

    pub(super) fn load(&mut self, pointer: Value, offset: i32) -> Value {
        self.ins().load(I64, TRUSTED, pointer, offset)
    }

    pub(super) fn load_u32(&mut self, pointer: Value, offset: i32) -> Value {
        self.ins().load(I32, TRUSTED, pointer, offset)
    }

    pub(super) fn load_u32_as_word(&mut self, pointer: Value, offset: i32) -> Value {
        self.ins().uload32(TRUSTED, pointer, offset)
    }

    pub(super) fn store(&mut self, pointer: Value, offset: i32, value: Value) {
        self.ins().store(TRUSTED, value, pointer, offset);
    }

    pub(super) fn load_words(&mut self, pointer: Value, offset: i32, count: usize) -> Words {
        (0..count as i32)
            .map(|index| self.load(pointer, offset + index * WORD))
            .collect()
    }

    pub(super) fn store_words(&mut self, pointer: Value, offset: i32, words: &[Value]) {
        for (index, &word) in (0..).zip(words) {
            self.store(pointer, offset + index * WORD, word);
        }
    }

    /// Nonzero if the object has any of the flags.
    pub(super) fn has_flags(&mut self, object: Value, mask: u8) -> Value {
        let flags = self.ins().load(I8, TRUSTED, object, layout::FLAGS);
        self.ins().band_imm_u(flags, i64::from(mask))
    }

    pub(super) fn toggle_flags(&mut self, object: Value, mask: u8) {
        let flags = self.ins().load(I8, TRUSTED, object, layout::FLAGS);
        let flags = self.ins().bxor_imm_u(flags, i64::from(mask));
        self.store(object, layout::FLAGS, flags);
    }

    pub(super) fn test(&mut self, condition: IntCC, value: Value, constant: i64) -> Value {
        self.ins().icmp_imm_s(condition, value, constant)
    }

    pub(super) fn is_zero(&mut self, value: Value) -> Value {
        self.test(IntCC::Equal, value, 0)
    }

    pub(super) fn is_negative(&mut self, value: Value) -> Value {
        self.test(IntCC::SignedLessThan, value, 0)
    }

    /// A comparison's outcome as a `Bool`.
    pub(super) fn truth(&mut self, outcome: Value) -> Value {
        self.ins().uextend(I64, outcome)
    }

    pub(super) fn new_block(&mut self) -> Block {
        let block = self.builder.create_block();
        if self.is_cold {
            self.builder.set_cold_block(block);
        }
        block
    }

    pub(super) fn new_cold_block(&mut self) -> Block {
        let block = self.builder.create_block();
        self.builder.set_cold_block(block);
        block
    }

    /// Goes on in a block that all of its predecessors have branched to.
    pub(super) fn enter(&mut self, block: Block) {
        self.builder.switch_to_block(block);
        self.builder.seal_block(block);
    }

    /// Ends the block with a branch to `target`, and returns the block for the other way.
    pub(super) fn fork(&mut self, condition: Value, target: Block) -> Block {
        let (next, condition) = (self.new_block(), self.outcome(condition));
        self.ins().brif(condition, target, &[], next, &[]);
        next
    }

    /// Goes to `target` if the condition is nonzero, and else on in a new block.
    pub(super) fn leave_for(&mut self, condition: Value, target: Block) {
        let next = self.fork(condition, target);
        self.enter(next);
    }

    pub(super) fn when(&mut self, condition: Value, body: impl FnOnce(&mut Self)) {
        let block = self.new_block();
        let next = self.fork(condition, block);
        self.enter(block);
        body(self);
        self.jump(next, &[]);
        self.enter(next);
    }

    pub(super) fn when_rarely(&mut self, condition: Value, body: impl FnOnce(&mut Self)) {
        let block = self.new_cold_block();
        let next = self.fork(condition, block);
        self.in_cold_block(block, |this| {
            body(this);
            this.jump(next, &[]);
        });
        self.enter(next);
    }

    /// The words from `then` if the condition is nonzero, and else those from `otherwise`.
    pub(super) fn choose(
        &mut self,
        condition: Value,
        then: impl FnOnce(&mut Self) -> Words,
        otherwise: impl FnOnce(&mut Self) -> Words,
    ) -> Words {
        let block = self.new_block();
        let other = self.fork(condition, block);
        self.enter(block);
        let words = then(self);
        self.rejoin(&words, |this| {
            this.enter(other);
            otherwise(this)
        })
    }

    /// As [`Self::choose`], with `then` out of line.
    pub(super) fn choose_rarely(
        &mut self,
        condition: Value,
        then: impl FnOnce(&mut Self) -> Words,
        otherwise: impl FnOnce(&mut Self) -> Words,
    ) -> Words {
        let block = self.new_cold_block();
        let usual = self.fork(condition, block);
        self.enter(usual);
        let words = otherwise(self);
        self.rejoin(&words, |this| this.in_cold_block(block, then))
    }

    /// Ends the block, which has `words`, and goes on where it meets the way that `other` emits.
    pub(super) fn rejoin(
        &mut self,
        words: &[Value],
        other: impl FnOnce(&mut Self) -> Words,
    ) -> Words {
        let join = self.new_block();
        let merged = words
            .iter()
            .map(|_| self.builder.append_block_param(join, I64))
            .collect();
        self.jump(join, words);
        let words = other(self);
        self.jump(join, &words);
        self.enter(join);
        merged
    }

    pub(super) fn in_cold_block<T>(
        &mut self,
        block: Block,
        body: impl FnOnce(&mut Self) -> T,
    ) -> T {
        self.enter(block);
        let was_cold = std::mem::replace(&mut self.is_cold, true);
        let emitted = body(self);
        self.is_cold = was_cold;
        emitted
    }

    pub(super) fn signature(
        &mut self,
        convention: CallConv,
        parameters: usize,
        results: usize,
    ) -> SigRef {
        *self
            .signatures
            .entry((convention, parameters, results))
            .or_insert_with(|| {
                self.builder
                    .import_signature(signature(convention, parameters, results))
            })
    }

    pub(super) fn call_helper(&mut self, helper: Helper, arguments: &[Value]) -> Words {
        let (parameters, results) = helper.arity();
        debug_assert_eq!(parameters, arguments.len());
        self.call_c(helper.address(), arguments, results)
    }

    pub(super) fn call_c(&mut self, function: usize, arguments: &[Value], results: usize) -> Words {
        let convention = self.environment.target.default_call_conv;
        let signature = self.signature(convention, arguments.len(), results);
        let function = self.address(function);
        let call = self.ins().call_indirect(signature, function, arguments);
        Words::from_slice(self.builder.inst_results(call))
    }

    /// Calls a helper that has one or two parameters and no result, and keeps all registers.
    pub(super) fn call_preserving(&mut self, helper: Helper, arguments: &[Value]) {
        debug_assert_eq!(helper.arity(), (arguments.len(), 0));
        let signature = self.signature(CallConv::PreserveAll, 3, 0);
        let stub = self.address(self.environment.preserving_call);
        let function = self.address(helper.address());
        let second = arguments.get(1).copied().unwrap_or_else(|| self.int(0));
        self.ins()
            .call_indirect(signature, stub, &[function, arguments[0], second]);
    }

    /// The address of a buffer of at least `size` bytes, which each user fills anew.
    pub(super) fn buffer(&mut self, size: usize) -> Value {
        let slot: StackSlot = *self.buffer.get_or_insert_with(|| {
            // Rust borrows wide numbers from it, which have the strictest alignment.
            let align_shift = align_of::<ethnum::U256>().ilog2() as u8;
            let data = StackSlotData::new(StackSlotKind::ExplicitSlot, 0, align_shift);
            self.builder.create_sized_stack_slot(data)
        });
        let data = &mut self.builder.func.sized_stack_slots[slot];
        data.size = data.size.max(size as u32);
        self.ins().stack_addr(I64, slot, 0)
    }
}
