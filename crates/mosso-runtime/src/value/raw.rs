//! Entry points for compiled code, which handles values as bare words.

use std::mem::ManuallyDrop;
use std::ptr::{self, NonNull};

use super::{Object, Shape, Value, heap};

impl Value {
    /// # Safety
    ///
    /// The words are those of a valid value of this scope, and the caller hands over its count.
    #[inline]
    pub unsafe fn from_raw_parts(tag: u64, payload: u64) -> Self {
        Self::from_bits(tag, payload)
    }

    /// A value that the caller goes on owning.
    ///
    /// # Safety
    ///
    /// The words are those of a valid value of this scope, which outlives the result.
    #[inline]
    pub unsafe fn borrow_raw_parts(tag: u64, payload: u64) -> ManuallyDrop<Self> {
        ManuallyDrop::new(Self::from_bits(tag, payload))
    }

    /// The value of an object, whose tag follows from its header.
    ///
    /// # Safety
    ///
    /// `payload` is that of a live object of this scope, and the caller hands over one count.
    #[inline]
    pub unsafe fn from_raw_object(payload: u64) -> Self {
        // SAFETY: passed on from the caller.
        unsafe { Self::from_object(super::pointer_from_payload(payload)) }
    }

    /// Whether dropping the value would free an object.
    #[inline]
    pub fn is_last_count(&self) -> bool {
        // SAFETY: the value's count keeps the object alive.
        (self.pointer()).is_some_and(|object| unsafe { object.as_ref() }.refcount.get() == 1)
    }

    /// The tag and the payload. The caller takes over the count.
    #[inline]
    pub fn into_raw_parts(self) -> (u64, u64) {
        let value = ManuallyDrop::new(self);
        (value.tag, value.payload)
    }
}

impl Shape {
    pub fn to_bits(self) -> u64 {
        u64::from(self.ty.index()) | (self.packing as u64) << 32 | u64::from(self.flags) << 40
    }

    /// # Safety
    ///
    /// The bits have come from [`Shape::to_bits`].
    #[inline]
    pub unsafe fn from_bits(bits: u64) -> Self {
        Self {
            ty: mosso_types::TypeId::from_index(bits as u32),
            // SAFETY: this byte was a `Kind`.
            packing: unsafe { std::mem::transmute::<u8, super::Kind>((bits >> 32) as u8) },
            flags: (bits >> 40) as u8,
        }
    }
}

/// Frees an object whose last count has been given up, whether or not its header says so yet.
///
/// # Safety
///
/// `payload` is that of a live object of this scope, of which nothing holds a count.
pub unsafe extern "C" fn free(payload: u64) {
    // SAFETY: passed on from the caller.
    unsafe { super::free::free(super::pointer_from_payload(payload)) }
}

/// An uninitialized block, for when its free list is empty or it is too large to have one. Null if
/// that would exceed the memory limit.
pub extern "C" fn allocate(size: usize) -> *mut u8 {
    let block = heap::try_allocate(size.max(1)).map_or(ptr::null_mut(), NonNull::as_ptr);
    block.expose_provenance();
    block
}

/// Marks a resource and its ancestors as observed.
///
/// # Safety
///
/// `payload` is that of a live composite, array or dictionary.
pub unsafe extern "C" fn observe(payload: u64) {
    // SAFETY: passed on from the caller.
    unsafe { Object::new(super::pointer_from_payload(payload)) }.observe();
}

/// What a move does to a resource that is observed.
///
/// # Safety
///
/// `payload` is that of a live composite, array or dictionary.
pub unsafe extern "C" fn invalidate(payload: u64) {
    // SAFETY: passed on from the caller.
    unsafe { Object::new(super::pointer_from_payload(payload)) }.invalidate();
}

/// One if the first container is the second or lies inside it, and else zero.
///
/// # Safety
///
/// Both are payloads of live composites, arrays or dictionaries.
pub unsafe extern "C" fn is_within(inner: u64, outer: u64) -> u64 {
    // SAFETY: passed on from the caller.
    let [inner, outer] =
        [inner, outer].map(|payload| unsafe { Object::new(super::pointer_from_payload(payload)) });
    inner.is_within(outer).into()
}

/// Where a dictionary has the value for a key that is not on the heap. Null if the key is absent,
/// as every key is in a paged dictionary. The address is good until the next insertion or removal.
///
/// # Safety
///
/// `dictionary` is the payload of a live dictionary.
pub unsafe extern "C" fn find_word(dictionary: u64, tag: u64, payload: u64) -> *mut Value {
    // SAFETY: passed on from the caller.
    let dictionary = unsafe { borrow_dictionary(dictionary) };
    value_address(dictionary, dictionary.find_word(tag, payload))
}

/// As [`find_word`], for a string.
///
/// # Safety
///
/// Both are payloads, of a live dictionary and of a live string.
pub unsafe extern "C" fn find_string(dictionary: u64, string: u64) -> *mut Value {
    // SAFETY: passed on from the caller.
    let dictionary = unsafe { borrow_dictionary(dictionary) };
    let key = ManuallyDrop::new(Value::from_bits(super::Kind::String as u64, string));
    value_address(dictionary, dictionary.find_again(&key))
}

/// # Safety
///
/// `payload` is that of a dictionary that lives for `'a`.
#[inline]
unsafe fn borrow_dictionary<'a>(payload: u64) -> super::Dictionary<'a> {
    // SAFETY: passed on from the caller.
    unsafe {
        (Object::new(super::pointer_from_payload(payload)).as_dictionary()).unwrap_unchecked()
    }
}

#[inline]
fn value_address(dictionary: super::Dictionary<'_>, position: Option<usize>) -> *mut Value {
    position.map_or(ptr::null_mut(), |position| {
        dictionary.value_address(position).as_ptr()
    })
}
