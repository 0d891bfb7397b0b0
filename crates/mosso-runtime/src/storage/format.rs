//! The tags and limits of the value encoding, and a walk over it that needs no types.
//!
//! A value's *weight* is about the size of its encoding, all of its pages included. It does not
//! depend on how the value is split into records, so it can decide that.

use std::ops::Range;

use mosso_types::{NumberType, PathDomain};
use smallvec::SmallVec;

use super::bytes::{Reader, WriteBytes, malformed};
use crate::value::Kind;
use crate::{Abort, stack};

/// An array or dictionary that weighs more is paged.
pub(super) const MAX_INLINE_WEIGHT: u64 = 1024;
/// How deeply the loaded part of a stored value may nest.
const MAX_DEPTH: u32 = 20_000;
/// The elements in a page of a packed array. Any other element is a page by itself.
const PACKED_PAGE_LENGTH: u64 = 128;

pub(super) mod tag {
    /// In place of an array's element tag: each element has its own.
    pub const MIXED: u8 = 0;
    pub const NIL: u8 = 1;
    pub const SOME: u8 = 2;
    pub const VOID: u8 = 3;
    pub const BOOL: u8 = 4;
    pub const ADDRESS: u8 = 5;
    pub const STRING: u8 = 6;
    pub const CHARACTER: u8 = 7;
    pub const PATH: u8 = 8;
    pub const TYPE: u8 = 9;
    pub const ENUM: u8 = 10;
    pub const COMPOSITE: u8 = 11;
    pub const ATTACHED_COMPOSITE: u8 = 12;
    pub const ARRAY: u8 = 13;
    pub const DICTIONARY: u8 = 14;
    pub const PAGED_ARRAY: u8 = 15;
    pub const PAGED_DICTIONARY: u8 = 16;
}

macro_rules! number_tags {
    ($($name:ident $tag:literal)*) => {
        #[inline]
        pub(super) fn number_tag(ty: NumberType) -> u8 {
            match ty { $(NumberType::$name => $tag,)* }
        }

        #[inline]
        pub(super) fn number_of_tag(tag: u8) -> Option<NumberType> {
            match tag { $($tag => Some(NumberType::$name),)* _ => None }
        }
    };
}

number_tags! {
    Int 32 Int8 33 Int16 34 Int32 35 Int64 36 Int128 37 Int256 38
    UInt 40 UInt8 41 UInt16 42 UInt32 43 UInt64 44 UInt128 45 UInt256 46
    Word8 49 Word16 50 Word32 51 Word64 52 Word128 53 Word256 54
    Fix64 60 Fix128 61 UFix64 68 UFix128 69
}

/// The bytes that every number of this type takes, or `None` if each states its length.
#[inline]
pub(super) fn fixed_width(ty: NumberType) -> Option<usize> {
    ty.bits()
        .filter(|&bits| bits <= 64)
        .map(|bits| bits as usize / 8)
}

/// The tag that the elements of an array share and leave out.
pub(super) fn element_tag(packing: Option<Kind>) -> u8 {
    match packing {
        Some(Kind::Bool) => tag::BOOL,
        Some(Kind::Address) => tag::ADDRESS,
        _ => packing
            .and_then(Kind::number_type)
            .map_or(tag::MIXED, number_tag),
    }
}

/// How an array is cut into pages.
#[derive(Clone, Copy, Debug)]
pub(super) struct Pagination {
    pub(super) element_tag: u8,
    /// The position of the first element. Removing that one adds to this, and moves no other.
    pub(super) start: u64,
}

impl Pagination {
    fn page_length(self) -> u64 {
        if self.element_tag == tag::MIXED {
            1
        } else {
            PACKED_PAGE_LENGTH
        }
    }

    /// The number of the page that has or would have this index.
    pub(super) fn page_of(self, index: u64) -> u64 {
        (self.start + index) / self.page_length()
    }

    /// The numbers of the pages of an array of this length.
    pub(super) fn pages(self, length: u64) -> Range<u64> {
        self.page_of(0)
            ..length
                .checked_sub(1)
                .map_or(0, |last| self.page_of(last) + 1)
    }

    /// The indices on a page of an array of this length.
    pub(super) fn indices(self, page: u64, length: u64) -> Range<usize> {
        let first_index = |page: u64| {
            (page * self.page_length())
                .saturating_sub(self.start)
                .min(length) as usize
        };
        first_index(page)..first_index(page + 1)
    }
}

/// Path domains, by the byte that stands for them.
pub(super) const DOMAINS: [PathDomain; 3] =
    [PathDomain::Storage, PathDomain::Public, PathDomain::Private];

/// The depth of a value's parts.
#[inline]
pub(super) fn deeper(depth: u32) -> Result<u32, Abort> {
    if depth >= MAX_DEPTH || stack::is_exhausted() {
        let message = format!("a stored value may nest at most {MAX_DEPTH} levels deep");
        return Err(Abort::new("storage-limit", message));
    }
    Ok(depth + 1)
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub(super) struct ContainerId(pub(super) [u8; 16]);

/// What stands in a record in place of a paged container.
#[derive(Clone, Copy, Debug)]
pub(super) struct Stub {
    pub(super) id: ContainerId,
    pub(super) length: u64,
    /// The sum of the weights of its pages or entries.
    pub(super) weight: u64,
    /// `None` for a dictionary.
    pub(super) pagination: Option<Pagination>,
}

impl Stub {
    /// Reads what follows the container's tag and type.
    pub(super) fn read(tag: u8, reader: &mut Reader<'_>) -> Result<Self, Abort> {
        let pagination = if tag == tag::PAGED_ARRAY {
            Some(Pagination {
                element_tag: reader.byte()?,
                start: reader.varint()?,
            })
        } else {
            None
        };
        let id = ContainerId(reader.array()?);
        let (length, weight) = (reader.varint()?, reader.varint()?);
        if length == 0 || length > weight || length > u64::from(u32::MAX) {
            return Err(malformed("a container has an impossible length"));
        }
        Ok(Self {
            id,
            length,
            weight,
            pagination,
        })
    }

    pub(super) fn write(&self, out: &mut Vec<u8>) {
        if let Some(pagination) = self.pagination {
            out.push(pagination.element_tag);
            out.put_varint(pagination.start);
        }
        out.put(&self.id.0);
        out.put_varint(self.length);
        out.put_varint(self.weight);
    }
}

/// Reads the body of a slot, page or entry: its weight, an element tag, a count, and the values.
pub(super) struct Body<'a> {
    pub(super) reader: Reader<'a>,
    pub(super) weight: u64,
    pub(super) element_tag: u8,
    pub(super) count: usize,
    /// A type is spelled out where the body first uses it, and numbered from then on.
    types: SmallVec<[&'a [u8]; 4]>,
}

impl<'a> Body<'a> {
    #[inline]
    pub(super) fn open(bytes: &'a [u8]) -> Result<Self, Abort> {
        let mut reader = Reader::new(bytes);
        let (weight, element_tag, count) = (reader.varint()?, reader.byte()?, reader.count()?);
        Ok(Self {
            reader,
            weight,
            element_tag,
            count,
            types: SmallVec::new(),
        })
    }

    /// The descriptor of the type that comes next.
    #[inline]
    pub(super) fn descriptor(&mut self) -> Result<&'a [u8], Abort> {
        let Some(index) = self.reader.varint()?.checked_sub(1) else {
            let descriptor = self.reader.blob()?;
            self.types.push(descriptor);
            return Ok(descriptor);
        };
        let known = usize::try_from(index)
            .ok()
            .and_then(|index| self.types.get(index));
        known
            .copied()
            .ok_or_else(|| malformed("a type is used before it is named"))
    }

    /// The tag of the next element of a sequence.
    #[inline]
    pub(super) fn next_tag(&mut self, element_tag: u8) -> Result<u8, Abort> {
        if element_tag == tag::MIXED {
            self.reader.byte()
        } else {
            Ok(element_tag)
        }
    }

    /// Adds the paged containers that the body refers to.
    pub(super) fn find_stubs(mut self, stubs: &mut Vec<Stub>) -> Result<(), Abort> {
        if self.weight <= MAX_INLINE_WEIGHT {
            return Ok(());
        }
        self.skip(self.element_tag, self.count, stubs)
    }

    /// Passes over `count` values, adding the paged containers among them.
    pub(super) fn skip(
        &mut self,
        element_tag: u8,
        count: usize,
        stubs: &mut Vec<Stub>,
    ) -> Result<(), Abort> {
        let mut pending = vec![Pending::Values { element_tag, count }];
        while let Some(next) = pending.pop() {
            let (element_tag, count) = match next {
                Pending::Values { element_tag, count } => (element_tag, count),
                Pending::Attachments => (tag::MIXED, self.reader.count()?),
            };
            if let Some(count) = count.checked_sub(1) {
                pending.push(Pending::Values { element_tag, count });
                let tag = self.next_tag(element_tag)?;
                self.skip_head(tag, &mut pending, stubs)?;
            }
        }
        Ok(())
    }

    fn skip_head(
        &mut self,
        tag: u8,
        pending: &mut Vec<Pending>,
        stubs: &mut Vec<Stub>,
    ) -> Result<(), Abort> {
        let mixed = |count| Pending::Values {
            element_tag: tag::MIXED,
            count,
        };
        match tag {
            tag::NIL | tag::VOID => {}
            tag::SOME => {
                self.reader.byte()?;
                pending.push(mixed(1));
            }
            tag::BOOL => _ = self.reader.byte()?,
            tag::ADDRESS => _ = self.reader.take(8)?,
            tag::STRING | tag::CHARACTER => _ = self.reader.blob()?,
            tag::PATH => _ = (self.reader.byte()?, self.reader.blob()?),
            tag::TYPE => _ = self.descriptor()?,
            tag::ENUM => _ = (self.descriptor()?, self.reader.varint()?),
            tag::COMPOSITE | tag::ATTACHED_COMPOSITE => {
                pending.extend((tag == tag::ATTACHED_COMPOSITE).then_some(Pending::Attachments));
                // A composite's descriptor starts with the number of its fields.
                pending.push(mixed(Reader::new(self.descriptor()?).count()?));
            }
            tag::ARRAY => {
                self.descriptor()?;
                let (element_tag, count) = (self.reader.byte()?, self.reader.count()?);
                if matches!(element_tag, tag::NIL | tag::VOID) {
                    return Err(unknown_tag(element_tag));
                }
                pending.push(Pending::Values { element_tag, count });
            }
            tag::DICTIONARY => {
                self.descriptor()?;
                pending.push(mixed(2 * self.reader.count()?));
            }
            tag::PAGED_ARRAY | tag::PAGED_DICTIONARY => {
                self.descriptor()?;
                stubs.push(Stub::read(tag, &mut self.reader)?);
            }
            _ => match fixed_width(number_of_tag(tag).ok_or_else(|| unknown_tag(tag))?) {
                Some(width) => _ = self.reader.take(width)?,
                None => _ = self.reader.blob()?,
            },
        }
        Ok(())
    }
}

enum Pending {
    Values {
        element_tag: u8,
        count: usize,
    },
    /// A count, and that many values.
    Attachments,
}

#[cold]
pub(super) fn unknown_tag(tag: u8) -> Abort {
    malformed(format_args!("{tag} is not the tag of a value"))
}
