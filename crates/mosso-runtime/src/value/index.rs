//! The hash index of a dictionary: open addressing over the positions of its entries.
//!
//! It is our own because it lives in the execution's heap, is copied with one `memcpy`, and is
//! probed in a dozen instructions. At most half of its slots are ever in use, removed ones included,
//! so every probe ends at an empty slot.

use std::cell::Cell;
use std::hash::BuildHasher;
use std::ptr::NonNull;
use std::sync::LazyLock;

use foldhash::fast::RandomState;

use super::{OutOfMemory, heap};

/// Hashes with the seed of this process.
#[inline]
pub(super) fn hash(data: impl std::hash::Hash) -> u32 {
    static STATE: LazyLock<RandomState> = LazyLock::new(RandomState::default);
    let hash = STATE.hash_one(data);
    (hash >> 32) as u32 ^ hash as u32
}

/// The slots follow. One in use holds a position plus one in its low bits, and above them the bits
/// of the hash that did not choose the slot.
#[repr(C)]
pub(super) struct IndexHead {
    pub(super) seed: u64,
    /// The number of slots is two to this power.
    pub(super) bits: u32,
    mask: u32,
    /// How many slots all insertions together have had to pass.
    displacement: Cell<usize>,
    mixing: Mixing,
}

/// How one-word keys are hashed.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mixing {
    /// One multiplication, which spreads runs of numbers, such as ids, with hardly a collision.
    Light,
    /// A second round, for keys that the first leaves in clusters.
    Thorough,
}

/// The multiplier of light mixing.
pub const HASH_FACTOR: u64 = 0x9e37_79b9_7f4a_7c15;

const EMPTY: u32 = 0;
/// Its position is out of range.
const REMOVED: u32 = u32::MAX;

/// A handle that is good until [`Index::free`].
#[derive(Clone, Copy)]
#[repr(transparent)]
pub(super) struct Index(NonNull<IndexHead>);

impl Index {
    /// An empty index for positions below `limit`.
    pub(super) fn new(limit: usize, mixing: Mixing) -> Result<Self, OutOfMemory> {
        static SEED: LazyLock<u64> = LazyLock::new(|| RandomState::default().hash_one(0_u8));
        let slots = (2 * limit.max(2)).next_power_of_two();
        let slots = u32::try_from(slots).map_err(|_| OutOfMemory)?;
        let head = IndexHead {
            seed: *SEED,
            bits: slots.ilog2(),
            mask: slots - 1,
            displacement: Cell::new(0),
            mixing,
        };
        let block = heap::try_allocate(Self::size(slots as usize))?.cast::<IndexHead>();
        // SAFETY: the block has room for the head and the slots, which start as `EMPTY`.
        unsafe {
            block.write(head);
            block.add(1).cast::<u32>().write_bytes(0, slots as usize);
        }
        Ok(Self(block))
    }

    pub(super) fn duplicate(self) -> Result<Self, OutOfMemory> {
        let size = Self::size(self.slots().len());
        let block = heap::try_allocate(size)?;
        // SAFETY: both blocks have this size.
        unsafe { block.copy_from_nonoverlapping(self.0.cast(), size) };
        Ok(Self(block.cast()))
    }

    /// # Safety
    ///
    /// No handle to the index is used again.
    pub(super) unsafe fn free(self) {
        // SAFETY: it was allocated with this size.
        unsafe { heap::deallocate(self.0.cast(), Self::size(self.slots().len())) }
    }

    /// The first position that it has no room for.
    #[inline]
    pub(super) fn limit(self) -> usize {
        self.slots().len() / 2
    }

    /// Whether it should be rebuilt with thorough mixing, once it has taken this many positions.
    /// Random hashes pass half as many slots at most.
    #[inline]
    pub(super) fn is_clustered(self, positions: usize) -> bool {
        self.head().mixing == Mixing::Light && self.head().displacement.get() > positions + 16
    }

    /// The mixing for the index that replaces this one.
    pub(super) fn next_mixing(self, positions: usize) -> Mixing {
        if self.is_clustered(positions) {
            return Mixing::Thorough;
        }
        self.head().mixing
    }

    #[inline]
    pub(super) fn hash_words(self, tag: u64, payload: u64) -> u32 {
        // Adding the seed keeps a run of numbers a run, which the multiplication spreads evenly.
        let key = payload.wrapping_add(self.head().seed).wrapping_add(tag);
        let mut mixed = key.wrapping_mul(HASH_FACTOR);
        if self.head().mixing == Mixing::Thorough {
            std::hint::cold_path();
            mixed = (mixed ^ (mixed >> 32)).wrapping_mul(0xd6e8_feb8_6659_fd93);
        }
        (mixed >> 32) as u32
    }

    /// The first position with this hash that `accept` takes. It may be offered any number.
    #[inline(always)]
    pub(super) fn find(self, hash: u32, mut accept: impl FnMut(usize) -> bool) -> Option<usize> {
        let (start, mark) = self.split(hash);
        let mask = self.head().mask;
        let mut at = start;
        loop {
            let slot = self.slot(at).get();
            // Another mark leaves a number beyond all positions, and so does an empty slot.
            let position = (slot ^ mark).wrapping_sub(1) as usize;
            if accept(position) {
                return Some(position);
            }
            if slot == EMPTY {
                return None;
            }
            at = (at + 1) & mask;
        }
    }

    /// Adds a position that is below the limit and has never been added.
    #[inline]
    pub(super) fn insert(self, hash: u32, position: usize) {
        let (mut at, mark) = self.split(hash);
        while !matches!(self.slot(at).get(), EMPTY | REMOVED) {
            self.head().displacement.update(|passed| passed + 1);
            at += 1;
        }
        self.slot(at).set(mark | (position as u32 + 1));
    }

    #[inline]
    pub(super) fn remove(self, hash: u32, position: usize) {
        let (mut at, mark) = self.split(hash);
        while self.slot(at).get() != mark | (position as u32 + 1) {
            assert!(self.slot(at).get() != EMPTY, "the entry has this hash");
            at += 1;
        }
        self.slot(at).set(REMOVED);
    }

    /// The slot where the probe for a hash starts, and the mark of the slots that have it.
    #[inline]
    fn split(self, hash: u32) -> (u32, u32) {
        let shifted = u64::from(hash) << self.head().bits;
        ((shifted >> 32) as u32, shifted as u32)
    }

    #[inline]
    fn slot(&self, at: u32) -> &Cell<u32> {
        // SAFETY: the mask keeps the index in bounds.
        unsafe { self.slots().get_unchecked((at & self.head().mask) as usize) }
    }

    #[inline]
    fn slots(&self) -> &[Cell<u32>] {
        let count = self.head().mask as usize + 1;
        // SAFETY: the slots follow the head, and the index is alive.
        unsafe { NonNull::slice_from_raw_parts(self.0.add(1).cast(), count).as_ref() }
    }

    #[inline]
    fn head(&self) -> &IndexHead {
        // SAFETY: the index is alive.
        unsafe { self.0.as_ref() }
    }

    fn size(slots: usize) -> usize {
        size_of::<IndexHead>() + slots * size_of::<u32>()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn keys_that_cluster_are_mixed_again() {
        const COUNT: usize = 1000;
        let light = Index::new(COUNT, Mixing::Light).unwrap();
        // The first round takes these to hashes that differ only in their low bits.
        let key = |n: u64| n.wrapping_mul(0xf1de_83e1_9937_733d);
        let fill = |index: Index| {
            for position in 0..COUNT {
                index.insert(index.hash_words(0, key(position as u64)), position);
            }
            index.head().displacement.get()
        };
        assert!(fill(light) > 100 * COUNT);
        let thorough = Index::new(COUNT, light.next_mixing(COUNT)).unwrap();
        assert!(fill(thorough) < COUNT);
        // SAFETY: neither is used again.
        unsafe {
            light.free();
            thorough.free();
        }
    }
}
