//! The operands of a request, used where generated code has put them.

use std::mem::ManuallyDrop;
use std::ops::Deref;

use mosso_runtime::Value;

/// Some of the values hold a count of their own, which is released unless it is taken. The others
/// are only lent.
pub(crate) struct Operands<'a> {
    values: &'a mut [ManuallyDrop<Value>],
    is_given: &'a [bool],
}

impl<'a> Operands<'a> {
    /// # Safety
    ///
    /// There is a valid value at `first` for each flag, which nothing else uses for `'a`. The count
    /// of each that is given is handed over, and the others stay alive.
    #[inline]
    pub(super) unsafe fn new(first: *mut Value, is_given: &'a [bool]) -> Self {
        // SAFETY: passed on from the caller.
        let values = unsafe { std::slice::from_raw_parts_mut(first.cast(), is_given.len()) };
        Self { values, is_given }
    }

    /// The operand with a count of its own. One that was given is gone afterwards.
    #[inline]
    pub(crate) fn take(&mut self, position: usize) -> Value {
        let value = &mut *self.values[position];
        if self.is_given[position] {
            value.take()
        } else {
            value.clone()
        }
    }

    #[inline]
    pub(crate) fn take_from(&mut self, first: usize) -> impl ExactSizeIterator<Item = Value> {
        (first..self.len()).map(|position| self.take(position))
    }
}

impl Deref for Operands<'_> {
    type Target = [Value];

    #[inline]
    fn deref(&self) -> &[Value] {
        // SAFETY: `ManuallyDrop` is transparent.
        unsafe { std::slice::from_raw_parts(self.values.as_ptr().cast(), self.values.len()) }
    }
}

impl Drop for Operands<'_> {
    #[inline]
    fn drop(&mut self) {
        for (value, &is_given) in self.values.iter_mut().zip(self.is_given) {
            if is_given {
                drop(value.take());
            }
        }
    }
}
