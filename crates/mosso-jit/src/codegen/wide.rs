//! Numbers of 128 and 256 bits, which stay in registers until they are stored.

use cranelift::prelude::types::{I8, I64X2, I128};
use cranelift::prelude::{InstBuilder, IntCC, MemFlagsData, Value};
use ethnum::U256;
use mosso_check::tree::{Arithmetic, Overflow};
use mosso_runtime::Kind;
use mosso_runtime::value::layout;
use mosso_types::{NumberType, TypeId};
use smallvec::smallvec;

use super::words::Calculation;
use super::{Translator, Words};
use crate::numbers::divides_euclidean;
use crate::numbers::wide;

const BOXED_LIMBS: usize = 4;

impl Translator<'_> {
    pub(super) fn box_wide(&mut self, number: NumberType, limbs: &[Value]) -> Value {
        let header = layout::header_words(Kind::of_number(number), TypeId::VOID, 0, 0);
        let object = self.allocate(layout::WIDE_SIZE, header);
        let limbs = self.extend_limbs(limbs, number.is_signed(), BOXED_LIMBS);
        self.store_words(object, layout::WIDE_LIMBS, &limbs);
        object
    }

    pub(super) fn extend_limbs(&mut self, limbs: &[Value], is_signed: bool, count: usize) -> Words {
        let mut extended = Words::from_slice(limbs);
        extended.resize(count, self.extension(limbs[limbs.len() - 1], is_signed));
        extended
    }

    /// What the limbs above this one hold in a number that needs no more.
    pub(super) fn extension(&mut self, limb: Value, is_signed: bool) -> Value {
        if is_signed {
            self.ins().sshr_imm_s(limb, 63)
        } else {
            self.int(0)
        }
    }

    pub(super) fn wide_arithmetic(
        &mut self,
        calculation: Calculation,
        left: &[Value],
        right: &[Value],
    ) -> Option<Words> {
        let Calculation {
            number,
            operator,
            overflow,
            ..
        } = calculation;
        match operator {
            Arithmetic::Add | Arithmetic::Subtract => Some(self.wide_sum(calculation, left, right)),
            Arithmetic::BitAnd | Arithmetic::BitOr | Arithmetic::BitXor => Some(
                left.iter()
                    .zip(right)
                    .map(|(&l, &r)| self.bitwise(operator, l, r))
                    .collect(),
            ),
            _ => {
                let is_euclidean = divides_euclidean(self.types.edition(), number);
                let routine = wide::routine(number, operator, overflow, is_euclidean)?;
                let general = |this: &mut Self| this.call_routine(routine, left, right);
                if operator != Arithmetic::Multiply || number.is_fixed_point() {
                    return Some(general(self));
                }
                let is_large = self.are_too_large_to_halve(number, left, right);
                let half = left.len() / 2;
                Some(self.choose(is_large, general, |it| {
                    it.product(&left[..half], &right[..half])
                }))
            }
        }
    }

    fn call_routine(&mut self, routine: wide::Routine, left: &[Value], right: &[Value]) -> Words {
        let buffer = self.buffer(size_of::<[U256; 2]>());
        for (offset, limbs) in [(0, left), (size_of::<U256>() as i32, right)] {
            let limbs = self.extend_limbs(limbs, false, BOXED_LIMBS);
            // Rust moves these in pieces of 16 bytes, and a load that spans two stores stalls.
            for (offset, pair) in (offset..).step_by(16).zip(limbs.chunks(2)) {
                let low = self.ins().scalar_to_vector(I64X2, pair[0]);
                let both = self.ins().insertlane(low, pair[1], 1);
                self.ins()
                    .store(MemFlagsData::new().with_notrap(), both, buffer, offset);
            }
        }
        let returned = self.call_c(routine as usize, &[buffer], 1)[0];
        let has_result = self.ins().ireduce(I8, returned);
        self.bail_unless(has_result);
        self.load_words(buffer, 0, left.len())
    }

    /// Zero if both are natural numbers in the lower half of their limbs whose product fits.
    fn are_too_large_to_halve(
        &mut self,
        number: NumberType,
        left: &[Value],
        right: &[Value],
    ) -> Value {
        let half = left.len() / 2;
        let mut excess = self.extension(left[half - 1], number.is_signed());
        for &limb in left[half..].iter().chain(&right[half..]) {
            excess = self.ins().bor(excess, limb);
        }
        excess
    }

    /// Long multiplication of natural numbers.
    fn product(&mut self, left: &[Value], right: &[Value]) -> Words {
        let zero = self.int(0);
        let mut product: Words = smallvec![zero; left.len() + right.len()];
        for (row, &factor) in left.iter().enumerate() {
            let mut carry = zero;
            for (column, &limb) in right.iter().enumerate() {
                let [factor, limb] = [factor, limb].map(|word| self.ins().uextend(I128, word));
                let mut sum = self.ins().imul(factor, limb);
                for addend in [product[row + column], carry] {
                    if addend != zero {
                        let addend = self.ins().uextend(I128, addend);
                        sum = self.ins().iadd(sum, addend);
                    }
                }
                (product[row + column], carry) = self.ins().isplit(sum);
            }
            product[row + right.len()] = carry;
        }
        product
    }

    fn wide_sum(&mut self, calculation: Calculation, left: &[Value], right: &[Value]) -> Words {
        let is_sum = calculation.operator == Arithmetic::Add;
        let step = |this: &mut Self, left, right| match is_sum {
            true => this.ins().uadd_overflow(left, right),
            false => this.ins().usub_overflow(left, right),
        };
        let mut result = Words::new();
        let mut carry: Option<Value> = None;
        for (left, right) in self.halves(left).into_iter().zip(self.halves(right)) {
            let (mut half, mut carry_out) = step(self, left, right);
            if let Some(carry) = carry {
                let (carry, zero) = (self.truth(carry), self.int(0));
                let carry = self.ins().iconcat(carry, zero);
                let (adjusted, again) = step(self, half, carry);
                (half, carry_out) = (adjusted, self.ins().bor(carry_out, again));
            }
            carry = Some(carry_out);
            result.extend(<[Value; 2]>::from(self.ins().isplit(half)));
        }
        if calculation.overflow != Overflow::Wrap {
            let is_outside = match carry.filter(|_| !calculation.number.is_signed()) {
                Some(carry) => carry,
                None => {
                    let top = result.len() - 1;
                    self.has_wrong_sign(is_sum, [left[top], right[top], result[top]])
                }
            };
            self.leave_range_if(is_outside, calculation);
        }
        result
    }

    /// A signed result is out of range if its terms agree in sign and it does not.
    fn has_wrong_sign(&mut self, is_sum: bool, [left, right, result]: [Value; 3]) -> Value {
        let has_changed = self.ins().bxor(left, result);
        let differ = self.ins().bxor(left, right);
        let terms_agree = if is_sum {
            self.ins().bnot(differ)
        } else {
            differ
        };
        let both = self.ins().band(has_changed, terms_agree);
        self.is_negative(both)
    }

    pub(super) fn compare_wide(
        &mut self,
        condition: IntCC,
        left: &[Value],
        right: &[Value],
    ) -> Value {
        let (left, right) = (self.halves(left), self.halves(right));
        let top = left.len() - 1;
        let by_top = self.ins().icmp(condition, left[top], right[top]);
        if top == 0 {
            return by_top;
        }
        let is_tied = self.ins().icmp(IntCC::Equal, left[top], right[top]);
        let by_rest = self.ins().icmp(condition.unsigned(), left[0], right[0]);
        self.ins().select(is_tied, by_rest, by_top)
    }

    /// The limbs in pairs, as integers of 128 bits.
    fn halves(&mut self, limbs: &[Value]) -> Words {
        limbs
            .chunks(2)
            .map(|pair| self.ins().iconcat(pair[0], pair[1]))
            .collect()
    }
}
