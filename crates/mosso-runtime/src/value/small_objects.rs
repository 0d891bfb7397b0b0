//! Cells, closures and native state: the objects that hold values but are nobody's parent.

use std::any::Any;
use std::marker::PhantomData;
use std::ptr::NonNull;

use mosso_check::FuncId;
use mosso_types::TypeId;

use super::heap::{self, Foreign};
use super::object::{self, Header};
use super::{Kind, Value};

#[repr(C)]
pub(super) struct CellObject {
    pub(super) header: Header,
    pub(super) value: Value,
}

/// The captures follow.
#[repr(C, align(16))]
pub(super) struct ClosureHead {
    pub(super) header: Header,
    pub(super) function: FuncId,
}

#[repr(C)]
pub(super) struct NativeObject {
    pub(super) header: Header,
    pub(super) state: Foreign<Box<dyn Any>>,
}

/// A captured or global variable.
#[derive(Clone, Copy)]
pub struct Cell<'a> {
    pointer: NonNull<CellObject>,
    owner: PhantomData<&'a Value>,
}

#[derive(Clone, Copy)]
pub struct Closure<'a> {
    pointer: NonNull<ClosureHead>,
    owner: PhantomData<&'a Value>,
}

impl Value {
    #[inline]
    pub fn cell(value: Self) -> Self {
        Self::flagged_cell(value, 0)
    }

    #[inline]
    pub(super) fn flagged_cell(value: Self, flags: u8) -> Self {
        let header = Header::untyped(Kind::Cell, flags, 0);
        let object = object::allocate(CellObject { header, value }, 0);
        // SAFETY: the object is new.
        unsafe { Self::from_object(object.cast()) }
    }

    /// # Panics
    ///
    /// If there are 65,536 captures or more.
    pub fn closure<I>(ty: TypeId, function: FuncId, captures: I) -> Self
    where
        I: IntoIterator<Item = Self, IntoIter: ExactSizeIterator>,
    {
        let captures = captures.into_iter();
        let count = captures.len();
        let short_count = u16::try_from(count).expect("the checker limits the number of captures");
        let header = Header::new(Kind::Closure, ty, 0, short_count);
        let object = object::allocate(ClosureHead { header, function }, count * size_of::<Self>());
        // SAFETY: there is room for `count` values, which start as `INVALID`.
        unsafe {
            let first = object.add(1).cast::<Self>();
            first.write_bytes(0, count);
            for (index, capture) in captures.take(count).enumerate() {
                first.add(index).write(capture);
            }
            Self::from_object(object.cast())
        }
    }

    /// Keeps Rust state for as long as the value lives, or at most as long as the heap.
    pub fn native(state: impl Any) -> Self {
        let object = heap::allocate(size_of::<NativeObject>()).cast::<NativeObject>();
        // SAFETY: the block has room for both fields, and freeing it drops the state.
        unsafe {
            object.cast().write(Header::untyped(Kind::Native, 0, 0));
            Foreign::initialize(NativeObject::state(object), Box::new(state), 0);
            Self::from_object(object.cast())
        }
    }

    #[inline]
    pub fn as_cell(&self) -> Option<Cell<'_>> {
        // SAFETY: it is a cell, and the value keeps it alive.
        (self.pointer_if(Kind::Cell)).map(|pointer| unsafe { Cell::new(pointer) })
    }

    #[inline]
    pub fn as_closure(&self) -> Option<Closure<'_>> {
        // SAFETY: it is a closure, and the value keeps it alive.
        (self.pointer_if(Kind::Closure)).map(|pointer| unsafe { Closure::new(pointer) })
    }

    pub fn as_native<T: Any>(&self) -> Option<&T> {
        let object = self.pointer_if(Kind::Native)?.cast::<NativeObject>();
        // SAFETY: the value keeps the state alive, and it is never borrowed mutably.
        unsafe { (*object.as_ptr()).state.value.downcast_ref() }
    }
}

impl NativeObject {
    /// # Safety
    ///
    /// `object` is a block of this size.
    pub(super) unsafe fn state(object: NonNull<Self>) -> NonNull<Foreign<Box<dyn Any>>> {
        // SAFETY: the field is inside the block.
        unsafe { NonNull::new_unchecked(&raw mut (*object.as_ptr()).state) }
    }
}

impl Cell<'_> {
    /// # Safety
    ///
    /// `pointer` is a cell that outlives the handle.
    #[inline]
    pub(super) unsafe fn new(pointer: NonNull<Header>) -> Self {
        Self {
            pointer: pointer.cast(),
            owner: PhantomData,
        }
    }

    #[inline]
    pub fn get(self) -> Value {
        // SAFETY: the cell is alive, and nothing else borrows its value.
        unsafe { (*self.pointer.as_ptr()).value.clone() }
    }

    #[inline]
    pub fn replace(self, value: Value) -> Value {
        // SAFETY: the cell is alive, and nothing else borrows its value.
        unsafe { std::mem::replace(&mut (*self.pointer.as_ptr()).value, value) }
    }

    #[inline]
    pub fn set(self, value: Value) {
        self.replace(value);
    }
}

impl<'a> Closure<'a> {
    /// # Safety
    ///
    /// `pointer` is a closure that lives for `'a`.
    #[inline]
    pub(super) unsafe fn new(pointer: NonNull<Header>) -> Self {
        Self {
            pointer: pointer.cast(),
            owner: PhantomData,
        }
    }

    #[inline]
    fn head(self) -> &'a ClosureHead {
        // SAFETY: the closure lives for `'a`.
        unsafe { self.pointer.as_ref() }
    }

    #[inline]
    pub fn ty(self) -> TypeId {
        self.head().header.ty.get()
    }

    /// The type that casts see. A conversion may leave it fewer entitlements than [`Self::ty`],
    /// which stays the type that the function is called by.
    #[inline]
    pub fn visible_type(self) -> TypeId {
        // A closure has no use for a generation, so that field holds the index plus one.
        let index = self.head().header.generation.get().checked_sub(1);
        index.map_or(self.ty(), TypeId::from_index)
    }

    /// The same function with the same captures, and another visible type.
    pub fn with_visible_type(self, ty: TypeId) -> Value {
        let captures = self.captures().iter().cloned();
        let value = Value::closure(self.ty(), self.function(), captures);
        let closure = value.as_closure().expect("it was just made");
        closure.head().header.generation.set(ty.index() + 1);
        value
    }

    #[inline]
    pub fn function(self) -> FuncId {
        self.head().function
    }

    #[inline]
    pub fn captures(self) -> &'a [Value] {
        let count = self.head().header.count.get().into();
        // SAFETY: the captures follow the head, and never change.
        unsafe { std::slice::from_raw_parts(self.pointer.add(1).cast().as_ptr(), count) }
    }
}
