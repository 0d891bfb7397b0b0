//! The Rust functions that generated code calls. Each takes and returns whole words.

use mosso_runtime::value::raw;
use mosso_runtime::{Abort, Context, Value, format, library};

use super::{failure, request, resumption};

macro_rules! helpers {
    ($($(#[$doc:meta])* $name:ident = $function:path as fn($($parameter:tt),*) -> $results:literal;)*) => {
        #[derive(Clone, Copy, Debug)]
        pub(crate) enum Helper {
            $($(#[$doc])* $name,)*
        }

        impl Helper {
            pub(crate) fn address(self) -> usize {
                match self {
                    // The cast checks the number of parameters.
                    $(Self::$name => $function as unsafe extern "C" fn($($parameter),*) -> _ as usize,)*
                }
            }

            /// The numbers of parameters and of results.
            pub(crate) fn arity(self) -> (usize, usize) {
                match self {
                    $(Self::$name => ([$(stringify!($parameter)),*].len(), $results),)*
                }
            }
        }
    };
}

helpers! {
    Serve = request::serve as fn(_, _) -> 0;
    Resume = resumption::resume as fn(_, _) -> 0;
    Fail = failure::fail as fn(_, _) -> 0;
    Allocate = allocate as fn(_, _) -> 0;
    Free = raw::free as fn(_) -> 0;
    Retain = retain as fn(_, _) -> 0;
    Release = release as fn(_, _) -> 0;
    Observe = raw::observe as fn(_) -> 0;
    Invalidate = raw::invalidate as fn(_) -> 0;
    IsWithin = raw::is_within as fn(_, _) -> 1;
    FindWord = raw::find_word as fn(_, _, _) -> 1;
    FindString = raw::find_string as fn(_, _) -> 1;

    /// Reads and writes the context's fuel, and returns null after an abort.
    Concat = concat as fn(_, _, _) -> 1;
    WordToString = word_to_string as fn(_, _) -> 1;
    DivideDouble = divide_double as fn(_, _, _) -> 1;

    NewDictionary = super::containers::new_dictionary as fn(_, _) -> 1;
    PushEntry = super::containers::push_entry as fn(_, _, _, _, _) -> 0;
    MakeRoom = super::containers::make_room as fn(_, _) -> 0;
    InsertElement = super::containers::insert_element as fn(_, _, _, _) -> 1;
    RemoveElement = super::containers::remove_element as fn(_, _, _) -> 1;
    ExchangeEntry = super::containers::exchange_entry as fn(_, _, _, _) -> 1;
    Copy = super::containers::copy as fn(_, _, _) -> 1;
    SliceArray = super::sequences::slice_array as fn(_, _, _, _) -> 1;
    ConcatArrays = super::sequences::concat_arrays as fn(_, _, _) -> 1;
    Utf8 = super::sequences::utf8 as fn(_, _, _) -> 1;
    SliceText = super::sequences::slice_text as fn(_, _, _, _) -> 1;
    CharacterAt = super::sequences::character_at as fn(_, _, _) -> 1;
    ContainsText = super::sequences::contains_text as fn(_, _, _) -> 1;
    EqualTexts = super::containers::equal_texts as fn(_, _) -> 1;
}

/// Writes the block's address, or null at the memory limit.
extern "C" fn allocate(size: usize, block: &mut *mut u8) {
    *block = raw::allocate(size);
}

/// # Safety
///
/// The words are those of a valid value.
unsafe extern "C" fn retain(tag: u64, payload: u64) {
    // SAFETY: passed on from the caller.
    std::mem::forget(Value::clone(&*unsafe {
        Value::borrow_raw_parts(tag, payload)
    }));
}

/// # Safety
///
/// Unless `is_on_heap` is zero, the payload is that of a live object, whose count is given.
unsafe extern "C" fn release(payload: u64, is_on_heap: u64) {
    if is_on_heap != 0 {
        // SAFETY: passed on from the caller.
        drop(unsafe { Value::from_raw_object(payload) });
    }
}

/// # Safety
///
/// Both payloads are those of strings, and the count of the first is given.
unsafe extern "C" fn concat(cx: &mut Context<'_>, left: u64, right: u64) -> u64 {
    const STRING: u64 = mosso_runtime::Kind::String as u64;
    // SAFETY: passed on from the caller.
    let (left, right) = unsafe {
        (
            Value::from_raw_parts(STRING, left),
            Value::borrow_raw_parts(STRING, right),
        )
    };
    payload_or_null(failure::guarded(|| library::concat(cx, left, &right)))
}

/// # Safety
///
/// The words are those of an integer that is not on the heap.
unsafe extern "C" fn word_to_string(tag: u64, payload: u64) -> u64 {
    // SAFETY: passed on from the caller.
    let number = unsafe { Value::borrow_raw_parts(tag, payload) };
    let digits = format::word_to_string(&number).unwrap_or_else(|| Value::string(""));
    digits.into_raw_parts().1
}

/// The quotient of a number of two words. The caller has checked that it fits one.
extern "C" fn divide_double(high: u64, low: u64, divisor: u64) -> u64 {
    let dividend = u128::from(high) << 64 | u128::from(low);
    dividend.checked_div(divisor.into()).unwrap_or(0) as u64
}

#[inline]
fn payload_or_null(object: Result<Value, Abort>) -> u64 {
    match object {
        Ok(object) => object.into_raw_parts().1,
        Err(abort) => {
            failure::set_pending(abort, &[]);
            0
        }
    }
}
