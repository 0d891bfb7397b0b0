//! Conversions between number types. They bail on a number that is out of range.

use std::ops::RangeInclusive;

use cranelift::prelude::{InstBuilder, IntCC, Value};
use mosso_ir::{Inst, Repr};
use mosso_runtime::value::layout::{MAX_SMALL_INT, MIN_SMALL_INT};
use mosso_types::{NumberType, TypeId};
use smallvec::smallvec;

use super::division::Dividend;
use super::fixed_point::ONE;
use super::{Translator, Words};

/// A number in one register, which is signed if its range is.
struct Narrow {
    word: Value,
    range: RangeInclusive<i128>,
}

impl Translator<'_> {
    pub(super) fn convert_number(&mut self, inst: &Inst) -> Option<Words> {
        let operand = inst.operands[0];
        let from = self.function.ty(operand).number()?;
        let to = inst
            .ty
            .number()
            .or((inst.ty.id == TypeId::ADDRESS).then_some(NumberType::UInt64))?;
        let is_fine_grained =
            |number: NumberType| number.is_fixed_point() && number.bits() != Some(64);
        if is_fine_grained(from) || is_fine_grained(to) {
            return None;
        }
        let words = self.words(operand);
        if let (Repr::Wide(_), Repr::Wide(count)) = (self.repr(operand), inst.ty.repr) {
            return Some(self.resize_wide(&words, from, to, count.into()));
        }
        let wraps = to.wraps() && self.types.edition().word_conversions_wrap();
        let word = match self.repr(operand) {
            Repr::Int => {
                self.bail_unless_small(&[operand], inst.facts.small_operands);
                self.untag_int(words[0])
            }
            Repr::Wide(_) if !wraps || inst.ty.repr != Repr::Word => {
                self.resize_wide(&words, from, from, 1)[0]
            }
            _ => words[0],
        };
        let mut narrow = Narrow {
            word,
            range: range_in_register(from),
        };

        if from.scale() > to.scale() {
            narrow = self.whole_part(&narrow);
        }
        if wraps && inst.ty.repr == Repr::Word {
            return Some(smallvec![self.truncate(narrow.word, to)]);
        }
        let factor = if from.scale() < to.scale() { ONE } else { 1 };
        if !inst.facts.fits {
            let allowed = match inst.ty.repr {
                Repr::Wide(_) if to.is_signed() => i128::MIN..=i128::MAX,
                _ => range_in_register(to),
            };
            let factor = i128::from(factor);
            self.bail_unless_within(&narrow, allowed.start() / factor..=allowed.end() / factor);
        }
        let scaled = self.scale(narrow.word, factor);
        Some(match inst.ty.repr {
            Repr::Int => smallvec![self.tag_int(scaled)],
            Repr::Wide(count) => self.extend_limbs(&[scaled], narrow.is_signed(), count.into()),
            _ => smallvec![scaled],
        })
    }

    fn whole_part(&mut self, narrow: &Narrow) -> Narrow {
        let one = i128::from(ONE);
        let dividend = match narrow.is_signed() {
            true => Dividend::Signed,
            false => Dividend::Unsigned,
        };
        let divisor = self.int(ONE);
        Narrow {
            word: self.quotient(dividend, narrow.word, divisor),
            range: narrow.range.start() / one..=narrow.range.end() / one,
        }
    }

    fn bail_unless_within(&mut self, narrow: &Narrow, allowed: RangeInclusive<i128>) {
        if allowed.start() > narrow.range.start() {
            let is_below = self.test(IntCC::SignedLessThan, narrow.word, *allowed.start() as i64);
            self.bail_if(is_below);
        }
        if allowed.end() < narrow.range.end() {
            let above = match narrow.is_signed() {
                true => IntCC::SignedGreaterThan,
                false => IntCC::UnsignedGreaterThan,
            };
            let is_above = self.test(above, narrow.word, *allowed.end() as i64);
            self.bail_if(is_above);
        }
    }

    /// The same number in `count` limbs, read with the sign of `to`. Bails if there is none.
    fn resize_wide(
        &mut self,
        limbs: &[Value],
        from: NumberType,
        to: NumberType,
        count: usize,
    ) -> Words {
        // One more limb than either has makes both readings signed.
        let common = limbs.len().max(count) + 1;
        let source = self.extend_limbs(limbs, from.is_signed(), common);
        let extension = self.extension(source[count - 1], to.is_signed());
        let mut difference = self.int(0);
        for &limb in &source[count..] {
            let differs = self.ins().bxor(limb, extension);
            difference = self.ins().bor(difference, differs);
        }
        self.bail_if(difference);
        Words::from_slice(&source[..count])
    }
}

impl Narrow {
    fn is_signed(&self) -> bool {
        *self.range.start() < 0
    }
}

/// The numbers of the type that one register holds, in smallest units.
fn range_in_register(number: NumberType) -> RangeInclusive<i128> {
    match (number.bits().map(|bits| bits.min(64)), number.is_signed()) {
        (None, true) => MIN_SMALL_INT.into()..=MAX_SMALL_INT.into(),
        (None, false) => 0..=MAX_SMALL_INT.into(),
        (Some(bits), true) => -(1 << (bits - 1))..=(1 << (bits - 1)) - 1,
        (Some(bits), false) => 0..=(1 << bits) - 1,
    }
}
