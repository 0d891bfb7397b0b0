//! The bits and offsets that compiled code relies on.
//!
//! A value is a tag and a payload. The tag holds, from its low end: the [`Kind`] (8 bits), the
//! number of optionals around the value (8), a type (24) for enums, type values and references, and
//! a reference's generation (24). A kind with [`HEAP_BIT`] holds a count of the object at
//! `payload & !1`.
//!
//! Code that stores a container flagged [`flag::RESOURCE`] into another sets its parent, and code
//! that takes one out or frees its parent clears it. A dangling parent is a memory error.

use std::mem::offset_of;

use mosso_types::TypeId;

use super::composite::CompositeHead;
use super::heap::{self, Heap};
use super::number::WideObject;
use super::object::{CollectionHead, ContainerHead, Header};
use super::small_objects::{CellObject, ClosureHead};
use super::text::TextHead;
use super::{Kind, Value};

pub use super::heap::{GRANULE, MAX_SMALL_SIZE};
pub use super::kind::HEAP_BIT;

pub const VALUE_SIZE: i32 = size_of::<Value>() as i32;
pub const VALUE_TAG: i32 = offset_of!(Value, tag) as i32;
pub const VALUE_PAYLOAD: i32 = offset_of!(Value, payload) as i32;

/// What one more optional adds to a tag.
pub const TAG_WRAP: u64 = 1 << 8;
pub const TAG_WRAP_MASK: u64 = 0xff * TAG_WRAP;
pub const TAG_TYPE_SHIFT: u32 = 16;
pub const TAG_TYPE_MASK: u64 = 0xff_ffff << TAG_TYPE_SHIFT;
pub const TAG_GENERATION_SHIFT: u32 = 40;
pub const GENERATION_MASK: u32 = 0xff_ffff;

/// The range of an `Int` or `UInt` that is kept in the word.
pub const MIN_SMALL_INT: i64 = i64::MIN >> 1;
pub const MAX_SMALL_INT: i64 = i64::MAX >> 1;

/// The tag of an enum's case, a type value, or a reference of generation zero.
#[inline]
pub fn typed_tag(kind: Kind, ty: TypeId) -> u64 {
    kind as u64 | (((ty.index() as u64) << TAG_TYPE_SHIFT) & TAG_TYPE_MASK)
}

/// An `i32`. An immortal object's is negative, and must not be written.
pub const REFCOUNT: i32 = offset_of!(Header, refcount) as i32;
/// A `u32`: the run-time type of a composite, array, dictionary or closure.
pub const TYPE: i32 = offset_of!(Header, ty) as i32;
/// A `u8`.
pub const KIND: i32 = offset_of!(Header, kind) as i32;
/// A `u8` of [`flag`]s.
pub const FLAGS: i32 = offset_of!(Header, flags) as i32;
/// A `u16`: the fields of a composite, the captures of a closure, or the locks of a collection.
pub const COUNT: i32 = offset_of!(Header, count) as i32;
/// A `u32`.
pub const GENERATION: i32 = offset_of!(Header, generation) as i32;

pub mod flag {
    //! The bits of an object's flags.

    /// Something watches this resource, or one inside it.
    pub const OBSERVED: u8 = 1 << 0;
    pub const DESTROYING: u8 = 1 << 1;
    pub const DESTROYED: u8 = 1 << 2;
    /// A reference points to this object in place of its target.
    pub const INDIRECT: u8 = 1 << 3;
    /// The container's type is a resource type, so it knows its parent.
    pub const RESOURCE: u8 = 1 << 4;
    /// A copy shares this container.
    pub const SHARED: u8 = 1 << 5;
    /// The text's length in bytes is its length in characters.
    pub const PLAIN: u8 = 1 << 6;
}

/// The two words of a new object's header, with a count of one.
pub fn header_words(kind: Kind, ty: TypeId, flags: u8, count: u16) -> [u64; 2] {
    // SAFETY: a header is 16 bytes of integers, without padding.
    unsafe { std::mem::transmute(Header::new(kind, ty, flags, count)) }
}

/// A pointer, in composites, arrays and dictionaries.
pub const PARENT: i32 = offset_of!(ContainerHead, parent) as i32;

/// A counted pointer to an array, or null.
pub const COMPOSITE_ATTACHMENTS: i32 = offset_of!(CompositeHead, attachments) as i32;
pub const COMPOSITE_FIELDS: i32 = size_of::<CompositeHead>() as i32;

/// The size of a composite. All zeros after the header make a valid new one.
pub const fn composite_size(field_count: usize) -> usize {
    size_of::<CompositeHead>() + field_count * size_of::<Value>()
}

/// The length of an array or dictionary is this word plus [`PAGED_LEN`].
pub const LEN: i32 = offset_of!(CollectionHead, len) as i32;
pub const PAGED_LEN: i32 = offset_of!(CollectionHead, paged_len) as i32;
/// A pointer that is null unless the array or dictionary is paged.
pub const BACKING: i32 = offset_of!(CollectionHead, backing) as i32;
/// Counts elements.
pub const ARRAY_CAPACITY: i32 = offset_of!(CollectionHead, capacity) as i32;
pub const ARRAY_DATA: i32 = offset_of!(CollectionHead, data) as i32;
/// Counts the places before the data that removals at the front have left.
pub const ARRAY_SKIPPED: i32 = offset_of!(super::array::ArrayObject, skipped) as i32;
/// A `u8`: the kind of packed elements, or zero for whole values.
pub const ARRAY_PACKING: i32 = offset_of!(super::array::ArrayObject, packing) as i32;

/// The size of an array. One without a buffer has zeros after its header, but for its packing and
/// for [`NO_DATA`].
pub const ARRAY_SIZE: usize = size_of::<super::array::ArrayObject>();
/// The bytes of room that an empty array gets for its first element.
pub const FIRST_BUFFER_SIZE: usize = 64;
/// Where the elements of an array without a buffer are.
pub const NO_DATA: usize = align_of::<Value>();

pub mod dictionary {
    //! What it takes to find a key where the first probe, or the last search, has it.
    //!
    //! The hash of a word is the upper half of `(payload + tag + seed) * HASH_FACTOR`. Shifted left
    //! by the index's bits, its upper half is a slot and its lower half a mark. The slot holds the
    //! mark and one more than the position of an entry. That is a guess until the entry's key is
    //! compared.

    use std::mem::offset_of;

    use crate::value::dictionary::{DictionaryObject, Entry};
    pub use crate::value::index::HASH_FACTOR;
    use crate::value::index::IndexHead;

    /// A pointer to the entries.
    pub const ENTRIES: i32 = super::ARRAY_DATA;
    /// A `u32`: how many entries may be read.
    pub const USED: i32 = offset_of!(DictionaryObject, used) as i32;
    /// A `u32`: the position that was last found.
    pub const RECENT: i32 = offset_of!(DictionaryObject, recent) as i32;
    /// A pointer, or null.
    pub const INDEX: i32 = offset_of!(DictionaryObject, index) as i32;
    pub const INDEX_SEED: i32 = offset_of!(IndexHead, seed) as i32;
    /// A `u32`.
    pub const INDEX_BITS: i32 = offset_of!(IndexHead, bits) as i32;
    /// Each is a `u32`.
    pub const INDEX_SLOTS: i32 = size_of::<IndexHead>() as i32;
    pub const ENTRY_SIZE: i32 = size_of::<Entry>() as i32;
    pub const ENTRY_KEY: i32 = offset_of!(Entry, key) as i32;
    pub const ENTRY_VALUE: i32 = offset_of!(Entry, value) as i32;
}

pub const CELL_VALUE: i32 = offset_of!(CellObject, value) as i32;
pub const CELL_SIZE: usize = size_of::<CellObject>();

/// A `u32`.
pub const CLOSURE_FUNCTION: i32 = offset_of!(ClosureHead, function) as i32;
pub const CLOSURE_CAPTURES: i32 = size_of::<ClosureHead>() as i32;

pub const fn closure_size(capture_count: usize) -> usize {
    size_of::<ClosureHead>() + capture_count * size_of::<Value>()
}

pub const WIDE_LIMBS: i32 = offset_of!(WideObject, limbs) as i32;
pub const WIDE_SIZE: usize = size_of::<WideObject>();

/// A word that counts bytes.
pub const TEXT_LEN: i32 = offset_of!(TextHead, len) as i32;
pub const TEXT_BYTES: i32 = size_of::<TextHead>() as i32;

/// Where the heap keeps the first free block of `size` bytes, if such blocks have a list. The first
/// word of a free block points to the next, or is null.
pub const fn free_list(size: usize) -> Option<i32> {
    let size = heap::block_size(size);
    if size == 0 || size > MAX_SMALL_SIZE {
        return None;
    }
    Some((offset_of!(Heap, free_lists) + (size / GRANULE - 1) * size_of::<usize>()) as i32)
}
