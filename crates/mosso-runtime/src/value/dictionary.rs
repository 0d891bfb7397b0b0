//! Dictionaries: entries in insertion order, and for all but the smallest a hash index over them.
//!
//! A removed entry leaves a gap, and the gaps are closed once they outnumber the entries. So a
//! *position* is good only until the next removal.
//!
//! A *plain* key is one that the core can hash and compare: anything but a container. For the
//! others the caller supplies a digest, and compares the candidates itself.

use std::cell::Cell;
use std::hash::BuildHasher;
use std::ops::Deref;
use std::ptr::NonNull;
use std::sync::LazyLock;

use foldhash::fast::RandomState;
use hashbrown::HashTable;
use smallvec::SmallVec;

use super::heap::{self, Foreign};
use super::object::{self, CollectionHead};
use super::{Collection, Kind, Object, OutOfMemory, Shape, Value};

/// Up to this many positions, searching the entries beats keeping an index.
const MAX_UNINDEXED: usize = 8;

#[repr(C)]
pub(super) struct DictionaryObject {
    pub(super) collection: CollectionHead,
    /// The entries and gaps in the buffer.
    used: Cell<u32>,
    /// The position last found, where a store that follows a lookup tries first.
    recent: Cell<u32>,
    index: Cell<Option<NonNull<Foreign<Index>>>>,
}

/// In a gap, both are `INVALID`.
#[repr(C)]
pub(super) struct Entry {
    key: Value,
    value: Value,
}

type Index = HashTable<IndexSlot>;

#[derive(Clone, Copy)]
struct IndexSlot {
    position: u32,
    hash: u32,
}

/// A dictionary. Its methods see only the entries that it holds itself, not paged ones.
#[derive(Clone, Copy)]
pub struct Dictionary<'a>(Collection<'a>);

impl Value {
    /// An empty dictionary without a buffer.
    #[inline]
    pub fn dictionary(shape: Shape) -> Self {
        let dictionary = DictionaryObject {
            collection: CollectionHead::new(Kind::Dictionary, shape),
            used: Cell::new(0),
            recent: Cell::new(0),
            index: Cell::new(None),
        };
        // SAFETY: the object is new.
        unsafe { Self::from_object(object::allocate(dictionary, 0).cast()) }
    }

    #[inline]
    pub fn as_dictionary(&self) -> Option<Dictionary<'_>> {
        (self.object_if(Kind::Dictionary).map(Collection)).map(Dictionary)
    }

    #[inline]
    pub fn is_plain_key(&self) -> bool {
        !self.kind().is_container()
    }

    /// Whether both are the same plain key: equal, of one type, and in as many optionals.
    #[inline]
    pub fn is_same_key(&self, other: &Self) -> bool {
        self.tag == other.tag
            && (self.payload == other.payload
                || (self.kind().is_heap() && self.has_same_contents(other)))
    }

    /// Compares two leaves of one kind.
    fn has_same_contents(&self, other: &Self) -> bool {
        if let (Some(left), Some(right)) = (self.as_text(), other.as_text()) {
            return left.equals(right);
        }
        match self.kind() {
            kind if kind.is_big() => self.as_big() == other.as_big(),
            kind if kind.is_wide() => self.as_wide() == other.as_wide(),
            _ => false,
        }
    }

    #[inline]
    fn key_hash(&self) -> u32 {
        if !self.kind().is_heap() {
            return hash((self.tag, self.payload));
        }
        match self.as_text() {
            Some(text) => text.hash(),
            None => hash((self.as_big(), self.as_wide())),
        }
    }
}

/// Hashes with the seed of this process.
#[inline]
pub(super) fn hash(data: impl std::hash::Hash) -> u32 {
    static STATE: LazyLock<RandomState> = LazyLock::new(RandomState::default);
    let hash = STATE.hash_one(data);
    (hash >> 32) as u32 ^ hash as u32
}

/// Scatters a digest by the seed. It is one-to-one, so the seed has no say in which keys are
/// candidates, and a program that counts comparisons cannot see it.
fn scatter(digest: u32) -> u32 {
    let mixed = (digest ^ hash(0_u8)).wrapping_mul(hash(1_u8) | 1);
    let mixed = (mixed ^ (mixed >> 15)).wrapping_mul(0x2c1b_3c6d);
    mixed ^ (mixed >> 16)
}

/// The table looks at both ends of a hash.
#[inline]
fn widen(hash: u32) -> u64 {
    (u64::from(hash) << 32) | u64::from(hash)
}

impl<'a> Object<'a> {
    #[inline]
    pub fn as_dictionary(self) -> Option<Dictionary<'a>> {
        (self.kind() == Kind::Dictionary).then_some(Dictionary(Collection(self)))
    }
}

impl<'a> Deref for Dictionary<'a> {
    type Target = Collection<'a>;

    #[inline]
    fn deref(&self) -> &Collection<'a> {
        &self.0
    }
}

impl<'a> Dictionary<'a> {
    pub fn shape(self) -> Shape {
        Shape::new(self.ty(), None, self.is_resource())
    }

    /// The position of a plain key.
    #[inline]
    pub fn find(self, key: &Value) -> Option<usize> {
        if key.kind().is_heap() {
            self.search(|| key.key_hash(), |other| key.is_same_key(other))
        } else {
            self.find_word(key.tag, key.payload)
        }
    }

    /// The position of a key that is not on the heap.
    #[inline]
    pub fn find_word(self, tag: u64, payload: u64) -> Option<usize> {
        let matches = |key: &Value| key.payload == payload && key.tag == tag;
        self.search(|| hash((tag, payload)), matches)
    }

    /// As `find`, but without a probe if the last search was for the same word or object.
    #[inline]
    pub fn find_again(self, key: &Value) -> Option<usize> {
        let recent = self.object().recent.get() as usize;
        match self.entries().get(recent) {
            Some(entry) if entry.key.is_identical(key) => Some(recent),
            _ => self.find(key),
        }
    }

    /// The value of a plain key.
    #[inline]
    pub fn get(self, key: &Value) -> Option<Value> {
        self.find(key).map(|position| self.value_at(position))
    }

    /// Stores under a plain key, and returns the value that it had.
    #[inline]
    pub fn insert(self, key: Value, value: Value) -> Result<Option<Value>, OutOfMemory> {
        match self.find_again(&key) {
            Some(position) => Ok(Some(self.replace_at(position, value))),
            None => self.push(key, value).map(|()| None),
        }
    }

    /// Adds an entry for a plain key that is known to be absent.
    pub fn push(self, key: Value, value: Value) -> Result<(), OutOfMemory> {
        let is_indexed = self.index().is_some() || self.used() >= MAX_UNINDEXED;
        self.push_entry(is_indexed.then(|| key.key_hash()), key, value)
    }

    /// Removes a plain key, and returns the value that it had.
    pub fn remove(self, key: &Value) -> Option<Value> {
        let position = self.find_again(key)?;
        Some(self.remove_entry(|| key.key_hash(), position))
    }

    /// The positions, in order, of the keys that are not plain and have this digest.
    pub fn candidates(self, digest: u32) -> SmallVec<[usize; 2]> {
        let hash = scatter(digest);
        let slots = (self.index().into_iter()).flat_map(|index| index.iter_hash(widen(hash)));
        let mut positions: SmallVec<_> = (slots.filter(|slot| slot.hash == hash))
            .map(|slot| slot.position as usize)
            .filter(|&position| !self.entries()[position].key.is_plain_key())
            .collect();
        positions.sort_unstable();
        positions.dedup();
        positions
    }

    /// Adds an entry for a key that is not plain and is known to be absent.
    pub fn push_digested(self, digest: u32, key: Value, value: Value) -> Result<(), OutOfMemory> {
        self.push_entry(Some(scatter(digest)), key, value)
    }

    /// Removes one of the candidates of a digest, and returns its value.
    pub fn remove_digested(self, digest: u32, position: usize) -> Value {
        self.remove_entry(|| scatter(digest), position)
    }

    #[inline]
    pub fn key_at(self, position: usize) -> Value {
        self.entries()[position].key.clone()
    }

    #[inline]
    pub fn value_at(self, position: usize) -> Value {
        self.entries()[position].value.clone()
    }

    /// Where the value at a position is, until the next insertion or removal. For compiled code.
    #[inline]
    pub fn value_address(self, position: usize) -> NonNull<Value> {
        assert!(position < self.used(), "no such entry");
        // SAFETY: the entry is in the buffer, and its value follows its key.
        unsafe { self.first_entry().add(position).cast::<Value>().add(1) }
    }

    #[inline]
    pub fn replace_at(self, position: usize, value: Value) -> Value {
        // SAFETY: it is a slot of this dictionary.
        unsafe { self.replace_slot(self.value_address(position), value) }
    }

    /// The positions of the entries, in insertion order.
    pub fn positions(self) -> impl DoubleEndedIterator<Item = usize> + 'a {
        (0..self.used()).filter(move |&position| {
            (self.entries().get(position)).is_some_and(|entry| !entry.key.is_invalid())
        })
    }

    /// The keys and values, in insertion order.
    pub fn iter(self) -> impl DoubleEndedIterator<Item = (Value, Value)> + 'a {
        (self.positions()).map(move |position| (self.key_at(position), self.value_at(position)))
    }

    /// Makes room for more entries.
    pub fn reserve(self, additional: usize) -> Result<(), OutOfMemory> {
        let head = self.collection_head();
        let needed = self.used().saturating_add(additional);
        if needed <= head.capacity.get() {
            return Ok(());
        }
        if u32::try_from(needed).is_err() {
            return Err(OutOfMemory);
        }
        head.grow(needed.max(2 * head.capacity.get()), size_of::<Entry>())
    }

    #[inline]
    fn search(self, hash: impl FnOnce() -> u32, matches: impl Fn(&Value) -> bool) -> Option<usize> {
        let entries = self.entries();
        let position = match self.index() {
            None => entries.iter().position(|entry| matches(&entry.key))?,
            Some(index) => {
                let hash = hash();
                let is_key = |slot: &IndexSlot| {
                    slot.hash == hash && matches(&entries[slot.position as usize].key)
                };
                index.find(widen(hash), is_key)?.position as usize
            }
        };
        self.object().recent.set(position as u32);
        Some(position)
    }

    /// Appends an entry. With a hash it is indexed, which it must be if there is an index.
    fn push_entry(self, hash: Option<u32>, key: Value, value: Value) -> Result<(), OutOfMemory> {
        assert!(!key.is_invalid(), "a key is a value");
        self.reserve(1)?;
        let position = self.object().used.get();
        if let Some(hash) = hash {
            if self.index().is_none() {
                self.build_index();
            }
            self.change_index(|index| insert_slot(index, IndexSlot { position, hash }));
        }
        self.adopt(&value);
        // SAFETY: there is room for one more.
        unsafe { (self.first_entry().add(position as usize)).write(Entry { key, value }) };
        self.object().used.set(position + 1);
        self.collection_head().len.set(self.len() + 1);
        Ok(())
    }

    fn remove_entry(self, hash: impl FnOnce() -> u32, position: usize) -> Value {
        assert!(!self.entries()[position].key.is_invalid(), "no such entry");
        self.change_index(|index| {
            let is_entry = |slot: &IndexSlot| slot.position as usize == position;
            let slot = index.find_entry(widen(hash()), is_entry).ok();
            slot.expect("the entry has this hash").remove();
        });
        let gap = Entry {
            key: Value::INVALID,
            value: Value::INVALID,
        };
        // SAFETY: the entry is in the buffer, and nothing borrows it.
        let Entry { key: _key, value } = unsafe { self.first_entry().add(position).replace(gap) };
        self.disown(&value);
        self.collection_head().len.set(self.len() - 1);
        if self.len() * 2 < self.used() {
            self.close_gaps();
        }
        value
    }

    fn close_gaps(self) {
        let first = self.first_entry();
        let mut new_positions = SmallVec::<[u32; 16]>::with_capacity(self.used());
        let mut kept = 0;
        for position in 0..self.used() {
            new_positions.push(kept);
            if !self.entries()[position].key.is_invalid() {
                // SAFETY: the entry moves down to a gap or to a place that has been vacated.
                unsafe { first.add(position).copy_to(first.add(kept as usize), 1) };
                kept += 1;
            }
        }
        self.object().used.set(kept);
        self.change_index(|index| {
            // A table that stayed large would make each of these passes as slow as the first.
            index.shrink_to(2 * kept as usize + MAX_UNINDEXED, |slot| widen(slot.hash));
            for slot in index {
                slot.position = new_positions[slot.position as usize];
            }
        });
    }

    /// All keys so far are plain, or there would be an index.
    #[cold]
    fn build_index(self) {
        let mut index = Index::with_capacity(self.collection_head().capacity.get());
        for position in self.positions() {
            let hash = self.entries()[position].key.key_hash();
            let position = position as u32;
            insert_slot(&mut index, IndexSlot { position, hash });
        }
        self.install_index(index);
    }

    fn install_index(self, index: Index) {
        let place = heap::allocate(size_of::<Foreign<Index>>()).cast();
        let outside = index.allocation_size();
        // SAFETY: the block is the index's own, until `free_storage`.
        unsafe { Foreign::initialize(place, index, outside) };
        self.object().index.set(Some(place));
    }

    fn change_index(self, change: impl FnOnce(&mut Index)) {
        if let Some(place) = self.object().index.get() {
            // SAFETY: the index is alive, and no borrow of it outlasts a method.
            unsafe {
                let index = &mut (*place.as_ptr()).value;
                change(index);
                Foreign::set_outside(place, index.allocation_size());
            }
        }
    }

    /// Fills this new dictionary with the entries of `source`, sharing their objects.
    pub(super) fn fill_from(self, source: Dictionary<'_>) -> Result<(), OutOfMemory> {
        self.reserve(source.used())?;
        for (position, entry) in source.entries().iter().enumerate() {
            let (key, value) = (entry.key.clone(), entry.value.clone());
            // SAFETY: there is room for all of them.
            unsafe { self.first_entry().add(position).write(Entry { key, value }) };
        }
        self.object().used.set(source.object().used.get());
        self.collection_head().len.set(source.len());
        if let Some(index) = source.index() {
            self.install_index(index.clone());
        }
        Ok(())
    }

    /// # Safety
    ///
    /// The keys and values have been released, and the dictionary is not used again.
    pub(super) unsafe fn free_storage(self) {
        // SAFETY: passed on from the caller.
        unsafe {
            self.collection_head().free_buffer(size_of::<Entry>());
            if let Some(place) = self.object().index.get() {
                Foreign::drop(place);
                heap::deallocate(place.cast(), size_of::<Foreign<Index>>());
            }
        }
    }

    /// Keys and values in turn, gaps included.
    pub(super) fn slots(self) -> NonNull<[Value]> {
        NonNull::slice_from_raw_parts(self.first_entry().cast(), 2 * self.used())
    }

    #[inline]
    fn object(self) -> &'a DictionaryObject {
        // SAFETY: the handle is a dictionary's.
        unsafe { self.pointer.cast().as_ref() }
    }

    #[inline]
    fn used(self) -> usize {
        self.object().used.get() as usize
    }

    #[inline]
    fn first_entry(self) -> NonNull<Entry> {
        self.collection_head().data.get().cast()
    }

    /// No caller keeps the result across a change of the dictionary.
    #[inline]
    fn entries(&self) -> &[Entry] {
        // SAFETY: the buffer starts with that many entries.
        unsafe { NonNull::slice_from_raw_parts(self.first_entry(), self.used()).as_ref() }
    }

    /// No caller keeps the result across a change of the dictionary.
    #[inline]
    fn index(&self) -> Option<&Index> {
        // SAFETY: the index lives as long as the dictionary.
        (self.object().index.get()).map(|place| unsafe { &(*place.as_ptr()).value })
    }
}

fn insert_slot(index: &mut Index, slot: IndexSlot) {
    index.insert_unique(widen(slot.hash), slot, |slot| widen(slot.hash));
}
