//! Quotients and remainders of numbers in one register.
//!
//! Division by a constant is a multiplication by its reciprocal (Granlund and Montgomery, 1994).
//! The fewer bits a dividend is known to have, the shorter that code is.

use cranelift::prelude::{InstBuilder, IntCC, Value};
use mosso_check::tree::Arithmetic;
use mosso_ir::{Op, Repr, ValueId};
use mosso_runtime::Fault;

use super::Translator;
use super::words::Calculation;
use crate::numbers::divides_euclidean;

/// What is known of a dividend.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Dividend {
    Unsigned,
    /// Its top bit is clear.
    Natural,
    Signed,
    /// A small `Int`, so that both it and the divisor are doubled.
    Doubled,
}

impl Translator<'_> {
    /// A quotient or remainder, which fits its type whenever the divisor is positive.
    pub(super) fn division(
        &mut self,
        calculation: Calculation,
        left: Value,
        right: Value,
    ) -> Value {
        let Calculation { number, facts, .. } = calculation;
        let is_positive = facts.positive_divisor
            || calculation.is_speculated
            || self.known(right).is_some_and(|it| it > 0);
        if !is_positive && number.is_signed() {
            let is_unusual = self.test(IntCC::SignedLessThanOrEqual, right, 0);
            self.bail_if(is_unusual);
        } else if !is_positive {
            self.abort_unless(right, Fault::DivisionByZero);
        }

        let dividend = match (number.is_signed(), number.bits()) {
            (true, _) if facts.non_negative => Dividend::Natural,
            (true, None) => Dividend::Doubled,
            (true, Some(_)) => Dividend::Signed,
            (false, Some(64)) if !facts.small_operands[0] => Dividend::Unsigned,
            (false, _) => Dividend::Natural,
        };
        if calculation.operator == Arithmetic::Remainder {
            return self.remainder(dividend, left, right);
        }
        if dividend.is_signed() && divides_euclidean(self.types.edition(), number) {
            // Rounding down is rounding to zero on the complement of a negative number.
            let sign = self.ins().sshr_imm_s(left, 63);
            let natural = self.ins().bxor(left, sign);
            let quotient = self.quotient(Dividend::Natural, natural, right);
            return self.ins().bxor(quotient, sign);
        }
        self.quotient(dividend, left, right)
    }

    /// Rounds towards zero. The divisor is positive.
    pub(super) fn quotient(&mut self, dividend: Dividend, left: Value, right: Value) -> Value {
        match (self.constant_divisor(right), dividend.is_signed()) {
            (None, true) => self.ins().sdiv(left, right),
            (None, false) => self.ins().udiv(left, right),
            (Some(1), _) => left,
            (Some(divisor), true) => self.signed_quotient(dividend, left, divisor),
            (Some(divisor), false) => self.unsigned_quotient(dividend, left, divisor),
        }
    }

    fn remainder(&mut self, dividend: Dividend, left: Value, right: Value) -> Value {
        match (self.constant_divisor(right), dividend.is_signed()) {
            (None, true) => self.ins().srem(left, right),
            (None, false) => self.ins().urem(left, right),
            (Some(divisor), false) if divisor.is_power_of_two() => {
                self.ins().band_imm_s(left, divisor.cast_signed() - 1)
            }
            (Some(_), _) => {
                let quotient = self.quotient(dividend, left, right);
                let multiple = self.multiply(quotient, right);
                self.ins().isub(left, multiple)
            }
        }
    }

    /// For a remainder by a power of two, bits that are zero just when it is. They need no sign.
    pub(super) fn low_bits_for_remainder(&mut self, remainder: ValueId) -> Option<Value> {
        let inst = self.function.inst(remainder);
        let is_plain = inst.ty.repr == Repr::Word || inst.facts.small_operands == [true; 2];
        if !matches!(inst.op, Op::Arithmetic(Arithmetic::Remainder, _))
            || !is_plain
            || !inst.ty.number()?.is_integer()
        {
            return None;
        }
        self.refresh_constants(&inst.operands);
        let [dividend, divisor] = [0, 1].map(|position| self.word(inst.operands[position]));
        let divisor = self
            .constant_divisor(divisor)
            .filter(|it| it.is_power_of_two())?;
        Some(self.ins().band_imm_s(dividend, divisor.cast_signed() - 1))
    }

    fn constant_divisor(&self, divisor: Value) -> Option<u64> {
        let positive = self.known(divisor).filter(|&known| known > 0);
        positive.map(i64::cast_unsigned)
    }

    fn unsigned_quotient(&mut self, dividend: Dividend, left: Value, divisor: u64) -> Value {
        if divisor.is_power_of_two() {
            return self.ins().ushr_imm_s(left, i64::from(divisor.ilog2()));
        }
        if dividend == Dividend::Unsigned && divisor.is_multiple_of(2) {
            let half = self.ins().ushr_imm_s(left, 1);
            return self.unsigned_quotient(Dividend::Natural, half, divisor / 2);
        }
        let bits = if dividend == Dividend::Natural {
            63
        } else {
            64
        };
        let multiplier = self.bits(reciprocal(divisor, bits));
        let mut high = self.ins().umulhi(left, multiplier);
        if dividend == Dividend::Unsigned {
            // The multiplier's 65th bit adds the dividend. Halving the sum keeps it in a word.
            let difference = self.ins().isub(left, high);
            let half = self.ins().ushr_imm_s(difference, 1);
            high = self.ins().iadd(high, half);
        }
        self.ins().ushr_imm_s(high, i64::from(log2_up(divisor)) - 1)
    }

    fn signed_quotient(&mut self, dividend: Dividend, left: Value, divisor: u64) -> Value {
        let sign = self.ins().sshr_imm_s(left, 63);
        if divisor.is_power_of_two() {
            let bias = self.ins().band_imm_s(sign, divisor.cast_signed() - 1);
            let biased = self.ins().iadd(left, bias);
            return self.ins().sshr_imm_s(biased, i64::from(divisor.ilog2()));
        }
        let is_doubled = dividend == Dividend::Doubled;
        let (divisor, bits) = match is_doubled {
            true => (divisor / 2, 62),
            false => (divisor, 63),
        };
        let multiplier = self.bits(reciprocal(divisor, bits));
        let mut high = self.ins().smulhi(left, multiplier);
        if !is_doubled {
            // The multiplier's top bit was read as a sign.
            high = self.ins().iadd(high, left);
        }
        let floor = self.ins().sshr_imm_s(high, i64::from(log2_up(divisor)) - 1);
        self.ins().isub(floor, sign)
    }
}

impl Dividend {
    fn is_signed(self) -> bool {
        matches!(self, Self::Signed | Self::Doubled)
    }
}

fn log2_up(number: u64) -> u32 {
    number.next_power_of_two().ilog2()
}

/// The low word of `2^(bits + log2_up(divisor)) / divisor`, rounded up. Its error is too small to
/// change the quotient of any dividend whose magnitude has that many bits.
fn reciprocal(divisor: u64, bits: u32) -> u64 {
    ((1_u128 << (bits + log2_up(divisor))) / u128::from(divisor) + 1) as u64
}
