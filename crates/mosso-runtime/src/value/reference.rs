//! References: a counted pointer to the target, with the reference's type and the target's
//! generation in the tag.

use std::ptr::NonNull;

use mosso_types::TypeId;

use super::layout::{self, TAG_GENERATION_SHIFT, TAG_TYPE_MASK, flag};
use super::object::Header;
use super::{Cell, Composite, Kind, Object, Record, Value};

#[derive(Clone, Copy)]
pub struct Reference<'a>(&'a Value);

/// What a reference points to, whether or not it is still valid.
pub enum Referent<'a> {
    /// A composite, array or dictionary.
    Direct(Object<'a>),
    /// Any other value, an optional container included.
    Boxed(Value),
    /// What the storage layer needs to find the target again on each use.
    Located(Record<'a>),
}

impl Value {
    /// A reference of type `ty` that remembers the current generation of its target.
    #[inline]
    pub fn reference(ty: TypeId, target: Self) -> Self {
        let generation = target.as_object().map_or(0, Object::generation);
        let is_direct = target.wraps() == 0
            && matches!(
                target.kind(),
                Kind::Composite | Kind::Array | Kind::Dictionary
            );
        if is_direct {
            Self::reference_to(ty, generation, target)
        } else {
            Self::reference_to(ty, generation, Self::flagged_cell(target, flag::INDIRECT))
        }
    }

    /// A reference whose target is found through a record.
    ///
    /// # Panics
    ///
    /// If `locator` is not a record.
    pub fn located_reference(ty: TypeId, locator: Self) -> Self {
        let record = locator.as_record().expect("a locator is a record");
        record.header().set(flag::INDIRECT, true);
        Self::reference_to(ty, 0, locator)
    }

    #[inline]
    fn reference_to(ty: TypeId, generation: u32, object: Self) -> Self {
        let generation = u64::from(generation) << TAG_GENERATION_SHIFT;
        let object = std::mem::ManuallyDrop::new(object);
        let tag = layout::typed_tag(Kind::Reference, ty) | generation;
        Self::from_bits(tag, object.payload)
    }

    #[inline]
    pub fn as_reference(&self) -> Option<Reference<'_>> {
        (self.kind() == Kind::Reference).then_some(Reference(self))
    }

    /// The same reference, in the same optionals, with another type. Other values stay as they are.
    #[inline]
    pub fn with_reference_type(mut self, ty: TypeId) -> Self {
        if self.kind() == Kind::Reference {
            self.tag = (self.tag & !TAG_TYPE_MASK) | layout::typed_tag(Kind::Reference, ty);
        }
        self
    }
}

impl<'a> Reference<'a> {
    /// The reference's own type, which says what it is authorized for.
    #[inline]
    pub fn ty(self) -> TypeId {
        self.0.type_in_tag()
    }

    /// The generation that the target had when the reference was made.
    #[inline]
    pub fn generation(self) -> u32 {
        (self.0.tag >> TAG_GENERATION_SHIFT) as u32
    }

    #[inline]
    pub fn referent(self) -> Referent<'a> {
        // SAFETY: the reference keeps its object alive, and each arm has checked the kind.
        unsafe {
            let object: NonNull<Header> = super::pointer_from_payload(self.0.payload);
            match object.as_ref().kind {
                Kind::Cell => Referent::Boxed(Cell::new(object).get()),
                Kind::Record => Referent::Located(Composite(Object::new(object))),
                _ => Referent::Direct(Object::new(object)),
            }
        }
    }
}
