//! The end of a transaction: encodes what it loaded, and removes the records that nothing reaches.
//!
//! A paged container is *patched* if it is still backed by the records under its id, and otherwise
//! *rewritten*. Each record that is replaced gives up the containers that it referred to, and those
//! that were not patched lose whatever records the commit does not write again.

use std::collections::BTreeMap;
use std::ops::Range;

use foldhash::{HashMap, HashSet};
use mosso_types::TypeId;
use smallvec::SmallVec;

use super::bytes::malformed;
use super::chain::{self, Chain, Name};
use super::encode::{Encoded, Encoder, Place, entry_name, not_storable};
use super::format::{self, Body, ContainerId, MAX_INLINE_WEIGHT, Pagination, Stub, tag};
use super::keys::{self, Key, Slot, Space};
use super::paged::{self, Backing};
use super::schema::Role;
use super::slots;
use super::writes::{Writes, checked_weight};
use crate::value::{Array, Collection, Dictionary, Value};
use crate::{Abort, Context};

/// What a slot counts towards `storageUsed` beside its name and its value.
const SLOT_WEIGHT: u64 = 32;
/// The price of `storageUsed`, which encodes all that has been loaded from the account.
const MEASUREMENT_UNITS: u64 = 100;

/// The changes that the execution has made so far, which are charged for by their size.
pub fn commit(cx: &mut Context<'_>) -> Result<Writes, Abort> {
    let mut commit = Commit::new(cx, Mode::Write);
    commit.slots(|_| true)?;
    commit.remove_orphans()?;
    commit.write_bookkeeping()?;
    let mut writes = commit.writes;
    let price = writes.settle(cx.host)?;
    cx.charge(price)?;
    Ok(writes)
}

/// How much the account would store if the execution committed now.
pub fn storage_used(cx: &mut Context<'_>, address: u64) -> Result<u64, Abort> {
    cx.charge(MEASUREMENT_UNITS)?;
    let mut commit = Commit::new(cx, Mode::Measure);
    commit.slots(|other| other == address)?;
    commit.usage(address)
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Mode {
    Write,
    /// Only the weights are wanted.
    Measure,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Treatment {
    Patched,
    Rewritten,
}

pub(super) struct Commit<'a, 'cx> {
    pub(super) cx: &'a mut Context<'cx>,
    pub(super) mode: Mode,
    writes: Writes,
    treated: HashMap<ContainerId, Treatment>,
    /// The containers that replaced records referred to.
    orphans: Vec<Stub>,
    /// Directories and deployments, by prefix.
    chains: BTreeMap<Key, Chain>,
    /// By address.
    growth: BTreeMap<u64, i128>,
    next_container: Option<u64>,
}

impl<'a, 'cx> Commit<'a, 'cx> {
    fn new(cx: &'a mut Context<'cx>, mode: Mode) -> Self {
        Self {
            cx,
            mode,
            writes: Writes::default(),
            treated: HashMap::default(),
            orphans: Vec::new(),
            chains: BTreeMap::new(),
            growth: BTreeMap::new(),
            next_container: None,
        }
    }

    fn slots(&mut self, is_wanted: impl Fn(u64) -> bool) -> Result<(), Abort> {
        let open = self.cx.storage.slots.all();
        let is_due =
            |&position: &usize| is_wanted(open[position].address) && open[position].may_differ();
        let mut positions: SmallVec<[usize; 8]> = (0..open.len()).filter(is_due).collect();
        // The order decides which container gets which new id.
        positions.sort_unstable_by_key(|&position| &open[position].key[..]);
        positions
            .iter()
            .try_for_each(|&position| self.slot(position))
    }

    fn slot(&mut self, position: usize) -> Result<(), Abort> {
        let open = self.cx.storage.slots.at(position);
        let (key, stored_weight) = (&*Key::from_slice(&open.key), open.stored_weight);
        let (slot, value) = (Slot::of_key(open.address, open.space, key), open.value());
        if stored_weight.is_some_and(|weight| weight > MAX_INLINE_WEIGHT) {
            self.orphan_stubs_in(key)?;
        }
        let mut weight = None;
        if let Some(value) = value {
            let role = if slot.space == Space::Contract {
                Role::Contract
            } else {
                Role::Data
            };
            let encoded =
                Encoder::new(self, role).record(key, tag::MIXED, [(value, TypeId::ANY)], 0)?;
            self.writes.put(key, &encoded.body)?;
            weight = Some(encoded.weight);
        } else {
            self.writes.remove(key)?;
        }
        if weight == stored_weight {
            return Ok(());
        }
        let usage = |weight: Option<u64>| {
            weight.map_or(0, |weight| {
                i128::from(weight + SLOT_WEIGHT + slot.name.len() as u64)
            })
        };
        *self.growth.entry(slot.address).or_default() += usage(weight) - usage(stored_weight);
        if weight.is_some() != stored_weight.is_some() && slot.space.is_listed() {
            let is_new = weight.is_some();
            self.list(
                keys::directory(slot.address, slot.space),
                &slots::listed_name(slot.name),
                is_new,
            )?;
            if slot.space == Space::Code {
                self.list(
                    keys::deployments(slot.name),
                    &slot.address.to_be_bytes(),
                    is_new,
                )?;
            }
        }
        Ok(())
    }

    fn list(&mut self, prefix: Key, name: &[u8], is_new: bool) -> Result<(), Abort> {
        let chain = self
            .chains
            .entry(prefix)
            .or_insert_with_key(|prefix| Chain::new(prefix.clone()));
        if is_new {
            chain.push(self.cx.host, name)
        } else {
            chain.remove(self.cx.host, name)
        }
    }

    fn usage(&self, address: u64) -> Result<u64, Abort> {
        let stored = slots::read_counter(self.cx.host, &keys::usage(address))?;
        let usage = i128::from(stored) + self.growth.get(&address).unwrap_or(&0);
        u64::try_from(usage).map_err(|_| malformed("an account holds more than it states"))
    }

    fn write_bookkeeping(&mut self) -> Result<(), Abort> {
        for chain in self.chains.values() {
            for (name, node) in chain.touched() {
                match node {
                    Some(node) => self.writes.put(&chain.key(name), &node.record(&[]))?,
                    None => self.writes.remove(&chain.key(name))?,
                }
            }
        }
        for &address in self.growth.keys() {
            match self.usage(address)? {
                0 => self.writes.remove(&keys::usage(address))?,
                usage => self
                    .writes
                    .put(&keys::usage(address), &usage.to_le_bytes())?,
            }
        }
        let storage = &self.cx.storage;
        for (key, next) in [
            (
                keys::UUID_COUNTER,
                Some(self.cx.next_uuid).filter(|&next| next != 0),
            ),
            (keys::ADDRESS_COUNTER, storage.last_address),
            (keys::CONTAINER_COUNTER, self.next_container),
        ] {
            if let Some(next) = next {
                self.writes.put(key, &next.to_le_bytes())?;
            }
        }
        if let Some(fingerprint) = storage.fingerprint {
            self.writes.put(keys::CODE_FINGERPRINT, &fingerprint)?;
        }
        Ok(())
    }

    /// Writes the records of a heavy container.
    pub(super) fn container(
        &mut self,
        collection: Collection<'_>,
        place: &Place<'_>,
        depth: u32,
    ) -> Result<Stub, Abort> {
        let backing = Backing::of(collection);
        let stored = backing.as_ref().map(|backing| {
            let paging = backing.paging().borrow();
            (paging.stub.id, paging.ty)
        });
        let id = if collection.is_resource() {
            self.resource_container_id(collection, stored.map(|(id, _)| id))?
        } else {
            place.container_id()
        };
        let backing = backing.filter(|_| stored == Some((id, collection.ty())));
        let treatment = if backing.is_some() {
            Treatment::Patched
        } else {
            Treatment::Rewritten
        };
        if self.treated.insert(id, treatment).is_some() {
            return Err(not_storable("a resource that is in two places"));
        }
        let (weight, pagination) =
            match (collection.as_array(), collection.as_dictionary(), backing) {
                (Some(array), _, Some(backing)) => (
                    self.patch_array(array, &backing, depth)?,
                    Some(backing.pagination()),
                ),
                (Some(array), _, None) => {
                    let pagination = Pagination {
                        element_tag: format::element_tag(array.packing()),
                        start: self.cx.storage.starts.get(&id).copied().unwrap_or(0),
                    };
                    (
                        self.rewrite_array(array, id, pagination, depth)?,
                        Some(pagination),
                    )
                }
                (_, _, Some(backing)) => (self.patch_dictionary(&backing, depth)?, None),
                (_, Some(dictionary), None) => {
                    (self.rewrite_dictionary(dictionary, id, depth)?, None)
                }
                _ => unreachable!("a collection is an array or a dictionary"),
            };
        Ok(Stub {
            id,
            length: collection.total_len() as u64,
            weight,
            pagination,
        })
    }

    fn resource_container_id(
        &mut self,
        collection: Collection<'_>,
        stored: Option<ContainerId>,
    ) -> Result<ContainerId, Abort> {
        let unpaged = self.cx.storage.unpaged.get(&collection.identity());
        if let Some(id) = stored.or(unpaged.map(|&(_, id)| id)) {
            return Ok(id);
        }
        let number = match self.next_container {
            Some(number) => number,
            None => slots::read_counter(self.cx.host, keys::CONTAINER_COUNTER)?,
        };
        self.next_container = Some(number + 1);
        Ok(ContainerId(u128::from(number).to_be_bytes()))
    }

    fn patch_array(
        &mut self,
        array: Array<'_>,
        backing: &Backing,
        depth: u32,
    ) -> Result<u64, Abort> {
        let paging = backing.paging().borrow();
        let mut weight = paging.unloaded_weight;
        for (&number, &place) in &paging.pages {
            let key = keys::page(paging.stub.id, number);
            self.orphan_stubs_in(&key)?;
            let page = backing.shelved(place);
            match page.as_array().filter(|page| !page.is_empty()) {
                Some(page) => {
                    weight = checked_weight(weight + self.page(&key, array, page.iter(), depth)?)?
                }
                None => self.writes.remove(&key)?,
            }
        }
        Ok(weight)
    }

    fn rewrite_array(
        &mut self,
        array: Array<'_>,
        id: ContainerId,
        pagination: Pagination,
        depth: u32,
    ) -> Result<u64, Abort> {
        paged::load_array(self.cx, array)?;
        let mut weight = 0;
        for number in pagination.pages(array.len() as u64) {
            let indices = pagination.indices(number, array.len() as u64);
            let elements = indices.filter_map(|index| array.get(index));
            weight = checked_weight(
                weight + self.page(&keys::page(id, number), array, elements, depth)?,
            )?;
        }
        Ok(weight)
    }

    fn page(
        &mut self,
        key: &[u8],
        array: Array<'_>,
        elements: impl Iterator<Item = Value>,
        depth: u32,
    ) -> Result<u64, Abort> {
        let expected = paged::element_type(self.cx.types(), array.ty());
        let values = elements.map(|element| (element, expected));
        let element_tag = format::element_tag(array.packing());
        let encoded = Encoder::new(self, Role::Data).record(key, element_tag, values, depth)?;
        self.writes.put(key, &encoded.body)?;
        Ok(encoded.weight)
    }

    fn patch_dictionary(&mut self, backing: &Backing, depth: u32) -> Result<u64, Abort> {
        let paging = backing.paging().borrow();
        let stored = Chain::new(keys::container(paging.stub.id));
        let mut weight = paging.unloaded_weight;
        for (name, node) in paging.chain.touched() {
            let key = stored.key(name);
            let loaded = paging.entries.get(name);
            // A mere neighbour keeps its body, and the head of the chain has none.
            if (loaded.is_some() || node.is_none())
                && !name.is_empty()
                && let Some(old) = stored.get(self.cx.host, name)?
            {
                Body::open(&old.body)?.find_stubs(&mut self.orphans)?;
            }
            match (node, loaded) {
                (None, _) => self.writes.remove(&key)?,
                (Some(node), None) => self.writes.put(&key, &node.record(&node.body))?,
                (Some(node), Some((entry_key, place))) => {
                    let entry = (entry_key.clone(), backing.shelved(*place));
                    let encoded = self.entry(&key, paging.ty, entry, depth)?;
                    self.writes.put(&key, &node.record(&encoded.body))?;
                    weight = checked_weight(weight + encoded.weight)?;
                }
            }
        }
        Ok(weight)
    }

    fn rewrite_dictionary(
        &mut self,
        dictionary: Dictionary<'_>,
        id: ContainerId,
        depth: u32,
    ) -> Result<u64, Abort> {
        paged::load_dictionary(self.cx, dictionary)?;
        let names: Option<Vec<Name>> = dictionary
            .iter()
            .map(|(key, _)| entry_name(self.cx, &key))
            .collect();
        let names = names.ok_or_else(|| not_storable("such a key"))?;
        let name = |index: usize| names.get(index).map_or(&[][..], |name| name);
        let chain = Chain::new(keys::container(id));
        self.writes.put(
            &chain.key(&[]),
            &chain::link(name(names.len().wrapping_sub(1)), name(0), &[]),
        )?;
        let mut weight = 0;
        for (index, entry) in dictionary.iter().enumerate() {
            let key = chain.key(name(index));
            let encoded = self.entry(&key, dictionary.ty(), entry, depth)?;
            let record = chain::link(name(index.wrapping_sub(1)), name(index + 1), &encoded.body);
            self.writes.put(&key, &record)?;
            weight = checked_weight(weight + encoded.weight)?;
        }
        Ok(weight)
    }

    fn entry(
        &mut self,
        record_key: &[u8],
        dictionary: TypeId,
        (key, value): (Value, Value),
        depth: u32,
    ) -> Result<Encoded, Abort> {
        let (key_type, value_type) = paged::entry_types(self.cx.types(), dictionary);
        let values = [(key, key_type), (value, value_type)];
        Encoder::new(self, Role::Data).record(record_key, tag::MIXED, values, depth)
    }

    /// Notes the containers that a stored slot or page refers to, and says whether it exists.
    fn orphan_stubs_in(&mut self, key: &[u8]) -> Result<bool, Abort> {
        let Some(record) = self.cx.host.read_record(key)? else {
            return Ok(false);
        };
        Body::open(&record)?.find_stubs(&mut self.orphans)?;
        Ok(true)
    }

    fn remove_orphans(&mut self) -> Result<(), Abort> {
        let mut cleared = HashSet::default();
        while let Some(stub) = self.orphans.pop() {
            if self.treated.get(&stub.id) == Some(&Treatment::Patched) || !cleared.insert(stub.id) {
                continue;
            }
            match stub.pagination {
                Some(pagination) => self.remove_pages(stub.id, pagination.pages(stub.length))?,
                None => self.remove_entries(stub.id)?,
            }
        }
        Ok(())
    }

    fn remove_pages(&mut self, id: ContainerId, pages: Range<u64>) -> Result<(), Abort> {
        for key in pages.map(|number| keys::page(id, number)) {
            if !self.orphan_stubs_in(&key)? {
                return Err(malformed("a page is missing"));
            }
            self.writes.remove(&key)?;
        }
        Ok(())
    }

    fn remove_entries(&mut self, id: ContainerId) -> Result<(), Abort> {
        let chain = Chain::new(keys::container(id));
        for entry in chain.iter(self.cx.host) {
            let (name, node) = entry?;
            Body::open(&node.body)?.find_stubs(&mut self.orphans)?;
            self.writes.remove(&chain.key(&name))?;
        }
        self.writes.remove(&chain.key(&[]))
    }
}
