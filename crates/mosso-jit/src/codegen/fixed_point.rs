//! Products and quotients of 64-bit fixed-point numbers, which need 128 bits on the way.

use cranelift::prelude::{InstBuilder, IntCC, Value};
use mosso_check::tree::Arithmetic;
use smallvec::smallvec;

use super::division::Dividend;
use super::words::Calculation;
use super::{Translator, Words};
use crate::boundary::Helper;
use crate::numbers::divides_euclidean;

/// The number 1, in smallest units.
pub(super) const ONE: i64 = 100_000_000;

impl Translator<'_> {
    pub(super) fn fixed_point_arithmetic(
        &mut self,
        calculation: Calculation,
        left: Value,
        right: Value,
    ) -> Option<Value> {
        let is_product = match calculation.operator {
            Arithmetic::Multiply => true,
            Arithmetic::Divide => false,
            _ => return None,
        };
        let one = self.int(ONE);
        let scale = |this: &mut Self, left, right| match is_product {
            true => this.multiply_and_divide(left, right, one),
            false => this.multiply_and_divide(left, one, right),
        };
        if !calculation.number.is_signed() {
            return Some(scale(self, left, right).0);
        }

        let magnitudes = [left, right].map(|operand| match self.known(operand) {
            Some(known) => self.bits(known.unsigned_abs()),
            None => self.ins().iabs(operand),
        });
        let (mut quotient, remainder) = scale(self, magnitudes[0], magnitudes[1]);
        self.bail_unless_at_most(quotient, i64::MAX - 1);
        let signs = self.ins().bxor(left, right);
        if divides_euclidean(self.types.edition(), calculation.number) {
            // A negative dividend that leaves a remainder takes one more step away from zero.
            let is_negative = self.is_negative(if is_product { signs } else { left });
            let is_inexact = self.test(IntCC::NotEqual, remainder, 0);
            let step = self.ins().band(is_negative, is_inexact);
            let step = self.truth(step);
            quotient = self.ins().iadd(quotient, step);
        }
        let (is_negative, negated) = (self.is_negative(signs), self.ins().ineg(quotient));
        Some(self.ins().select(is_negative, negated, quotient))
    }

    /// The quotient and remainder of `left * right / divisor`, all unsigned. Bails unless that
    /// quotient fits a word, and so if the divisor is zero.
    fn multiply_and_divide(&mut self, left: Value, right: Value, divisor: Value) -> (Value, Value) {
        let (high, low) = (self.ins().umulhi(left, right), self.ins().imul(left, right));
        let is_outside = self
            .ins()
            .icmp(IntCC::UnsignedGreaterThanOrEqual, high, divisor);
        self.bail_if(is_outside);
        let long = |this: &mut Self| -> Words {
            match this.known(divisor) {
                Some(1..=0xffff_ffff) => smallvec![this.divide_by_halves(high, low, divisor)],
                _ => this.call_helper(Helper::DivideDouble, &[high, low, divisor]),
            }
        };
        let quotient = self.choose(high, long, |this| {
            smallvec![this.quotient(Dividend::Unsigned, low, divisor)]
        })[0];
        let multiple = self.ins().imul(quotient, divisor);
        (quotient, self.ins().isub(low, multiple))
    }

    /// Long division with digits of 32 bits, for a divisor of one digit that is above `high`.
    fn divide_by_halves(&mut self, high: Value, low: Value, divisor: Value) -> Value {
        let digits = [
            self.ins().ushr_imm_s(low, 32),
            self.ins().band_imm_s(low, 0xffff_ffff),
        ];
        let (mut quotient, mut remainder) = (self.int(0), high);
        for digit in digits {
            let shifted = self.ins().ishl_imm_s(remainder, 32);
            let dividend = self.ins().bor(shifted, digit);
            let next = self.quotient(Dividend::Unsigned, dividend, divisor);
            let multiple = self.ins().imul(next, divisor);
            remainder = self.ins().isub(dividend, multiple);
            let shifted = self.ins().ishl_imm_s(quotient, 32);
            quotient = self.ins().bor(shifted, next);
        }
        quotient
    }
}
