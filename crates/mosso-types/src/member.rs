//! The declared members of composites and interfaces.

use mosso_syntax::Span;
use rustc_hash::FxHashMap;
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
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct SelectorName {
    pub name: Box<str>,
    pub labels: Labels,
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
    pub labels: Labels,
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
    by_name: FxHashMap<Box<str>, SmallVec<[u32; 2]>>,
    by_slot: Vec<u32>,
}

impl Members {
    pub fn new(list: Vec<Member>) -> Members {
        let mut by_name = FxHashMap::<Box<str>, SmallVec<[u32; 2]>>::default();
        by_name.reserve(list.len());
        let mut by_slot = Vec::new();
        for (index, member) in (0..).zip(&list) {
            by_name.entry(member.name.clone()).or_default().push(index);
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
        let indices = self.by_name.get(name).map_or(&[][..], SmallVec::as_slice);
        indices.iter().map(|&index| &self.list[index as usize])
    }

    /// The stored fields, in slot order.
    pub fn stored_fields(&self) -> impl ExactSizeIterator<Item = &Member> {
        self.by_slot.iter().map(|&index| &self.list[index as usize])
    }
}
