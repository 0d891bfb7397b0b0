//! Strings, characters and paths, which share one layout.
//!
//! Text is *plain* if it is ASCII without a carriage return. Each of its bytes is then a character
//! and it is in normal form, also when joined to other plain text, so it needs no Unicode tables.

use std::borrow::Cow;
use std::cell::Cell;
use std::cmp::Ordering;
use std::marker::PhantomData;
use std::ptr::NonNull;

use mosso_types::PathDomain;
use unicode_normalization::{IsNormalized, UnicodeNormalization, is_nfc_quick};
use unicode_segmentation::UnicodeSegmentation;

use super::layout::flag;
use super::object::Header;
use super::{Kind, OutOfMemory, Value, heap, index};

/// What a fresh concatenation has room for at least, since more is likely to follow.
const MIN_JOINED_CAPACITY: usize = 24;

const PATH_DOMAINS: [PathDomain; 3] =
    [PathDomain::Storage, PathDomain::Private, PathDomain::Public];

/// The bytes follow.
#[repr(C)]
pub(super) struct TextHead {
    pub(super) header: Header,
    pub(super) len: Cell<usize>,
    pub(super) capacity: Cell<usize>,
    /// Zero until it is known, as is `characters`.
    pub(super) hash: Cell<u32>,
    pub(super) characters: Cell<u32>,
}

/// A string, a character, or the identifier of a path.
#[derive(Clone, Copy)]
pub struct Text<'a> {
    pointer: NonNull<TextHead>,
    owner: PhantomData<&'a Value>,
}

impl Value {
    /// The text as it is, in or out of normal form.
    #[inline]
    pub fn string(text: &str) -> Self {
        Self::text(Kind::String, 0, text, is_plain(text))
    }

    #[inline]
    pub fn character(text: &str) -> Self {
        Self::text(Kind::Character, 0, text, is_plain(text))
    }

    pub fn path(domain: PathDomain, identifier: &str) -> Self {
        Self::text(
            Kind::Path,
            domain_number(domain),
            identifier,
            is_plain(identifier),
        )
    }

    /// As [`Value::string`], if the bytes are UTF-8.
    #[inline]
    pub fn string_from_utf8(bytes: &[u8]) -> Option<Self> {
        Self::text_from_utf8(Kind::String, 0, bytes)
    }

    /// As [`Value::path`], if the bytes are UTF-8.
    #[inline]
    pub fn path_from_utf8(domain: PathDomain, identifier: &[u8]) -> Option<Self> {
        Self::text_from_utf8(Kind::Path, domain_number(domain), identifier)
    }

    /// The decimal digits of a number, as a string.
    #[inline]
    pub fn decimal_string(number: impl itoa::Integer) -> Self {
        Self::text(Kind::String, 0, itoa::Buffer::new().format(number), true)
    }

    #[inline]
    pub fn as_text(&self) -> Option<Text<'_>> {
        let pointer = self.pointer().filter(|_| self.kind().is_text())?.cast();
        let owner = PhantomData;
        Some(Text { pointer, owner })
    }

    /// The contents of a string or character.
    #[inline]
    pub fn as_str(&self) -> Option<&str> {
        let text = self.as_text().filter(|_| self.kind() != Kind::Path)?;
        Some(text.as_str())
    }

    pub fn as_path(&self) -> Option<(PathDomain, &str)> {
        let text = self.as_text().filter(|_| self.kind() == Kind::Path)?;
        let domain = PATH_DOMAINS[usize::from(text.head().header.count.get())];
        Some((domain, text.as_str()))
    }

    /// A string or character in normal form C. Other values stay as they are.
    #[inline]
    pub fn into_normal_form(self) -> Self {
        let text = self.as_text().filter(|_| self.kind() != Kind::Path);
        match text.map(Text::normalized) {
            Some(Cow::Owned(text)) => Self::text(self.kind(), 0, &text, is_plain(&text)),
            _ => self,
        }
    }

    /// This string followed by `suffix`, not normalized. If nothing else holds the string, it is
    /// extended in place.
    ///
    /// # Panics
    ///
    /// If the value is not a string.
    #[inline]
    pub fn concat(self, suffix: Text<'_>) -> Result<Self, OutOfMemory> {
        assert!(self.kind() == Kind::String, "only strings are joined");
        let prefix = self.as_text().expect("a string is text");
        let len = prefix.len() + suffix.len();
        let is_unique = prefix.head().header.refcount.get() == 1;
        let joined = if is_unique && len <= prefix.head().capacity.get() {
            self
        } else {
            self.with_capacity(len, is_unique)?
        };
        let text = joined.as_text().expect("a string is text");
        // SAFETY: there is room, and with the only count in hand nothing borrows the text.
        unsafe { text.append(suffix.as_str()) };
        let head = text.head();
        if !suffix.is_plain() {
            head.header.set(flag::PLAIN, false);
        }
        head.hash.set(0);
        head.characters.set(0);
        Ok(joined)
    }

    /// A string of its own with room for `len` bytes.
    fn with_capacity(&self, len: usize, is_growing: bool) -> Result<Self, OutOfMemory> {
        let old = self.as_text().expect("a string is text");
        let spare = if is_growing { old.len() / 2 } else { 0 };
        let size = heap::block_size(size_of::<TextHead>() + (len + spare).max(MIN_JOINED_CAPACITY));
        let header = Header::untyped(Kind::String, old.head().header.flags.get(), 0);
        // SAFETY: the block is new and has room for the text.
        Ok(unsafe { Self::text_in(heap::try_allocate(size)?, size, header, old.as_str()) })
    }

    fn text_from_utf8(kind: Kind, count: u16, bytes: &[u8]) -> Option<Self> {
        let is_plain = is_plain(bytes);
        let text = match is_plain {
            // SAFETY: plain bytes are ASCII.
            true => unsafe { str::from_utf8_unchecked(bytes) },
            false => str::from_utf8(bytes).ok()?,
        };
        Some(Self::text(kind, count, text, is_plain))
    }

    #[inline]
    fn text(kind: Kind, count: u16, text: &str, is_plain: bool) -> Self {
        let header = Header::untyped(kind, if is_plain { flag::PLAIN } else { 0 }, count);
        let size = heap::block_size(size_of::<TextHead>() + text.len());
        // SAFETY: the block is new and has room for the text.
        unsafe { Self::text_in(heap::allocate(size), size, header, text) }
    }

    /// # Safety
    ///
    /// `block` is unused and has `size` bytes, enough for the head and `text`.
    #[inline]
    unsafe fn text_in(block: NonNull<u8>, size: usize, header: Header, text: &str) -> Self {
        let pointer = block.cast::<TextHead>();
        let head = TextHead {
            header,
            len: Cell::new(0),
            capacity: Cell::new(size - size_of::<TextHead>()),
            hash: Cell::new(0),
            characters: Cell::new(0),
        };
        let owner = PhantomData;
        // SAFETY: passed on from the caller.
        unsafe {
            pointer.write(head);
            Text { pointer, owner }.append(text);
            Self::from_object(pointer.cast())
        }
    }
}

impl<'a> Text<'a> {
    #[inline]
    pub fn as_str(self) -> &'a str {
        // SAFETY: the bytes are UTF-8, and change only when their only owner is given up.
        unsafe {
            let bytes = NonNull::slice_from_raw_parts(self.pointer.add(1).cast(), self.len());
            str::from_utf8_unchecked(bytes.as_ref())
        }
    }

    /// The length in bytes.
    #[inline]
    pub fn len(self) -> usize {
        self.head().len.get()
    }

    #[inline]
    pub fn is_empty(self) -> bool {
        self.len() == 0
    }

    #[inline]
    pub fn is_plain(self) -> bool {
        self.head().header.has(flag::PLAIN)
    }

    /// The number of grapheme clusters.
    #[inline]
    pub fn character_count(self) -> usize {
        if self.is_plain() {
            return self.len();
        }
        match self.head().characters.get() {
            0 => self.count_characters(),
            known => known as usize,
        }
    }

    /// The text in normal form C.
    pub fn normalized(self) -> Cow<'a, str> {
        let text = self.as_str();
        if self.is_plain() || is_nfc_quick(text.chars()) == IsNormalized::Yes {
            Cow::Borrowed(text)
        } else {
            Cow::Owned(text.nfc().collect())
        }
    }

    /// Canonical equivalence. Paths must also have the same domain.
    #[inline]
    pub fn equals(self, other: Text<'_>) -> bool {
        self.head().header.count == other.head().header.count
            && (self.as_str() == other.as_str()
                || (!(self.is_plain() && other.is_plain()) && self.compare(other).is_eq()))
    }

    /// Orders by the code points of the normal forms.
    pub fn compare(self, other: Text<'_>) -> Ordering {
        self.normalized().cmp(&other.normalized())
    }

    #[inline]
    pub(super) fn hash(self) -> u32 {
        match self.head().hash.get() {
            0 => self.compute_hash(),
            known => known,
        }
    }

    fn compute_hash(self) -> u32 {
        let hash = index::hash(&*self.normalized()).max(1);
        self.head().hash.set(hash);
        hash
    }

    fn count_characters(self) -> usize {
        let count = self.as_str().graphemes(true).count();
        if let Ok(count) = u32::try_from(count) {
            self.head().characters.set(count);
        }
        count
    }

    /// # Safety
    ///
    /// There is room for `suffix`, and nothing else holds the text.
    #[inline]
    unsafe fn append(self, suffix: &str) {
        let source = NonNull::from(suffix.as_bytes()).cast();
        // SAFETY: passed on from the caller.
        unsafe {
            let end = self.pointer.add(1).cast::<u8>().add(self.len());
            end.copy_from_nonoverlapping(source, suffix.len());
        }
        self.head().len.set(self.len() + suffix.len());
    }

    #[inline]
    pub(super) fn head(self) -> &'a TextHead {
        // SAFETY: the text lives for `'a`.
        unsafe { self.pointer.as_ref() }
    }
}

#[inline]
fn domain_number(domain: PathDomain) -> u16 {
    let position = PATH_DOMAINS.iter().position(|&other| other == domain);
    position.expect("all domains are listed") as u16
}

#[inline]
fn is_plain(text: &(impl AsRef<[u8]> + ?Sized)) -> bool {
    const ONES: u64 = u64::MAX / 0xff;
    // A carriage return becomes a zero, which is the only ASCII byte to borrow.
    let top_bits = |bytes: &[u8; 8]| {
        let word = u64::from_le_bytes(*bytes);
        (word | (word ^ (ONES * u64::from(b'\r'))).wrapping_sub(ONES)) & (ONES << 7)
    };
    let bytes = text.as_ref();
    let Some(last) = bytes.last_chunk() else {
        return bytes.iter().all(|&byte| byte.is_ascii() && byte != b'\r');
    };
    let words = bytes.as_chunks().0.iter();
    words.fold(top_bits(last), |bits, word| bits | top_bits(word)) == 0
}

#[cfg(test)]
mod tests {
    use super::is_plain;

    #[test]
    fn one_byte_anywhere_decides_whether_text_is_plain() {
        for length in 1..40 {
            for (position, byte) in (0..length).flat_map(|at| (0..=255).map(move |it| (at, it))) {
                for filler in [0, 0x0c, 0x0e, 0x7f] {
                    let mut bytes = vec![filler; length];
                    bytes[position] = byte;
                    assert_eq!(is_plain(&bytes), byte < 0x80 && byte != b'\r', "{bytes:?}");
                }
            }
        }
    }
}
