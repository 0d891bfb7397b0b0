//! Blocks, and the jumps and branches between them.

use cranelift::codegen::ir::condcodes::CondCode;
use cranelift::codegen::ir::{BlockArg, InstructionData};
use cranelift::prelude::types::I64;
use cranelift::prelude::{Block, InstBuilder, Value};
use mosso_ir::{BlockId, Terminator};
use smallvec::SmallVec;

use super::Translator;
use crate::boundary::Cause;

impl Translator<'_> {
    pub(super) fn native_block(&mut self, id: BlockId) -> Block {
        *self.blocks[id.index()].get_or_insert_with(|| {
            let (block, native) = (self.function.block(id), self.builder.create_block());
            if block.is_cold {
                self.builder.set_cold_block(native);
            }
            for &parameter in &block.parameters {
                for _ in 0..self.function.repr(parameter).word_count() {
                    self.builder.append_block_param(native, I64);
                }
            }
            native
        })
    }

    pub(super) fn terminator(&mut self, terminator: &Terminator) {
        if matches!(terminator, Terminator::Jump { .. } | Terminator::Return(_)) {
            self.pay_debt();
        }
        self.refresh_constants(terminator.operands());
        let words = self.flatten(terminator.operands());
        match *terminator {
            Terminator::Jump { target, .. } => {
                let target = self.native_block(target);
                self.jump(target, &words);
            }
            Terminator::Branch {
                then, otherwise, ..
            } => self.branch(words[0], [then, otherwise]),
            Terminator::Return(_) => {
                let mut results: Vec<Value> = vec![self.fuel_left()];
                results.extend(words);
                self.ins().return_(&results);
            }
            Terminator::Unreachable => self.fail(Cause::Unreachable),
        }
    }

    /// Cranelift lays out the second target of a branch next. That should be the one which stays in
    /// the loop, and otherwise the one that the source has first.
    pub(super) fn branch(&mut self, condition: Value, targets: [BlockId; 2]) {
        let depths = targets.map(|target| self.loops.around(target).count());
        let prefers_first = depths[0] >= depths[1] && !self.function.block(targets[0]).is_cold;
        let [then, otherwise] = targets.map(|target| self.native_block(target));
        for target in targets {
            self.debts[target.index()] = self.debt.clone();
        }
        let condition = self.outcome(condition);
        match self.definition(condition) {
            Some(InstructionData::IntCompare { cond, args, .. }) if prefers_first => {
                let opposite = self.ins().icmp(cond.complement(), args[0], args[1]);
                self.ins().brif(opposite, otherwise, &[], then, &[]);
            }
            _ => {
                self.ins().brif(condition, then, &[], otherwise, &[]);
            }
        }
    }

    pub(super) fn jump(&mut self, target: Block, words: &[Value]) {
        let arguments: SmallVec<[BlockArg; 4]> = words.iter().map(|&word| word.into()).collect();
        self.ins().jump(target, &arguments);
    }
}
