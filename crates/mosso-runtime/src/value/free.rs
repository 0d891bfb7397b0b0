//! Finding an object's children, and freeing objects without recursion.

use std::ptr::NonNull;

use super::array::ArrayObject;
use super::composite::CompositeHead;
use super::dictionary::DictionaryObject;
use super::heap::{self, Foreign};
use super::number::{BigObject, WideObject};
use super::object::Header;
use super::small_objects::{CellObject, ClosureHead, NativeObject};
use super::text::TextHead;
use super::{Closure, Composite, Kind, Object, Value};

/// # Safety
///
/// The caller gives up one count of the object.
#[inline]
pub(super) unsafe fn release(object: NonNull<Header>) {
    // SAFETY: the count keeps the object alive until here.
    unsafe {
        if object.as_ref().release() {
            free(object);
        }
    }
}

/// Frees an object and all that only it kept alive.
///
/// # Safety
///
/// Nothing holds a count of the object.
#[inline(never)]
pub(super) unsafe fn free(object: NonNull<Header>) {
    // SAFETY: passed on from the caller.
    unsafe {
        if !heap::is_closing() && !free_if_childless(object) {
            free_with_children(object);
        }
    }
}

/// Frees the most common objects that hold no others, and returns whether this was one.
///
/// # Safety
///
/// As for [`free`].
#[inline(always)]
unsafe fn free_if_childless(object: NonNull<Header>) -> bool {
    // SAFETY: each arm reads the layout that belongs to the kind.
    unsafe {
        let kind = object.as_ref().kind;
        let size = if kind == Kind::String {
            text_size(object)
        } else if kind == Kind::Composite {
            let composite = Composite(Object::new(object));
            let fields = composite.slots().as_ref();
            if composite.composite_head().attachments.get().is_some()
                || fields.iter().any(|field| field.kind().is_heap())
            {
                return false;
            }
            size_of::<CompositeHead>() + size_of_val(fields)
        } else if kind == Kind::Array {
            let array = Object::new(object).as_array().unwrap_unchecked();
            if array.packing().is_none() || array.is_paged() || array.has_big_number(0..array.len())
            {
                return false;
            }
            array.free_storage();
            size_of::<ArrayObject>()
        } else {
            return false;
        };
        heap::deallocate(object.cast(), size);
    }
    true
}

/// # Safety
///
/// The object is a string, a character or a path.
#[inline]
unsafe fn text_size(object: NonNull<Header>) -> usize {
    // SAFETY: passed on from the caller.
    size_of::<TextHead>() + unsafe { object.cast::<TextHead>().as_ref() }.capacity.get()
}

/// # Safety
///
/// As for [`free`].
#[inline(never)]
unsafe fn free_with_children(first: NonNull<Header>) {
    // Dead objects wait in a list that runs through their first word, which is no longer needed.
    let mut waiting: Option<NonNull<Header>> = None;
    let mut dead = first;
    loop {
        // SAFETY: `dead` is intact but for its first word, and holds a count of each child.
        unsafe {
            for_each_child(dead, |child| {
                if child.as_ref().kind.is_container() {
                    let parent = &Object::new(child).head().parent;
                    if parent.get() == Some(dead.cast()) {
                        parent.set(None);
                    }
                }
                if child.as_ref().release() && !free_if_childless(child) {
                    child.cast().write(waiting.replace(child));
                }
            });
            deallocate(dead);
            let Some(next) = waiting else { return };
            waiting = next.cast().read();
            dead = next;
        }
    }
}

impl Object<'_> {
    /// Visits the containers whose parent this one is. `visit` must not change it.
    pub(super) fn for_each_nested<'b>(self, mut visit: impl FnMut(Object<'b>))
    where
        Self: 'b,
    {
        // SAFETY: the container is alive, and keeps its children alive.
        unsafe {
            for_each_child(self.pointer.cast(), |child| {
                if child.as_ref().kind.is_container() {
                    let child = Object::new(child);
                    if child.head().parent.get() == Some(self.pointer) {
                        visit(child);
                    }
                }
            });
        }
    }
}

/// Visits each object that `object` holds a count of, once for each count.
///
/// # Safety
///
/// The object has not been deallocated.
#[inline]
unsafe fn for_each_child(object: NonNull<Header>, mut visit: impl FnMut(NonNull<Header>)) {
    // SAFETY: each arm reads the layout that belongs to the kind.
    unsafe {
        let (slots, extra): (&[Value], _) = match object.as_ref().kind {
            Kind::Composite | Kind::Record | Kind::Root => {
                let composite = Composite(Object::new(object));
                let attachments = composite.composite_head().attachments.get();
                (composite.slots().as_ref(), attachments)
            }
            Kind::Array => {
                let array = Object::new(object).as_array().unwrap_unchecked();
                let backing = array.collection_head().backing.get();
                if array.packing().is_none() {
                    let slots = NonNull::slice_from_raw_parts(array.data().cast(), array.len());
                    (slots.as_ref(), backing)
                } else {
                    array.for_each_big_number(&mut visit);
                    (&[], backing)
                }
            }
            Kind::Dictionary => {
                let dictionary = Object::new(object).as_dictionary().unwrap_unchecked();
                let backing = dictionary.collection_head().backing.get();
                (dictionary.slots().as_ref(), backing)
            }
            Kind::Closure => (Closure::new(object).captures(), None),
            Kind::Cell => (&[], object.cast::<CellObject>().as_ref().value.pointer()),
            _ => return,
        };
        for slot in slots.iter().filter(|slot| slot.kind().is_heap()) {
            visit(super::pointer_from_payload(slot.payload));
        }
        if let Some(child) = extra {
            visit(child);
        }
    }
}

/// # Safety
///
/// The object's children have been released, and it is not used again.
#[inline]
unsafe fn deallocate(object: NonNull<Header>) {
    // SAFETY: each arm reads the layout that belongs to the kind, and yields the size that the
    // object was allocated with.
    unsafe {
        let inline_size = usize::from(object.as_ref().count.get()) * size_of::<Value>();
        let size = match object.as_ref().kind {
            Kind::Composite | Kind::Record | Kind::Root => size_of::<CompositeHead>() + inline_size,
            Kind::Closure => size_of::<ClosureHead>() + inline_size,
            Kind::Cell => size_of::<CellObject>(),
            Kind::String | Kind::Character | Kind::Path => text_size(object),
            Kind::Array => {
                let array = Object::new(object).as_array().unwrap_unchecked();
                array.free_storage();
                size_of::<ArrayObject>()
            }
            Kind::Dictionary => {
                let dictionary = Object::new(object).as_dictionary().unwrap_unchecked();
                dictionary.free_storage();
                size_of::<DictionaryObject>()
            }
            Kind::BigInt | Kind::BigUInt => {
                Foreign::drop(BigObject::number(object.cast()));
                size_of::<BigObject>()
            }
            Kind::Native => {
                Foreign::drop(NativeObject::state(object.cast()));
                size_of::<NativeObject>()
            }
            kind => {
                debug_assert!(kind.is_wide(), "no object is a {kind:?}");
                size_of::<WideObject>()
            }
        };
        heap::deallocate(object.cast(), size);
    }
}
