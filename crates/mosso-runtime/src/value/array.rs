//! Arrays, whose scalar elements are packed at their natural width.

use std::cell::Cell;
use std::mem::ManuallyDrop;
use std::ops::{Deref, Range};
use std::ptr::NonNull;

use mosso_types::TypeId;

use super::kind::HEAP_BIT;
use super::object::{self, CollectionHead, Header};
use super::{Collection, Kind, Object, OutOfMemory, Shape, Value, layout};

#[repr(C)]
pub(super) struct ArrayObject {
    pub(super) collection: CollectionHead,
    /// The kind of packed elements, or `Invalid` if the buffer holds whole values.
    pub(super) packing: Cell<Kind>,
    /// The places before `data` that removals at the front have left. They are part of the buffer,
    /// but not of the capacity.
    pub(super) skipped: Cell<usize>,
}

/// An array. Its methods see only the elements that it holds itself, not paged ones.
///
/// They panic on a value that is not of a packed array's element type.
#[derive(Clone, Copy)]
pub struct Array<'a>(Collection<'a>);

impl Value {
    /// An empty array without a buffer.
    #[inline]
    pub fn array(shape: Shape) -> Self {
        let array = ArrayObject {
            collection: CollectionHead::new(Kind::Array, shape),
            packing: Cell::new(shape.packing),
            skipped: Cell::new(0),
        };
        // SAFETY: the object is new.
        unsafe { Self::from_object(object::allocate(array, 0).cast()) }
    }

    #[inline]
    pub fn array_of(
        shape: Shape,
        elements: impl IntoIterator<Item = Self>,
    ) -> Result<Self, OutOfMemory> {
        let value = Self::array(shape);
        let array = value.as_array().expect("it was just made");
        let elements = elements.into_iter();
        array.reserve_exact(elements.size_hint().0)?;
        for element in elements {
            array.push(element)?;
        }
        Ok(value)
    }

    /// An array of `UInt8`, whose type is `ty`.
    pub fn byte_array(ty: TypeId, bytes: &[u8]) -> Result<Self, OutOfMemory> {
        let value = Self::array(Shape::new(ty, Some(Kind::UInt8), false));
        let array = value.as_array().expect("it was just made");
        array.reserve_exact(bytes.len())?;
        let source = NonNull::from(bytes).cast();
        // SAFETY: the buffer has room for the bytes, and each is a valid element.
        unsafe { array.data().copy_from_nonoverlapping(source, bytes.len()) };
        array.collection_head().len.set(bytes.len());
        Ok(value)
    }

    #[inline]
    pub fn as_array(&self) -> Option<Array<'_>> {
        self.object_if(Kind::Array).map(Collection).map(Array)
    }
}

impl<'a> Object<'a> {
    #[inline]
    pub fn as_array(self) -> Option<Array<'a>> {
        (self.kind() == Kind::Array).then_some(Array(Collection(self)))
    }
}

impl<'a> Deref for Array<'a> {
    type Target = Collection<'a>;

    #[inline]
    fn deref(&self) -> &Collection<'a> {
        &self.0
    }
}

impl<'a> Array<'a> {
    #[inline]
    pub fn shape(self) -> Shape {
        Shape::new(self.ty(), self.packing(), self.is_resource())
    }

    /// The kind of the elements, if they are packed.
    #[inline]
    pub fn packing(self) -> Option<Kind> {
        Some(self.object().packing.get()).filter(|&kind| kind != Kind::Invalid)
    }

    /// The bytes that each element takes.
    #[inline]
    pub fn width(self) -> usize {
        let packing = self.object().packing.get();
        packing.packed_width().unwrap_or(size_of::<Value>())
    }

    #[inline]
    pub fn get(self, index: usize) -> Option<Value> {
        // SAFETY: the element is initialized, and its clone has a count of its own.
        (index < self.len()).then(|| unsafe { (*self.peek(index)).clone() })
    }

    /// The elements, for as long as the array has more.
    pub fn iter(self) -> impl Iterator<Item = Value> + 'a {
        (0..self.len()).map_while(move |index| self.get(index))
    }

    #[inline]
    pub fn replace(self, index: usize, value: Value) -> Value {
        assert!(index < self.len(), "no such element");
        self.check_fit(&value);
        // SAFETY: the old element is moved out, and its place filled at once.
        unsafe {
            let old = self.move_out(index);
            self.move_in(index, value);
            old
        }
    }

    #[inline]
    pub fn push(self, value: Value) -> Result<(), OutOfMemory> {
        self.check_fit(&value);
        self.reserve(1)?;
        let len = self.len();
        // SAFETY: there is room for one more.
        unsafe { self.move_in(len, value) };
        self.collection_head().len.set(len + 1);
        Ok(())
    }

    #[inline]
    pub fn pop(self) -> Option<Value> {
        let last = self.len().checked_sub(1)?;
        self.collection_head().len.set(last);
        // SAFETY: the element is initialized, and no longer part of the array.
        Some(unsafe { self.move_out(last) })
    }

    pub fn insert(self, index: usize, value: Value) -> Result<(), OutOfMemory> {
        let len = self.len();
        assert!(index <= len, "no such position");
        self.check_fit(&value);
        self.reserve(1)?;
        // SAFETY: there is room to shift the rest up, and the gap is filled at once.
        unsafe {
            self.shift(index..len, index + 1);
            self.move_in(index, value);
        }
        self.collection_head().len.set(len + 1);
        Ok(())
    }

    /// Takes constant time at either end, so an array can serve as a queue.
    pub fn remove(self, index: usize) -> Value {
        let len = self.len();
        assert!(index < len, "no such element");
        self.collection_head().len.set(len - 1);
        // SAFETY: the element is moved out, and the rest closes the gap.
        unsafe {
            let old = self.move_out(index);
            if index == 0 {
                self.skip_first_place();
            } else {
                self.shift(index + 1..len, index);
            }
            old
        }
    }

    /// # Safety
    ///
    /// The first place has been vacated, and the length no longer counts it.
    unsafe fn skip_first_place(self) {
        let (head, skipped) = (self.collection_head(), &self.object().skipped);
        // SAFETY: the buffer has at least that one place.
        head.data.set(unsafe { self.address_of(1) });
        head.capacity.set(head.capacity.get() - 1);
        skipped.set(skipped.get() + 1);
    }

    /// Makes the skipped places part of the capacity again, by moving `len` elements down.
    ///
    /// # Safety
    ///
    /// No more than `len` elements are initialized.
    #[inline]
    unsafe fn rewind(self, len: usize) {
        let (head, skipped) = (self.collection_head(), self.object().skipped.take());
        if skipped > 0 {
            // SAFETY: the skipped places are in the same buffer.
            unsafe {
                head.data.set(self.data().sub(skipped * self.width()));
                self.shift(skipped..skipped + len, 0);
            }
            head.capacity.set(head.capacity.get() + skipped);
        }
    }

    /// # Safety
    ///
    /// The elements have been released, and the array is not used again.
    #[inline]
    pub(super) unsafe fn free_storage(self) {
        // SAFETY: passed on from the caller.
        unsafe {
            self.rewind(0);
            self.collection_head().free_buffer(self.width());
        }
    }

    /// Appends elements of `source`, which may be this array, sharing their objects.
    pub fn extend_from(self, source: Array<'_>, range: Range<usize>) -> Result<(), OutOfMemory> {
        assert!(range.end <= source.len(), "no such elements");
        self.reserve(range.len())?;
        let is_plain = self.packing().is_some() && self.packing() == source.packing();
        if range.is_empty() || !is_plain || source.has_big_number(range.clone()) {
            return (range.filter_map(|index| source.get(index)))
                .try_for_each(|element| self.push(element));
        }
        // SAFETY: the elements are plain bytes of one width, and go to the room past the end.
        unsafe {
            let (from, to) = (source.address_of(range.start), self.address_of(self.len()));
            to.copy_from_nonoverlapping(from, range.len() * self.width());
        }
        self.collection_head().len.set(self.len() + range.len());
        Ok(())
    }

    /// The index of the first element that equals a value of their kind with this payload.
    pub fn position_of_word(self, payload: u64) -> Option<usize> {
        // SAFETY: the elements are initialized integers of this width.
        unsafe {
            match self.width() {
                1 => self.lanes().iter().position(|&it: &u8| it == payload as u8),
                2 => self
                    .lanes()
                    .iter()
                    .position(|&it: &u16| it == payload as u16),
                4 => self
                    .lanes()
                    .iter()
                    .position(|&it: &u32| it == payload as u32),
                8 => self.lanes().iter().position(|&it: &u64| it == payload),
                _ => self.iter().position(|it| it.payload == payload),
            }
        }
    }

    /// # Safety
    ///
    /// The elements are packed as `T`, and the array does not change while they are borrowed.
    #[inline]
    unsafe fn lanes<T>(&self) -> &[T] {
        // SAFETY: the buffer starts with that many elements.
        unsafe { NonNull::slice_from_raw_parts(self.data().cast(), self.len()).as_ref() }
    }

    /// The contents of an array whose elements are all `UInt8`.
    pub fn to_bytes(self) -> Option<Vec<u8>> {
        if self.packing() == Some(Kind::UInt8) {
            // SAFETY: they are packed as bytes.
            return Some(unsafe { self.lanes() }.to_vec());
        }
        let byte = |value: Value| (value.kind() == Kind::UInt8).then_some(value.payload() as u8);
        self.iter().map(byte).collect()
    }

    /// Makes room for more elements, and for twice its length if there is too little.
    #[inline]
    pub fn reserve(self, additional: usize) -> Result<(), OutOfMemory> {
        let capacity = self.collection_head().capacity.get();
        if additional <= capacity - self.len() {
            return Ok(());
        }
        let least = layout::FIRST_BUFFER_SIZE / self.width();
        self.reserve_exact(additional.max(self.len()).max(least))
    }

    #[inline]
    pub fn reserve_exact(self, additional: usize) -> Result<(), OutOfMemory> {
        let head = self.collection_head();
        let needed = self.len().checked_add(additional).ok_or(OutOfMemory)?;
        if needed > head.capacity.get() {
            // SAFETY: these are all of its elements.
            unsafe { self.rewind(self.len()) };
        }
        if needed <= head.capacity.get() {
            return Ok(());
        }
        head.grow(needed, self.width())
    }

    /// There is nearly never one, and this test is vectorized.
    #[inline]
    pub(super) fn has_big_number(self, range: Range<usize>) -> bool {
        if !matches!(self.packing(), Some(Kind::Int | Kind::UInt)) {
            return false;
        }
        // SAFETY: they are packed as words.
        let words: &[u64] = unsafe { self.lanes() };
        words[range].iter().fold(0, |bits, word| bits | word) & 1 == 1
    }

    /// Visits the objects in a packed array of `Int` or `UInt`. `visit` must not change it.
    #[inline]
    pub(super) fn for_each_big_number(self, visit: impl FnMut(NonNull<Header>)) {
        if self.has_big_number(0..self.len()) {
            // SAFETY: they are packed as words.
            let words: &[u64] = unsafe { self.lanes() };
            let big = words.iter().filter(|&word| word & 1 == 1);
            // SAFETY: an odd word is the payload of a big number.
            big.map(|&word| unsafe { super::pointer_from_payload(word) })
                .for_each(visit);
        }
    }

    #[inline]
    fn object(self) -> &'a ArrayObject {
        // SAFETY: the handle is an array's.
        unsafe { self.pointer.cast().as_ref() }
    }

    #[inline]
    pub(super) fn data(self) -> NonNull<u8> {
        self.collection_head().data.get()
    }

    #[inline]
    fn check_fit(self, value: &Value) {
        if let Some(kind) = self.packing() {
            let small_tag = value.tag() & !(u64::from(value.kind().is_big()) * HEAP_BIT as u64);
            assert!(small_tag == kind as u64, "{value:?} is no {kind:?}");
        }
    }

    /// # Safety
    ///
    /// `index` is at most the capacity.
    #[inline]
    unsafe fn address_of(self, index: usize) -> NonNull<u8> {
        // SAFETY: passed on from the caller.
        unsafe { self.data().add(index * self.width()) }
    }

    /// # Safety
    ///
    /// The range and its new place are within the capacity.
    unsafe fn shift(self, range: Range<usize>, to: usize) {
        // SAFETY: passed on from the caller.
        unsafe {
            let from = self.address_of(range.start);
            from.copy_to(self.address_of(to), range.len() * self.width());
        }
    }

    /// The bits of an element, without a count.
    ///
    /// # Safety
    ///
    /// The element is initialized.
    #[inline]
    pub(super) unsafe fn peek(self, index: usize) -> ManuallyDrop<Value> {
        let kind = self.object().packing.get();
        // SAFETY: the element was written at this width.
        let payload = unsafe {
            let place = self.address_of(index);
            match (kind, self.width()) {
                (Kind::Invalid, _) => return place.cast().read(),
                (Kind::Int8, _) => place.cast::<i8>().read() as u64,
                (Kind::Int16, _) => place.cast::<i16>().read() as u64,
                (Kind::Int32, _) => place.cast::<i32>().read() as u64,
                (_, 1) => place.read().into(),
                (_, 2) => place.cast::<u16>().read().into(),
                (_, 4) => place.cast::<u32>().read().into(),
                _ => place.cast::<u64>().read(),
            }
        };
        let is_big = matches!(kind, Kind::Int | Kind::UInt) && payload & 1 == 1;
        let tag = kind as u8 | if is_big { HEAP_BIT } else { 0 };
        ManuallyDrop::new(Value::from_bits(tag.into(), payload))
    }

    /// # Safety
    ///
    /// The element is initialized, and counts as uninitialized afterwards.
    #[inline]
    unsafe fn move_out(self, index: usize) -> Value {
        // SAFETY: passed on from the caller.
        let value = ManuallyDrop::into_inner(unsafe { self.peek(index) });
        self.disown(&value);
        value
    }

    /// # Safety
    ///
    /// The place is uninitialized and within the capacity, and the value has passed `check_fit`.
    #[inline]
    unsafe fn move_in(self, index: usize, value: Value) {
        self.adopt(&value);
        let value = ManuallyDrop::new(value);
        // SAFETY: passed on from the caller.
        unsafe {
            let place = self.address_of(index);
            match self.width() {
                1 => place.write(value.payload as u8),
                2 => place.cast().write(value.payload as u16),
                4 => place.cast().write(value.payload as u32),
                8 => place.cast().write(value.payload),
                _ => place.cast().write(value),
            }
        }
    }
}
