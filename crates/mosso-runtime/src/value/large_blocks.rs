//! Which allocator serves the blocks that are too large for the heap's free lists.
//!
//! The system's grows a huge buffer by remapping it, where the program's may copy it and keep the
//! old pages. But it also hands smaller blocks back to the kernel so eagerly that a loop which
//! builds and drops a table would spend most of its time there.

use std::alloc::{self, GlobalAlloc, Layout, System};

/// The largest block that the program's allocator serves.
const MAX_MODERATE_SIZE: usize = 256 << 10;

fn is_huge(layout: Layout) -> bool {
    layout.size() > MAX_MODERATE_SIZE
}

/// A new block, or null.
///
/// # Safety
///
/// The layout is not empty.
pub(super) unsafe fn allocate(layout: Layout) -> *mut u8 {
    // SAFETY: passed on from the caller.
    unsafe {
        if is_huge(layout) {
            System.alloc(layout)
        } else {
            alloc::alloc(layout)
        }
    }
}

/// # Safety
///
/// The block has come from this module with this layout, and is not used again.
pub(super) unsafe fn deallocate(block: *mut u8, layout: Layout) {
    // SAFETY: the layout picks the allocator that it picked before.
    unsafe {
        if is_huge(layout) {
            System.dealloc(block, layout);
        } else {
            alloc::dealloc(block, layout);
        }
    }
}

/// The block that takes over the contents, or null.
///
/// # Safety
///
/// As for [`deallocate`], and `new` has the same alignment and is no smaller.
pub(super) unsafe fn grow(block: *mut u8, old: Layout, new: Layout) -> *mut u8 {
    // SAFETY: each block goes back to its own allocator, and a new one has room for the old.
    unsafe {
        if is_huge(old) {
            return System.realloc(block, old, new.size());
        }
        if !is_huge(new) {
            return alloc::realloc(block, old, new.size());
        }
        let grown = System.alloc(new);
        if !grown.is_null() {
            grown.copy_from_nonoverlapping(block, old.size());
            alloc::dealloc(block, old);
        }
        grown
    }
}
