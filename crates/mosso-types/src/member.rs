//! The declared members of composites and interfaces.

use std::hash::{BuildHasher, Hash, Hasher};

use hashbrown::HashTable;
use mosso_syntax::Span;
use rustc_hash::{FxBuildHasher, FxHasher};
use smallvec::SmallVec;

use crate::{Access, NominalId, TypeId};

/// The argument labels of a function, `None` where a parameter has none.
pub type Labels = Box<[Option<Box<str>>]>;

/// An interned member name with its argument labels: the key of dynamic dispatch.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct Selector(u32);

impl Selector {
    /// `Equatable`'s `equals(_:)`.
    pub const EQUALS: Selector = Selector(0);
    /// `Hashable`'s `hashValue`.
    pub const HASH_VALUE: Selector = Selector(1);
    /// `StructStringer`'s `toString()`, which numbers, strings, `Bool` and the like have too.
    pub const TO_STRING: Selector = Selector(2);

    pub const fn from_index(index: u32) -> Selector {
        Selector(index)
    }

    pub const fn index(self) -> u32 {
        self.0
    }
}

/// What a [`Selector`] stands for. A field has no labels.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct SelectorName {
    pub name: Box<str>,
    pub labels: Labels,
}

impl SelectorName {
    pub fn labels(&self) -> impl ExactSizeIterator<Item = Option<&str>> {
        self.labels.iter().map(Option::as_deref)
    }

    /// The hash of a selector, which is the same whether its parts are owned or borrowed.
    pub(crate) fn hash<'a>(name: &str, labels: impl Iterator<Item = Option<&'a str>>) -> u64 {
        let mut hasher = FxHasher::default();
        name.hash(&mut hasher);
        labels.for_each(|label| label.hash(&mut hasher));
        hasher.finish()
    }
}

/// How a field was declared.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum VariableKind {
    Let,
    Var,
    /// A requirement that either kind satisfies, or a synthetic field.
    Unspecified,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum MemberKind {
    Field(VariableKind),
    Function,
}

/// A field or function declared in a program.
#[derive(Clone, Debug)]
pub struct Member {
    pub name: Box<str>,
    pub selector: Selector,
    pub kind: MemberKind,
    pub access: Access,
    pub ty: TypeId,
    /// The span of the name.
    pub span: Span,
    /// The declaration that the member is written in.
    pub owner: NominalId,
    /// Where a composite stores the field; `None` for functions, requirements and synthetic fields.
    pub slot: Option<u32>,
    /// The checker's own index for whatever else it knows about the member.
    pub declaration: u32,
}

impl Member {
    pub fn is_field(&self) -> bool {
        matches!(self.kind, MemberKind::Field(_))
    }
}

/// The members of one declaration, in source order and by name.
#[derive(Debug, Default)]
pub struct Members {
    list: Vec<Member>,
    /// The positions in `list` of the members of each name.
    by_name: HashTable<SmallVec<[u32; 2]>>,
    by_slot: Vec<u32>,
}

impl Members {
    pub fn new(list: Vec<Member>) -> Members {
        let mut by_name = HashTable::with_capacity(list.len());
        let name = |indices: &SmallVec<[u32; 2]>| &*list[indices[0] as usize].name;
        let mut by_slot = Vec::new();
        for (index, member) in (0..).zip(&list) {
            let entry = by_name.entry(
                FxBuildHasher.hash_one(&*member.name),
                |known| name(known) == &*member.name,
                |known| FxBuildHasher.hash_one(name(known)),
            );
            entry.or_insert_with(SmallVec::new).into_mut().push(index);
            if member.slot.is_some() {
                by_slot.push(index);
            }
        }
        by_slot.sort_by_key(|&index| list[index as usize].slot);
        Members {
            list,
            by_name,
            by_slot,
        }
    }

    pub fn all(&self) -> &[Member] {
        &self.list
    }

    /// The first member called `name`.
    pub fn get(&self, name: &str) -> Option<&Member> {
        self.named(name).next()
    }

    /// All overloads called `name`.
    pub fn named<'a>(&'a self, name: &str) -> impl Iterator<Item = &'a Member> + use<'a> {
        let found = self.by_name.find(FxBuildHasher.hash_one(name), |indices| {
            &*self.list[indices[0] as usize].name == name
        });
        let indices = found.map_or(&[][..], SmallVec::as_slice);
        indices.iter().map(|&index| &self.list[index as usize])
    }

    /// The stored fields, in slot order.
    pub fn stored_fields(&self) -> impl ExactSizeIterator<Item = &Member> {
        self.by_slot.iter().map(|&index| &self.list[index as usize])
    }
}
