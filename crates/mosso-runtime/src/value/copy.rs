//! The deep copy that a transfer makes, and its size.
//!
//! A *size* counts 16-byte units: one for each container, and one for each field, element, key and
//! value, except that packed elements count by their bytes. What a copy shares counts nothing.

use std::ops::Range;
use std::ptr::NonNull;

use smallvec::SmallVec;

use super::composite::CompositeHead;
use super::object::{self, Child, ContainerHead, Header};
use super::{Array, Composite, Dictionary, Kind, Object, OutOfMemory, Value, heap};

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
    #[inline]
    pub fn deep_copy(&self) -> Result<(Self, u64), CopyError> {
        let mut copy = self.clone();
        let size = unshare_all(std::slice::from_mut(&mut copy))?;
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

impl Array<'_> {
    /// Appends copies of elements of `source`, and returns their size. After a failure, the array
    /// is as it was.
    ///
    /// # Panics
    ///
    /// If either array is packed or holds resources, or the range is not one of the source's.
    pub fn extend_with_copies(
        self,
        source: Array<'_>,
        range: Range<usize>,
    ) -> Result<u64, CopyError> {
        let holds_values = |array: Array<'_>| array.packing().is_none() && !array.is_resource();
        assert!(holds_values(self) && holds_values(source), "no such copy");
        self.reserve(range.len())?;
        let len = self.len();
        // SAFETY: there is room past the end, which nothing reaches until the length is set.
        unsafe {
            let originals = &slots(**source).as_ref()[range];
            let room = self.data().cast::<Value>().add(len);
            clone_slots(originals, room);
            let mut copies = NonNull::slice_from_raw_parts(room, originals.len());
            let size = unshare_all(copies.as_mut());
            match size {
                Ok(_) => self.collection_head().len.set(len + copies.len()),
                Err(_) => copies.drop_in_place(),
            }
            size
        }
    }
}

/// Replaces each value by a copy, and returns the size of all.
#[inline]
fn unshare_all(values: &mut [Value]) -> Result<u64, CopyError> {
    let mut copier = Copier {
        size: 0,
        pending: Pending::new(),
    };
    for value in values {
        // SAFETY: the value keeps each new container alive, and nothing else can reach their slots.
        unsafe {
            copier.unshare(value)?;
            while let Some(object) = copier.pending.pop() {
                copier.unshare_children(object)?;
            }
        }
    }
    Ok(copier.size)
}

struct Copier<'a> {
    size: u64,
    /// New containers that still share some of their children with the original.
    pending: Pending<'a>,
}

impl Copier<'_> {
    /// Replaces a container by a shallow copy.
    ///
    /// # Safety
    ///
    /// The new container stays alive for as long as the copier is used.
    #[inline(always)]
    unsafe fn unshare(&mut self, slot: &mut Value) -> Result<(), CopyError> {
        let Some(object) = slot.as_object().filter(|object| !object.is_shared()) else {
            return Ok(());
        };
        let (mut copy, has_children) = shallow_copy(object)?;
        self.size += own_size(object);
        if has_children {
            // SAFETY: passed on from the caller.
            self.pending
                .extend(copy.pointer().map(|it| unsafe { Object::new(it) }));
        }
        // The slot keeps its tag, with the wraps and a key's digest.
        std::mem::swap(&mut slot.payload, &mut copy.payload);
        Ok(())
    }

    /// # Safety
    ///
    /// As for `unshare`, and nothing else can reach the container.
    unsafe fn unshare_children(&mut self, object: Object<'_>) -> Result<(), CopyError> {
        // SAFETY: passed on from the caller.
        unsafe {
            for slot in slots(object).as_mut() {
                self.unshare(slot)?;
            }
            if let Some(composite) = object.as_composite()
                && let Some(mut attachments) = composite.attachments()
            {
                self.unshare(&mut attachments)?;
                composite.set_attachments(Some(attachments));
            }
        }
        Ok(())
    }
}

/// A container with the same children, and whether any of these may need a copy of its own.
#[inline(always)]
fn shallow_copy(object: Object<'_>) -> Result<(Value, bool), CopyError> {
    check_loaded(object)?;
    heap::check()?;
    if let Some(source) = object.as_array() {
        return Ok(copy_array(source)?);
    }
    if let Some(source) = object.as_dictionary() {
        return Ok((copy_dictionary(source)?, true));
    }
    let source = Composite(object);
    let header = Header::new(object.kind(), object.ty(), 0, object.header().count.get());
    let attachments = source.attachments().and_then(Value::into_pointer);
    let head = CompositeHead {
        container: ContainerHead::new(header),
        attachments: Child::new(attachments),
    };
    let copy = object::allocate(head, source.field_count() * size_of::<Value>());
    // SAFETY: the new block has room for the fields after its head.
    unsafe {
        let has_containers = clone_slots(source.slots().as_ref(), copy.add(1).cast());
        Ok((
            Value::from_object(copy.cast()),
            has_containers || attachments.is_some(),
        ))
    }
}

fn copy_dictionary(source: Dictionary<'_>) -> Result<Value, OutOfMemory> {
    let copy = Value::dictionary(source.shape());
    (copy.as_dictionary().expect("it was just made")).fill_from(source)?;
    Ok(copy)
}

#[inline]
fn copy_array(source: Array<'_>) -> Result<(Value, bool), OutOfMemory> {
    let copy = Value::array(source.shape());
    let target = copy.as_array().expect("it was just made");
    if source.is_empty() {
        return Ok((copy, false));
    }
    target
        .collection_head()
        .grow(source.len(), source.width())?;
    let mut has_containers = false;
    // SAFETY: there is room for the elements, and each object among them gains a count.
    unsafe {
        if source.packing().is_none() {
            has_containers = clone_slots(slots(**source).as_ref(), target.data().cast());
        } else {
            (target.data()).copy_from_nonoverlapping(source.data(), source.len() * source.width());
            source.for_each_big_number(|number| number.as_ref().retain());
        }
    }
    target.collection_head().len.set(source.len());
    Ok((copy, has_containers))
}

/// Says whether there is a container among the values.
///
/// # Safety
///
/// `target` has uninitialized room for as many values.
#[inline]
unsafe fn clone_slots(source: &[Value], target: NonNull<Value>) -> bool {
    let mut has_containers = false;
    for (index, value) in source.iter().enumerate() {
        has_containers |= value.kind().is_container();
        // SAFETY: passed on from the caller.
        unsafe { target.add(index).write(value.clone()) };
    }
    has_containers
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
