//! Arithmetic on `Int`s and `UInt`s that fit a word, where the number `n` is held as `2n`. It bails
//! as soon as an operand or the result does not.

use cranelift::prelude::{InstBuilder, IntCC, Value};
use mosso_check::tree::Arithmetic;
use mosso_ir::{Facts, ValueId};

use super::Translator;
use super::words::Calculation;

/// No small number keeps all of its bits in a longer shift.
pub(super) const MAX_SHIFT: i64 = 62;

impl Translator<'_> {
    pub(super) fn tag_int(&mut self, number: Value) -> Value {
        self.scale(number, 2)
    }

    pub(super) fn untag_int(&mut self, word: Value) -> Value {
        match self.known(word) {
            Some(known) => self.int(known >> 1),
            None => self.ins().sshr_imm_s(word, 1),
        }
    }

    /// Nonzero if the word points to a big number.
    pub(super) fn is_big(&mut self, word: Value) -> Value {
        self.ins().band_imm_s(word, 1)
    }

    pub(super) fn bail_unless_small(
        &mut self,
        operands: &[ValueId],
        is_known_small: impl IntoIterator<Item = bool>,
    ) {
        let mut combined = None;
        for (&operand, is_small) in operands.iter().zip(is_known_small) {
            let word = self.word(operand);
            if !is_small && self.known(word).is_none_or(|known| known & 1 == 1) {
                combined = Some(combined.map_or(word, |other| self.ins().bor(other, word)));
            }
        }
        if let Some(combined) = combined {
            let is_big = self.is_big(combined);
            self.bail_if(is_big);
        }
    }

    pub(super) fn int_arithmetic(
        &mut self,
        calculation: Calculation,
        left: Value,
        right: Value,
    ) -> Value {
        let Calculation {
            number,
            operator,
            facts,
            ..
        } = calculation;
        match operator {
            Arithmetic::Add | Arithmetic::Subtract | Arithmetic::Multiply if facts.fits => {
                let (left, right) = self.ring_operands(operator, left, right);
                self.unchecked(operator, left, right)
            }
            Arithmetic::Add | Arithmetic::Subtract | Arithmetic::Multiply => {
                let (result, is_outside) =
                    self.int_ring_operation(operator, number.is_signed(), facts, left, right);
                self.bail_if(is_outside);
                result
            }
            Arithmetic::Divide => {
                let quotient = self.division(calculation, left, right);
                self.tag_int(quotient)
            }
            Arithmetic::Remainder => self.division(calculation, left, right),
            Arithmetic::ShiftLeft | Arithmetic::ShiftRight => {
                self.shift_int(calculation, left, right)
            }
            _ => self.bitwise(operator, left, right),
        }
    }

    /// A sum, difference or product, and whether it is no small number of its type.
    pub(super) fn int_ring_operation(
        &mut self,
        operator: Arithmetic,
        is_signed: bool,
        facts: Facts,
        left: Value,
        right: Value,
    ) -> (Value, Value) {
        let (left, right) = self.ring_operands(operator, left, right);
        // A sum of natural numbers shows an overflow in its sign, and so does a `UInt` below zero.
        let is_natural = !is_signed || (facts.non_negative && operator == Arithmetic::Add);
        if is_natural && operator != Arithmetic::Multiply {
            let result = self.unchecked(operator, left, right);
            return (result, self.is_negative(result));
        }
        self.signed_with_overflow(operator, left, right)
    }

    /// One factor of a product loses its tag, which is free for a constant.
    fn ring_operands(&mut self, operator: Arithmetic, left: Value, right: Value) -> (Value, Value) {
        match operator {
            Arithmetic::Multiply if self.known(left).is_some() => (right, self.untag_int(left)),
            Arithmetic::Multiply => (left, self.untag_int(right)),
            _ => (left, right),
        }
    }

    fn shift_int(&mut self, calculation: Calculation, word: Value, count: Value) -> Value {
        let count = self.untag_int(count);
        if !calculation.is_speculated {
            self.bail_unless_at_most(count, MAX_SHIFT);
        }
        if calculation.operator == Arithmetic::ShiftRight {
            let shifted = self.ins().sshr(word, count);
            return self.ins().band_imm_s(shifted, !1);
        }
        if !calculation.is_speculated {
            let loses_bits = self.shift_left_loses_bits(word, count);
            self.bail_if(loses_bits);
        }
        self.ins().ishl(word, count)
    }

    pub(super) fn shift_left_loses_bits(&mut self, word: Value, count: Value) -> Value {
        let shifted = self.ins().ishl(word, count);
        let restored = self.ins().sshr(shifted, count);
        self.ins().icmp(IntCC::NotEqual, restored, word)
    }
}
