//! What all objects share, and what all containers share.

use std::cell::Cell;
use std::marker::PhantomData;
use std::ops::Deref;
use std::ptr::NonNull;

use mosso_types::{TypeId, TypeKind, Types};

use super::layout::flag;
use super::{Kind, Value, heap};

#[repr(C)]
pub(super) struct Header {
    /// Negative for an immortal object, which is never written to.
    pub(super) refcount: Cell<i32>,
    pub(super) ty: Cell<TypeId>,
    pub(super) kind: Kind,
    pub(super) flags: Cell<u8>,
    /// The fields of a composite, the captures of a closure, the locks of an array or dictionary,
    /// or the domain of a path.
    pub(super) count: Cell<u16>,
    pub(super) generation: Cell<u32>,
}

impl Header {
    #[inline]
    pub(super) fn new(kind: Kind, ty: TypeId, flags: u8, count: u16) -> Self {
        Self {
            refcount: Cell::new(1),
            ty: Cell::new(ty),
            kind,
            flags: Cell::new(flags),
            count: Cell::new(count),
            generation: Cell::new(0),
        }
    }

    /// The header of an object whose kind says all there is to know of its type.
    #[inline]
    pub(super) fn untyped(kind: Kind, flags: u8, count: u16) -> Self {
        Self::new(kind, TypeId::VOID, flags, count)
    }

    /// A count that overflows turns negative, which leaves the object to the end of its heap.
    #[inline]
    pub(super) fn retain(&self) {
        let count = self.refcount.get();
        if count >= 0 {
            self.refcount.set(count.wrapping_add(1));
        }
    }

    /// Gives up one count, and says whether it was the last.
    #[inline]
    pub(super) fn release(&self) -> bool {
        let count = self.refcount.get();
        if count > 0 {
            self.refcount.set(count - 1);
        }
        count == 1
    }

    #[inline]
    pub(super) fn has(&self, flags: u8) -> bool {
        self.flags.get() & flags != 0
    }

    #[inline]
    pub(super) fn set(&self, flags: u8, is_set: bool) {
        let others = self.flags.get() & !flags;
        self.flags.set(if is_set { others | flags } else { others });
    }
}

/// Allocates `head` followed by `tail_size` uninitialized bytes.
#[inline]
pub(super) fn allocate<T>(head: T, tail_size: usize) -> NonNull<T> {
    let block = heap::allocate(size_of::<T>() + tail_size).cast::<T>();
    // SAFETY: the block has room for the head, and no object needs more than its alignment.
    unsafe { block.write(head) };
    block
}

/// A counted pointer that may be null.
pub(super) type Child = Cell<Option<NonNull<Header>>>;

/// How every container starts.
#[repr(C)]
pub(super) struct ContainerHead {
    pub(super) header: Header,
    /// Not counted. If it is set, that container is alive and holds this one.
    pub(super) parent: Cell<Option<NonNull<ContainerHead>>>,
}

impl ContainerHead {
    #[inline]
    pub(super) fn new(header: Header) -> Self {
        let parent = Cell::new(None);
        Self { header, parent }
    }
}

/// How arrays and dictionaries start.
#[repr(C)]
pub(super) struct CollectionHead {
    pub(super) container: ContainerHead,
    pub(super) len: Cell<usize>,
    pub(super) capacity: Cell<usize>,
    /// Dangling while the capacity is zero.
    pub(super) data: Cell<NonNull<u8>>,
    pub(super) paged_len: Cell<usize>,
    pub(super) backing: Child,
}

impl CollectionHead {
    #[inline]
    pub(super) fn new(kind: Kind, shape: Shape) -> Self {
        Self {
            container: ContainerHead::new(Header::new(kind, shape.ty, shape.flags, 0)),
            len: Cell::new(0),
            capacity: Cell::new(0),
            data: Cell::new(NonNull::<Value>::dangling().cast()),
            paged_len: Cell::new(0),
            backing: Cell::new(None),
        }
    }

    /// Makes the buffer hold at least `capacity` items, more than it does now. Their `width` is a
    /// power of two.
    #[inline]
    pub(super) fn grow(&self, capacity: usize, width: usize) -> Result<(), heap::OutOfMemory> {
        let size = (capacity.checked_mul(width))
            .and_then(|size| size.checked_next_multiple_of(heap::GRANULE))
            .ok_or(heap::OutOfMemory)?;
        let data = match self.capacity.get() {
            0 => heap::try_allocate(size)?,
            // SAFETY: the buffer was allocated here, with this size.
            old => unsafe { heap::grow(self.data.get(), old * width, size)? },
        };
        self.data.set(data);
        self.capacity.set(size >> width.ilog2());
        Ok(())
    }

    /// # Safety
    ///
    /// The buffer holds no values, and `width` is what it was grown with.
    #[inline]
    pub(super) unsafe fn free_buffer(&self, width: usize) {
        let capacity = self.capacity.replace(0);
        if capacity != 0 {
            // SAFETY: passed on from the caller.
            unsafe { heap::deallocate(self.data.get(), capacity * width) };
        }
    }
}

/// What a new container needs to know of its type. Worth keeping where many are made.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shape {
    pub(super) ty: TypeId,
    /// The kind of a packed array's elements, or else `Invalid`.
    pub(super) packing: Kind,
    pub(super) flags: u8,
}

impl Shape {
    #[inline]
    pub fn of(types: &Types, ty: TypeId) -> Self {
        let packing = match types.kind(ty) {
            TypeKind::Array { element, .. } => Self::packing_of(types, *element),
            _ => None,
        };
        Self::new(ty, packing, types.is_resource(ty))
    }

    /// A shape given piece by piece, also for containers that no program sees.
    #[inline]
    pub const fn new(ty: TypeId, packing: Option<Kind>, is_resource: bool) -> Self {
        let packing = match packing {
            Some(kind) if kind.packed_width().is_some() => kind,
            _ => Kind::Invalid,
        };
        Self {
            ty,
            packing,
            flags: if is_resource { flag::RESOURCE } else { 0 },
        }
    }

    /// The kind as which an array packs elements of this type, if it does.
    #[inline]
    pub fn packing_of(types: &Types, element: TypeId) -> Option<Kind> {
        let kind = match types.kind(element) {
            TypeKind::Number(number) => Kind::of_number(*number),
            _ if element == TypeId::BOOL => Kind::Bool,
            _ if element == TypeId::ADDRESS => Kind::Address,
            _ => return None,
        };
        kind.packed_width().map(|_| kind)
    }

    /// For an object that a copy shares: a contract, or a built-in structure that never changes.
    #[inline]
    pub fn shared(mut self) -> Self {
        self.flags |= flag::SHARED;
        self
    }

    pub fn ty(self) -> TypeId {
        self.ty
    }

    pub fn packing(self) -> Option<Kind> {
        (self.packing != Kind::Invalid).then_some(self.packing)
    }

    /// The flags that a new object starts with.
    pub fn flags(self) -> u8 {
        self.flags
    }
}

/// Any container: a composite, array, dictionary, record or root.
#[derive(Clone, Copy, PartialEq, Eq)]
pub struct Object<'a> {
    pub(super) pointer: NonNull<ContainerHead>,
    owner: PhantomData<&'a Value>,
}

impl Value {
    #[inline]
    pub fn as_object(&self) -> Option<Object<'_>> {
        let pointer = self.pointer().filter(|_| self.kind().is_container())?;
        // SAFETY: it is a container, and the value keeps it alive.
        Some(unsafe { Object::new(pointer) })
    }

    #[inline]
    pub fn as_collection(&self) -> Option<Collection<'_>> {
        let is_collection = matches!(self.kind(), Kind::Array | Kind::Dictionary);
        self.as_object().filter(|_| is_collection).map(Collection)
    }

    #[inline]
    pub(super) fn object_if(&self, kind: Kind) -> Option<Object<'_>> {
        self.as_object().filter(|_| self.kind() == kind)
    }
}

impl<'a> Object<'a> {
    /// # Safety
    ///
    /// `pointer` is a container that lives for `'a`.
    #[inline]
    pub(super) unsafe fn new<T>(pointer: NonNull<T>) -> Self {
        Self {
            pointer: pointer.cast(),
            owner: PhantomData,
        }
    }

    #[inline]
    pub(super) fn head(self) -> &'a ContainerHead {
        // SAFETY: the container lives for `'a`, and all that changes in it is in cells.
        unsafe { self.pointer.as_ref() }
    }

    #[inline]
    pub(super) fn header(self) -> &'a Header {
        &self.head().header
    }

    #[inline]
    pub fn kind(self) -> Kind {
        self.header().kind
    }

    /// The run-time type.
    #[inline]
    pub fn ty(self) -> TypeId {
        self.header().ty.get()
    }

    #[inline]
    pub fn is_resource(self) -> bool {
        self.header().has(flag::RESOURCE)
    }

    /// Whether a copy of a value that holds this object holds the same object.
    #[inline]
    pub fn is_shared(self) -> bool {
        self.header().has(flag::RESOURCE | flag::SHARED)
    }

    /// Whether more than one value holds this object. It must never reach a program.
    pub(crate) fn has_other_holders(self) -> bool {
        self.header().refcount.get() != 1
    }

    /// Tells live objects apart, to find cycles. It must never reach a program.
    #[inline]
    pub fn identity(self) -> usize {
        self.pointer.addr().get()
    }

    #[inline]
    pub fn to_value(self) -> Value {
        // SAFETY: the container is alive.
        unsafe { Value::share_object(self.pointer.cast()) }
    }

    /// Notes that the container now holds `value`.
    #[inline]
    pub(super) fn adopt(self, value: &Value) {
        if let Some(child) = value.as_object()
            && child.is_resource()
        {
            self.become_parent_of(child);
        }
    }

    #[inline]
    pub(super) fn become_parent_of(self, child: Object<'_>) {
        child.head().parent.set(Some(self.pointer));
        if child.is_observed() {
            self.observe();
        }
    }

    /// Notes that the container no longer holds `value`.
    #[inline]
    pub(super) fn disown(self, value: &Value) {
        if let Some(child) = value.as_object()
            && child.head().parent.get() == Some(self.pointer)
        {
            child.head().parent.set(None);
        }
    }

    /// # Safety
    ///
    /// `slot` is an initialized value inside this container.
    #[inline]
    pub(super) unsafe fn replace_slot(self, slot: NonNull<Value>, value: Value) -> Value {
        // SAFETY: passed on from the caller; nothing else borrows a slot.
        let slot = unsafe { &mut *slot.as_ptr() };
        self.disown(slot);
        self.adopt(&value);
        std::mem::replace(slot, value)
    }

    #[inline]
    pub(super) fn child(self, child: &Child) -> Option<Value> {
        // SAFETY: the container holds a count of its child.
        (child.get()).map(|pointer| unsafe { Value::share_object(pointer) })
    }

    /// Puts an object in place of `child`, a field of this container.
    pub(super) fn replace_child(self, child: &Child, value: Option<Value>) -> Option<Value> {
        // SAFETY: the container gives up its count.
        let old = (child.take()).map(|pointer| unsafe { Value::from_object(pointer) });
        old.iter().for_each(|old| self.disown(old));
        value.iter().for_each(|new| self.adopt(new));
        child.set(value.and_then(Value::into_pointer));
        old
    }
}

/// An array or a dictionary.
///
/// One that is *paged* holds no elements itself. They are in storage, or in its *backing*, an
/// object that only the storage layer understands.
#[derive(Clone, Copy)]
pub struct Collection<'a>(pub(super) Object<'a>);

impl<'a> Deref for Collection<'a> {
    type Target = Object<'a>;

    #[inline]
    fn deref(&self) -> &Object<'a> {
        &self.0
    }
}

impl<'a> Collection<'a> {
    #[inline]
    pub(super) fn collection_head(self) -> &'a CollectionHead {
        // SAFETY: both kinds of collection start so.
        unsafe { self.0.pointer.cast().as_ref() }
    }

    /// The elements or entries that it holds itself.
    #[inline]
    pub fn len(self) -> usize {
        self.collection_head().len.get()
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    /// The length that a program sees.
    #[inline]
    pub fn total_len(self) -> usize {
        self.len() + self.paged_len()
    }

    #[inline]
    pub fn paged_len(self) -> usize {
        self.collection_head().paged_len.get()
    }

    pub fn set_paged_len(self, len: usize) {
        self.collection_head().paged_len.set(len);
    }

    #[inline]
    pub fn is_paged(self) -> bool {
        self.collection_head().backing.get().is_some()
    }

    pub fn backing(self) -> Option<Value> {
        self.0.child(&self.collection_head().backing)
    }

    /// Returns the backing that it had. To be paged, a collection must never have had a buffer.
    pub fn set_backing(self, backing: Option<Value>) -> Option<Value> {
        self.0
            .replace_child(&self.collection_head().backing, backing)
    }

    /// Whether it is being iterated over, so that a program may not change it.
    #[inline]
    pub fn is_locked(self) -> bool {
        self.lock_count() != 0
    }

    #[inline]
    pub fn lock_count(self) -> u16 {
        self.header().count.get()
    }

    /// Adds a lock, unless it has too many already.
    #[inline]
    #[must_use]
    pub fn lock(self) -> bool {
        let count = &self.header().count;
        (count.get().checked_add(1)).is_some_and(|locks| {
            count.set(locks);
            true
        })
    }

    #[inline]
    pub fn unlock(self) {
        let count = &self.header().count;
        count.set(count.get().saturating_sub(1));
    }
}
