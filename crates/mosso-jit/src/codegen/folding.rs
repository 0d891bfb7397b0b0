//! The folding that is done while emitting, since Cranelift's own optimizer is off.

use cranelift::codegen::ir::{InstructionData, Opcode};
use cranelift::prelude::{InstBuilder, Value};
use mosso_ir::ValueId;

use super::Translator;

impl Translator<'_> {
    pub(super) fn definition(&self, word: Value) -> Option<InstructionData> {
        let graph = &self.builder.func.dfg;
        Some(graph.insts[graph.value_def(word).inst()?])
    }

    /// The value of a register that is set to a constant.
    pub(super) fn known(&self, word: Value) -> Option<i64> {
        match self.definition(word)? {
            InstructionData::UnaryImm { imm, .. } => Some(imm.bits()),
            _ => None,
        }
    }

    /// Makes the constants among the values anew, so that none takes up a register between uses.
    pub(super) fn refresh_constants(&mut self, values: &[ValueId]) {
        for &value in values {
            for position in 0..self.values[value.index()].len() {
                if let Some(known) = self.known(self.values[value.index()][position]) {
                    self.values[value.index()][position] = self.int(known);
                }
            }
        }
    }

    /// The comparison that a `Bool` was made from, or else the `Bool`.
    pub(super) fn outcome(&self, truth: Value) -> Value {
        match self.definition(truth) {
            Some(InstructionData::Unary {
                opcode: Opcode::Uextend,
                arg,
            }) => arg,
            _ => truth,
        }
    }

    pub(super) fn add_constant(&mut self, word: Value, constant: i64) -> Value {
        match self.known(word) {
            _ if constant == 0 => word,
            Some(known) => self.int(known.wrapping_add(constant)),
            None => self.ins().iadd_imm_s(word, constant),
        }
    }

    pub(super) fn multiply(&mut self, left: Value, right: Value) -> Value {
        match self.constant_factor(left, right) {
            Some((factor, other)) => self.scale(other, factor),
            None => self.ins().imul(left, right),
        }
    }

    pub(super) fn scale(&mut self, word: Value, factor: i64) -> Value {
        match (self.known(word), factor) {
            (Some(known), _) => self.int(known.wrapping_mul(factor)),
            (_, 1) => word,
            (_, 2..) if factor.count_ones() == 1 => {
                self.ins().ishl_imm_s(word, i64::from(factor.ilog2()))
            }
            _ => self.ins().imul_imm_s(word, factor),
        }
    }

    /// A factor that is a constant, and the other one.
    pub(super) fn constant_factor(&self, left: Value, right: Value) -> Option<(i64, Value)> {
        let constant_right = self.known(right).map(|factor| (factor, left));
        constant_right.or_else(|| Some((self.known(left)?, right)))
    }

    /// Cadence has no rotation, so hashes join two shifts of one word.
    pub(super) fn bitwise_or(&mut self, left: Value, right: Value) -> Value {
        let rotation = |up: Value, down: Value| {
            let (word, count) = self.constant_shift(up, Opcode::Ishl)?;
            (self.constant_shift(down, Opcode::Ushr)? == (word, 64 - count))
                .then_some((word, count))
        };
        match rotation(left, right).or_else(|| rotation(right, left)) {
            Some((word, count)) => self.ins().rotl_imm_s(word, count),
            None => self.ins().bor(left, right),
        }
    }

    fn constant_shift(&self, shifted: Value, direction: Opcode) -> Option<(Value, i64)> {
        match self.definition(shifted)? {
            InstructionData::Binary { opcode, args } if opcode == direction => Some((
                args[0],
                self.known(args[1]).filter(|it| (1..64).contains(it))?,
            )),
            _ => None,
        }
    }
}
