//! Converts between values and the words that generated code keeps them in.

use mosso_runtime::value::layout::HEAP_BIT;
use mosso_runtime::{Abort, Value};

use crate::form::Form;

impl Form {
    /// The value in the first words at `words`.
    ///
    /// # Safety
    ///
    /// The words are those of a valid value of this form. Its count is handed over.
    #[inline]
    pub(super) unsafe fn read(self, words: *const u64) -> Value {
        // SAFETY: the caller vouches for as many words as the form has. They are read one by one,
        // as they were written, since a wider load would stall.
        let word = |index: usize| unsafe { words.add(index).read_volatile() };
        let (tag, payload) = match self {
            Self::Unit => return Value::VOID,
            Self::Payload { tag } => (tag, word(0)),
            Self::Int { small } => (
                small as u64 | ((word(0) & 1) * u64::from(HEAP_BIT)),
                word(0),
            ),
            Self::Tagged => (word(0), word(1)),
            Self::Wide { number, limbs: 4 } => return Value::wide(number, [0, 1, 2, 3].map(word)),
            Self::Wide { number, .. } => {
                let is_negative = number.is_signed() && word(1).cast_signed() < 0;
                let extension = if is_negative { u64::MAX } else { 0 };
                return Value::wide(number, [word(0), word(1), extension, extension]);
            }
        };
        // SAFETY: passed on from the caller.
        unsafe { Value::from_raw_parts(tag, payload) }
    }

    /// Puts the value into the first of `words`, which stay good for as long as it lives.
    #[inline]
    pub(super) fn lend(self, value: &Value, words: &mut [u64]) -> Result<(), Abort> {
        match (self, value.as_wide()) {
            (Self::Unit, _) => {}
            (Self::Tagged, _) => words[..2].copy_from_slice(&[value.tag(), value.payload()]),
            (Self::Payload { tag }, _) if value.tag() as u8 == tag as u8 => {
                words[0] = value.payload()
            }
            (Self::Int { small }, _) if value.tag() as u8 & !HEAP_BIT == small as u8 => {
                words[0] = value.payload();
            }
            (Self::Wide { limbs, .. }, Some(all)) => {
                words[..usize::from(limbs)].copy_from_slice(&all[..usize::from(limbs)]);
            }
            _ => return Err(self.mismatch(value)),
        }
        Ok(())
    }

    /// As [`Form::lend`], but the words take over the value's count.
    #[inline]
    pub(super) fn give(self, value: Value, words: &mut [u64]) -> Result<(), Abort> {
        self.lend(&value, words)?;
        if !matches!(self, Self::Unit | Self::Wide { .. }) {
            std::mem::forget(value);
        }
        Ok(())
    }

    #[cold]
    fn mismatch(self, value: &Value) -> Abort {
        Abort::internal(format_args!(
            "compiled code expects {self:?}, not {value:?}"
        ))
    }
}
