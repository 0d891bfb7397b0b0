//! An ordered set of named records, as a doubly linked ring through the ledger.
//!
//! Adding or removing one touches three records, however many there are. The record with the empty
//! name closes the ring, and an empty chain has no records at all.

use std::collections::BTreeMap;

use smallvec::SmallVec;

use super::Records;
use super::bytes::{Reader, RecordBytes, WriteBytes, malformed};
use super::keys::Key;
use crate::Abort;

/// Never empty.
pub(super) type Name = SmallVec<[u8; 16]>;

const HEAD: &[u8] = &[];

#[derive(Clone, Default)]
pub(super) struct Node {
    previous: Name,
    next: Name,
    /// As the ledger has it; empty for a new node.
    pub(super) body: Vec<u8>,
}

impl Node {
    fn parse(record: &[u8]) -> Result<Self, Abort> {
        let mut reader = Reader::new(record);
        Ok(Self {
            previous: reader.blob()?.into(),
            next: reader.blob()?.into(),
            body: reader.rest().into(),
        })
    }

    pub(super) fn record(&self, body: &[u8]) -> RecordBytes {
        link(&self.previous, &self.next, body)
    }
}

/// The record of a node with these neighbours, where the empty name is either end.
pub(super) fn link(previous: &[u8], next: &[u8], body: &[u8]) -> RecordBytes {
    let mut record = RecordBytes::new();
    record.put_blob(previous);
    record.put_blob(next);
    record.put(body);
    record
}

/// A chain as the ledger has it, with the changes made so far.
#[derive(Clone)]
pub(super) struct Chain {
    prefix: Key,
    /// `None` marks a node of the ledger that has been removed.
    touched: BTreeMap<Name, Option<Node>>,
}

impl Chain {
    pub(super) fn new(prefix: Key) -> Self {
        Self {
            prefix,
            touched: BTreeMap::new(),
        }
    }

    pub(super) fn key(&self, name: &[u8]) -> Key {
        let mut key = self.prefix.clone();
        key.put(name);
        key
    }

    /// The nodes that may differ from the ledger's, by name.
    pub(super) fn touched(&self) -> impl Iterator<Item = (&Name, Option<&Node>)> {
        self.touched
            .iter()
            .map(|(name, node)| (name, node.as_ref()))
    }

    pub(super) fn get(&self, records: &dyn Records, name: &[u8]) -> Result<Option<Node>, Abort> {
        match self.touched.get(name) {
            Some(node) => Ok(node.clone()),
            None => self.stored(records, name),
        }
    }

    /// The node, which counts as touched from now on.
    pub(super) fn touch(
        &mut self,
        records: &dyn Records,
        name: &[u8],
    ) -> Result<Option<&mut Node>, Abort> {
        if !self.touched.contains_key(name) {
            let Some(node) = self.stored(records, name)? else {
                return Ok(None);
            };
            self.touched.insert(name.into(), Some(node));
        }
        Ok(self.touched.get_mut(name).and_then(Option::as_mut))
    }

    /// Adds a node, known to be absent, at the end.
    pub(super) fn push(&mut self, records: &dyn Records, name: &[u8]) -> Result<(), Abort> {
        if self.touch(records, HEAD)?.is_none() {
            self.touched.insert(Name::new(), Some(Node::default()));
        }
        let previous = std::mem::replace(&mut self.linked(records, HEAD)?.previous, name.into());
        self.linked(records, &previous)?.next = name.into();
        self.touched.insert(
            name.into(),
            Some(Node {
                previous,
                ..Node::default()
            }),
        );
        Ok(())
    }

    /// Removes a node that is known to be present.
    pub(super) fn remove(&mut self, records: &dyn Records, name: &[u8]) -> Result<(), Abort> {
        let Node { previous, next, .. } = std::mem::take(self.linked(records, name)?);
        self.forget(records, name)?;
        if previous.is_empty() && next.is_empty() {
            return self.forget(records, HEAD);
        }
        self.linked(records, &previous)?.next = next.clone();
        self.linked(records, &next)?.previous = previous;
        Ok(())
    }

    /// Every name with its node, in order.
    pub(super) fn iter<'a>(
        &'a self,
        records: &'a dyn Records,
    ) -> impl Iterator<Item = Result<(Name, Node), Abort>> + 'a {
        let mut cursor = Cursor::default();
        std::iter::from_fn(move || cursor.advance(self, records).transpose())
    }

    fn stored(&self, records: &dyn Records, name: &[u8]) -> Result<Option<Node>, Abort> {
        records
            .read_record(&self.key(name))?
            .map(|record| Node::parse(&record))
            .transpose()
    }

    fn linked(&mut self, records: &dyn Records, name: &[u8]) -> Result<&mut Node, Abort> {
        self.touch(records, name)?.ok_or_else(broken)
    }

    fn forget(&mut self, records: &dyn Records, name: &[u8]) -> Result<(), Abort> {
        match records.read_record(&self.key(name))? {
            Some(_) => self.touched.insert(name.into(), None),
            None => self.touched.remove(name),
        };
        Ok(())
    }
}

/// A position in a chain, for a walk that cannot keep the chain borrowed.
#[derive(Default)]
pub(super) struct Cursor {
    current: Name,
    /// `None` before the first step.
    next: Option<Name>,
}

impl Cursor {
    /// Each node must point back to the one before it, so even a damaged chain has an end.
    pub(super) fn advance(
        &mut self,
        chain: &Chain,
        records: &dyn Records,
    ) -> Result<Option<(Name, Node)>, Abort> {
        let name = match self.next.take() {
            Some(name) => name,
            None => chain.get(records, HEAD)?.unwrap_or_default().next,
        };
        self.next = Some(Name::new());
        if name.is_empty() {
            return Ok(None);
        }
        let node = chain
            .get(records, &name)?
            .filter(|node| node.previous == self.current);
        let node = node.ok_or_else(broken)?;
        self.next = Some(node.next.clone());
        self.current = name.clone();
        Ok(Some((name, node)))
    }
}

#[cold]
fn broken() -> Abort {
    malformed("a list of records is broken")
}
