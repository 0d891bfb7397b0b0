//! The deep copy that a transfer makes, and its size.
//!
//! A *size* counts 16-byte units: one for each container, and one for each field, element, key and
//! value, except that packed elements count by their bytes. What a copy shares counts nothing.

use std::ptr::NonNull;

use smallvec::SmallVec;

use super::object::Header;
use super::{Array, Composite, Kind, Object, OutOfMemory, Value, heap};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum CopyError {
    OutOfMemory,
    /// The value holds a paged collection, which must be loaded first.
    Paged,
}

impl From<OutOfMemory> for CopyError {
    fn from(_: OutOfMemory) -> Self {
        Self::OutOfMemory
    }
}

/// Containers that are still to be visited. The value being walked keeps them alive.
type Pending<'a> = SmallVec<[Object<'a>; 16]>;

impl Value {
    /// Whether a copy of the value differs from a clone.
    #[inline]
    pub fn needs_copy(&self) -> bool {
        self.as_object().is_some_and(|object| !object.is_shared())
    }

    /// A copy that shares nothing mutable with the value, and its size.
    pub fn deep_copy(&self) -> Result<(Self, u64), CopyError> {
        let mut copy = self.clone();
        let mut size = 0;
        let mut pending = Pending::new();
        // SAFETY: `copy` keeps each new container alive, and nothing else can reach their slots.
        unsafe {
            unshare(&mut copy, &mut pending)?;
            while let Some(object) = pending.pop() {
                size += own_size(object);
                for slot in slots(object).as_mut() {
                    unshare(slot, &mut pending)?;
                }
                if let Some(composite) = object.as_composite()
                    && let Some(mut attachments) = composite.attachments()
                {
                    unshare(&mut attachments, &mut pending)?;
                    composite.set_attachments(Some(attachments));
                }
            }
        }
        Ok((copy, size))
    }

    /// The size that [`Value::deep_copy`] would report.
    pub fn copy_size(&self) -> Result<u64, CopyError> {
        self.copy_size_up_to(u64::MAX)
    }

    /// As [`Value::copy_size`], but it stops counting once it is past `limit`.
    pub fn copy_size_up_to(&self, limit: u64) -> Result<u64, CopyError> {
        let mut size = 0;
        let mut pending = Pending::new();
        pending.extend(self.as_object());
        while let Some(object) = pending.pop() {
            if object.is_shared() {
                continue;
            }
            check_loaded(object)?;
            size += own_size(object);
            if size > limit {
                break;
            }
            // SAFETY: nothing changes the value meanwhile, so all of its parts stay alive.
            unsafe {
                pending.extend(slots(object).as_ref().iter().filter_map(Self::as_object));
                let attachments = object.as_composite().and_then(Composite::attachments);
                let attachments = attachments.as_ref().and_then(Self::as_object);
                pending.extend(attachments.map(|array| Object::new(array.pointer)));
            }
        }
        Ok(size)
    }
}

/// Replaces a container by a shallow copy, whose own slots are then pending.
///
/// # Safety
///
/// The new container stays alive for as long as `pending` is used.
#[inline]
unsafe fn unshare(slot: &mut Value, pending: &mut Pending<'_>) -> Result<(), CopyError> {
    let Some(object) = slot.as_object().filter(|object| !object.is_shared()) else {
        return Ok(());
    };
    *slot = shallow_copy(object)?.with_wraps(slot.wraps());
    // SAFETY: passed on from the caller.
    pending.extend(slot.pointer().map(|copy| unsafe { Object::new(copy) }));
    Ok(())
}

fn shallow_copy(object: Object<'_>) -> Result<Value, CopyError> {
    check_loaded(object)?;
    if let Some(source) = object.as_array() {
        return Ok(copy_array(source)?);
    }
    if let Some(source) = object.as_dictionary() {
        let copy = Value::dictionary(source.shape());
        (copy.as_dictionary().expect("it was just made")).fill_from(source)?;
        return Ok(copy);
    }
    heap::check()?;
    let source = Composite(object);
    let count = object.header().count.get();
    let copy = Value::blank_fields(Header::new(object.kind(), object.ty(), 0, count));
    let target = Composite(copy.as_object().expect("it was just made"));
    // SAFETY: both have the same number of slots, and those of the copy are nobody else's.
    unsafe { (target.slots().as_mut()).clone_from_slice(source.slots().as_ref()) };
    if let Some(attachments) = source.attachments() {
        target.set_attachments(Some(attachments));
    }
    Ok(copy)
}

fn copy_array(source: Array<'_>) -> Result<Value, OutOfMemory> {
    let copy = Value::array(source.shape());
    let target = copy.as_array().expect("it was just made");
    target.reserve_exact(source.len())?;
    if source.may_hold_objects() && source.packing().is_some() {
        // SAFETY: there is room for the words, and each big number among them gains a count.
        unsafe {
            (target.data()).copy_from_nonoverlapping(source.data(), source.len() * source.width());
            let words = NonNull::slice_from_raw_parts(target.data().cast::<u64>(), source.len());
            for &word in words.as_ref().iter().filter(|&word| word & 1 == 1) {
                super::pointer_from_payload(word).as_ref().retain();
            }
        }
        target.collection_head().len.set(source.len());
    } else {
        target.extend_from(source, 0..source.len())?;
    }
    Ok(copy)
}

#[inline]
fn check_loaded(object: Object<'_>) -> Result<(), CopyError> {
    let is_collection = matches!(object.kind(), Kind::Array | Kind::Dictionary);
    if is_collection && super::Collection(object).is_paged() {
        return Err(CopyError::Paged);
    }
    Ok(())
}

#[inline]
fn own_size(object: Object<'_>) -> u64 {
    let contents = if let Some(array) = object.as_array() {
        array.len() * array.width() / size_of::<Value>()
    } else if let Some(dictionary) = object.as_dictionary() {
        2 * dictionary.len()
    } else {
        Composite(object).field_count()
    };
    1 + contents as u64
}

/// The whole values that a container holds.
#[inline]
fn slots(object: Object<'_>) -> NonNull<[Value]> {
    if let Some(array) = object.as_array() {
        let (first, len) = match array.packing() {
            None if !array.is_empty() => (array.data().cast(), array.len()),
            _ => (NonNull::dangling(), 0),
        };
        NonNull::slice_from_raw_parts(first, len)
    } else if let Some(dictionary) = object.as_dictionary() {
        dictionary.slots()
    } else {
        Composite(object).slots()
    }
}
