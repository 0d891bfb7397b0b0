//! Dictionaries: entries in insertion order, and for all but the smallest a hash index over them.
//!
//! A removed entry leaves a gap. The gaps are closed when room runs out or when they far outnumber
//! the entries, so a *position* is good only until the next insertion or removal.
//!
//! A *plain* key is one that the core can hash and compare: anything but a container. For the
//! others the caller supplies a digest, and compares the candidates itself.

use std::cell::Cell;
use std::ops::Deref;
use std::ptr::NonNull;

use smallvec::SmallVec;

use super::index::{self, Index, Mixing};
use super::object::{self, CollectionHead};
use super::{Collection, Kind, Object, OutOfMemory, Shape, Value};

/// A stored key that is not plain keeps its digest in these spare bits of its tag.
const DIGEST_SHIFT: u32 = 32;

/// Up to this many positions, searching the entries beats keeping an index.
const MAX_UNINDEXED: usize = 8;

#[repr(C)]
pub(super) struct DictionaryObject {
    pub(super) collection: CollectionHead,
    /// The entries and gaps in the buffer.
    pub(super) used: Cell<u32>,
    /// The position last found, where a store that follows a lookup tries first.
    pub(super) recent: Cell<u32>,
    pub(super) index: Cell<Option<Index>>,
}

/// In a gap, both are `INVALID`.
#[repr(C)]
pub(super) struct Entry {
    pub(super) key: Value,
    pub(super) value: Value,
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

    /// The hash of a plain key, or of a stored one.
    #[inline]
    fn key_hash(&self, index: Index) -> u32 {
        if !self.kind().is_heap() {
            return index.hash_words(self.tag, self.payload);
        }
        match self.as_text() {
            Some(text) => text.hash(),
            None if self.is_plain_key() => index::hash((self.as_big(), self.as_wide())),
            None => index.hash_words(0, self.tag >> DIGEST_SHIFT),
        }
    }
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
            self.search(|index| key.key_hash(index), |other| key.is_same_key(other))
        } else {
            self.find_word(key.tag, key.payload)
        }
    }

    /// The position of a key that is not on the heap.
    #[inline(always)]
    pub fn find_word(self, tag: u64, payload: u64) -> Option<usize> {
        let matches = |key: &Value| key.payload == payload && key.tag == tag;
        self.search(|index| index.hash_words(tag, payload), matches)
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
    #[inline]
    pub fn push(self, key: Value, value: Value) -> Result<(), OutOfMemory> {
        assert!(!key.is_invalid(), "a key is a value");
        self.reserve(1)?;
        let position = self.used();
        if let Some(index) = self.index() {
            index.insert(key.key_hash(index), position);
        }
        self.adopt(&value);
        // SAFETY: there is room for one more.
        unsafe { self.first_entry().add(position).write(Entry { key, value }) };
        self.object().used.set(position as u32 + 1);
        self.collection_head().len.set(self.len() + 1);
        Ok(())
    }

    /// Removes a plain key, and returns the value that it had.
    #[inline]
    pub fn remove(self, key: &Value) -> Option<Value> {
        Some(self.remove_at(self.find_again(key)?))
    }

    /// The positions, in order, of the keys that are not plain and have this digest.
    pub fn candidates(self, digest: u32) -> SmallVec<[usize; 2]> {
        let mut positions = SmallVec::new();
        let mut consider = |position: usize| {
            let key = self.entries().get(position).map(|entry| &entry.key);
            if key
                .is_some_and(|key| !key.is_plain_key() && key.tag >> DIGEST_SHIFT == digest.into())
            {
                positions.push(position);
            }
            false
        };
        match self.index() {
            Some(index) => index.find(index.hash_words(0, digest.into()), consider),
            None => (0..self.used()).position(&mut consider),
        };
        positions.sort_unstable();
        positions
    }

    /// Adds an entry for a key that is not plain and is known to be absent.
    pub fn push_digested(
        self,
        digest: u32,
        mut key: Value,
        value: Value,
    ) -> Result<(), OutOfMemory> {
        assert!(!key.is_plain_key(), "a plain key has no digest");
        key.tag |= u64::from(digest) << DIGEST_SHIFT;
        self.push(key, value)
    }

    /// Removes an entry, and returns its value.
    pub fn remove_at(self, position: usize) -> Value {
        assert!(!self.entries()[position].key.is_invalid(), "no such entry");
        let gap = Entry {
            key: Value::INVALID,
            value: Value::INVALID,
        };
        // SAFETY: the entry is in the buffer, and nothing borrows it.
        let Entry { key, value } = unsafe { self.first_entry().add(position).replace(gap) };
        if let Some(index) = self.index() {
            index.remove(key.key_hash(index), position);
        }
        self.disown(&value);
        self.collection_head().len.set(self.len() - 1);
        if self.len() * 4 < self.used() {
            // Without memory for a new index the gaps stay, which costs only time.
            let _ = self.rebuild(self.len());
        }
        value
    }

    #[inline]
    pub fn key_at(self, position: usize) -> Value {
        let mut key = self.entries()[position].key.clone();
        if !key.is_plain_key() {
            key.tag &= (1 << DIGEST_SHIFT) - 1;
        }
        key
    }

    #[inline]
    pub fn value_at(self, position: usize) -> Value {
        self.entries()[position].value.clone()
    }

    /// How many optionals the value at a position is in.
    #[inline]
    pub fn wraps_at(self, position: usize) -> u8 {
        self.entries()[position].value.wraps()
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
    #[inline]
    pub fn reserve(self, additional: usize) -> Result<(), OutOfMemory> {
        let limit = self.index().map_or(MAX_UNINDEXED, Index::limit);
        let room = limit.min(self.collection_head().capacity.get()) - self.used();
        let is_clustered = self.index().is_some_and(|it| it.is_clustered(self.used()));
        if additional <= room && !is_clustered {
            return Ok(());
        }
        self.rebuild(additional.max(self.len()).max(2))
    }

    /// Closes the gaps, and makes room for that many more entries.
    #[inline(never)]
    fn rebuild(self, additional: usize) -> Result<(), OutOfMemory> {
        let (head, needed) = (
            self.collection_head(),
            self.len().saturating_add(additional),
        );
        if needed > head.capacity.get() {
            head.grow(needed, size_of::<Entry>())?;
        }
        let mixing = self
            .index()
            .map_or(Mixing::Light, |old| old.next_mixing(self.used()));
        let index = (needed > MAX_UNINDEXED)
            .then(|| Index::new(needed, mixing))
            .transpose()?;
        let first = self.first_entry();
        let mut kept = 0;
        for position in 0..self.used() {
            let key = &self.entries()[position].key;
            if key.is_invalid() {
                continue;
            }
            if let Some(index) = index {
                index.insert(key.key_hash(index), kept);
            }
            if kept < position {
                // SAFETY: the entry moves down to a gap or to a place that has been vacated.
                unsafe {
                    first
                        .add(position)
                        .copy_to_nonoverlapping(first.add(kept), 1)
                };
            }
            kept += 1;
        }
        self.object().used.set(kept as u32);
        self.replace_index(index);
        Ok(())
    }

    fn replace_index(self, index: Option<Index>) {
        if let Some(old) = self.object().index.replace(index) {
            // SAFETY: no handle to an index outlasts a method.
            unsafe { old.free() };
        }
    }

    #[inline(always)]
    fn search(
        self,
        hash: impl FnOnce(Index) -> u32,
        matches: impl Fn(&Value) -> bool,
    ) -> Option<usize> {
        let entries = self.entries();
        let position = match self.index() {
            None => entries.iter().position(|entry| matches(&entry.key))?,
            Some(index) => index.find(hash(index), |position| {
                entries
                    .get(position)
                    .is_some_and(|entry| matches(&entry.key))
            })?,
        };
        self.object().recent.set(position as u32);
        Some(position)
    }

    /// Fills this new dictionary with the entries of `source`, sharing their objects.
    pub(super) fn fill_from(self, source: Dictionary<'_>) -> Result<(), OutOfMemory> {
        if source.is_empty() {
            return Ok(());
        }
        (self.collection_head()).grow(source.used(), size_of::<Entry>())?;
        self.replace_index(source.index().map(Index::duplicate).transpose()?);
        for (position, entry) in source.entries().iter().enumerate() {
            let (key, value) = (entry.key.clone(), entry.value.clone());
            // SAFETY: there is room for all of them.
            unsafe { self.first_entry().add(position).write(Entry { key, value }) };
        }
        self.object().used.set(source.object().used.get());
        self.collection_head().len.set(source.len());
        Ok(())
    }

    /// # Safety
    ///
    /// The keys and values have been released, and the dictionary is not used again.
    pub(super) unsafe fn free_storage(self) {
        // SAFETY: passed on from the caller.
        unsafe { self.collection_head().free_buffer(size_of::<Entry>()) };
        self.replace_index(None);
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

    #[inline]
    fn index(self) -> Option<Index> {
        self.object().index.get()
    }
}
