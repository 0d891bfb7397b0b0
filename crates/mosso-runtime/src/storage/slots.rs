//! The slots of accounts as one execution sees them, and the ledger's counters.

use std::collections::{BTreeSet, VecDeque};

use foldhash::HashMap;
use mosso_types::{TypeId, TypeKind};
use rustc_hash::FxHashMap;

use super::Records;
use super::bytes::{Reader, RecordBytes, WriteBytes, malformed};
use super::chain::{Chain, Name};
use super::decode::Decoder;
use super::format::{ContainerId, tag};
use super::keys::{self, Slot, Space};
use super::open::{OpenSlot, OpenSlots};
use super::writes::checked_weight;
use super::{paged, schema};
use crate::value::{Record, Value, heap};
use crate::{Abort, Context};

/// What an execution has read from the ledger, or will write to it.
#[derive(Default)]
pub(crate) struct Storage {
    pub(super) slots: OpenSlots,
    /// The ids of containers of resources that were paged and are now loaded, by identity. The
    /// value keeps another object from taking that identity.
    pub(super) unpaged: FxHashMap<usize, (Value, ContainerId)>,
    /// Where the pages of loaded arrays started, so that an unchanged one is cut the same way.
    pub(super) starts: HashMap<ContainerId, u64>,
    /// The collections that have been paged, outer ones first. Kept only where [`forget`] needs it.
    pub(super) paged: Vec<Value>,
    pub(super) last_address: Option<u64>,
    /// The ledger's code fingerprint, once this execution has changed code.
    pub(super) fingerprint: Option<[u8; 16]>,
    /// Zero until this execution changes code.
    pub(super) code_epoch: u64,
}

/// Drops all that the execution has read or written, before the ledger changes under it. A paged
/// collection that the program still holds is loaded, and so stays as it was. That costs no
/// computation, since what is still held differs between engines.
pub fn forget(cx: &mut Context<'_>) -> Result<(), Abort> {
    let mut pending = VecDeque::from(std::mem::take(&mut cx.storage).paged);
    (cx.first_uuid, cx.next_uuid) = (0, 0);
    while let Some(value) = pending.pop_front() {
        match (value.as_array(), value.as_dictionary()) {
            (Some(array), _) if array.has_other_holders() => paged::load_array(cx, array)?,
            (_, Some(entries)) if entries.has_other_holders() => {
                paged::load_dictionary(cx, entries)?
            }
            _ => {}
        }
        pending.extend(std::mem::take(&mut cx.storage).paged);
    }
    Ok(())
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Contents {
    Wanted,
    /// They are about to be dropped, and may not even be readable.
    Unwanted,
}

/// The slot, which is read from the ledger on its first use.
#[inline]
fn open<'c>(
    cx: &'c mut Context<'_>,
    slot: Slot<'_>,
    contents: Contents,
) -> Result<&'c mut OpenSlot, Abort> {
    let position = match cx.storage.slots.position(slot) {
        Some(position) => position,
        None => read_slot(cx, slot, contents)?,
    };
    Ok(cx.storage.slots.at(position))
}

/// Opens the slot, and returns its position.
fn read_slot(cx: &mut Context<'_>, slot: Slot<'_>, contents: Contents) -> Result<usize, Abort> {
    heap::count_outside(4 * size_of::<OpenSlot>() + 2 * slot.name.len())?;
    let mut open = OpenSlot::empty(slot);
    let mut record = RecordBytes::new();
    match cx.host.read_record(&open.key)? {
        Some(stored) => record.put(&stored),
        None => return Ok(cx.storage.slots.add(open)),
    }
    let known = cx.storage.slots.all().len();
    let mut decoder = Decoder::open(cx, &record, tag::MIXED, 1)?;
    open.stored_weight = Some(checked_weight(decoder.body.weight)?);
    if contents == Contents::Wanted {
        if slot.space == Space::Contract {
            decoder.expect_contract();
        }
        let value = decoder.next(TypeId::ANY)?;
        decoder.body.reader.finish()?;
        open.load(value, decoder.is_current);
    }
    drop(decoder);
    // The `hashValue` of a stored key is a program's own code, which may have opened this slot too.
    let slots = &mut cx.storage.slots;
    let opened = (slots.all().len() > known).then(|| slots.position(slot));
    Ok(opened.flatten().unwrap_or_else(|| slots.add(open)))
}

/// The stored value itself, not a copy. Only in [`Space::Storage`] and [`Space::Contract`] may it be
/// changed in place.
#[inline]
pub fn get(cx: &mut Context<'_>, slot: Slot<'_>) -> Result<Option<Value>, Abort> {
    Ok(open(cx, slot, Contents::Wanted)?.value())
}

/// Fills or empties the slot, and returns what it held.
pub fn replace(
    cx: &mut Context<'_>,
    slot: Slot<'_>,
    value: Option<Value>,
) -> Result<Option<Value>, Abort> {
    Ok(open(cx, slot, Contents::Wanted)?.replace(value))
}

/// Empties the slot without reading its value, whose types may be gone.
pub fn discard(cx: &mut Context<'_>, slot: Slot<'_>) -> Result<(), Abort> {
    open(cx, slot, Contents::Unwanted)?.replace(None);
    Ok(())
}

/// Whether the slot holds a value, which is not read.
pub fn contains(cx: &mut Context<'_>, slot: Slot<'_>) -> Result<bool, Abort> {
    match cx.storage.slots.position(slot) {
        Some(position) => Ok(cx.storage.slots.at(position).value().is_some()),
        None => Ok(cx.host.read_record(&slot.key())?.is_some()),
    }
}

/// The names of the account's slots in a space that hold a value, sorted.
pub fn names(cx: &mut Context<'_>, address: u64, space: Space) -> Result<Vec<Box<[u8]>>, Abort> {
    let mut names = BTreeSet::from_iter(stored_names(cx.host, address, space)?);
    for open in cx.storage.slots.all() {
        if (open.address, open.space) == (address, space) {
            let name = open.slot().name;
            match open.value() {
                Some(_) => names.insert(name.into()),
                None => names.remove(name),
            };
        }
    }
    Ok(names.into_iter().collect())
}

/// As [`names`], for the ledger as it stands.
pub fn stored_names(
    records: &dyn Records,
    address: u64,
    space: Space,
) -> Result<Vec<Box<[u8]>>, Abort> {
    let directory = Chain::new(keys::directory(address, space));
    let names = directory
        .iter(records)
        .map(|entry| entry.map(|(name, _)| name[1..].into()));
    let mut names = names.collect::<Result<Vec<_>, _>>()?;
    names.sort_unstable();
    Ok(names)
}

/// A slot's name in its directory, where none may be empty.
pub(super) fn listed_name(name: &[u8]) -> Name {
    [b"/", name].concat().into()
}

/// The fields of a storage reference's locator.
mod locator {
    pub const ROOT: usize = 0;
    /// The type that the slot was borrowed as.
    pub const BORROWED: usize = 1;
    /// The types of the last value and reference that passed the check.
    pub const PASSED: usize = 2;
}

/// A reference of type `ty` to whatever the slot holds at each use.
pub fn reference(cx: &mut Context<'_>, slot: Slot<'_>, ty: TypeId) -> Result<Value, Abort> {
    let root = open(cx, slot, Contents::Wanted)?.root.clone();
    let fields = [root, Value::meta_type(ty), Value::INVALID];
    Ok(Value::located_reference(ty, Value::record(false, fields)))
}

/// The target of a storage reference whose type is now `ty`. The slot may have been emptied or
/// refilled, so the value must fit both that type and the one that it was borrowed as.
#[inline]
pub(crate) fn dereference(
    cx: &mut Context<'_>,
    locator: Record<'_>,
    ty: TypeId,
) -> Result<Value, Abort> {
    let value = locator
        .field(locator::ROOT)
        .as_root()
        .expect("a locator starts with a root")
        .get();
    let actual = schema::stored_type(&value).filter(|_| value.wraps() == 0);
    let pair =
        actual.map(|actual| Value::uint64(u64::from(actual.index()) << 32 | u64::from(ty.index())));
    if pair
        .as_ref()
        .is_some_and(|pair| pair.is_identical(&locator.field(locator::PASSED)))
    {
        return Ok(value);
    }
    let types = cx.types();
    let borrowed = locator.field(locator::BORROWED).as_meta_type();
    let allows = |reference: TypeId| match *types.kind(reference) {
        TypeKind::Reference { target, .. } => schema::fits(types, &value, target),
        _ => false,
    };
    if !allows(ty) || !borrowed.is_some_and(|borrowed| borrowed == ty || allows(borrowed)) {
        let message = "dereference failed: no value of the reference's type is stored at this path";
        return Err(Abort::new("invalid-reference", message));
    }
    locator.set_field(locator::PASSED, pair.unwrap_or_default());
    Ok(value)
}

/// Whether two storage references are to the same slot.
pub(crate) fn is_same_location(left: Record<'_>, right: Record<'_>) -> bool {
    left.field(locator::ROOT)
        .is_identical(&right.field(locator::ROOT))
}

fn account_mark(address: u64) -> Slot<'static> {
    Slot::new(address, Space::Account, &[])
}

pub fn account_exists(cx: &mut Context<'_>, address: u64) -> Result<bool, Abort> {
    contains(cx, account_mark(address))
}

/// Whether the account exists, for the ledger as it stands.
pub fn is_stored_account(records: &dyn Records, address: u64) -> Result<bool, Abort> {
    Ok(records.read_record(&account_mark(address).key())?.is_some())
}

/// Makes the account exist, if it does not.
pub fn create_account(cx: &mut Context<'_>, address: u64) -> Result<(), Abort> {
    if !account_exists(cx, address)? {
        replace(cx, account_mark(address), Some(Value::VOID))?;
    }
    Ok(())
}

/// The lowest address above the last one given out that has no account.
pub fn next_address(cx: &mut Context<'_>) -> Result<u64, Abort> {
    let mut address = match cx.storage.last_address {
        Some(address) => address,
        None => read_counter(cx.host, keys::ADDRESS_COUNTER)?,
    };
    loop {
        address += 1;
        if !account_exists(cx, address)? {
            cx.storage.last_address = Some(address);
            return Ok(address);
        }
    }
}

pub(crate) fn first_unused_uuid(cx: &mut Context<'_>) -> Result<u64, Abort> {
    read_counter(cx.host, keys::UUID_COUNTER)
}

/// A counter that has no record is zero. None comes near the top of its range.
pub(super) fn read_counter(records: &dyn Records, key: &[u8]) -> Result<u64, Abort> {
    let Some(record) = records.read_record(key)? else {
        return Ok(0);
    };
    let mut reader = Reader::new(&record);
    let counter = u64::from_le_bytes(reader.array()?);
    reader.finish()?;
    if counter > u64::MAX / 2 {
        return Err(malformed("a counter is impossibly high"));
    }
    Ok(counter)
}
