//! The heap of one execution.
//!
//! Small blocks are cut from chunks and recycled through one free list for each size. Large blocks
//! come from an allocator and are kept in a list, as is all Rust state that owns memory
//! elsewhere. Leaving a [`scope`] drops all of it at once, so an abort needs no clean-up code and
//! a cycle does not outlive its execution.
//!
//! The memory limit is strict for buffers, whose size a program controls. A single object is
//! always granted, and [`check`] reports the excess afterwards.

use std::alloc::{self, Layout};
use std::cell::{RefCell, UnsafeCell};
use std::mem;
use std::ptr::{self, NonNull};
use std::sync::LazyLock;
use std::sync::atomic::{AtomicBool, Ordering};

use super::large_blocks;

/// Every block's size and address are multiples of this.
pub const GRANULE: usize = 16;
/// The largest block that has a free list.
pub const MAX_SMALL_SIZE: usize = 512;

const CHUNK_SIZE: usize = 256 << 10;
/// How many chunks a thread keeps between executions.
const SPARE_CHUNKS: usize = 8;

/// The memory limit does not leave room for an allocation.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct OutOfMemory;

/// Runs `run` with an empty heap that may grow to `limit` bytes, then drops what is left in it.
///
/// Scopes nest. Values are not `Send`, so the bounds keep them from entering or leaving. The one
/// rule that the compiler cannot enforce is that no value may be kept in a thread-local.
pub fn scope<R: Send>(limit: usize, run: impl FnOnce() -> R + Send) -> R {
    scope_lending(limit, (), |()| run())
}

/// As [`scope`], but lends `run` something that is not `Send`: the host and the executor, whose
/// traits forbid them to keep a value.
pub(crate) fn scope_lending<T, R: Send>(
    limit: usize,
    lent: T,
    run: impl FnOnce(T) -> R + Send,
) -> R {
    struct Restore(Heap);

    impl Drop for Restore {
        fn drop(&mut self) {
            close();
            with(|heap| mem::swap(heap, &mut self.0));
        }
    }

    let fresh = Heap::new(limit, is_checked());
    let _outer = Restore(with(|heap| mem::replace(heap, fresh)));
    run(lent)
}

/// Fails if the heap has outgrown its limit.
#[inline]
pub fn check() -> Result<(), OutOfMemory> {
    check_room(0)
}

/// Fails unless `size` more bytes would fit. For memory that an operation borrows from Rust.
#[inline]
pub fn check_room(size: usize) -> Result<(), OutOfMemory> {
    let fits = with(|heap| heap.used.saturating_add(size) <= heap.limit);
    if fits { Ok(()) } else { Err(OutOfMemory) }
}

/// Counts memory that the execution holds outside the heap, until the end of the scope.
#[inline]
pub fn count_outside(size: usize) -> Result<(), OutOfMemory> {
    check_room(size)?;
    with(|heap| heap.used += size);
    Ok(())
}

/// The bytes that count towards the limit.
pub fn used() -> usize {
    with(|heap| heap.used)
}

/// How many objects and buffers are allocated. Takes time in proportion to the free blocks.
pub fn live_blocks() -> usize {
    with(|heap| {
        let mut live = heap.granted;
        for mut block in heap.free_lists {
            while !block.is_null() {
                live -= 1;
                // SAFETY: a free block starts with the pointer to the next one.
                block = unsafe { (*block).next };
            }
        }
        live
    })
}

static CHECKED: LazyLock<AtomicBool> =
    LazyLock::new(|| AtomicBool::new(std::env::var_os("MOSSO_CHECKED_HEAP").is_some()));

/// Makes later scopes take every block from the allocator, where Valgrind and the
/// sanitizers can see it. Setting `MOSSO_CHECKED_HEAP` in the environment does the same.
pub fn set_checked(checked: bool) {
    CHECKED.store(checked, Ordering::Relaxed);
}

/// Whether scopes are checked. Compiled code should then leave all freeing to the runtime.
pub fn is_checked() -> bool {
    CHECKED.load(Ordering::Relaxed)
}

/// The address of this thread's heap, which is the same in every scope.
#[inline]
pub fn address() -> *mut Heap {
    HEAP.with(UnsafeCell::get)
}

#[repr(C)]
pub struct Heap {
    /// The list for blocks of `size` bytes is at `size / GRANULE - 1`.
    pub(super) free_lists: [*mut FreeBlock; MAX_SMALL_SIZE / GRANULE],
    /// What is left of the newest chunk.
    cursor: *mut u8,
    room: usize,
    chunks: *mut FreeBlock,
    large: List,
    foreign: List,
    used: usize,
    limit: usize,
    /// The blocks that are live or on a free list.
    granted: usize,
    is_checked: bool,
    is_closing: bool,
}

thread_local! {
    /// Outside any scope the heap is checked, so that it holds nothing once its values are gone.
    static HEAP: UnsafeCell<Heap> = const { UnsafeCell::new(Heap::new(usize::MAX, true)) };
    static SPARE: RefCell<Vec<Chunk>> = const { RefCell::new(Vec::new()) };
}

/// Lends the heap to `action`, which must not touch any value.
#[inline]
fn with<R>(action: impl FnOnce(&mut Heap) -> R) -> R {
    // SAFETY: the heap is this thread's own, and no caller re-enters.
    action(unsafe { &mut *address() })
}

/// Leaves all that is dropped from now on to the end of the scope, which frees it at once.
#[inline]
pub(crate) fn stop_freeing() {
    with(|heap| heap.is_closing = true);
}

#[inline]
pub(super) fn is_closing() -> bool {
    with(|heap| heap.is_closing)
}

/// The size of the block that holds `size` bytes.
#[inline]
pub const fn block_size(size: usize) -> usize {
    size.next_multiple_of(GRANULE)
}

/// An uninitialized block of at least `size` bytes, which is not zero, whatever the limit.
#[inline]
pub(super) fn allocate(size: usize) -> NonNull<u8> {
    let size = block_size(size);
    with(|heap| {
        if let Some(list) = heap.free_lists.get_mut(size / GRANULE - 1)
            && let Some(block) = NonNull::new(*list)
        {
            // SAFETY: a free block starts with the pointer to the next one.
            *list = unsafe { block.as_ref().next };
            return block.cast();
        }
        heap.allocate_fresh(size)
    })
}

#[inline]
pub(super) fn try_allocate(size: usize) -> Result<NonNull<u8>, OutOfMemory> {
    check_size(size, size)?;
    Ok(allocate(size))
}

/// # Safety
///
/// `block` was allocated with `size` in this scope and is not used again.
#[inline]
pub(super) unsafe fn deallocate(block: NonNull<u8>, size: usize) {
    let size = block_size(size);
    with(|heap| {
        if size > MAX_SMALL_SIZE || heap.is_checked {
            // SAFETY: such a block came from `allocate_large`.
            return unsafe { heap.deallocate_large(block) };
        }
        let list = &mut heap.free_lists[size / GRANULE - 1];
        let block = block.cast::<FreeBlock>();
        // SAFETY: the caller gives the block up, and it has room for a pointer.
        unsafe { block.write(FreeBlock { next: *list }) };
        *list = block.as_ptr();
    });
}

/// Moves a block to a larger one. On failure the old block stays as it was.
///
/// # Safety
///
/// `block` was allocated with `old_size` in this scope, and `new_size` is no smaller.
pub(super) unsafe fn grow(
    block: NonNull<u8>,
    old_size: usize,
    new_size: usize,
) -> Result<NonNull<u8>, OutOfMemory> {
    check_size(new_size, new_size - old_size)?;
    if old_size > MAX_SMALL_SIZE {
        // SAFETY: a block of this size came from `allocate_large`.
        return Ok(with(|heap| unsafe {
            heap.grow_large(block, block_size(new_size))
        }));
    }
    let grown = allocate(new_size);
    // SAFETY: the blocks are distinct, and both have `old_size` bytes.
    unsafe {
        grown.copy_from_nonoverlapping(block, old_size);
        deallocate(block, old_size);
    }
    Ok(grown)
}

#[inline]
fn check_size(size: usize, growth: usize) -> Result<(), OutOfMemory> {
    // Without a limit there is still no layout for half of the address space.
    if size > usize::MAX / 4 {
        return Err(OutOfMemory);
    }
    check_room(growth)
}

impl Heap {
    const fn new(limit: usize, is_checked: bool) -> Self {
        Self {
            free_lists: [ptr::null_mut(); MAX_SMALL_SIZE / GRANULE],
            cursor: ptr::null_mut(),
            room: 0,
            chunks: ptr::null_mut(),
            large: List::EMPTY,
            foreign: List::EMPTY,
            used: 0,
            limit,
            granted: 0,
            is_checked,
            is_closing: false,
        }
    }

    #[inline(never)]
    fn allocate_fresh(&mut self, size: usize) -> NonNull<u8> {
        self.granted += 1;
        if size > MAX_SMALL_SIZE || self.is_checked {
            return self.allocate_large(size);
        }
        if self.room < size {
            self.add_chunk();
        }
        self.room -= size;
        self.used += size;
        // SAFETY: the cursor is in a chunk that has `size` more bytes.
        unsafe {
            let block = NonNull::new_unchecked(self.cursor);
            self.cursor = self.cursor.add(size);
            block
        }
    }

    #[cold]
    fn add_chunk(&mut self) {
        let spare = SPARE.try_with(|spare| spare.borrow_mut().pop());
        let chunk = spare.ok().flatten().unwrap_or_else(Chunk::new);
        let start = mem::ManuallyDrop::new(chunk).0;
        // SAFETY: the chunk is ours, and its first granule links it to the others.
        unsafe {
            start.cast().write(FreeBlock { next: self.chunks });
            self.cursor = start.as_ptr().add(GRANULE);
        }
        self.chunks = start.cast().as_ptr();
        self.room = CHUNK_SIZE - GRANULE;
    }

    fn allocate_large(&mut self, size: usize) -> NonNull<u8> {
        let layout = large_layout(size);
        // SAFETY: the layout is not empty, and has room for the prefix and `size` bytes.
        unsafe { self.adopt_large(large_blocks::allocate(layout), size) }
    }

    /// # Safety
    ///
    /// `start` is null or a fresh allocation with `large_layout(size)`.
    unsafe fn adopt_large(&mut self, start: *mut u8, size: usize) -> NonNull<u8> {
        let Some(prefix) = NonNull::new(start.cast::<LargePrefix>()) else {
            alloc::handle_alloc_error(large_layout(size))
        };
        self.used += size;
        // SAFETY: the allocation starts with room for the prefix.
        unsafe {
            let link = Link::NONE;
            prefix.write(LargePrefix { link, size });
            self.large.insert(prefix.cast());
            prefix.add(1).cast()
        }
    }

    /// Takes a large block off the books, and returns its allocation.
    ///
    /// # Safety
    ///
    /// `block` is a live result of `adopt_large` on this heap.
    unsafe fn disown_large(&mut self, block: NonNull<u8>) -> (*mut u8, Layout) {
        // SAFETY: the prefix precedes the block, and is in the list.
        unsafe {
            let prefix = block.cast::<LargePrefix>().sub(1);
            self.large.remove(prefix.cast());
            let size = prefix.as_ref().size;
            self.used -= size;
            (prefix.cast().as_ptr(), large_layout(size))
        }
    }

    /// # Safety
    ///
    /// As for `disown_large`.
    #[inline(never)]
    unsafe fn deallocate_large(&mut self, block: NonNull<u8>) {
        self.granted -= 1;
        // SAFETY: passed on from the caller.
        unsafe {
            let (start, layout) = self.disown_large(block);
            large_blocks::deallocate(start, layout);
        }
    }

    /// # Safety
    ///
    /// As for `disown_large`.
    unsafe fn grow_large(&mut self, block: NonNull<u8>, size: usize) -> NonNull<u8> {
        // SAFETY: passed on from the caller.
        unsafe {
            let (start, layout) = self.disown_large(block);
            let start = large_blocks::grow(start, layout, large_layout(size));
            self.adopt_large(start, size)
        }
    }
}

/// Drops everything in the current heap.
fn close() {
    // Foreign state may hold values. They must not be freed singly, in the middle of this.
    stop_freeing();
    while let Some(link) = NonNull::new(with(|heap| heap.foreign.first)) {
        // SAFETY: the list holds live foreign state only, and nothing uses it after its scope.
        unsafe { drop_foreign(link.cast()) };
    }
    with(|heap| {
        while let Some(prefix) = NonNull::new(heap.large.first.cast::<LargePrefix>()) {
            // SAFETY: the list holds the prefixes of live large blocks.
            unsafe { heap.deallocate_large(prefix.add(1).cast()) };
        }
        while let Some(start) = NonNull::new(heap.chunks) {
            // SAFETY: a chunk starts with the pointer to the next one.
            heap.chunks = unsafe { start.as_ref().next };
            Chunk(start.cast()).recycle();
        }
    });
}

#[repr(C)]
pub(super) struct FreeBlock {
    next: *mut FreeBlock,
}

/// Owns `CHUNK_SIZE` bytes that no heap is using.
struct Chunk(NonNull<u8>);

impl Chunk {
    const LAYOUT: Layout = match Layout::from_size_align(CHUNK_SIZE, GRANULE) {
        Ok(layout) => layout,
        Err(_) => unreachable!(),
    };

    fn new() -> Self {
        // SAFETY: the layout is not empty.
        let start = NonNull::new(unsafe { alloc::alloc(Self::LAYOUT) });
        Self(start.unwrap_or_else(|| alloc::handle_alloc_error(Self::LAYOUT)))
    }

    fn recycle(self) {
        // While the thread exits there is no list, and the chunk is dropped.
        let _ = SPARE.try_with(|spare| {
            let mut spare = spare.borrow_mut();
            if spare.len() < SPARE_CHUNKS {
                spare.push(self);
            }
        });
    }
}

impl Drop for Chunk {
    fn drop(&mut self) {
        // SAFETY: `new` allocated it with this layout.
        unsafe { alloc::dealloc(self.0.as_ptr(), Self::LAYOUT) }
    }
}

#[repr(C, align(16))]
struct LargePrefix {
    link: Link,
    size: usize,
}

fn large_layout(size: usize) -> Layout {
    Layout::from_size_align(size_of::<LargePrefix>() + size, GRANULE).expect("sizes are checked")
}

/// A Rust value inside a block, which is dropped with the heap if not before.
#[repr(C)]
pub(super) struct Foreign<T> {
    head: ForeignHead,
    pub(super) value: T,
}

#[repr(C)]
struct ForeignHead {
    link: Link,
    drop_value: unsafe fn(NonNull<ForeignHead>),
    /// The bytes that the value owns outside the heap.
    outside: usize,
}

impl<T> Foreign<T> {
    /// State that no heap knows of.
    pub(super) fn unlisted(value: T) -> Self {
        let head = ForeignHead {
            link: Link::NONE,
            drop_value: Self::drop_value,
            outside: 0,
        };
        Self { head, value }
    }

    /// # Safety
    ///
    /// `place` is in a block of this scope, where it stays until `Foreign::drop`.
    #[inline]
    pub(super) unsafe fn initialize(place: NonNull<Self>, value: T, outside: usize) {
        // SAFETY: passed on from the caller.
        unsafe {
            place.write(Self::unlisted(value));
            with(|heap| heap.foreign.insert(place.cast()));
            Self::set_outside(place, outside);
        }
    }

    /// # Safety
    ///
    /// `place` has been initialized.
    #[inline]
    pub(super) unsafe fn set_outside(place: NonNull<Self>, outside: usize) {
        // SAFETY: passed on from the caller.
        let before = unsafe { mem::replace(&mut (*place.as_ptr()).head.outside, outside) };
        with(|heap| heap.used = heap.used - before + outside);
    }

    /// # Safety
    ///
    /// `place` has been initialized, and is not used again.
    #[inline]
    pub(super) unsafe fn drop(place: NonNull<Self>) {
        // SAFETY: passed on from the caller.
        unsafe { drop_foreign(place.cast()) }
    }

    unsafe fn drop_value(head: NonNull<ForeignHead>) {
        // SAFETY: this function is only stored in the head of a `Foreign<T>`.
        unsafe { ptr::drop_in_place(&raw mut (*head.cast::<Self>().as_ptr()).value) }
    }
}

/// # Safety
///
/// `head` is in this heap's list of foreign state, and is not used again.
#[inline]
unsafe fn drop_foreign(head: NonNull<ForeignHead>) {
    // SAFETY: passed on from the caller.
    unsafe {
        with(|heap| {
            heap.foreign.remove(head.cast());
            heap.used -= (*head.as_ptr()).outside;
        });
        ((*head.as_ptr()).drop_value)(head);
    }
}

/// An intrusive list. No link points back to it, so it may move.
struct List {
    first: *mut Link,
}

#[repr(C)]
struct Link {
    previous: *mut Link,
    next: *mut Link,
}

impl Link {
    const NONE: Self = Self {
        previous: ptr::null_mut(),
        next: ptr::null_mut(),
    };
}

impl List {
    const EMPTY: Self = Self {
        first: ptr::null_mut(),
    };

    /// # Safety
    ///
    /// `link` is `Link::NONE`, and stays where it is until it is removed.
    #[inline]
    unsafe fn insert(&mut self, link: NonNull<Link>) {
        // SAFETY: the new link and all those in the list are live.
        unsafe {
            (*link.as_ptr()).next = self.first;
            if !self.first.is_null() {
                (*self.first).previous = link.as_ptr();
            }
        }
        self.first = link.as_ptr();
    }

    /// # Safety
    ///
    /// `link` is in this list.
    #[inline]
    unsafe fn remove(&mut self, link: NonNull<Link>) {
        // SAFETY: all links in the list are live.
        unsafe {
            let Link { previous, next } = link.read();
            if !next.is_null() {
                (*next).previous = previous;
            }
            if previous.is_null() {
                self.first = next;
            } else {
                (*previous).next = next;
            }
        }
    }
}
