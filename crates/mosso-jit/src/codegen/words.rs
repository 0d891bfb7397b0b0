//! Arithmetic and comparison by representation, and all of it for numbers of up to 64 bits.

use cranelift::prelude::types::I64;
use cranelift::prelude::{self, InstBuilder, IntCC, Value};
use mosso_check::tree::{Arithmetic, Comparison, Overflow};
use mosso_ir::{Facts, Inst, ObjectKind, Repr};
use mosso_runtime::Fault;
use mosso_types::NumberType;
use smallvec::smallvec;

use super::{Translator, Words};

/// One arithmetic instruction, apart from its operands.
#[derive(Clone, Copy)]
pub(super) struct Calculation {
    pub(super) number: NumberType,
    pub(super) operator: Arithmetic,
    pub(super) overflow: Overflow,
    pub(super) facts: Facts,
    pub(super) is_speculated: bool,
}

impl Translator<'_> {
    pub(super) fn arithmetic(
        &mut self,
        operator: Arithmetic,
        overflow: Overflow,
        inst: &Inst,
    ) -> Option<Words> {
        if let Some(result) = self.trial_result(operator, inst) {
            return Some(smallvec![result]);
        }
        let calculation = Calculation {
            number: inst.ty.number()?,
            operator,
            overflow,
            facts: inst.facts,
            is_speculated: inst.is_speculated,
        };
        let (left, right) = (self.words(inst.operands[0]), self.words(inst.operands[1]));
        self.calculate(calculation, inst, &left, &right)
    }

    pub(super) fn negate(&mut self, inst: &Inst) -> Option<Words> {
        let calculation = Calculation {
            number: inst.ty.number()?,
            operator: Arithmetic::Subtract,
            overflow: Overflow::Abort,
            facts: inst.facts,
            is_speculated: false,
        };
        let operand = self.words(inst.operands[0]);
        let zero = self.words_of(operand.iter().map(|_| 0));
        self.calculate(calculation, inst, &zero, &operand)
    }

    fn calculate(
        &mut self,
        calculation: Calculation,
        inst: &Inst,
        left: &[Value],
        right: &[Value],
    ) -> Option<Words> {
        let word = match inst.ty.repr {
            Repr::Wide(_) => return self.wide_arithmetic(calculation, left, right),
            Repr::Int => {
                self.bail_unless_small(&inst.operands, inst.facts.small_operands);
                self.int_arithmetic(calculation, left[0], right[0])
            }
            _ => self.word_arithmetic(calculation, left[0], right[0])?,
        };
        Some(smallvec![word])
    }

    pub(super) fn compare(&mut self, comparison: Comparison, inst: &Inst) -> Option<Value> {
        let operands = [inst.operands[0], inst.operands[1]];
        let [left, right] = operands.map(|operand| self.function.ty(operand));
        let is_signed = left.number().is_some_and(NumberType::is_signed);
        let is_equality = matches!(comparison, Comparison::Equal | Comparison::NotEqual);
        let is_boxable = |repr: Repr| !matches!(repr, Repr::Object(_) | Repr::Wide(_));
        let outcome = match left.repr {
            Repr::Word | Repr::Int if left == right => {
                if left.repr == Repr::Int {
                    self.bail_unless_small(&operands, inst.facts.small_operands);
                }
                let [mut left, right] = operands.map(|operand| self.word(operand));
                if is_equality && self.known(right) == Some(0) {
                    left = self.low_bits_for_remainder(operands[0]).unwrap_or(left);
                }
                self.ins()
                    .icmp(condition(comparison, is_signed), left, right)
            }
            Repr::Wide(_) if left == right => {
                let [left, right] = operands.map(|operand| self.words(operand));
                self.compare_wide(condition(comparison, is_signed), &left, &right)
            }
            Repr::Object(ObjectKind::String | ObjectKind::Character)
                if is_equality && left == right =>
            {
                self.equal_texts(condition(comparison, false), operands)
            }
            _ if is_equality && is_boxable(left.repr) && is_boxable(right.repr) => {
                self.equal_words(condition(comparison, false), operands)
            }
            _ => return None,
        };
        Some(self.truth(outcome))
    }

    fn word_arithmetic(
        &mut self,
        calculation: Calculation,
        left: Value,
        right: Value,
    ) -> Option<Value> {
        let Calculation {
            number, operator, ..
        } = calculation;
        Some(match operator {
            Arithmetic::Add | Arithmetic::Subtract => self.ring_operation(calculation, left, right),
            _ if number.is_fixed_point() => {
                self.fixed_point_arithmetic(calculation, left, right)?
            }
            Arithmetic::Multiply => self.ring_operation(calculation, left, right),
            Arithmetic::Divide | Arithmetic::Remainder => self.division(calculation, left, right),
            Arithmetic::ShiftLeft | Arithmetic::ShiftRight => self.shift(calculation, left, right),
            _ => self.bitwise(operator, left, right),
        })
    }

    /// A sum, difference or product of fixed-width numbers.
    fn ring_operation(&mut self, calculation: Calculation, left: Value, right: Value) -> Value {
        let Calculation {
            number,
            operator,
            overflow,
            facts,
            ..
        } = calculation;
        let plain = self.unchecked(operator, left, right);
        if facts.fits {
            return plain;
        }
        let wrapped = self.truncate(plain, number);
        if overflow == Overflow::Wrap {
            return wrapped;
        }
        // The exact result of narrower operands fits a register.
        let (result, is_outside) = match (number.bits(), number.is_signed(), operator) {
            (Some(..64), ..) => (plain, self.ins().icmp(IntCC::NotEqual, plain, wrapped)),
            (_, true, _) => self.signed_with_overflow(operator, left, right),
            (.., Arithmetic::Add) => (plain, self.ins().icmp(IntCC::UnsignedLessThan, plain, left)),
            (.., Arithmetic::Subtract) => {
                (plain, self.ins().icmp(IntCC::UnsignedLessThan, left, right))
            }
            _ => self.unsigned_product(left, right),
        };
        self.leave_range_if(is_outside, calculation);
        result
    }

    fn unsigned_product(&mut self, left: Value, right: Value) -> (Value, Value) {
        let Some((factor, other)) = self.constant_factor(left, right) else {
            return self.ins().umul_overflow(left, right);
        };
        let greatest = u64::MAX / factor.cast_unsigned().max(1);
        let is_outside = self.test(IntCC::UnsignedGreaterThan, other, greatest.cast_signed());
        (self.multiply(left, right), is_outside)
    }

    /// Ends the inline code if the exact result is not of the type.
    pub(super) fn leave_range_if(&mut self, is_outside: Value, calculation: Calculation) {
        match (
            calculation.overflow,
            calculation.number.is_signed(),
            calculation.operator,
        ) {
            (Overflow::Abort, false, Arithmetic::Subtract) => {
                self.abort_if(is_outside, Fault::Underflow)
            }
            (Overflow::Abort, false, _) => self.abort_if(is_outside, Fault::Overflow),
            (Overflow::Abort, true, _) => self.bail_to_abort_if(is_outside),
            _ => self.bail_if(is_outside),
        }
    }

    pub(super) fn unchecked(&mut self, operator: Arithmetic, left: Value, right: Value) -> Value {
        match operator {
            Arithmetic::Add => self.ins().iadd(left, right),
            Arithmetic::Subtract => self.ins().isub(left, right),
            _ => self.multiply(left, right),
        }
    }

    pub(super) fn signed_with_overflow(
        &mut self,
        operator: Arithmetic,
        left: Value,
        right: Value,
    ) -> (Value, Value) {
        match operator {
            Arithmetic::Add => self.ins().sadd_overflow(left, right),
            Arithmetic::Subtract => self.ins().ssub_overflow(left, right),
            _ => self.signed_product(left, right),
        }
    }

    /// Against a constant factor, one comparison that does not wait for the product will do.
    fn signed_product(&mut self, left: Value, right: Value) -> (Value, Value) {
        let Some((factor @ 2.., other)) = self.constant_factor(left, right) else {
            return self.ins().smul_overflow(left, right);
        };
        let (least, greatest) = (i64::MIN / factor, i64::MAX / factor);
        let offset = self.ins().iadd_imm_s(other, -least);
        let is_outside = self.test(
            IntCC::UnsignedGreaterThan,
            offset,
            greatest.wrapping_sub(least),
        );
        (self.multiply(left, right), is_outside)
    }

    pub(super) fn bitwise(&mut self, operator: Arithmetic, left: Value, right: Value) -> Value {
        match operator {
            Arithmetic::BitAnd => self.ins().band(left, right),
            Arithmetic::BitOr => self.bitwise_or(left, right),
            _ => self.ins().bxor(left, right),
        }
    }

    fn shift(&mut self, calculation: Calculation, left: Value, count: Value) -> Value {
        let Calculation {
            number, operator, ..
        } = calculation;
        self.bail_unless_at_most(count, i64::from(number.bits().unwrap_or(64)) - 1);
        match (operator, number.is_signed()) {
            (Arithmetic::ShiftLeft, _) => {
                let shifted = self.ins().ishl(left, count);
                self.truncate(shifted, number)
            }
            (_, true) => self.ins().sshr(left, count),
            (_, false) => self.ins().ushr(left, count),
        }
    }

    /// Bails if the number is negative or above the bound.
    pub(super) fn bail_unless_at_most(&mut self, number: Value, bound: i64) {
        if !self
            .known(number)
            .is_some_and(|known| (0..=bound).contains(&known))
        {
            let is_outside = self.test(IntCC::UnsignedGreaterThan, number, bound);
            self.bail_if(is_outside);
        }
    }

    /// Keeps the bits that the type has, and extends them.
    pub(super) fn truncate(&mut self, word: Value, number: NumberType) -> Value {
        match number
            .bits()
            .and_then(|bits| prelude::Type::int(bits as u16))
        {
            Some(lane) if lane.bits() < 64 => {
                let narrow = self.ins().ireduce(lane, word);
                self.extend(narrow, lane, number.is_signed())
            }
            _ => word,
        }
    }

    pub(super) fn extend(&mut self, narrow: Value, lane: prelude::Type, is_signed: bool) -> Value {
        match (lane, is_signed) {
            (I64, _) => narrow,
            (_, true) => self.ins().sextend(I64, narrow),
            (_, false) => self.ins().uextend(I64, narrow),
        }
    }
}

fn condition(comparison: Comparison, is_signed: bool) -> IntCC {
    let signed = match comparison {
        Comparison::Equal => IntCC::Equal,
        Comparison::NotEqual => IntCC::NotEqual,
        Comparison::Less => IntCC::SignedLessThan,
        Comparison::LessOrEqual => IntCC::SignedLessThanOrEqual,
        Comparison::Greater => IntCC::SignedGreaterThan,
        Comparison::GreaterOrEqual => IntCC::SignedGreaterThanOrEqual,
    };
    if is_signed { signed } else { signed.unsigned() }
}
