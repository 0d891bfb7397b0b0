//! Objects with a fixed number of fields: composites, and the runtime's own records and roots.

use std::ops::Deref;
use std::ptr::NonNull;

use super::layout::flag;
use super::object::{self, Child, ContainerHead, Header};
use super::{Kind, Object, Shape, Value};

/// The fields follow.
#[repr(C)]
pub(super) struct CompositeHead {
    pub(super) container: ContainerHead,
    /// An array of composites. An attachment has none, and may keep its base here.
    pub(super) attachments: Child,
}

/// A structure, resource, contract, attachment or event, declared or built in.
#[derive(Clone, Copy)]
pub struct Composite<'a>(pub(super) Object<'a>);

/// Fields that the runtime keeps for itself.
pub type Record<'a> = Composite<'a>;

/// A storage slot, or the place of a contract. All that is below it has its account as `owner`.
#[derive(Clone, Copy)]
pub struct Root<'a>(Composite<'a>);

impl Value {
    /// A composite whose fields are all uninitialized.
    #[inline]
    pub fn blank_composite(shape: Shape, field_count: u16) -> Self {
        let header = Header::new(Kind::Composite, shape.ty, shape.flags, field_count);
        Self::blank_fields(header)
    }

    /// # Panics
    ///
    /// If there are 65,536 fields or more.
    #[inline]
    pub fn composite<I>(shape: Shape, fields: I) -> Self
    where
        I: IntoIterator<Item = Self, IntoIter: ExactSizeIterator>,
    {
        let header = Header::new(Kind::Composite, shape.ty, shape.flags, 0);
        Self::with_fields(header, fields.into_iter())
    }

    /// A record that holds resources must be one itself, to be a link in their chain of parents.
    pub fn record<I>(is_resource: bool, fields: I) -> Self
    where
        I: IntoIterator<Item = Self, IntoIter: ExactSizeIterator>,
    {
        let flags = if is_resource { flag::RESOURCE } else { 0 };
        Self::with_fields(Header::untyped(Kind::Record, flags, 0), fields.into_iter())
    }

    /// An empty slot of an account.
    pub fn root(address: u64) -> Self {
        let fields = [Self::address(address), Self::INVALID];
        Self::with_fields(Header::untyped(Kind::Root, 0, 0), fields.into_iter())
    }

    #[inline]
    pub fn as_composite(&self) -> Option<Composite<'_>> {
        self.object_if(Kind::Composite).map(Composite)
    }

    #[inline]
    pub fn as_record(&self) -> Option<Record<'_>> {
        self.object_if(Kind::Record).map(Composite)
    }

    #[inline]
    pub fn as_root(&self) -> Option<Root<'_>> {
        self.as_object()?.as_root()
    }

    #[inline]
    pub(super) fn blank_fields(header: Header) -> Self {
        let count = usize::from(header.count.get());
        let head = CompositeHead {
            container: ContainerHead::new(header),
            attachments: Child::new(None),
        };
        let object = object::allocate(head, count * size_of::<Self>());
        // SAFETY: there is room for the fields, and a value of zero bits is `INVALID`.
        unsafe {
            object.add(1).cast::<Self>().write_bytes(0, count);
            Self::from_object(object.cast())
        }
    }

    /// Inlined so that a known number of fields takes neither a loop nor clearing.
    #[inline(always)]
    fn with_fields(header: Header, fields: impl ExactSizeIterator<Item = Self>) -> Self {
        let count = u16::try_from(fields.len()).expect("the checker limits the number of fields");
        header.count.set(count);
        let value = Self::blank_fields(header);
        let composite = Composite(value.as_object().expect("it has fields"));
        for (slot, field) in fields.enumerate() {
            composite.adopt(&field);
            // SAFETY: the slot is this composite's, and holds nothing that needs a release.
            unsafe { composite.slot(slot).write(field) };
        }
        value
    }
}

impl<'a> Object<'a> {
    #[inline]
    pub fn as_composite(self) -> Option<Composite<'a>> {
        (self.kind() == Kind::Composite).then_some(Composite(self))
    }

    #[inline]
    pub(super) fn as_root(self) -> Option<Root<'a>> {
        (self.kind() == Kind::Root).then_some(Root(Composite(self)))
    }
}

impl<'a> Deref for Composite<'a> {
    type Target = Object<'a>;

    #[inline]
    fn deref(&self) -> &Object<'a> {
        &self.0
    }
}

impl<'a> Composite<'a> {
    #[inline]
    pub fn field_count(self) -> usize {
        self.header().count.get().into()
    }

    /// What the slot holds, which is `INVALID` if it is uninitialized or has been moved out.
    #[inline]
    pub fn field(self, slot: usize) -> Value {
        // SAFETY: all fields are initialized values.
        unsafe { self.slot(slot).as_ref().clone() }
    }

    pub fn fields(self) -> impl ExactSizeIterator<Item = Value> + DoubleEndedIterator + 'a {
        (0..self.field_count()).map(move |slot| self.field(slot))
    }

    #[inline]
    pub fn replace_field(self, slot: usize, value: Value) -> Value {
        // SAFETY: the slot is one of this composite's.
        unsafe { self.0.replace_slot(self.slot(slot), value) }
    }

    #[inline]
    pub fn set_field(self, slot: usize, value: Value) {
        self.replace_field(slot, value);
    }

    /// The array of its attachments, if it ever had one.
    #[inline]
    pub fn attachments(self) -> Option<Value> {
        let attachments = self.0.child(&self.composite_head().attachments);
        attachments.filter(|attachments| attachments.kind() == Kind::Array)
    }

    /// The base that an attachment has been linked to. A copy has none.
    pub fn linked_base(self) -> Option<Value> {
        let base = self.0.child(&self.composite_head().attachments);
        base.filter(|base| base.kind() == Kind::Composite)
    }

    /// Makes an attachment keep its base alive, without becoming its parent.
    pub fn link_base(self, base: Option<Composite<'_>>) {
        self.set_attachments(None);
        let base = base.and_then(|base| base.to_value().into_pointer());
        self.composite_head().attachments.set(base);
    }

    /// Returns the array that it had. That of a resource must be a resource too.
    pub fn set_attachments(self, attachments: Option<Value>) -> Option<Value> {
        self.0
            .replace_child(&self.composite_head().attachments, attachments)
    }

    #[inline]
    pub(super) fn composite_head(self) -> &'a CompositeHead {
        // SAFETY: composites, records and roots all start so.
        unsafe { self.0.pointer.cast().as_ref() }
    }

    #[inline]
    pub(super) fn slots(self) -> NonNull<[Value]> {
        // SAFETY: the fields follow the head in the same block.
        let first = unsafe { self.0.pointer.cast::<CompositeHead>().add(1) };
        NonNull::slice_from_raw_parts(first.cast(), self.field_count())
    }

    #[inline]
    fn slot(self, slot: usize) -> NonNull<Value> {
        assert!(slot < self.field_count(), "no such field");
        // SAFETY: it is in bounds.
        unsafe { self.slots().cast::<Value>().add(slot) }
    }
}

impl Root<'_> {
    const ADDRESS: usize = 0;
    const CONTENT: usize = 1;

    pub fn address(self) -> u64 {
        self.0.field(Self::ADDRESS).payload()
    }

    /// What the slot holds, or `INVALID`.
    #[inline]
    pub fn get(self) -> Value {
        self.0.field(Self::CONTENT)
    }

    /// Unlike other containers, a root also becomes the parent of a contract or structure.
    pub fn replace(self, value: Value) -> Value {
        let old = self.0.replace_field(Self::CONTENT, value.clone());
        if let Some(child) = value.as_object() {
            self.0.become_parent_of(child);
        }
        old
    }
}
