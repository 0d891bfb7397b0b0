//! The tests behind the assumption that numbers are small, and the way out when any test fails.

use std::sync::Arc;

use cranelift::prelude::{InstBuilder, IntCC, Value};
use mosso_check::tree::Arithmetic;
use mosso_ir::{Inst, Op, Point};

use super::ints::MAX_SHIFT;
use super::requests::{FUEL, OPERANDS};
use super::{Translator, Words};
use crate::boundary::{Helper, Resumption};

impl Translator<'_> {
    /// Whether arithmetic on these small operands needs more than its usual inline code.
    pub(super) fn outgrows(&mut self, operator: Arithmetic, inst: &Inst) -> Value {
        let [left, right] = [0, 1].map(|position| self.word(inst.operands[position]));
        let is_signed = self
            .function
            .ty(inst.operands[0])
            .number()
            .is_some_and(|it| it.is_signed());
        let is_unusual = match operator {
            Arithmetic::Divide | Arithmetic::Remainder => {
                self.test(IntCC::SignedLessThanOrEqual, right, 0)
            }
            Arithmetic::ShiftLeft | Arithmetic::ShiftRight => {
                let count = self.untag_int(right);
                let is_long = self.test(IntCC::UnsignedGreaterThan, count, MAX_SHIFT);
                if operator == Arithmetic::ShiftRight {
                    return self.truth(is_long);
                }
                let loses_bits = self.shift_left_loses_bits(left, count);
                self.ins().bor(is_long, loses_bits)
            }
            _ => {
                let (result, is_outside) =
                    self.int_ring_operation(operator, is_signed, inst.facts, left, right);
                self.trial_results
                    .insert(self.current.expect("there is an instruction"), result);
                is_outside
            }
        };
        self.truth(is_unusual)
    }

    /// The result of arithmetic that the test just before it has computed.
    pub(super) fn trial_result(&self, operator: Arithmetic, inst: &Inst) -> Option<Value> {
        let guard = self.guard.filter(|_| inst.is_speculated)?;
        let test = self.function.inst(guard);
        let is_same = test.op == Op::Outgrows(operator) && test.operands == inst.operands;
        self.trial_results.get(&guard).copied().filter(|_| is_same)
    }

    /// Ends the block by returning what the general version of the function does from `point` on.
    pub(super) fn resume(&mut self, point: Point, inst: &Inst) {
        let general = self
            .function
            .general
            .as_ref()
            .expect("the function is speculative");
        let (jit, debt) = (self.environment.jit.clone(), self.debt.clone());
        let resumption = Box::new(Resumption::new(jit, Arc::clone(general), point, debt));
        let words = self.flatten(&inst.operands);
        let buffer = self.request_buffer(words.len());
        self.store_words(buffer, OPERANDS, &words);
        let address = self.address((&raw const *resumption).expose_provenance());
        self.resources.resumptions.push(resumption);
        let (fuel, block) = (self.builder.use_var(self.fuel), self.resume_block());
        self.store(buffer, FUEL, fuel);
        self.jump(block, &[address]);
    }

    pub(super) fn call_resumption(&mut self, resumption: Value) {
        let buffer = self.request_buffer(0);
        self.store_request_head(buffer, resumption, self.depth_left);
        self.call_helper(Helper::Resume, &[self.context, buffer]);
        let mut results: Words = self.load_words(buffer, FUEL, 1);
        results.extend(self.load_words(buffer, OPERANDS, self.function.result.repr.word_count()));
        self.ins().return_(&results);
    }
}
