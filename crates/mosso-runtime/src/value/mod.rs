//! The value core: how values are represented, and the only `unsafe` code of the runtime.
//!
//! A [`Value`] owns one count of the object that it points to. The handles ([`Array`],
//! [`Composite`] and so on) borrow a value, and hand out clones of what is inside, never
//! references, so that nothing a program does to a container can leave a pointer dangling. Their
//! methods panic on an index out of range; checking a program's indices is the caller's job.
//!
//! Accessors such as [`Value::as_array`] look through optional wraps. Nothing here recurses over a
//! value, runs Cadence code, or charges computation.

#![allow(unsafe_code)]

mod array;
mod composite;
mod copy;
mod dictionary;
mod free;
pub mod heap;
mod immortal;
mod index;
mod kind;
mod large_blocks;
pub mod layout;
mod number;
mod object;
pub mod raw;
mod reference;
mod resource;
mod small_objects;
mod text;

use std::fmt;
use std::marker::PhantomData;
use std::mem;
use std::ptr::{self, NonNull};

use mosso_types::TypeId;

pub use array::Array;
pub use composite::{Composite, Record, Root};
pub use copy::CopyError;
pub use dictionary::Dictionary;
pub use heap::OutOfMemory;
pub use immortal::Immortal;
pub use kind::Kind;
pub use object::{Collection, Object, Shape};
pub use reference::{Reference, Referent};
pub use resource::Life;
pub use small_objects::{Cell, Closure};
pub use text::Text;

use layout::{TAG_TYPE_MASK, TAG_TYPE_SHIFT, TAG_WRAP, TAG_WRAP_MASK};
use object::Header;

/// Any Cadence value. [`layout`] describes the bits.
#[repr(C)]
pub struct Value {
    tag: u64,
    payload: u64,
    thread_bound: PhantomData<*const ()>,
}

impl Value {
    pub const INVALID: Self = Self::word(Kind::Invalid, 0);
    pub const NIL: Self = Self::word(Kind::Nil, 0);
    pub const VOID: Self = Self::word(Kind::Void, 0);

    /// A value that is all in its payload, which is sign- or zero-extended as its type has it.
    ///
    /// # Panics
    ///
    /// If values of this kind are on the heap, or for a tagged integer with its low bit set.
    #[inline]
    pub const fn word(kind: Kind, payload: u64) -> Self {
        assert!(!kind.is_heap());
        assert!(!matches!(kind, Kind::Int | Kind::UInt) || payload & 1 == 0);
        Self::from_bits(kind as u64, payload)
    }

    #[inline]
    pub const fn bool(value: bool) -> Self {
        Self::word(Kind::Bool, value as u64)
    }

    #[inline]
    pub const fn address(address: u64) -> Self {
        Self::word(Kind::Address, address)
    }

    #[inline]
    pub fn enum_case(ty: TypeId, index: u64) -> Self {
        Self::from_bits(layout::typed_tag(Kind::Enum, ty), index)
    }

    /// The value of `Type<T>()`.
    #[inline]
    pub fn meta_type(ty: TypeId) -> Self {
        Self::from_bits(layout::typed_tag(Kind::Type, ty), 0)
    }

    /// The optional that holds `value`, if any. Past 255 wraps, the count stays as it is.
    #[inline]
    pub fn optional(value: Option<Self>) -> Self {
        match value {
            Some(value) => {
                let wraps = value.wraps().saturating_add(1);
                value.with_wraps(wraps)
            }
            None => Self::NIL,
        }
    }

    #[inline]
    pub fn kind(&self) -> Kind {
        // SAFETY: the low byte of every tag is a `Kind`.
        unsafe { mem::transmute::<u8, Kind>(self.tag as u8) }
    }

    #[inline]
    pub fn tag(&self) -> u64 {
        self.tag
    }

    #[inline]
    pub fn payload(&self) -> u64 {
        self.payload
    }

    #[inline]
    pub fn is_invalid(&self) -> bool {
        self.kind() == Kind::Invalid
    }

    /// Whether this is `nil` itself, and not an optional that holds `nil`.
    #[inline]
    pub fn is_nil(&self) -> bool {
        self.tag == Kind::Nil as u64
    }

    /// How many optionals hold the value.
    #[inline]
    pub fn wraps(&self) -> u8 {
        (self.tag / TAG_WRAP) as u8
    }

    #[inline]
    pub fn with_wraps(mut self, wraps: u8) -> Self {
        self.tag = (self.tag & !TAG_WRAP_MASK) | (u64::from(wraps) * TAG_WRAP);
        self
    }

    /// The value in one more optional, or `None` if it is in 255 already.
    #[inline]
    pub fn checked_wrap(self) -> Option<Self> {
        let wraps = self.wraps().checked_add(1)?;
        Some(self.with_wraps(wraps))
    }

    /// What an optional holds, or `None` for `nil`. A value that is not wrapped is left alone,
    /// since covariance lets a plain `T` show up where `T?` is expected.
    #[inline]
    pub fn into_option(self) -> Option<Self> {
        if self.is_nil() {
            return None;
        }
        let wraps = self.wraps().saturating_sub(1);
        Some(self.with_wraps(wraps))
    }

    /// Leaves nothing in the value's place.
    #[inline]
    pub fn take(&mut self) -> Self {
        mem::replace(self, Self::INVALID)
    }

    #[inline]
    pub fn as_bool(&self) -> Option<bool> {
        (self.kind() == Kind::Bool).then_some(self.payload != 0)
    }

    #[inline]
    pub fn as_address(&self) -> Option<u64> {
        (self.kind() == Kind::Address).then_some(self.payload)
    }

    /// The type of an enum's case, and its index.
    #[inline]
    pub fn as_enum_case(&self) -> Option<(TypeId, u64)> {
        (self.kind() == Kind::Enum).then(|| (self.type_in_tag(), self.payload))
    }

    #[inline]
    pub fn as_meta_type(&self) -> Option<TypeId> {
        (self.kind() == Kind::Type).then(|| self.type_in_tag())
    }

    /// Whether both have the same bits: the same word, or the same object.
    #[inline]
    pub fn is_identical(&self, other: &Self) -> bool {
        self.tag == other.tag && self.payload == other.payload
    }

    #[inline]
    const fn from_bits(tag: u64, payload: u64) -> Self {
        Self {
            tag,
            payload,
            thread_bound: PhantomData,
        }
    }

    /// # Safety
    ///
    /// The caller hands over one count of a live object.
    #[inline]
    unsafe fn from_object(object: NonNull<Header>) -> Self {
        // SAFETY: the object is live.
        let kind = unsafe { object.as_ref().kind };
        let address = object.as_ptr().expose_provenance() as u64;
        Self::from_bits(kind as u64, address | u64::from(kind.is_big()))
    }

    /// # Safety
    ///
    /// The object is live.
    #[inline]
    unsafe fn share_object(object: NonNull<Header>) -> Self {
        // SAFETY: the object is live, and the value takes the new count.
        unsafe {
            object.as_ref().retain();
            Self::from_object(object)
        }
    }

    #[inline]
    fn type_in_tag(&self) -> TypeId {
        TypeId::from_index(((self.tag & TAG_TYPE_MASK) >> TAG_TYPE_SHIFT) as u32)
    }

    /// The object that the value holds a count of.
    #[inline]
    fn pointer(&self) -> Option<NonNull<Header>> {
        // SAFETY: the payload of such a kind is the address of an object.
        (self.kind().is_heap()).then(|| unsafe { pointer_from_payload(self.payload) })
    }

    #[inline]
    fn pointer_if(&self, kind: Kind) -> Option<NonNull<Header>> {
        self.pointer().filter(|_| self.kind() == kind)
    }

    /// Gives up the value's count without releasing it.
    #[inline]
    fn into_pointer(self) -> Option<NonNull<Header>> {
        mem::ManuallyDrop::new(self).pointer()
    }
}

/// # Safety
///
/// `payload` is the address of an object, plus one for a big number.
#[inline]
unsafe fn pointer_from_payload(payload: u64) -> NonNull<Header> {
    // SAFETY: no object is at address zero.
    unsafe { NonNull::new_unchecked(ptr::with_exposed_provenance_mut(payload as usize & !1)) }
}

impl Default for Value {
    #[inline]
    fn default() -> Self {
        Self::INVALID
    }
}

/// Shares the value's object. [`Value::deep_copy`] is what a Cadence transfer does.
impl Clone for Value {
    #[inline]
    fn clone(&self) -> Self {
        // Going through `pointer` would leave a test for null in the machine code.
        if self.kind().is_heap() {
            // SAFETY: our count keeps the object alive.
            unsafe { pointer_from_payload(self.payload).as_ref().retain() };
        }
        Self::from_bits(self.tag, self.payload)
    }
}

impl Drop for Value {
    #[inline]
    fn drop(&mut self) {
        if self.kind().is_heap() {
            // SAFETY: the value owns one count.
            unsafe { free::release(pointer_from_payload(self.payload)) };
        }
    }
}

/// Shows one level only, since a value may be deep or cyclic.
impl fmt::Debug for Value {
    fn fmt(&self, out: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(out, "{:?}", self.kind())?;
        if let Some(text) = self.as_text() {
            write!(out, "({:?})", text.as_str())?;
        } else if let Some(number) = self.to_big_int() {
            write!(out, "({number})")?;
        } else if matches!(self.kind(), Kind::Bool | Kind::Address | Kind::Enum) {
            write!(out, "({})", self.payload)?;
        }
        write!(out, "{}", "?".repeat(self.wraps().into()))
    }
}
