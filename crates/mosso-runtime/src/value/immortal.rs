//! Constants that live outside every heap, for compiled code on all threads to share.

use std::alloc::{self, Layout};
use std::ptr::NonNull;

use super::heap::{Foreign, GRANULE};
use super::number::{BigObject, WideObject};
use super::object::Header;
use super::text::TextHead;
use super::{Kind, Value};

/// Owns an object that is never counted and never changes.
pub struct Immortal {
    object: NonNull<Header>,
    layout: Layout,
    kind: Kind,
}

// SAFETY: nothing writes to the object: its count is negative and its caches are filled.
unsafe impl Send for Immortal {}
// SAFETY: as for `Send`.
unsafe impl Sync for Immortal {}

impl Immortal {
    /// An immortal copy of a string, character, path, or big or wide number.
    pub fn new(value: &Value) -> Option<Self> {
        let kind = value.kind();
        let size = match value.as_text() {
            Some(text) => {
                text.hash();
                text.character_count();
                size_of::<TextHead>() + text.len()
            }
            None if kind.is_wide() => size_of::<WideObject>(),
            None if kind.is_big() => size_of::<BigObject>(),
            None => return None,
        };
        let source = value.pointer()?;
        let layout = Layout::from_size_align(size, GRANULE).ok()?;
        // SAFETY: the source has `size` bytes. Only a big number owns anything else, and the copy
        // gets digits of its own.
        unsafe {
            let block = NonNull::new(alloc::alloc(layout));
            let block = block.unwrap_or_else(|| alloc::handle_alloc_error(layout));
            block.copy_from_nonoverlapping(source.cast(), size);
            if let Some(number) = value.as_big() {
                BigObject::number(block.cast()).write(Foreign::unlisted(number.clone()));
            }
            let object = block.cast::<Header>();
            object.as_ref().refcount.set(i32::MIN / 2);
            Some(Self {
                object,
                layout,
                kind,
            })
        }
    }

    /// The tag and payload of a value that is good for as long as this lives.
    pub fn raw_parts(&self) -> (u64, u64) {
        let address = self.object.as_ptr().expose_provenance() as u64;
        (self.kind as u64, address | u64::from(self.kind.is_big()))
    }
}

impl Drop for Immortal {
    fn drop(&mut self) {
        // SAFETY: `new` allocated the object with this layout, and wrote a big number's digits.
        unsafe {
            if self.kind.is_big() {
                BigObject::number(self.object.cast()).drop_in_place();
            }
            alloc::dealloc(self.object.cast().as_ptr(), self.layout);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn threads_share_a_string_without_changing_it() {
        let immortal = Immortal::new(&Value::string("caf\u{e9}")).unwrap();
        let read = || {
            let (tag, payload) = immortal.raw_parts();
            // SAFETY: the immortal outlives the threads.
            let string = unsafe { Value::from_raw_parts(tag, payload) };
            let (text, decomposed) = (string.as_text().unwrap(), Value::string("cafe\u{301}"));
            assert_eq!(text.character_count(), 4);
            assert_eq!(text.hash(), decomposed.as_text().unwrap().hash());
            let twice = string.clone().concat(text).unwrap();
            assert_eq!(twice.as_str(), Some("caf\u{e9}caf\u{e9}"));
            assert_eq!(string.as_str(), Some("caf\u{e9}"));
        };
        std::thread::scope(|threads| {
            threads.spawn(read);
            threads.spawn(read);
        });
    }
}
