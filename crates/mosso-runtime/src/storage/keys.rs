//! The ledger's keys. The first byte says what a record is; 0 is the ledger's own header.

use mosso_types::PathDomain;
use smallvec::{SmallVec, smallvec};

use super::bytes::WriteBytes;
use super::format::ContainerId;

pub(super) type Key = SmallVec<[u8; INLINE_KEY]>;

const INLINE_KEY: usize = 48;

pub(super) const CODE_FINGERPRINT: &[u8] = &[0x01];
pub(super) const UUID_COUNTER: &[u8] = &[0x02];
pub(super) const CONTAINER_COUNTER: &[u8] = &[0x03];
pub(super) const ADDRESS_COUNTER: &[u8] = &[0x04];

const SLOT: u8 = 0x10;
const DIRECTORY: u8 = 0x11;
const USAGE: u8 = 0x12;
const DEPLOYMENTS: u8 = 0x13;
const CONTAINER: u8 = 0x20;

/// Where a slot's name starts in its key.
const NAME_AT: usize = 10;

/// The kinds of things that an account holds. The numbers are part of the format.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[repr(u8)]
pub enum Space {
    Storage = 0,
    Public = 1,
    Private = 2,
    /// The instances of contracts.
    Contract = 3,
    /// The source of contracts.
    Code = 4,
    Key = 5,
    Inbox = 6,
    Controller = 7,
    /// For each storage path, the controllers that target it.
    PathControllers = 8,
    /// Counters, and other notes that nothing lists.
    Counter = 9,
    /// The mark that the account exists.
    Account = 10,
}

impl Space {
    pub fn of_domain(domain: PathDomain) -> Self {
        match domain {
            PathDomain::Storage => Self::Storage,
            PathDomain::Public => Self::Public,
            PathDomain::Private => Self::Private,
        }
    }

    /// Whether programs can reach into the values here. Other values are only ever replaced.
    pub(super) fn changes_in_place(self) -> bool {
        matches!(self, Self::Storage | Self::Contract)
    }

    /// Whether the account keeps a directory of the names in use.
    pub(super) fn is_listed(self) -> bool {
        !matches!(self, Self::Counter | Self::Account)
    }
}

/// A place in an account that holds one value or none.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Slot<'a> {
    pub(super) address: u64,
    pub(super) space: Space,
    pub(super) name: &'a [u8],
}

impl<'a> Slot<'a> {
    pub fn new(address: u64, space: Space, name: &'a [u8]) -> Self {
        Self {
            address,
            space,
            name,
        }
    }

    /// The slot whose key this is.
    #[inline]
    pub(super) fn of_key(address: u64, space: Space, key: &'a [u8]) -> Self {
        Self::new(address, space, &key[NAME_AT..])
    }

    #[inline]
    pub(super) fn key(self) -> Key {
        in_space(SLOT, self.address, self.space, self.name)
    }
}

/// The prefix of the chain of the names in a space.
pub(super) fn directory(address: u64, space: Space) -> Key {
    in_space(DIRECTORY, address, space, &[])
}

/// The record of how much the account stores.
pub(super) fn usage(address: u64) -> Key {
    let mut key: Key = smallvec![USAGE];
    key.put(&address.to_be_bytes());
    key
}

/// The prefix of the chain of the accounts that have a contract of this name.
pub(super) fn deployments(name: &[u8]) -> Key {
    let mut key: Key = smallvec![DEPLOYMENTS];
    key.put_blob(name);
    key
}

/// The prefix of the pages of an array, or of the chain of a dictionary's entries.
pub(super) fn container(id: ContainerId) -> Key {
    let mut key: Key = smallvec![CONTAINER];
    key.put(&id.0);
    key
}

pub(super) fn page(id: ContainerId, number: u64) -> Key {
    let mut key = container(id);
    key.put(&number.to_be_bytes());
    key
}

#[inline]
fn in_space(kind: u8, address: u64, space: Space, name: &[u8]) -> Key {
    let mut key = [kind; INLINE_KEY];
    key[1..9].copy_from_slice(&address.to_be_bytes());
    key[9] = space as u8;
    let Some(room) = key[NAME_AT..].get_mut(..name.len()) else {
        return [&key[..NAME_AT], name].concat().into();
    };
    room.copy_from_slice(name);
    Key::from_buf_and_len(key, NAME_AT + name.len())
}
