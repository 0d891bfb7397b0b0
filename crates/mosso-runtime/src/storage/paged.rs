//! Arrays and dictionaries that stay in the ledger, and load only the pages or entries in use.
//!
//! The backing of such a collection is a record of two things: a [`Paging`], and a *shelf*, an
//! array of what has been loaded. Through them a loaded resource has the collection as an ancestor.

use std::cell::RefCell;
use std::collections::BTreeMap;

use mosso_types::{TypeId, TypeKind, Types};

use super::bytes::{RecordBytes, malformed};
use super::chain::{Chain, Cursor, Name};
use super::decode::Decoder;
use super::encode::entry_name;
use super::format::{Pagination, Stub, tag};
use super::keys;
use crate::value::{Array, Collection, Dictionary, Shape, Value, heap};
use crate::{Abort, Context};

/// About what [`Paging`] keeps outside the heap for each page or entry.
const BOOKKEEPING_BYTES: usize = 256;

pub(super) struct Paging {
    pub(super) stub: Stub,
    /// The collection's type in the ledger.
    pub(super) ty: TypeId,
    /// The weight of all that is not loaded.
    pub(super) unloaded_weight: u64,
    /// As in the stub, but for the elements that have been removed from the front.
    pagination: Option<Pagination>,
    /// Where on the shelf each loaded page is, by number.
    pub(super) pages: BTreeMap<u64, usize>,
    /// The key of each loaded entry, and where on the shelf its value is.
    pub(super) entries: BTreeMap<Name, (Value, usize)>,
    pub(super) chain: Chain,
    vacancies: Vec<usize>,
}

pub(super) struct Backing {
    paging: Value,
    shelf: Value,
}

/// Makes a new, empty collection stand for the stored one.
pub(super) fn back(cx: &mut Context<'_>, value: Value, stub: Stub) -> Result<Value, Abort> {
    let collection = value.as_collection().expect("only collections are paged");
    heap::count_outside(size_of::<Paging>())?;
    let paging = Value::native(RefCell::new(Paging {
        stub,
        ty: collection.ty(),
        unloaded_weight: stub.weight,
        pagination: stub.pagination,
        pages: BTreeMap::new(),
        entries: BTreeMap::new(),
        chain: Chain::new(keys::container(stub.id)),
        vacancies: Vec::new(),
    }));
    let shelf = Value::array(Shape::new(TypeId::ANY, None, collection.is_resource()));
    collection.set_backing(Some(Value::record(
        collection.is_resource(),
        [paging, shelf],
    )));
    collection.set_paged_len(stub.length as usize);
    if cx.world.outlives_aborts {
        cx.storage.paged.push(value.clone());
    }
    Ok(value)
}

/// Whether equal keys of this dictionary type have equal bytes, as paging needs.
pub(super) fn has_plain_keys(types: &Types, dictionary: TypeId) -> bool {
    let key = entry_types(types, dictionary).0;
    match *types.kind(key) {
        TypeKind::Composite(id) => types.nominal(id).enumeration().is_some(),
        TypeKind::Number(_) | TypeKind::AbstractNumber(_) | TypeKind::Path(_) => true,
        TypeKind::Bool | TypeKind::Address | TypeKind::String | TypeKind::Character => true,
        TypeKind::MetaType | TypeKind::HashableStruct => true,
        _ => false,
    }
}

pub(super) fn element_type(types: &Types, array: TypeId) -> TypeId {
    match *types.kind(array) {
        TypeKind::Array { element, .. } => element,
        _ => TypeId::NEVER,
    }
}

pub(super) fn entry_types(types: &Types, dictionary: TypeId) -> (TypeId, TypeId) {
    match *types.kind(dictionary) {
        TypeKind::Dictionary { key, value } => (key, value),
        _ => (TypeId::NEVER, TypeId::NEVER),
    }
}

impl Backing {
    pub(super) fn of(collection: Collection<'_>) -> Option<Self> {
        let backing = collection.backing()?;
        let record = backing.as_record()?;
        Some(Self {
            paging: record.field(0),
            shelf: record.field(1),
        })
    }

    fn of_paged(collection: Collection<'_>) -> Self {
        Self::of(collection).expect("the collection is paged")
    }

    /// Decoding may run a program's `hashValue`, so no borrow may last across it.
    pub(super) fn paging(&self) -> &RefCell<Paging> {
        self.paging
            .as_native()
            .expect("a backing starts with its paging")
    }

    pub(super) fn shelved(&self, place: usize) -> Value {
        self.shelf().get(place).expect("the place is on the shelf")
    }

    fn shelf(&self) -> Array<'_> {
        self.shelf.as_array().expect("a backing has a shelf")
    }

    fn shelve(&self, value: Value) -> Result<usize, Abort> {
        if let Some(place) = self.paging().borrow_mut().vacancies.pop() {
            self.shelf().replace(place, value);
            return Ok(place);
        }
        heap::count_outside(BOOKKEEPING_BYTES)?;
        self.shelf().push(value)?;
        Ok(self.shelf().len() - 1)
    }

    fn note_loaded(&self, weight: u64) -> Result<(), Abort> {
        let unloaded = &mut self.paging().borrow_mut().unloaded_weight;
        *unloaded = unloaded
            .checked_sub(weight)
            .ok_or_else(|| malformed("a part outweighs the whole"))?;
        Ok(())
    }

    /// How the array is cut now.
    pub(super) fn pagination(&self) -> Pagination {
        self.paging().borrow().pagination.expect("it is an array")
    }

    /// The page that holds or will hold this index, and the index within it.
    fn page_of(&self, cx: &mut Context<'_>, index: usize) -> Result<(Value, usize), Abort> {
        let number = self.pagination().page_of(index as u64);
        let offset = index - self.pagination().indices(number, index as u64).start;
        if let Some(&place) = self.paging().borrow().pages.get(&number) {
            return Ok((self.shelved(place), offset));
        }
        let (page, weight) = self.read_page(cx, number)?;
        self.note_loaded(weight)?;
        let place = self.shelve(page.clone())?;
        self.paging().borrow_mut().pages.insert(number, place);
        Ok((page, offset))
    }

    /// A page as the ledger has it, and its weight. Past the end it is empty.
    fn read_page(&self, cx: &mut Context<'_>, number: u64) -> Result<(Value, u64), Abort> {
        let (stub, ty) = (self.paging().borrow().stub, self.paging().borrow().ty);
        let pagination = stub.pagination.expect("it is an array");
        let count = pagination.indices(number, stub.length).len();
        let value = Value::array(Shape::of(cx.types(), ty));
        if count == 0 {
            return Ok((value, 0));
        }
        let record = cx.host.read_record(&keys::page(stub.id, number))?;
        let record =
            RecordBytes::from_slice(&record.ok_or_else(|| malformed("a page is missing"))?);
        let element = element_type(cx.types(), ty);
        let mut decoder = Decoder::open(cx, &record, pagination.element_tag, count)?;
        let page = as_page(&value);
        page.reserve_exact(count)?;
        for _ in 0..count {
            page.push(decoder.next(element)?)?;
        }
        decoder.body.reader.finish()?;
        let weight = decoder.body.weight;
        Ok((value, weight))
    }

    /// Where on the shelf the value of this entry is, once it is loaded.
    fn place_of(&self, cx: &mut Context<'_>, name: &Name) -> Result<Option<usize>, Abort> {
        let mut paging = self.paging().borrow_mut();
        if let Some(&(_, place)) = paging.entries.get(name) {
            return Ok(Some(place));
        }
        let Some(node) = paging.chain.touch(cx.host, name)? else {
            return Ok(None);
        };
        let body = node.body.clone();
        drop(paging);
        let (key, value, weight) = self.read_entry(cx, name, &body)?;
        self.note_loaded(weight)?;
        let place = self.shelve(value)?;
        self.paging()
            .borrow_mut()
            .entries
            .insert(name.clone(), (key, place));
        Ok(Some(place))
    }

    fn read_entry(
        &self,
        cx: &mut Context<'_>,
        name: &Name,
        body: &[u8],
    ) -> Result<(Value, Value, u64), Abort> {
        let (key_type, value_type) = entry_types(cx.types(), self.paging().borrow().ty);
        let mut decoder = Decoder::open(cx, body, tag::MIXED, 2)?;
        let (key, value) = (decoder.next(key_type)?, decoder.next(value_type)?);
        decoder.body.reader.finish()?;
        let weight = decoder.body.weight;
        drop(decoder);
        if entry_name(cx, &key).as_ref() != Some(name) {
            return Err(malformed("an entry is filed under another key"));
        }
        Ok((key, value, weight))
    }

    /// Visits the entries in order, with their stored bodies.
    fn for_each_entry(
        &self,
        cx: &mut Context<'_>,
        length: usize,
        mut visit: impl FnMut(&mut Context<'_>, &Name, &[u8]) -> Result<(), Abort>,
    ) -> Result<(), Abort> {
        let mut cursor = Cursor::default();
        let mut count = 0;
        loop {
            let next = cursor.advance(&self.paging().borrow().chain, cx.host)?;
            let Some((name, node)) = next else { break };
            visit(cx, &name, &node.body)?;
            count += 1;
        }
        if count != length {
            return Err(malformed("a dictionary has another length than it states"));
        }
        Ok(())
    }

    fn loaded_entry(&self, name: &Name) -> Option<(Value, usize)> {
        self.paging().borrow().entries.get(name).cloned()
    }

    /// Ends the paging of a collection that is about to get all of its elements.
    fn release(&self, cx: &mut Context<'_>, collection: Collection<'_>) {
        collection.set_backing(None);
        collection.set_paged_len(0);
        if collection.is_resource() {
            let id = self.paging().borrow().stub.id;
            cx.storage
                .unpaged
                .insert(collection.identity(), (collection.to_value(), id));
        }
    }
}

fn as_page(value: &Value) -> Array<'_> {
    value.as_array().expect("a page is an array")
}

/// An element of a paged array. The index has been checked.
pub(crate) fn array_get(
    cx: &mut Context<'_>,
    array: Array<'_>,
    index: usize,
) -> Result<Value, Abort> {
    let (page, offset) = Backing::of_paged(*array).page_of(cx, index)?;
    Ok(as_page(&page)
        .get(offset)
        .expect("the index has been checked"))
}

pub(crate) fn array_replace(
    cx: &mut Context<'_>,
    array: Array<'_>,
    index: usize,
    value: Value,
) -> Result<Value, Abort> {
    let (page, offset) = Backing::of_paged(*array).page_of(cx, index)?;
    Ok(as_page(&page).replace(offset, value))
}

pub(crate) fn array_push(
    cx: &mut Context<'_>,
    array: Array<'_>,
    value: Value,
) -> Result<(), Abort> {
    let (page, _) = Backing::of_paged(*array).page_of(cx, array.paged_len())?;
    as_page(&page).push(value)?;
    array.set_paged_len(array.paged_len() + 1);
    Ok(())
}

/// Removes the last element of a paged array that is not empty.
pub(crate) fn array_pop(cx: &mut Context<'_>, array: Array<'_>) -> Result<Value, Abort> {
    let last = array.paged_len() - 1;
    let (page, _) = Backing::of_paged(*array).page_of(cx, last)?;
    array.set_paged_len(last);
    Ok(as_page(&page)
        .pop()
        .expect("the last page has the last element"))
}

/// Removes the first element of a paged array that is not empty.
pub(crate) fn array_pop_first(cx: &mut Context<'_>, array: Array<'_>) -> Result<Value, Abort> {
    let backing = Backing::of_paged(*array);
    let (page, _) = backing.page_of(cx, 0)?;
    if let Some(pagination) = &mut backing.paging().borrow_mut().pagination {
        pagination.start += 1;
    }
    array.set_paged_len(array.paged_len() - 1);
    Ok(as_page(&page).remove(0))
}

/// Makes the array hold its elements itself, which may be paged in their turn.
pub(crate) fn load_array(cx: &mut Context<'_>, array: Array<'_>) -> Result<(), Abort> {
    let Some(backing) = Backing::of(*array) else {
        return Ok(());
    };
    // Nothing changes until all has been read, so a failure leaves the array whole.
    let length = array.paged_len();
    let mut pages = Vec::new();
    for number in backing.pagination().pages(length as u64) {
        let place = backing.paging().borrow().pages.get(&number).copied();
        pages.push(match place {
            Some(place) => backing.shelved(place),
            None => backing.read_page(cx, number)?.0,
        });
    }
    heap::check_room(length * array.width())?;
    let id = backing.paging().borrow().stub.id;
    cx.storage.starts.insert(id, backing.pagination().start);
    backing.release(cx, *array);
    array.reserve_exact(length)?;
    for page in pages {
        let page = as_page(&page);
        array.extend_from(page, 0..page.len())?;
    }
    Ok(())
}

pub(crate) fn dictionary_get(
    cx: &mut Context<'_>,
    dictionary: Dictionary<'_>,
    key: &Value,
) -> Result<Option<Value>, Abort> {
    let backing = Backing::of_paged(*dictionary);
    let Some(name) = entry_name(cx, key) else {
        return Ok(None);
    };
    Ok(backing
        .place_of(cx, &name)?
        .map(|place| backing.shelved(place)))
}

/// Whether a paged dictionary has the key. Loads no value.
pub(crate) fn dictionary_contains(
    cx: &mut Context<'_>,
    dictionary: Dictionary<'_>,
    key: &Value,
) -> Result<bool, Abort> {
    let backing = Backing::of_paged(*dictionary);
    let Some(name) = entry_name(cx, key) else {
        return Ok(false);
    };
    Ok(backing
        .paging()
        .borrow()
        .chain
        .get(cx.host, &name)?
        .is_some())
}

/// Stores a value under a key of the dictionary's key type, and returns the one that it had.
pub(crate) fn dictionary_insert(
    cx: &mut Context<'_>,
    dictionary: Dictionary<'_>,
    key: Value,
    value: Value,
) -> Result<Option<Value>, Abort> {
    let backing = Backing::of_paged(*dictionary);
    let name = entry_name(cx, &key).ok_or_else(|| super::encode::not_storable("such a key"))?;
    if let Some(place) = backing.place_of(cx, &name)? {
        return Ok(Some(backing.shelf().replace(place, value)));
    }
    let place = backing.shelve(value)?;
    let mut paging = backing.paging().borrow_mut();
    paging.chain.push(cx.host, &name)?;
    paging.entries.insert(name, (key, place));
    dictionary.set_paged_len(dictionary.paged_len() + 1);
    Ok(None)
}

pub(crate) fn dictionary_remove(
    cx: &mut Context<'_>,
    dictionary: Dictionary<'_>,
    key: &Value,
) -> Result<Option<Value>, Abort> {
    let backing = Backing::of_paged(*dictionary);
    let Some(name) = entry_name(cx, key) else {
        return Ok(None);
    };
    let Some(place) = backing.place_of(cx, &name)? else {
        return Ok(None);
    };
    let length = dictionary.paged_len().checked_sub(1);
    dictionary.set_paged_len(length.ok_or_else(|| malformed("a dictionary has too many entries"))?);
    let mut paging = backing.paging().borrow_mut();
    paging.chain.remove(cx.host, &name)?;
    paging.entries.remove(&name);
    paging.vacancies.push(place);
    Ok(Some(backing.shelf().replace(place, Value::INVALID)))
}

/// The keys of a paged dictionary, in order. Loads no value.
pub(crate) fn dictionary_keys(
    cx: &mut Context<'_>,
    dictionary: Dictionary<'_>,
) -> Result<Vec<Value>, Abort> {
    let backing = Backing::of_paged(*dictionary);
    let key_type = entry_types(cx.types(), backing.paging().borrow().ty).0;
    let mut keys = Vec::new();
    backing.for_each_entry(cx, dictionary.paged_len(), |cx, name, body| {
        keys.push(match backing.loaded_entry(name) {
            Some((key, _)) => key,
            None => Decoder::open(cx, body, tag::MIXED, 2)?.next(key_type)?,
        });
        Ok(())
    })?;
    Ok(keys)
}

/// Makes the dictionary hold its entries itself, whose values may be paged in their turn.
pub(crate) fn load_dictionary(
    cx: &mut Context<'_>,
    dictionary: Dictionary<'_>,
) -> Result<(), Abort> {
    let Some(backing) = Backing::of(*dictionary) else {
        return Ok(());
    };
    let mut entries = Vec::new();
    backing.for_each_entry(cx, dictionary.paged_len(), |cx, name, body| {
        entries.push(match backing.loaded_entry(name) {
            Some((key, place)) => (key, backing.shelved(place)),
            None => backing
                .read_entry(cx, name, body)
                .map(|(key, value, _)| (key, value))?,
        });
        Ok(())
    })?;
    backing.release(cx, *dictionary);
    dictionary.reserve(entries.len())?;
    entries
        .into_iter()
        .try_for_each(|(key, value)| Ok(dictionary.push(key, value)?))
}
